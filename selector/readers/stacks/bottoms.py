"""What rows say of a segment's bottom: its level, its elevation, and Revit's offsets from the levels."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from selector.building.building import HeaderUse
from selector.building.etabs_model import Place
from selector.building.rows import BOTTOM_COLUMNS, Row, problem
from selector.errors import Fault
from selector.readers.cells.level_names import floor_number
from selector.readers.cells.table import Measure
from selector.readers.log import Log
from selector.readers.stacks.grouping import amended, grouped, level_of, place_of, stacks_of
from selector.readers.stacks.heights import SHORTFALL, TOLERANCE
from selector.units import Units, quantity_text

USUAL_LEAST_STORY = 9.0  # ft: a height with less than this for each story is likely that of one story

_NAMES = frozenset(column.name for column in BOTTOM_COLUMNS)
_REVIT = re.compile(r"family\b|volume\b", re.I)
_READ_AS = {
    "story": "Heights are read as from level to level, and the offsets are added",
    "length": "Heights are read as lengths that already hold the offsets",
    "either": "Each height is read with or without its offsets, whichever is longer",
}


def has_bottoms(rows: Sequence[Row]) -> bool:
    return any(not _NAMES.isdisjoint(row.values) for row in rows)


def with_tops(rows: Sequence[Row]) -> list[Row]:
    """A row without an elevation ends where the next of its mark starts, if each row gives its own bottom."""
    tops: dict[tuple[str, float | None], float] = {}
    for mark, stack in grouped(rows, "mark").items():
        segments = {(row.values.get("base_elevation"), level_of(row)) for row in stack}
        bottoms = {bottom for bottom, _ in segments if bottom is not None}
        if len(bottoms) == len(segments):
            tops |= {(mark, low): high for low, high in pairwise(sorted(bottoms))}
    topped = []
    for row in rows:
        top = tops.get((row.values["mark"], row.values.get("base_elevation")))
        lacks = level_of(row) and "elevation" not in row.values
        topped.append(amended(row, elevation=top) if lacks and top is not None else row)
    return topped


def between_levels(rows: Sequence[Row], measure: Measure, log: Log) -> Sequence[Row]:
    """A member's own length runs between its offsets. This gives the height between its levels."""
    if measure == "either" and any("height" in row.values and _shift(row) for row in rows):
        measure, reason = _measure_of(rows, log.headers)
        cure = "The header Length or Story Height settles it."
        log.notes.append(f"{_READ_AS[measure]}, since {reason}. {cure}")
    if measure == "story":
        return rows
    if measure == "length":
        return [_longer(row, -_shift(row)) for row in rows]
    return [_longer(row, max(-_shift(row), 0.0)) for row in rows]


def _measure_of(rows: Sequence[Row], headers: Sequence[HeaderUse]) -> tuple[Measure, str]:
    """Whether a plain Height holds the offsets, by the first evidence that is all on one side, and that evidence."""
    for reason, votes in (
        ("the elevations show that", set(_votes_of_elevations(rows))),
        ("other columns between the same levels show that", set(_votes_of_neighbours(rows))),
    ):
        if len(votes) == 1:
            return votes.pop(), reason
    for use in headers:
        if _REVIT.match(use.header) or (use.header.casefold() == "type" and use.columns == ("shape",)):
            return "length", f"the column {use.header} shows that the table is Revit's"
    return "either", "nothing shows which is meant"


def _votes_of_elevations(rows: Sequence[Row]) -> Iterator[Measure]:
    elevations = {level_of(row): row.values["elevation"] for row in rows if "elevation" in row.values}
    for stack in grouped(rows, "mark").values():
        tops = [elevations[level_of(row)] for row in stack if level_of(row) in elevations]
        for row in stack:
            top = row.values.get("elevation", elevations.get(level_of(row)))
            if top is None or "height" not in row.values or not _shift(row):
                continue
            base = elevations.get(row.values.get("base_level", ""), row.values.get("base_elevation", 0.0))
            rise = top - max((other for other in tops if other < top - TOLERANCE), default=base)
            yield from _votes(row.values["height"] - rise, _shift(row))


def _votes_of_neighbours(rows: Sequence[Row]) -> Iterator[Measure]:
    first: dict[tuple[str, str], Row] = {}
    for row in rows:
        if "height" in row.values:
            other = first.setdefault((row.values.get("base_level", ""), level_of(row)), row)
            yield from _votes(row.values["height"] - other.values["height"], _shift(row) - _shift(other))


def _votes(excess: float, shift: float) -> Iterator[Measure]:
    """A story's height is the same whatever the offsets, and a member's length follows them."""
    if abs(shift) > 2 * TOLERANCE and abs(excess) <= TOLERANCE:
        yield "story"
    if abs(shift) > 2 * TOLERANCE and abs(excess - shift) <= TOLERANCE:
        yield "length"


def _shift(row: Row) -> float:
    """How much longer its offsets make a member."""
    return float(row.values.get("top_offset", 0.0) - row.values.get("base_offset", 0.0))


def _longer(row: Row, more: float) -> Row:
    if not more or "height" not in row.values:
        return row
    return amended(row, height=round(row.values["height"] + more, 10))


