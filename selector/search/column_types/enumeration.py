"""Lists the types of one outline that are worth having, by a labelling algorithm from the top tier down.

A *label* is the upper part of a type, with the stacks that it still serves. Each is extended by every shape that it
may stand on. Two things keep the labels few:

- Dominance. If W12X65 and W12X72 serve the same stacks, the second is never needed. This holds only where nothing
  but the limit on types links the stacks.
- Prices. Each stack offers a price for being served, and a type's *profit* is what it earns from those that offer
  more than it costs. A label goes when even its best completion for each stack would earn too little.
"""

from dataclasses import dataclass, fields

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock
from selector.program.problem import SLACK, Problem
from selector.program.type_rows import TypeList
from selector.search.column_types.links import Costs

MOST_CELLS = 5_000_000  # of [label, stack], which bounds the memory
CHUNK_CELLS = 2_000_000  # in the labels that are made at once


@dataclass(frozen=True)
class Wanted:
    """The types that earn at least `profit`, counting only stacks that they serve at a loss of at most `loss`."""

    offers: Floats  # [stack]
    cost: Costs
    below: Floats  # [piece, shape]: at most the cost of the pieces under it
    profit: float
    loss: float = 0.0


@dataclass(frozen=True)
class _Labels:
    shapes: Ints  # [label, tier], for the tiers so far
    serves: Bools  # [label, stack]
    counted: Bools  # those of `serves` whose loss is within what is wanted
    pending: Bools  # [label, conflict]: begun, and matched so far
    cost: Floats  # of one column
    weight: Floats
    margin: Floats  # [label, stack]: the offer less the cost so far
    profit: Floats  # the most that a completion can earn

    def take(self, rows: Ints | Bools) -> "_Labels":
        return _Labels(*(getattr(self, field.name)[rows] for field in fields(self)))

    def joined(self, other: "_Labels") -> "_Labels":
        return _Labels(
            *(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self))
        )


