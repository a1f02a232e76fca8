"""The forces at a column's base, or at a splice, under every combination."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from selector.arrays import Floats, Ints
from selector.building.loading import GRAVITY
from selector.building.pieces import Piece
from selector.building.segment import Segment
from selector.checks.beam_columns import AXES, BeamColumns, Diagram
from selector.checks.checker import Checker, Surroundings, shapes_of_segments
from selector.checks.stiffness import NO_MOMENT
from selector.loads.demands import Demands, demands
from selector.loads.joints import PATTERNED, eccentricities
from selector.loads.shares import BOTTOM, TOP
from selector.rules.settings import Rules


class LoadCase(NamedTuple):
    """Forces that act together, in kips and kip-ft. P is positive in compression; moments have no sign."""

    combination: str
    p: float
    mx: float = 0.0
    my: float = 0.0
    self_weight: float = 0.0  # the columns' own, factored, and included in p
    b1: float = 1.0  # included in mx


@dataclass(frozen=True)
class Forces:
    cases: tuple[LoadCase, ...]

    @property
    def compression(self) -> float:
        return max(0.0, *(case.p for case in self.cases))

    @property
    def tension(self) -> float:
        return max(0.0, *(-case.p for case in self.cases))

    @property
    def mx(self) -> float:
        return max(case.mx for case in self.cases)

    @property
    def my(self) -> float:
        return max(case.my for case in self.cases)

    @property
    def extremes(self) -> tuple[LoadCase, ...]:
        """The cases with the most compression, tension and moment about each axis."""
        governing = [max(self.cases, key=lambda case: case.p)]
        governing += [min(self.cases, key=lambda case: case.p)] * (self.tension > 0)
        governing += [max(self.cases, key=lambda case: (case.mx, -case.p))] * (self.mx > 0)
        governing += [max(self.cases, key=lambda case: (case.my, -case.p))] * (self.my > 0)
        return tuple(dict.fromkeys(governing))


def forces_under(
    checker: Checker, rules: Rules, pieces: Sequence[Piece], choice: Ints, wanted: Ints
) -> list[Forces]:
    """At the lower end of each piece in `wanted`, when piece i has shape choice[i].

    Weight presses on the concrete, and it also holds a plate down. So under a moment each variable load is also
    taken as absent, and a case with a moment or with tension comes both with the columns' own weight and without.
    """
    loads, building, shapes = checker.demands, checker.building, shapes_of_segments(pieces, choice)
    segments = np.array([pieces[n].segments.start for n in wanted.tolist()], dtype=np.intp)
    around = checker.surroundings(pieces, choice, rules.splice_height).take(segments)
    weight = np.zeros(len(segments)) if around.self_weight is None else around.self_weight
    bent = loads.moments is not None or loads.joints is not None
    if bent:
        # The checker's moments suit the member: the largest along it.
        loads = demands(building, rules, checker.as_spliced(shapes).splices, any_absent=True)
    bare, own = loads.axial[segments], np.outer(weight, loads.on_self_weight)
    moments, b1 = np.zeros((2, *bare.shape)), np.ones((2, *bare.shape))
    if bent:
        rise = [
            rules.splice_height * pieces[n].spliced_below / building.segments[i].height
            for n, i in zip(wanted.tolist(), segments.tolist(), strict=True)
        ]
        moments = _moments(checker, loads, segments, shapes[segments], np.array(rise)[:, None])
        b1 = np.where(
            moments > 0, _amplifiers(checker, loads, segments, shapes[segments], around, bare + own), 1.0
        )
    table = np.stack((bare, own, _patterned(loads, segments), *(moments * b1), b1[0]), axis=2)

    forces = []
    for row, i in zip(table, segments.tolist(), strict=True):
        applies, cases = np.flatnonzero(loads.applies[i]), []
        names = loads.names_of(np.full(len(applies), i), applies)
        for name, (p, added, live, mx, my, factor) in zip(names, row[applies].tolist(), strict=True):
            cases.append(LoadCase(name, p + added, mx, my, added, factor))
            if added and (mx or my or p < 0):
                cases.append(LoadCase(f"{name}, without self-weight", p, mx, my, 0.0, factor))
            if live and (mx or my):
                cases.append(
                    LoadCase(f"{name}, with the least P of any pattern", p - live, mx, my, 0.0, factor)
                )
        forces.append(Forces(tuple(cases)))
    return forces


def _patterned(demand: Demands, segments: Ints) -> Floats:
    """[segment, combination]: the live load in P, where its beam reactions bend the column only when some are absent."""
    live, loads = np.zeros((len(segments), len(demand.combinations))), demand.table.loads
    if demand.joints is None:
        return live
    kinds = np.array(GRAVITY)[PATTERNED].tolist()
    for k, combination in enumerate(demand.combinations):
        for j, factor in combination.factors:
            if loads[j].kind in kinds:
                live[:, k] += factor * np.maximum(demand.table.axial[segments, j], 0.0)
        if demand.table.floors:
            live[:, k] += combination.on_heavy_live * demand.table.floors.heavy[segments]
    ends = demand.joints[:, :, :, segments]
    return np.where(np.any(ends[:, :, 0] != ends[:, :, 1], axis=(0, 1)), live, 0.0)


def _amplifiers(
    checker: Checker, loads: Demands, segments: Ints, shapes: Ints, around: Surroundings, P: Floats
) -> Floats:
    """B1 [axis, segment, combination], as the column's own check takes it."""
    columns, every = BeamColumns(checker.lengthened, checker.rules, loads), np.arange(P.shape[1])[:, None]
    axial, _ = checker.axial.pairs(segments, shapes, around.neighbours)
    b1, one, lengths = np.ones((2, *P.shape)), np.ones(len(segments)), (axial.elastic_lcx, axial.elastic_lcy)
    with np.errstate(divide="ignore", invalid="ignore"):
        # No strength bears on B1.
        capacity = columns.capacity(
            segments, checker.sections.take(shapes), axial.fy, one, lengths, (one, one, one), False
        )
        for axis in range(2):
            for ends in columns.patterns(segments, every, axis, capacity.ey if axis else capacity.ex):
                d = capacity.limited(axis, columns.diagram(segments, axis, ends))
                factor = columns.amplify(axis, Diagram(one, d.Cm, d.Cb), np.maximum(P.T, 0.0), capacity)
                b1[axis] = np.fmax(b1[axis], np.where(columns.amplified[axis, segments], factor, 1.0).T)
    return b1


