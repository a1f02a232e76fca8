"""The verifier is handed a wrong answer, as if from a faulty search, and the right one next to it.

Each wrong answer breaks one thing only. Strengths are Section E3 by hand (tests/loads/oracle.py), and sizes are
from Manual Table 1-1.
"""

import math

import numpy as np
import pandas as pd
import pytest

import selector
from selector.api.sizing import rules_for, verified
from selector.solving.optimizer import Optimizer, Outcome
from tests.loads.oracle import compression, shapes


def building_of(*rows):
    defaults = {"mark": "A", "level": "L2", "height": 14, "pu": 10}
    return selector.read_schedule(pd.DataFrame([defaults | row for row in rows]))


def recheck(rows, sizes, bound=0.0, **rules):
    """The result when a search gives piece i the shape sizes[i]. Each story is a piece, unless the rules differ."""
    building = building_of(*rows)
    rules = {"loads": "summed", "splice_every": 1, "stack": "free", "shapes": sorted(set(sizes))} | rules
    job = Optimizer(building).job(rules_for(building, None, rules))
    choice = np.array([job.checker.sections.position[size] for size in sizes])
    return verified(job, Outcome(choice, bound), (None, ()))


def assert_accepted(result):
    assert (result.status, result.reasons) == ("feasible", ())


def assert_withheld(result, *faults):
    """For these faults, and no other."""
    assert (result.status, result.pieces, result.bound) == ("unknown", (), None)
    lead, *reasons = result.reasons
    assert "withheld" in lead and len(reasons) == len(faults), reasons
    for reason, fault in zip(reasons, faults, strict=True):
        assert fault in reason


def strength(size, lcx, lcy=None):
    return 0.9 * compression(shapes()[size], 50, lcx, lcy or lcx)


TWO_STORIES = [{}, {"level": "L3"}]
TWO_MARKS = [{}, {"mark": "B"}]


@pytest.mark.parametrize("max_ratio", [1.0, 0.9])
def test_a_column_is_held_to_the_largest_ratio(max_ratio):
    most = max_ratio * strength("W14X61", 14)
    assert_accepted(recheck([{"pu": most - 0.01}], ["W14X61"], max_ratio=max_ratio))
    assert_withheld(
        recheck([{"pu": most + 0.01}], ["W14X61"], max_ratio=max_ratio), "A at L2 in W14X61: ratio"
    )


def test_a_column_is_held_to_the_largest_slenderness():
    longest = 200 * 2.02 / 12
    assert_accepted(recheck([{"height": longest}], ["W8X31"]))
    assert_withheld(recheck([{"height": longest + 0.01}], ["W8X31"]), "Lc/r")


def test_a_column_carries_the_weight_of_the_shape_chosen_above_it():
    spare = 1.4 * 14 * (61 + 68) / 1000 + 0.01
    rows = [{"pu": strength("W14X61", 14) - spare}, {"level": "L3"}]
    assert_accepted(recheck(rows, ["W14X61", "W14X68"], self_weight="chosen"))
    assert_withheld(recheck(rows, ["W14X61", "W14X74"], self_weight="chosen"), "A at L2 in W14X61: ratio")


def sway_k(GA, GB):
    """Commentary Equation C-A-7-2, by bisection on π/K."""
    low, high = 1e-6, math.pi - 1e-6
    for _ in range(60):
        x = (low + high) / 2
        if (GA * GB * x**2 - 36) / (6 * (GA + GB)) < x / math.tan(x):
            low = x
        else:
            high = x
    return math.pi / x


def test_a_frame_column_takes_its_k_from_the_shape_chosen_above_it():
    # Ix is 640 for the W14X61, 722 for the W14X68 and 800 for the girder.
    K = sway_k(GA=(640 + 722) / 14 / (800 / 30), GB=10)
    frame = {"sway_x": "yes", "girders_x": "W18X50@30", "ly": 7}
    rows = [frame | {"gb_x": 10, "pu": strength("W14X61", K * 14, 7) - 0.5}, frame | {"level": "L3"}]
    assert_accepted(recheck(rows, ["W14X61", "W14X68"]))
    assert_withheld(recheck(rows, ["W14X61", "W14X74"]), "A at L2 in W14X61: ratio")


