"""Which segments lie in each zone, and the building as if each of their rows held the zone's values."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import segment_of
from selector.building.building import Building
from selector.building.rows import Row, problem
from selector.building.segment import Segment
from selector.errors import Fault, InputError, listed, refuse, suggestion
from selector.rules.steels import parse_grades
from selector.rules.zones import Zone, ZoneRule, Zones
from selector.units import Units

MOST_LEVELS_NAMED = 12


def zoned(building: Building, zones: Zones | None, units: Units) -> Building:
    """The building with each zone's values in its rows. Without zones, it is `building` itself."""
    building = building.unzoned or building
    if zones is None:
        if not (named := zones_in_rows(building)):
            return building
        warning = (
            f"The column zone names {listed(list(named))}, but no zone is defined, so it sets nothing."
            " Give each its rules as [zones.NAME] in the settings."
        )
        return replace(building, warnings=(*building.warnings, warning), unzoned=building)
    members = members_of(building, zones)
    within: dict[int, list[Zone]] = defaultdict(list)
    for zone in zones:
        for i in members[zone.name] if zone.rules else ():
            within[i].append(zone)
    segments = list(building.segments)
    for i, own in sorted(within.items()):
        problems: list[Fault] = []
        segment = segments[i]
        values = _values(segment, own, units, problems)
        rows = [Row(row.number, {**row.values, **values}) for row in segment.rows]
        segments[i] = segment_of(rows, segment.story, segment.count, problems)
        refuse(f"{building.source}, zone {' and '.join(zone.name for zone in own)}", problems)
    return replace(building, segments=tuple(segments), unzoned=building)


def zones_in_rows(building: Building) -> dict[str, list[int]]:
    """The positions of the segments under each text in the column `zone`."""
    positions: dict[str, list[int]] = defaultdict(list)
    for i, segment in enumerate(building.segments):
        if "zone" in segment.rows[0].values:
            positions[segment.rows[0].values["zone"]].append(i)
    return positions


def names_in(cell: str) -> list[str]:
    return [name.strip() for name in re.split("[,;]", cell) if name.strip()]


def members_of(building: Building, zones: Zones) -> dict[str, tuple[int, ...]]:
    """By each zone's name, the positions of its segments: those that it picks, and those whose rows name it."""
    problems: list[Fault] = []
    members = {zone.name: set(_picked(building, zone, problems)) for zone in zones}
    for cell, positions in zones_in_rows(building).items():
        for name in [cell] if zones.named(cell) else names_in(cell):
            if zone := zones.named(name):
                members[zone.name].update(positions)
            else:
                unknown = (
                    f"no zone is named {name!r}.{suggestion(name, members)} Add [zones.{name}] to the settings,"
                    " where it may stay empty, or give --columns zone=ignore."
                )
                problems.append(problem(building.segments[positions[0]].row, "zone", unknown))
    problems = problems or [
        Fault(
            f"zone {name} matches nothing. Give it marks and levels that have a segment in common, or put its"
            " name in a column named zone."
        )
        for name, positions in members.items()
        if not positions
    ]
    refuse(building.source, problems)
    return {name: tuple(sorted(positions)) for name, positions in members.items()}


def _picked(building: Building, zone: Zone, problems: list[Fault]) -> list[int]:
    if zone.marks is None and zone.levels is None:
        return []
    every = [building.segments[stack[0]].mark for stack in building.stacks]
    try:
        marks = {every[i] for typed in zone.marks or ("*",) for i in _matching(typed, every, "mark")}
        stories = {story for typed in zone.levels or ("*",) for story in _stories(typed, building.levels)}
    except InputError as error:
        problems.append(Fault(f"zone {zone.name}: {error}"))
        return []
    return [i for i, s in enumerate(building.segments) if s.story in stories and s.mark in marks]


def _matching(typed: str, known: Sequence[str], what: str) -> list[int]:
    """A name as it is spelled, or else whatever its capitals, with * for any text."""
    if typed in known and "*" not in typed:
        return [known.index(typed)]
    parts = typed.casefold().split("*")
    if matches := [i for i, name in enumerate(known) if _fits(name.casefold(), parts)]:
        return matches
    names = listed(known, MOST_LEVELS_NAMED) if any(known) else "not named"
    raise InputError(f"{typed!r} matches no {what}.{suggestion(typed, known)} The {what}s are {names}.")


def _fits(name: str, parts: Sequence[str]) -> bool:
    """Whether `name` is these parts in their order, with any text between them."""
    if len(parts) == 1 or not name.startswith(parts[0]):
        return name == parts[0]
    at = len(parts[0])
    for part in parts[1:-1]:
        if (start := name.find(part, at)) < 0:
            return False
        at = start + len(part)
    return name[at:].endswith(parts[-1])


def _stories(typed: str, levels: Sequence[str]) -> Sequence[int]:
    """One level, or a range with both its ends. An end that is left out is the building's."""
    if ".." not in typed or typed in levels:
        return _matching(typed, levels, "level")
    first, _, last = (end.strip() for end in typed.rpartition(".."))
    ends = [
        *(_matching(first, levels, "level") if first else [0]),
        *(_matching(last, levels, "level") if last else [len(levels) - 1]),
    ]
    return range(min(ends), max(ends) + 1)


def _values(segment: Segment, zones: Sequence[Zone], units: Units, problems: list[Fault]) -> dict[str, Any]:
    """What the zones set in one segment. Of two limits the tighter holds, and other values must agree."""
    values: dict[str, Any] = {}
    for column, given in _given(segment.rows[0].values, zones):
        (source, first), *others = given
        held = [rule.value for _, rule in given]
        if column.startswith(("max_", "min_")) and all(isinstance(value, float) for value in held):
            values[column] = min(held) if column.startswith("max_") else max(held)
            continue
        values[column] = first.value
        problems += [
            Fault(
                f"{segment.name} (row {segment.row}) gets {column} {first.text(units)} from {source}, and"
                f" {rule.text(units)} from {other}. Make them agree, or keep them apart."
            )
            for other, rule in others
            if _meaning(rule) != _meaning(first)
        ]
    return values


def _given(row: Mapping[str, Any], zones: Sequence[Zone]) -> Iterator[tuple[str, list[tuple[str, ZoneRule]]]]:
    """For each column that a zone sets, every value for it with its source, the row's own among them."""
    by_column: dict[str, list[tuple[str, ZoneRule]]] = defaultdict(list)
    for zone in zones:
        for rule in zone.rules:
            if rule.column in row and rule.column not in by_column:
                by_column[rule.column].append(("its row", replace(rule, value=row[rule.column])))
            by_column[rule.column].append((f"zone {zone.name}", rule))
    return iter(by_column.items())


def _meaning(rule: ZoneRule) -> object:
    """Two spellings of one value are no clash."""
    if not isinstance(rule.value, str):
        return rule.value
    try:
        return set(parse_grades(rule.value))
    except InputError:
        return {"".join(item.casefold().split()) for item in names_in(rule.value)}
