"""The kinds of plate element, symmetry and mill product by which shapes differ."""

from enum import IntEnum
from typing import Any, NamedTuple

ELEMENT_SLOTS = 4  # the most unlike plate elements in one section

# A shape's `steel` is a position in this list. Plates go with angles.
PRODUCTS = ("wide-flange", "angle", "other-rolled", "rectangular", "round", "pipe")


class ElementKind(IntEnum):
    """The cases of Table B4.1a."""

    NONE = 0
    ROLLED_FLANGE = 1
    WELDED_FLANGE = 2
    LEG = 3  # and every other unstiffened element
    STEM = 4
    WEB = 5
    HSS_WALL = 6
    BOX_WALL = 7
    COVER_PLATE = 8
    ROUND_WALL = 9


class Twist(IntEnum):
    """How Section E4 applies."""

    WHEN_LONGER = 0  # doubly symmetric: only when the length for twisting exceeds the lateral one
    ALWAYS = 1  # doubly symmetric, but built up or cruciform
    WITH_X = 2  # symmetric about x, or about an angle's major axis
    WITH_Y = 3
    WITH_BOTH = 4  # no symmetry
    UNCHECKED = 5  # no closed form gives the torsional constants


class Element(NamedTuple):
    """Like plates of one section. Each field is a number, or an array over sections."""

    name: Any
    kind: Any
    ratio: Any  # width to thickness
    area: Any  # of all these plates together
    clear_ratio: Any  # with a web's whole depth between the flanges, as the 1989 specification has it


def element_columns(elements: list[Element]) -> dict[str, Any]:
    """The columns that hold the elements: `plate0_ratio` and so on."""
    padded = elements + [Element("", ElementKind.NONE, 0.0, 0.0, 0.0)] * (ELEMENT_SLOTS - len(elements))
    return {
        f"plate{slot}_{name}": value
        for slot, element in enumerate(padded)
        for name, value in element._asdict().items()
    }
