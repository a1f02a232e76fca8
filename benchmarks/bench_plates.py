"""What base plates add to `optimize`: the least of seven runs with them and without, taken in turns."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import selector
from benchmarks.measure import DATA, Figure, in_turns

MOST_ADDED = 0.5  # seconds


def run() -> Iterator[Figure]:
    tower = partial(selector.optimize, selector.read_schedule(DATA / "tower-40.csv"))
    cases: dict[str, dict[str, Any]] = {"base plates": {}, "at most 6 base plates": {"max_plates": 6}}
    for name, rules in cases.items():
        without, based = in_turns(tower, partial(tower, concrete=6, **rules))
        measured = (
            f"{based - without:.2f} s: {based:.2f} s against {without:.2f} s, {based / without:.1f} times"
        )
        yield Figure(
            f"tower-40, added by {name}", measured, f"at most {MOST_ADDED} s", based - without <= MOST_ADDED
        )
