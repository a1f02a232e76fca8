"""A heuristic, as engineers work by hand: fix which stacks share a type, and size each set as one stack."""

from dataclasses import replace

import numpy as np

from selector.arrays import Ints
from selector.program.problem import Problem, Stacks


def leaders(stacks: Stacks, choice: Ints) -> Ints:
    """For each piece, the same piece of the first stack that has its type."""
    leader = np.empty_like(choice)
    for pieces in stacks.forms:
        _, first, number = np.unique(choice[pieces], axis=0, return_index=True, return_inverse=True)
        leader[pieces] = pieces[first[number.ravel()]]
    return leader


def merged(problem: Problem, leader: Ints) -> tuple[Problem, Ints]:
    """The problem in which each stack follows its leader, and each piece's place in it. It has no limit on types.

    Its valid choices are exactly those of `problem` in which the stacks follow, at the same values.
    """
    kept, place = np.unique(leader, return_inverse=True)
    stacks, reserve = problem.stacks, problem.reserve
    options = np.logical_and.reduceat(
        problem.options[order := np.argsort(place, kind="stable")],
        np.flatnonzero(np.diff(place[order], prepend=-1)),
    )
    joint = Stacks(
        stacks.length[kept],
        np.bincount(place, stacks.count),
        stacks.carries[kept],
        _nodes(stacks.node, place),
    )
    return replace(
        problem,
        stacks=joint,
        options=options,
        quotas=tuple(
            replace(quota, per_piece=np.bincount(place, quota.per_piece)) for quota in problem.quotas
        ),
        reserve=reserve and replace(reserve, piece=place[reserve.piece], sources=place[reserve.sources]),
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
