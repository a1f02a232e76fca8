"""Warnings for rows that can be read two ways, where the worse reading changes a size or a verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from selector.arrays import Bools, Ints
from selector.building.building import Building
from selector.building.pieces import split_into_pieces
from selector.checks.beam_columns import possible_flagpoles
from selector.checks.checker import Checker, SegmentCheck, shapes_of_segments
from selector.errors import listed
from selector.program.clock import Clock
from selector.program.job import Job, nodes_of
from selector.program.solver import solver_named
from selector.program.verifier import check_schedule
from selector.search.constraint_generation import BuildingSearch
from selector.search.stages import SearchParams
from selector.solving.optimizer import rules_alone

SHARE_OF_TIME = 0.1  # for each of the two searches

_MISSING_BRACE = (
    "The K or Lc of {names} may stand for a missing brace, so the rows are taken as one member, in one shape."
    " If each level does brace the column, give the story's height as {columns}."
)
_POST = (
    "By its K, {names} may be a post that only the column below holds. So the two are taken as one member, in"
    " one shape. If girders fix its base, give the row below pinned-fixed as {columns}."
)
_FLAGPOLE = (
    "Under direct analysis, K does not show whether the top of {names} is free, so Cb is 1, as for a flagpole."
    " If the top is held, give ends = pinned-pinned, or cb."
)


def where_sizes_change(job: Job, choice: Ints | None) -> tuple[str, ...]:
    """Each line is sized both ways, without the rules that link it to others, which could take long."""
    if not any(_doubts(job.checker)):
        return ()
    building = replace(job.building, as_typed=True)
    pieces = split_into_pieces(building, job.rules)
    milder = Job(job.rules, pieces, nodes_of(building, pieces), _for(building, job.checker))
    worse, typed = (None if choice is None else _lightest(each) for each in (job, milder))
    unknown = np.ones(len(building.segments), dtype=bool)
    return _warnings(job.checker, unknown if worse is None or typed is None else worse != typed)


def where_verdicts_change(checker: Checker, shapes: Ints, checks: Sequence[SegmentCheck]) -> tuple[str, ...]:
    if all(check.passes for check in checks) or not any(_doubts(checker)):
        return ()
    building = replace(checker.building, as_typed=True)
    pieces = split_into_pieces(building, checker.rules, checker.sections.label[shapes].tolist())
    choice = shapes[[piece.segments.start for piece in pieces]]
    typed = check_schedule(_for(building, checker), pieces, choice, checker.rules)
    return _warnings(checker, np.array([a.passes != b.passes for a, b in zip(checks, typed, strict=True)]))


def _for(building: Building, checker: Checker) -> Checker:
    return Checker(building, checker.rules, checker.sections, checker.eligible)


def _lightest(job: Job) -> Ints | None:
    """Each segment's shape."""
    rules = rules_alone(job.rules)
    alone = replace(job, rules=rules, node=nodes_of(job.building, job.pieces, by_groups=False))
    clock = Clock.under(rules).share(SHARE_OF_TIME)
    choice = (
        BuildingSearch(alone).run(None, SearchParams(rules.gap, solver_named(rules.solver), clock)).choice
    )
    return None if choice is None else shapes_of_segments(job.pieces, choice)


def _doubts(checker: Checker) -> Iterator[tuple[str, str, range]]:
    """Each one's sentence, axis and segments."""
    supports = checker.building.supports
    yield from ((_MISSING_BRACE, span.mode, span.segments) for span in supports.spans if span.doubtful)
    yield from ((_POST, "xy"[post.axis], post.segments) for post in supports.posts if post.doubtful)
    for i in possible_flagpoles(checker.building, checker.rules, checker.demands):
        yield _FLAGPOLE, "", range(i, i + 1)


def _warnings(checker: Checker, changed: Bools) -> tuple[str, ...]:
    segments, lines = checker.building.segments, checker.building.supports.lines
    matters = {i for line in lines if changed[line.start : line.stop].any() for i in line}
    by_sentence: dict[str, tuple[dict[str, None], set[str]]] = {}
    for sentence, axis, run in _doubts(checker):
        if run.start in matters:
            names, axes = by_sentence.setdefault(sentence, ({}, set()))
            names.update(dict.fromkeys(segments[i].name for i in run))
            axes.add(axis)
    return tuple(
        sentence.format(names=listed(list(names)), columns=_columns(sentence, axes))
        for sentence, (names, axes) in by_sentence.items()
    )


def _columns(sentence: str, axes: set[str]) -> str:
    """Those that settle it."""
    return " and ".join(f"{'ends_' if sentence is _POST else 'l'}{axis}" for axis in sorted(axes))
