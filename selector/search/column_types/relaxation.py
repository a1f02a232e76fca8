"""A lower bound, by Lagrangian relaxation of "each stack has one type", and the types that a better schedule may have.

Each stack offers a price. A type earns from every stack that offers more than it costs, and the types that earn the
most are used: the best of each outline, then the best of the rest. Offers less earnings is a true bound, at any prices.
The volume algorithm (Barahona and Anbil) moves the prices, with a core of likely types. After each round the
enumeration looks through all types, which makes the bound true and renews the core: that is column generation.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock
from selector.program.problem import Problem
from selector.program.type_rows import TypeList
from selector.search.column_types.enumeration import Enumeration, Wanted
from selector.search.column_types.links import Links, unlinked
from selector.search.column_types.lists import Pairs, carried, joined, pair_costs, types_in
from selector.search.shortest_paths import costs, from_top

WHOLE_LABELS = 4_000  # at most, in a list of all the types of an outline
MOST_LABELS = 48_000
PRICING_LABELS = 1_500  # at first; more when the labels that are left out hold the bound down
CORE_TYPES = 400  # of an outline that earn the most; the core keeps four times as many that were used of late
NEWCOMER = 1e-3  # how likely a type counts as when it enters the core, so that it outlasts those long unused
LEAST_STEP = 2e-3
STEPS = 100  # in a round
REACH = 0.12  # an offer moves by at most this share of its stack's cost in a round


@dataclass(frozen=True)
class Bound:
    value: float
    prices: Floats  # the stacks' offers, then those of `Links`
    thresholds: Floats  # of each outline: a type that earns less adds the difference to the bound


class Relaxation:
    def __init__(self, problem: Problem, clock: Clock, start: "Relaxation | None" = None) -> None:
        """`problem` is presolved, and has no more outlines than it may have types."""
        assert problem.max_types is not None
        self.problem, stacks = problem, problem.stacks
        self.linked = unlinked(problem) is not problem
        self._extra_types = problem.max_types - len(stacks.outlines)
        self._outlines = [
            Enumeration(problem, pieces, dominance=not self.linked) for pieces in stacks.outlines
        ]
        self._stacks = [stacks.stack[pieces[:, 0]] for pieces in stacks.outlines]
        self._cost = costs(problem, problem.candidates.rate)
        self._alone: Floats = from_top(problem, self._cost)[stacks.bases].min(axis=1)
        self._links = Links(problem, self._cost.min(axis=1))
        self._scale = np.concatenate([self._alone, self._links.scale])
        whole = [outline.run(WHOLE_LABELS, clock) for outline in self._outlines]
        self._whole = [listed if left_out < np.inf else None for listed, left_out in whole]
        self.core: list[TypeList] = [listed for listed, _ in whole] if start is None else list(start.core)
        offers = self._alone * 1.05 if start is None else start.best.prices[: len(self._alone)]
        self._prices = np.concatenate([offers, np.zeros(len(self._links.scale))])
        self.best: Bound = Bound(-np.inf, self._prices, np.zeros(len(self._outlines)))
        self._slope: Floats | None = None
        self._step = 0.3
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

    def price(self, clock: Clock, choice: Ints | None) -> None:
        """Take the true bound at the prices reached, and renew the core, with the types of `choice` in it."""
        prices = self._prices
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
            core = joined(
                listed.take(np.argsort(-profit, kind="stable")[:CORE_TYPES]),
                old.take(np.argsort(-likely, kind="stable")[: 4 * CORE_TYPES]),
            )
            self.core[outline] = core if choice is None else joined(core, types_in(choice, listed.pieces))
            self.likely[outline] = carried(old, likely, self.core[outline], NEWCOMER)

    def _judge(self, seen: float, true: float) -> None:
        """Steer by the bound among the types `seen` so far, and the `true` one, which allows for those left out."""
        promised = self._hoped - self._seen
        # The links' prices have no reach to shorten, so a round that was taken back would only be repeated.
        if seen > self._seen or self.linked:
            self._centre, self._seen, self._reach = self._prices, seen, min(self._reach * 1.3, REACH)
        else:
            self._prices, self._reach = self._centre, max(self._reach * 0.6, REACH / 20)
        self.settled = self._step < LEAST_STEP and promised < 1e-4 * abs(seen)
        if seen - true > max(promised, 1e-5 * abs(seen)) and self._labels < MOST_LABELS:
            self._labels, self.settled = min(2 * self._labels, MOST_LABELS), False

    def _value(self, prices: Floats, profits: Sequence[Floats], thresholds: Floats) -> float:
        earned = sum(float((p - t).clip(min=0).sum() + t) for p, t in zip(profits, thresholds, strict=True))
        return self._constant(prices)[0] - earned - self._extra_types * max(float(thresholds.max()), 0.0)

    def ascend(self, upper: float, clock: Clock) -> None:
        """One round of the volume algorithm on the core. `upper` is the incumbent's value."""
        count, centre = len(self._alone), self._prices
        reach = self._reach * np.maximum(self._alone, np.abs(centre[:count]))
        # Far beyond the whole value, rounding would swamp the bound.
        ceiling = 100 * (float(self._alone.sum()) + self.problem.shape_cost)
        low = np.concatenate([centre[:count] - reach, self._links.least]).clip(min=-ceiling)
        high = np.concatenate([centre[:count] + reach, np.full(len(centre) - count, ceiling)]).clip(
            max=ceiling
        )
        pairs = Pairs(self.problem, self.core, self._charged(centre), high[:count], self._cost)
        value, slope, used, shapes = self._evaluate(pairs, centre)
        if self._slope is None:
            self._slope = slope
        likely, misses = np.concatenate(self.likely), 0
        self._seen = min(self._seen, value)
        self._step = max(self._step, 2 * LEAST_STEP)
        for _ in range(STEPS):
            heading = np.where(
                ((centre <= low) & (self._slope < 0)) | ((centre >= high) & (self._slope > 0)),
                0.0,
                self._slope,
            )
            scaled = heading * self._scale
            if clock.expired or not (size := float(heading @ scaled)):
                self._step *= 0.3
                self._slope = None
                break
            room = min(max(upper - value, 1e-3 * abs(value)), 0.05 * float(self._alone.sum()))
            trial = np.clip(centre + self._step * room / size * scaled, low, high)
            reached, slope, used, shapes = self._evaluate(pairs, trial)
            if reached > value:
                self._step = min(self._step * (1.1 if slope @ scaled >= 0 else 1.0), 2.0)
                centre, value, misses = trial, reached, 0
            elif (misses := misses + 1) % 12 == 0:
                self._step *= 0.66
            change = slope - self._slope
            weighted = change * self._scale
            share = float(np.clip(-(heading @ weighted) / max(change @ weighted, 1e-300), 0.01, 0.1))
            self._slope = self._slope + share * change
            likely += 0.04 * (used - likely)
            self.likely_shapes += 0.04 * (shapes - self.likely_shapes)
        self._prices, self._hoped = centre, value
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
            margin = best.prices[stacks] - pair_costs(listed, cost)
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

    def _charged(self, prices: Floats) -> Floats:
        return (
            self._cost + self._links.charges(prices[len(self._alone) :])
            if len(self._links.scale)
            else self._cost
        )

    def _constant(self, prices: Floats) -> tuple[float, Bools]:
        """The part of the bound that no type changes, and the shapes to use."""
        collected, shapes = self._links.shapes_to_use(prices[len(self._alone) :])
        return float(prices[: len(self._alone)].sum()) + self.problem.fixed_cost - collected, shapes

    def _profits(self, lists: Sequence[TypeList], prices: Floats, cost: Floats) -> list[Floats]:
        return [
            (prices[stacks] - pair_costs(listed, cost)).clip(min=0).sum(axis=1)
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
        self, prices: Floats, cost: Floats, profits: Floats, loss: float, labels: int, clock: Clock
    ) -> tuple[list[TypeList], Floats]:
        """For each outline the types that earn these profits, and the most that any other earns."""
        below = np.zeros_like(cost)
        for lower in self.problem.stacks.layers if self.whole is None else ():
            below[lower + 1] = self.problem.candidates.least_below(below[lower] + cost[lower])
        runs = [
            outline.run(labels, clock, Wanted(prices[stacks], cost, below, profit, loss))
            if whole is None
            else (whole, -np.inf)
            for outline, whole, stacks, profit in zip(
                self._outlines, self._whole, self._stacks, profits.tolist(), strict=True
            )
        ]
        return [listed for listed, _ in runs], np.array([left_out for _, left_out in runs])

    def _evaluate(self, pairs: Pairs, prices: Floats) -> tuple[float, Floats, Bools, Bools]:
        """On the core: the bound, its subgradient, and the types and shapes that are used."""
        count, linked = len(self._alone), len(self._links.scale) > 0
        margin = prices[pairs.stack] - pairs.cost
        if linked:
            margin -= np.add.reduceat(
                self._links.charges(prices[count:]).ravel()[pairs.cells], pairs.first_cell
            )
        profit = np.bincount(pairs.type, margin.clip(min=0), pairs.types).astype(float)
        used = pairs.best(profit, self._extra_types)
        taken = used[pairs.type] & (margin > 0)
        constant, shapes = self._constant(prices)
        slope: Floats = np.ones(count) - np.bincount(pairs.stack[taken], minlength=count)
        if linked:
            x = np.bincount(pairs.cells[np.repeat(taken, pairs.tiers)], minlength=self._cost.size)
            slope = np.concatenate(
                [slope, self._links.slope(x.reshape(self._cost.shape).astype(float), shapes)]
            )
        return constant - float(profit[used].sum()), slope, used, shapes
