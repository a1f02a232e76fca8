"""Benders cuts: linear lower bounds on the cost of the pieces, in terms of y, whether each shape is used.

Choosing shapes is a facility location problem (p-median): shapes are the facilities, and pieces the customers.
Suppose that 10 ft of column can be a 40, a 45 or a 50 lb/ft shape. Offering it a price of 50 lb/ft gives the cut

    cost >= 500 - 100 y40 - 50 y45

In general, give each piece of a block of stacks a price a per foot, for each series. Whatever shapes are used,

    cost of the block >= min over series of Σ feet × a  -  Σ_j y_j × Σ feet × max(a - rate_j, 0)

where the last sum is over the pieces that have j as an option. So a poor price weakens a cut but never falsifies it.
The order within a series is left out, which can only lower a cost. `BendersCuts.at` finds the prices (the
subproblem's duals) that make the cuts tight at a given, possibly fractional, y.
"""

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.problem import Problem
from selector.search.assignment import series_blocks

SLICES = 12  # a block is shared out between series in this many parts: exact for halves, thirds and quarters
MOST_BUNDLES = 24  # more bundles save rounds but make each slower; measured best near here
SHORTAGE = 4.0  # the price of a piece that is left without a shape, over the dearest rate


def _distinct_rows(rows: Bools) -> tuple[Ints, Ints]:
    """Of boolean rows: the first of each kind, and each row's kind."""
    packed = np.ascontiguousarray(np.packbits(rows, axis=1))
    _, first, kind = np.unique(
        packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    return first, kind


class BendersCuts:
    """The cuts of one problem. Pieces are pooled, so that the work does not grow with the building:

    block    the pieces that must share a series, such as one stack
    variant  one way to build a block: stack A-1 all in W12, or all in W14
    kind     a set of options that several pieces have, such as W12X65 and heavier
    item     all the feet of one kind in one variant
    bundle   blocks whose cuts are added into one row of the master problem
    """

    def __init__(self, problem: Problem) -> None:
        series, block = series_blocks(problem)
        rate, feet = problem.candidates.rate, problem.stacks.feet
        self.shapes = len(rate)

        masks, pieces, kinds = list[Ints](), [], []
        for number in range(series.max() + 1):
            columns = np.flatnonzero(series == number)
            rows = np.flatnonzero(problem.options[:, columns].any(axis=1))
            options = problem.options[:, columns][rows]
            first, kind = _distinct_rows(options)
            pieces.append(rows)
            kinds.append(kind + len(masks))
            masks += [columns[row][np.argsort(rate[columns[row]], kind="stable")] for row in options[first]]
        piece, kind = np.concatenate(pieces), np.concatenate(kinds)
        sizes = np.array([len(mask) for mask in masks])
        # Each kind's shapes from the cheapest, padded with a shape that stands for having none.
        self._members = np.full((len(masks), sizes.max() + 1), self.shapes)
        self._members[np.arange(sizes.max() + 1) < sizes[:, None]] = np.concatenate(masks)
        self._rates = np.append(rate, SHORTAGE * rate.max())[self._members]
        kind_series = series[self._members[:, 0]]

        # Pieces without a choice of series are independent: those of one kind make one block.
        owner = block[piece]
        choosing = (np.bincount(owner) > np.bincount(block))[owner]
        owner = np.unique(np.where(choosing, owner + len(masks), kind), return_inverse=True)[1]
        keys, item = np.unique(owner * len(masks) + kind, return_inverse=True)
        item_block, self._kind = np.divmod(keys, len(masks))
        self._feet = np.bincount(item, feet[piece])
        new_variant = np.diff(item_block * (series.max() + 1) + kind_series[self._kind], prepend=-1) > 0
        self._variant_starts, self._variant = np.flatnonzero(new_variant), np.cumsum(new_variant) - 1
        self._block = item_block[self._variant_starts]
        self._block_starts = np.flatnonzero(np.diff(self._block, prepend=-1))
        self._place = np.arange(len(self._block)) - self._block_starts[self._block]

        self._floor = np.add.reduceat(self._feet * self._rates[self._kind, 0], self._variant_starts)
        least = np.minimum.reduceat(self._floor, self._block_starts)
        self._bundle = self._bundles(
            least / np.add.reduceat(self._feet, self._variant_starts)[self._block_starts]
        )
        self.floors = np.bincount(self._bundle, least).astype(
            float
        )  # of each bundle, with all shapes at hand
        self._item_bundle = self._bundle[item_block]

    def _bundles(self, mean_rate: Floats) -> Ints:
        """Blocks of like weight use like shapes, so their sum loses little."""
        choosing = np.bincount(self._block) > 1
        bundle = np.empty(len(choosing), dtype=np.intp)
        for offset, blocks in ((0, np.flatnonzero(choosing)), (MOST_BUNDLES, np.flatnonzero(~choosing))):
            ranked = blocks[np.argsort(mean_rate[blocks], kind="stable")]
            bundle[ranked] = offset + np.arange(len(ranked)) * MOST_BUNDLES // max(len(ranked), 1)
        return np.unique(bundle, return_inverse=True)[1]

    def at(self, y: Floats) -> tuple[Floats, Floats]:
        """A cut for each bundle b: cost >= level[b] - slope[b] @ y."""
        # ladder[kind, k]: the rate that the kind pays for its k-th slice, after the cheapest rate at k = 0.
        reach = np.cumsum(np.append(y, 1.0)[self._members], axis=1)
        passed = (reach[:, :, None] < (np.arange(SLICES) + 0.5) / SLICES).sum(axis=1)
        ladder = np.concatenate((self._rates[:, :1], np.take_along_axis(self._rates, passed, axis=1)), axis=1)
        variants = np.add.reduceat(self._feet[:, None] * ladder[self._kind], self._variant_starts)

        # Each block takes its cheapest slices from any variant; the last one taken sets its level.
        offers = np.full((len(self._block_starts), self._place.max() + 1, SLICES), np.inf)
        offers[self._block, self._place] = variants[:, 1:]
        level = np.partition(offers.reshape(len(offers), -1), SLICES - 1, axis=1)[:, SLICES - 1]

        # Price each variant up to that level, between two rungs of its ladder.
        target = level[self._block]
        rung = (variants[:, 1:] < target[:, None]).sum(axis=1)
        low, high = variants[np.arange(len(rung)), rung], variants[np.arange(len(rung)), rung + 1]
        share = np.clip((target - low) / np.where(high > low, high - low, 1.0), 0.0, 1.0)
        items = np.flatnonzero((target > self._floor)[self._variant])
        kind, variant = self._kind[items], self._variant[items]
        below = ladder[kind, rung[variant]]
        price = below + share[variant] * (ladder[kind, rung[variant] + 1] - below)

        width = passed.max() + 1
        gain = self._feet[items, None] * np.maximum(price[:, None] - self._rates[kind, :width], 0.0)
        cell = self._item_bundle[items, None] * (self.shapes + 1) + self._members[kind, :width]
        slope = np.bincount(cell.ravel(), gain.ravel(), len(self.floors) * (self.shapes + 1))
        return np.bincount(self._bundle, level).astype(float), slope.reshape(len(self.floors), -1)[
            :, :-1
        ].astype(float)
