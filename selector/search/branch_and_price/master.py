"""The restricted master problem: the linear relaxation of the program over some of its columns and rows, in HiGHS.

    minimize   the cost of x and y
    such that  Σ_j x[n, j] = 1                        for each node
               Σ_j y[j] <= max_shapes
               x[n, j] <= y[j]                        links
               x[upper, U] <= x[lower, U]             order rows, for a splice and a set U of shapes
               Σ_n share[n, j] × x[n, j] >= y[j]      quota rows

U holds all that may stand under any of its shapes. Where U is a whole series, the order row is an equation.
A dear artificial column for each node and each shape keeps the program feasible, whatever is left out.
"""

from dataclasses import dataclass, replace

import highspy
import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.checkpoints import checkpoint
from selector.program.problem import Problem
from selector.program.solver import forget_inherited_workers
from selector.search.branch_and_price.rounding import quota_shares

LP_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,  # Devex: steepest edge spends each short re-solve on its set-up
}
ROW_PIVOTS = 5_000_000  # rows × pivots between two looks at the clock: about a quarter of a second
VIOLATED = 1e-4
_STATUS = np.array(
    [getattr(highspy.HighsBasisStatus, name) for name in ("kLower", "kBasic", "kUpper")], dtype=object
)


@dataclass(frozen=True)
class Basis:
    """Which columns and rows to load, and the simplex basis to start from. Each is a rising array of keys.

    The key of x[n, j] and of its link is n × shapes + j. Order rows follow, then quota rows. What is always
    there has a negative key.
    """

    columns: Ints
    rows: Ints
    basic: Ints | None = None  # of the columns
    tight: Ints | None = None  # of the rows: those that are not basic

    def with_more(self, columns: Ints, rows: Ints) -> "Basis":
        return replace(self, columns=_union(self.columns, columns), rows=_union(self.rows, rows))


def _union(first: Ints, second: Ints) -> Ints:
    """Several times quicker than numpy's, which hashes, for keys that are nearly in order."""
    keys = np.sort(np.append(first, second), kind="stable")
    return keys[np.diff(keys, prepend=-1) > 0]


def _marked(keys: Ints, some: Ints) -> Ints:
    """1 for each of the rising `keys` that is among `some`, which they all hold."""
    marks = np.zeros(len(keys), dtype=np.intp)
    marks[keys.searchsorted(some)] = 1
    return marks


@dataclass(frozen=True)
class Vertex:
    basis: Basis
    finished: bool  # else the simplex method stopped at the cutoff, and only the prices mean anything
    value: float
    x: Floats
    y: Floats
    node_prices: Floats
    shape_price: float  # of one more shape
    row_prices: Floats


