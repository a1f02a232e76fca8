"""The tables that analysis programs write: a title, headers, units, then rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Any, NamedTuple

from selector.building.rows import Column
from selector.errors import Fault, Flag, InputError, question, refuse
from selector.readers.cells.headers import IGNORE, is_known, mapped_meaning, split_unit, squeezed
from selector.readers.cells.sheets import BadCell, Cells, Sheet, column_letters, is_blank, text_of
from selector.readers.cells.table import is_units_row, same_unit, spread, unit_in
from selector.readers.cells.values import CellReader, decimal_mark
from selector.readers.cures import columns_flag
from selector.readers.exports.dialects.text_tables import holds_text_tables, text_tables
from selector.readers.layouts.blocks import text_at
from selector.readers.options import ReadOptions
from selector.shell import BLANK
from selector.units import DecimalMark, Kind, Units, kinds_of, unit_size

HEADER_ROWS = 12  # how far down an untitled table's header may stand
UNNAMED = "names no member or no load case. Export the table again, whole."
_FORCE_KEYS = (
    {"p", "station"}, {"p", "loc"}, {"lc", "node"},
    {"frame", "case", "compression"}, {"frame", "case", "tension"},
)  # fmt: skip
_QUANTITY = re.compile("p|station|loc|fx|axial(force)?|compression|tension|length|height")
# Whatever follows the name of a force is its unit, known or not.
_FORCE_AND_UNIT = re.compile(
    r"(p|m[23yz]|f[xyz]|axial(?: force)?|(?:moment|shear)[- ]?[yz]|station)[ _,(\[]+(?!(?:force|load|p)$)([^ ].*?)[)\]]?",
    re.I,
)
_STRANGE_UNIT = re.compile(r"(?<=[(\[])[^()\[\]]+(?=[)\]])|(?<= )\w+-(?:[cm]?m|ft|in)$")


class Head(NamedTuple):
    """One header of a listing."""

    position: int
    typed: str
    name: str  # as typed or as --columns renames it, without the unit
    unit: str
    mapped: bool = False
    part: int | None = None  # of cells such as 12/3/DEAD

    @property
    def key(self) -> str:
        return squeezed(self.name)

    @property
    def label(self) -> str:
        """What messages and --columns call it."""
        return self.typed or f"column {column_letters(self.position)}"


def _name_and_unit(text: str) -> tuple[str, str]:
    name, unit = split_unit(text)
    if "area" in kinds_of(unit):  # the SF of 'Load SF' is a scale factor
        return text, ""
    force = None if unit or len(name) > 60 else _FORCE_AND_UNIT.fullmatch(name)
    return (force[1], force[2]) if force and not is_known(text) else (name, unit)


def heads_of(header: Cells, meanings: Mapping[str, str]) -> list[Head]:
    heads = []
    for i, cell in enumerate(header):
        typed = text_of(cell)
        name, unit = _name_and_unit(typed) if typed else ("", "")
        meaning = mapped_meaning(typed, meanings, i)
        if meaning is None:
            heads.append(Head(i, typed, name, unit))
        elif meaning.count("/") == name.count("/") > 0 and squeezed(meaning) != "lc":
            heads += [Head(i, typed, part, "", True, n) for n, part in enumerate(meaning.split("/"))]
        else:
            renamed, told = _name_and_unit(meaning)
            strange = _STRANGE_UNIT.search(typed[-60:])
            heads.append(Head(i, typed, renamed, told or unit or (strange[0] if strange else ""), True))
    return heads


@dataclass(frozen=True)
class ExportTable:
    title: str  # squeezed
    sheet: Sheet
    start: int  # the index of its header row
    stop: int
    lines: Sequence[int] = ()  # the number of each of the sheet's rows, where that is not its position
    decimal: DecimalMark | None = None  # where the format settles it
    how: ReadOptions = ReadOptions()
    units: Units | None = None  # for bare numbers, if the user gave that

    def _number(self, index: int) -> int:
        return self.lines[index] if self.lines else index + 1

    @property
    def header_row(self) -> int:
        return self._number(self.start)

    @cached_property
    def heads(self) -> list[Head]:
        """With the units of the row below them."""
        heads = heads_of(self.sheet.rows[self.start], self.sheet.meanings)
        return [head._replace(unit=head.unit or self._unit_below(head)) for head in heads]

    def _unit_below(self, head: Head) -> str:
        return unit_in(text_at(self._units_row, head.position))

    @cached_property
    def by_key(self) -> dict[str, Head]:
        """The user's word comes first, and 'M3' before a column 'M3 check'."""
        heads = sorted(
            self.heads, key=lambda h: (not h.mapped, bool(h.unit) and not kinds_of(_force(h.unit)))
        )
        return {head.key: head for head in reversed(heads) if head.key != IGNORE}

    @cached_property
    def _units_row(self) -> Cells:
        """A column that the user has added may hold anything there."""
        row = self.sheet.rows[self.start + 1] if self.start + 1 < self.stop else []
        heads = heads_of(self.sheet.rows[self.start], self.sheet.meanings)
        positions = [head.position for head in heads if _QUANTITY.fullmatch(head.key)]
        own = [unit_in(text_at(row, i)) for i in positions]
        no_values = not any(re.match(r"[-+.,]*[0-9]", text) for text in own)
        has_units = is_units_row(row) or (no_values and any(map(kinds_of, own)))
        return row if has_units or not any(map(unit_in, row)) else []

    @cached_property
    def records(self) -> list[tuple[int, Cells]]:
        header = self.sheet.rows[self.start]
        return [
            (self._number(index), cells)
            for index, cells in enumerate(self.sheet.rows[self.start + 1 : self.stop], start=self.start + 1)
            if not is_blank(cells) and cells not in (header, self._units_row)
        ]

    @cached_property
    def numbers(self) -> list[int]:
        return [number for number, _ in self.records]

    def key(self, *names: str) -> str | None:
        """The first of these squeezed names that is a header."""
        return next((name for name in names if name in self.by_key), None)

    def label(self, key: str) -> str:
        head = self.by_key[key]
        return head.typed if head.mapped else head.name

    def cells(self, head: Head) -> list[Any]:
        i, part = head.position, head.part
        column = [cells[i] if i < len(cells) else "" for _, cells in self.records]
        if part is None:
            return column
        last = head.typed.count("/")
        split_cells = (text_of(cell).split("/", last) for cell in column)
        return [parts[part].strip() if part < len(parts) else "" for parts in split_cells]

    def texts(self, *names: str) -> list[str]:
        """The column with one of these names; all blank if there is none."""
        if (key := self.key(*names)) is None:
            return [""] * len(self.records)
        cells = self.cells(self.by_key[key])
        for number, cell in zip(self.numbers, cells, strict=True):
            if isinstance(cell, BadCell):
                raise InputError(self.fault(number, self.label(key), cell.message))
        return [text_of(cell) for cell in cells]

    def filled_down(self, *names: str) -> list[str]:
        return spread(self.texts(*names), len(self.records))

    def rows(self, *headers: str) -> Iterator[tuple[str, ...]]:
        """Some columns of text, row by row. Bars part the names that a header may have."""
        return zip(*(self.texts(*names.split("|")) for names in headers), strict=True)

    def fault(self, row: int, column: str, cause: str, *cure: Flag) -> Fault:
        return Fault(cause, "header" if cure else "cell", row, column, self.sheet.name, cure)

    def quantities(self, kinds: Mapping[str, Kind]) -> dict[str, list[float]]:
        """Columns of numbers in inside units; all zero for one that the table lacks."""
        numbers = {key: [0.0] * len(self.records) for key in kinds}
        kinds = {key: kind for key, kind in kinds.items() if key in self.by_key}
        sizes, units = self._sizes(kinds), self.units or "us"
        columns = {key: self.cells(self.by_key[key]) for key in kinds}
        evidence = ((self.label(k), self.by_key[k].unit, self.numbers, cells) for k, cells in columns.items())
        decimal = self.how.decimal or self.decimal or decimal_mark(evidence, self.sheet, units)
        problems: list[Fault] = []
        for key, kind in kinds.items():
            reader = CellReader(Column(key, kind, "", dash_is_zero=True), sizes[key], units, decimal, False)
            for i, (row, cell) in enumerate(zip(self.numbers, columns[key], strict=True)):
                try:
                    if cell == "":
                        raise InputError("blank. Export the table again, whole.")
                    numbers[key][i] = reader.read(cell)
                except InputError as error:
                    problems += [self.fault(row, self.label(key), fault.cause) for fault in error.faults]
        refuse("", problems)
        return numbers

    def _sizes(self, kinds: Mapping[str, Kind]) -> dict[str, float | None]:
        for head in (self.by_key[key] for key in kinds):
            below = self._unit_below(head)
            if not head.mapped and kinds_of(below) and not same_unit(below, head.unit):
                cure = f"the header says {head.unit}, the row below it {below}. Keep one."
                raise InputError(self.fault(self.header_row, head.name, cure))
        sizes = {key: unit_size(_force(self.by_key[key].unit), kind) for key, kind in kinds.items()}
        lacking = {key: self.by_key[key] for key, size in sizes.items() if size is None}
        if unknown := {key: head for key, head in lacking.items() if head.unit}:
            causes = (f"{head.unit!r} is not a known unit of {kinds[key]}." for key, head in unknown.items())
            flag = columns_flag([(h.label, f"{h.name} ({BLANK})") for h in unknown.values()], self.how)
            asked = f"{' '.join(dict.fromkeys(causes))} Export in other units, or name the true ones."
            raise InputError(self.fault(self.header_row, self.label(next(iter(unknown))), asked, flag))
        if lacking and self.units is None:
            asked = f"no unit for {', '.join(map(self.label, lacking))}. Keep the export's row of units."
            us, si = Flag("units", "us", "If all are kips and ft"), Flag("units", "si", "If all are kN and m")
            raise InputError(replace(question(asked, us, si), sheet=self.sheet.name))
        return sizes


