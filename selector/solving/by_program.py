"""Solves a job with the PuLP program alone. No bound and no schedule of the search goes into its proof."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from selector.arrays import Ints
from selector.building.pieces import too_long
from selector.program.clock import Clock
from selector.program.coupling import Coupling
from selector.program.dominance import merge_twins, undominated
from selector.program.job import Job
from selector.program.model import MOST_TERMS, Model, OutOfReach
from selector.program.presolve import presolve
from selector.program.problem import Problem
from selector.program.solver import GivesUp
from selector.search.heuristics.ties import shallowest
from selector.search.stages import SearchParams, Solution

NO_SCHEDULE = Solution(None, math.inf)


class ProgramSearch:
    """Solves one job, for any limit on the number of shapes."""

    def __init__(self, job: Job) -> None:
        self.job = job

    @cached_property
    def coupling(self) -> Coupling:
        return Coupling(self.job)

    @cached_property
    def problem(self) -> Problem | None:
        """Presolved, with self-weight in full and each K at its most hopeful. None if a piece has no option."""
        job = self.job
        if job.rules.max_piece_length and any(too_long(piece, job.rules) for piece in job.pieces):
            return None
        problem = self.coupling.relaxation(Clock(math.inf)) if job.checker.coupled else job.problem
        if job.checker.demands.self_weight and problem.options.any(axis=1).all():
            problem = self.coupling.with_self_weight(problem)
        options = presolve(problem)
        return problem.within(options) if options.any(axis=1).all() else None

    def run(self, max_shapes: int | None, params: SearchParams) -> Solution:
        def solve(problem: Problem) -> Solution:
            solution = ReducedProgram(problem, params).solve()
            return (
                solution
                if solution.choice is None
                else replace(solution, choice=shallowest(problem, solution.choice))
            )

        with params.clock.overtime().enforced():
            if self.problem is None:
                return NO_SCHEDULE
            return self.in_rounds(replace(self.problem, max_shapes=max_shapes), solve, params.clock)
        return Solution(None, 0.0)

    def in_rounds(self, problem: Problem, solve: Callable[[Problem], Solution], clock: Clock) -> Solution:
        """Solve, forbid neighbours that fail together, and solve again, until an answer holds or there is none."""
        bound, known = 0.0, set[int]()
        with suppress(OutOfReach), clock.overtime().enforced():
            while True:
                solution = solve(problem)
                bound = max(bound, solution.bound)
                if (choice := solution.choice) is None:
                    break
                if self.job.checker.coupled and len(failing := self.coupling.failing(choice)):
                    problem = self.coupling.tightened(problem, choice, failing, known)
                elif problem.holds(choice):
                    return Solution(choice, min(bound, problem.value(choice)))
                else:  # it lives on the solver's tolerance
                    break
        return Solution(None, bound)


class ReducedProgram:
    """The program of a problem, without dominated shapes and with twin stacks as one."""

    def __init__(self, problem: Problem, params: SearchParams, most_terms: float = MOST_TERMS) -> None:
        self._params, self._shapes = params, undominated(problem)
        if len(self._shapes) < len(problem.candidates.rate):
            problem = problem.only(self._shapes)
        problem, self._stay, self._place = merge_twins(problem)
        self.model = Model(problem, params.clock, whole=True, most_terms=most_terms)

    def solve(self, start: Ints | None = None, gives_up: GivesUp | None = None) -> Solution:
        if start is not None:
            kept = np.isin(start, self._shapes).all()
            start = np.searchsorted(self._shapes, start[self._stay]) if kept else None
        solution = solve_model(self.model, self._params, start, gives_up)
        if solution.choice is None:
            return solution
        return replace(solution, choice=self._shapes[solution.choice[self._place]])


def solve_model(
    model: Model, params: SearchParams, start: Ints | None = None, gives_up: GivesUp | None = None
) -> Solution:
    """For a model whose x are whole."""
    status = model.solve(params.solver, params.gap, start, gives_up, params.clock)
    problem = model.problem
    bound = max(status.bound, 0.0)
    if not status.has_solution:
        return Solution(None, bound)
    # Only HiGHS tells its bound when it is cut short. Each piece's cheapest option always gives one.
    cheapest = np.where(problem.options, problem.candidates.rate, np.inf).min(axis=1)
    return Solution(model.choice(), max(bound, float(problem.stacks.feet @ cheapest) + problem.fixed_cost))
