"""The numbers in a shape's metric names, as Canadian tables (CISC) and drawings round them."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from itertools import product

from selector.units import to_units

Numbers = tuple[float, ...]

# Rounded from the weight in lb/ft, where AISC has W360X57.8, HP200X53, W1000X494 and WT180X28.9.
IRREGULAR = {"W360X57": "W14X38", "HP200X54": "HP8X36", "W1000X493": "W40X331", "WT180X28.5": "WT7X19"}
WHOLE_WALLS_FROM = 10  # mm. Below it a whole number is a metric plate of its own: 6 is not 1/4 in.


def by_mass(family: str, depth: float, mass: float) -> Iterable[Numbers]:
    """W200X46.1 is W200x46. A tee has half the whole mass of the shape that it is cut from."""
    parts = 2 if family in ("WT", "MT", "ST") else 1
    return [(depth, whole / parts) for whole in _nearest_whole(mass * parts)]


def by_size(inches: Numbers) -> Iterable[Numbers]:
    """For a tube or an angle: its sides or diameter, its wall, and any gap. 8X8X1/2 is 203x203x13."""
    wall = 1 if len(inches) == 2 else 2
    return product(*(_walls(size) if i == wall else _lengths(size) for i, size in enumerate(inches)))


@cache
def _lengths(inches: float) -> set[float]:
    exact = _rounded(to_units(inches, "size", "si"), 1)
    return {exact, *_nearest_whole(exact)}


@cache
def _walls(inches: float) -> set[float]:
    exact = to_units(inches, "size", "si")
    listed = _rounded(to_units(_rounded(inches, 3), "size", "si"), 2)  # 5/16 is 0.313 in., and so 7.95 mm
    whole = _nearest_whole(exact) if exact >= WHOLE_WALLS_FROM else ()
    return {_rounded(exact, 1), listed, _rounded(listed, 1), *whole}


def _nearest_whole(number: float) -> set[float]:
    """A half goes either way: W150X22.5 is W150x22, and W310X44.5 is W310x45."""
    return {math.floor(number + 0.5), math.ceil(number - 0.5)}


def _rounded(number: float, places: int) -> float:
    return float(Decimal(f"{number:.6f}").quantize(Decimal(10) ** -places, ROUND_HALF_UP))
