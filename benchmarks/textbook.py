"""The textbook model: a binary per piece and shape, and each order as one summed row. A baseline for speed and truth."""

from collections import defaultdict
from dataclasses import dataclass

import pulp

from selector.program.solver import expression


@dataclass
class TextbookPiece:
    stack: object  # pieces of one stack stand together, from the base
    length: float
    count: int
    shapes: list  # those that pass; each has label, series, weight, nominal_depth and width
    groups: frozenset = frozenset()


def solve_textbook(pieces, *, stack="same-series", max_shapes=None, min_repeat=1, min_tons=None, gap=1e-4):
    """The least weight in lb, or None if there is no schedule."""
    if not all(piece.shapes for piece in pieces):
        return None
    lp = pulp.LpProblem("textbook", pulp.LpMinimize)
    x = [
        {shape: lp.add_variable(f"x_{p}_{j}", 0, 1, "Integer") for j, shape in enumerate(piece.shapes)}
        for p, piece in enumerate(pieces)
    ]
    users = defaultdict(list)
    for piece, row in zip(pieces, x, strict=True):
        lp += pulp.lpSum(row.values()) == 1
        for shape, variable in row.items():
            users[shape].append((piece, variable))
    lp += expression([(v, p.length * p.count * s.weight) for s in users for p, v in users[s]])

    used = {shape: lp.add_variable(f"y_{j}", 0, 1, "Integer") for j, shape in enumerate(users)}
    for shape, y in used.items():
        for _, variable in users[shape]:
            lp += variable <= y
        if min_repeat > 1:
            lp += pulp.lpSum(p.count * v for p, v in users[shape]) >= min_repeat * y
        if min_tons:
            lp += (
                pulp.lpSum(p.count * p.length * shape.weight * v for p, v in users[shape])
                >= 2000 * min_tons * y
            )
    lp += pulp.lpSum(used.values()) <= (max_shapes or len(used))

    add_groups_and_stack_rule(lp, pieces, x, stack)

    lp.solve(pulp.HiGHS(msg=False, gapRel=gap))
    status = lp.solverModel.getModelStatus().name
    assert status in ("kOptimal", "kInfeasible"), status
    return pulp.value(lp.objective) if status == "kOptimal" else None


def add_groups_and_stack_rule(lp, pieces, x, stack):
    never_grows = {"same-series": ["weight"], "step-down": ["weight", "nominal_depth", "width"], "free": []}[
        stack
    ]
    first_of_group = {}
    for p, piece in enumerate(pieces):
        for group in piece.groups:
            if first_of_group.setdefault(group, p) != p:
                same(lp, x[first_of_group[group]], x[p], "label")
        if p and pieces[p - 1].stack == piece.stack:
            if stack == "same-series":
                same(lp, x[p - 1], x[p], "series")
            for name in never_grows:
                lp += total(x[p], lambda s, n=name: getattr(s, n)) <= total(
                    x[p - 1], lambda s, n=name: getattr(s, n)
                )


def total(row, measure):
    return expression([(v, float(measure(s))) for s, v in row.items() if measure(s)])


def same(lp, a, b, name):
    for value in sorted({getattr(shape, name) for shape in (*a, *b)}):
        lp.addConstraint(
            total(a, lambda s, v=value: getattr(s, name) == v)
            == total(b, lambda s, v=value: getattr(s, name) == v)
        )
