"""What rows say of a segment's bottom: its level, its elevation, and Revit's offsets from the levels."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from selector.building.rows import BOTTOM_COLUMNS, Row, problem
from selector.errors import Fault
from selector.readers.cells.level_names import floor_number
from selector.readers.cells.table import Measure
from selector.readers.stacks.heights import SHORTFALL, TOLERANCE
from selector.units import Units, quantity_text

USUAL_LEAST_STORY = 9.0  # ft: a height with less than this for each story is likely that of one story

_NAMES = frozenset(column.name for column in BOTTOM_COLUMNS)


def has_bottoms(rows: Sequence[Row]) -> bool:
    return not _NAMES.isdisjoint(set[str]().union(*[row.values for row in rows]))


def with_tops(rows: Sequence[Row]) -> list[Row]:
    """A row without an elevation ends where the next of its mark starts, if each row gives its own bottom."""
    stacks: dict[str, set[tuple[float | None, str]]] = defaultdict(set)
    for row in rows:
        stacks[row.values["mark"]].add((row.values.get("base_elevation"), row.values.get("level", "")))
    tops: dict[tuple[str, float], float] = {}
    for mark, stack in stacks.items():
        bottoms = {bottom for bottom, _ in stack if bottom is not None}
        if len(bottoms) == len(stack):
            tops |= {(mark, low): high for low, high in pairwise(sorted(bottoms))}
    return [
        Row(row.number, {"elevation": tops[key], **row.values})
        if "level" in row.values
        and (key := (row.values["mark"], row.values.get("base_elevation", 0.0))) in tops
        else row
        for row in rows
    ]


def between_levels(rows: Sequence[Row], measure: Measure) -> list[Row]:
    """A member's own length runs between its offsets. This gives the height between its levels."""
    return [
        Row(row.number, {**values, "height": round(values["height"] - shift, 10)})
        if measure == "length"
        and "height" in (values := row.values)
        and (shift := values.get("top_offset", 0.0) - values.get("base_offset", 0.0))
        else row
        for row in rows
    ]


def _is_above(start: str, level: str) -> bool:
    low, high = floor_number(start), floor_number(level)
    return low is not None and high is not None and low >= high


