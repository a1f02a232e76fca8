"""AISC 360-16 and 360-22 Table B4.1a and Section E7: slender elements. Inches and ksi."""

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes import e3
from selector.codes.calculation import Calculation, equation
from selector.codes.strut import LOCAL, NOMINAL, Curve, Strut
from selector.constants import E
from selector.shapes.kinds import Element, ElementKind
from selector.shapes.sections import Sections

# λr / √(E/Fy) of Table B4.1a, then c1 and c2 of Table E7.1.
_PLATES = {
    ElementKind.NONE: (np.inf, 0.0, 1.0),
    ElementKind.ROLLED_FLANGE: (0.56, 0.22, 1.49),
    ElementKind.WELDED_FLANGE: (0.64, 0.22, 1.49),
    ElementKind.LEG: (0.45, 0.22, 1.49),
    ElementKind.STEM: (0.75, 0.22, 1.49),
    ElementKind.WEB: (1.49, 0.18, 1.31),
    ElementKind.HSS_WALL: (1.40, 0.20, 1.38),
    ElementKind.BOX_WALL: (1.49, 0.18, 1.31),  # case 8: case 6 is for HSS alone
    ElementKind.COVER_PLATE: (1.40, 0.18, 1.31),
    ElementKind.ROUND_WALL: (0.11, 0.0, 1.0),  # of E/Fy, without the root
}
_LIMIT, _C1, _C2 = np.array([_PLATES[kind] for kind in ElementKind]).T
ROUND_UNDER = 0.45  # D/t, of E/Fy


@equation("Table B4.1a", "λr", "", "{c} × √({kc} × E / {Fy})")
def flat_limit(c: Floats, kc: Floats, Fy: Floats) -> Floats:
    return c * np.sqrt(kc * E / Fy)


@equation("Table B4.1a", "λr", "", "0.11 × E / {Fy}")
def round_limit(Fy: Floats) -> Floats:
    return 0.11 * E / Fy


@equation("E7-5", "Fel", "ksi", "({c2} × {limit} / {ratio})² × {Fy}")
def local_buckling_stress(c2: Floats, limit: Floats, ratio: Floats, Fy: Floats) -> Floats:
    return (c2 * limit / ratio) ** 2 * Fy


@equation("E7-3", "be/b", "", "min((1 − {c1} × √({Fel} / {Fn})) × √({Fel} / {Fn}), 1)")
def effective_width(c1: Floats, Fel: Floats, Fn: Floats) -> Floats:
    root = np.sqrt(Fel / Fn)
    return np.minimum((1 - c1 * root) * root, 1.0)


@equation("", "ΔA", "in.²", "(1 − {be_b}) × {bt}")
def lost_area(be_b: Floats, bt: Floats) -> Floats:
    """bt is the area of all like elements."""
    return (1 - be_b) * bt


@equation("E7-7", "Ae/Ag", "", "min(0.038 × E / ({Fy} × {D_t}) + 2/3, 1)")
def round_effective_area(Fy: Floats, D_t: Floats) -> Floats:
    return np.minimum(0.038 * E / (Fy * D_t) + 2 / 3, 1.0)


@equation("E7-1", "Pn", "kips", "{Fn} × ({Ag} − {lost})")
def nominal_strength(Fn: Floats, Ag: Floats, lost: Floats) -> Floats:
    return Fn * (Ag - lost)


def welded_kc(s: Sections, element: Element) -> Floats:
    """kc for a welded flange, and 1 for every other element. A welded I keeps its web's h/tw in `h_t`."""
    return np.where(element.kind == ElementKind.WELDED_FLANGE, np.clip(4 / np.sqrt(s.h_t), 0.35, 0.76), 1.0)


def width_check(s: Sections, element: Element, Fy: Floats, calc: Calculation) -> tuple[Floats, Floats]:
    """λ and λr."""
    tube = element.kind == ElementKind.ROUND_WALL
    flat = ~tube & (element.kind != ElementKind.NONE)
    note_ratio(element, element.ratio, calc)
    limit = calc.apply(LOCAL, flat_limit, where=flat, c=_LIMIT[element.kind], kc=welded_kc(s, element), Fy=Fy)
    if tube.any():
        limit = np.where(tube, calc.apply(LOCAL, round_limit, where=tube, Fy=Fy), limit)
    return element.ratio, limit


def note_ratio(element: Element, ratio: Floats, calc: Calculation) -> None:
    for name in np.unique(element.name).tolist() if calc.recording else ():
        if name:
            calc.note(LOCAL, "λ", ratio, "", f"width to thickness of the {name}", where=element.name == name)


def too_thin(s: Sections, Fy: Floats) -> Bools:
    """Round walls that Section E7 does not cover."""
    return s.D_t >= ROUND_UNDER * E / Fy


def curve(s: Sections, Fe: Floats, m: Strut, calc: Calculation) -> Curve:
    """Fn on the gross section, and the area that is effective at that stress."""
    Fy = m.Fy
    Fn, elastic = e3.nominal_stress(Fy, Fe, calc, NOMINAL)
    lost: Floats = np.zeros(())
    for element in s.elements:
        ratio, limit = width_check(s, element, Fy, calc)
        slender, tube = ratio > limit, element.kind == ElementKind.ROUND_WALL
        if (slender & tube).any():
            kept = calc.apply(LOCAL, round_effective_area, where=slender & tube, Fy=Fy, D_t=ratio)
            gone = calc.apply(LOCAL, lost_area, where=slender & tube, be_b=kept, bt=s.area)
            lost = lost + np.where(slender & tube, gone, 0.0)
        if (slender & ~tube).any():
            # λ > λr √(Fy/Fn), turned so that the grid takes no root.
            cut = Fn > np.where(slender & ~tube, Fy * (limit / ratio) ** 2, np.inf)
            c1, c2 = _C1[element.kind], _C2[element.kind]
            Fel = calc.apply(LOCAL, local_buckling_stress, where=cut, c2=c2, limit=limit, ratio=ratio, Fy=Fy)
            kept = calc.apply(LOCAL, effective_width, where=cut, c1=c1, Fel=Fel, Fn=Fn)
            lost = lost + np.where(
                cut, calc.apply(LOCAL, lost_area, where=cut, be_b=kept, bt=element.area), 0.0
            )
    reduced = lost > 0
    if calc.recording:
        calc.apply("Strength", e3.nominal_strength, where=~reduced, Fn=Fn, Ag=s.area)
    return Curve(
        calc.apply("Strength", nominal_strength, where=reduced, Fn=Fn, Ag=s.area, lost=lost),
        elastic,
        reduced,
    )
