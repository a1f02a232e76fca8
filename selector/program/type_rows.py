"""The rows of the integer program that limit the number of types. Only stacks of one outline can share a type.

Where an outline's types are few enough to list, the rows are those of a p-median problem, whose relaxation is tight:

    t[k]     type k is used
    w[k, s]  stack s has type k           w <= t,  x[piece, j] = Σ w over the types that give that piece shape j

Otherwise the outline gets empty slots, and the program fills them. That is small, but slow to prove
unless the stacks are very few:

    t[k]     slot k is used
    z[k, tier, j]  it has shape j there   Σ z <= t
    w[k, s]  stack s is in slot k         w <= t,  x + w - z <= 1

An outline that can have only one type needs neither: its stacks' x are equal. In all, Σ t <= max_types.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from selector.arrays import Bools, Ints
from selector.program.problem import Problem

Terms = list[tuple[Any, float]]
AddRow = Callable[[Terms, str, float], None]
MOST_PAIRS = 60_000  # of a type and a stack, in a building whose types are all listed
SIMPLEX_PAIRS = 10_000  # beyond it, the simplex method stalls on the rows w <= t


@dataclass(frozen=True, eq=False)
class TypeList:
    """Types that the stacks of one outline may have."""

    pieces: Ints  # [stack, tier]
    shapes: Ints  # [type, tier]
    serves: Bools  # [type, stack]

    @property
    def pairs(self) -> int:
        """Of a type and a stack that it serves."""
        return int(np.count_nonzero(self.serves))

    def take(self, types: Ints) -> "TypeList":
        return TypeList(self.pieces, self.shapes[types], self.serves[types])

    def within(self, serves: Bools) -> "TypeList":
        """With these pairs alone, and without the types that then serve nothing."""
        return TypeList(self.pieces, self.shapes, serves).take(np.flatnonzero(serves.any(axis=1)))


def every_type(problem: Problem, pieces: Ints, most_pairs: int) -> TypeList | None:
    """Every run of options that the stack rule allows to some stack of an outline. None if they are too many."""
    shapes, serves = np.zeros((1, 0), dtype=np.intp), np.ones((1, len(pieces)), dtype=bool)
    for tier in pieces.T:
        options = problem.options[tier]
        reach = serves.astype(np.float32) @ options.astype(np.float32)
        if shapes.shape[1]:
            reach *= problem.candidates.fits[shapes[:, -1]]
        if reach.sum() > most_pairs:
            return None
        below, shape = np.nonzero(reach)
        shapes, serves = np.column_stack([shapes[below], shape]), serves[below] & options.T[shape]
    return TypeList(pieces, shapes, serves)


class TypeRows:
    def __init__(self, lp: Any, row: AddRow, slots: bool = False) -> None:
        """With `slots`, no outline's types are listed."""
        self._lp, self._row, self._most_pairs = lp, row, 0 if slots else MOST_PAIRS
        self._used: Terms = []
        self._listed: list[tuple[TypeList, list[Any], list[dict[int, Any]]]] = []

    @property
    def are_listed(self) -> bool:
        return bool(self._listed)

    @property
    def large(self) -> bool:
        return sum(listed.pairs for listed, _, _ in self._listed) > SIMPLEX_PAIRS

    def add_list(self, listed: TypeList) -> list[dict[int, Any]]:
        """Each stack takes one of the listed types. Gives w, as [stack][type]."""
        outline = listed.pieces[0, 0]
        used = [self._lp.add_variable(f"t_{outline}_{k}", 0, 1, "Integer") for k in range(len(listed.shapes))]
        has = []
        for base, serves in zip(listed.pieces[:, 0].tolist(), listed.serves.T, strict=True):
            has.append(
                {k: self._lp.add_variable(f"w_{base}_{k}", 0, 1) for k in np.flatnonzero(serves).tolist()}
            )
            self._one_of(has[-1], used)
        self._used += [(t, 1.0) for t in used]
        self._listed.append((listed, used, has))
        return has

    def add_all(self, problem: Problem, x: dict[int, dict[int, Any]], lists: Sequence[TypeList] = ()) -> None:
        """The whole rule, tied to x. Without `lists` it cuts off no schedule that keeps to the limit."""
        assert problem.max_types is not None
        outlines, node = problem.stacks.outlines, problem.stacks.node
        pairs, extra_types = self._most_pairs, problem.max_types - len(outlines)
        for number, pieces in enumerate(outlines):
            if (len(pieces) == 1 or extra_types <= 0) and not lists:
                self._add_one_type(problem, pieces, x)
            elif listed := lists[number] if lists else every_type(problem, pieces, pairs):
                pairs -= listed.pairs
                for nodes, has in zip(node[pieces].tolist(), self.add_list(listed), strict=True):
                    self._tie(has, listed.shapes, [x.get(n, {}) for n in nodes])
            else:
                self._add_slots(problem, pieces, x, min(extra_types + 1, len(pieces)))
        self.limit(problem.max_types)

    def limit(self, most: int) -> None:
        self._row(self._used, "<=", most)

    def values(self, choice: Ints) -> dict[str, float]:
        """The listed types' variables for a choice, as a solver's start."""
        values: dict[str, float] = {}
        for listed, used, has in self._listed:
            taken = (listed.shapes[:, None] == choice[listed.pieces]).all(axis=2)
            values |= {t.name: float(on) for t, on in zip(used, taken.any(axis=1).tolist(), strict=True)}
            values |= {w.name: float(taken[k, s]) for s, row in enumerate(has) for k, w in row.items()}
        return values

    def used(self) -> list[Bools]:
        """For each list, the types that the solution uses."""
        return [np.array([(t.varValue or 0.0) > 0.5 for t in used]) for _, used, _ in self._listed]

    def _one_of(self, has: dict[int, Any], used: Sequence[Any]) -> None:
        self._row([(w, 1.0) for w in has.values()], "==", 1)
        for k, w in has.items():
            self._row([(w, 1.0), (used[k], -1.0)], "<=", 0)

    def _tie(self, has: dict[int, Any], shapes: Ints, tiers: Sequence[dict[int, Any]]) -> None:
        for tier, row in enumerate(tiers):
            giving: dict[int, Terms] = defaultdict(list)
            for j, w in zip(shapes[list(has), tier].tolist(), has.values(), strict=True):
                giving[j].append((w, -1.0))
            for j, x in row.items():
                self._row([(x, 1.0), *giving[j]], "==", 0)

    def _add_one_type(self, problem: Problem, pieces: Ints, x: dict[int, dict[int, Any]]) -> None:
        self._used.append((self._lp.add_variable(f"t_{pieces[0, 0]}", 1, 1), 1.0))
        for first, other in zip(np.tile(pieces[0], len(pieces) - 1), pieces[1:].ravel(), strict=True):
            ours, theirs = (x.get(problem.stacks.node[p], {}) for p in (first, other))
            if problem.stacks.node[first] == problem.stacks.node[other]:
                continue
            # A piece without variables has its one option for certain.
            fixed = problem.options[other] * float(not theirs) - problem.options[first] * float(not ours)
            for j in np.flatnonzero(problem.options[first] | problem.options[other]).tolist():
                terms = [(row[j], sign) for row, sign in ((ours, 1.0), (theirs, -1.0)) if j in row]
                self._row(terms, "==", float(fixed[j]))

    def _add_slots(self, problem: Problem, pieces: Ints, x: dict[int, dict[int, Any]], slots: int) -> None:
        outline, new = pieces[0, 0], self._lp.add_variable
        used = [new(f"t_{outline}_{k}", 0, 1, "Integer") for k in range(slots)]
        self._used += [(t, 1.0) for t in used]
        z: dict[tuple[int, int], dict[int, Any]] = {}
        for tier, alike in enumerate(pieces.T):
            options = problem.options[alike].any(axis=0)
            for k, t in enumerate(used):
                z[k, tier] = {
                    j: new(f"z_{outline}_{k}_{tier}_{j}", 0, 1) for j in np.flatnonzero(options).tolist()
                }
                self._row([*((v, 1.0) for v in z[k, tier].values()), (t, -1.0)], "<=", 0)
        for s, stack in enumerate(pieces.tolist()):
            # Slots are numbered by their first stacks, so that no schedule comes in several orders.
            has = {k: new(f"w_{stack[0]}_{k}", 0, 1, "Integer") for k in range(min(s + 1, slots))}
            self._one_of(has, used)
            for tier, p in enumerate(stack):
                row = x.get(problem.stacks.node[p])
                for k, w in has.items():
                    if row is None:
                        self._row([(w, 1.0), (z[k, tier][problem.options[p].argmax()], -1.0)], "<=", 0)
                    for j, chosen in (row or {}).items():
                        self._row([(chosen, 1.0), (w, 1.0), (z[k, tier][j], -1.0)], "<=", 1)
