"""Seeded stacks with mixed bracing, ends and splices, against the beam-element model."""

import os
import random
from itertools import accumulate, pairwise

import numpy as np
import pandas as pd
import pytest

import selector
from tests.checks.beam_model import E, G, Length, buckling_factor, design_strength, largest_moments
from tests.loads.oracle import shapes

SEEDS = int(os.environ.get("SELECTOR_SEEDS", 1))
SIZES = ["W8X31", "W10X33", "W10X49", "W10X77", "W12X53", "W12X87", "W14X61", "W14X99", "W14X176"]


def test_the_model_gives_eulers_loads_and_the_moments_of_statics():
    bar = [Length(100, 1e6, 1)]
    for ends, K in (("pinned pinned", 1), ("fixed free", 2), ("fixed guided", 1), ("fixed pinned", 0.6992)):
        factor = buckling_factor(bar, dict(enumerate(ends.split())))
        assert factor == pytest.approx(np.pi**2 * 1e6 / (K * 100) ** 2, rel=3e-3)
    simple = largest_moments([Length(20, 1e6), Length(8, 5e5)], {0: "pinned", 2: "pinned"}, 1)
    assert simple == pytest.approx([20 / 28, 8 / 28])


def random_stack(rng):
    """Rows from the base, and for each mode the true spans as (first, last + 1, bottom, top)."""
    n = rng.randint(2, 5)
    heights = [rng.choice((8, 12, 14, 16)) for _ in range(n)]
    loads = list(accumulate(rng.choice((5, 20, 60, 200)) for _ in range(n)))[::-1]
    rows = [{"mark": "A", "level": f"L{i + 2}", "height": heights[i], "pu": loads[i]} for i in range(n)]
    spans = {}
    for mode in "xyz":
        cuts = [0, *(i for i in range(1, n) if rng.random() < 0.65), n]
        spans[mode] = []
        for a, b in pairwise(cuts):
            ends = ("pinned", "pinned")
            if mode != "z" and a == 0 and rng.random() < 0.3:
                ends = ("fixed", rng.choice(("pinned", "guided", "free") if b == n else ("pinned", "guided")))
            elif mode != "z" and b == n and rng.random() < 0.3:
                ends = ("fixed", rng.choice(("guided", "free")))
            spans[mode].append((a, b, *ends))
            # Engineers type the length on every row, on one row, or as an effective length.
            style = rng.choice(("all", "all", "one", "effective")) if ends[0] == "pinned" else "all"
            for i in [rng.randrange(a, b)] if style == "one" else range(a, b):
                if b - a > 1 or mode == "z":
                    rows[i][("lc" if style == "effective" else "l") + mode] = sum(heights[a:b])
                if ends[0] != "pinned":
                    rows[i][f"ends_{mode}"] = "-".join(ends)
    return rows, spans


def true_ratio(rows, spans, labels, splice_height):
    """Each span is hinged at its braces. But a span that sways is held only by the span below."""
    worst = 0.0
    for mode, its_spans in spans.items():
        for n, (a, b, bottom, top) in enumerate(its_spans):
            levels = {a: bottom, b: top}
            if n and bottom == "fixed" and its_spans[n - 1][3] == "pinned":
                levels |= {its_spans[n - 1][0]: its_spans[n - 1][2], a: "pinned"}
            if mode == "z" and b - a == 1:
                continue  # Section E4 asks for twisting only over a longer length than that about y
            parts, nodes = [], {}
            for i in range(min(levels), b):
                nodes[i] = len(parts)
                stub = splice_height if i and labels[i] != labels[i - 1] else 0
                parts += [(stub, labels[i - 1], rows[i]["pu"])] * (stub > 0)
                parts.append((rows[i]["height"] - stub, labels[i], rows[i]["pu"]))
            nodes[b], lengths = len(parts), []
            for feet, label, P in parts:
                s = shapes()[label]
                twisting = (E * s.Cw, P * (s.Ix + s.Iy) / s.area, G * s.J)
                lengths.append(
                    Length(12 * feet, *{"x": (E * s.Ix, P), "y": (E * s.Iy, P), "z": twisting}[mode])
                )
            factor = buckling_factor(lengths, {nodes[i]: name for i, name in levels.items()})
            worst = max(worst, *(P / design_strength(factor * P, shapes()[s].area) for _, s, P in parts))
    return worst


