"""Which of a table's columns are read, and as what."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from selector.building.assemble import LOADS
from selector.building.building import HeaderUse, Use
from selector.building.loading import SERVICE
from selector.building.rows import Column, problem
from selector.errors import suggestion
from selector.readers.cells.headers import (
    IGNORE,
    MAPPED,
    header_key,
    mapped_meaning,
    result_column,
    split_unit,
)
from selector.readers.cells.sheets import column_letters, text_of
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.cells.values import has_number, is_dash, typed_unit
from selector.readers.log import Log
from selector.shell import typable
from selector.units import kinds_of

_SHAPE_NAME = re.compile(
    r"(.*: ?)?(w|m|s|hp|c|mc|2?l|wt|mt|st|hss) ?[0-9./-]+ ?[x×].*|(.*: ?)?pipe ?[0-9].*", re.I
)
_MODULI = (29_000, 29_000_000, 200_000, 210_000)  # of steel, in ksi, psi and MPa
_SECOND_MEANINGS = {
    "d": "a depth",
    "l": "an unbraced length (lu)",
    "s": "a section modulus",
    "r": "a radius of gyration",
    "w": "a weight",
    "e": "an eccentricity",
}


@dataclass
class Account:
    """A table column by column, and what has become of each."""

    table: InputTable
    fields: list[InputColumn]
    cells: Sequence[Sequence[Any]]  # by field
    log: Log
    uses: dict[int, HeaderUse] = field(default_factory=dict)

    def filled(self, i: int) -> list[Any]:
        """The distinct cells that say anything."""
        return [cell for cell in dict.fromkeys(self.cells[i]) if cell != "" and not is_dash(text_of(cell))]

    def label(self, i: int) -> str:
        return self.fields[i].label or f"column {column_letters(i)}"

    def settle(self, i: int, use: Use, columns: tuple[str, ...] = (), suggested: str = "") -> None:
        table, letter = self.table, "" if self.table.was_wide else column_letters(i)
        self.uses[i] = HeaderUse(
            self.label(i),
            use,
            columns,
            self.fields[i].unit,
            table.sheet.name,
            table.header_row,
            letter,
            suggested,
        )
        if suggested:
            self.log.questions[self._name_in_map(i)] = suggested

    def refuse(self, i: int, reason: str, suggested: str) -> None:
        label = self.fields[i].label or column_letters(i)
        self.log.problems.append(problem(self.table.header_row, label, reason))
        self.settle(i, "refused", suggested=suggested)

    def leave_unread(self, i: int, suggested: str = IGNORE) -> None:
        self.settle(i, "unread", suggested=suggested)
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


def is_output(table: InputTable) -> bool:
    """Whether this program wrote the table."""
    return {"ratio", "limit_state"} <= {result_column(f.label) for f in table.fields if f.label}


def choose_columns(account: Account, columns: Mapping[str, Column]) -> list[int]:
    """The positions of the fields to read. Those that stay out of `account.uses` are unknown."""
    fields, output = account.fields, is_output(account.table)
    if not output:
        _settle_short_headers(account)
    taken: dict[str, list[int]] = {}
    for i in sorted(range(len(fields)), key=lambda i: fields[i].rank):
        this = fields[i]
        if i in account.uses:
            continue
        if not this.columns:
            if this.rank == MAPPED:
                _ignore(account, i, columns)
            elif output and result_column(this.label):
                account.settle(i, "result")
            continue
        name = this.columns[0]
        rivals = [j for column in this.columns for j in taken.get(column, ())]
        if rivals and _is_merged(account, i, rivals[0]):
            continue
        if name in LOADS:  # several add up, where the user has said so
            rivals = [j for j in rivals if MAPPED not in (this.rank, fields[j].rank)]
        if not rivals:
            for column in this.columns:
                taken.setdefault(column, []).append(i)
            account.settle(i, "mapped" if this.rank == MAPPED else "read", this.columns)
        elif name in ("mark", "level") and this.rank > fields[rivals[0]].rank:
            # Beside 'Mark', a column 'Grid' only says where it stands. Beside 'Level', 'Floor' may be a load.
            units = [typed_unit(cell) for cell in account.filled(i) if has_number(cell)]
            if not any(unit == "" or kinds_of(unit or "") for unit in units):
                account.settle(i, "note")
        else:
            cure = "Keep one of them" + (", or map it, to add them up." if name in LOADS else ".")
            reason = f"it and {fields[rivals[0]].label!r} both give {name}. {cure}"
            account.refuse(i, reason, name if name in LOADS else IGNORE)
    return sorted({i for positions in taken.values() for i in positions})


def _is_merged(account: Account, i: int, rival: int) -> bool:
    """Whether the two are one column of a workbook, merged across both."""
    one, other = account.fields[i], account.fields[rival]
    apart = MAPPED in (one.rank, other.rank) and one.label != other.label  # two equal loads still add up
    merged = (
        account.table.sheet.origin == "workbook" and not apart and account.cells[i] == account.cells[rival]
    )
    if merged:
        account.settle(i, "note")
    return merged


def _ignore(account: Account, i: int, columns: Mapping[str, Column]) -> None:
    meaning = mapped_meaning(account.fields[i].label, account.table.sheet.meanings, i) or IGNORE
    if meaning.casefold() == IGNORE:
        account.settle(i, "ignored")
    else:
        reason = (
            f"--columns calls it {meaning!r}, which is no column of a schedule.{suggestion(meaning, columns)}"
            " Give one such as dead, live, pu, k or fy, or ignore."
        )
        account.refuse(i, reason, "")


def _settle_short_headers(account: Account) -> None:
    """A short header with two meanings gets the one that its values or its neighbours show, or is refused."""
    fields = account.fields
    present = [name for f in fields for name in f.columns]
    for i, this in enumerate(fields):
        if this.rank == MAPPED or not this.label or not (cells := account.filled(i)):
            continue
        name = split_unit(this.label)[0]
        key = header_key(name)
        if key in ("type", "member", "designation") and not this.columns and "shape" not in present:
            if all(_SHAPE_NAME.fullmatch(text_of(cell)) for cell in cells):
                fields[i] = replace(this, columns=("shape",))
                present.append("shape")
        elif this.columns == ("concrete",):
            by_area = this.unit.casefold() in ("psf", "kpa")
            if by_area or "force" in kinds_of(this.unit):
                reason = "this looks like the weight of concrete, not its strength. Say which load it is."
                account.refuse(i, reason, "dead_psf" if by_area else "dead")
            elif not any(map(has_number, cells)):  # the name of a mix
                fields[i] = replace(this, columns=())
                account.leave_unread(i)
        elif key in ("lc", "el", *_SECOND_MEANINGS) and this.columns and not kinds_of(this.unit):
            kinds = {kind for cell in cells for kind in kinds_of(typed_unit(cell) or "")}
            if (meaning := _by_values(name, cells, kinds, present)) is not None:
                fields[i] = replace(this, columns=meaning)
                if not meaning:
                    account.leave_unread(i)
            elif not kinds and (doubt := _doubt(name, this, fields[i - 1] if i else this, present)):
                account.refuse(i, f"{name} may be {doubt[0]}. Say which.", doubt[1])


def _by_values(name: str, cells: list[Any], kinds: set[Any], present: list[str]) -> tuple[str, ...] | None:
    key = header_key(name)
    if key == "lc" and name not in ("Lc", "lc"):
        worded = all(re.search("[A-Za-z]", text_of(cell)) for cell in cells) and not kinds
        return ("case",) if worded or "#" in name else None
    if key == "l" and "length" in kinds:
        return ("lx", "ly") if "height" in present else ("height",)
    if key == "el" and "force" in kinds:
        return ("seismic",)
    if key == "e" and all(text_of(cell).replace(",", "") in map(str, _MODULI) for cell in cells):
        return ()
    return None


def _doubt(name: str, this: InputColumn, before: InputColumn, present: list[str]) -> tuple[str, str] | None:
    """The two meanings, and the one that is safer to suggest."""
    key = header_key(name)
    if key == "lc":
        return None if name in ("Lc", "lc") else ("a load case (case) or an effective length (lc)", "case")
    if key == "el":
        among_loads = "height" in present and set(before.columns) & set(SERVICE)
        return (
            ("an earthquake load (seismic) or an elevation (elevation)", "seismic") if among_loads else None
        )
    alone = sum(column in SERVICE for column in present) == 1 if key == "d" else "dead" not in present
    if alone and {"pu", "pa"} & set(present):
        load = this.columns[0]
        return f"a service load ({load}) or {_SECOND_MEANINGS[key]}", "lu" if key == "l" else load
    return None
