"""The line of progress that says where a search stands."""

import math
from collections.abc import Callable

from selector.program.job import Job
from selector.progress import Progress, silent
from selector.search.stages import Solution, no_report
from selector.units import LB_PER_TON, to_units, unit_name


def reporter(job: Job, progress: Progress) -> Callable[[Solution], None]:
    """Tells `progress` the weight and the gap of the best schedule so far, whenever they read differently."""
    last = ""

    def report(solution: Solution) -> None:
        nonlocal last
        if solution.choice is None:
            return
        units, pounds = job.rules.units, float(job.stacks.feet @ job.candidates.weight[solution.choice])
        weight = f"{to_units(pounds / LB_PER_TON, 'tonnage', units):,.2f} {unit_name('tonnage', units)}"
        gap = math.ceil(max(1 - solution.bound / job.problem.value(solution.choice) - 1e-9, 0.0) * 1e4) / 1e4
        if (line := f"Searching: {weight}, gap {gap:.2%}") != last:
            progress(last := line, 0, 0)

    return no_report if progress is silent else report
