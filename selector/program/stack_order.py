"""The stack rule as a partial order on shapes, and the prefix minimum that every pass along a stack needs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Bools
from selector.shapes.sections import Sections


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
        shapes = len(related)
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
        self._chains = np.array([chain + chain[-1:] * (longest - len(chain)) for chain in chains])
        prefix = np.stack([related[:, chain].sum(axis=1) for chain in chains], axis=1)
        ends = np.where(prefix > 0, np.arange(len(chains)) * longest + prefix - 1, -1)
        ends = np.sort(ends, axis=1)[:, ::-1][:, : (prefix > 0).sum(axis=1).max()]
        self._ends = np.where(ends >= 0, ends, ends[:, :1]).T.reshape(-1, shapes)

    def __call__(self, values: NDArray[Any]) -> NDArray[Any]:
        """`values` is [row, shape], of floats or of booleans."""
        running = np.minimum.accumulate(values[:, self._chains], axis=2).reshape(len(values), -1)
        least = running[:, self._ends[0]]
        for ends in self._ends[1:]:
            np.minimum(least, running[:, ends], out=least)
        return least
