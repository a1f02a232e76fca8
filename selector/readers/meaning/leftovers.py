"""The columns that are left once the known ones are read.

Whatever could bear on the answer is read, refused, or listed as unread. Plain notes are none of these.
"""

import re
from collections.abc import Sequence
from typing import Any

from selector.building.assemble import LOADS
from selector.building.ends import parse_ends
from selector.building.lateral import named_systems
from selector.errors import InputError
from selector.readers.cells.headers import IGNORE, header_key, read_header, squeezed
from selector.readers.cells.sheets import text_of
from selector.readers.cells.values import has_number, typed_unit
from selector.readers.meaning.columns import Account
from selector.readers.meaning.guesses import (
    OTHER_PARTS,
    is_load_unit,
    likely_column,
    likely_load,
    looks_like_load,
    near_miss,
    topic_of,
)
from selector.readers.meaning.load_meanings import load_meaning
from selector.readers.meaning.stated import CURES, Stated
from selector.readers.meaning.totals import is_row_total, is_running_total
from selector.readers.options import ReadOptions
from selector.units import DecimalMark, Units, bare_size, read_quantity, unit_size

# Headers under which a number is a reference or a count of rows. docs/input.md lists them.
HARMLESS = (
    "Notes", "Remarks", "Comments", "Rev", "Revision", "Date", "Sheet", "Page", "Detail", "Item", "Row", "No", "#",
)  # fmt: skip
_HARMLESS = {header_key(name).removesuffix("s") for name in HARMLESS}
_LOAD_CURE = (
    "this looks like a load, and no load is dropped in silence. Say which it is: dead, live, roof_live, snow,"
    " rain, wind or seismic, which add to others of their kind; pu or pa if it is combined; mux, muy or dead_mx"
    " for a moment."
)
_FLOORS = re.compile(
    "(no|nr|num|number|qty|n)?(of)?(typ|typical)?(floors|flrs|stories|storeys|levels)|(floor|story|level)count|repeats?"
)
_LEVEL_NAME = re.compile(r"(l|lvl|level|story|floor) ?[0-9]|ground|basement", re.I)
_OTHER_ENDS = re.compile(r"((fixed|free|guided|pinned)[ /-]*)?(fixed|free|guided)|fixed[ /-]*pinned", re.I)
_LEVEL = re.compile(r"(?<!e)lev|lvl|stor|floor", re.I)
_USUAL_ENDS = re.compile(
    r"(pin(ned)?|hinged)([ /-]+(pin(ned)?|hinged))?|n/?a|typ\.?|(each|every) (floor|level)", re.I
)


