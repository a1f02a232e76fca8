"""Several solves side by side: LRFD against ASD, what-ifs, and batches of buildings."""

import threading
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, product, starmap
from typing import Any, Unpack

from selector.api.rule_help import shows_rules
from selector.api.rule_keywords import RuleKeywords
from selector.api.sizing import existing_weight, rules_for, verified
from selector.api.varying import stepped_rule, varied_values, zone_names
from selector.building.building import Building
from selector.checks.checker import Checker
from selector.errors import InputError
from selector.program.job import Job
from selector.progress import Progress, silent
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, Scenario, Steps, WhatIf
from selector.rules.settings import Rules, Settings, load_settings
from selector.solving.dispatch import Task, may_be_slow, run_tasks
from selector.solving.optimizer import Optimizer, Outcome
from selector.solving.staircase import Staircase

KNEED = ("max_shapes", "max_types")

Solve = tuple[Optimizer, Rules]
Existing = tuple[float | None, tuple[str, ...]]


@shows_rules
def compare(
    building: Building,
    *,
    settings: Settings = None,
    progress: Progress = silent,
    stop: threading.Event | None = None,
    **rules: Unpack[RuleKeywords],
) -> Comparison:
    """Optimize under LRFD and under ASD, with all other rules the same."""
    if rules.get("method") is not None:
        raise InputError("compare runs both methods. Leave method out.")
    both = [rules_for(building, settings, rules, {"method": method}) for method in ("lrfd", "asd")]
    optimizer = Optimizer(building)
    lrfd, asd = _solve_all([(optimizer, each) for each in both], None, progress, stop)
    return Comparison(lrfd, asd, tuple(optimizer.job(both[0]).checker.demands.live_to_dead.tolist()))


@shows_rules
def what_if(
    building: Building,
    vary: Mapping[str, Any],
    *,
    settings: Settings = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    stop: threading.Event | None = None,
    **rules: Unpack[RuleKeywords],
) -> WhatIf:
    """Optimize for every combination of the values in `vary`; the last rule named changes fastest.

    A rule's values are a list, or text as on the command line: "10.5,12.5,none" or "2..12". A zone's rule is
    named like "lobby.max_depth". For a limit of depth or width, "steps" finds each value at which the optimum
    changes.
    """
    saved = load_settings(settings)
    zones = zone_names(building, saved, rules)
    varied = varied_values(vary, zones)
    if stepped := stepped_rule(varied):
        varied = {name: values for name, values in varied.items() if name != stepped} | {stepped: ["none"]}
    named: dict[str, Any] = (
        {"zones": {name: {} for name in zones}} if any("." in name for name in varied) else {}
    )
    each = [
        rules_for(building, saved, rules, named, dict(zip(varied, values, strict=True)))
        for values in product(*varied.values())
    ]
    optimizer = Optimizer(building, prices_zones=False)
    if stepped:
        results, steps = _climb_down(optimizer, each, stepped, scheduler, progress, stop)
    else:
        results, steps = _solve_all([(optimizer, one) for one in each], scheduler, progress, stop), None
    scenarios = tuple(Scenario({name: r.rules.value_of(name) for name in varied}, r) for r in results)
    knees = {knee for name in KNEED if name in varied and not stepped for knee in _knees(results, name)}
    return WhatIf(tuple(varied), scenarios, tuple(sorted(knees)), steps)


@shows_rules
def optimize_batch(
    buildings: Iterable[Building],
    *,
    settings: Settings = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    **rules: Unpack[RuleKeywords],
) -> Batch:
    """Optimize each building by itself under the same rules."""
    saved = load_settings(settings)
    each = [(rules_for(building, saved, rules), building) for building in buildings]
    if not each:
        raise InputError("The batch is empty. Give at least one building.")
    return Batch(
        tuple(_solve_all([(Optimizer(building), one) for one, building in each], scheduler, progress))
    )


def _solve_all(
    solves: Sequence[Solve], scheduler: str | None, progress: Progress, stop: threading.Event | None = None
) -> list[Result]:
    # Laid out first, so that bad input in the last scenario is refused before the first is solved.
    jobs = [optimizer.job(rules) for optimizer, rules in solves]
    existing = _existing_weights(jobs)
    return _verify_all(jobs, _outcomes(solves, scheduler, progress, stop), existing, progress)


