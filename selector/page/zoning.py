"""From pieces that were picked on the drawing to the zones that hold a rule for them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from selector.errors import InputError
from selector.grid.stock import known_sections
from selector.readers.zones import read_zones
from selector.results.schedule import Result
from selector.shapes.names import find_shape, match_shapes

Spans = dict[tuple[str, ...], list[str]]  # the marks that are picked over each span of levels


def shapes_offered(result: Result) -> list[str]:
    """Those that the rules list. Any other may be typed."""
    known = known_sections(result.rules)
    labels: list[str] = known.label[match_shapes(result.rules.shapes, known)].tolist()
    return labels


def zones_for(result: Result, pieces: Sequence[int], rule: str, value: str, name: str) -> dict[str, Any]:
    """Changes to the setting `zones` that give exactly these pieces the rule.

    A zone is marks by levels, so each span of levels needs its own. An earlier zone that gave some of the
    same pieces only this rule lets go of them, or the two would clash.
    """
    stem = "F" if rule == "fixed_shape" else "Z"
    read_zones([{name or stem: {rule: value}}], result.rules.units)  # refuses what no zone can hold
    if rule == "fixed_shape":
        known = known_sections(result.rules)
        value = str(known.label[find_shape(value, known)])
    if not pieces:
        raise InputError("No piece is selected. Click one in the schedule.")

    spans = _marks_by_levels(result, pieces)
    changes = _released(result, spans, rule)
    taken = {zone.name.casefold() for zone in result.rules.zones or () if changes.get(zone.name) != "none"}
    free_names = _free_names(name, stem, taken)
    for levels, marks in spans.items():
        free = next(free_names)
        changes = {old: table for old, table in changes.items() if old.casefold() != free.casefold()}
        changes[free] = _table(marks, levels, rule, value)
    return changes


def _marks_by_levels(result: Result, pieces: Sequence[int]) -> Spans:
    spans: Spans = defaultdict(list)
    for number in sorted(set(pieces)):
        segments = [result.building.segments[i] for i in result.pieces[number].piece.segments]
        levels = tuple(segment.level for segment in segments if segment.level)
        spans[levels].append(segments[0].mark)
    return spans


def _released(result: Result, spans: Spans, rule: str) -> dict[str, Any]:
    """The earlier zones of only this rule that lose some of their marks, as they then stand."""
    changes = {}
    for zone in result.rules.zones or ():
        marks, levels = zone.marks or (), zone.levels or ()
        kept = [mark for mark in marks if mark not in spans.get(levels, ())]
        if [each.column for each in zone.rules] == [rule] and len(kept) < len(marks):
            changes[zone.name] = _table(kept, levels, rule, zone.rules[0].text(result.rules.units))
    return changes


def _free_names(name: str, stem: str, taken: set[str]) -> Iterator[str]:
    """Lobby, Lobby-2 and so on, or Z1, Z2 and so on where the user gives no name."""
    for n in count(1):
        candidate = f"{name}-{n}" if name else f"{stem}{n}"
        if name and n == 1:
            candidate = name
        if candidate.casefold() not in taken:
            yield candidate


def _table(marks: Sequence[str], levels: Sequence[str], rule: str, value: str) -> Any:
    if not marks:
        return "none"
    picks = {"marks": list(marks)}
    if levels:
        picks["levels"] = list(levels)
    return {**picks, rule: value}
