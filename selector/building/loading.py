"""What a segment's rows say of its loads."""

import math
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from selector.building.floor import AREAS, FACES, FLOOR_COLUMNS, PRESSURES, Floor, read_floor
from selector.building.rows import Column, Row, problem
from selector.errors import Fault

GRAVITY = ("dead", "live", "roof_live", "snow", "rain")
VARIABLE = GRAVITY[1:]
LATERAL = ("wind", "seismic")
SERVICE = (*GRAVITY, *LATERAL)
COMBINED = {"lrfd": "pu", "asd": "pa"}
PLACES = ("", "_top", "_bottom")
ROUNDING = 0.01  # of loads as typed

_SHORT = {
    "dead": ("D", "DL"),
    "live": ("L", "LL"),
    "roof_live": ("Lr", "RLL", "LLr", "roof LL"),
    "snow": ("S", "SL"),
    "rain": ("R",),
    "wind": ("W", "WL"),
    "seismic": ("E", "EQ", "Eh", "earthquake"),
}
_STEMS = {kind: (f"{kind}_mx", f"{kind}_my") for kind in SERVICE} | {
    "pu": ("mux", "muy"),
    "pa": ("max", "may"),
}
# For each kind of load: its six moment columns, about x then y, each without an end, top, bottom.
MOMENT_COLUMNS = {
    kind: tuple(stem + place for stem in stems for place in PLACES) for kind, stems in _STEMS.items()
}


def _words(kind: str) -> str:
    return kind.replace("_", " ")


def _moment_columns() -> Iterator[Column]:
    for kind, names in MOMENT_COLUMNS.items():
        source = f"from {_words(kind)} load" if kind in SERVICE else f"that goes with {kind}"
        for name, (axis, place) in zip(names, ((a, p) for a in "xy" for p in PLACES), strict=True):
            where = f", at the {place[1:]}" if place else ""
            stems = [_STEMS[kind][axis == "y"]]
            if kind in SERVICE:
                labels = (kind, *_SHORT[kind][:2])
                stems += [text for label in labels for text in (f"{label}_m{axis}", f"m{axis}_{label}")]
            ends = (place, "_bot") if place == "_bottom" else (place,)
            synonyms = tuple(dict.fromkeys(s + end for s in stems for end in ends if s + end != name))
            yield Column(name, "moment", f"Moment about {axis} {source}{where}.", synonyms, dash_is_zero=True)


def _force(name: str, help: str, *synonyms: str) -> Column:
    return Column(name, "force", help, synonyms, dash_is_zero=True)


_POINTS = tuple(f"{kind}_point" for kind in GRAVITY)
_REACTIONS = tuple(f"{kind}_{face}" for kind in GRAVITY for face in FACES)

LOAD_COLUMNS = (
    *(
        _force(
            kind, f"Service {_words(kind)} load in the segment.", *_SHORT[kind], f"{kind}_load", f"p_{kind}"
        )
        for kind in SERVICE
    ),
    _force("sdl", "Superimposed dead load in the segment, added to dead.", "superimposed_dead"),
    _force("pu", "Required axial strength, already combined for LRFD.", "factored_load"),
    _force("pa", "Required axial strength, already combined for ASD."),
    *_moment_columns(),
    Column("case", "text", "Tells a segment's rows apart.", ("load_case", "combo", "load_combination")),
    Column("patterned", "text", "yes: this row's variable gravity load also acts in place of the whole one."),
    Column("cb", "number", "Cb, in place of the one from the end moments.", least="positive"),
    *(
        Column(f"cm{axis}", "number", f"Cm about {axis}, in place of the end moments' own.", least="positive")
        for axis in "xy"
    ),
    *FLOOR_COLUMNS,
    Column("live_type", "text", "Of live_psf: reducible, unreducible or storage."),
    Column("kll", "number", "Live load element factor.", least="positive"),
    *(
        _force(f"{kind}_point", f"Point {_words(kind)} load applied at this level.", f"point_{kind}")
        for kind in GRAVITY
    ),
    *(
        _force(f"{kind}_{face}", f"Beam reaction from {_words(kind)} load on {face[:-1]} {face[-1]}.")
        for kind in GRAVITY
        for face in FACES
    ),
    Column("lands_on", "text", "The marks that carry this column's base, with shares.", ("transfer_to",)),
)

# For one base plate. The forces act at the base itself, so a moment names no end.
_AT_BASE = {*SERVICE, "sdl", *COMBINED.values(), *(name for stems in _STEMS.values() for name in stems)}
BASE_FORCES = tuple(column for column in LOAD_COLUMNS if column.name in _AT_BASE)