def test_an_unbraced_length_is_as_strong_as_its_weaker_shape():
    def stepped(pu):
        rows = [{"ly": 28, "pu": pu - 10}, {"mark": "B", "level": "L3", "ly": 28, "pu": 10, "lands_on": "A"}]
        return recheck(rows, ["W14X90", "W14X61"], loads="per-level", self_weight="none")

    most = strength("W14X61", 14, 28)
    assert_accepted(stepped(most - 0.01))
    assert_withheld(stepped(most + 0.01), "A at L2 in W14X90: as W14X61, the weaker shape")


def test_a_shape_that_fails_is_the_weaker_though_its_ratio_is_lower():
    """Over 34 ft the W14X53 has Lc/r = 212 and Iy = 57.7. The W8X40 has 200, and only 49.1."""
    member = {"height": 17, "ly": 34}
    building = building_of(member | {"shape": "W8X40"}, member | {"level": "L3", "shape": "W14X53"})
    [fault] = selector.check(building).segments[0].faults
    assert fault.startswith("as W14X53") and "Lc/r" in fault


@pytest.mark.parametrize(
    ("mark", "splice_height", "passes"), [("B", 4, False), ("B", 0, True), ("A", 4, True)]
)
def test_a_raised_splice_brings_the_lower_shape_into_the_whole_unbraced_length(mark, splice_height, passes):
    """The W14X61 is under mark B, or is another column that is merely listed before it."""
    member = {"mark": "B", "ly": 28, "shape": "W14X90"}
    building = building_of(
        {"mark": mark, "shape": "W14X61", "ly": 14},
        member | {"level": "L3"},
        member | {"level": "L4", "pu": strength("W14X61", 14, 28) + 1},
    )
    checks = selector.check(building, splice_height=splice_height).segments
    assert [check.passes for check in checks] == [True, True, passes]


def spliced(sizes, upper, **rules):
    """An 8 ft story under one of 20 ft, with the splice 4 ft up the taller."""
    return recheck(
        [{"height": 8}, {"level": "L3", "height": 20} | upper], sizes, **{"splice_height": 4} | rules
    )


def test_the_shape_below_a_raised_splice_carries_the_story_that_it_reaches_into():
    sizes, most = ["W14X61", "W14X90"], strength("W14X61", 20)
    assert_accepted(spliced(sizes, {"pu": most - 0.01}))
    assert_withheld(spliced(sizes, {"pu": most + 0.01}), "A at L3 in W14X90: W14X61 below the splice: ratio")
    assert_accepted(spliced(sizes, {"pu": most + 0.01}, splice_height=0))


@pytest.mark.parametrize(("upper", "pounds"), [("W14X90", 16 * 90 + 4 * 61), ("W14X61", 20 * 61)])
def test_the_shape_below_a_raised_splice_carries_its_own_weight_too(upper, pounds):
    sizes, most = ["W14X61", upper], strength("W14X61", 20) - 1.4 * pounds / 1000
    assert_accepted(spliced(sizes, {"pu": most - 0.001}, self_weight="chosen"))
    assert_withheld(
        spliced(sizes, {"pu": most + 0.001}, self_weight="chosen"), "W14X61 below the splice: ratio"
    )


@pytest.mark.parametrize(
    ("limit", "fault"),
    [({"max_depth": 13}, "depth"), ({"min_iy": 108}, "Iy"), ({"ductility": "high"}, "flange bf/2tf")],
)
def test_the_shape_below_a_raised_splice_meets_the_limits_of_the_story_that_it_reaches_into(limit, fault):
    assert_accepted(spliced(["W12X96", "W12X96"], limit))
    assert_withheld(spliced(["W14X61", "W12X96"], limit), f"W14X61 below the splice: {fault}")


def test_both_shapes_at_a_raised_splice_are_named_where_both_fail_and_one_shape_once():
    def faults(upper):
        rows = ({"height": 8, "shape": "W14X61"}, {"level": "L3", "pu": 900, "shape": upper})
        return selector.check(building_of(*rows), splice_every=1, splice_height=4).segments[1].faults

    assert (len(faults("W14X68")), len(faults("W14X61"))) == (2, 1)


