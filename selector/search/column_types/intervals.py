"""A bound for types with a limit or a cost on shapes, where the stacks can be put in order of load.

Sort the stacks of an outline from the lightest load, so that each has all the options of those after it. A stack takes the
cheapest type that serves it, so each type serves an *interval* of them, and its last stack decides its options. Where
the loads are not quite in order, a stack is given the options of all later ones. That only lowers the bound.

With a price for each stack and shape (see links.py), an interval's best type is a shortest path that pays at each change
of shape, and the best intervals are a shortest path through the stacks. Rules other than these are not seen.
"""

from copy import copy
from typing import Self

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock
from selector.program.problem import Incumbent, Problem
from selector.search.column_types.shape_tree import ShapeSet
from selector.search.column_types.volume import Volume

MOST_PLACES = 400  # of one outline; more stacks than that share places
CHUNK = 2_000  # intervals that are costed at once
LEAST_CORE, STEPS = (
    150,
    25,
)  # a round takes its steps among the likeliest intervals: so many, and one for each place


class Places:
    """The stacks in order, outline after outline. Stacks with the same options share a *place*."""

    def __init__(self, problem: Problem) -> None:
        stacks, candidates = problem.stacks, problem.candidates
        self.problem, self.place = problem, np.empty(len(stacks.bases), dtype=np.intp)
        tiers = max(pieces.shape[1] for pieces in stacks.outlines)
        costs, firsts = [], list[int]()
        for pieces in stacks.outlines:
            options, place = _in_order(problem.options[pieces], candidates.may_recur)
            self.place[stacks.stack[pieces[:, 0]]] = len(firsts) + place
            firsts += [len(firsts)] * len(options)
            cost = np.where(options, stacks.length[pieces].min(axis=0)[:, None] * candidates.rate, np.inf)
            # A shorter stack keeps its top shape, at no cost, up to the height of the tallest.
            costs.append(np.pad(cost, ((0, 0), (0, tiers - pieces.shape[1]), (0, 0))))
        self.cost: Floats = (
            np.concatenate(costs).transpose(1, 2, 0).copy()
        )  # [tier, shape, place], of one column
        self.count: Floats = np.bincount(self.place, stacks.count[stacks.bases]).astype(float)
        # The intervals, by their last place.
        self.last, self.first = np.nonzero(np.tril(np.equal.outer(firsts, firsts)))
        before = np.append(0.0, np.cumsum(self.count))
        self.columns: Floats = before[self.last + 1] - before[self.first]

    def best_with(self, shapes: Ints) -> tuple[float, Ints]:
        """A bound on the pieces' cost with these shapes alone, and for each stack a number that its type shares."""
        paths = _Paths(self, shapes, np.flatnonzero(self.first == self.last))
        of_column = paths.costs(np.zeros((len(shapes), len(self.count)))) / self.count
        cover = _Cover(self, np.arange(len(self.last)))
        value, chosen = cover.best(of_column[self.last] * self.columns)
        return value, np.searchsorted(self.last[chosen], self.place)


