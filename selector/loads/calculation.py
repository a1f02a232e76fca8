"""The loads and the governing combination, as lines of a calculation sheet."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from selector.arrays import Bools, Floats, Ints
from selector.building.floor import FACES
from selector.building.loading import GRAVITY, PLACES
from selector.codes import live_reduction
from selector.codes.calculation import Calculation, Equation, equation
from selector.codes.load_combinations import OVERSTRENGTH, SYMBOLS
from selector.loads.demands import Demands
from selector.loads.floors import FloorLoads
from selector.loads.unfactored import UnfactoredLoads

LOADS, TAKEDOWN = "Loads", "Live load reduction"
_MOMENTS = [f"M{axis}{place.replace('_', ', ')}" for axis in "xy" for place in PLACES]
_SYMBOL = {kind: symbol for symbol, kind in SYMBOLS.items()} | {"pu": "Pu", "pa": "Pa"}


@equation("ASCE 7 12.4.3.1", OVERSTRENGTH, "kips", "{Ω0} × {E}")
def _overstrength(Ω0: Floats, E: Floats) -> Floats:
    return Ω0 * E


def _plain(text: str) -> str:
    """A user's name inside a formula, where braces would ask for an input."""
    return text.replace("{", "(").replace("}", ")")


def record_loads(
    calc: Calculation,
    demands: Demands,
    segments: Ints,
    governing: Ints,
    self_weight: Floats,
    force: Floats,
) -> None:
    """`force` is each segment's signed axial force under its `governing` combination, with `self_weight`."""
    table = demands.table
    if table.floors:
        _record_reduction(calc, table.floors, segments)
    _record_service_loads(calc, table, segments)
    calc.note(LOADS, "Dc", self_weight, "kips", "weight of the columns as sized", where=self_weight != 0)
    _record_reactions(calc, table, segments)
    for k in np.unique(governing).tolist():
        _record_combination(calc, demands, segments, k, governing == k, self_weight, force)


def _record_service_loads(calc: Calculation, table: UnfactoredLoads, segments: Ints) -> None:
    for j, load in enumerate(table.loads):
        if not table.combined[j]:
            kips = table.axial[segments, j]
            case = f", case {_plain(str(load.case))}" if load.case else ""
            words = f"{load.kind.replace('_', ' ')} load in the segment{case}"
            calc.note(LOADS, _SYMBOL[load.kind], kips, "kips", words, where=kips != 0)


def _record_reactions(calc: Calculation, table: UnfactoredLoads, segments: Ints) -> None:
    if table.reactions is None:
        return
    for (j, kind), (k, face) in product(enumerate(GRAVITY), enumerate(FACES)):
        typed = np.zeros(len(segments))
        if table.typed_reactions is not None:
            typed = table.typed_reactions[segments, j, k]
        from_area = table.reactions[segments, j, k] - typed
        words = f"beam reaction on {face[:-1]} {face[-1]}, at the top"
        for kips, source in ((typed, ""), (from_area, ", from its area, unreduced")):
            calc.note(LOADS, _SYMBOL[kind], kips, "kips", words + source, where=kips != 0)


def _record_combination(
    calc: Calculation,
    demands: Demands,
    segments: Ints,
    k: int,
    here: Bools,
    self_weight: Floats,
    force: Floats,
) -> None:
    """Combination k, which governs those of `segments` that are flagged `here`."""
    table, combination = demands.table, demands.combinations[k]
    heading = "Combined forces, as given" if combination.combined else f"Combination {combination.name}"
    factors = [(_SYMBOL[table.loads[j].kind], factor, j) for j, factor in combination.factors]
    terms = [(symbol, factor, table.axial[segments, j]) for symbol, factor, j in factors]
    if combination.overstrength:
        omega0 = demands.omega0[segments]
        calc.note(heading, "Ω0", omega0, "", "overstrength factor; moments are left out", where=here)
        n = [symbol for symbol, _, _ in terms].index(_SYMBOL["seismic"])
        _, factor, E = terms[n]
        terms[n] = OVERSTRENGTH, factor, calc.apply(heading, _overstrength, where=here, Ω0=omega0, E=E)
    if table.floors and combination.on_heavy_live:
        terms.append(("Lheavy", combination.on_heavy_live, table.floors.heavy[segments]))
    terms.append(("Dc", combination.on_self_weight, self_weight))
    _record_sum(calc, heading, "P", "kips", terms, force, here)
    if table.moments is not None and demands.moments is not None:
        totals = demands.moments[..., segments, k].reshape(len(_MOMENTS), -1)
        for name, by_load, total in zip(_MOMENTS, table.moments, totals, strict=True):
            terms = [(symbol, factor, by_load[segments, j]) for symbol, factor, j in factors]
            _record_sum(calc, heading, name, "kip-ft", terms, total, here & (total != 0))


def _record_sum(
    calc: Calculation,
    heading: str,
    name: str,
    unit: str,
    terms: Sequence[tuple[str, float, Floats]],
    total: Floats,
    where: Bools,
) -> None:
    """Shows the `total` that was really used, beside its terms."""
    acting = [(symbol, factor, load) for symbol, factor, load in terms if load[where].any()]
    text = " + ".join(f"{factor:g} × {{{symbol}}}" for symbol, factor, _ in acting) or "0"
    shown = Equation("", name, unit, text.replace("+ -", "− "), lambda **_: total)
    calc.apply(heading, shown, where=where, symbol=name, **{symbol: load for symbol, _, load in acting})


def _record_reduction(calc: Calculation, floors: FloorLoads, segments: Ints) -> None:
    for words, part in (("reducible", floors.reducible), ("storage", floors.storage)):
        unreduced, factor = part.unreduced[segments], live_reduction.floor_factor
        has = unreduced > 0
        calc.note(TAKEDOWN, "Lo", unreduced, "kips", f"{words} live load, unreduced", where=has)
        KLL, AT, least = floors.kll[segments], part.area[segments], part.least[segments]
        calc.apply(TAKEDOWN, factor, where=has, KLL=KLL, AT=AT, least=least)
    kept = floors.unreducible[segments]
    calc.note(TAKEDOWN, "Lo", kept, "kips", "unreducible live load", where=kept > 0)
    roof, reduced = floors.roof_unreduced[segments], floors.roof_reduced[segments]
    calc.note(TAKEDOWN, "Lro", roof, "kips", "roof live load, unreduced", where=roof > 0)
    smaller = reduced < roof * (1 - 1e-9)
    calc.apply(TAKEDOWN, live_reduction.roof_factor, where=smaller, AT=floors.roof_area[segments])
    calc.note(TAKEDOWN, "Lr", reduced, "kips", "by ASCE 7 4.8-1: Lro × R1, at least 12 psf", where=smaller)
