"""How a file was read, laid on its own first rows: each header's meaning above it, and each problem at its cell."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from selector.building.assemble import COLUMNS
from selector.building.building import Building, HeaderUse
from selector.building.loading import LOAD_COLUMNS
from selector.building.member import MEMBER_COLUMNS
from selector.building.rows import GENERAL_COLUMNS
from selector.errors import MOST_PROBLEMS_SHOWN, Fault, InputError
from selector.page.project import Project
from selector.readers.cells.headers import KNOWN, header_key, read_header, split_unit
from selector.readers.cells.sheets import Sheet, column_letters, is_blank, text_of
from selector.readers.cells.table import find_table, top_rows
from selector.readers.exports.dialects import foreign
from selector.readers.files.sources import file_sheets
from selector.readers.meaning.records import quantity_kind
from selector.readers.options import ReadOptions
from selector.reports.content.notation import visible
from selector.rules.options import parse_options
from selector.units import UNITS

FIRST_ROWS, ROWS_ABOVE, MOST_COLUMNS, LONGEST_CELL = 10, 6, 80, 120
MEANINGS = {
    "Place and size": [column.name for column in GENERAL_COLUMNS if column.name != "settings"],
    "Axial loads": [column.name for column in LOAD_COLUMNS if column.kind != "moment"],
    "Bracing and steel": [column.name for column in MEMBER_COLUMNS],
    "Moments": [column.name for column in LOAD_COLUMNS if column.kind == "moment"],
    "Member forces of a program": list(foreign.MEANINGS),
}
_MORE_UNITS = {
    "force": ("lb", "N", "tonf"),
    "length": ("in.", "mm"),
    "moment": ("kip-in.",),
    "stress": ("psi",),
}


@dataclass(frozen=True)
class Read:
    """One reading of a project: its building or its refusal, and the sheet that it came from."""

    project: Project
    building: Building | None
    refusal: InputError | None
    headers: tuple[HeaderUse, ...]
    sheet: Sheet | None
    sheet_names: tuple[str, ...]


def read(project: Project) -> Read:
    building, refusal = None, None
    try:
        building = project.read()
        headers = building.headers
    except InputError as error:
        refusal = error.with_traceback(None)
        headers = refusal.headers
    sheets: list[Sheet] = []
    if project.file.path.suffix.lower() != ".toml":
        with suppress(InputError):  # the refusal says why
            sheets = file_sheets(project.file.path, None, _reading(project, "encoding").encoding)
    wanted = (headers[0].sheet if headers else _reading(project, "sheet").sheet or "").strip().casefold()
    sheet = min(sheets, key=lambda each: (each.name.strip().casefold() != wanted, each.hidden), default=None)
    headers = tuple(use for use in headers if (use.sheet, use.row) == (headers[0].sheet, headers[0].row))
    return Read(project, building, refusal, headers, sheet, tuple(each.name for each in sheets))


def _reading(project: Project, name: str) -> ReadOptions:
    """One reading option, or its default where it is wrong."""
    try:
        return ReadOptions(**parse_options(ReadOptions, {name: project.settings.get(name)}, "us"))
    except InputError:
        return ReadOptions()


@dataclass(frozen=True)
class Heading:
    """One header, with what its two lists show."""

    use: HeaderUse
    key: str  # its name in the setting `columns`
    chosen: str  # the meaning that the user gave it, without a unit

    @property
    def meaning(self) -> str:
        """A name for what it is read as. 'lu' stands for lx and ly together."""
        columns = self.use.columns
        if len(columns) < 2:
            return "".join(columns)
        return min((key for key, known in KNOWN.items() if known.columns == columns), key=len, default="")

    @property
    def units(self) -> list[str]:
        column = COLUMNS.get(self.use.columns[0]) if self.use.columns else None
        kind = column and quantity_kind(column)
        offered = (self.use.unit, *UNITS[kind][:2], *_MORE_UNITS.get(kind, ())) if kind else ()
        return list(dict.fromkeys(filter(None, offered)))


@dataclass
class Preview:
    meanings: dict[str, str]  # the setting `columns` so far
    header_row: int = 0
    headings: list[Heading | None] = field(default_factory=list)  # one for each column of `rows`
    apart: list[Heading] = field(default_factory=list)  # of a table that was rearranged to be read
    rows: dict[int, list[str]] = field(default_factory=dict)  # by the spreadsheet's numbers
    at_cells: dict[int, list[tuple[int | None, Fault]]] = field(default_factory=lambda: defaultdict(list))
    elsewhere: list[Fault] = field(default_factory=list)  # problems without a place in these rows


def preview(reading: Read, problems: Sequence[Fault]) -> Preview:
    shown = Preview(meanings=dict(_reading(reading.project, "columns").columns or ()))
    sheet = reading.sheet
    # Among several sheets, only the headers say which one a row's number refers to.
    rows = sheet.rows if sheet and (reading.headers or len(reading.sheet_names) == 1) else []
    placed = []
    for problem in problems[:MOST_PROBLEMS_SHOWN]:
        if problem.kind in ("cell", "header") and 0 < problem.row <= len(rows):
            placed.append(problem)
        else:
            shown.elsewhere.append(problem)
    if sheet is None:
        return shown

    uses = reading.headers or _unsettled(sheet)
    shown.header_row = uses[0].row if uses else 1
    shown.rows = _rows_shown(sheet, shown.header_row, placed)

    width = max(map(len, shown.rows.values()), default=0)
    headings = [_heading(use, uses, shown.meanings) for use in uses]
    by_letter = {heading.use.letter: heading for heading in headings}
    shown.headings = [by_letter.get(column_letters(i)) for i in range(width)]
    shown.apart = [heading for heading in headings if heading not in shown.headings]
    for problem in placed:
        shown.at_cells[problem.row].append((_position(problem.column, shown.headings), problem))
    return shown


def _rows_shown(sheet: Sheet, header_row: int, problems: Sequence[Fault]) -> dict[int, list[str]]:
    """Those around the header and those with a problem, all of one width."""
    filled = (n for n in range(header_row + 1, len(sheet.rows) + 1) if not is_blank(sheet.rows[n - 1]))
    numbers = {
        *range(max(header_row - ROWS_ABOVE, 1), header_row + 1),
        *islice(filled, FIRST_ROWS),
        *(problem.row for problem in problems),
    }
    rows = {n: sheet.rows[n - 1][:MOST_COLUMNS] for n in sorted(numbers) if n <= len(sheet.rows)}
    width = max(map(len, rows.values()), default=0)
    return {n: list(map(_cell_text, row)) + [""] * (width - len(row)) for n, row in rows.items()}


def _cell_text(cell: object) -> str:
    return visible(f"{cell:.10g}" if isinstance(cell, float) else text_of(cell)[:LONGEST_CELL])


def _unsettled(sheet: Sheet) -> tuple[HeaderUse, ...]:
    """The headers of a sheet that was refused before its columns were judged."""
    table = find_table(sheet)
    widest = max(islice(top_rows(sheet), ROWS_ABOVE), key=lambda i: sum(cell != "" for cell in sheet.rows[i]))
    row = table.header_row if table else widest + 1
    uses = []
    for i, label in enumerate(map(text_of, sheet.rows[row - 1][:MOST_COLUMNS])):
        if label:
            header = read_header(label)
            uses.append(
                HeaderUse(label, "read", header.columns, header.unit, row=row, letter=column_letters(i))
            )
    return tuple(uses)


def _heading(use: HeaderUse, among: Sequence[HeaderUse], meanings: dict[str, str]) -> Heading:
    twins = sum(header_key(use.header) in _keys(other.header) for other in among) > 1
    by_letter = f"column {use.letter}"
    keys = (*_keys(use.header), header_key(by_letter))
    key = next(
        (name for name in meanings if header_key(name) in keys),
        by_letter if twins and use.letter else use.header,
    )
    return Heading(use, key, split_unit(meanings.get(key, ""))[0])


def _keys(header: str) -> tuple[str, str]:
    return header_key(header), header_key(split_unit(header)[0])


def _position(column: str, headings: Sequence[Heading | None]) -> int | None:
    """A problem names a header as typed, or else the column of the schedule that it fills, or its letter."""
    uses = [(i, heading.use) for i, heading in enumerate(headings) if heading and column]
    matches = [i for i, use in uses if column == use.header] or [
        i for i, use in uses if column in (*use.columns, use.letter)
    ]
    return matches[0] if matches else None
