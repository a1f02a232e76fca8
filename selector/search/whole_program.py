"""The search for a problem with a rule that the other stages do not know: see `KNOWN_RULES`.

The problem is first solved without that rule. That gives a bound, since a rule can only forbid schedules or add to
their cost. It gives the optimum too, if its answer happens to keep the rule. Otherwise the PuLP program takes over.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from selector.arrays import Ints
from selector.program.model import Model, OutOfReach
from selector.program.presolve import presolve
from selector.program.problem import KNOWN_RULES, Incumbent, Problem
from selector.search.stages import AnySearch, Reporting, SearchParams, Solution, no_report

RELAXED_SHARE = 0.3  # of the time


class WholeProgram:
    def __init__(self, problem: Problem, search_for: Callable[[Problem], AnySearch]) -> None:
        self._problem = problem.within(presolve(problem))
        self._relaxed = search_for(self._problem.keeping(KNOWN_RULES))
        self.possible = self._relaxed.possible

    def run(self, max_shapes: int | None, params: SearchParams, start: Ints | None = None) -> Solution:
        problem = replace(self._problem, max_shapes=max_shapes)
        best = Reporting(problem, np.arange(len(problem.candidates.rate)), params)
        relaxed = self._relaxed.run(
            max_shapes, replace(params, clock=params.clock.share(RELAXED_SHARE), report=no_report)
        )
        best.offer(start)
        best.offer(relaxed.choice)
        best.prove(relaxed.bound)
        if not best.closed:
            solve_whole(best, params)
        return best.solution


def solve_whole(best: Incumbent, params: SearchParams, slots: bool = False) -> None:
    """Offer `best` what the program finds with no reduction but presolve, and prove its bound."""
    with suppress(OutOfReach):
        model = Model(best.problem, params.clock, whole=True, slots=slots)
        status = model.solve(params.solver, params.gap, best.choice)
        if status.has_solution:
            best.offer(model.choice())
        # A solver that denies a choice which is at hand proves nothing.
        if status.bound < np.inf or best.choice is None:
            best.prove(status.bound)
