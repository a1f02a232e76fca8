"""The areas at a segment's top, and the pressures on them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from selector.building.rows import Column, problem
from selector.codes.load_combinations import ORDINARY_ROOF_PSF
from selector.errors import Fault

FACES = ("flange1", "flange2", "web1", "web2")  # flanges bend the column about x, the web about y
# The area that bears on the column's axis, and then those that reach it through each face.
AREAS = ("area", *(f"area_{face}" for face in FACES))
ROOF_AREAS = tuple(f"roof_{name}" for name in AREAS)
LIVE_TYPES = {
    "reducible": "reducible",
    "unreducible": "unreducible",
    "nonreducible": "unreducible",
    "assembly": "unreducible",
    "partition": "unreducible",
    "storage": "storage",
    "garage": "storage",
    "parking": "storage",
}
# ASCE 7 Section 4.7.3: a floor load above 100 psf, or the 4.79 kPa that stands for it, is reduced as storage.
HEAVY_PSF = 100.05


def _pressure(name: str, help: str, *synonyms: str) -> Column:
    return Column(name, "pressure", help, synonyms, least="zero", dash_is_zero=True)


def _area(name: str, help: str, *synonyms: str) -> Column:
    return Column(name, "area", help, synonyms, least="zero", dash_is_zero=True)


_FLOOR_PRESSURES = (
    _pressure("dead_psf", "Dead load on the area.", "dl_psf"),
    _pressure("sdl_psf", "Superimposed dead load on the area, added to dead_psf."),
    _pressure("live_psf", "Floor live load on the area, unreduced.", "ll_psf"),
    _pressure("unreducible_psf", "Further live load that is never reduced.", "partition_psf"),
    _pressure("storage_psf", "Further live load from storage or parking."),
)
_ROOF_PRESSURES = (
    _pressure("roof_dead_psf", "Dead load on the roof area; a blank takes the floor's."),
    _pressure("roof_live_psf", "Live load on the roof area, unreduced. Over 20 psf it is L.", "lr_psf"),
    _pressure("snow_psf", "Snow load on the roof area.", "sl_psf"),
    _pressure("rain_psf", "Rain load on the roof area."),
)
FLOOR_PRESSURES = tuple(column.name for column in _FLOOR_PRESSURES)
ROOF_PRESSURES = tuple(column.name for column in _ROOF_PRESSURES)
PRESSURES = (*FLOOR_PRESSURES, *ROOF_PRESSURES)
_DEAD_PRESSURES = ("dead_psf", "sdl_psf", "roof_dead_psf")
FLOOR_COLUMNS = (
    _area("area", "Tributary area at this level.", "tributary_area", "trib_area", "floor_area"),
    _area("roof_area", "Tributary roof area at this level, where it differs from area."),
    *(
        _area(f"{name}_{face}", f"Tributary area through {face[:-1]} {face[-1]}, added to {name}.")
        for name in ("area", "roof_area")
        for face in FACES
    ),
    *_FLOOR_PRESSURES,
    *_ROOF_PRESSURES,
)


class Floor(NamedTuple):
    """What is applied at the segment's top, in kips and ft², before any reduction."""

    plain: tuple[float, ...]  # by GRAVITY: all that is never reduced, but for `unreducible`
    unreducible: float
    reducible: float
    reducible_area: float
    storage: float
    storage_area: float
    roof_live_psf: float
    roof_area: float
    weighed: bool  # a dead pressure is given, be it zero
    weightless: bool  # a loaded area has no dead pressure
    roof_as_floor: bool  # the roof area takes the floor's dead pressure
    faces: bool = False  # some of the area is given by face
    heavy_faces: bool = False  # and bears live load whose factor as a companion stays whole
    repeated: bool = False  # `area` equals the areas by face, and may be meant as their total


def live_type_of(typed: str) -> str | None:
    return LIVE_TYPES.get("".join(filter(str.isalpha, typed.lower())))


def has_own_roof(values: Mapping[str, Any]) -> bool:
    """Whether a row gives its roof's areas apart from its floor's."""
    return not values.keys().isdisjoint(ROOF_AREAS)


def areas_of(values: Mapping[str, Any]) -> tuple[list[float], list[float]]:
    """The ft² under a row's floor pressures, and under its roof pressures, each as AREAS."""
    floor = [values.get(name, 0.0) for name in AREAS]
    return floor, [values.get(name, 0.0) for name in ROOF_AREAS] if has_own_roof(values) else floor


