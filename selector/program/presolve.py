"""Presolve, by constraint propagation: removes options that no valid choice can have. Every step is exact.

If the lower piece can be no heavier than a W12X65, then a W12X72 is no option above it. One removal can cause
another, through a group, a minimum or the columns' weight, so the passes repeat until nothing changes.
"""

import numpy as np

from selector.arrays import Bools, Floats
from selector.program.problem import SLACK, Problem


def presolve(problem: Problem) -> Bools:
    """The options left by the stack rule, groups, quotas and self-weight. An empty row means no valid choice."""
    options = problem.options.copy()
    repeat = problem.stacks.grouped or problem.quotas or problem.self_weight is not None
    while True:
        before = np.count_nonzero(options)
        if problem.stacks.grouped:
            options = shared_by_groups(problem, options)
        for quota in problem.quotas:
            options &= (quota.per_piece @ options) * quota.per_shape >= quota.least * (1 - SLACK)
        if self_weight := problem.self_weight:
            above, whole = least_weights(problem, options)
            landed = self_weight.landing @ np.nan_to_num(whole[self_weight.sources], posinf=0.0)
            rows, shapes = np.nonzero(above[self_weight.piece] + landed[:, None] > self_weight.capacity_lb)
            options[self_weight.piece[rows], shapes] = False
        _along_stacks(problem, options)
        if not repeat or np.count_nonzero(options) == before:
            return options


def shared_by_groups(problem: Problem, options: Bools) -> Bools:
    node = problem.stacks.node
    order = np.argsort(node, kind="stable")
    starts = np.flatnonzero(np.diff(node[order], prepend=-1))
    shared: Bools = np.logical_and.reduceat(options[order], starts)[node]
    return shared


def least_weights(problem: Problem, options: Bools) -> tuple[Floats, Floats]:
    """In lb: the least weight on top of each [piece, shape], and the least of each piece with all above it."""
    stacks, candidates = problem.stacks, problem.candidates
    above, whole = np.zeros(options.shape), np.empty(len(options))
    height = np.arange(len(options)) - stacks.bases[stacks.stack]
    # A level at a time, since arrays over the whole of a large building are slow to allocate.
    for level in range(height.max(), -1, -1):
        pieces = np.flatnonzero(height == level)
        total = np.where(options[pieces], stacks.length[pieces, None] * candidates.weight, np.inf)
        total += above[pieces]
        whole[pieces] = total.min(axis=1)
        if level:
            above[pieces - 1] = candidates.least_above(total)
    return above, whole


def _along_stacks(problem: Problem, options: Bools) -> None:
    """Keep the options that have an option above and below to go with."""
    candidates, layers = problem.candidates, problem.stacks.layers
    if candidates.free:
        return
    for lower in reversed(layers):
        options[lower] &= ~candidates.least_above(~options[lower + 1])
    for lower in layers:
        options[lower + 1] &= ~candidates.least_below(~options[lower])
