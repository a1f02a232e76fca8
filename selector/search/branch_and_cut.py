"""Branch and Benders cut: which shapes to use, with one variable y for each shape.

With the shapes settled the pieces are quick to assign, so only the y are searched. At each node a small linear program,
the master problem, is solved and given the cuts of benders.py that its answer breaks. If y is still fractional, the
node splits into "this shape is used" and "it is not". A node whose bound cannot beat the incumbent is pruned.
Quotas and conflicts are not seen, so the bound holds for them too.
"""

import heapq
from dataclasses import dataclass, field

import highspy
import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program.clock import Clock
from selector.program.problem import EXACT, Incumbent, Problem
from selector.program.solver import forget_inherited_workers
from selector.search.assignment import assign_from
from selector.search.benders import BendersCuts

EXACT_NODES = 150  # so many nodes aim for no gap at all; then the gap that was asked will do
ROUGH_GAP = 0.001  # whoever asks for this or more wants speed, and gets no such nodes
WHOLE = 1e-6
VIOLATED = 1e-8  # of a bundle's cost; above the linear program's own tolerance, so that rounds end
LP_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "simplex_dual_edge_weight_strategy": 1,  # Devex: steepest edge spends each short re-solve on its set-up
}


def pruning_gap(gap: float, nodes: int) -> float:
    """How near the incumbent a bound must come to prune, once so many nodes are searched for this `gap`."""
    return 0.99 * (EXACT if nodes <= EXACT_NODES and gap < ROUGH_GAP else max(gap, EXACT))


def _is_whole(y: Floats) -> bool:
    return bool((np.minimum(y, 1 - y) < WHOLE).all())


class MasterProblem:
    """Minimize the bundles' costs over y, under the cuts found so far. Cuts hold for any limit on shapes."""

    def __init__(self, problem: Problem, likely: Ints) -> None:
        """The first cuts are made around the shapes in `likely`."""
        self.cuts = BendersCuts(problem)
        self.shapes, bundles = self.cuts.shapes, len(self.cuts.floors)
        # Costs are scaled to about 1 a bundle, where the solver's tolerances are meant to work.
        self.scale = float(self.cuts.floors.mean())
        forget_inherited_workers()
        self._lp = lp = highspy.Highs()
        for name, value in LP_OPTIONS.items():
            lp.setOptionValue(name, value)
        columns = self.shapes + bundles
        self._cost = np.concatenate((np.full(self.shapes, problem.shape_cost / self.scale), np.ones(bundles)))
        lower = np.concatenate((np.zeros(self.shapes), self.cuts.floors / self.scale))
        upper = np.concatenate((np.ones(self.shapes), np.full(bundles, highspy.kHighsInf)))
        lp.addVars(columns, lower, upper)
        lp.changeColsCost(columns, np.arange(columns, dtype=np.int32), self._cost)
        self._ys = np.arange(self.shapes, dtype=np.int32)
        lp.addRow(0, self.shapes, self.shapes, self._ys, np.ones(self.shapes))
        scarce = problem.options[np.argsort(problem.options.sum(axis=1), kind="stable")[:1]]
        self._add(np.ones(len(scarce)), scarce.astype(float))
        self._kept = lp.getNumRow()
        self._idle = np.zeros(0, dtype=np.intp)
        self.centre: Floats | None = np.isin(self._ys, likely) / len(np.unique(likely))

    def limit(self, most: int) -> None:
        self._lp.changeRowBounds(0, 0, most)

    def restrict(self, lower: Bools, upper: Bools) -> None:
        self._lp.changeColsBounds(self.shapes, self._ys, lower.astype(float), upper.astype(float))

    def solve(self) -> tuple[float, Floats, Floats, Floats] | None:
        """The least cost, y, the bundles' costs and the reduced costs of y; None if no y is left."""
        self._lp.run()
        status = self._lp.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise ArithmeticError(status)
        solution = self._lp.getSolution()
        values = np.array(solution.col_value)
        self._idle = np.where(np.array(solution.row_dual)[self._kept :] != 0, 0, self._idle + 1)
        reduced = np.array(solution.col_dual)[: self.shapes] * self.scale
        y = np.clip(values[: self.shapes], 0, 1)
        return float(values @ self._cost) * self.scale, y, values[self.shapes :] * self.scale, reduced

    def cut(self, point: Floats, y: Floats, costs: Floats) -> float:
        """Add the cuts that are tight at `point` and that (y, costs) breaks. Gives by how much in all."""
        level, slope = self.cuts.at(point)
        excess = level - slope @ y - costs
        broken = np.flatnonzero(excess > VIOLATED * self.scale)
        if len(broken):
            stale = np.flatnonzero(self._idle > 4)
            if len(stale) > len(costs):
                self._lp.deleteRows(len(stale), (stale + self._kept).astype(np.int32))
                self._idle = np.delete(self._idle, stale)
            # The solver would drop a tiny slope and so overstate the cut; raising it is safe.
            slope = np.where(slope[broken] > 0, np.maximum(slope[broken] / self.scale, 1e-8), 0.0)
            self._add(level[broken] / self.scale, np.hstack((slope, np.eye(len(costs))[broken])))
            self._idle = np.append(self._idle, np.zeros(len(broken), dtype=np.intp))
        return float(excess[broken].sum())

    def _add(self, least: Floats, rows: Floats) -> None:
        row, column = np.nonzero(rows)
        starts = np.searchsorted(row, np.arange(len(rows))).astype(np.int32)
        most = np.full(len(rows), highspy.kHighsInf)
        self._lp.addRows(len(rows), least, most, len(row), starts, column.astype(np.int32), rows[row, column])


