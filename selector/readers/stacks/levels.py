"""The order of levels: from elevations, a list, their names, or the way the load grows."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise, product

from selector.building.assemble import natural_key
from selector.building.rows import Row
from selector.errors import Fault, Flag, InputError, listed, question, suggestion
from selector.limits import MAX_LEVELS
from selector.readers.cells.level_names import ROOF, is_mezzanine, rank_of
from selector.readers.log import Log
from selector.readers.stacks.grouping import amended, grouped, level_of
from selector.shell import names_match, typable
from selector.units import plain_text

Below = set[tuple[str, str]]  # pairs of a lower and a higher level
Loads = Mapping[str, Mapping[str, float]]  # of each mark, at each level

MOST_LEVELS_LISTED = 60
_CURE = "Give their order from the lowest, or add an elevation column."
_JOINING_HYPHEN = re.compile("(?<=[a-z])-(?=[0-9])|(?<=[0-9])-(?=[a-z])")


@dataclass(frozen=True)
class Order:
    levels: tuple[str, ...]  # from the lowest
    basis: str = ""
    by_load: bool = False
    warnings: tuple[str, ...] = ()
    is_inferred: bool = False  # and not stated by a list, elevations or a story table


def one_spelling(rows: Sequence[Row], log: Log) -> Sequence[Row]:
    """'roof' is 'Roof'. So are 'a-1' and 'A1' 'A-1', unless they are told apart: grids do differ by case."""
    levels = [row.values[name] for name in ("level", "base_level") for row in rows if name in row.values]
    spellings = _spellings(levels, _level_key)
    rows = _respelled(_respelled(rows, "level", spellings), "base_level", spellings)
    tops = set(map(level_of, rows))
    if starts := {row.values.get("base_level", "") for row in rows} - {"", *tops}:
        in_full = [[top, start] for top in tops for start in starts if _level_key(start) == f"level{top}"]
        rows = _respelled(rows, "base_level", in_full)
    # By case first: A-1 and a-1 may be one mark, though A1 is another.
    for key in (_level_key, _mark_key):
        spellings = _spellings([row.values["mark"] for row in rows], key)
        by_mark = grouped(rows, "mark") if spellings else {}
        joined = [names for names in spellings if _are_one_mark(names, by_mark)]
        rows = _respelled(rows, "mark", joined)
    if named := listed([" and ".join(names) for names in joined]):
        cure = "If they are two, rename one."
        log.warnings.append(f"Read as one mark, since they share no level: {named}. {cure}")
    return rows


def _level_key(name: str) -> str:
    return plain_text(name).casefold().replace(" ", "")


def _mark_key(name: str) -> str:
    return _JOINING_HYPHEN.sub("", _level_key(name))


def _spellings(names: Iterable[str], key: Callable[[str], str]) -> list[list[str]]:
    """The spellings of each name that has several, the commonest first."""
    counts = Counter(names)
    spellings = defaultdict(list)
    for name in sorted(counts, key=lambda name: (-counts[name], name)):
        spellings[key(name)].append(name)
    return [names for names in spellings.values() if len(names) > 1]


def _are_one_mark(names: Sequence[str], by_mark: Mapping[str, Sequence[Row]]) -> bool:
    """Two marks are apart if they share a level, or if one lands on the other."""
    levels = [level for name in names for level in set(map(level_of, by_mark[name]))]
    carriers = " ".join(row.values.get("lands_on", "") for name in names for row in by_mark[name])
    return len(set(levels)) == len(levels) and set(names).isdisjoint(re.split("[ ,;:]+", carriers))


def _respelled(rows: Sequence[Row], column: str, spellings: Sequence[Sequence[str]]) -> Sequence[Row]:
    usual = {name: {column: names[0]} for names in spellings for name in names[1:]}
    if not usual:
        return rows
    return [
        amended(row, **usual[name]) if (name := row.values.get(column, "")) in usual else row for row in rows
    ]


def order_levels(
    rows: Sequence[Row],
    elevations: Mapping[str, float],
    typed: Sequence[str] | None,
    summed: bool,
    stories: Sequence[str] = (),
) -> Order:
    """`typed` is --levels. `summed` says that loads grow downward. `stories` is the order that an export states."""
    levels = sorted(set(map(level_of, rows)), key=natural_key)
    if len(levels) > MAX_LEVELS:
        raise InputError(f"{len(levels):,} levels pass the limit of {MAX_LEVELS:,}. Check the level column.")
    if levels == [""]:
        return Order(("",))
    by_elevation = _chain({level: elevations[level] for level in levels if level in elevations})
    if typed:
        return _as_listed(typed, levels, by_elevation, _loads(rows, "dead") if summed else {})
    if all(level in elevations for level in levels):
        return Order(tuple(sorted(levels, key=elevations.__getitem__)), "by elevation")
    ranks = {level: rank for level in levels if (rank := rank_of(level)) is not None}
    if set(levels) <= set(stories):
        return _by_story_table(tuple(story for story in stories if story in levels), ranks)
    return replace(_inferred(levels, ranks, by_elevation, summed, rows), is_inferred=True)


def contradicted_by_load(order: Order, rows: Sequence[Row]) -> Fault | None:
    """For summed loads: the question to ask where the dead load falls on the way down an inferred order."""
    dead = _loads(rows, "dead") if order.is_inferred else {}
    clash = _against(order.levels, dead)
    if clash is None:
        return None
    answers = [Flag("levels", order.levels, "If the names are right")]
    if not _against(order.levels[::-1], dead):
        answers.append(Flag("levels", order.levels[::-1], "If the levels are numbered from the top down"))
    lower, upper = clash
    cause = f"by their names {lower} is below {upper}, but the dead load is greater at {upper}."
    return question(cause, *answers)


def _in_doubt(cause: str, levels: Sequence[str], *answers: Flag) -> InputError:
    """Without `answers`, the user fills a blank from the names."""
    if answers:
        return InputError(question(f"{cause} {_CURE}", *answers))
    names = listed([typable(level) for level in levels], MOST_LEVELS_LISTED)
    return InputError(question(f"{cause} The levels are {names}. {_CURE}", Flag("levels")))


def _by_story_table(order: tuple[str, ...], ranks: Mapping[str, float]) -> Order:
    named = [level for level in order if level in ranks]
    if len(named) < 2 or named != sorted(ranks, key=ranks.__getitem__, reverse=True):
        return Order(order, "by the story table")
    raise _in_doubt(
        "the story table lists the levels against the order of their names.",
        order,
        Flag("levels", order[::-1], "If the names are right"),
        Flag("levels", order, "If the story table is right"),
    )


def _chain(heights: Mapping[str, float]) -> Below:
    """Each level against those of the next greater value."""
    ascending = sorted(heights, key=heights.__getitem__)
    tiers = [list(tier) for _, tier in groupby(ascending, key=heights.__getitem__)]
    return {pair for lower, upper in pairwise(tiers) for pair in product(lower, upper)}


def _loads(rows: Iterable[Row], column: str) -> Loads:
    """Each mark's load at each level, or nothing when the loads do not look summed from above."""
    loads: dict[str, dict[str, float]] = defaultdict(dict)
    for row in rows:
        if (load := row.values.get(column, 0)) > 0:
            stack, level = loads[row.values["mark"]], row.values["level"]
            stack[level] = max(load, stack.get(level, 0))
    # Typical floors weigh the same, so repeats betray a table of each floor's own load.
    stacks = [stack for stack in loads.values() if len(stack) > 1]
    return loads if any(len(set(stack.values())) == len(stack) for stack in stacks) else {}


