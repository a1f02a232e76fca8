"""Settles pass or fail for a grid of beam-columns with few exact checks.

One check under the envelope of all combinations passes most cells that the axial load alone does not fail.
The rest meet their combinations a few at a time, the likeliest to fail first, until one does or none is left.
Both steps rest on a ratio that passes staying so when a load falls.
"""

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.checks.beam_columns import BeamColumns, Capacity, Diagram

SURELY = 1 + 1e-6  # a ratio this far above the limit fails, whatever rounding the checker allows
MOST_AT_ONCE = 8  # combinations in one step, which bounds its memory
PIVOTS = 3  # combinations that each segment's others are compared with
KIPS_PER_MOMENT = (2.0, 5.0)  # about x and y, roughly, for a W14: it only orders the combinations


class Screen:
    """For one sense of axial force. `entries` [segment, combination] marks the checks to be made."""

    def __init__(self, columns: BeamColumns, entries: Bools, tension: bool) -> None:
        self._columns, self._tension = columns, tension
        demands = columns.demands
        self.count: Ints = np.zeros(len(entries), dtype=np.intp)
        self._force = -demands.axial if tension else demands.axial
        # Few segments are ever in tension, so the tables below hold only those with entries.
        rows = np.flatnonzero(np.any(entries, axis=1))
        self._row_of = np.searchsorted(rows, np.arange(len(entries)))
        some = slice(None) if len(rows) == len(entries) else rows
        entries, force = entries[some], self._force[some]
        x, y = (
            Diagram(d.moment[some], d.Cm[some], d.Cb[some] if d.Cb.ndim > 1 else d.Cb)
            for d in columns.diagrams
        )
        severity = force + KIPS_PER_MOMENT[0] * x.moment + KIPS_PER_MOMENT[1] * y.moment
        self._reach = np.zeros((2, len(rows)))  # the largest unbalanced reaction, by axis
        if demands.joints is not None:
            reach = np.abs(demands.joints[..., some, :]).max(axis=(1, 2))
            severity += KIPS_PER_MOMENT[0] * reach[0] + KIPS_PER_MOMENT[1] * reach[1]
            self._reach, self._reaches = reach.max(axis=2), reach
        if not tension:  # more tension raises Cb, so there no combination covers another
            Cm_Mx = x.Cm * x.moment
            effects = [force, x.moment, Cm_Mx, x.moment / x.Cb, Cm_Mx / x.Cb, y.moment, y.Cm * y.moment]
            effects += [np.broadcast_to(demands.on_self_weight, entries.shape)] * demands.self_weight
            jointed = np.any(self._reach, axis=0)[:, None]
            entries = _undominated(effects, severity, entries) | (entries & jointed)
        self.count[rows] = entries.sum(axis=1)
        self._order = np.argsort(np.where(entries, -severity, np.inf), axis=1)[:, : self.count.max()]
        self._envelope = [
            _envelope(d, entries, self._reach[axis] > 0, columns.Cm[axis, rows], columns.Cb[rows])
            for axis, d in enumerate((x, y))
        ]

    def raise_ratios(
        self,
        ratio: Floats,
        segments: Ints,
        peak: Floats,
        c: Capacity,
        self_weight: Floats | None,
        limit: float,
    ) -> None:
        """Raise `ratio` [segment, shape] above `limit` wherever bending does.

        All `segments` have entries. `peak` is the largest axial force of any, with `self_weight`. The
        arrays of `c` are [segment, shape] or [shape].
        """
        columns, own = self._columns, self._row_of[segments]
        envelopes = []
        for axis, (envelope, arm) in enumerate(zip(self._envelope, (c.ex, c.ey), strict=True)):
            moment, Cm, Cb = (values[own, None] for values in envelope)
            if columns.demands.joints is not None:
                moment = moment + self._reach[axis, own, None] * arm
            envelopes.append(Diagram(moment, Cm, Cb))
        safe = self._bound(segments[:, None], envelopes, peak, c) <= limit
        cells = np.flatnonzero((ratio <= limit * SURELY) & ~safe)

        def pick(values: Floats) -> Floats:
            return values.take(cells if values.shape == ratio.shape else cells % ratio.shape[1])

        done = 0
        while len(cells):
            rows = cells // ratio.shape[1]
            at, count = segments[rows], self.count[segments[rows]]
            # The steps double in size, since most cells that fail do so under their first combinations.
            step = min(done + 1, MOST_AT_ONCE)
            ranks = np.arange(done, min(done + step, count.max()))
            done += len(ranks)
            # [rank, cell]. A segment that runs out of combinations repeats its last.
            combinations = self._order[own[rows], np.minimum(ranks[:, None], count - 1)]
            force = self._force[at, combinations]
            if self_weight is not None:
                force = force + columns.demands.on_self_weight[combinations] * pick(self_weight)
            ratios = self._ratios(at, combinations, np.maximum(force, 0.0), c.picked(pick), limit)
            worst = np.maximum(ratio.take(cells), ratios.max(axis=0))
            ratio.put(cells, worst)
            cells = cells[(worst <= limit * SURELY) & (count > done)]

    def _bound(self, at: Ints, diagrams: list[Diagram], Pr: Floats, c: Capacity) -> Floats:
        """The ratio under diagrams that are no better than the real ones, with no increase in Cb for tension."""
        force = np.zeros(1) if self._tension else Pr
        mx, my = (
            self._columns.usage(at, axis, d, force, c, self._tension) for axis, d in enumerate(diagrams)
        )
        return self._columns.interaction(Pr / c.axial, mx, my)

    def _ratios(self, at: Ints, combinations: Ints, Pr: Floats, c: Capacity, limit: float) -> Floats:
        """[rank, cell]. Patterns of live load cost several checks, so they too are screened by a bound."""
        columns, own = self._columns, self._row_of[at]
        if columns.demands.joints is None:
            return columns.ratio(at, combinations, Pr, c, self._tension)
        bounds = [
            Diagram(
                given.moment[at, combinations] + self._reaches[axis, own, combinations] * arm,
                _or_one(columns.Cm[axis, at]),
                _or_one(columns.Cb[at]),
            )
            for axis, (given, arm) in enumerate(zip(columns.diagrams, (c.ex, c.ey), strict=True))
        ]
        ratios = self._bound(at, bounds, Pr, c)
        unsure = _, cells = np.nonzero(~(ratios <= limit))
        some = c.picked(lambda values: values[cells])
        ratios[unsure] = columns.ratio(at[cells], combinations[unsure], Pr[unsure], some, self._tension)
        return ratios


