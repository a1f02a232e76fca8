"""Looks over a building's loads: refuses what contradicts itself, and warns of what only looks wrong."""

from collections.abc import Callable, Iterator

import numpy as np

from selector.arrays import Bools, Floats
from selector.building.building import Building
from selector.building.floor import HEAVY_PSF, Floor, has_own_roof, live_type_of
from selector.building.loading import COMBINED, GRAVITY, LATERAL, MOMENT_COLUMNS, ROUNDING
from selector.building.rows import problem
from selector.codes.live_reduction import LEAST_FLOOR, LEAST_ROOF_PSF, floor_factor, roof_factor
from selector.codes.load_combinations import ORDINARY_ROOF_PSF
from selector.errors import Fault, InputError, listed, refuse
from selector.loads.floors import LIVE, ROOF_LIVE, element_factors
from selector.loads.load_paths import row_with
from selector.loads.unfactored import DEAD, OF_GRAVITY, UnfactoredLoads
from selector.rules.load_rules import PER_LEVEL, SIGN_CURE
from selector.rules.settings import Rules

MOST_ROWS_NAMED = 12
# A column's live load may be reduced further than its beams' was, down to these parts.
LEAST_KEPT = {"live": min(LEAST_FLOOR), "roof_live": LEAST_ROOF_PSF / ORDINARY_ROOF_PSF}


def review(building: Building, rules: Rules, table: UnfactoredLoads) -> tuple[str, ...]:
    """The warnings, after refusing all the contradictions together."""
    if building.ordered_by_load and rules.loads == "per-level":
        raise InputError(
            f"{building.source}: its levels were ordered by how the load grows downward, which loads per level"
            " do not show. Read it with --levels, from the lowest, or give elevations."
        )
    refuse(building.source, list(_other_method(building, rules)))
    refuse(
        building.source,
        [
            *_missing(building, rules, table),
            *_weightless(building, table),
            *_summed_twice(building, table),
            *_unmatched(building, rules, table),
            *_reactions(building, table),
        ],
    )
    if rules.sign_check:
        _check_signs(building, rules, table)
    return (
        *table.paths.warnings,
        *_area_doubts(building, table),
        *_doubts(building, rules, table),
        *_reaction_doubts(building, rules, table),
    )


def named(building: Building, flagged: Bools) -> str:
    """'A-1 at L2, A-1 at L3 and 7 more'."""
    return listed([building.segments[i].name for i in np.flatnonzero(flagged).tolist()])


def rows_of(building: Building, flagged: Bools, among: range | None = None) -> str:
    """'rows 2, 3, 7'."""
    numbers = sorted(building.segments[i].row for i in among or range(len(flagged)) if flagged[i])
    return f"row{'s' * (len(numbers) > 1)} {listed(list(map(str, numbers)), MOST_ROWS_NAMED)}"


def _other_method(building: Building, rules: Rules) -> Iterator[Fault]:
    method, other = rules.method, next(name for name in COMBINED if name != rules.method)
    wanted, unwanted = COMBINED[method], COMBINED[other]
    for segment in building.segments:
        cases = segment.loading.cases
        if not cases or not (theirs := [case for case in cases if case.kind == unwanted]):
            continue
        if not (ours := [case for case in cases if case.kind == wanted]):
            yield problem(
                theirs[0].row,
                unwanted,
                f"is already combined for {other.upper()}, and cannot be used for {method.upper()}."
                f" Use --method {other}, give {wanted} too, or give only service loads (dead, live ...).",
            )
            continue
        for axis in (slice(0, 3), slice(3, 6)):
            bent = next((case for case in theirs if any(case.moments[axis])), None)
            if bent and not any(any(case.moments[axis]) for case in ours):
                yield problem(
                    bent.row,
                    MOMENT_COLUMNS[unwanted][axis][0],
                    f"has no counterpart for {method.upper()}. Give {MOMENT_COLUMNS[wanted][axis][0]} too.",
                )