class RestrictedMaster:
    def __init__(self, problem: Problem, copies: Floats) -> None:
        """Each piece stands for so many `copies`. Costs are kept over `scale`, so that a node costs about 1."""
        self.problem, stacks, candidates = problem, problem.stacks, problem.candidates
        self.first = np.unique(stacks.node, return_index=True)[1]  # a piece of each node
        self.nodes, self.shapes = len(self.first), len(candidates.rate)
        self.linking = problem.counts_shapes or bool(problem.quotas)
        self.work = 0.0  # so far, in the steps of `Clock.spend`
        self.most = problem.max_shapes or self.shapes

        options, feet = problem.options[self.first], np.bincount(stacks.node, stacks.feet * copies)
        least = feet * np.where(options, candidates.rate, np.inf).min(axis=1)
        self.scale = float(least.mean() + problem.shape_cost / self.nodes)
        self.feet, self.shape_cost = feet / self.scale, problem.shape_cost / self.scale
        # Of an artificial column: more than any choice costs.
        self._dear = 2.0 * float(self.feet.sum() * candidates.rate.max() + self.shape_cost * self.shapes)

        self.shares, size = quota_shares(problem)
        self.sizes = np.zeros((self.nodes, self.shares.shape[1]))  # how many pieces of each size a node has
        np.add.at(self.sizes, (stacks.node, size), copies)

        lower = np.flatnonzero(
            stacks.carries & (stacks.node != np.roll(stacks.node, -1)) & (not candidates.free)
        )
        self.lower, self.upper = np.unique([stacks.node[lower], stacks.node[lower + 1]], axis=1)
        series = np.zeros(0, dtype=np.intp) if candidates.series is None else np.unique(candidates.series)
        # For each shape: all that it may stand on, and then all that may not stand on it. Last come the series.
        self.sets = np.vstack(
            (candidates.fits.T, ~candidates.fits, *(candidates.series == number for number in series))
        )
        self._first_order = self.nodes * self.shapes
        self.first_quota = self._first_order + len(self.lower) * len(self.sets)
        forget_inherited_workers()
        self._lp = highspy.Highs()
        for name, value in LP_OPTIONS.items():
            self._lp.setOptionValue(name, value)

    def needed_rows(self, columns: Ints, used: Bools) -> Ints:
        """The links of these columns, and the equations that keep each stack to one series."""
        node, shape = np.divmod(columns, self.shapes)
        links = columns[~used[shape] & self.linking]
        if (series := self.problem.candidates.series) is None:
            return links
        block = self.problem.stacks.linked[self.first]
        present = np.zeros((block.max() + 1, series.max() + 1), dtype=bool)
        present[block[node], series[shape]] = True
        present[np.arange(len(present)), present.argmax(axis=1)] = False  # one follows from the others
        splice, number = np.nonzero(present[block[self.lower]])
        return np.append(links, self._first_order + splice * len(self.sets) + 2 * self.shapes + number)

    def violated_rows(self, x: Floats, y: Floats) -> Ints:
        """The worst order rows of each splice, and the worst quota row of each shape."""
        present = np.flatnonzero(x.any(axis=0))
        rise, violated = x[:, present][self.upper] - x[:, present][self.lower], []
        for sets in [present, present + self.shapes][: (self.problem.candidates.series is None) + 1]:
            excess = rise @ self.sets[sets][:, present].T
            splice = np.flatnonzero(excess.max(axis=1, initial=0.0) > VIOLATED)
            if len(splice):
                violated.append(
                    self._first_order + splice * len(self.sets) + sets[excess[splice].argmax(axis=1)]
                )
        short = y - np.einsum("sj,rsj->rj", self.sizes.T @ x, self.shares)
        if len(shape := np.flatnonzero(short.max(axis=0, initial=0.0) > VIOLATED)):
            violated.append(self.first_quota + short[:, shape].argmax(axis=0) * self.shapes + shape)
        return np.concatenate([np.zeros(0, dtype=np.intp), *violated])

    def lasting(self, rows: Ints) -> Ints:
        """Those that `needed_rows` would not bring back."""
        _, orders, quotas = self._kinds(rows)
        return np.append(rows[orders][self._order_rows(rows[orders])[1] < 2 * self.shapes], rows[quotas])

    def priced(self, vertex: Vertex, with_order: bool) -> tuple[Floats, Floats]:
        """The cost of each x and each y, with the links, the quota rows and perhaps the order rows priced in."""
        rows, prices = vertex.basis.rows, vertex.row_prices
        links, orders, quotas = self._kinds(rows)
        # A price of the wrong sign would make the bound false, however small.
        paid = np.maximum(prices, 0.0)
        bonus = np.zeros((len(self.shares), self.shapes))
        bonus.ravel()[rows[quotas] - self.first_quota] = paid[quotas]
        x_cost = self.feet[:, None] * self.problem.candidates.rate
        x_cost -= self.sizes @ np.einsum("rj,rsj->sj", bonus, self.shares)
        x_cost.ravel()[rows[links]] += paid[links]
        if with_order:
            splice, sets = self._order_rows(rows[orders])
            terms = np.where(sets < 2 * self.shapes, paid[orders], prices[orders])[:, None] * self.sets[sets]
            np.add.at(x_cost, self.upper[splice], terms)
            np.subtract.at(x_cost, self.lower[splice], terms)
        collected = np.bincount(rows[links] % self.shapes, paid[links], self.shapes)
        return x_cost, self.shape_cost + vertex.shape_price + bonus.sum(axis=0) - collected

    def solve(self, basis: Basis, options: Bools, used: Bools, cutoff: float) -> Vertex:
        """Raises ArithmeticError if HiGHS fails."""
        lp, kinds = self._lp, highspy.HighsModelStatus
        fixed_columns, fixed_rows = 2 * self.shapes + self.nodes, self.nodes + 1
        columns = np.append(np.arange(-fixed_columns, 0), basis.columns)
        rows = np.append(np.arange(-fixed_rows, 0), basis.rows)
        self._load(basis, options, used)
        if basis.basic is not None and basis.tight is not None:
            start = highspy.HighsBasis()
            start.col_status = _STATUS[_marked(columns, basis.basic)].tolist()
            start.row_status = _STATUS[_marked(rows, basis.tight) + 1].tolist()
            start.valid, start.alien = True, False
            lp.setBasis(start)
        lp.setOptionValue("objective_bound", cutoff)
        lp.setOptionValue("simplex_iteration_limit", max(ROW_PIVOTS // len(rows), 200))
        status = kinds.kIterationLimit
        while status == kinds.kIterationLimit:
            checkpoint()
            lp.run()
            status = lp.getModelStatus()
            self.work += 5 * (lp.getInfo().simplex_iteration_count + 20) * len(rows)
        if status not in (kinds.kOptimal, kinds.kObjectiveBound):
            raise ArithmeticError(status)
        solution, basic = lp.getSolution(), lp.getBasicVariables()[1]
        values, duals = np.array(solution.col_value), np.array(solution.row_dual)
        x = np.zeros(options.shape)
        x.ravel()[basis.columns] = values[fixed_columns:]
        return Vertex(
            Basis(
                basis.columns, basis.rows, columns[basic[basic >= 0]], np.delete(rows, -1 - basic[basic < 0])
            ),
            status == kinds.kOptimal,
            lp.getObjectiveValue(),
            x,
            values[: self.shapes],
            duals[: self.nodes],
            max(-duals[self.nodes], 0.0),
            -duals[fixed_rows:],
        )

    def _kinds(self, rows: Ints) -> tuple[slice, slice, slice]:
        """Where the links, the order rows and the quota rows stand."""
        first, second = np.searchsorted(rows, [self._first_order, self.first_quota])
        return slice(0, first), slice(first, second), slice(second, len(rows))

    def _order_rows(self, rows: Ints) -> tuple[Ints, Ints]:
        """The splice and the set of each."""
        return np.divmod(rows - self._first_order, len(self.sets))

    def _load(self, basis: Basis, options: Bools, used: Bools) -> None:
        """Columns: y, the artificials of the shapes and of the nodes, x. Rows: the nodes, max_shapes, the rest."""
        nodes, shapes, keys = self.nodes, self.shapes, basis.rows
        node, shape = np.divmod(basis.columns, shapes)
        x, row = 2 * shapes + nodes + np.arange(len(node)), nodes + 1 + np.arange(len(keys))
        column = np.full((nodes, shapes), -1)
        column[node, shape] = x
        links, orders, quotas = self._kinds(keys)
        entries: list[tuple[Ints, Ints, Floats | float]] = [
            (node, x, 1.0),
            (np.arange(nodes), 2 * shapes + np.arange(nodes), 1.0),
            (np.full(shapes, nodes), np.arange(shapes), 1.0),
            (row[links], column.ravel()[keys[links]], 1.0),
            (row[links], keys[links] % shapes, -1.0),
        ]
        splice, sets = self._order_rows(keys[orders])
        for side, sign in ((self.upper[splice], 1.0), (self.lower[splice], -1.0)):
            r, j = np.nonzero(self.sets[sets] & (column >= 0)[side])
            entries.append((row[orders][r], column[side[r], j], sign))
        number, of_shape = np.divmod(keys[quotas] - self.first_quota, shapes)
        r, n = np.nonzero((column >= 0).T[of_shape])
        share = (self.sizes[n] * self.shares[number[r], :, of_shape[r]]).sum(axis=1)
        entries += [
            (row[quotas][r], column[n, of_shape[r]], -share),
            (row[quotas], of_shape, 1.0),
            (row[quotas], shapes + of_shape, -1.0),
        ]
        at_row, at_column, values = map(
            np.concatenate, zip(*(np.broadcast_arrays(*e) for e in entries), strict=True)
        )
        ranked = np.argsort(at_column, kind="stable")

        artificial = shapes + nodes
        cost = np.r_[
            np.full(shapes, self.shape_cost),
            np.full(artificial, self._dear),
            self.feet[node] * self.problem.candidates.rate[shape],
        ]
        # An upper bound that never binds spares the dual simplex method its first phase.
        most = np.r_[options.any(axis=0), np.full(artificial, 2.0), 2.0 * options[node, shape]]
        row_least = np.r_[np.ones(nodes), np.full(1 + len(keys), -np.inf)]
        row_least[row[orders][sets >= 2 * shapes]] = 0.0
        self._lp.passModel(
            *(
                len(cost),
                len(row_least),
                len(values),
                highspy.MatrixFormat.kColwise,
                highspy.ObjSense.kMinimize,
                0.0,
            ),
            *(cost, np.r_[used, np.zeros(len(cost) - shapes)], most),
            *(row_least, np.r_[np.ones(nodes), self.most, np.zeros(len(keys))]),
            np.searchsorted(at_column[ranked], np.arange(len(cost))).astype(np.int32),
            *(at_row[ranked].astype(np.int32), values[ranked], np.zeros(len(cost), dtype=np.int32)),
        )
