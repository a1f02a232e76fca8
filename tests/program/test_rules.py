"""Each rule on a building small enough to size by hand.

Strengths quoted are LRFD, Fy = 50 ksi, from the column load tables of the AISC Manual.
"""

import pytest

import selector
from benchmarks.bench_optima import listed_optima

SMALL_OPTIMA = [row for row in listed_optima() if row[0] == "office-4" or "min_repeat" not in row[1]]


def shapes(result):
    return [check.shape for check in result.segments]


@pytest.mark.parametrize(("name", "rules", "weight", "bound"), SMALL_OPTIMA)
def test_listed_optima_are_matched_and_proven(data, name, rules, weight, bound):
    result = selector.optimize(selector.read_schedule(data / f"{name}.csv"), **rules)
    assert result.status == ("optimal" if weight else "infeasible")
    assert result.weight_lb == (weight and pytest.approx(weight, rel=1e-4))
    assert weight is None or result.bound_lb <= weight


def test_a_group_takes_a_shape_that_carries_every_member_not_its_heaviest_members(schedule):
    result = selector.optimize(schedule("mark,height,pu,group", "A,10,850,g", "B,24,430,g"))
    assert shapes(result) == ["W12X79", "W12X79"]


def test_a_heavier_column_never_stands_on_a_lighter_one(schedule):
    building = schedule("mark,level,height,pu", "A,L2,12,400", "A,L3,24,300")
    assert shapes(selector.optimize(building, shapes="W14", splice_every=1)) == ["W14X68", "W14X68"]
    assert shapes(selector.optimize(building, shapes="W14", splice_every=1, stack="free")) == [
        "W14X48",
        "W14X68",
    ]


def test_an_overloaded_member_is_infeasible_and_has_no_tonnage(schedule):
    building = schedule("mark,height,pu", "A,14,700")
    result = selector.optimize(building, shapes="W8")
    assert (result.status, result.weight_lb, result.tons, result.segments) == ("infeasible", None, None, ())
    assert "W8X67" in result.reasons[0] and "would pass is W12X72" in result.reasons[0]
    assert shapes(selector.optimize(building)) == ["W12X72"]


def test_the_depth_limit_is_the_actual_depth_and_inclusive(schedule):
    building = schedule("mark,height,pu", "A,14,1000")  # W12X87 gives 925, W12X96 1,020 and is 12.7 in. deep
    assert shapes(selector.optimize(building, shapes="W12", max_depth=12.7)) == ["W12X96"]
    assert selector.optimize(building, shapes="W12", max_depth=12.69).status == "infeasible"
    assert shapes(selector.optimize(building, shapes="W12", max_nominal_depth=12)) == ["W12X96"]


def test_a_rows_own_depth_limit_never_loosens_the_buildings(schedule):
    building = schedule("mark,height,pu,max_depth", "A,14,1000,20")
    assert selector.optimize(building, shapes="W12", max_depth=12).status == "infeasible"


def test_a_rows_own_shapes_replace_the_buildings(schedule):
    result = selector.optimize(schedule("mark,height,pu,shapes", "A,14,100,HSS8X8X1/2", "B,14,700,"))
    assert shapes(result) == ["HSS8X8X1/2", "W12X72"]
    assert result.weight_lb == pytest.approx(14 * (48.85 + 72))


def test_a_fixed_shape_holds_for_its_piece_and_group_even_off_the_list(schedule):
    building = schedule(
        "mark,level,height,pu,fixed_shape,group", "A,L2,12,200,W16X77,", "A,L3,12,100,,g", "B,L2,12,50,,g"
    )
    assert shapes(selector.optimize(building)) == ["W16X77"] * 3


def test_a_fixed_shape_that_is_too_weak_is_infeasible(schedule):
    result = selector.optimize(schedule("mark,height,pu,fixed_shape", "A,14,700,W12X65"))
    assert result.status == "infeasible" and "W12X65" in result.reasons[0]


@pytest.mark.parametrize("rules", [{}, {"max_shapes": 1}, {"min_repeat": 2}, {"stack": "free"}])
def test_between_equal_weights_the_shallower_wins(schedule, rules):
    building = schedule("mark,height,pu", "A,10,100", "B,10,120")
    assert shapes(selector.optimize(building, shapes="W14X68,W10X68", **rules)) == ["W10X68"] * 2


def test_count_multiplies_weight_and_repeats(schedule):
    building = schedule("mark,height,pu,count", "A,14,700,3", "B,14,300,2")
    options = {"shapes": "W12X40,W12X72"}  # 304 and 761 kips
    assert selector.optimize(building, min_repeat=2, **options).weight_lb == 14 * (3 * 72 + 2 * 40)
    assert selector.optimize(building, min_repeat=3, **options).weight_lb == 14 * 5 * 72
    assert selector.optimize(building, min_tons=0.56, **options).weight_lb == 14 * (
        3 * 72 + 2 * 40
    )  # 1,120 lb
    assert selector.optimize(building, min_tons=0.57, **options).weight_lb == 14 * 5 * 72


