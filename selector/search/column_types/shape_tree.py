"""Branch and bound on whether each shape is used, under a limit on types.

A relaxation bounds each branch, and says how far it leans to each shape. While it uses a shape only in part, the branch
splits into "this shape is used" and "it is not". The shapes that it leans to most are tried for a schedule.
"""

import heapq
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock, Stall
from selector.program.presolve import presolve
from selector.program.problem import EXACT, Incumbent, Problem

FIRST_ROUNDS, ROUNDS = (12, 60), (3, 8)  # the fewest and the most: at the root, and in a branch
WORTH_MORE = 0.1  # of what a bound still lacks: rounds go on while the last three gained so much
WHOLE = 0.03  # an average of y this near to 0 or 1 counts as settled


@dataclass(frozen=True)
class ShapeSet:
    """The schedules that use all the `required` shapes, and only `allowed` ones."""

    allowed: Bools
    required: Bools

    @classmethod
    def any_of(cls, problem: Problem) -> Self:
        allowed = np.count_nonzero(problem.options, axis=0) > 0
        return cls(allowed, np.zeros_like(allowed))

    @property
    def undecided(self) -> Bools:
        return self.allowed & ~self.required

    def best(self, gains: Floats, most: int | None) -> Bools:
        """The shapes to use, if each gains so much."""
        merit = np.where(self.allowed, gains, -np.inf)
        merit[self.required] = np.inf
        ranked = np.argsort(-merit, kind="stable")
        chosen = np.zeros(len(gains), dtype=bool)
        chosen[ranked[:most]] = True
        return chosen & (self.required | (self.allowed & (gains >= 0)))


class Bounding(Protocol):
    likely_shapes: Floats  # how often each was used of late

    @property
    def bound(self) -> float:
        """True for those schedules of its `ShapeSet` that are better than the best."""

    @property
    def collected(self) -> Floats:
        """What the stacks pay each shape."""

    def for_shapes(self, shapes: ShapeSet) -> Self:
        """A relaxation of some of its schedules, which starts from its prices."""

    def improve(self, best: Incumbent, clock: Clock) -> None:
        """One round."""


B = TypeVar("B", bound=Bounding)


@dataclass(order=True)
class _Branch(Generic[B]):
    bound: float
    number: int
    shapes: ShapeSet = field(compare=False)
    parent: B = field(compare=False)


class ShapeTree(Generic[B]):
    """A subclass says how to make a schedule from a set of shapes, and how to finish a branch."""

    tries_each_round = False  # where that is quick; else a set of shapes is tried once for each branch

    def __init__(self, best: Incumbent, clock: Clock) -> None:
        self.best, self.problem, self.clock = best, best.problem, clock
        self._numbers, self._stall = count(1), Stall(clock)
        self._finished = np.inf  # the least bound of all branches that are done with

    @property
    def cutoff(self) -> float:
        """The bound at which a branch is given up."""
        return self.best.value * (1 - 0.99 * max(self.best.gap, EXACT))

    @property
    def _must_end(self) -> bool:
        return self.best.closed or self.clock.expired or self._stall.at(self.best.gap_to(self.best.bound))

    def try_shapes(self, relaxation: B, shapes: Ints) -> None:
        raise NotImplementedError

    def finish(self, relaxation: B, shapes: ShapeSet) -> float | None:
        """The last word on a branch whose relaxation has settled on its shapes: its bound, or None to branch on."""
        raise NotImplementedError

    def run(self, root: B) -> None:
        heap = [_Branch(self.best.bound, 0, ShapeSet.any_of(self.problem), root)]
        while heap and not self._must_end:
            for branch in self._split(heapq.heappop(heap)):
                heapq.heappush(heap, branch)
            self.best.prove(min(self._finished, heap[0].bound if heap else np.inf))

    def _split(self, branch: _Branch[B]) -> list[_Branch[B]]:
        """What is left of a branch to search."""
        if (shapes := self._presolved(branch.shapes)) is None:
            return []
        bound, relaxation = branch.bound, branch.parent
        if bound < self.cutoff:
            relaxation = relaxation.for_shapes(shapes) if branch.number else relaxation
            bound = max(bound, self._bound(relaxation, shapes, is_root=not branch.number))
        y = relaxation.likely_shapes
        doubt = np.where(shapes.undecided, np.minimum(y, 1 - y), 0.0)
        is_done = bound >= self.cutoff or self._must_end
        if not is_done and doubt.max() < WHOLE and (last_word := self.finish(relaxation, shapes)) is not None:
            bound, is_done = max(bound, last_word), True
        if is_done or not shapes.undecided.any():
            self._finished = min(self._finished, bound)
            return []
        merit = y if doubt.max() < WHOLE else doubt * (relaxation.collected + EXACT * bound)
        only = np.arange(len(y)) == np.where(shapes.undecided, merit, -1.0).argmax()
        sides = (
            replace(shapes, required=shapes.required | only),
            replace(shapes, allowed=shapes.allowed & ~only),
        )
        return [_Branch(bound, -next(self._numbers), side, relaxation) for side in sides]

    def _presolved(self, shapes: ShapeSet) -> ShapeSet | None:
        """Without the shapes that no piece can have. None if there is no schedule."""
        is_full = np.count_nonzero(shapes.required) == self.problem.max_shapes
        options = presolve(
            self.problem.within(self.problem.options & (shapes.required if is_full else shapes.allowed))
        )
        allowed = np.count_nonzero(options, axis=0) > 0
        if not options.any(axis=1).all() or (shapes.required & ~allowed).any():
            return None
        return ShapeSet(allowed, shapes.required)

    def _bound(self, relaxation: B, shapes: ShapeSet, is_root: bool) -> float:
        fewest, most = FIRST_ROUNDS if is_root else ROUNDS
        bounds: list[float] = []
        while len(bounds) < most and relaxation.bound < self.cutoff and not self._must_end:
            relaxation.improve(self.best, self.clock)
            bounds.append(relaxation.bound)
            if is_root:
                self.best.prove(relaxation.bound)
            lacking = min(self.cutoff, 1.01 * relaxation.bound) - relaxation.bound
            has_slowed = len(bounds) > fewest and bounds[-1] - bounds[-4] <= WORTH_MORE * lacking
            if lacking > 0 and (self.tries_each_round or has_slowed or len(bounds) == most):
                self.try_shapes(relaxation, self.leaning(relaxation, shapes))
            if has_slowed:
                break
        return relaxation.bound

    def leaning(self, relaxation: B, shapes: ShapeSet) -> Ints:
        """The shapes that a relaxation has used most. Where they are free, as many as are allowed."""
        least = 0.3 if self.problem.shape_cost or self.problem.max_shapes is None else 0.0
        return np.flatnonzero(shapes.best(relaxation.likely_shapes - least, self.problem.max_shapes))