def _climb_down(
    optimizer: Optimizer,
    unlimited: Sequence[Rules],
    name: str,
    scheduler: str | None,
    progress: Progress,
    stop: threading.Event | None,
) -> tuple[list[Result], Steps]:
    """A staircase of the limit `name` for each set of rules. They take their steps side by side."""
    _existing_weights([optimizer.job(rules) for rules in unlimited])
    staircases, solved = [Staircase(name, rules) for rules in unlimited], 0
    while going := [(staircase, staircase.next_rules) for staircase in staircases if staircase.next_rules]:
        progress(f"Solving for steps, {solved:,} done", 0, 0)
        outcomes = _outcomes([(optimizer, rules) for _, rules in going], scheduler, silent, stop)
        for (staircase, _), outcome in zip(going, outcomes, strict=True):
            staircase.take(optimizer, outcome)
        solved += len(going)
    # A staircase without a step shows as the one scenario that says why.
    flights = [s.steps[::-1] or ([s.floor] if s.floor else []) for s in staircases]
    points = [point for flight in flights for point in flight]
    jobs = [optimizer.job(rules) for rules, _ in points]
    results = _verify_all(jobs, [outcome for _, outcome in points], _existing_weights(jobs), progress)
    starts = list(accumulate(map(len, flights), initial=0))
    below = [s.floor[1].reasons if s.floor and s.steps else () for s in staircases]
    spans = tuple(starmap(range, pairwise(starts)))
    return results, Steps(spans, tuple(below), all(staircase.exact for staircase in staircases))


def _existing_weights(jobs: Sequence[Job]) -> list[Existing]:
    by_checker: dict[Checker, Existing] = {}
    for job in jobs:
        if job.checker not in by_checker:
            by_checker[job.checker] = existing_weight(job.building, job.rules)
    return [by_checker[job.checker] for job in jobs]


def _outcomes(
    solves: Sequence[Solve], scheduler: str | None, progress: Progress, stop: threading.Event | None
) -> list[Outcome]:
    curves: dict[Solve, list[int]] = defaultdict(list)
    for number, (optimizer, rules) in enumerate(solves):
        # Points of one curve share their cuts, unless each is long enough to deserve a worker.
        curves[optimizer, rules if may_be_slow(rules) else replace(rules, max_shapes=None)].append(number)
    tasks = [
        Task(optimizer, tuple(solves[n][1] for n in numbers)) for (optimizer, _), numbers in curves.items()
    ]
    outcomes = {
        number: outcome
        for numbers, of_curve in zip(
            curves.values(), run_tasks(tasks, scheduler, progress, stop), strict=True
        )
        for number, outcome in zip(numbers, of_curve, strict=True)
    }
    return [outcomes[number] for number in range(len(solves))]


def _verify_all(
    jobs: Sequence[Job], outcomes: Sequence[Outcome], existing: Sequence[Existing], progress: Progress
) -> list[Result]:
    results = []
    for number, job in enumerate(jobs):
        progress("Verifying", number, len(jobs))
        results.append(verified(job, outcomes[number], existing[number]))
    return results


def _knees(results: Sequence[Result], name: str) -> tuple[int, ...]:
    """On each curve against the rule `name`, the point that lies farthest below the line between its ends."""
    curves: dict[Rules, list[tuple[int, float, int]]] = defaultdict(list)
    lifted: dict[str, Any] = {name: None}
    for number, result in enumerate(results):
        if (most := getattr(result.rules, name)) is not None and result.pieces and result.value is not None:
            curves[replace(result.rules, **lifted)].append((most, result.value, number))
    knees = []
    for points in map(sorted, curves.values()):
        (x0, y0, _), (x1, y1, _) = points[0], points[-1]
        sags = [
            (y0 + (y1 - y0) * (x - x0) / (x1 - x0) - y, -x, number) for x, y, number in points if x0 < x < x1
        ]
        if sags and max(sags)[0] > 1e-9 * y0:
            knees.append(max(sags)[2])
    return tuple(sorted(knees))
