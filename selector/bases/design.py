"""The plate of one base, checked once more from the equations, with its notes and its calculation sheet."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from selector.bases import choice
from selector.bases.check import Base, Footprint, Plans, PlateCheck, check_plate
from selector.bases.choice import Plate
from selector.bases.forces import Forces
from selector.codes import anchor_rods
from selector.codes.base_plates import BENDING_LINES
from selector.codes.calculation import SCRATCH, Calculation, Step
from selector.errors import InputError
from selector.rules.base_rules import Rectangle
from selector.rules.settings import Rules
from selector.shapes.sections import Sections
from selector.units import quantity_text

UNCHECKED = (
    "Base plates are checked for bearing, plate bending and the rods' steel strength in tension. Anchorage in the"
    " concrete, shear and welds are not checked. Splices are not designed."
)
MILLED_ABOVE, PRESSED_ABOVE = 4.0, 2.0  # in., by Section M2.8


class Rods(NamedTuple):
    """Four F1554 rods in two rows. Inches, and kips in one rod."""

    diameter: float
    grade: str
    spacing: float  # between the rows, along N
    gage: float  # within a row, along B
    tension: float
    available: float


@dataclass(frozen=True)
class Footing:
    """One mark's base. Without a `plate` it is not designed, and the first of `notes` says why."""

    mark: str
    count: int
    shape: str
    column: Footprint
    concrete: float | None
    pedestal: Rectangle | None
    forces: Forces
    rules: Rules = field(repr=False)
    notes: tuple[str, ...] = ()
    name: str | None = None
    plate: Plate | None = None
    tried: Rectangle | None = None  # a size that was asked for, and does not serve
    required_t: float | None = None
    bearing_ratio: float | None = None
    combination: str | None = None  # that sets the thickness
    rods: Rods | None = None

    @cached_property
    def base(self) -> Base:
        assert self.concrete
        cases = self.forces.cases
        # Of the concentric cases, only the extremes matter.
        plain = [case.p for case in cases if not case.mx]
        ends = {(p, 0.0) for p in (max(plain), min(*plain, 0.0) or max(plain))} if plain else set()
        bent = {(case.p, 12 * case.mx) for case in cases if case.mx}
        return Base(self.column, self.concrete, self.pedestal, tuple(sorted(ends | bent)))

    @property
    def fy(self) -> float:
        """Of its plate."""
        return self.rules.fy_of_plate(self.plate.t if self.plate else 0.0)

    def check(self, plan: Plans, calc: Calculation = SCRATCH) -> PlateCheck:
        """One plan, in the steel of its plate, under each of the cases."""
        P, M = np.array([(case.p, 12 * case.mx) for case in self.forces.cases]).T
        rules = self.rules if self.fy == self.rules.plate_fy else replace(self.rules, plate_fy=self.fy)
        return check_plate(self.base, plan, P, M, rules, calc)

    def refused(self, reason: str) -> "Footing":
        return replace(self, notes=(f"Not designed: {reason}", *self.notes))


def footprint(s: Sections, shape: int) -> Footprint:
    form = str(s.form[shape])
    return Footprint(
        form, float(s.depth[shape]), float(s.width[shape]), float((s.tf if form == "I" else s.t)[shape])
    )


def check_edition(rules: Rules) -> None:
    if not rules.spec.startswith("360"):
        raise InputError(
            f"Base plates follow AISC 360, not --spec {rules.spec}. Use a 360 edition, or leave out the concrete."
        )


def outside_method(footing: Footing) -> str | None:
    if footing.concrete is None:
        return "its concrete is not given. Fill in the column concrete, or give --concrete."
    if footing.column.form not in BENDING_LINES:
        return f"{footing.shape} is no rolled I-shape, HSS or pipe."
    if not math.isfinite(footing.forces.mx + footing.forces.my):
        return "the column buckles, so its moment has no bound."
    if footing.forces.my:
        moment = quantity_text(footing.forces.my, "moment", footing.rules.units)
        return f"the method does not cover its weak-axis moment of {moment}."
    return None


def why_none(footing: Footing, size: Rectangle | None = None) -> str:
    """Why no plate serves, among the practical ones or of one `size`."""
    base, rules = footing.base, footing.rules
    if size:
        plans, which = plans_of(size), f"a {size} plate"
        fits = choice.holds_rods(base, plans)
    else:
        plans = choice.whole_inches(choice.ROD_SIZES)
        longest = quantity_text(choice.LONGEST_SIDE, "size", rules.units)
        which = (
            f"any plate within the {base.pedestal} pedestal"
            if base.pedestal
            else f"any plate up to {longest} long"
        )
        fits = choice.practical(base, plans)
    larger = "plate" if size else "pedestal"
    if not fits.any():
        least = Rectangle(
            math.ceil(base.column.d + 4 * anchor_rods.EDGES[0]),
            math.ceil(max(base.column.bf, 2 * anchor_rods.LEAST_GAGE)),
            rules.units,
        )
        return f"there is no room for {footing.shape} and four rods on {which}. They need {least} or more."
    plans, bears = plans.take(fits), np.ones(int(fits.sum()), dtype=bool)
    for P, M in base.loads:
        check = check_plate(base, plans, np.array([P]), np.array([M]), rules)
        bears &= np.isfinite(choice.needed(check._replace(rod_tension=np.zeros(1)), rules))
    if not bears.any():
        return f"the concrete is overstressed under {which}. It needs a larger {larger} or stronger concrete."
    return (
        f"four Grade {rules.rod_grade} rods that fit on {which} cannot take the tension. It needs a higher"
        " --rod-grade, more room, or more rods."
    )


