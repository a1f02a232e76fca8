"""The reductions keep the optimum of any problem. The oracle enumerates every choice."""

import numpy as np
import pytest

from selector.program.dominance import merge_twins, undominated
from selector.program.presolve import presolve
from selector.program.problem import Candidates, Problem, Stacks
from tests.search.arrays import random_problem, valid_choices
from tests.search.test_exactness import SCALE


@pytest.mark.parametrize("batch", range(4 * SCALE))
def test_the_optimum_needs_no_dominated_shape(batch):
    rng, dropped = np.random.default_rng(batch), 0
    for _ in range(150):
        problem = random_problem(rng, 4, 6)
        choices, values = valid_choices(problem)
        if len(values):
            kept = undominated(problem.within(presolve(problem)))
            assert values[np.isin(choices, kept).all(axis=1)].min() == pytest.approx(values.min(), rel=1e-12)
            dropped += len(np.setdiff1d(choices, kept))
    assert dropped > 50


def test_twins_have_the_same_lengths_and_options_and_under_types_one_outline():
    weight = np.array([30.0, 40.0])
    shapes = Candidates(np.array(["light", "heavy"]), weight, weight, weight, np.ones((2, 2), dtype=bool))
    length, outline = np.array([10.0, 10, 10, 12, 10]), np.array([0, 0, 0, 0, 1])
    stacks = Stacks(length, np.array([1.0, 2, 4, 8, 16]), np.zeros(5, dtype=bool), np.arange(5), outline)
    options = np.array([[1, 1], [0, 1], [1, 1], [1, 1], [1, 1]], dtype=bool)
    merged, stay, place = merge_twins(Problem(stacks, shapes, options, max_types=3))
    assert (stay.tolist(), place.tolist()) == ([0, 1, 3, 4], [0, 1, 0, 2, 3])
    assert merged.stacks.count.tolist() == [5, 2, 8, 16]
    assert merge_twins(Problem(stacks, shapes, options))[0].stacks.count.tolist() == [21, 2, 8]
