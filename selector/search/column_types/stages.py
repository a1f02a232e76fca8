"""The search under a limit on types, stage by stage. Each offers schedules or raises the bound, until the two meet.

    one type for each outline -> the limit on types alone -> the other rules alone -> both together

The second and the last are one method: bound by Lagrangian relaxation, list the types that a better schedule could
have, and let an integer program choose among them.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from selector.arrays import Ints
from selector.checkpoints import checkpoint
from selector.program.presolve import presolve
from selector.program.problem import EXACT, KNOWN_RULES, Incumbent, Problem
from selector.search.assignment import assign
from selector.search.column_types.heuristics import leaders, merged, rounded
from selector.search.column_types.links import unlinked
from selector.search.column_types.lists import solve_among
from selector.search.column_types.relaxation import Relaxation
from selector.search.heuristics.ties import shallowest
from selector.search.stages import AnySearch, Reporting, Search, SearchParams, Solution, no_report
from selector.search.whole_program import WholeProgram, solve_whole

FEW_PAIRS = 1_500  # of a type and a stack: an integer program takes that many at once
MOST_PAIRS = 100_000
ROUNDS = 200


def limits_types(problem: Problem) -> bool:
    return problem.max_types is not None and problem.max_types < len(problem.stacks.bases)


def search_for(problem: Problem) -> AnySearch:
    if not problem.has_only(KNOWN_RULES):
        return WholeProgram(problem, search_for)
    return TypeSearch(problem) if limits_types(problem) else Search(replace(problem, max_types=None))


class TypeSearch:
    def __init__(self, problem: Problem) -> None:
        assert problem.max_types is not None
        options = presolve(problem)
        self.possible = bool(options.any(axis=1).all()) and len(problem.stacks.outlines) <= problem.max_types
        self._shapes = np.flatnonzero(options.any(axis=0))
        self._problem = problem.within(options).only(self._shapes)

    def run(self, max_shapes: int | None, params: SearchParams, start: Ints | None = None) -> Solution:
        """`start` need not be valid: which of its stacks share a type is a hint too."""
        if not self.possible:
            return Solution(None, np.inf)
        problem = replace(self._problem, max_shapes=max_shapes)
        best = Reporting(problem, self._shapes, params)
        # The searches within this one solve other problems, so their bounds must not be heard as this one's.
        run = _Run(best, replace(params, report=no_report))
        with params.clock.overtime().enforced():
            alone = assign(problem)
            best.prove(alone.least + problem.fixed_cost + problem.shape_cost)
            best.offer(alone.choice)
            if start is not None and np.isin(start, self._shapes).all():
                best.offer(np.searchsorted(self._shapes, start))
            if not best.closed:
                run.regroup(start)
            if not best.closed:
                run.regroup(np.zeros(len(problem.options), dtype=np.intp))  # one type for each outline
            with params.clock.enforced():
                for stage in (run.types_alone, run.others_alone, run.together, run.whole_program):
                    checkpoint()
                    if not best.closed:
                        stage()
            if best.choice is not None:
                best.choice = _shallowest_types(problem, best.choice)
        return best.solution


def _shallowest_types(problem: Problem, choice: Ints) -> Ints:
    """Whole types swap their shapes, so that breaking a tie cannot add one."""
    leader = leaders(problem.stacks, choice)
    joint, place = merged(problem, leader)
    swapped = shallowest(joint, choice[np.unique(leader)])[place]
    return swapped if problem.holds(swapped) else choice


class _Run:
    def __init__(self, best: Incumbent, params: SearchParams) -> None:
        self.best, self.problem, self.params = best, best.problem, params
        self._loose = unlinked(best.problem)
        self._first: Relaxation | None = None
        self._tried: set[bytes] = set()

    def _share(self, fraction: float) -> SearchParams:
        return replace(self.params, clock=self.params.clock.share(fraction))

    def regroup(self, choice: Ints | None) -> None:
        """Size the building anew under all rules, with the stacks that share a type in `choice` kept together."""
        problem = self.problem
        if choice is None or problem.stacks.count_types(choice) > (problem.max_types or 0):
            return
        leader = leaders(problem.stacks, choice)
        if leader.tobytes() in self._tried:
            return
        self._tried.add(leader.tobytes())
        joint, place = merged(problem, leader)
        # With as many types as outlines there is no other grouping, so this is the whole search.
        params = self._share(1.0 if self._forced else 0.08)
        solution = Search(joint).run(problem.max_shapes, replace(params, gap=min(params.gap, 0.01)))
        self.best.offer(None if solution.choice is None else solution.choice[place])
        if self._forced:
            self.best.prove(solution.bound)

    @property
    def _forced(self) -> bool:
        return self.problem.max_types == len(self.problem.stacks.outlines)

    def types_alone(self) -> None:
        if self._loose is self.problem:
            _settle(self.best, self.params)
            return
        loose = Incumbent(self._loose, min(self.params.gap, 0.01))
        loose.offer(self.best.choice)
        self._first = _settle(loose, self._share(0.4))
        self.best.prove(loose.bound + self.problem.shape_cost)
        self.best.offer(loose.choice)
        if not self.best.closed:
            self._alternate(loose.choice)

    def others_alone(self) -> None:
        if self._loose is self.problem or self.params.clock.expired:
            return
        solution = Search(replace(self.problem, max_types=None)).run(
            self.problem.max_shapes, self._share(0.2)
        )
        self.best.prove(solution.bound)
        self.best.offer(solution.choice)
        if solution.choice is not None and not self.best.closed:
            self._alternate(self._best_types_in(np.unique(solution.choice)))

    def together(self) -> None:
        if self._loose is self.problem or self.params.clock.expired:
            return
        _settle(
            self.best, self._share(1.0 if self.best.choice is not None else 0.6), self._first, self._follow
        )

    def whole_program(self) -> None:
        """The last resort when no schedule is at hand: it may find one, or prove that there is none."""
        if self.best.choice is None:
            solve_whole(self.best, replace(self.params, gap=0.01))

    def _follow(self, relaxation: Relaxation) -> None:
        """Schedules from the types and the shapes that the relaxation leans to."""
        self.regroup(rounded(relaxation.problem, relaxation.core, relaxation.likely))
        if self.problem.counts_shapes or self.problem.quotas:
            ranked = np.argsort(-relaxation.likely_shapes, kind="stable")
            count = self.problem.max_shapes or np.count_nonzero(relaxation.likely_shapes > 0.5)
            self._alternate(self._best_types_in(np.sort(ranked[:count])))

    def _alternate(self, choice: Ints | None) -> None:
        """The best shapes for the types' marks, then the best marks for those shapes, while that gains."""
        while not self.best.closed:
            before = self.best.value
            self.regroup(choice)
            if self.best.choice is None or self.best.value == before:
                return
            choice = self._best_types_in(np.unique(self.best.choice))

    def _best_types_in(self, shapes: Ints) -> Ints | None:
        """With these shapes alone, and the limit on types as the only link."""
        if self.params.clock.expired or not len(shapes) or shapes.tobytes() in self._tried:
            return None
        self._tried.add(shapes.tobytes())
        problem = self._loose.only(shapes)
        options = presolve(problem)
        if not options.any(axis=1).all():
            return None
        within = Incumbent(problem.within(options), max(self.params.gap, 1e-3))
        _settle(within, self._share(0.08))
        choice = None if within.choice is None else shapes[within.choice]
        self.best.offer(choice)
        return choice


