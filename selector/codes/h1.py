"""AISC 360 Section H1, with what feeds it: Cb (F1), B1 (Appendix 8) and tensile yielding (D2).

End moments are values of the moment diagram: with one sign, the member bends in single curvature.
"""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation
from selector.constants import E

PHI, OMEGA = 0.90, 1.67  # for flexure and for tensile yielding alike
LARGE_AXIAL_FROM = 0.2  # Pr/Pc


@equation("", "M1/M2", "", "−{M1} / {M2}")
def end_moment_ratio(M1: Floats, M2: Floats) -> Floats:
    """From the smaller and the larger end moment. Positive in reverse curvature; -1 with no moment."""
    ratio = np.full_like(M2, -1.0)
    np.divide(-M1, M2, out=ratio, where=M2 != 0)
    return ratio + 0.0  # no negative zero on a sheet


@equation("A-8-4", "Cm", "", "0.6 − 0.4 × {M1_M2}")
def equivalent_moment_factor(M1_M2: Floats) -> Floats:
    return 0.6 - 0.4 * M1_M2


@equation(
    "F1-1",
    "Cb",
    "",
    "12.5 / (2.5 + 3 × |3 − {M1_M2}| / 4 + 4 × |1 − {M1_M2}| / 2 + 3 × |1 − 3 × {M1_M2}| / 4)",
)
def moment_gradient_factor(M1_M2: Floats) -> Floats:
    """With the quarter-point moments of a straight diagram, as parts of the larger end moment."""
    return 12.5 / (2.5 + 0.75 * (3 - M1_M2) + 2 * (1 - M1_M2) + 0.75 * abs(1 - 3 * M1_M2))


@equation("A-8-5", "Pe1", "kips", "π² × E × {I} / (12 × {Lc1})²")
def elastic_buckling_load(I: Floats, Lc1: Floats) -> Floats:
    """`Lc1` in feet."""
    return np.pi**2 * E * I / (12 * Lc1) ** 2


@equation("A-8-5", "Pe1*", "kips", "0.8 × {tau_b} × {Pe1}")
def reduced_buckling_load(tau_b: Floats, Pe1: Floats) -> Floats:
    """With the EI* of the direct analysis method. Zero without stiffness, however short the member."""
    return np.where(tau_b > 0, 0.8 * tau_b * Pe1, 0.0)


@equation("A-8-3", "B1", "", "max({Cm} / (1 − {α} × {Pr} / {Pe1}), 1)")
def amplifier(Cm: Floats, α: float, Pr: Floats, Pe1: Floats) -> Floats:
    """Infinite from buckling on."""
    return np.maximum(Cm / np.maximum(1 - α * Pr / Pe1, 0.0), 1.0)


@equation("A-8-1", "Mr", "kip-ft", "{B1} × {Mnt}")
def amplified_moment(B1: Floats, Mnt: Floats) -> Floats:
    return B1 * Mnt


@equation("H1.2", "Pey", "kips", "π² × E × {Iy} / (12 × {Lb})²")
def tension_buckling_load(Iy: Floats, Lb: Floats) -> Floats:
    """`Lb` in feet."""
    return elastic_buckling_load(Iy, Lb)


@equation("H1.2", "Cb", "", "{Cb} × √(1 + {α} × {Pr} / {Pey})")
def gradient_in_tension(Cb: Floats, α: float, Pr: Floats, Pey: Floats) -> Floats:
    return Cb * np.sqrt(1 + α * Pr / Pey)


@equation("D2-1", "Pn", "kips", "{Fy} × {Ag}")
def tensile_yielding(Fy: Floats, Ag: Floats) -> Floats:
    return Fy * Ag


@equation("F1", "Mc", "kip-ft", f"{PHI:.2f} × {{Mn}} / 12")
def design_moment(Mn: Floats) -> Floats:
    return Mn * (PHI / 12)


@equation("F1", "Mc", "kip-ft", f"{{Mn}} / {OMEGA} / 12")
def allowable_moment(Mn: Floats) -> Floats:
    return Mn / (OMEGA * 12)


@equation("D2", "Pc", "kips", f"{PHI:.2f} × {{Pn}}")
def design_tension(Pn: Floats) -> Floats:
    return PHI * Pn


@equation("D2", "Pc", "kips", f"{{Pn}} / {OMEGA}")
def allowable_tension(Pn: Floats) -> Floats:
    return Pn / OMEGA


AVAILABLE_MOMENT = {"lrfd": design_moment, "asd": allowable_moment}
AVAILABLE_TENSION = {"lrfd": design_tension, "asd": allowable_tension}


@equation("", "ratio", "", "{Pr} / {Pc}")
def axial_ratio(Pr: Floats, Pc: Floats) -> Floats:
    """Infinite where there is no strength, even without load."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(Pc > 0, Pr / Pc, np.inf)


@equation("", "Mr/Mc", "", "{Mr} / {Mc}")
def moment_ratio(Mr: Floats, Mc: Floats) -> Floats:
    return Mr / Mc


@equation("H1-1a", "ratio", "", "{Pr_Pc} + 8/9 × ({Mrx_Mcx} + {Mry_Mcy})")
def large_axial(Pr_Pc: Floats, Mrx_Mcx: Floats, Mry_Mcy: Floats) -> Floats:
    return Pr_Pc + 8 / 9 * (Mrx_Mcx + Mry_Mcy)


@equation("H1-1b", "ratio", "", "{Pr_Pc} / 2 + {Mrx_Mcx} + {Mry_Mcy}")
def small_axial(Pr_Pc: Floats, Mrx_Mcx: Floats, Mry_Mcy: Floats) -> Floats:
    return Pr_Pc / 2 + (Mrx_Mcx + Mry_Mcy)
