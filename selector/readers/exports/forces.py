"""From a member's forces at its stations to the load columns of its segment."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from selector.building.loading import COMBINED, GRAVITY, LATERAL, MOMENT_COLUMNS, VARIABLE
from selector.errors import InputError
from selector.readers.exports.analysis import ROUNDING, Frame, Steps
from selector.readers.exports.patterns import Loads, added, pattern_rows

NOISE = 1e-6  # kips or kip-ft: what an analysis leaves in place of zero
STRAIGHT = 0.02  # of its peak: how far a moment diagram may stray from the line between its ends


class _Diagram(NamedTuple):
    bottom: float
    top: float
    peak: float  # the largest magnitude anywhere
    straight: bool  # the ends tell all


class _Forces(NamedTuple):
    """Of one case or one of its steps."""

    name: str
    row: int
    least: float  # axial, along the member
    most: float
    diagrams: tuple[_Diagram, _Diagram]  # about x and y


def _clean(value: float) -> float:
    return value if abs(value) > NOISE else 0.0


def _diagram(points: Sequence[tuple[float, float]], envelope: bool) -> _Diagram:
    """Stations may repeat and stand in any order."""
    (start, bottom), (end, top) = min(points), max(points)
    peak = max(abs(moment) for _, moment in points)
    stray = max(abs(m - bottom - (top - bottom) * (at - start) / (end - start or 1)) for at, m in points)
    beyond = peak - max(abs(bottom), abs(top))
    straight = not envelope and stray <= STRAIGHT * peak + ROUNDING and beyond <= NOISE
    return _Diagram(_clean(bottom), _clean(top), _clean(peak), straight or peak <= NOISE)


def _sets(case: str, steps: Steps, kind: str, peaks_only: bool) -> Iterator[_Forces]:
    """Each step by itself, but Max and Min rows as one envelope. So are the steps of a gravity case."""
    if kind not in LATERAL and ("max" in steps) != ("min" in steps):
        raise InputError(f"{case} has only half of its envelope. Export both its Max and its Min rows.")
    envelope = "max" in steps or "min" in steps or (kind in GRAVITY and len(steps) > 1)
    if envelope:
        steps = {"": [station for stations in steps.values() for station in stations]}
    for step, stations in steps.items():
        axial = [_clean(station.axial) for station in stations]
        yield _Forces(
            f"{case} step {step}" if len(steps) > 1 else case,
            min(station.row for station in stations),
            min(axial),
            max(axial),
            (
                _diagram([(s.at, s.mx) for s in stations], envelope or peaks_only),
                _diagram([(s.at, s.my) for s in stations], envelope or peaks_only),
            ),
        )


def _moments(kind: str, axis: int, bottom: float, top: float) -> dict[str, float]:
    _, top_name, bottom_name = MOMENT_COLUMNS[kind][3 * axis : 3 * axis + 3]
    return {top_name: top, bottom_name: bottom} if bottom or top else {}


def load_rows(frame: Frame, types: Mapping[str, str], length: float) -> list[tuple[int, dict[str, Any]]]:
    """A row of gravity loads, one for each pattern, and one or more for each other case, with their numbers."""
    sets: dict[str, list[_Forces]] = {}
    for case, kind in types.items():
        sets.setdefault(kind, []).extend(_sets(case, frame.along(case, length), kind, frame.peaks_only))
    gravity = [(kind, forces) for kind in GRAVITY for forces in sets.get(kind, ())]
    # Curved diagrams cannot be added by their ends. Their peaks then count all along, all bending one way.
    by_ends = [all(forces.diagrams[axis].straight for _, forces in gravity) for axis in (0, 1)]
    total = added(_gravity(kind, forces, by_ends) for kind, forces in gravity)
    rows: list[tuple[int, dict[str, Any]]] = [(frame.row, total)] if total else []
    for kind in VARIABLE:
        cases = [_states(kind, forces, by_ends) for forces in sets.get(kind, ())]
        rows += [(frame.row, values) for values in pattern_rows(kind, cases)]
    for kind in LATERAL:
        rows += [(f.row, values) for f in sets.get(kind, ()) for values in _lateral(kind, f, by_ends)]
    for method, column in COMBINED.items():
        rows += [(f.row, values) for f in sets.get(method, ()) for values in _combined(column, f)]
    return rows


def _gravity(kind: str, forces: _Forces, by_ends: Sequence[bool]) -> Loads:
    values = {kind: forces.most}
    for axis, d in enumerate(forces.diagrams):
        values |= _moments(kind, axis, *((d.bottom, d.top) if by_ends[axis] else (d.peak, d.peak)))
    return values


def _states(kind: str, forces: _Forces, by_ends: Sequence[bool]) -> dict[str, Loads]:
    """A case that is an envelope, as of a moving load, may pull as well as push."""
    states = {forces.name: _gravity(kind, forces, by_ends)}
    if forces.least < min(forces.most - ROUNDING, 0):
        states[f"{forces.name} (tension)"] = states[forces.name] | {kind: forces.least}
    return states


def _lateral(kind: str, forces: _Forces, by_ends: Sequence[bool]) -> Iterator[dict[str, Any]]:
    """Each is later taken in both directions. A peak has no sign to go with the axial force, so it gets both."""
    choices = [_lateral_moments(kind, axis, d, by_ends[axis]) for axis, d in enumerate(forces.diagrams)]
    axial = max(forces.most, forces.least, key=abs)
    for (x_name, x), (y_name, y) in product(*choices):
        yield {"case": forces.name + x_name + y_name, kind: axial, **x, **y}


def _lateral_moments(kind: str, axis: int, diagram: _Diagram, by_ends: bool) -> list[tuple[str, Loads]]:
    """The sets of moments about one axis, each with what it adds to the case's name."""
    if not diagram.peak or (diagram.straight and by_ends):
        return [("", _moments(kind, axis, diagram.bottom, diagram.top))]
    peaks = {"+": diagram.peak, "-": -diagram.peak}
    return [(f" {sign}M{'xy'[axis]}", _moments(kind, axis, peak, peak)) for sign, peak in peaks.items()]


def _combined(column: str, forces: _Forces) -> Iterator[dict[str, Any]]:
    """The greatest compression and the greatest tension, each with the case's moments."""
    moments: dict[str, float] = {}
    for axis, d in enumerate(forces.diagrams):
        moments |= _moments(column, axis, *((d.bottom, d.top) if d.straight else (d.peak, d.peak)))
    yield {"case": forces.name, column: forces.most if forces.most > 0 else forces.least, **moments}
    if forces.most > 0 > forces.least:
        yield {"case": f"{forces.name} (tension)", column: forces.least, **moments}
