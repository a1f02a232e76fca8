"""Set covering: a few shapes that serve the whole building, and the fewest there can be. Quotas are not seen.

The greedy heuristic keeps taking the shape that suits the most pieces left. The exact method is row generation: solve
the PuLP program for a few stacks, and add stacks that its answer does not serve.
"""

from dataclasses import dataclass, replace

import numpy as np

from selector.arrays import Ints
from selector.program.clock import Clock
from selector.program.model import Model, OutOfReach
from selector.program.presolve import presolve
from selector.program.problem import Problem
from selector.search.assignment import assign_from

NEW_BLOCKS = 3  # added to the program in each round


@dataclass(frozen=True)
class Fewest:
    at_least: float  # proven; infinite when no number of shapes will do
    choice: Ints | None = None  # one with that many


def greedy_cover(problem: Problem) -> Ints:
    """Few shapes among which every piece has an option. They need not stack."""
    shapes, bare = [], problem.options
    while len(bare):
        # The last of equals is the heaviest, which the most other shapes can stand on.
        shapes.append(bare.shape[1] - 1 - int(bare.sum(axis=0)[::-1].argmax()))
        bare = bare[~bare[:, shapes[-1]]]
    return np.sort(shapes)


def fewest_shapes(problem: Problem, most: int, solver: str, clock: Clock) -> Fewest:
    """Solve for a few stacks, try the answer on all, add some that it fails, and repeat.

    A handful of stacks decide the matter, so the program stays small on any building. The search ends as soon as
    more than `most` are proven to be needed.
    """
    problem = replace(problem, max_shapes=None, quotas=())
    stacks = problem.stacks
    scarcity = np.bincount(stacks.linked, problem.options.sum(axis=1)) / np.bincount(stacks.linked)
    blocks, at_least = [int(scarcity.argmin())], 1
    while True:
        pieces = np.flatnonzero(np.isin(stacks.linked, blocks))
        everything = len(pieces) == len(stacks.linked)
        try:
            model = Model(problem.part(pieces), clock, count_only=True)
        except OutOfReach:
            return Fewest(at_least)
        status = model.solve(solver, 0.0)
        at_least = max(at_least, np.ceil(status.bound - 1e-6))
        if at_least > most or not status.has_solution or len(shapes := model.shapes()) > at_least:
            return Fewest(at_least)
        choice = assign_from(problem, shapes).choice
        if choice is not None and problem.holds(choice):
            return Fewest(at_least, choice)
        if everything:
            return Fewest(at_least, model.choice() if problem.holds(model.choice()) else None)
        left = np.setdiff1d(stacks.linked, blocks)
        failing = np.intersect1d(stacks.linked[~presolve(problem.only(shapes)).any(axis=1)], left)
        blocks += (
            failing[np.argsort(scarcity[failing], kind="stable")[:NEW_BLOCKS]] if len(failing) else left
        ).tolist()
