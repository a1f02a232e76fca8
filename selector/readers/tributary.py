"""What each column of a grid carries, and through which of its faces."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

Footprint = tuple[range, range]  # the bays of one story, along x and y


class Share(NamedTuple):
    """In ft², by face. What bears on the column's axis is under the empty face."""

    floor: dict[str, float]
    roof: dict[str, float]
    wall: dict[str, float]


class _Band(NamedTuple):
    """A part of what one grid line carries, measured across it, in feet."""

    width: float
    covered: float  # by the story above
    side: int  # the bay that it lies in, or hangs from: 1 toward the first grid line, 2 away from it
    outside: bool  # an overhang, be it of no width, with the outer wall on it
    near: bool  # no floor beam is nearer than the one on the grid line


@dataclass(frozen=True)
class Grid:
    lines: tuple[list[float], ...]  # where the grid lines stand, along x and y
    overhang: float  # of slab and wall beyond the outer columns
    parapet: float
    beams_along: str  # x, y, or empty where all load is concentric
    beam_spacing: float  # at most

    def share(self, place: tuple[int, int], story: Footprint, above: Footprint, height: float) -> Share:
        """At the top of the column on two grid lines. A level carries the wall below it."""
        bands = [self._bands(*each) for each in zip(self.lines, place, story, above, strict=True)]
        rises = [i in (bays.start, bays.stop) for i, bays in zip(place, above, strict=True)]
        total = Share(defaultdict(float), defaultdict(float), defaultdict(float))
        for x, y in product(*bands):
            face, floor = self._face(x, y), x.covered * y.covered
            total.floor[face] += floor
            total.roof[face] += x.width * y.width - floor
            for across, along, wall_above in ((x, y, rises[0]), (y, x, rises[1])):
                if across.outside:
                    bare = along.width - along.covered * wall_above
                    total.wall[face] += along.width * height + bare * self.parapet
        return total

    def _face(self, x: _Band, y: _Band) -> str:
        """An overhang bears on the edge member beside it, so that it never balances a load from inside."""
        if not self.beams_along:
            return ""
        along_beams, along_girders = (x, y) if self.beams_along == "x" else (y, x)
        if along_girders.near and not along_beams.outside:
            return f"web{along_beams.side}"
        return f"flange{along_girders.side}"

    def _bands(self, lines: list[float], i: int, story: range, above: range) -> list[_Band]:
        # The story above reaches past its own outer columns too.
        low, high = lines[above.start] - self.overhang, lines[above.stop] + self.overhang

        def band(ends: tuple[float, float], side: int, outside: bool, near: bool) -> _Band:
            start, stop = sorted(lines[i] + end for end in ends)
            covered = max(min(stop, high) - max(start, low), 0.0) if above else 0.0
            return _Band(stop - start, covered, side, outside, near)

        bands = []
        for side, other_side, step, last in ((1, 2, -1, story.start), (2, 1, 1, story.stop)):
            if i == last:
                bands.append(band((0.0, step * self.overhang), other_side, outside=True, near=True))
                continue
            bay = lines[i + step] - lines[i]
            spaces = max(math.ceil(round(abs(bay) / self.beam_spacing, 6)), 1)
            bands.append(band((0.0, bay / spaces / 2), side, outside=False, near=True))
            bands.append(band((bay / spaces / 2, bay / 2), side, outside=False, near=False))
        return bands
