"""A limit on types together with a limit or a cost on shapes: each bound and each tree alone, against brute force."""

from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

import selector
from selector.program.clock import Clock
from selector.program.presolve import presolve
from selector.program.problem import Candidates, Incumbent, Problem, Stacks
from selector.search.column_types import intervals, relaxation, stages
from selector.search.column_types.intervals import IntervalBound, Places
from selector.search.stages import SearchParams
from tests.search.column_types.test_exactness import few_rounds
from tests.search.test_exactness import SCALE

STACKS, TIERS, SHAPES = 7, 3, 6


@cache
def building(seed, in_order):
    """Stacks of one outline. A shape is an option where its strength reaches the load, and a few options are missing."""
    rng = np.random.default_rng(seed)
    weight = np.sort(rng.choice(np.arange(20.0, 90), SHAPES, replace=False))
    series = rng.integers(2, size=SHAPES)
    series[-2:] = 0, 1
    fits = (
        (weight[:, None] >= weight) & (series[:, None] == series)
        if seed % 3
        else np.ones((SHAPES, SHAPES), bool)
    )
    # Under the free order, a light tier between two heavy ones makes a shape recur.
    by_tier = rng.permutation([1.0, 0.7, 0.4]) if seed % 3 == 0 else np.array([1.0, 0.7, 0.4])
    loads = rng.uniform(0.3, 1, (STACKS, 1)) * by_tier
    if not in_order:
        loads = np.minimum(loads * rng.uniform(0.5, 1.5, loads.shape), 1.0)
    options = (weight >= loads[..., None] * weight[-1]).reshape(-1, SHAPES)
    pieces = np.arange(STACKS * TIERS)
    stacks = Stacks(
        np.tile([18.0, 13.0, 26.0], STACKS),
        np.repeat(rng.integers(1, 5, STACKS), TIERS).astype(float),
        pieces % TIERS < TIERS - 1,
        pieces,
        np.zeros(STACKS, dtype=np.intp),
    )
    shapes = Candidates(np.array([f"S{j}" for j in range(SHAPES)]), weight, weight, weight, fits)
    problem = Problem(stacks, shapes, options, max_types=int(rng.integers(2, 4)), fixed_cost=100.0)
    problem = (
        replace(problem, shape_cost=900.0) if seed % 4 == 0 else replace(problem, max_shapes=2 + seed % 2)
    )
    return problem.within(presolve(problem))


@cache
def brute_force(problem):
    """Every set of shapes, and every choice of types among those that it makes."""
    pieces, rate, least = problem.stacks.outlines[0], problem.candidates.rate, np.inf
    types = np.array(list(product(range(SHAPES), repeat=TIERS)))
    types = types[problem.candidates.fits[types[:, :-1], types[:, 1:]].all(axis=1)]
    serves = problem.options[pieces, types[:, None]].all(axis=2)
    cost = np.where(serves, rate[types] @ problem.stacks.feet[pieces].T, np.inf)
    for size in range(1, (problem.max_shapes or SHAPES) + 1):
        for shapes in combinations(range(SHAPES), size):
            own = cost[np.isin(types, shapes).all(axis=1)]
            # Of the types that serve the same stacks, only the cheapest can matter.
            own = np.array(
                list({tuple(row < np.inf): row for row in sorted(own, key=min, reverse=True)}.values())
            )
            sets = np.array(list(combinations(range(len(own)), min(problem.max_types, len(own)))))
            least = min(least, own[sets].min(axis=1).sum(axis=1).min() + size * problem.shape_cost)
    return least + problem.fixed_cost


class Watched(Incumbent):
    """Fails at a false bound, before `prove` can cut it down to the value."""

    def __init__(self, problem):
        super().__init__(problem, 0.0)
        self.least = brute_force(problem)

    def prove(self, bound):
        assert min(bound, self.value) <= self.least * (1 + 1e-7)
        super().prove(bound)


def run_from_one_type(problem):
    run = stages._Run(Watched(problem), SearchParams(0.0, "HiGHS", Clock(60)))
    run.regroup(np.zeros(len(problem.options), dtype=np.intp))
    return run


@pytest.mark.parametrize("in_order", [True, False])
@pytest.mark.parametrize("seed", range(18 * SCALE))
def test_the_bound_of_the_intervals_is_true_at_any_prices(seed, in_order, monkeypatch):
    monkeypatch.setattr(intervals, "MOST_PLACES", 3 if seed % 5 == 0 else 400)
    problem = building(seed, in_order)
    least, bounding = brute_force(problem), IntervalBound(Places(problem))
    aim = Incumbent(problem, 0.0)
    aim.value = 1.1 * least
    for _ in range(5):
        bounding.improve(aim, Clock(60))
    assert 0 < bounding.bound <= least * (1 + 1e-9)


@pytest.mark.parametrize("seed", [seed for seed in range(24 * SCALE) if seed % 3])
def test_the_intervals_alone_prove_stacks_that_are_in_order(seed, monkeypatch):
    few_rounds(monkeypatch)
    run = run_from_one_type(building(seed, True))
    run.by_intervals()
    assert run.best.value == pytest.approx(run.best.least, rel=1e-9)
    assert run.best.bound >= run.best.least * (1 - 1e-7)


@pytest.mark.parametrize("seed", range(24 * SCALE))
def test_the_last_stage_alone_proves_stacks_in_no_order(seed, monkeypatch):
    few_rounds(monkeypatch)
    monkeypatch.setattr(stages, "FEW_PAIRS", 0)
    if seed % 2:
        monkeypatch.setattr(relaxation, "WHOLE_LABELS", 0)
        monkeypatch.setattr(relaxation, "WHOLE_PAIRS", 0)
    run = run_from_one_type(building(seed, False))
    run.together()
    assert run.best.value == pytest.approx(run.best.least, rel=1e-9) and run.best.closed


@pytest.mark.parametrize("seed", range(6 * SCALE))
def test_the_bound_of_the_listed_types_is_true_however_small_the_prices(seed):
    problem = building(seed, False)
    cheap = replace(problem.candidates, rate=problem.candidates.rate * 1e-5)
    problem = replace(problem, candidates=cheap, shape_cost=problem.shape_cost * 1e-5, fixed_cost=0.0)
    bounding, aim = relaxation.Relaxation(problem, Clock(60)), Incumbent(problem, 0.0)
    bounding.price(aim, Clock(60))
    for _ in range(3):
        bounding.improve(aim, Clock(60))
    assert 0 < bounding.bound <= brute_force(problem) * (1 + 1e-9)


def test_the_midrise_in_twelve_types_and_eight_shapes_is_proven(data):
    result = selector.optimize(selector.read_schedule(data / "midrise-12.csv"), max_types=12, max_shapes=8)
    assert result.status == "optimal" and 612_922 <= result.weight_lb <= 613_750  # from an independent model


def test_four_marks_under_types_and_minimums_are_proven(data):
    result = selector.optimize(
        selector.read_schedule(data / "types-small.csv"),
        shapes="W10X100,W10X30,W10X45,W12X26,W12X53,W14X34,W14X38,W14X43,W8X58",
        splice_every=1,
        stack="free",
        max_types=2,
        min_repeat=10,
        min_tons=2.1,
    )
    assert (result.status, result.weight_lb) == ("optimal", 30_920)  # from an independent model
