"""The stack rule as a partial order on shapes, and the prefix minimum that every pass along a stack needs."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Bools
from selector.checkpoints import checkpoint
from selector.shapes.sections import Sections

WIDE = 200  # from so many values a step, a loop over the steps beats numpy's accumulate


def stack_order(sections: Sections, stack: str) -> Bools:
    """[lower, upper]: whether the upper shape may stand on the lower. Reflexive and transitive."""
    if stack == "free":
        return np.ones((len(sections), len(sections)), dtype=bool)
    fits: Bools = sections.weight[:, None] >= sections.weight
    if stack == "same-series":
        series = np.unique(sections.series, return_inverse=True)[1]
        fits &= series[:, None] == series
    else:
        fits &= sections.nominal_depth[:, None] >= sections.nominal_depth
        fits &= sections.width[:, None] >= sections.width
    return fits


class PrefixMinimum:
    """For each shape j, the least value among the shapes k with related[j, k].

    The order is cut into chains. What j relates to is a prefix of each chain, so running minima answer
    for all shapes in about linear time, where comparing all pairs would take quadratic time.
    """

    def __init__(self, related: Bools) -> None:
        chains: list[list[int]] = []
        for j in np.argsort(related.sum(axis=1), kind="stable").tolist():
            row = related[j]
            for chain in reversed(chains):
                if row[chain[-1]]:
                    chain.append(j)
                    break
            else:
                chains.append([j])
        longest = max(map(len, chains))
        self._chains = np.array([chain + chain[-1:] * (longest - len(chain)) for chain in chains]).T
        prefix = np.stack([related[:, chain].sum(axis=1) for chain in chains], axis=1)
        ends = np.where(prefix > 0, (prefix - 1) * len(chains) + np.arange(len(chains)), -1)
        # Shapes that reach into the most chains come first, so that each later step takes fewer of them.
        ranked = np.argsort(-(prefix > 0).sum(axis=1), kind="stable")
        self._place = np.argsort(ranked)
        self._ends = [step[step >= 0] for step in np.sort(ends[ranked], axis=1).T[::-1] if step[0] >= 0]

    def __call__(self, values: NDArray[Any]) -> NDArray[Any]:
        """`values` is [row, shape], of floats or of booleans."""
        checkpoint()
        running = np.ascontiguousarray(values.T)[self._chains]
        if running[0].size < WIDE:
            np.minimum.accumulate(running, axis=0, out=running)
        else:
            for before, after in pairwise(running):
                np.minimum(before, after, out=after)
        running = running.reshape(self._chains.size, len(values))
        least: NDArray[Any] = running[self._ends[0]]
        for ends in self._ends[1:]:
            np.minimum(least[: len(ends)], running[ends], out=least[: len(ends)])
        return least[self._place].T
