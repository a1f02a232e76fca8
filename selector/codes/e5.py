"""AISC 360 Section E5: the effective slenderness of a single angle that is loaded through one leg."""

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes.calculation import Calculation, Equation, equation
from selector.constants import E

MOST_SLENDERNESS = 200.0
LEG_RATIO_UNDER = 1.7
HEADING = "Single angle"


def twists_from(Fy: Floats) -> Floats:
    """The long leg's b/t past which 360-16 and 360-22 check flexural-torsional buckling."""
    return 0.71 * np.sqrt(E / Fy)


def _line(number: str, start: float, slope: float) -> Equation:
    return Equation(
        number, "Lc/r", "", f"{start:g} + {slope:g} × {{L_ra}}", lambda L_ra: start + slope * L_ra
    )


def _short_leg(number: str, added: float, least: float) -> Equation:
    formula = f"max({{Lc_r}} + {added:g} × (({{bl}} / {{bs}})² − 1), {least:g} × 12 × {{L}} / {{rz}})"
    return Equation(
        number,
        "Lc/r",
        "",
        formula,
        lambda Lc_r, bl, bs, L, rz: np.maximum(Lc_r + added * ((bl / bs) ** 2 - 1), least * 12 * L / rz),
    )


# The L/ra where the two lines meet, the lines, and the rule for the short leg.
_PLANAR = (80.0, _line("E5-1", 72, 0.75), _line("E5-2", 32, 1.25), _short_leg("E5(a)", 4, 0.95))
_SPACE = (75.0, _line("E5-3", 60, 0.8), _line("E5-4", 45, 1), _short_leg("E5(b)", 6, 0.82))


@equation("", "L/ra", "", "12 × {L} / {ra}")
def leg_slenderness(L: Floats, ra: Floats) -> Floats:
    """L in feet; ra about the axis parallel to the connected leg."""
    return 12 * L / ra


def effective_slenderness(
    *, L: Floats, ra: Floats, rz: Floats, bl: Floats, bs: Floats, space: Bools, short_leg: Bools,
    calc: Calculation, where: Bools,
) -> Floats:  # fmt: skip
    """Lc/r of a member of a space truss, or else of a planar truss or by itself."""
    L_ra = calc.apply(HEADING, leg_slenderness, where=where, L=L, ra=ra)
    ratios = []
    for truss, (knee, lower, upper, increased) in ((space, _SPACE), (~space, _PLANAR)):
        here, stocky = where & truss, L_ra <= knee
        Lc_r = np.where(
            stocky,
            calc.apply(HEADING, lower, where=here & stocky, L_ra=L_ra),
            calc.apply(HEADING, upper, where=here & ~stocky, L_ra=L_ra),
        )
        more = calc.apply(HEADING, increased, where=here & short_leg, Lc_r=Lc_r, bl=bl, bs=bs, L=L, rz=rz)
        ratios.append(np.where(short_leg, more, Lc_r))
    return np.where(space, *ratios)
