"""Conversions at the edges. Inside, all is feet, inches (section sizes), kips, kip-ft, ksi, psf and lb."""

import math
import re
from typing import Literal

from selector.errors import InputError

Units = Literal["us", "si"]
DecimalMark = Literal["point", "comma"]
Kind = Literal[
    "number", "length", "size", "force", "moment", "stress", "pressure", "area", "inertia",
    "line_load", "weight", "tonnage", "weight_per_length", "section_area",
]  # fmt: skip

# kind: the inside unit, the SI unit, and how many of the SI unit make one inside unit.
UNITS: dict[Kind, tuple[str, str, float]] = {
    "number": ("", "", 1.0),
    "length": ("ft", "m", 0.3048),
    "size": ("in.", "mm", 25.4),
    "force": ("kips", "kN", 4.4482216152605),
    "moment": ("kip-ft", "kN-m", 4.4482216152605 * 0.3048),
    "stress": ("ksi", "MPa", 6.894757293168361),
    "pressure": ("psf", "kPa", 0.04788025898033584),
    "area": ("ft²", "m²", 0.3048**2),
    "section_area": ("in.²", "mm²", 25.4**2),
    "inertia": ("in.⁴", "mm⁴", 25.4**4),
    "line_load": ("plf", "kN/m", 0.0044482216152605 / 0.3048),
    "weight": ("lb", "kg", 0.45359237),
    "tonnage": ("tons", "tonnes", 0.90718474),
    "weight_per_length": ("lb/ft", "kg/m", 0.45359237 / 0.3048),
}
LB_PER_TON = 2000.0