_NAMES = frozenset(column.name for column in LOAD_COLUMNS)
_OF_KIND = {kind: frozenset((kind, *names)) for kind, names in MOMENT_COLUMNS.items()}
_CASE_KINDS = (*LATERAL, *COMBINED.values())
_PER_CASE = frozenset(("case", "patterned")).union(*(_OF_KIND[kind] for kind in _CASE_KINDS))
_PER_PATTERN = _PER_CASE.union(*(_OF_KIND[kind] for kind in VARIABLE))
_GRAVITY_MOMENTS = frozenset(name for kind in GRAVITY for name in MOMENT_COLUMNS[kind])
_AT_LEVEL = frozenset((*(column.name for column in FLOOR_COLUMNS), *_POINTS))
_PLAIN = frozenset((*GRAVITY, "sdl"))
_NOT_LOADS = frozenset(("case", "patterned", "cb", "cmx", "cmy", "live_type", "kll", "lands_on"))
_MOST = {"cb": 3.0, "cmx": 1.0, "cmy": 1.0, "kll": 4.0}
# Numbers are packed as they are read, so that a whole building's join into one array without unboxing.
Packed = Sequence[float]


class Case(NamedTuple):
    """One wind or seismic case, one pattern of a variable gravity load, or one set of combined forces."""

    kind: str  # any service type but dead, or pu or pa
    name: str  # empty when the row names none
    row: int
    axial: float
    moments: Packed  # as MOMENT_COLUMNS[kind]


@dataclass(frozen=True, slots=True)
class Loading:
    """Kips and kip-ft, compression positive. What a segment does not have is None or empty."""

    gravity: Packed  # the ordinary columns, by GRAVITY
    moments: Packed | None = None  # MOMENT_COLUMNS of each of GRAVITY in turn
    cases: tuple[Case, ...] = ()
    floor: Floor | None = None
    reactions: Packed | None = None  # FACES of each of GRAVITY in turn: in kips and from areas together
    gradient: Packed | None = None  # Cb, Cmx and Cmy as given; 0 where not
    kll: float | None = None
    lands_on: str | None = None  # as typed: only the whole building knows the marks
    blank: bool = False  # not even a zero
    idle_area: bool = False  # an area beside loads in kips, with no pressure to act on it
    empty_cases: tuple[tuple[str, str], ...] = ()  # pu or pa, and the name of a case that is typed as zero
    typed_reactions: Packed | None = None  # the part of `reactions` in kips, which `floor` does not hold


def read_loading(rows: Sequence[Row], problems: list[Fault]) -> Loading:
    """The loads of one segment, from its one row or its several cases."""
    values = _shared(rows, problems)
    row = rows[0].number
    get = values.get
    summed = array("d", [get("dead", 0.0) + get("sdl", 0.0), *[get(kind, 0.0) for kind in GRAVITY[1:]]])
    is_alone = len(rows) == 1 and "case" not in values and "patterned" not in rows[0].values
    given = _NAMES.intersection(values)
    if is_alone and given and given <= _PLAIN:
        return Loading(summed)  # most rows are this
    for name, most in _MOST.items():
        if get(name, 0.0) > most:
            problems.append(problem(row, name, f"{values[name]:g} is out of range. Give at most {most:g}."))
    floor = None
    from_areas: dict[str, float] = {}
    if not _AT_LEVEL.isdisjoint(values):
        in_kips = not values.keys().isdisjoint((*GRAVITY, *COMBINED.values()))
        floor, from_areas = read_floor(values, [get(name, 0.0) for name in _POINTS], in_kips, row, problems)
    loading = Loading(
        gravity=summed,
        moments=_gravity_moments(values),
        cases=tuple(sorted(case for each in rows for case in _cases(each, values, problems))),
        floor=floor,
        reactions=_reactions(values, from_areas),
        gradient=_unless_zero((get("cb", 0.0), get("cmx", 0.0), get("cmy", 0.0))),
        kll=get("kll"),
        lands_on=get("lands_on"),
        blank=all(_NAMES.intersection(each.values) <= _NOT_LOADS for each in rows),
        idle_area=any(map(get, AREAS)) and values.keys().isdisjoint(PRESSURES),
        empty_cases=() if is_alone else _empty_cases(rows),
        typed_reactions=_reactions(values, from_areas={}),
    )
    if loading.cases:
        _check_mixture(loading, problems)
    return loading


def _reactions(values: Mapping[str, Any], from_areas: Mapping[str, float]) -> Packed | None:
    if not from_areas and values.keys().isdisjoint(_REACTIONS):
        return None
    return _unless_zero(tuple(values.get(name, 0.0) + from_areas.get(name, 0.0) for name in _REACTIONS))


