"""The subproblem of the decomposition: given the shapes that may be used, the cheapest shape for each piece.

Without groups this is one shortest path for each stack. Limits on how many shapes are used, or how seldom, are not seen.
"""

from dataclasses import dataclass, replace

import numpy as np

from selector.arrays import Floats, Ints
from selector.program.presolve import presolve
from selector.program.problem import Problem
from selector.search.shortest_paths import cheapest, costs, from_top, reduced_costs


@dataclass(frozen=True)
class Assignment:
    """`least` is a true bound on the cost of the pieces; infinite when they cannot be assigned.

    `choice` meets the options, stack rule and groups. It costs `least` except for groups under a general order.
    """

    least: float
    choice: Ints | None


IMPOSSIBLE = Assignment(np.inf, None)


def assign_from(problem: Problem, shapes: Ints) -> Assignment:
    """With `shapes` alone, which stand in rising order."""
    if not problem.options[:, shapes].any(axis=1).all():
        return IMPOSSIBLE
    assignment = assign(problem.only(shapes))
    return assignment if assignment.choice is None else replace(assignment, choice=shapes[assignment.choice])


def assign(problem: Problem) -> Assignment:
    stacks, candidates = problem.stacks, problem.candidates
    if stacks.grouped or problem.self_weight:
        problem = problem.within(presolve(replace(problem, quotas=())))
        if not problem.options.any(axis=1).all():
            return IMPOSSIBLE
    by_series = stacks.grouped and candidates.series is not None
    choice = _by_series(problem) if by_series else _by_paths(problem)
    if choice is None:
        return IMPOSSIBLE
    least = float((stacks.feet * candidates.rate[choice]).sum())
    return Assignment(least, _agree(problem, choice) if stacks.grouped and not by_series else choice)


def series_blocks(problem: Problem) -> tuple[Ints, Ints]:
    """Each shape's series, and each piece's block: the pieces that must share a series."""
    series = problem.candidates.series
    if series is None or not series.any():
        return np.zeros(len(problem.candidates.rate), dtype=np.intp), problem.stacks.node
    return series, problem.stacks.linked


def _by_paths(problem: Problem) -> Ints | None:
    value, choice = cheapest(problem, from_top(problem, costs(problem, problem.candidates.preference)))
    return choice if value < np.inf else None


def _by_series(problem: Problem) -> Ints:
    """Each piece takes its cheapest option in the series that is cheapest for its block."""
    series, block = series_blocks(problem)
    cost = costs(problem, problem.candidates.preference)
    totals: Floats = np.stack(
        [np.bincount(block, cost[:, series == number].min(axis=1)) for number in range(series.max() + 1)],
        axis=1,
    )
    choice: Ints = np.where(series == totals.argmin(axis=1)[block, None], cost, np.inf).argmin(axis=1)
    return choice


def _agree(problem: Problem, choice: Ints | None) -> Ints | None:
    """Settle the groups whose pieces differ, the longest first, each on the shape that seems to cost least."""
    node, feet = problem.stacks.node, problem.stacks.feet
    relaxed = replace(problem, quotas=())
    while choice is not None:
        of_node = np.empty_like(choice)
        of_node[node] = choice
        differing = np.unique(node[of_node[node] != choice])
        if not len(differing):
            break
        extra = reduced_costs(relaxed, costs(relaxed, problem.candidates.preference))
        options = relaxed.options.copy()
        settled: set[int] = set()
        for group in differing[np.argsort(-np.bincount(node, feet)[differing], kind="stable")]:
            members = node == group
            # Groups in different stacks hardly touch, so one pass settles many.
            if settled.isdisjoint(numbers := problem.stacks.stack[members].tolist()):
                settled.update(numbers)
                options[members] = np.arange(options.shape[1]) == extra[members].sum(axis=0).argmin()
        relaxed = relaxed.within(presolve(relaxed.within(options)))
        choice = _by_paths(relaxed)
    return choice
