"""The verifier: rechecks a finished schedule, and trusts nothing of the grid or the search.

`check_schedule` puts each segment through the equations again, with the weight and the neighbours that it really has.
`broken_rules` checks the rules between pieces in plain Python. An answer that fails either is withheld.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from selector.arrays import Ints
from selector.building.building import Building
from selector.building.pieces import Piece, piece_name, too_long
from selector.building.segment import Segment
from selector.checks.checker import Checker, SegmentCheck, Surroundings, shapes_of_segments
from selector.codes.calculation import Calculation, Step
from selector.constants import ROUNDING
from selector.rules.schedule_rules import PIECE_LIMITS
from selector.rules.settings import Rules
from selector.shapes.sections import Sections
from selector.units import LB_PER_TON, quantity_text


def check_schedule(
    checker: Checker, pieces: Sequence[Piece], choice: Ints, rules: Rules
) -> list[SegmentCheck]:
    """Strength, slenderness, ductility and size limits of each segment when piece i has shape choice[i]."""
    shapes, sections = shapes_of_segments(pieces, choice), checker.sections
    checker = checker.as_spliced(shapes)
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
    checks = checker.with_lateral_limits(checks, np.arange(len(shapes)), shapes, around)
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
    shapes, calc = shapes_of_segments(pieces, choice), Calculation()
    checker = checker.as_spliced(shapes)
    around = checker.surroundings(pieces, choice, rules.splice_height)
    segments = np.arange(len(shapes))
    checks = checker.check_strength(segments, _weakest(checker, shapes, around, rules), around, calc)
    checker.with_lateral_limits(checks, segments, shapes, around, calc)
    return calc.steps(len(shapes))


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
            checks = checker.check_strength(rows, present, around.take(rows))
            weakest[i] = max(
                zip(checks, present, strict=True),
                key=lambda pair: (not pair[0].passes, pair[0].ratio, pair[1] == shapes[i]),
            )[1]
    return weakest


def size_faults(segment: Segment, sections: Sections, shape: int, rules: Rules) -> tuple[str, ...]:
    """The limits on size that a shape breaks in this segment: the building's, and the row's own."""
    faults = []
    for name, limit in PIECE_LIMITS.items():
        for value in (getattr(rules, name), dict(segment.limits).get(name)):
            if value is None:
                continue
            size = getattr(sections, limit.of)[shape]
            is_within = size <= value * (1 + ROUNDING) if limit.is_max else size >= value * (1 - ROUNDING)
            if not is_within:
                has, allowed = (quantity_text(each, limit.kind, rules.units) for each in (size, value))
                faults.append(f"{limit.words} {has} {'exceeds' if limit.is_max else 'is under'} {allowed}")
    return tuple(faults)


def _with_sizes(checks: list[SegmentCheck], sections: Sections, rules: Rules) -> list[SegmentCheck]:
    known: dict[object, tuple[str, ...]] = {}
    for i, check in enumerate(checks):
        key = check.shape, check.segment.limits
        if (faults := known.get(key)) is None:
            faults = known[key] = size_faults(check.segment, sections, sections.position[check.shape], rules)
        if faults:
            checks[i] = replace(check, faults=check.faults + faults)
    return checks


class Shape(NamedTuple):
    label: str
    series: str
    weight: float
    nominal_depth: float
    width: float


Sized = Sequence[tuple[Piece, Shape]]


def shapes_of(sections: Sections) -> list[Shape]:
    return list(map(Shape, *(getattr(sections, name).tolist() for name in Shape._fields)))


def may_stand_on(upper: Shape, lower: Shape, stack: str) -> bool:
    if stack == "same-series":
        return upper.series == lower.series and upper.weight <= lower.weight
    if stack == "step-down":
        return (
            upper.nominal_depth <= lower.nominal_depth
            and upper.width <= lower.width
            and upper.weight <= lower.weight
        )
    return True


def broken_rules(
    building: Building, rules: Rules, pieces: Sequence[Piece], shapes: Sequence[Shape]
) -> Iterator[str]:
    """The rules between pieces that are broken when piece i has shapes[i]."""
    sized = list(zip(pieces, shapes, strict=True))
    yield from _broken_stacking(building, rules, sized)
    for piece in pieces:
        if too_long(piece, rules):
            yield f"{piece_name(piece, building)} is longer than --max-piece-length {rules.text_of('max_piece_length')}."
    yield from _broken_groups(building, sized)
    yield from _broken_variety(building, rules, sized)
    yield from _broken_quantities(rules, sized)


def _broken_stacking(building: Building, rules: Rules, sized: Sized) -> Iterator[str]:
    for (below, lower), (above, upper) in pairwise(sized):
        if below.stack == above.stack and not may_stand_on(upper, lower, rules.stack):
            yield f"{piece_name(above, building)}: {upper.label} stands on {lower.label}, against --stack {rules.stack}."


def _broken_groups(building: Building, sized: Sized) -> Iterator[str]:
    groups: dict[str, set[str]] = defaultdict(set)
    for piece, shape in sized:
        for i in piece.segments:
            if (group := building.segments[i].group) is not None:
                groups[group.casefold()].add(shape.label)
    for group, labels in groups.items():
        if len(labels) > 1:
            yield f"Group {group} has more than one shape: {', '.join(sorted(labels))}."


def _broken_variety(building: Building, rules: Rules, sized: Sized) -> Iterator[str]:
    used = len({shape.label for _, shape in sized})
    if rules.max_shapes is not None and used > rules.max_shapes:
        yield f"{used} shapes are used, against --max-shapes {rules.max_shapes}."
    if rules.max_types is not None and (types := _count_types(building, sized)) > rules.max_types:
        yield f"{types} types are used, against --max-types {rules.max_types}."


def _broken_quantities(rules: Rules, sized: Sized) -> Iterator[str]:
    repeats: Counter[str] = Counter()
    pounds: dict[str, float] = defaultdict(float)
    for piece, shape in sized:
        repeats[shape.label] += piece.count
        pounds[shape.label] += piece.count * piece.length * shape.weight
    for label, count in repeats.items():
        if count < rules.min_repeat:
            yield f"{label} is used for {count} of the {rules.min_repeat} pieces that --min-repeat asks."
        if rules.min_tons and pounds[label] < rules.min_tons * LB_PER_TON * (1 - 1e-9):
            tons = quantity_text(pounds[label] / LB_PER_TON, "tonnage", rules.units)
            yield f"{label} comes to {tons}, against --min-tons {rules.text_of('min_tons')}."


def _count_types(building: Building, sized: Sized) -> int:
    """Marks are one type when they agree, level by level, in height, in shape and in where a piece starts."""
    drawn: dict[str, list[tuple[str, float, str, bool]]] = defaultdict(list)
    for piece, shape in sized:
        for i in piece.segments:
            segment = building.segments[i]
            drawn[segment.mark].append(
                (segment.level, round(segment.height, 6), shape.label, i == piece.segments.start)
            )
    return len(set(map(tuple, drawn.values())))
