"""A sized building: the result of `optimize` and of `check`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal

from selector.building.building import Building
from selector.building.pieces import Piece
from selector.checks.checker import SegmentCheck
from selector.codes.calculation import Step
from selector.results.base import Reportable
from selector.results.layout import MergedStack, elevations, merge_stacks
from selector.results.records import RESULT_FORMAT as RESULT_FORMAT
from selector.results.records import schedule_record
from selector.results.tables import Table, segment_table
from selector.results.takeoff import Takeoff, take_off
from selector.rules.settings import Rules
from selector.units import LB_PER_TON

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["optimal", "feasible", "infeasible", "unknown", "pass", "fail"]


@dataclass(frozen=True, slots=True)
class SizedPiece:
    piece: Piece
    shape: str
    series: str
    weight_per_foot: float
    ratio: float  # of its worst segment

    @property
    def weight_lb(self) -> float:
        """Of all `count` columns."""
        return self.weight_per_foot * self.piece.length * self.piece.count


@dataclass(frozen=True, slots=True)
class Obstacle:
    """Why a piece is not lighter."""

    shape: str | None  # the next lighter shape; None when there is none
    reason: str


@dataclass(frozen=True, repr=False, eq=False)
class Result(Reportable):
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
    proof: str = ""  # one sentence: what the status proves
    reasons: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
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
        return merge_stacks(self)

    @cached_property
    def stories(self) -> Mapping[Piece, range]:
        """The stories that each piece passes through."""
        merged = (piece for stack in self.merged_stacks for piece in stack.pieces)
        return {self.pieces[i].piece: piece.stories for piece in merged for i in piece.pieces}

    @cached_property
    def takeoff(self) -> Takeoff:
        return take_off(self)

    @property
    def parts(self) -> tuple[tuple[str, "Result"], ...]:
        """The schedules to report, each with its title. A study has several."""
        return ((self.name, self),)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return schedule_record(self)

    def to_table(self) -> Table:
        return segment_table(self)

    def to_frame(self) -> "pd.DataFrame":
        """Each input row with its shape and its check. `read_schedule` reads it back."""
        return self.to_table().to_frame()

    def __repr__(self) -> str:
        weight = "no schedule" if self.tons is None else f"{self.tons:,.2f} tons"
        return f"<Result {self.name}: {self.status}, {weight}>"


def difference(one: float | None, less: float | None) -> float | None:
    return None if one is None or less is None else round(one - less, 6)
