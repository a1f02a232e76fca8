"""--max-types together with --max-shapes, and with the other rules on shapes.

T is the time that the textbook model takes for tower-40 with --max-shapes 12 alone, measured in the same run. The
weights to reach come from an independent model.
"""

from functools import partial

import selector
from benchmarks.bench_optima import solved
from benchmarks.bench_search import textbook_pieces
from benchmarks.measure import DATA, Figure, peak_megabytes, timed
from benchmarks.textbook import solve_textbook

# The building, types, shapes, the weight to reach, and the most time in T.
PROVEN = (
    ("tower-40", 20, 12, 6_831_468, 1),
    ("tower-40", 25, 15, 6_483_530, 1),
    ("midrise-12", 14, 10, 591_637, 3),
    ("midrise-12", 12, 8, 613_750, 3),
)
SMALL = {
    "splice_every": 1,
    "stack": "free",
    "shapes": "W10X100,W10X30,W10X45,W12X26,W12X53,W14X34,W14X38,W14X43,W8X58",
    "max_types": 2,
    "min_repeat": 10,
    "min_tons": 2.1,
}
OTHER_RULES = ({"objective": "cost", "price": 2000, "shape_cost": 3000}, {"min_repeat": 10}, {"min_tons": 10})


def optimized(name, **rules):
    """The result, its seconds, and both in words."""
    seconds, result = timed(
        partial(selector.optimize, selector.read_schedule(DATA / f"{name}.csv"), **rules), 1
    )
    return (
        result,
        seconds,
        f"{result.weight_lb:,.0f} lb, gap {result.gap:.3%}, {result.status}, {seconds:.2f} s",
    )


def run():
    pieces = textbook_pieces(selector.read_schedule(DATA / "tower-40.csv"))
    T, _ = timed(lambda: solve_textbook(pieces, max_shapes=12), 1)
    yield Figure("T: the textbook model, tower-40, max-shapes 12", f"{T:.1f} s", "", True)

    for name, types, shapes, weight, most in PROVEN:
        title = f"{name}, {types} types, {shapes} shapes"
        result, seconds, said = optimized(name, max_types=types, max_shapes=shapes)
        met = result.status == "optimal" and result.weight_lb <= weight and seconds < most * T
        yield Figure(title, f"{said}: {seconds / T:.2f} T", f"{weight:,} lb, proven within {most} T", met)
        result, _, said = optimized(name, max_types=types, max_shapes=shapes, time_limit=T / 5)
        met = result.weight_lb <= 1.002 * weight and result.gap < 0.015
        yield Figure(f"{title}, stopped at T/5", said, "within 0.2%, gap under 1.5%", met)

    result, _, said = optimized("hospital-8", max_types=8, max_shapes=8, time_limit=T)
    yield Figure("hospital-8, 8 types, 8 shapes, stopped at T", said, "gap under 0.3%", result.gap < 0.003)

    result, _, said = optimized("campus-40", max_types=40, max_shapes=15)
    campus = f"selector.read_schedule({str(DATA / 'campus-40.csv')!r})"
    memory = peak_megabytes(f"import selector; selector.optimize({campus}, max_types=40, max_shapes=15)")
    met = result.gap < 0.005 and memory < 1500
    yield Figure(
        "campus-40, 40 types, 15 shapes", f"{said}, {memory:.0f} MB", "gap under 0.5%, under 1.5 GB", met
    )

    result, seconds, said = optimized("types-small", **SMALL)
    met = (result.status, result.weight_lb) == ("optimal", 30_920) and seconds < T / 5
    yield Figure("types-small", f"{said}: {seconds / T:.2f} T", "30,920 lb, proven within T/5", met)

    for name, types in (("midrise-12", 14), ("tower-40", 20), ("hospital-8", 8)):
        for rules in OTHER_RULES:
            title, measured, _ = solved(name, {"max_types": types, **rules})
            yield Figure(title, measured, "", True)
