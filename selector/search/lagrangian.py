"""Lagrangian relaxation, for a limit on shapes under a general stack order: schedules, a bound, and options ruled out.

As in facility location, each piece offers a price for being served, each shape takes the pieces that pay more than
they cost, and the shapes that gain most are used. The order rows (see branch_and_price/master.py) have prices too.
Subgradient steps adjust all prices until each piece is served about once.

The steps only propose. What each piece overpays for each shape is then taken as the price of x <= y, and shortest
paths give the bound, which holds whatever the prices are. Quotas, groups and self-weight can only raise a cost.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Floats, Ints
from selector.checkpoints import checkpoint
from selector.program.problem import EXACT, Incumbent
from selector.search.assignment import assign_from
from selector.search.shortest_paths import cheapest, costs, from_top, reduced_costs

Singles = NDArray[np.floating[Any]]  # single precision halves the time of a step, and no bound rests on it

MOST_ROUNDS, STEPS = 80, 25  # the steps of a round look only at the shapes that gained most at its start:
CORE = 20  # so many for each shape in use
MOMENTUM = 0.8
ORDER_STEP = 0.2  # of an order row's price, against a piece's
LEAST_STEP = 0.005


@dataclass(frozen=True)
class _Prices:
    piece: Singles
    order: Singles  # [set, lower piece]

    def regrouped(self, before: Ints, sets: Ints) -> "_Prices":
        """With a row for each of `sets`, where there was one for each of `before`."""
        order = np.zeros((len(sets), len(self.piece)), dtype=np.float32)
        order[np.isin(sets, before)] = self.order[np.isin(before, sets)]
        return _Prices(self.piece, order)


class Subgradient:
    def __init__(self, best: Incumbent) -> None:
        """`best` has a choice."""
        self.best, self.problem = best, best.problem
        problem, fits = self.problem, self.problem.candidates.fits
        self.options = problem.options  # of all choices that are better than the best
        self._most = min(problem.max_shapes or len(fits), len(fits))
        self._unit = best.value / len(problem.options)
        cost = costs(problem, problem.candidates.rate) / self._unit
        self._cost = np.ascontiguousarray(cost.T, dtype=np.float32)
        # [shape, set]. Whatever stands on a member of a set is a member too.
        self._members = np.hstack((fits.T, ~fits)).astype(np.float32)
        self._sets = np.zeros(0, dtype=np.intp)  # those that have prices
        floor, none = self._cost.min(axis=0), np.zeros((0, len(cost)), dtype=np.float32)
        markup = (best.bound - problem.fixed_cost) / self._unit / float(floor.sum())
        self._prices = self._kept = _Prices(floor * markup, none)
        self._direction, self._scale = _Prices(floor * 0, none), floor / floor.mean()
        self._step, self._stalled = 1.0, 0
        self._tried: set[bytes] = set()
        self._least = best.value  # of any set of shapes tried; a valid choice may cost more

    def run(self) -> None:
        best, record = self.best, -np.inf
        for count in range(1, MOST_ROUNDS + 1):
            value, gains, overpaid = self._evaluate(self._kept, self._members[:, self._sets], self._cost)
            if value < record:
                self._step *= 0.8  # the last round gained only by overlooking shapes
            record, last = max(record, value), self._step < LEAST_STEP or count == MOST_ROUNDS
            if last or (count % 4 == 0 and value > best.bound):
                self._prove(overpaid.T.astype(float) * self._unit)
            if last or best.closed:
                return
            assert best.choice is not None
            likely = np.union1d(self._to_use(gains), best.choice)
            priced = self._sets[(self._kept.order + self._prices.order).any(axis=1)]
            before, self._sets = self._sets, np.union1d(priced, [likely, likely + len(gains)])
            self._prices, self._kept, self._direction = (
                each.regrouped(before, self._sets) for each in (self._prices, self._kept, self._direction)
            )
            core = np.argsort(-gains, kind="stable")[: CORE * max(len(self._to_use(gains)), 4)]
            self._round(np.union1d(core, best.choice), value)

    def _round(self, core: Ints, top: float) -> None:
        """Take steps among the `core` shapes, and keep the prices whose value passes `top`."""
        members, cost, often = self._members[core][:, self._sets], self._cost[core], np.zeros(len(core))
        for number in range(STEPS):
            value, gains, overpaid = self._evaluate(self._prices, members, cost)
            self._stalled += 1
            if value > top:
                top, self._kept, self._stalled = value, self._prices, 0
            elif self._stalled > 20:
                self._step, self._stalled = self._step * 0.7, 0
            used = self._to_use(gains)
            often[used] += 1
            if number % 5 == 0:
                self._try(np.sort(core[used]))
            # A poor first schedule would make the step far too long.
            aim = min(self._least, max(top, self.best.bound) * 1.03)
            self._move((overpaid[used] > 0).astype(np.float32), members[used], max(aim - value, 0.0))
        self._try(np.sort(core[self._to_use(often - STEPS / 10)]))

    def _move(self, served: Singles, members: Singles, rise: float) -> None:
        """Polyak's step with momentum, aimed at this `rise`. `served` is [shape, piece], for the shapes in use."""
        prices, inside = self._prices, members.T @ served
        slope = (inside - np.roll(inside, -1, axis=1)) * self.problem.stacks.carries
        order = MOMENTUM * self._direction.order + (1 - MOMENTUM) * slope
        order[(prices.order <= 0) & (order < 0)] = 0.0
        piece = MOMENTUM * self._direction.piece + (1 - MOMENTUM) * (1 - served.sum(axis=0))
        size = float((piece**2 + ORDER_STEP * (order**2).sum(axis=0)) @ self._scale) + 1e-3
        length = float(self._step * (1 - MOMENTUM) * rise / self._unit / size) * self._scale
        self._direction = _Prices(piece, order)
        self._prices = _Prices(
            prices.piece + length * piece, np.maximum(prices.order + ORDER_STEP * length * order, 0)
        )

    def _evaluate(self, prices: _Prices, members: Singles, cost: Singles) -> tuple[float, Floats, Singles]:
        """The Lagrangian value, each shape's gain, and what is overpaid [shape, piece]."""
        checkpoint()
        overpaid = members @ (np.roll(prices.order, 1, axis=1) - prices.order)
        overpaid += prices.piece
        overpaid -= cost
        np.maximum(overpaid, 0, out=overpaid)
        gains = overpaid.sum(axis=1).astype(float) * self._unit - self.problem.shape_cost
        value = prices.piece.sum(dtype=float) * self._unit - gains[self._to_use(gains)].sum()
        return float(value) + self.problem.fixed_cost, gains, overpaid

    def _to_use(self, gains: Floats) -> Ints:
        ranked = np.argsort(-gains, kind="stable")[: self._most]
        return ranked[gains[ranked] >= 0]

    def _try(self, shapes: Ints) -> None:
        if shapes.tobytes() not in self._tried:
            self._tried.add(shapes.tobytes())
            assignment, problem = assign_from(self.problem, shapes), self.problem
            self._least = min(
                self._least, assignment.least + problem.shape_cost * len(shapes) + problem.fixed_cost
            )
            self.best.offer(assignment.choice)

    def _prove(self, prices: Floats) -> None:
        """Raise the bound by these prices on x <= y, and rule out options by reduced-cost fixing."""
        # No price needs to pass the whole value; far beyond it, rounding would swamp the bound.
        problem, prices = self.problem, np.fmin(prices, self.best.value)
        cost, gains = (
            costs(problem, problem.candidates.rate) + prices,
            prices.sum(axis=0) - problem.shape_cost,
        )
        used = self._to_use(gains)
        bound = cheapest(problem, from_top(problem, cost))[0] + problem.fixed_cost - gains[used].sum()
        self.best.prove(bound)
        displaced = gains[used].min() if len(used) == self._most else 0.0
        extra = np.maximum(displaced - gains, 0.0) + reduced_costs(problem, cost)
        self.options = self.options & (bound + extra <= self.best.value * (1 + EXACT))
