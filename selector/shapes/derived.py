"""What the compression equations need of a rolled shape, worked out from its tabulated properties."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.constants import E
from selector.shapes.kinds import PRODUCTS, Element, ElementKind, Twist, element_columns

Columns = Mapping[str, NDArray[Any]]


def with_derived(c: Columns) -> dict[str, NDArray[Any]]:
    """The catalog's columns, and those that `Sections` lists as derived."""
    form, size = c["form"], len(c["form"])
    angle, pair = form == "angle", form == "double-angle"
    unequal = angle & (c["b"] != c["d"])
    # An angle's shear centre is where its legs' midlines meet.
    along, up, tilt = c["x"] - c["t"] / 2, c["y"] - c["t"] / 2, np.arctan(c["tan_a"])
    derived = {
        "steel": _steel(c),
        "E": E,
        "fy": np.nan,
        "r1": np.where(angle, np.sqrt(c["Iw"] / c["area"]), c["rx"]),
        "r2": np.where(angle, c["rz"], c["ry"]),
        "twist": np.select(
            [unequal, angle | (form == "channel"), pair | (form == "tee")],
            [Twist.WITH_BOTH, Twist.WITH_X, Twist.WITH_Y],
            Twist.WHEN_LONGER,
        ),
        "xo": np.where(unequal, along * np.cos(tilt) + up * np.sin(tilt), np.nan),
        "yo": np.where(unequal, up * np.cos(tilt) - along * np.sin(tilt), np.nan),
        "Cw": np.where((form == "box") | (form == "round"), 0.0, c["Cw"]),
        "single_angle": angle,
        "tee_like": pair | (form == "tee"),
        "Ki": np.where(pair, 0.50, np.nan),
        "slips_x": False,
        "slips_y": pair,
        "caveat": "",
        **element_columns(_elements(c)),
    }
    return dict(c) | {name: np.broadcast_to(values, size).copy() for name, values in derived.items()}


def _steel(c: Columns) -> NDArray[Any]:
    products = {
        "wide-flange": np.isin(c["family"], ["W", "WT", "HP"]),
        "angle": np.isin(c["form"], ["angle", "double-angle"]),
        "rectangular": c["form"] == "box",
        "pipe": c["family"] == "Pipe",
        "round": c["form"] == "round",
    }
    numbers = [PRODUCTS.index(product) for product in products]
    return np.select(list(products.values()), numbers, PRODUCTS.index("other-rolled"))


def _elements(c: Columns) -> list[Element]:
    def plates(name: Any, kind: Any, count: int, ratio: str, t: str, clear: Any = None) -> Element:
        area = count * c[ratio] * c[t] ** 2
        return Element(name, kind, c[ratio], area, c[ratio] if clear is None else clear)

    web = plates("web", ElementKind.WEB, 1, "h_t", "tw", (c["d"] - 2 * c["tf"]) / c["tw"])
    in_contact = c["width"] < 2 * c["b"] + 1e-6
    by_form = {
        "I": (plates("flange", ElementKind.ROLLED_FLANGE, 4, "b_t", "tf"), web),
        "channel": (plates("flange", ElementKind.ROLLED_FLANGE, 2, "b_t", "tf"), web),
        "tee": (
            plates("flange", ElementKind.ROLLED_FLANGE, 2, "b_t", "tf"),
            plates("stem", ElementKind.STEM, 1, "h_t", "tw"),
        ),
        "angle": (
            plates("short leg", ElementKind.LEG, 1, "b_t", "t"),
            plates("long leg", ElementKind.LEG, 1, "h_t", "t"),
        ),
        "double-angle": (
            plates(
                "outstanding leg",
                np.where(in_contact, ElementKind.ROLLED_FLANGE, ElementKind.LEG),
                2,
                "b_t",
                "t",
            ),
            plates("back-to-back leg", ElementKind.LEG, 2, "h_t", "t"),
        ),
        "box": (
            plates("short wall", ElementKind.HSS_WALL, 2, "b_t", "t"),
            plates("long wall", ElementKind.HSS_WALL, 2, "h_t", "t"),
        ),
        "round": (
            Element("wall", ElementKind.ROUND_WALL, c["D_t"], c["area"], c["D_t"]),
            Element("", ElementKind.NONE, 0.0, 0.0, 0.0),
        ),
    }
    forms = [c["form"] == form for form in by_form]
    return [
        Element(*(np.select(forms, field, field[0]) for field in zip(*slot, strict=True)))
        for slot in zip(*by_form.values(), strict=True)
    ]
