"""Tie-breaking: between shapes of equal cost, the shallower."""

import numpy as np

from selector.arrays import Ints
from selector.checkpoints import checkpoint
from selector.program.problem import SLACK, Problem
from selector.search.assignment import assign_from


def shallowest(problem: Problem, choice: Ints) -> Ints:
    """A valid choice that costs no more, in which no shape, piece or group can swap to a shallower equal."""
    if problem.quotas or problem.self_weight or problem.conflicts:
        anew = assign_from(problem, np.unique(choice)).choice
        if anew is not None and _no_worse(problem, anew, choice):
            choice = anew
    candidates, before = problem.candidates, None
    equal = np.abs(candidates.rate[:, None] - candidates.rate) <= SLACK * candidates.rate
    pairs = np.argwhere(equal & (candidates.depth < candidates.depth[:, None]))
    pairs = pairs[np.argsort(candidates.depth[pairs[:, 1]], kind="stable")]
    while choice is not before:
        before = choice
        for deep, shallow in pairs[np.isin(pairs[:, 0], choice)].tolist():
            choice = _swapped(problem, choice, deep, shallow)
    return choice


def _swapped(problem: Problem, choice: Ints, deep: int, shallow: int) -> Ints:
    """All pieces of one shape if they can, or else each that can."""
    stacks, fits, ours = problem.stacks, problem.candidates.fits, choice == deep
    able = ours & problem.options[:, shallow]
    if not able.any():
        return choice
    if (able == ours).all() and problem.holds(trial := np.where(ours, shallow, choice)):
        return trial
    used = np.bincount(choice, minlength=len(fits)) > 0
    if not used[shallow] and (problem.shape_cost or used.sum() == problem.max_shapes):
        return choice
    # A run of pieces with one shape may have to swap together, so only other shapes rule a piece out here.
    lower = np.flatnonzero(stacks.carries)
    able[lower] &= ours[lower + 1] | fits[shallow, choice[lower + 1]]
    able[lower + 1] &= ours[lower] | fits[choice[lower], shallow]
    for sets in (stacks.linked, stacks.node):
        for number in np.setdiff1d(sets[able], sets[(choice == deep) & ~able]).tolist():
            checkpoint()
            members = (sets == number) & (choice == deep)
            if members.any() and problem.holds(trial := np.where(members, shallow, choice)):
                choice = trial
    return choice


def _no_worse(problem: Problem, trial: Ints, choice: Ints) -> bool:
    return problem.holds(trial) and problem.value(trial) <= problem.value(choice) * (1 + SLACK)
