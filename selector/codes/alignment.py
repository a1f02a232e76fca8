"""Effective length in frames: the alignment charts of the commentary to Appendix 7, solved exactly."""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation

LEAST_K = {False: 0.5, True: 1.0}  # braced, sway
# What a girder's I/L is worth when its far end is not a like joint: braced, sway.
FAR_END = {"rigid": (1.0, 1.0), "pinned": (1.5, 0.5), "fixed": (2.0, 2 / 3)}
_ROUNDS = 6  # Newton's method starts within 2% of the root, and has all its figures after four
_MOST_G = 1e12  # stands for a perfect hinge


@equation("C2-2", "τb", "", "1 up to {alpha} × {Pr} / {Pns} = 0.5, then 4 × (αPr/Pns) × (1 − αPr/Pns)")
def stiffness_reduction(alpha: float, Pr: Floats, Pns: Floats) -> Floats:
    """Zero from the strength of the cross-section on."""
    ratio = np.clip(alpha * Pr / Pns, 0.5, 1.0)
    return 4 * ratio * (1 - ratio)


@equation("C-A-7-3", "G", "", "({column} + {next_column}) / {girders}")
def joint_ratio(column: Floats, next_column: Floats, girders: Floats) -> Floats:
    """Each is a sum of I/L; a column's is times its τb."""
    return (column + next_column) / girders


def inelastic_ratio(G: Floats, tau_b: Floats) -> Floats:
    """10 and 1 are the conventions for a base, not ratios of stiffness, so τb leaves them alone."""
    return np.where((G == 10) | (G == 1), G, G * tau_b)


@equation("C-A-7-2", "K", "", "root of ({GA} × {GB} × (π/K)² − 36) / (6 × ({GA} + {GB})) = (π/K) / tan(π/K)")
def sway_k(GA: Floats, GB: Floats) -> Floats:
    GA, GB = np.minimum(GA, _MOST_G), np.minimum(GB, _MOST_G)
    product, total = GA * GB, GA + GB
    # With u = π/K, and times sin(u)/u so that nothing is singular.
    u = np.pi * np.sqrt((total + 7.5) / (1.6 * product + 4 * total + 7.5))
    for _ in range(_ROUNDS):
        sin, cos = np.sin(u), np.cos(u)
        value = (product * u - 36 / u) * sin - 6 * total * cos
        slope = (product + 36 / u**2 + 6 * total) * sin + (product * u - 36 / u) * cos
        u = u - value / slope
    return np.maximum(np.pi / u, LEAST_K[True])


@equation(
    "C-A-7-1",
    "K",
    "",
    "root of {GA} × {GB} × (π/K)² / 4 + ({GA} + {GB}) / 2 × (1 − (π/K) / tan(π/K)) + 2 tan(π/2K) / (π/K) = 1",
)
def braced_k(GA: Floats, GB: Floats) -> Floats:
    GA, GB = np.minimum(GA, _MOST_G), np.minimum(GB, _MOST_G)
    quarter, mean = GA * GB / 4, (GA + GB) / 2
    # With u = π/K, and times sin(u) so that nothing is singular.
    u = np.pi * (12 * quarter + 4 * mean + 1.28) / (12 * quarter + 2.8 * mean + 0.64)
    for _ in range(_ROUNDS):
        sin, cos = np.sin(u), np.cos(u)
        factor = quarter * u**2 + mean - 1
        value = factor * sin - mean * u * cos + 2 * (1 - cos) / u
        slope = (2 * quarter * u + mean * u + 2 / u) * sin + (factor - mean) * cos - 2 * (1 - cos) / u**2
        u = u - value / slope
    return np.clip(np.pi / u, LEAST_K[False], 1.0)
