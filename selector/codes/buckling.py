"""The slenderness and elastic buckling stress of each mode: Sections E2 and E4 to E6."""

from dataclasses import dataclass

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes import e3, e4, e5, e6, euler
from selector.codes.calculation import Calculation
from selector.codes.editions import Edition
from selector.codes.strut import Strut
from selector.constants import G
from selector.shapes.kinds import Twist
from selector.shapes.sections import Sections

FLEXURAL, TWISTING, BUILT_UP = "Flexural buckling", "Torsional buckling", "Built-up member"


@dataclass(frozen=True)
class Buckling:
    """Stresses in ksi, infinite for a mode that cannot occur. A single angle's x and y are w and z."""

    slenderness: Floats
    Fex: Floats
    Fey: Floats
    Fet: Floats  # torsional or flexural-torsional
    twists: Bools  # whether that mode is checked
    by_e5: Bools
    connectors: Floats  # NaN for a member without components
    connectors_needed: Floats


def elastic_buckling(s: Sections, m: Strut, edition: Edition, calc: Calculation) -> Buckling:
    about_x, about_y = _slenderness(s, m, calc)
    no, connectors, needed = np.zeros((), dtype=bool), np.full((), np.nan), np.full((), np.nan)
    if edition.flexural_only:
        Fex = calc.apply(FLEXURAL, euler.critical_stress, symbol="Fex", E=s.E, Lc_r=about_x)
        Fey = calc.apply(FLEXURAL, euler.critical_stress, symbol="Fey", E=s.E, Lc_r=about_y)
        return Buckling(
            np.maximum(about_x, about_y), Fex, Fey, np.full((), np.inf), no, no, connectors, needed
        )

    if (joined := s.slips_x | s.slips_y).any():
        connectors, needed = _connectors(s, m, joined, edition, calc)
        a_ri = calc.apply(BUILT_UP, e6.component_slenderness, where=joined, L=m.length, n=connectors, ri=s.ri)
        about_x = _modified(about_x, s.slips_x, "(Lcx/rx)m", a_ri, s, m, edition, calc)
        about_y = _modified(about_y, s.slips_y, "(Lcy/ry)m", a_ri, s, m, edition, calc)
    stress = edition.cite(e3.elastic_buckling_stress)
    Fex = calc.apply(FLEXURAL, stress, symbol="Fex", Lc_r=about_x)
    Fey = calc.apply(FLEXURAL, stress, symbol="Fey", Lc_r=about_y)
    Fet, twists = _twisting(s, m, Fex, Fey, edition, calc)
    slenderness = np.maximum(about_x, about_y)

    by_e5 = s.single_angle & m.one_leg
    if by_e5.any():
        short_leg = m.short_leg & (s.b > s.d)
        # The long leg stands along y.
        ra = np.where(short_leg, s.rx, s.ry)
        # L runs between work points, so no brace shortens it.
        L = np.maximum(m.length, m.unbraced)
        Lc_r = e5.effective_slenderness(
            L=L, ra=ra, rz=s.rz, bl=s.b, bs=s.d, space=m.space_truss, short_leg=short_leg,
            calc=calc, where=by_e5,
        )  # fmt: skip
        Fe = calc.apply(e5.HEADING, stress, where=by_e5, Lc_r=Lc_r)
        slenderness = np.where(by_e5, Lc_r, slenderness)
        Fex, Fey = np.where(by_e5, np.inf, Fex), np.where(by_e5, Fe, Fey)
    return Buckling(slenderness, Fex, Fey, Fet, twists, by_e5, connectors, needed)


def _slenderness(s: Sections, m: Strut, calc: Calculation) -> tuple[Floats, Floats]:
    angle = s.single_angle
    about_x = calc.apply("Slenderness", e3.slenderness, where=~angle, symbol="Lcx/rx", Lc=m.lcx, r=s.r1)
    about_y = calc.apply("Slenderness", e3.slenderness, where=~angle, symbol="Lcy/ry", Lc=m.lcy, r=s.r2)
    if not angle.any():
        return about_x, about_y
    # A brace along one leg alone holds neither principal axis.
    Lc = np.maximum(m.lcx, m.lcy)
    about_w = calc.apply("Slenderness", e3.slenderness, where=angle, symbol="Lc/rw", Lc=Lc, r=s.r1)
    about_z = calc.apply("Slenderness", e3.slenderness, where=angle, symbol="Lc/rz", Lc=Lc, r=s.r2)
    return np.where(angle, about_w, about_x), np.where(angle, about_z, about_y)


