"""The unfactored loads in every segment: as given, or taken down from the levels above."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.floor import FACES
from selector.building.loading import COMBINED, GRAVITY, PLACES, SERVICE, Case, Loading, Packed
from selector.errors import InputError
from selector.limits import MAX_GRID_CELLS
from selector.loads.floors import FloorLoads, floor_loads
from selector.loads.load_paths import LoadPaths, load_paths
from selector.rules.settings import Rules

DEAD = GRAVITY.index("dead")
OF_GRAVITY = slice(len(GRAVITY))
MOST_CELLS = MAX_GRID_CELLS // 20  # segments times loads or combinations: each holds a dozen numbers


class Load(NamedTuple):
    """One column of the table."""

    kind: str  # a service type, pu or pa
    case: str | int = ""  # a number is the place among a segment's own cases, whatever their names


@dataclass(frozen=True)
class UnfactoredLoads:
    """Arrays are [segment, load], in kips and kip-ft. The gravity types come first, each whole.

    A later load of a gravity type is a pattern: a part of that load, which may act in its place.
    """

    loads: tuple[Load, ...]
    axial: Floats  # in the segment
    given: Floats  # in the ordinary columns
    summed: Bools  # whether the segment's stack gives this kind of load already summed
    moments: Floats | None  # [6, segment, load], as MOMENT_COLUMNS
    reactions: Floats | None  # [segment, gravity type, face], at the segment's top
    typed_reactions: Floats | None  # the part of them in kips, which `floors` does not hold
    floors: FloorLoads | None
    paths: LoadPaths
    cases: Mapping[tuple[int, int], Case]  # by segment and load

    def of_kind(self, *kinds: str) -> Bools:
        return np.array([load.kind in kinds for load in self.loads])

    @property
    def combined(self) -> Bools:
        return self.of_kind(*COMBINED.values())

    @cached_property
    def acting(self) -> Bools:
        """Where a load gives the segment any force."""
        acting: Bools = self.axial != 0
        return acting if self.moments is None else acting | np.any(self.moments, axis=0)


def check_table_size(building: Building, columns: int, what: str) -> None:
    if len(building.segments) * columns > MOST_CELLS:
        raise InputError(
            f"{building.source}: {len(building.segments):,} segments under {columns:,} {what} pass the limit"
            f" of {MOST_CELLS:,}. Use fewer cases, with the same names on every segment, or split the building."
        )


def unfactored_loads(building: Building, rules: Rules) -> UnfactoredLoads:
    paths = load_paths(building)
    loadings = [segment.loading for segment in building.segments]
    per_level = rules.loads == "per-level"
    loads, cases = _cases(building, COMBINED[rules.method], by_name=per_level or bool(paths.transfers))
    check_table_size(building, len(loads), "load cases")
    given, moments = _as_given(loadings, cases, len(loads))
    summed = np.zeros(given.shape, dtype=bool) if per_level else _summed(loads, given, paths)

    axial = given.copy()
    reactions = _by_face([loading.reactions for loading in loadings])
    typed = _by_face([loading.typed_reactions for loading in loadings])
    if typed is not None:
        # A summed load holds its reactions already.
        axial[:, OF_GRAVITY] += typed.sum(axis=2) * ~summed[:, OF_GRAVITY]
    if per_level or typed is not None or paths.transfers:
        axial = paths.carry(axial, ~summed)
    floors = floor_loads(building, rules, paths)
    if floors:
        axial[:, OF_GRAVITY] += floors.total
    return UnfactoredLoads(loads, axial, given, summed, moments, reactions, typed, floors, paths, cases)


def _as_given(
    loadings: Sequence[Loading], cases: Mapping[tuple[int, int], Case], loads: int
) -> tuple[Floats, Floats | None]:
    """The axial forces and the moments that the rows give, before any takedown."""
    axial = np.zeros((len(loadings), loads))
    axial[:, OF_GRAVITY] = _matrix([loading.gravity for loading in loadings], len(GRAVITY))
    segment_of, load_of = np.fromiter(chain.from_iterable(cases), np.intp).reshape(-1, 2).T
    axial[segment_of, load_of] = [case.axial for case in cases.values()]

    bent = [i for i, loading in enumerate(loadings) if loading.moments]
    places = 2 * len(PLACES)
    by_case = _matrix([case.moments for case in cases.values()], places)
    if not bent and not by_case.any():
        return axial, None
    moments = np.zeros((places, *axial.shape))
    moments[:, segment_of, load_of] = by_case.T
    by_type = _matrix([loadings[i].moments for i in bent], len(GRAVITY), places)
    moments[:, bent, OF_GRAVITY] = np.moveaxis(by_type, 2, 0)
    return axial, moments


def _summed(loads: Sequence[Load], given: Floats, paths: LoadPaths) -> Bools:
    """A stack that gives a kind of load on any of its rows has it summed on all of them."""
    summed = np.zeros(given.shape, dtype=bool)
    for kind in {load.kind for load in loads}:
        alike = [j for j, load in enumerate(loads) if load.kind == kind]
        summed[:, alike] = paths.in_stack(np.any(given[:, alike], axis=1))[:, None]
    return summed


def _cases(
    building: Building, combined: str, *, by_name: bool
) -> tuple[tuple[Load, ...], dict[tuple[int, int], Case]]:
    """Combined cases need to be matched by name only where they are summed down."""
    by_key: defaultdict[tuple[str, str | int], list[tuple[int, Case]]] = defaultdict(list)
    spelled: dict[str, str] = {}  # WX and wx are one case
    for i, segment in enumerate(building.segments):
        place = 0
        for case in segment.loading.cases:
            if case.kind in SERVICE or (by_name and case.kind == combined):
                by_key[case.kind, spelled.setdefault(case.name.casefold(), case.name)].append((i, case))
            elif case.kind == combined:
                by_key[combined, place].append((i, case))
                place += 1
    keys = sorted(by_key)
    cases = {(i, j): case for j, key in enumerate(keys, len(GRAVITY)) for i, case in by_key[key]}
    return (*map(Load, GRAVITY), *map(Load._make, keys)), cases


def _by_face(reactions: Sequence[Packed | None]) -> Floats | None:
    framed = [i for i, own in enumerate(reactions) if own]
    if not framed:
        return None
    by_face = np.zeros((len(reactions), len(GRAVITY), len(FACES)))
    by_face[framed] = _matrix([reactions[i] for i in framed], len(GRAVITY), len(FACES))
    return by_face


def _matrix(rows: Sequence[Any], *shape: int) -> Floats:
    """From Packed rows."""
    return np.frombuffer(b"".join(rows)).reshape(-1, *shape)
