"""Dynamic programming: each stack is a shortest path from its base to its top. Groups are not seen here.

A node is a piece in one shape, and an arc joins it to each shape that may stand on it. From the top down, the cost
of a node is its own plus the least cost among the nodes above it. All stacks advance together, a tier at a time.
"""

import numpy as np

from selector.arrays import Floats, Ints
from selector.program.problem import Problem


def costs(problem: Problem, rate: Floats) -> Floats:
    """[piece, shape]; infinite where it is no option."""
    return np.where(problem.options, problem.stacks.feet[:, None] * rate, np.inf)


def from_top(problem: Problem, cost: Floats) -> Floats:
    """The least cost of each piece in each shape, together with all above it."""
    total = cost.copy()
    for lower in reversed(problem.stacks.layers):
        total[lower] += problem.candidates.least_above(total[lower + 1])
    return total


def cheapest(problem: Problem, total: Floats) -> tuple[float, Ints]:
    """The cost and the choice of the shortest paths, from the totals of `from_top`."""
    bases = problem.stacks.bases
    choice = np.empty(len(total), dtype=np.intp)
    choice[bases] = total[bases].argmin(axis=1)
    for lower in problem.stacks.layers:
        choice[lower + 1] = np.where(problem.candidates.fits[choice[lower]], total[lower + 1], np.inf).argmin(
            axis=1
        )
    return float(total[bases, choice[bases]].sum()), choice


def reduced_costs(problem: Problem, cost: Floats) -> Floats:
    """[piece, shape]: what it adds to the shortest paths to give that piece that shape. All stacks need a path."""
    total, below = from_top(problem, cost), np.zeros_like(cost)
    for lower in problem.stacks.layers:
        below[lower + 1] = problem.candidates.least_below(below[lower] + cost[lower])
    total += below
    extra: Floats = total - total.min(axis=1, keepdims=True)
    return extra
