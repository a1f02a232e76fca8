"""The rules besides the limit on types that link stacks, as prices.

    a stack has only shapes that are used         z[s, j] <= y[j]                   price >= 0
    a shape that is used meets each minimum       y[j] <= Σ share[p, j] × x[p, j]   price >= 0
    the pieces of a group agree                   x[p, j] = their mean              any price

z[s, j] is 1 if stack s has shape j in any of its pieces. So a stack pays for a shape once. With a row for each piece
instead, a mix of types could put a shape in different pieces, and seem to use only a fraction of it.

Weight that lands on another stack, and conflicts between stacks, get no price. That only leaves the bound lower.
"""

from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.problem import Problem
from selector.search.column_types.shape_tree import ShapeSet

# These rules concern one stack at a time, so only the limit on types links the stacks. Only then may a type give way
# to a lighter one for the same stacks, and each stack simply take the lightest type that serves it.
TYPE_DOMINANCE_HOLDS_UNDER = ("max_types", "self_weight", "conflicts")


def unlinked(problem: Problem) -> Problem:
    """The relaxation in which only the limit on types links the stacks. `problem` itself, if that is all it has."""
    return problem.keeping(TYPE_DOMINANCE_HOLDS_UNDER)


class Costs(NamedTuple):
    of_piece: Floats  # [piece, shape]
    of_use: Floats | None = None  # [stack, shape]: paid once by a stack that has the shape anywhere


class Links:
    """The prices are one flat array. They stand in the order of the rows above."""

    def __init__(self, problem: Problem, size: Floats) -> None:
        """`size` is about what each piece costs."""
        self._problem, stacks = problem, problem.stacks
        self._shapes = problem.options.shape[1]
        self._linked_stacks = len(stacks.bases) if problem.counts_shapes or problem.quotas else 0
        self._shares = [np.minimum(q.per_piece[:, None] * q.per_shape / q.least, 1.0) for q in problem.quotas]
        self._members = np.flatnonzero(np.bincount(stacks.node)[stacks.node] > 1)
        self._group = np.unique(stacks.node[self._members], return_inverse=True)[1]
        self.prices_pieces = bool(self._shares or len(self._members))
        of_stacks = np.bincount(stacks.stack, size) / np.bincount(stacks.stack)
        of_others = np.full(len(self._shares) + len(self._members), size.mean())
        self.scale: Floats = np.repeat(np.append(of_stacks[: self._linked_stacks], of_others), self._shapes)

    def _parts(self, prices: Floats) -> list[Floats]:
        rows, groups_start = prices.reshape(-1, self._shapes), self._linked_stacks + len(self._shares)
        return [rows[: self._linked_stacks], rows[self._linked_stacks : groups_start], rows[groups_start:]]

    def charged(self, cost: Floats, prices: Floats) -> Costs:
        """`cost` [piece, shape] with these prices in it."""
        uses, quotas, groups = self._parts(prices)
        if self.prices_pieces:
            cost = cost - sum(share * price for share, price in zip(self._shares, quotas, strict=True))
            cost[self._members] += self._off_mean(groups)
        return Costs(cost, uses if len(uses) else None)

    def gains(self, prices: Floats) -> Floats:
        """What each shape gains by being used, less its own cost."""
        uses, quotas, _ = self._parts(prices)
        gains: Floats = uses.sum(axis=0) - quotas.sum(axis=0) - self._problem.shape_cost
        return gains

    def limits(self, shapes: ShapeSet, prices: Floats, reach: float) -> tuple[Floats, Floats]:
        """How far each price may move from `prices` in one round.

        A price that lowers costs moves by at most `reach` times its scale, or it would favour unlisted types.
        """
        low, high = prices - reach * self.scale, prices + reach * self.scale
        uses, quotas, _ = self._parts(low)
        uses[:], quotas[:] = 0.0, quotas.clip(min=0)
        self._parts(high)[0][:] = np.where(
            shapes.undecided, np.inf, 0.0
        )  # no stack pays for a shape that is settled
        return low, high

    def slope(self, cells: Ints, pair: Ints, y: Bools) -> Floats:
        """By how much each row is broken by y, and by some pairs of a type and a stack: see `Pairs.cells_of`."""
        slope = np.zeros(len(self.scale))
        uses, quotas, groups = self._parts(slope)
        if len(uses):
            piece, shape = np.divmod(cells, self._shapes)
            once = np.unique(pair * self._shapes + shape, return_index=True)[1]
            np.add.at(uses, (self._problem.stacks.stack[piece[once]], shape[once]), 1.0)
            uses -= y
        if self.prices_pieces:
            x = np.bincount(cells, minlength=self._problem.options.size).reshape(-1, self._shapes)
            for row, share in zip(quotas, self._shares, strict=True):
                row += y - (share * x).sum(axis=0)
            groups += self._off_mean(x[self._members].astype(float))
        return slope

    def _off_mean(self, rows: Floats) -> Floats:
        sizes = np.bincount(self._group)
        totals = np.zeros((len(sizes), self._shapes))
        np.add.at(totals, self._group, rows)
        off: Floats = rows - (totals / sizes[:, None])[self._group]
        return off
