"""The reduction factor Q = Qs Qa for slender elements, as 360-10 and the 1989 specification have it.

The two differ in their constants only: 360-10 measures a plate by (b/t)√(F/E), the older one by (b/t)√F.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from selector.arrays import Floats
from selector.codes import e7
from selector.codes.calculation import SCRATCH, Calculation, Equation, equation
from selector.codes.strut import LOCAL
from selector.constants import E
from selector.shapes.kinds import Element, ElementKind

# From above, the stress falls towards its fixed point, so each round is on the safe side. A fixed number
# keeps a member's value independent of what else is in its array.
ROUNDS = 24


@dataclass(frozen=True)
class Unstiffened:
    elastic_from: float  # (b/t)√(Fy/kc), in ksi
    inelastic: Equation
    elastic: Equation


@dataclass(frozen=True)
class Stiffened:
    reduced_from: float  # (b/t)√f, in ksi
    width: Equation


def unstiffened(
    numbers: tuple[str, str], end: float, a: float, b: float, c: float, *, with_e: bool
) -> Unstiffened:
    unit, times = (E, " × E") if with_e else (1.0, "")
    inelastic = Equation(
        numbers[0],
        "Qs",
        "",
        f"min({a:g} − {b:g} × {{ratio}} × √({{Fy}} / ({{kc}}{times})), 1)",
        lambda ratio, Fy, kc: np.minimum(a - b * ratio * np.sqrt(Fy / (kc * unit)), 1.0),
    )
    elastic = Equation(
        numbers[1],
        "Qs",
        "",
        f"{c:g} × {{kc}}{times} / ({{Fy}} × {{ratio}}²)",
        lambda ratio, Fy, kc: c * kc * unit / (Fy * ratio**2),
    )
    return Unstiffened(end * unit**0.5, inelastic, elastic)


def stiffened(number: str, start: float, a: float, b: float, *, with_e: bool) -> Stiffened:
    unit, measure = (E, "({ratio} × √({f} / E))") if with_e else (1.0, "({ratio} × √{f})")

    def width(ratio: Floats, f: Floats) -> Floats:
        x = ratio * np.sqrt(f / unit)
        return np.minimum(a / x * (1 - b / x), 1.0)

    formula = f"min({a:g} / {measure} × (1 − {b:g} / {measure}), 1)"
    return Stiffened(start * unit**0.5, Equation(number, "be/b", "", formula, width))


@equation("", "Qa", "", "({Ag} − {lost}) / {Ag}")
def area_factor(Ag: Floats, lost: Floats) -> Floats:
    return (Ag - lost) / Ag


@equation("", "Q", "", "{Qs} × {Qa}")
def reduction_factor(Qs: Floats, Qa: Floats) -> Floats:
    return Qs * Qa


@dataclass(frozen=True)
class SlenderPlates:
    """One slot of elements, with the kind NONE wherever the element is not slender."""

    kind: Floats
    ratio: Floats
    area: Floats
    kc: Floats

    @staticmethod
    def of(element: Element, ratio: Floats, limit: Floats, kc: Floats) -> "SlenderPlates":
        kind = np.where(ratio > limit, element.kind, ElementKind.NONE)
        return SlenderPlates(kind, ratio, element.area * ratio / element.ratio, kc)


def stress_factor(
    plates: Sequence[SlenderPlates], rules: Mapping[ElementKind, Unstiffened], Fy: Floats, calc: Calculation
) -> Floats:
    """Qs of the most slender unstiffened element."""
    Qs: Floats = np.ones(())
    for plate in plates:
        for kind, rule in rules.items():
            if (here := plate.kind == kind).any():
                elastic = plate.ratio * np.sqrt(Fy / plate.kc) > rule.elastic_from
                for eq, where in ((rule.inelastic, here & ~elastic), (rule.elastic, here & elastic)):
                    factor = calc.apply(LOCAL, eq, where=where, ratio=plate.ratio, Fy=Fy, kc=plate.kc)
                    Qs = np.where(where, np.minimum(Qs, factor), Qs)
    return Qs


def effective_area_factor(
    plates: Sequence[SlenderPlates],
    rules: Mapping[ElementKind, Stiffened],
    Ag: Floats,
    f: Floats,
    next_stress: Callable[[Floats], Floats] | None,
    calc: Calculation,
) -> Floats:
    """Qa at the stress f or, given how the stress follows from Qa, at the stress where the two agree."""
    cases = [
        (p, rule, here) for p in plates for kind, rule in rules.items() if (here := p.kind == kind).any()
    ]
    if not cases:
        return np.ones(())

    def factor(f: Floats, calc: Calculation) -> Floats:
        lost: Floats = np.zeros(())
        for plate, rule, here in cases:
            cut = here & (f >= (rule.reduced_from / plate.ratio) ** 2)
            kept = calc.apply(LOCAL, rule.width, where=cut, ratio=plate.ratio, f=f)
            lost = lost + np.where(
                cut, calc.apply(LOCAL, e7.lost_area, where=cut, be_b=kept, bt=plate.area), 0
            )
        return calc.apply(LOCAL, area_factor, where=lost > 0, Ag=Ag, lost=lost)

    if next_stress:
        for _ in range(ROUNDS):
            f = next_stress(factor(f, SCRATCH))
    shown = np.any(np.broadcast_arrays(*(here for _, _, here in cases)), axis=0)
    calc.note(LOCAL, "f", f, "ksi", "stress at which the effective widths are taken", where=shown)
    return factor(f, calc)
