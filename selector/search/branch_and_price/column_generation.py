"""Column generation: a bound on all choices within some options.

Of the many thousand x, about one in ten ever matters. So a restricted linear program is solved, shortest paths
under its prices show which x it lacks, and those are added with the rows that its solution breaks.

The bound is never the solver's word. It is the Lagrangian bound of those prices, which holds whatever they are.
Self-weight and conflicts are not seen, which can only lower it.
"""

from dataclasses import dataclass, replace

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.problem import Problem
from selector.search.branch_and_price.master import Basis, RestrictedMaster
from selector.search.shortest_paths import costs, from_top, reduced_costs

FIRST_COLUMNS, FIRST_EXTRA = 9, 0.25  # at the start: so many for each node, and at most so much dearer
NEW_COLUMNS = 3  # for each node, in each round
WHOLE = 1e-4
# A branch that will be split anyway needs no exact bound: it may lack this share, and these rows for each node.
ROUGH, ROUGH_ROWS = 4e-4, 0.4


@dataclass(frozen=True)
class Relaxed:
    """No choice costs less than bound + reduced[n, j] if any piece of n has shape j, nor less than bound + saving[j]
    if it does without shape j."""

    bound: float
    reduced: Floats
    saving: Floats
    x: Floats
    y: Floats
    basis: Basis  # for the branches below

    @property
    def fractional(self) -> Bools:
        return _fractional(self.y)


class Relaxation:
    """Equal stacks are solved as one. Options are [node, shape], and `node` gives the node of each piece."""

    def __init__(self, problem: Problem) -> None:
        twin = _twins(problem)
        pieces, place, copies = np.unique(twin, return_inverse=True, return_counts=True)
        quotas = tuple(replace(quota, per_piece=quota.per_piece[pieces]) for quota in problem.quotas)
        merged = replace(problem.part(pieces), quotas=quotas)
        if not merged.stacks.grouped:  # then a node and its piece have one number, as shortest paths need
            merged = replace(merged, stacks=replace(merged.stacks, node=np.arange(len(pieces))))
        self._problem = merged
        self._lp = RestrictedMaster(merged, copies.astype(float))
        self._fixed_cost = problem.fixed_cost
        self.node, self.options = merged.stacks.node[place], merged.options[self._lp.first]
        self.feet = self._lp.feet
        # A schedule may give a shape to just one of several equal stacks, which costs only its share.
        self._copies = copies[self._lp.first, None]
        # Shortest paths cannot keep a group together, so with groups each node is priced on its own.
        self._by_paths = not merged.stacks.grouped
        self._block = merged.stacks.stack if self._by_paths else np.arange(self._lp.nodes)

    def take_work(self) -> float:
        """The steps since the last call."""
        work, self._lp.work = self._lp.work, 0.0
        return work

    def first_basis(self, likely: Ints | None) -> Basis:
        """The cheapest options, and those of a `likely` choice."""
        lp, problem = self._lp, self._problem
        cost = costs(problem, problem.candidates.rate)
        extra, least = reduced_costs(problem, cost)[lp.first], cost.min(axis=1)[lp.first, None]
        columns = (extra <= FIRST_EXTRA * least) & _lowest(extra, FIRST_COLUMNS)
        if likely is not None:
            columns[self.node, likely] = True
        return Basis(np.flatnonzero(columns), lp.first_quota + np.arange(len(problem.quotas) * lp.shapes))

    def solve(self, options: Bools, used: Bools, basis: Basis, cutoff: float) -> Relaxed | float:
        """For the choices within `options` that use all shapes in `used`. A bare bound if that reaches `cutoff`."""
        lp, rough_rows = self._lp, ROUGH_ROWS * self._lp.nodes * (basis.basic is not None)
        stop = goal = (cutoff - self._fixed_cost) / lp.scale
        free = options.any(axis=0) & ~used
        while True:
            basis = basis.with_more(basis.columns[:0], lp.needed_rows(basis.columns, used))
            vertex = lp.solve(basis, options, used, stop * (1 + 1e-4))
            x_cost, y_cost = lp.priced(vertex, with_order=not self._by_paths)
            x_cost[~options] = np.inf
            lp.work += 5 * options.size
            least = self._least(x_cost)
            bound = least.sum() - vertex.shape_price * lp.most
            bound += y_cost[used].sum() + np.minimum(y_cost[free], 0).sum()
            if bound >= goal:
                return float(bound * lp.scale + self._fixed_cost)

            extra = reduced_costs(self._problem, x_cost) if self._by_paths else x_cost - least[:, None]
            gain = (np.bincount(self._block, vertex.node_prices) - least)[self._block, None] - extra
            gain.ravel()[basis.columns] = -np.inf
            columns = np.flatnonzero((gain > 1e-7) & _lowest(-gain, NEW_COLUMNS))
            y = vertex.y * lp.linking
            rows = lp.violated_rows(vertex.x, y) if vertex.finished else basis.rows[:0]
            rows = rows[~np.isin(rows, basis.rows)]
            basis = vertex.basis.with_more(columns, rows)
            whole = not _fractional(y).any()
            near = vertex.value < goal and vertex.value - bound < (1e-8 if whole else ROUGH) * vertex.value
            if vertex.finished and (near or not len(columns)) and len(rows) <= (0 if whole else rough_rows):
                return Relaxed(
                    float(bound * lp.scale + self._fixed_cost),
                    (extra / self._copies + np.maximum(y_cost, 0) * free) * lp.scale,
                    np.maximum(-y_cost, 0) * free * lp.scale,
                    vertex.x,
                    y,
                    self._trimmed(basis, options),
                )
            if not len(columns):
                stop = np.inf  # stopping at the cutoff proved nothing and showed no way on

    def _least(self, cost: Floats) -> Floats:
        """Of each block."""
        total = from_top(self._problem, cost)[self._problem.stacks.bases] if self._by_paths else cost
        least: Floats = total.min(axis=1)
        return least

    def _trimmed(self, basis: Basis, options: Bools) -> Basis:
        """Without the columns that are ruled out and the rows that come back by need, as far as the basis allows."""
        assert basis.basic is not None and basis.tight is not None
        keep = options.ravel()[basis.columns] | np.isin(basis.columns, np.append(basis.basic, basis.tight))
        rows = np.append(basis.tight[basis.tight >= 0], self._lp.lasting(basis.rows))
        return replace(basis, columns=basis.columns[keep], rows=rows)


def _fractional(y: Floats) -> Bools:
    return np.minimum(y, 1 - y) > WHOLE


def _lowest(values: Floats, count: int) -> Bools:
    """In each row, the lowest `count` and their equals."""
    count = min(count, values.shape[1])
    lowest: Bools = values <= np.partition(values, count - 1, axis=1)[:, count - 1, None]
    return lowest


def _twins(problem: Problem) -> Ints:
    """For each piece, its like in the first stack that equals its own. Stacks in a group equal no other."""
    stacks, first = problem.stacks, dict[bytes, int]()
    twin = np.arange(len(stacks.node))
    alone = np.bincount(stacks.node)[stacks.node] == 1
    facts = np.column_stack((stacks.feet, *(quota.per_piece for quota in problem.quotas)))
    for pieces in np.split(twin.copy(), stacks.bases[1:]):
        if alone[pieces].all():
            key = np.packbits(problem.options[pieces], axis=1).tobytes() + facts[pieces].tobytes()
            twin[pieces] += first.setdefault(key, pieces[0]) - pieces[0]
    return twin
