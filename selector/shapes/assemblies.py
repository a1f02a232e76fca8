"""The geometry of built-up sections, in inches. Each function gives one row for `Sections`.

Every section is symmetric about y, and y runs up from its bottom.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

from selector.constants import E
from selector.errors import InputError
from selector.shapes.kinds import PRODUCTS, Element, ElementKind, Twist, element_columns

Properties = dict[str, Any]
STEEL_LB_PER_FT = 490 / 144  # for each in.²
_PLATE_STEEL = PRODUCTS.index("angle")
_WELDED = "Its parts are taken as welded together all along; those welds are not checked."


@dataclass(frozen=True)
class _Part:
    area: float
    weight: float
    Ix: float
    Iy: float
    J: float
    Cw: float
    y: float  # of its centroid
    ys: float  # of its shear centre
    x: float = 0.0
    xs: float = 0.0
    steel: int = _PLATE_STEEL


def _plate(width: float, height: float, y: float, x: float = 0.0) -> _Part:
    area, thickness = width * height, min(width, height)
    Ix, Iy = area * height**2 / 12, area * width**2 / 12
    return _Part(area, area * STEEL_LB_PER_FT, Ix, Iy, area * thickness**2 / 3, 0.0, y, y, x, x)


def _rolled(s: Properties, y: float, ys: float, x: float = 0.0, xs: float = 0.0) -> _Part:
    return _Part(s["area"], s["weight"], s["Ix"], s["Iy"], s["J"], s["Cw"], y, ys, x, xs, s["steel"])


def _elements_of(s: Properties, count: int, prefix: str = "") -> list[Element]:
    elements = (Element(*(s[f"plate{slot}_{name}"] for name in Element._fields)) for slot in (0, 1))
    return [e._replace(name=prefix + e.name, area=count * e.area) for e in elements]


def _element(name: str, kind: ElementKind, count: int, b: float, t: float) -> Element:
    return Element(name, kind, b / t, count * b * t, b / t)


def _assemble(
    parts: list[_Part], elements: list[Element], depth: float, width: float, **more: Any
) -> Properties:
    """J and Cw take the parts as turning together with no shear between them.

    That is the usual closed form for a welded I. For the rest, J is well below that of one fused section.
    """
    area = sum(p.area for p in parts)
    y = sum(p.area * p.y for p in parts) / area
    Ix = sum(p.Ix + p.area * (p.y - y) ** 2 for p in parts)
    Iy = sum(p.Iy + p.area * p.x**2 for p in parts)
    ys = sum(p.Iy * p.ys for p in parts) / sum(p.Iy for p in parts)
    ro = math.sqrt((ys - y) ** 2 + (Ix + Iy) / area)
    rx, ry = math.sqrt(Ix / area), math.sqrt(Iy / area)
    return {
        "form": "built-up",
        "family": "Built-up",
        "nominal_depth": depth,
        "depth": depth,
        "width": width,
        "weight": sum(p.weight for p in parts),
        "area": area,
        "x": width / 2,
        "y": y,
        "Ix": Ix,
        "Iy": Iy,
        "rx": rx,
        "ry": ry,
        "r1": rx,
        "r2": ry,
        "J": sum(p.J for p in parts),
        "Cw": sum(p.Cw + p.Iy * (p.ys - ys) ** 2 + p.Ix * p.xs**2 for p in parts),
        "ro": ro,
        "H": 1 - ((ys - y) / ro) ** 2,
        "twist": Twist.ALWAYS if abs(ys - y) < 1e-9 * depth else Twist.WITH_Y,
        "steel": max(p.steel for p in parts),  # the weakest by default
        "E": E,
        "caveat": "",
        **dict.fromkeys(("single_angle", "tee_like", "slips_x", "slips_y"), False),
        **element_columns(elements),
        **more,
    }


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise InputError(message)


def _of_form(s: Properties, form: str, words: str) -> None:
    _require(s["form"] == form, f"{s['label']} is not {words}. Name one.")


def welded_i(bf: float, tf: float, h: float, tw: float, bf2: float = 0.0, tf2: float = 0.0) -> Properties:
    """h is the web's clear height. The bottom flange is like the top one unless bf2 or tf2 says otherwise."""
    bf2, tf2 = bf2 or bf, tf2 or tf
    _require(
        max(tw, tf) < bf and max(tw, tf2) < bf2 and tw < h,
        "a plate is thicker than it is wide. Give bf and h as widths, tf and tw as thicknesses.",
    )
    parts = [_plate(bf, tf, tf2 + h + tf / 2), _plate(tw, h, tf2 + h / 2), _plate(bf2, tf2, tf2 / 2)]
    elements = [
        _element("top flange", ElementKind.WELDED_FLANGE, 2, bf / 2, tf),
        _element("web", ElementKind.WEB, 1, h, tw),
        _element("bottom flange", ElementKind.WELDED_FLANGE, 2, bf2 / 2, tf2),
    ]
    return _assemble(parts, elements, tf + h + tf2, max(bf, bf2), h_t=h / tw)


def box(depth: float, width: float, t: float, tw: float = 0.0) -> Properties:
    """Outside sizes. The webs are as thick as the flanges unless tw says otherwise."""
    tw = tw or t
    h, b = depth - 2 * t, width - 2 * tw
    _require(min(h, b) > 0, "the walls leave no hollow. Give depth and width over the outside.")
    parts = [_plate(width, t, y) for y in (t / 2, depth - t / 2)]
    parts += [_plate(tw, h, depth / 2, side * (width - tw) / 2) for side in (-1, 1)]
    elements = [
        _element("flange", ElementKind.BOX_WALL, 2, b, t),
        _element("web", ElementKind.BOX_WALL, 2, h, tw),
    ]
    across, up = width - tw, depth - t
    J = 2 * (across * up) ** 2 / (across / t + up / tw)  # Bredt
    return _assemble(parts, elements, depth, width, J=J, Cw=0.0, twist=Twist.WHEN_LONGER)


