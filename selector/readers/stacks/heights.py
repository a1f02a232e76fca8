"""Heights from elevations, and heights that contradict the rest of the building."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from selector.building.rows import Row, problem
from selector.errors import Fault, listed
from selector.readers.cells.level_names import is_foundation
from selector.readers.cells.table import Measure
from selector.readers.cells.values import TALLEST_BARE_STORY
from selector.readers.log import Log
from selector.units import Units, quantity_text

TOLERANCE = 0.05  # ft: elevations are often rounded to the half inch or the centimetre
LOWEST_STORY = 6.0  # ft
SHORTFALL = 0.9  # of the stories that a segment passes; roofs slope, so heights may differ a little

_NO_HEIGHT = "no height. Give the segment's length, or the elevation of each level, or delete the row."


def name_levels_by_elevation(rows: Sequence[Row], units: Units) -> Sequence[Row]:
    """In a table with elevations and no levels, the elevation is the level's name."""
    if not all("elevation" in row.values and "level" not in row.values for row in rows):
        return rows
    places = {(row.values["mark"], row.values["elevation"]) for row in rows}
    if len(places) == len({mark for mark, _ in places}) and all("height" in row.values for row in rows):
        return rows
    unit, size = ("ft", 1.0) if units == "us" else ("m", 0.3048)
    return [
        Row(r.number, {**r.values, "level": f"El. {r.values['elevation'] * size:.8g} {unit}"}) for r in rows
    ]


def level_elevations(rows: Sequence[Row], units: Units, log: Log) -> dict[str, float]:
    """Marks that give their own bottoms are measured by themselves, and may differ, as under a sloping roof.

    So may footings.
    """
    first: dict[str, Row] = {}
    rows = [row for row in rows if "elevation" in row.values]
    own = _measured_alone(rows)
    for row in rows:
        if "level" in row.values:
            other = first.setdefault(row.values["level"], row)
            differs = abs(other.values["elevation"] - row.values["elevation"]) > TOLERANCE
            if differs and not (
                is_foundation(row.values["level"]) or {row.values["mark"], other.values["mark"]} <= own
            ):
                there = quantity_text(other.values["elevation"], "length", units)
                cure = "A level has one elevation: mend it, or give this level another name."
                log.problems.append(
                    problem(
                        row.number,
                        "elevation",
                        f"row {other.number} has {row.values['level']} at {there}. {cure}",
                    )
                )
            elif row.values["elevation"] < other.values["elevation"]:  # whatever the order of the rows
                first[row.values["level"]] = row
    return {level: row.values["elevation"] for level, row in first.items()}


def without_heights(rows: Sequence[Row], elevations: Mapping[str, float]) -> list[Fault]:
    """The problems of segments that have no height, whatever the order of the levels."""
    places = {(row.values["mark"], row.values.get("level")): row for row in reversed(rows)}
    for row in rows:
        if "height" in row.values or row.values.get("level") in elevations:
            places.pop((row.values["mark"], row.values.get("level")), None)
    return [
        problem(number, "height", _NO_HEIGHT) for number in sorted({row.number for row in places.values()})
    ]


def _measured_alone(rows: Sequence[Row]) -> set[str]:
    return {row.values["mark"] for row in rows if "base_elevation" in row.values}