def _force(unit: str) -> str:
    """STAAD writes kg for the kilogram-force."""
    return re.sub("(?i)kg(?!f)", "kgf", unit)


def _title(cells: Cells) -> str | None:
    first = cells[0] if cells else ""
    return squeezed(first[6:]) if isinstance(first, str) and first[:6].upper() == "TABLE:" else None


def export_tables(sheets: Sequence[Sheet]) -> Iterator[ExportTable]:
    """Each titled table, and each untitled one of forces."""
    for sheet in sheets:
        if holds_text_tables(sheet):
            for name, rows, lines in text_tables(sheet):
                comma = any(re.fullmatch(r"-?[0-9]*,[0-9Ee+-]+", cell) for row in rows for cell in row)
                own = replace(sheet, rows=rows)
                yield ExportTable(squeezed(name), own, 0, len(rows), lines, "comma" if comma else "point")
            continue
        titles = [(i, title) for i, row in enumerate(sheet.rows) if (title := _title(row)) is not None]
        for (start, title), (stop, _) in pairwise([*titles, (len(sheet.rows), "")]):
            if header := next((i for i in range(start + 1, stop) if not is_blank(sheet.rows[i])), None):
                yield ExportTable(title, sheet, header, stop)
        for i, row in enumerate(islice(sheet.rows, 0 if titles else HEADER_ROWS)):
            keys = {head.key for head in heads_of(row, sheet.meanings)}
            if any(wanted <= keys for wanted in _FORCE_KEYS):
                yield ExportTable("", sheet, i, len(sheet.rows))
                break