def read_floor(
    values: Mapping[str, Any], points: Sequence[float], in_kips: bool, row: int, problems: list[Fault]
) -> tuple[Floor | None, dict[str, float]]:
    """The floor, and the beam reactions from its areas by face, unreduced and named as their columns are.

    `points` are by gravity type. `in_kips` says that the row has an axial load in kips too.
    """
    _check_areas(values, in_kips, row, problems)
    psf = {name: values.get(name, 0.0) for name in PRESSURES}
    areas, roof_areas = areas_of(values)
    area, roof_area = sum(areas), sum(roof_areas)
    floor_dead = psf["dead_psf"] + psf["sdl_psf"]
    as_floor = bool(roof_area and floor_dead) and has_own_roof(values) and "roof_dead_psf" not in values
    live = _live_pressures(values, row, problems)
    floor_live = sum(live.values())
    on_roof = _roof_pressures(psf, dead=floor_dead if as_floor else psf["roof_dead_psf"])
    reactions = _face_reactions(areas, {"dead": floor_dead, "live": floor_live}, roof_areas, on_roof)
    spread = (
        area * floor_dead + roof_area * on_roof["dead"],
        0.0,
        0.0,
        roof_area * on_roof["snow"],
        roof_area * on_roof["rain"],
    )
    heavy_floor_faces = any(areas[1:]) and floor_live > live["reducible"]
    heavy_roof_faces = any(roof_areas[1:]) and on_roof["live"] > 0
    floor = Floor(
        plain=tuple(pounds / 1000 + point for pounds, point in zip(spread, points, strict=True)),
        unreducible=area * live["unreducible"] / 1000,
        reducible=area * live["reducible"] / 1000,
        reducible_area=area if live["reducible"] else 0.0,
        storage=area * live["storage"] / 1000,
        storage_area=area if live["storage"] else 0.0,
        roof_live_psf=psf["roof_live_psf"] if roof_area else 0.0,
        roof_area=roof_area if psf["roof_live_psf"] else 0.0,
        weighed=not values.keys().isdisjoint(_DEAD_PRESSURES),
        weightless=_is_weightless(values, has_floor_live=bool(area and floor_live)),
        roof_as_floor=as_floor,
        faces=bool(reactions),
        heavy_faces=heavy_floor_faces or heavy_roof_faces,
        repeated=_repeats_faces(areas) or _repeats_faces(roof_areas),
    )
    loaded = any(floor.plain) or area * floor_live or floor.roof_area
    return floor if loaded else None, reactions


def _roof_pressures(psf: Mapping[str, float], dead: float) -> dict[str, float]:
    """By gravity type. The live load of an occupied roof is L, and not Lr."""
    occupied = psf["roof_live_psf"] if psf["roof_live_psf"] > ORDINARY_ROOF_PSF else 0.0
    return {
        "dead": dead,
        "live": occupied,
        "roof_live": psf["roof_live_psf"] - occupied,
        "snow": psf["snow_psf"],
        "rain": psf["rain_psf"],
    }


def _face_reactions(
    areas: Sequence[float],
    on_floor: Mapping[str, float],
    roof_areas: Sequence[float],
    on_roof: Mapping[str, float],
) -> dict[str, float]:
    return {
        f"{kind}_{face}": (area * on_floor.get(kind, 0.0) + roof_area * on_roof[kind]) / 1000
        for face, area, roof_area in zip(FACES, areas[1:], roof_areas[1:], strict=True)
        if area or roof_area
        for kind in on_roof
    }


def _is_weightless(values: Mapping[str, Any], has_floor_live: bool) -> bool:
    if has_floor_live and has_own_roof(values):  # the roof's weight is then not the floor's
        return values.keys().isdisjoint(("dead_psf", "sdl_psf"))
    return values.keys().isdisjoint(_DEAD_PRESSURES) and any(map(values.get, PRESSURES))


def _repeats_faces(areas: Sequence[float]) -> bool:
    return areas[0] > 0 and math.isclose(areas[0], sum(areas[1:]), rel_tol=0.01)


def _live_pressures(values: Mapping[str, Any], row: int, problems: list[Fault]) -> dict[str, float]:
    """The floor's, by how each is reduced."""
    typed, live_psf = values.get("live_type", "reducible"), values.get("live_psf", 0.0)
    live_type = live_type_of(typed)
    if live_type is None:
        problems.append(problem(row, "live_type", f"{typed!r} is not reducible, unreducible or storage."))
    elif live_type == "reducible" and live_psf > HEAVY_PSF:
        live_type = "storage"
    live = {"reducible": 0.0} | {kind: values.get(f"{kind}_psf", 0.0) for kind in ("unreducible", "storage")}
    live[live_type or "unreducible"] += live_psf
    return live


def _check_areas(values: Mapping[str, Any], in_kips: bool, row: int, problems: list[Fault]) -> None:
    """An area and its loads come together: neither is carried over from another row."""
    for name in (*AREAS, *ROOF_AREAS, *PRESSURES):
        if values.get(name, 0.0) < 0:
            problems.append(problem(row, name, "cannot be negative. Give zero or more."))
    own_roof = has_own_roof(values)
    if values.keys().isdisjoint(AREAS):
        cure = "Give this level's tributary area"
        if own_roof:
            cure += ", or for the roof area use roof_dead_psf and roof_live_psf"
        for name in filter(values.get, FLOOR_PRESSURES if own_roof else PRESSURES):
            problems.append(problem(row, name, f"has no area to act on. {cure}."))
    for names, loads in ((AREAS, PRESSURES), (ROOF_AREAS, ROOF_PRESSURES)):
        given = next(filter(values.get, names), None)
        if given and not in_kips and values.keys().isdisjoint(loads):
            problems.append(
                problem(row, given, f"carries no load. Give {loads[0]} and the like on this row.")
            )
    face = next(filter(values.get, AREAS[1:]), None)
    if face and own_roof and values.keys().isdisjoint(FLOOR_PRESSURES):
        cure = f"If it is roof, give it as roof_{face}. If it is floor, give dead_psf and live_psf."
        problems.append(problem(row, face, f"carries no load, since the roof has its own area here. {cure}"))