class Heights:
    """Gives each segment its height, and checks it against the elevations and the other marks."""

    def __init__(
        self,
        levels: Sequence[str],
        elevations: Mapping[str, float],
        units: Units,
        log: Log,
        exact: bool,
        measure: Measure,
    ) -> None:
        """`exact` holds each height to its elevations: an output gives them only for the order."""
        self.measure, self.alone = measure, set[str]()
        self.story_of = {level: story for story, level in enumerate(levels)}
        self.levels, self.elevations, self.units, self.log, self.exact = levels, elevations, units, log, exact

    def settle(self, rows: Sequence[Row], bases: Mapping[str, float], base: float | None) -> list[Row]:
        """`bases` are the elevations at which marks are known to start, and `base` that of the lowest level."""
        self.alone = _measured_alone(rows) if bases else set()
        found = len(self.log.problems)
        stacks: dict[str, dict[int, Row]] = defaultdict(dict)
        for row in rows:
            stack, story = stacks[row.values["mark"]], self.story_of[row.values.get("level", "")]
            if story not in stack or "height" not in stack[story].values:
                stack[story] = row
        heights: dict[str, dict[int, float]] = {}
        for mark, stack in stacks.items():
            stories = sorted(stack)
            heights[mark] = {stories[0]: self._lowest(stack[stories[0]], stories[0], bases.get(mark), base)}
            for below, story in pairwise(stories):
                row = stack[story]
                if self.elevations or "height" not in row.values:
                    heights[mark][story] = self._height(row, self._top(stack[below]))
                else:
                    heights[mark][story] = row.values["height"]
        if len(self.log.problems) == found:
            self._check_skips(stacks, heights)
        return [
            row
            if "height" in row.values
            else Row(
                row.number,
                {
                    **row.values,
                    "height": heights[row.values["mark"]][self.story_of[row.values.get("level", "")]],
                },
            )
            for row in rows
        ]

    def _refuse(self, row: Row, message: str) -> float:
        self.log.problems.append(problem(row.number, "height", message))
        return 0.0

    def _text(self, length: float) -> str:
        return quantity_text(length, "length", self.units)

    def _top(self, row: Row) -> float | None:
        level = self.elevations.get(row.values.get("level", ""))
        return row.values.get("elevation", level) if row.values["mark"] in self.alone else level

    def _lowest(self, row: Row, story: int, own_base: float | None, base: float | None) -> float:
        top = self._top(row)
        if own_base is not None or "height" in row.values or top is None:
            return self._height(row, own_base)
        if story > 0:
            return self._refuse(
                row,
                f"{row.values['mark']} has no row below {self.levels[story]}, so it may start on"
                f" {self.levels[story - 1]} or lower down. Give this row's height.",
            )
        if base is None and self.alone:
            return self._refuse(
                row, f"{row.values['mark']} has no base elevation, as other marks have. Give it."
            )
        if base is None:
            if not LOWEST_STORY <= top <= TALLEST_BARE_STORY:
                return self._refuse(
                    row,
                    f"{self.levels[0]} is at {self._text(top)}, so the base cannot be at zero."
                    " Give this row's height, or --base-elevation; and check the unit of the elevations.",
                )
            note = "The lowest columns are taken to start at elevation zero; --base-elevation changes that."
            if note not in self.log.notes:
                self.log.notes.append(note)
        return self._height(row, base or 0.0)

    def _height(self, row: Row, bottom: float | None) -> float:
        given: float | None = row.values.get("height")
        top = self._top(row)
        if top is None or bottom is None:
            return given or self._refuse(row, _NO_HEIGHT)
        rise = round(top - bottom, 10)
        if given is not None and (not self.exact or abs(given - rise) <= 2 * TOLERANCE):
            return given
        if given is not None:
            return self._refuse(
                row,
                f"{self._text(given)}, but the elevations put this level {self._text(rise)} above the one below"
                f" it in {row.values['mark']}. Mend one of them, or add the missing row."
                " A row's level is at its top.",
            )
        if not 0 < rise <= TALLEST_BARE_STORY:
            return self._refuse(
                row,
                f"the elevations make this story {self._text(rise)} high. Mend them, name their unit in the"
                " header, as in elevation (in), or give the height.",
            )
        return rise

    def _check_skips(
        self, stacks: Mapping[str, Mapping[int, Row]], heights: Mapping[str, dict[int, float]]
    ) -> None:
        """A segment that passes a level should be as long as the stories that other marks have there."""
        skips = [
            (mark, below, story)
            for mark, stack in heights.items()
            for below, story in pairwise(stack)
            if story > below + 1
        ]
        if not skips:
            return
        profiles = [
            {
                story: (place, top)
                for place, (story, top) in enumerate(zip(stories, accumulate(lengths), strict=True))
            }
            for stories, lengths in {(tuple(stack), tuple(stack.values())) for stack in heights.values()}
        ]
        spans = {
            (below, story): min(
                (
                    p[story][1] - p[below][1]
                    for p in profiles
                    if below in p and story in p and p[story][0] > p[below][0] + 1
                ),
                default=0.0,
            )
            for below, story in {skip[1:] for skip in skips}
        }
        doubts = [
            (
                stacks[mark][story],
                f"{mark} has no row at {self.levels[below + 1]}, so this segment runs from"
                f" {self.levels[below]} to {self.levels[story]}: {self._text(spans[below, story])} in other"
                f" marks, not {self._text(heights[mark][story])}.",
            )
            for mark, below, story in sorted(skips)
            if heights[mark][story] < SHORTFALL * spans[below, story]
        ]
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
