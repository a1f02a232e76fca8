"""A lower bound, by Lagrangian relaxation of "each stack has one type", and the types that a better schedule may have.

Each stack offers a price. A type earns from every stack that offers more than it costs, and the types that earn the
most are used: the best of each outline, then the best of the rest. Offers less earnings is a true bound, at any prices.
The volume algorithm (Barahona and Anbil) moves the prices, with a core of likely types. After each round the
enumeration looks through all types, which makes the bound true and renews the core: that is column generation.

The other rules that link stacks are priced too (links.py). This is a `Bounding` of shape_tree.py.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock
from selector.program.problem import EXACT, Incumbent, Problem
from selector.program.type_rows import TypeList
from selector.search.column_types.enumeration import Enumeration, Wanted
from selector.search.column_types.heuristics import rounded
from selector.search.column_types.links import Costs, Links, unlinked
from selector.search.column_types.lists import Pairs, carried, joined, pair_costs, types_in
from selector.search.column_types.shape_tree import ShapeSet
from selector.search.column_types.volume import LEAST_STEP, Volume
from selector.search.shortest_paths import costs, from_top

WHOLE_LABELS = 4_000  # at most, in a list of all the types of an outline
WHOLE_PAIRS = 2_000_000  # or, under links, so many pairs of a type and a stack: a list is then the quicker
MOST_LABELS = 48_000
PRICING_LABELS = 1_500  # at first; more when the labels that are left out hold the bound down
CORE_TYPES = 400  # of an outline that earn the most; the core keeps four times as many that were used of late
NEWCOMER = 1e-3  # how likely a type counts as when it enters the core, so that it outlasts those long unused
STEPS, LINKED_STEPS = 100, 40  # in a round; the fewer where a tree of shapes takes many rounds
STEP_WORK = 50_000  # what a step costs besides its arrays, in the steps of `Clock.spend`
REACH = 0.12  # an offer moves by at most this share of its stack's cost in a round


@dataclass(frozen=True)
class Bound:
    value: float
    prices: Floats  # the stacks' offers, then those of `Links`
    thresholds: Floats  # of each outline: a type that earns less adds the difference to the bound


class Relaxation:
    def __init__(self, problem: Problem, clock: Clock) -> None:
        """`problem` is presolved, and has no more outlines than it may have types."""
        assert problem.max_types is not None
        self.problem, stacks = problem, problem.stacks
        self.linked = unlinked(problem) is not problem
        self._extra_types = problem.max_types - len(stacks.outlines)
        self._outlines = [
            Enumeration(problem, pieces, dominance=not self.linked) for pieces in stacks.outlines
        ]
        self._stacks = [outline.stacks for outline in self._outlines]
        self._cost = costs(problem, problem.candidates.rate)
        self._alone: Floats = from_top(problem, self._cost)[stacks.bases].min(axis=1)
        self._links = Links(problem, self._cost.min(axis=1))
        self._shapes = ShapeSet.any_of(problem)
        self._volume = Volume(
            np.concatenate([self._alone, self._links.scale]), 0.05 * float(self._alone.sum())
        )
        labels = max(WHOLE_LABELS, WHOLE_PAIRS // len(stacks.bases)) if self.linked else WHOLE_LABELS
        whole = [outline.run(labels, clock) for outline in self._outlines]
        self._whole = [listed if left_out < np.inf else None for listed, left_out in whole]
        self.core: list[TypeList] = [listed for listed, _ in whole]
        self._prices = np.concatenate([self._alone * 1.05, np.zeros(len(self._links.scale))])
        self.best: Bound = Bound(-np.inf, self._prices, np.zeros(len(self._outlines)))
        # The box step method: a round whose gain proves false among all types is taken back, and its reach shortened.
        self._centre, self._seen, self._reach = self._prices, -np.inf, REACH
        self._labels, self.settled = PRICING_LABELS, False
        # How often each type of the core, and each shape, was used of late.
        self.likely = [np.zeros(len(listed.shapes)) for listed in self.core]
        self.likely_shapes = np.zeros(problem.options.shape[1])
        self._hoped = 0.0  # the bound if the core held all types

    @property
    def whole(self) -> list[TypeList] | None:
        """All the types that may be needed, where they are few enough."""
        lists = [listed for listed in self._whole if listed is not None]
        return lists if len(lists) == len(self._whole) else None

    @property
    def bound(self) -> float:
        return self.best.value

    @property
    def collected(self) -> Floats:
        return np.abs(self._links.gains(self._prices[len(self._alone) :]) + self.problem.shape_cost)

    def for_shapes(self, shapes: ShapeSet) -> Self:
        def allowed(listed: TypeList) -> Ints:
            return np.flatnonzero(shapes.allowed[listed.shapes].all(axis=1))

        branch = copy(self)
        branch._shapes, branch._cost = shapes, np.where(shapes.allowed, self._cost, np.inf)
        branch._whole = [listed and listed.take(allowed(listed)) for listed in self._whole]
        branch.core = [listed.take(allowed(listed)) for listed in self.core]
        branch.likely = [
            likely[allowed(listed)] for likely, listed in zip(self.likely, self.core, strict=True)
        ]
        offers, links = np.split(self._prices, [len(self._alone)])
        branch._prices = np.append(offers, np.clip(links, *self._links.limits(shapes, links, 1.0)))
        branch.best, branch._volume = replace(self.best, value=-np.inf), self._volume.for_a_branch()
        return branch

    def improve(self, best: Incumbent, clock: Clock) -> None:
        """One round, which offers `best` a schedule too."""
        self._ascend(best.value, clock)
        best.offer(rounded(self.problem, self.core, self.likely))
        self.price(best, clock)

    def price(self, best: Incumbent, clock: Clock) -> None:
        """Take the true bound at the prices reached, and renew the core, with the best schedule's types in it."""
        prices, choice = self._prices, best.choice
        if choice is not None and not self._shapes.allowed[choice].all():
            choice = None
        cost = self._charged(prices)
        thresholds = self._thresholds(self._profits(self.core, prices, cost))
        priced, left_out = self._enumerate(prices, cost, 0.98 * thresholds, 0.0, self._labels, clock)
        lists = [
            new if whole else joined(old, new)
            for old, new, whole in zip(self.core, priced, self._whole, strict=True)
        ]
        profits = self._profits(lists, prices, cost)
        thresholds = self._thresholds(profits)
        seen, true = self._value(prices, profits, thresholds), -np.inf
        if left_out.max() < np.inf:
            thresholds = np.maximum(thresholds, left_out)
            if (true := self._value(prices, profits, thresholds)) > self.best.value:
                self.best = Bound(true, prices, thresholds)
        self._judge(seen, true)
        for outline, (listed, profit) in enumerate(zip(lists, profits, strict=True)):
            old, likely = self.core[outline], self.likely[outline]
            clock.spend(listed.serves.size * listed.shapes.shape[1])
            if self.linked and self._whole[outline]:  # reduced-cost fixing
                bound_if_used = true + thresholds[outline] - profit
                self._whole[outline] = listed.take(np.flatnonzero(bound_if_used <= best.value * (1 + EXACT)))
            core = joined(
                listed.take(np.argsort(-profit, kind="stable")[:CORE_TYPES]),
                old.take(np.argsort(-likely, kind="stable")[: 4 * CORE_TYPES]),
            )
            self.core[outline] = core if choice is None else joined(core, types_in(choice, listed.pieces))
            self.likely[outline] = carried(old, likely, self.core[outline], NEWCOMER)

    def _judge(self, seen: float, true: float) -> None:
        """Steer by the bound among the types `seen` so far, and the `true` one, which allows for those left out."""
        promised = self._hoped - self._seen
        # Prices on the use of shapes have no reach to shorten, so a round that was taken back would only be repeated.
        if seen > self._seen or self.problem.counts_shapes:
            self._centre, self._seen, self._reach = self._prices, seen, min(self._reach * 1.3, REACH)
        else:
            self._prices, self._reach = self._centre, max(self._reach * 0.6, REACH / 20)
        self.settled = self._volume.step < LEAST_STEP and promised < 1e-4 * abs(seen)
        if seen - true > max(promised, 1e-5 * abs(seen)) and self._labels < MOST_LABELS:
            self._labels, self.settled = min(2 * self._labels, MOST_LABELS), False

    def _value(self, prices: Floats, profits: Sequence[Floats], thresholds: Floats) -> float:
        earned = sum(float((p - t).clip(min=0).sum() + t) for p, t in zip(profits, thresholds, strict=True))
        return self._constant(prices)[0] - earned - self._extra_types * max(float(thresholds.max()), 0.0)

    def _ascend(self, upper: float, clock: Clock) -> None:
        """One round of the volume algorithm on the core. `upper` is the incumbent's value."""
        count, centre = len(self._alone), self._prices
        reach = self._reach * np.maximum(self._alone, np.abs(centre[:count]))
        # Far beyond the whole value, rounding would swamp the bound.
        ceiling = 100 * (float(self._alone.sum()) + self.problem.shape_cost)
        least, most = self._links.limits(self._shapes, centre[count:], 2 * self._reach / REACH)
        low = np.concatenate([centre[:count] - reach, least]).clip(min=-ceiling)
        high = np.concatenate([centre[:count] + reach, most]).clip(max=ceiling)
        pairs = Pairs(self.problem, self.core, self._charged(centre), high[:count])
        plain_cost, likely = pairs.of_pieces(self._cost), np.concatenate(self.likely)
        work = STEP_WORK + 3 * len(pairs.type) + 3 * len(centre)

        if self._links.prices_pieces:
            work += STEP_WORK + 2 * pairs.size

        def evaluate(prices: Floats) -> tuple[float, Floats]:
            value, slope, used, shapes = self._evaluate(pairs, plain_cost, prices)
            if prices is centre:
                self._seen = min(self._seen, value)
            else:
                likely[:] += 0.04 * (used - likely)
                self.likely_shapes = self.likely_shapes + 0.1 * (shapes - self.likely_shapes)
            clock.spend(work)
            return value, slope

        steps = LINKED_STEPS if self.problem.counts_shapes else STEPS
        self._prices, self._hoped = self._volume.ascend(evaluate, centre, (low, high), upper, steps, clock)
        self.likely = np.split(likely, pairs.starts[1:])

    def within(self, excess: float, most_pairs: int, clock: Clock) -> tuple[list[TypeList], float]:
        """Reduced-cost fixing: the types of every schedule up to `excess` above the bound.

        If their pairs with stacks pass `most_pairs`, the excess is lowered. Gives the bound for all other schedules.
        """
        best, cost = self.best, self._charged(self.best.prices)
        labels = min(max(most_pairs // 4, PRICING_LABELS), MOST_LABELS)
        lists, left_out = self._enumerate(best.prices, cost, best.thresholds - excess, excess, labels, clock)
        added = []
        for listed, stacks, threshold in zip(lists, self._stacks, best.thresholds, strict=True):
            margin = best.prices[stacks] - pair_costs(self.problem, listed, cost)
            added.append(
                (threshold - margin.clip(min=0).sum(axis=1)).clip(min=0)[:, None] - margin.clip(max=0)
            )
        every = np.concatenate([a[np.isfinite(a)] for a in added])
        if len(every) > most_pairs:
            excess = min(excess, float(np.partition(every, most_pairs)[most_pairs]))
        covered = min(excess, float((best.thresholds - left_out).min()))
        return [
            listed.within(listed.serves & (a <= excess)) for listed, a in zip(lists, added, strict=True)
        ], best.value + covered

    def _charged(self, prices: Floats) -> Costs:
        return self._links.charged(self._cost, prices[len(self._alone) :])

    def _constant(self, prices: Floats) -> tuple[float, Bools]:
        """The part of the bound that no type changes, and the shapes to use."""
        gains = self._links.gains(prices[len(self._alone) :])
        shapes = self._shapes.best(gains, self.problem.max_shapes)
        return float(prices[: len(self._alone)].sum() - gains[shapes].sum()) + self.problem.fixed_cost, shapes

    def _profits(self, lists: Sequence[TypeList], prices: Floats, cost: Costs) -> list[Floats]:
        return [
            (prices[stacks] - pair_costs(self.problem, listed, cost)).clip(min=0).sum(axis=1)
            for listed, stacks in zip(lists, self._stacks, strict=True)
        ]

    def _thresholds(self, profits: Sequence[Floats]) -> Floats:
        """Of each outline: the least that a type must earn to be used."""
        ranked = [np.sort(np.append(profit, 0.0))[::-1] for profit in profits]
        rest = np.sort(np.concatenate([*(profit[1:] for profit in ranked), np.zeros(self._extra_types)]))[
            ::-1
        ]
        return np.minimum(
            [profit[0] for profit in ranked], rest[self._extra_types - 1] if self._extra_types else np.inf
        )

    def _enumerate(
        self, prices: Floats, cost: Costs, profits: Floats, loss: float, labels: int, clock: Clock
    ) -> tuple[list[TypeList], Floats]:
        """For each outline the types that earn these profits, and the most that any other earns."""
        below = _least_below(self.problem, cost) if self.whole is None else self._cost
        runs = [
            outline.run(labels, clock, Wanted(prices[stacks], cost, below, profit, loss))
            if whole is None
            else (whole, -np.inf)
            for outline, whole, stacks, profit in zip(
                self._outlines, self._whole, self._stacks, profits.tolist(), strict=True
            )
        ]
        return [listed for listed, _ in runs], np.array([left_out for _, left_out in runs])

    def _evaluate(
        self, pairs: Pairs, plain_cost: Floats, prices: Floats
    ) -> tuple[float, Floats, Bools, Bools]:
        """On the core: the bound, its subgradient, and the types and shapes that are used."""
        count, links, cost = len(self._alone), self._links, self._charged(prices)
        margin = prices[pairs.stack] - (pairs.of_pieces(cost.of_piece) if links.prices_pieces else plain_cost)
        if cost.of_use is not None:
            margin -= pairs.of_uses(cost.of_use)
        profit = np.bincount(pairs.type, margin.clip(min=0), pairs.types).astype(float)
        used = pairs.best(profit, self._extra_types)
        taken = np.flatnonzero(used[pairs.type] & (margin > 0))
        constant, shapes = self._constant(prices)
        slope: Floats = np.ones(count) - np.bincount(pairs.stack[taken], minlength=count)
        if len(links.scale):
            slope = np.append(slope, links.slope(*pairs.cells_of(taken), shapes))
        return constant - float(profit[used].sum()), slope, used, shapes


def _least_below(problem: Problem, cost: Costs) -> Floats:
    """[piece, shape]: at most what the pieces under it cost, given that its own shape is paid for."""
    below = np.zeros_like(cost.of_piece)
    for lower in problem.stacks.layers:
        same_shape = below[lower] + cost.of_piece[lower]
        use = (
            0.0
            if cost.of_use is None
            else cost.of_use[problem.stacks.stack[lower]] * ~problem.candidates.may_recur
        )
        below[lower + 1] = np.minimum(same_shape, problem.candidates.least_below(same_shape + use))
    return below
