"""The joints at each segment's ends, gathered from its own row and its neighbours', for the alignment charts."""

import math
import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.rows import problem
from selector.building.segment import Segment
from selector.codes.alignment import FAR_END
from selector.errors import Fault, InputError, refuse
from selector.loads.demands import Demands
from selector.shapes.names import find_shape
from selector.shapes.sections import Sections
from selector.units import Kind, Units, parse_quantity

_MEMBER = re.compile(r"(?:(\d{1,2})\s*\*)?([^@]+)@([^@]+?)(?:\s+(pinned|fixed|rigid))?", re.IGNORECASE)


class Chart(NamedTuple):
    """One axis of one segment. An end has either its G or its girders' ΣI/L in in.⁴/ft; the other is NaN."""

    used: bool = False
    sway: bool = False
    g_bottom: float = math.nan
    g_top: float = math.nan
    girders_bottom: float = math.nan
    girders_top: float = math.nan


def stiffness_of(
    text: str, known: Sections, units: Units, *, inertia: str = "Ix", sway: bool | None = None
) -> float:
    """ΣI/L in in.⁴/ft of members such as 'W18X50@20; 2*800@30 pinned'. Only girders, given `sway`, have far ends."""
    total = 0.0
    for item in re.split(r"[;+]|,(?!\d{3}\b)", text):
        if not (match := _MEMBER.fullmatch(item.strip())):
            raise InputError(
                f"{item.strip()!r} is not a member and its length. Write W18X50@20, or 800@20 for I."
            )
        count, section, span, far_end = match.groups()
        if far_end and sway is None:
            raise InputError(f"{item.strip()!r}: only a girder has a far end. Leave out {far_end!r}.")
        factor = FAR_END[(far_end or "rigid").lower()][bool(sway)]
        total += (
            int(count or 1)
            * factor
            * _inertia(section.strip(), inertia, known, units)
            / _positive(span, "length", units)
        )
    if not total:
        raise InputError(f"{text!r} counts no member. Name at least one.")
    return total


def _inertia(text: str, name: str, known: Sections, units: Units) -> float:
    if re.fullmatch("[0-9.]+", text) and text not in known.position:  # looking for a shape takes far longer
        return _positive(text, "inertia", units)
    try:
        return float(getattr(known, name)[find_shape(text, known)])
    except InputError:
        if not text[:1].isdigit() or re.match(r"\d+L\d", text, re.IGNORECASE):
            raise
    return _positive(text, "inertia", units)


def _positive(text: str, kind: Kind, units: Units) -> float:
    number = parse_quantity(text.strip(), kind, "us")
    # The text is written back as typed into outputs, whose bare numbers are in US units.
    if number != parse_quantity(text.strip(), kind, units):
        raise InputError(f"{text.strip()!r} needs its unit under SI, as in W460X74@6 m.")
    if number <= 0:
        raise InputError(f"{text.strip()!r} must be more than zero.")
    return number


def charts(building: Building, known: Callable[[], Sections], units: Units) -> dict[int, tuple[Chart, Chart]]:
    """By the position of each segment that uses the charts.

    A joint that one row leaves blank is taken from the other row that meets there. Nothing is assumed for a
    joint that neither describes: without girders, G is not 10 but infinite.
    """
    segments, problems = building.segments, list[Fault]()
    girders = cache(lambda text, sway: stiffness_of(text, known(), units, sway=sway))

    def end(i: int, stack: range, axis: int, top: bool, sway: bool) -> tuple[float, float]:
        name, other = "xy"[axis], i + 1 if top else i - 1
        given, source, at_top = _joint(segments[i], axis, top), i, top
        if given is None and other in stack:
            given, source, at_top = _joint(segments[other], axis, not top), other, not top
        if given is None:
            cure = (
                f"ga_{name} or girders_{name}" if top else f"gb_{name}, base_{name} or girders_bottom_{name}"
            )
            message = f"nothing describes the joint at the {'top' if top else 'bottom'}. Give {cure}."
            problems.append(problem(segments[i].row, f"g{'a' if top else 'b'}_{name}", message))
        elif not isinstance(given, str):
            return given, math.nan
        else:
            try:
                return math.nan, girders(given, sway)
            except InputError as error:
                column = f"girders_{name}" if at_top else f"girders_bottom_{name}"
                problems.append(problem(segments[source].row, column, str(error)))
        return math.nan, math.nan

    def chart(i: int, stack: range, axis: int) -> Chart:
        if (frame := segments[i].member.frames[axis]) is None:
            return Chart()
        bottom, top = (end(i, stack, axis, top, frame.sway) for top in (False, True))
        return Chart(True, frame.sway, bottom[0], top[0], bottom[1], top[1])

    framed = ((i, stack) for stack in building.stacks for i in stack if any(segments[i].member.frames))
    by_segment = {i: (chart(i, stack, 0), chart(i, stack, 1)) for i, stack in framed}
    refuse(building.source, list(dict.fromkeys(problems)))
    return by_segment


def _joint(segment: Segment, axis: int, top: bool) -> float | str | None:
    """What a row gives for one of its joints: G, or the girders."""
    if (frame := segment.member.frames[axis]) is None:
        return None
    return frame.top if top else frame.bottom


def joint_loads(building: Building, demands: Demands, framed: Bools) -> Floats:
    """For τb, [segment, combination, 3]: the force in each segment, and in those below and above it.

    Self-weight is left out: it would lower K, and more of it must never help. Combined cases are matched by
    name, and a neighbour without the case counts as unloaded. Beyond a stack's ends the force is its own.
    """
    loads = np.repeat(demands.axial[..., None], 3, axis=2)
    every = np.arange(len(demands.combinations))
    for stack in building.stacks:
        if not framed[stack].any():
            continue
        names = {i: demands.names_of(np.full_like(every, i), every) for i in stack}
        for i in stack:
            least: dict[str, float] = {}
            for k in np.flatnonzero(demands.applies[i]).tolist():
                least[names[i][k]] = min(demands.axial[i, k], least.get(names[i][k], math.inf))
            for side, other in ((1, i + 1), (2, i - 1)):
                if other in stack:
                    loads[other, :, side] = [least.get(name, 0.0) for name in names[other]]
    return loads