# What keyboards and word processors make of digits, signs and primes. Unicode's own normalization
# would not do: it turns 6½ into 61/2.
_PLAIN = str.maketrans(
    {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
    | dict.fromkeys("‘’′´`", "'")
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"⁄": "/", "½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
_UNIT_SIGNS = str.maketrans("²⁴", "24", " .-·⋅•*×^_")
_QUANTITY = re.compile(r"([-+]?) ?([0-9.,][0-9., /-]*(?:[eE][-+]?[0-9]+)?)(.*)")
_FRACTION = re.compile(r"(?:([0-9]+)[ -]+)?([0-9]+)/(2|4|8|16|32|64)")
_FEET_AND_INCHES = re.compile(
    r"""([-+]?) ?([0-9]+) ?(?:'|ft\.?|feet|foot)[ -]*([0-9][0-9., /-]*?) ?(?:"|''|in\.?|inch|inches)?""", re.I
)
_DIGITS = {
    mark: re.compile(
        rf"(?=[{point}]?[0-9])([0-9]*|[1-9][0-9]{{0,2}}([{group} ])[0-9]{{3}}(?:\2[0-9]{{3}})*)"
        rf"(?:[{point}]([0-9]*))?([eE][-+]?[0-9]+)?"
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
_LONGEST_QUANTITY = 60  # characters
_LARGEST = 1e280  # still finite after any conversion


def _spelled(*units: tuple[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in units for spelling in spellings.split()}


def _spellings() -> dict[Kind, dict[str, float]]:
    """For each kind, how many inside units make one of each unit that people write."""
    metre, kilonewton = 1 / UNITS["length"][2], 1 / UNITS["force"][2]
    us_lengths = _spelled(("ft feet foot '", 1), ("in inch inches \" ''", 1 / 12))
    lengths = us_lengths | _spelled(
        ("m metre metres meter meters", metre),
        ("cm", metre / 100),
        ("mm millimetre millimetres millimeter millimeters", metre / 1000),
    )
    us_forces = _spelled(("k kip kips", 1), ("lb lbs lbf pound pounds #", 0.001))
    forces = us_forces | _spelled(
        ("kn", kilonewton),
        ("n", kilonewton / 1000),
        ("mn", kilonewton * 1000),
        ("kgf", kilonewton * 0.00980665),
        ("tonf tf mton", kilonewton * 9.80665),
    )
    areas = {name: size**2 for unit, size in lengths.items() for name in (f"{unit}2", f"sq{unit}")}
    areas["sf"] = 1
    pascal = kilonewton / metre**2 / 1000
    ksf = {f"{force}/{area}": f / a for force, f in forces.items() for area, a in areas.items()} | _spelled(
        ("ksf", 1), ("psf", 0.001), ("ksi", 144), ("psi", 0.144),
        ("pa", pascal), ("kpa", pascal * 1e3), ("mpa", pascal * 1e6), ("gpa", pascal * 1e9),
    )  # fmt: skip
    plf = {f"{force}/{unit}": 1000 * f / l for force, f in forces.items() for unit, l in lengths.items()}
    kilogram = 1 / UNITS["weight"][2]
    pounds = _spelled(
        ("lb lbs pound pounds #", 1),
        ("kg", kilogram),
        ("ton tons", LB_PER_TON),
        ("t tonne tonnes", 1000 * kilogram),
    )
    return {
        "number": {},
        "length": lengths,
        "size": {unit: 12 * size for unit, size in lengths.items()},
        "force": forces,
        "moment": {force + unit: f * l for force, f in forces.items() for unit, l in lengths.items()}
        | {unit + force: f * l for force, f in us_forces.items() for unit, l in us_lengths.items()},
        "stress": {unit: size / 144 for unit, size in ksf.items()},
        "pressure": {unit: size * 1000 for unit, size in ksf.items()},
        "area": areas,
        "section_area": {unit: 144 * size for unit, size in areas.items()},
        "inertia": {f"{unit}4": (12 * size) ** 4 for unit, size in lengths.items()},
        "line_load": plf | {"plf": 1, "klf": 1000},
        "weight": pounds,
        "tonnage": {unit: size / LB_PER_TON for unit, size in pounds.items()},
        "weight_per_length": {"plf": 1, "lb/ft": 1, "lbs/ft": 1, "kg/m": kilogram / metre},
    }


_SPELLINGS = _spellings()


def unit_name(kind: Kind, units: Units) -> str:
    return UNITS[kind][1] if units == "si" else UNITS[kind][0]


def to_units(value: float, kind: Kind, units: Units) -> float:
    """An inside value in the units that the user reads."""
    return value * UNITS[kind][2] if units == "si" else value


def quantity_text(value: float, kind: Kind, units: Units) -> str:
    """A value and its unit for a sentence: '1,100 kips', '12.7 in.'."""
    shown = to_units(value, kind, units)
    number = f"{shown:,.0f}" if abs(shown) >= 1000 else f"{shown:.4g}"
    return f"{number} {unit_name(kind, units)}".rstrip()


def plain_text(text: str) -> str:
    """`text` with plain digits, signs, primes and single spaces."""
    return " ".join((text if text.isascii() else text.translate(_PLAIN)).split())


def unit_size(unit: str, kind: Kind) -> float | None:
    """How many inside units make one `unit`, or None when it is no unit of this kind."""
    return _SPELLINGS[kind].get(_spelling(unit))


def _spelling(unit: str) -> str:
    return plain_text(unit).casefold().translate(_UNIT_SIGNS)


def kinds_of(unit: str) -> set[Kind]:
    """What `unit` can measure."""
    spelling = _spelling(unit)
    return {kind for kind in UNITS if spelling in _SPELLINGS[kind]}


def bare_size(kind: Kind, units: Units) -> float:
    """How many inside units a bare 1 is."""
    return 1 / to_units(1.0, kind, units)


def converted(number: float, size: float) -> float:
    """Rounded just enough that 304.8 mm is 12 in. exactly, and so meets an inclusive limit."""
    return number if size == 1 else float(f"{number * size:.14g}")


def parse_quantity(value: object, kind: Kind, units: Units = "us") -> float:
    """A finite number in inside units. A bare number is in `units`."""
    number, size = read_quantity(value, kind)
    return converted(number, size or bare_size(kind, units))


def read_quantity(value: object, kind: Kind, decimal: DecimalMark = "point") -> tuple[float, float | None]:
    """The number as typed, and the size of its unit in inside units if it has one."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if abs(value) < _LARGEST:
            return float(value), None
        if isinstance(value, int):  # which may have too many digits to print
            raise InputError("the number is far too large. Check its digits.")
    text = plain_text(str(value))
    parsed = _read(text, kind, decimal) if len(text) <= _LONGEST_QUANTITY else None
    if parsed is None or not abs(parsed[0]) < _LARGEST:
        shown = text if len(text) <= _LONGEST_QUANTITY else text[:_LONGEST_QUANTITY] + "..."
        point = "." if decimal == "point" else ","
        example = """13{0}5, 13'-6" or 4100 mm""" if kind == "length" else "12{0}5"
        if kind not in ("length", "number"):
            example += f", or with its unit as 12{{0}}5 {UNITS[kind][1]}"
        raise InputError(f"{shown!r} is not a number. Write it like {example.format(point)}.")
    return parsed


def _read(text: str, kind: Kind, decimal: DecimalMark) -> tuple[float, float | None] | None:
    if re.fullmatch(r"\([0-9.,].*\)", text):  # an accountant's negative
        text = "-" + text[1:-1]
    linear = kind in ("length", "size")
    if linear and (match := _FEET_AND_INCHES.fullmatch(text)):
        inches = _number(match[3], decimal, fractions=True)
        if not inches < 12:
            return None
        return math.copysign(int(match[2]) + inches / 12, -(match[1] == "-")), unit_size("ft", kind)
    if not (match := _QUANTITY.fullmatch(text)):
        return None
    digits, unit = match[2].strip(), match[3]
    number = _number(digits.removesuffix("-") if unit else digits, decimal, fractions=linear)
    size = unit_size(unit, kind) if unit else None
    if unit and size is None and not math.isnan(number) and not re.search("[0-9].|^[^a-zA-Z]", unit):
        us, si, _ = UNITS[kind]
        cure = f"Use {us} or {si}." if us else "Give a bare number."
        raise InputError(f"{unit!r} in {text!r} is not a unit of this {kind.replace('_', ' ')}. {cure}")
    return None if unit and size is None else (-number if match[1] == "-" else number, size)


def _number(digits: str, decimal: DecimalMark, fractions: bool) -> float:
    """NaN for anything that is not plainly one number. Only lengths take fractions: 120/45 is two loads."""
    if fractions and (match := _FRACTION.fullmatch(digits)):
        top, bottom = int(match[2]), int(match[3])
        return int(match[1] or 0) + top / bottom if top < bottom else math.nan
    if match := _DIGITS[decimal].fullmatch(digits):
        return float(f"0{re.sub('[^0-9]', '', match[1])}.{match[3] or 0}{match[4] or ''}")
    return math.nan


def printable_limit(value: float, kind: Kind, units: Units, up: bool = True) -> float:
    """`value` rounded up, or down, to the figures that a sentence shows: a limit that works as it is read."""
    shown = value / bare_size(kind, units)
    step = min(10.0 ** (math.floor(math.log10(shown)) - 3), 1.0)
    steps = math.ceil(shown / step * (1 - 1e-12)) if up else math.floor(shown / step * (1 + 1e-12))
    return steps * step * bare_size(kind, units)
