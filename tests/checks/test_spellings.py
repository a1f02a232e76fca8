"""One seeded column, typed in five ways. In none does the beam model find it overloaded, in buckling or in H1."""

import random
from itertools import accumulate, pairwise

import numpy as np
import pandas as pd
import pytest

import selector
from tests.checks.beam_model import E, Length, buckling_factor, design_strength, end_moments
from tests.checks.test_random_stacks import SEEDS
from tests.loads import oracle

FACE = {"x": "flange", "y": "web"}


def random_column(rng):
    """Rows from the base with each level's loads, the levels that brace each axis, and whether the top is a post."""
    n = rng.randint(2, 5)
    # Four equal stories with kx = 2 are read as a moment frame, as docs/continuity.md says.
    heights = [rng.choice((10, 14, 14, 16) if i != 2 else (8, 12)) for i in range(n)]
    rows = [
        {"mark": "A", "level": f"L{i + 2}", "height": height, "dead_point": rng.choice((5, 20, 60, 150))}
        for i, height in enumerate(heights)
    ]
    for row in rows if rng.random() < 0.6 else ():
        for face in ("flange1", "flange2", "web1"):
            row |= {f"{kind}_{face}": rng.choice((0, 0, 10, 30)) for kind in ("dead", "live")}
    is_post = rng.random() < 0.3
    top = n - is_post
    braced = {axis: [0, *(i for i in range(1, top) if rng.random() < 0.6), top] for axis in "xy"}
    return rows, braced, is_post


def spelled(rows, braced, is_post, spelling):
    typed = [dict(row) for row in rows]
    for axis, levels in braced.items():
        for span in (typed[a:b] for a, b in pairwise(levels) if b - a > 1):
            length = sum(row["height"] for row in span)
            for row in span:
                name = {"K": "k", "Lc": "lc"}.get(spelling, "l")
                row[name + axis] = round(length / row["height"], 2) if spelling == "K" else length
    if is_post:
        post = typed[-1]
        post |= {"K": {"k": 2.1}, "Lc": {"lc": 2.1 * post["height"]}}.get(spelling, {"ends": "fixed-free"})
    return typed


def in_two_marks(rows, rng):
    cut = rng.randrange(1, len(rows))
    upper = [row | {"mark": "1-up"} for row in rows[cut:]]
    return [*rows[:cut], upper[0] | {"lands_on": "A"}, *upper[1:]]


def model_of(rows, braced):
    """Restraints hold the braced levels. At an angle of 0, one along X braces about x."""
    lines = ['UNITS "KIP" "FT" "F"', *(f'STORY "{r["level"]}" HEIGHT {r["height"]}' for r in reversed(rows))]
    lines += ['STORY "L1" ELEV 0', 'MATERIAL "A992" TYPE "Steel" FY 7200', 'POINT "O" 0 0']
    lines += ['FRAMESECTION "W" MATERIAL "A992" SHAPE "W12X120" FILE "AISC14"', 'LINE "A" COLUMN "O" "O" 1']
    lines += [f'LINEASSIGN "A" "{row["level"]}" SECTION "W"' for row in rows]
    for level in range(len(rows) + 1):
        if held := " ".join(f"U{axis.upper()}" for axis in "xy" if level in braced[axis]):
            lines.append(f'POINTASSIGN "O" "L{level + 1}" RESTRAINT "{held}"')
    return "\n".join(lines)


def strengths(rows, braced, is_post, sizes, forces):
    """Each length is hinged at its braces, but the one under a post holds that too."""
    lowest = np.full(len(rows), np.inf)
    for axis, levels in braced.items():
        for a, b in pairwise(levels):
            stop = b + (is_post and b == levels[-1])
            parts = [
                Length(12 * rows[i]["height"], E * getattr(sizes[i], f"I{axis}"), forces[i])
                for i in range(a, stop)
            ]
            factor = buckling_factor(parts, {0: "pinned", b - a: "pinned"})
            for i in range(a, stop):
                lowest[i] = min(lowest[i], design_strength(factor * forces[i], sizes[i].area))
    return lowest


