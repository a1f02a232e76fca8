"""The choice of one shape for each piece, as arrays. Nothing here knows of steel.

Pieces stand stack by stack from the base, so the piece on top of p is p + 1. A *choice* gives each piece's shape.
"""

from collections.abc import Collection
from dataclasses import MISSING, Field, dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats, Ints, Texts
from selector.program.stack_order import PrefixMinimum

SLACK = 1e-9  # relative: what floating point may add to a sum
EXACT = 5e-8  # a relative gap this small is the solvers' rounding, and counts as none

# The rules between pieces that search/ knows, by their names in `Problem.rules`. Under any other, the PuLP program
# does the work. Before you add a name, teach `only`, `part` and `column_types.heuristics.merged` to renumber its arrays.
KNOWN_RULES = (
    "groups",
    "max_shapes",
    "shape_cost",
    "max_types",
    "quotas",
    "self_weight",
    "landing_weight",
    "conflicts",
    "conflicts_between_stacks",
)


@dataclass(frozen=True, eq=False)
class Stacks:
    """How the pieces are joined."""

    length: Floats
    count: Floats
    carries: Bools  # another piece stands on this one
    node: Ints  # pieces with one number, from 0, get one shape
    outline: Ints | None = None  # of each stack: those with one number may share a type. None: no two may

    @cached_property
    def feet(self) -> Floats:
        return self.length * self.count

    @cached_property
    def bases(self) -> Ints:
        return np.flatnonzero(np.concatenate(([True], ~self.carries[:-1])))

    @cached_property
    def stack(self) -> Ints:
        return np.concatenate(([0], np.cumsum(~self.carries[:-1])))

    @cached_property
    def layers(self) -> list[Ints]:
        """The pieces that carry another, by their height in the stack, from the base."""
        height = np.arange(len(self.carries)) - self.bases[self.stack]
        return [np.flatnonzero(self.carries & (height == level)) for level in range(height.max())]

    @cached_property
    def grouped(self) -> bool:
        return bool(self.node.max() + 1 < len(self.node))

    @cached_property
    def linked(self) -> Ints:
        """A number for each piece, from 0, shared by all that stacks and groups join."""
        label = self.stack
        while self.grouped:
            joined = _least_of(_least_of(label, self.node), self.stack)
            if (joined == label).all():
                break
            label = joined
        return np.unique(label, return_inverse=True)[1]

    @cached_property
    def outlines(self) -> list[Ints]:
        """The pieces of each outline, as [stack, tier]."""
        outline = np.arange(len(self.bases)) if self.outline is None else self.outline
        tiers = np.bincount(self.stack)
        alike = (np.flatnonzero(outline == number) for number in np.unique(outline))
        return [self.bases[stacks, None] + np.arange(tiers[stacks[0]]) for stacks in alike]

    def count_types(self, choice: Ints) -> int:
        return sum(len({stack.tobytes() for stack in choice[pieces]}) for pieces in self.outlines)

    def take(self, pieces: Ints) -> "Stacks":
        """Whole stacks among these."""
        node = np.unique(self.node[pieces], return_inverse=True)[1]
        outline = None if self.outline is None else self.outline[np.unique(self.stack[pieces])]
        return Stacks(self.length[pieces], self.count[pieces], self.carries[pieces], node, outline)


def _least_of(values: Ints, sets: Ints) -> Ints:
    least = np.full(sets.max() + 1, values.max())
    np.minimum.at(least, sets, values)
    return least[sets]


@dataclass(frozen=True, eq=False)
class Candidates:
    """The shapes. Between equal costs, the earlier is preferred."""

    label: Texts
    rate: Floats  # objective per foot
    weight: Floats  # lb per foot
    depth: Floats
    fits: Bools  # [lower, upper]

    @cached_property
    def least_above(self) -> PrefixMinimum:
        """Over the shapes that may stand on each shape."""
        return PrefixMinimum(self.fits)

    @cached_property
    def least_below(self) -> PrefixMinimum:
        return PrefixMinimum(self.fits.T)

    @cached_property
    def free(self) -> bool:
        return bool(self.fits.all())

    @cached_property
    def may_recur(self) -> Bools:
        """The shapes that a stack may leave and come back to further up. The pieces of any other stand together."""
        recurs: Bools = (self.fits & self.fits.T).sum(axis=1) > 1
        return recurs

    @cached_property
    def series(self) -> Ints | None:
        """A series number for each shape, when the order is that simple; else None.

        That is: shapes fit only within a series, and there a cheaper shape fits on any dearer one. The cheapest
        option of each piece then makes a valid stack, once options without support are gone.
        """
        first = (self.fits | self.fits.T).argmax(axis=1)
        same = first[:, None] == first
        if (self.fits & ~same).any() or (same & (self.rate[:, None] >= self.rate) & ~self.fits).any():
            return None
        return np.unique(first, return_inverse=True)[1]

    @cached_property
    def preference(self) -> Floats:
        """The rate, nudged so that the shallower wins a tie and nothing else changes."""
        return self.rate + SLACK * float(self.rate.min()) * self.depth

    @property
    def pound(self) -> float:
        """The objective of the cheapest pound."""
        return float((self.rate / self.weight).min())

    def take(self, shapes: Ints) -> "Candidates":
        fits = self.fits[np.ix_(shapes, shapes)]
        return Candidates(
            self.label[shapes], self.rate[shapes], self.weight[shapes], self.depth[shapes], fits
        )