@dataclass
class Bottoms:
    """Holds the bottoms that rows give against the rows below them and the heights."""

    levels: Sequence[str]
    elevations: Mapping[str, float]
    measure: Measure
    units: Units
    problems: list[Fault]

    def _stacks(self, rows: Sequence[Row]) -> dict[str, list[Row]]:
        """Each mark's segments from the lowest, each as one row with all that its cases give."""
        stacks: dict[str, dict[int, Row]] = defaultdict(dict)
        story_of = {level: story for story, level in enumerate(self.levels)}
        for row in rows:
            stack, story = stacks[row.values["mark"]], story_of[row.values.get("level", "")]
            first = stack.setdefault(story, row)
            stack[story] = Row(first.number, {**row.values, **first.values})
            for name in sorted(_NAMES & row.values.keys()):
                if row.values[name] != stack[story].values[name]:
                    self._refuse(
                        row, name, f"differs from row {first.number} at this level. Make them equal."
                    )
        return {mark: [stack[story] for story in sorted(stack)] for mark, stack in stacks.items()}

    def _refuse(self, row: Row, column: str, message: str) -> None:
        self.problems.append(problem(row.number, column, message))

    def _text(self, length: float) -> str:
        return quantity_text(length, "length", self.units)

    def _top(self, row: Row) -> float | None:
        top: float | None = row.values.get("elevation", self.elevations.get(row.values.get("level", "")))
        return top

    def bases(self, rows: Sequence[Row]) -> dict[str, float]:
        """The elevation at which each mark starts, where its rows say so."""
        found = {}
        for mark, stack in self._stacks(rows).items():
            self._check_levels(stack)
            base = self._base_elevation(stack)
            if base is None:
                base = self.elevations.get(stack[0].values.get("base_level", ""))
            if base is not None:
                found[mark] = base
        return found

    def _check_levels(self, stack: Sequence[Row]) -> None:
        start, level = stack[0].values.get("base_level"), stack[0].values.get("level", "")
        if start and (start in self.levels[self.levels.index(level) :] or _is_above(start, level)):
            self._refuse(stack[0], "base_level", f"{start} is not below {level}. Give the lower level here.")
        if all(row.values.get("base_level") == start for row in stack):  # the mark's base, typed on each row
            return
        for below, row in pairwise(stack):
            if row.values.get("base_level", below.values["level"]) != below.values["level"]:
                self._refuse(
                    row,
                    "base_level",
                    f"{row.values['mark']} starts here at {row.values['base_level']}, but its row below ends at"
                    f" {below.values['level']}. Add the missing row, mend the levels, or give this column"
                    " another mark.",
                )

    def _base_elevation(self, stack: Sequence[Row]) -> float | None:
        """A bottom on any row is that of the row below's top, or else the base of the whole mark."""
        given = [
            (i, row.values["base_elevation"]) for i, row in enumerate(stack) if "base_elevation" in row.values
        ]
        lowest_top, base = self._top(stack[0]), None
        for i, bottom in given:
            top_below = self._top(stack[i - 1]) if i else None
            if top_below is not None and abs(bottom - top_below) <= 2 * TOLERANCE:
                continue
            if base is None and (i == 0 or lowest_top is None or bottom < lowest_top):
                base = bottom
            elif base is None or abs(bottom - base) > TOLERANCE:
                self._refuse(
                    stack[i],
                    "base_elevation",
                    f"{self._text(bottom)} is neither the base of {stack[i].values['mark']} nor the top of its row"
                    " below. Add the missing row, or mend the elevations.",
                )
        if base is not None and base < 0 and lowest_top is None and self.measure != "length":
            self._refuse(
                stack[0],
                "height",
                f"the column starts at {self._text(base)}, and may be longer than this height. Give the"
                " elevation of its top, or give its whole length under the header Length.",
            )
        return base

    def settle(self, rows: Sequence[Row], bases: Mapping[str, float]) -> list[Row]:
        """The rows without their bottoms, once each has a height. Offsets count at the two ends of a stack."""
        stacks = self._stacks(rows)
        stories: dict[str, float] = {}  # the least height under each level
        for row in rows:
            level, height = row.values.get("level", ""), row.values["height"]
            stories[level] = min(height, stories.get(level, height))
        starts: dict[str, int] = {}  # the lowest story that stands on each base level
        for row in rows:
            if start := row.values.get("base_level"):
                story = self.levels.index(row.values.get("level", ""))
                starts[start] = min(story, starts.get(start, story))
        longer: dict[tuple[str, str], float] = defaultdict(float)
        for mark, stack in stacks.items():
            for below, row in zip((None, *stack), stack, strict=False):
                bottom = self._top(below) if below else bases.get(mark)
                if "base_level" in row.values and (bottom is None or self._top(row) is None):
                    self._check_stories(
                        row, below.values["level"] if below else row.values["base_level"], stories, starts
                    )
            longer[mark, stack[0].values.get("level", "")] -= stack[0].values.get("base_offset", 0.0)
            longer[mark, stack[-1].values.get("level", "")] += stack[-1].values.get("top_offset", 0.0)
        settled = []
        for row in rows:
            values = {name: value for name, value in row.values.items() if name not in _NAMES}
            if more := longer.get((values["mark"], values.get("level", ""))):
                values["height"] = round(values["height"] + more, 10)
            settled.append(Row(row.number, values))
        return settled

    def _check_stories(
        self, row: Row, start: str, stories: Mapping[str, float], starts: Mapping[str, int]
    ) -> None:
        """A segment that passes levels must not have the height of one story."""
        level, height = row.values.get("level", ""), row.values["height"]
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
            self._refuse(
                row,
                "height",
                f"{self._text(height)} may be the height of one story, but {row.values['mark']} runs {count}"
                f" stories here, from {start} to {level}. Give a row for each story that is braced, or the"
                " whole unbraced length under the header Length.",
            )
