"""A small schedule to start from."""

import csv
import os
from pathlib import Path

from selector.errors import InputError
from selector.reports.output import write_whole

HEADERS = ("mark", "level", "height (ft)", "dead (kips)", "live (kips)", "roof_live (kips)", "count", "shape")
# A corner, an edge and an interior column under three floors and a roof, with loads summed from above.
ROWS = (
    ("A-1", "Roof", 13, 12, 0, 5, 4, ""),
    ("A-1", "L4", 13, 38, 14, 5, 4, ""),
    ("A-1", "L3", 13, 64, 24, 5, 4, ""),
    ("A-1", "L2", 16, 90, 32, 5, 4, ""),
    ("A-2", "Roof", 13, 20, 0, 7, 10, ""),
    ("A-2", "L4", 13, 65, 22, 7, 10, ""),
    ("A-2", "L3", 13, 110, 36, 7, 10, ""),
    ("A-2", "L2", 16, 155, 50, 7, 10, ""),
    ("B-2", "Roof", 13, 34, 0, 11, 6, ""),
    ("B-2", "L4", 13, 112, 36, 11, 6, ""),
    ("B-2", "L3", 13, 190, 62, 11, 6, ""),
    ("B-2", "L2", 16, 268, 86, 11, 6, ""),
)
_HELP = (
    "One row is one column between two levels. Rows may stand in any order.",
    "mark: the column line.",
    "level: the level at the segment's top.",
    "height: the segment's length.",
    "dead, live, roof_live: service loads in the segment, already summed from above;"
    " compression is positive.",
    "count: how many identical columns the mark stands for.",
    "shape: the size on the drawings today, if there is one.",
    "For other units, change them in the headers: height (m), dead (kN).",
)


def write_starter(path: Path) -> None:
    """Write the starter as CSV or Excel, by the path's ending."""
    writers = {".csv": _write_csv, ".xlsx": _write_xlsx}
    if path.suffix.lower() not in writers:
        raise InputError(f"{path}: the ending names no format. Use .csv or .xlsx.")
    if os.path.lexists(path):
        raise InputError(f"{path} exists already, and init replaces nothing. Give another name.")
    write_whole(path, writers[path.suffix.lower()])


def _write_csv(path: Path) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows((HEADERS, *ROWS))


def _write_xlsx(path: Path) -> None:
    import xlsxwriter

    with path.open("wb") as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Columns")
        # As text, a mark such as 1-2 does not turn into a date.
        sheet.set_column(0, 1, 10, book.add_format({"num_format": "@"}))
        sheet.set_column(2, len(HEADERS) - 1, 16)
        sheet.write_row(0, 0, HEADERS, book.add_format({"bold": True, "bottom": 1}))
        for number, row in enumerate(ROWS, start=1):
            sheet.write_row(number, 0, row)
        sheet.freeze_panes(1, 0)
        book.add_worksheet("Help").write_column(0, 0, _HELP)
