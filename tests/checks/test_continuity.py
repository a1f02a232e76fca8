"""Columns that are one member over several rows, and who takes a joint's moment. Values are derived by hand."""

import math
from pathlib import Path

import pandas as pd
import pytest

import selector
from tests.checks.beam_model import E, Length, buckling_factor, design_strength
from tests.loads.oracle import shapes

FAULTS = Path(__file__).parent / "faults"


def read(name, *sizes):
    """With `sizes` from the top down, as the rows stand."""
    table = pd.read_csv(FAULTS / name)
    return selector.read_schedule(table.assign(shape=sizes) if sizes else table)


def stack(*rows, **every):
    """Rows from the base, 14 ft high, under 300 kips for each row from it up."""
    table = [
        {"mark": "A", "level": f"L{i + 2}", "height": 14, "pu": 300 * (len(rows) - i), **every, **row}
        for i, row in enumerate(rows)
    ]
    return selector.read_schedule(pd.DataFrame(table))


def pieces(building, **rules):
    return [len(p.piece.segments) for p in selector.optimize(building, **rules).pieces]


def first_order(result, i):
    return next(step.value for step in result.calculations[i] if step.symbol == "Mnt")


def test_a_step_inside_an_unbraced_length_fails_by_at_least_its_elastic_buckling():
    lower, upper = shapes()["W14X99"], shapes()["W14X43"]
    column = [Length(168, E * lower.Iy, 700), Length(168, E * upper.Iy, 40)]
    Pe = 700 * buckling_factor(column, {0: "pinned", 2: "pinned"})
    assert (Pe, 700 / design_strength(Pe, lower.area)) == pytest.approx((454, 1.95), rel=0.005)
    result = selector.check(read("stepped-sizes.csv"))
    worst = result.segments[0]
    assert (result.status, worst.shape, worst.ratio >= 1.95) == ("fail", "W14X99", True)
    assert "as W14X43" in worst.faults[0]
    assert [s.value for s in result.calculations[0] if s.symbol == "ratio"] == pytest.approx([worst.ratio])


def test_optimize_keeps_one_shape_over_an_unbraced_length_and_says_so():
    result = selector.optimize(read("stepped.csv"), splice_every=1)
    # Manual Table 4-1a at 28 ft: W14X99 gives 719 kips, and W14X90 653.
    assert [c.shape for c in result.segments] == ["W14X99"] * 2
    assert any("A from L2 to none" in warning for warning in result.warnings)


def test_the_default_splice_moves_out_of_an_unbraced_length():
    result = selector.optimize(read("stepped-three.csv"))
    assert [c.shape for c in result.segments] == ["W14X99", "W14X90", "W14X90"]
    assert any("A from L3 to L2" in warning for warning in result.warnings)
    assert selector.check(selector.read_schedule(result.to_frame())).weight_lb == result.weight_lb


@pytest.mark.parametrize("column", ["lx", "ly", "lz", "lb", "lcx", "lcy", "lcz", "lc"])
def test_every_kind_of_length_that_passes_a_level_moves_the_splice(column):
    assert pieces(stack({}, {column: 28}, {column: 28}, {})) == [3, 1]


@pytest.mark.parametrize("cells", [{"kx": 2}, {"k": 1.5}, {"lcx": 28, "lx": 14}, {"lcx": 21}, {"ly": 14.5}])
def test_a_k_above_one_or_a_rounded_length_moves_nothing(cells):
    assert pieces(stack({}, {}, {}, {}, **cells), splice_every=1) == [1, 1, 1, 1]


def test_lengths_that_come_out_even_leave_the_braced_levels_for_splices():
    assert pieces(stack({}, {}, {}, {}, ly=28), splice_every=1) == [2, 2]
    assert pieces(stack({}, {}, {}, ly=21), splice_every=1) == [3]


def test_a_splice_above_its_floor_stays_out_of_the_length_that_starts_there():
    building = stack({}, {}, {"ly": 28}, {"ly": 28}, {})
    assert (pieces(building), pieces(building, splice_height=4)) == ([2, 2, 1], [1, 3, 1])


def test_a_piece_that_cannot_be_cut_short_enough_says_why():
    result = selector.optimize(stack({}, {}, ly=28), max_piece_length=20)
    assert result.status == "infeasible" and "at least 28 ft" in result.reasons[0]


