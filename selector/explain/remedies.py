"""The smallest change to one rule that gives a schedule. Each change named was tried and found to work."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from selector.arrays import Bools
from selector.building.lateral import GRAVITY_COLUMN
from selector.checks.candidates import checker_for_search
from selector.checks.checker import Checker
from selector.errors import Cure, InputError
from selector.explain.clashes import Need, clashes
from selector.program.job import Job, nodes_of, ties_of
from selector.rules.piece_limits import PieceLimit
from selector.rules.schedule_rules import LINKING_RULES, PIECE_LIMITS
from selector.rules.settings import Rules
from selector.search.constraint_generation import BuildingSearch
from selector.search.stages import SearchParams
from selector.shell import flag_of
from selector.units import LB_PER_TON, bare_size

ANY_SCHEDULE = 1.0  # as a gap
MOST_PROPOSALS = 4  # rounds in which the pieces that still have no shape are asked what they need

JobOf = Callable[[Rules], Job]


def linking_rules(job: Job) -> list[str]:
    """The rules in force that tie stacks together, in words."""
    rules = job.rules
    on = (name for name in LINKING_RULES if (value := getattr(rules, name)) and value != getattr(Rules, name))
    flags = [f"{flag_of(name)} {rules.text_of(name)}" for name in on]
    return [*flags, "the groups"] if job.has_groups else flags


def remedies(job: Job, job_of: JobOf, params: SearchParams) -> Iterator[str]:
    params = replace(params, gap=ANY_SCHEDULE)
    yield from _nearest_values(job, job_of, params, {})
    yield from _lateral_remedies(job, params)
    with suppress(InputError):  # a row that is freed of a fixed shape may list shapes that it cannot take
        if job.has_groups and has_schedule(ungrouped(job), params):
            yield "Without the groups there is a schedule."


def _nearest_values(
    job: Job, job_of: JobOf, params: SearchParams, changed: Mapping[str, str]
) -> Iterator[Cure]:
    """For each rule, the nearest value that gives a schedule. `changed` is how `job` differs from the user's."""
    for name, looser, claim in _looser_values(job):
        nearest, is_sure = first_that_works(looser, partial(_works_with, job, job_of, name, params))
        if nearest is not None:
            settings = {**changed, name: replace(job.rules, **{name: nearest}).text_of(name)}
            ending = f", and {claim}." if is_sure and claim and not changed else "."
            yield Cure(f"{as_flags(settings)} gives a schedule{ending}", **settings)


def as_flags(settings: Mapping[str, str]) -> str:
    return " ".join(f"{flag_of(name)} {text}" for name, text in settings.items())


def tried_proposals(job: Job, causes: Sequence[str], job_of: JobOf, params: SearchParams) -> Iterator[Cure]:
    """What single pieces need, such as more shapes, tried for the whole building; if need be, with one more change."""
    params, rules, changed = replace(params, gap=ANY_SCHEDULE), job.rules, dict[str, str]()
    with suppress(InputError):  # the rules may not cover the new shapes
        for _ in range(MOST_PROPOSALS):
            if not (needs := _needs(causes, rules)):
                break
            rules = replace(rules, **needs)
            changed |= {name: rules.text_of(name) for name in needs}
            job = job_of(rules)
            causes = clashes(job, job.problem)
        if changed and has_schedule(job, params):
            yield Cure(f"{as_flags(changed)} gives a schedule.", **changed)
        elif changed:
            yield from _nearest_values(job, job_of, params, changed)


def _needs(causes: Sequence[str], rules: Rules) -> dict[str, Any]:
    """The rules that meet the needs of all these causes."""
    needs = [cause for cause in causes if isinstance(cause, Need)]
    changes: dict[str, Any] = {}
    if series := [need.series for need in needs if need.series and need.series not in rules.shapes]:
        changes["shapes"] = (*rules.shapes, *dict.fromkeys(series))
    if length := max((need.piece_length for need in needs), default=0.0):
        changes["max_piece_length"] = length
    return changes


