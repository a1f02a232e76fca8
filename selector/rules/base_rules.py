"""The rules for base plates. Giving the concrete's strength turns them on."""

import re
from dataclasses import dataclass, field
from typing import Any

from selector.errors import InputError
from selector.rules.options import choice, option, quantity, whole
from selector.rules.steels import parse_fy
from selector.units import Units, bare_size, converted, plain_text, read_quantity, to_units, unit_name

WEAKEST_CONCRETE, STRONGEST_CONCRETE = 1.0, 14.0  # ksi: beyond them the unit is wrong, as 20 for 20 MPa
SMALLEST_IN_MM = 250  # a pedestal of so many inches was meant in millimetres
THICK = 4.0  # in.: A572 Grade 50 plate is made no thicker
A36_ABOVE = {THICK: 36.0, 8.0: 32.0}  # Fy in ksi, above each thickness


@dataclass(frozen=True)
class Rectangle:
    """A pedestal or a plate in plan, in inches. `n` runs along the column's depth."""

    n: float
    b: float
    units: Units = field(default="us", compare=False)  # to show it in

    @property
    def likely_mm(self) -> bool:
        return min(self.n, self.b) >= SMALLEST_IN_MM

    def to_setting(self) -> str:
        return str(self)

    def __str__(self) -> str:
        n, b = (to_units(side, "size", self.units) for side in (self.n, self.b))
        return f"{n:.10g}x{b:.10g} {unit_name('size', self.units)}"


def rectangle(value: object, units: Units, bare: float | None = None) -> Rectangle:
    """From '24x30', '600x600 mm', a pair, or one side of a square. `bare` is the inches in a number with no unit."""
    if isinstance(value, Rectangle):
        return value
    text = plain_text(str(value))
    sides = value if isinstance(value, list | tuple) else re.split(r"[xX×*]|\bby\b", text)
    try:
        typed = [read_quantity(side, "size") for side in sides]
    except InputError:
        typed = []
    if not 1 <= len(typed) <= 2 or not all(0 < number < 1e6 for number, _ in typed):
        raise InputError(f"{text[:40]!r} is not a length and a width. Write it like 24x30, or 600x750 mm.")
    shared = typed[-1][1] or bare or bare_size("size", units)
    inches = [converted(number, size or shared) for number, size in typed]
    return Rectangle(inches[0], inches[-1], units)


def mm_slip(pedestal: Rectangle) -> str:
    """Why a pedestal that is `likely_mm` is refused: read as inches, it would double the bearing strength."""
    return f"pedestal of {pedestal} is likely in mm. Give its unit, or --units si. One over 6.1 m wide gains nothing."


def checked_concrete(fc: float) -> float:
    if not WEAKEST_CONCRETE <= fc <= STRONGEST_CONCRETE:
        raise InputError(
            f"{fc:g} ksi is no concrete's strength. Give f'c in ksi, or with its unit (4000 psi, 28 MPa)."
        )
    return fc


def _concrete(value: object, units: Units) -> float:
    return checked_concrete(quantity("stress")(value, units))


def _step(value: object, units: Units) -> float:
    step: float = quantity("size", most=1.0)(value, units)
    if step < 1 / 32:
        raise InputError(f"{value} is finer than plate is rolled. Give 0.125 or 0.25 in.")
    return step


def _base_option(name: str, default: Any, *declaration: Any, **more: Any) -> Any:
    """Reports leave it out while it is at its default and no concrete is given."""

    def in_force(rules: Any) -> bool:
        return rules.concrete is not None or getattr(rules, name) != default

    return option(default, *declaration, when=in_force, **more)


@dataclass(frozen=True)
class BaseRules:
    concrete: float | None = _base_option(
        "concrete",
        None,
        _concrete,
        "f'c of the footings. Giving it turns base plates on.",
        "KSI",
        kind="stress",
    )
    pedestal: Rectangle | None = _base_option(
        "pedestal", None, rectangle, "The support under each plate, as 24x24. Without it A2 = A1.", "NxB"
    )
    plate_fy: float = _base_option(
        "plate_fy", 50.0, parse_fy, "The plates' yield stress.", "KSI", kind="stress"
    )
    thick_plate_fy: float | None = _base_option(
        "thick_plate_fy",
        None,
        parse_fy,
        "That of plates above 4 in. thick, in place of A36's. Never more than --plate-fy.",
        "KSI",
        kind="stress",
    )
    plate_step: float = _base_option(
        "plate_step", 0.25, _step, "Between stock thicknesses above 1.25 in.", "IN", kind="size"
    )
    rod_grade: str = _base_option(
        "rod_grade", "36", choice("36", "55", "105"), "The anchor rods' grade of F1554.", "36|55|105"
    )
    max_plates: int | None = _base_option("max_plates", None, whole, "Most distinct base plates.", "N")

    def plate_steels(self) -> dict[float, float]:
        """Fy above each thickness, from the thinnest. It never rises."""
        thick = {THICK: self.thick_plate_fy} if self.thick_plate_fy else A36_ABOVE
        return {0.0: self.plate_fy} | {above: min(fy, self.plate_fy) for above, fy in thick.items()}

    def fy_of_plate(self, t: float) -> float:
        return min(fy for above, fy in self.plate_steels().items() if t > above or not above)
