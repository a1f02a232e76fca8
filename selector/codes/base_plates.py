"""The bending of a column's base plate: Manual Part 14, and the uniform stress block of AISC Design Guide 1.

Inches, kips, kip-in. and ksi. P is positive in compression, and M is never negative. The plate is N long, along the
column's depth d, and B wide. Mpl is a moment on one inch of its width.
"""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation
from selector.codes.h1 import OMEGA, PHI

PART_14, GUIDE = "Part 14", "DG 1"
# Where the plate bends, as parts of the column's depth and width, by the column's form.
BENDING_LINES = {"I": (0.95, 0.80), "box": (0.95, 0.95), "round": (0.80, 0.80)}
STEEL_DENSITY = 490 / 12**3  # lb per in.³


@equation(PART_14, "m", "in.", "({N} − {kd} × {d}) / 2")
def cantilever_along(N: Floats, kd: float, d: float) -> Floats:
    return (N - kd * d) / 2


@equation(PART_14, "n", "in.", "({B} − {kb} × {bf}) / 2")
def cantilever_across(B: Floats, kb: float, bf: float) -> Floats:
    return (B - kb * bf) / 2


@equation(PART_14, "X", "", "4 × {d} × {bf} / ({d} + {bf})² × {P} / {Pc}")
def load_parameter(d: float, bf: float, P: Floats, Pc: Floats) -> Floats:
    X: Floats = 4 * d * bf / (d + bf) ** 2 * P / Pc
    return X


@equation(PART_14, "λ", "", "min(2 × √{X} / (1 + √(1 − {X})), 1)")
def yield_line_factor(X: Floats) -> Floats:
    λ: Floats = np.minimum(2 * np.sqrt(X) / (1 + np.sqrt(np.maximum(1 - X, 0.0))), 1.0)
    return λ


@equation(PART_14, "λn'", "in.", "{λ} × √({d} × {bf}) / 4")
def cantilever_between_flanges(λ: Floats, d: float, bf: float) -> Floats:
    λn: Floats = λ * np.sqrt(d * bf) / 4
    return λn


@equation("", "fp", "ksi", "{P} / ({B} × {Y})")
def bearing_stress(P: Floats, B: Floats, Y: Floats) -> Floats:
    """Over a length Y, which is N under a concentric load."""
    return P / (B * Y)


@equation(GUIDE, "Mpl", "kip-in./in.", "{fp} × {l}² / 2")
def moment_under_full_bearing(fp: Floats, l: Floats) -> Floats:
    return fp * l**2 / 2


@equation(GUIDE, "Mpl", "kip-in./in.", "{fp} × {Y} × ({l} − {Y} / 2)")
def moment_under_short_bearing(fp: Floats, Y: Floats, l: Floats) -> Floats:
    """Where Y is less than the cantilever l."""
    return fp * Y * (l - Y / 2)


@equation("F11", "t", "in.", f"√(4 × {{Mpl}} / ({PHI:.2f} × {{Fy}}))")
def design_thickness(Mpl: Floats, Fy: float) -> Floats:
    return np.sqrt(4 * Mpl / (PHI * Fy))


@equation("F11", "t", "in.", f"√(4 × {OMEGA} × {{Mpl}} / {{Fy}})")
def allowable_thickness(Mpl: Floats, Fy: float) -> Floats:
    return np.sqrt(4 * OMEGA * Mpl / Fy)


THICKNESS = {"lrfd": design_thickness, "asd": allowable_thickness}


@equation(GUIDE, "qmax", "kips/in.", "{fpmax} × {B}")
def available_line_load(fpmax: Floats, B: Floats) -> Floats:
    return fpmax * B


@equation(GUIDE, "e", "in.", "{M} / {P}")
def eccentricity(M: Floats, P: Floats) -> Floats:
    return M / P


@equation(GUIDE, "ecrit", "in.", "{N} / 2 − {P} / (2 × {qmax})")
def critical_eccentricity(N: Floats, P: Floats, qmax: Floats) -> Floats:
    """Beyond it, the rods must pull."""
    return N / 2 - P / (2 * qmax)


@equation(GUIDE, "Y", "in.", "{N} − 2 × {e}")
def bearing_length_without_rods(N: Floats, e: Floats) -> Floats:
    return N - 2 * e


@equation(GUIDE, "Y", "in.", "({f} + {N} / 2) − √(({f} + {N} / 2)² − 2 × ({M} + {P} × {f}) / {qmax})")
def bearing_length_with_rods(f: Floats, N: Floats, M: Floats, P: Floats, qmax: Floats) -> Floats:
    """NaN where the plate is too small."""
    Y: Floats = (f + N / 2) - np.sqrt((f + N / 2) ** 2 - 2 * (M + P * f) / qmax)
    return Y


@equation(GUIDE, "T", "kips", "{qmax} × {Y} − {P}")
def tension_with_bearing(qmax: Floats, Y: Floats, P: Floats) -> Floats:
    """In one row of two rods."""
    return qmax * Y - P


@equation(GUIDE, "T", "kips", "−{P} / 2 + {M} / (2 × {f})")
def tension_without_bearing(P: Floats, M: Floats, f: Floats) -> Floats:
    """In one row of two rods, when the whole plate lifts."""
    return -P / 2 + M / (2 * f)


@equation("", "Tr", "kips", "{T} / 2")
def tension_in_one_rod(T: Floats) -> Floats:
    return T / 2


@equation(GUIDE, "x", "in.", "{f} − {d} / 2 + {tf} / 2")
def arm_to_flange(f: Floats, d: float, tf: float) -> Floats:
    return f - d / 2 + tf / 2


@equation("", "x", "in.", "{f} − min({kd} × {d}, {d} − {tw}) / 2")
def arm_to_wall(f: Floats, kd: float, d: float, tw: float) -> Floats:
    """For a tube: to the middle of its wall, or to the bending line if that is further."""
    return f - min(kd * d, d - tw) / 2


@equation(GUIDE, "be", "in.", "min({B}, 4 × {x})")
def width_bent_by_rods(B: Floats, x: Floats) -> Floats:
    """Each of two rods spreads at 45° over 2x, and over no more than its half of the plate."""
    return np.minimum(B, 4 * x)


@equation(GUIDE, "Mpl", "kip-in./in.", "{T} × {x} / {be}")
def moment_from_rods(T: Floats, x: Floats, be: Floats) -> Floats:
    return T * x / be