@dataclass
class Bottoms:
    """Holds the bottoms that rows give against the rows below them and the heights."""

    levels: Sequence[str]
    elevations: Mapping[str, float]
    measure: Measure
    units: Units
    problems: list[Fault]

    def _refuse(self, row: Row, column: str, message: str) -> None:
        self.problems.append(problem(row.number, column, message))

    def _text(self, length: float) -> str:
        return quantity_text(length, "length", self.units)

    def _top(self, row: Row) -> float | None:
        top: float | None = row.values.get("elevation", self.elevations.get(level_of(row)))
        return top

    def bases(self, rows: Sequence[Row]) -> dict[str, float]:
        """The elevation at which each mark starts, where its rows say so."""
        stacks = stacks_of(rows, self.levels)
        segments = {place_of(row): row for stack in stacks.values() for row in stack}
        for row in rows:
            first = segments[place_of(row)]
            for name in sorted(_NAMES & row.values.keys()):
                if row.values[name] != first.values[name]:
                    cause = f"differs from row {first.number} at this level. Make them equal."
                    self._refuse(row, name, cause)
        bases = {}
        for mark, stack in stacks.items():
            self._check_levels(stack)
            base = self._base_elevation(stack)
            if base is None:
                base = self.elevations.get(stack[0].values.get("base_level", ""))
            if base is not None:
                bases[mark] = base
        return bases

    def _check_levels(self, stack: Sequence[Row]) -> None:
        start, level = stack[0].values.get("base_level", ""), level_of(stack[0])
        low, high = floor_number(start), floor_number(level)
        is_above_by_name = low is not None and high is not None and low >= high
        if is_above_by_name or (start and start in self.levels[self.levels.index(level) :]):
            self._refuse(stack[0], "base_level", f"{start} is not below {level}. Give the lower level here.")
        if all(row.values.get("base_level") == start for row in stack):  # the mark's base, typed on each row
            return
        for below, row in pairwise(stack):
            mark, end = place_of(below)
            if (start := row.values.get("base_level", end)) != end:
                cause = f"{mark} starts here at {start}, but its row below ends at {end}."
                cure = "Add the missing row, mend the levels, or give this column another mark."
                self._refuse(row, "base_level", f"{cause} {cure}")

    def _base_elevation(self, stack: Sequence[Row]) -> float | None:
        """A bottom on any row is that of the row below's top, or else the base of the whole mark."""
        mark, lowest_top, base = stack[0].values["mark"], self._top(stack[0]), None
        for below, row in zip((None, *stack), stack, strict=False):
            bottom, top_below = row.values.get("base_elevation"), self._top(below) if below else None
            if bottom is None or (top_below is not None and abs(bottom - top_below) <= 2 * TOLERANCE):
                continue
            if base is None and (below is None or lowest_top is None or bottom < lowest_top):
                base = bottom
            elif base is None or abs(bottom - base) > TOLERANCE:
                cause = f"{self._text(bottom)} is neither the base of {mark} nor the top of its row below."
                self._refuse(row, "base_elevation", f"{cause} Add the missing row, or mend the elevations.")
        if base is not None and base < 0 and lowest_top is None and self.measure != "length":
            cause = f"the column starts at {self._text(base)}, and may be longer than this height."
            cure = "Give the elevation of its top, or give its whole length under the header Length."
            self._refuse(stack[0], "height", f"{cause} {cure}")
        return base

    def settle(self, rows: Sequence[Row], bases: Mapping[str, float]) -> list[Row]:
        """The rows without their bottoms, once each has a height. Offsets count at the two ends of a stack."""
        by_level = grouped(rows, "level")
        stories = {level: min(row.values["height"] for row in its) for level, its in by_level.items()}
        starts = {
            start: min(self.levels.index(level_of(row)) for row in its)
            for start, its in grouped(rows, "base_level").items()
        }
        offsets: dict[Place, float] = defaultdict(float)
        for mark, stack in stacks_of(rows, self.levels).items():
            for below, row in zip((None, *stack), stack, strict=False):
                bottom = self._top(below) if below else bases.get(mark)
                if "base_level" in row.values and (bottom is None or self._top(row) is None):
                    start = level_of(below) if below else row.values["base_level"]
                    self._check_stories(row, start, stories, starts)
            offsets[place_of(stack[0])] -= stack[0].values.get("base_offset", 0.0)
            offsets[place_of(stack[-1])] += stack[-1].values.get("top_offset", 0.0)
        return [
            Row(row.number, {name: value for name, value in row.values.items() if name not in _NAMES})
            for row in (_longer(row, offsets[place_of(row)]) for row in rows)
        ]

    def _check_stories(
        self, row: Row, start: str, stories: Mapping[str, float], starts: Mapping[str, int]
    ) -> None:
        """A segment that passes levels must not have the height of one story.

        `stories` has the least height under each level, and `starts` the lowest story on each base level.
        """
        level, height = level_of(row), row.values["height"]
        lower = self.levels[: self.levels.index(level)]
        passed = lower[lower.index(start) + 1 if start in lower else starts.get(start, len(lower)) :]
        low, high = floor_number(start), floor_number(level)
        # The ground floor may be the first, and there may be no level 0.
        named = 0 if low is None or high is None else sum(n != 0 for n in range((low or 1) + 1, high))
        if self.measure == "length" or not (passed or named):
            return
        count = 1 + max(named, len(passed))
        least = SHORTFALL * sum(stories[name] for name in passed) + USUAL_LEAST_STORY * (count - len(passed))
        if height < least or (self.measure == "story" and named > len(passed)):
            runs = f"{row.values['mark']} runs {count} stories here, from {start} to {level}"
            cause = f"{self._text(height)} may be the height of one story, but {runs}."
            cure = "Give a row for each story that is braced, or the whole unbraced length under the header Length."
            self._refuse(row, "height", f"{cause} {cure}")
