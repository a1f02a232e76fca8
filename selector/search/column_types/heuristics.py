"""Heuristics, which find schedules and prove nothing.

One works as engineers do by hand: fix which stacks share a type, and size each set as one stack. The other rounds
the relaxation's types.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from selector.arrays import Floats, Ints
from selector.program.problem import Problem, Stacks
from selector.program.type_rows import TypeList
from selector.search.column_types.links import Costs
from selector.search.column_types.lists import assigned, pair_costs
from selector.search.shortest_paths import costs


def leaders(stacks: Stacks, choice: Ints) -> Ints:
    """For each piece, the same piece of the first stack that has its type. Any numbers will do for shapes."""
    leader = np.empty_like(choice)
    for pieces in stacks.outlines:
        _, first, number = np.unique(choice[pieces], axis=0, return_index=True, return_inverse=True)
        leader[pieces] = pieces[first[number.ravel()]]
    return leader


def merged(problem: Problem, leader: Ints) -> tuple[Problem, Ints]:
    """The problem in which each stack follows its leader, and each piece's place in it. It has no limit on types.

    Its valid choices are exactly those of `problem` in which the stacks follow, at the same values.
    """
    kept, place = np.unique(leader, return_inverse=True)
    stacks, self_weight = problem.stacks, problem.self_weight
    options = np.logical_and.reduceat(
        problem.options[order := np.argsort(place, kind="stable")],
        np.flatnonzero(np.diff(place[order], prepend=-1)),
    )

    def summed(amounts: Floats) -> Floats:
        return np.bincount(place, amounts).astype(float)

    joint = Stacks(
        stacks.length[kept],
        summed(stacks.count),
        stacks.carries[kept],
        _nodes(stacks.node, place),
    )
    return replace(
        problem,
        stacks=joint,
        options=options,
        quotas=tuple(replace(quota, per_piece=summed(quota.per_piece)) for quota in problem.quotas),
        self_weight=self_weight
        and replace(self_weight, piece=place[self_weight.piece], sources=place[self_weight.sources]),
        conflicts=tuple(replace(conflict, pieces=place[conflict.pieces]) for conflict in problem.conflicts),
        max_types=None,
    ), place


def _nodes(node: Ints, place: Ints) -> Ints:
    """A number for each place, shared by those that groups join, directly or through each other."""
    label = np.arange(place.max() + 1)
    while True:
        of_node, joined = np.full(node.max() + 1, len(label)), label.copy()
        np.minimum.at(of_node, node, label[place])
        np.minimum.at(joined, place, of_node[node])
        if (joined == label).all():
            return np.unique(label, return_inverse=True)[1]
        label = joined


def rounded(problem: Problem, core: Sequence[TypeList], likely: Sequence[Floats]) -> Ints | None:
    """A greedy choice among these types: enough of them to serve all stacks, then those that are likely to save most."""
    assert problem.max_types is not None
    used: list[list[int]] = []
    for listed, often in zip(core, likely, strict=True):
        bare, rows = np.ones(len(listed.pieces), dtype=bool), []
        while bare.any():
            served = listed.serves[:, bare].sum(axis=1)
            if not served.any():
                return None
            rows.append(int((served + often / 2).argmax()))
            bare &= ~listed.serves[rows[-1]]
        used.append(rows)
    extra_types = problem.max_types - sum(map(len, used))
    if extra_types < 0:
        return None
    cost = Costs(costs(problem, problem.candidates.rate))
    each = [pair_costs(problem, listed, cost) for listed in core]

    def promise(outline: int) -> tuple[float, int]:
        saves = (each[outline][used[outline]].min(axis=0) - each[outline]).clip(min=0).sum(axis=1) * (
            likely[outline] + 0.01
        )
        return float(saves.max()), int(saves.argmax())

    promises = [promise(outline) for outline in range(len(core))]
    for _ in range(extra_types):
        outline = promises.index(max(promises))
        used[outline].append(promises[outline][1])
        promises[outline] = promise(outline)
    return assigned(problem, core, [np.array(rows) for rows in used])
