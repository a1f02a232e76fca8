"""Cases of one variable load that may act apart: each is on or off, so that their forces never cancel."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any

from selector.building.loading import MOMENT_COLUMNS

MOST_PATTERNS = 16  # of four cases; each pattern multiplies the load combinations

Loads = dict[str, float]  # by the schedule's column
States = Mapping[str, Loads]  # in which one case may act, by name: its greatest compression first


def added(parts: Iterable[Loads]) -> Loads:
    total: Loads = {}
    for part in parts:
        total |= {name: total.get(name, 0.0) + value for name, value in part.items()}
    return total


def pattern_rows(kind: str, cases: Sequence[States]) -> Iterator[dict[str, Any]]:
    """The patterns that could be worse than all the cases together, or than none of them."""
    if all(state.keys() == {kind} and state[kind] >= 0 for states in cases for state in states.values()):
        return
    whole = added(next(iter(states.values())) for states in cases)
    few = prod(len(states) + 1 for states in cases) <= MOST_PATTERNS
    seen = [{}, _acting(whole)]
    for name, loads in _every_pattern(cases) if few else _bounds(kind, cases):
        if (acting := _acting(loads)) not in seen:
            seen.append(acting)
            yield {"case": name, "patterned": "yes", **acting}


def _acting(loads: Loads) -> Loads:
    return {name: value for name, value in loads.items() if value}


def _every_pattern(cases: Sequence[States]) -> Iterator[tuple[str, Loads]]:
    for choice in product(*((None, *states.items()) for states in cases)):
        on = dict(filter(None, choice))
        yield " + ".join(on), added(on.values())


def _bounds(kind: str, cases: Sequence[States]) -> Iterator[tuple[str, Loads]]:
    """Each force at its own extreme, with both ends bent one way: no single pattern is worse than these."""
    extremes: dict[str, Loads] = {"+": {}, "-": {}}
    for (sign, pick), name in product((("+", max), ("-", min)), (kind, *MOMENT_COLUMNS[kind])):
        extremes[sign][name] = sum(
            pick(0.0, *(s.get(name, 0.0) for s in states.values())) for states in cases
        )
    for p, x, y in product("+-", repeat=3):
        signs = zip((kind, *MOMENT_COLUMNS[kind]), (p, x, x, x, y, y, y), strict=True)
        yield f"{kind} envelope {p}P {x}Mx {y}My", {name: extremes[sign][name] for name, sign in signs}
