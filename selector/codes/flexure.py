"""AISC 360 Chapter F for arrays of members: every limit state, and the one that governs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats, Texts
from selector.codes import f_hollow, f_i_shapes
from selector.codes.calculation import SCRATCH, Calculation, Equation
from selector.constants import E
from selector.shapes.sections import Sections

EDITIONS = ("360-22", "360-16", "360-10")
_NEEDS = {
    "I": ("b_t", "h_t", "tw", "J", "rts", "ho"),
    "box": ("b_t", "h_t", "t", "J"),
    "round": ("D_t",),
}


@dataclass(frozen=True)
class Flexure:
    """Nominal strengths in kip-in.; NaN outside the range of the clauses."""

    plastic: Floats
    local: Floats  # the least of yielding and local buckling
    lateral: Floats  # lateral-torsional buckling, about x in proportion to Cb; infinite where it cannot occur

    @property
    def nominal(self) -> Floats:
        return np.minimum(self.local, self.lateral)

    @property
    def limit_state(self) -> Texts:
        return np.select(
            [self.lateral < self.local, self.local < self.plastic],
            ["lateral-torsional buckling", "local buckling"],
            "yielding",
        )


def has_flexure(s: Sections) -> Bools:
    """The shapes that `flexure` covers."""
    covered = np.zeros(s.form.shape, dtype=bool)
    for form, needs in _NEEDS.items():
        known = [np.isfinite(getattr(s, name)) for name in (*needs, "Zx", "Sx", "Zy", "Sy")]
        covered |= (s.form == form) & np.all(known, axis=0)
    return covered


@dataclass(frozen=True)
class _Lines:
    """Runs equations on all members, and shows them to those that they concern."""

    calc: Calculation
    heading: str
    members: Bools

    def __call__(self, eq: Equation, when: Bools | bool = True, number: str = "", **inputs: Any) -> Floats:
        """The equation's value where it applies, and elsewhere infinity, which never governs."""
        numbered = replace(eq, number=number) if number else eq
        value = self.calc.apply(self.heading, numbered, where=self.members & when, **inputs)
        return value if when is True else np.where(when, value, np.inf)

    def element(self, name: str, λ: Floats, λp: Floats, λr: Floats | None = None) -> None:
        self.calc.note(self.heading, "λ", λ, "", f"width over thickness, {name}", where=self.members)
        self.calc.note(self.heading, "λp", λp, "", "compact up to this, Table B4.1b", where=self.members)
        if λr is not None:
            slender = "slender past this, Table B4.1b"
            self.calc.note(self.heading, "λr", λr, "", slender, where=self.members & (λ > λp))


@dataclass(frozen=True)
class _Beam:
    axis: str
    Lb: Floats  # in.
    Cb: Floats
    spec: str


def flexure(
    s: Sections,
    axis: str,
    Fy: Floats,
    lb: Floats,
    Cb: Floats,
    spec: str,
    calc: Calculation = SCRATCH,
    where: Bools | bool = True,
) -> Flexure:
    """Strength about `axis`, x or y. `lb` is in feet, and Cb counts about x alone. All arguments broadcast."""
    terms = [np.full(np.broadcast_shapes(s.form.shape, Fy.shape, lb.shape, Cb.shape), np.nan)] * 3
    beam = _Beam(axis, 12 * lb, Cb if axis == "x" else np.ones(()), spec)
    with np.errstate(divide="ignore", invalid="ignore"):
        for form, strength in (
            ("I", _i_major if axis == "x" else _i_minor),
            ("box", _box),
            ("round", _round),
        ):
            mine = s.form == form
            if mine.any():
                lines = _Lines(calc, f"Flexure about {axis}", mine & where)
                own = strength(s, Fy, beam, lines)
                terms = [np.where(mine, new, old) for new, old in zip(own, terms, strict=True)]
    return Flexure(*terms)


_Strengths = tuple[Floats, Floats, Floats | float]


