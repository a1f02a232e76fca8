"""Columns that only add up others: a total across the row, or a running total down each mark."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from selector.building.loading import GRAVITY

Values = Sequence[Mapping[str, Any]]
_SUMS: tuple[dict[str, float], ...] = (
    dict.fromkeys((*GRAVITY, "sdl"), 1.0),
    {"dead": 1.0, "sdl": 1.0, "live": 1.0},
    {"dead": 1.2, "sdl": 1.2, "live": 1.6},
    {"dead": 1.0, "sdl": 1.0},
)
_SINGLE = tuple({name: 1.0} for name in (*GRAVITY, "pu", "pa"))


def _sums(rows: Values, ways: Sequence[Mapping[str, float]]) -> Iterator[list[float]]:
    for factors in ways:
        if any(sums := [sum(row.get(name, 0.0) * f for name, f in factors.items()) for row in rows]):
            yield sums


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=0.005, abs_tol=0.11)


def is_row_total(amounts: Sequence[float], rows: Values) -> bool:
    """Whether each amount is the sum of its row's loads. A copy of one load could as well be a second load."""
    present = set().union(*rows)
    ways = [factors for factors in _SUMS if len(factors.keys() & present) > 1]
    return any(all(map(_close, amounts, sums)) for sums in _sums(rows, ways))


def is_running_total(amounts: Sequence[float], rows: Values) -> bool:
    """Whether, in each mark, every amount is the one before it and its own row's load."""
    stacks: dict[object, list[int]] = defaultdict(list)
    for i in sorted(range(len(rows)), key=amounts.__getitem__):
        stacks[rows[i].get("mark")].append(i)
    steps = [pair for stack in stacks.values() for pair in pairwise(stack)]
    return any(amounts[above] for above, _ in steps) and any(
        all(_close(amounts[stack[0]], sums[stack[0]]) for stack in stacks.values())
        and all(_close(amounts[below], amounts[above] + sums[below]) for above, below in steps)
        for sums in _sums(rows, (*_SUMS, *_SINGLE))
    )
