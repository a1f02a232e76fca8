"""The required strengths of every segment under every combination."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.building import Building
from selector.building.loading import GRAVITY
from selector.loads.combinations import Applied, applied_combinations
from selector.loads.floors import LIVE
from selector.loads.joints import unbalanced_reactions, with_posts_moments
from selector.loads.overstrength import overstrength_cautions, overstrength_factors
from selector.loads.review import named, review
from selector.loads.shares import NO_SPLICES, Splices
from selector.loads.stability import stability_cautions
from selector.loads.unfactored import DEAD, OF_GRAVITY, UnfactoredLoads, check_table_size, unfactored_loads
from selector.rules.load_rules import OwnCombinations
from selector.rules.settings import Rules
from selector.units import quantity_text

NOISE = 1e-9  # kips: loads that cancel leave no tension


@dataclass(frozen=True)
class Demands:
    """Kips and kip-ft, compression positive, without the columns' own weight."""

    combinations: tuple[Applied, ...]
    axial: Floats  # [segment, combination]; where it does not apply, zero or that of one which does
    applies: Bools  # [segment, combination]
    moments: Floats | None  # [axis, place, segment, combination]: the places are anywhere, top and bottom
    joints: Floats | None  # as `unbalanced_reactions` gives them
    weighed: Bools  # [segment]: whether the weight of the chosen shapes is added to it
    table: UnfactoredLoads
    omega0: Floats  # [segment]: 1 where the overstrength combinations do not apply
    warnings: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(combination.name for combination in self.combinations)

    @cached_property
    def self_weight(self) -> bool:
        return bool(self.weighed.any())

    @cached_property
    def on_self_weight(self) -> Floats:
        """[combination]: the factor on the columns' own weight, never negative."""
        return np.array([combination.on_self_weight for combination in self.combinations])

    @cached_property
    def uplift(self) -> Floats:
        """[segment]: the largest net tension, or zero."""
        least: Floats = self.axial.min(axis=1)
        return np.where(least < 0, -least, 0.0)

    @property
    def live_to_dead(self) -> Floats:
        """[segment]; NaN where loads come combined."""
        dead = self.table.axial[:, DEAD]
        return self.table.axial[:, LIVE] / np.where(dead > 0, dead, np.nan)

    def carried(self, own: Floats) -> Floats:
        """The dead load in each segment from weights `own` [segment, ...] of single columns. Linear."""
        return self.table.paths.carry((own.T * self.weighed).T, self.weighed)

    def compression(self, segments: Ints, self_weight: Floats | None) -> Floats:
        """[segment, combination] with the weight that each segment carries; -inf where it does not apply."""
        forces = self.axial.T.take(segments, axis=1).T
        if self_weight is not None:
            forces = forces + np.outer(self.on_self_weight, self_weight).T
        return np.where(self.applies.T.take(segments, axis=1).T, forces, -np.inf)

    def names_of(self, segments: Ints, combinations: Ints) -> list[str]:
        """What each combination is called for each segment: combined forces go by their own case."""
        names, cases = self.names, self.table.cases
        load = [c.factors[0][0] if c.combined else None for c in self.combinations]
        return [
            names[k] if (j := load[k]) is None or (i, j) not in cases else cases[i, j].name or names[k]
            for i, k in zip(segments.tolist(), combinations.tolist(), strict=True)
        ]


