"""From [zones.NAME] tables to zones. A zone's value is read as the same cell of a row would be."""

from collections.abc import Iterable, Mapping
from typing import Any

from selector.building.assemble import COLUMNS
from selector.building.loading import LOAD_COLUMNS
from selector.building.rows import BOTTOM_COLUMNS, Column
from selector.errors import InputError, suggestion
from selector.readers.cells.values import CellReader
from selector.rules.options import choice, is_none, key_of, names
from selector.rules.zones import PICKS, Zone, ZoneRule, Zones
from selector.units import Units

_ROWS_OWN = (
    *("mark", "level", "height", "elevation", "count", "shape", "drawn_shape", "settings", "zone"),
    *(column.name for column in (*BOTTOM_COLUMNS, *LOAD_COLUMNS)),
)
ZONE_COLUMNS = {name: column for name, column in COLUMNS.items() if name not in _ROWS_OWN}
_OTHER_STEEL = {"fy": "grade", "grade": "fy"}
_EXAMPLE = 'as in [zones.lobby] with levels = "L2..L3" and max_depth = 12.5'


def read_zones(layers: Iterable[object], units: Units) -> Zones | None:
    """Each layer adds its zones to those before it, and 'none' drops them.

    A table with the name of an earlier zone replaces it if it gives marks or levels, and else changes its rules.
    """
    zones: dict[str, Zone] = {}
    for layer in _flat(layers):
        if is_none(layer):
            zones.clear()
            continue
        if not isinstance(layer, Mapping):
            raise InputError(f"zones: give a table for each zone, {_EXAMPLE}.")
        keys = [str(name).strip().casefold() for name in layer]
        if len(set(keys)) < len(keys) or not all(keys):
            raise InputError("zones: each zone needs a name of its own, whatever its capitals. Rename one.")
        for key, (name, table) in zip(keys, layer.items(), strict=True):
            if is_none(table):
                zones.pop(key, None)
                continue
            try:
                zones[key] = _zone(str(name).strip(), table, zones.get(key), units)
            except InputError as error:
                raise error.within(f"zone {name}") from None
    return Zones(tuple(zones.values())) if zones else None


def with_zone_tables(rules: Mapping[str, Any]) -> dict[str, Any]:
    """Raw rules in which each name such as 'lobby.max_depth' has become a change to that zone's table."""
    plain = {name: value for name, value in rules.items() if "." not in name}
    changes: dict[str, dict[str, Any]] = {}
    for name in (name for name in rules if "." in name):
        zone, _, rule = name.rpartition(".")
        changes.setdefault(zone, {})[rule] = rules[name]
    return plain | {"zones": (plain.get("zones", {}), changes)} if changes else plain


def _flat(layers: Iterable[object]) -> Iterable[object]:
    """A tuple holds several layers, as where both an output and a settings file have zones."""
    for layer in layers:
        if isinstance(layer, tuple):
            yield from _flat(layer)
        else:
            yield layer.to_setting() if isinstance(layer, Zones) else layer


def _zone(name: str, table: object, earlier: Zone | None, units: Units) -> Zone:
    if not isinstance(table, Mapping):
        raise InputError(f"must be a table, {_EXAMPLE}.")
    given = {key_of(str(key)).lower(): value for key, value in table.items()}
    if len(given) < len(table):
        raise InputError("a key stands twice, spelled in two ways. Keep one.")
    units = choice("us", "si")(given.pop("units", units), units)
    picks = {pick: _picked(pick, value) for pick in PICKS if (value := given.pop(pick, None)) is not None}
    zone = earlier if earlier and not picks else Zone(name, picks.get("marks"), picks.get("levels"))
    if not any(is_none(given.get(steel)) for steel in _OTHER_STEEL):
        raise InputError("give fy or grade, not both.")
    for key, value in given.items():
        column = zone_column(key)
        if is_none(value):
            zone = zone.without((key,))
        else:
            zone = zone.without((_OTHER_STEEL.get(key, key),)).with_rule(_rule(column, value, units))
    return zone


def zone_column(key: str) -> Column:
    if key in ZONE_COLUMNS:
        return ZONE_COLUMNS[key]
    near = suggestion(key, (*PICKS, *ZONE_COLUMNS))
    raise InputError(
        f"{key!r} is not something that a zone can set.{near} A zone takes marks, levels, and a row's limits,"
        " shapes, steel and bracing, such as max_depth, max_width, shapes and grade."
    )


def _picked(pick: str, value: object) -> tuple[str, ...]:
    try:
        return tuple(" ".join(item.split()) for item in names(value))
    except InputError as error:
        raise error.within(pick) from None


def _rule(column: Column, value: Any, units: Units) -> ZoneRule:
    if isinstance(value, list | tuple) and column.kind in ("text", "lengths"):
        value = "; ".join(map(str, value))
    cell = value if type(value) in (int, float) else str(value).strip()
    try:
        read = None if cell == "" else CellReader(column, None, units, "point", False).read(cell)
    except InputError as error:
        raise error.within(column.name) from None
    if read is None or isinstance(value, Mapping):
        raise InputError(f"{column.name} needs one value. Give it one, or leave it out.")
    return ZoneRule(column.name, read, column.unit_kind)
