"""The interchange heuristic of the p-median problem (vertex substitution), for stack rules that the cuts see too little of.

Swap one shape in use for one that is not, assign the pieces anew, and keep the swap if the schedule costs less.
"""

from itertools import takewhile

import numpy as np

from selector.program.clock import Clock
from selector.program.problem import Incumbent
from selector.search.assignment import assign_from
from selector.search.heuristics.repair import consolidate

TRIED = 20  # of the shapes that would save the most if they were added


def improve(best: Incumbent, clock: Clock) -> None:
    """Put one shape in the place of another for as long as that helps. It proves nothing."""
    problem, before = best.problem, np.inf
    while best.choice is not None and best.value < before and not best.closed:
        before, used = best.value, np.unique(best.choice)
        idle = np.setdiff1d(np.arange(len(problem.candidates.rate)), used)
        in_time = takewhile(lambda _: not clock.expired, idle)
        with_it = [assign_from(problem, np.union1d(used, [k])).least for k in in_time]
        for k in idle[np.argsort(with_it, kind="stable")[:TRIED]]:
            if clock.expired:
                return
            more = np.union1d(best.choice, [k])
            for j in more[more != k]:
                found = assign_from(problem, more[more != j])
                if (
                    not best.offer(found.choice)
                    and problem.quotas
                    and found.least + problem.fixed_cost < best.value
                ):
                    consolidate(best, more[more != j], clock)
