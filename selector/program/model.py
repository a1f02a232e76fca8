"""The integer program, in PuLP. It defines the problem; search/ only finds its optimum sooner.

    x[n, j]  node n (a piece, or the pieces of a group) has shape j       one shape a node
    y[j]     shape j is used                                              x <= y, Σ y <= max_shapes, quotas
    f        at a splice, the lower shape "flows" down the order to the upper one
    t, w     the types that are used, and each stack's type                 see type_rows.py

The flow makes each stack's part of the program the hull of its valid choices, so its relaxation is as tight as
the shortest paths are. A node with one option is a constant.
"""

import re
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program import solver
from selector.program.clock import Clock
from selector.program.problem import KNOWN_RULES, Conflict, Problem
from selector.program.type_rows import Terms, TypeList, TypeRows

MOST_TERMS = 2_000_000  # a larger program takes gigabytes and gives nothing in minutes
TERM_WORK = 1_000  # in the steps of `Clock.spend`: to build a term, load it and presolve it
# Under these, once y is whole, what is left is shortest paths. So x comes out whole without being asked to.
FRACTIONAL_X_HOLDS_UNDER = ("max_shapes", "shape_cost")


class OutOfReach(Exception):
    """The program is too large for its limit, or for the time that is left."""


class Model:
    def __init__(
        self,
        problem: Problem,
        clock: Clock,
        *,
        count_only: bool = False,
        scaled: bool = True,
        types: Sequence[TypeList] = (),
        whole: bool = False,
        slots: bool = False,
        most_terms: float | None = None,
    ) -> None:
        """`problem` is presolved. The objective is its value; with `count_only`, the number of shapes.

        A solver's tolerances are absolute, so a `scaled` objective is brought to about the size of pounds.
        With `types`, a list for each outline, only those types are allowed. With `whole`, every x is an integer.
        With `slots`, types take that form: see type_rows.py.
        """
        import pulp

        self.problem, self._clock = problem, clock
        if most_terms is None:
            most_terms = MOST_TERMS if clock.left < np.inf else np.inf
        self._began, self._most_terms = time.monotonic(), most_terms
        self.rows = self.terms = 0
        self.lp = pulp.LpProblem("schedule", pulp.LpMinimize)
        stacks = problem.stacks
        self._first = np.unique(stacks.node, return_index=True)[1]  # a piece of each node
        self._options = problem.options[self._first]
        self._open = self._options.sum(axis=1) > 1
        taken = self._options[~self._open].any(axis=0)
        self._whole = whole or not problem.has_only(FRACTIONAL_X_HOLDS_UNDER)
        self._names = [
            f"{j}_{re.sub('[^A-Za-z0-9]', '_', label)[:30]}"
            for j, label in enumerate(problem.candidates.label)
        ]
        self._x: dict[int, dict[int, Any]] = {}
        self._y = {
            j: self.lp.add_variable(f"y_{self._names[j]}", int(taken[j]), 1, "Integer")
            for j in np.flatnonzero(self._options.any(axis=0)).tolist()
        }
        if 3 * np.count_nonzero(self._options) > self._most_terms:
            raise OutOfReach
        self._types = TypeRows(self.lp, self._row, slots)
        self._add_rules(types)
        clock.spend(TERM_WORK * self.terms)
        self.unit = problem.candidates.pound if scaled and not count_only else 1.0
        self.lp.setObjective(
            solver.expression([(v, cost / self.unit) for v, cost in self._costs(count_only)])
        )

    def _add_rules(self, types: Sequence[TypeList]) -> None:
        problem = self.problem
        self._assignments()
        if not types:  # a listed type keeps the stack rule by itself
            self._splices()
        if problem.max_types is not None and (types or problem.max_types < len(problem.stacks.bases)):
            self._types.add_all(problem, self._x, types)
        if problem.max_shapes is not None:
            self._row([(y, 1.0) for y in self._y.values()], "<=", problem.max_shapes)
        self._quotas()
        self._self_weight()
        self.forbid(problem.conflicts)
        if not problem.has_only(KNOWN_RULES):
            self.tie_uses()

    def _costs(self, count_only: bool) -> Terms:
        if count_only:
            return [(y, 1.0) for y in self._y.values()]
        problem = self.problem
        feet = np.bincount(problem.stacks.node, problem.stacks.feet)
        terms, fixed = self._sum(np.arange(len(feet)), feet[:, None] * problem.candidates.rate)
        terms += [(y, problem.shape_cost) for y in self._y.values()]
        # The constant rides on a variable: solvers' gaps and model files then cover the whole objective.
        return [*terms, (self.lp.add_variable("one", 1, 1), fixed + problem.fixed_cost)]

    def solve(
        self,
        name: str,
        gap: float,
        start: Ints | None = None,
        gives_up: solver.GivesUp | None = None,
        clock: Clock | None = None,
    ) -> solver.SolverStatus:
        """The bound is in the problem's own unit."""
        values: dict[str, float] = {}
        if start is not None:
            values = {variable.name: value for variable, value in self.values(start)}
            values |= self._types.values(start)
        # Listed types make a degenerate program: at 5,000 rows its steps were measured to take ten times the usual.
        hardness = min(max(self.rows / 500, 1.0), 10.0) if self._types.are_listed else 1.0
        # Solvers differ in what they divide a gap by; this margin covers them all.
        gap = gap / (1 + gap) * 0.98
        status = solver.solve(
            self.lp,
            name,
            gap,
            clock or self._clock,
            values,
            gives_up,
            interior=self._types.large,
            hardness=hardness,
        )
        return replace(status, bound=status.bound * self.unit)

    def values(self, choice: Ints) -> Terms:
        """Each x and y, with its value under a choice."""
        shape = choice[self._first].tolist()
        used = set(shape)
        values = [(x, float(j == shape[n])) for n, row in self._x.items() for j, x in row.items()]
        return values + [(y, float(j in used)) for j, y in self._y.items()]

    def has(self, piece: int, shape: int) -> tuple[Terms, float]:
        """1 if the piece has the shape, as terms and a constant."""
        only = np.arange(self._options.shape[1]) == shape
        return self._sum(self.problem.stacks.node[[piece]], [only.astype(float)])

    def uses(self, shape: int) -> Terms:
        """1 if the shape is used. After `tie_uses`, also 0 if it is not."""
        return [(self._y[shape], 1.0)] if shape in self._y else []

    def tie_uses(self) -> None:
        """y <= Σ x. No known rule gains by a y whose shape nothing has, but an added constraint might."""
        for j, y in self._y.items():
            nodes = np.flatnonzero(self._options[:, j])
            if self._open[nodes].all():
                self._row([(y, 1.0), *((self._x[n][j], -1.0) for n in nodes.tolist())], "<=", 0)

    def require(self, shapes: Ints) -> None:
        """These shapes must be used."""
        for j in shapes.tolist():
            self._row([(self._y[j], 1.0)], ">=", 1)

    def forbid(self, conflicts: Iterable[Conflict]) -> None:
        for conflict in conflicts:
            terms, fixed = self._sum(self.problem.stacks.node[conflict.pieces], conflict.shapes.astype(float))
            self._row(terms, "<=", len(conflict.pieces) - 1 - fixed)

    def shapes(self) -> Ints:
        """The shapes that the solution uses."""
        return np.array([j for j, y in self._y.items() if (y.varValue or 0.0) > 0.5], dtype=np.intp)

    def choice(self) -> Ints:
        """The solution. Where x may be fractional, assigning `shapes()` anew is the sure way."""
        shape: Ints = self._options.argmax(axis=1)
        for n, row in self._x.items():
            shape[n] = max(row.items(), key=lambda item: item[1].varValue or 0.0)[0]
        return shape[self.problem.stacks.node]

    def _row(self, terms: Terms, sense: str, side: float) -> None:
        # Handing the program to the solver takes about as long as building it, and cannot be interrupted.
        self.rows, self.terms = self.rows + 1, self.terms + len(terms)
        if self._clock.left < time.monotonic() - self._began or self.terms > self._most_terms:
            raise OutOfReach
        # An empty row still has to be seen by the solver, in case it is false.
        row = solver.expression(terms or [(next(iter(self._y.values())), 0.0)])
        self.lp.addConstraint(row <= side if sense == "<=" else row >= side if sense == ">=" else row == side)

    def _sum(self, nodes: Ints, coefficients: Iterable[Floats]) -> tuple[Terms, float]:
        """Σ coefficients[i][j] × x[nodes[i], j], as terms and a constant. A node may come twice."""
        totals: dict[int, Any] = defaultdict(float)
        for n, row in zip(nodes.tolist(), coefficients, strict=True):
            totals[n] = totals[n] + row
        terms, fixed = [], 0.0
        for n, row in totals.items():
            if n in self._x:
                values = row.tolist()
                terms += [(x, values[j]) for j, x in self._x[n].items() if values[j]]
            else:
                fixed += float(row[self._options[n].argmax()])
        return terms, fixed

    def _assignments(self) -> None:
        kind = "Integer" if self._whole or not self.problem.counts_shapes else "Continuous"
        for n in np.flatnonzero(self._open).tolist():
            shapes = np.flatnonzero(self._options[n]).tolist()
            self._x[n] = row = {
                j: self.lp.add_variable(f"x_{n}_{self._names[j]}", 0, 1, kind) for j in shapes
            }
            self._row([(x, 1.0) for x in row.values()], "==", 1)
            for j, x in row.items():
                self._row([(x, 1.0), (self._y[j], -1.0)], "<=", 0)

    def _splices(self) -> None:
        stacks, fits = self.problem.stacks, self.problem.candidates.fits
        lower = np.flatnonzero(stacks.carries)
        arcs: dict[bytes, list[list[int]]] = {}
        for a, b in sorted(
            set(zip(stacks.node[lower].tolist(), stacks.node[lower + 1].tolist(), strict=True))
        ):
            if a == b or fits[self._options[a]][:, self._options[b]].all():
                continue
            either = self._options[a] | self._options[b]
            if either.tobytes() not in arcs:
                arcs[either.tobytes()] = _steps(fits, either)
            balance: dict[int, Terms] = defaultdict(list)
            for sign, n in ((1.0, a), (-1.0, b)):
                for j, x in self._x[n].items():
                    balance[j].append((x, sign))
            for j, k in arcs[either.tobytes()]:
                flow = self.lp.add_variable(f"f_{a}_{b}_{j}_{k}", 0, 1)
                balance[j].append((flow, -1.0))
                balance[k].append((flow, 1.0))
            for terms in balance.values():
                self._row(terms, "==", 0)

    def _quotas(self) -> None:
        for quota in self.problem.quotas:
            amount = np.bincount(self.problem.stacks.node, quota.per_piece)
            for j, y in self._y.items():
                nodes = np.flatnonzero(self._options[:, j])
                # More than the whole quota from one node counts no more, which tightens the row.
                shares = np.minimum(amount[nodes] * quota.per_shape[j], quota.least)
                fixed = float(shares[~self._open[nodes]].sum())
                pairs = zip(nodes.tolist(), shares.tolist(), strict=True)
                self._row(
                    [*((self._x[n][j], s) for n, s in pairs if n in self._x), (y, -quota.least)], ">=", -fixed
                )

    def _self_weight(self) -> None:
        self_weight, stacks = self.problem.self_weight, self.problem.stacks
        if self_weight is None:
            return
        own = stacks.length[:, None] * self.problem.candidates.weight
        heaviest = np.where(self.problem.options, own, 0.0).max(axis=1)
        ends = np.append(stacks.bases[1:], len(own))[stacks.stack]
        for p, capacity_lb, landing in zip(
            self_weight.piece.tolist(), self_weight.capacity_lb, self_weight.landing, strict=True
        ):
            parts = [(np.arange(p + 1, ends[p]), 1.0)]
            parts += [
                (np.arange(s, ends[s]), share)
                for s, share in zip(self_weight.sources, landing, strict=True)
                if share
            ]
            pieces = np.concatenate([part for part, _ in parts])
            shares = np.concatenate([np.full(len(part), share) for part, share in parts])
            most = float(shares @ heaviest[pieces])
            if capacity_lb[self.problem.options[p]].min() < most:
                rows = [*(shares[:, None] * own[pieces]), -np.clip(capacity_lb, -1.0, most)]
                terms, fixed = self._sum(stacks.node[np.append(pieces, p)], rows)
                self._row(terms, "<=", -fixed)


def _steps(fits: Bools, among: Bools) -> list[list[int]]:
    """The fewest pairs (lower, upper) from which the order among these shapes follows."""
    shapes = np.flatnonzero(among)
    related = fits[np.ix_(shapes, shapes)]
    strict = related & ~related.T
    indirect = strict.astype(np.float32) @ strict.astype(np.float32) > 0
    steps: list[list[int]] = shapes[
        np.argwhere(related & ~indirect & ~np.eye(len(shapes), dtype=bool))
    ].tolist()
    return steps
