"""The search, stage by stage: cheap methods for the common cases first, and one for every rule last.

    presolve -> shortest paths -> branch and cut -> repair for minimums -> Lagrangian bound -> branch and price

Each stage offers schedules to the incumbent, or raises the lower bound. The search ends when the two meet.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from selector.arrays import Ints
from selector.checkpoints import checkpoint
from selector.program.clock import Clock
from selector.program.presolve import presolve
from selector.program.problem import Incumbent, Problem
from selector.search.assignment import Assignment, assign, assign_from
from selector.search.branch_and_cut import BranchAndCut, MasterProblem
from selector.search.branch_and_price.tree import branch_and_price
from selector.search.heuristics.repair import consolidate
from selector.search.heuristics.ties import shallowest
from selector.search.lagrangian import Subgradient
from selector.search.set_cover import fewest_shapes, greedy_cover
from selector.search.shortest_paths import cheapest, costs, from_top

NODES = 2_000  # of branch and cut, where its cuts see the whole stack rule
LOOSE_NODES = 30  # where they do not, and serve mainly to find schedules
LOOSE_CELLS = 500_000  # pieces × shapes: from here those nodes cost more than the Lagrangian bound
# None of these reaches from one block of stacks to another, so each block has an optimum of its own.
BLOCKS_HOLD_UNDER = ("groups", "self_weight", "conflicts")


@dataclass(frozen=True)
class Solution:
    choice: Ints | None
    bound: float  # infinite when it is proven that there is no valid choice


def no_report(solution: Solution) -> None:
    """For a search whose progress nobody watches."""


@dataclass(frozen=True)
class SearchParams:
    gap: float
    solver: str
    clock: Clock
    report: Callable[[Solution], None] = no_report  # told of the best so far, as the search goes on


class AnySearch(Protocol):
    possible: bool  # presolve leaves every piece an option

    def run(self, max_shapes: int | None, params: SearchParams, start: Ints | None = None) -> Solution: ...


class Reporting(Incumbent):
    """An incumbent over some of the shapes that reports each change, by the shapes' full numbers."""

    def __init__(self, problem: Problem, shapes: Ints, params: SearchParams) -> None:
        super().__init__(problem, params.gap)
        self._shapes, self._report = shapes, params.report

    @property
    def solution(self) -> Solution:
        return Solution(
            None if self.choice is None else self._shapes[self.choice], min(self.bound, self.value)
        )

    def offer(self, choice: Ints | None) -> bool:
        if kept := super().offer(choice):
            self._report(self.solution)
        return kept

    def prove(self, bound: float) -> None:
        super().prove(bound)
        self._report(self.solution)


