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
from tests.checks.beam_model import Length, end_moments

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


def modelled(lengths, held, node):
    """[end][length] by the beam model, pinned at the nodes `held`. `lengths` are pairs of feet and relative EI."""
    forces = end_moments([Length(12 * feet, EI) for feet, EI in lengths], dict.fromkeys(held, "pinned"), node)
    return {TOP: forces[:, 1], BOTTOM: -forces[:, 0]}


def covers(share, moment):
    least, most = share.expected
    return least - 1e-9 <= moment <= most + 1e-9


@pytest.mark.parametrize("loaded", range(4))
def test_a_joint_of_a_tall_column_shares_as_in_the_beam_model(loaded):
    heights = (20, 14, 18, 9, 12)
    ends = shares("x", *({"height": height} for height in heights), loaded=loaded)
    model = modelled([(height, 1) for height in heights], range(6), loaded + 1)
    assert ends[TOP][loaded] == (model[TOP][loaded],) * 2
    assert ends[BOTTOM][loaded + 1] == (model[BOTTOM][loaded + 1],) * 2


def test_a_moment_that_a_brace_reverses_on_its_way_down_is_covered():
    """By the beam model. The top story's K of 0.8 may come from nothing but the column below it."""
    ends = shares("x", {}, {"braces_x": 6}, {"kx": 0.8}, loaded=2)
    moment = modelled([(14, 1), (6, 1), (8, 1), (14, 1)], range(5), 4)[TOP][0]
    assert moment < 0 and covers(ends[TOP][0], moment)


def test_a_splice_between_two_braces_leaves_the_real_shares_covered():
    """By the beam model: a span of two stories, whose upper shape is half as stiff, under a story of that shape."""
    splices = Splices({0: [(ShapeChange(stiffness=0.5, reach=1.0),)] * 2})
    ends = shares("x", {"lx": 28}, {"lx": 28}, {}, loaded=1, splices=splices)
    model = modelled([(14, 2), (14, 1), (14, 1)], (0, 2, 3), 2)
    assert covers(ends[TOP][1], model[TOP][1]) and covers(ends[BOTTOM][2], model[BOTTOM][2])


@pytest.mark.parametrize("length", [27.5, 28.5])
def test_a_rounded_length_over_two_stories_is_not_taken_for_a_k(length):
    """3EI/28 against 3EI/14."""
    assert shares("x", {"lx": length}, {"lx": length}, {}, loaded=1)[TOP][1] == (1 / 3, 1 / 3)


def test_a_story_braced_all_along_may_have_an_effective_length_too():
    """Its stiffness lies between 3EI/L and no limit."""
    assert shares("x", {}, {"lx": 0, "lcx": 5})[TOP][0] == (0, 0.5)


@pytest.mark.parametrize("below", [1, 2])
def test_a_post_on_top_takes_none_of_the_moment_at_its_base(below):
    """By statics: nothing holds its free end."""
    ends = shares("x", *[{}] * below, {"ends_x": "fixed-free"}, loaded=below - 1)
    assert (ends[TOP][below - 1], ends[BOTTOM][below]) == ((1, 1), (0, 0))


def test_a_story_named_free_may_take_a_share_where_the_column_goes_on_above_it():
    """By the beam model, with the column held again at its top."""
    ends = shares("x", {}, {"ends_x": "fixed-free"}, {})
    assert covers(ends[BOTTOM][1], modelled([(14, 1)] * 3, (0, 1, 3), 1)[BOTTOM][1])
