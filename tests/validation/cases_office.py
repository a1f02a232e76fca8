"""The gravity columns of the four-story office in Part III of the AISC Design Examples."""

from functools import cache, partial

import pandas as pd

import selector
from tests.validation.harness import HERE, Case, Figure, Topic

FILE = HERE.parent.parent / "data" / "aisc-office-4.csv"
SOURCE = "AISC Design Examples v16.0 (second-hand transcription)"
METHODS = ("lrfd", "asd")
# Pu, Pa and the size of the lowest story, and whether strength chose that size.
PUBLISHED = {
    "Interior": (534, 402, "W12X65", True),
    "End interior": (512, 384, "W12X65", True),
    "Re-entrant corner": (118, 91.7, "W12X40", False),
}


@cache
def optimized(method):
    """Each mark's lowest story, at the example's Lc."""
    rows = pd.read_csv(FILE)
    rows.loc[rows["level"] == "2nd", "lc"] = 14
    result = selector.optimize(selector.read_schedule(rows), method=method, shapes="W12")
    return {check.segment.mark: check for check in result.segments if check.segment.level == "2nd"}


def column(mark):
    pu, pa, shape, by_strength = PUBLISHED[mark]
    lrfd, asd = (optimized(method)[mark] for method in METHODS)
    yield Figure("Pu, kips", pu, lrfd.required)
    yield Figure("Pa, kips", pa, asd.required)
    if by_strength:
        heavier = max(lrfd.shape, asd.shape, key=lambda label: float(label.split("X")[1]))
        yield Figure("size for both methods", shape, heavier)
    drawn = selector.read_schedule(pd.read_csv(FILE).query("mark == @mark").assign(shape=shape))
    for method in METHODS:
        yield Figure(f"{shape}, {method.upper()}", "pass", selector.check(drawn, method=method).status)


def topics():
    yield Topic(
        "A whole building",
        tuple(
            Case(
                f"v16-III-{mark.lower().replace(' ', '-')}",
                f"{mark} column, lowest story",
                SOURCE,
                partial(column, mark),
                "" if by_strength else "The example picks this size for its connections",
            )
            for mark, (*_, by_strength) in PUBLISHED.items()
        ),
        "data/aisc-office-4.csv is run through `optimize --shapes W12` under each method, with Lc rounded up to 14 ft"
        " as in the example, which takes the heavier of the two sizes. The published size is then run through `check`.",
    )
