"""`optimize` against every possible schedule of tiny random buildings, checked by the scalar oracle."""

import random
from functools import cache
from itertools import pairwise, product

import pandas as pd
import pytest

import selector
from tests.loads import oracle

# None has a slender element in compression.
SHAPES = (
    "W8X31", "W8X40", "W8X58", "W10X33", "W10X49", "W10X68", "W10X100", "W12X53", "W12X65", "W12X96",
    "W14X61", "W14X90", "W14X132", "HSS8X8X3/8", "HSS10X6X3/8", "HSS10X10X1/2", "HSS10.000X0.375",
)  # fmt: skip


def add_moments(rng, row, lateral):
    for axis, size in (("x", 25), ("y", 8)):
        for end in ("top", "bottom"):
            sign = rng.choice((1, -1))  # one for all gravity loads, so that none relieves another
            row[f"dead_m{axis}_{end}"] = sign * rng.uniform(0, size)
            row[f"live_m{axis}_{end}"] = sign * rng.uniform(0, size)
            for kind in lateral:
                row[f"{kind}_m{axis}_{end}"] = rng.uniform(-2, 2) * size


def summed_building(rng):
    stacks = {}
    for mark, stories in (("A", 3), ("B", 1)):
        dead, live, stacks[mark] = 0, 0, []
        for story in reversed(range(stories)):
            dead, live = dead + rng.uniform(10, 50), live + rng.uniform(5, 30)
            row = {"mark": mark, "level": f"L{story + 2}", "height": (16, 12, 14)[story], "count": 1}
            row |= {"dead": dead, "live": live, "roof_live": 8, "snow": 12, "rain": 5}
            row |= {"wind": rng.uniform(-90, 90), "seismic": rng.uniform(-120, 120)}
            add_moments(rng, row, ("wind", "seismic"))
            stacks[mark].insert(0, row)
    return stacks


def takedown_building(rng):
    """C stands on the tops of A and B."""
    stacks, framed = {}, rng.random() < 0.5
    for mark, stories in (("A", (0, 1)), ("B", (0,)), ("C", (1, 2))):
        stacks[mark] = []
        for story in stories:
            row = {"mark": mark, "level": f"L{story + 2}", "height": (16, 12, 14)[story]}
            row |= {"count": 2 if mark == "C" else 1, "area": rng.uniform(60, 700)}
            row |= {"dead_psf": rng.uniform(30, 90), "dead_point": rng.uniform(0, 10)}
            if story == stories[-1] and mark != "B":
                row |= {"roof_live_psf": 20, "snow_psf": 30}
            else:
                kind = rng.choice(("reducible", "reducible", "storage", "unreducible"))
                row |= {"live_psf": rng.choice((50, 80, 100)), "live_type": kind}
            if framed:
                for kind, face in product(("dead", "live"), ("flange1", "flange2", "web1", "web2")):
                    row[f"{kind}_{face}"] = rng.choice((0, rng.uniform(0, 20)))
            elif rng.random() < 0.5:
                add_moments(rng, row, ())
            stacks[mark].append(row)
    stacks["C"][0]["lands_on"] = "A: 0.3; B: 0.7"
    return stacks


def areas_by_face(rng):
    stacks = takedown_building(rng)
    for row in (row for stack in stacks.values() for row in stack if "live_psf" in row):
        row["area"] /= 4
        row |= {f"area_{face}": rng.choice((0, rng.uniform(20, 200))) for face in oracle.FACES}
    for row in (row for stack in stacks.values() for row in stack):
        for name in [name for name in row if "_mx" in name or "_my" in name]:
            del row[name]  # the oracle never takes a load as absent where its moment opposes a reaction's
    return stacks


def overstrength(rng):
    """Some rows have a factor of their own."""
    stacks = summed_building(rng)
    for row in (row for stack in stacks.values() for row in stack):
        row["seismic"] *= 2.5
        if rng.random() < 0.5:
            row["omega0"] = rng.choice((1, 2, 3))
    return stacks


