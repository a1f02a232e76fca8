"""A second proof for a small building: the PuLP program checks what the search claims.

The program gets every option that presolve and dominance leave, so nothing in it rests on the search's bound. The
search's schedule is its start and no more. The work is limited by size, in terms and in the solver's steps, so
that the same input gets the same verdict on any machine.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from selector.arrays import Ints
from selector.program.job import Job
from selector.program.problem import EXACT, Problem, within_gap
from selector.search.stages import SearchParams, Solution
from selector.solving.by_program import NO_SCHEDULE, ProgramSearch, ReducedProgram

MOST_PIECES, MOST_CELLS = 150, 200_000  # cells of the grid: segments × shapes
MOST_TERMS = 15_000  # of the programs of all rounds together
STEPS, WIDEST_GAP, AT_TERMS = (
    30,
    0.01,
    8_000,
)  # what a solver may take and must close, in a program of that size
MOST_STEPS = 300
AGREEMENT = 1e-6  # relative: the solvers' tolerance


class Verdict(NamedTuple):
    solution: Solution  # the search's, unless the program has a better one
    confirmed: bool = False
    dispute: str = ""


def confirm(job: Job, solution: Solution, params: SearchParams) -> Verdict:
    if len(job.pieces) > MOST_PIECES or job.checker.eligible.size > MOST_CELLS or params.clock.expired:
        return Verdict(solution)
    claim, value = solution.bound, np.inf if solution.choice is None else job.problem.value(solution.choice)
    # An open gap claims no optimum, and a bound above the schedule is for the verifier.
    if not within_gap(value, claim, params.gap) or claim > value * (1 + EXACT):
        return Verdict(solution)
    claimed_gap = 0.0 if solution.choice is None else max(1 - claim / value, 0.0)
    second = _second_opinion(job, solution.choice, replace(params, gap=claimed_gap))
    if second.choice is not None and job.problem.value(second.choice) < claim * (1 - AGREEMENT):
        ruled_out = "any schedule" if solution.choice is None else "a schedule as good"
        return Verdict(
            second, dispute=f"the program found this schedule, and the search ruled out {ruled_out}"
        )
    if second.bound > value * (1 + AGREEMENT):
        return Verdict(solution, dispute="the search found this schedule, and the program ruled it out")
    return Verdict(solution, bool(second.bound >= value * (1 - max(params.gap, AGREEMENT))))


def _second_opinion(job: Job, start: Ints | None, params: SearchParams) -> Solution:
    program = ProgramSearch(job)
    if program.problem is None:
        return NO_SCHEDULE
    terms = MOST_TERMS

    def solve(problem: Problem) -> Solution:
        nonlocal terms
        reduced = ReducedProgram(problem, params, terms)
        terms -= reduced.model.terms
        return reduced.solve(start, partial(_hopeless, reduced.model.terms))

    return program.in_rounds(program.problem, solve, params.clock)


def _hopeless(terms: int, steps: int, gap: float) -> bool:
    """Whether the gap is not on course to close in the steps allowed. A smaller program's steps are quicker."""
    ease = max((AT_TERMS / max(terms, 1)) ** 2, 0.5)
    left = 1 - steps / min(STEPS * ease, MOST_STEPS)
    return left < 0 or WIDEST_GAP * ease * left < gap < np.inf