def _against(order: Sequence[str], dead: Loads) -> tuple[str, str] | None:
    """Two neighbouring levels whose upper one carries more in every mark."""
    for lower, upper in pairwise(order):
        growth = [stack[lower] - stack[upper] for stack in dead.values() if lower in stack and upper in stack]
        if growth and max(growth) < 0:
            return lower, upper
    return None


def _as_listed(typed: Sequence[str], levels: list[str], by_elevation: Below, dead: Loads) -> Order:
    exact = {name.casefold(): i for i, name in enumerate(typed)}
    if len(exact) < len(typed):
        raise InputError("--levels names a level twice. Give each once, from the lowest.")
    place = {level: exact[level.casefold()] for level in levels if level.casefold() in exact}
    for i in sorted(set(exact.values()) - set(place.values())):
        meant = [level for level in levels if level not in place and names_match(typed[i], level)]
        if len(meant) > 1:
            raise InputError(f"--levels: {typed[i]} may be {listed(meant)}. Name each level by itself.")
        place |= dict.fromkeys(meant, i)
    if missing := [typable(level) for level in levels if level not in place]:
        near = suggestion(missing[0], typed)
        raise InputError(f"--levels leaves out {', '.join(missing)}.{near} List every level.")
    for lower, upper in sorted(by_elevation):
        if place[lower] > place[upper]:
            raise InputError(
                f"--levels puts {upper} below {lower}, but their elevations say the opposite."
                " List the levels from the lowest, or mend the elevations."
            )
    order = tuple(sorted(levels, key=place.__getitem__))
    if clash := _against(order, dead):
        warning = f"--levels puts {clash[0]} below {clash[1]}, though {clash[1]} has the greater dead load."
        return Order(order, "as listed", warnings=(warning,))
    return Order(order, "as listed")


