"""The search under a limit on types against brute force, under all other rules."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

import selector
from selector.program import type_rows
from selector.program.clock import Clock
from selector.program.model import Model
from selector.program.presolve import presolve
from selector.program.problem import Incumbent
from selector.rules.settings import make_rules
from selector.search.column_types import intervals, relaxation, shape_tree, stages
from selector.search.stages import SearchParams
from selector.solving.optimizer import Optimizer
from tests.program.oracle import brute_force, building_of, passes, random_case, shape
from tests.search.arrays import random_problem, valid_choices
from tests.search.test_constraint_generation import SHAPES
from tests.search.test_exactness import SCALE, assert_matches


def few_rounds(monkeypatch):
    """A weak bound is quicker, and leaves more to the branches."""
    monkeypatch.setattr(relaxation, "LINKED_STEPS", 8)
    monkeypatch.setattr(intervals, "STEPS", 8)
    monkeypatch.setattr(shape_tree, "FIRST_ROUNDS", (3, 3))
    monkeypatch.setattr(shape_tree, "ROUNDS", (3, 1))


@pytest.fixture
def method(seed, monkeypatch):
    """Small cases go straight to an integer program, which would leave the bound and the pricing untried."""
    if seed % 3:
        monkeypatch.setattr(stages, "FEW_PAIRS", 0)
        monkeypatch.setattr(stages, "FEW_STACKS", 0)
        monkeypatch.setattr(relaxation, "STEPS", 15)
        few_rounds(monkeypatch)
        monkeypatch.setattr(stages, "ROUNDS", 4)
    if seed % 3 == 2:
        monkeypatch.setattr(relaxation, "WHOLE_LABELS", 0)
        monkeypatch.setattr(relaxation, "WHOLE_PAIRS", 0)


def typed_problem(seed):
    """A random problem in which stacks with as many pieces are alike, and the least value under its limit on types."""
    rng = np.random.default_rng(seed)
    while True:
        problem = random_problem(rng, *[(6, 5), (8, 4), (7, 4)][seed % 3])
        stacks = problem.stacks
        outline = np.bincount(stacks.stack)
        if len(outline) - len(set(outline)) >= 2:
            break
    tier = np.arange(len(stacks.stack)) - stacks.bases[stacks.stack]
    problem = replace(
        problem, stacks=replace(stacks, outline=outline, length=rng.choice([10.0, 13.0, 27.5], 8)[tier])
    )
    if rng.random() < 0.4:
        problem = replace(
            problem,
            stacks=replace(problem.stacks, node=np.arange(len(tier))),
            max_shapes=None,
            shape_cost=0.0,
            quotas=(),
        )
    most = int(rng.integers(len(set(outline)), len(outline)))
    choices, values = valid_choices(problem)
    cuts = stacks.bases[1:]
    least = next(
        (
            values[i]
            for i in np.argsort(values)
            if len({tuple(s) for s in np.split(choices[i], cuts)}) <= most
        ),
        np.inf,
    )
    return replace(problem, max_types=most), least


def solve(problem, report=lambda found: None):
    return stages.TypeSearch(problem).run(problem.max_shapes, SearchParams(0.0, "HiGHS", Clock(60), report))


@pytest.mark.parametrize("seed", range(90 * SCALE))
def test_any_problem_equals_brute_force_and_no_bound_on_the_way_is_false(seed, method):
    (problem, least), heard = typed_problem(seed), []
    found = solve(problem, heard.append)
    assert all(each.bound <= least * (1 + 1e-7) for each in heard)
    assert found.bound == pytest.approx(least, rel=1e-7)
    if least < np.inf:
        assert problem.holds(found.choice)
        assert problem.value(found.choice) == pytest.approx(least, rel=1e-7)


@pytest.mark.parametrize("seed", range(30 * SCALE))
def test_the_bound_stays_true_when_the_types_are_too_many_to_list(seed, monkeypatch):
    for name in ("WHOLE_LABELS", "WHOLE_PAIRS", "PRICING_LABELS", "MOST_LABELS", "CORE_TYPES"):
        monkeypatch.setattr(relaxation, name, 1 + seed % 2)
    monkeypatch.setattr(relaxation, "STEPS", 15)
    for name, value in {"FEW_PAIRS": 0, "FEW_STACKS": 0, "MOST_PAIRS": 20, "ROUNDS": 4}.items():
        monkeypatch.setattr(stages, name, value)
    few_rounds(monkeypatch)
    problem, least = typed_problem(10_000 + seed)
    found = solve(problem)
    assert found.bound <= least * (1 + 1e-7)
    assert (found.choice is None) == (least == np.inf)
    assert found.choice is None or problem.holds(found.choice)


def test_a_lighter_type_does_not_displace_one_that_saves_a_shape(schedule):
    """A is W12X65 throughout, at 700 kips. B and C need only W10X33 at the top and W10X49 below. With two shapes,
    W12X65 and one more, the least weight is 13 × (2 × 65 + 4 × 49): a type that is not the lightest for B and C."""
    rows = ("A,L3,13,700", "A,L2,13,700", "B,L3,13,200", "B,L2,13,480", "C,L3,13,200", "C,L2,13,480")
    rules = make_rules({"shapes": "W10X33,W10X49,W12X65", "splice_every": 1, "max_types": 2, "max_shapes": 2})
    problem = Optimizer(schedule("mark,level,height,pu", *rows)).job(rules).problem
    best = Incumbent(problem.within(presolve(problem)), 0.0)
    stages._settle(best, SearchParams(0.0, "HiGHS", Clock(60)))
    assert best.value == pytest.approx(best.bound) == 13 * (2 * 65 + 4 * 49)


@pytest.mark.parametrize("seed", range(30 * SCALE))
def test_the_program_alone_equals_brute_force_with_lists_and_with_slots(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(type_rows, "MOST_PAIRS", 0)
    problem, least = typed_problem(20_000 + seed)
    options = presolve(problem)
    bound = np.inf
    if options.any(axis=1).all():
        bound = Model(problem.within(options), Clock(60)).solve("HiGHS", 0.0).bound
    assert bound == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("seed", range(45 * SCALE))
def test_tiny_buildings_equal_brute_force(seed, method):
    rng = random.Random(seed)
    rows, rules = random_case(rng, *rng.choice([(3, 2, 6), (5, 1, 6), (3, 3, 4)]), costs=seed % 4 == 0)
    rules["max_types"] = rng.choice([1, 2, 2, 3])
    result = selector.optimize(building_of(rows), gap=0, **rules)
    assert_matches(result, brute_force(rows, rules))
    assert len(result.types) <= rules["max_types"]


@pytest.mark.parametrize("seed", range(15 * SCALE))
def test_self_weight_equals_brute_force(seed, method):
    """Loads are set where the columns' own weight decides between two shapes."""
    rng = random.Random(5000 + seed)
    rows, rules = random_case(rng, 3, 2, 6, costs=seed % 5 == 0, self_weight=True)
    for row in rows:
        if near := [s for s in map(shape, rules["shapes"]) if passes(s, row, rules)]:
            weakest = min(near, key=lambda s: s.weight)
            while passes(weakest, row | {"dead": row["dead"] + 0.5}, rules):
                row["dead"] += 0.5
            row["dead"] = max(row["dead"] - rng.uniform(0, 2), 1)
    rules |= {"max_types": 2, "splice_every": 1}
    assert_matches(
        selector.optimize(building_of(rows, levels=["L2", "L3"]), gap=0, **rules), brute_force(rows, rules)
    )


