"""The limits themselves, and what one column takes from its neighbours. Values are derived by hand."""

import pytest

import selector
from tests.loads import oracle


@pytest.mark.parametrize(("excess", "size"), [(1e-13, "W14X61"), (1e-7, "W14X68")])
def test_a_ratio_may_pass_its_limit_by_rounding_alone(schedule, excess, size):
    pu = 0.9 * oracle.compression(oracle.shapes()["W14X61"], 50, 14, 14) * (1 + excess)
    result = selector.optimize(schedule("mark,height,pu", f"A,14,{pu!r}"), shapes="W14X61,W14X68")
    assert result.pieces[0].shape == size


def test_a_raised_splice_puts_each_shapes_own_weight_on_the_story_below(schedule):
    building = schedule("mark,level,height,pu,shape", "A,L2,10,200,W14X90", "A,L3,20,100,W14X61")
    checks = selector.check(building, splice_height=4, self_weight="chosen").segments
    assert [check.self_weight for check in checks] == pytest.approx(
        [(14 * 90 + 16 * 61) / 1000, 16 * 61 / 1000]
    )


@pytest.mark.parametrize(("heights", "count"), [((50,), None), ((51,), ""), ((51, 52), "2 such pieces")])
def test_pieces_with_an_l_over_r_above_300_draw_one_warning(schedule, heights, count):
    """The W8X31 has ry = 2.02 in., so 50.5 ft is its limit."""
    rows = (f"M{height},{height},10,10,10,W8X31" for height in heights)
    result = selector.check(schedule("mark,height,lx,ly,pu,shape", *rows))
    warnings = [warning for warning in result.warnings if "As fabricated" in warning]
    if count is None:
        assert warnings == []
    else:
        [warning] = warnings
        assert f"M{max(heights)}" in warning and count in warning
        assert ("such pieces" in warning) == (len(heights) > 1)


def test_a_frames_base_and_top_take_no_stiffness_from_the_marks_listed_beside_them(schedule):
    """The W14X90 has Ix = 999 and the W18X50 800. Two columns meet at L2, and one at each end of a mark."""
    stories = ("L2,200,W18X50@30", "L3,100,")
    rows = (f"{mark},14,W14X90,yes,W18X50@30,{story}" for mark in "AB" for story in stories)
    result = selector.check(schedule("mark,height,shape,sway_x,girders_x,level,pu,girders_bottom_x", *rows))
    G = [step.value for steps in result.calculations for step in steps if step.symbol in ("GAx", "GBx")]
    one = 999 / 14 / (800 / 30)
    assert G == pytest.approx([2 * one, one, one, 2 * one] * 2)
