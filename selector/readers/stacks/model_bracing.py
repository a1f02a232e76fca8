"""The bracing that an ETABS model shows, as the lengths and ends of the rows."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from selector.building.etabs_model import BOTH_WAYS, EtabsModel, ModelColumn, Place, is_held, point_at
from selector.building.rows import Row, problem
from selector.errors import listed
from selector.readers.log import Log
from selector.readers.stacks.grouping import amended, place_of
from selector.readers.stacks.heights import TOLERANCE
from selector.units import Units, quantity_text

Places = Mapping[ModelColumn, Sequence[Place]]  # the rows of each member
Members = Mapping[Place, Sequence[ModelColumn]]  # of each row


class _Part(NamedTuple):
    """A member, or as much of it as lies in one story."""

    place: Place | None  # of its row
    length: float
    level: str  # at its top, or '' within a story
    held: Sequence[float]  # the directions in which its top is held


@dataclass(frozen=True)
class _Span:
    """An unbraced length that is more than a row's height, or whose top is free."""

    axis: str
    places: tuple[Place, ...]  # from the lowest
    length: float
    passes: tuple[str, ...]  # levels
    is_free: bool
    below: Place | None  # the row that it stands on


def with_model_bracing(
    rows: Sequence[Row], model: EtabsModel, places: Places, is_export: bool, units: Units, log: Log
) -> tuple[list[Row], EtabsModel]:
    """The rows with the lengths, ends and marks of whole columns, and the model with the members of each."""
    if not model.holds and not is_export:
        return list(rows), model
    segments: dict[Place, Row] = {}  # each with all that its cases give
    for row in rows:
        segments[place_of(row)] = amended(segments.get(place_of(row), row), **row.values)
    added: dict[Place, dict[str, Any]] = defaultdict(dict)
    taken: list[_Span] = []
    overruled: list[_Span] = []
    joined: set[tuple[Place, Place]] = set()
    lines = [(line, list(_parts(line, model, places))) for line in model.lines]
    for line, parts in lines:
        for span in _spans(line, parts, segments):
            given = [segments[place].values for place in span.places]
            if _is_overruled(span, given):
                overruled.append(span)
                continue
            taken.append(span)
            _add_span(span, given, added)
            # A post is held upright by the column below it.
            whole = (span.below, *span.places) if span.is_free and span.below else span.places
            joined.update(pairwise(whole))
    members = dict(model.members)
    for _, parts in lines:
        stack = list(dict.fromkeys(part.place for part in parts if part.place))
        for place, mark in _marks(stack, joined, segments, members, is_export, model, log):
            added[place]["mark"] = mark
            members[mark, place[1]] = members.pop(place)
    log.warnings += _warnings(taken, overruled, added, model, units)
    return [amended(row, **added[place_of(row)]) for row in rows], replace(model, members=members)


def _parts(line: Sequence[ModelColumn], model: EtabsModel, places: Places) -> Iterator[_Part]:
    names = ["", *model.stories]
    story_of = {name.casefold(): i for i, name in enumerate(names)}
    elevations = [point_at(0, 0, z)[2] for z in accumulate(model.stories.values(), initial=0.0)]
    for column in line:
        low, high = column.ends
        own = sorted((story_of.get(place[1].casefold(), 0), place) for place in places.get(column, ()))
        passed = [z for z in elevations[bisect_left(elevations, low[2]) :] if low[2] < z < high[2]]
        shares = [(z - low[2]) / (high[2] - low[2]) for z in passed]
        for z, (start, stop) in zip((*passed, high[2]), pairwise((0.0, *shares, 1.0)), strict=True):
            story = bisect_left(elevations, z)
            place = next((place for its, place in own if its >= story), own[-1][1] if own else None)
            top = point_at(low[0] + stop * (high[0] - low[0]), low[1] + stop * (high[1] - low[1]), z)
            if model.holds:
                held = model.holds.directions.get(top, ()) if stop == 1 or column.is_meshed else ()
            else:
                held = BOTH_WAYS if stop == 1 else ()
            level = names[story] if z in elevations[story : story + 1] else ""
            yield _Part(place, (stop - start) * column.length, level, held)


def _spans(
    line: Sequence[ModelColumn], parts: Sequence[_Part], segments: Mapping[Place, Row]
) -> Iterator[_Span]:
    drawn: dict[Place | None, float] = defaultdict(float)
    for part in parts:
        drawn[part.place] += part.length
    # A column that turns along its height must be held about the axis in each of its positions.
    angles = {column.angle for column in line}
    for axis, turn in (("x", 0), ("y", 90)):
        below = None
        for run, is_braced in _between_braces(parts, [angle + turn for angle in angles]):
            places = dict.fromkeys(part.place for part in run)
            covered = tuple(filter(None, places))
            if covered and (not is_braced or len(places) > 1):
                heights = {place: segments[place].values["height"] for place in covered}
                passes = tuple(part.level for part in run[:-1] if part.level)
                yield _Span(axis, covered, _length(run, heights, drawn), passes, not is_braced, below)
            below = run[-1].place