@pytest.mark.parametrize("seed", range(3 * SCALE))
def test_k_from_the_charts_equals_brute_force(seed, method):
    """Each stack's valid shapes are those that pass `check` with it standing alone."""
    rng = random.Random(seed)
    rules = {"splice_every": 1, "self_weight": rng.choice(["none", "chosen"])}
    stacks = []
    for mark in "ABC":
        frame = {"mark": mark, "sway_x": "yes", "girders_x": f"{rng.choice([120, 200, 400])}@25", "ly": 4}
        floor = rng.uniform(70, 220)
        stacks.append(
            [frame | {"level": f"L{i + 2}", "height": 14, "pu": round(floor * (2 - i))} for i in range(2)]
        )
        stacks[-1][0]["base_x"] = "fixed"
    types = list(itertools.combinations_with_replacement(SHAPES[::-1], 2))
    trials = [
        row | {"mark": f"{row['mark']}{k}", "shape": s.label}
        for k, shapes in enumerate(types)
        for stack in stacks
        for row, s in zip(stack, shapes, strict=True)
    ]
    failing = {check.segment.mark for check in selector.check(building_of(trials), **rules).failures}
    valid = [
        [(a.weight, b.weight) for k, (a, b) in enumerate(types) if f"{mark}{k}" not in failing]
        for mark in "ABC"
    ]
    weights = [14 * sum(map(sum, types)) for types in itertools.product(*valid) if len(set(types)) <= 2]
    building = building_of([row for stack in stacks for row in stack])
    result = selector.optimize(building, shapes=[s.label for s in SHAPES], max_types=2, gap=0, **rules)
    assert_matches(result, min(weights, default=None))
