"""AISC 360 Chapter E for arrays of members: every limit state, and the one that governs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.codes import e3, e5
from selector.codes.buckling import Buckling, elastic_buckling
from selector.codes.calculation import SCRATCH, Calculation, equation
from selector.codes.editions import EDITIONS, Edition
from selector.codes.strut import Curve, Strut
from selector.shapes.kinds import Twist
from selector.shapes.sections import Sections

PHI, OMEGA = 0.90, 1.67
_TIE = 1 - 1e-12  # twisting is named only where it is truly the lower
_GROSS_STRENGTH = replace(e3.nominal_strength, number="E4-1")


class Mode(IntEnum):
    ABOUT_X = 0
    ABOUT_Y = 1
    ABOUT_W = 2
    ABOUT_Z = 3
    ONE_LEG = 4
    TORSIONAL = 5
    SINGLY_SYMMETRIC = 6
    UNSYMMETRIC = 7
    YIELDING = 8


# The name of each, and the equation of 360-22 that comes before the column curve.
_MODES = (
    *((f"flexural buckling about {axis}", "") for axis in "xywz"),
    ("flexural buckling, loaded through one leg", "E5"),
    ("torsional buckling", "E4-2"),
    ("flexural-torsional buckling", "E4-3"),
    ("flexural-torsional buckling", "E4-4"),
    ("yielding", ""),
)
# Why no clause covers a member, by `Compression.out_of_range`.
OUT_OF_RANGE = (
    "",
    "its wall is too thin for the specification (D/t from 0.45 E/Fy; 13,000/Fy under asd-89)",
    f"Section E5 needs a ratio of leg lengths under {e5.LEG_RATIO_UNDER:g}; this angle needs Chapter H",
    f"Section E5 ends at an effective slenderness of {e5.MOST_SLENDERNESS:g}; this angle needs Chapter H",
)


@equation("E1", "φcPn", "kips", "0.90 × {Pn}")
def design_strength(Pn: Floats) -> Floats:
    return PHI * Pn


@equation("E1", "Pn/Ωc", "kips", "{Pn} / 1.67")
def allowable_strength(Pn: Floats) -> Floats:
    return Pn / OMEGA


@dataclass(frozen=True)
class Resistance:
    """The strength of members against one limit state or against all, in kips."""

    curve: Curve
    Fe: Floats
    mode: Ints
    apart: Bools  # twisting by the edition's own rule, on the gross section

    @property
    def state(self) -> Ints:
        """A number for `describe`."""
        code: Ints = 8 * self.mode + 4 * self.apart + 2 * self.curve.reduced + self.curve.elastic
        return code


def describe(state: int, spec: str) -> tuple[str, str]:
    """The limit state's name and its equations."""
    edition, (mode, rest) = EDITIONS[spec], divmod(state, 8)
    name, first = _MODES[mode]
    apart, branch = divmod(rest, 4)
    if edition.flexural_only:
        return name if branch else "crushing", edition.curve_numbers[branch]
    if apart:
        return name, edition.number_apart or f"{first}, E4-1"
    numbers = ", ".join(filter(None, (edition.number(first), edition.curve_numbers[branch])))
    return name + (" with local buckling" if branch >= 2 else ""), numbers


def available_strength(curve: Curve, method: str, calc: Calculation = SCRATCH) -> Floats:
    if curve.allowable is not None:
        return curve.allowable
    return calc.apply(
        "Strength", design_strength if method == "lrfd" else allowable_strength, Pn=curve.nominal
    )


