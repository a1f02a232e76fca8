"""The combinations that one building needs: each case in both directions, and none twice."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from selector.building.building import Building
from selector.building.loading import GRAVITY, LATERAL, VARIABLE
from selector.codes.load_combinations import VERTICAL_PER_SDS, Combination, formula, standard
from selector.errors import InputError
from selector.loads.unfactored import DEAD, OF_GRAVITY, UnfactoredLoads
from selector.rules.load_rules import OwnCombinations
from selector.rules.settings import Rules

# Which combination lies behind a pu is unknown, so self-weight takes the largest factor that it could have.
SELF_WEIGHT_BESIDE = {"pu": 1.4, "pa": 1.0}
WEIGHTLESS = 1e-9  # kips: stands for no dead load in a quotient


@dataclass(frozen=True)
class Applied:
    """A combination on the loads of one table."""

    name: str
    factors: tuple[tuple[int, float], ...]  # by position in LoadTable.loads; Ev is part of the dead factor
    on_self_weight: float
    on_heavy_live: float = 0.0  # further, on the live load for which a smaller factor is not permitted
    combined: bool = False
    overstrength: bool = False  # axial only, with each segment's Ω0 on its seismic load besides `factors`


@dataclass(frozen=True)
class _Relief:
    """The variable gravity loads that may help somewhere, and so are also taken as absent."""

    always: set[str]
    beside_lateral: set[str]  # their moments meet those of wind or seismic load, which acts either way
    pull: dict[str, float]  # where columns bend: the largest lateral force of each kind, over the dead load

    def under(self, factors: Mapping[str, float], dead: float) -> set[str]:
        lateral = [kind for kind in LATERAL if kind in factors]
        # In tension all weight helps, and 0.9D does not cover for that: it has less of the moment too.
        if sum(abs(factors[kind]) * self.pull.get(kind, 0.0) for kind in lateral) > dead:
            return set(VARIABLE)
        return self.always | self.beside_lateral if lateral else self.always


def applied_combinations(
    building: Building, rules: Rules, table: UnfactoredLoads, any_absent: bool, overstrength: bool
) -> tuple[Applied, ...]:
    """`any_absent` also takes each variable gravity load as absent where it cannot help a column.

    With `overstrength`, each combination with seismic load comes once more, after all the ordinary ones.
    """
    acting = np.any(table.acting, axis=0)
    if table.reactions is not None:
        acting[OF_GRAVITY] |= np.any(table.reactions, axis=(0, 2))
    present = {load.kind for load, acts in zip(table.loads, acting, strict=True) if acts}
    distinct: dict[object, Applied] = {}
    if present & {*GRAVITY, *LATERAL} or not table.combined.any():
        relief = _Relief(set(VARIABLE), set(), {}) if any_absent else _relief(table)
        for combination in _in_force(building, rules, present):
            for each in _variants(combination, rules, table, present, relief):
                distinct.setdefault((frozenset(each.factors), each.on_heavy_live, each.overstrength), each)
    given = (
        Applied(
            load.case if isinstance(load.case, str) and load.case else load.kind.capitalize(),
            ((j, 1.0),),
            SELF_WEIGHT_BESIDE[load.kind],
            combined=True,
        )
        for j, load in enumerate(table.loads)
        if load.kind in SELF_WEIGHT_BESIDE
    )
    ordinary = (each for each in distinct.values() if not each.overstrength)
    raised = (each for each in distinct.values() if each.overstrength and overstrength)
    return (*ordinary, *raised, *given)


def _in_force(building: Building, rules: Rules, present: set[str]) -> list[Combination]:
    if isinstance(rules.combinations, OwnCombinations):
        listed = list(rules.combinations.of(rules.method))
    else:
        # The vertical seismic effect reaches columns that have no horizontal one.
        wanted = present | ({"seismic"} if rules.sds else set())
        listed = [
            combination
            for combination in standard(rules.combinations, rules.method)
            if all(kind in wanted for kind, _ in combination.factors if kind in LATERAL)
        ]
    used = {kind for combination in listed for kind, _ in combination.factors}
    if left_out := [kind for kind in (*GRAVITY, *LATERAL) if kind in present - used]:
        raise InputError(
            f"{building.source} has {' and '.join(left_out)} load, which none of your --combinations"
            " includes. Add it to them, or remove the load."
        )
    if "vertical" in used and rules.sds is None:
        raise InputError(
            f"{building.source}: seismic combinations need the site's SDS for the vertical effect, 0.2 SDS D."
            " Give it in g, as in --sds 1.0 (sds=1.0 in Python or a settings file). Give --sds 0 if the loads"
            " hold that effect already, or it may be left out."
        )
    return listed


def _relief(table: UnfactoredLoads) -> _Relief:
    opposed, pull = set[str](), dict[str, float]()
    if table.moments is not None:
        bends = np.any(table.moments, axis=(0, 1))
        if bends[table.of_kind(*LATERAL)].any():
            opposed = {kind for kind in VARIABLE if bends[table.of_kind(kind)].any()}
    if table.moments is not None or table.reactions is not None:
        dead = np.maximum(table.axial[:, [DEAD]], WEIGHTLESS)
        pull = {k: float((abs(table.axial[:, table.of_kind(k)]) / dead).max(initial=0.0)) for k in LATERAL}
    return _Relief(_relieving(table), opposed, pull)


def _relieving(table: UnfactoredLoads) -> set[str]:
    """The variable gravity loads that somewhere work against another gravity load."""
    gravity = table.of_kind(*GRAVITY)
    kinds = [load.kind for load in table.loads if load.kind in GRAVITY]
    axial = table.axial[:, gravity]
    against = np.any(
        np.any(axial < 0, axis=1, keepdims=True) & np.any(axial > 0, axis=1, keepdims=True) & (axial != 0),
        axis=0,
    )
    if table.moments is not None:
        moments = np.ascontiguousarray(np.moveaxis(table.moments[..., gravity], 2, 0))
        mixed = (moments.min(axis=0) < 0) & (moments.max(axis=0) > 0)
        against |= np.any(mixed & (moments != 0), axis=(1, 2))
    if table.reactions is not None:
        against[OF_GRAVITY] |= np.any(table.reactions, axis=(0, 2)) & np.isin(GRAVITY, ("snow", "rain"))
        if table.moments is not None:
            against |= np.any(table.moments[..., gravity], axis=(0, 1))
    return {kind for kind, flag in zip(kinds[1:], against[1:], strict=True) if flag}


def _variants(
    combination: Combination, rules: Rules, table: UnfactoredLoads, present: set[str], relief: _Relief
) -> Iterator[Applied]:
    """With each pattern, each lateral case either way, and, as ASCE 7 asks, without the loads that would help."""
    factors = {kind: f for kind, f in combination.factors if kind in present | {"dead", "vertical"}}
    if not rules.sds:
        factors.pop("vertical", None)
    whole_live = factors.get("live", 0.0)
    if combination.companion_live and whole_live:
        factors["live"] = rules.companion_live
    dead = factors.get("dead", 0.0) + factors.get("vertical", 0.0) * VERTICAL_PER_SDS * (rules.sds or 0.0)
    lead = f"{combination.name}: " if combination.name else ""
    for acting in _with_any_absent(factors, relief.under(factors, dead)):
        for cases in _cases(acting, table):
            signed = acting | {table.loads[j].kind: f for j, f in cases}
            terms = tuple(signed.items())
            case_names = {table.loads[j].kind: str(table.loads[j].case) for j, _ in cases}
            applied = Applied(
                lead + formula(terms, case_names),
                ((DEAD, dead), *cases),
                on_self_weight=max(dead, 0.0),
                on_heavy_live=whole_live - signed.get("live", whole_live),
            )
            yield applied
            if "seismic" in signed:
                name = f"Overstrength: {lead}{formula(terms, case_names, overstrength=True)}"
                yield replace(applied, name=name, overstrength=True)


def _with_any_absent(factors: Mapping[str, float], relieving: set[str]) -> Iterator[dict[str, float]]:
    """All the factors, and then what is left of them without each choice of the `relieving` loads."""
    optional = [kind for kind in factors if kind in relieving]
    for count in range(len(optional) + 1):
        for absent in combinations(optional, count):
            acting = {kind: f for kind, f in factors.items() if kind not in absent}
            if acting:
                yield acting


def _cases(factors: Mapping[str, float], table: UnfactoredLoads) -> Iterator[tuple[tuple[int, float], ...]]:
    """Each way to pick one load of the table for every kind but dead, with its factor. Lateral ones act either way."""
    choices = []
    for kind, factor in factors.items():
        if kind in (*VARIABLE, *LATERAL):
            loads = [j for j, load in enumerate(table.loads) if load.kind == kind]
            senses = (abs(factor), -abs(factor)) if kind in LATERAL else (factor,)
            choices.append(list(product(loads, senses)))
    return product(*choices)
