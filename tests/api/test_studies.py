"""Weights of office-4 are from data/optima.csv."""

import pytest

import selector
from selector.solving import dispatch, optimizer


@pytest.fixture
def office(data):
    return selector.read_schedule(data / "office-4.csv")


def test_compare_gives_both_methods_and_their_difference(office):
    comparison = selector.compare(office, max_shapes=4)
    assert (comparison.lrfd.weight_lb, comparison.asd.weight_lb, comparison.difference_lb) == (
        67671,
        73420,
        5749,
    )


def test_scenarios_keep_their_order_and_infeasible_ones_their_reason(office):
    study = selector.what_if(office, vary={"max_depth": [10.5, 8, None]})
    assert [(s.settings["max_depth"], s.weight_lb) for s in study.scenarios] == [
        (10.5, 61220),
        (8, None),
        (None, 61040),
    ]
    assert "depth limit must be at least" in study.scenarios[1].result.reasons[0]


def test_crossed_rules_change_the_last_fastest(office):
    study = selector.what_if(office, {"max-shapes": "4,none", "method": "lrfd,asd"})
    assert [s.weight_lb for s in study.scenarios] == [67671, 73420, 61040, 65494]


def test_a_what_if_builds_the_grid_once(office, monkeypatch):
    made, make = [], optimizer.checker_for_search
    monkeypatch.setattr(
        optimizer, "checker_for_search", lambda *arguments: made.append(1) or make(*arguments)
    )
    selector.what_if(
        office, {"max_depth": [10.5, None], "splice_every": [1, 2], "max_shapes": [3, 4]}, jobs=1
    )
    assert len(made) == 1


@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("max_shapes", "2..4,none", [2, 3, 4, None]),
        ("max_depth", "12..13:0.5", [12, 12.5, 13]),
        ("shapes", "W10,W10+W12", [("W10",), ("W10", "W12")]),
    ],
)
def test_values_are_read_as_typed(schedule, name, text, values):
    study = selector.what_if(schedule("mark,height,pu", "A,12,100"), {name: text})
    assert [s.settings[name] for s in study.scenarios] == values


def test_a_plus_in_a_load_combination_stays_a_sum(schedule):
    study = selector.what_if(
        schedule("mark,height,dead,live", "A,12,100,50"), {"combinations": "1.2D+1.6L,1.4D;1.2D+L"}
    )
    assert [s.result.segments[0].required for s in study.scenarios] == pytest.approx([200, 170])


@pytest.mark.parametrize(
    ("vary", "named"),
    [
        ({}, "Name a rule"),
        ({"max_dept": [1]}, "max-depth"),
        ({"max_shapes": []}, "no values"),
        ({"max_shapes": "1..999999999999"}, "limit"),
        ({"max_shapes": [2, 0]}, "whole number"),
        ({"max_depth": "1..2:0"}, "step"),
    ],
)
def test_a_bad_study_is_refused(office, vary, named):
    with pytest.raises(selector.InputError, match=named):
        selector.what_if(office, vary)


def test_the_knee_lies_farthest_below_the_chord(schedule):
    # By hand, in lb/ft over the four marks: 4 × 305, then 305 + 3 × 50, 305 + 50 + 2 × 45, and 305 + 50 + 45 + 40.
    lines = (
        f"{weight},10,100,W12X{weight};W12X{max(weight, 45)};W12X{max(weight, 50)};W12X305"
        for weight in (40, 45, 50, 305)
    )
    study = selector.what_if(schedule("mark,height,pu,shapes", *lines), {"max_shapes": "1..4"})
    assert [s.weight_lb for s in study.scenarios] == [12200, 4550, 4450, 4400]
    assert study.knees == (1,)


def test_a_what_if_over_splices_shows_the_cheapest_spacing(schedule):
    building = schedule("mark,level,height,pu", "A,L2,14,700", "A,L3,14,300", "A,L4,14,200", "A,L5,14,100")
    study = selector.what_if(
        building,
        {"splice_every": [1, 2, 4]},
        shapes="W12X40,W12X72",
        objective="cost",
        price=2000,
        splice_cost=500,
    )
    assert [s.result.cost for s in study.scenarios] == [2688 + 1500, 3136 + 500, 4032]


def test_worker_processes_give_the_same_answers(office, monkeypatch):
    monkeypatch.setattr(dispatch, "WORTH_WORKERS", -1.0)
    study = selector.what_if(office, {"method": ["lrfd", "asd"], "max_shapes": [4, None]}, jobs=2)
    assert [s.weight_lb for s in study.scenarios] == [67671, 61040, 73420, 65494]


def test_a_batch_sizes_each_building_by_itself(office, data):
    batch = selector.optimize_batch([office, selector.read_schedule(data / "midrise-12.csv")], method="asd")
    assert [result.weight_lb for result in batch.results] == [65494, 594559]