@dataclass(frozen=True, eq=False)
class Quota:
    """A shape that is used reaches `least`, each piece adding per_piece × per_shape."""

    per_piece: Floats
    per_shape: Floats
    least: float
    rule: str = ""  # the option that asks for it

    def shortfall(self, choice: Ints) -> Floats:
        """What each shape lacks, as a share of `least`; 0 for one that is not used."""
        reached = np.bincount(choice, self.per_piece, len(self.per_shape)) * self.per_shape / self.least
        return np.where((reached > 0) & (reached < 1 - SLACK), 1 - reached, 0.0)


@dataclass(frozen=True, eq=False)
class SelfWeight:
    """Row r: piece[r] in shape j can carry at most capacity_lb[r, j] of other pieces' weight.

    Those are the pieces above it, and the share landing[r, k] of the stack with base piece sources[k].
    """

    piece: Ints
    capacity_lb: Floats
    sources: Ints
    landing: Floats


@dataclass(frozen=True, eq=False)
class Conflict:
    """Not all of these pieces may have a shape from their row of `shapes` at once."""

    pieces: Ints
    shapes: Bools


@dataclass(frozen=True, eq=False)
class Problem:
    """Each field after `options` but `fixed_cost` is a rule between pieces, which is off at its default."""

    stacks: Stacks
    candidates: Candidates
    options: Bools  # [piece, shape]
    max_shapes: int | None = None
    shape_cost: float = 0.0
    fixed_cost: float = 0.0
    quotas: tuple[Quota, ...] = ()
    self_weight: SelfWeight | None = None
    conflicts: tuple[Conflict, ...] = ()
    max_types: int | None = None

    @cached_property
    def rules(self) -> frozenset[str]:
        """The rules between pieces that are on. A new field is among them without a line here."""
        on = {field.name for field in _rule_fields(self) if not _is_default(getattr(self, field.name), field)}
        if self.stacks.grouped:
            on.add("groups")
        if self.self_weight is not None and self.self_weight.landing.any():
            on.add("landing_weight")
        if any(np.ptp(self.stacks.stack[conflict.pieces]) for conflict in self.conflicts):
            on.add("conflicts_between_stacks")
        return frozenset(on)

    def has_only(self, rules: Collection[str]) -> bool:
        """How a reduction asks whether it holds: it names the rules that it was proven for."""
        return self.rules.issubset(rules)

    def keeping(self, rules: Collection[str]) -> "Problem":
        """The relaxation that has no rules but these."""
        if self.has_only(rules):
            return self
        dropped = self.rules.difference(rules)
        off = {field.name: _default(field) for field in _rule_fields(self) if field.name in dropped}
        if "groups" in dropped:
            off["stacks"] = replace(self.stacks, node=np.arange(len(self.options)))
        if "landing_weight" in dropped and self.self_weight is not None:
            own = self.self_weight
            off.setdefault("self_weight", replace(own, sources=own.sources[:0], landing=own.landing[:, :0]))
        if "conflicts_between_stacks" in dropped:
            within_one = (c for c in self.conflicts if not np.ptp(self.stacks.stack[c.pieces]))
            off.setdefault("conflicts", tuple(within_one))
        return replace(self, **off)

    @property
    def counts_shapes(self) -> bool:
        return self.max_shapes is not None or self.shape_cost > 0

    def value(self, choice: Ints) -> float:
        shapes = np.count_nonzero(np.bincount(choice))
        return float(
            (self.stacks.feet * self.candidates.rate[choice]).sum()
            + self.shape_cost * shapes
            + self.fixed_cost
        )

    def holds(self, choice: Ints) -> bool:
        """Whether a choice meets every constraint."""
        stacks, lower = self.stacks, np.flatnonzero(self.stacks.carries)
        of_node = np.empty_like(choice)
        of_node[stacks.node] = choice
        return bool(
            self.options[np.arange(len(choice)), choice].all()
            and self.candidates.fits[choice[lower], choice[lower + 1]].all()
            and (of_node[stacks.node] == choice).all()
            and np.count_nonzero(np.bincount(choice)) <= (self.max_shapes or len(choice))
            and (self.max_types is None or stacks.count_types(choice) <= self.max_types)
            and not any(quota.shortfall(choice).any() for quota in self.quotas)
            and not self.overloaded(choice).size
            and not self.broken(choice)
        )

    def broken(self, choice: Ints) -> list[Conflict]:
        return [c for c in self.conflicts if c.shapes[np.arange(len(c.pieces)), choice[c.pieces]].all()]

    def overloaded(self, choice: Ints) -> Ints:
        """The pieces that cannot carry the weight of the others."""
        if self.self_weight is None:
            return np.empty(0, dtype=np.intp)
        self_weight, own = self.self_weight, self.stacks.length * self.candidates.weight[choice]
        above = np.zeros_like(own)
        for lower in reversed(self.stacks.layers):
            above[lower] = above[lower + 1] + own[lower + 1]
        load = above[self_weight.piece] + self_weight.landing @ (above + own)[self_weight.sources]
        return self_weight.piece[
            load > self_weight.capacity_lb[np.arange(len(load)), choice[self_weight.piece]]
        ]

    def within(self, options: Bools) -> "Problem":
        return replace(self, options=options)

    def part(self, pieces: Ints) -> "Problem":
        """The problem over some whole stacks. What the other stacks add to it is left out, which only eases it."""
        place = np.full(len(self.options), -1)
        place[pieces] = np.arange(len(pieces))
        self_weight = self.self_weight
        if self_weight is not None:
            rows, inside = place[self_weight.piece] >= 0, place[self_weight.sources] >= 0
            landing = self_weight.landing[rows][:, inside]
            self_weight = SelfWeight(
                place[self_weight.piece[rows]],
                self_weight.capacity_lb[rows],
                place[self_weight.sources[inside]],
                landing,
            )
        conflicts = tuple(
            replace(c, pieces=place[c.pieces]) for c in self.conflicts if (place[c.pieces] >= 0).all()
        )
        part = replace(
            self.keeping(KNOWN_RULES), stacks=self.stacks.take(pieces), options=self.options[pieces]
        )
        return replace(part, fixed_cost=0.0, quotas=(), self_weight=self_weight, conflicts=conflicts)

    def only(self, shapes: Ints) -> "Problem":
        """The problem over some of its shapes, numbered anew. A rule that is not known is left out."""
        return replace(
            self.keeping(KNOWN_RULES),
            candidates=self.candidates.take(shapes),
            options=self.options[:, shapes],
            quotas=tuple(replace(quota, per_shape=quota.per_shape[shapes]) for quota in self.quotas),
            self_weight=self.self_weight
            and replace(self.self_weight, capacity_lb=self.self_weight.capacity_lb[:, shapes]),
            conflicts=tuple(
                replace(conflict, shapes=conflict.shapes[:, shapes]) for conflict in self.conflicts
            ),
        )


