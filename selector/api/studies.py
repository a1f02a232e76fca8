"""Several solves side by side: LRFD against ASD, what-ifs, and batches of buildings."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice, product
from typing import Any

from selector.api.sizing import existing_weight, rules_for, verified
from selector.building.building import Building
from selector.errors import InputError, suggestion
from selector.limits import MAX_SCENARIOS
from selector.progress import Progress, silent
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, Scenario, WhatIf
from selector.rules.options import flag_of, key_of, number_range, options_of
from selector.rules.settings import Rules, Settings, load_settings
from selector.solving.dispatch import Task, may_be_slow, run_tasks
from selector.solving.optimizer import Optimizer

NOT_VARIED = ("units", "jobs")
LISTS = ("shapes", "stock", "grade", "splice_at", "price", "carbon")


def compare(
    building: Building, *, settings: Settings = None, progress: Progress = silent, **rules: Any
) -> Comparison:
    """Optimize under LRFD and under ASD, with all other rules the same."""
    if rules.get("method") is not None:
        raise InputError("compare runs both methods. Leave method out.")
    both = [rules_for(building, settings, rules, {"method": method}) for method in ("lrfd", "asd")]
    optimizer = Optimizer(building)
    lrfd, asd = _solve_all([(optimizer, each) for each in both], None, progress)
    return Comparison(lrfd, asd, tuple(optimizer.job(both[0]).checker.demands.live_to_dead.tolist()))


def what_if(
    building: Building,
    vary: Mapping[str, Any],
    *,
    settings: Settings = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    **rules: Any,
) -> WhatIf:
    """Optimize for every combination of the values in `vary`; the last rule named changes fastest.

    A rule's values are a list, or text as on the command line: "10.5,12.5,none" or "2..12".
    """
    varied = _varied(vary)
    saved = load_settings(settings)
    each = [
        rules_for(building, saved, rules, dict(zip(varied, v, strict=True)))
        for v in product(*varied.values())
    ]
    optimizer = Optimizer(building)
    results = _solve_all([(optimizer, one) for one in each], scheduler, progress)
    scenarios = tuple(Scenario({name: getattr(r.rules, name) for name in varied}, r) for r in results)
    return WhatIf(tuple(varied), scenarios, _knees(results) if "max_shapes" in varied else ())


def optimize_batch(
    buildings: Iterable[Building],
    *,
    settings: Settings = None,
    scheduler: str | None = None,
    progress: Progress = silent,
    **rules: Any,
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
    solves: Sequence[tuple[Optimizer, Rules]], scheduler: str | None, progress: Progress
) -> list[Result]:
    # Laid out first, so that bad input in the last scenario is refused before the first is solved.
    jobs = [optimizer.job(rules) for optimizer, rules in solves]
    existing = {}
    for job in jobs:
        if job.checker not in existing:
            existing[job.checker] = existing_weight(job.building, job.rules)
    curves: dict[tuple[Optimizer, Rules], list[int]] = defaultdict(list)
    for number, (optimizer, rules) in enumerate(solves):
        # Points of one curve share their cuts, unless each is long enough to deserve a worker.
        curves[optimizer, rules if may_be_slow(rules) else replace(rules, max_shapes=None)].append(number)
    tasks = [
        Task(optimizer, tuple(solves[n][1] for n in numbers)) for (optimizer, _), numbers in curves.items()
    ]
    outcomes = {
        number: outcome
        for numbers, found in zip(curves.values(), run_tasks(tasks, scheduler, progress), strict=True)
        for number, outcome in zip(numbers, found, strict=True)
    }
    results = []
    for number, job in enumerate(jobs):
        progress("Verifying", number, len(jobs))
        results.append(verified(job, outcomes[number], existing[job.checker]))
    return results


def _varied(vary: Mapping[str, Any]) -> dict[str, list[Any]]:
    known = [name for name in options_of(Rules) if name not in NOT_VARIED]
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("Name a rule to vary and its values, as in --vary max-depth=10.5,12.5,none.")
    varied = {}
    for typed, given in vary.items():
        if (name := key_of(str(typed))) not in known:
            near = suggestion(typed, [flag_of(name)[2:] for name in known])
            raise InputError(f"--vary: {typed!r} is not a rule that can be varied.{near}")
        if name in varied:
            raise InputError(f"--vary names {typed} twice. Give all its values at once.")
        values = _typed_values(name, given) if isinstance(given, str) else given
        varied[name] = list(islice(values, MAX_SCENARIOS + 1)) if isinstance(values, Iterable) else [values]
        if not varied[name]:
            raise InputError(f"--vary {typed} has no values. Give some, as in {typed}=2,4 or {typed}=2..6.")
    if math.prod(map(len, varied.values())) > MAX_SCENARIOS:
        raise InputError(
            f"--vary asks for more than the limit of {MAX_SCENARIOS:,} scenarios. Vary fewer values."
        )
    return varied


def _typed_values(name: str, text: str) -> Iterable[str]:
    """Commas part the values, and + joins the items of a value that is a list: W10,W10+W12."""
    for word in filter(None, map(str.strip, text.split(","))):
        if ".." in word:
            yield from (f"{number:.10g}" for number in number_range(word, MAX_SCENARIOS))
        else:
            yield word.replace("+", ",") if name in LISTS else word


def _knees(results: Sequence[Result]) -> tuple[int, ...]:
    """On each curve against max_shapes, the point that lies farthest below the line between its ends."""
    curves: dict[Rules, list[tuple[int, float, int]]] = defaultdict(list)
    for number, result in enumerate(results):
        if result.rules.max_shapes is not None and result.pieces and result.value is not None:
            curves[replace(result.rules, max_shapes=None)].append(
                (result.rules.max_shapes, result.value, number)
            )
    knees = []
    for points in map(sorted, curves.values()):
        (x0, y0, _), (x1, y1, _) = points[0], points[-1]
        sags = [
            (y0 + (y1 - y0) * (x - x0) / (x1 - x0) - y, -x, number) for x, y, number in points if x0 < x < x1
        ]
        if sags and max(sags)[0] > 1e-9 * y0:
            knees.append(max(sags)[2])
    return tuple(sorted(knees))
