"""Each cure gives a schedule as it is printed, and one that is called the nearest is so."""

import random

import pytest

import selector
from selector.errors import Cure
from tests.program.oracle import brute_force, building_of, random_case
from tests.search.test_exactness import SCALE

# The least change of each rule towards the user's own value.
TIGHTER = {
    "max_shapes": lambda value: value - 1,
    "max_types": lambda value: value - 1,
    "min_repeat": lambda value: value + 1,
    "min_tons": lambda value: value * 1.0011,
    "max_depth": lambda value: value - 0.005,
    "max_width": lambda value: value - 0.005,
    "max_nominal_depth": lambda value: value - 0.005,
    "min_width": lambda value: value + 0.005,
}
HARSH = [
    {"min_tons": 9},
    {"min_repeat": 9},
    {"max_depth": 8.2},
    {"min_width": 14.3},
    {"max_piece_length": 9},
    {"shapes": ["W8X24", "W8X31"]},
    {"shapes": ["W8X24", "W8X31"], "max_depth": 8.2},
    {"max_types": 1},
]


@pytest.mark.parametrize("seed", range(24 * SCALE))
def test_each_cure_works_and_the_nearest_is_the_nearest_by_brute_force(seed):
    rng = random.Random(seed)
    while True:
        rows, rules = random_case(rng, 3, 2, 6)
        rows = [{name: value for name, value in row.items() if name != "shapes"} for row in rows]
        rules |= HARSH[seed % len(HARSH)] | {"search": "fast"}
        if (
            brute_force(rows, rules) is None
            and (result := selector.optimize(building_of(rows), **rules)).cures
        ):
            break
    for cure in (reason for reason in result.reasons if isinstance(reason, Cure)):
        assert selector.optimize(result.building, **rules | dict(cure.settings)).status == "optimal", cure
        if cure.endswith((" does.", " possible.")):
            [(name, text)] = cure.settings.items()
            assert brute_force(rows, rules | {name: TIGHTER[name](float(text.split()[0]))}) is None, cure


def test_the_nearest_tonnage_is_all_that_the_one_shape_comes_to(schedule):
    building = schedule("mark,height,pu,count", "A,13,400,10")  # W10X60 is 10.2 in. deep
    result = selector.optimize(building, shapes="W10X49,W10X60", max_depth=10.1, min_tons=20)
    assert result.cures == ({"min_tons": f"{10 * 13 * 49 / 2000} tons"},)


def test_a_shape_beyond_the_depth_limit_is_advised_only_together_with_that_limit(data):
    midrise, rules = selector.read_schedule(data / "midrise-12.csv"), {"shapes": "W8,W10", "max_depth": 12.5}
    [cure] = selector.optimize(midrise, **rules).cures
    assert cure.keys() == {"shapes", "max_depth"}
    assert selector.optimize(midrise, **rules | cure).status == "optimal"


def test_a_shape_within_the_limits_is_advised_before_a_lighter_one_beyond_them(schedule):
    # At 13 ft (Manual Table 4-1a): W8X67 gives 604 kips, W12X65 706, W10X77 776. W12X65 is 12.1 in. deep.
    result = selector.optimize(schedule("mark,height,pu", "A,13,700"), shapes="W8", max_depth=11)
    assert "W10X77" in result.reasons[0] and {"shapes": "W8,W10"} in result.cures
