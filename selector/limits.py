"""Sizes past which input is refused, set well above real buildings."""

MAX_FILE_BYTES = 100_000_000
MAX_REQUEST_BYTES = 2_000_000  # to the page, other than a file
MAX_UNPACKED_BYTES = 400_000_000  # all parts of a workbook
MAX_ROWS = 1_000_000  # of one sheet
MAX_CELLS = 20_000_000  # rows times columns, over all the sheets that are read
MAX_COLUMNS = 16_384
MAX_LEVELS = 1_000
MAX_MARKS_IN_CELL = 1_000
MAX_SCENARIOS = 2_000
MAX_GRID_CELLS = 200_000_000  # segments or lengths, times candidate shapes
