"""Numbers as reports write them, in the user's units, and text that is safe to print."""

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from selector.units import LB_PER_TON, Kind, Units, to_units, unit_name

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """With control characters spelled out: they would steer a terminal, or break an SVG or a DXF."""
    return _CONTROLS.sub(lambda match: repr(match[0])[1:-1], text)


def fill(items: Sequence[str], width: float, separator: str, measure: Callable[[str], float]) -> list[str]:
    """Lines that break between items where they can, and inside an item only where it is too long."""
    lines: list[str] = []
    for n, item in enumerate(items, start=1):
        item = visible(item) + (separator if n < len(items) else "")
        if lines and measure(joined := f"{lines[-1]} {item}") <= width:
            lines[-1] = joined
        elif measure(item) <= width + 1e-6:
            lines.append(item)
        elif " " in item:
            lines += fill(item.split(" "), width, "", measure)
        else:
            lines.append("")
            for char in item:
                if lines[-1] and measure(lines[-1] + char) > width:
                    lines.append("")
                lines[-1] += char
    return lines


def figure(value: float, kind: Kind, units: Units, decimals: int = 0, sign: str = "") -> str:
    return f"{to_units(value, kind, units):{sign}z,.{decimals}f}" if math.isfinite(value) else "-"


def amount(value: float, kind: Kind, units: Units, decimals: int = 0) -> str:
    return f"{figure(value, kind, units, decimals)} {unit_name(kind, units)}"


def tons(weight_lb: float | None, units: Units, sign: str = "") -> str:
    return "-" if weight_lb is None else figure(weight_lb / LB_PER_TON, "tonnage", units, 2, sign)


def tonnage(weight_lb: float, units: Units, sign: str = "") -> str:
    return f"{tons(weight_lb, units, sign)} {unit_name('tonnage', units)}"


def elevation(feet: float, units: Units) -> str:
    """In feet and inches, or in metres."""
    if units == "si":
        return figure(feet, "length", units, 3)
    whole, inches = divmod(round(abs(feet) * 12), 12)
    return f"{'-' if round(feet * 12) < 0 else ''}{whole}'-{inches}\""


def size(inches: float, units: Units) -> str:
    """As drawings write it: 1-1/4, or millimetres."""
    whole, part = divmod(Fraction(inches), 1)
    if units == "si" or part.denominator > 32:
        # A half rounds up, so that no plate is drawn thinner than it is.
        return f"{round(to_units(inches, 'size', units) + 1e-9, 1 if units == 'si' else 3):g}"
    return "-".join(str(number) for number in (whole, part) if number)


def ratio_text(ratio: float, decimals: int = 3) -> str:
    """A ratio above one is never rounded down to one."""
    if not math.isfinite(ratio):
        return "-"
    return f"{max(ratio, 1 + 10**-decimals) if ratio > 1 + 1e-9 else ratio:.{decimals}f}"


def gap_text(gap: float | None) -> str:
    return "-" if gap is None else "<0.001%" if 1e-12 < gap < 1e-5 else f"{gap:z.3%}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def objective_text(value: float, objective: str, units: Units) -> str:
    if objective == "weight":
        return tonnage(value, units)
    return f"{value:,.0f} kg CO2e" if objective == "carbon" else f"{value:,.0f}"