def _missing(building: Building, rules: Rules, table: UnfactoredLoads) -> Iterator[Fault]:
    """A blank row is a level without load in a takedown, and an unloaded top; else a load left out."""
    blank = np.array([segment.loading.blank for segment in building.segments])
    if blank.all():
        raise InputError(
            f"{building.source}: no loads. Give dead and live, pu or pa, or an area with dead_psf and live_psf."
        )
    if blank.any():
        paths, loaded = table.paths, np.any(table.acting, axis=1)
        lost = (paths.carry(loaded) > 0) & (~loaded | table.summed[:, DEAD])
        for i in np.flatnonzero(blank & (lost | ~paths.in_stack(~blank | loaded))).tolist():
            segment = building.segments[i]
            yield problem(
                segment.row,
                COMBINED[rules.method] if table.combined.any() else "dead",
                f"{segment.name} has no load at all. Give its load, or 0 if there is none.",
            )


def _floors(building: Building, test: Callable[[Floor], bool]) -> Bools:
    floors = (segment.loading.floor for segment in building.segments)
    return np.array([floor is not None and test(floor) for floor in floors])


def _without_dead(building: Building, table: UnfactoredLoads) -> Bools:
    """The levels that have areas under load, and no dead load in any form."""
    dead: Bools = table.summed[:, DEAD] | (table.given[:, DEAD] != 0)
    if table.reactions is not None:
        dead |= np.any(table.reactions[:, DEAD], axis=1)
    return _floors(building, lambda floor: floor.weightless and not floor.plain[DEAD]) & ~dead


def _weightless(building: Building, table: UnfactoredLoads) -> Iterator[Fault]:
    """Where other levels have their weight by area, a blank one was left out."""
    if table.floors and _floors(building, lambda floor: floor.weighed).any():
        for i in np.flatnonzero(_without_dead(building, table)).tolist():
            segment = building.segments[i]
            name = "roof_dead_psf" if any(has_own_roof(row.values) for row in segment.rows) else "dead_psf"
            yield problem(
                segment.row,
                name,
                f"is blank, so the area of {segment.name} would weigh nothing. Give its dead load, or 0.",
            )


def _summed_twice(building: Building, table: UnfactoredLoads) -> Iterator[Fault]:
    """A load that is already summed can take nothing more from areas, points or transfers."""
    if table.floors:
        applied = table.floors.applied != 0
        clashes = np.logical_or.reduceat(applied & table.summed[:, OF_GRAVITY], table.paths.starts)
        for number, j in np.argwhere(clashes).tolist():
            stack, kind, given = building.stacks[number], GRAVITY[j], table.given[:, j] != 0
            first = min((building.segments[i] for i in stack if given[i]), key=lambda segment: segment.row)
            cause = (
                f"{first.mark} has {kind} already summed ({rows_of(building, given, stack)}) and also by area or"
                f" as point loads ({rows_of(building, applied[:, j], stack)}). Keep one of them, or head a further"
                f" load at a level {kind}_point."
            )
            # In one row, the kips are most likely the area's own, and adding them would count that twice.
            in_one_row = (given & applied[:, j])[stack.start : stack.stop].any()
            yield Fault(cause, "cell", row_with(first, kind), kind, cure=() if in_one_row else (PER_LEVEL,))
    vertical = ~table.of_kind(*LATERAL)
    for source, target, _ in table.paths.transfers:
        clash = np.flatnonzero((table.axial[source] != 0) & table.summed[target] & vertical)
        if len(clash):
            upper, lower = building.segments[source], building.segments[target]
            yield problem(
                row_with(upper, "lands_on"),
                "lands_on",
                f"{lower.name} (row {lower.row}) has {table.loads[clash[0]].kind} already summed, which must"
                f" include {upper.mark}. Remove lands_on, or give the loads by area or with --loads per-level.",
            )


