"""A building from its grid: the [building] table of a settings file, as rows."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, product
from typing import Any, TypeVar

from selector.building.floor import FLOOR_PRESSURES, LIVE_TYPES, ROOF_PRESSURES, live_type_of
from selector.building.rows import Row
from selector.errors import Fault, InputError, refuse, suggestion
from selector.readers.cells.sheets import column_letters
from selector.readers.tributary import Footprint, Grid, Share
from selector.rules.options import choice, key_of, names, quantity
from selector.shell import BLANK
from selector.units import Kind, Units, quantity_text

T = TypeVar("T")
MOST_SEGMENTS = 200_000
TALLEST_STORY, WIDEST_BAY = 100.0, 200.0  # ft: beyond these, a bare number was meant in another unit
BEAM_SPACING, CLOSEST_BEAMS, WIDEST_BEAMS = 10.0, 0.5, 40.0  # ft
CANTILEVER_KLL = {1: 3.0, 2: 2.0}  # ASCE 7 Table 4.7-1: edge and corner columns with cantilever slabs
_BY_LEVEL = (*FLOOR_PRESSURES, *ROOF_PRESSURES, "cladding_psf", "live_type")
_KEYS = (
    *("bays_x", "bays_y", "stories", "levels", "overhang", "parapet", "floors", "setbacks"),
    *("beams_along", "beam_spacing", *_BY_LEVEL),
)
_LENGTHS = f'"{BLANK} @ {BLANK}", a count and a length, or as a list of lengths'
_REPEAT = re.compile(r"\s*([0-9]{1,9})\s*(?:@|x|×|\*|at)\s*(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class _Keys:
    """One table of the file. What cannot be read is added to `problems`."""

    table: Mapping[str, Any]
    place: str
    units: Units
    problems: list[Fault]

    def within(self, table: object, place: str, known: Collection[str]) -> "_Keys":
        if not isinstance(table, Mapping):
            self.problems.append(Fault(f"{place}: must be a table of keys and values."))
            table = {}
        inner = _Keys({key_of(str(k)): v for k, v in table.items()}, place, self.units, self.problems)
        for key in inner.table:
            if key not in known:
                cure = suggestion(key, known) or " Rules go above the [building] line."
                inner.complain(key, f"is not one of {', '.join(known)}.{cure}")
        return inner

    def tables(self, key: str, known: Collection[str]) -> Iterator["_Keys"]:
        tables = self.table.get(key, [])
        for number, table in enumerate(tables if isinstance(tables, list) else [tables], start=1):
            yield self.within(table, f"[[building.{key}]] {number}", known)

    def complain(self, key: str, message: str) -> None:
        self.problems.append(Fault(f"{self.place}, key {key}: {message}"))

    def get(self, key: str, parse: Callable[[Any, Units], T], default: T, needed: str = "") -> T:
        """`needed` is the form of the value, for a key that must be there."""
        if key not in self.table:
            if needed:
                self.complain(key, f"is missing. Give it as in {key} = {needed}.")
            return default
        try:
            return parse(self.table[key], self.units)
        except InputError as error:
            self.complain(key, str(error))
            return default

    def amount(self, key: str, kind: Kind) -> float:
        return self.get(key, quantity(kind, zero=True), 0.0)

    def loads(self) -> dict[str, Any]:
        return {
            key: self.get(key, _live_type, "") if key == "live_type" else self.amount(key, "pressure")
            for key in _BY_LEVEL
            if key in self.table
        }


@dataclass(frozen=True)
class _Plan:
    """What the table says of the whole building."""

    grid: Grid
    heights: list[float]  # of the stories, from the lowest
    levels: list[str]  # at their tops
    loads: Mapping[str, Any]  # on any level that is given no others

    @property
    def lines(self) -> list[list[str]]:
        """The names of the grid lines. Lettered lines cross x, and numbered ones y."""
        along_x, along_y = (range(len(positions)) for positions in self.grid.lines)
        return [[column_letters(i) for i in along_x], [str(j + 1) for j in along_y]]


def _live_type(value: object, _: Units) -> str:
    if (kind := live_type_of(str(value))) is None:
        raise InputError(f"{value!r} is not one of {', '.join(LIVE_TYPES)}.")
    return kind


def _length(typed: object, units: Units, longest: float) -> float:
    length: float = quantity("length")(typed, units)
    if length > longest and not re.search("[a-zA-Z'\"]", str(typed)):
        size = quantity_text(length, "length", units)
        raise InputError(f"{typed} is read as {size}. Give it with its unit, as in '{typed} {BLANK}'.")
    return length


def _spacing(typed: object, units: Units) -> float:
    spacing = _length(typed, units, WIDEST_BEAMS)
    if spacing < CLOSEST_BEAMS:
        raise InputError(f"{typed} must be at least {quantity_text(CLOSEST_BEAMS, 'length', units)}.")
    return spacing


def _lengths(longest: float) -> Callable[[Any, Units], list[float]]:
    """Reads [30, 30, 25], '4 @ 30', or [18, '11 @ 13']."""

    def parse(value: object, units: Units) -> list[float]:
        if re.fullmatch(r"\s*[0-9.]+\s*", str(value)):
            raise InputError(
                f"{value} may be a count or a length. Give a count as '{value} @ {BLANK}', or one length as [{value}]."
            )
        lengths: list[float] = []
        for item in value if isinstance(value, list) else re.split(r";|,\s", str(value)):
            repeat = _REPEAT.fullmatch(str(item))
            times, typed = (int(repeat[1]), repeat[2]) if repeat else (1, item)
            length = _length(typed, units, longest)
            if not 0 < times <= MOST_SEGMENTS - len(lengths):
                raise InputError(f"{item!r} must repeat from 1 to {MOST_SEGMENTS:,} times.")
            lengths += [length] * times
        if not lengths:
            raise InputError("the list is empty. Give at least one length.")
        return lengths

    return parse


def _position(name: object, among: list[str]) -> int:
    folded = [each.casefold() for each in among]
    if str(name).strip().casefold() not in folded:
        raise InputError(f"there is no {name}. Give one from {among[0]} to {among[-1]}.")
    return folded.index(str(name).strip().casefold())


def _between(among: list[str]) -> Callable[[Any, Units], range]:
    """Reads ['B', 'D'] or 'B..D' as the bays between two grid lines."""

    def parse(value: object, _: Units) -> range:
        ends = value if isinstance(value, list) else str(value).split("..")
        lines = sorted({_position(end, among) for end in ends})
        if len(ends) != 2 or len(lines) != 2:
            raise InputError(f"give two different grid lines from {among[0]} to {among[-1]}, as a list.")
        return range(*lines)

    return parse


def _stories(levels: list[str]) -> Callable[[Any, Units], list[int]]:
    """Reads 'L2', ['L2', 'L3'] or 'L2..L5'."""

    def parse(value: object, _: Units) -> list[int]:
        spans = (sorted(_position(end, levels) for end in item.split("..")) for item in names(value))
        return [story for span in spans for story in range(span[0], span[-1] + 1)]

    return parse


def plan_rows(table: Mapping[str, Any], units: Units, source: str) -> list[Row]:
    """One row for each column and story, with elevations."""
    problems: list[Fault] = []
    keys = _Keys({}, "", units, problems).within(table, "[building]", _KEYS)
    plan = _read_plan(keys)
    refuse(source, problems)
    footprints = _footprints(keys, plan.levels, plan.lines)
    loads, on_roof = _level_loads(keys, plan, footprints)
    refuse(source, problems)
    return [Row(number, cells) for number, cells in enumerate(_segments(plan, footprints, loads, on_roof), 1)]


def _read_plan(keys: _Keys) -> _Plan:
    bays = [keys.get(f"bays_{axis}", _lengths(WIDEST_BAY), list[float](), _LENGTHS) for axis in "xy"]
    heights: list[float] = keys.get("stories", _lengths(TALLEST_STORY), [], _LENGTHS)
    grid = Grid(
        lines=tuple(list(accumulate(widths, initial=0.0)) for widths in bays),
        overhang=keys.amount("overhang", "length"),
        parapet=keys.amount("parapet", "length"),
        beams_along=keys.get("beams_along", choice("x", "y"), ""),
        beam_spacing=keys.get("beam_spacing", _spacing, BEAM_SPACING),
    )
    if "beam_spacing" in keys.table and "beams_along" not in keys.table:
        keys.complain("beams_along", 'is missing, and beam_spacing needs it. Give "x" or "y".')
    loads = keys.loads()
    for key in _missing_loads(loads, has_floors=len(heights) != 1):
        keys.complain(key, "is missing. Give it, as 0 if there is no such load.")
    if (len(bays[0]) + 1) * (len(bays[1]) + 1) * len(heights) > MOST_SEGMENTS:
        keys.complain("stories", f"the grid passes the limit of {MOST_SEGMENTS:,} segments. Split it.")
    numbered = tuple(f"L{story + 2}" for story in range(len(heights) - 1))
    levels = list(keys.get("levels", names, (*numbered, "Roof")))
    if heights and not len({level.casefold() for level in levels}) == len(levels) == len(heights):
        keys.complain("levels", f"give {len(heights)} different names: one for the top of each story.")
    return _Plan(grid, heights, levels, loads)


def _missing_loads(loads: Mapping[str, Any], has_floors: bool) -> list[str]:
    needed = ["dead_psf", "live_psf", "roof_live_psf"] if has_floors else ["roof_live_psf"]
    if not has_floors and "dead_psf" not in loads:
        needed.append("roof_dead_psf")
    return [key for key in needed if key not in loads]


def _level_loads(
    keys: _Keys, plan: _Plan, footprints: list[Footprint]
) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """The loads of each level. The top is all roof, so the floor loads that are named for it come apart too."""
    levels = plan.levels
    loads = [dict(plan.loads) for _ in levels]
    on_roof: dict[str, Any] = {}
    for floor in keys.tables("floors", ("levels", *_BY_LEVEL)):
        own = floor.loads()
        for story in floor.get("levels", _stories(levels), list[int](), f'"{BLANK}..{BLANK}"'):
            loads[story] |= own
            if footprints[story] == footprints[story + 1] and own.keys() & set(ROOF_PRESSURES):
                floor.complain("levels", f"{levels[story]} has no roof to take a roof load. Leave it out.")
            if story == len(levels) - 1:
                on_roof |= {key: own[key] for key in FLOOR_PRESSURES if key in own}
                if own.keys() & {"dead_psf", "sdl_psf"}:
                    floor.complain(
                        "levels", f"{levels[story]} is all roof. Give its weight as roof_dead_psf."
                    )
    return loads, on_roof


def _segments(
    plan: _Plan, footprints: list[Footprint], loads: list[dict[str, Any]], on_roof: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    """The cells of each, story by story."""
    letters, numbers = plan.lines
    share_of = cache(plan.grid.share)  # most stories repeat
    for story, elevation in enumerate(accumulate(plan.heights)):
        xs, ys = footprints[story]
        height = plan.heights[story]
        for i, j in product(range(xs.start, xs.stop + 1), range(ys.start, ys.stop + 1)):
            place = {"mark": f"{letters[i]}-{numbers[j]}", "level": plan.levels[story]}
            size = {"height": height, "elevation": round(elevation, 9)}
            share = share_of((i, j), footprints[story], footprints[story + 1], height)
            cells = place | size | _load_cells(loads[story], share)
            if on_roof and story == len(plan.levels) - 1:
                cells |= on_roof | _by_face(share.roof, "area", "area") | {"dead_psf": 0.0}
                cells["live_type"] = loads[story].get("live_type", "reducible")
            edges = (i in (xs.start, xs.stop)) + (j in (ys.start, ys.stop))
            if plan.grid.overhang and edges:
                cells["kll"] = CANTILEVER_KLL[edges]
            yield cells


def _footprints(keys: _Keys, levels: list[str], lines: list[list[str]]) -> list[Footprint]:
    """Of each story, and an empty one above the roof."""
    bays = [(range(len(lines[0]) - 1), range(len(lines[1]) - 1))] * len(levels) + [(range(0), range(0))]
    setbacks = [
        (setback.get("above", lambda name, _: _position(name, levels), -1, f'"{BLANK}"'), setback)
        for setback in keys.tables("setbacks", ("above", "x", "y"))
    ]
    for story, setback in sorted(setbacks, key=lambda pair: pair[0]):
        if story == len(levels) - 1:
            setback.complain("above", f"no story stands on {levels[story]}. Name a lower level.")
            continue
        below = bays[story + 1]
        xs, ys = (setback.get(axis, _between(lines[k]), below[k]) for k, axis in enumerate("xy"))
        if not setback.table.keys() & {"x", "y"}:
            setback.complain("x", "is missing. Give the grid lines that remain, in x or y or both.")
        for axis, inner, outer in zip("xy", (xs, ys), below, strict=True):
            if inner.start < outer.start or inner.stop > outer.stop:
                setback.complain(axis, "reaches past the story below. Keep within the earlier setback.")
        bays[story + 1 : -1] = [(xs, ys)] * (len(levels) - story - 1)
    return bays


def _load_cells(loads: Mapping[str, Any], share: Share) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    if floor := _by_face(share.floor, "area", "area"):
        cells |= floor | {key: loads[key] for key in (*FLOOR_PRESSURES, "live_type") if key in loads}
    if roof := _by_face(share.roof, "roof_area", "roof_area"):
        # A roof whose weight is not given is taken to weigh as much as a floor.
        as_floor = loads.get("dead_psf", 0.0) + loads.get("sdl_psf", 0.0)
        cells |= roof | {"roof_dead_psf": as_floor}
        cells |= {key: loads[key] for key in ROOF_PRESSURES if key in loads}
    cladding = {face: wall * loads.get("cladding_psf", 0.0) / 1000 for face, wall in share.wall.items()}
    return cells | _by_face(cladding, "dead", "dead_point")


def _by_face(amounts: Mapping[str, float], stem: str, concentric: str) -> dict[str, float]:
    return {
        f"{stem}_{face}" if face else concentric: rounded
        for face, amount in amounts.items()
        if (rounded := round(amount, 9))
    }
