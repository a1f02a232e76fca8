"""A sized building: the result of `optimize` and of `check`."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any, Literal

from selector.bases.building import Bases
from selector.bases.design import UNCHECKED
from selector.building.building import Building
from selector.building.lateral import DRAWN
from selector.building.pieces import Piece
from selector.building.segment import Segment
from selector.checks.checker import SegmentCheck
from selector.codes.calculation import Step
from selector.errors import Cure
from selector.explain.obstacles import Obstacle
from selector.results import records, tables
from selector.results.base import Tabular
from selector.results.bases import bases_record, plate_cells, takeoff_records
from selector.results.layout import ColumnType, MergedStack, base_loads, elevations, merge_stacks, types_of
from selector.results.tables import Table
from selector.results.takeoff import SizedPiece, Takeoff, take_off
from selector.results.zones import PlacedZone, placed_zones
from selector.rules.settings import Rules
from selector.rules.zones import ZonePrice
from selector.units import LB_PER_TON

Status = Literal["optimal", "feasible", "infeasible", "unknown", "pass", "fail"]


@dataclass(frozen=True, repr=False, eq=False)
class Result(Tabular):
    """Without a schedule, `pieces` and `segments` are empty and `reasons` says why."""

    building: Building
    rules: Rules
    status: Status
    pieces: tuple[SizedPiece, ...] = ()
    segments: tuple[SegmentCheck, ...] = ()  # in the order of Building.segments
    value: float | None = None  # of the objective: lb, money or kg CO2e
    bound: float | None = None  # no schedule that meets the rules has a lower value
    cost: float | None = None  # whenever prices are given
    carbon_kg: float | None = None
    alone_weight_lb: float | None = None  # each stack sized alone, without the rules that link stacks
    existing_weight_lb: float | None = None
    proof: str = ""  # in words: what the status proves, and who proved it
    proved_by: tuple[str, ...] = ()  # "search", "program" or both, for an optimum or for no schedule
    reasons: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    zone_prices: tuple[ZonePrice, ...] = field(default=(), kw_only=True)
    bases: Bases | None = None  # only where a concrete is given
    # Only some reports need these two, so they are worked out on first use.
    _calculate: Callable[[], Sequence[tuple[Step, ...]]] = field(default=tuple)
    _explain: Callable[[], Sequence[Obstacle]] = field(default=tuple)

    @cached_property
    def calculations(self) -> tuple[tuple[Step, ...], ...]:
        """The calculation sheet of each of `segments`."""
        return tuple(self._calculate())

    @cached_property
    def obstacles(self) -> tuple[Obstacle, ...]:
        """Why each of `pieces` is not lighter. Empty for a check."""
        return tuple(self._explain())

    @property
    def input_notes(self) -> list[str]:
        return self.building.notes_under(self.rules)

    @property
    def cures(self) -> tuple[Mapping[str, str], ...]:
        """The changes that `reasons` proposes, each as rules for `optimize`."""
        proposed = {tuple(r.settings.items()): r.settings for r in self.reasons if isinstance(r, Cure)}
        return tuple(proposed.values())

    @cached_property
    def weight_lb(self) -> float | None:
        return round(sum(piece.weight_lb for piece in self.pieces), 6) if self.pieces else None

    @property
    def tons(self) -> float | None:
        return None if self.weight_lb is None else self.weight_lb / LB_PER_TON

    @property
    def bound_lb(self) -> float | None:
        """None unless weight is the objective."""
        return self.bound if self.rules.objective == "weight" else None

    @property
    def gap(self) -> float | None:
        """(value - bound) / value."""
        if self.value is None or self.bound is None:
            return None
        return (self.value - self.bound) / self.value if self.value else 0.0

    @property
    def is_check(self) -> bool:
        return self.status in ("pass", "fail")

    @property
    def saving_lb(self) -> float | None:
        """Today's sizes less this schedule. None for a check."""
        return None if self.is_check else difference(self.existing_weight_lb, self.weight_lb)

    @property
    def price_of_rules_lb(self) -> float | None:
        """This schedule less each stack sized alone."""
        return difference(self.weight_lb, self.alone_weight_lb)

    @property
    def name(self) -> str:
        """Of the building's file, without its folder."""
        return PurePath(self.building.path).name if self.building.path else self.building.source

    @cached_property
    def failures(self) -> tuple[SegmentCheck, ...]:
        return tuple(check for check in self.segments if not check.passes)

    @cached_property
    def governing(self) -> SegmentCheck | None:
        """The segment with the highest ratio."""
        return max(self.segments, key=lambda check: check.ratio, default=None)

    def worst_of(self, sized: SizedPiece) -> SegmentCheck:
        """The segment that governs a piece: one that fails comes before any that passes."""
        return max((self.segments[i] for i in sized.piece.segments), key=lambda c: (not c.passes, c.ratio))

    @cached_property
    def elevations(self) -> tuple[float, ...]:
        """Of each of the building's levels, in feet."""
        return elevations(self.building)

    @cached_property
    def merged_stacks(self) -> tuple[MergedStack, ...]:
        loads = base_loads(self.building, self.rules, self.segments) if self.pieces else ()
        return merge_stacks(self.building, self.pieces, self.segments, self.elevations, loads, self.bases)

    @cached_property
    def types(self) -> tuple[ColumnType, ...]:
        return types_of(self.merged_stacks)

    @cached_property
    def zones(self) -> tuple[PlacedZone, ...]:
        return placed_zones(self.building, self.rules.zones, self.zone_prices)

    @cached_property
    def stories(self) -> Mapping[Piece, range]:
        """The stories that each piece passes through."""
        merged = (piece for stack in self.merged_stacks for piece in stack.pieces)
        return {self.pieces[i].piece: piece.stories for piece in merged for i in piece.pieces}

    @cached_property
    def takeoff(self) -> Takeoff:
        return take_off(self.building, self.pieces)

    @property
    def parts(self) -> tuple[tuple[str, "Result"], ...]:
        """The schedules to report, each with its title. A study has several."""
        return ((self.name, self),)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        takeoff = self.takeoff
        return {
            "format": records.RESULT_FORMAT,
            **outcome_record(self),
            "rules": self.rules.to_dict(),
            "levels": [level for level in self.building.levels if level],
            "takeoff": {
                "by_shape": records.shape_records(takeoff.by_shape),
                "by_tier": [
                    {
                        "tier": tier.number,
                        "levels": [level for level in tier.levels if level],
                        **records.quantity_record(tier.total),
                        "by_shape": records.shape_records(tier.by_shape),
                    }
                    for tier in takeoff.by_tier
                ],
                **({"by_plate": takeoff_records(self.bases)} if self.bases else {}),
            },
            **(bases_record(self.bases) if self.bases else {}),
            "types": records.type_records(self.types),
            "zones": [zone.to_dict() for zone in self.zones],
            "pieces": [records.piece_record(self.building, sized) for sized in self.pieces],
            "segments": [
                records.segment_record(self.segments[i], number)
                for number, sized in enumerate(self.pieces)
                for i in sized.piece.segments
            ],
            "reasons": list(self.reasons),
            "warnings": list(self.warnings),
            "notes": self.input_notes,
        }

    def to_table(self) -> Table:
        """The input rows with their checks. It reads back as the same building, under the same rules."""
        saved = self.rules.to_settings()
        settings = {"settings": json.dumps(saved, ensure_ascii=False)} if saved else {}
        weights = {sized.piece.segments[0]: round(sized.weight_lb, 6) for sized in self.pieces}
        # Zones travel in the settings, where they can be changed.
        typed = self.building.unzoned or self.building
        written = []
        for i, (segment, outcome) in enumerate(zip(typed.segments, self._outcome_cells(), strict=True)):
            cells = outcome | self._carried_cells(i, segment) | settings
            rows = [{"height": segment.height, **row.values, **cells} for row in segment.rows]
            if i in weights:  # once, so that the column sums to the total
                rows[0]["piece_weight"] = weights[i]
            written += rows
        return tables.table_of(tables.SEGMENT_FIELDS, written, self.rules.units)

    def _outcome_cells(self) -> list[dict[str, Any]]:
        """Of each segment. Remarks on the whole building go with the first."""
        outcomes = self._check_cells()
        if self.bases:
            plates = plate_cells(self.bases)
            for stack in self.building.stacks:
                outcomes[stack.start]["chosen_plate"] = plates.get(self.building.segments[stack.start].mark)
            _lead_remarks(outcomes[0], UNCHECKED)
        if unread := self.building.unread:
            _lead_remarks(outcomes[0], f"Not read from the input: {', '.join(unread)}.")
        if self.rules.spec == "euler":
            for outcome in outcomes:
                _lead_remarks(outcome, tables.TEACHING)
        return outcomes

    def _check_cells(self) -> list[dict[str, Any]]:
        checks: list[dict[str, Any]] = [
            {"shape": None, "ratio": None, "verdict": self.status} for _ in self.building.segments
        ]
        if not self.pieces:
            checks[0]["remarks"] = " ".join(self.reasons)
        for number, sized in enumerate(self.pieces, start=1):
            for i in sized.piece.segments:
                checks[i] = tables.check_values(self.segments[i]) | {"piece": number}
        return checks

    def _carried_cells(self, i: int, typed: Segment) -> dict[str, Any]:
        """What the table keeps of a segment's input, beyond the cells of its rows."""
        cells: dict[str, Any] = {}
        if typed.level:
            cells["elevation"] = round(self.elevations[typed.story], 9)
        if typed.shape and not self.is_check:
            cells["previous_shape"] = typed.shape
        as_drawn = DRAWN in self.building.segments[i].lateral.minimums  # by its row, or by a zone
        if typed.drawn_shape and (as_drawn or self.building.foreign_shapes):
            cells["drawn_shape"] = typed.drawn_shape
        return cells

    def __repr__(self) -> str:
        weight = "no schedule" if self.tons is None else f"{self.tons:,.2f} tons"
        return f"<Result {self.name}: {self.status}, {weight}>"


def _lead_remarks(cells: dict[str, Any], remark: str) -> None:
    cells["remarks"] = f"{remark} {cells.get('remarks', '')}".rstrip()


def difference(one: float | None, less: float | None) -> float | None:
    return None if one is None or less is None else round(one - less, 6)


def outcome_record(result: Result) -> records.Record:
    return {
        "status": result.status,
        "unread": list(result.building.unread),
        "proof": result.proof,
        "proved_by": list(result.proved_by),
        "weight_lb": result.weight_lb,
        "bound_lb": records.finite(result.bound_lb),
        "gap": records.finite(result.gap),
        "objective": {
            "name": result.rules.objective,
            "value": records.finite(result.value),
            "bound": records.finite(result.bound),
        },
        "cost": records.finite(result.cost),
        "carbon_kg": records.finite(result.carbon_kg),
        "existing_weight_lb": records.finite(result.existing_weight_lb),
        "saving_lb": records.finite(result.saving_lb),
        "alone_weight_lb": records.finite(result.alone_weight_lb),
        "price_of_rules_lb": records.finite(result.price_of_rules_lb),
        **({"plates_weight_lb": result.bases.weight_lb, "unchecked": UNCHECKED} if result.bases else {}),
    }