class Enumeration:
    """Sees the options, the stack rule, and the self-weight and conflicts within each stack."""

    def __init__(self, problem: Problem, pieces: Ints, *, dominance: bool) -> None:
        self.pieces, self._dominance = pieces, dominance
        self.stacks = problem.stacks.stack[pieces[:, 0]]
        self._candidates = candidates = problem.candidates
        self._options = problem.options[pieces].transpose(1, 2, 0)  # [tier, shape, stack]
        self._length = problem.stacks.length[pieces].min(axis=0)
        self._capacity_lb = _capacity_lb(problem, pieces)
        per_pound = candidates.rate / candidates.weight
        alike = np.isclose(per_pound[:, None], per_pound, rtol=SLACK, atol=0)
        # Under self-weight a dearer top may be the lighter one, and so serve more stacks below.
        self._weight_matters = self._capacity_lb is not None and not alike[candidates.fits].all()
        self._owner, self._matches = _conflicts(problem, pieces)
        involved = ~self._matches.all(axis=1)  # [tier, conflict]
        self._lowest, self._highest = (
            involved.argmax(axis=0),
            pieces.shape[1] - 1 - np.flip(involved, axis=0).argmax(axis=0),
        )

    def run(self, width: int, clock: Clock, wanted: Wanted | None = None) -> tuple[TypeList, float]:
        """The types, and the most that one which is left out can earn.

        That is `wanted.profit`, or more if over `width` labels had to be kept. It is infinite when the time ran
        out, or when a list of all types would pass `width`.
        """
        stacks, tiers = self.pieces.shape
        width = min(width, MOST_CELLS // stacks)
        none = TypeList(self.pieces, np.zeros((0, tiers), dtype=np.intp), np.zeros((0, stacks), dtype=bool))
        everyone, zero = np.ones((1, stacks), dtype=bool), np.zeros(1)
        margin = np.zeros((1, 0)) if wanted is None else wanted.offers[None, :]
        labels = _Labels(
            np.zeros((1, 0), np.intp), everyone, everyone, everyone[:, :0], zero, zero, margin, zero
        )
        left_out = -np.inf if wanted is None else wanted.profit
        for tier in reversed(range(tiers)):
            reach = labels.counted.astype(np.float32) @ self._options[tier].T.astype(np.float32) > 0
            if labels.shapes.shape[1]:
                reach &= self._candidates.fits.T[labels.shapes[:, 0]]
            above, shape = np.nonzero(reach)
            clock.spend(4 * len(above) * stacks)
            kept: _Labels | None = None
            step = max(CHUNK_CELLS // (stacks + np.count_nonzero(self._open(tier + 1) | self._open(tier))), 1)
            for start in range(0, len(above), step):
                if clock.expired:
                    return none, np.inf
                new = self._extended(
                    labels, tier, above[start : start + step], shape[start : start + step], wanted
                )
                kept = new if kept is None else kept.joined(new)
                if self._dominance and (start or wanted):
                    kept = kept.take(
                        self._undominated(
                            tier, kept.shapes[:, 0], kept.counted, kept.pending, kept.cost, kept.weight
                        )
                    )
                if len(kept.cost) > width:
                    if wanted is None:
                        return none, np.inf
                    ranked = np.argsort(-kept.profit, kind="stable")
                    left_out = max(left_out, float(kept.profit[ranked[width]]))
                    kept = kept.take(ranked[:width])
            if kept is None:
                return none, left_out
            labels = kept
        return TypeList(self.pieces, labels.shapes, labels.serves), left_out

    def _open(self, tier: int) -> Bools:
        """The conflicts with a piece in this tier or above, and another below."""
        spanning: Bools = (self._highest >= tier) & (self._lowest < tier)
        return spanning

    def _extended(
        self, labels: _Labels, tier: int, above: Ints, shape: Ints, wanted: Wanted | None
    ) -> _Labels:
        suits = self._options[tier, shape]
        if self._capacity_lb is not None:
            suits &= labels.weight[above, None] <= self._capacity_lb[tier, shape]
        live = np.flatnonzero((self._highest >= tier) & (self._lowest <= tier))
        pending = self._matches[tier][:, live][shape]
        if len(live):
            pending[:, self._open(tier + 1)[live]] &= labels.pending[above]
            ending = self._lowest[live] == tier
            owners = self._owner[live[ending], None] == np.arange(len(self.pieces))
            suits &= pending[:, ending].astype(np.float32) @ owners.astype(np.float32) == 0
            pending = pending[:, ~ending]
        counted = suits & labels.counted[above]
        cost = labels.cost[above] + self._length[tier] * self._candidates.preference[shape]
        weight = labels.weight[above] + self._length[tier] * self._candidates.weight[shape]

        rows = (
            self._undominated(tier, shape, counted, pending, cost, weight)
            if self._dominance
            else np.arange(len(shape))
        )
        counted, margin, profit = counted[rows], labels.margin[above[rows]], np.zeros(len(rows))
        keep = counted.any(axis=1)
        if wanted is not None:
            pieces = self.pieces[:, tier]
            margin -= wanted.cost.of_piece[pieces].T[shape[rows]]
            if wanted.cost.of_use is not None:
                is_new = (labels.shapes[above[rows]] != shape[rows, None]).all(axis=1)
                margin[is_new] -= wanted.cost.of_use[self.stacks].T[shape[rows[is_new]]]
            at_best = margin - wanted.below[pieces].T[shape[rows]]
            counted &= at_best >= -wanted.loss
            profit = np.where(counted, at_best, 0.0).clip(min=0).sum(axis=1)
            keep = counted.any(axis=1) & (profit >= wanted.profit)
        rows = rows[keep]
        shapes = np.column_stack([shape[rows], labels.shapes[above[rows]]])
        serves = suits[rows] & labels.serves[above[rows]]
        return _Labels(
            shapes, serves, counted[keep], pending[rows], cost[rows], weight[rows], margin[keep], profit[keep]
        )

    def _undominated(
        self, tier: int, shape: Ints, counted: Bools, pending: Bools, cost: Floats, weight: Floats
    ) -> Ints:
        """A label gives way to a cheaper one for the same stacks, whose shape can stand wherever its own can."""
        if not len(shape):
            return shape
        parts = [np.packbits(counted, axis=1), np.packbits(pending, axis=1)]
        if self._weight_matters and tier:
            parts.append(weight[:, None].view(np.uint8))
        keys = np.ascontiguousarray(np.hstack(parts))
        group = np.unique(keys.view(f"V{keys.shape[1]}").ravel(), return_inverse=True)[1]
        # Nothing stands under the base, so there its shape does not matter.
        slot = group * len(self._candidates.rate) + (shape if tier else 0)
        order = np.lexsort((cost, slot))
        rows = order[np.diff(slot[order], prepend=-1) > 0]
        if tier:
            least = np.full((group.max() + 1, len(self._candidates.rate)), np.inf)
            least[group[rows], shape[rows]] = cost[rows]
            rows = rows[cost[rows] <= self._candidates.least_above(least)[group[rows], shape[rows]]]
        return rows


def _capacity_lb(problem: Problem, pieces: Ints) -> Floats | None:
    """[tier, shape, stack]: the most weight that may stand on it. What lands from other stacks is left out."""
    if problem.self_weight is None:
        return None
    capacity_lb = np.full(problem.options.shape, np.inf)
    np.minimum.at(capacity_lb, problem.self_weight.piece, problem.self_weight.capacity_lb)
    return np.ascontiguousarray(capacity_lb[pieces].transpose(1, 2, 0))


def _conflicts(problem: Problem, pieces: Ints) -> tuple[Ints, Bools]:
    """Of the conflicts that lie within one of these stacks: that stack, and [tier, shape, conflict] what matches."""
    place = (
        {p: divmod(n, pieces.shape[1]) for n, p in enumerate(pieces.ravel().tolist())}
        if problem.conflicts
        else {}
    )
    stack = problem.stacks.stack
    own = [c for c in problem.conflicts if c.pieces[0] in place and not np.ptp(stack[c.pieces])]
    matches = np.ones((pieces.shape[1], problem.options.shape[1], len(own)), dtype=bool)
    for number, conflict in enumerate(own):
        for p, shapes in zip(conflict.pieces.tolist(), conflict.shapes, strict=True):
            matches[place[p][1], :, number] &= shapes
    return np.array([place[conflict.pieces[0]][0] for conflict in own], dtype=np.intp), matches
