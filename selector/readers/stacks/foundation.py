"""Rows of the level that the columns stand on. They are no segments."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from selector.building.assemble import COLUMNS, LOADS
from selector.building.loading import COMBINED, MOMENT_COLUMNS
from selector.building.member import MEMBER_COLUMNS
from selector.building.rows import Row, problem
from selector.readers.cells.level_names import is_foundation
from selector.readers.log import Log
from selector.readers.stacks.grouping import grouped

OWN_WEIGHT = 1.1  # a base carries at most this much of the load above it, if no floor comes between

_AXIAL = ("dead", *COMBINED.values())
_IN_COLUMN = frozenset(("sdl", *MOMENT_COLUMNS)).union(*MOMENT_COLUMNS.values())
_OF_COLUMN = frozenset(("count", "lands_on", *(column.name for column in MEMBER_COLUMNS)))


def split_off_base(
    rows: Sequence[Row], elevations: Mapping[str, float], base: float | None
) -> tuple[Sequence[Row], list[Row]]:
    """The rows of segments, and those of the base. `base` is its elevation, if the user gave that."""
    by_level = grouped(rows, "level")
    names = set(filter(is_foundation, by_level))
    if len(elevations) > 1:
        names.add(min(elevations, key=elevations.__getitem__))
    feet: dict[str, list[Row]] = {}
    for name in sorted(names):
        its = by_level[name]
        if any(row.values.keys() & {"height", "base_elevation", "base_level"} for row in its):
            continue
        is_at_base = elevations.get(name) == (base or 0.0)
        if is_foundation(name) or not any(map(_is_loaded, its)) or (is_at_base and _adds_no_floor(its, rows)):
            feet[name] = its
    if len(feet) in (0, len(by_level)):
        return rows, []
    return [row for row in rows if row.values["level"] not in feet], list(chain(*feet.values()))


def _is_loaded(row: Row) -> bool:
    return any(row.values[name] for name in row.values.keys() & LOADS)


def _adds_no_floor(feet: Sequence[Row], rows: Sequence[Row]) -> bool:
    """Else the level is a floor, with a story below it."""
    above: dict[tuple[str, str], float] = defaultdict(float)
    for row in rows:
        for name in _AXIAL if row.values["level"] != feet[0].values["level"] else ():
            key = row.values["mark"], name
            above[key] = max(above[key], row.values.get(name, 0.0))
    loads = [(r.values[n], above[r.values["mark"], n]) for r in feet for n in _AXIAL if r.values.get(n)]
    return bool(loads) and all(most <= load <= OWN_WEIGHT * most for load, most in loads)


def with_base_loads(
    rows: Sequence[Row], feet: Sequence[Row], levels: Sequence[str], summed: bool, log: Log
) -> Sequence[Row]:
    """Each mark's lowest segment with what its base row says of it. Of two summed loads it takes the greater."""
    if not feet:
        return rows
    story_of = {level: story for story, level in enumerate(levels)}
    stacks: dict[str, list[int]] = defaultdict(list)
    for i, row in enumerate(rows):
        stacks[row.values["mark"]].append(i)
    merged = list(rows)
    for foot in feet:
        mark, case = foot.values["mark"], foot.values.get("case", "").casefold()
        story = min((story_of[rows[i].values["level"]] for i in stacks[mark]), default=None)
        lowest = [i for i in stacks[mark] if story_of[rows[i].values["level"]] == story]
        alike = [i for i in lowest if rows[i].values.get("case", "").casefold() == case]
        if _is_loaded(foot) and not alike:
            cure = f"{mark} has no row above its base{f' in case {case}' if case else ''}. Add it, or delete this row."
            log.problems.append(problem(foot.number, "level", cure))
        for i in (alike or lowest)[:1]:
            merged[i] = Row(merged[i].number, _merged(merged[i], foot, summed, log))
    _tell_of_base(feet, grouped(rows, "mark"), summed, log)
    return merged


def _tell_of_base(feet: Sequence[Row], stacks: Mapping[str, Sequence[Row]], summed: bool, log: Log) -> None:
    names = " and ".join(grouped(feet, "level"))
    taken = f"{names} is taken as the base"
    if not any(map(_is_loaded, feet)):
        log.notes.append(f"{names} has neither heights nor loads, and is taken as the base.")
    elif summed and all(foot.values.keys() & LOADS <= _IN_COLUMN for foot in feet):
        log.notes.append(f"{taken}. The lowest segment takes its loads where they are greater.")
    elif not all(_is_total(foot, stacks.get(foot.values["mark"], ())) for foot in feet):
        cure = "If a story stands under it, give its height."
        log.warnings.append(f"{taken}, so the loads that are applied there are in no column. {cure}")


def _is_total(foot: Row, stack: Sequence[Row]) -> bool:
    """Whether the foundation's row only adds up the floors' own loads."""
    sums = {name: sum(row.values.get(name, 0.0) for row in stack) for name in foot.values.keys() & LOADS}
    return all(math.isclose(foot.values[name], added, rel_tol=0.02) for name, added in sums.items())


def _merged(lowest: Row, foot: Row, summed: bool, log: Log) -> dict[str, Any]:
    values = dict(lowest.values)
    for name, value in foot.values.items():
        if name in _OF_COLUMN and values.setdefault(name, value) != value:
            cure = f"differs from row {lowest.number}, the segment on this base. Make them equal."
            log.problems.append(problem(foot.number, name, cure))
        elif name in _IN_COLUMN and summed and value:
            if COLUMNS[name].kind == "force" and value * values.get(name, 0.0) < 0:
                cure = f"has the other sign than row {lowest.number}, the segment on this base. Give both one sign."
                log.problems.append(problem(foot.number, name, cure))
            values[name] = max(values.get(name, 0.0), value, key=abs)
    return values
