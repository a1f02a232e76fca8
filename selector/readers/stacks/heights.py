"""Heights from elevations, and heights that contradict the rest of the building."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from selector.building.etabs_model import Place
from selector.building.rows import Row, problem
from selector.errors import Fault, Flag, listed
from selector.readers.cells.level_names import is_foundation
from selector.readers.cells.table import Measure
from selector.readers.cells.values import LOWEST_STORY, TALLEST_BARE_STORY
from selector.readers.log import Log
from selector.readers.stacks.grouping import amended, level_of, place_of, stacks_of
from selector.units import Units, quantity_text

TOLERANCE = 0.05  # ft: elevations are often rounded to the half inch or the centimetre
SHORTFALL = 0.9  # of the stories that a segment passes; roofs slope, so heights may differ a little

Profile = tuple[tuple[str, float], ...]  # a mark's levels from the lowest, with the height under each

_NO_HEIGHT = "no height. Give the segment's length, or the elevation of each level, or delete the row."


def name_levels_by_elevation(rows: Sequence[Row], units: Units) -> Sequence[Row]:
    """In a table with elevations and no levels, the elevation is the level's name."""
    if not all("elevation" in row.values and "level" not in row.values for row in rows):
        return rows
    places = {(row.values["mark"], row.values["elevation"]) for row in rows}
    if len(places) == len({mark for mark, _ in places}) and all("height" in row.values for row in rows):
        return rows
    unit, size = ("ft", 1.0) if units == "us" else ("m", 0.3048)
    return [amended(row, level=f"El. {row.values['elevation'] * size:.8g} {unit}") for row in rows]


def level_elevations(rows: Sequence[Row], units: Units, log: Log) -> dict[str, float]:
    """Marks that give their own bottoms are measured by themselves, and may differ, as under a sloping roof.

    So may footings.
    """
    lowest: dict[str, Row] = {}  # so that the order of the rows does not matter
    rows = [row for row in rows if "elevation" in row.values and "level" in row.values]
    alone = _measured_alone(rows)
    for row in rows:
        mark, level = place_of(row)
        other = lowest.setdefault(level, row)
        rise = row.values["elevation"] - other.values["elevation"]
        if abs(rise) > TOLERANCE and not (is_foundation(level) or {mark, other.values["mark"]} <= alone):
            there = quantity_text(other.values["elevation"], "length", units)
            cause = f"row {other.number} has {level} at {there}. A level has one elevation"
            cure = "mend it, or give this level another name."
            log.problems.append(problem(row.number, "elevation", f"{cause}: {cure}"))
        elif rise < 0:
            lowest[level] = row
    return {level: row.values["elevation"] for level, row in lowest.items()}


def without_heights(rows: Sequence[Row], elevations: Mapping[str, float]) -> list[Fault]:
    """The problems of segments that have no height, whatever the order of the levels."""
    measured = {place_of(row) for row in rows if "height" in row.values or level_of(row) in elevations}
    first = {place_of(row): row.number for row in reversed(rows) if place_of(row) not in measured}
    return [problem(number, "height", _NO_HEIGHT) for number in sorted(set(first.values()))]


def _measured_alone(rows: Sequence[Row]) -> set[str]:
    return {row.values["mark"] for row in rows if "base_elevation" in row.values}


