"""A result's zones: where each lies, and its price."""

from collections.abc import Sequence
from dataclasses import dataclass

from selector.building.building import Building
from selector.building.zones import members_of
from selector.results.records import Record
from selector.rules.zones import Zone, ZonePrice, Zones


@dataclass(frozen=True)
class PlacedZone:
    zone: Zone
    segments: tuple[int, ...]  # positions in Building.segments
    marks: tuple[str, ...]
    levels: tuple[str, ...]  # from the lowest
    price: ZonePrice | None  # None where it has no limits, and in a check or a what-if

    @property
    def name(self) -> str:
        return self.zone.name

    @property
    def price_lb(self) -> float | None:
        """What lifting its limits would save."""
        return self.price.weight_lb if self.price else None

    def to_dict(self) -> Record:
        return {
            "name": self.name,
            "marks": list(self.marks),
            "levels": list(self.levels),
            "segments": len(self.segments),
            "rules": self.zone.values,
            "price_lb": self.price_lb,
            "price_proven": bool(self.price and self.price.proven and self.price_lb is not None),
        }


def placed_zones(
    building: Building, zones: Zones | None, prices: Sequence[ZonePrice]
) -> tuple[PlacedZone, ...]:
    if zones is None:
        return ()
    members, price_of, placed = members_of(building, zones), {price.zone: price for price in prices}, []
    for zone in zones:
        segments = [building.segments[i] for i in members[zone.name]]
        marks = tuple(dict.fromkeys(segment.mark for segment in segments))
        levels = tuple(
            filter(None, (building.levels[story] for story in sorted({s.story for s in segments})))
        )
        placed.append(PlacedZone(zone, members[zone.name], marks, levels, price_of.get(zone.name)))
    return tuple(placed)