def _rule_fields(problem: Problem) -> list[Field[Any]]:
    return [f for f in fields(problem) if f.name not in ("stacks", "candidates", "options", "fixed_cost")]


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()


def _is_default(value: object, field: Field[Any]) -> bool:
    default = _default(field)
    return value is default or (not isinstance(value, np.ndarray) and value == default)


class Incumbent:
    """What a search knows so far: its best valid choice, and a value that no choice is below."""

    def __init__(self, problem: Problem, gap: float) -> None:
        self.problem, self.gap = problem, gap
        self.choice: Ints | None = None
        self.value = np.inf
        self.bound = 0.0  # infinite once it is proven that there is no valid choice

    def offer(self, choice: Ints | None) -> bool:
        """Keep `choice` if it is valid and better."""
        if choice is None or (value := self.problem.value(choice)) >= self.value * (1 - SLACK):
            return False
        if not self.problem.holds(choice):
            return False
        self.choice, self.value = choice, value
        return True

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.value))

    def gap_to(self, bound: float) -> float:
        return np.inf if self.choice is None else 1 - bound / self.value

    @property
    def closed(self) -> bool:
        return self.bound == np.inf or within_gap(self.value, self.bound, self.gap)


def within_gap(value: float, bound: float, gap: float) -> bool:
    return bool(bound >= value * (1 - max(gap, EXACT)))
