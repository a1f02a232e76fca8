"""One base on any number of plates: bearing, the plate's bending and the rods, straight from the equations."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.codes import anchor_rods, j8
from selector.codes import base_plates as dg1
from selector.codes.calculation import SCRATCH, Calculation
from selector.rules.base_rules import Rectangle
from selector.rules.settings import Rules

BEARING, CONCENTRIC, MOMENT, RODS = "Bearing on concrete", "Concentric load", "Moment", "Rods in tension"


class Footprint(NamedTuple):
    """A column as its plate sees it, in inches."""

    form: str
    d: float
    bf: float
    wall: float  # the thickness of a flange, or of a tube's wall


@dataclass(frozen=True)
class Base:
    """All that decides which plates serve. Marks with equal bases are designed once."""

    column: Footprint
    fc: float
    pedestal: Rectangle | None
    loads: tuple[tuple[float, float], ...]  # kips and kip-in., together


class Plans(NamedTuple):
    """Plates without their thickness."""

    N: Floats
    B: Floats
    rod: Ints  # position in anchor_rods.DIAMETERS

    def take(self, index: Ints | Bools) -> "Plans":
        return Plans(self.N[index], self.B[index], self.rod[index])


class PlateCheck(NamedTuple):
    t: Floats  # required; infinite where no stress block is in equilibrium
    concentric_ratio: Floats  # P / Pc
    bearing_ratio: Floats  # fp / fp,max. It is 1 wherever rods pull against a stress block
    rod_tension: Floats
    rod_strength: Floats


def check_plate(
    base: Base, plans: Plans, P: Floats, M: Floats, rules: Rules, calc: Calculation = SCRATCH
) -> PlateCheck:
    """The plans and the loads broadcast against each other."""
    (N, B, rod), c = plans, base.column
    confinement = np.ones(1)
    if base.pedestal:
        confinement = calc.apply(BEARING, j8.confinement, Np=base.pedestal.n, Bp=base.pedestal.b, N=N, B=B)
    calc.note(BEARING, "√(A2/A1)", 1.0, "", "no pedestal is given", where=not base.pedestal)
    Pp = calc.apply(BEARING, j8.nominal_strength, fc=base.fc, N=N, B=B, confinement=confinement)
    Pc = calc.apply(BEARING, j8.AVAILABLE[rules.method], Pp=Pp)
    pressed = np.maximum(P, 0.0)
    ratio = pressed / Pc
    calc.note(BEARING, "P/Pc", ratio, "", "required over available", where=P > 0)
    kd, kb = dg1.BENDING_LINES[c.form]
    m = calc.apply("Cantilevers", dg1.cantilever_along, N=N, kd=kd, d=c.d)
    n = calc.apply("Cantilevers", dg1.cantilever_across, B=B, kb=kb, bf=c.bf)
    l = np.maximum(m, n)
    t = _concentric(c, plans, pressed, Pc, l, rules, calc)
    if not (M.any() or (P < 0).any()):
        return PlateCheck(t, ratio, ratio, np.zeros_like(t), _rod_strength(rod, rules))

    with np.errstate(divide="ignore", invalid="ignore"):
        f = calc.apply(
            "Rods", anchor_rods.lever_arm, where=(M > 0) | (P < 0), N=N, edge=anchor_rods.EDGES[rod]
        )
        bearing_t, used, T = _stress_block(plans, P, M, Pc, f, l, rules, calc)
        pulled = T > 0
        if c.form == "I":
            x = calc.apply(RODS, dg1.arm_to_flange, where=pulled, f=f, d=c.d, tf=c.wall)
        else:
            x = calc.apply(RODS, dg1.arm_to_wall, where=pulled, f=f, kd=kd, d=c.d, tw=c.wall)
        be = calc.apply(RODS, dg1.width_bent_by_rods, where=pulled, B=B, x=x)
        Mpl = calc.apply(RODS, dg1.moment_from_rods, where=pulled, T=T, x=x, be=be)
        tension_t = np.where(pulled, _thickness(RODS, Mpl, rules, calc, pulled), 0.0)
    Tr = calc.apply(RODS, dg1.tension_in_one_rod, where=pulled, T=T)
    Rc = _rod_strength(rod, rules, calc, pulled)
    calc.note(RODS, "Tr/Rc", Tr / Rc, "", "required over available", where=pulled)
    return PlateCheck(np.maximum(t, np.maximum(bearing_t, tension_t)), ratio, np.maximum(ratio, used), Tr, Rc)


def _thickness(heading: str, Mpl: Floats, rules: Rules, calc: Calculation, where: Bools) -> Floats:
    return calc.apply(heading, dg1.THICKNESS[rules.method], where=where, Mpl=Mpl, Fy=rules.plate_fy)


def _concentric(
    c: Footprint, plans: Plans, P: Floats, Pc: Floats, l: Floats, rules: Rules, calc: Calculation
) -> Floats:
    """Also under a moment, whose method does not look between the flanges."""
    loaded = P > 0
    if c.form == "I":
        X = calc.apply(CONCENTRIC, dg1.load_parameter, where=loaded, d=c.d, bf=c.bf, P=P, Pc=Pc)
        λ = calc.apply(CONCENTRIC, dg1.yield_line_factor, where=loaded, X=X)
        l = np.maximum(
            l, calc.apply(CONCENTRIC, dg1.cantilever_between_flanges, where=loaded, λ=λ, d=c.d, bf=c.bf)
        )
    calc.note(CONCENTRIC, "l", l, "in.", "the longest cantilever", where=loaded)
    fp = calc.apply(CONCENTRIC, dg1.bearing_stress, where=loaded, P=P, B=plans.B, Y=plans.N)
    Mpl = calc.apply(CONCENTRIC, dg1.moment_under_full_bearing, where=loaded, fp=fp, l=l)
    return _thickness(CONCENTRIC, Mpl, rules, calc, loaded)


def _stress_block(
    plans: Plans, P: Floats, M: Floats, Pc: Floats, f: Floats, l: Floats, rules: Rules, calc: Calculation
) -> tuple[Floats, Floats, Floats]:
    """The thickness on the bearing side, fp / fp,max, and the tension in one row of rods."""
    N, B, _ = plans
    lifts = (P < 0) & (M + P * f <= 0)
    bears = (M > 0) & ~lifts
    fpmax = calc.apply(MOMENT, j8.available_stress, where=bears, Pc=Pc, N=N, B=B)
    qmax = calc.apply(MOMENT, dg1.available_line_load, where=bears, fpmax=fpmax, B=B)
    e = calc.apply(MOMENT, dg1.eccentricity, where=bears & (P > 0), M=M, P=P)
    ecrit = calc.apply(MOMENT, dg1.critical_eccentricity, where=bears & (P > 0), N=N, P=P, qmax=qmax)
    small = bears & (P > 0) & (e <= ecrit)
    large = bears & ~small
    Y = np.where(
        small,
        calc.apply(MOMENT, dg1.bearing_length_without_rods, where=small, N=N, e=e),
        calc.apply(MOMENT, dg1.bearing_length_with_rods, where=large, f=f, N=N, M=M, P=P, qmax=qmax),
    )
    fp = np.where(small, calc.apply(MOMENT, dg1.bearing_stress, where=small, P=P, B=B, Y=Y), fpmax)
    calc.note(MOMENT, "l", l, "in.", "the longer of m and n", where=bears)
    Mpl = np.where(
        l <= Y,
        calc.apply(MOMENT, dg1.moment_under_full_bearing, where=bears & (l <= Y), fp=fp, l=l),
        calc.apply(MOMENT, dg1.moment_under_short_bearing, where=bears & (l > Y), fp=fp, Y=Y, l=l),
    )
    t = np.where(bears, _thickness(MOMENT, Mpl, rules, calc, bears), 0.0)
    against_block = calc.apply(RODS, dg1.tension_with_bearing, where=large, qmax=qmax, Y=Y, P=P)
    alone = calc.apply(RODS, dg1.tension_without_bearing, where=lifts, P=P, M=M, f=f)
    # Where P alone needs concrete beyond the rods, the root gives rods that push: that is no equilibrium either.
    unbalanced = large & ~(against_block >= 0)
    T = np.where(large & ~unbalanced, against_block, np.where(lifts, alone, 0.0))
    return np.where(unbalanced, np.inf, t), np.where(unbalanced, np.inf, np.where(bears, fp / fpmax, 0.0)), T


def _rod_strength(rod: Ints, rules: Rules, calc: Calculation = SCRATCH, where: Bools | bool = True) -> Floats:
    Fu = anchor_rods.TENSILE_STRENGTH[rules.rod_grade]
    if rules.spec == "360-22":
        Rn = calc.apply(
            RODS, anchor_rods.strength_of_stress_area, where=where, Fu=Fu, Ase=anchor_rods.STRESS_AREAS[rod]
        )
    else:
        Rn = calc.apply(
            RODS, anchor_rods.strength_of_body_area, where=where, Fu=Fu, da=anchor_rods.DIAMETERS[rod]
        )
    return calc.apply(RODS, anchor_rods.AVAILABLE[rules.method], where=where, Rn=Rn)