def test_a_ductile_column_is_held_to_its_flange_limit():
    # AISC 341-22 Table D1.1 gives 0.30 √(E / RyFy) = 6.89. The W14X74 has 6.4, and the W14X68 over 6.9.
    assert_accepted(recheck([{"ductility": "high"}], ["W14X74"]))
    assert_withheld(recheck([{"ductility": "high"}], ["W14X68"]), "flange bf/2tf 6.9")


@pytest.mark.parametrize(("column", "has"), [("min_ix", 999), ("min_iy", 362), ("min_area", 26.5)])
def test_a_column_is_held_to_its_least_stiffness(column, has):
    assert_accepted(recheck([{column: has}], ["W14X90"]))
    assert_withheld(recheck([{column: has + 0.1}], ["W14X90"]), f"is below {column}")


SIZE_LIMITS = pytest.mark.parametrize(
    ("name", "has", "tighter", "fault"),
    [
        ("max_depth", 12.7, 12.69, ": depth 12.7 in. exceeds"),
        ("max_width", 12.2, 12.19, ": width 12.2 in. exceeds"),
        ("max_nominal_depth", 12, 11.99, ": nominal depth 12 in. exceeds"),
        ("min_width", 12.2, 12.21, ": width 12.2 in. is under"),
    ],
)


@SIZE_LIMITS
def test_the_buildings_size_limit_holds_though_the_rows_is_looser(name, has, tighter, fault):
    assert_accepted(recheck([{}], ["W12X96"], **{name: has}))
    assert_withheld(recheck([{}], ["W12X96"], **{name: tighter}), fault)
    assert_withheld(recheck([{name: has}], ["W12X96"], **{name: tighter}), fault)


@SIZE_LIMITS
def test_a_rows_size_limit_holds_for_that_row_alone(name, has, tighter, fault):
    rows = [{name: has}, {"mark": "B", name: tighter}, {"mark": "C"}]
    assert_withheld(recheck(rows, ["W12X96"] * 3), f"B at L2 in W12X96{fault}")


def test_a_size_limit_that_went_through_si_still_admits_its_own_shape():
    limits = {"max_depth": 12.7 * (1 - 1e-13), "min_width": 12.2 * (1 + 1e-13)}
    assert_accepted(recheck([{}], ["W12X96"], **limits))


@pytest.mark.parametrize(
    ("stack", "lower", "upper"),
    [
        ("same-series", "W14X90", "W12X65"),  # another series
        ("same-series", "W12X65", "W14X61"),
        ("same-series", "W14X61", "W14X68"),  # heavier
        ("step-down", "W12X65", "W14X43"),  # deeper
        ("step-down", "W14X68", "W12X65"),  # wider: 12 in. on 10
        ("step-down", "W12X65", "W10X68"),  # heavier
    ],
)
def test_each_clause_of_a_stack_rule_holds_within_one_mark(stack, lower, upper):
    fault = f"{upper} stands on {lower}, against --stack {stack}"
    assert_withheld(recheck(TWO_STORIES, [lower, upper], stack=stack), fault)
    assert_accepted(recheck(TWO_STORIES, [lower, upper], stack="free"))
    assert_accepted(recheck(TWO_MARKS, [lower, upper], stack=stack))


@pytest.mark.parametrize(
    ("stack", "upper"),
    [("same-series", "W14X90"), ("same-series", "W14X61"), ("step-down", "W14X90"), ("step-down", "W12X65")],
)
def test_an_equal_or_a_smaller_shape_may_stand_on_another(stack, upper):
    assert_accepted(recheck(TWO_STORIES, ["W14X90", upper], stack=stack))


def test_a_pieces_length_runs_from_splice_to_splice():
    sizes = ["W14X61"] * 2
    assert_accepted(recheck(TWO_STORIES, sizes, splice_height=4, max_piece_length=18))
    assert_withheld(recheck(TWO_STORIES, sizes, splice_height=4, max_piece_length=17.9), "A at L2 is longer")


