"""From pieces that were picked on the drawing to the zones that hold a rule for them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

from selector.errors import InputError
from selector.grid.stock import known_sections
from selector.readers.zones import read_zones
from selector.results.schedule import Result
from selector.shapes.names import find_shape, match_shapes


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

    spans: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for number in sorted(set(pieces)):
        segments = [result.building.segments[i] for i in result.pieces[number].piece.segments]
        spans[tuple(segment.level for segment in segments if segment.level)].append(segments[0].mark)

    changes: dict[str, Any] = {}
    taken = set()
    for zone in result.rules.zones or ():
        marks = [mark for mark in zone.marks or () if mark not in spans.get(zone.levels or (), ())]
        if [each.column for each in zone.rules] == [rule] and len(marks) < len(zone.marks or ()):
            changes[zone.name] = _table(
                marks, zone.levels or (), rule, zone.rules[0].text(result.rules.units)
            )
        if changes.get(zone.name) != "none":
            taken.add(zone.name.casefold())
    names = (f"{stem}{n}" if not name else name if n == 1 else f"{name}-{n}" for n in count(1))
    for (levels, marks), free in zip(
        spans.items(), (n for n in names if n.casefold() not in taken), strict=False
    ):
        changes = {old: table for old, table in changes.items() if old.casefold() != free.casefold()}
        changes[free] = _table(marks, levels, rule, value)
    return changes


def _table(marks: Sequence[str], levels: Sequence[str], rule: str, value: str) -> Any:
    return (
        {"marks": list(marks), **({"levels": list(levels)} if levels else {}), rule: value}
        if marks
        else "none"
    )
