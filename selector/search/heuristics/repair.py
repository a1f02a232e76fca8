"""A repair heuristic and add/drop local search, for --min-repeat and --min-tons. The program is slow to find any schedule.

If W12X58 is used twice and four are needed, either drop it or move two more pieces to it, whichever costs less.
When no shape falls short, try again with one shape added to the set or dropped from it.
"""

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock
from selector.program.presolve import presolve
from selector.program.problem import Incumbent, Problem
from selector.search.assignment import assign
from selector.search.shortest_paths import costs, reduced_costs

FILL_BATCH = 3  # a shortfall is made up in about so many steps, each with fresh reduced costs
FEW = 3  # so few shapes are worth weighing one by one, even when the time is up


def consolidate(best: Incumbent, shapes: Ints, clock: Clock) -> bool:
    """From the best choice among `shapes`, take the shape that falls most short, and either drop it or move
    pieces to it, whichever costs less. Repeat until none falls short. Gives whether `best` gained.

    Once the time is up, it goes on only if there is no schedule yet, and then in few steps.
    """
    if clock.expired and best.choice is not None:
        return False
    problem = best.problem.only(shapes)
    options, choice = _settled(problem, problem.options)
    while choice is not None and (short := _shortfall(problem, choice)).any():
        if clock.expired:
            if best.choice is not None:
                return False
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
        filled = _fill(problem, options, choice, shape, _value(problem, dropped[1]))
        options, choice = min(dropped, filled, key=lambda way: _value(problem, way[1]))
    return choice is not None and best.offer(shapes[choice])


def _thinned(problem: Problem, options: Bools, short: Floats) -> tuple[Bools, Ints] | None:
    """While many shapes fall short, drop several at once, spread over the weights. The heaviest stays."""
    lacking = np.flatnonzero(short)[:-1]
    step = 3
    while len(batch := lacking[::step]) > FEW:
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


def add_or_drop(best: Incumbent, clock: Clock) -> None:
    """Consolidate again with one shape more or less than the best has, for as long as that helps."""
    problem, shapes = best.problem, len(best.problem.candidates.rate)
    since, j = 0, -1
    while best.choice is not None and since < shapes and not best.closed and not clock.expired:
        j, since = (j + 1) % shapes, since + 1
        used = np.unique(best.choice)
        trial = np.setxor1d(used, [j])
        if 0 < len(trial) <= (problem.max_shapes or shapes):
            found = assign(problem.only(trial))
            if found.least + problem.fixed_cost < best.value and consolidate(best, trial, clock):
                since = 0
