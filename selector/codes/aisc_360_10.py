"""Where Chapter E of AISC 360-10 differs from the later editions. Inches and ksi."""

from dataclasses import replace

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes import e3, e4, e7, q_method
from selector.codes.calculation import SCRATCH, Calculation, equation
from selector.codes.q_method import SlenderPlates, stiffened, unstiffened
from selector.codes.strut import LOCAL, NOMINAL, Curve, Strut
from selector.constants import G
from selector.shapes.kinds import Element, ElementKind
from selector.shapes.sections import Sections

ANGLE_TWISTS_FROM = 20.0  # b/t, Section E5

_UNSTIFFENED = {
    ElementKind.ROLLED_FLANGE: unstiffened(("E7-5", "E7-6"), 1.03, 1.415, 0.74, 0.69, with_e=True),
    ElementKind.WELDED_FLANGE: unstiffened(("E7-8", "E7-9"), 1.17, 1.415, 0.65, 0.90, with_e=True),
    ElementKind.LEG: unstiffened(("E7-11", "E7-12"), 0.91, 1.34, 0.76, 0.53, with_e=True),
    ElementKind.STEM: unstiffened(("E7-14", "E7-15"), 1.03, 1.908, 1.22, 0.69, with_e=True),
}
_WEB = stiffened("E7-17", 1.49, 1.92, 0.34, with_e=True)
_WALL = stiffened("E7-18", 1.40, 1.92, 0.38, with_e=True)
_STIFFENED = {
    ElementKind.WEB: _WEB,
    ElementKind.COVER_PLATE: _WEB,
    ElementKind.HSS_WALL: _WALL,
    ElementKind.BOX_WALL: _WALL,
}

round_factor = replace(e7.round_effective_area, number="E7-19", symbol="Qa")
tee_stress = replace(
    e4.singly_symmetric_stress,
    number="E4-2",
    symbol="Fcr",
    formula=e4.singly_symmetric_stress.formula.replace("Fe", "Fcr"),
    function=lambda Fcry, Fcrz, H: e4.singly_symmetric_stress(Fcry, Fcrz, H),
)


@equation("E7-2", "Fcr", "ksi", "{Q} × 0.658^({Q} × {Fy} / {Fe}) × {Fy}")
def slender_critical_stress(Q: Floats, Fy: Floats, Fe: Floats) -> Floats:
    return e3.inelastic_nominal_stress(Q * Fy, Fe)


@equation("E4-3", "Fcrz", "ksi", "G × {J} / ({Ag} × {ro}²)")
def torsional_critical_stress(J: Floats, Ag: Floats, ro: Floats) -> Floats:
    return G * J / (Ag * ro**2)


def width_check(s: Sections, element: Element, Fy: Floats, calc: Calculation) -> tuple[Floats, Floats]:
    """λ and λr. In this edition a box has the limit of an HSS."""
    kind = np.where(element.kind == ElementKind.BOX_WALL, ElementKind.HSS_WALL, element.kind)
    return e7.width_check(s, element._replace(kind=kind), Fy, calc)


def curve(s: Sections, Fe: Floats, m: Strut, calc: Calculation) -> Curve:
    """Section E7, which is Section E3 where Q is 1."""
    Fy = m.Fy
    plates = [SlenderPlates.of(e, *width_check(s, e, Fy, calc), e7.welded_kc(s, e)) for e in s.elements]
    Qs = q_method.stress_factor(plates, _UNSTIFFENED, Fy, calc)
    walls = np.isin(s.elements[0].kind, (ElementKind.HSS_WALL, ElementKind.BOX_WALL))
    f = np.where(walls, Fy, e3.nominal_stress(Fy, Fe, SCRATCH, "")[0])

    def on_effective_area(Qa: Floats) -> Floats:
        return np.where(walls, e3.nominal_stress(Qa * Fy, Fe, SCRATCH, "")[0] / Qa, f)

    iterate = on_effective_area if walls.any() and not m.hss_at_yield else None
    Qa = q_method.effective_area_factor(plates, _STIFFENED, s.area, f, iterate, calc)
    if (tube := plates[0].kind == ElementKind.ROUND_WALL).any():
        Qa = np.where(tube, calc.apply(LOCAL, round_factor, where=tube, Fy=Fy, D_t=s.D_t), Qa)
    slender = Qs * Qa < 1
    Q = calc.apply(LOCAL, q_method.reduction_factor, where=slender, Qs=Qs, Qa=Qa)
    Fcr, elastic = e3.nominal_stress(Q * Fy, Fe, calc, NOMINAL, "Fcr", ~slender)
    if calc.recording:
        calc.apply(NOMINAL, slender_critical_stress, where=slender & ~elastic, Q=Q, Fy=Fy, Fe=Fe)
        beyond = replace(e3.elastic_nominal_stress, number="E7-3", symbol="Fcr")
        calc.apply(NOMINAL, beyond, where=slender & elastic, Fe=Fe)
        calc.apply("Strength", replace(e3.nominal_strength, number="E7-1"), where=slender, Fn=Fcr, Ag=s.area)
    nominal = calc.apply("Strength", e3.nominal_strength, where=~slender, Fn=Fcr, Ag=s.area)
    return Curve(nominal, elastic, slender & ~elastic)


def nonslender_tees(s: Sections, Fy: Floats) -> Bools:
    """Tees and double angles that Section E4(a) covers."""
    covered = s.tee_like
    for element in s.elements if covered.any() else ():
        covered = covered & np.less_equal(*e7.width_check(s, element, Fy, SCRATCH))
    return covered


def tee_critical_stress(
    s: Sections, Fey: Floats, m: Strut, calc: Calculation, heading: str, where: Bools
) -> Floats:
    """Section E4(a) combines critical stresses, where the other cases combine elastic ones."""
    Fcry, _ = e3.nominal_stress(m.Fy, Fey, calc, heading, "Fcry", where)
    free = m.lcz > 0
    Fcrz = calc.apply(heading, torsional_critical_stress, where=where & free, J=s.J, Ag=s.area, ro=s.ro)
    return calc.apply(heading, tee_stress, where=where, Fcry=Fcry, Fcrz=np.where(free, Fcrz, np.inf), H=s.H)