def carried(stacks, mark, i):
    """(share, mark, index) of every row whose level this segment carries."""
    found = [(1.0, mark, j) for j in range(i, len(stacks[mark]))]
    if "C" in stacks and mark != "C" and i == 0:
        found += [(2 * {"A": 0.3, "B": 0.7}[mark], "C", j) for j in range(2)]
    return found


def judge(stacks, rules):
    """A function from a schedule, by (mark, index), to its ratios."""

    @cache
    def ratio(mark, i, labels, weight):
        row = stacks[mark][i]
        if "area" in row:
            axial = oracle.taken_down([(share, stacks[m][j]) for share, m, j in carried(stacks, mark, i)])
        else:
            axial = {symbol: row[name] for name, symbol in oracle.TYPES.items()}
        return oracle.segment_ratio(
            stacks[mark], i, [oracle.shapes()[label] for label in labels], axial, weight, rules
        )

    def ratios(schedule):
        for mark, i in sorted(schedule, key=lambda key: -key[1]):  # tops first: they repeat most
            pounds = sum(
                share * stacks[m][j]["height"] * oracle.shapes()[schedule[m, j]].weight
                for share, m, j in carried(stacks, mark, i)
            )
            weight = pounds / 1000 if rules["self_weight"] == "chosen" else None
            # Only a stack of two has reactions, and so depends on its other shape.
            rows = range(2) if len(stacks[mark]) == 2 else [i] * len(stacks[mark])
            yield (mark, i), ratio(mark, i, tuple(schedule[mark, j] for j in rows), weight)

    return ratios


def lightest(stacks, rules):
    keys = [(mark, i) for mark, rows in stacks.items() for i in range(len(rows))]
    ratios, known = judge(stacks, rules), oracle.shapes()

    def weight(labels):
        rows = (stacks[mark][i] for mark, i in keys)
        return sum(known[s].weight * r["height"] * r["count"] for s, r in zip(labels, rows, strict=True))

    for labels in sorted(product(rules["shapes"], repeat=len(keys)), key=weight):
        schedule = dict(zip(keys, labels, strict=True))
        splices = [(known[schedule[a]], known[schedule[b]]) for a, b in pairwise(keys) if a[0] == b[0]]
        stacked = all(
            lower.series == upper.series and lower.weight >= upper.weight for lower, upper in splices
        )
        allowed = (stacked or rules["stack"] == "free") and len(set(labels)) <= rules["max_shapes"]
        if allowed and all(ratio <= rules["max_ratio"] for _, ratio in ratios(schedule)):
            return weight(labels)
    return None


@pytest.mark.parametrize("make", [summed_building, takedown_building, areas_by_face, overstrength])
@pytest.mark.parametrize("seed", range(16))
def test_optimize_equals_brute_force_with_moments_and_takedowns(make, seed):
    rng = random.Random(seed)
    stacks = make(rng)
    rules = {
        "method": rng.choice(("lrfd", "asd")),
        "combinations": rng.choice(("asce7-22", "asce7-16")),
        "sds": rng.choice((0.0, 1.0)),
        "moments": rng.choice(("first-order", "second-order")),
        "self_weight": rng.choice(("chosen", "none")),
        "shapes": [*rng.sample(SHAPES[:12] + SHAPES[13:], 3), "W14X132"],
        "stack": rng.choice(("free", "free", "same-series")),
        "max_shapes": rng.choice((2, 3, 4)),
        "max_ratio": rng.choice((1.0, 1.0, 0.9)),
    }
    if make is overstrength:
        rules["omega0"] = rng.choice((None, 2.5))
    rows = [row for stack in stacks.values() for row in stack]
    rng.shuffle(rows)
    result = selector.optimize(selector.read_schedule(pd.DataFrame(rows)), splice_every=1, gap=0, **rules)

    expected = lightest(stacks, rules)
    assert result.status == ("infeasible" if expected is None else "optimal")
    assert result.weight_lb == pytest.approx(expected)
    checks = {
        (c.segment.mark, [row["level"] for row in stacks[c.segment.mark]].index(c.segment.level)): c
        for c in result.segments
    }
    for key, ratio in judge(stacks, rules)({key: check.shape for key, check in checks.items()}):
        assert checks[key].ratio == pytest.approx(ratio, rel=1e-9)
