"""Keeps a frame's columns as stiff as they were analysed: the least Ix, Iy and area, and a warning without them."""

import json
from collections.abc import Iterator

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.lateral import DRAWN, MINIMUMS
from selector.building.loading import COMBINED, LATERAL
from selector.building.rows import problem
from selector.codes.calculation import Calculation
from selector.errors import Fault, InputError, listed, refuse
from selector.grid.stock import known_sections
from selector.loads.demands import Demands
from selector.rules.settings import Rules
from selector.shapes.names import find_shape
from selector.shapes.sections import Sections
from selector.units import Kind, quantity_text, unit_name

HEADING = "Least stiffness"
SLACK = 1 - 1e-9  # a minimum that went through SI and back still admits its own shape
NO_MOMENT = 0.01  # kip-ft: what an analysis leaves at a pin
MOST_SOFTER_NAMED = 12
SMALLEST_MINIMUM = 1.0  # in.⁴ or in.²
_KINDS: tuple[Kind, ...] = ("inertia", "inertia", "section_area")


def _properties(s: Sections) -> Floats:
    """[minimum, shape]"""
    return np.array([getattr(s, name) for name in MINIMUMS.values()])


def _drawn(building: Building, rules: Rules, wanted: Bools) -> tuple[Floats, dict[int, str]]:
    """[minimum, segment] of the wanted segments' drawn sizes; NaN where there is none, and why."""
    known, by_name = known_sections(rules), dict[str | None, Floats | str]({None: "the row has no shape."})
    properties = _properties(known)
    drawn, why = np.full((len(MINIMUMS), len(wanted)), np.nan), {}
    for i in np.flatnonzero(wanted).tolist():
        name = building.segments[i].drawn_shape
        if name is not None and name not in by_name:
            try:
                by_name[name] = properties[:, find_shape(name, known)]
            except InputError as error:
                by_name[name] = str(error)
        if isinstance(size := by_name[name], str):
            why[i] = size
        else:
            drawn[:, i] = size
    return drawn, why


def _in_other_units(building: Building, least: Floats) -> list[Fault]:
    """Metric tables print 10⁶ mm⁴, cm⁴ and cm². Taken for mm⁴ or mm², such a minimum would hold nothing."""
    return [
        problem(
            building.segments[i].row,
            list(MINIMUMS)[n],
            f"{quantity_text(least[n, i], _KINDS[n], 'si')} is too small for a column. Write it out, or give"
            " its unit, as in 416e6, 41600 cm4 or 171 cm2.",
        )
        for n, i in np.argwhere((least > 0) & (least < SMALLEST_MINIMUM)).tolist()
    ]


class Minimums:
    """The least Ix, Iy and area of each segment."""

    def __init__(self, building: Building, rules: Rules, sections: Sections) -> None:
        self._building, self._units, self._have = building, rules.units, _properties(sections)
        number: dict[tuple[float | str, ...], int] = {}
        which = [number.setdefault(s.lateral.minimums, len(number)) for s in building.segments]
        given = np.array(list(number), dtype=object).T
        self._as_drawn = (given == DRAWN)[:, which]
        self._least = np.where(given == DRAWN, 0.0, given).astype(float)[:, which]  # [minimum, segment]
        if rules.units == "si":
            refuse(building.source, _in_other_units(building, self._least))
        if self._as_drawn.any():
            drawn, why = _drawn(building, rules, self._as_drawn.any(axis=0))
            problems = [
                problem(
                    building.segments[i].row,
                    list(MINIMUMS)[self._as_drawn[:, i].argmax()],
                    f"drawn needs the size of {building.segments[i].name}, but {reason} Give it one, or give a number.",
                )
                for i, reason in why.items()
            ]
            refuse(building.source, problems)
            self._least = np.where(self._as_drawn, drawn, self._least)
        self.applies: Bools = np.any(self._least, axis=0)

    def _short(self, segments: Ints, shapes: Ints) -> Bools:
        """[minimum, ...], where the indices broadcast together."""
        least = self._least[:, segments]
        short: Bools = (least > 0) & ~(self._have[:, shapes] >= least * SLACK)
        return short

    def passes(self, segments: Ints) -> Bools:
        """[segment, shape] for all shapes."""
        short = self._short(segments[:, None], np.arange(self._have.shape[1])[None])
        passed: Bools = ~np.any(short, axis=0)
        return passed

    def faults(self, segments: Ints, shapes: Ints, calc: Calculation) -> Iterator[tuple[int, str]]:
        """Each i for which shapes[i] is too small for segments[i], and how."""
        short = self._short(segments, shapes)
        for n, ((name, symbol), kind) in enumerate(zip(MINIMUMS.items(), _KINDS, strict=True)):
            least, have, drawn = self._least[n, segments], self._have[n, shapes], self._as_drawn[n, segments]
            unit = unit_name(kind, "us")
            calc.note(HEADING, symbol, have, unit, "of this shape", where=least > 0)
            calc.note(HEADING, name, least, unit, "as given", where=(least > 0) & ~drawn)
            calc.note(HEADING, name, least, unit, "of the size drawn", where=drawn)
            for i in np.flatnonzero(short[n]).tolist():
                source = (
                    f" of the {self._building.segments[segments[i]].drawn_shape} drawn" if drawn[i] else ""
                )
                has, needs = (quantity_text(value[i], kind, self._units) for value in (have, least))
                yield i, f"{symbol} {has} is below {name}, {needs}{source}"


def softer_warnings(
    building: Building, rules: Rules, demands: Demands, sections: Sections, shapes: Ints
) -> tuple[str, ...]:
    """Names the analysed columns that have lateral moments about an axis, and less I about it in `shapes`."""
    table = demands.table
    analysed = np.array([building.foreign_shapes or bool(s.lateral.drawn_shape) for s in building.segments])
    if table.moments is None or not analysed.any():
        return ()
    # Forces that come combined may hold lateral load.
    moments = abs(table.moments[..., table.of_kind(*LATERAL, *COMBINED.values())])
    bent = (moments.reshape(2, 3, *moments.shape[1:]) > NO_MOMENT).any(axis=(1, 3)) & analysed
    had, has = _drawn(building, rules, analysed)[0][:2], _properties(sections)[:2, shapes]
    softer = bent & (has < had * SLACK)
    if not softer.any():
        return ()
    kept = np.where(softer, has / had, np.inf)
    worst = np.argsort(kept.min(axis=0), kind="stable")[: softer.any(axis=0).sum()].tolist()

    def loss(i: int) -> str:
        segment, axis = building.segments[i], int(kept[:, i].argmin())
        return (
            f"{segment.name} ({sections.label[shapes[i]]} for {segment.drawn_shape},"
            f" {1 - kept[axis, i]:.1%} less I{'xy'[axis]})"
        )

    # All of the frames, since a column that kept its size may lose it once the others change.
    marks = [
        building.segments[stack[0]].mark
        for stack in building.stacks
        if softer[:, stack].any() or (bent[:, stack].any() and not np.isnan(had[:, stack]).any())
    ]
    picked = json.dumps("*" if len(marks) == len(building.stacks) else marks, ensure_ascii=False)
    cure = ", ".join(f'{name} = "{DRAWN}"' for name, axis in zip(MINIMUMS, bent, strict=False) if axis.any())
    return (
        "Columns with lateral moments are less stiff than they were analysed, so the frame may drift more:"
        f" {listed(list(map(loss, worst)), MOST_SOFTER_NAMED)}. To keep their stiffness, add this line at the top of"
        f" a --settings file: zones.frames = {{ marks = {picked}, {cure} }}",
    )
