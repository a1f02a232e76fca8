"""Columns that are worked out from the loads beside them: across the row, or as a running total down each mark."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from selector.arrays import Floats, Ints
from selector.readers.cells.load_names import LoadName

Loads = Mapping[str, Floats]  # kips in each row, by load
Factors = Mapping[str, float]
Formula = Sequence[Factors]  # the greatest of these combinations

_LRFD: Formula = (
    {"dead": 1.4},
    {"dead": 1.2, "live": 1.6, "roof_live": 0.5},
    {"dead": 1.2, "live": 1.0, "roof_live": 1.6},
)
_ASD: Formula = (
    {"dead": 1.0, "live": 1.0},
    {"dead": 1.0, "roof_live": 1.0},
    {"dead": 1.0, "live": 0.75, "roof_live": 0.75},
)
CHECKED = {"pu": _LRFD, "pa": _ASD}  # what the service loads are checked for in any case
_ON_DEAD_AND_LIVE = ((1.2, 1.6), (1.25, 1.5), (1.35, 1.5), (1.2, 1.5))  # ASCE 7, NBC, Eurocode, AS 1170
_USUAL: dict[str, list[Formula]] = {
    "pu": [
        _LRFD,
        *(
            [{"dead": dead, "live": live, "roof_live": roof, "snow": roof}]
            for dead, live in _ON_DEAD_AND_LIVE
            for roof in (0.5, live, 0.0)
        ),
    ],
    "pa": [_ASD, *([{"dead": 1.0, "live": 1.0, "roof_live": roof, "snow": roof}] for roof in (1.0, 0.0))],
}


@dataclass(frozen=True)
class Relation:
    loads: frozenset[str]  # that it is worked out from
    is_running: bool
    excess: float  # kips by which a Pu or Pa passes what those loads are checked for anyway

    @property
    def is_rounding(self) -> bool:
        return self.excess <= 2.0


def relation(
    name: LoadName, typed: Floats, loads: Loads, marks: Sequence[object], by_area: bool
) -> Relation | None:
    """How a column follows from `loads`, by a formula that its header allows. NaN in `typed` is a blank."""
    if not loads or not np.nan_to_num(typed).any():
        return None
    stack = np.unique(np.array(marks, dtype=str), return_inverse=True)[1]
    for formula in _formulas(name, loads):
        used = frozenset(load for factors in formula for load in factors if load in loads)
        in_row = evaluate(formula, loads)
        if used and _agrees(typed, in_row):
            # A mere copy of one load could as well be a second load.
            if by_area or len(used) > 1 or _is_named_copy(name):
                return Relation(used, False, _excess(name, typed, loads))
        elif used:
            running = _running(typed, in_row, loads, stack, own_floor=not name.says("above"))
            if _agrees(typed, evaluate(formula, running)):
                return Relation(used, True, _excess(name, typed, running))
    return None


def _excess(name: LoadName, typed: Floats, loads: Loads) -> float:
    return float(np.nanmax(typed - evaluate(CHECKED[name.kind], loads))) if name.kind in CHECKED else 0.0


def _is_named_copy(name: LoadName) -> bool:
    """'Max', 'Total DL' and '1.2D' are no further loads, but a second 'DL' or 'Load' may be."""
    return bool(
        name.factors or name.kind in CHECKED or name.qualifiers - {"axial", "filler", "roof", "floor"}
    )


def _formulas(name: LoadName, loads: Loads) -> Iterator[Formula]:
    if name.factors:
        yield [dict(name.factors)]
    elif name.kind and name.kind not in CHECKED and name.says("factored", "lrfd"):
        yield from ([{name.kind: factor}] for pair in _ON_DEAD_AND_LIVE for factor in pair)
    elif name.kind:
        yield from _USUAL.get(name.kind, ())
        yield [{name.kind: 1.0}]
        yield from [[{"dead": 1.0, "sdl": 0.0}]] if name.kind == "dead" else ()
        yield from [[{"live": 1.0, "roof_live": 1.0}]] if name.kind == "live" else ()
    else:
        yield from (*_USUAL["pa"], *_USUAL["pu"], *([{load: 1.0}] for load in loads))


def evaluate(formula: Formula, loads: Loads) -> Floats:
    """Superimposed dead load takes the dead load's factor, unless it has its own."""
    sums = [
        sum(
            factors.get(load, factors.get("dead", 0.0) * (load == "sdl")) * kips
            for load, kips in loads.items()
        )
        for factors in formula
    ]
    greatest: Floats = np.array(sums).max(axis=0)
    return greatest


def _running(typed: Floats, own: Floats, loads: Loads, stack: Ints, own_floor: bool) -> Loads:
    """Each load summed down its mark. Levels have no order yet, so `typed` gives one: a running total grows."""
    order = np.lexsort((-own if own_floor else own, np.nan_to_num(typed, nan=-np.inf), stack))
    top = np.searchsorted(stack[order], stack[order])
    running = {}
    for load, kips in loads.items():
        above = np.cumsum(kips[order]) - kips[order]
        running[load] = np.empty(len(order))
        running[load][order] = above - above[top] + kips[order] * own_floor
    return running


def _agrees(typed: Floats, worked: Floats) -> bool:
    """To within the rounding of figures to whole kips."""
    size = np.abs(worked)
    slack = np.maximum(np.clip(0.05 * size, 0.11, 2.0), 0.005 * size)
    return not (np.abs(typed - worked) > slack).any()