def _settle(
    best: Incumbent,
    params: SearchParams,
    start: Relaxation | None = None,
    follow: Callable[[Relaxation], None] | None = None,
) -> Relaxation | None:
    """Bound, list and choose. `follow` is called now and then, to make schedules from the relaxation."""
    clock = params.clock
    if clock.expired:
        return None
    relaxation = Relaxation(best.problem, clock.share(0.3), start)
    whole = relaxation.whole
    if whole is not None and sum(listed.pairs for listed in whole) <= FEW_PAIRS:
        best.prove(solve_among(best, whole, params, linked=relaxation.linked))
        return relaxation
    bounding = clock.share(0.75)
    relaxation.price(bounding, best.choice)
    for count in range(1, ROUNDS):
        if best.closed or bounding.expired or relaxation.settled:
            break
        relaxation.ascend(best.value, bounding)
        best.offer(rounded(relaxation.problem, relaxation.core, relaxation.likely))
        relaxation.price(bounding, best.choice)
        best.prove(relaxation.best.value)
        if follow is not None and not best.closed and (count % 6 == 0 or relaxation.settled):
            follow(relaxation)
    pairs = max(FEW_PAIRS, 4 * len(best.problem.stacks.bases))
    while not best.closed and not clock.expired and relaxation.best.value > -np.inf:
        lists, others = relaxation.within(best.value * (1 + EXACT) - relaxation.best.value, pairs, clock)
        best.prove(min(others, solve_among(best, lists, params, linked=relaxation.linked)))
        if others >= best.value or pairs >= MOST_PAIRS:
            break
        pairs = min(4 * pairs, MOST_PAIRS)
    return relaxation