def _inferred(
    levels: list[str], ranks: Mapping[str, float], by_elevation: Below, summed: bool, rows: Sequence[Row]
) -> Order:
    """Names first, then loads. A mezzanine or penthouse that both leave open goes by the rows, or by custom."""
    below, custom = _by_names(levels, ranks)
    ends = {(row.values["base_level"], row.values["level"]) for row in rows if "base_level" in row.values}
    below |= by_elevation | {(low, high) for low, high in ends if low in levels and low != high}
    custom |= below
    order, doubt = _sorted(levels, below, "their names disagree with their elevations or base levels")
    if doubt is None:
        return Order(order, "by their names")

    by_load = _by_load(rows, ranks) if summed else set()
    order, doubt = _sorted(levels, below | by_load, "their names and the growth of the loads disagree")
    usual = _only_order(levels, custom | by_load) if _only_order(levels, custom) else ()
    possible = _orders_of_rows(rows, levels, below | by_load) if doubt else {}
    as_typed = next(iter(possible.values())) if len(possible) == 1 else ()
    if usual and as_typed in ((), usual):
        return Order(usual, "by their names")
    if doubt is None:
        basis = "by their names and the growth of the load" if ranks else "by the growth of the load"
        return Order(order, basis, by_load=True)
    if len(grouped(rows, "mark")) == len(rows):  # no column stands on another
        return Order(order)
    if usual and list(as_typed) not in (levels, levels[::-1]):  # rows sorted by the alphabet say nothing
        return Order(as_typed, "by their names and the order of the rows")
    cause = f"neither names nor loads say whether {doubt[0]} is above or below {doubt[1]}."
    raise _in_doubt(cause, levels, *(Flag("levels", order, when) for when, order in possible.items()))


def _by_names(levels: Sequence[str], ranks: Mapping[str, float]) -> tuple[Below, Below]:
    """What the names settle, and what is only custom: a penthouse may stand on the roof or under it."""
    for a, b in pairwise(sorted(ranks, key=ranks.__getitem__)):
        if ranks[a] == ranks[b]:
            raise _in_doubt(f"levels {a} and {b} look like one level. If they are, spell them alike.", levels)
    floors = {level: rank for level, rank in ranks.items() if rank < ROOF}
    roofs = {level: rank for level, rank in ranks.items() if rank >= ROOF}
    mezzanines = list(filter(is_mezzanine, levels))
    custom = _chain(roofs)
    # A mezzanine is under the second floor. That leaves it open where there are a G and a 1st.
    if sum(0 <= rank < 2 for rank in floors.values()) <= 1:
        for mezzanine, floor in product(mezzanines, floors):
            custom.add((floor, mezzanine) if floors[floor] < 2 else (mezzanine, floor))
    return _chain(floors) | set(product([*floors, *mezzanines], roofs)), custom


def _by_load(rows: Sequence[Row], ranks: Mapping[str, float]) -> Below:
    """Where all marks agree that the load grows, between levels that are not both numbered floors."""
    votes: Below = set()
    for stack in (_loads(rows, "dead") or _loads(rows, "pu") or _loads(rows, "pa")).values():
        votes |= _chain({level: -load for level, load in stack.items()})
    floors = {level for level, rank in ranks.items() if rank < ROOF}
    return {(a, b) for a, b in votes if (b, a) not in votes and not {a, b} <= floors}


def _orders_of_rows(rows: Sequence[Row], levels: list[str], known: Below) -> dict[str, tuple[str, ...]]:
    """The orders that the rows list and `known` allows, by their conditions. The lighter top comes first."""
    stacks = grouped(rows, "mark").values()
    steps = {pair for stack in stacks for pair in pairwise(dict.fromkeys(map(level_of, stack)))}
    orders = [
        ("If the rows run from the top down", _only_order(levels, known | {(b, a) for a, b in steps})),
        ("If the rows run from the bottom up", _only_order(levels, known | steps)),
    ]
    if sum(_weight(stack[0]) - _weight(stack[-1]) for stack in stacks) > 0:
        orders.reverse()
    return {when: order for when, order in orders if order}


def _weight(row: Row) -> float:
    loads = ("dead", "live", "pu", "pa", "dead_psf", "live_psf")
    return float(sum(row.values.get(name, 0.0) for name in loads))


def _only_order(levels: list[str], below: Below) -> tuple[str, ...]:
    """The order that meets `below`, if there is exactly one."""
    try:
        order, doubt = _sorted(levels, below, "")
    except InputError:
        return ()
    return () if doubt else order


def _sorted(levels: list[str], below: Below, conflict: str) -> tuple[tuple[str, ...], tuple[str, str] | None]:
    """An order that meets `below`, and two levels whose order it leaves open, if there are any."""
    graph = TopologicalSorter[str]({level: [] for level in levels})
    for lower, upper in sorted(below):
        graph.add(upper, lower)
    try:
        graph.prepare()
    except CycleError as error:
        circle = ", ".join(sorted(set(error.args[1]), key=natural_key))
        raise _in_doubt(f"the order of levels {circle} is in doubt: {conflict}.", levels) from None
    order, doubt = list[str](), None
    while graph.is_active():
        ready = sorted(graph.get_ready(), key=natural_key)
        doubt = doubt or ((ready[0], ready[1]) if len(ready) > 1 else None)
        order += ready
        graph.done(*ready)
    return tuple(order), doubt