def test_a_length_on_one_row_holds_for_the_row_that_it_reaches():
    result = selector.check(stack({}, {"ly": 28}, shape="W14X90"))
    assert result.segments[0].available == pytest.approx(653, rel=0.002)  # Manual Table 4-1a
    assert any("reaches into A at L2" in warning for warning in result.warnings)


def test_the_most_loaded_row_takes_the_largest_moment_of_its_member():
    result = selector.check(stack({"mux": 10}, {"mux": 80}, ly=28, shape="W14X120"))
    assert (first_order(result, 0), first_order(result, 1)) == pytest.approx((80, 80))


def test_a_bracket_at_a_level_without_a_brace_follows_statics():
    result = selector.check(read("bracket.csv", "W10X49", "W10X49"))
    couple = (1.2 * 60 + 1.6 * 100) * (5 + 3) / 12
    assert (first_order(result, 0), first_order(result, 1)) == pytest.approx(
        (couple * 20 / 28, couple * 8 / 28)
    )
    old = selector.check(read("bracket.csv", "W12X53", "W12X53"))
    assert (first_order(old, 0), old.segments[0].ratio >= 1.14) == (pytest.approx(125, abs=0.2), True)
    assert selector.optimize(read("bracket.csv")).weight_lb > 53 * 28


def test_a_post_with_a_free_top_takes_none_of_its_joints_moment():
    result = selector.check(read("post.csv", "W8X31", "W8X31"))
    assert first_order(result, 0) == pytest.approx((1.2 * 60 + 1.6 * 60) * (4 + 3) / 12)
    assert result.segments[0].ratio == pytest.approx(1.45, abs=0.01)
    assert selector.optimize(read("post.csv")).segments[0].shape != "W8X31"


def test_a_loaded_post_lengthens_the_column_that_holds_it():
    result = selector.check(stack({}, {"ends": "fixed-free"}, shape="W14X176"))
    lc = math.sqrt(14**2 + 0.5 * ((2.1 * 14) ** 2 + math.pi**2 * 14 * 14 / 3))
    assert result.segments[0].lcy == pytest.approx(lc)
    held = selector.check(stack({"ends": "pinned-fixed"}, {"ends": "fixed-free"}, shape="W14X176"))
    assert held.segments[0].lcy == pytest.approx(0.8 * 14)


def test_the_story_under_a_splice_takes_the_whole_moment():
    result = selector.check(read("splice.csv", "W10X22", "W10X49", "W10X49"))
    couple = (1.2 * 80 + 1.6 * 100) * (5 + 3) / 12
    assert first_order(result, 1) == pytest.approx(couple)
    assert result.segments[1].ratio >= 1.05
    assert selector.optimize(read("splice.csv")).segments[1].shape != "W10X49"


@pytest.mark.parametrize(
    ("cells", "cause", "cure"),
    [
        ({"ends_x": "fixed-free"}, "cannot be fixed to a free end", {"ends_x": "fixed-free", "lx": 28}),
        (
            {"lx": 28, "sway_x": "yes", "girders_x": "W18X50@30", "gb_x": 10},
            "joints at its two ends",
            {"lx": 28, "sway_x": "yes", "ga_x": 1, "gb_x": 10},
        ),
    ],
)
def test_what_cannot_be_checked_is_refused_with_a_cure_that_works(cells, cause, cure):
    with pytest.raises(selector.InputError, match=cause):
        selector.optimize(stack({}, {}, **cells))
    assert selector.optimize(stack({}, {}, **cure)).status == "optimal"


@pytest.mark.parametrize("column", ["lx", "ly", "lz", "lb"])
def test_the_tallest_storys_height_on_every_row_moves_nothing(column):
    assert pieces(stack({"height": 18}, {}, {}, {}, **{column: 18})) == [2, 2]
    assert pieces(stack({"height": 28}, {}, {}, {}, {}, **{column: 28})) == [3, 2]


def test_a_base_below_the_floor_does_not_reach_a_story_that_gives_its_own_length():
    assert pieces(stack({"ly": 18}, {"ly": 14}), splice_every=1) == [1, 1]
    assert pieces(stack({"ly": 18}, {}), splice_every=1) == [2]


def test_a_frame_whose_lengths_exceed_its_heights_is_checked_story_by_story():
    frame = stack({"base_x": "pinned"}, {}, {}, {}, lx=16, sway_x="yes", girders_x="2*W21X50@30")
    assert pieces(frame) == [2, 2]


