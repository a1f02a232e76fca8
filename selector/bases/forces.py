"""The forces at a column's base, or at a splice, under every combination."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from selector.arrays import Floats, Ints
from selector.building.pieces import Piece
from selector.checks.beam_columns import AXES, Diagram
from selector.checks.checker import Checker, shapes_of_segments
from selector.checks.continuity import splices_of
from selector.loads.demands import Demands, demands
from selector.loads.joints import BOTTOM, TOP, eccentricities
from selector.rules.settings import Rules

NOISE = 1e-6  # kip-ft: what moments that cancel leave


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
        found = [max(self.cases, key=lambda case: case.p)]
        found += [min(self.cases, key=lambda case: case.p)] * (self.tension > 0)
        found += [max(self.cases, key=lambda case: (case.mx, -case.p))] * (self.mx > 0)
        found += [max(self.cases, key=lambda case: (case.my, -case.p))] * (self.my > 0)
        return tuple(dict.fromkeys(found))


def forces_under(
    checker: Checker, rules: Rules, pieces: Sequence[Piece], choice: Ints, wanted: Ints
) -> list[Forces]:
    """At the lower end of each piece in `wanted`, when piece i has shape choice[i].

    The columns' own weight presses on the concrete, and it also holds a plate down. So a case with a moment or
    with tension comes both with it and without.
    """
    found, shapes = checker.demands, shapes_of_segments(pieces, choice)
    segments = np.array([pieces[n].segments.start for n in wanted.tolist()], dtype=np.intp)
    around = checker.surroundings(pieces, choice, rules.splice_height).take(segments)
    weight = np.zeros(len(segments)) if around.self_weight is None else around.self_weight
    bare, own = found.axial[segments], np.outer(weight, found.on_self_weight)
    moments, b1 = np.zeros((2, *bare.shape)), np.ones((2, *bare.shape))
    if found.moments is not None or found.joints is not None:
        building = checker.building
        # The checker's moments suit the member: the largest along it, beside any shape at a splice.
        in_place = demands(building, rules, splices_of(building, rules, checker.sections, shapes))
        rise = [
            rules.splice_height * pieces[n].spliced_below / building.segments[i].height
            for n, i in zip(wanted.tolist(), segments.tolist(), strict=True)
        ]
        moments = _moments(checker, in_place, segments, shapes[segments], np.array(rise)[:, None])
        if columns := checker.interaction.beam_columns:
            axial, _ = checker.axial.pairs(segments, shapes[segments], around.neighbours)
            capacity = checker.interaction.worst(segments, shapes[segments], axial, weight).capacities[0]
            every, Pr = np.arange(bare.shape[1])[:, None], np.maximum(bare + own, 0.0).T
            for axis in range(2):
                for ends in columns.patterns(segments, every, axis, capacity.ey if axis else capacity.ex):
                    d = capacity.limited(axis, columns.diagram(segments, axis, ends))
                    with np.errstate(divide="ignore", invalid="ignore"):
                        factor = columns.amplify(axis, Diagram(np.ones(1), d.Cm, d.Cb), Pr, capacity)
                    b1[axis] = np.fmax(b1[axis], np.where(columns.amplified[axis, segments], factor, 1.0).T)
    b1 = np.where(moments > 0, b1, 1.0)
    table = np.stack((bare, own, *(moments * b1), b1[0]), axis=2)

    forces = []
    for row, i in zip(table, segments.tolist(), strict=True):
        applies = np.flatnonzero(found.applies[i])
        cases = []
        for name, (p, added, mx, my, factor) in zip(
            found.names_of(np.full(len(applies), i), applies), row[applies].tolist(), strict=True
        ):
            cases.append(LoadCase(name, p + added, mx, my, added, factor))
            if added and (mx or my or p < 0):
                cases.append(LoadCase(f"{name}, without self-weight", p, mx, my, 0.0, factor))
        forces.append(Forces(tuple(cases)))
    return forces


def _moments(checker: Checker, found: Demands, segments: Ints, shapes: Ints, rise: Floats) -> Floats:
    """First-order, [axis, segment, combination], at `rise` of the way up. One whose place is unknown counts."""
    arms = eccentricities(checker.sections.take(shapes), checker.rules.connection_offset)
    moments = np.zeros((2, len(segments), len(found.combinations)))
    rows = [checker.building.segments[i].rows[0].values for i in segments.tolist()]
    for axis, name in enumerate(AXES):
        anywhere, top, bottom = np.zeros(3) if found.moments is None else found.moments[axis][:, segments]
        given = bottom + (top - bottom) * rise
        shares = [np.zeros(1)]
        if found.joints is not None:
            ends = found.joints[axis][:, :, segments] * arms[axis][:, None]
            # A base that only the alignment chart calls fixed takes its half of the top's moment all the same.
            fixed = np.array([[str(row.get(f"base_{name}")).casefold() == "fixed"] for row in rows])
            bottoms = np.where(fixed & ~ends[BOTTOM].any(axis=0), -ends[TOP] / 2, ends[BOTTOM])
            shares = [b + (t - b) * rise for t in ends[TOP] for b in bottoms]
        moments[axis] = np.abs(anywhere) + np.max([np.abs(given + share) for share in shares], axis=0)
    return np.where(moments > NOISE, moments, 0.0)
