"""The loads in every segment, and at each base."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from selector.building.building import Building
from selector.building.loading import SERVICE
from selector.results.base import Tabular
from selector.results.records import RESULT_FORMAT
from selector.results.tables import Field, Table, with_unread
from selector.rules.settings import Rules
from selector.units import Kind

GRAVITY_TOTALS = ("dead", "self_weight", "live", "roof_live", "snow", "rain")


@dataclass(frozen=True, slots=True)
class SegmentLoads:
    """In one column of the mark, in kips and ft². The loads by type are service loads, summed from above."""

    mark: str
    level: str
    count: int
    area: float  # of the floors above with reducible live load
    dead: float  # without `self_weight`
    self_weight: float
    live: float
    live_unreduced: float
    roof_live: float
    roof_live_unreduced: float
    snow: float
    rain: float
    wind: float  # of the largest case
    seismic: float
    required: float  # the largest compression, with `self_weight`
    combination: str
    uplift: float
    lands_on: str | None
    footing: bool  # whether it is a base that lands on no column


_FORCES = (*SERVICE, "self_weight", "live_unreduced", "roof_live_unreduced", "required", "uplift")
_KINDS: dict[str, Kind] = {"area": "area", **dict.fromkeys(_FORCES, "force")}


@dataclass(frozen=True, repr=False, eq=False)
class Takedown(Tabular):
    building: Building
    rules: Rules
    segments: tuple[SegmentLoads, ...]  # in the order of Building.segments
    self_weight_of: str | None  # "optimized" or "drawn": the shapes whose weight is included
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Takedown {self.building.source}: {len(self.segments)} segments, {len(self.bases)} bases>"

    @cached_property
    def bases(self) -> tuple[SegmentLoads, ...]:
        """The lowest segment of each mark that stands on a footing."""
        return tuple(loads for loads in self.segments if loads.footing)

    @property
    def totals(self) -> dict[str, float]:
        """The gravity loads on all footings together, `count` included."""
        return {name: sum(getattr(b, name) * b.count for b in self.bases) for name in GRAVITY_TOTALS}

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            "segments": [asdict(loads) for loads in self.segments],
            "bases": [asdict(loads) for loads in self.bases],
            "totals": self.totals,
            "self_weight_of": self.self_weight_of,
            "rules": self.rules.to_dict(),
            "unread": list(self.building.unread),
            "warnings": list(self.warnings),
            "notes": self.building.notes_under(self.rules),
        }

    def to_table(self) -> Table:
        names = SegmentLoads.__match_args__
        fields = [Field(name, _KINDS.get(name, "number")) for name in names]
        rows = [[getattr(loads, name) for name in names] for loads in self.segments]
        return with_unread(Table(fields, rows, self.rules.units), self.building.unread)

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(max_rows=60, float_format="{:,.1f}".format)
