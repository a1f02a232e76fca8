"""Teaching methods: Euler's elastic load, and Engel's design with a factor of safety. Inches and ksi."""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import Calculation, equation
from selector.codes.strut import Curve, Strut
from selector.shapes.sections import Sections

WARNING = (
    "euler is a teaching method, not a building code. It ignores inelastic, local and torsional buckling,"
    " so do not design a structure with it."
)
SHORT_UP_TO, LONG_FROM = 40.0, 150.0  # Lc/r


@equation("Euler", "Fe", "ksi", "π² × {E} / {Lc_r}²")
def critical_stress(E: Floats, Lc_r: Floats) -> Floats:
    return np.pi**2 * E / Lc_r**2


@equation("Euler", "Pn", "kips", "min({Fe}, {Fy}) × {Ag}")
def failure_load(Fe: Floats, Fy: Floats, Ag: Floats) -> Floats:
    """The lesser of buckling and crushing. For timber, Fy is the compressive strength Fc."""
    return np.minimum(Fe, Fy) * Ag


@equation("Engel", "Pa", "kips", "min({Fe} / {FS}, {Fy}) × {Ag}")
def allowable_load(Fe: Floats, FS: float, Fy: Floats, Ag: Floats) -> Floats:
    return np.minimum(Fe / FS, Fy) * Ag


def mode_load(critical_load: float, half_waves: int) -> float:
    return half_waves**2 * critical_load


def slenderness_class(Lc_r: float) -> str:
    return "short" if Lc_r <= SHORT_UP_TO else "long" if Lc_r >= LONG_FROM else "intermediate"


def curve(s: Sections, Fe: Floats, m: Strut, calc: Calculation) -> Curve:
    """The elastic branch is that of the allowable load."""
    heading = "Strength (a teaching method)"
    nominal = calc.apply(heading, failure_load, Fe=Fe, Fy=m.Fy, Ag=s.area)
    allowable = calc.apply(heading, allowable_load, Fe=Fe, FS=m.factor_of_safety, Fy=m.Fy, Ag=s.area)
    return Curve(nominal, Fe < m.factor_of_safety * m.Fy, np.zeros((), dtype=bool), allowable)
