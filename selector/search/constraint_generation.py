"""Constraint generation: the search for one job, where columns bear on each other by weight, stiffness or moment.

Solve a relaxation, check its answer in the surroundings that its shapes really make, add the constraints that it
breaks (program/coupling.py), and solve again. Where columns do not bear on each other, one search is enough.
"""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from selector.arrays import Ints
from selector.building.pieces import too_long
from selector.checkpoints import checkpoint
from selector.program.clock import Clock, Stall
from selector.program.coupling import Coupling
from selector.program.job import Job
from selector.program.problem import Problem, within_gap
from selector.search.column_types.stages import limits_types, search_for
from selector.search.stages import AnySearch, SearchParams, Solution

MOST_REPAIRS = 40
RELAXATION_SHARE = 0.35  # of the time
LARGE = 1_000_000  # pieces × shapes: beyond it, exact self-weight takes seconds, and so does each repair
WORTH_CHECKING = 0.5  # seconds: a search that has run so long has each new schedule checked at once


class BuildingSearch:
    """Solves one job, for any limit on the number of shapes."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._clock = Clock(math.inf)  # of the run that first needs the problem

    @cached_property
    def coupling(self) -> Coupling:
        return Coupling(self.job)

    @cached_property
    def problem(self) -> Problem:
        problem = self.job.problem
        if not self.job.checker.coupled:
            return problem
        return self.coupling.relaxation(self._clock.overtime().share(RELAXATION_SHARE))

    @cached_property
    def _search(self) -> AnySearch:
        return search_for(self.problem)

    @cached_property
    def with_self_weight(self) -> Problem:
        """With self-weight in full."""
        weighted = self.job.checker.demands.self_weight and self._search.possible
        return self.coupling.with_self_weight(self.problem) if weighted else self.problem

    def run(self, max_shapes: int | None, params: SearchParams) -> Solution:
        if self.job.rules.max_piece_length and any(
            too_long(piece, self.job.rules) for piece in self.job.pieces
        ):
            return Solution(None, np.inf)
        self._clock, so_far = params.clock, _SoFar(self, params)
        with params.clock.overtime().enforced():
            if not self.job.checker.coupled:
                return self._search.run(max_shapes, params)
            self._generate(max_shapes, params, so_far)
        return so_far.solution

    def _generate(self, max_shapes: int | None, params: SearchParams, so_far: "_SoFar") -> None:
        problem, clock, known = self.problem, params.clock, set[int]()
        if problem.quotas and problem.options.size < LARGE:
            # Quotas make each search long, so the first one should already know all that it can.
            with clock.overtime().share(RELAXATION_SHARE).enforced():
                problem = self.with_self_weight
        stall = Stall(clock)
        while True:
            search = self._search if problem is self.problem else search_for(problem)
            stage = clock.share(self._share_of_round(problem, so_far))
            solution = search.run(
                max_shapes, replace(params, clock=stage, report=so_far.record), so_far.choice
            )
            so_far.prove(solution.bound)
            if solution.choice is None:
                return
            if not len(failing := so_far.failing(solution.choice)):
                so_far.keep(solution.choice, even_if_equal=True)
                if stage.expired and not (clock.expired or so_far.closed):
                    continue  # the time that was kept back
                return
            weights_next = self.coupling.weighted and problem.self_weight is None
            if so_far.choice is None or not weights_next or stage.expired:
                so_far.keep(self._repaired(problem, solution.choice, failing, max_shapes, params))
            if clock.expired or so_far.closed or stall.at(so_far.gap):
                return
            tighter = None
            with clock.enforced():
                tighter = (
                    self.with_self_weight
                    if weights_next
                    else self.coupling.tightened(problem, solution.choice, failing, known)
                )
            if tighter is None:
                return
            problem = tighter

    def _share_of_round(self, problem: Problem, so_far: "_SoFar") -> float:
        """Time is kept back for another round, in case this one's answer fails and no valid one is at hand."""
        if so_far.choice is not None:
            return 1.0
        knows_all = not self.coupling.framed and (problem.self_weight or not self.coupling.weighted)
        return 0.95 if knows_all else 0.7

    def _repaired(
        self, problem: Problem, choice: Ints, failing: Ints, max_shapes: int | None, params: SearchParams
    ) -> Ints | None:
        """A valid choice near a failing one: forbid what fails, and search again. It proves nothing."""
        options = problem.options.copy()
        problem = replace(problem, conflicts=self.job.problem.conflicts)
        for _ in range(MOST_REPAIRS):
            checkpoint()
            pieces = self.coupling.piece[failing]
            options[pieces, choice[pieces]] = False
            # Under a limit on types, it is enough to keep each type's marks together and size them anew.
            hint, gap = (choice, 1.0) if limits_types(problem) else (None, max(params.gap, 0.002))
            quick = SearchParams(gap, params.solver, params.clock.share(0.1))
            repaired = None
            if options.size >= LARGE:
                used, among = np.unique(choice, return_inverse=True)
                few = search_for(problem.within(options).only(used))
                repaired = few.run(max_shapes, quick, None if hint is None else among).choice
                repaired = None if repaired is None else used[repaired]
            if repaired is None:
                repaired = search_for(problem.within(options)).run(max_shapes, quick, hint).choice
            if repaired is None or not len(failing := self.coupling.failing(repaired)):
                return repaired
            choice = repaired
        return None


class _SoFar:
    """The best choice that passes in its real surroundings, and the best bound of any relaxation."""

    def __init__(self, search: BuildingSearch, params: SearchParams) -> None:
        self._search, self._params, self._young = search, params, Clock(WORTH_CHECKING)
        self._checked: dict[bytes, Ints] = {}
        self.choice: Ints | None = None
        self._value, self._bound = np.inf, 0.0

    @property
    def solution(self) -> Solution:
        return Solution(self.choice, min(self._bound, self._value))

    @property
    def gap(self) -> float:
        return np.inf if self.choice is None else 1 - self._bound / self._value

    @property
    def closed(self) -> bool:
        return self.choice is not None and within_gap(self._value, self._bound, self._params.gap)

    def failing(self, choice: Ints) -> Ints:
        if (key := choice.tobytes()) not in self._checked:
            self._checked = {key: self._search.coupling.failing(choice)}
        return self._checked[key]

    def keep(self, choice: Ints | None, even_if_equal: bool = False) -> None:
        """`choice` passes in its real surroundings."""
        if choice is None or not self._search.job.problem.holds(choice):
            return
        value = self._search.problem.value(choice)
        if value < self._value or (even_if_equal and value == self._value):
            self.choice, self._value = choice, value
            self._params.report(self.solution)

    def prove(self, bound: float) -> None:
        self._bound = max(self._bound, bound)
        self._params.report(self.solution)

    def record(self, solution: Solution) -> None:
        """Keep what a long search finds on its way, in case its last answer fails or comes too late."""
        if solution.choice is not None and self._young.expired and not len(self.failing(solution.choice)):
            self.keep(solution.choice)
        self.prove(solution.bound)