def _unmatched(building: Building, rules: Rules, table: UnfactoredLoads) -> Iterator[Fault]:
    """Loads that are summed down must be of one sort, or each sum would miss the other's levels."""
    if rules.loads == "per-level":
        for kind in LATERAL:
            cases = [case for case in table.cases.values() if case.kind == kind]
            if any(case.name for case in cases):
                yield from (
                    problem(
                        case.row, "case", f"is blank. {kind} is summed down by case, so name this one too."
                    )
                    for case in cases
                    if not case.name
                )
    combined = table.combined
    if not combined.any():
        return
    service = np.any(table.given[:, ~combined], axis=1)
    if table.floors:
        service |= np.any(table.floors.applied, axis=1)
    if table.reactions is not None:
        service |= np.any(table.reactions, axis=(1, 2))
    has = np.column_stack((service, table.given[:, combined] != 0))
    takes = ~np.column_stack((table.summed[:, DEAD], table.summed[:, combined]))
    lacks = np.any(has, axis=1)[:, None] & ~has
    names = [(load.kind, str(load.case).casefold()) for load in table.loads if load.kind in COMBINED.values()]
    for i, segment in enumerate(building.segments):
        if empty := segment.loading.empty_cases:
            lacks[i, 1:] &= [name not in empty for name in names]
    broken = np.any((table.paths.carry(has, takes) > 0) & (table.paths.carry(lacks, takes) > 0), axis=1)
    for i in np.flatnonzero(broken & ~(np.roll(broken, -1) & table.paths.has_above)).tolist():
        segment = building.segments[i]
        yield problem(
            segment.row,
            COMBINED[rules.method],
            f"{segment.name} and the rows that it carries cannot be added up: they mix service and combined"
            " loads, or differ in their cases. Give each level the same loads and cases, with 0 for a case"
            " that adds nothing there.",
        )


def _reactions(building: Building, table: UnfactoredLoads) -> Iterator[Fault]:
    if table.reactions is None:
        return
    framed = np.any(table.reactions, axis=(1, 2))
    typed = np.zeros_like(table.reactions) if table.typed_reactions is None else table.typed_reactions
    least = typed.sum(axis=2) * [LEAST_KEPT.get(kind, 1.0) for kind in GRAVITY] * (1 - ROUNDING)
    short = (least > 0) & table.summed[:, OF_GRAVITY] & (table.axial[:, OF_GRAVITY] < least)
    for i, j in np.argwhere(short).tolist():
        yield problem(
            row_with(building.segments[i], GRAVITY[j]),
            GRAVITY[j],
            f"is less than this row's {GRAVITY[j]} reactions. A summed load includes them; or use --loads"
            " per-level.",
        )
    below = np.roll(framed & table.paths.has_above, 1)
    for i in np.flatnonzero(below & np.any(table.acting[:, table.combined], axis=1)).tolist():
        yield problem(
            building.segments[i].row,
            table.loads[int(table.combined.argmax())].kind,
            f"combined forces cannot share the moment of the reactions on row {building.segments[i - 1].row}."
            " Give this segment service loads, or give both combined moments.",
        )


def _check_signs(building: Building, rules: Rules, table: UnfactoredLoads) -> None:
    dead, combined = table.axial[:, DEAD], table.axial[:, table.combined]
    gravity = dead if dead.any() else table.axial[:, OF_GRAVITY].sum(axis=1)
    # Rows that have only service loads show the convention for combined rows too.
    others = np.where(np.any(combined, axis=1), 0.0, gravity)
    for name, forces in (
        ("dead load" if dead.any() else "gravity load", gravity[:, None]),
        (COMBINED[rules.method], np.column_stack((combined, others))),
    ):
        if forces.min() < 0 and forces.max() <= 0:
            first = building.segments[int(forces.min(axis=1).argmin())]
            refuse(building.source, [Fault(f"every {name} is negative. {SIGN_CURE}", "cell", first.row)])


def _area_doubts(building: Building, table: UnfactoredLoads) -> Iterator[str]:
    if (unused := np.array([segment.loading.idle_area for segment in building.segments])).any():
        yield (
            f"The area of {named(building, unused)} has no pressure on it and is not used. Live load is"
            " reduced only where it is given as live_psf or roof_live_psf."
        )
    if not table.floors:
        return
    if (occupied := _floors(building, lambda floor: floor.roof_live_psf > ORDINARY_ROOF_PSF)).any():
        yield (
            f"The roof live load on {named(building, occupied)} is over 20 psf (0.96 kPa), so the roof is"
            " occupied: the load is combined as L, not Lr, and is not reduced."
        )
    if (as_floor := _floors(building, lambda floor: floor.roof_as_floor)).any():
        yield (
            f"The roof area of {named(building, as_floor)} has no roof_dead_psf, and is taken to weigh as"
            " much as the floor beside it."
        )
    if (repeated := _floors(building, lambda floor: floor.repeated)).any():
        yield (
            f"The area of {named(building, repeated)} equals its areas by face, and is added to them. If it is"
            " their total, leave it blank."
        )
    bare = _without_dead(building, table)
    if _floors(building, lambda floor: floor.weighed).any():
        bare = _floors(building, lambda floor: floor.weightless) & ~table.summed[:, DEAD]
    if bare.any():
        yield (
            f"The area of {named(building, bare)} has no dead load on it. Give dead_psf or roof_dead_psf, as"
            " 0 if other loads hold its weight."
        )


