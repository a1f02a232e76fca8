"""Constraint generation: the search for one job, where columns bear on each other by weight or stiffness.

Solve a relaxation, check its answer in the surroundings that its shapes really make, add the constraints that it
breaks (program/coupling.py), and solve again. Where columns do not bear on each other, one search is enough.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from selector.arrays import Ints
from selector.building.pieces import too_long
from selector.program.coupling import Coupling
from selector.program.job import Job
from selector.program.problem import Problem, within_gap
from selector.search.stages import Effort, Search, Solution

MOST_REPAIRS = 40


class BuildingSearch:
    """Solves one job, for any limit on the number of shapes."""

    def __init__(self, job: Job) -> None:
        self.job = job

    @cached_property
    def coupling(self) -> Coupling:
        return Coupling(self.job)

    @cached_property
    def problem(self) -> Problem:
        return self.coupling.relaxation() if self.job.checker.coupled else self.job.problem

    @cached_property
    def _search(self) -> Search:
        return Search(self.problem)

    @cached_property
    def with_self_weight(self) -> Problem:
        """With self-weight in full."""
        weighted = self.job.checker.demands.self_weight and self._search.possible
        return self.coupling.with_reserve(self.problem) if weighted else self.problem

    def run(self, max_shapes: int | None, effort: Effort) -> Solution:
        if self.job.rules.max_piece_length and any(
            too_long(piece, self.job.rules) for piece in self.job.pieces
        ):
            return Solution(None, np.inf)
        if not self.job.checker.coupled:
            return self._search.run(max_shapes, effort)

        # Quotas make each search long, so the first one should already know all that it can.
        problem = self.with_self_weight if self.problem.quotas else self.problem
        best, bound, clock, known = None, 0.0, effort.clock, set[int]()
        while True:
            search = self._search if problem is self.problem else Search(problem)
            # Time is kept back for another round, which is seldom needed once all weights are known.
            stage = clock.share(0.95 if problem.reserve and not self.coupling.framed else 0.7)
            found = search.run(max_shapes, replace(effort, clock=stage), best)
            bound = max(bound, found.bound)
            if found.choice is None:
                break
            failing = self.coupling.failing(found.choice)
            weights_next = self.coupling.weighted and problem.reserve is None
            if not len(failing):
                best = self._better(best, found.choice)
                break
            if best is None or not weights_next or stage.expired:
                best = self._better(best, self._repaired(problem, found.choice, failing, max_shapes, effort))
            if clock.expired or (best is not None and within_gap(problem.value(best), bound, effort.gap)):
                break
            problem = (
                self.with_self_weight
                if weights_next
                else self.coupling.tightened(problem, found.choice, failing, known)
            )
        return Solution(best, bound if best is None else min(bound, problem.value(best)))

    def _better(self, first: Ints | None, second: Ints | None) -> Ints | None:
        return min((c for c in (first, second) if c is not None), key=self.problem.value, default=None)

    def _repaired(
        self, problem: Problem, choice: Ints, failing: Ints, max_shapes: int | None, effort: Effort
    ) -> Ints | None:
        """A valid choice near a failing one: forbid what fails, and search again. It proves nothing."""
        options = problem.options.copy()
        problem = replace(problem, conflicts=())
        for _ in range(MOST_REPAIRS):
            pieces = self.coupling.piece[failing]
            options[pieces, choice[pieces]] = False
            quick = Effort(max(effort.gap, 0.002), effort.solver, effort.clock.share(0.1))
            found = Search(problem.within(options)).run(max_shapes, quick).choice
            if found is None or not len(failing := self.coupling.failing(found)):
                return found
            choice = found
        return None
