"""Every limit on a size at which the optimum changes, found from the loosest.

A schedule whose deepest shape is d deep is the optimum for all limits from d up to the one that it was found under.
So the next solve takes the greatest depth below d, and there is about one solve for each step. A least
size is stepped the other way: up from the narrowest shape.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from selector.arrays import Floats, Ints
from selector.building.zones import members_of
from selector.program.clock import Clock
from selector.program.job import Job
from selector.program.problem import EXACT, within_gap
from selector.program.solver import solver_named
from selector.rules.schedule_rules import piece_limit_named
from selector.rules.settings import Rules
from selector.search.constraint_generation import BuildingSearch
from selector.search.stages import SearchParams
from selector.solving.optimizer import ALONE_SHARE, Optimizer, Outcome, alone_weight


@dataclass
class Staircase:
    """Solve `next_rules` and `take` the outcome, until there are none."""

    name: str  # of the limit: max_depth, or lobby.max_width
    next_rules: Rules | None
    steps: list[tuple[Rules, Outcome]] = field(default_factory=list)  # from the loosest limit
    floor: tuple[Rules, Outcome] | None = None  # the solve that found no schedule
    exact: bool = True  # every solve ended with a proof
    _values: list[float] = field(default_factory=list)

    def take(self, optimizer: Optimizer, outcome: Outcome) -> None:
        assert self.next_rules is not None
        job, self.next_rules = optimizer.job(self.next_rules), None
        if outcome.choice is None:
            self.floor, self.exact = (job.rules, outcome), self.exact and outcome.bound == np.inf
            return
        value = job.problem.value(outcome.choice)
        self.exact &= within_gap(value, outcome.bound, job.rules.gap)
        # A looser limit that saves nothing is no step.
        while self._values and value <= self._values[-1] * (1 + EXACT):
            del self._values[-1], self.steps[-1]
        limit = piece_limit_named(self.name)
        sizes: Floats = limit.sizes(job.checker.sections)
        held = sizes[outcome.choice[self._pieces_held(job)]]
        used = float(held.max() if limit.is_max else held.min())
        # A limit must work as it is printed, which in millimetres takes rounding.
        shown = round(limit.admitting(used, job.rules.units), 9)
        admits_more = (limit.admits(sizes, shown) != limit.admits(sizes, used)).any()
        rules = job.rules.with_limit(self.name, used if admits_more else shown)
        if rules != job.rules and outcome.alone_weight_lb is not None:
            # The stacks sized alone may have used the room that this schedule leaves.
            params = SearchParams(
                rules.gap, solver_named(rules.solver), Clock.under(rules).share(ALONE_SHARE)
            )
            alone = alone_weight(BuildingSearch(optimizer.job(rules)), params)
            outcome = replace(outcome, alone_weight_lb=alone)
        self.steps.append((rules, outcome))
        self._values.append(value)
        if len(tighter := sizes[(sizes > 0) & ~limit.admits(used, sizes)]):
            if outcome.interrupted:
                self.exact = False
            else:
                nearest = float(tighter.max() if limit.is_max else tighter.min())
                self.next_rules = job.rules.with_limit(self.name, nearest)

    def _pieces_held(self, job: Job) -> Ints:
        """A zone holds each piece that reaches into one of its segments."""
        piece, segment = job.piece_segments
        if (zones := job.rules.zones) and (zone := self.name.rpartition(".")[0]):
            piece = piece[np.isin(segment, members_of(job.building, zones)[zone])]
        return piece
