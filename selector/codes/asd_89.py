"""Allowable stress design of the 1989 specification: Section E2 and Appendix B5. Inches and ksi.

The 1980 Manual has the same column formulas.
"""

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes import e7, q_method
from selector.codes.calculation import SCRATCH, Calculation, equation
from selector.codes.q_method import SlenderPlates, stiffened, unstiffened
from selector.codes.strut import LOCAL, Curve, Strut
from selector.constants import E
from selector.shapes.kinds import Element, ElementKind
from selector.shapes.sections import Sections

HEADING = "Allowable stress"

# Table B5.1: the largest noncompact ratio, times √Fy.
_LIMITS = {
    ElementKind.NONE: np.inf,
    ElementKind.ROLLED_FLANGE: 95,
    ElementKind.WELDED_FLANGE: 95,
    ElementKind.LEG: 76,
    ElementKind.STEM: 127,
    ElementKind.WEB: 253,
    ElementKind.HSS_WALL: 238,
    ElementKind.BOX_WALL: 238,
    ElementKind.COVER_PLATE: 238,
    ElementKind.ROUND_WALL: np.nan,
}
_LIMIT = np.array([_LIMITS[kind] for kind in ElementKind])
_FLANGE = unstiffened(("A-B5-3", "A-B5-4"), 195, 1.293, 0.00309, 26_200, with_e=False)
_UNSTIFFENED = {
    ElementKind.LEG: unstiffened(("A-B5-1", "A-B5-2"), 155, 1.340, 0.00447, 15_500, with_e=False),
    ElementKind.ROLLED_FLANGE: _FLANGE,
    ElementKind.WELDED_FLANGE: _FLANGE,
    ElementKind.STEM: unstiffened(("A-B5-5", "A-B5-6"), 176, 1.908, 0.00715, 20_000, with_e=False),
}
# Each formula starts where it first falls below the whole width.
_WALL = stiffened("A-B5-7", 183.7, 253, 50.3, with_e=False)
_WEB = stiffened("A-B5-8", 195.7, 253, 44.3, with_e=False)
_STIFFENED = {
    ElementKind.WEB: _WEB,
    ElementKind.COVER_PLATE: _WEB,
    ElementKind.HSS_WALL: _WALL,
    ElementKind.BOX_WALL: _WALL,
}


@equation("Table B5.1", "λr", "", "{c} / √({Fy} / {kc})")
def flat_limit(c: Floats, kc: Floats, Fy: Floats) -> Floats:
    return c / np.sqrt(Fy / kc)


@equation("Table B5.1", "λr", "", "3300 / {Fy}")
def round_limit(Fy: Floats) -> Floats:
    return 3300 / Fy


@equation("", "Kl/r", "", "π × √(E / {Fe})")
def equivalent_slenderness(Fe: Floats) -> Floats:
    """Kl/r itself for flexural buckling. The commentary treats twisting through it."""
    return np.pi * np.sqrt(E / Fe)


@equation("E2", "Cc", "", "√(2 × π² × E / ({Q} × {Fy}))")
def transition_slenderness(Q: Floats, Fy: Floats) -> Floats:
    return np.sqrt(2 * np.pi**2 * E / (Q * Fy))


@equation("E2-1", "FS", "", "5/3 + 3 × ({Kl_r} / {Cc}) / 8 − ({Kl_r} / {Cc})³ / 8")
def factor_of_safety(Kl_r: Floats, Cc: Floats) -> Floats:
    """23/12 from Cc on."""
    rho: Floats = np.minimum(Kl_r / Cc, 1.0)
    return 5 / 3 + rho * (3 - rho * rho) / 8


@equation("E2-1, A-B5-11", "Fa", "ksi", "{Q} × (1 − ({Kl_r} / {Cc})² / 2) × {Fy} / {FS}")
def inelastic_allowable_stress(Q: Floats, Fy: Floats, Kl_r: Floats, Cc: Floats, FS: Floats) -> Floats:
    return Q * (1 - (Kl_r / Cc) ** 2 / 2) * Fy / FS


@equation("E2-2", "Fa", "ksi", "12 × π² × E / (23 × {Kl_r}²)")
def elastic_allowable_stress(Kl_r: Floats) -> Floats:
    return 12 * np.pi**2 * E / (23 * Kl_r**2)


