"""From a building and its rules to a problem in arrays: each piece's options, and the rules that link pieces."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.pieces import Piece, outline_of
from selector.checks.checker import Checker
from selector.program.objective import fixed_cost, rates
from selector.program.problem import Candidates, Problem, Quota, Stacks
from selector.program.stack_order import stack_order
from selector.rules.piece_limits import PieceLimit
from selector.rules.schedule_rules import PIECE_LIMITS
from selector.rules.settings import Rules
from selector.units import LB_PER_TON


def nodes_of(building: Building, pieces: Sequence[Piece], by_groups: bool = True) -> Ints:
    """A number for each piece, shared by those that have one shape: in a group, or in a member of two marks."""
    parent = list(range(len(pieces)))

    def root(p: int) -> int:
        while parent[p] != p:
            parent[p] = p = parent[parent[p]]
        return p

    first: dict[str, int] = {}
    for p, piece in enumerate(pieces):
        if piece.segments.start - 1 in building.supports.continued:
            parent[root(p)] = root(p - 1)
        for i in piece.segments if by_groups else ():
            if (group := building.segments[i].group) is not None:
                parent[root(p)] = root(first.setdefault(group.casefold(), p))
    return np.unique([root(p) for p in range(len(pieces))], return_inverse=True)[1]


def ties_of(pieces: Sequence[Piece], node: Ints) -> list[list[int]]:
    """The segments of each node."""
    ties: dict[int, list[int]] = {}
    for piece, number in zip(pieces, node.tolist(), strict=True):
        ties.setdefault(number, []).extend(piece.segments)
    return list(ties.values())


def outlines_of(building: Building, pieces: Sequence[Piece]) -> Ints:
    """A number for each stack, shared by those with the same levels, heights and splices."""
    numbers: dict[object, int] = {}
    stacks = (list(members) for _, members in groupby(pieces, key=lambda piece: piece.stack))
    return np.array([numbers.setdefault(outline_of(building, stack), len(numbers)) for stack in stacks])


@dataclass(frozen=True, eq=False)
class Job:
    """One building under one set of rules, laid out for the search.

    A piece must carry its own segments, and the one that it reaches into when its splice is above a floor. Each such
    pair of a piece and a segment is a `piece_segment`.
    """

    rules: Rules
    pieces: tuple[Piece, ...]
    node: Ints
    checker: Checker

    @property
    def building(self) -> Building:
        return self.checker.building

    @cached_property
    def stacks(self) -> Stacks:
        length, count, carries = np.array(
            [(p.length, p.count, p.spliced_above) for p in self.pieces], dtype=float
        ).T
        outline = outlines_of(self.building, self.pieces) if self.rules.max_types else None
        return Stacks(length, count, carries > 0, self.node, outline)

    @cached_property
    def has_groups(self) -> bool:
        """Whether the column `group` ties any pieces."""
        return self.stacks.grouped and bool(
            self.node.max() < nodes_of(self.building, self.pieces, by_groups=False).max()
        )

    @cached_property
    def candidates(self) -> Candidates:
        s = self.checker.sections
        return Candidates(s.label, rates(s, self.rules), s.weight, s.depth, stack_order(s, self.rules.stack))

    @cached_property
    def starts(self) -> Ints:
        """Each piece's lowest segment."""
        return np.array([piece.segments.start for piece in self.pieces])

    @cached_property
    def tops(self) -> Ints:
        """Each piece's highest segment."""
        return np.append(self.starts[1:] - 1, len(self.building.segments) - 1).astype(np.intp)

    @cached_property
    def piece_segments(self) -> tuple[Ints, Ints]:
        """The piece and the segment of each piece segment, piece by piece from the base."""
        sizes = self.tops - self.starts + 1
        sizes += self.stacks.carries & (self.rules.splice_height > 0)
        piece = np.repeat(np.arange(len(sizes)), sizes)
        return piece, self.starts[piece] + np.arange(len(piece)) - (np.cumsum(sizes) - sizes)[piece]

    @cached_property
    def _first_of_each_piece(self) -> Ints:
        return np.flatnonzero(np.diff(self.piece_segments[0], prepend=-1))

    def in_all_segments(self, holds: Bools) -> Bools:
        """From [piece_segment, shape] to [piece, shape]."""
        first = self._first_of_each_piece
        last = np.append(first[1:], len(holds)) - 1
        in_all = holds[first]
        # Much quicker than reduceat for the few piece segments that a piece has.
        for step in range(1, int((last - first).max()) + 1):
            in_all &= holds[np.minimum(first + step, last)]
        return in_all

    @cached_property
    def limits(self) -> dict[PieceLimit, Floats]:
        """Each limit on size that is set anywhere, and its value for each piece: infinitely loose for none."""
        segments, rules = self.building.segments, self.rules
        own: dict[str, dict[int, float]] = defaultdict(dict)
        for i, segment in enumerate(segments):
            for name, value in segment.limits:
                own[name][i] = value
        limits = {}
        for name, limit in PIECE_LIMITS.items():
            if getattr(rules, name) is not None or name in own:
                tighter = np.minimum if limit.is_max else np.maximum
                values = np.full(len(segments), getattr(rules, name) or limit.sign * np.inf)
                tighter.at(values, list(own[name]), list(own[name].values()))
                limits[limit] = tighter.reduceat(values[self.piece_segments[1]], self._first_of_each_piece)
        return limits

    @cached_property
    def within_limits(self) -> dict[PieceLimit, Bools]:
        """[piece, shape], for each of `limits`."""
        return {
            limit: limit.admits(limit.sizes(self.checker.sections), values[:, None])
            | np.isinf(values)[:, None]
            for limit, values in self.limits.items()
        }

    @cached_property
    def listed(self) -> Bools:
        """[piece, shape]: on the lists of all the piece's rows, or its fixed shape."""
        piece, segment = self.piece_segments
        own = np.minimum(segment, self.tops[piece])
        return self.in_all_segments(self.checker.eligible[own])

    @cached_property
    def strong(self) -> Bools:
        """[piece, shape]: strong and stocky enough, if the other columns had no weight and no stiffness."""
        return self.in_all_segments(self.checker.passes_alone[self.piece_segments[1]])

    @cached_property
    def problem(self) -> Problem:
        rules, stacks, candidates = self.rules, self.stacks, self.candidates
        options = self.listed & self.strong
        for within in self.within_limits.values():
            options &= within
        quotas = []
        if rules.min_repeat > 1:
            quotas.append(Quota(stacks.count, np.ones(len(candidates.rate)), rules.min_repeat, "min_repeat"))
        if rules.min_tons:
            quotas.append(Quota(stacks.feet, candidates.weight, rules.min_tons * LB_PER_TON, "min_tons"))
        shape_cost = rules.shape_cost if rules.objective == "cost" else 0.0
        fixed = fixed_cost(self.pieces, rules) if rules.objective == "cost" else 0.0
        return Problem(
            stacks,
            candidates,
            options,
            rules.max_shapes,
            shape_cost,
            fixed,
            tuple(quotas),
            max_types=rules.max_types,
        )