@pytest.mark.parametrize("spelling", ["core", "CORE"])
def test_a_group_has_one_shape_in_any_letter_case(spelling):
    """The group is named on the upper row of A's piece. C is in another group, and D in none."""
    rows = [
        {},
        {"level": "L3", "group": "core"},
        {"mark": "B", "group": spelling},
        {"mark": "C", "group": "edge"},
        {"mark": "D"},
    ]
    assert_accepted(recheck(rows, ["W14X61", "W14X61", "W14X68", "W14X74"], splice_every=2))
    assert_withheld(recheck(rows, ["W14X61", "W14X68", "W14X68", "W14X74"], splice_every=2), "Group core")


def test_shapes_are_counted_once_each():
    rows, sizes = [*TWO_MARKS, {"mark": "C"}], ["W14X61", "W14X68", "W14X61"]
    assert_accepted(recheck(rows, sizes, max_shapes=2))
    assert_withheld(recheck(rows, sizes, max_shapes=1), "2 shapes are used")


@pytest.mark.parametrize(
    ("other", "size"),
    [({}, "W14X68"), ({"height": 14.01}, "W14X61"), ({"level": "L3"}, "W14X61")],
    ids=["shape", "height", "level"],
)
def test_stacks_that_differ_in_one_thing_are_two_types(other, size):
    rows, sizes = [{}, {"mark": "B"} | other], ["W14X61", size]
    assert_accepted(recheck(rows, sizes, max_types=2))
    assert_withheld(recheck(rows, sizes, max_types=1), "2 types are used")


def test_stacks_that_differ_in_where_a_splice_stands_are_two_types():
    """B is unbraced from L2 to L4, so its splice moves from L3 to L2."""
    rows = [{"level": level} for level in ("L2", "L3", "L4")]
    rows += [{"mark": "B"}, {"mark": "B", "level": "L3", "ly": 28}, {"mark": "B", "level": "L4", "ly": 28}]
    assert_accepted(recheck(rows, ["W14X61"] * 4, splice_every=2, max_types=2))
    assert_withheld(recheck(rows, ["W14X61"] * 4, splice_every=2, max_types=1), "2 types are used")


def test_stacks_that_differ_in_load_count_or_rounding_are_one_type():
    rows = [{}, {"mark": "B", "pu": 50, "count": 3, "height": 14 + 1e-9}]
    assert_accepted(recheck(rows, ["W14X61"] * 2, max_types=1))


COUNTED = [{"count": 2}, {"mark": "B", "count": 3}, {"mark": "C", "count": 6}]
COUNTED_SIZES = ["W14X61", "W14X61", "W14X90"]


def test_repeats_add_up_the_counts_of_all_marks():
    assert_accepted(recheck(COUNTED, COUNTED_SIZES, min_repeat=5))
    assert_withheld(recheck(COUNTED, COUNTED_SIZES, min_repeat=6), "W14X61 is used for 5 of the 6")


def test_tons_add_up_the_counts_of_all_marks():
    tons = 5 * 14 * 61 / 2000
    assert_accepted(recheck(COUNTED, COUNTED_SIZES, min_tons=tons * (1 + 1e-12)))
    assert_withheld(recheck(COUNTED, COUNTED_SIZES, min_tons=tons + 0.001), "W14X61 comes to 2.1")


@pytest.mark.parametrize("column", ["shapes", "fixed_shape"])
def test_a_shape_that_is_not_on_a_rows_list_is_withheld(column):
    rows = [{}, {"mark": "B", column: "W14X68"}]
    assert_accepted(recheck(rows, ["W14X61", "W14X68"]))
    assert_withheld(recheck(rows, ["W14X61", "W14X61"]), "B at L2 may not be W14X61")


def test_a_bound_above_the_schedule_is_withheld():
    assert_withheld(recheck([{}], ["W14X61"], bound=14 * 61 + 0.01), "The bound lies above")


@pytest.mark.parametrize(("part", "status"), [(1, "optimal"), (0.991, "optimal"), (0.989, "feasible")])
def test_a_schedule_is_optimal_only_within_the_gap_of_its_bound(part, status):
    result = recheck([{}], ["W14X61"], bound=part * 14 * 61, gap=0.01)
    assert (result.status, result.bound) == (status, pytest.approx(part * 14 * 61))
