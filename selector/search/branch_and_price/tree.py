"""Branch and price on whether each shape is used.

Column generation bounds each branch. While a shape is used only in part, the branch splits into "it is used" and "it
is not". Once every shape is settled the relaxation is close to a schedule, and reduced-cost fixing leaves few options.
The PuLP program, which has every rule, finishes such a branch: first on the most promising options, then on more.
"""

import heapq
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.checkpoints import checkpoint
from selector.program.clock import Clock, Stall
from selector.program.model import Model, OutOfReach
from selector.program.presolve import presolve
from selector.program.problem import Incumbent
from selector.search.assignment import assign_from
from selector.search.branch_and_cut import pruning_gap
from selector.search.branch_and_price.column_generation import Relaxation, Relaxed
from selector.search.branch_and_price.master import Basis

MOST_CELLS = 4_000_000  # pieces × shapes; beyond it the first bound alone takes minutes and gigabytes
EXTRA_WORK = 10_000  # branches × pieces, once the gap that was asked is proven
LIKELY = 0.7  # a dive takes a shape that is used at least so far, and else does without it
FIRST_EXTRA_OPTIONS = 300  # options beyond one for each node, in the first program of a branch
WIDENING = 3  # each further program has so many times more
NOISE = 1e-7  # relative: reduced costs this close count as equal


@dataclass(order=True)
class _Branch:
    """The choices within `options` [node, shape] that use all the shapes in `used`."""

    bound: float
    number: int
    options: Bools = field(compare=False)
    used: Bools = field(compare=False)
    basis: Basis = field(compare=False)
    step: tuple[int, int, float] | None = field(default=None, compare=False)  # side, shape, how far y moved
    extra_options: int = field(default=FIRST_EXTRA_OPTIONS, compare=False)


def branch_and_price(best: Incumbent, options: Bools, solver: str, clock: Clock) -> None:
    """Offer `best` schedules and raise its bound. No choice outside `options` is better than the best."""
    if len(options) * options.any(axis=0).sum() > MOST_CELLS:
        return
    options = presolve(best.problem.within(options))
    if options.any(axis=1).all():
        _Tree(best, options, solver, clock).run()
    else:
        best.prove(np.inf)


