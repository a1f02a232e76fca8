"""What columns do to each other: their weight, their stiffness where K comes from the alignment charts, and their
share of a joint's moment at a splice.

This gives search/constraint_generation.py its relaxation and its constraints. In the relaxation each shape is tried under
the least weight and the least stiff neighbours that it could meet. That leaves out no valid schedule, so its bound
is true. When a choice then fails in its real surroundings, the problem is tightened: first by the exact weight that
each shape can carry, then by no-good cuts (`Conflict`), which forbid neighbours that fail together.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.checkpoints import checkpoint
from selector.checks.checker import Checker, Surroundings
from selector.checks.splices import steps_between, with_steps
from selector.grid.struts import Neighbours
from selector.program.clock import Clock
from selector.program.job import Job
from selector.program.presolve import least_weights, presolve
from selector.program.problem import Conflict, Problem, SelfWeight

BISECTIONS = 24  # finds what a shape can carry to a few hundredths of a pound
BATCH_CELLS = (
    250_000  # segments × shapes: small arrays are reused, large ones must be fetched from the system
)
NO_STIFFNESS = 1e-9  # of a step's stiffness: only its eccentricities count then
MOST_PASSES = 12  # they settle in three or four; stopping early only leaves the relaxation looser


class Coupling:
    def __init__(self, job: Job) -> None:
        self.job, self.checker = job, job.checker
        self.piece, self.segment = job.piece_segments
        self.weighted = self.checker.demands.self_weight
        self.framed = bool(self.checker.axial.framed.any())
        self._piece_of = np.searchsorted(job.starts, np.arange(len(job.building.segments)), side="right") - 1
        self._stub = self._piece_of[self.segment] != self.piece
        self._weighed = self.checker.demands.weighed[self.segment]

    @cached_property
    def own_feet(self) -> Floats:
        """How much of its own piece each piece segment carries."""
        stacks, raised = self.job.stacks, self.job.rules.splice_height
        rise = np.cumsum([segment.height for segment in self.job.building.segments])
        reach = (rise[self.job.tops] + raised * stacks.carries)[self.piece] - np.append(0.0, rise)[
            self.segment
        ]
        feet: Floats = np.minimum(reach, stacks.length[self.piece])
        return feet

    @cached_property
    def _landing(self) -> tuple[Ints, Floats]:
        """The base pieces of stacks that land on others, and the share [piece_segment, source] of each."""
        stacks, carried = self.job.building.stacks, self.checker.demands.carried
        bases = np.array([stack[0] for stack in stacks])
        sources, shares = [], [np.zeros((len(self._piece_of), 0))]
        for batch in np.array_split(np.arange(len(bases)), len(bases) // 64 + 1):
            checkpoint()
            unit = np.zeros((len(self._piece_of), len(batch)))
            unit[bases[batch], np.arange(len(batch))] = 1.0
            elsewhere = np.where(unit > 0, 0.0, carried(unit))
            lands = (elsewhere > 0).any(axis=0)
            sources += batch[lands].tolist()
            shares.append(elsewhere[:, lands])
        return self.job.stacks.bases[sources], np.hstack(shares)[self.segment]

    @cached_property
    def _batches(self) -> list[Ints]:
        """The piece segments, a few at a time."""
        piece_segments = np.arange(len(self.segment))
        return np.array_split(
            piece_segments,
            min(len(piece_segments), len(piece_segments) * len(self.checker.sections) // BATCH_CELLS + 1),
        )

    def relaxation(self, clock: Clock) -> Problem:
        """As tight as it gets in the time."""
        problem = self.job.problem
        if not (self.weighted or self.framed):
            return problem
        options = presolve(problem)
        with clock.enforced():
            for _ in range(MOST_PASSES):
                if not options.any(axis=1).all():
                    break
                least = self._least(problem, options)
                passed = [
                    self.checker.passes(self.segment[piece_segments], least(piece_segments))
                    for piece_segments in self._batches
                ]
                passing = self.job.in_all_segments(np.concatenate(passed))
                if not (options & ~passing).any():
                    break
                options = presolve(problem.within(options & passing))
        return problem.within(options)

    def real(self, choice: Ints) -> Surroundings:
        """Of each piece segment."""
        job = self.job
        around = self.checker.surroundings(job.pieces, choice, job.rules.splice_height).take(self.segment)
        stub_weight = self._stub * job.rules.splice_height * job.candidates.weight[choice[self.piece]]
        return self.checker.heavier(around, self.segment, stub_weight)

    def instead(self, choice: Ints, trial: Ints) -> Surroundings:
        """Of each piece segment, were its piece alone to take its shape from `trial`."""
        job, segment, weight = self.job, self.segment, self.job.candidates.weight
        added = self.own_feet * (weight[trial] - weight[choice])[self.piece]
        around = self.checker.heavier(self.real(choice), segment, added)
        if around.neighbours is None:
            return around
        own = self.checker.axial.stiffness(np.arange(len(self._piece_of)), trial[self._piece_of])
        first, last = job.starts[self.piece], job.tops[self.piece]
        below = np.where((segment > first)[:, None], own[segment - 1], around.neighbours.below)
        above = np.where(
            (segment < last)[:, None], own[np.minimum(segment + 1, last)], around.neighbours.above
        )
        return replace(around, neighbours=Neighbours(below, above))

    def failing(self, choice: Ints) -> Ints:
        """The piece segments that fail in their real surroundings."""
        checker = self.checker.as_spliced(choice[self._piece_of])
        return self._failing_in(checker, choice, np.arange(len(self.segment)))

    def _failing_in(self, checker: Checker, choice: Ints, piece_segments: Ints) -> Ints:
        checks = checker.check(
            self.segment[piece_segments],
            choice[self.piece[piece_segments]],
            self.real(choice).take(piece_segments),
        )
        return piece_segments[[not check.passes for check in checks]]

    def with_self_weight(self, problem: Problem) -> Problem:
        """Add the most weight that each shape can carry, rounded up so that no valid choice is lost."""
        neighbours = self._least_neighbours(problem, problem.options)
        heaviest = np.where(problem.options, problem.candidates.weight, 0.0).argmax(axis=1)
        most = self.real(heaviest).self_weight
        assert most is not None
        around = Surroundings(most * 1.001, neighbours)
        capacity_lb = np.empty((len(most), len(problem.candidates.rate)))
        for piece_segments in self._batches:
            own = self.own_feet[piece_segments, None] * problem.candidates.weight
            capacity_lb[piece_segments] = (
                self._bearable(piece_segments, problem.options, around.take(piece_segments)) - own
            )
        sources, landing = self._landing
        # The piece segments of one piece that carry the same other pieces make one row.
        new = np.flatnonzero(
            (np.diff(self.piece, prepend=-1) > 0) | np.diff(landing, axis=0, prepend=0).any(axis=1)
        )
        return replace(
            problem,
            self_weight=SelfWeight(
                self.piece[new], np.minimum.reduceat(capacity_lb, new), sources, landing[new]
            ),
        )

    def _bearable(self, piece_segments: Ints, options: Bools, most: Surroundings) -> Floats:
        """The most self-weight in lb for each [piece_segment, shape], by bisection; infinite if it carries `most`."""
        assert most.self_weight is not None
        high = np.broadcast_to(most.self_weight[:, None], (len(piece_segments), options.shape[1]))
        unlimited = self.checker.passes(self.segment[piece_segments], replace(most, self_weight=high))
        rows = np.flatnonzero(
            self._weighed[piece_segments] & (options[self.piece[piece_segments]] & ~unlimited).any(axis=1)
        )
        bearable = np.full(high.shape, np.inf)
        if len(rows):
            near, high, low = most.take(rows), high[rows], np.zeros_like(high[rows])
            for _ in range(BISECTIONS):
                middle = (low + high) / 2
                passes = self.checker.passes(
                    self.segment[piece_segments[rows]], replace(near, self_weight=middle)
                )
                low, high = np.where(passes, middle, low), np.where(passes, high, middle)
            bearable[rows] = np.where(unlimited[rows], np.inf, high * 1000 * (1 + 1e-9))
        return bearable

    def tightened(self, problem: Problem, choice: Ints, failing: Ints, known: set[int]) -> Problem:
        """A problem that no longer admits `choice`, and still admits every valid one.

        `known` holds the piece segments whose conflicts with their neighbours are all in; it grows.
        """
        if self.checker.stepped:
            if not len(whatever_the_steps := self._failing_in(self.checker, choice, failing)):
                at_splices = tuple(self._at_splices(problem, choice, failing))
                return replace(problem, conflicts=problem.conflicts + at_splices)
            failing = whatever_the_steps
        least, conflicts = self._least(problem, problem.options), tuple[Conflict, ...]()
        for piece_segment in failing.tolist():
            checkpoint()
            if (
                piece_segment not in known
                and self.checker.axial.framed[self.segment[piece_segment]]
                and not self._stub[piece_segment]
            ):
                known.add(piece_segment)
                conflicts += self._pairs(piece_segment, problem.options, least)
        if not replace(problem, conflicts=conflicts).broken(choice):
            conflicts += tuple(self._no_worse(piece_segment, choice) for piece_segment in failing.tolist())
        return replace(problem, conflicts=problem.conflicts + conflicts)

    @cached_property
    def _stiffness(self) -> Floats:
        """[segment, shape, term], as in `Neighbours`."""
        shapes = np.arange(len(self.checker.sections))
        return self.checker.axial.stiffness(np.arange(len(self._piece_of))[:, None], shapes[None, :])

    def _beside(self, piece_segment: int) -> list[tuple[str, int]]:
        """The segments below and above a piece segment's own."""
        segment = int(self.segment[piece_segment])
        stack = self.job.building.stacks[self.job.pieces[self.piece[piece_segment]].stack]
        return [(side, i) for side, i in (("below", segment - 1), ("above", segment + 1)) if i in stack]

    def _least(self, problem: Problem, options: Bools) -> Callable[[Ints], Surroundings]:
        """Gives, for some piece segments, the least that each [piece_segment, shape] can meet."""
        least_stiff = Surroundings(None, self._least_neighbours(problem, options))
        if not self.weighted:
            return least_stiff.take
        above, whole = least_weights(problem, options)
        above[~options] = 0.0
        sources, landing = self._landing
        landed = landing @ whole[sources]

        def around(piece_segments: Ints) -> Surroundings:
            pounds = above[self.piece[piece_segments]] + landed[piece_segments, None]
            pounds += self.own_feet[piece_segments, None] * problem.candidates.weight
            return replace(
                least_stiff.take(piece_segments),
                self_weight=self._weighed[piece_segments, None] * pounds / 1000,
            )

        return around

    def _least_neighbours(self, problem: Problem, options: Bools) -> Neighbours | None:
        if not self.framed:
            return None
        candidates, stacks = problem.candidates, problem.stacks
        below, over = np.roll(self._stiffness, 1, axis=0), np.roll(self._stiffness, -1, axis=0)
        first, last = self.job.starts, self.job.tops
        lower = np.flatnonzero(stacks.carries)
        below[first[stacks.bases]], over[last[~stacks.carries]] = 0.0, 0.0
        for term in range(below.shape[-1] if len(lower) else 0):
            for side, ends, others_, least in (
                (below, first[lower + 1], lower, candidates.least_below),
                (over, last[lower], lower + 1, candidates.least_above),
            ):
                stiffness = least(np.where(options[others_], side[ends, :, term], np.inf))
                side[ends, :, term] = np.where(np.isfinite(stiffness), stiffness, 0.0)
        own = ~self._stub[:, None, None]
        return Neighbours(np.where(own, below[self.segment], 0.0), np.where(own, over[self.segment], 0.0))

    def _pairs(
        self, piece_segment: int, options: Bools, least: Callable[[Ints], Surroundings]
    ) -> tuple[Conflict, ...]:
        """Every shape of this piece segment against every shape of each neighbouring piece."""
        piece, conflicts = int(self.piece[piece_segment]), list[Conflict]()
        for side, segment in self._beside(piece_segment):
            if (other := int(self._piece_of[segment])) == piece:
                continue
            theirs = np.flatnonzero(options[other])
            around = least(np.full(len(theirs), piece_segment))
            assert around.neighbours is not None
            stiffness = np.broadcast_to(self._stiffness[segment, theirs, None], around.neighbours.below.shape)
            around = replace(around, neighbours=replace(around.neighbours, **{side: stiffness}))
            fails = np.zeros((options.shape[1], options.shape[1]), dtype=bool)
            fails[:, theirs] = ~self.checker.passes(
                np.full(len(theirs), self.segment[piece_segment]), around
            ).T
            fails[~options[piece]] = False
            fits = self.job.candidates.fits.T if side == "below" else self.job.candidates.fits
            conflicts += _forbidding(piece, other, fails, fits)
        return tuple(conflicts)

    def _at_splices(self, problem: Problem, choice: Ints, failing: Ints) -> Iterator[Conflict]:
        """For piece segments that only the steps between these shapes fail: the fewest splices whose steps are enough."""
        lines, checker = self.job.building.supports.lines, self.checker
        line_of = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        # One piece segment of each line at a time, so that the splices of one do not fail another.
        failing = failing[np.unique(line_of[self.segment[failing]], return_index=True)[1]]
        for of_stiffness in (NO_STIFFNESS, 1.0):
            conflicts = self._on_steps_below(problem, choice, failing, of_stiffness)
            yield from (conflict for its in conflicts.values() for conflict in its)
            failing = np.setdiff1d(failing, list(conflicts)).astype(np.intp)
        for below, above in ((1, 0), (0, 1), (1, 1), (len(choice), len(choice))):
            if not len(failing):
                return
            near: dict[int, range] = {}
            for piece_segment in failing.tolist():
                line, p = lines[line_of[self.segment[piece_segment]]], self.piece[piece_segment]
                first, last = self._piece_of[[line[0], line[-1]]]
                near[piece_segment] = range(max(first, p - below), min(last, p + above) + 1)
            lower = [
                p
                for pieces in near.values()
                for p in pieces[:-1]
                if self.job.tops[p] in checker.splices.above
            ]
            steps = steps_between(
                checker.sections, self.job.rules, choice[lower], choice[[p + 1 for p in lower]]
            )
            twin = checker.with_splices(with_steps(checker.splices, self.job.tops[lower].tolist(), steps))
            explained = self._failing_in(twin, choice, failing)
            yield from (
                self._no_worse(piece_segment, choice, near[piece_segment])
                for piece_segment in explained.tolist()
            )
            failing = np.setdiff1d(failing, explained)

    def _on_steps_below(
        self, problem: Problem, choice: Ints, piece_segments: Ints, of_stiffness: float
    ) -> dict[int, tuple[Conflict, ...]]:
        """For each piece segment that fails on the step under its piece, with so much of that step's stiffness: every pair
        of shapes with a step at least as great, whose upper fails on this one."""
        checker, s, rules = self.checker, self.checker.sections, self.job.rules
        piece_segments = piece_segments[
            [self.job.starts[p] - 1 in checker.splices.above for p in self.piece[piece_segments]]
        ]
        if not len(pieces := self.piece[piece_segments]):
            return {}
        steps = steps_between(s, rules, choice[pieces - 1], choice[pieces]) * (of_stiffness, 1.0)
        twin = checker.with_splices(with_steps(checker.splices, self.job.tops[pieces - 1].tolist(), steps))
        fails = ~twin.passes(
            self.segment[piece_segments], self._least(problem, problem.options)(piece_segments)
        )
        if of_stiffness == NO_STIFFNESS:
            steps[steps[..., 1] <= 1] = 0.0  # about that axis the step adds nothing
        conflicts = {}
        for piece_segment, p, step, uppers in zip(
            piece_segments.tolist(), pieces.tolist(), steps, fails, strict=True
        ):
            if uppers[choice[p]]:
                ours = np.flatnonzero(uppers & problem.options[p])
                pairs = np.zeros((len(s), len(s)), dtype=bool)
                pairs[ours] = (steps_between(s, rules, np.arange(len(s)), ours[:, None]) >= step).all(
                    axis=(2, 3)
                )
                conflicts[piece_segment] = _forbidding(p, p - 1, pairs & problem.options[p - 1], True)
        return conflicts

    def _no_worse(self, piece_segment: int, choice: Ints, unchanged: Iterable[int] = ()) -> Conflict:
        """This shape fails here whenever all that bears on it is at least as heavy and as stiff as now."""
        piece, stacks, weight = int(self.piece[piece_segment]), self.job.stacks, self.job.candidates.weight
        shapes = {p: np.arange(len(weight)) == choice[p] for p in (piece, *unchanged)}
        if self._weighed[piece_segment]:
            sources, landing = self._landing
            bearing = np.isin(stacks.stack, stacks.stack[sources[landing[piece_segment] > 0]])
            bearing[piece + 1 :] |= stacks.stack[piece + 1 :] == stacks.stack[piece]
            for other in np.flatnonzero(bearing).tolist():
                shapes[other] = shapes.get(other, True) & (weight >= weight[choice[other]])
        if self.checker.axial.framed[self.segment[piece_segment]]:
            for _, segment in self._beside(piece_segment):
                other, stiffness = int(self._piece_of[segment]), self._stiffness[segment]
                shapes[other] = shapes.get(other, True) & ~(stiffness < stiffness[choice[other]]).any(axis=1)
        return Conflict(np.array(list(shapes)), np.array(list(shapes.values())))


def _forbidding(piece: int, other: int, fails: Bools, fits: Bools | bool) -> tuple[Conflict, ...]:
    """`fails` and `fits` are [shape of the piece, shape of the other]."""
    patterns = np.unique(fails[(fails & fits).any(axis=1)], axis=0)
    return tuple(
        Conflict(np.array([piece, other]), np.array([(fails | ~pattern).all(axis=1), pattern]))
        for pattern in patterns
    )