def _connectors(
    s: Sections, m: Strut, joined: Bools, edition: Edition, calc: Calculation
) -> tuple[Floats, Floats]:
    """The number that the strength rests on, and the number that the three-quarter rule asks for."""
    governing = np.maximum(e3.slenderness(m.least_lcx, s.r1), e3.slenderness(m.least_lcy, s.r2))
    rule = edition.cite(e6.connectors_needed)
    needed = calc.apply(BUILT_UP, rule, where=joined, L=m.length, ri=s.ri, Lc_r=governing)
    given = ~np.isnan(m.connectors)
    calc.note(BUILT_UP, "n", m.connectors, "", "intermediate connectors, as given", where=joined & given)
    return np.where(joined, np.where(given, m.connectors, needed), np.nan), np.where(joined, needed, np.nan)


def _modified(
    Lc_r: Floats,
    slips: Bools,
    symbol: str,
    a_ri: Floats,
    s: Sections,
    m: Strut,
    edition: Edition,
    calc: Calculation,
) -> Floats:
    if not slips.any():
        return Lc_r
    snug = slips & (Lc_r > 0) & m.snug_tight
    tight = slips & (Lc_r > 0) & ~m.snug_tight & (a_ri > e6.UNCHANGED_UP_TO)
    loose, firm = edition.cite(e6.snug_tight_slenderness), edition.cite(e6.welded_slenderness)
    if snug.any():
        Lc_r = np.where(
            snug, calc.apply(BUILT_UP, loose, where=snug, symbol=symbol, Lc_r=Lc_r, a_ri=a_ri), Lc_r
        )
    modified = calc.apply(BUILT_UP, firm, where=tight, symbol=symbol, Lc_r=Lc_r, Ki=s.Ki, a_ri=a_ri)
    return np.where(tight, modified, Lc_r)


def _twisting(
    s: Sections, m: Strut, Fex: Floats, Fey: Floats, edition: Edition, calc: Calculation
) -> tuple[Floats, Bools]:
    Fe: Floats = np.full((), np.inf)
    alone = s.twist == Twist.ALWAYS
    if m.twist_longer.any():
        alone = alone | ((s.twist == Twist.WHEN_LONGER) & m.twist_longer)
    exempt = s.single_angle & (s.h_t <= edition.angle_twists_from(m.Fy))
    single = ((s.twist == Twist.WITH_X) | (s.twist == Twist.WITH_Y)) & ~exempt
    unsymmetric = (s.twist == Twist.WITH_BOTH) & ~exempt
    coupled = single | unsymmetric
    calc.note(TWISTING, "G", G, "ksi", "shear modulus", where=alone | coupled)
    if alone.any():
        eq = edition.cite(e4.doubly_symmetric_stress)
        Fe = np.where(
            alone, calc.apply(TWISTING, eq, where=alone, Cw=s.Cw, J=s.J, Lcz=m.lcz, Ix=s.Ix, Iy=s.Iy), Fe
        )
    if not coupled.any():
        return Fe, alone
    # 360-10 has a rule of its own for nonslender tees, so their sheets leave these lines out.
    shown = (
        coupled & ~edition.twists_apart(s, m.Fy) if edition.number_apart and edition.twists_apart else coupled
    )
    Cw = s.Cw if edition.tees_warp else np.where(s.tee_like, 0.0, s.Cw)
    eq = edition.cite(e4.torsional_stress)
    Fez = calc.apply(TWISTING, eq, where=shown, Cw=Cw, J=s.J, Lcz=m.lcz, Ag=s.area, ro=s.ro)
    for twist, eq, flexural in (
        (Twist.WITH_X, e4.x_symmetric_stress, {"Fex": Fex}),
        (Twist.WITH_Y, e4.singly_symmetric_stress, {"Fey": Fey}),
    ):
        if (here := single & (s.twist == twist)).any():
            Fe = np.where(
                here,
                calc.apply(
                    TWISTING, edition.cite(eq), where=here & shown, symbol="Fe", **flexural, Fez=Fez, H=s.H
                ),
                Fe,
            )
    if unsymmetric.any():
        eq = edition.cite(e4.unsymmetric_stress)
        root = calc.apply(
            TWISTING, eq, where=unsymmetric, Fex=Fex, Fey=Fey, Fez=Fez, xo=s.xo, yo=s.yo, ro=s.ro
        )
        Fe = np.where(unsymmetric, root, Fe)
    return Fe, alone | coupled