class Search:
    """Keeps what holds for any limit on the number of shapes, so that a curve over that limit shares it."""

    def __init__(self, problem: Problem) -> None:
        options = presolve(problem)
        self.possible = bool(options.any(axis=1).all())
        self._shapes = np.flatnonzero(options.any(axis=0))
        self._problem = problem.within(options).only(self._shapes)

    @cached_property
    def _unlimited(self) -> Assignment:
        return assign(self._problem)

    @cached_property
    def _master(self) -> MasterProblem:
        likely = self._unlimited.choice
        return MasterProblem(
            self._problem, self._problem.options.argmax(axis=1) if likely is None else likely
        )

    def run(self, max_shapes: int | None, params: SearchParams, start: Ints | None = None) -> Solution:
        """The first schedule and the ties may take overtime. All else ends with the clock."""
        if not self.possible:
            return Solution(None, np.inf)
        problem = replace(self._problem, max_shapes=max_shapes)
        best = Reporting(problem, self._shapes, params)
        with params.clock.overtime().enforced():
            best.prove(self._unlimited.least + problem.fixed_cost + problem.shape_cost)
            best.offer(self._unlimited.choice)
            if start is not None and np.isin(start, self._shapes).all():
                best.offer(np.searchsorted(self._shapes, start))
            for stage in (self._choose_shapes, self._meet_quotas, _close):
                if not best.closed:
                    stage(best, params)
            if best.choice is not None:
                best.choice = shallowest(problem, best.choice)
        return best.solution

    def _choose_shapes(self, best: Incumbent, params: SearchParams) -> None:
        problem = best.problem
        if not problem.counts_shapes:
            return
        # Branch and cut is poor at showing that no set will do, so some set comes first.
        shapes, most = greedy_cover(problem), problem.max_shapes or len(self._shapes)
        if len(shapes) > most or assign_from(problem, shapes).least == np.inf:
            fewest = fewest_shapes(problem, most, params.solver, params.clock.share(0.5))
            if fewest.at_least > most:
                best.prove(np.inf)
                return
            shapes = shapes if fewest.choice is None else np.unique(fewest.choice)
        tree = BranchAndCut(best, self._master, params.clock.share(0.6))
        tree.try_shapes(self._filled_up(shapes[-most:], most))
        loose = LOOSE_NODES if problem.options.size < LOOSE_CELLS else min(LOOSE_NODES, 1)
        tree.run(loose if _general_order(problem) else NODES)
        if problem.quotas and tree.shapes is not None and not best.closed:
            consolidate(best, tree.shapes)

    def _filled_up(self, shapes: Ints, most: int) -> Ints:
        """With those that make up the most of the unlimited choice, so that even the first schedule is fair."""
        if (choice := self._unlimited.choice) is None:
            return shapes
        share = np.bincount(choice, self._problem.stacks.feet * self._problem.candidates.rate[choice])
        ranked = np.argsort(-share, kind="stable")[: np.count_nonzero(share)]
        return np.union1d(shapes, ranked[~np.isin(ranked, shapes)][: most - len(shapes)])

    def _meet_quotas(self, best: Incumbent, params: SearchParams) -> None:
        if best.problem.quotas and best.choice is None:
            likely = self._unlimited.choice
            consolidate(best, np.arange(len(self._shapes)) if likely is None else np.unique(likely))
            if best.choice is None:
                consolidate(best, greedy_cover(best.problem))


def _general_order(problem: Problem) -> bool:
    return problem.candidates.series is None and not problem.candidates.free


def _close(best: Incumbent, params: SearchParams) -> None:
    problem, clock = best.problem, params.clock
    if clock.expired:
        return
    if problem.stacks.linked.any() and _has_separate_blocks(problem):
        _close_apart(best, params)
        return
    options = problem.options
    if problem.counts_shapes and best.choice is not None and _general_order(problem):
        subgradient = Subgradient(best)
        with clock.share(0.8).enforced():
            subgradient.run()
        options = subgradient.options
    if not best.closed:
        with clock.enforced():
            branch_and_price(best, options, params.solver, clock)


def _has_separate_blocks(problem: Problem) -> bool:
    if any(np.ptp(problem.stacks.linked[conflict.pieces]) for conflict in problem.conflicts):
        return False
    return problem.has_only((*BLOCKS_HOLD_UNDER, "conflicts_between_stacks"))


def _close_apart(best: Incumbent, params: SearchParams) -> None:
    """Blocks of stacks that nothing joins are searched one by one: each has a smaller gap to rule options out with."""
    problem, linked = best.problem, best.problem.stacks.linked
    cost = costs(problem, problem.candidates.rate)
    shortest = cheapest(problem, from_top(problem, cost))[1]
    bounds = np.bincount(linked, cost[np.arange(len(linked)), shortest])
    choice = np.full(len(linked), -1) if best.choice is None else best.choice.copy()
    with (params.clock.overtime() if best.choice is None else params.clock).enforced():
        for block in range(len(bounds)):
            checkpoint()
            pieces = np.flatnonzero(linked == block)
            clock = params.clock.share(min(1.0, 3 / (len(bounds) - block)))
            start = None if best.choice is None else best.choice[pieces]
            solution = Search(problem.part(pieces)).run(
                None, replace(params, clock=clock, report=no_report), start
            )
            bounds[block] = max(bounds[block], solution.bound)
            if solution.choice is not None:
                choice[pieces] = solution.choice
    best.offer(choice if choice.min() >= 0 else None)
    best.prove(bounds.sum() + problem.fixed_cost)
