"""ASCE 7 Sections 4.7 and 4.8: reduction of floor and roof live load. Areas in ft²."""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation

LEAST_ROOF_PSF = 12.0
# The least part of the load that is kept, for a column under one floor and under more.
LEAST_FLOOR = (0.5, 0.4)
LEAST_STORAGE = (1.0, 0.8)


@equation("ASCE 7 4.7-1", "L/Lo", "", "min(max(0.25 + 15 / √({KLL} × {AT}), {least}), 1)")
def floor_factor(KLL: Floats, AT: Floats, least: Floats) -> Floats:
    """The cap of 1 is the rule that KLL AT must reach 400 ft²."""
    with np.errstate(divide="ignore"):
        return np.minimum(np.maximum(0.25 + 15 / np.sqrt(KLL * AT), least), 1.0)


@equation("ASCE 7 4.8.2", "R1", "", "min(max(1.2 − 0.001 × {AT}, 0.6), 1)")
def roof_factor(AT: Floats) -> Floats:
    return np.clip(1.2 - 0.001 * AT, 0.6, 1.0)


def roof_pressure(Lo: float, R1: Floats) -> Floats:
    """Equation 4.8-1 in psf, for a flat roof (R2 = 1)."""
    return np.maximum(Lo * R1, min(Lo, LEAST_ROOF_PSF))
