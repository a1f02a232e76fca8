"""Loads given by area or as points, summed down the building, with live load reduced on the summed area."""

from dataclasses import dataclass

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.floor import Floor
from selector.building.loading import GRAVITY
from selector.codes import live_reduction
from selector.codes.load_combinations import ORDINARY_ROOF_PSF
from selector.loads.load_paths import LoadPaths
from selector.rules.settings import Rules

LIVE, ROOF_LIVE = GRAVITY.index("live"), GRAVITY.index("roof_live")
_BARE = Floor((0.0,) * len(GRAVITY), *(0.0,) * 7, False, False, False)


@dataclass(frozen=True)
class ReducedLive:
    """One kind of floor live load in each segment."""

    unreduced: Floats  # kips
    area: Floats  # ft², of the floors that bear this kind
    least: Floats  # the smallest factor permitted
    factor: Floats

    @property
    def load(self) -> Floats:
        return self.unreduced * self.factor


@dataclass(frozen=True)
class FloorLoads:
    """Arrays by segment, in kips. All but `applied` are summed from above."""

    applied: Floats  # [segment, gravity type as typed] at the segment's own top, unreduced
    total: Floats  # [segment, gravity type], reduced
    kll: Floats
    reducible: ReducedLive
    storage: ReducedLive
    unreducible: Floats
    roof_area: Floats
    roof_unreduced: Floats
    roof_reduced: Floats
    heavy_faces: Bools  # whether any of `heavy` comes through a face

    @property
    def heavy(self) -> Floats:
        """The floor live load that keeps its whole factor as a companion."""
        return self.unreducible + self.storage.load


def floor_loads(building: Building, rules: Rules, paths: LoadPaths) -> FloorLoads | None:
    floors = [segment.loading.floor for segment in building.segments]
    if not any(floors):
        return None
    plain, unreducible, reducible, reducible_area, storage, storage_area, roof_psf, roof_area, *_ = map(
        np.array, zip(*(floor or _BARE for floor in floors), strict=True)
    )
    kll = element_factors(building, rules, paths)
    stories = np.array([segment.story for segment in building.segments])

    def reduced(load: Floats, area: Floats, limits: tuple[float, float]) -> ReducedLive:
        # Floors count by level: two columns that bring parts of one floor bring one floor.
        levels: Bools = (stories[:, None] == np.unique(stories[area > 0])) & (area > 0)[:, None]
        several = np.count_nonzero(paths.carry(levels), axis=1) > 1
        least = np.where(several, limits[1], limits[0]) if rules.live_reduction else np.ones(len(area))
        summed = paths.carry(area)
        return ReducedLive(paths.carry(load), summed, least, live_reduction.floor_factor(kll, summed, least))

    ordinary = reduced(reducible, reducible_area, live_reduction.LEAST_FLOOR)
    stored = reduced(storage, storage_area, live_reduction.LEAST_STORAGE)
    # An occupancy is L on a roof too. Whether it may be reduced is unknown, so it is not.
    on_roof, occupied = roof_psf * roof_area / 1000, roof_psf > ORDINARY_ROOF_PSF
    roof = on_roof * ~occupied
    roofs, roof_unreduced = paths.carry(roof_area * ~occupied), paths.carry(roof)
    roof_reduced = roof_unreduced
    if rules.live_reduction:
        R1, roof_reduced = live_reduction.roof_factor(roofs), np.zeros(len(roof))
        for Lo in np.unique(roof_psf[roof > 0]).tolist():
            roof_reduced += (
                live_reduction.roof_pressure(Lo, R1) * paths.carry(roof_area * (roof_psf == Lo)) / 1000
            )

    applied, total, kept = plain.copy(), paths.carry(plain), paths.carry(unreducible + on_roof * occupied)
    applied[:, LIVE] += unreducible + reducible + storage
    applied[:, ROOF_LIVE] += on_roof
    total[:, LIVE] += kept + ordinary.load + stored.load
    total[:, ROOF_LIVE] += roof_reduced
    heavy_faces = np.array([bool(floor and floor.heavy_faces) for floor in floors])
    return FloorLoads(
        applied, total, kll, ordinary, stored, kept, roofs, roof_unreduced, roof_reduced, heavy_faces
    )


def element_factors(building: Building, rules: Rules, paths: LoadPaths) -> Floats:
    """KLL. A blank takes the smallest factor given in its stack, which reduces least."""
    given = np.array([segment.loading.kll or np.nan for segment in building.segments])
    least = np.fmin.reduceat(given, paths.starts)[paths.stack_of]
    return np.where(np.isnan(given), np.where(np.isnan(least), rules.kll, least), given)
