"""A schedule as drawings arrange it: levels down, and identical stacks merged across."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from selector.bases.building import Bases
from selector.bases.design import Footing
from selector.building.assemble import natural_key
from selector.building.building import Building
from selector.building.pieces import Outline, outline_of
from selector.checks.checker import SegmentCheck
from selector.loads.demands import demands
from selector.results.takeoff import SizedPiece
from selector.rules.settings import Rules

SAME_ELEVATION = 0.5  # ft: a column that starts this near a level starts on it


@dataclass(frozen=True, slots=True)
class MergedPiece:
    """The same piece in each of several identical stacks."""

    shape: str
    stories: range
    ratio: float  # the worst among them
    passes: bool
    pieces: tuple[int, ...]  # positions in Result.pieces, from the highest ratio


@dataclass(frozen=True, slots=True)
class MergedStack:
    """One column of the drawn schedule: the stacks of one type that have the same verdicts and base plate."""

    type: str  # its name
    marks: tuple[str, ...]
    count: int  # columns in all
    pieces: tuple[MergedPiece, ...]  # from the base
    base_load: float  # kips: the largest compression at a base, under any combination
    uplift: float  # kips: the largest net tension at a base
    footing: Footing | None = None  # of its first mark, where plates are designed

    @property
    def stories(self) -> range:
        return range(self.pieces[0].stories.start, self.pieces[-1].stories.stop)


@dataclass(frozen=True, slots=True)
class ColumnType:
    """Marks with the same levels, heights, splices and shapes."""

    name: str  # C1, C2 ... in the order of their first marks
    marks: tuple[str, ...]
    shapes: tuple[str, ...]  # of its pieces, from the base
    count: int  # columns in all


class _Look(NamedTuple):
    """What stacks must share to be drawn as one."""

    type_number: int
    pieces: tuple[
        tuple[str, range, bool], ...
    ]  # from the base: the shape, its stories, and whether it passes
    plate: str | None


def types_of(stacks: Sequence[MergedStack]) -> tuple[ColumnType, ...]:
    """One for each merged stack, but marks of a type that fail, or have another base plate, are drawn apart."""
    drawn: dict[str, list[MergedStack]] = defaultdict(list)
    for stack in stacks:
        drawn[stack.type].append(stack)
    return tuple(
        ColumnType(
            name,
            tuple(sorted((mark for stack in parts for mark in stack.marks), key=natural_key)),
            tuple(piece.shape for piece in parts[0].pieces),
            sum(stack.count for stack in parts),
        )
        for name, parts in drawn.items()
    )


def elevations(building: Building) -> tuple[float, ...]:
    """Of each level: as the file gives it, or else from the heights, with the lowest base at zero."""
    given: dict[int, float] = {}
    rises: dict[int, set[tuple[int, float]]] = defaultdict(set)
    for stack in building.stacks:
        below = None
        for segment in building.segments[stack.start : stack.stop]:
            if "elevation" in segment.rows[0].values:
                given.setdefault(segment.story, segment.rows[0].values["elevation"])
            rises[segment.story].add((segment.story - 1 if below is None else below, segment.height))
            below = segment.story
    by_story = {-1: 0.0}
    for story in range(len(building.levels)):
        # A column that passes a level without a row there is taller than the story, so the least rise counts.
        tops = [by_story[below] + height for below, height in rises[story]]
        above = [top for top in tops if top > by_story[story - 1]]
        by_story[story] = given.get(story, min(above, default=by_story[story - 1] + SAME_ELEVATION))
    return tuple(by_story[story] for story in range(len(building.levels)))


def merge_stacks(
    building: Building,
    schedule: Sequence[SizedPiece],
    checks: Sequence[SegmentCheck],
    heights: Sequence[float],
    loads: Sequence[float],
    designed: Bases | None = None,
) -> tuple[MergedStack, ...]:
    """In the order of their first marks. `heights` are the levels' elevations, and `loads` the base loads."""
    base = min(
        (heights[c.segment.story] - c.segment.height for c in checks if not c.segment.story), default=0
    )
    floors = (base, *heights)
    footings = {footing.mark: footing for footing in designed.footings} if designed else {}
    numbers: dict[tuple[Outline, tuple[str, ...]], int] = {}  # of the types
    alike: dict[_Look, list[list[int]]] = defaultdict(list)  # each stack as its positions in the schedule
    for _, members in groupby(range(len(schedule)), key=lambda i: schedule[i].piece.stack):
        stack = list(members)
        pieces = [schedule[i] for i in stack]
        outline = outline_of(building, (sized.piece for sized in pieces))
        shapes = tuple(sized.shape for sized in pieces)
        number = numbers.setdefault((outline, shapes), len(numbers) + 1)
        mark = checks[pieces[0].piece.segments[0]].segment.mark
        plate = footings[mark].name if mark in footings else ""
        alike[_Look(number, _drawn_pieces(pieces, checks, floors), plate)].append(stack)
    looks = sorted(alike, key=lambda look: look.type_number) if designed else list(alike)
    return tuple(_merged(look, alike[look], schedule, checks, loads, footings) for look in looks)


def _drawn_pieces(
    pieces: Sequence[SizedPiece], checks: Sequence[SegmentCheck], floors: Sequence[float]
) -> tuple[tuple[str, range, bool], ...]:
    lowest = checks[pieces[0].piece.segments[0]].segment
    start = _lowest_story(lowest.story, lowest.height, floors)
    drawn = []
    for sized in pieces:
        stop = checks[sized.piece.segments[-1]].segment.story + 1
        passes = all(checks[i].passes for i in sized.piece.segments)
        drawn.append((sized.shape, range(start, stop), passes))
        start = stop
    return tuple(drawn)


def _merged(
    look: _Look,
    stacks: Sequence[Sequence[int]],
    schedule: Sequence[SizedPiece],
    checks: Sequence[SegmentCheck],
    loads: Sequence[float],
    footings: Mapping[str, Footing],
) -> MergedStack:
    pieces = []
    for (shape, stories, passes), same in zip(look.pieces, zip(*stacks, strict=True), strict=True):
        order = tuple(sorted(same, key=lambda i: -schedule[i].ratio))
        pieces.append(MergedPiece(shape, stories, schedule[order[0]].ratio, passes, order))
    lowest = [schedule[stack[0]].piece for stack in stacks]
    bases = [checks[piece.segments[0]] for piece in lowest]
    return MergedStack(
        type=f"C{look.type_number}",
        marks=tuple(base.segment.mark for base in bases),
        count=sum(base.segment.count for base in bases),
        pieces=tuple(pieces),
        base_load=max(loads[piece.stack] for piece in lowest),
        uplift=max(base.uplift for base in bases),
        footing=footings.get(bases[0].segment.mark),
    )


def base_loads(building: Building, rules: Rules, segments: Sequence[SegmentCheck]) -> list[float]:
    """Of each stack. With bending or uplift, the combination that governs need not press hardest."""
    bases = [stack[0] for stack in building.stacks]
    checks = [segments[i] for i in bases]
    if not any(check.bending or check.uplift for check in checks):
        return [check.required for check in checks]
    weights = np.array([check.self_weight for check in checks])
    forces = demands(building, rules).compression(np.array(bases), weights)
    loads: list[float] = forces.max(axis=1).clip(min=0).tolist()
    return loads


def _lowest_story(story: int, height: float, floors: Sequence[float]) -> int:
    """Where a stack's first segment starts: it may pass levels, as a lobby column passes a mezzanine."""
    bottom = floors[story + 1] - height
    return next((s for s in range(story) if floors[s] >= bottom - SAME_ELEVATION), story)