def _between_braces(
    parts: Sequence[_Part], directions: Sequence[float]
) -> Iterator[tuple[Sequence[_Part], bool]]:
    """The parts from each brace up to the next, and whether their top is braced. Only the last may not be."""
    start = 0
    for stop, part in enumerate(parts, 1):
        is_braced = all(is_held(part.held, direction) for direction in directions)
        is_top = stop == len(parts)
        if is_top or (is_braced and (part.level or part.place != parts[stop].place)):
            yield parts[start:stop], is_braced
            start = stop


def _length(
    run: Sequence[_Part], heights: Mapping[Place, float], drawn: Mapping[Place | None, float]
) -> float:
    """As it is drawn, and more where a row is taller than its members."""
    taller = sum(max(0.0, height - drawn[place]) for place, height in heights.items())
    return max(round(sum(part.length for part in run) + taller, 5), *heights.values())


def _states_k(values: Mapping[str, Any], axis: str) -> bool:
    return not values.keys().isdisjoint(("k", f"k{axis}", "ends", f"ends_{axis}", f"sway_{axis}"))


def _is_overruled(span: _Span, given: Sequence[Mapping[str, Any]]) -> bool:
    """Whether the rows give lengths of their own. A saved output repeats the model's."""
    axis = span.axis
    if any(values.keys() & {"lc", f"lc{axis}", f"braces_{axis}"} for values in given):
        return True
    lengths = [values[f"l{axis}"] for values in given if f"l{axis}" in values]
    if lengths and span.is_free and not any(_states_k(values, axis) for values in given):
        return True
    return any(abs(length - span.length) > TOLERANCE for length in lengths)


def _add_span(span: _Span, given: Sequence[Mapping[str, Any]], added: Mapping[Place, dict[str, Any]]) -> None:
    """A K that the rows state multiplies the model's length, and takes the place of a free top's."""
    name = f"l{span.axis}"
    is_cantilever = span.is_free and not any(_states_k(values, span.axis) for values in given)
    for place, values in zip(span.places, given, strict=True):
        length = max(span.length, added[place].get(name, 0.0))
        added[place][name] = values.get(name, length)
        if is_cantilever:
            added[place][f"ends_{span.axis}"] = "fixed-free"
        if span.axis == "y" and "kz" in values and values.keys().isdisjoint(("lz", "braces_z")):
            added[place]["lz"] = length  # which no longer follows ly


def _marks(
    stack: Sequence[Place],
    joined: set[tuple[Place, Place]],
    segments: Mapping[Place, Row],
    members: Members,
    is_export: bool,
    model: EtabsModel,
    log: Log,
) -> Iterator[tuple[Place, str]]:
    """The rows that take the mark of a lower one, since the two buckle together. The user's marks stay."""
    mark = stack[0][0] if stack else ""
    for lower, upper in pairwise(stack):
        row = segments[upper]
        lands_on = str(row.values.get("lands_on", "")).strip().casefold()
        if upper[0] != lower[0] and ((lower, upper) not in joined or lands_on == lower[0].casefold()):
            mark = upper[0]
        if mark == upper[0] or upper not in members:
            continue
        is_label = any(column.label.casefold() == upper[0].casefold() for column in members[upper])
        if is_export and is_label and (mark, upper[1]) not in members:
            yield upper, mark
            continue
        cause = (
            f"{' at '.join(upper)} and {' at '.join(lower)} buckle as one column in {model.name}."
            f" If it stands wholly on {lower[0]}, give it lands_on {lower[0]}. Otherwise give both their lx and ly."
        )
        log.problems.append(problem(row.number, "mark", cause))
        mark = upper[0]


def _warnings(
    taken: Sequence[_Span],
    overruled: Sequence[_Span],
    added: Mapping[Place, Mapping[str, Any]],
    model: EtabsModel,
    units: Units,
) -> Iterator[str]:
    def named(spans: Sequence[_Span]) -> str:
        axes: dict[tuple[str, float], dict[str, None]] = defaultdict(dict)
        for span in spans:
            mark, level = top = span.places[-1]
            where = [f"at {listed(span.passes)}"] if span.passes else []
            where += [f"at its top ({level})"] if span.is_free else []
            name = f"{added[top].get('mark', mark)} {' and '.join(where) or f'at a joint by {level}'}"
            axes[name, span.length][span.axis] = None
        return "; ".join(
            f"{name}, about {' and '.join(its)} ({quantity_text(length, 'length', units)})"
            for (name, length), its in axes.items()
        )

    if taken:
        sentences = [f"Not braced in {model.name}, and so checked over the whole length: {named(taken)}."]
        if any(span.is_free for span in taken):
            sentences.append("A free top is fixed-free, unless the rows give a K.")
        yield " ".join((*sentences, "Where something else braces a column, give its lx or ly."))
    if overruled:
        yield f"The lengths given are used, though {model.name} shows no brace for {named(overruled)}."
    if renamed := [f"{' at '.join(place)} as {its['mark']}" for place, its in added.items() if "mark" in its]:
        yield f"Members that buckle as one column take the lowest one's label: {listed(renamed)}."
    if model.holds and model.holds.is_cut_out:
        yield (
            f"No beam of {model.name} reaches a second support. Each is taken to run on to the rest of the"
            " building, and to brace along its axis. Where they are cantilevers, give the lengths and ends."
        )
    if model.holds and model.holds.is_plane:
        yield f"{model.name} is a plane frame. Each level that it braces is taken as braced across its plane too."
