"""AISC 360 Section J8: bearing on concrete. Inches, kips and ksi.

A plate is N long, along the column's depth, and B wide.
"""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation

PHI, OMEGA = 0.65, 2.31


@equation("J8", "√(A2/A1)", "", "min({Np} / {N}, {Bp} / {B}, 2)")
def confinement(Np: float, Bp: float, N: Floats, B: Floats) -> Floats:
    """On a pedestal Np × Bp. A2 is the largest concentric area with the plate's proportions."""
    return np.minimum(np.minimum(Np / N, Bp / B), 2.0)


@equation("J8-2", "Pp", "kips", "0.85 × {fc} × {N} × {B} × {confinement}")
def nominal_strength(fc: float, N: Floats, B: Floats, confinement: Floats) -> Floats:
    return 0.85 * fc * N * B * confinement


@equation("J8", "Pc", "kips", f"{PHI} × {{Pp}}")
def design_strength(Pp: Floats) -> Floats:
    return PHI * Pp


@equation("J8", "Pc", "kips", f"{{Pp}} / {OMEGA}")
def allowable_strength(Pp: Floats) -> Floats:
    return Pp / OMEGA


AVAILABLE = {"lrfd": design_strength, "asd": allowable_strength}


@equation("J8", "fp,max", "ksi", "{Pc} / ({N} × {B})")
def available_stress(Pc: Floats, N: Floats, B: Floats) -> Floats:
    return Pc / (N * B)
