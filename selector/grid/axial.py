"""The compressive strength of a building's segments in any of the candidate shapes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.rows import problem
from selector.codes.calculation import SCRATCH, Calculation
from selector.codes.compression import OUT_OF_RANGE, Compression, available_strength, compression, describe
from selector.errors import InputError, refuse
from selector.grid.alignment_charts import joint_loads
from selector.grid.assumptions import assumptions, unusable
from selector.grid.builder import build_grid
from selector.grid.struts import Neighbours, Struts
from selector.loads.demands import Demands
from selector.rules.settings import Rules
from selector.shapes.sections import Sections

_SLENDERNESS = attrgetter("buckling.slenderness")
_SWAY = (
    "K from the sway chart assumes that every column of the story helps to resist sway."
    " Where some lean on the frame, give a K that allows for them."
)


@dataclass(frozen=True)
class Axial:
    """Arrays that broadcast to one value per (segment, shape) asked for."""

    available: Floats  # kips; NaN where no clause covers the member
    slenderness: Floats
    permitted: Bools  # false where the member breaks a detailing rule, whatever its load
    fy: Floats
    lcx: Floats  # ft
    lcy: Floats
    lcz: Floats
    elastic_lcx: Floats  # without τb
    elastic_lcy: Floats


@dataclass(frozen=True, slots=True)
class AxialDetail:
    """What a report says of one member besides its numbers."""

    limit_state: str
    equation: str
    connectors: int | None = None  # the number that it needs to have this strength
    faults: tuple[str, ...] = ()  # why `permitted` is false or `available` is NaN
    notes: tuple[str, ...] = ()


class AxialTable:
    """`segments` index Building.segments and `shapes` index `sections`.

    `eligible` [segment, shape] marks the pairs that the user asked for: only those may cause a refusal.
    An argument `loads` is picked from the attribute, which `joint_loads` describes. Without it τb is 1.
    """

    def __init__(
        self, building: Building, rules: Rules, sections: Sections, demands: Demands | None, eligible: Bools
    ) -> None:
        self._rules, self._sections = rules, sections
        self._struts = Struts(building, rules)
        # Whether strength differs from one combination to the next, by τb.
        self.inelastic = self._struts.inelastic
        self.loads = None
        if self.inelastic and demands is not None:
            self.loads = joint_loads(building, demands, self._struts.framed)
        # Per segment: whether its K depends on the shapes above and below.
        self.framed: Bools = self._struts.framed
        self.warnings: tuple[str, ...] = tuple(dict.fromkeys(self._vet(building, eligible)))

    def stiffness(self, segments: Ints, shapes: Ints) -> Floats:
        """What a column adds to G at its joints, as `Neighbours` holds it. The index arrays broadcast."""
        return self._struts.stiffness(segments, self._sections.take(shapes))

    def grid(
        self, segments: Ints, neighbours: Neighbours | None = None, loads: Floats | None = None
    ) -> Axial:
        """[segment, shape] for all shapes, with each distinct member evaluated once."""
        size = (len(segments), len(self._sections))
        keys = cases = self._struts.case_of[segments]
        if neighbours is not None or loads is not None:
            unique = self.framed if loads is None else self._struts.charted
            keys = np.where(unique[segments], -1 - np.arange(len(segments)), cases)
        _, first, back = np.unique(keys, return_index=True, return_inverse=True)
        if neighbours is not None:
            below, above = (
                np.broadcast_to(n, (*size, n.shape[-1]))[first] for n in (neighbours.below, neighbours.above)
            )
            neighbours = Neighbours(below, above)
        loads = None if loads is None else loads[first, None]
        cases, s = cases[first, None], self._sections
        m = self._struts.strut(cases, s, neighbours, loads, SCRATCH)
        available, slenderness, permitted = build_grid(s, m, self._rules, _SLENDERNESS, self._permitted)
        elastic = [m.lcx, m.lcy] if loads is None else self._struts.elastic_lengths(cases, s, neighbours)
        small = vars(Axial(available, slenderness, permitted > 0, m.Fy, m.lcx, m.lcy, m.lcz, *elastic))
        # Only what differs from segment to segment is copied out: once, and only as wide as it is.
        distinct = {id(v): v for v in small.values()}
        spread = {key: np.broadcast_to(v[back] if v.ndim == 2 else v, size) for key, v in distinct.items()}
        return Axial(*(spread[id(v)] for v in small.values()))

    def by_combination(self, segments: Ints, shapes: Ints, neighbours: Neighbours | None) -> Axial:
        """For each (segments[i], shapes[i]). What τb changes is [combination, i]."""
        assert self.loads is not None
        cases, loads = self._struts.case_of[segments], self.loads[segments].swapaxes(0, 1)
        axial = self._evaluate(cases, self._sections.take(shapes), neighbours, loads, SCRATCH)[0]
        return _spread(axial, len(segments))

    def pairs(
        self,
        segments: Ints,
        shapes: Ints,
        neighbours: Neighbours | None = None,
        calc: Calculation = SCRATCH,
        loads: Floats | None = None,
    ) -> tuple[Axial, list[AxialDetail]]:
        """One value for each (segments[i], shapes[i]), straight from the equations."""
        cases = self._struts.case_of[segments]
        axial, column = self._evaluate(cases, self._sections.take(shapes), neighbours, loads, calc)
        b = column.buckling
        facts = (
            column.governing.state,
            column.out_of_range,
            np.nan_to_num(b.connectors, nan=-1).astype(int),
            np.nan_to_num(b.connectors_needed, nan=-1).astype(int),
            self._avoided(column),
            column.sections.caveat,
        )
        detail = cache(self._detail)
        details = list(map(detail, *(np.broadcast_to(fact, len(segments)).tolist() for fact in facts)))
        return _spread(axial, len(segments)), details

    def compression(
        self, segments: Ints, shapes: Ints, neighbours: Neighbours | None = None, calc: Calculation = SCRATCH
    ) -> Compression:
        """All that the equations find for each (segments[i], shapes[i])."""
        s = self._sections.take(shapes)
        strut = self._struts.strut(self._struts.case_of[segments], s, neighbours, None, calc)
        return compression(s, strut, self._rules.spec, calc)

    def _evaluate(
        self, cases: Ints, s: Sections, neighbours: Neighbours | None, loads: Floats | None, calc: Calculation
    ) -> tuple[Axial, Compression]:
        m = self._struts.strut(cases, s, neighbours, loads, calc)
        column = compression(s, m, self._rules.spec, calc)
        available, permitted = (
            available_strength(column.curve, self._rules.method, calc),
            self._permitted(column),
        )
        elastic = [m.lcx, m.lcy] if loads is None else self._struts.elastic_lengths(cases, s, neighbours)
        return Axial(available, _SLENDERNESS(column), permitted, m.Fy, m.lcx, m.lcy, m.lcz, *elastic), column

    def _permitted(self, column: Compression) -> Bools:
        b = column.buckling
        return np.asarray(
            ~((b.connectors < b.connectors_needed) | self._avoided(column) | (column.out_of_range > 0))
        )

    def _avoided(self, column: Compression) -> Bools:
        return column.slender if self._rules.slender_elements == "avoid" else np.zeros((), dtype=bool)

    def _detail(
        self, state: int, out_of_range: int, connectors: int, needed: int, avoided: bool, caveat: str
    ) -> AxialDetail:
        faults = [OUT_OF_RANGE[out_of_range]] if out_of_range else []
        if connectors < needed:
            faults.append(
                f"the three-quarter rule of E6.2 needs {needed} intermediate connector{'s' * (needed != 1)},"
                f" not {connectors}"
            )
        if avoided:
            faults.append("it has a slender element, which --slender-elements avoid rules out")
        number = max(connectors, needed) if needed >= 0 else None
        return AxialDetail(
            *describe(state, self._rules.spec), number, tuple(faults), (caveat,) if caveat else ()
        )

    def _vet(self, building: Building, eligible: Bools) -> Iterator[str]:
        """Refuse a shape that cannot be checked as asked, and say what is assumed of the others."""
        struts, s, problems = self._struts, self._sections, []
        alike: dict[Any, list[int]] = {}
        for case, m in enumerate(struts.members):
            key = (m.fy, m.grade, m.other_steels, m.connector_type, m.angle_method, m.connected_leg)
            alike.setdefault(key, []).append(case)
        for cases in alike.values():
            member, rows = struts.members[cases[0]], np.flatnonzero(np.isin(struts.case_of, cases))
            asked = np.flatnonzero((eligible if len(alike) == 1 else eligible[rows]).any(axis=0))
            for shape, column, message in unusable(s.take(asked), self._rules, member):
                if getattr(member, column, None) is None:
                    raise InputError(message)
                at = rows[eligible[rows, asked[shape]]].tolist()
                problems += [problem(building.segments[i].row, column, message) for i in at]
            yield from assumptions(s.take(asked), self._rules, member)
        refuse(building.source, problems)
        if struts.sways:
            yield _SWAY


def _spread(axial: Axial, members: int) -> Axial:
    return Axial(*(np.broadcast_to(v, (*np.shape(v)[:-1], members)) for v in vars(axial).values()))
