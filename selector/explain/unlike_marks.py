"""Why a building needs more types than it may have: marks of which no two can share one."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from selector.arrays import Bools, Ints
from selector.building.pieces import Piece
from selector.errors import listed
from selector.program.job import Job
from selector.program.presolve import presolve
from selector.program.problem import Problem
from selector.units import quantity_text

MOST_DIFFERENCES = 3


def unlike_marks(job: Job, relaxation: Problem) -> list[str]:
    """Empty unless such marks alone pass the limit on types."""
    most, outlines = job.rules.max_types, job.stacks.outlines
    if most is None:
        return []
    if len(outlines) > most:
        stacks = [[job.pieces[p] for p in pieces[0]] for pieces in outlines]
        marks = [_mark(job, stack[0]) for stack in stacks]
        differences = islice((_difference(job, stacks[0], other) for other in stacks[1:]), MOST_DIFFERENCES)
        return [
            f"--max-types {most} is too few: the building needs at least {len(outlines)} types. Stacks of unequal height,"
            f" or with other levels or splices, cannot share one, and no two of these are alike: {listed(marks)}."
            f" {' '.join(differences)}"
        ]
    options = presolve(relaxation)
    apart = [_apart(options, pieces) for pieces in outlines]
    if sum(map(len, apart)) <= most or not options.any(axis=1).all():
        return []
    reasons = [f"--max-types {most} is too few: the building needs at least {sum(map(len, apart))} types."]
    if len(outlines) > 1:
        reasons[0] += (
            f" Its stacks come in {len(outlines)} heights or layouts of levels and splices, which cannot share one."
        )
    for stacks_apart in islice((stacks for stacks in apart if len(stacks) > 1), MOST_DIFFERENCES):
        one, other = stacks_apart[:2]
        tier = int((options[one] & options[other]).any(axis=1).argmin())
        names = [job.building.segments[job.starts[stack[tier]]].name for stack in (one, other)]
        marks = [_mark(job, job.pieces[stack[0]]) for stack in stacks_apart]
        reasons.append(
            f"Each of {listed(marks)} needs a type of its own."
            f" Under these rules no shape can serve both {names[0]} and {names[1]}."
        )
    return reasons


def _mark(job: Job, piece: Piece) -> str:
    return job.building.segments[piece.segments.start].mark


def _difference(job: Job, one: Sequence[Piece], other: Sequence[Piece]) -> str:
    """The first thing, from the base, in which two stacks of different outlines differ."""
    units, (a, b) = job.rules.units, (_mark(job, one[0]), _mark(job, other[0]))
    ours, theirs = (
        job.building.segments[stack[0].segments.start : stack[-1].segments.stop] for stack in (one, other)
    )
    if ours[-1].level != theirs[-1].level:
        return f"{a} ends at {ours[-1].level}, and {b} at {theirs[-1].level}."
    for mine, its in zip(ours, theirs, strict=False):
        if mine.level != its.level or round(mine.height, 6) != round(its.height, 6):
            heights = [quantity_text(segment.height, "length", units) for segment in (mine, its)]
            if (
                mine.level == its.level and heights[0] == heights[1]
            ):  # too close for the usual rounding to show
                heights = [f"{segment.height:.6f} ft" for segment in (mine, its)]
            return f"{mine.name} is {heights[0]} high, and {its.name} {heights[1]}."
    return f"{a} and {b} are spliced at different levels."


def _apart(options: Bools, pieces: Ints) -> list[Ints]:
    """Stacks of one outline, of which every two have a tier with no option in common. Greedy, from the choosiest."""
    incompatible: list[Ints] = []
    left = pieces[np.argsort(options[pieces].sum(axis=2).min(axis=1), kind="stable")]
    while len(left):
        incompatible.append(left[0])
        left = left[1:][~(options[left[1:]] & options[left[0]]).any(axis=2).all(axis=1)]
    return incompatible
