"""Branch and price against enumeration, and on larger problems against the whole integer program."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from selector.program.clock import Clock
from selector.program.model import Model
from selector.program.presolve import presolve
from selector.program.problem import Candidates, Incumbent, Problem, Quota, Stacks
from selector.search.assignment import assign
from selector.search.branch_and_price import tree
from selector.search.branch_and_price.rounding import quota_shares
from selector.search.lagrangian import Subgradient
from tests.search.arrays import random_problem, valid_choices
from tests.search.test_exactness import SCALE


def with_twins(problem):
    """Its first stack stands twice."""
    stacks = problem.stacks
    pieces = np.append(np.arange(len(stacks.node)), np.flatnonzero(stacks.stack == 0))
    node = np.append(stacks.node, stacks.node.max() + 1 + np.flatnonzero(stacks.stack == 0))
    return replace(
        problem,
        stacks=Stacks(stacks.length[pieces], stacks.count[pieces], stacks.carries[pieces], node),
        options=problem.options[pieces],
        quotas=tuple(replace(quota, per_piece=quota.per_piece[pieces]) for quota in problem.quotas),
    )


def by_program(problem):
    problem = problem.within(presolve(problem))
    if not problem.options.any(axis=1).all():
        return np.inf
    return Model(problem, Clock(600)).solve("HiGHS", 0.0).bound


@pytest.mark.parametrize("seed", range(30 * SCALE))
def test_it_proves_the_optimum_of_the_whole_program(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    problem = random_problem(rng, 16, 9)
    stacks, weight = problem.stacks, problem.candidates.weight
    quota = [
        Quota(stacks.count, np.ones(9), rng.integers(4, 10)),
        Quota(stacks.feet, weight, rng.uniform(100, 250) * weight.mean()),
    ][seed % 2]
    problem = with_twins(replace(problem, quotas=(*problem.quotas, quota)))
    monkeypatch.setattr(tree, "FIRST_EXTRA_OPTIONS", int(rng.choice([1, 300])))
    best = Incumbent(problem, 0.0)
    tree.branch_and_price(best, problem.options, "HiGHS", Clock(600))
    assert best.closed and best.value == pytest.approx(by_program(problem), rel=1e-6)


@pytest.mark.parametrize("seed", range(80 * SCALE))
def test_from_the_second_best_choice_it_finds_the_best(seed):
    """Reduced-cost fixing is then as sharp as it can be."""
    rng = np.random.default_rng(seed)
    problem = random_problem(rng, 3, 6)
    stacks, weight = problem.stacks, problem.candidates.weight
    quota = Quota(stacks.feet, weight, rng.uniform(0.3, 0.8) * stacks.feet.sum() * weight.mean())
    problem = with_twins(replace(problem, quotas=(quota,), self_weight=None))
    choices, values = valid_choices(problem)
    if len(worse := np.flatnonzero(values > values.min(initial=np.inf) * (1 + 1e-6))):
        best = Incumbent(problem, 0.0)
        best.offer(choices[worse[values[worse].argmin()]])
        tree.branch_and_price(best, problem.options, "HiGHS", Clock(600))
        assert best.closed and best.value == pytest.approx(values.min(), rel=1e-7)


@pytest.mark.parametrize("seed", range(20 * SCALE))
def test_the_lagrangian_bound_is_true_and_rules_out_no_better_choice(seed):
    rng = np.random.default_rng(seed)
    problem = replace(random_problem(rng, 5, 7), max_shapes=int(rng.integers(2, 4)))
    choices, values = valid_choices(problem)
    if not len(values):
        return
    best, start = Incumbent(problem, 0.0), np.argsort(values)[len(values) // 8]
    best.offer(choices[start])
    best.prove(assign(problem).least + problem.fixed_cost)
    subgradient = Subgradient(best)
    subgradient.run()
    assert best.bound <= values.min() * (1 + 1e-7)
    assert subgradient.options[np.arange(5), choices[values < best.value * (1 - 1e-7)]].all()


@pytest.mark.parametrize("least", [2600, 2600.001, 9999, 20_000])
def test_rounded_quotas_admit_every_mix_of_lengths_that_meets_the_quota(least):
    problem = random_problem(np.random.default_rng(0), 4, 4)
    feet, weight = np.array([13.0, 26.0, 31.0, 27.5]), np.array([50.0, 65.0, 100.0, 233.0])
    shares, size = quota_shares(replace(problem, quotas=(Quota(feet, weight, least),)))
    mixes = np.array(list(product(range(9), repeat=4)))
    reached = np.einsum("mp,rpj->mjr", mixes, shares[:, size]).min(axis=2)
    assert ((reached >= 1 - 1e-12) == ((mixes @ feet)[:, None] * weight >= least)).all()


def test_ten_tons_in_equal_pieces_round_up_to_whole_pieces():
    problem = random_problem(np.random.default_rng(0), 1, 1)
    shares, _ = quota_shares(replace(problem, quotas=(Quota(np.array([26.0]), np.array([200.0]), 20_000),)))
    assert shares.min() == 1 / 4  # 100 ft are 3.85 pieces


def test_it_starts_from_a_schedule_whose_shape_is_ruled_out_for_any_better_one():
    weight = np.array([30.0, 40.0, 50.0])
    shapes = Candidates(np.array(["S30", "S40", "S50"]), weight, weight, weight, np.ones((3, 3), dtype=bool))
    stacks = Stacks(np.full(2, 10.0), np.ones(2), np.zeros(2, dtype=bool), np.arange(2))
    options = np.array([[True, True, True], [False, True, True]])
    best = Incumbent(Problem(stacks, shapes, options, max_shapes=1), 0.0)
    best.offer(np.array([2, 2]))
    tree.branch_and_price(best, options & (weight < 50), "HiGHS", Clock(60))
    assert best.closed and best.value == 2 * 10 * 40
