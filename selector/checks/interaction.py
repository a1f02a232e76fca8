"""The ratio of required to available strength, over all combinations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.checks.beam_columns import AXES, BeamColumns, Capacity
from selector.checks.bending_calculation import Members, explain
from selector.checks.screens import Screen
from selector.codes import h1
from selector.codes.calculation import SCRATCH, Calculation
from selector.codes.flexure import EDITIONS, flexure, has_flexure
from selector.errors import InputError, listed
from selector.grid.axial import Axial
from selector.loads.calculation import record_loads
from selector.loads.demands import Demands
from selector.loads.review import named, rows_of
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

CELLS_PER_PASS = 40_000  # arrays of this size stay in the processor's cache
UNIFORM = np.ones(1)  # Cb
_STATES = np.array(
    [
        ("", ""),
        ("tensile yielding", "D2-1"),
        ("flexure of a web or wall too slender for the clauses in use", "B4.1b"),
        *((f"{sense} and flexure", f"H1-1{part}") for sense in ("compression", "tension") for part in "ab"),
    ],
    dtype=object,
)
COMPRESSION, YIELDING, NO_CLAUSE, WITH_FLEXURE = range(4)


@dataclass(frozen=True, slots=True)
class Bending:
    """The moments of the governing combination in kip-ft, amplified, and the strengths they meet."""

    required_x: float
    available_x: float
    required_y: float
    available_y: float


@dataclass(frozen=True, slots=True)
class Governing:
    """The worst combination for one member."""

    ratio: float  # infinite where there is no strength
    combination: str
    required: float  # axial, kips; never negative: in tension `limit_state` says so
    available: float  # axial, kips
    limit_state: str = ""  # with `equation`, empty where compression alone governs
    equation: str = ""
    bending: Bending | None = None
    uplift: float = 0.0  # the largest net tension under any combination, kips


class Worst(NamedTuple):
    """The governing combination of each of some members."""

    ratio: Floats
    combinations: Ints
    Pr: Floats
    tension: Bools
    sections: Sections
    capacities: tuple[Capacity, ...]  # in compression and in tension; empty where nothing bends


class Interaction:
    """`self_weight` is the unfactored weight of columns that a segment carries, in kips.

    More of it never turns a fail into a pass: the proof of optimality rests on that. So checks in
    tension leave it out.
    """

    def __init__(
        self, building: Building, rules: Rules, sections: Sections, demands: Demands, eligible: Bools
    ) -> None:
        self._building, self._rules, self._sections, self._demands = building, rules, sections, demands
        self._columns: BeamColumns | None = None
        self.warnings: tuple[str, ...] = ()
        if demands.moments is not None or demands.joints is not None:
            columns = BeamColumns(building, rules, demands)
            if columns.bent.any():
                _refuse_unchecked(building, rules, sections, eligible, np.any(columns.bent, axis=0))
                self._columns, self.warnings = columns, tuple(_cautions(building, columns))

    @cached_property
    def _peaks(self) -> tuple[tuple[float, Floats], ...]:
        """For each factor on self-weight, each segment's largest compression under those combinations."""
        forces = self._demands.compression(np.arange(len(self._building.segments)), None)
        factors = self._demands.on_self_weight
        return tuple((factor, forces[:, factors == factor].max(axis=1)) for factor in np.unique(factors))

    @cached_property
    def _entries(self) -> tuple[Bools, Bools]:
        """[segment, combination]: the checks in compression, and those in tension."""
        demands = self._demands
        pulled = demands.axial < 0
        return demands.applies & (~pulled | demands.weighed[:, None]), pulled

    @cached_property
    def _screens(self) -> dict[bool, Screen]:
        assert self._columns
        bent = np.any(self._columns.bent, axis=0)[:, None]
        return {
            tension: Screen(self._columns, entries & bent, tension)
            for tension, entries in zip((False, True), self._entries, strict=True)
            if (entries & bent).any()
        }

    @cached_property
    def _member_of(self) -> Ints:
        """Equal numbers for segments whose flexural strengths are equal."""
        numbers: dict[object, int] = {}
        members = (segment.member for segment in self._building.segments)
        assert self._columns
        keys = zip(members, self._columns.lateral_lengths[1].tolist(), strict=True)
        alike = ((m.lb, lby, m.fy, m.grade, m.other_steels) for m, lby in keys)
        return np.array([numbers.setdefault(key, len(numbers)) for key in alike])

    def _tensile(
        self, s: Sections, fy: Floats, calc: Calculation = SCRATCH, where: Bools | bool = True
    ) -> Floats:
        steel = np.where(s.form == "timber", np.nan, s.area)  # its `fy` is a crushing stress
        Pn = calc.apply("Tension", h1.tensile_yielding, where=where, Fy=fy, Ag=steel)
        return calc.apply("Tension", h1.AVAILABLE_TENSION[self._rules.method], where=where, Pn=Pn)

    def _flexure(self, s: Sections, fy: Floats, segments: Ints) -> tuple[Floats, Floats, Floats]:
        assert self._columns
        lengths = zip(AXES, self._columns.lateral_lengths[:, segments], strict=True)
        return self._columns.strengths(
            *(flexure(s, axis, fy, lb, UNIFORM, self._rules.spec) for axis, lb in lengths)
        )

    def largest_compression(self, segments: Ints, self_weight: Floats | None) -> Floats:
        """Of all combinations; zero in tension. It broadcasts to [segment, shape], as `self_weight` does."""
        weight = 0.0 if self_weight is None else self_weight
        return reduce(np.maximum, (peak[segments, None] + f * weight for f, peak in self._peaks), np.zeros(1))

    def grid(self, segments: Ints, axial: Axial, self_weight: Floats | None = None) -> Floats:
        """Values [segment, shape] on the same side of the rules' max_ratio as the ratios of `pairs`.

        Without moments they are those ratios.
        """
        size = (len(segments), len(self._sections))
        push = self.largest_compression(segments, self_weight)
        pull = self._demands.uplift[segments, None]
        ratio = h1.axial_ratio(push, np.broadcast_to(axial.available, size))
        if pull.any():
            ratio = np.maximum(
                ratio, np.where(pull > 0, h1.axial_ratio(pull, self._tensile(self._sections, axial.fy)), 0)
            )
        if self._columns:
            with np.errstate(divide="ignore", invalid="ignore"):
                self._bend(ratio, segments, axial, {False: push, True: pull}, self_weight)
        return ratio

    def _bend(
        self,
        ratio: Floats,
        segments: Ints,
        axial: Axial,
        peaks: dict[bool, Floats],
        self_weight: Floats | None,
    ) -> None:
        assert self._columns
        s, columns, limit = self._sections, self._columns, self._rules.max_ratio
        fy, Pc, lcx, lcy = (
            np.broadcast_to(v, ratio.shape)
            for v in (axial.fy, axial.available, axial.elastic_lcx, axial.elastic_lcy)
        )
        _, first, member = np.unique(self._member_of[segments], return_index=True, return_inverse=True)
        strengths = self._flexure(s, fy[first], segments[first, None])
        weights = None if self_weight is None else np.broadcast_to(self_weight, ratio.shape)
        for tension, screen in self._screens.items():
            checked = np.flatnonzero(screen.count[segments])
            step = max(1, CELLS_PER_PASS // len(s))
            for rows in (checked[start : start + step] for start in range(0, len(checked), step)):
                local, lateral, minor = (values[member[rows]] for values in strengths)
                capacity = columns.capacity(
                    segments[rows, None],
                    s,
                    fy[rows],
                    self._tensile(s, fy[rows]) if tension else Pc[rows],
                    (lcx[rows], lcy[rows]),
                    (local, lateral, minor),
                    tension,
                )
                part, weight = ratio[rows], None if tension or weights is None else weights[rows]
                screen.raise_ratios(part, segments[rows], peaks[tension][rows], capacity, weight, limit)
                ratio[rows] = part

    def worst(self, segments: Ints, shapes: Ints, axial: Axial, self_weight: Floats | None) -> Worst:
        """For each (segments[i], shapes[i]), of all combinations. `axial.available` may be [combination, i]."""
        demands, s = self._demands, self._sections.take(shapes)
        strengths = axial.available, self._tensile(s, axial.fy)
        capacities = self._capacities(segments, s, axial, strengths) if self._columns else ()
        pushed = demands.compression(segments, self_weight)
        ratio, governing, Pr = self._worst(
            segments, pushed, strengths[0], capacities[0] if capacities else None, False
        )
        tension = np.zeros(len(segments), dtype=bool)
        if len(rows := np.flatnonzero(demands.uplift[segments])):
            pulled = np.where(self._entries[1][segments[rows]], -demands.axial[segments[rows]], -np.inf)
            some = capacities[1].picked(lambda values: values[rows]) if capacities else None
            in_tension = self._worst(segments[rows], pulled, strengths[1][rows], some, True)
            tension[rows] = worse = in_tension[0] > ratio[rows]
            ratio[tension], governing[tension], Pr[tension] = (values[worse] for values in in_tension)
        return Worst(ratio, governing, Pr, tension, s, capacities)

    def pairs(
        self,
        segments: Ints,
        shapes: Ints,
        axial: Axial,
        self_weight: Floats | None = None,
        calc: Calculation = SCRATCH,
        worst: Worst | None = None,
    ) -> list[Governing]:
        """`worst` in full, for a report. Where it is given, `axial` is that of its combinations."""
        demands, each = self._demands, np.arange(len(segments))
        ratio, governing, Pr, tension, s, capacities = worst or self.worst(
            segments, shapes, axial, self_weight
        )
        Pc = np.where(tension, self._tensile(s, axial.fy), axial.available)

        if calc.recording:
            weight = np.zeros(len(each)) if self_weight is None else np.where(tension, 0.0, self_weight)
            force = demands.axial[segments, governing] + demands.on_self_weight[governing] * weight
            record_loads(calc, demands, segments, governing, weight, force)
            self._tensile(s, axial.fy, calc, tension)
        state = np.where(tension, YIELDING, COMPRESSION)
        bending: list[Bending | None] = [None] * len(each)
        bent = np.zeros(len(each), dtype=bool)
        if self._columns:
            members = Members(segments, s, axial, governing, Pr, Pc, tension)
            with np.errstate(divide="ignore", invalid="ignore"):
                x, y = explain(self._columns, members, capacities, self._rules.spec, calc)
            bent, p = x.bent | y.bent, h1.axial_ratio(Pr, Pc)
            state = np.where(
                bent & (ratio > p), WITH_FLEXURE + 2 * tension + (p < h1.LARGE_AXIAL_FROM), state
            )
            state[(x.bent & np.isnan(x.available)) | (y.bent & np.isnan(y.available))] = NO_CLAUSE
            moments = np.nan_to_num([x.required, x.available, y.required, y.available], posinf=np.inf)
            for i, its_bending in zip(
                np.flatnonzero(bent).tolist(), map(Bending, *moments[:, bent].tolist()), strict=True
            ):
                bending[i] = its_bending
        calc.note("Check", "Pr", Pr, "kips", "required axial strength", where=~bent)
        calc.apply("Check", h1.axial_ratio, where=~bent, Pr=Pr, Pc=Pc)
        calc.note("Check", "ratio", ratio, "", "the largest of all combinations", where=bent)
        states, equations = _STATES[state].T.tolist()
        names, uplift = demands.names_of(segments, governing), demands.uplift[segments].tolist()
        return list(
            map(
                Governing, ratio.tolist(), names, Pr.tolist(), Pc.tolist(), states, equations, bending, uplift
            )
        )

    def _worst(
        self, segments: Ints, forces: Floats, Pc: Floats, capacity: Capacity | None, tension: bool
    ) -> tuple[Floats, Ints, Floats]:
        """Each member's largest ratio in one sense, with its combination and axial force.

        `forces` is [member, combination], and -inf for a combination that is not to be checked.
        """
        each, forces = np.arange(len(segments)), forces.T
        Pr = np.maximum(forces, 0.0)
        ratios = h1.axial_ratio(Pr, Pc)
        if self._columns and capacity:
            every = np.arange(len(forces))[:, None]
            with np.errstate(divide="ignore", invalid="ignore"):
                bent = self._columns.ratio(segments, every, Pr, capacity, tension)
            np.maximum(ratios, bent, out=ratios, where=self._entries[tension].T.take(segments, axis=1))
        ratios[forces == -np.inf] = -1.0
        ratio = ratios.max(axis=0)
        # Where no strength is left, many combinations tie: name the one with the largest force.
        worst = np.where(ratios == ratio, forces, -np.inf).argmax(axis=0)
        return ratio, worst, Pr[worst, each]

    def _capacities(
        self, segments: Ints, s: Sections, axial: Axial, strengths: tuple[Floats, Floats]
    ) -> tuple[Capacity, ...]:
        """In compression and in tension."""
        assert self._columns
        bending = self._flexure(s, np.asarray(axial.fy), segments)
        with np.errstate(divide="ignore", invalid="ignore"):
            return tuple(
                self._columns.capacity(
                    segments, s, axial.fy, Pc, (axial.elastic_lcx, axial.elastic_lcy), bending, bool(sense)
                )
                for sense, Pc in enumerate(strengths)
            )


def _refuse_unchecked(building: Building, rules: Rules, s: Sections, eligible: Bools, bent: Bools) -> None:
    if rules.spec not in EDITIONS:
        raise InputError(
            f"{building.source}: there are moments ({rows_of(building, bent)}), and --spec {rules.spec} has no"
            f" flexure check. Use one of {', '.join(EDITIONS)}."
        )
    unchecked = eligible[:, ~has_flexure(s)] & bent[:, None]
    if unchecked.any():
        labels = s.label[~has_flexure(s)][np.any(unchecked, axis=0)].tolist()
        raise InputError(
            f"{building.source}: there are moments ({rows_of(building, np.any(unchecked, axis=1))}), and no flexure"
            f" check for {listed(labels)}. Rolled I-shapes, HSS and pipe have one: keep to those,"
            " with --shapes or the column shapes."
        )


def _cautions(building: Building, columns: BeamColumns) -> Iterator[str]:
    sways = np.any(columns.bent & columns.sways, axis=0)
    if sways.any():
        yield (
            f"K is above 1 for {named(building, sways)}. B1 covers only bending between the ends: the moments"
            " given must include sway amplification (B2)."
        )