def _doubts(building: Building, rules: Rules, table: UnfactoredLoads) -> Iterator[str]:
    paths, acting, combined = table.paths, table.acting, table.combined
    if (idle := ~np.any(acting, axis=1)).any():
        yield f"No load acts on {named(building, idle)}."
    if (both := np.any(acting[:, combined], axis=1) & np.any(acting[:, ~combined], axis=1)).any():
        yield (
            f"Service loads and {COMBINED[rules.method]} are both given for {named(building, both)}."
            " They are not added: each is checked by itself, and the worse governs."
        )
    given = table.given[:, OF_GRAVITY]
    above = np.roll(given, -1, axis=0) * paths.has_above[:, None] * table.summed[:, OF_GRAVITY]
    falls = np.any((above > 0) & (given == 0), axis=1) | (
        (above[:, DEAD] > 0) & (given[:, DEAD] < above[:, DEAD] * (1 - ROUNDING))
    )
    level = (above[:, DEAD] > 0) & (above[:, DEAD] == given[:, DEAD])
    doubtful = (falls | (level & np.roll(level, -1))) & ~np.any(acting[:, combined], axis=1)
    if doubtful.any():
        yield (
            f"A gravity load does not grow on its way down to {named(building, doubtful)}. Loads are read as"
            " already summed from above; if they are those applied at each level, use --loads per-level."
        )
    lateral = table.of_kind(*LATERAL)
    kept = np.zeros(len(given), dtype=bool)
    for source, target, _ in paths.transfers:
        kept[target] |= ((table.axial[source] != 0) & table.summed[target] & lateral).any()
    if kept.any():
        yield f"The wind and seismic loads given for {named(building, kept)} must include what lands there."
    if rules.loads == "per-level" or table.floors:
        floating = np.zeros(len(given), dtype=bool)
        floating[paths.starts] = [
            building.segments[i].story > 0 and not building.segments[i].loading.lands_on for i in paths.starts
        ]
        if floating.any():
            yield (
                f"No column carries {named(building, floating)}, above the lowest level. Unless a footing or"
                " a wall does, name the columns in lands_on."
            )


def _reaction_doubts(building: Building, rules: Rules, table: UnfactoredLoads) -> Iterator[str]:
    """Of reactions in kips."""
    if table.typed_reactions is None:
        return
    if table.floors:
        both = (table.floors.applied != 0) & np.any(table.typed_reactions, axis=2)
        # Beside areas by face, a dead load in kips is what no pressure gives, such as a wall.
        both[:, DEAD] &= ~_floors(building, lambda floor: floor.faces)
        if (twice := np.any(both, axis=1)).any():
            yield (
                f"The beam reactions at {named(building, twice)} are added to the area and point loads there."
                " Leave out of the area what those beams carry."
            )
    if rules.live_reduction and (whole := _unreduced(building, rules, table, table.typed_reactions)).any():
        yield (
            f"Live load reactions in kips are not reduced, and {named(building, whole)} may be heavier for it."
            " If that load is reducible, give area_flange1, area_flange2, area_web1 and area_web2 with their"
            " pressures in place of the reactions. If a floor's is not, give live_type unreducible."
        )


def _unreduced(building: Building, rules: Rules, table: UnfactoredLoads, reactions: Floats) -> Bools:
    """The segments that carry enough live load in reactions for a reduction, on the least area that gives it."""
    takes = ~table.summed[:, OF_GRAVITY]
    added = reactions.sum(axis=2) * takes
    added[:, LIVE] *= [
        all(live_type_of(row.values.get("live_type", "")) != "unreducible" for row in segment.rows)
        for segment in building.segments
    ]
    pounds = 1000 * np.maximum(table.paths.carry(added, takes), 0.0)
    kll = element_factors(building, rules, table.paths)
    floor = floor_factor(kll, pounds[:, LIVE] / HEAVY_PSF, np.zeros(1))
    return (floor < 1) | (roof_factor(pounds[:, ROOF_LIVE] / ORDINARY_ROOF_PSF) < 1)