def _in_order(options: Bools, may_recur: Bools) -> tuple[Bools, Ints]:
    """From [stack, tier, shape]: the options of each place, which only shrink, and each stack's place."""
    # If a shape that may recur is an option from its lowest tier up, some optimum never comes back to a shape.
    options = np.where(may_recur, np.logical_or.accumulate(options, axis=1), options)
    order = np.argsort(-options.sum(axis=(1, 2)), kind="stable")
    options = np.logical_or.accumulate(options[order][::-1])[::-1]
    starts = np.flatnonzero(np.diff(options.sum(axis=(1, 2)), prepend=-1))
    starts = starts[:: len(starts) // MOST_PLACES + 1]
    return options[starts], np.searchsorted(starts, np.argsort(order), side="right") - 1


class _Paths:
    """The cheapest type of each of some intervals. Arrays are [shape, interval], and costs are those of one column."""

    def __init__(self, places: Places, shapes: Ints, intervals: Ints, precision: type = np.float64) -> None:
        self._candidates = places.problem.candidates.take(shapes)
        self._first, self._last = places.first[intervals], places.last[intervals]
        self._columns = places.columns[intervals]
        self._cost: Floats = places.cost[:, shapes].astype(precision).take(self._last, axis=2)

    def costs(self, prices: Floats) -> Floats:
        """Of each interval, at the prices [shape, place]."""
        before = np.cumsum(prices, axis=1)
        paid = (before[:, self._last] - (before - prices)[:, self._first]) / self._columns
        self._paid = paid.astype(self._cost.dtype, order="C")
        # From the top: the cost of a tier in each shape with all above it, before its own shape is paid for.
        self._totals = [self._cost[-1]]
        for cost in self._cost[-2::-1]:
            above = self._totals[-1]
            total = self._candidates.least_above((above + self._paid).T).T
            np.minimum(total, above, out=total)
            total += cost
            self._totals.append(total)
        costs: Floats = (self._totals[-1] + self._paid).min(axis=0) * self._columns
        return costs

    def shapes_of(self, chosen: Ints) -> Bools:
        """[shape, chosen interval]: the shapes of its cheapest type, at the last prices."""
        paid, each = self._paid[:, chosen], np.arange(len(chosen))
        shape = (self._totals[-1][:, chosen] + paid).argmin(axis=0)
        used = np.zeros(paid.shape, dtype=bool)
        used[shape, each] = True
        for total in self._totals[-2::-1]:
            total = total[:, chosen]
            changed = np.where(self._candidates.fits[shape].T, total + paid, np.inf)
            shape = np.where(total[shape, each] <= changed.min(axis=0), shape, changed.argmin(axis=0))
            used[shape, each] = True
        return used


class _Cover:
    """Chooses among some intervals, so that each place lies in one and there are no more than the types allowed."""

    def __init__(self, places: Places, intervals: Ints) -> None:
        assert places.problem.max_types is not None
        self._first, self._last = places.first[intervals], places.last[intervals]
        self._size = min(places.problem.max_types, len(places.count)) + 1, len(places.count) + 1
        self._starts = np.searchsorted(self._last, np.arange(len(places.count) + 1))
        self._ends = np.unique(self._last)

    def _from_start(self, costs: Floats) -> Floats:
        """[n, place]: the least cost of all before the place, in at most n types."""
        least = np.full(self._size, np.inf)
        least[:, 0], starts, after = 0.0, self._starts[self._ends], self._ends + 1
        for n in range(self._size[0] - 1):
            least[n + 1, after] = np.minimum.reduceat(least[n, self._first] + costs, starts)
        return least

    def best(self, costs: Floats) -> tuple[float, Ints]:
        """The least cost, and the intervals that give it."""
        least, chosen = self._from_start(costs), list[int]()
        place = self._size[1] - 1 if least[-1, -1] < np.inf else 0
        while place:
            ending = slice(self._starts[place - 1], self._starts[place])
            chosen.append(
                ending.start + (least[-2 - len(chosen), self._first[ending]] + costs[ending]).argmin()
            )
            place = self._first[chosen[-1]]
        return float(least[-1, -1]), np.array(chosen[::-1], dtype=np.intp)

    def through_each(self, costs: Floats) -> Floats:
        """The least cost of a choice that includes each interval."""
        to_end = np.full(self._size, np.inf)
        to_end[:, -1] = 0.0
        for n in range(self._size[0] - 1):
            np.minimum.at(to_end[n + 1], self._first, costs + to_end[n, self._last + 1])
        through = np.full(len(costs), np.inf)
        for before, after in zip(self._from_start(costs)[:-1], to_end[-2::-1], strict=True):
            np.minimum(through, before[self._first] + after[self._last + 1], out=through)
        through += costs
        return through


class IntervalBound:
    """The `Bounding` of shape_tree.py. A round steps among a core of intervals, and then costs all for a true bound."""

    def __init__(self, places: Places) -> None:
        self.places, self._problem = places, places.problem
        self._shapes, self.bound = ShapeSet.any_of(self._problem), -np.inf
        self._prices = np.zeros(places.cost.shape[1:])  # [shape, place]
        self.likely_shapes, self.collected = np.zeros((2, len(self._prices)))
        size = places.cost.min(axis=1).sum(axis=0) * places.count
        self._volume = Volume(np.tile(size, len(self._prices)), 0.02 * float(size.sum()))
        self._open = np.arange(len(places.last))  # the intervals that a better schedule may have
        self._core: Ints | None = None

    def for_shapes(self, shapes: ShapeSet) -> Self:
        branch = copy(self)
        branch._shapes, branch.bound, branch._core = shapes, -np.inf, None
        branch._prices = self._prices * shapes.undecided[:, None]
        branch._volume = self._volume.for_a_branch()
        return branch

    def improve(self, best: Incumbent, clock: Clock) -> None:
        if self._core is None:
            self._cost_all(best.value, clock, self._open[:0])
        if self._core is not None and self.bound < best.value:
            self._cost_all(best.value, clock, self._ascend(self._core, best.value, clock))

    def _shapes_to_use(self, prices: Floats) -> tuple[float, Bools]:
        """The part of the bound that no interval changes, and the shapes that gain most."""
        gains = prices.sum(axis=1) - self._problem.shape_cost
        chosen = self._shapes.best(gains, self._problem.max_shapes)
        return self._problem.fixed_cost - float(gains[chosen].sum()), chosen

    def _cost_all(self, upper: float, clock: Clock, recent: Ints) -> None:
        """Take the true bound, rule out intervals by it, and renew the core, with the `recent` ones in it."""
        places, allowed = self.places, np.flatnonzero(self._shapes.allowed)
        chunks = np.array_split(self._open, len(self._open) // CHUNK + 1)
        costs = np.concatenate(
            [_Paths(places, allowed, some).costs(self._prices[allowed]) for some in chunks]
        )
        clock.spend(len(costs) * len(allowed) * len(places.cost))
        cover = _Cover(places, self._open)
        through = cover.through_each(costs) + self._shapes_to_use(self._prices)[0]
        self.bound, self.collected = max(self.bound, float(through.min())), self._prices.sum(axis=1)
        likeliest = self._open[np.argsort(through, kind="stable")[: LEAST_CORE + len(places.count)]]
        self._core = np.unique(np.concatenate([likeliest, recent, self._open[cover.best(costs)[1]]]))
        if self.bound < upper:
            self._open = self._open[through < upper]

    def _ascend(self, core: Ints, upper: float, clock: Clock) -> Ints:
        """Move the prices. Gives the intervals that the last steps chose."""
        places, allowed, size = self.places, np.flatnonzero(self._shapes.allowed), self._prices.shape
        # Single precision is quicker, and no bound rests on it.
        paths, cover, recent = _Paths(places, allowed, core, np.float32), _Cover(places, core), []

        def evaluate(flat: Floats) -> tuple[float, Floats]:
            prices, slope = flat.reshape(size), np.zeros(size)
            value, chosen = cover.best(paths.costs(prices[allowed]))
            constant, y = self._shapes_to_use(prices)
            recent.append(core[chosen])
            widths = places.last[core[chosen]] - places.first[core[chosen]] + 1
            slope[allowed] = np.repeat(paths.shapes_of(chosen), widths, axis=1)
            slope -= y[:, None]
            self.likely_shapes = self.likely_shapes + 0.1 * (y - self.likely_shapes)
            return value + constant, slope.ravel()

        highest = np.repeat(np.where(self._shapes.undecided, np.inf, 0.0), len(places.count))
        prices, _ = self._volume.ascend(evaluate, self._prices.ravel(), (0.0, highest), upper, STEPS, clock)
        self._prices = prices.reshape(size)
        clock.spend(len(recent) * len(core) * len(allowed) * len(places.cost))
        return np.concatenate(recent[-10:])
