"""Checks every segment of a finished schedule. It shares no table with the search."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from selector.arrays import Ints
from selector.building.model import Segment
from selector.building.pieces import Piece
from selector.building.rules import Rules
from selector.checks.checker import ROUNDING, Checker, SegmentCheck, Surroundings, shapes_of_segments
from selector.codes.worksheet import Step, Worksheet
from selector.shapes.sections import Sections
from selector.units import quantity_text


def check_schedule(
    checker: Checker, pieces: Sequence[Piece], choice: Ints, rules: Rules
) -> list[SegmentCheck]:
    """Strength, slenderness and size limits of each segment when piece i has shape choice[i]."""
    shapes, sections = shapes_of_segments(pieces, choice), checker.sections
    around = checker.surroundings(pieces, choice, rules.splice_height)
    weakest = _weakest(checker, shapes, around, rules)
    checks = checker.check_all(weakest, around)
    for i in np.flatnonzero(weakest != shapes).tolist():
        other = checks[i]
        note = f"The shape changes within one unbraced length, so this part is checked as {other.shape}."
        faults = tuple(
            f"as {other.shape}, the weaker shape of its unbraced length: {f}" for f in other.faults
        )
        checks[i] = replace(
            other, shape=str(sections.label[shapes[i]]), faults=faults, notes=(*other.notes, note)
        )
    checks = _with_sizes(checks, sections, rules)
    # A story with a splice part-way up is as strong as its weaker shape, so both must carry it.
    stubs = np.array(
        [p.segments.stop for p in pieces if p.spliced_above and rules.splice_height], dtype=np.intp
    )
    if len(stubs):
        at_floor = checker.heavier(
            around.take(stubs), stubs, rules.splice_height * sections.weight[shapes[stubs - 1]]
        )
        lower = _with_sizes(checker.check(stubs, shapes[stubs - 1], at_floor), sections, rules)
        for i, stub in zip(stubs.tolist(), lower, strict=True):
            if stub.faults and (stub.shape != checks[i].shape or checks[i].passes):
                faults = tuple(f"{stub.shape} below the splice: {fault}" for fault in stub.faults)
                checks[i] = replace(checks[i], faults=checks[i].faults + faults)
    return checks


def calculations(
    checker: Checker, pieces: Sequence[Piece], choice: Ints, rules: Rules
) -> list[tuple[Step, ...]]:
    """Each segment's calculation sheet, recorded from the code that checks it."""
    shapes, sheet = shapes_of_segments(pieces, choice), Worksheet()
    around = checker.surroundings(pieces, choice, rules.splice_height)
    checker.check(np.arange(len(shapes)), _weakest(checker, shapes, around, rules), around, sheet)
    return sheet.steps(len(shapes))


def _weakest(checker: Checker, shapes: Ints, around: Surroundings, rules: Rules) -> Ints:
    """The shape that each segment is checked in: its own, or the worst for it of all in its member.

    A column that passes in each of its shapes throughout is at least as strong with a step between them.
    """
    weakest, bases = shapes.copy(), {stack.start for stack in checker.building.stacks}
    for run in checker.members:
        reaches_in = bool(rules.splice_height) and run.start not in bases
        present = np.unique(shapes[run.start - reaches_in : run.stop])
        for i in run if len(present) > 1 else ():
            rows = np.full(len(present), i)
            found = checker.check(rows, present, around.take(rows))
            weakest[i] = max(
                zip(found, present, strict=True),
                key=lambda pair: (not pair[0].passes, pair[0].ratio, pair[1] == shapes[i]),
            )[1]
    return weakest


def size_faults(segment: Segment, sections: Sections, shape: int, rules: Rules) -> tuple[str, ...]:
    """The depth and width limits that a shape breaks in this segment."""
    limits = (
        ("depth", sections.depth, rules.max_depth),
        ("depth", sections.depth, segment.max_depth),
        ("width", sections.width, rules.max_width),
        ("width", sections.width, segment.max_width),
        ("nominal depth", sections.nominal_depth, rules.max_nominal_depth),
    )
    return tuple(
        f"{name} {quantity_text(sizes[shape], 'size', rules.units)}"
        f" exceeds {quantity_text(most, 'size', rules.units)}"
        for name, sizes, most in limits
        if most is not None and sizes[shape] > most * (1 + ROUNDING)
    )


def _with_sizes(checks: list[SegmentCheck], sections: Sections, rules: Rules) -> list[SegmentCheck]:
    known: dict[tuple[str, float | None, float | None], tuple[str, ...]] = {}
    for i, check in enumerate(checks):
        key = check.shape, check.segment.max_depth, check.segment.max_width
        if (faults := known.get(key)) is None:
            faults = known[key] = size_faults(check.segment, sections, sections.position[check.shape], rules)
        if faults:
            checks[i] = replace(check, faults=check.faults + faults)
    return checks
