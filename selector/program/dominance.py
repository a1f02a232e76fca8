"""Two reductions that keep the optimum and rest on no bound: dominated shapes, and twin stacks.

If a W14X99 carries every piece that a W14X109 does, any schedule is as valid and no dearer with all its W14X109
turned into W14X99. Unlike presolve, these lose valid schedules, so each names the rules that it holds under, and does
nothing under any other.
"""

from dataclasses import replace

import numpy as np

from selector.arrays import Floats, Ints
from selector.checkpoints import checkpoint
from selector.program.problem import Problem

# `_merits` asks of a stand-in what each of these needs.
DOMINANCE_HOLDS_UNDER = (
    *("groups", "max_shapes", "shape_cost", "max_types", "quotas"),
    *("self_weight", "landing_weight", "conflicts", "conflicts_between_stacks"),
)
# Under the others twins may have to differ, as when one of them fills up a shape's minimum.
TWINS_HOLD_UNDER = ("max_shapes", "shape_cost", "max_types")


def undominated(problem: Problem) -> Ints:
    """The shapes for which no earlier one can stand in everywhere. `problem` is presolved."""
    if not problem.has_only(DOMINANCE_HOLDS_UNDER):
        return np.arange(len(problem.candidates.rate))
    fits, merits = problem.candidates.fits, _merits(problem)
    kept = np.count_nonzero(problem.options, axis=0) > 0
    for j in np.flatnonzero(kept)[::-1].tolist():
        checkpoint()
        kept[j] = False
        above, below = np.flatnonzero(kept & fits[j]), np.flatnonzero(kept & fits[:, j])
        # A stand-in carries all that j carries, and stands on all that j stands on. One of each rules out most.
        likely = np.flatnonzero(kept[:j] & fits[:j, above[-1:]].all(axis=1) & fits[below[:1], :j].all(axis=0))
        likely = likely[(merits[:, likely] >= merits[:, j, None]).all(axis=0)]
        kept[j] = not any(fits[k, above].all() and fits[below, k].all() for k in likely)
    return np.flatnonzero(kept)


def _merits(problem: Problem) -> Floats:
    """[respect, shape]: each respect in which a stand-in must be no worse. More is better."""
    options, candidates = problem.options, problem.candidates
    rows = [np.where(np.unique(options, axis=0), 0.0, -np.inf), -candidates.rate]
    # A quota that the shape's smallest piece meets by itself asks for no more.
    rows += [np.minimum(quota.per_shape, quota.least / quota.per_piece.min()) for quota in problem.quotas]
    rows += [np.where(options[c.pieces] & ~c.shapes, 0.0, -np.inf) for c in problem.conflicts]
    if self_weight := problem.self_weight:
        rows += [-candidates.weight, np.where(options[self_weight.piece], self_weight.capacity_lb, -np.inf)]
    return np.vstack(rows)


def merge_twins(problem: Problem) -> tuple[Problem, Ints, Ints]:
    """One stack for all that have the same lengths and options, since what is best for one is best for each.

    Gives the smaller problem, the pieces that stay in it, and for each piece the place of its twin among those.
    """
    stacks, twin = problem.stacks, np.arange(len(problem.options))
    if not problem.has_only(TWINS_HOLD_UNDER):
        return problem, twin, twin
    first: dict[tuple[int, bytes, bytes], Ints] = {}
    for number, outline in enumerate(stacks.outlines):
        kind = 0 if problem.max_types is None else number
        for pieces in outline:
            alike = kind, stacks.length[pieces].tobytes(), problem.options[pieces].tobytes()
            twin[pieces] = first.setdefault(alike, pieces)
    stay, place = np.unique(twin, return_inverse=True)
    merged = replace(stacks.take(stay), count=np.bincount(place, stacks.count).astype(float))
    return replace(problem, stacks=merged, options=problem.options[stay]), stay, place
