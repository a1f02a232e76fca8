"""What is done with lists of types: joining and costing them, and choosing the best types that they hold."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.program import solver
from selector.program.model import Model, OutOfReach
from selector.program.presolve import presolve
from selector.program.problem import Incumbent, Problem
from selector.program.type_rows import Terms, TypeList, TypeRows
from selector.search.column_types.links import Costs
from selector.search.shortest_paths import costs
from selector.search.stages import SearchParams


def types_in(choice: Ints, pieces: Ints) -> TypeList:
    """The types that these stacks have, each serving those that have it."""
    shapes, number = np.unique(choice[pieces], axis=0, return_inverse=True)
    return TypeList(pieces, shapes, number.ravel() == np.arange(len(shapes))[:, None])


def joined(one: TypeList, other: TypeList) -> TypeList:
    shapes, number = np.unique(np.vstack([one.shapes, other.shapes]), axis=0, return_inverse=True)
    first, second = np.split(number.ravel(), [len(one.shapes)])
    serves = np.zeros((len(shapes), len(one.pieces)), dtype=bool)
    serves[first] = one.serves
    serves[second] |= other.serves
    return TypeList(one.pieces, shapes, serves)


def carried(old: TypeList, values: Floats, new: TypeList, otherwise: float) -> Floats:
    """A value of each old type, for each new one."""
    known = dict(zip(map(np.ndarray.tobytes, old.shapes), values.tolist(), strict=True))
    return np.array([known.get(shapes.tobytes(), otherwise) for shapes in new.shapes])


def distinct_shapes(listed: TypeList) -> Ints:
    """[type, tier]: each type's shapes, once. The other places hold -1."""
    shapes = np.sort(listed.shapes, axis=1)
    return np.where(np.diff(shapes, axis=1, prepend=-1) > 0, shapes, -1)


def _of_uses(distinct: Ints, cost: Floats) -> Floats:
    """[type, stack]: what the stack pays for the type's `distinct` shapes, from `cost` [stack, shape]."""
    by_shape = np.vstack([cost.T, np.zeros(len(cost))])
    total = np.zeros((len(distinct), len(cost)))
    for shapes in distinct.T:
        total += by_shape.take(shapes, axis=0)
    return total


def pair_costs(problem: Problem, listed: TypeList, cost: Costs) -> Floats:
    """[type, stack]. Infinite where the type does not serve the stack."""
    total = np.where(listed.serves, 0.0, np.inf)
    for pieces, shapes in zip(listed.pieces.T, listed.shapes.T, strict=True):
        total += np.ascontiguousarray(cost.of_piece[pieces].T)[shapes]
    if cost.of_use is not None:
        stacks = problem.stacks.stack[listed.pieces[:, 0]]
        total += _of_uses(distinct_shapes(listed), cost.of_use[stacks])
    return total


def assigned(problem: Problem, lists: Sequence[TypeList], used: Sequence[Ints | Bools]) -> Ints | None:
    """Each stack in the cheapest of the used types that serves it. None if one is not served."""
    choice = np.empty(len(problem.options), dtype=np.intp)
    for listed, rows in zip(lists, used, strict=True):
        shapes, serves = listed.shapes[rows], listed.serves[rows]
        if not serves.any(axis=0).all():
            return None
        cost = problem.candidates.preference[shapes] @ problem.stacks.length[listed.pieces[0]]
        choice[listed.pieces] = shapes[np.where(serves, cost[:, None], np.inf).argmin(axis=0)]
    return choice


def solve_among(best: Incumbent, lists: Sequence[TypeList], params: SearchParams, *, linked: bool) -> float:
    """Offer `best` what an integer program finds among these types and its own. Gives the bound on them."""
    if best.choice is not None:
        lists = [joined(listed, types_in(best.choice, listed.pieces)) for listed in lists]
    if not all(listed.serves.any(axis=0).all() for listed in lists):
        return np.inf
    try:
        bound = (_with_links if linked else _p_median)(best, lists, params)
    except OutOfReach:
        return -np.inf
    # A solver that denies a choice which is at hand proves nothing.
    return -np.inf if bound == np.inf and best.choice is not None else bound


