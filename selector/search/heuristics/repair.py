"""A repair heuristic for --min-repeat and --min-tons: a first schedule, in few steps.

If W12X58 is used twice and four are needed, either drop it or move two more pieces to it, whichever costs less.
"""

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.checkpoints import checkpoint
from selector.program.presolve import presolve
from selector.program.problem import Incumbent, Problem
from selector.search.assignment import assign
from selector.search.shortest_paths import costs, reduced_costs

FILL_BATCH = 3  # a shortfall is made up in about so many steps, each with fresh reduced costs
FEW = 3  # so few shapes are worth weighing one by one
LARGE = 3_000  # pieces: among so many, a shape that falls short matters little and is simply dropped


def consolidate(best: Incumbent, shapes: Ints) -> None:
    """From the best choice among `shapes`, take the shape that falls most short, and either drop it or move
    pieces to it, whichever costs less. Repeat until none falls short, and offer that choice to `best`."""
    problem = best.problem.only(shapes)
    options, choice = _settled(problem, problem.options)
    while choice is not None and (short := _shortfall(problem, choice)).any():
        if len(used := np.unique(choice)) < len(shapes):
            # Without the idle shapes each step is quick, and pieces cannot flee from one to the next.
            problem, options, shapes = problem.only(used), options[:, used], shapes[used]
            choice = np.searchsorted(used, choice)
            continue
        if thinned := _thinned(problem, options, short):
            options, choice = thinned
            continue
        shape = int(short.argmax())
        dropped = _settled(problem, options & (np.arange(len(shapes)) != shape))
        if dropped[1] is not None and len(options) >= LARGE:
            options, choice = dropped
            continue
        filled = _fill(problem, options, choice, shape, _value(problem, dropped[1]))
        options, choice = min(dropped, filled, key=lambda way: _value(problem, way[1]))
    if choice is not None:
        best.offer(shapes[choice])


def _thinned(problem: Problem, options: Bools, short: Floats) -> tuple[Bools, Ints] | None:
    """While many shapes fall short, drop several at once, spread over the weights. The heaviest stays."""
    lacking = np.flatnonzero(short)[:-1]
    step, few = (2, 1) if len(options) >= LARGE else (3, FEW)
    while len(batch := lacking[::step]) > few:
        left, choice = _settled(problem, options & ~np.isin(np.arange(len(short)), batch))
        if choice is not None:
            return left, choice
        step *= 2
    return None


def _value(problem: Problem, choice: Ints | None) -> float:
    return np.inf if choice is None else problem.value(choice)


def _shortfall(problem: Problem, choice: Ints) -> Floats:
    short: Floats = np.max([quota.shortfall(choice) for quota in problem.quotas], axis=0)
    return short


def _settled(problem: Problem, options: Bools) -> tuple[Bools, Ints | None]:
    checkpoint()
    options = presolve(problem.within(options))
    return options, assign(problem.within(options)).choice if options.any(axis=1).all() else None


def _fill(
    problem: Problem, options: Bools, choice: Ints | None, shape: int, most: float
) -> tuple[Bools, Ints | None]:
    """Pin pieces to `shape` until it meets its quotas. Gives up beyond the value `most`."""
    only = np.arange(options.shape[1]) == shape
    amount = np.min([q.per_piece * q.per_shape[shape] / q.least for q in problem.quotas], axis=0)
    while choice is not None and problem.value(choice) < most:
        pinned = choice == shape
        if not (short := _shortfall(problem, choice)[shape]):
            return _settled(problem, np.where(pinned[:, None], only, options))
        within = problem.within(options)
        extra = reduced_costs(within, costs(within, problem.candidates.rate))[:, shape]
        extra = np.where(pinned, np.inf, extra / np.minimum(amount, short))
        order = np.argsort(extra, kind="stable")[: np.isfinite(extra).sum()]
        if not len(order):
            break
        # One piece a stack: a second one's reduced cost would count the same change twice.
        order = order[np.sort(np.unique(problem.stacks.linked[order], return_index=True)[1])]
        pinned[order[: max(1, int(np.searchsorted(np.cumsum(amount[order]), short / FILL_BATCH)))]] = True
        options, choice = _settled(problem, np.where(pinned[:, None], only, options))
    return options, None