def moments(rows, levels, axis, sizes, on_dead, on_live):
    """The largest in each story of the continuous column, with each live reaction on or off."""
    parts = [Length(12 * r["height"], E * getattr(s, f"I{axis}")) for r, s in zip(rows, sizes, strict=True)]
    least = most = np.zeros((len(rows), 2))
    for i, row in enumerate(rows):
        unit = oracle.arm(sizes[i], axis) * end_moments(parts, dict.fromkeys(levels, "pinned"), i + 1)
        for side, sign in ((1, 1), (2, -1)):
            dead, live = (sign * unit * row.get(f"{kind}_{FACE[axis]}{side}", 0) for kind in ("dead", "live"))
            least = least + on_dead * dead + on_live * np.minimum(live, 0)
            most = most + on_dead * dead + on_live * np.maximum(live, 0)
    return np.maximum(-least, most).max(axis=1)


def true_ratio(rows, braced, is_post, sizes):
    """With first-order moments and the largest Cb of a straight diagram, so that it never overstates."""
    worst = 0.0
    for factors in ({"dead": 1.4, "live": 0.0}, {"dead": 1.2, "live": 1.6}):
        added = [sum(factors.get(name[:4], 0) * kips for name, kips in list(row.items())[3:]) for row in rows]
        forces = np.array(list(accumulate(added[::-1]))[::-1])
        p = forces / strengths(rows, braced, is_post, sizes, forces)
        m = sum(
            moments(rows, braced[axis], axis, sizes, *factors.values())
            / [0.9 * oracle.flexure(s, axis, 50, r["height"], 2.3) for r, s in zip(rows, sizes, strict=True)]
            for axis in "xy"
        )
        worst = max(worst, *np.where(p >= 0.2, p + 8 / 9 * m, np.maximum(p, p / 2 + m)))
    return worst


@pytest.mark.parametrize("spelling", ["lengths", "K", "Lc", "two marks", "model"])
@pytest.mark.parametrize("seed", range(25 * SEEDS))
def test_no_spelling_overloads_a_column(seed, spelling, tmp_path):
    rng = random.Random(seed)
    rows, braced, is_post = random_column(rng)
    rules = {"splice_every": rng.choice((1, 1, 2)), "stack": rng.choice(("same-series", "free"))}
    typed, options = spelled(rows, braced, is_post, spelling), {}
    if spelling == "two marks":
        typed = in_two_marks(typed, rng)
    elif spelling == "model":
        typed, options = rows, {"model": tmp_path / "column.e2k"}
        options["model"].write_text(model_of(rows, braced))
    building = selector.read_schedule(pd.DataFrame(typed), **options)
    result = selector.optimize(building, max_slenderness="none", self_weight="none", **rules)
    assert result.status == "optimal"
    sizes = [oracle.shapes()[check.shape] for check in sorted(result.segments, key=lambda c: c.segment.level)]
    assert true_ratio(rows, braced, is_post, sizes) <= 1.01


@pytest.mark.parametrize("seed", range(60 * SEEDS))
def test_the_moments_of_all_joints_together_are_never_below_the_models(seed):
    rng = random.Random(seed)
    rows, braced, is_post = random_column(rng)
    axis = rng.choice("xy")
    rows = [{name: value for name, value in row.items() if name.count("_") == 0} for row in rows]
    for row in rows:
        row |= {"dead_point": 1, f"dead_{FACE[axis]}{rng.choice('12')}": rng.choice((0, 1, 2))}
    labels = rng.choice((["W12X96"] * len(rows), rng.choices(("W8X67", "W12X96", "W14X211"), k=len(rows))))
    # After a step inside a member, `check` reports the weaker shape, at that shape's eccentricity.
    for i in range(1, len(rows)):
        if not all(i in levels[:-1] for levels in braced.values()):
            labels[i] = labels[i - 1]
    typed = [r | {"shape": s} for r, s in zip(spelled(rows, braced, is_post, "lengths"), labels, strict=True)]
    result = selector.check(selector.read_schedule(pd.DataFrame(typed)), splice_every=rng.choice((1, 2, 9)))
    expected = moments(rows, braced[axis], axis, [oracle.shapes()[label] for label in labels], 1.4, 0)
    required = [getattr(check.bending, f"required_{axis}", 0.0) for check in result.segments]
    assert (required >= expected - 0.01 * expected.max()).all()
