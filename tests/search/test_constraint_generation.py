"""Columns that bear on each other, by weight or by stiffness. The oracle runs every schedule through the final check."""

import itertools
import random
from dataclasses import replace

import pytest

import selector
from tests.program.oracle import building_of, shape
from tests.search.test_exactness import SCALE, assert_matches

SHAPES = [shape(label) for label in ("W10X33", "W10X45", "W10X54", "W10X68", "W10X112")]


def lightest_that_checks(building, max_shapes=None, **rules):
    heights = [segment.height for segment in building.segments]
    schedules = sorted(
        (sum(h * s.weight for h, s in zip(heights, shapes, strict=True)), shapes)
        for shapes in itertools.product(SHAPES, repeat=len(heights))
        if len(set(shapes)) <= (max_shapes or 9)
        and (
            rules["stack"] == "free"
            or all(shapes[i].weight >= shapes[i + 1].weight for stack in building.stacks for i in stack[:-1])
        )
    )
    for weight, shapes in schedules:
        sized = tuple(replace(seg, shape=s.label) for seg, s in zip(building.segments, shapes, strict=True))
        if selector.check(replace(building, segments=sized), **rules).status == "pass":
            return weight
    return None


def assert_exact(rng, building, **rules):
    rules |= {
        "splice_every": 1,
        "stack": rng.choice(["same-series", "free"]),
        "max_shapes": rng.choice([None, 2]),
    }
    result = selector.optimize(building, shapes=[s.label for s in SHAPES], gap=0, **rules)
    assert_matches(result, lightest_that_checks(building, **rules))


@pytest.mark.parametrize("seed", range(10 * SCALE))
def test_k_from_the_neighbours_really_chosen_equals_brute_force(seed):
    rng = random.Random(seed)
    frame = {"mark": "A", "sway_x": "yes", "girders_x": f"{rng.choice([120, 200, 400])}@25", "ly": 4}
    floor = rng.uniform(70, 150)
    rows = [
        frame | {"level": f"L{i + 2}", "height": rng.choice([12, 15]), "pu": round(floor * (3 - i))}
        for i in range(3)
    ]
    rows[0]["base_x"] = "fixed"
    assert_exact(rng, building_of(rows), tau_b=seed % 2 == 0, self_weight=rng.choice(["none", "chosen"]))


@pytest.mark.parametrize("seed", range(10 * SCALE))
def test_weight_that_lands_on_another_column_equals_brute_force(seed):
    """B lands on A, whose load lies just under the 422.5 kips of a W10X54 at 18 ft. C's load is summed already."""
    rng = random.Random(seed)
    upper = rng.uniform(60, 200)
    rows = [
        {"mark": "A", "level": "L2", "height": 18, "dead_point": 422.5 / 1.4 - upper - rng.uniform(1, 2.6)},
        {"mark": "B", "level": "L3", "height": 18, "dead_point": upper, "lands_on": "A"},
        {"mark": "C", "level": "L2", "height": 18, "dead": 422 / 1.4},
    ]
    assert_exact(rng, building_of(rows, levels=["L2", "L3"]))