def _moments(checker: Checker, loads: Demands, segments: Ints, shapes: Ints, rise: Floats) -> Floats:
    """First-order, [axis, segment, combination], at `rise` of the way up. One whose place is unknown counts."""
    arms = eccentricities(checker.sections.take(shapes), checker.rules.connection_offset)
    moments = np.zeros((2, len(segments), len(loads.combinations)))
    rows = [checker.building.segments[i] for i in segments.tolist()]
    for axis in range(2):
        anywhere, top, bottom = np.zeros(3) if loads.moments is None else loads.moments[axis][:, segments]
        carried = [_carry_over(segment, axis) for segment in rows]
        bottom = bottom + np.array(carried)[:, None] * top
        given = bottom + (top - bottom) * rise
        shares = [np.zeros(1)]
        if loads.joints is not None:
            ends = loads.joints[axis][:, :, segments] * arms[axis][:, None]
            # A base that only the alignment chart calls fixed takes its half of the top's moment all the same.
            fixed = np.array([[_fixed_in_chart(segment, axis)] for segment in rows])
            bottoms = np.where(fixed & ~ends[BOTTOM].any(axis=0), -ends[TOP] / 2, ends[BOTTOM])
            shares = [b + (t - b) * rise for t in ends[TOP] for b in bottoms]
        moments[axis] = np.abs(anywhere) + np.max([np.abs(given + share) for share in shares], axis=0)
    return without_noise(moments)


def without_noise(moments: Floats) -> Floats:
    return np.where(moments > NO_MOMENT, moments, 0.0)


def _carry_over(segment: Segment, axis: int) -> float:
    """The share of a moment given at the top that reaches a fixed bottom, where no row gives one there."""
    name, member = AXES[axis], segment.member
    ends, frame = member.ends[axis], member.frames[axis]
    if not (_fixed_in_chart(segment, axis) or (ends and ends[0] in ("fixed", "guided"))):
        return 0.0
    at_bottom = f"{name}_bottom"  # as in mux_bottom and wind_mx_bottom
    if any(column.endswith(at_bottom) for row in segment.rows for column in row.values):
        return 0.0
    if ends and ends[1] == "free":
        return 1.0
    return -1.0 if member.sways_alone(axis) or (frame and frame.sway) else -0.5


def _fixed_in_chart(segment: Segment, axis: int) -> bool:
    return str(segment.rows[0].values.get(f"base_{AXES[axis]}")).casefold() == "fixed"
