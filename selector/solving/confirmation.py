"""A second proof for a small building: the PuLP program checks what the search claims.

The program gets every option that presolve and dominance leave, so nothing in it rests on the search's bound. The
search's schedule is its start and no more. The work is limited by size, in terms and nodes, so that the same input
always gets the same verdict.
"""

from dataclasses import replace

import numpy as np

from selector.program.clock import Clock
from selector.program.job import Job
from selector.program.problem import EXACT, Problem, within_gap
from selector.program.solver import solver_named
from selector.search.stages import Effort, Solution
from selector.solving.by_program import ProgramSearch, Reduced
from selector.solving.optimizer import Outcome

MOST_PIECES = 150
MOST_TERMS = 15_000  # of the programs of all rounds together
MOST_TERMS_WITH_MINIMUMS = 9_000  # their relaxation is loose, and the solver adds many cuts
NODES = 1
AGREEMENT = 1e-6  # relative: the solvers' tolerance


def confirm(job: Job, outcome: Outcome, clock: Clock) -> Outcome:
    """The outcome, marked as confirmed or disputed if the building is small. Agreement changes no schedule."""
    if job.rules.search != "auto" or len(job.pieces) > MOST_PIECES or clock.expired:
        return outcome
    choice, claim = outcome.choice, outcome.bound
    value = np.inf if choice is None else job.problem.value(choice)
    # An open gap claims no optimum, and a bound above the schedule is for the verifier.
    if not within_gap(value, claim, job.rules.gap) or claim > value * (1 + EXACT):
        return outcome
    gap = 0.0 if choice is None else max(1 - claim / value, 0.0)
    second = _second_opinion(job, outcome, Effort(gap, solver_named(job.rules.solver), clock))
    if second.choice is not None and job.problem.value(second.choice) < claim * (1 - AGREEMENT):
        ruled_out = "any schedule" if choice is None else "a better schedule"
        dispute = f"the search ruled out {ruled_out}, and the program found this one"
        return replace(outcome, choice=second.choice, bound=second.bound, reasons=(), dispute=dispute)
    if second.bound > value * (1 + AGREEMENT):
        return replace(outcome, dispute="the program ruled out the schedule that the search found")
    return replace(
        outcome, confirmed=second.bound >= min(claim, value * (1 - job.rules.gap)) * (1 - AGREEMENT)
    )


def _second_opinion(job: Job, outcome: Outcome, effort: Effort) -> Solution:
    program = ProgramSearch(job)
    if program.problem is None:
        return Solution(None, np.inf)
    terms = MOST_TERMS_WITH_MINIMUMS if program.problem.quotas else MOST_TERMS

    def solve(problem: Problem) -> Solution:
        nonlocal terms
        reduced = Reduced(problem, effort, terms)
        terms -= reduced.model.terms
        return reduced.solve(outcome.choice, NODES)

    return program.in_rounds(program.problem, solve)
