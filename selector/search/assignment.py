"""The cheapest choice when all the shapes at hand may be used, however many and however seldom."""

from dataclasses import dataclass, replace

import numpy as np

from selector.arrays import Floats, Ints
from selector.program.presolve import narrow
from selector.program.problem import Problem
from selector.search import shortest_paths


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
    found = assign(problem.only(shapes))
    return found if found.choice is None else replace(found, choice=shapes[found.choice])


def assign(problem: Problem) -> Assignment:
    frame, menu = problem.frame, problem.menu
    if frame.grouped or problem.burden:
        problem = problem.within(narrow(replace(problem, quotas=())))
        if not problem.options.any(axis=1).all():
            return IMPOSSIBLE
    by_series = frame.grouped and menu.series is not None
    choice = _by_series(problem) if by_series else _by_paths(problem)
    if choice is None:
        return IMPOSSIBLE
    least = float((frame.feet * menu.rate[choice]).sum())
    return Assignment(least, _agree(problem, choice) if frame.grouped and not by_series else choice)


def series_blocks(problem: Problem) -> tuple[Ints, Ints]:
    """Each shape's series, and each piece's block: the pieces that must share a series."""
    series = problem.menu.series
    if series is None or not series.any():
        return np.zeros(len(problem.menu.rate), dtype=np.intp), problem.frame.node
    return series, problem.frame.linked


def _by_paths(problem: Problem) -> Ints | None:
    value, choice = shortest_paths.cheapest(
        problem, shortest_paths.from_top(problem, shortest_paths.costs(problem, problem.menu.preference))
    )
    return choice if value < np.inf else None


def _by_series(problem: Problem) -> Ints:
    """Each piece takes its cheapest option in the series that is cheapest for its block."""
    series, block = series_blocks(problem)
    cost = shortest_paths.costs(problem, problem.menu.preference)
    totals: Floats = np.stack(
        [np.bincount(block, cost[:, series == number].min(axis=1)) for number in range(series.max() + 1)],
        axis=1,
    )
    choice: Ints = np.where(series == totals.argmin(axis=1)[block, None], cost, np.inf).argmin(axis=1)
    return choice


def _agree(problem: Problem, choice: Ints | None) -> Ints | None:
    """Settle the groups whose pieces differ, the longest first, each on the shape that seems to cost least."""
    node, feet = problem.frame.node, problem.frame.feet
    relaxed = replace(problem, quotas=())
    while choice is not None:
        of_node = np.empty_like(choice)
        of_node[node] = choice
        differing = np.unique(node[of_node[node] != choice])
        if not len(differing):
            break
        extra = shortest_paths.surcharges(relaxed, shortest_paths.costs(relaxed, problem.menu.preference))
        options = relaxed.options.copy()
        settled: set[int] = set()
        for group in differing[np.argsort(-np.bincount(node, feet)[differing], kind="stable")]:
            members = node == group
            # Groups in different stacks hardly touch, so one pass settles many.
            if settled.isdisjoint(stacks := problem.frame.stack[members].tolist()):
                settled.update(stacks)
                options[members] = np.arange(options.shape[1]) == extra[members].sum(axis=0).argmin()
        relaxed = relaxed.within(narrow(relaxed.within(options)))
        choice = _by_paths(relaxed)
    return choice
