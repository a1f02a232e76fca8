"""The steel strength of ASTM F1554 anchor rods (AISC 360 Section J3), and where four of them stand in a plate.

Stress areas and washer widths are those of AISC Design Guide 1. Inches, kips and ksi.
"""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation

COUNT = 4
PHI, OMEGA = 0.75, 2.00
TENSILE_STRENGTH = {"36": 58.0, "55": 75.0, "105": 125.0}  # by grade

DIAMETERS = np.array([0.75, 0.875, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5])
STRESS_AREAS = np.array([0.334, 0.462, 0.606, 0.969, 1.41, 1.90, 2.50, 4.00])
WASHERS = np.array([2.0, 2.5, 3.0, 3.0, 3.5, 4.0, 5.0, 5.5])
# From a rod to the plate's edge, and at least as far to the column: half its washer, and half an inch.
# That gives the 1½ in. of Design Example K.9 for ¾-in. rods, and the 2 in. of the Guide's Example 4.7-9 for 1-in. rods.
EDGES = WASHERS / 2 + 0.5
LEAST_GAGE = 4.0  # the Guide's square that meets OSHA's erection load


@equation("", "f", "in.", "{N} / 2 − {edge}")
def lever_arm(N: Floats, edge: Floats) -> Floats:
    """From the column's centre to a row of two rods."""
    return N / 2 - edge


def gage(B: Floats) -> Floats:
    """Between the two rods of a row. Each stands in the middle of the half width that it bends."""
    return B / 2


@equation("J3-1", "Rn", "kips", "{Fu} × {Ase}")
def strength_of_stress_area(Fu: float, Ase: Floats) -> Floats:
    """As the footnote to Table J3.2 of 360-22 allows."""
    return Fu * Ase


@equation("J3-1", "Rn", "kips", "0.75 × {Fu} × π × {da}² / 4")
def strength_of_body_area(Fu: float, da: Floats) -> Floats:
    return 0.75 * Fu * np.pi * da**2 / 4


@equation("J3", "Rc", "kips", f"{PHI} × {{Rn}}")
def design_strength(Rn: Floats) -> Floats:
    return PHI * Rn


@equation("J3", "Rc", "kips", f"{{Rn}} / {OMEGA:.2f}")
def allowable_strength(Rn: Floats) -> Floats:
    return Rn / OMEGA


AVAILABLE = {"lrfd": design_strength, "asd": allowable_strength}