@pytest.mark.parametrize("seed", range(60 * SEEDS))
def test_no_optimized_stack_is_overloaded(seed):
    rng = random.Random(seed)
    rows, spans = random_stack(rng)
    rules = {"splice_every": rng.choice((1, 1, 2)), "splice_height": rng.choice((0, 0, 4))}
    rules["stack"] = "same-series" if rules["splice_height"] else rng.choice(("same-series", "free"))
    result = selector.optimize(
        selector.read_schedule(pd.DataFrame(rows), loads="summed"), max_slenderness="none", **rules
    )
    assert result.status == "optimal"
    assert true_ratio(rows, spans, [c.shape for c in result.segments], rules["splice_height"]) <= 1.01


@pytest.mark.parametrize("seed", range(60 * SEEDS))
def test_check_never_understates_a_stack_of_mixed_sizes(seed):
    rng = random.Random(seed)
    rows, spans = random_stack(rng)
    labels = sorted(rng.choices(SIZES, k=len(rows)), key=lambda label: -shapes()[label].weight)
    drawn = pd.DataFrame([row | {"shape": label} for row, label in zip(rows, labels, strict=True)])
    result = selector.check(selector.read_schedule(drawn, loads="summed"), max_slenderness="none")
    # Loads scaled to the product's ratio are loads that it passes.
    assert true_ratio(rows, spans, labels, 0) <= 1.01 * max(c.ratio for c in result.segments)


@pytest.mark.parametrize("seed", range(150 * SEEDS))
def test_the_moments_at_one_joint_are_never_below_the_models(seed):
    rng = random.Random(seed)
    axis, face = rng.choice((("x", "flange"), ("y", "web")))
    heights, raised = [rng.choice((6, 10, 14, 20)) for _ in range(2)], rng.choice((0, 4))
    labels = rng.choice((rng.choices(SIZES, k=2), [rng.choice(SIZES)] * 2))
    rows = [
        {"mark": "A", "level": level, "height": height, "shape": label, "dead": dead}
        for level, height, label, dead in zip(("L2", "Roof"), heights, labels, (20, 1), strict=True)
    ]
    rows[0][f"dead_{face}1"] = 10
    base, top = rng.choice(("pinned", "fixed")), rng.choice(("pinned", "pinned", "fixed", "guided", "free"))
    supports = {0: base, 12 * sum(heights): top}
    if rng.random() < 0.6 or (base, top) == ("pinned", "free"):
        supports[12 * heights[0]] = "pinned"
        rows[0][f"ends_{axis}"] = f"{base}-pinned"
        rows[1][f"ends_{axis}"] = f"{'fixed' if top == 'free' or rng.random() < 0.5 else 'pinned'}-{top}"
        if top in ("pinned", "fixed") and rng.random() < 0.3:
            story, point = rng.choice((0, 1)), rng.choice((2, 5))
            rows[story][f"braces_{axis}"] = point
            supports[12 * (story * heights[0] + point)] = "pinned"
    else:
        for row in rows:
            row |= {f"l{axis}": sum(heights), f"ends_{axis}": f"{base}-{top}"}
    result = selector.check(selector.read_schedule(pd.DataFrame(rows)), splice_height=raised)

    joint, splice = 12 * heights[0], 12 * (heights[0] + raised)
    nodes = sorted({*supports, joint, splice})
    inertia = [getattr(shapes()[label], f"I{axis}") for label in labels]
    lengths = [Length(b - a, E * inertia[a >= splice]) for a, b in pairwise(nodes)]
    moments = largest_moments(
        lengths, {nodes.index(at): name for at, name in supports.items()}, nodes.index(joint)
    )
    lower = shapes()[labels[0]]
    couple = 1.4 * 10 * ((lower.depth if axis == "x" else lower.tw) / 2 + 3) / 12
    # Between the floor and a raised splice, the lower shape has a check of its own.
    spliced = nodes.index(splice if labels[0] != labels[1] else joint)
    for check, expected in zip(
        result.segments, (moments[: nodes.index(joint)], moments[spliced:]), strict=True
    ):
        required = getattr(check.bending, f"required_{axis}", 0.0)
        assert required >= couple * expected.max() - 1e-6