class _Tree:
    def __init__(self, best: Incumbent, options: Bools, solver: str, clock: Clock) -> None:
        self.best, self.solver, self.clock = best, solver, clock
        self.shapes = np.flatnonzero(options.any(axis=0))
        self.problem = problem = best.problem.within(options).only(self.shapes)
        self.relaxation = Relaxation(problem)
        self.searched, self._numbers = 0, count(1)
        self._finished = np.inf  # the least bound of all that the program has had its last word on
        self._rise, self._tries = np.zeros((2, 2, len(self.shapes)))  # pseudocosts, [side, shape]
        dearest = np.where(problem.options, problem.candidates.rate, 0.0).max(axis=1) @ problem.stacks.feet
        # A bound above this shows that a branch has no choice at all.
        self._ceiling = 1.001 * (dearest + problem.shape_cost * len(self.shapes) + problem.fixed_cost)

    @property
    def _cutoff(self) -> float:
        """The bound at which a branch is given up. It only ever falls."""
        return self.best.value * (1 - pruning_gap(self.best.gap, 0))

    @property
    def _incumbent(self) -> Ints | None:
        """The best choice, if it keeps to the shapes that are left."""
        choice = self.best.choice
        return (
            None
            if choice is None or not np.isin(choice, self.shapes).all()
            else self.shapes.searchsorted(choice)
        )

    def run(self) -> None:
        """Take the branch of least bound, and dive from it down the likelier side for as long as that lasts."""
        basis, none = self.relaxation.first_basis(self._incumbent), np.zeros(len(self.shapes), dtype=bool)
        dive, heap = [_Branch(self.best.bound, 0, self.relaxation.options, none, basis)], list[_Branch]()
        last, stall = np.inf, Stall(self.clock)
        while True:
            least = min((branch.bound for branch in dive + heap[:1]), default=np.inf)
            self.best.prove(min(least, self._cutoff, self._finished))
            if self.best.closed:  # a few more branches mostly leave no gap at all
                last = min(last, self.searched * 5 // 4 + EXTRA_WORK // len(self.problem.options))
            if (
                least >= self._cutoff
                or self.searched >= last
                or (self.best.closed and least >= self._finished)
            ):
                return
            self.clock.spend(self.relaxation.take_work())
            if stall.at(self.best.gap_to(self.best.bound)):
                return
            checkpoint()
            self.searched += 1
            dive = self._split(dive.pop() if dive else heapq.heappop(heap))
            if dive:
                heapq.heappush(heap, dive.pop())

    def _split(self, branch: _Branch) -> list[_Branch]:
        """What is left of a branch to search, the likelier part first."""
        options, used, cutoff = branch.options, branch.used, min(self._cutoff, self._ceiling)
        if (used & ~options.any(axis=0)).any() or used.sum() > (self.problem.max_shapes or len(used)):
            return []
        try:
            relaxed = self.relaxation.solve(options, used, branch.basis, cutoff)
        except ArithmeticError:
            self._finished = min(self._finished, max(branch.bound, self._solve_program(options, used)))
            return []
        if branch.step:
            side, shape, moved = branch.step
            reached = relaxed.bound if isinstance(relaxed, Relaxed) else min(relaxed, cutoff * 1.001)
            self._rise[side, shape] += max(reached - branch.bound, 0.0) / moved
            self._tries[side, shape] += 1
        if not isinstance(relaxed, Relaxed):
            return []
        room = cutoff - relaxed.bound
        options, used = relaxed.reduced <= room, used | (relaxed.saving > room)
        branch = _Branch(
            max(branch.bound, relaxed.bound),
            branch.number,
            options,
            used,
            relaxed.basis,
            None,
            branch.extra_options,
        )
        if not (undecided := relaxed.fractional & ~used & options.any(axis=0)).any():
            return self._finish(branch, relaxed)
        shape = self._most_telling(relaxed, undecided)
        y, only = float(relaxed.y[shape]), np.arange(len(used)) == shape
        sides = [
            replace(branch, number=next(self._numbers), options=options & ~only, step=(0, shape, y)),
            replace(branch, number=next(self._numbers), used=used | only, step=(1, shape, 1 - y)),
        ]
        return sides[::-1] if y > LIKELY else sides

    def _most_telling(self, relaxed: Relaxed, undecided: Bools) -> int:
        """Pseudocost branching: the shape that should raise the bound most on both sides.

        Each shape starts with one guessed try, in proportion to the cost of its pieces.
        """
        y, tiny = relaxed.y, 1e-9 * self._ceiling
        size: Floats = self.relaxation.feet @ relaxed.x * self.problem.candidates.rate / np.maximum(y, 1e-3)
        size = size / max(size[undecided].mean(), 1e-12) + 1e-9
        guess = ((self._rise.sum(axis=1) + 1e3 * tiny) / (self._tries @ size + 1e-3))[:, None] * size
        down, up = (self._rise + guess) / (self._tries + 1)
        merit = np.maximum(down * y, tiny) * np.maximum(up * (1 - y), tiny)
        return int(np.where(undecided, merit, -1.0).argmax())

    def _finish(self, branch: _Branch, relaxed: Relaxed) -> list[_Branch]:
        """Solve the program on the options of least reduced cost. Gives the branch back if others still matter."""
        self.best.offer(self.shapes[relaxed.x.argmax(axis=1)[self.relaxation.node]])
        if (room := min(self._cutoff, self._ceiling) - relaxed.bound) <= 0:
            return []
        reduced, saving = relaxed.reduced, relaxed.saving
        left = branch.options & (reduced <= room)
        # The first program keeps to the shapes of the relaxation. It is quick, and mostly holds the optimum.
        held = branch.extra_options == FIRST_EXTRA_OPTIONS and relaxed.y.any()
        options = left & (relaxed.y > 0.5) if held else left
        most = np.sort(reduced[options])[: len(options) + branch.extra_options].max(initial=0.0)
        options = options & (reduced <= most + NOISE * abs(relaxed.bound))
        beyond = reduced[left & ~options].min(initial=np.inf)
        used = branch.used | (relaxed.y > 0.5 if held else saving > min(room, beyond))
        self._finished = min(self._finished, max(branch.bound, self._solve_program(options, used)))
        # Any choice that the program did not see costs at least this much more than the bound.
        unseen = saving[used & ~branch.used].min(initial=beyond)
        if unseen > room:
            return []
        # Reduced costs say little of what the relaxation cannot see, so then one program takes all that is left.
        blind = self.best.choice is not None and (self.problem.self_weight or self.problem.conflicts)
        extra_options = max(branch.extra_options * WIDENING, options.size if blind else 0)
        return [replace(branch, bound=max(branch.bound, relaxed.bound + unseen), extra_options=extra_options)]

    def _solve_program(self, options: Bools, used: Bools) -> float:
        """Offer `best` what the program finds among these options, and give its bound on them."""
        problem = self.problem.within(presolve(self.problem.within(options[self.relaxation.node])))
        if not problem.options.any(axis=1).all() or (used & ~problem.options.any(axis=0)).any():
            return np.inf
        try:
            model = Model(problem, self.clock)
            model.require(np.flatnonzero(used))
        except OutOfReach:
            return -np.inf
        start = self._incumbent
        if start is not None and not (problem.holds(start) and np.isin(np.flatnonzero(used), start).all()):
            start = None
        status = model.solve(self.solver, self.best.gap, start)
        if status.has_solution:
            self.best.offer(self.shapes[model.choice()])
            if (anew := assign_from(problem, model.shapes()).choice) is not None:
                self.best.offer(self.shapes[anew])
        elif status.bound == np.inf and start is not None:
            return -np.inf  # the solver denies a choice that is at hand, so it proves nothing
        return status.bound
