"""AISC 360 Section E3: flexural buckling. Stresses in ksi."""

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes.calculation import Calculation, equation
from selector.constants import E

INELASTIC_UP_TO = 2.25  # Fy/Fe
_LOG_BASE = float(np.log(0.658))  # exp is several times quicker than a power


@equation("", "Lc/r", "", "12 × {Lc} / {r}")
def slenderness(Lc: Floats, r: Floats) -> Floats:
    """Lc in feet, r in inches."""
    return 12 * Lc / r


@equation("E3-4", "Fe", "ksi", "π² × E / {Lc_r}²")
def elastic_buckling_stress(Lc_r: Floats) -> Floats:
    """Infinite at zero length."""
    return np.pi**2 * E / Lc_r**2


@equation("E3-2", "Fn", "ksi", "0.658^({Fy} / {Fe}) × {Fy}")
def inelastic_nominal_stress(Fy: Floats, Fe: Floats) -> Floats:
    return np.exp(_LOG_BASE * Fy / Fe) * Fy


@equation("E3-3", "Fn", "ksi", "0.877 × {Fe}")
def elastic_nominal_stress(Fe: Floats) -> Floats:
    return 0.877 * Fe


@equation("E3-1", "Pn", "kips", "{Fn} × {Ag}")
def nominal_strength(Fn: Floats, Ag: Floats) -> Floats:
    return Fn * Ag


def nominal_stress(
    Fy: Floats, Fe: Floats, calc: Calculation, heading: str, symbol: str = "", where: Bools | bool = True
) -> tuple[Floats, Bools]:
    """Fn, and where it is elastic."""
    elastic = Fe < Fy / INELASTIC_UP_TO
    stocky, slim = (where & ~elastic, where & elastic) if calc.recording else (True, True)
    Fn = np.where(
        elastic,
        calc.apply(heading, elastic_nominal_stress, where=slim, symbol=symbol, Fe=Fe),
        calc.apply(heading, inelastic_nominal_stress, where=stocky, symbol=symbol, Fy=Fy, Fe=Fe),
    )
    return Fn, elastic
