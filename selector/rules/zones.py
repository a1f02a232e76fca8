"""Zones: named sets of marks and levels, each with values that its rows could have given themselves."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from typing import Any

from selector.units import Kind, Units, quantity_text

PICKS = ("marks", "levels")
# With the maximums and minimums, these narrow the choice of shapes. Other columns state facts, such as the steel.
_RESTRICTIONS = ("shapes", "fixed_shape", "group", "ductility", "system")


@dataclass(frozen=True)
class ZoneRule:
    column: str  # of the schedule
    value: Any  # as a row holds it
    kind: Kind = "number"

    def text(self, units: Units) -> str:
        values = self.value if isinstance(self.value, tuple) else (self.value,)
        return "; ".join(
            quantity_text(value, self.kind, units) if isinstance(value, float) else str(value)
            for value in values
        )


@dataclass(frozen=True)
class Zone:
    name: str
    marks: tuple[str, ...] | None = None  # * is any text
    levels: tuple[str, ...] | None = None  # each a level, or a range such as L2..L5
    rules: tuple[ZoneRule, ...] = ()

    def rule(self, column: str) -> ZoneRule | None:
        return next((rule for rule in self.rules if rule.column == column), None)

    def without(self, columns: Container[str]) -> "Zone":
        return replace(self, rules=tuple(rule for rule in self.rules if rule.column not in columns))

    def with_rule(self, rule: ZoneRule) -> "Zone":
        rules = (*self.without((rule.column,)).rules, rule)
        return replace(self, rules=tuple(sorted(rules, key=lambda each: each.column)))

    @property
    def values(self) -> dict[str, Any]:
        """Its rules as JSON holds them, in US units."""
        return {r.column: list(r.value) if isinstance(r.value, tuple) else r.value for r in self.rules}

    @property
    def limits(self) -> tuple[str, ...]:
        """The columns that are lifted to find the zone's price."""
        columns = (rule.column for rule in self.rules)
        return tuple(c for c in columns if c.startswith(("max_", "min_")) or c in _RESTRICTIONS)

    def describe(self, units: Units) -> str:
        return ", ".join(f"{r.column.replace('_', '-')} {r.text(units)}" for r in self.rules) or "no rules"


@dataclass(frozen=True)
class Zones:
    zones: tuple[Zone, ...]

    def __iter__(self) -> Iterator[Zone]:
        return iter(self.zones)

    def named(self, name: str) -> Zone | None:
        return next((zone for zone in self if zone.name.casefold() == name.casefold()), None)

    def with_zone(self, changed: Zone) -> "Zones":
        """With `changed` in the place of the zone of its name."""
        return Zones(tuple(changed if zone.name == changed.name else zone for zone in self))

    def without(self, columns: Container[str]) -> "Zones":
        return Zones(tuple(zone.without(columns) for zone in self))

    def describe(self, units: Units) -> dict[str, str]:
        """By names such as 'lobby.max-depth'."""
        said: dict[str, str] = {}
        for zone in self:
            picks = {pick: ",".join(names) for pick in PICKS if (names := getattr(zone, pick))}
            rules = {rule.column.replace("_", "-"): rule.text(units) for rule in zone.rules}
            said |= {f"{zone.name}.{name}": text for name, text in (picks | rules).items()}
        return said

    def to_setting(self) -> dict[str, Any]:
        return {
            zone.name: {pick: list(getattr(zone, pick)) for pick in PICKS if getattr(zone, pick)}
            | zone.values
            | {"units": "us"}
            for zone in self
        }

    def __str__(self) -> str:
        return ", ".join(zone.name for zone in self)


@dataclass(frozen=True)
class ZonePrice:
    """The weight with a zone's limits, less the weight without them."""

    zone: str
    weight_lb: float | None = None  # None where no schedule was found without them
    proven: bool = False  # both solves were


def zones_once_read(value: object, _: Units) -> Zones | None:
    """Tables hold a schedule's cells, so `readers.zones` reads them, and only for a call that has a building."""
    return value if isinstance(value, Zones) else None