@dataclass(frozen=True)
class Compression:
    """`curve` is NaN outside a clause's range. What only a report needs is worked out on first use."""

    sections: Sections
    strut: Strut
    edition: Edition
    buckling: Buckling
    curve: Curve
    out_of_range: Ints
    _apart: Bools
    _nominal_apart: Floats

    @property
    def nominal(self) -> Floats:
        return self.curve.nominal

    @cached_property
    def _modes(self) -> tuple[Ints, Ints, Ints]:
        angle, twist = self.sections.single_angle, self.sections.twist
        return (
            np.where(angle, Mode.ABOUT_W, Mode.ABOUT_X),
            np.where(self.buckling.by_e5, Mode.ONE_LEG, np.where(angle, Mode.ABOUT_Z, Mode.ABOUT_Y)),
            np.select(
                [twist == Twist.WITH_BOTH, twist >= Twist.WITH_X],
                [Mode.UNSYMMETRIC, Mode.SINGLY_SYMMETRIC],
                Mode.TORSIONAL,
            ),
        )

    @cached_property
    def governing(self) -> Resistance:
        b, (about_x, about_y, twisting) = self.buckling, self._modes
        flexural = np.minimum(b.Fex, b.Fey)
        apart = self._apart & (self._nominal_apart <= self.nominal) & np.isfinite(b.Fet)
        twists = apart | (~self._apart & (b.Fet < _TIE * flexural))
        Fe = np.where(twists, b.Fet, flexural)
        mode = np.select([np.isinf(Fe), twists, b.Fex < b.Fey], [Mode.YIELDING, twisting, about_x], about_y)
        return Resistance(self.curve, Fe, mode, apart)

    def limit_states(self) -> Iterator[tuple[Resistance, Bools]]:
        """Each mode by itself, and the members that it applies to."""
        b, no = self.buckling, np.zeros((), dtype=bool)
        with np.errstate(all="ignore"):
            x, y, twist = (
                self.edition.curve(self.sections, Fe, self.strut, SCRATCH) for Fe in (b.Fex, b.Fey, b.Fet)
            )
        nominal = np.where(self._apart, self._nominal_apart, twist.nominal)
        twist = Curve(nominal, twist.elastic, twist.reduced, twist.allowable)
        yield Resistance(x, b.Fex, self._modes[0], no), ~b.by_e5
        yield Resistance(y, b.Fey, self._modes[1], no), ~no
        yield Resistance(twist, b.Fet, self._modes[2], self._apart), b.twists

    def width_checks(self) -> Iterator[tuple[Any, Floats, Floats]]:
        """Each element's name, width-to-thickness ratio and limit. Euler's method has none."""
        for element in () if self.edition.flexural_only else self.sections.elements:
            yield element.name, *self.edition.width_check(self.sections, element, self.strut.Fy, SCRATCH)

    @cached_property
    def slender(self) -> Bools:
        """Whether any element is slender, whatever the length."""
        any_slender = np.zeros((), dtype=bool)
        for _, ratio, limit in self.width_checks():
            any_slender = any_slender | (ratio > limit)
        return any_slender


def compression(s: Sections, m: Strut, spec: str, calc: Calculation = SCRATCH) -> Compression:
    """The strength of members `m` in sections `s`. All their arrays broadcast."""
    edition = EDITIONS[spec]
    # Both sides of each branch are evaluated, and a zero length gives an infinite stress.
    with np.errstate(all="ignore"), calc.relabelled(edition.symbols):
        b = elastic_buckling(s, m, edition, calc)
        apart, nominal_apart = np.zeros((), dtype=bool), np.full((), np.inf)
        Fe = flexural = np.minimum(b.Fex, b.Fey)
        if b.twists.any():
            apart = b.twists & edition.twists_apart(s, m.Fy) if edition.twists_apart else apart
            Fe = np.minimum(Fe, np.where(apart, np.inf, b.Fet) if apart.any() else b.Fet)
        with calc.relabelled({"E3-1": "E4-1"}, calc.recording and Fe < _TIE * flexural):
            curve = edition.curve(s, Fe, m, calc)
        if edition.stress_apart and apart.any():
            heading = "Flexural-torsional buckling, on the gross section"
            stress = edition.stress_apart(s, b.Fey, b.Fet, m, calc, heading, apart)
            gross = calc.apply(heading, _GROSS_STRENGTH, where=apart, Fn=stress, Ag=s.area)
            nominal_apart = np.where(apart, gross, np.inf)
            curve = Curve(np.minimum(curve.nominal, nominal_apart), curve.elastic, curve.reduced)

    out_of_range = edition.too_thin(s, m.Fy).astype(np.intp)
    if b.by_e5.any():
        faults = [
            b.by_e5 & (s.b / s.d >= e5.LEG_RATIO_UNDER),
            b.by_e5 & (b.slenderness > e5.MOST_SLENDERNESS),
        ]
        out_of_range = np.select(faults, [2, 3], out_of_range)
    if out_of_range.any():
        blank = np.where(out_of_range, np.nan, 0.0)
        allowable = None if curve.allowable is None else curve.allowable + blank
        curve = Curve(curve.nominal + blank, curve.elastic, curve.reduced, allowable)
    return Compression(s, m, edition, b, curve, out_of_range, apart, nominal_apart)
