"""Rows that can be read two ways, columns under two marks, and moments that go on to the next story."""

import pandas as pd
import pytest

import selector
from tests.checks.test_continuity import FAULTS, first_order, pieces, read, stack


def sizes(result):
    return [check.shape for check in result.segments]


def said(result, words):
    return [warning for warning in result.warnings if words in warning]


def changed(name, **columns):
    return selector.read_schedule(pd.read_csv(FAULTS / name).assign(**columns))


def test_one_unbraced_length_under_two_marks_keeps_one_shape():
    # Pu = 688 kips. Manual Table 4-1a at 28 ft: W14X99 gives 719 kips, and W14X90 653.
    result = selector.optimize(read("two-marks.csv"))
    assert sizes(result) == ["W14X99"] * 2
    assert "the member that A and A-up make" in result.obstacles[1].reason
    assert selector.check(read("two-marks.csv", "W8X31", "W14X99")).segments[0].ratio >= 2.45


@pytest.mark.parametrize("lands_on", ["a", "A: 1", "A (100%)", "A: 1/1", "A: 0.5; a: 0.5"])
def test_a_whole_share_joins_two_marks_however_it_is_typed(lands_on):
    building = changed("two-marks.csv", mark=["1-up", "A"], lands_on=[lands_on, None])
    assert sizes(selector.optimize(building)) == ["W14X99"] * 2


def test_two_marks_that_can_share_no_shape_say_so():
    result = selector.optimize(changed("two-marks.csv", shapes=["HSS", "W14"]))
    assert "No one shape suits all of the member that A and A-up make" in result.reasons[0]


def test_a_length_that_runs_into_a_mark_that_others_share_is_refused():
    table = pd.read_csv(FAULTS / "two-marks.csv").assign(count=[1, 2])
    building = selector.read_schedule(pd.concat([table, table[:1].assign(mark="B-up")]))
    with pytest.raises(selector.InputError, match="under A-up a mark of its own"):
        selector.optimize(building)


def test_a_post_typed_by_its_k_is_sized_as_one_typed_by_its_ends():
    result = selector.optimize(read("post-k.csv"))
    by_ends = changed("post-k.csv", k=None, ends=["fixed-free", None])
    assert sizes(result) == sizes(selector.optimize(by_ends)) == ["W8X48"] * 2
    assert "pinned-fixed as ends_x and ends_y" in said(result, "may be a post")[0]
    assert selector.check(read("post-k.csv", "W8X28", "W8X28")).segments[0].ratio >= 2.02
    cured = selector.optimize(changed("post-k.csv", k=[2.1, None], ends=[None, "pinned-fixed"]))
    assert cured.weight_lb <= 28 * 26 and not cured.warnings


def test_the_k_of_a_guided_top_may_be_a_posts_too():
    by_k, by_ends = (stack({}, cells, shape="W14X90") for cells in ({"k": 1.2}, {"ends": "fixed-guided"}))
    assert selector.check(by_k).segments[0].lcy == selector.check(by_ends).segments[0].lcy > 14


def test_a_posts_base_moment_goes_into_the_story_below():
    assert first_order(selector.optimize(read("post-wind.csv")), 0) == pytest.approx(60)
    beside_dead = selector.check(changed("post-wind.csv", dead_mx_top=[None, 10], shape="W12X65"))
    assert first_order(beside_dead, 0) == pytest.approx(60 + 1.2 * 10)
    analysed = selector.check(changed("post-wind.csv", wind_mx_top=[None, -60], shape="W12X65"))
    assert first_order(analysed, 0) == pytest.approx(60)


def test_a_posts_base_moment_carries_over_one_story_further():
    post = {"k": 2.1, "dead": 5, "wind_mx_bottom": 200}
    result = selector.check(stack({"dead": 60}, {"dead": 30}, post, pu=None, shape="W14X90"), splice_every=3)
    assert first_order(result, 0) == pytest.approx(200 / 4)  # three moments, two equal spans


@pytest.mark.parametrize("name", ["ky-2.csv", "lcy-28.csv"])
def test_a_missing_brace_typed_as_k_or_lc_fails_a_step_inside_it(name):
    result = selector.check(read(name))
    assert (result.status, result.segments[0].ratio >= 1.95) == ("fail", True)
    assert "height as ly" in said(result, "may stand for a missing brace")[0]
    cured = selector.check(changed(name, ly=lambda table: table.height))
    assert (cured.status, cured.warnings) == ("pass", ())


def test_a_reading_that_changes_no_size_and_no_verdict_is_not_mentioned():
    building = stack({}, {"pu": 40}, ky=2, shape="W14X120")
    assert not selector.check(building).warnings
    assert not selector.optimize(building).warnings
    assert said(selector.optimize(building, splice_every=1), "may stand for a missing brace")


def test_an_lc_short_of_the_stories_that_it_stands_for_is_checked_at_their_height():
    assert selector.check(read("lcy-28.csv", "W14X99", "W14X99")).segments[0].lcy == 30


def test_one_rows_ky_that_spans_the_next_story_holds_for_it_too():
    assert selector.check(stack({}, {"ky": 2}, {"ly": 14}, shape="W14X120")).segments[0].lcy == 28