def _lateral_remedies(job: Job, params: SearchParams) -> Iterator[str]:
    checker = job.checker
    lifted: tuple[tuple[str, Bools, dict[str, Any]], ...] = (
        (
            f"the ductility limits of AISC {job.rules.seismic_spec}",
            checker.ductility.applies,
            {"ductility": ""},
        ),
        ("min_ix, min_iy and min_area", checker.minimums.applies, {"minimums": GRAVITY_COLUMN.minimums}),
    )
    for what, applies, change in lifted:
        if applies.any():
            segments = tuple(replace(s, lateral=replace(s.lateral, **change)) for s in job.building.segments)
            freed = Checker(
                replace(job.building, segments=segments), job.rules, checker.sections, checker.eligible
            )
            if has_schedule(replace(job, checker=freed), params):
                yield f"Without {what} there is a schedule, so allow shapes that meet them."


def ungrouped(job: Job) -> Job:
    """The job without its groups, where a fixed shape holds for its own piece alone."""
    node = nodes_of(job.building, job.pieces, by_groups=False)
    if job.has_groups and any(segment.fixed_shape for segment in job.building.segments):
        job = replace(job, checker=checker_for_search(job.building, job.rules, ties_of(job.pieces, node)))
    return replace(job, node=node)


def _looser_values(job: Job) -> Iterator[tuple[str, Sequence[Any], str]]:
    """Each rule that could give, its looser values from the nearest, and what it means to be the nearest."""
    rules, sections = job.rules, job.checker.sections
    for name, limit in PIECE_LIMITS.items():
        if (value := getattr(rules, name)) is not None:
            yield name, limit.looser_values(sections, value, rules.units), nearest_claim(limit)
    if rules.max_shapes is not None:
        most = max(min(len(sections), len(job.pieces)), rules.max_shapes)
        yield "max_shapes", range(rules.max_shapes + 1, most + 1), "that is the fewest shapes possible"
    if rules.max_types is not None:
        fewest = max(rules.max_types + 1, len(job.stacks.outlines))
        yield "max_types", range(fewest, len(job.stacks.bases) + 1), "that is the fewest types possible"
    if rules.min_repeat > 1:
        most = min(rules.min_repeat - 1, int(job.stacks.count.sum()))
        yield "min_repeat", range(most, 0, -1), "no larger number does"
    if rules.min_tons:
        most_tons = min(rules.min_tons, float(job.stacks.feet.sum() * sections.weight.max()) / LB_PER_TON)
        ton = bare_size("tonnage", rules.units)
        printable = (digits * 10.0**power for power in range(5, -8, -1) for digits in range(9999, 999, -1))
        steps = [ton * tons for tons in printable if ton * tons <= most_tons]
        yield "min_tons", [*steps, 0.0], "to four figures no larger tonnage does"
    if rules.stack != "free":
        # Step-down is not always looser than same-series, but free is looser than both.
        yield "stack", ["step-down", "free"][rules.stack == "step-down" :], ""


def nearest_claim(limit: PieceLimit) -> str:
    return f"no {'smaller' if limit.is_max else 'larger'} limit does"


def first_that_works(looser: Sequence[Any], gives_schedule: Callable[[Any], bool | None]) -> tuple[Any, bool]:
    """By bisection: the value, and whether all before it are proven not to work."""
    low, high, sure = 0, len(looser), True
    trial = high - 1
    while low < high:
        works = gives_schedule(looser[trial])
        low, high = (low, trial) if works else (trial + 1, high)
        sure &= works is not None
        # After the loosest comes the nearest, which is often the answer.
        trial = 0 if trial == len(looser) - 1 else (low + high) // 2
    return looser[high] if high < len(looser) else None, sure


def _works_with(job: Job, job_of: JobOf, name: str, params: SearchParams, value: Any) -> bool | None:
    return has_schedule(job_of(replace(job.rules, **{name: value})), params)


def has_schedule(job: Job, params: SearchParams) -> bool | None:
    """None when it could not be settled in the time or the steps allowed."""
    if params.clock.expired:
        return None
    if not job.problem.options.any(axis=1).all():
        return False
    solution = BuildingSearch(job).run(
        job.rules.max_shapes, replace(params, clock=params.clock.for_a_trial(0.2))
    )
    return True if solution.choice is not None else False if solution.bound == np.inf else None
