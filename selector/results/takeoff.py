"""How much steel a schedule holds, by shape and by tier."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from selector.building.assemble import natural_key
from selector.building.building import Building
from selector.building.pieces import Piece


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
class Quantity:
    """Every figure includes each mark's `count`."""

    pieces: int
    length: float  # ft
    weight_lb: float


@dataclass(frozen=True, slots=True)
class Tier:
    number: int  # 1 at the base
    levels: tuple[str, ...]  # at the tops of its segments, from the lowest
    stories: range
    total: Quantity
    by_shape: dict[str, Quantity]


@dataclass(frozen=True, slots=True)
class Takeoff:
    total: Quantity
    splices: int
    by_shape: dict[str, Quantity]  # series by series, each from its lightest
    by_tier: tuple[Tier, ...]


def take_off(building: Building, schedule: Sequence[SizedPiece]) -> Takeoff:
    tiers: dict[int, list[SizedPiece]] = defaultdict(list)
    for sized in schedule:
        tiers[sized.piece.tier].append(sized)
    by_tier = []
    for number, (_, pieces) in enumerate(sorted(tiers.items()), start=1):
        stories = {building.segments[i].story for sized in pieces for i in sized.piece.segments}
        levels = tuple(building.levels[story] for story in sorted(stories))
        by_tier.append(
            Tier(number, levels, range(min(stories), max(stories) + 1), _sum(pieces), _by_shape(pieces))
        )
    splices = sum(sized.piece.count for sized in schedule if sized.piece.spliced_above)
    return Takeoff(_sum(schedule), splices, _by_shape(schedule), tuple(by_tier))


def _by_shape(pieces: Sequence[SizedPiece]) -> dict[str, Quantity]:
    alike: dict[tuple[str, float, str], list[SizedPiece]] = defaultdict(list)
    for sized in pieces:
        alike[sized.series, sized.weight_per_foot, sized.shape].append(sized)
    order = sorted(alike, key=lambda key: (natural_key(key[0]), key[1:]))
    return {key[2]: _sum(alike[key]) for key in order}


def _sum(pieces: Sequence[SizedPiece]) -> Quantity:
    return Quantity(
        sum(sized.piece.count for sized in pieces),
        round(sum(sized.piece.length * sized.piece.count for sized in pieces), 6),
        round(sum(sized.weight_lb for sized in pieces), 6),
    )
