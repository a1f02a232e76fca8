"""Lagrangian relaxation, solved by the subgradient method, and reduced-cost fixing. It sees the whole stack rule.

Replace "a piece has only a shape that is used" by a price λ[piece, shape] >= 0. The stacks then part into shortest
paths, and the shapes that collect the most are the ones to use. Any prices give a true bound. Each round raises the
price where a piece took an unused shape. If the bound is 1,000 lb, the incumbent 1,010 lb, and forcing an option
would add 30 lb to the bound, then no better schedule has that option, and it is dropped.
"""

import numpy as np

from selector.arrays import Bools, Floats
from selector.program.clock import Clock
from selector.program.problem import EXACT, Incumbent, Problem
from selector.search.assignment import assign_from
from selector.search.shortest_paths import cheapest, costs, from_top, reduced_costs

ROUNDS = 30  # between two prunings
MOMENTUM = 0.8


def subgradient(best: Incumbent, clock: Clock, most_rounds: int) -> Bools:
    """Raise the bound and offer schedules. Gives the options of all choices that are no worse than the best."""
    whole = problem = best.problem
    shapes = np.arange(len(whole.candidates.rate))
    prices = kept = np.zeros(problem.options.shape)
    direction = np.zeros_like(prices)
    top, step, stalled, tried = -np.inf, 1.0, 0, set()
    cost = costs(problem, problem.candidates.rate)
    for count in range(most_rounds if problem.counts_shapes and best.choice is not None else 0):
        if best.closed or clock.expired or step < 1e-3:
            break
        value, choice = cheapest(problem, from_top(problem, cost + prices))
        gains, used = _shapes_to_use(problem, prices)
        value += problem.fixed_cost - gains[used].sum()
        if value > top + EXACT * best.value:
            top, kept, stalled = value, prices, 0
            best.prove(top)
            if top > 0.99 * best.value and (key := shapes[used].tobytes()) not in tried:
                tried.add(key)
                best.offer(assign_from(whole, shapes[used]).choice)
        elif (stalled := stalled + 1) == 15:
            step, stalled = step * 0.6, 0
        slope = np.where(problem.options & used, -1.0, 0.0)
        slope[np.arange(len(choice)), choice] += 1.0
        direction = MOMENTUM * direction + (1 - MOMENTUM) * slope
        direction[(prices <= 0) & (direction < 0)] = 0.0
        if not (size := float((direction**2).sum())):
            break
        # No price needs to pass the whole value; far beyond it, rounding would swamp the bound.
        prices = np.clip(
            prices + step * (1 - MOMENTUM) * (best.value - value) / size * direction, 0.0, best.value
        )
        if count % ROUNDS == ROUNDS - 1:
            options = _reduced_cost_fixing(problem, kept, best.value)
            alive = np.flatnonzero(options.any(axis=0))
            problem, shapes = problem.within(options).only(alive), shapes[alive]
            prices, kept, direction = (np.where(options, a, 0.0)[:, alive] for a in (prices, kept, direction))
            cost = costs(problem, problem.candidates.rate)
    options = np.zeros_like(whole.options)
    options[:, shapes] = _reduced_cost_fixing(problem, kept, best.value)
    return options


def _shapes_to_use(problem: Problem, prices: Floats) -> tuple[Floats, Bools]:
    """What each shape collects beyond its own cost, and the shapes that collect the most."""
    gains = prices.sum(axis=0) - problem.shape_cost
    used = np.zeros(len(gains), dtype=bool)
    used[np.argsort(-gains, kind="stable")[: problem.max_shapes]] = True
    return gains, used & (gains >= 0)


def _reduced_cost_fixing(problem: Problem, prices: Floats, cutoff: float) -> Bools:
    """The options that some choice with a value up to `cutoff` may have."""
    if cutoff == np.inf:
        return problem.options
    cost = costs(problem, problem.candidates.rate) + prices
    gains, used = _shapes_to_use(problem, prices)
    bound = cheapest(problem, from_top(problem, cost))[0] + problem.fixed_cost - gains[used].sum()
    displaced = gains[used].min() if used.sum() == problem.max_shapes else 0.0
    entry = np.where(used, 0.0, displaced - gains)
    promising: Bools = bound + entry + reduced_costs(problem, cost) <= cutoff * (1 + EXACT)
    return promising
