"""AISC 360 Sections F2, F3 and F6: flexure of doubly symmetric rolled I-shapes. Kips and inches."""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation
from selector.constants import E

# Table B4.1b, as multiples of √(E/Fy).
FLANGE_COMPACT, FLANGE_NONCOMPACT, WEB_COMPACT = 0.38, 1.0, 3.76


@equation("F2-1", "Mp", "kip-in.", "{Fy} × {Z}")
def plastic_moment(Fy: Floats, Z: Floats) -> Floats:
    return Fy * Z


@equation("F2-5", "Lp", "in.", "1.76 × {ry} × √(E / {Fy})")
def plastic_length(ry: Floats, Fy: Floats) -> Floats:
    return 1.76 * ry * np.sqrt(E / Fy)


@equation("", "Jc/(Sx ho)", "", "{J} / ({Sx} × {ho})")
def torsion_ratio(J: Floats, Sx: Floats, ho: Floats) -> Floats:
    """With c = 1 (F2-8a)."""
    return J / (Sx * ho)


@equation(
    "F2-6", "Lr", "in.", "1.95 × {rts} × E / (0.7 × {Fy}) × √({Jc} + √({Jc}² + 6.76 × (0.7 × {Fy} / E)²))"
)
def inelastic_length(rts: Floats, Fy: Floats, Jc: Floats) -> Floats:
    """`Jc` is the torsion ratio."""
    return 1.95 * rts * E / (0.7 * Fy) * np.sqrt(Jc + np.sqrt(Jc**2 + 6.76 * (0.7 * Fy / E) ** 2))


@equation(
    "F2-2", "Mn", "kip-in.", "{Cb} × ({Mp} − ({Mp} − 0.7 × {Fy} × {Sx}) × ({Lb} − {Lp}) / ({Lr} − {Lp}))"
)
def inelastic_lateral_buckling(
    Cb: Floats, Mp: Floats, Fy: Floats, Sx: Floats, Lb: Floats, Lp: Floats, Lr: Floats
) -> Floats:
    return Cb * (Mp - (Mp - 0.7 * Fy * Sx) * (Lb - Lp) / (Lr - Lp))


@equation("F2-4", "Fcr", "ksi", "{Cb} × π² × E / ({Lb} / {rts})² × √(1 + 0.078 × {Jc} × ({Lb} / {rts})²)")
def lateral_buckling_stress(Cb: Floats, Lb: Floats, rts: Floats, Jc: Floats) -> Floats:
    return Cb * np.pi**2 * E / (Lb / rts) ** 2 * np.sqrt(1 + 0.078 * Jc * (Lb / rts) ** 2)


@equation("F2-3", "Mn", "kip-in.", "{Fcr} × {S}")
def buckling_moment(Fcr: Floats, S: Floats) -> Floats:
    return Fcr * S


@equation("F3-1", "Mn", "kip-in.", "{Mp} − ({Mp} − 0.7 × {Fy} × {S}) × ({λ} − {λp}) / ({λr} − {λp})")
def noncompact_flange(Mp: Floats, Fy: Floats, S: Floats, λ: Floats, λp: Floats, λr: Floats) -> Floats:
    return Mp - (Mp - 0.7 * Fy * S) * (λ - λp) / (λr - λp)


@equation("F3-2", "Mn", "kip-in.", "0.9 × E × min(max(4 / √{h_tw}, 0.35), 0.76) × {Sx} / {λ}²")
def slender_flange(h_tw: Floats, Sx: Floats, λ: Floats) -> Floats:
    return 0.9 * E * np.clip(4 / np.sqrt(h_tw), 0.35, 0.76) * Sx / λ**2


@equation("F6-1", "Mp", "kip-in.", "min({Fy} × {Zy}, 1.6 × {Fy} × {Sy})")
def minor_plastic_moment(Fy: Floats, Zy: Floats, Sy: Floats) -> Floats:
    return np.minimum(Fy * Zy, 1.6 * Fy * Sy)


@equation("F6-4", "Fcr", "ksi", "0.70 × E / {λ}²")
def minor_flange_stress(λ: Floats) -> Floats:
    return 0.70 * E / λ**2


@equation("F6-4", "Fcr", "ksi", "0.69 × E / {λ}²")
def minor_flange_stress_2016(λ: Floats) -> Floats:
    return 0.69 * E / λ**2