@dataclass
class Heights:
    """Gives each segment its height, and checks it against the elevations and the other marks."""

    levels: Sequence[str]
    elevations: Mapping[str, float]
    units: Units
    log: Log
    exact: bool  # each height is held to its elevations: an output gives them only for the order
    measure: Measure
    alone: set[str] = field(default_factory=set)  # the marks that are measured by themselves

    def settle(self, rows: Sequence[Row], bases: Mapping[str, float], base: float | None) -> list[Row]:
        """`bases` are the elevations at which marks are known to start, and `base` that of the lowest level."""
        self.alone = _measured_alone(rows) if bases else set()
        earlier = len(self.log.problems)
        stacks = stacks_of(rows, self.levels)
        heights: dict[Place, float] = {}
        for mark, stack in stacks.items():
            heights[place_of(stack[0])] = self._lowest(stack[0], bases.get(mark), base)
            for below, row in pairwise(stack):
                heights[place_of(row)] = self._height(row, self._top(below))
        if len(self.log.problems) == earlier:
            self._check_skips(stacks, heights)
        return [
            row if "height" in row.values else amended(row, height=heights[place_of(row)]) for row in rows
        ]

    def _refuse(self, row: Row, message: str, *cure: Flag) -> float:
        self.log.problems.append(Fault(message, "cell", row.number, "height", cure=cure))
        return 0.0

    def _text(self, length: float) -> str:
        return quantity_text(length, "length", self.units)

    def _top(self, row: Row) -> float | None:
        level = self.elevations.get(row.values.get("level", ""))
        return row.values.get("elevation", level) if row.values["mark"] in self.alone else level

    def _lowest(self, row: Row, own_base: float | None, base: float | None) -> float:
        mark, level = place_of(row)
        top = self._top(row)
        if own_base is not None or "height" in row.values or top is None:
            return self._height(row, own_base)
        if story := self.levels.index(level):
            doubt = f"{mark} has no row below {level}, so it may start on {self.levels[story - 1]}"
            return self._refuse(row, f"{doubt} or lower down. Give this row's height.")
        if base is not None:
            return self._height(row, base)
        if self.alone:
            return self._refuse(row, f"{mark} has no base elevation, as other marks have. Give it.")
        if not LOWEST_STORY <= top <= TALLEST_BARE_STORY:
            doubt = f"{level} is at {self._text(top)}, so the base cannot be at zero."
            cure = "Check the unit of the elevations, and give this row's height or the base's elevation."
            return self._refuse(row, f"{doubt} {cure}", Flag("base_elevation"))
        note = "The lowest columns are taken to start at elevation zero; --base-elevation changes that."
        if note not in self.log.notes:
            self.log.notes.append(note)
        return self._height(row, 0.0)

    def _height(self, row: Row, bottom: float | None) -> float:
        given: float | None = row.values.get("height")
        if bottom is None or (top := self._top(row)) is None:
            return given or self._refuse(row, _NO_HEIGHT)
        rise = round(top - bottom, 10)
        if given is not None and (not self.exact or abs(given - rise) <= 2 * TOLERANCE):
            return given
        if given is not None:
            apart = f"this level {self._text(rise)} above the one below it in {row.values['mark']}"
            cure = "Mend one of them, or add the missing row. A row's level is at its top."
            return self._refuse(row, f"{self._text(given)}, but the elevations put {apart}. {cure}")
        if not 0 < rise <= TALLEST_BARE_STORY:
            cure = "Mend them, name their unit in the header, as in elevation (in), or give the height."
            return self._refuse(row, f"the elevations make this story {self._text(rise)} high. {cure}")
        return rise

    def _check_skips(self, stacks: Mapping[str, Sequence[Row]], heights: Mapping[Place, float]) -> None:
        """A segment that passes a level should be as long as the stories that other marks have there."""
        above = dict(pairwise(self.levels))
        skips = [
            (level_of(below), row)
            for mark in sorted(stacks)
            for below, row in pairwise(stacks[mark])
            if row.values["level"] != above[below.values["level"]]
        ]
        if not skips:
            return
        profiles = {
            tuple((level_of(row), heights[place_of(row)]) for row in stack) for stack in stacks.values()
        }
        spans = _least_spans(profiles, {(start, level_of(row)) for start, row in skips})
        doubts = []
        for start, row in skips:
            mark, level = place_of(row)
            height, span = heights[mark, level], spans.get((start, level), 0.0)
            if height < SHORTFALL * span:
                runs = f"{mark} has no row at {above[start]}, so this segment runs from {start} to {level}"
                doubts.append((row, f"{runs}: {self._text(span)} in other marks, not {self._text(height)}."))
        cure = "add the missing row, give the whole length, or give a lower roof a name of its own."
        if self.measure == "story":
            for row, doubt in doubts:
                self._refuse(row, f"{doubt} {cure.capitalize()}")
        elif doubts:
            rows = listed([str(row.number) for row, _ in doubts[1:]], 9)
            self.log.warnings.append(
                f"Row {doubts[0][0].number}: {doubts[0][1]}{f' The same holds in rows {rows}.' if rows else ''}"
                f" The height given is taken as the whole unbraced length. If it is not, {cure}"
            )


def _least_spans(profiles: Iterable[Profile], pairs: set[tuple[str, str]]) -> dict[tuple[str, str], float]:
    """The least length between each pair of levels, among the marks that have a row between the two."""
    spans: dict[tuple[str, str], float] = {}
    for profile in profiles:
        story_of = {level: story for story, (level, _) in enumerate(profile)}
        tops = list(accumulate(height for _, height in profile))
        for low, high in pairs:
            if low in story_of and story_of.get(high, 0) > story_of[low] + 1:
                span = tops[story_of[high]] - tops[story_of[low]]
                spans[low, high] = min(span, spans.get((low, high), span))
    return spans
