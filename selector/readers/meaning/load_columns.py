"""The columns of axial loads: which are loads in their own right, and which are only worked out from those."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from selector.arrays import Floats
from selector.building.loading import MOMENT_COLUMNS, SERVICE
from selector.errors import InputError
from selector.readers.cells.headers import COMPOSED, MAPPED
from selector.readers.cells.load_names import LoadName
from selector.readers.meaning.account import Account
from selector.readers.summing.arithmetic import CHECKED, Relation, evaluate, relation
from selector.readers.summing.evidence import Evidence, Sign, TypedLoad, TypedLoads, in_header

AXIAL = (*SERVICE, "sdl", *CHECKED)
_COMBINED_MOMENTS = (*MOMENT_COLUMNS["pu"], *MOMENT_COLUMNS["pa"])
_ON_AREA = ("dead", "sdl", "live", "roof_live", "snow", "rain")


class LoadColumns:
    """`keys` say where the figures of each column that was read stand in `rows`, by its position."""

    def __init__(self, account: Account, rows: list[dict[str, Any]], keys: Mapping[int, str]) -> None:
        self.account, self.rows = account, rows
        self.marks = [row.get("mark") for row in rows]
        self.typed_loads = TypedLoads()
        self.read = {i: self._typed(i, key) for i, key in sorted(keys.items()) if account.column(i) in AXIAL}
        self.floor_loads = {load for load in _ON_AREA if f"{load}_psf" in account.read}

    def sort_out(self, by_arithmetic: bool) -> TypedLoads:
        if by_arithmetic:
            self._drop_worked_out()
        self.typed_loads.columns = [c for c in self.read.values() if any(c.key in row for row in self.rows)]
        return self.typed_loads

    def _drop_worked_out(self) -> None:
        account = self.account
        for i in [i for i, column in self.read.items() if column.load in self.floor_loads]:
            if account.fields[i].rank != MAPPED and self._relation(i, self._kips(self.read[i].key)):
                self._drop(i)
        for i in range(len(account.fields)):
            if i not in account.uses and account.load_name(i):
                self._further(i)
        if self.floor_loads or any(column.load in SERVICE for column in self.read.values()):
            self._combined()

    def _typed(self, i: int, key: str) -> TypedLoad:
        account = self.account
        totals = [kips for cell in account.table.totals if (kips := account.kips_or_none(i, cell))]
        evidence = in_header(account.label(i), account.load_name(i))
        return TypedLoad(account.label(i), account.column(i), key, evidence, totals)

    def _kips(self, key: str) -> Floats:
        return np.array([row.get(key, np.nan) for row in self.rows])

    def _sources(self, with_combined: bool) -> dict[str, Floats]:
        """The loads that a column may be worked out from."""
        loads: dict[str, Floats] = {}
        for column in self.read.values():
            if with_combined or column.load not in CHECKED:
                loads[column.load] = loads.get(column.load, 0.0) + np.nan_to_num(self._kips(column.key))
        for load in self.floor_loads:
            loads[load] = np.nan_to_num(self._kips("area") * self._kips(f"{load}_psf") / 1000)
        return loads

    def _relation(self, i: int, typed: Floats) -> Relation | None:
        """How a column follows from the others. That is evidence on how they are given."""
        name, label = self.account.load_name(i) or LoadName("", frozenset()), self.account.label(i)
        match = relation(
            name,
            typed,
            self._sources(with_combined=i not in self.read),
            self.marks,
            name.kind in self.floor_loads,
        )
        # Under --loads summed, a bare 'Cumulative' is no load that the user could mean.
        if match is None or (match.is_running and self.account.log.loads == "summed" and not name.kind):
            return None
        self.typed_loads.has_running_total |= match.is_running and not self.floor_loads
        for column in self.read.values():
            if column.load in match.loads and match.is_running:
                column.evidence = Evidence("per floor", f"{label} is their running total")
            elif column.load in match.loads and column.evidence.sign == "none":
                column.evidence = in_header(label, name)
        return match

    def _drop(self, i: int) -> None:
        key = self.read.pop(i).key
        for row in self.rows:
            row.pop(key, None)
        self.account.settle(i, "total")

    def _further(self, i: int) -> None:
        """A column that names a load, and was not the one chosen to give it."""
        try:
            typed = np.array(
                [self.account.kips(i, cell) for cell in self.account.filled_down(i)], dtype=float
            )
        except InputError:
            return
        if self._relation(i, typed):
            self.account.settle(i, "total")
        elif (
            (first := self._first_combined(i)) and not (typed < 0).any() and not (self._kips(first) < 0).any()
        ):
            for row, kips in zip(self.rows, np.nan_to_num(typed).tolist(), strict=True):
                row[first] = max(row.get(first, 0.0), kips)
            self.account.settle(i, "read", (first,))
        elif self.account.says(i, "total", "sum") and self._is_far_above(typed, "pa"):
            self._suggest("floor", i)
        elif self._is_lesser_total(i, typed):
            self.account.leave_unread(i)

    def _is_lesser_total(self, i: int, typed: Floats) -> bool:
        """A bare 'Sum' that stays under the Pu beside it is that load unfactored."""
        name, pu = self.account.load_name(i), self._kips("pu")
        return bool(name and not name.kind and name.says("total", "sum") and (typed <= pu).all())

    def _first_combined(self, i: int) -> str | None:
        """Of several combinations, as 1.4D and 1.2D+1.6L, the greatest is read. This is the key of the first."""
        for j, column in self.read.items():
            names = [self.account.load_name(each) for each in (i, j)]
            spelled = any(name and name.factors for name in names)
            if spelled and column.load in CHECKED and column.load == self.account.column(i):
                return column.key
        return None

    def _combined(self) -> None:
        """Pu and Pa beside service loads are never added to them. They go, if those are checked for as much."""
        account = self.account
        typed = {i: self._kips(c.key) for i, c in self.read.items() if c.load in CHECKED}
        relations = {i: self._relation(i, kips) for i, kips in typed.items()}
        for i, related in relations.items():
            self._weigh(i, related, typed[i])
        own = [i for i in relations if account.fields[i].rank != COMPOSED]
        for i in relations.keys() - own:
            if (related := relations[i]) and (related.is_rounding or self.read[i].load == "pa"):
                self._drop(i)
            elif self.read[i].load == "pa":  # 'Service load' may be one more of them
                self._drop(i)
                del account.uses[i]
        # One of the two alone would leave the other method without its load.
        needless = all(
            (r := relations[i]) and r.excess < 1e-3 and account.fields[i].rank != MAPPED for i in own
        )
        if needless and not self.floor_loads and account.read.isdisjoint(_COMBINED_MOMENTS):
            for i in own:
                self._drop(i)

    def _weigh(self, i: int, related: Relation | None, typed: Floats) -> None:
        column = self.read[i]
        if related and related.is_running:
            column.evidence = Evidence("summed", f"{column.label} is a running total")
            self.typed_loads.has_running_pu = not self.floor_loads and not self.account.says(
                i, "running", "sum"
            )
        elif related and self.floor_loads:
            column.evidence = Evidence("per floor", f"{column.label} is the load on each area")
        elif related is None and column.evidence.sign == "none" and self._is_far_above(typed, column.load):
            column.evidence = Evidence("sum")
            self._suggest("faint", i)

    def _is_far_above(self, typed: Floats, combined: str) -> bool:
        """With reduced live load, no formula fits a running total."""
        loads = self._sources(with_combined=False)
        if "dead" not in loads or self.floor_loads:
            return False
        return bool(np.nan_to_num(typed).max() > 1.25 * evaluate(CHECKED[combined], loads).max())

    def _suggest(self, sign: Sign, i: int) -> None:
        for column in self.read.values():
            if column.evidence.sign == "none" and column.load not in CHECKED:
                column.evidence = Evidence(sign, f"{self.account.label(i)} is far above the loads in its row")