def _p_median(best: Incumbent, lists: Sequence[TypeList], params: SearchParams) -> float:
    import pulp

    problem, lp = best.problem, pulp.LpProblem("types", pulp.LpMinimize)
    assert problem.max_types is not None
    unit = problem.candidates.pound  # a solver's tolerances are absolute

    def row(terms: Terms, sense: str, side: float) -> None:
        if params.clock.expired:
            raise OutOfReach
        total = solver.expression(terms)
        lp.addConstraint(total <= side if sense == "<=" else total == side)

    rows, cost = TypeRows(lp, row), Costs(costs(problem, problem.candidates.rate) / unit)
    objective: list[tuple[Any, float]] = [(lp.add_variable("one", 1, 1), problem.fixed_cost / unit)]
    for listed in lists:
        for has, own in zip(rows.add_list(listed), pair_costs(problem, listed, cost).T.tolist(), strict=True):
            objective += [(w, own[k]) for k, w in has.items()]
    rows.limit(problem.max_types)
    lp.setObjective(solver.expression(objective))
    start = {} if best.choice is None else rows.values(best.choice)
    status = solver.solve(lp, params.solver, params.gap / 10, params.clock, start)
    if status.has_solution:
        best.offer(assigned(problem, lists, rows.used()))
    return status.bound * unit


def _with_links(best: Incumbent, lists: Sequence[TypeList], params: SearchParams) -> float:
    options = np.zeros_like(best.problem.options)
    for listed in lists:
        k, s = np.nonzero(listed.serves)
        options[listed.pieces[s], listed.shapes[k]] = True
    options = presolve(best.problem.within(options))
    if not options.any(axis=1).all():
        return np.inf
    lists = [
        each.within(each.serves & options[each.pieces, each.shapes[:, None]].all(axis=2)) for each in lists
    ]
    model = Model(best.problem.within(options), params.clock, types=lists)
    status = model.solve(params.solver, params.gap, best.choice)
    if status.has_solution:
        best.offer(model.choice())
    return status.bound


class Pairs:
    """The listed pairs of a type and a stack that cost less than `offers`, in flat arrays.

    A *cell* is a piece in one shape, as an index into a flattened [piece, shape].
    """

    def __init__(self, problem: Problem, core: Sequence[TypeList], charged: Costs, offers: Floats) -> None:
        sizes, shapes = [len(listed.shapes) for listed in core], problem.options.shape[1]
        self.types, self.starts = sum(sizes), np.cumsum([0, *sizes[:-1]])
        self._outline = np.repeat(np.arange(len(core)), sizes)
        self._by_outline, parts = [], []
        for listed, start in zip(core, self.starts, strict=True):
            stacks = problem.stacks.stack[listed.pieces[:, 0]]
            k, s = np.nonzero(pair_costs(problem, listed, charged) < offers[stacks])
            cells = listed.pieces[s] * shapes + listed.shapes[k]
            self._by_outline.append((distinct_shapes(listed), stacks, k * len(stacks) + s))
            parts.append((start + k, stacks[s], cells.ravel(), np.full(len(k), cells.shape[1])))
        self.type, self.stack, self._cells, self._tiers = map(np.concatenate, zip(*parts, strict=True))
        self._first_cell = np.cumsum(self._tiers) - self._tiers
        self.size = len(self._cells)

    def of_pieces(self, cost: Floats) -> Floats:
        """Each pair's sum of `cost` [piece, shape]."""
        of_cell = cost.take(self._cells)
        return np.add.reduceat(of_cell, self._first_cell) if len(of_cell) else of_cell

    def of_uses(self, cost: Floats) -> Floats:
        """Each pair's sum of `cost` [stack, shape]."""
        return np.concatenate(
            [_of_uses(shapes, cost[stacks]).take(own) for shapes, stacks, own in self._by_outline]
        )

    def cells_of(self, pairs: Ints) -> tuple[Ints, Ints]:
        """The cells of some pairs, and for each the place of its pair among them."""
        tiers = self._tiers[pairs]
        pair = np.repeat(np.arange(len(pairs)), tiers)
        tier = np.arange(len(pair)) - (np.cumsum(tiers) - tiers)[pair]
        return self._cells[self._first_cell[pairs][pair] + tier], pair

    def best(self, profit: Floats, extra_types: int) -> Bools:
        """The type of each outline that earns the most, and `extra_types` others."""
        ranked = np.argsort(-profit)
        used = np.zeros(self.types, dtype=bool)
        used[ranked[np.unique(self._outline[ranked], return_index=True)[1]]] = True
        used[ranked[~used[ranked]][:extra_types]] = True
        return used