def plans_of(size: Rectangle) -> Plans:
    """With each size of rod."""
    return Plans(
        np.full(choice.ROD_SIZES, size.n), np.full(choice.ROD_SIZES, size.b), np.arange(choice.ROD_SIZES)
    )


def on_plate(footing: Footing, plate: Plate, name: str) -> Footing:
    """Trusts nothing of the search: the plate is checked under every case, and withheld if it fails."""
    seated = replace(footing, name=name, plate=plate)
    check, rules = seated.check(plate.plan), footing.rules
    if not choice.needed(check, rules).max() <= plate.t * (1 + 1e-6):
        return footing.refused("the plate that was chosen failed the recheck. Please report this.")
    spacing = 2 * anchor_rods.lever_arm(plate.n, anchor_rods.EDGES[plate.rod])
    rods = Rods(
        float(anchor_rods.DIAMETERS[plate.rod]),
        rules.rod_grade,
        float(spacing),
        float(anchor_rods.gage(plate.plan.B)[0]),
        float(check.rod_tension.max()),
        float(check.rod_strength[0]),
    )
    notes = list(footing.notes)
    if rods.tension:
        pull = quantity_text(rods.tension, "force", rules.units)
        notes.append(f"Each rod needs anchorage for {pull}.")
    if seated.fy < rules.plate_fy and not rules.thick_plate_fy:
        fy = quantity_text(seated.fy, "stress", rules.units)
        notes.append(
            f"At this thickness the plate is taken as A36, Fy {fy}. --thick-plate-fy names another steel."
        )
    if plate.t > PRESSED_ABOVE:
        finish = "Mill" if plate.t > MILLED_ABOVE else "Press flat or mill"
        notes.append(f"{finish} the bearing surface (M2.8).")
    return replace(_with_demand(seated, check), rods=rods, notes=tuple(notes))


def _with_demand(footing: Footing, check: PlateCheck) -> Footing:
    return replace(
        footing,
        required_t=float(check.t.max()),
        bearing_ratio=float(check.bearing_ratio.max()),
        combination=footing.forces.cases[check.t.argmax()].combination,
    )


def design_alone(footing: Footing, size: Rectangle | None = None) -> Footing:
    """With its lightest plate, or with the thinnest of one `size`."""
    if reason := outside_method(footing):
        return footing.refused(reason)
    base, plans = footing.base, None
    if size:
        if base.pedestal and (size.n > base.pedestal.n or size.b > base.pedestal.b):
            raise InputError(
                f"--plate {size} overhangs --pedestal {base.pedestal}. Both are N x B: change one."
            )
        plans = plans_of(size).take(choice.holds_rods(base, plans_of(size)))
    if plate := choice.lightest([base], footing.rules, plans):
        return on_plate(footing, plate, "BP1")
    footing = replace(footing.refused(why_none(footing, size)), tried=size)
    if size and size.n >= base.column.d and size.b >= base.column.bf:
        return _with_demand(footing, footing.check(Plate(size.n, size.b, 0.0, 0).plan))
    return footing


def calculation(footing: Footing) -> list[tuple[str, tuple[Step, ...]]]:
    """The sheet in parts: the data, and then each case that governs the thickness, the bearing or the rods."""
    plate, rods, c = footing.plate, footing.rods, footing.column
    assert plate and rods and footing.concrete and footing.required_t is not None
    given = Calculation()
    for symbol, value, unit, words in (
        ("d", c.d, "in.", f"depth of {footing.shape}"),
        ("bf", c.bf, "in.", "its width"),
        ("N", plate.n, "in.", "the plate's length, along d"),
        ("B", plate.b, "in.", "its width"),
        ("t", plate.t, "in.", "its thickness"),
        ("t required", footing.required_t, "in.", "the largest under any combination"),
        ("Fy", footing.fy, "ksi", "of the plate"),
        ("f'c", footing.concrete, "ksi", "of the concrete"),
        ("da", rods.diameter, "in.", f"four rods, F1554 Grade {rods.grade}"),
    ):
        given.note("Data", symbol, value, unit, words)

    check, governs = footing.check(plate.plan), dict[int, list[str]]()
    for what, values in (
        ("thickness", check.t),
        ("bearing", check.bearing_ratio),
        ("rods", check.rod_tension),
    ):
        if values.any() or not governs:
            governs.setdefault(int(values.argmax()), []).append(what)
    cases, calc = [footing.forces.cases[k] for k in governs], Calculation()
    _, P, Mx, _, weight, B1 = map(np.array, zip(*cases, strict=True))
    calc.note("Forces", "P", P, "kips", "compression is positive")
    calc.note(
        "Forces", "Pself", weight, "kips", "the columns' own weight, factored: part of P", where=weight > 0
    )
    calc.note("Forces", "B1", B1, "", "of the column: part of M", where=B1 > 1)
    calc.note("Forces", "M", 12 * Mx, "kip-in.", "about x, at the base", where=Mx > 0)
    replace(footing, forces=Forces(tuple(cases))).check(plate.plan, calc)
    titles = (
        f"{case.combination}: governs {', '.join(what)}"
        for case, what in zip(cases, governs.values(), strict=True)
    )
    return [("", given.steps(1)[0]), *zip(titles, calc.steps(len(cases)), strict=True)]
