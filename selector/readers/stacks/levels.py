"""The order of levels: from elevations, a list, their names, or the way the load grows."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise, product

from selector.building.assemble import natural_key
from selector.building.rows import Row
from selector.errors import Flag, InputError, question, suggestion
from selector.limits import MAX_LEVELS
from selector.readers.cells.level_names import ROOF, is_mezzanine, rank_of
from selector.shell import BLANK
from selector.units import plain_text

Below = set[tuple[str, str]]  # pairs of a lower and a higher level

_CURE = "Give the order with --levels, from the lowest, or add an elevation column."


def _in_doubt(text: str, example: Iterable[str] = ()) -> InputError:
    return InputError(question(text, Flag("levels", tuple(example) or BLANK)))


@dataclass(frozen=True)
class Order:
    levels: tuple[str, ...]  # from the lowest
    basis: str = ""
    by_load: bool = False
    warnings: tuple[str, ...] = ()


def one_spelling(rows: Sequence[Row]) -> Sequence[Row]:
    """'roof' is 'Roof'. So is 'a-1' 'A-1', unless both stand at one level: grids do differ by case."""
    for columns in (("level", "base_level"), ("mark",)):
        counts = Counter([row.values[name] for name in columns for row in rows if name in row.values])
        spellings: dict[str, list[str]] = defaultdict(list)
        for name in sorted(counts, key=lambda name: (-counts[name], name)):
            spellings[plain_text(name).casefold().replace(" ", "")].append(name)
        usual = {name: names[0] for names in spellings.values() if len(names) > 1 for name in names}
        if "mark" in columns and usual:
            places = {
                (r.values["mark"], r.values.get("level")) for r in rows if r.values.get("mark") in usual
            }
            shared = Counter((usual[mark], level) for mark, level in places)
            distinct = {mark for (mark, _), count in shared.items() if count > 1}
            usual = {name: first for name, first in usual.items() if first not in distinct}
        for column in columns if usual else ():
            rows = [
                Row(row.number, {**row.values, column: usual[name]})
                if (name := row.values.get(column)) in usual
                else row
                for row in rows
            ]
    return rows


def order_levels(
    rows: Sequence[Row],
    elevations: Mapping[str, float],
    listed: Sequence[str] | None,
    summed: bool,
    stories: Sequence[str] = (),
) -> Order:
    """`summed` says that loads grow downward. `stories` is the order that an export states."""
    levels = sorted({row.values.get("level", "") for row in rows}, key=natural_key)
    if len(levels) > MAX_LEVELS:
        raise InputError(f"{len(levels):,} levels pass the limit of {MAX_LEVELS:,}. Check the level column.")
    if levels == [""]:
        return Order(("",))
    by_elevation = _chain({level: elevations[level] for level in levels if level in elevations})
    dead = _loads(rows, "dead") if summed else {}
    if listed:
        return _as_listed(listed, levels, by_elevation, dead)
    if all(level in elevations for level in levels):
        return Order(tuple(sorted(levels, key=elevations.__getitem__)), "by elevation")
    ranks = {level: rank for level in levels if (rank := rank_of(level)) is not None}
    if set(levels) <= set(stories):
        order = [story for story in stories if story in levels]
        if [level for level in order if level in ranks] != sorted(
            ranks, key=ranks.__getitem__, reverse=True
        ) or len(ranks) < 2:
            return Order(tuple(order), "by the story table")
        raise _in_doubt(f"the story table lists the levels against the order of their names. {_CURE}", order)
    for (a, low), (b, high) in pairwise(sorted(ranks.items(), key=lambda item: item[1])):
        if low == high:
            raise _in_doubt(f"levels {a} and {b} look like one level. Spell them alike. Else: {_CURE}")
    loads = dead or (summed and (_loads(rows, "pu") or _loads(rows, "pa"))) or {}
    ends = {(row.values["base_level"], row.values["level"]) for row in rows if "base_level" in row.values}
    stated = by_elevation | {(low, high) for low, high in ends if low in levels and low != high}
    order_found = _inferred(levels, ranks, stated, loads, rows)
    if clash := _against(order_found.levels, dead):
        raise _in_doubt(
            f"by their names {clash[0]} is below {clash[1]}, but the dead load is greater at {clash[1]}."
            f" {_CURE}"
            " If each row holds only its own level's load, give --loads per-level."
        )
    return order_found


def _chain(heights: Mapping[str, float]) -> Below:
    """Each level against those of the next greater value."""
    tiers = [
        list(tier) for _, tier in groupby(sorted(heights, key=heights.__getitem__), key=heights.__getitem__)
    ]
    return {pair for lower, upper in pairwise(tiers) for pair in product(lower, upper)}


def _loads(rows: Iterable[Row], column: str) -> dict[str, dict[str, float]]:
    """Each mark's load at each level, or nothing when the loads do not look summed from above."""
    loads: dict[str, dict[str, float]] = defaultdict(dict)
    for row in rows:
        if (load := row.values.get(column, 0)) > 0:
            stack, level = loads[row.values["mark"]], row.values["level"]
            stack[level] = max(load, stack.get(level, 0))
    # Typical floors weigh the same, so repeats betray a table of each floor's own load.
    stacks = [stack for stack in loads.values() if len(stack) > 1]
    return loads if any(len(set(stack.values())) == len(stack) for stack in stacks) else {}


