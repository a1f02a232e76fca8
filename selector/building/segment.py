"""One column between two levels, with all that its rows say."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from selector.building.lateral import GRAVITY_COLUMN, Lateral
from selector.building.loading import Loading
from selector.building.member import SLACK, Member
from selector.building.rows import Row


@dataclass(frozen=True, slots=True)
class Segment:
    mark: str
    level: str  # at its top; empty in a schedule without levels
    story: int  # index of `level` in Building.levels
    height: float
    count: int
    member: Member
    loading: Loading
    rows: tuple[Row, ...]  # where it came from: one row, or one for each case
    shapes: tuple[str, ...] | None = None
    limits: tuple[tuple[str, float], ...] = ()  # its own limits on size, such as ("max_depth", 12.5)
    group: str | None = None
    fixed_shape: str | None = None  # as typed: only the rules know the firm's own shapes
    shape: str | None = None  # as typed
    lateral: Lateral = GRAVITY_COLUMN

    @property
    def name(self) -> str:
        return f"{self.mark} at {self.level}" if self.level else self.mark

    @property
    def drawn_shape(self) -> str | None:
        """The size that was analysed. In an output that is read back, `shape` is the new one."""
        return self.lateral.drawn_shape or self.shape

    @property
    def row(self) -> int:
        return self.rows[0].number

    @property
    def values(self) -> Mapping[str, Any]:
        """What its rows have in common, as typed."""
        return self.rows[0].values

    @property
    def is_long(self) -> bool:
        """Whether it may buckle with the next: it has a length beyond its height, or names its ends."""
        m = self.member
        return max(m.lx, m.ly, m.lcx, m.lcy, m.lcz, m.lb) > m.length + SLACK or m.ends != (None, None)

    @property
    def may_act_with_next(self) -> bool:
        return self.is_long or bool(self.loading.reactions)