@pytest.mark.parametrize(
    "factors",
    [
        (2, 2, 2),
        (2, 2, 2, 2),
        (2, 2, 1.5),
        (2.5, 2, 2),
        (2, 2, 1.6, 1.5),
        (1.2, 1.2),
        (1.8, 1.8),
        (2.3, 2.3),
        (2.1, 1.5, 1.5),
        (1.6, 1.6, 2.1),
    ],
)
@pytest.mark.parametrize("column", ["kx", "k"])
def test_a_sway_frames_typed_k_is_checked_story_by_story(factors, column):
    frame = stack(*({column: k} for k in factors))
    result = selector.optimize(frame, splice_every=1)
    assert [check.lcx for check in result.segments] == pytest.approx([14 * k for k in factors])
    assert (pieces(frame, splice_every=1), result.warnings) == ([1] * len(factors), ())


def test_reverse_curvature_in_each_story_shows_a_frame():
    frame = stack({}, {}, kx=2, mux_top=60, mux_bottom=-80)
    assert pieces(frame, splice_every=1) == [1, 1]


def test_a_k_that_is_rounded_up_may_stand_for_a_missing_brace():
    assert pieces(stack({"height": 10, "k": 2.6}, {"height": 16, "k": 1.7}), splice_every=1) == [2]


def test_a_post_of_two_rows_may_give_its_k_row_by_row():
    by_row, whole = (
        selector.check(stack({}, *[{"height": 6, **cells}] * 2, shape="W14X176")).segments[0].lcy
        for cells in ({"k": 4.2}, {"lu": 12, "ends": "fixed-free"})
    )
    assert by_row == pytest.approx(whole)


def test_a_posts_lc_is_not_lost_in_the_unbraced_length_below():
    by_lc, by_ends = (
        selector.check(stack({"height": 20, "ly": 34}, {"ly": 34}, cells, shape="W14X211")).segments[0].lcy
        for cells in ({"lc": 28}, {"k": 2})
    )
    assert by_lc >= by_ends > 34


def test_posts_of_two_marks_on_one_counted_mark_are_refused(schedule):
    rows = ("P,L3,10,20,fixed-free,A,2", "Q,L3,10,20,fixed-free,A,2", "A,L2,14,200,,,4")
    with pytest.raises(selector.InputError, match="under P a mark of its own"):
        selector.optimize(schedule("mark,level,height,dead_point,ends,lands_on,count", *rows))


def two_marks_on_one(schedule, column, k, count=4):
    rows = (f"P,L3,10,20,{k},A,2", f"Q,L3,10,20,{k},A,2", f"A,L2,14,200,,,{count}")
    return schedule(f"mark,level,height,dead_point,{column},lands_on,count", *rows)


@pytest.mark.parametrize("column", ["kx", "ky"])
@pytest.mark.parametrize("k", [1.2, 2.0])  # Commentary Table C-A-7.1: a guided top, and a free one
def test_posts_typed_by_k_on_one_counted_mark_are_refused(schedule, column, k):
    with pytest.raises(selector.InputError, match="under P a mark of its own"):
        selector.optimize(two_marks_on_one(schedule, column, k))


@pytest.mark.parametrize(("k", "count"), [(1.5, 4), (1.2, 3)])
def test_a_frames_k_or_posts_that_stand_on_a_beam_may_share_a_mark(schedule, k, count):
    assert selector.optimize(two_marks_on_one(schedule, "kx", k, count)).status == "optimal"


@pytest.mark.parametrize("cells", [[{"ky": 2}] * 2, [{"ly": 28}, {}], [{"ly": 28}] * 2])
def test_a_moment_carries_over_into_an_unbraced_length_however_it_is_typed(cells):
    building = stack(*cells, {"dead_web1": 60, "ly": 14}, pu=None, dead_point=50, shape="W14X90")
    couple = 1.4 * 60 * (0.44 / 2 + 3) / 12
    assert first_order(selector.check(building, splice_every=3), 1) >= couple * 14 / (2 * (14 + 28)) - 1e-9


def test_a_top_story_under_direct_analysis_may_be_a_flagpole():
    result = selector.check(read("flagpole-direct.csv", "W12X30"), stability="direct")
    assert result.segments[0].ratio == pytest.approx(1.52, abs=0.01)
    assert said(result, "as for a flagpole") and said(
        selector.optimize(read("flagpole-direct.csv"), stability="direct"), "flagpole"
    )


@pytest.mark.parametrize("cells", [{"ends": "pinned-pinned"}, {"cb": 1.67}, {"mux_top": -100}])
def test_a_top_that_is_shown_to_be_held_keeps_its_cb(cells):
    result = selector.check(changed("flagpole-direct.csv", shape="W12X30", **cells), stability="direct")
    assert (result.status, said(result, "flagpole")) == ("pass", [])


def test_a_roofs_moment_carries_over_into_the_next_story():
    result = selector.check(read("carry-over.csv", "W10X45", "W10X45"))
    couple = 1.4 * 60 * (0.35 / 2 + 3) / 12
    assert first_order(result, 0) == pytest.approx(couple * 14 / (2 * (14 + 12)))  # three moments
    assert selector.check(read("carry-over.csv", "W8X40", "W8X40")).segments[0].ratio > 1
