"""A building: stacks of segments between levels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any, Literal

from selector.building.etabs_model import EtabsModel
from selector.building.segment import Segment
from selector.building.supports import Supports, supports_of
from selector.errors import Fault
from selector.rules.settings import Rules

Use = Literal["read", "mapped", "ignored", "note", "total", "result", "unread", "refused"]


@dataclass(frozen=True, slots=True)
class HeaderUse:
    """What became of one column of the user's table."""

    header: str  # as typed
    use: Use
    columns: tuple[str, ...] = ()  # of the schedule, that it fills
    unit: str = ""  # of its numbers, where a cell names none
    sheet: str = ""
    row: int = 0  # of the header, as the spreadsheet counts
    letter: str = ""  # of its column; empty where the table was rearranged to be read
    suggested: str = ""  # a meaning for --columns, where it was not read


@dataclass(frozen=True)
class Summing:
    """What the reader found on whether the loads are already summed, or are each floor's own."""

    notes: Mapping[tuple[str, str], str] = field(default_factory=dict)  # a line for each `loads` and `units`
    question: Fault | None = None  # to be asked unless the rule `loads` is given
    is_fixed: bool = False  # the file has loads of both sorts, and the reader has summed them all


@dataclass(frozen=True, repr=False)
class Building:
    """Segments stand stack by stack in the natural order of their marks, each from base to top.

    But a mark that acts with the one that it stands on follows it.
    """

    segments: tuple[Segment, ...]
    levels: tuple[str, ...]  # from the lowest
    source: str = "the schedule"  # for messages
    path: Path | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # raw rules that came with the file
    notes: tuple[str, ...] = ()  # how the file was read: the order of levels, the map of load cases
    warnings: tuple[str, ...] = ()
    foreign_shapes: bool = False  # an analysis export, whose existing sections need not be AISC shapes
    inputs: tuple[Path, ...] = ()  # every file that was read, `path` too: no output may replace one
    ordered_by_load: bool = False  # the order of levels rests on loads that are summed from above
    headers: tuple[HeaderUse, ...] = ()
    unread: tuple[str, ...] = ()  # headers of the columns that were not read and could bear on the answer
    unzoned: "Building | None" = None  # as it was read, where zones have since been written into its rows
    model: EtabsModel | None = None  # that --model names
    summing: Summing = field(default_factory=Summing)
    as_typed: bool = False  # rows that can be read two ways take the milder: only to see what the worse costs

    def __repr__(self) -> str:
        return f"<Building {self.source}: {len(self.stacks)} marks, {len(self.segments)} segments>"

    def notes_under(self, rules: Rules) -> list[str]:
        """How the file was read, with what the rules make of its loads."""
        return [*filter(None, [self.summing.notes.get((rules.loads, rules.units))]), *self.notes]

    @cached_property
    def stacks(self) -> tuple[range, ...]:
        """The positions in `segments` of each mark."""
        stacks, start = [], 0
        for _, members in groupby(self.segments, key=lambda segment: segment.mark):
            stacks.append(range(start, start := start + len(list(members))))
        return tuple(stacks)

    @cached_property
    def supports(self) -> Supports:
        return supports_of(self.segments, self.stacks, self.as_typed)