class Leftovers:
    def __init__(
        self,
        account: Account,
        rows: list[dict[str, Any]],
        how: ReadOptions,
        units: Units,
        decimal: DecimalMark,
    ) -> None:
        self.account, self.rows, self.units, self.decimal = account, rows, units, decimal
        self.stated = Stated(account, rows, how, units)
        self.log = account.log
        self.read = self.stated.read

    def judge_column(self, i: int) -> None:
        account = self.account
        label, unit, cells = account.fields[i].label, account.fields[i].unit, account.filled(i)
        if not cells:
            return
        numbers = [cell for cell in cells if has_number(cell) and typed_unit(cell) is not None]
        has_load_unit = any(is_load_unit(typed_unit(cell) or "") for cell in numbers[:100])
        if not label:
            self._unlabelled(i, cells, bool(numbers))
        elif re.sub("s?(no)?$", "", header_key(label), count=1) in {*_HARMLESS, ""} and not has_load_unit:
            self._remarks(i, numbers=False)
        elif _FLOORS.fullmatch(squeezed(label)):
            self._floors(i, cells)
        elif squeezed(label) in ("splice", "spliced", "splicelevel"):
            self._unread(i)
        elif self._names_ductile_system(cells):
            account.leave_unread(i, "system")
        elif not (numbers and self._total(i)) and not self._topic(i, cells, bool(numbers)):
            near = near_miss(label, bool(numbers))
            # 'Wing' over East and West is no slip for wind.
            if near and near not in self.read and (numbers or near not in LOADS):
                reason = f"not a known header. Did you mean {near}? Only a unit may follow it, in brackets."
                if near in LOADS:
                    self._refuse_load(i, reason, near)
                else:
                    account.refuse(i, reason, near)
            elif any(map(has_number, cells)) and (
                looks_like_load(label, unit)
                or has_load_unit
                or near in LOADS
                or (squeezed(label) == "total" and not {"dead", "live"} <= self.read)
            ):
                if any("/" in text_of(cell) for cell in numbers):
                    account.refuse(
                        i, "this looks like loads, two to a cell. Give each a column of its own.", ""
                    )
                else:
                    self._refuse_load(i, _LOAD_CURE, near if near in LOADS else None)
            else:
                self._remarks(i, bool(numbers))

    def _names_ductile_system(self, cells: list[Any]) -> bool:
        """Whether a column such as 'Frame Type' asks for limits that no other column gives."""
        return (
            self.read.isdisjoint(("system", "ductility"))
            and not any(map(has_number, cells))
            and any(s.ductility for cell in cells[:100] for s in named_systems(text_of(cell)[:80]))
        )

    def _floors(self, i: int, cells: list[Any]) -> None:
        """A row that stands for several floors would be counted once, unless its loads are summed."""
        per_level = str(self.log.given.get("loads")).strip().lower() == "per-level" or any(
            re.search("^(roof_)?area|_point|_web|_flange", column) for column in self.read
        )
        if per_level and any(text_of(cell) != "1" for cell in cells):
            reason = "each row counts as one floor. Name typical floors in the level's cell, as in L3-L8."
            self.account.refuse(i, reason, IGNORE)
        else:
            self._unread(i)

    def _remarks(self, i: int, numbers: bool) -> None:
        if self.stated.remarks_column(i, numbers):
            self._unread(i)

    def _refuse_load(self, i: int, reason: str, near: str | None = None) -> None:
        account = self.account
        units = (typed_unit(cell) for cell in account.filled(i)[:100] if has_number(cell))
        suggested = {name for use in account.uses.values() for name in read_header(use.suggested).columns}
        field = account.fields[i]
        unit = field.unit or next(filter(None, units), "")
        meaning, more = load_meaning(field.label, unit, near, self.read, suggested)
        if not meaning:
            more += " If it is something else, say so with --columns or --ignore-columns."
        account.refuse(i, f"{reason} {more}".rstrip(), meaning)

    def _unread(self, i: int) -> None:
        field = self.account.fields[i]
        load = likely_load(field.label, field.unit) if len(squeezed(field.label)) > 2 else None
        named = (
            load if load in ("dead", "live", "snow") and "/" not in field.label and not field.unit else None
        )
        self.account.leave_unread(i, named or IGNORE)

    def _unlabelled(self, i: int, cells: list[Any], numbers: bool) -> None:
        """A row count is passed over, and numbers beside the table are unread. Those within it may be loads."""
        account = self.account
        counts = [text_of(cell) for cell in account.cells[i]]
        if i == 0 and all(map(str.isdecimal, counts)) and _counts_rows(counts):
            account.settle(i, "note")
        elif i and any(f.label for f in account.fields[i - 1 :]) and any(map(has_number, cells)):
            self._refuse_load(i, "numbers without a header, which may be loads. Give it a header.")
        else:
            self._remarks(i, numbers)

    def _total(self, i: int) -> bool:
        """Account for a column that only adds up the loads that were read."""
        field = self.account.fields[i]
        size = unit_size(field.unit, "force") or bare_size("force", self.units)
        try:
            typed = (read_quantity(cell or 0, "force", self.decimal) for cell in self.account.cells[i])
            amounts = [number * (own or size) for number, own in typed]
        except InputError:
            return False
        named = topic_of(field.label) == "a running total"
        summing = named or re.search(r"tot|sum|[+&Σ∑]", field.label, re.I)
        if summing and is_running_total(amounts, self.rows):
            if str(self.log.given.get("loads", "per-level")).strip().lower() != "per-level":
                self._unread(i)
                return True
            self.log.stated["loads"] = "per-level"
            self.log.notes.append(f"Loads are per level, since {field.label} is their running total.")
        elif not (summing and is_row_total(amounts, self.rows)):
            return False
        self.account.settle(i, "total")
        return True

    def _topic(self, i: int, cells: list[Any], numbers: bool) -> bool:
        """Read or refuse a column whose header speaks of steel, K, bracing, a base or a running total."""
        account, label = self.account, self.account.fields[i].label
        topic = topic_of(label)
        texts = [text_of(cell) for cell in cells]
        if (
            topic == "a base"
            and not numbers
            and not _LEVEL.search(label)
            and not any(map(_LEVEL_NAME.match, texts))
        ):
            topic = None
        if topic is None and not OTHER_PARTS.search(label) and any(map(_OTHER_ENDS.fullmatch, texts)):
            topic = "K"
        if topic is None or (topic == "a running total" and not numbers):
            return False
        if topic == "steel":
            self.stated.steel_column(i)
        elif topic in ("K", "bracing") and all(_USUAL_ENDS.fullmatch(text_of(cell)) for cell in cells):
            account.settle(i, "note")
        elif topic != "a running total":
            if topic == "a base":
                suggested = "base_level" if not numbers or re.search(_LEVEL, label) else "base_elevation"
            else:
                suggested = (likely_column(label, topic) if numbers else _ends(texts)) or IGNORE
            fits = not self.read & set(read_header(suggested).columns)
            reason = f"this speaks of {topic}, and cannot be passed over. "
            reason += f"Did you mean {suggested}?" if fits and suggested != IGNORE else CURES[topic]
            account.refuse(i, reason, suggested if fits else IGNORE)
        elif not self.read & LOADS.keys() or ((load := likely_load(label, "")) and load not in self.read):
            self._refuse_load(i, _LOAD_CURE)
        elif "loads" in self.log.given:
            self._unread(i)
        else:
            account.refuse(i, f"this may be a running total of the loads beside it. {CURES[topic]}", "")
        return True


def _ends(texts: Sequence[str]) -> str | None:
    try:
        return "ends" if all(map(parse_ends, texts)) else None
    except InputError:
        return None


def _counts_rows(cells: Sequence[str]) -> bool:
    return (
        all(len(cell) < 9 for cell in cells) and int(cells[0]) <= 2 and sorted(set(cells), key=int) == cells
    )