def _flange_limits(s: Sections, Fy: Floats, line: _Lines) -> tuple[Floats, Floats]:
    λp, λr = f_i_shapes.FLANGE_COMPACT * np.sqrt(E / Fy), f_i_shapes.FLANGE_NONCOMPACT * np.sqrt(E / Fy)
    line.element("flange", s.b_t, λp, λr)
    return λp, λr


def _i_major(s: Sections, Fy: Floats, beam: _Beam, line: _Lines) -> _Strengths:
    f, λ, Lb, Cb = f_i_shapes, s.b_t, beam.Lb, beam.Cb
    Mp = line(f.plastic_moment, Fy=Fy, Z=s.Zx)
    compact_web = f.WEB_COMPACT * np.sqrt(E / Fy)
    line.element("web", s.h_t, compact_web)
    λp, λr = _flange_limits(s, Fy, line)
    flange = np.minimum(
        line(f.noncompact_flange, (λ > λp) & (λ <= λr), Mp=Mp, Fy=Fy, S=s.Sx, λ=λ, λp=λp, λr=λr),
        line(f.slender_flange, λ > λr, h_tw=s.h_t, Sx=s.Sx, λ=λ),
    )
    Lp = line(f.plastic_length, ry=s.ry, Fy=Fy)
    Jc = line(f.torsion_ratio, Lb > Lp, J=s.J, Sx=s.Sx, ho=s.ho)
    Lr = line(f.inelastic_length, Lb > Lp, rts=s.rts, Fy=Fy, Jc=Jc)
    between = (Lb > Lp) & (Lb <= Lr)
    inelastic = line(f.inelastic_lateral_buckling, between, Cb=Cb, Mp=Mp, Fy=Fy, Sx=s.Sx, Lb=Lb, Lp=Lp, Lr=Lr)
    Fcr = line(f.lateral_buckling_stress, Lb > Lr, Cb=Cb, Lb=Lb, rts=s.rts, Jc=Jc)
    elastic = line(f.buckling_moment, Lb > Lr, Fcr=Fcr, S=s.Sx)
    return Mp, np.where(s.h_t <= compact_web, np.minimum(Mp, flange), np.nan), np.minimum(inelastic, elastic)


def _i_minor(s: Sections, Fy: Floats, beam: _Beam, line: _Lines) -> _Strengths:
    f, λ = f_i_shapes, s.b_t
    Mp = line(f.minor_plastic_moment, Fy=Fy, Zy=s.Zy, Sy=s.Sy)
    λp, λr = _flange_limits(s, Fy, line)
    Fcr = line(f.minor_flange_stress if beam.spec == "360-22" else f.minor_flange_stress_2016, λ > λr, λ=λ)
    flange = np.minimum(
        line(f.noncompact_flange, (λ > λp) & (λ <= λr), "F6-2", Mp=Mp, Fy=Fy, S=s.Sy, λ=λ, λp=λp, λr=λr),
        line(f.buckling_moment, λ > λr, "F6-3", Fcr=Fcr, S=s.Sy),
    )
    return Mp, np.minimum(Mp, flange), np.inf


