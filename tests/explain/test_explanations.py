"""What an engineer is told when nothing fits, and why a piece is not lighter."""

import pytest

import selector


def reasons(building, **rules):
    result = selector.optimize(building, **rules)
    assert result.status == "infeasible"
    return "\n".join(result.reasons)


def test_a_depth_clash_names_the_column_and_the_depth_needed(schedule):
    # At 13 ft W10X68 (10.4 in.) gives 686.9 kips, W10X100 (11.1 in.) 1,020 and W10X112 (11.4 in.) 1,150.
    said = reasons(schedule("mark,level,height,pu", "B-2,L3,13,1100"), max_depth=10.5)
    assert "B-2 at L3 needs 1,100 kips at 13 ft" in said and "W10X68, gives 686.9" in said
    assert (
        "The depth limit must be at least 11.4 in." in said
        and "--max-depth 11.4 in. gives a schedule" in said
    )


def test_the_fewest_shapes_possible_are_named(schedule):
    building = schedule(
        "mark,height,pu,shapes", "A,12,100,W8", "B,12,100,W10", "C,12,100,W12", "D,12,90,W8;W12"
    )
    assert "--max-shapes 3 gives a schedule, and that is the fewest shapes possible." in reasons(
        building, max_shapes=1
    )


def test_the_largest_repeat_possible_is_named(schedule):
    building = schedule("mark,height,pu,count,shapes", "A,12,100,3,W8", "B,12,100,5,W10")
    assert "--min-repeat 3 gives a schedule, and no larger number does." in reasons(building, min_repeat=7)


def test_a_stack_clash_names_both_pieces_and_a_rule_that_works(schedule):
    building = schedule("mark,level,height,pu,shapes", "A,L2,12,500,W14", "A,L3,12,100,W8")
    said = reasons(building, splice_every=1)
    assert "A at L2" in said and "A at L3" in said and "--stack step-down gives a schedule" in said


def test_a_group_clash_names_the_group_and_its_members(schedule):
    said = reasons(schedule("mark,height,pu,max_depth,group", "A,12,1500,,core", "B,12,100,9,core"))
    assert "group core" in said and "A can be" in said and "B can be" in said


def test_rows_of_one_piece_with_no_common_shape_are_named(schedule):
    said = reasons(schedule("mark,level,height,pu,fixed_shape", "A,L2,12,200,W8X31", "A,L3,12,100,W10X33"))
    assert "rows (2, 3)" in said


def test_a_story_too_long_to_ship_is_named(schedule):
    assert "at least 45 ft" in reasons(schedule("mark,height,pu", "A,45,100"), max_piece_length=40)


def test_slenderness_is_named_when_it_alone_stops_a_shape(schedule):
    assert "Lc/r" in reasons(schedule("mark,height,pu", "A,40,1"), shapes="W8")  # 480 / 2.12 = 226


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"max_shapes": 1}, "--max-shapes 1"),
        ({"min_repeat": 2}, "--min-repeat 2"),
        ({"min_tons": 1}, "--min-tons"),
    ],
)
def test_a_lighter_shape_is_stopped_by_strength_or_by_a_rule(schedule, rules, cause):
    result = selector.optimize(
        schedule("mark,height,pu", "A,14,700", "B,14,100"), shapes="W12X65,W12X72", **rules
    )
    strength, rule = result.obstacles
    assert (strength.shape, rule.shape) == ("W12X65", "W12X65")
    assert "ratio 1.02" in strength.reason and cause in rule.reason  # 700 / 685


def test_a_lighter_shape_is_stopped_by_the_piece_above(schedule):
    building = schedule("mark,level,height,pu", "A,L2,12,400", "A,L3,24,300")
    lower, _ = selector.optimize(building, shapes="W14", splice_every=1).obstacles
    assert lower.shape == "W14X61" and "W14X68 of A at L3" in lower.reason


@pytest.mark.parametrize(
    ("rule", "limit", "needed"),
    [
        ("max_depth", "250 mm", "332.8 mm"),  # W12X120 is 13.1 in., or 332.74 mm
        ("max_width", "250 mm", "312.5 mm"),  # and 12.3 in., or 312.42 mm
        ("max_piece_length", "3 m", "3.963 m"),  # 3.9624 m
    ],
)
def test_a_limit_that_is_advised_works_as_it_is_printed(schedule, rule, limit, needed):
    building, rules = schedule("mark,height,pu", "A,13,1250"), {"units": "si", "shapes": "W8,W12"}
    said = reasons(building, **rules, **{rule: limit})
    assert f"at least {needed}" in said and (rule == "max_piece_length" or f"{needed} gives a" in said)
    assert selector.optimize(building, **rules, **{rule: needed}).status == "optimal"


def test_dropping_the_groups_is_not_advised_where_one_lends_its_fixed_shape(schedule):
    # No W8 carries B; only its group gives it the W14X211.
    rows = ["A,13,100,W14X211,g,", "B,13,2000,,g,", "C,13,100,,h,W8", "D,13,100,,h,W10"]
    said = reasons(schedule("mark,height,pu,fixed_shape,group,shapes", *rows), shapes="W8")
    assert "group h" in said and "Without the groups" not in said


def test_a_shape_that_a_group_fixes_is_called_fixed(schedule):
    lines = "mark,height,pu,fixed_shape,group", "A,13,100,W8X31,g"
    assert selector.optimize(schedule(*lines, "B,13,10,,g")).obstacles[1].reason == "its shape is fixed"
    assert "The shape fixed for it, W8X31" in reasons(schedule(*lines, "B,13,1000,,g"))


def test_a_lighter_shape_is_judged_with_the_k_that_it_would_have(schedule):
    def frame(size):
        rows = (f"A,L2,15,420,yes,150@25,fixed,4,{size}", f"A,L3,15,400,yes,150@25,,4,{size}")
        return schedule("mark,level,height,pu,sway_x,girders_x,base_x,ly,shape", *rows)

    [obstacle] = selector.optimize(frame("W10X112"), shapes="W10X45,W10X112").obstacles
    ratio = max(check.ratio for check in selector.check(frame("W10X45")).segments)
    assert f"ratio {ratio:.4g} " in obstacle.reason
