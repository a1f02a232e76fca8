"""SAP2000's text tables (.s2k, .$2k): a title, then one line of Key=value pairs for each row."""

import re
from collections.abc import Iterator

from selector.errors import InputError
from selector.readers.cells.sheets import Cells, Sheet, check_size, text_of

_TITLE = re.compile(r'TABLE: *"(.*)"', re.I)
_PAIR = re.compile(r'\s*([^\s="]+)=(?:"([^"]*)"|([^\s"]*))(?=\s|$)')
_LINES_SEARCHED = 20


def _line(sheet: Sheet, cells: Cells) -> str:
    """As it was before it was taken for delimited text."""
    return sheet.separator.join(map(text_of, cells))


def holds_text_tables(sheet: Sheet) -> bool:
    top = [_line(sheet, cells) for cells in sheet.rows[:_LINES_SEARCHED]] if sheet.origin == "text" else []
    return any(map(_TITLE.fullmatch, top)) and any(map(_PAIR.match, top))


def text_tables(sheet: Sheet) -> Iterator[tuple[str, list[Cells], list[int]]]:
    """Each title, its rows from the header on, and their lines. The table Program Control gives the units."""
    tables = _records(sheet)
    stated = (row.get("CurrUnits", "") for _, row in tables.get("PROGRAM CONTROL", ()))
    force, length, *_ = [*map(str.strip, next(stated, "").split(",")), ""]
    moment = f"{force}-{length}"
    units = {"P": force, "Station": length, "M2": moment, "M3": moment} if force and length else {}
    for title, records in tables.items():
        if header := list(dict.fromkeys(key for _, row in records for key in row)):
            check_size(len(records), len(header), len(records) * len(header))
            rows = [[row.get(key, "") for key in header] for row in (units, *(row for _, row in records))]
            numbers = [number for number, _ in records]
            yield title, [header, *rows], [numbers[0], numbers[0], *numbers]


def _records(sheet: Sheet) -> dict[str, list[tuple[int, dict[str, str]]]]:
    tables: dict[str, list[tuple[int, dict[str, str]]]] = {}
    records, continued = None, False
    for number, cells in enumerate(sheet.rows, start=1):
        line = _line(sheet, cells)
        if title := _TITLE.fullmatch(line):
            records, continued = tables.setdefault(title[1].upper(), []), False
        elif line.upper() == "END TABLE DATA":
            records = None
        elif records is not None and line and not line.startswith("$"):
            if not continued:
                records.append((number, {}))
            continued = line.endswith(" _")
            # Only in the forces can a broken line lose a load. Elsewhere, notes may hold any text.
            whole = _take_pairs(line.removesuffix(" _").rstrip(), records[-1][1])
            if not whole and records is tables.get("ELEMENT FORCES - FRAMES"):
                raise InputError(f"row {number}: not pairs such as P=-200. Export the table again, whole.")
    return tables


def _take_pairs(line: str, row: dict[str, str]) -> bool:
    """Whether the line holds nothing else, and no key that the row has already."""
    at = 0
    while (pair := _PAIR.match(line, at)) and pair[1] not in row:
        row[pair[1]], at = (pair[2] or pair[3] or "").strip(), pair.end()
    return at == len(line)
