"""One piece has one steel."""

from pathlib import Path

import pytest

import selector

GRADE_ONCE = Path(__file__).parents[1] / "readers" / "faults" / "grade-once.csv"
HEADER = "mark,level,height,dead,live,shape,grade"


def stack(*grades, shape="W10X49"):
    loads = ("200,120", "120,60", "60,20")
    return HEADER, *(f"C1,L{i + 2},15,{loads[i]},{shape},{grade}" for i, grade in enumerate(grades))


def strengths(result):
    return [round(check.available) for check in result.segments]


# E3 by hand for W10X49 at 15 ft (KL/r = 70.9): 358 kips at 36 ksi, 449 at 50 and 523 at 65.
@pytest.mark.parametrize(
    ("grades", "expected"),
    [
        (("", "A36"), [358, 358]),
        (("A992", "A36", "A992"), [358, 358, 449]),
        (("", "", "A36"), [358, 358, 358]),  # given once, above a splice
        (("A36", "A36", ""), [358, 358, 449]),
        (("A913-65", "", ""), [449, 449, 449]),  # a stronger steel does not spread
        (("A913-65", "A913-65", ""), [523, 523, 449]),
    ],
)
def test_the_weakest_steel_of_a_piece_holds(schedule, grades, expected):
    assert strengths(selector.check(schedule(*stack(*grades)), splice_every=2)) == pytest.approx(
        expected, abs=1
    )


def test_a_grade_that_is_given_once_fails_the_column_and_is_named():
    result = selector.check(selector.read_schedule(GRADE_ONCE))
    assert result.status == "fail"
    assert result.segments[0].ratio == pytest.approx(1.21, abs=0.01)
    assert any("One piece has one steel" in warning for warning in result.warnings)


@pytest.mark.parametrize(("splice_every", "lowest"), [(1, "A992"), (2, "A36")])
def test_the_search_follows_the_splices(schedule, splice_every, lowest):
    mixed, plain = (
        selector.optimize(schedule(*stack(grade, "A36")), splice_every=splice_every)
        for grade in ("A992", lowest)
    )
    assert (mixed.status, mixed.weight_lb) == ("optimal", plain.weight_lb)
    assert strengths(mixed)[0] == strengths(plain)[0]
    assert mixed.segments[0].available == pytest.approx(
        selector.check(schedule(*stack(lowest, shape=mixed.segments[0].shape))).segments[0].available
    )


def test_a_tube_s_grade_leaves_the_wide_flange_below_alone(schedule):
    building = schedule(HEADER, "C1,L2,15,200,120,W10X49,", "C1,Roof,13,20,10,HSS6X6X1/4,A500-B")
    assert strengths(selector.check(building))[0] == pytest.approx(449, abs=1)
