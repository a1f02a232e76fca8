"""Checks a building's segments: all candidates at once for the search, or the chosen shapes one by one."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.pieces import Piece
from selector.building.segment import Segment
from selector.checkpoints import checkpoint
from selector.checks.continuity import with_whole_lengths, with_whole_moments
from selector.checks.ductility import Ductility
from selector.checks.interaction import Bending, Interaction, Worst
from selector.checks.splices import splices_between, splices_of
from selector.checks.stiffness import Minimums
from selector.codes.calculation import SCRATCH, Calculation
from selector.constants import ROUNDING
from selector.grid.axial import AxialTable
from selector.grid.struts import Neighbours
from selector.loads.demands import demands
from selector.loads.shares import Splices
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

CELLS_PER_CHUNK = 1_000_000  # bounds the memory of one pass over the grid


@dataclass(frozen=True, slots=True)
class SegmentCheck:
    """One segment in one shape. Forces in kips, lengths in feet."""

    segment: Segment
    shape: str
    ratio: float  # infinite where there is no strength
    required: float
    available: float
    combination: str
    limit_state: str
    equation: str
    slenderness: float
    fy: float
    lcx: float
    lcy: float
    lcz: float
    bending: Bending | None
    uplift: float
    self_weight: float  # of the columns, unfactored, included in `required`
    connectors: int | None
    faults: tuple[str, ...]  # empty when it passes
    notes: tuple[str, ...]

    @property
    def passes(self) -> bool:
        return not self.faults


@dataclass(frozen=True)
class Surroundings:
    """What the other columns do to the members being checked; None where they do nothing."""

    self_weight: Floats | None = None
    neighbours: Neighbours | None = None

    def take(self, index: Ints) -> "Surroundings":
        n = self.neighbours
        return Surroundings(
            None if self.self_weight is None else self.self_weight[index],
            None if n is None else Neighbours(n.below[index], n.above[index]),
        )

    def cells(self, rows: Ints, shapes: Ints, size: tuple[int, ...]) -> "Surroundings":
        """From arrays that broadcast to `size` [segment, shape], one value for each (rows[i], shapes[i])."""
        weight, n = self.self_weight, self.neighbours
        return Surroundings(
            None if weight is None else np.broadcast_to(weight, size)[rows, shapes],
            n
            and Neighbours(
                *(np.broadcast_to(v, (*size, v.shape[-1]))[rows, shapes] for v in (n.below, n.above))
            ),
        )


class Checker:
    def __init__(self, building: Building, rules: Rules, sections: Sections, eligible: Bools) -> None:
        """`eligible` [segment, shape] marks the shapes that each segment may be asked to take."""
        self.building, self.rules, self.sections, self.eligible = building, rules, sections, eligible
        self.members = building.supports.members  # of more than one segment
        self.splices = splices_of(building, rules)
        self.demands = with_whole_moments(demands(building, rules, self.splices), self.members)
        self.lengthened, reaching = with_whole_lengths(building, self.demands)
        building = self.lengthened
        self.axial = AxialTable(building, rules, sections, self.demands, eligible)
        self.interaction = Interaction(building, rules, sections, self.demands, eligible)
        self.ductility = Ductility(building, rules, sections, eligible)
        self.minimums = Minimums(building, rules, sections)
        self.lateral: Bools = self.ductility.applies | self.minimums.applies  # [segment]
        self.warnings = (
            *self.demands.warnings,
            *reaching,
            *self.axial.warnings,
            *self.interaction.warnings,
            *self.ductility.warnings,
        )
        self._surrounded = self.demands.self_weight or bool(self.axial.framed.any())
        self.stepped = bool(self.splices.above) and (
            self.demands.joints is not None or self.demands.moments is not None
        )
        self.coupled = self._surrounded or self.stepped
        self._spliced: dict[bytes, Checker] = {}
        self._checked: dict[int, SegmentCheck] = {}
        self._most_ratio = rules.max_ratio * (1 + ROUNDING)
        self._most_slender = (rules.max_slenderness or np.inf) * (1 + ROUNDING)

    def with_size_limits(self, building: Building) -> "Checker":
        """For a building that differs in its limits on size alone, which leave the grid as it is."""
        twin = copy(self)
        twin.building, twin.passes_alone, twin._checked, twin._spliced = building, self.passes_alone, {}, {}
        return twin

    def as_spliced(self, shapes: Ints) -> "Checker":
        """For a schedule with these shapes, whose steps may send a story more of a joint's moment."""
        if self.demands.joints is None and (self.demands.moments is None or not self.building.supports.posts):
            return self
        if not (twin := self._spliced.get(shapes.tobytes())):
            twin = self.with_splices(splices_between(self.building, self.rules, self.sections, shapes))
            self._spliced = {shapes.tobytes(): twin}
        return twin

    def with_splices(self, splices: Splices) -> "Checker":
        twin = copy(self)
        twin.splices, twin._checked, twin._spliced = splices, {}, {}
        twin.demands = with_whole_moments(demands(self.building, self.rules, splices), self.members)
        twin.interaction = Interaction(
            self.lengthened, self.rules, self.sections, twin.demands, self.eligible
        )
        return twin

    def passes(self, segments: Ints, around: Surroundings) -> Bools:
        """[segment, shape] for all shapes. The arrays in `around` are [segment, shape] too."""
        passed = np.empty((len(segments), len(self.sections)), dtype=bool)
        chunks = max(1, min(len(segments), passed.size // CELLS_PER_CHUNK))
        for rows in np.array_split(np.arange(len(segments)), chunks):
            checkpoint()
            passed[rows] = self._passes(segments[rows], around.take(rows))
            lateral = rows[self.lateral[segments[rows]]]
            if len(lateral):
                Pr = self.interaction.largest_compression(segments[lateral], around.take(lateral).self_weight)
                passed[lateral] &= self.ductility.passes(segments[lateral], Pr)
                passed[lateral] &= self.minimums.passes(segments[lateral])
        return passed

    def _passes(self, segments: Ints, around: Surroundings) -> Bools:
        def under(loads: Floats | None) -> Bools:
            axial = self.axial.grid(segments, around.neighbours, loads)
            ratio = self.interaction.grid(segments, axial, around.self_weight)
            return (ratio <= self._most_ratio) & (axial.slenderness <= self._most_slender) & axial.permitted

        passed = under(None)
        if self.axial.loads is None:
            return passed
        # Each combination's τb lies between 1 and that of the largest loads. Few shapes pass under one alone.
        unsure = np.argwhere(under(self.axial.loads[segments].max(axis=1)) & ~passed)
        step = max(1, CELLS_PER_CHUNK // len(self.demands.combinations))
        for start in range(0, len(unsure), step):
            checkpoint()
            rows, shapes = unsure[start : start + step].T
            worst, slenderness = self._inelastic(
                segments[rows], shapes, around.cells(rows, shapes, passed.shape)
            )
            passed[rows, shapes] = (worst.ratio <= self._most_ratio) & (slenderness <= self._most_slender)
        return passed

    def _inelastic(self, segments: Ints, shapes: Ints, around: Surroundings) -> tuple[Worst, Floats]:
        """With each combination's own τb: the one that governs, and the largest Lc/r under any."""
        axial = self.axial.by_combination(segments, shapes, around.neighbours)
        slenderness = np.where(self.demands.applies[segments].T, axial.slenderness, 0.0).max(axis=0)
        return self.interaction.worst(segments, shapes, axial, around.self_weight), slenderness

    @cached_property
    def passes_alone(self) -> Bools:
        """The whole grid with neighbours of no weight and no stiffness: final unless `coupled`, and a relaxation then."""
        return self.passes(np.arange(len(self.eligible)), self.alone(*self.eligible.shape))

    def alone(self, *shape: int) -> Surroundings:
        """Neighbours of no weight and no stiffness, for an array of members of this shape."""
        none = np.broadcast_to(0.0, (*shape, 2 + self.axial.inelastic))
        return Surroundings(None, Neighbours(none, none) if self.axial.framed.any() else None)

    def surroundings(self, pieces: Sequence[Piece], choice: Ints, splice_height: float) -> Surroundings:
        """Each segment's real surroundings when piece i has shape choice[i]."""
        shapes = shapes_of_segments(pieces, choice)
        weight, neighbours = None, None
        if self.demands.self_weight:
            per_foot = self.sections.weight[shapes]
            own = per_foot * np.array([segment.height for segment in self.building.segments])
            stubs = np.array([piece.segments.stop for piece in pieces if piece.spliced_above], dtype=np.intp)
            own[stubs] += splice_height * (per_foot[stubs - 1] - per_foot[stubs])
            weight = self.demands.carried(own / 1000)
            # The upper shape ends at the splice.
            weight[stubs] -= self.demands.weighed[stubs] * splice_height * per_foot[stubs - 1] / 1000
        if self.axial.framed.any():
            stiffness = self.axial.stiffness(np.arange(len(shapes)), shapes)
            below, above = np.roll(stiffness, 1, axis=0), np.roll(stiffness, -1, axis=0)
            below[[stack[0] for stack in self.building.stacks]] = 0.0
            above[[stack[-1] for stack in self.building.stacks]] = 0.0
            neighbours = Neighbours(below, above)
        return Surroundings(weight, neighbours)

    def heavier(self, around: Surroundings, segments: Ints, pounds: Floats) -> Surroundings:
        """With more weight of columns on those of `segments` that carry any."""
        if around.self_weight is None:
            return around
        return Surroundings(
            around.self_weight + self.demands.weighed[segments] * pounds / 1000, around.neighbours
        )

    def check(
        self, segments: Ints, shapes: Ints, around: Surroundings, calc: Calculation = SCRATCH
    ) -> list[SegmentCheck]:
        """Segment segments[i] in shape shapes[i], straight from the equations."""
        checks = self.check_strength(segments, shapes, around, calc)
        return self.with_lateral_limits(checks, segments, shapes, around, calc)

    def with_lateral_limits(
        self,
        checks: list[SegmentCheck],
        segments: Ints,
        shapes: Ints,
        around: Surroundings,
        calc: Calculation = SCRATCH,
    ) -> list[SegmentCheck]:
        """The checks of these segments, with the limits of ductility and stiffness that the shapes break."""
        if not self.lateral[segments].any():
            return checks
        Pr = self.demands.compression(segments, around.self_weight).max(axis=1, initial=0.0)
        checks = list(checks)
        for i, fault in (
            *self.ductility.faults(segments, shapes, Pr, calc),
            *self.minimums.faults(segments, shapes, calc),
        ):
            checks[i] = replace(checks[i], faults=(*checks[i].faults, fault))
        return checks

    def check_strength(
        self, segments: Ints, shapes: Ints, around: Surroundings, calc: Calculation = SCRATCH
    ) -> list[SegmentCheck]:
        """The part of `check` that AISC 360 asks."""
        inelastic, most_slender, loads = None, None, None
        if self.axial.loads is not None:
            inelastic, most_slender = self._inelastic(segments, shapes, around)
            loads = self.axial.loads[segments, inelastic.combinations]
        axial, details = self.axial.pairs(segments, shapes, around.neighbours, calc, loads)
        worst = self.interaction.pairs(segments, shapes, axial, around.self_weight, calc, inelastic)
        weight = 0.0 if around.self_weight is None else around.self_weight
        numbers = (axial.slenderness, axial.fy, axial.lcx, axial.lcy, axial.lcz, weight, axial.permitted)
        limited = (axial.slenderness if most_slender is None else most_slender).tolist()
        checks = []
        for i, label, detail, w, Lc_r, (slenderness, fy, lcx, lcy, lcz, carried, permitted) in zip(
            segments.tolist(),
            self.sections.label[shapes].tolist(),
            details,
            worst,
            limited,
            zip(*(np.broadcast_to(values, len(segments)).tolist() for values in numbers), strict=True),
            strict=True,
        ):
            limit_state, equation = w.limit_state or detail.limit_state, w.equation or detail.equation
            faults = detail.faults or (() if permitted else ("no clause permits this member",))
            # Written so that NaN fails.
            if not w.ratio <= self._most_ratio and (w.ratio < np.inf or not faults):
                size = (
                    f"ratio {_above(w.ratio, self.rules.max_ratio)}"
                    if w.ratio < np.inf
                    else "no strength left"
                )
                faults += (f"{size} in {limit_state} ({equation})",)
            if Lc_r > self._most_slender:
                faults += (f"Lc/r {_above(Lc_r, self.rules.max_slenderness or 0)}",)
            checks.append(
                SegmentCheck(
                    self.building.segments[i], label, w.ratio, w.required, w.available, w.combination,
                    limit_state, equation, slenderness, fy, lcx, lcy, lcz, w.bending, w.uplift, carried,
                    detail.connectors, faults, detail.notes,
                )
            )  # fmt: skip
        return checks

    def check_all(self, shapes: Ints, around: Surroundings) -> list[SegmentCheck]:
        """Every segment's strength. Scenarios of one study mostly agree, so a check that depends on nothing
        but its segment and its shape is made once."""
        segments = np.arange(len(shapes))
        if self._surrounded:
            return self.check_strength(segments, shapes, around)
        keys = (segments * len(self.sections) + shapes).tolist()
        new = np.flatnonzero([key not in self._checked for key in keys])
        if len(new):
            checks = self.check_strength(new, shapes[new], around)
            self._checked.update(zip((keys[i] for i in new.tolist()), checks, strict=True))
        return [self._checked[key] for key in keys]


def shapes_of_segments(pieces: Sequence[Piece], choice: Ints) -> Ints:
    return np.repeat(choice, [len(piece.segments) for piece in pieces])


def _above(value: float, limit: float) -> str:
    """With enough figures that the two differ."""
    figures = next((n for n in range(4, 12) if f"{value:.{n}g}" != f"{limit:.{n}g}"), 12)
    return f"{value:.{figures}g} exceeds {limit:g}"
