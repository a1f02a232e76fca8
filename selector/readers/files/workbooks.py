"""The sheets of xlsx, ods and xls workbooks."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from selector.errors import Flag, InputError, question, suggestion
from selector.limits import MAX_UNPACKED_BYTES
from selector.readers.cells.sheets import NO_SAVED_VALUE, Cells, Sheet, check_size, formula_error, stripped
from selector.readers.files.number_formats import as_shown, suffix_of_format
from selector.readers.files.prescan import Merge, Prescan, prescan_ods, prescan_xlsx
from selector.readers.files.struck import Run, struck_cell, without_struck


def read_workbook(data: bytes, wanted: str | None) -> list[Sheet]:
    """The sheet called `wanted`, or all of them."""
    try:
        return list(_zipped(data, wanted) if data.startswith(b"PK") else _xls(data, wanted))
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a damaged file fails in any way, down to a panic in calamine
        raise InputError(
            "not a readable workbook: it is damaged, has a password, or is of another kind."
            " Open it, and save it as xlsx without a password."
        ) from None


def _chosen(names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    if named := [name for name in names if name.strip().casefold() == wanted.casefold()]:
        return named
    asked = f"--sheet: no sheet {wanted!r}.{suggestion(wanted, names)} There are: {', '.join(names)}."
    raise InputError(question(asked, Flag("sheet", choices=tuple(names))))


def _zipped(data: bytes, wanted: str | None) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to {unpacked / 1e6:,.0f} MB, past the limit of"
            f" {MAX_UNPACKED_BYTES / 1e6:,.0f} MB. Delete the sheets that are not needed."
        )
    if archive.testzip():  # also a part that is larger than it says
        raise zipfile.BadZipFile
    # calamine builds each sheet as a full rectangle, and all sheets of an ods file at once, so
    # sizes come first.
    if "content.xml" in archive.namelist():
        prescans = prescan_ods(archive)
        names = _chosen(list(prescans), wanted)
    else:
        prescans = prescan_xlsx(archive, lambda names: _chosen(names, wanted))
        names = list(prescans)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.name in names and about.typ == SheetTypeEnum.WorkSheet:
            sheet, prescan = book.get_sheet_by_name(about.name), prescans[about.name]
            prescan.merges = prescan.merges or sheet.merged_cell_ranges or []
            rows = stripped(sheet.to_python(skip_empty_area=False))
            yield _as_seen(about.name, rows, prescan, hidden=about.visible != SheetVisibleEnum.Visible)


def _as_seen(name: str, rows: list[Cells], prescan: Prescan, hidden: bool) -> Sheet:
    """From the values that are stored to the sheet that the engineer sees."""
    for (row, column), suffix in prescan.suffixes.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = as_shown(rows[row][column], suffix)
    for (row, column), fault in prescan.faults.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = fault
    for (row, column), rest in prescan.unstruck.items():
        if row < len(rows) and column < len(rows[row]) and rows[row][column] != "":
            rows[row][column] = rest or struck_cell(rows[row][column])
    _fill_merged(rows, prescan.merges)
    sheet = Sheet(name, rows, "workbook", hidden=hidden, comments=tuple(prescan.comments))
    return without_struck(sheet) if prescan.unstruck else sheet


def _fill_merged(rows: list[Cells], merges: Iterable[Merge]) -> None:
    """A merged cell's value stands in every cell that it covers."""
    covered = 0
    for (top, left), (bottom, right) in merges:
        if top < len(rows) and left < len(rows[top]) and (value := rows[top][left]) != "":
            for row in rows[top : bottom + 1]:
                width = len(row[left : right + 1])
                row[left : right + 1] = [value] * width
                covered += width
            check_size(0, 0, covered)


def _xls(data: bytes, wanted: str | None) -> Iterator[Sheet]:
    # calamine reads a formula error in this format as a blank, which would be a load of zero.
    import xlrd  # type: ignore[import-untyped]

    def value(cell: Any, row: list[Any]) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return formula_error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        # Only a formula gives empty text, and so does one that was never calculated. A spreadsheet program
        # calculates, and signs the file; a library that cannot calculate leaves it unsigned.
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and any(other.value for other in row):
            return NO_SAVED_VALUE if book.user_name.strip() in ("", "None") else ""
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    cells = 0
    for name in _chosen(book.sheet_names(), wanted):
        sheet = book.sheet_by_name(name)
        cells += sheet.nrows * sheet.ncols
        check_size(sheet.nrows, sheet.ncols, cells)
        rows = stripped([value(cell, row) for cell in row] for row in sheet.get_rows())
        yield _as_seen(name, rows, _xls_formats(book, sheet), hidden=sheet.visibility != 0)


def _xls_formats(book: Any, sheet: Any) -> Prescan:
    merges = [((top, left), (end - 1, stop - 1)) for top, end, left, stop in sheet.merged_cells]
    prescan = Prescan(merges=merges)
    for row, cells in enumerate(sheet.get_rows()):
        for column, cell in enumerate(cells):
            style = book.xf_list[cell.xf_index]
            shown = book.format_map.get(style.format_key)
            if shown and (suffix := suffix_of_format(shown.format_str)):
                prescan.suffixes[row, column] = suffix
            # Each run is given by where it starts, and by its font.
            starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (None, 0)]
            runs: list[Run] = [
                (str(cell.value)[start:stop], bool(book.font_list[font].struck_out))
                for (start, font), (stop, _) in pairwise(starts)
                if start != stop
            ]
            prescan.strike((row, column), runs, font_is_struck=False)
    return prescan