@pytest.fixture
def four_stories(schedule):
    return schedule("mark,level,height,pu", "A,L2,14,700", "A,L3,14,300", "A,L4,14,200", "A,L5,14,100")


@pytest.mark.parametrize(
    ("rules", "pounds"),
    [
        ({}, 28 * 72 + 28 * 40),
        ({"splice_at": "L2"}, 14 * 72 + 42 * 40),
        ({"splice_every": 4}, 56 * 72),
        ({"splice_every": 4, "max_piece_length": 42}, 42 * 72 + 14 * 40),
        ({"splice_height": 4}, 32 * 72 + 24 * 40),
        ({"splice_height": 4, "max_piece_length": 30}, 18 * 72 + 38 * 40),
    ],
)
def test_splices_decide_the_pieces(four_stories, rules, pounds):
    assert selector.optimize(four_stories, shapes="W12X40,W12X72", **rules).weight_lb == pounds


def test_splices_count_from_the_buildings_lowest_level(schedule):
    lines = ("mark,level,height,pu", "A,L2,14,90", "A,L3,14,60", "A,L4,14,30", "B,L3,14,700", "B,L4,14,300")
    assert shapes(selector.optimize(schedule(*lines), shapes="W12X40,W12X72"))[3:] == ["W12X72", "W12X40"]


def test_the_shape_below_a_raised_splice_must_carry_that_story_too(schedule):
    building = schedule("mark,level,height,pu", "A,L2,12,400", "A,L3,24,300")
    result = selector.optimize(building, shapes="W14", splice_every=1, stack="free", splice_height=4)
    assert shapes(result) == ["W14X68", "W14X68"]


def test_cost_adds_steel_splices_and_shapes(four_stories):
    prices = {"shapes": "W12X40,W12X72", "objective": "cost", "price": 2000, "splice_cost": 500}
    two = selector.optimize(four_stories, shape_cost=800, **prices)
    one = selector.optimize(four_stories, shape_cost=900, **prices)  # the second shape saves 896 lb
    assert (two.cost, two.weight_lb, two.bound_lb) == (3136 + 500 + 1600, 3136, None)
    assert (one.cost, one.weight_lb, one.status) == (4032 + 500 + 900, 4032, "optimal")


def test_carbon_uses_the_gsa_limits_unless_replaced(schedule):
    building, listed = schedule("mark,height,pu", "A,10,100"), "W8X31,HSS6X6X1/4"  # 31 and 19.02 lb/ft
    default = selector.optimize(building, shapes=listed, objective="carbon")  # 31 × 1163 < 19.02 × 1898
    assert shapes(default) == ["W8X31"] and "GSA" in default.rules.describe()["carbon"]
    assert default.carbon_kg == pytest.approx(310 * 0.45359237 * 1.163)
    own = selector.optimize(building, shapes=listed, objective="carbon", carbon="HSS=1500")
    assert own.carbon_kg == pytest.approx(190.2 * 0.45359237 * 1.5)


def test_the_price_of_the_rules_is_against_each_stack_alone(data):
    result = selector.optimize(selector.read_schedule(data / "office-4.csv"), max_shapes=4)
    assert (result.weight_lb, result.alone_weight_lb) == (67671, 61040)  # both from optima.csv


def test_the_archetype_is_weighed_against_its_published_sizes(data):
    result = selector.optimize(selector.read_schedule(data / "archetype-12.csv"))
    assert result.existing_weight_lb == 15 * (68 + 2 * (74 + 90 + 120 + 145) + 3 * 176)
    assert result.status == "optimal" and result.weight_lb < result.existing_weight_lb


def test_check_fails_on_strength_and_size_and_warns_of_the_stack(schedule):
    building = schedule("mark,level,height,pu,shape", "A,L2,14,700,W12X65", "A,L3,14,100,W14X90")
    result = selector.check(building, max_depth=13)
    assert result.status == "fail" and result.segments[0].ratio == pytest.approx(700 / 685, rel=0.002)
    assert "depth" in result.segments[1].faults[0]
    assert any("W14X90 stands on W12X65" in warning for warning in result.warnings)


def test_a_tiny_objective_is_still_proven(schedule):
    building = schedule("mark,height,pu", "A,13,300")
    result = selector.optimize(building, shapes="W12X40", objective="carbon", carbon=1.163)
    assert (result.status, result.carbon_kg) == ("optimal", pytest.approx(520 * 0.45359237e-3 * 1.163))


def test_a_stack_sized_alone_is_free_of_its_groups_fixed_shape(schedule):
    building = schedule("mark,height,pu,fixed_shape,group", "A,13,100,W14X211,g", "B,13,100,,g")
    result = selector.optimize(building, shapes="W12X40")
    assert (result.weight_lb, result.alone_weight_lb) == (13 * 2 * 211, 13 * (211 + 40))
