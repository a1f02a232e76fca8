"""Steel grades by name, and each edition's usual grade. Stresses in ksi."""

import math
import re
from functools import lru_cache

from selector.errors import InputError, suggestion
from selector.rules.options import quantity
from selector.shapes.kinds import PRODUCTS
from selector.units import Units

USUAL_FY = 50.0  # what a drawing or a model means where it names no other steel
MOST_FY = 110.0  # above any structural steel, and below the same figure in MPa or psi

_OPEN = PRODUCTS[:3]

# In the order of PRODUCTS.
DEFAULT_FY = {
    "360-22": (50.0, 50.0, 36.0, 50.0, 50.0, 35.0),
    "360-16": (50.0, 36.0, 36.0, 50.0, 46.0, 35.0),
    "360-10": (50.0, 36.0, 36.0, 46.0, 42.0, 35.0),
    "asd-89": (36.0, 36.0, 36.0, 46.0, 42.0, 35.0),
    "euler": (50.0, 50.0, 36.0, 50.0, 50.0, 35.0),
}
GRADES: dict[str, dict[str, float]] = {
    "A7": dict.fromkeys(_OPEN, 33.0),
    "A36": dict.fromkeys(_OPEN, 36.0),
    "A992": dict.fromkeys(_OPEN, 50.0),
    **{f"A572-{fy}": dict.fromkeys(_OPEN, float(fy)) for fy in (42, 50, 55, 60, 65)},
    **{f"A913-{fy}": dict.fromkeys(_OPEN, float(fy)) for fy in (50, 60, 65, 70)},
    "A500-B": {"rectangular": 46.0, "round": 42.0, "pipe": 42.0},
    "A500-C": {"rectangular": 50.0, "round": 46.0, "pipe": 46.0},
    "A53": {"round": 35.0, "pipe": 35.0},
}

# Ry of AISC 341 Table A3.2 (A3.1 in 2016), for the grades whose figure a source gives.
EXPECTED_YIELD = {
    "A36": 1.5,
    **dict.fromkeys(("A992", "A572-50", "A572-55", "A913-50", "A913-60", "A913-65", "A913-70"), 1.1),
    "A500-B": 1.4,
    "A500-C": 1.3,
    "A53": 1.6,
}


def parse_grades(value: object, _: object = None) -> tuple[str, ...]:
    """Grades as typed ('ASTM A572 Gr. 50', 'a500c'), at most one for each product."""
    items = value if isinstance(value, list | tuple) else re.split("[,;]", str(value))
    by_key = {name.replace("-", ""): name for name in GRADES} | {"A53B": "A53", "A99250": "A992"}
    grades = []
    for item in items:
        key = re.sub(r"ASTM|GRADE|GR|[\s._-]", "", str(item).upper())
        if key not in by_key:
            raise InputError(
                f"{str(item).strip()!r} is not a known grade.{suggestion(key, GRADES)}"
                f" Give one of {', '.join(GRADES)}, or the yield stress as fy."
            )
        grades.append(by_key[key])
    products = [product for grade in grades for product in GRADES[grade]]
    if not grades or len(set(products)) < len(products):
        raise InputError(f"{value!r} must name one grade for open shapes, one for hollow shapes, or both.")
    return tuple(grades)


def checked_fy(fy: float) -> float:
    if not 0 < fy <= MOST_FY:
        raise InputError(
            f"{fy:g} ksi is no structural steel's yield stress. Give it in ksi, or with its unit (345 MPa)."
        )
    return fy


def parse_fy(value: object, units: Units) -> float:
    return checked_fy(quantity("stress")(value, units))


def yield_stresses(spec: str, fy: float | None, grades: tuple[str, ...] | None) -> tuple[float, ...]:
    """Fy of each of PRODUCTS; NaN for a product that none of the grades is made as."""
    if fy is not None:
        return (fy,) * len(PRODUCTS)
    if grades is None:
        return DEFAULT_FY[spec]
    stresses = {product: stress for grade in grades for product, stress in GRADES[grade].items()}
    if spec == "360-22" and "A500-C" in grades:
        stresses["round"] = 50.0  # raised in the ASTM edition that 360-22 cites
    return tuple(stresses.get(product, float("nan")) for product in PRODUCTS)


@lru_cache(maxsize=1024)
def expected_yield_ratio(spec: str, product: int, fy: float, grades: tuple[str, ...] | None) -> float:
    """Ry of the named grade, or else of the grade that has this Fy. NaN where none is known."""
    alike = [n for n, name in enumerate(PRODUCTS) if (name in _OPEN) == (PRODUCTS[product] in _OPEN)]
    for names, products in ((grades or (), [product]), (EXPECTED_YIELD, [product]), (EXPECTED_YIELD, alike)):
        for name in names:
            stresses = yield_stresses(spec, None, (name,))
            if any(math.isclose(stresses[n], fy, rel_tol=0.015) for n in products):  # 350 MPa is Grade 50
                return EXPECTED_YIELD.get(name, math.nan)
    return math.nan
