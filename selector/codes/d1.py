"""AISC 341 Section D1.1: the width-to-thickness limits of ductile columns. Kips, inches and ksi.

The figures are as other programs quote the table. docs/lateral.md names the sources.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Texts
from selector.codes.calculation import Calculation, Equation, equation
from selector.constants import E

FORMS = ("I", "box", "round")  # of the sections that have limits here
CLASSES = {"high": "highly ductile", "moderate": "moderately ductile"}
TABLES = {"341-22": "Table D1.1b", "341-16": "Table D1.1"}
_SYMBOLS = {"high": "λhd", "moderate": "λmd"}


@equation("", "k", "", "√(E / ({Ry} × {Fy}))")
def material_factor(Ry: Floats, Fy: Floats) -> Floats:
    return np.sqrt(E / (Ry * Fy))


def _axial_ratio(factor: float, formula: str) -> Equation:
    return Equation("", "Ca", "", formula, lambda Pr, Ry, Fy, Ag: factor * Pr / (Ry * Fy * Ag))


AXIAL_RATIO = {
    ("341-22", "lrfd"): _axial_ratio(1.0, "{Pr} / ({Ry} × {Fy} × {Ag})"),
    ("341-22", "asd"): _axial_ratio(1.5, "1.5 × {Pr} / ({Ry} × {Fy} × {Ag})"),
    ("341-16", "lrfd"): _axial_ratio(1 / 0.90, "{Pr} / (0.90 × {Ry} × {Fy} × {Ag})"),
    ("341-16", "asd"): _axial_ratio(1.67, "1.67 × {Pr} / ({Ry} × {Fy} × {Ag})"),
}


def _flat(c: float) -> Equation:
    return Equation("", "", "", f"{c:.2f} × {{k}}", lambda k: c * k)


def _round(c: float) -> Equation:
    return Equation("", "", "", f"{c:.3f} × {{k}}²", lambda k: c * k**2)


def _web(c: float, start: float, slope: float, least: float = 0.0) -> Equation:
    formula = f"{c} × ({start:g} − {f'{slope} × ' if slope != 1 else ''}{{Ca}})"
    formula = f"max({formula}, {least})" if least else formula
    return Equation(
        "", "", "", formula + " × {k}", lambda Ca, k: np.maximum(c * (start - slope * Ca), least) * k
    )


def _moment_frame_web(c: float) -> Equation:
    formula = f"{c} × (1 − {{Ca}})^2.3 × {{k}}"
    return Equation("", "", "", formula, lambda Ca, k: c * np.maximum(1 - Ca, 0.0) ** 2.3 * k)


class _Limits(NamedTuple):
    flange: Equation
    wall: Equation
    round_wall: Equation
    light_up_to: float  # Ca
    light_web: Equation
    heavy_web: Equation
    moment_frame_web: Equation | None = None


_LIMITS = {
    ("341-22", "high"): _Limits(
        _flat(0.30), _flat(0.55), _round(0.038),
        0.113, _web(2.45, 1, 1.04), _web(2.26, 1, 0.38, 1.56), _moment_frame_web(2.5),
    ),
    ("341-22", "moderate"): _Limits(
        _flat(0.38), _flat(1.00), _round(0.070),
        0.113, _web(3.76, 1, 3.05), _web(2.61, 1, 0.49, 1.56), _moment_frame_web(5.4),
    ),
    ("341-16", "high"): _Limits(
        _flat(0.32), _flat(0.65), _round(0.053), 0.114, _web(2.57, 1, 1.04), _web(0.88, 2.68, 1, 1.57)
    ),
    ("341-16", "moderate"): _Limits(
        _flat(0.40), _flat(1.18), _round(0.062), 0.114, _web(3.96, 1, 3.04), _web(1.29, 2.12, 1, 1.57)
    ),
}  # fmt: skip


class Members(NamedTuple):
    """Arrays that broadcast together."""

    form: Texts
    Ag: Floats
    Fy: Floats
    Ry: Floats
    Pr: Floats  # the largest compression; zero in tension
    moment_frame: Bools  # with `other_frame` too, the stricter web limit holds
    other_frame: Bools


def heading(edition: str, ductility: str) -> str:
    return f"{CLASSES[ductility].capitalize()} member, AISC {edition}"


def width_limits(
    c: Members, edition: str, ductility: str, method: str, calc: Calculation, where: Bools | bool = True
) -> tuple[Floats, Floats, Floats]:
    """Ca, the limit on a flange or the short wall, and that on the web or the long wall. NaN without a limit."""
    limits, title = _LIMITS[edition, ductility], heading(edition, ductility)
    forms = flanged, box, tube = [where & (c.form == form) for form in FORMS]

    def limit(eq: Equation, element: str, shown: Bools, **inputs: Floats) -> Floats:
        eq, symbol = replace(eq, number=TABLES[edition]), f"{_SYMBOLS[ductility]}, {element}"
        return calc.apply(title, eq, where=shown, symbol=symbol, **inputs)

    calc.note(title, "Ry", c.Ry, "", "expected over specified yield stress", where=where)
    k = calc.apply(title, material_factor, where=where, Ry=c.Ry, Fy=c.Fy)
    flange = limit(limits.flange, "flange", flanged, k=k)
    wall = limit(limits.wall, "wall", box, k=k)
    round_wall = limit(limits.round_wall, "wall", tube, k=k)

    calc.note(title, "Pr", c.Pr, "kips", "the largest compression of all combinations", where=flanged)
    Ca = calc.apply(title, AXIAL_RATIO[edition, method], where=flanged, Pr=c.Pr, Ry=c.Ry, Fy=c.Fy, Ag=c.Ag)
    general = flanged & (c.other_frame | (limits.moment_frame_web is None))
    light = Ca <= limits.light_up_to
    web = np.where(
        light,
        limit(limits.light_web, "web", general & light, Ca=Ca, k=k),
        # As rounded, the second line may start up to 0.06% above the first one's end. More load must never help.
        np.minimum(
            limit(limits.heavy_web, "web", general & ~light, Ca=Ca, k=k),
            limits.light_web(Ca=limits.light_up_to, k=k),
        ),
    )
    if limits.moment_frame_web:
        framed = limit(limits.moment_frame_web, "web in a moment frame", flanged & c.moment_frame, Ca=Ca, k=k)
        web = np.minimum(np.where(c.other_frame, web, np.inf), np.where(c.moment_frame, framed, np.inf))
    return (
        Ca,
        np.select(forms, [flange, wall, round_wall], np.nan),
        np.select(forms, [web, wall, round_wall], np.nan),
    )