@dataclass(order=True)
class _Node:
    bound: float
    number: int
    lower: Bools = field(compare=False)
    upper: Bools = field(compare=False)


class BranchAndCut:
    def __init__(self, best: Incumbent, master: MasterProblem, clock: Clock) -> None:
        self.best, self.problem, self.master, self.clock = best, best.problem, master, clock
        self.most = min(self.problem.max_shapes or master.shapes, master.shapes)
        self.least = np.inf  # the least value of any set tried; a valid choice may cost more
        self.shapes: Ints | None = None  # that set
        self._tried: set[bytes] = set()
        self._pruned = np.inf
        self.nodes = 0

    def run(self, most_nodes: int) -> None:
        """Offer `best` the schedules found, and prove a bound."""
        self.master.limit(self.most)
        if self.best.choice is not None:
            self.try_shapes(np.unique(self.best.choice))
        none = np.zeros(self.master.shapes, dtype=bool)
        heap = [_Node(self.best.bound, 0, none, ~none)]
        while heap and self.nodes < most_nodes and not self.clock.expired:
            self.best.prove(min(self.least, self._pruned, heap[0].bound))
            node = heapq.heappop(heap)
            self.nodes += 1
            try:
                children = [] if self._prunes(node.bound) else self._split(node)
            except ArithmeticError:
                heap.append(node)
                break
            for side, (lower, upper) in enumerate(children):
                heapq.heappush(heap, _Node(node.bound, -2 * self.nodes - side, lower, upper))
        self.best.prove(min(self.least, self._pruned, *(node.bound for node in heap)))

    def try_shapes(self, shapes: Ints) -> None:
        if shapes.tobytes() in self._tried:
            return
        self._tried.add(shapes.tobytes())
        assignment = assign_from(self.problem, shapes)
        self.best.offer(assignment.choice)
        value = assignment.least + self.problem.shape_cost * len(shapes) + self.problem.fixed_cost
        if value < self.least:
            self.least, self.shapes = value, shapes

    def _prunes(self, bound: float) -> bool:
        if bound < min(self.least, self.best.value) * (1 - pruning_gap(self.best.gap, self.nodes)):
            return False
        self._pruned = min(self._pruned, bound)
        return True

    def _bound(self, node: _Node) -> tuple[float, Floats, Floats] | None:
        """Add cuts until the node's bound stops rising. Gives the value, y and its reduced costs; None if pruned."""
        self.master.restrict(node.lower, node.upper)
        centre, self.master.centre = self.master.centre, None
        if centre is not None:
            centre = np.minimum(centre * self.most, 1.0)
            self.master.cut(centre, np.zeros(len(centre)), self.master.cuts.floors)
        while solved := self.master.solve():
            value, y, costs, reduced = solved
            value += self.problem.fixed_cost
            node.bound = max(node.bound, value)
            if self._prunes(node.bound):
                return None
            if self.clock.expired:
                return value, y, reduced
            if centre is not None:
                # Cutting between y and the middle keeps the first rounds from leaping between corners.
                centre = (centre + y) / 2
                if self.master.cut(centre, y, costs) > 1e-3 * value:
                    continue
                centre = None
            excess = self.master.cut(y, y, costs)
            if not excess or (not _is_whole(y) and excess < (1e-5 if node.number == 0 else 1e-4) * value):
                return value, y, reduced
        return None

    def _split(self, node: _Node) -> list[tuple[Bools, Bools]]:
        """Raise the node's bound, and give its branches; none once it is settled."""
        if (bounded := self._bound(node)) is None:
            return []
        value, y, reduced = bounded
        whole = _is_whole(y)
        ranked = np.argsort(-y, kind="stable")[: self.most]
        if whole or node.number == 0 or self.nodes % 8 == 0:
            self.try_shapes(np.sort(ranked[y[ranked] > (0.3 if self.problem.shape_cost else WHOLE)]))
        if self._prunes(node.bound):
            return []
        room = min(self.least, self.best.value) - value
        upper = node.upper & ~((y < WHOLE) & (reduced > room))
        lower = node.lower | ((y > 1 - WHOLE) & (-reduced > room))
        undecided = upper & ~lower
        if not undecided.any() or lower.sum() == self.most:
            self.try_shapes(np.flatnonzero(lower))
            return []
        merit = y if whole else np.minimum(y, 1 - y) * self.problem.candidates.rate
        shape = np.arange(len(y)) == np.where(undecided, merit, -1.0).argmax()
        return [(lower, upper & ~shape), (lower | shape, upper)]
