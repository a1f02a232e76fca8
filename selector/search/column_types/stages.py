"""The search under a limit on types, stage by stage. Each offers schedules or raises the bound, until the two meet.

    one type for each outline -> the other rules alone -> intervals -> the limit on types alone -> all together

"Intervals" settles a limit or a cost on shapes, where the stacks' loads are in a common order. The last two stages are one
method, which sees every rule: bound by Lagrangian relaxation, branch on the shapes, list the types that a better schedule
could have, and let an integer program choose among them.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from selector.arrays import Ints
from selector.checkpoints import checkpoint
from selector.program.clock import Clock, Stall
from selector.program.dominance import undominated
from selector.program.presolve import presolve
from selector.program.problem import EXACT, KNOWN_RULES, Incumbent, Problem, within_gap
from selector.search.assignment import assign, assign_from
from selector.search.column_types.heuristics import leaders, merged, rounded
from selector.search.column_types.intervals import IntervalBound, Places
from selector.search.column_types.links import unlinked
from selector.search.column_types.lists import solve_among
from selector.search.column_types.relaxation import Relaxation
from selector.search.column_types.shape_tree import ShapeSet, ShapeTree
from selector.search.heuristics.ties import shallowest
from selector.search.stages import AnySearch, Reporting, Search, SearchParams, Solution, no_report
from selector.search.whole_program import WholeProgram, solve_whole

FEW_PAIRS = 1_500  # of a type and a stack: an integer program takes that many at once
MOST_PAIRS = 100_000
FEW_STACKS = 6  # a building of so few goes to the whole program first
ROUNDS = 200
ROUGH_GAP = 0.003  # enough for a stage that solves only a relaxation
# Intervals that understate the best schedule by no more than this share can still prove it, by branching further.
NEARLY_IN_ORDER = 1e-3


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
        problem, shapes = replace(self._problem, max_shapes=max_shapes), self._shapes
        if problem.counts_shapes or problem.quotas:
            with params.clock.enforced():
                kept = undominated(problem)
                problem, shapes = problem.only(kept), shapes[kept]
        best = Reporting(problem, shapes, params)
        # The searches within this one solve other problems, so their bounds must not be reported as this one's.
        run = _Run(best, replace(params, report=no_report))
        with params.clock.overtime().enforced():
            alone = assign(problem)
            best.prove(alone.least + problem.fixed_cost + problem.shape_cost)
            best.offer(alone.choice)
            if start is not None and np.isin(start, shapes).all():
                best.offer(np.searchsorted(shapes, start))
            if not best.closed:
                run.regroup(start)
            if not best.closed:
                run.regroup(np.zeros(len(problem.options), dtype=np.intp))  # one type for each outline
            with params.clock.enforced():
                for stage in run.stages:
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
        self._loose, self._bound_of_others = unlinked(best.problem), 0.0
        self._tried: set[bytes] = set()

    def share(self, fraction: float) -> SearchParams:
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
        is_forced = problem.max_types == len(problem.stacks.outlines)
        params = self.share(1.0 if is_forced else 0.08)
        solution = Search(joint).run(problem.max_shapes, replace(params, gap=min(params.gap, 0.01)))
        self.best.offer(None if solution.choice is None else solution.choice[place])
        if is_forced:
            self.best.prove(solution.bound)

    @property
    def stages(self) -> list[Callable[[], None]]:
        if self._loose is self.problem:
            return [self.together, self.whole_program]
        intervals = [self.by_intervals] if self.problem.counts_shapes else []
        return [
            self.others_alone,
            *intervals,
            self.types_alone,
            self.few_stacks,
            self.others_exactly,
            self.together,
            self.whole_program,
        ]

    def others_alone(self, gap: float = ROUGH_GAP) -> None:
        search = Search(replace(self.problem, max_types=None))
        solution = search.run(
            self.problem.max_shapes, replace(self.share(0.2), gap=max(self.params.gap, gap))
        )
        self._bound_of_others = solution.bound
        self.best.prove(solution.bound)
        self.best.offer(solution.choice)
        if solution.choice is not None and not self.best.closed:
            self.try_shapes(np.unique(solution.choice))

    def others_exactly(self) -> None:
        """If the other rules alone still give the best bound, the limit on types may not bind at all."""
        if self._bound_of_others >= self.best.bound:
            self.others_alone(gap=0.0)

    def by_intervals(self) -> None:
        if self.best.choice is None:
            self.types_alone()
        if self.best.choice is None:  # no branch could be pruned
            return
        clock = self.params.clock.share(0.8)
        tree = _IntervalTree(self, clock)
        with clock.enforced():
            tree.run(IntervalBound(tree.places))
        if tree.best_shapes is not None and not self.best.closed:
            self.try_shapes(tree.best_shapes)

    def types_alone(self) -> None:
        loose = Incumbent(self._loose, min(self.params.gap, 0.01))
        loose.offer(self.best.choice)
        _settle(loose, self.share(0.3))
        self.best.prove(loose.bound + self.problem.shape_cost)
        self.best.offer(loose.choice)
        if not self.best.closed:
            self.regroup(loose.choice)

    def few_stacks(self) -> None:
        """A few stacks can be grouped in few ways, however many types they could have. The program tries those."""
        if len(self.problem.stacks.bases) <= FEW_STACKS:
            solve_whole(self.best, self.share(0.3), slots=True)

    def together(self) -> None:
        _settle(self.best, self.share(1.0 if self.best.choice is not None else 0.6))

    def whole_program(self) -> None:
        """The last resort when no schedule is at hand: it may find one, or prove that there is none."""
        if self.best.choice is None:
            solve_whole(self.best, replace(self.params, gap=0.01))

    def try_shapes(self, shapes: Ints) -> None:
        """The best groups of stacks for these shapes, then the best shapes for those groups, for as long as that gains."""
        while shapes.tobytes() not in self._tried and not self.best.closed:
            self._tried.add(shapes.tobytes())
            before = self.best.value
            choice = self.types_in(shapes, replace(self.share(0.08), gap=max(self.params.gap, 1e-4))).choice
            self.best.offer(choice)
            self.regroup(choice)
            if self.best.choice is not None and self.best.value < before:
                shapes = np.unique(self.best.choice)

    def types_in(self, shapes: Ints, params: SearchParams) -> Solution:
        """With these shapes alone, and the limit on types as the only link."""
        if not self.problem.options[:, shapes].any(axis=1).all():
            return Solution(None, np.inf)
        solution = TypeSearch(self._loose.only(shapes)).run(None, params)
        return solution if solution.choice is None else replace(solution, choice=shapes[solution.choice])


class _IntervalTree(ShapeTree[IntervalBound]):
    tries_each_round = True

    def __init__(self, run: _Run, clock: Clock) -> None:
        super().__init__(run.best, clock)
        self._run, self.places = run, Places(run.problem)
        # The least that the intervals give for any set of shapes tried, and that set. A valid choice may cost more.
        self._least = np.inf
        self.best_shapes: Ints | None = None
        self._tried: set[bytes] = set()

    @property
    def cutoff(self) -> float:
        """Where the intervals understate much, they can prove no more than their own optimum."""
        if self.best.value <= self._least * (1 + NEARLY_IN_ORDER):
            return super().cutoff
        return min(super().cutoff, self._least * (1 - NEARLY_IN_ORDER))

    def try_shapes(self, relaxation: IntervalBound, shapes: Ints) -> None:
        problem = self.problem
        if shapes.tobytes() in self._tried or not len(shapes):
            return
        self._tried.add(shapes.tobytes())
        value, type_of = self.places.best_with(shapes)
        value += problem.shape_cost * len(shapes) + problem.fixed_cost
        if value < self._least:
            self._least, self.best_shapes = value, shapes
        if value < self.best.value:
            joint, place = merged(problem, leaders(problem.stacks, type_of[problem.stacks.stack]))
            if (choice := assign_from(joint, shapes).choice) is not None:
                self.best.offer(choice[place])

    def finish(self, relaxation: IntervalBound, shapes: ShapeSet) -> float | None:
        if shapes.undecided.any():
            self._run.try_shapes(self.leaning(relaxation, shapes))
            return None
        solution = self._run.types_in(
            np.flatnonzero(shapes.required), replace(self._run.params, clock=self.clock)
        )
        self.best.offer(solution.choice)
        return solution.bound + self.problem.shape_cost * np.count_nonzero(shapes.required)


class _TypeTree(ShapeTree[Relaxation]):
    def __init__(self, run: _Run) -> None:
        super().__init__(run.best, run.params.clock)
        self._run = run

    def try_shapes(self, relaxation: Relaxation, shapes: Ints) -> None:
        if self.problem.quotas or self.problem.stacks.grouped:
            self._run.regroup(rounded(relaxation.problem, relaxation.core, relaxation.likely))
        self._run.try_shapes(shapes)

    def finish(self, relaxation: Relaxation, shapes: ShapeSet) -> float:
        return max(_choose(self.best, relaxation, self._run.params))


def _settle(best: Incumbent, params: SearchParams) -> None:
    """Bound, list and choose."""
    clock = params.clock
    if clock.expired:
        return
    relaxation = Relaxation(best.problem, clock.share(0.3))
    whole = relaxation.whole
    if whole is not None and sum(listed.pairs for listed in whole) <= FEW_PAIRS:
        best.prove(solve_among(best, whole, params, linked=relaxation.linked))
        return
    bounding = clock.share(0.75)
    relaxation.price(best, bounding)
    tree, stall = _TypeTree(_Run(best, params)), Stall(clock)
    # Under a minimum alone, the gap lies in whole pieces more than in the shapes, and the program closes it sooner.
    if best.choice is not None and best.problem.counts_shapes:
        tree.run(relaxation)
        return
    for count in range(1, ROUNDS):
        if best.closed or bounding.expired or relaxation.settled:
            break
        if relaxation.linked and stall.at(best.gap_to(best.bound)):
            return
        relaxation.improve(best, bounding)
        best.prove(relaxation.bound)
        if relaxation.linked and not best.closed and (count % 6 == 0 or relaxation.settled):
            tree.try_shapes(relaxation, tree.leaning(relaxation, ShapeSet.any_of(best.problem)))
    for bound in _choose(best, relaxation, params):
        best.prove(bound)


def _choose(best: Incumbent, relaxation: Relaxation, params: SearchParams) -> Iterator[float]:
    """Let a program choose among the types that a better schedule could have, a few at first. Yields each bound."""
    pairs, clock = max(FEW_PAIRS, 4 * len(best.problem.stacks.bases)), params.clock
    bound, stall = relaxation.bound, Stall(clock)
    yield bound
    while bound > -np.inf and not (within_gap(best.value, bound, best.gap) or best.closed or clock.expired):
        if stall.at(best.gap_to(bound)):
            break
        lists, others = relaxation.within(best.value * (1 + EXACT) - relaxation.bound, pairs, clock)
        bound = max(bound, min(others, solve_among(best, lists, params, linked=relaxation.linked)))
        yield bound
        if others >= best.value or pairs >= MOST_PAIRS:
            break
        pairs = min(4 * pairs, MOST_PAIRS)
