"""The search alone, on arrays, against enumeration."""

from dataclasses import replace

import numpy as np
import pytest

from selector.program.clock import Clock
from selector.program.problem import Candidates, Incumbent, Problem, Quota, Stacks
from selector.search import stages
from selector.search.heuristics import repair
from tests.search.arrays import random_problem, valid_choices
from tests.search.test_exactness import SCALE

SIZES = [(1, 1), (1, 4), (4, 1), (3, 12), (5, 8), (6, 6), (7, 5), (9, 3), (5, 8), (6, 6)]
TIES = [1456, 1684, 2424]  # the integer program ends on a deeper shape of equal weight


def solved(problem, gap=0.0):
    return stages.Search(problem).run(problem.max_shapes, stages.SearchParams(gap, "HiGHS", Clock(60)))


def singles(weights, options, **more):
    """Pieces of one foot that carry nothing."""
    pieces, weight = len(options), np.array(weights, dtype=float)
    stacks = Stacks(np.ones(pieces), np.ones(pieces), np.zeros(pieces, dtype=bool), np.arange(pieces))
    candidates = Candidates(
        weight.astype(str), weight, weight, weight, np.ones((len(weight),) * 2, dtype=bool)
    )
    return Problem(stacks, candidates, np.array(options, dtype=bool), **more)


@pytest.mark.parametrize("seed", [*range(120 * SCALE), *TIES])
def test_any_problem_gets_a_valid_choice_a_true_bound_and_the_shallower_shapes(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    problem = random_problem(rng, *SIZES[seed % 10])
    gap = rng.choice([0, 0, 1e-4, 0.02, 0.2])
    if rng.random() >= 0.6:
        monkeypatch.setattr(stages, "NODES", 0)
        monkeypatch.setattr(stages, "LOOSE_NODES", 0)
    found, (choices, values) = solved(problem, gap), valid_choices(problem)
    if not len(values):
        assert (found.choice, found.bound) == (None, np.inf)
        return
    [value] = values[(choices == found.choice).all(axis=1)]
    assert value * (1 - gap - 1e-7) <= found.bound <= values.min() * (1 + 1e-7)
    candidates, ours = problem.candidates, found.choice
    for other in choices[(candidates.rate[choices] == candidates.rate[ours]).all(axis=1) & (values <= value)]:
        changed = other != ours
        if len(set(problem.stacks.node[changed])) == 1:
            assert (candidates.depth[other] >= candidates.depth[ours]).all()


@pytest.mark.parametrize("price", [1e-12, 1e21])
def test_the_size_of_a_price_changes_no_proof(price):
    # Each of three shapes suits a different pair, and a shape needs two pieces: only 30 serves all.
    options = [[1, 0, 1, 1], [1, 1, 0, 1], [0, 1, 1, 1]]
    problem = singles([10, 11, 12, 30], options, quotas=(Quota(np.ones(3), np.ones(4), 2),))
    found = solved(
        replace(problem, candidates=replace(problem.candidates, rate=problem.candidates.rate * price))
    )
    assert found.bound / price == pytest.approx(90)


def test_consolidation_does_not_visit_every_shape(monkeypatch):
    shapes, steps, settled = 300, [], repair._settled
    options = np.arange(shapes) >= np.arange(0, shapes, 5)[:, None]
    problem = singles(100 + np.arange(shapes), options, quotas=(Quota(np.ones(60), np.ones(shapes), 6),))
    monkeypatch.setattr(repair, "_settled", lambda *given: steps.append(1) or settled(*given))
    best = Incumbent(problem, 0.0)
    repair.consolidate(best, np.arange(shapes))
    assert best.choice is not None and len(steps) < 100
