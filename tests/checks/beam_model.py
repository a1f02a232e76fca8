"""A column as cubic beam elements, with stiffness and geometric matrices. It shares no code with the product.

Kips and inches. Each node has a displacement and a slope; for twisting, an angle and its rate.
"""

from typing import NamedTuple

import numpy as np

E, G = 29000.0, 11200.0
PARTS = 4  # elements in each length
HELD = {"pinned": (0,), "fixed": (0, 1), "guided": (1,), "free": ()}


class Length(NamedTuple):
    inches: float
    EI: float  # or E Cw
    P: float = 0.0  # or P ro²
    GJ: float = 0.0


def _bending(L):
    pattern = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    return np.array(pattern) * np.outer([1, L, 1, L], [1, L, 1, L]) / L**3


def _geometric(L):
    pattern = [[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]
    return np.array(pattern) * np.outer([1, L, 1, L], [1, L, 1, L]) / (30 * L)


def _matrices(lengths, supports):
    """`supports` names the condition at some ends of lengths, numbered from 0 at the bottom."""
    size = 2 * (PARTS * len(lengths) + 1)
    K, Kg = np.zeros((size, size)), np.zeros((size, size))
    for n in range(PARTS * len(lengths)):
        part, at = lengths[n // PARTS], slice(2 * n, 2 * n + 4)
        L = part.inches / PARTS
        K[at, at] += part.EI * _bending(L) + part.GJ * _geometric(L)
        Kg[at, at] += part.P * _geometric(L)
    held = [2 * PARTS * node + freedom for node, name in supports.items() for freedom in HELD[name]]
    free = np.setdiff1d(np.arange(size), held)
    return K[np.ix_(free, free)], Kg[np.ix_(free, free)], free, size


def buckling_factor(lengths, supports):
    """What the loads must be multiplied by for elastic buckling."""
    K, Kg, _, _ = _matrices(lengths, supports)
    return 1 / np.linalg.eigvals(np.linalg.solve(K, Kg)).real.max()


def end_moments(lengths, supports, node):
    """At the bottom and the top of each length, under a unit couple at `node`."""
    K, _, free, size = _matrices(lengths, supports)
    load, moved = np.zeros(size), np.zeros(size)
    load[2 * PARTS * node + 1] = 1.0
    moved[free] = np.linalg.solve(K, load[free])
    forces = [
        lengths[n // PARTS].EI * _bending(lengths[n // PARTS].inches / PARTS) @ moved[2 * n : 2 * n + 4]
        for n in range(PARTS * len(lengths))
    ]
    return np.array(forces)[:, 1::2].reshape(len(lengths), -1)[:, [0, -1]]


def largest_moments(lengths, supports, node):
    return np.abs(end_moments(lengths, supports, node)).max(axis=1)


def design_strength(Pe, area, Fy=50.0):
    """Equations E3-1 to E3-3, with φ = 0.9."""
    Fe = Pe / area
    return 0.9 * area * (0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe)