def _box(s: Sections, Fy: Floats, beam: _Beam, line: _Lines) -> _Strengths:
    f, root, axis = f_hollow, np.sqrt(E / Fy), beam.axis
    S, I, t, Ag = getattr(s, f"S{axis}"), getattr(s, f"I{axis}"), s.t, s.area
    flange, web, H = (s.b_t, s.h_t, s.depth) if axis == "x" else (s.h_t, s.b_t, s.width)
    local = Mp = line(f_i_shapes.plastic_moment, True, "F7-1", Fy=Fy, Z=getattr(s, f"Z{axis}"))
    for name, λ, limits, older in (
        ("web", web, f.WEB_LIMITS, f.noncompact_web_2016),
        ("flange", flange, f.FLANGE_LIMITS, f.noncompact_flange_2016),
    ):
        λp, λr = limits[0] * root, limits[1] * root
        line.element(name, λ, λp, λr)
        noncompact = (λ > λp) & (λ <= λr)
        if beam.spec == "360-22":
            Mn = line(f.noncompact_wall, noncompact, older.number, Mp=Mp, Fy=Fy, S=S, λ=λ, λp=λp, λr=λr)
        else:
            Mn = line(older, noncompact, Mp=Mp, Fy=Fy, S=S, λ=λ)
        local = np.minimum(local, Mn)
    slender = flange > f.FLANGE_LIMITS[1] * root
    be = line(f.effective_width, slender, t=t, Fy=Fy, λ=flange)
    ΔA = line(f.lost_area, slender, λ=flange, t=t, be=be)
    Δy = line(f.axis_shift, slender, ΔA=ΔA, H=H, t=t, Ag=Ag)
    Se = line(f.effective_modulus, slender, I=I, ΔA=ΔA, H=H, t=t, Ag=Ag, Δy=Δy)
    local = np.minimum(local, line(f.slender_flange, slender, Fy=Fy, Se=Se))
    local = np.where(web <= f.WEB_LIMITS[1] * root, local, np.nan)
    if axis == "x":
        return Mp, local, _box_lateral(s, Mp, Fy, beam, line)
    # A box that is wider than it is deep has y as its major axis.
    wide = s.Iy > s.Ix
    if not wide.any():
        return Mp, local, np.inf
    line.calc.note(line.heading, "Lb", beam.Lb, "in.", "unbraced length", where=line.members & wide)
    with line.calc.relabelled({"ry": "rx", "Sx": "Sy"}):
        return Mp, local, _box_lateral(s, Mp, Fy, beam, line)


def _box_lateral(s: Sections, Mp: Floats, Fy: Floats, beam: _Beam, line: _Lines) -> Floats:
    """360-10 has no such limit state; it is held to the one of 360-16."""
    f, J, Ag, Lb, Cb = f_hollow, s.J, s.area, beam.Lb, beam.Cb
    major, r, S = (s.Ix > s.Iy, s.ry, s.Sx) if beam.axis == "x" else (s.Iy > s.Ix, s.rx, s.Sy)
    first = 8 if beam.spec == "360-22" else 10
    n = [f"F7-{first + i}" for i in range(4)]
    Lp = line(f.plastic_length, major, n[2], ry=r, J=J, Ag=Ag, Mp=Mp)
    Lr = line(f.inelastic_length, Lb > Lp, n[3], ry=r, J=J, Ag=Ag, Fy=Fy, Sx=S)
    between, inelastic = (Lb > Lp) & (Lb <= Lr), f_i_shapes.inelastic_lateral_buckling
    return np.minimum(
        line(inelastic, between, n[0], Cb=Cb, Mp=Mp, Fy=Fy, Sx=S, Lb=Lb, Lp=Lp, Lr=Lr),
        line(f.elastic_lateral_buckling, Lb > Lr, n[1], Cb=Cb, J=J, Ag=Ag, Lb=Lb, ry=r),
    )


def _round(s: Sections, Fy: Floats, _: _Beam, line: _Lines) -> _Strengths:
    f, λ = f_hollow, s.D_t
    Mp = line(f_i_shapes.plastic_moment, True, "F8-1", Fy=Fy, Z=s.Zx)
    λp, λr = (limit * E / Fy for limit in f.ROUND_LIMITS)
    line.element("wall", λ, λp, λr)
    wall = np.minimum(
        line(f.noncompact_round, (λ > λp) & (λ <= λr), D_t=λ, Fy=Fy, S=s.Sx),
        line(f.slender_round, λ > λr, D_t=λ, S=s.Sx),
    )
    return Mp, np.where(λ < f.ROUND_UP_TO * E / Fy, np.minimum(Mp, wall), np.nan), np.inf