def test_the_cure_for_a_moved_splice_works():
    assert "as lcx and lcy" in " ".join(selector.optimize(stack({}, {}, {}, ly=16)).warnings)
    assert pieces(stack({}, {}, {}, ly=14, lcy=16)) == [2, 1]


def test_the_joint_moments_of_a_guided_frame_do_not_pile_up_on_its_lowest_story():
    rows = [{"pu": None, "dead": 100 * (6 - i)} for i in range(6)]
    result = selector.check(stack(*rows, ends_x="fixed-guided", dead_flange1=10, shape="W14X90"))
    assert first_order(result, 0) == pytest.approx(1.4 * 10 * (7 + 3) / 12 / 2)


@pytest.mark.parametrize("face", ["flange1", "flange2"])
@pytest.mark.parametrize("mx", [40, -40])
def test_a_joints_moment_from_higher_up_a_member_adds_to_a_given_moment_of_either_sign(face, mx):
    """The lowest row carries most, so it takes the whole couple at the member's top, in the worse sense."""
    rows = ({"dead_point": 300, "dead_mx_top": mx}, {f"dead_{face}": 60})
    building = stack(*rows, pu=None, lx=28, shape="W14X120")
    couple = 60 * (14.5 / 2 + 3) / 12
    assert first_order(selector.check(building), 0) == pytest.approx(1.4 * (40 + couple))


@pytest.mark.parametrize("axis", ["x", "y"])
@pytest.mark.parametrize("stating", [0, 1])
def test_a_k_on_one_row_holds_for_its_whole_unbraced_length(axis, stating):
    rows = [{f"k{axis}": 1.5} if i == stating else {} for i in range(2)]
    result = selector.check(stack(*rows, shape="W14X176", **{f"l{axis}": 28}))
    assert [getattr(check, f"lc{axis}") for check in result.segments] == [1.5 * 28] * 2


@pytest.mark.parametrize(("cells", "lcz"), [({"lz": 28}, 28), ({"lz": 28, "kz": 1.5}, 42)])
def test_a_length_in_twist_on_one_row_holds_for_the_row_that_it_reaches(cells, lcz):
    result = selector.check(stack({}, cells, shape="W14X90"))
    assert [(check.lcy, check.lcz) for check in result.segments] == [(14, lcz)] * 2


@pytest.mark.parametrize(("axis", "other"), ["xy", "yx"])
def test_a_sway_frame_on_one_row_holds_for_its_whole_length_about_that_axis_alone(axis, other):
    frame = {f"sway_{axis}": "yes", f"ga_{axis}": 1, f"gb_{axis}": 1}
    result = selector.check(stack(frame, {}, shape="W14X176", **{f"l{axis}": 28}))
    lengths = [(getattr(check, f"lc{axis}"), getattr(check, f"lc{other}")) for check in result.segments]
    assert lengths == [(pytest.approx(1.317 * 28, rel=1e-3), 14)] * 2  # Commentary Figure C-A-7.2


@pytest.mark.parametrize(
    ("lower", "upper", "lb"),
    [
        ({}, {"lb": 28}, 28),
        ({"lb": 7}, {"lb": 28}, 28),
        ({}, {"lz": 28}, 28),
        ({}, {"ly": 28}, 28),
        ({"lb": 7}, {"lz": 28}, 7),
        ({"lb": 7}, {"ly": 28}, 7),
        ({}, {"lx": 28}, 14),
    ],
)
def test_lb_follows_a_length_from_another_row_unless_its_own_row_gives_it(lower, upper, lb):
    result = selector.check(stack(lower, upper, mux=50, shape="W14X176"))
    assert next(step.value for step in result.calculations[0] if step.symbol == "Lb") == 12 * lb


@pytest.mark.parametrize("pu", [0, -50])
def test_a_post_that_is_not_pressed_neither_lengthens_nor_steadies_the_column_below(pu):
    result = selector.check(stack({}, {"ends": "fixed-free", "pu": pu}, shape="W14X176"))
    assert result.segments[0].lcy == pytest.approx(14)


@pytest.mark.parametrize("end", ["top", "bottom"])
@pytest.mark.parametrize("rows", [2, 3])
def test_the_most_loaded_row_takes_the_largest_end_moment_of_its_member(rows, end):
    building = stack(*[{}] * (rows - 1), {f"mux_{end}": 80}, ly=14 * rows, shape="W14X176")
    result = selector.check(building)
    assert [first_order(result, i) for i in range(rows)] == pytest.approx([80] * rows)