def demands(
    building: Building, rules: Rules, splices: Splices = NO_SPLICES, *, any_absent: bool = False
) -> Demands:
    table = unfactored_loads(building, rules)
    warnings = review(building, rules, table)
    omega0 = overstrength_factors(building, rules, table)
    combinations = applied_combinations(building, rules, table, any_absent, bool((omega0 > 1).any()))
    check_table_size(building, len(combinations), "combinations")
    factors = np.zeros((len(table.loads), len(combinations)))
    for k, combination in enumerate(combinations):
        for j, factor in combination.factors:
            factors[j, k] = factor

    axial = _combine(table.axial, factors)
    if table.floors:
        on_heavy_live = [combination.on_heavy_live for combination in combinations]
        axial += table.floors.heavy[:, None] * on_heavy_live
    raised = np.array([combination.overstrength for combination in combinations])
    if raised.any():
        seismic = table.of_kind("seismic")
        axial += (omega0 - 1)[:, None] * _combine(table.axial[:, seismic], factors[seismic] * raised)
    axial[np.abs(axial) < NOISE] = 0.0

    factors[:, raised] = 0.0  # from here on they give moments, and those combinations are axial only
    moments, joints = None, None
    if table.moments is not None:
        moments = _combine(
            with_posts_moments(building, splices, table.moments.reshape(2, 3, *table.axial.shape)), factors
        )
    if table.reactions is not None:
        on_reactions = np.broadcast_to(factors[OF_GRAVITY], (len(axial), len(GRAVITY), len(combinations)))
        if table.floors and table.floors.heavy_faces.any():
            # A row's reactions do not tell heavy live load from the rest, so all of them keep its whole factor.
            on_reactions = on_reactions.copy()
            on_reactions[table.floors.heavy_faces, GRAVITY.index("live")] += ~raised * on_heavy_live
        joints = unbalanced_reactions(building, splices, table.reactions, on_reactions)

    acting, combined = table.acting, table.combined
    service = np.any(acting[:, ~combined], axis=1) | ~np.any(acting, axis=1)
    applies = np.array([acting[:, c.factors[0][0]] if c.combined else service for c in combinations]).T
    applies[:, raised] &= (omega0 > 1)[:, None]
    applies[:, 0] |= ~np.any(applies, axis=1)
    loads = Demands(combinations, axial, applies, moments, joints, _weighed(rules, table), table, omega0)
    return replace(loads, warnings=(*warnings, *_cautions(building, rules, loads)))


def _combine(loads: Floats, factors: Floats) -> Floats:
    """From [..., segment, load] to [..., segment, combination].

    One combination's segments lie side by side in memory, so that work across combinations runs in long
    loops. A matrix product would wake BLAS threads, which cost more than they save on a busy machine.
    """
    combined: Floats = np.einsum("lc,...ls->...cs", factors, np.ascontiguousarray(loads.mT), order="C")
    return combined.mT


def _weighed(rules: Rules, table: UnfactoredLoads) -> Bools:
    """By default a takedown gets the columns' weight, and a dead load that is already summed has it."""
    if rules.self_weight != "auto":
        return np.full(len(table.axial), rules.self_weight == "chosen")
    taken_down = np.any(table.axial != table.given, axis=1) | (rules.loads == "per-level")
    in_stack = table.paths.in_stack
    has_dead = in_stack(table.axial[:, DEAD] != 0)
    has_summed_combined = np.any(table.summed[:, table.combined], axis=1)
    whole: Bools = table.summed[:, DEAD] | (has_summed_combined & ~has_dead)
    return in_stack(taken_down) & ~whole


def _cautions(building: Building, rules: Rules, loads: Demands) -> Iterator[str]:
    table = loads.table
    acting = np.any(table.acting, axis=0)
    if acting[GRAVITY.index("snow")] and rules.combinations == "asce7-22":
        yield (
            "ASCE 7-22 takes snow as a strength-level load, with smaller factors. A snow load from ASCE 7-16"
            " or earlier is unsafe under them: for that, use --combinations asce7-16."
        )
    yield from stability_cautions(building, rules, table)
    yield from overstrength_cautions(building, rules, table)
    if loads.uplift.any():
        worst = int(loads.uplift.argmax())
        name = loads.names_of(np.array([worst]), loads.axial[[worst]].argmin(axis=1))[0]
        yield (
            f"Uplift: net tension in {named(building, loads.uplift > 0)}; the largest is"
            f" {quantity_text(loads.uplift[worst], 'force', rules.units)} in {building.segments[worst].name}"
            f" under {name}. Yielding is checked, with no relief from the columns' own weight; rupture,"
            " splices and anchors are not."
        )
    if isinstance(rules.combinations, OwnCombinations) and not all(c.combined for c in loads.combinations):
        own = [dict(c.factors) for c in rules.combinations.of(rules.method)]
        dead = max(factors.get("dead", 0.0) for factors in own)
        if (dead < 1.2) == (rules.method == "lrfd"):
            yield (
                f"Your combinations put at most {dead:g} on dead load, which does not look like"
                f" {rules.method.upper()}. Check --method, or list them under lrfd and asd."
            )
        if rules.sds and not any("vertical" in factors for factors in own):
            yield "--sds has no effect, because none of your combinations has a term Ev."
