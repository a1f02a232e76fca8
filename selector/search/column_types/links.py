"""The rules besides the limit on types that link stacks, as prices on each [piece, shape].

    a piece has only a shape that is used         x[p, j] <= y[j]                   price >= 0
    a shape that is used meets each minimum       y[j] <= Σ share[p, j] × x[p, j]   price >= 0
    the pieces of a group agree                   x[p, j] = their mean              any price

Weight that lands on another stack, and conflicts between stacks, get no price. That only leaves the bound lower.
"""

import numpy as np

from selector.arrays import Bools, Floats
from selector.program.problem import Problem

# These rules concern one stack at a time, so only the limit on types links the stacks. Only then may a type give way
# to a lighter one for the same stacks, and each stack simply take the lightest type that serves it.
TYPE_DOMINANCE_HOLDS_UNDER = ("max_types", "self_weight", "conflicts")


def unlinked(problem: Problem) -> Problem:
    """The relaxation in which only the limit on types links the stacks. `problem` itself, if that is all it has."""
    return problem.keeping(TYPE_DOMINANCE_HOLDS_UNDER)


class Links:
    """The prices are one flat array. They stand in the order of the rows above."""

    def __init__(self, problem: Problem, size: Floats) -> None:
        """`size` is about what each piece costs."""
        self._problem, stacks = problem, problem.stacks
        self._shapes = problem.options.shape[1]
        self._chosen = problem.options if problem.counts_shapes or problem.quotas else problem.options[:0]
        self._shares = [np.minimum(q.per_piece[:, None] * q.per_shape / q.least, 1.0) for q in problem.quotas]
        self._members = np.flatnonzero(np.bincount(stacks.node)[stacks.node] > 1)
        self._group = np.unique(stacks.node[self._members], return_inverse=True)[1]
        rows = np.concatenate(
            [
                size[: len(self._chosen)],
                np.full(len(self._shares), size.mean()),
                np.full(len(self._members), size.mean()),
            ]
        )
        self.scale: Floats = np.repeat(rows, self._shapes)
        self.least: Floats = np.zeros(len(self.scale))
        self._parts(self.least)[2][:] = -np.inf

    def _parts(self, prices: Floats) -> list[Floats]:
        return np.split(prices.reshape(-1, self._shapes), np.cumsum([len(self._chosen), len(self._shares)]))

    def charges(self, prices: Floats) -> Floats:
        """[piece, shape]: what the prices add to its cost."""
        used, quotas, groups = self._parts(prices)
        charges = used.copy() if len(used) else np.zeros(self._problem.options.shape)
        for share, price in zip(self._shares, quotas, strict=True):
            charges -= share * price
        charges[self._members] += self._off_mean(groups)
        return charges

    def shapes_to_use(self, prices: Floats) -> tuple[float, Bools]:
        """What the shapes that collect the most collect, less their own cost; and those shapes."""
        used, quotas, _ = self._parts(prices)
        gains = used.sum(axis=0) - quotas.sum(axis=0) - self._problem.shape_cost
        chosen = np.zeros(self._shapes, dtype=bool)
        chosen[np.argsort(-gains, kind="stable")[: self._problem.max_shapes]] = True
        chosen &= gains >= 0
        return float(gains[chosen].sum()), chosen

    def slope(self, x: Floats, y: Bools) -> Floats:
        """By how much x[piece, shape] and y[shape] break each row."""
        used = (x[: len(self._chosen)] - y) * self._chosen
        quotas = [y - (share * x).sum(axis=0) for share in self._shares]
        return np.concatenate([used.ravel(), *quotas, self._off_mean(x[self._members]).ravel()])

    def _off_mean(self, rows: Floats) -> Floats:
        sizes = np.bincount(self._group)
        totals = np.zeros((len(sizes), self._shapes))
        np.add.at(totals, self._group, rows)
        off: Floats = rows - (totals / sizes[:, None])[self._group]
        return off