@equation("A-B5-9", "Fa", "ksi", "min({Fa}, 662 / {D_t} + 0.40 × {Fy})")
def round_allowable_stress(Fa: Floats, D_t: Floats, Fy: Floats) -> Floats:
    return np.minimum(Fa, 662 / D_t + 0.40 * Fy)


@equation("", "Pa", "kips", "{Fa} × {Ag}")
def allowable_load(Fa: Floats, Ag: Floats) -> Floats:
    return Fa * Ag


def _kc(s: Sections, element: Element) -> Floats:
    return np.where((element.kind == ElementKind.WELDED_FLANGE) & (s.h_t > 70), 4.05 / s.h_t**0.46, 1.0)


def width_check(s: Sections, element: Element, Fy: Floats, calc: Calculation) -> tuple[Floats, Floats]:
    """The width-to-thickness ratio and its limit."""
    tube = element.kind == ElementKind.ROUND_WALL
    flat = ~tube & (element.kind != ElementKind.NONE)
    e7.note_ratio(element, element.clear_ratio, calc)
    limit = calc.apply(LOCAL, flat_limit, where=flat, c=_LIMIT[element.kind], kc=_kc(s, element), Fy=Fy)
    return element.clear_ratio, np.where(tube, calc.apply(LOCAL, round_limit, where=tube, Fy=Fy), limit)


def too_thin(s: Sections, Fy: Floats) -> Bools:
    return s.D_t >= 13_000 / Fy


def allowable_stress(Kl_r: Floats, Q: Floats, Fy: Floats, calc: Calculation) -> tuple[Floats, Floats, Bools]:
    """Fa, the factor of safety in it, and where it is elastic."""
    Cc = calc.apply(HEADING, transition_slenderness, Q=Q, Fy=Fy)
    elastic = Kl_r > Cc
    FS = calc.apply(HEADING, factor_of_safety, where=~elastic, Kl_r=Kl_r, Cc=Cc)
    Fa = np.where(
        elastic,
        calc.apply(HEADING, elastic_allowable_stress, where=elastic, Kl_r=Kl_r),
        calc.apply(HEADING, inelastic_allowable_stress, where=~elastic, Q=Q, Fy=Fy, Kl_r=Kl_r, Cc=Cc, FS=FS),
    )
    return Fa, FS, elastic


def curve(s: Sections, Fe: Floats, m: Strut, calc: Calculation) -> Curve:
    """The nominal strength is the allowable load without its factor of safety."""
    Fy = m.Fy
    Kl_r = calc.apply(HEADING, equivalent_slenderness, Fe=Fe)
    plates = [SlenderPlates.of(e, *width_check(s, e, Fy, calc), _kc(s, e)) for e in s.elements]
    Qs = q_method.stress_factor(plates, _UNSTIFFENED, Fy, calc)

    def on_effective_area(Qa: Floats) -> Floats:
        return allowable_stress(Kl_r, Qs * Qa, Fy, SCRATCH)[0] / Qa

    Qa = q_method.effective_area_factor(plates, _STIFFENED, s.area, 0.6 * Qs * Fy, on_effective_area, calc)
    Q = calc.apply(LOCAL, q_method.reduction_factor, where=Qs * Qa < 1, Qs=Qs, Qa=Qa)
    Fa, FS, elastic = allowable_stress(Kl_r, Q, Fy, calc)
    stress, reduced = Fa * FS, (Q < 1) & ~elastic
    if (tube := plates[0].kind == ElementKind.ROUND_WALL).any():
        capped = calc.apply(HEADING, round_allowable_stress, where=tube, Fa=Fa, D_t=s.D_t, Fy=Fy)
        at_zero_length = round_allowable_stress(np.inf, s.D_t, Fy) * 5 / 3
        stress = np.where(tube, np.minimum(stress, at_zero_length), stress)
        Fa, reduced = np.where(tube, capped, Fa), reduced | (tube & (capped < Fa))
    return Curve(stress * s.area, elastic, reduced, calc.apply("Strength", allowable_load, Fa=Fa, Ag=s.area))