def _gravity_moments(values: Mapping[str, Any]) -> Packed | None:
    if _GRAVITY_MOMENTS.isdisjoint(values):
        return None
    return _unless_zero(tuple(moment for kind in GRAVITY for moment in _moments(values, kind)))


def _empty_cases(rows: Sequence[Row]) -> tuple[tuple[str, str], ...]:
    named = [row.values for row in rows if "case" in row.values]
    return tuple(sorted((k, v["case"].casefold()) for v in named for k in COMBINED.values() if v.get(k) == 0))


def _unless_zero(values: tuple[float, ...]) -> Packed | None:
    return array("d", values) if any(values) else None


def _is_pattern(row: Row) -> bool:
    return "patterned" in row.values and row.values["patterned"].casefold() == "yes"


def _shared(rows: Sequence[Row], problems: list[Fault]) -> Mapping[str, Any]:
    """The values that belong to the segment rather than to a case: on one row, or equal on all."""
    if len(rows) == 1 and not _is_pattern(rows[0]):
        return rows[0].values
    values: dict[str, Any] = {}
    source: dict[str, int] = {}
    for row in rows:
        for name in sorted(
            _NAMES.intersection(row.values) - (_PER_PATTERN if _is_pattern(row) else _PER_CASE)
        ):
            value = row.values[name]
            if not values.get(name):
                values[name], source[name] = value, row.number
            elif value and value != values[name]:
                problems.append(
                    problem(
                        row.number,
                        name,
                        f"differs from row {source[name]} of the same segment. Only wind, seismic and"
                        " combined forces may differ by case: give this on one row, or equal on all.",
                    )
                )
    return values


def _moments(values: Mapping[str, Any], kind: str) -> Packed:
    """About each axis two end moments, or the largest moment where the diagram may not be straight."""
    moments: list[float] = []
    names = MOMENT_COLUMNS[kind]
    for other, top, bottom in ([values.get(name, 0.0) for name in part] for part in (names[:3], names[3:])):
        end = max(abs(top), abs(bottom))
        # A third moment either repeats the larger end, or comes from a load between the ends.
        if not other or end * (1 - ROUNDING) <= abs(other) <= end:
            moments += (0.0, top, bottom)
        else:
            moments += (math.copysign(max(abs(other), end), other), 0.0, 0.0)
    return array("d", moments)


def _cases(row: Row, shared: Mapping[str, Any], problems: list[Fault]) -> Iterator[Case]:
    values = row.values
    kinds = _CASE_KINDS
    if _is_pattern(row) and "case" in values:
        kinds = (*VARIABLE, *_CASE_KINDS)
    elif values.get("patterned", "no").casefold() != "no":
        problems.append(problem(row.number, "patterned", "give yes on a row that names its case, or no."))
    for kind in kinds:
        if _OF_KIND[kind].isdisjoint(values):
            continue
        case = Case(kind, values.get("case", ""), row.number, values.get(kind, 0.0), _moments(values, kind))
        bent = any(case.moments)
        # Checked by themselves, such moments would never meet the axial load.
        adrift = bent and kind not in SERVICE and not case.axial
        if adrift and (kind not in values or any(shared.get(name) for name in (*GRAVITY, *_AT_LEVEL))):
            problems.append(
                problem(
                    row.number,
                    next(name for name in MOMENT_COLUMNS[kind] if values.get(name)),
                    f"a combined moment needs the {kind} that acts with it. Give {kind}, or give the"
                    " moments by load type (dead_mx, live_mx ...).",
                )
            )
        if bent or case.axial:
            yield case


def _check_mixture(loading: Loading, problems: list[Fault]) -> None:
    """Service and combined loads are checked side by side, never added, so each must be whole."""
    combined = next((case for case in loading.cases if case.kind not in SERVICE), None)
    if combined is None:
        return
    dead = loading.gravity[0] or (loading.floor is not None and loading.floor.plain[0])
    by_case = any(case.kind in SERVICE for case in loading.cases)
    if loading.reactions:
        what = "beam reactions" if loading.typed_reactions else "the beam reactions from areas by face"
        message = f"{what} are service loads. Remove them, and include their moment in mux or max."
    elif not dead and (any(loading.gravity) or loading.moments or loading.floor or by_case):
        message = (
            f"service loads stand beside {combined.kind}, and are never added to it. Include them in"
            f" {combined.kind} and its moments, or give all the loads by type, dead load too."
        )
    else:
        return
    problems.append(problem(combined.row, combined.kind, message))
