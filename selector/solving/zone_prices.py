"""The price of each zone: the steel that lifting its limits would save."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from selector.arrays import Ints
from selector.errors import InputError
from selector.program.job import Job
from selector.program.problem import within_gap
from selector.rules.settings import Rules
from selector.rules.zones import Zone, ZonePrice
from selector.search.constraint_generation import BuildingSearch
from selector.search.stages import SearchParams

# These may admit shapes that the building's list lacks, so that lifting them can add steel.
_WIDENING = {"shapes", "fixed_shape", "group"}


def zone_prices(
    job: Job, choice: Ints, bound: float, job_of: Callable[[Rules], Job], params: SearchParams
) -> tuple[ZonePrice, ...]:
    """One more solve for each zone with limits, in the time that the schedule itself has left over."""
    if (zones := job.rules.zones) is None:
        return ()
    limited, prices = [zone for zone in zones if zone.limits], []
    for number, zone in enumerate(limited):
        share = replace(params, clock=params.clock.share(1 / (len(limited) - number)))
        lifted = replace(job.rules, zones=zones.with_zone(zone.without(zone.limits)))
        prices.append(ZonePrice(zone.name))
        with suppress(InputError):  # a row that is freed of a fixed shape may list shapes that it cannot take
            if not share.clock.expired:
                prices[-1] = _price(zone, job, choice, bound, job_of(lifted), share)
    return tuple(prices)


def _price(zone: Zone, job: Job, choice: Ints, bound: float, free: Job, params: SearchParams) -> ZonePrice:
    solution = BuildingSearch(free).run(job.rules.max_shapes, params)
    if solution.choice is None:
        return ZonePrice(zone.name, None, bool(solution.bound == np.inf))
    value, best = job.problem.value(choice), free.problem.value(solution.choice)
    saved = _weight(job, choice) - _weight(free, solution.choice)
    if best >= value and _WIDENING.isdisjoint(zone.limits):  # today's schedule would still do
        best, saved = value, 0.0
    proven = within_gap(value, bound, params.gap) and within_gap(best, solution.bound, params.gap)
    return ZonePrice(zone.name, round(saved, 6), bool(proven))


def _weight(job: Job, choice: Ints) -> float:
    return float(job.stacks.feet @ job.candidates.weight[choice])
