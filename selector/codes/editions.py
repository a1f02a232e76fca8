"""The editions and methods of `--spec`, as data."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from selector.arrays import Bools, Floats
from selector.codes import aisc_360_10, asd_89, e3, e5, e7, euler
from selector.codes.calculation import Calculation, Equation
from selector.codes.strut import Curve, Strut
from selector.shapes.kinds import Element
from selector.shapes.sections import Sections


@dataclass(frozen=True)
class Edition:
    curve: Callable[[Sections, Floats, Strut, Calculation], Curve]
    # The curve's equation when inelastic and when elastic; then both again with local buckling.
    curve_numbers: tuple[str, str, str, str]
    width_check: Callable[[Sections, Element, Floats, Calculation], tuple[Floats, Floats]] = e7.width_check
    too_thin: Callable[[Sections, Floats], Bools] = e7.too_thin
    angle_twists_from: Callable[[Floats], Floats] = e5.twists_from
    # Members whose twisting is checked on the gross section by a rule of its own, and that rule's stress.
    twists_apart: Callable[[Sections, Floats], Bools] | None = None
    stress_apart: Callable[[Sections, Floats, Floats, Strut, Calculation, str, Bools], Floats] | None = None
    number_apart: str = ""
    tees_warp: bool = True  # whether Cw counts for tees and double angles
    flexural_only: bool = False
    numbers: Mapping[str, str] = field(default_factory=dict)  # its own, for the equations of 360-22
    symbols: Mapping[str, str] = field(default_factory=dict)  # and for its symbols

    def number(self, number: str) -> str:
        return self.numbers.get(number, number)

    def cite(self, eq: Equation) -> Equation:
        return replace(eq, number=self.numbers[eq.number]) if eq.number in self.numbers else eq


# Section E7 takes a single angle's Fn from Section E3 only: its twisting is its legs' local buckling.
_CURRENT = Edition(
    e7.curve,
    ("E3-2", "E3-3", "E3-2, E7-1", "E3-3, E7-1"),
    twists_apart=lambda s, Fy: s.single_angle,
    stress_apart=lambda s, Fey, Fe, m, calc, heading, where: e3.nominal_stress(
        m.Fy, Fe, calc, heading, "", where
    )[0],
)
_OLDER_SYMBOLS = {"Fn": "Fcr"}
EDITIONS = {
    "360-22": _CURRENT,
    "360-16": replace(_CURRENT, symbols=_OLDER_SYMBOLS),
    "360-10": Edition(
        aisc_360_10.curve,
        ("E3-2", "E3-3", "E7-2", "E7-3"),
        aisc_360_10.width_check,
        angle_twists_from=lambda Fy: np.asarray(aisc_360_10.ANGLE_TWISTS_FROM),
        twists_apart=aisc_360_10.nonslender_tees,
        stress_apart=lambda s, Fey, Fe, *rest: aisc_360_10.tee_critical_stress(s, Fey, *rest),
        number_apart="E4-2",
        tees_warp=False,
        numbers={"E4-2": "E4-4", "E4-3": "E4-5", "E4-4": "E4-6", "E4-7": "E4-9"},
        symbols=_OLDER_SYMBOLS,
    ),
    "asd-89": Edition(
        asd_89.curve,
        ("E2-1", "E2-2", "App. B5", "App. B5"),
        asd_89.width_check,
        asd_89.too_thin,
        angle_twists_from=lambda Fy: np.zeros(()),
        tees_warp=False,
        numbers={"E3-4": "", "E6.2": "E4"}
        | dict.fromkeys(("E4-2", "E4-3", "E4-4", "E4-7"), "Commentary E3")
        | {number: f"360-22 {number}" for number in ("E6-1", "E6-2b")},
    ),
    "euler": Edition(
        euler.curve,
        ("Engel",) * 4,
        too_thin=lambda s, Fy: np.zeros((), dtype=bool),
        flexural_only=True,
    ),
}