def cover_plated(shape: Properties, plate_width: float, plate_thickness: float, plates: int) -> Properties:
    """A plate on the top flange, or on both."""
    _of_form(shape, "I", "an I shape")
    _require(plate_thickness < plate_width, "the plate is thicker than it is wide. Swap the two sizes.")
    t, bottom = plate_thickness, (plates - 1) * plate_thickness
    middle, depth = bottom + shape["d"] / 2, shape["d"] + plates * t
    parts = [
        _rolled(shape, middle, middle),
        *(_plate(plate_width, t, y) for y in (depth - t / 2, t / 2)[:plates]),
    ]
    between = min(plate_width, shape["bf"])
    elements = [*_elements_of(shape, 1), _element("cover plate", ElementKind.COVER_PLATE, plates, between, t)]
    if overhang := (plate_width - between) / 2:
        elements.append(_element("plate's overhang", ElementKind.ROLLED_FLANGE, 2 * plates, overhang, t))
    return _assemble(parts, elements, depth, max(plate_width, shape["bf"]), caveat=_WELDED)


def channel_reinforced(shape: Properties, channel: Properties, channels: int, toes: str = "in") -> Properties:
    """A channel's web lies on the top flange, or one on each. Its toes turn in over the flange, or out."""
    _of_form(shape, "I", "an I shape")
    _of_form(channel, "channel", "a channel")
    c, inward = channel, toes == "in"
    _require(
        not inward or (c["d"] - 2 * c["tf"] >= shape["bf"] and channels * (c["bf"] - c["tw"]) <= shape["d"]),
        f"{c['label']} does not fit over a flange of {shape['label']}. Take a deeper channel, or toes = out.",
    )
    # Measured outward from the flange's face.
    rise, y, ys = (c["tw"], c["tw"] - c["x"], c["tw"] + c["eo"]) if inward else (c["bf"], c["x"], -c["eo"])
    half = shape["d"] / 2
    middle = (channels - 1) * rise + half
    parts = [_rolled(shape, middle, middle)] + [
        replace(_rolled(c, middle + side * (half + y), middle + side * (half + ys)), Ix=c["Iy"], Iy=c["Ix"])
        for side in (1, -1)[:channels]
    ]
    elements = _elements_of(shape, 1) + _elements_of(c, channels, "channel's ")
    return _assemble(parts, elements, shape["d"] + channels * rise, max(shape["bf"], c["d"]), caveat=_WELDED)


def double_channel(shape: Properties, gap: float) -> Properties:
    """Back to back."""
    _of_form(shape, "channel", "a channel")
    y, x, xs = shape["d"] / 2, gap / 2 + shape["x"], gap / 2 - shape["eo"]
    parts = [_rolled(shape, y, y, side * x, side * xs) for side in (-1, 1)]
    width = 2 * shape["bf"] + gap
    return _assemble(parts, _elements_of(shape, 2), shape["d"], width, slips_y=True, Ki=0.75, ri=shape["r2"])


def double_tee(shape: Properties, gap: float) -> Properties:
    """Flange to flange, which makes a cross."""
    _of_form(shape, "tee", "a tee")
    middle = shape["d"] + gap / 2
    y, ys = gap / 2 + shape["y"], (gap + shape["tf"]) / 2
    parts = [_rolled(shape, middle + side * y, middle + side * ys) for side in (-1, 1)]
    ri = min(shape["rx"], shape["ry"])
    return _assemble(parts, _elements_of(shape, 2), 2 * middle, shape["bf"], slips_x=True, Ki=0.86, ri=ri)


def laced_angles(shape: Properties, depth: float, width: float) -> Properties:
    """An angle in each corner, heel outward, with its long leg along the depth."""
    _of_form(shape, "angle", "a single angle")
    _require(
        depth >= 2 * shape["b"] and width >= 2 * shape["d"],
        f"four {shape['label']} overlap. Give depth and width over the outside.",
    )
    parts = [
        _rolled(shape, y, y, side * (width / 2 - shape["x"]))
        for side in (-1, 1)
        for y in (shape["y"], depth - shape["y"])
    ]
    caveat = (
        "Torsional buckling is not checked: no closed form gives a laced section's torsional constants."
        " The lacing is neither checked nor weighed; its points along one angle count as connectors."
    )
    laced = {"slips_x": True, "slips_y": True, "Ki": 0.86, "ri": shape["rz"], "caveat": caveat}
    return _assemble(parts, _elements_of(shape, 4), depth, width, **laced, **_NO_TORSION)


def timber(width: float, depth: float, e: float, fc: float) -> Properties:
    """A solid post, weighed at 35 lb/ft³."""
    _require(e <= 5000, f"e = {e:g} ksi is not a timber's modulus. Give it in ksi, or with its unit.")
    _require(fc <= 15, f"fc = {fc:g} ksi is not a timber's strength. Give it in ksi, or with its unit.")
    wood = {"form": "timber", "family": "Timber", "E": e, "fy": fc, "weight": width * depth * 35 / 144}
    return _assemble([_plate(width, depth, depth / 2)], [], depth, width, **wood, **_NO_TORSION)


_NO_TORSION = {"twist": Twist.UNCHECKED, "J": math.nan, "Cw": math.nan}
