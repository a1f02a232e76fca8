"""The share of a joint's moment that each story takes, with its sign. By slope-deflection.

A story's stiffness is 3EI/L with its far end pinned, and 4EI/L with it fixed.
"""

import math

import pandas as pd
import pytest

import selector
from selector.loads.demands import demands
from selector.loads.shares import BOTTOM, NO_SPLICES, TOP, ShapeChange, Splices
from selector.rules.settings import make_rules

PLANES = pytest.mark.parametrize("axis", ["x", "y"])


def shares(axis, *rows, loaded=0, splices=NO_SPLICES):
    """[end][row]: the least and the most of a unit moment at the top of row `loaded`. Stories are 14 ft."""
    table = [
        {"mark": "A", "level": f"L{i + 2}", "height": 14, "dead_point": 10} | row
        for i, row in enumerate(rows)
    ]
    table[loaded]["dead_flange1" if axis == "x" else "dead_web1"] = 1 / 1.4
    loads = demands(selector.read_schedule(pd.DataFrame(table)), make_rules({}), splices)
    joints = loads.joints["xy".index(axis), ..., loads.names.index("1.4D")]
    return [[pytest.approx(tuple(pair)) for pair in end.T.tolist()] for end in joints]


@PLANES
@pytest.mark.parametrize(
    ("base", "top", "below"),
    [("pinned", "pinned", 3 / 6), ("fixed", "pinned", 4 / 7), ("pinned", "fixed", 3 / 7)],
)
def test_a_braced_joint_shares_by_the_stiffness_of_its_two_stories(axis, base, top, below):
    ends = shares(axis, {f"ends_{axis}": f"{base}-pinned"}, {f"ends_{axis}": f"pinned-{top}"})
    assert (ends[TOP][0], ends[BOTTOM][1]) == ((below, below), (below - 1, below - 1))


@pytest.mark.parametrize(("axis", "other"), ["xy", "yx"])
def test_bracing_about_the_other_axis_changes_no_share(axis, other):
    for rows in (({}, {f"k{other}": 1.5}), ({f"l{other}": 28},) * 2):
        ends = shares(axis, *rows)
        assert (ends[TOP][0], ends[BOTTOM][1]) == ((0.5, 0.5), (-0.5, -0.5))


@PLANES
@pytest.mark.parametrize("k", [1.01, 1.5])
def test_a_story_with_any_k_above_one_may_be_as_soft_as_a_guided_one(axis, k):
    """Its stiffness lies between EI/L and 4EI/L."""
    assert shares(axis, {}, {f"k{axis}": k})[TOP][0] == (3 / (3 + 4), 3 / (3 + 1))


@PLANES
def test_at_a_joint_that_sways_either_story_may_take_all_of_it_either_way(axis):
    ends = shares(axis, {f"ends_{axis}": "fixed-guided"}, {})
    assert (ends[TOP][0], ends[BOTTOM][1]) == ((-1, 1), (-1, 1))


@PLANES
@pytest.mark.parametrize(
    ("column", "cell", "softest", "stiffest"),
    [
        ("k", 0.8, 3 / 14, 4 / (0.8 * 14)),  # a fixed end, or a brace at K times its height
        ("l", 5, 3 / 5, 4 / 4),  # with two braces, the first stands 4 to 5 ft up
        ("l", 0, 3 / 14, math.inf),
        ("braces_", 6, 3 / 6, 4 / 6),
    ],
)
def test_a_story_that_is_braced_on_its_way_up_is_stiffer(axis, column, cell, softest, stiffest):
    below = 3 / 14
    ends = shares(axis, {}, {column + axis: cell})
    assert ends[TOP][0] == (below / (below + stiffest), below / (below + softest))


@PLANES
def test_a_couple_between_braces_reaches_a_fixed_end_as_in_a_propped_cantilever(axis):
    """At ξ of the length from the pin, the fixed end takes (1 − 3ξ²) / 2. That end may also yield, and take none."""

    def fixed_at(ends):
        member = {f"l{axis}": 28, f"ends_{axis}": ends}
        return shares(axis, member | {"height": 7}, member | {"height": 21})

    assert fixed_at("pinned-fixed")[TOP][1] == (0, (1 - 3 * 0.25**2) / 2)
    assert fixed_at("fixed-pinned")[BOTTOM][0] == (0, -(1 - 3 * 0.75**2) / 2)


def splice_on_the_first_story(reach=1.0, height=0.0):
    return Splices({0: [(ShapeChange(stiffness=1.0, reach=reach),)] * 2}, height)


def test_a_raised_splice_may_make_the_foot_of_its_story_rigid():
    """The middle story has 4 − 4/7 on an equal one, and 4 on a rigid one: more by 1 / (1 − (4/14)³) with its foot."""
    softest, stiffest = 4 - 4 / 7, 4 / (1 - (4 / 14) ** 3)
    ends = shares("x", {}, {}, {}, loaded=1, splices=splice_on_the_first_story(height=4))
    assert ends[TOP][1] == (softest / (softest + 3), stiffest / (stiffest + 3))


def test_a_moment_that_carries_down_to_a_shallower_shape_keeps_the_arm_of_its_own_joint():
    """A quarter carries over to an equal story. In the lower shape's own arm, a quarter as long, that is all of it."""
    ends = shares("x", {}, {}, loaded=1, splices=splice_on_the_first_story(reach=0.25))
    assert ends[TOP][0] == (-1, 0)
