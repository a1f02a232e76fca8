"""The search against brute force and the textbook model, on seeded random buildings under all rules."""

import os
import random

import pytest

import selector
from benchmarks.textbook import solve_textbook
from selector.search import stages
from selector.solving import confirmation
from selector.solving.optimizer import Optimizer
from tests.program.oracle import brute_force, building_of, passes, pieces_of, random_case, shape

SCALE = int(os.environ.get("SELECTOR_SEEDS", "1"))  # more seeds, for a longer hunt


def assert_matches(result, expected):
    if expected is None:
        assert (result.status, result.weight_lb) == ("infeasible", None)
        assert result.reasons
    else:
        assert result.status == "optimal"
        assert result.value == pytest.approx(expected, rel=1e-7)
        assert result.bound <= expected * (1 + 1e-7)


@pytest.fixture(params=["all stages", "without branch and cut"])
def some_stages(request, monkeypatch):
    """Branch and cut settles most cases, which would leave the Lagrangian bound and the integer program untried."""
    if request.param != "all stages":
        monkeypatch.setattr(stages, "NODES", 0)
        monkeypatch.setattr(stages, "LOOSE_NODES", 0)
        monkeypatch.setattr(confirmation, "MOST_PIECES", 0)  # the program has had this same case already


@pytest.mark.parametrize("seed", range(70 * SCALE))
def test_tiny_buildings_equal_brute_force(seed, some_stages):
    rng = random.Random(seed)
    rows, rules = random_case(
        rng, *rng.choice([(1, 4, 8), (2, 3, 6), (3, 2, 6), (5, 1, 6)]), costs=seed % 4 == 0
    )
    if seed % 5 == 0:
        rules["min_width"] = rng.choice([8, 10])
    if seed % 7 == 0:
        rng.choice(rows)["min_width"] = 10
    assert_matches(selector.optimize(building_of(rows), gap=0, **rules), brute_force(rows, rules))


@pytest.mark.parametrize("seed", range(25 * SCALE))
def test_larger_buildings_equal_the_textbook_model(seed, some_stages):
    rows, rules = random_case(random.Random(1000 + seed), 6, 4, 12)
    links = {name: rules[name] for name in ("stack", "max_shapes", "min_repeat", "min_tons") if name in rules}
    expected = solve_textbook([piece for piece, _, _ in pieces_of(rows, rules)], gap=0, **links)
    assert_matches(selector.optimize(building_of(rows), gap=0, **rules), expected)


def feasible_case(rng, *size):
    """A random case that has a schedule, and that result."""
    while True:
        rows, rules = random_case(rng, *size)
        if all(piece.shapes for piece, _, _ in pieces_of(rows, rules)):
            result = selector.optimize(building_of(rows), gap=0, search="fast", **rules)
            if result.status == "optimal":
                return rows, rules, result


@pytest.mark.parametrize("seed", range(12 * SCALE))
def test_tightening_a_rule_never_lowers_the_weight(seed, monkeypatch):
    monkeypatch.setattr(Optimizer, "why_none", lambda *_: ())  # the causes take longer than the search
    _, rules, before = feasible_case(random.Random(2000 + seed), 4, 4, 12)
    tighter = {
        "max_shapes": max(rules.get("max_shapes", 4) - 1, 1),
        "min_repeat": rules.get("min_repeat", 1) + 2,
        "max_depth": rules.get("max_depth", 14.1) - 1,
        "min_width": 10,
        "max_ratio": rules.get("max_ratio", 1) - 0.15,
        "max_slenderness": 70,
    }
    for name, value in tighter.items():
        after = selector.optimize(before.building, gap=0, search="fast", **rules | {name: value})
        assert after.status == "infeasible" or after.weight_lb >= before.weight_lb - 1e-6, name


@pytest.mark.parametrize("seed", range(15 * SCALE))
def test_row_order_changes_nothing(seed):
    rng = random.Random(3000 + seed)
    rows, rules, result = feasible_case(rng, 5, 4, 12)
    first = result.to_dict()
    second = selector.optimize(
        building_of(rng.sample(rows, len(rows))), gap=0, search="fast", **rules
    ).to_dict()
    assert [first[key] for key in ("status", "weight_lb", "segments")] == [
        second[key] for key in ("status", "weight_lb", "segments")
    ]


@pytest.mark.parametrize("seed", range(10 * SCALE))
def test_a_curve_over_max_shapes_equals_its_points_solved_alone(seed):
    rows, rules, _ = feasible_case(random.Random(4000 + seed), 8, 4, 14)
    building, limits = building_of(rows), [3, 1, 6, 2, None, 4]
    study = selector.what_if(building, {"max_shapes": limits}, gap=0, jobs=1, **rules)
    alone = [selector.optimize(building, gap=0, **rules | {"max_shapes": limit}) for limit in limits]
    assert [(s.status, s.weight_lb) for s in study.scenarios] == [(r.status, r.weight_lb) for r in alone]


@pytest.mark.parametrize("seed", range(40 * SCALE))
def test_self_weight_equals_brute_force(seed, some_stages):
    """Loads are set where the columns' own weight decides between two shapes."""
    rng = random.Random(5000 + seed)
    rows, rules = random_case(rng, *rng.choice([(1, 4, 8), (2, 3, 6)]), costs=seed % 5 == 0, self_weight=True)
    for row in rows:
        near = [s for s in map(shape, rules["shapes"]) if passes(s, row, rules)]
        if near:
            weakest = min(near, key=lambda s: s.weight)
            while passes(weakest, row | {"dead": row["dead"] + 0.5}, rules):
                row["dead"] += 0.5
            row["dead"] = max(row["dead"] - rng.uniform(0, 3), 1)
    building = building_of(rows, levels=["L2", "L3", "L4", "L5"])
    assert_matches(selector.optimize(building, gap=0, **rules), brute_force(rows, rules))
