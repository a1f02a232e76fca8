"""AISC 360-16 and 360-22 Section E4: torsional and flexural-torsional buckling. Inches and ksi.

The coupled modes are solved for 1/Fe, which stays finite where a length is zero.
"""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation
from selector.constants import E, G


def _torsional_resistance(Cw: Floats, J: Floats, Lcz: Floats) -> Floats:
    """Infinite where twisting is prevented all along. Lcz in feet."""
    return np.where(Lcz > 0, np.pi**2 * E * Cw / (12 * Lcz) ** 2 + G * J, np.inf)


@equation("E4-2", "Fe", "ksi", "(π² × E × {Cw} / (12 × {Lcz})² + G × {J}) / ({Ix} + {Iy})")
def doubly_symmetric_stress(Cw: Floats, J: Floats, Lcz: Floats, Ix: Floats, Iy: Floats) -> Floats:
    return _torsional_resistance(Cw, J, Lcz) / (Ix + Iy)


@equation("E4-7", "Fez", "ksi", "(π² × E × {Cw} / (12 × {Lcz})² + G × {J}) / ({Ag} × {ro}²)")
def torsional_stress(Cw: Floats, J: Floats, Lcz: Floats, Ag: Floats, ro: Floats) -> Floats:
    return _torsional_resistance(Cw, J, Lcz) / (Ag * ro**2)


@equation(
    "E4-3",
    "Fe",
    "ksi",
    "({Fey} + {Fez}) / (2 × {H}) × (1 − √(1 − 4 × {Fey} × {Fez} × {H} / ({Fey} + {Fez})²))",
)
def singly_symmetric_stress(Fey: Floats, Fez: Floats, H: Floats) -> Floats:
    """y is the axis of symmetry."""
    b, c = 1 / Fey, 1 / Fez
    return 2 / (b + c + np.sqrt((b - c) ** 2 + 4 * (1 - H) * b * c))


@equation("E4-3", "Fe", "ksi", singly_symmetric_stress.formula.replace("Fey", "Fex"))
def x_symmetric_stress(Fex: Floats, Fez: Floats, H: Floats) -> Floats:
    """For a channel, and for an equal angle with x as its major axis."""
    return singly_symmetric_stress(Fex, Fez, H)


@equation(
    "E4-4",
    "Fe",
    "ksi",
    "lowest root of (Fe − {Fex})(Fe − {Fey})(Fe − {Fez})"
    " − Fe²(Fe − {Fey})({xo} / {ro})² − Fe²(Fe − {Fex})({yo} / {ro})² = 0",
)
def unsymmetric_stress(Fex: Floats, Fey: Floats, Fez: Floats, xo: Floats, yo: Floats, ro: Floats) -> Floats:
    """x and y are the principal axes.

    1/Fe is the largest eigenvalue of a symmetric 3 × 3 matrix, which has a closed form.
    """
    a, b, c = 1 / Fex, 1 / Fey, 1 / Fez
    p, q = a * c * (xo / ro) ** 2, b * c * (yo / ro) ** 2  # squares of the off-diagonal terms
    mean = (a + b + c) / 3
    a, b, c = a - mean, b - mean, c - mean
    spread = np.sqrt((a * a + b * b + c * c + 2 * (p + q)) / 6)
    cosine = np.clip((a * b * c - b * p - a * q) / (2 * spread * spread * spread), -1.0, 1.0)
    return 1 / (mean + np.where(spread > 0, 2 * spread * np.cos(np.arccos(cosine) / 3), 0.0))