def _against(order: Sequence[str], dead: Mapping[str, Mapping[str, float]]) -> tuple[str, str] | None:
    """Two neighbouring levels whose upper one carries more in every mark."""
    for lower, upper in pairwise(order):
        growth = [stack[lower] - stack[upper] for stack in dead.values() if lower in stack and upper in stack]
        if growth and max(growth) < 0:
            return lower, upper
    return None


def _as_listed(
    listed: Sequence[str], levels: list[str], by_elevation: Below, dead: Mapping[str, Mapping[str, float]]
) -> Order:
    place = {name.casefold(): i for i, name in enumerate(listed)}
    if len(place) < len(listed):
        raise InputError("--levels names a level twice. Give each once, from the lowest.")
    if missing := [level for level in levels if level.casefold() not in place]:
        raise InputError(
            f"--levels leaves out {', '.join(missing)}.{suggestion(missing[0], listed)} List every level."
        )
    for lower, upper in sorted(by_elevation):
        if place[lower.casefold()] > place[upper.casefold()]:
            raise InputError(
                f"--levels puts {upper} below {lower}, but their elevations say the opposite."
                " List the levels from the lowest, or mend the elevations."
            )
    order = tuple(sorted(levels, key=lambda level: place[level.casefold()]))
    if clash := _against(order, dead):
        warning = f"--levels puts {clash[0]} below {clash[1]}, though {clash[1]} has the greater dead load."
        return Order(order, "as listed", warnings=(warning,))
    return Order(order, "as listed")


def _inferred(
    levels: list[str],
    ranks: Mapping[str, float],
    stated: Below,
    loads: Mapping[str, Mapping[str, float]],
    rows: Sequence[Row],
) -> Order:
    """Names first, then loads. A mezzanine or penthouse that both leave open goes by the rows, or by custom."""
    # A penthouse stands on the roof in one building and under it in the next.
    floors = {level: rank for level, rank in ranks.items() if rank < ROOF}
    roofs = {level: rank for level, rank in ranks.items() if rank >= ROOF}
    mezzanines = [level for level in levels if is_mezzanine(level)]
    below = stated | _chain(floors) | set(product([*floors, *mezzanines], roofs))
    order, doubt = _sorted(levels, below, "their names disagree with their elevations or base levels")
    if doubt is None:
        return Order(order, "by their names")
    votes = set[tuple[str, str]]().union(
        *(_chain({k: -v for k, v in stack.items()}) for stack in loads.values())
    )
    by_load = {(a, b) for a, b in votes if (b, a) not in votes and not (a in floors and b in floors)}
    order, doubt = _sorted(levels, below | by_load, "their names and the growth of the loads disagree")
    custom = _chain(roofs)
    entrances = [level for level, rank in floors.items() if 0 <= rank < 2]
    if len(entrances) <= 1:
        for mezzanine, (floor, rank) in product(mezzanines, floors.items()):
            custom.add((floor, mezzanine) if rank < 2 else (mezzanine, floor))
    usual = _only_order(levels, below | custom)
    if not all(usual.index(a) < usual.index(b) for a, b in by_load if usual):
        usual = ()
    typed = _order_of_rows(rows, levels, below | by_load) if doubt else ()
    if usual and typed in ((), usual):
        return Order(usual, "by their names")
    if doubt is None:
        return Order(
            order, "by their names and the growth of the load" if ranks else "by the growth of the load", True
        )
    if len({row.values["mark"] for row in rows}) == len(rows):  # no column stands on another
        return Order(order)
    if usual and list(typed) not in (levels, levels[::-1]):  # rows sorted by the alphabet say nothing
        return Order(typed, "by their names and the order of the rows")
    raise _in_doubt(
        f"neither names nor loads say whether {doubt[0]} is above or below {doubt[1]}. {_CURE}",
        typed or order,
    )


def _only_order(levels: list[str], below: Below) -> tuple[str, ...]:
    """The order that meets `below`, if there is exactly one."""
    try:
        order, doubt = _sorted(levels, below, "")
    except InputError:
        return ()
    return () if doubt else order


def _order_of_rows(rows: Sequence[Row], levels: list[str], known: Below) -> tuple[str, ...]:
    """The order in which every mark lists its levels, if what is known shows that to be up or down."""
    stacks: dict[str, dict[str, None]] = defaultdict(dict)
    for row in rows:
        stacks[row.values["mark"]][row.values["level"]] = None
    upward = {pair for stack in stacks.values() for pair in pairwise(stack)}
    found = [_only_order(levels, known | pairs) for pairs in (upward, {(b, a) for a, b in upward})]
    return () if all(found) else max(found)


def _sorted(levels: list[str], below: Below, conflict: str) -> tuple[tuple[str, ...], tuple[str, str] | None]:
    """An order that meets `below`, and two levels whose order it leaves open, if there are any."""
    graph = TopologicalSorter[str]({level: [] for level in levels})
    for lower, upper in sorted(below):
        graph.add(upper, lower)
    try:
        graph.prepare()
    except CycleError as error:
        circle = ", ".join(sorted(set(error.args[1]), key=natural_key))
        raise _in_doubt(f"the order of levels {circle} is in doubt: {conflict}. {_CURE}") from None
    order, doubt = list[str](), None
    while graph.is_active():
        ready = sorted(graph.get_ready(), key=natural_key)
        doubt = doubt or ((ready[0], ready[1]) if len(ready) > 1 else None)
        order += ready
        graph.done(*ready)
    return tuple(order), doubt
