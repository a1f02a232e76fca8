"""AISC 360 Sections F7 and F8: flexure of rectangular and round HSS and pipe. Kips and inches."""

import numpy as np

from selector.arrays import Floats
from selector.codes.calculation import equation
from selector.constants import E

# Table B4.1b: compact and noncompact limits, as multiples of √(E/Fy); of E/Fy for round sections.
FLANGE_LIMITS, WEB_LIMITS, ROUND_LIMITS = (1.12, 1.40), (2.42, 5.70), (0.07, 0.31)
ROUND_UP_TO = 0.45


@equation("F7-2", "Mn", "kip-in.", "{Mp} − ({Mp} − {Fy} × {S}) × ({λ} − {λp}) / ({λr} − {λp})")
def noncompact_wall(Mp: Floats, Fy: Floats, S: Floats, λ: Floats, λp: Floats, λr: Floats) -> Floats:
    """360-22, for flanges and webs alike."""
    return Mp - (Mp - Fy * S) * (λ - λp) / (λr - λp)


@equation("F7-2", "Mn", "kip-in.", "{Mp} − ({Mp} − {Fy} × {S}) × (3.57 × {λ} × √({Fy} / E) − 4.0)")
def noncompact_flange_2016(Mp: Floats, Fy: Floats, S: Floats, λ: Floats) -> Floats:
    return Mp - (Mp - Fy * S) * (3.57 * λ * np.sqrt(Fy / E) - 4.0)


@equation("F7-6", "Mn", "kip-in.", "{Mp} − ({Mp} − {Fy} × {S}) × (0.305 × {λ} × √({Fy} / E) − 0.738)")
def noncompact_web_2016(Mp: Floats, Fy: Floats, S: Floats, λ: Floats) -> Floats:
    return Mp - (Mp - Fy * S) * (0.305 * λ * np.sqrt(Fy / E) - 0.738)


@equation("F7-4", "be", "in.", "min(1.92 × {t} × √(E / {Fy}) × (1 − 0.38 / {λ} × √(E / {Fy})), {λ} × {t})")
def effective_width(t: Floats, Fy: Floats, λ: Floats) -> Floats:
    root = np.sqrt(E / Fy)
    return np.minimum(1.92 * t * root * (1 - 0.38 / λ * root), λ * t)


@equation("", "ΔA", "in.²", "({λ} × {t} − {be}) × {t}")
def lost_area(λ: Floats, t: Floats, be: Floats) -> Floats:
    return (λ * t - be) * t


@equation("", "Δy", "in.", "{ΔA} × ({H} − {t}) / 2 / ({Ag} − {ΔA})")
def axis_shift(ΔA: Floats, H: Floats, t: Floats, Ag: Floats) -> Floats:
    """How far the neutral axis moves from the compression flange, as in the Manual's tables."""
    return ΔA * (H - t) / 2 / (Ag - ΔA)


@equation(
    "",
    "Se",
    "in.³",
    "({I} − {ΔA} × (({H} − {t})² / 4 + {t}² / 12) − ({Ag} − {ΔA}) × {Δy}²) / ({H} / 2 + {Δy})",
)
def effective_modulus(I: Floats, ΔA: Floats, H: Floats, t: Floats, Ag: Floats, Δy: Floats) -> Floats:
    return (I - ΔA * ((H - t) ** 2 / 4 + t**2 / 12) - (Ag - ΔA) * Δy**2) / (H / 2 + Δy)


@equation("F7-3", "Mn", "kip-in.", "{Fy} × {Se}")
def slender_flange(Fy: Floats, Se: Floats) -> Floats:
    return Fy * Se


@equation("F7-10", "Lp", "in.", "0.13 × E × {ry} × √({J} × {Ag}) / {Mp}")
def plastic_length(ry: Floats, J: Floats, Ag: Floats, Mp: Floats) -> Floats:
    return 0.13 * E * ry * np.sqrt(J * Ag) / Mp


@equation("F7-11", "Lr", "in.", "2 × E × {ry} × √({J} × {Ag}) / (0.7 × {Fy} × {Sx})")
def inelastic_length(ry: Floats, J: Floats, Ag: Floats, Fy: Floats, Sx: Floats) -> Floats:
    return 2 * E * ry * np.sqrt(J * Ag) / (0.7 * Fy * Sx)


@equation("F7-9", "Mn", "kip-in.", "2 × E × {Cb} × √({J} × {Ag}) / ({Lb} / {ry})")
def elastic_lateral_buckling(Cb: Floats, J: Floats, Ag: Floats, Lb: Floats, ry: Floats) -> Floats:
    return 2 * E * Cb * np.sqrt(J * Ag) / (Lb / ry)


@equation("F8-2", "Mn", "kip-in.", "(0.021 × E / {D_t} + {Fy}) × {S}")
def noncompact_round(D_t: Floats, Fy: Floats, S: Floats) -> Floats:
    return (0.021 * E / D_t + Fy) * S


@equation("F8-3", "Mn", "kip-in.", "0.33 × E / {D_t} × {S}")
def slender_round(D_t: Floats, S: Floats) -> Floats:
    return 0.33 * E / D_t * S
