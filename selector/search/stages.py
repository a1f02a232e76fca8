"""The search, stage by stage: cheap exact methods first, and the PuLP program for what they leave open.

    presolve -> shortest paths -> branch and cut -> repair for minimums -> Lagrangian bound -> the PuLP program

Each stage offers schedules to the incumbent, or raises the lower bound. The search ends when the two meet.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from selector.arrays import Bools, Ints
from selector.program.clock import Clock
from selector.program.model import Model, OutOfReach
from selector.program.presolve import presolve
from selector.program.problem import Incumbent, Problem
from selector.search import lagrangian
from selector.search.assignment import Assignment, assign, assign_from
from selector.search.branch_and_cut import BranchAndCut, MasterProblem
from selector.search.heuristics import interchange, repair
from selector.search.heuristics.ties import shallowest
from selector.search.set_cover import fewest_shapes, greedy_cover

NODES = 2_000  # of branch and cut, where its cuts see the whole stack rule
LOOSE_NODES = 30  # where they do not, and serve mainly to find schedules
SUBGRADIENT_ROUNDS = 900
KERNEL_NODES = 50


@dataclass(frozen=True)
class Effort:
    gap: float
    solver: str
    clock: Clock


@dataclass(frozen=True)
class Solution:
    choice: Ints | None
    bound: float  # infinite when it is proven that there is no valid choice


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

    def run(self, max_shapes: int | None, effort: Effort, start: Ints | None = None) -> Solution:
        if not self.possible or self._unlimited.least == np.inf:
            return Solution(None, np.inf)
        problem = replace(self._problem, max_shapes=max_shapes)
        best = Incumbent(problem, effort.gap)
        best.offer(self._unlimited.choice)
        if start is not None and np.isin(start, self._shapes).all():
            best.offer(np.searchsorted(self._shapes, start))
        best.prove(self._unlimited.least + problem.fixed_cost + problem.shape_cost)
        for stage in (self._choose_shapes, self._meet_quotas, _close):
            if not best.closed:
                stage(best, effort)
        if best.choice is None:
            return Solution(None, best.bound)
        return Solution(self._shapes[shallowest(problem, best.choice)], min(best.bound, best.value))

    def _choose_shapes(self, best: Incumbent, effort: Effort) -> None:
        problem = best.problem
        if not problem.counts_shapes:
            return
        # Branch and cut is poor at showing that no set will do, so some set comes first.
        shapes, most = greedy_cover(problem), problem.max_shapes or len(self._shapes)
        if len(shapes) > most or assign_from(problem, shapes).least == np.inf:
            fewest = fewest_shapes(problem, most, effort.solver, effort.clock.share(0.5))
            if fewest.at_least > most:
                best.prove(np.inf)
                return
            shapes = shapes if fewest.choice is None else np.unique(fewest.choice)
        tree = BranchAndCut(best, self._master, effort.clock.share(0.6))
        tree.try_shapes(self._filled_up(shapes[-most:], most))
        tree.run(LOOSE_NODES if problem.candidates.series is None and not problem.candidates.free else NODES)
        if problem.quotas and tree.shapes is not None and not best.closed:
            repair.consolidate(best, tree.shapes, effort.clock)

    def _filled_up(self, shapes: Ints, most: int) -> Ints:
        """With those that make up the most of the unlimited choice, so that even the first schedule is fair."""
        if (choice := self._unlimited.choice) is None:
            return shapes
        share = np.bincount(choice, self._problem.stacks.feet * self._problem.candidates.rate[choice])
        ranked = np.argsort(-share, kind="stable")[: np.count_nonzero(share)]
        return np.union1d(shapes, ranked[~np.isin(ranked, shapes)][: most - len(shapes)])

    def _meet_quotas(self, best: Incumbent, effort: Effort) -> None:
        problem, clock = best.problem, effort.clock.share(0.5)
        if not problem.quotas:
            return
        # The hurried way comes first: with a schedule at hand, the thorough way can stop at any moment.
        for allowed in (Clock(0), clock):
            if not best.closed:
                repair.consolidate(best, np.arange(len(self._shapes)), allowed)
        # The best few shapes are each used often, so they make good places to start from.
        most = min(problem.max_shapes or len(self._shapes), len(self._shapes))
        for count in (n for n in (1, 2, 4, 6, 9, 13, 19, 28) if n < most):
            if best.closed or (clock.expired and best.choice is not None):
                break
            few = Incumbent(replace(problem, quotas=(), max_shapes=count), effort.gap)
            tree = BranchAndCut(few, self._master, clock)
            tree.try_shapes(greedy_cover(problem)[-count:])
            tree.run(1)
            if tree.shapes is not None and tree.least < best.value:
                repair.consolidate(best, tree.shapes, clock)
        while best.choice is not None and not best.closed and not clock.expired:
            repair.add_or_drop(best, clock)
            before = best.value
            if problem.counts_shapes:
                interchange.improve(best, clock)
            kernel = lagrangian.subgradient(best, clock, 0) & np.isin(
                np.arange(len(self._shapes)), best.choice
            )
            _solve_within(best, kernel, replace(effort, clock=clock), KERNEL_NODES)
            if best.value == before:
                break


def _close(best: Incumbent, effort: Effort) -> None:
    problem = best.problem
    if effort.clock.expired:
        return
    landing = problem.reserve is not None and len(problem.reserve.sources)
    if problem.stacks.linked.any() and not (problem.counts_shapes or problem.quotas or landing):
        _close_apart(best, effort)
        return
    if problem.counts_shapes and not problem.quotas:
        # The subgradient method steers by the best value, and rules out more the lower that is.
        interchange.improve(best, effort.clock.share(0.3))
    options = lagrangian.subgradient(best, effort.clock.share(0.5), SUBGRADIENT_ROUNDS)
    if not best.closed:
        # Whatever was ruled out is worse than the best, so this bound holds for all choices.
        best.prove(_solve_within(best, options, effort))


def _close_apart(best: Incumbent, effort: Effort) -> None:
    """Blocks of stacks that nothing joins are searched one by one: each has a smaller gap to rule options out with."""
    problem, linked = best.problem, best.problem.stacks.linked
    choice, bound, whole = np.zeros(len(linked), dtype=np.intp), problem.fixed_cost, True
    for block in range(blocks := linked.max() + 1):
        pieces = np.flatnonzero(linked == block)
        clock = effort.clock.share(min(1.0, 3 / (blocks - block)))
        start = None if best.choice is None else best.choice[pieces]
        found = Search(problem.part(pieces)).run(None, replace(effort, clock=clock), start)
        bound += found.bound
        if found.choice is None:
            whole = False
        else:
            choice[pieces] = found.choice
    best.offer(choice if whole else None)
    best.prove(bound)


def _solve_within(best: Incumbent, options: Bools, effort: Effort, nodes: int | None = None) -> float:
    """Offer `best` what the integer program finds among these options, and give its bound on them."""
    problem = best.problem.within(presolve(best.problem.within(options)))
    if not problem.options.any(axis=1).all():
        return np.inf
    # A solver's tolerances are absolute, so prices of any size are brought to about that of pounds.
    unit = float((problem.candidates.rate / problem.candidates.weight).min())
    try:
        model = Model(problem, effort.clock, unit=unit)
    except OutOfReach:
        return -np.inf
    # Solvers differ in what they divide a gap by; this margin covers them all.
    status = model.solve(effort.solver, effort.gap / (1 + effort.gap) * 0.98, best.choice, nodes)
    if status.found:
        # Of two that tie the first is kept, and only the assignment prefers the shallower.
        best.offer(assign_from(problem, model.shapes()).choice)
        best.offer(model.choice())
    elif status.bound == np.inf and best.choice is not None and problem.holds(best.choice):
        return -np.inf  # the solver denies a choice that is at hand, so it proves nothing
    return status.bound * unit
