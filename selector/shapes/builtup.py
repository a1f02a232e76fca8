"""Sections of the user's own: built up from plates and catalog shapes, rolled, or timber."""

import inspect
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from selector.errors import InputError, suggestion
from selector.shapes import assemblies, own
from selector.shapes.assemblies import Properties
from selector.shapes.catalog import catalog
from selector.shapes.names import find_shape, match_shapes
from selector.units import Kind, Units, parse_quantity

KINDS: Mapping[str, Callable[..., Properties]] = {
    "welded-i": assemblies.welded_i,
    "box": assemblies.box,
    "cover-plated": assemblies.cover_plated,
    "double-channel": assemblies.double_channel,
    "double-tee": assemblies.double_tee,
    "laced-angles": assemblies.laced_angles,
    "channel-reinforced": assemblies.channel_reinforced,
    "timber": assemblies.timber,
    "rolled": own.rolled,
}
_SHAPES = ("shape", "channel")
_WORDS = {"toes": ("in", "out"), "form": tuple(own.NEEDED), "plates": (1, 2), "channels": (1, 2)}
_QUANTITIES: dict[str, Kind] = {"weight": "weight_per_length", "fy": "stress", "e": "stress", "fc": "stress"}
_POWERS = {"area": 2, "Zx": 3, "Zy": 3, "Ix": 4, "Iy": 4, "Iz": 4, "J": 4, "Cw": 6}  # of the inch
_LABELS = ("family", "series")
_SIZES = (1e-3, 1e3)  # in.: outside this, a size is a slip


@dataclass(frozen=True)
class Section:
    """A section and its properties, in inches and lb/ft. A constant that has no closed form is None."""

    name: str
    kind: str
    definition: tuple[tuple[str, float | str], ...]
    area: float
    weight: float
    depth: float
    width: float
    centroid: tuple[float, float] | None  # from the left and from the bottom; None for a rolled shape
    Ix: float
    Iy: float
    rx: float
    ry: float
    principal_inertias: tuple[float, float]  # the greater first
    principal_radii: tuple[float, float]
    J: float | None
    Cw: float | None
    caveat: str  # what cannot be checked
    row: Mapping[str, Any] = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.name

    def to_setting(self) -> dict[str, Any]:
        return {"kind": self.kind, "units": "us", **dict(self.definition)}


def built_up(kind: str, *, name: str | None = None, units: str = "us", **sizes: Any) -> Section:
    """Define a section, to pass to `strength` or among `shapes`. Sizes are in inches, or mm under "si".

    welded-i            bf, tf, h, tw; bf2, tf2 for an unlike bottom flange
    box                 depth, width, t; tw for unlike webs
    cover-plated        shape, plate_width, plate_thickness, plates (1 or 2)
    double-channel      shape, gap
    double-tee          shape, gap
    laced-angles        shape, depth, width
    channel-reinforced  shape, channel, channels (1 or 2); toes ("in" or "out")
    timber              width, depth, e, fc
    rolled              form, and the properties from the maker's table

    Any of them may give its own `fy`, `family` and `series`.
    """
    word = re.sub(r"[\s_]+", "-", str(kind).strip().lower())
    try:
        if word not in KINDS:
            raise InputError(f"kind {kind!r} is not one of {', '.join(KINDS)}.")
        if units not in ("us", "si"):
            raise InputError(f"units {units!r} is not us or si.")
        given = _read(word, sizes, "si" if units == "si" else "us")
        label = _checked_name(name) if name is not None else _describe(word, given)
        row = _properties(word, given)
    except InputError as error:
        raise error.within(f"section {name or kind}") from None
    row |= {"label": label, "series": given.get("series", label)}
    radii = sorted((row["r1"], row["r2"]), reverse=True)
    J, Cw = (None if math.isnan(row[constant]) else row[constant] for constant in ("J", "Cw"))
    return Section(
        label,
        word,
        tuple(given.items()),
        **{n: row[n] for n in ("area", "weight", "depth", "width", "Ix", "Iy", "rx", "ry", "caveat")},
        centroid=None if word == "rolled" else (row["x"], row["y"]),
        principal_inertias=(row["area"] * radii[0] ** 2, row["area"] * radii[1] ** 2),
        principal_radii=(radii[0], radii[1]),
        J=J,
        Cw=Cw,
        row=row,
    )


def _properties(kind: str, given: Mapping[str, Any]) -> Properties:
    if kind == "rolled":
        row = own.rolled(given["form"], dict(given))
    else:
        known = catalog()
        sizes = {key: value for key, value in given.items() if key not in ("fy", *_LABELS)}
        row = KINDS[kind](
            **sizes | {key: known.row(known.position[sizes[key]]) for key in _SHAPES if key in sizes}
        )
    return row | {key: given[key] for key in ("fy", "family") if key in given}


def _read(kind: str, sizes: Mapping[str, Any], units: Units) -> dict[str, Any]:
    """Inside values, in the order in which the kind lists them."""
    typed = {key.casefold().replace("-", "_"): value for key, value in sizes.items()}
    if kind == "rolled":
        needed = ["form", *own.NEEDED[_value("form", typed.get("form", ""), units)]]
        allowed = list(dict.fromkeys([*needed, *own.OPTIONAL]))
    else:
        parameters = inspect.signature(KINDS[kind]).parameters
        needed, allowed = [key for key, p in parameters.items() if p.default is p.empty], list(parameters)
    allowed += _LABELS if kind == "timber" else ["fy", *_LABELS]
    known = [key.casefold() for key in allowed]
    problems = [
        f"{key!r} is not a size of this kind.{suggestion(key, allowed)}" for key in typed if key not in known
    ]
    if missing := [key for key in needed if key.casefold() not in typed]:
        problems.append(f"Give {', '.join(missing)}.")
    if problems:
        raise InputError(" ".join(problems))
    return {key: _value(key, typed[key.casefold()], units) for key in allowed if key.casefold() in typed}


def _value(key: str, value: Any, units: Units) -> Any:
    if key in _SHAPES:
        return str(catalog().label[find_shape(str(value), catalog())])
    if key in _LABELS:
        return _plain_name(value)
    if key in _WORDS:
        for word in _WORDS[key]:
            if str(word).casefold() == str(value).strip().casefold():
                return word
        raise InputError(f"{key} must be one of {', '.join(map(str, _WORDS[key]))}.")
    try:
        if key in _POWERS:
            number = parse_quantity(value, "number") * parse_quantity(1, "size", units) ** _POWERS[key]
        else:
            number = parse_quantity(value, _QUANTITIES.get(key, "size"), units)
    except InputError as error:
        raise error.within(key) from None
    least, most = (0.0, 110.0) if key == "fy" else (0.0, math.inf) if key in _POWERS | _QUANTITIES else _SIZES
    if not (least < number <= most or (number == 0 and key in ("gap", "Cw", "eo"))):
        raise InputError(f"{key} = {value} is out of range. Give a positive value, and check its unit.")
    return number


def _describe(kind: str, given: Mapping[str, Any]) -> str:
    words = (value if isinstance(value, str) else f"{key}{value:g}" for key, value in given.items())
    return "-".join((kind, *words))


def _plain_name(name: object) -> str:
    text = str(name).strip()
    if not text or re.search("[,;@]", text) or not text.isprintable():
        raise InputError(f"{text!r} cannot be a name. Give a word without commas, semicolons or @.")
    return text


def _checked_name(name: object) -> str:
    text = _plain_name(name)
    try:
        match_shapes([text], catalog())
    except InputError:
        return text
    raise InputError("the catalog already has this name. Choose another.")
