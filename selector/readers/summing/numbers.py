"""The typed loads on their way down each mark: their shape, and their sums."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import dropwhile, pairwise
from typing import Any, Literal

from selector.building.assemble import LOADS
from selector.building.loading import LATERAL
from selector.building.rows import Row
from selector.readers.summing.evidence import TypedLoad

Shape = Literal["flat", "unclear", "growing", "even"]
Cases = list[Row]  # of one segment

_UNBRACED = frozenset(("lx", "ly", "lc", "lcy"))
_HEAVIEST_FLOOR = 500.0  # kips: 250 psf on 2,000 sq ft
_BY_CASE = ("pu", "pa", *LATERAL)


class Stacks:
    """Each mark of more than one story, with its segments from the top."""

    def __init__(self, rows: Sequence[Row], levels: Sequence[str]) -> None:
        self.rows = rows
        depth_of = {level: depth for depth, level in enumerate(reversed(levels))}
        by_mark: dict[str, dict[int, Cases]] = defaultdict(lambda: defaultdict(list))
        for row in rows:
            by_mark[row.values["mark"]][depth_of[row.values.get("level", "")]].append(row)
        self.marks = {mark: [its[i] for i in sorted(its)] for mark, its in by_mark.items() if len(its) > 1}

    def down(self, mark: str, key: str) -> list[float]:
        """One column's figures, from the top. A blank is no load."""
        return [_load(cases, key) or 0.0 for cases in self.marks[mark]]

    def shape(self, key: str, *, may_be_roof_only: bool = False) -> Shape:
        """If the loads are summed, each step down is what one floor adds.

        A step after the second is flat if it is under a quarter of the lesser of the first two, or of a tenth of
        the top load where that is more. Loads whose steps are mostly flat look like each floor's own.
        So do those with half of them flat, if they grow by far less than the second step would lead one to expect.
        Where most steps equal the one before, and the roof is no heavier, the loads are even: a sum of typical floors.
        """
        flat = rising = uneven = typical = 0
        growth = usual_growth = 0.0
        for segments in self.marks.values():
            typed = list(_at_floors(segments, key))
            loads = list(dropwhile(lambda load: load <= 0, typed))
            if len(loads) < 3 or (may_be_roof_only and typed[1] <= typed[0] != 0):
                continue
            top, second, *later = (below - above for above, below in pairwise((0.0, *loads)))
            least = max(min(top, second), top / 10) / 4
            flat += sum(step < least for step in later)
            rising += sum(step >= least for step in later)
            uneven += second < 0.9 * top or not 0.75 * second <= later[0] <= 1.5 * second
            if second >= 0.9 * top:
                typical += sum(abs(step - above) <= 0.1 * above for above, step in pairwise((second, *later)))
            growth += sum(later)
            usual_growth += second * len(later)
        if flat > rising or (flat == rising > 0 and 3 * growth < usual_growth):
            return "flat"
        if not flat and 3 * typical >= 2 * rising > 0:
            return "even"
        return "growing" if rising > 1 + 4 * flat and rising > 2 * uneven else "unclear"

    def adds_up_to(self, key: str, totals: Collection[float]) -> bool:
        """Whether one of the totals is the sum over the floors of a mark, or of all marks."""
        stacks = [self.down(mark, key) for mark in self.marks] if totals else []
        sums = {sum(loads) for loads in stacks if sum(loads) > 1.01 * max(loads)}
        if sums:
            sums.add(sum({row.number: row.values.get(key, 0.0) for row in self.rows}.values()))
        return any(math.isclose(total, added, rel_tol=0.004) for total in set(totals) for added in sums)

    def exceeds_any_floor(self, key: str) -> bool:
        """Whether every figure is more than one floor puts on a column, and more than the one above."""
        stacks = (self.down(mark, key) for mark in self.marks)
        return all(_HEAVIEST_FLOOR < above < below for loads in stacks for above, below in pairwise(loads))

    def unloaded(self) -> Row | None:
        """A row without any load, not even a zero, under one that has some."""
        for segments in self.marks.values():
            blank = [all(LOADS.keys().isdisjoint(row.values) for row in cases) for cases in segments]
            if any(lower := [is_blank and not all(blank[:i]) for i, is_blank in enumerate(blank)]):
                return segments[lower.index(True)][0]
        return None

    def repeated(self) -> Row | None:
        """A further case that holds just what the first does, as for the beams on a column's two sides."""
        for first, *others in (cases for segments in self.marks.values() for cases in segments):
            for row in others:
                if {**row.values, "case": ""} == {**first.values, "case": ""} and row.values.get("dead"):
                    return row
        return None

    def summed_down(self, columns: Sequence[TypedLoad]) -> list[Row]:
        """The rows, with each floor's own load in these columns replaced by the sum from above."""
        sums: dict[int, dict[str, Any]] = defaultdict(dict)  # by each row's identity
        for segments in self.marks.values():
            for column in columns:
                carried = Counter[str]()
                for cases in segments:
                    own = {_case(row, column): kips for row in cases if (kips := row.values.get(column.key))}
                    carried.update(own)
                    for row in cases:
                        if (case := _case(row, column)) in carried:
                            sums[id(row)][column.key] = carried[case]
        return [Row(row.number, {**row.values, **sums[id(row)]}) for row in self.rows]


def _case(row: Row, column: TypedLoad) -> str:
    """A gravity load belongs to the segment, whichever of its rows gives it."""
    return str(row.values.get("case", "")).casefold() if column.load in _BY_CASE else ""


def _load(cases: Cases, key: str) -> float | None:
    if len(cases) == 1:
        return cases[0].values.get(key)
    return max((row.values[key] for row in cases if key in row.values), default=None)


def _at_floors(segments: Sequence[Cases], key: str) -> Iterator[float]:
    """A level inside one unbraced length, which adds next to nothing, is no floor."""
    above, reach = 0.0, 0.0  # how far the unbraced length goes on below the row above
    for cases in segments:
        values, load = cases[0].values, _load(cases, key)
        if load is None:
            continue
        if reach > 0.9 * values["height"] and abs(load - above) <= 0.1 * above:
            reach -= values["height"]
        else:
            is_plain = _UNBRACED.isdisjoint(values)
            reach = 0.0 if is_plain else max(values.get(name, 0.0) for name in _UNBRACED) - values["height"]
            yield load
        above = load