def _or_one(settled: Floats) -> Floats:
    return np.where(settled > 0, settled, 1.0)


def _undominated(effects: list[Floats], severity: Floats, entries: Bools) -> Bools:
    """Drops combinations that are no worse than another in any of the `effects`, each [segment, combination]."""
    fresh, pivots, segments = entries.copy("K"), np.zeros_like(entries), np.arange(len(entries))
    for _ in range(PIVOTS):
        pivot = segments, np.where(fresh, severity, -np.inf).argmax(axis=1)
        pivots[pivot] |= fresh[pivot]
        worse = np.zeros_like(entries)
        for effect in effects:
            worse |= effect > effect[pivot][:, None]
        fresh &= worse
    return fresh | pivots


def _envelope(d: Diagram, entries: Bools, jointed: Bools, Cm: Floats, Cb: Floats) -> Diagram:
    """By segment, a diagram at least as bad as each of its entries. Reactions may make any diagram."""
    counted = d.moment * entries
    moment = counted.max(axis=1)
    equivalent = (d.Cm * counted).max(axis=1) / np.where(moment > 0, moment, 1.0)
    gradient = np.where(counted > 0, d.Cb, np.inf).min(axis=1)
    unknown = jointed | (moment == 0)
    return Diagram(
        moment,
        np.where(unknown, _or_one(Cm), equivalent),
        np.where(unknown, _or_one(Cb), gradient),
    )
