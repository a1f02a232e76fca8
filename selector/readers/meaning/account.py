"""A table column by column, and what has become of each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from selector.building.assemble import COLUMNS
from selector.building.building import HeaderUse, Use
from selector.errors import Fault, InputError
from selector.readers.cells.headers import MAPPED, header_key, load_in, mapped_meaning, split_unit
from selector.readers.cells.load_names import LoadName
from selector.readers.cells.sheets import column_letters
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.cells.values import DITTO_MARKS, CellReader, is_dash
from selector.readers.log import Log
from selector.shell import BLANK, typable
from selector.units import DecimalMark, Units, unit_size

_DITTO_FOR_NUMBERS = DITTO_MARKS | {
    form for word in ("do", "do.", "same") for form in (word, word.title(), word.upper())
}


@dataclass
class Account:
    table: InputTable
    fields: list[InputColumn]
    cells: list[Sequence[Any]]  # by field
    units: Units
    log: Log
    decimal: DecimalMark = "point"
    uses: dict[int, HeaderUse] = field(default_factory=dict)
    _filled: dict[int, tuple[Sequence[Any], list[Any]]] = field(default_factory=dict)

    @property
    def read(self) -> set[str]:
        """The columns of the schedule that are filled so far."""
        return {column for use in self.uses.values() for column in use.columns}

    def filled(self, i: int) -> list[Any]:
        """The distinct cells that say anything."""
        if i not in self._filled or self._filled[i][0] is not self.cells[i]:
            distinct = dict.fromkeys(self.cells[i])
            self._filled[i] = self.cells[i], [c for c in distinct if not (isinstance(c, str) and is_dash(c))]
        return self._filled[i][1]

    def label(self, i: int) -> str:
        return self.fields[i].label or f"column {column_letters(i)}"

    def column(self, i: int) -> str:
        return self.fields[i].columns[0] if self.fields[i].columns else ""

    def load_name(self, i: int) -> LoadName | None:
        """The header's words, with those that --columns gives it in their place, as in 'LL=live per floor'."""
        label = self.fields[i].label
        named = load_in(label)[0]
        if self.fields[i].rank != MAPPED:
            return named
        meant = load_in(mapped_meaning(label, self.table.sheet.meanings, i) or "")[0]
        return meant if meant and (meant.qualifiers or not named) else named

    def says(self, i: int, *qualifiers: str) -> bool:
        name = self.load_name(i)
        return name is not None and name.says(*qualifiers)

    def kips(self, i: int, cell: Any) -> float | None:
        """A cell of a column of forces. None for a blank."""
        unit = self.fields[i].unit or load_in(self.fields[i].label)[1]
        if unit and not unit_size(unit, "force"):
            raise InputError(f"{unit!r} is not a unit of force.")
        reader = CellReader(COLUMNS["pu"], unit_size(unit, "force"), self.units, self.decimal, False)
        return None if cell == "" else reader.read(cell)

    def kips_or_none(self, i: int, cell: Any) -> float | None:
        try:
            return self.kips(i, cell)
        except InputError:
            return None

    def filled_down(self, i: int) -> Sequence[Any]:
        """A ditto mark takes the cell above. So does a blank mark or level, where the table shows that it must."""
        cells, column = self.cells[i], self.column(i)
        is_name = column in ("mark", "level")
        is_text = is_name or (column in COLUMNS and COLUMNS[column].kind == "text")
        dittos = DITTO_MARKS if is_text else _DITTO_FOR_NUMBERS
        has_blanks = is_name and "" in cells
        if not has_blanks and dittos.isdisjoint(cells):
            return cells
        blank_repeats = self._repeats(i) if has_blanks else [False] * len(cells)
        filled: list[Any] = []
        for cell, repeats in zip(cells, blank_repeats, strict=True):
            filled.append(filled[-1] if filled and (cell in dittos or (repeats and cell == "")) else cell)
        return filled

    def _repeats(self, i: int) -> list[bool]:
        """For each row, whether a blank mark or level there stands for the one above."""
        cells = self.cells[i]
        mark, level, case = (self.position(name) for name in ("mark", "level", "case"))
        if i == mark and level is not None:
            return [True] * len(cells)
        further_case = [case is not None and self.cells[case][row] != "" for row in range(len(cells))]
        if i == mark or mark is None:
            return further_case
        typed = [cell for cell in cells if cell != ""]
        if len(set(typed)) == len(typed) and cells[1:2] == ("",):  # the table is sorted by level
            return [True] * len(cells)
        marks = self.cells[mark]
        return [again and marks[row] in ("", marks[row - 1]) for row, again in enumerate(further_case)]

    def position(self, column: str) -> int | None:
        return next((i for i, use in self.uses.items() if column in use.columns), None)

    def settle(self, i: int, use: Use, columns: tuple[str, ...] = (), suggested: str = "") -> None:
        table, letter = self.table, "" if self.table.was_wide else column_letters(i)
        unit = self.fields[i].unit
        self.uses[i] = HeaderUse(
            self.label(i), use, columns, unit, table.sheet.name, table.header_row, letter, suggested
        )
        if use in ("refused", "unread"):
            self.log.questions[self._name_in_map(i)] = BLANK

    def fault(self, i: int, cause: str) -> Fault:
        return Fault(cause, "header", self.table.header_row, self.fields[i].label or column_letters(i))

    def refuse(self, i: int, cause: str, suggested: str = "") -> None:
        """`suggested` is a column that the header may be a slip for. No cure takes that for granted."""
        self.log.problems.append(self.fault(i, cause))
        self.settle(i, "refused", suggested=suggested)

    def leave_unread(self, i: int) -> None:
        self.settle(i, "unread")
        self.log.unread.append(self.label(i))

    def _name_in_map(self, i: int) -> str:
        """Its header, or its letter where the header would not tell it from the others."""
        label = self.fields[i].label
        key = header_key(label)
        twins = sum(
            key in (header_key(f.label), header_key(split_unit(f.label)[0])) for f in self.fields if f.label
        )
        usable = twins == 1 and len(label) < 80 and header_key(typable(label)) == key
        return label if usable else f"column {column_letters(i)}"
