"""What-ifs on a zone's rule, the steps of a limit, and what would fit where a limit allows no schedule."""

import random
import threading

import pytest

import selector
from selector.errors import InputError
from tests.building.test_zones import LOBBY, ROWS
from tests.program.oracle import brute_force, building_of, random_case, shape
from tests.search.test_exactness import SCALE


def points(study):
    return [(*scenario.settings.values(), scenario.weight_lb) for scenario in study.scenarios]


@pytest.mark.parametrize("seed", range(36 * SCALE))
def test_the_steps_are_where_brute_force_changes(seed):
    rng = random.Random(7000 + seed)
    rows, rules = random_case(rng, 2, 2, 8, costs=seed % 7 == 0, self_weight=seed % 5 == 0)
    if seed % 4 == 1:
        rules["max_types"] = 1
    size, in_zone = ("depth", "width")[seed % 2], seed % 3 == 0
    name, expected = f"max_{size}", []
    for limit in sorted({getattr(shape(label), size) for label in rules["shapes"]}):
        if in_zone:
            typed = [
                r | {name: min(limit, r.get(name, 99))} if r["level"] == rows[-1]["level"] else r
                for r in rows
            ]
        value = brute_force(typed, rules) if in_zone else brute_force(rows, rules | {name: limit})
        if value is not None and (not expected or value < expected[-1][1] - 1e-6):
            expected.append((limit, value))
    zones = {"top": {"levels": rows[-1]["level"]}} if in_zone else None
    varied = f"top.{name}" if in_zone else name
    study = selector.what_if(building_of(rows), {varied: "steps"}, zones=zones, gap=0, jobs=1, **rules)
    found = [(s.settings[varied], s.result.value) for s in study.scenarios]
    assert found == ([(limit, pytest.approx(value)) for limit, value in expected] or [(None, None)])
    assert study.steps.exact


def test_a_zones_rule_varies_alone_and_crossed(schedule):
    building = schedule(*ROWS, settings={"zones": LOBBY})
    study = selector.what_if(building, {"lobby.max-depth": "11,none", "max_shapes": [1, 2]})
    assert points(study) == [
        (11, 1, 56 * 77),
        (11, 2, 28 * (77 + 65)),
        (None, 1, 56 * 65),
        (None, 2, 56 * 65),
    ]
    assert study.to_dict()["scenarios"][0]["settings"] == {"lobby.max_depth": 11, "max_shapes": 1}
    assert list(study.to_frame().columns[:2]) == ["lobby.max_depth", "max_shapes"]
    lists = selector.what_if(building, {"lobby.shapes": "W10+W12,W14", "lobby.max_depth": [None]})
    assert [s.result.pieces[0].shape for s in lists.scenarios] == ["W12X65", "W14X74"]


def test_a_zone_that_only_the_rows_name_can_be_varied(schedule):
    building = schedule("mark,height,pu,zone", "A,14,680,lobby", "B,14,680,typical")
    assert points(selector.what_if(building, {"lobby.max_depth": [11]})) == [(11, 14 * (77 + 65))]


def test_crossed_steps_give_a_staircase_each(schedule):
    study = selector.what_if(
        schedule("mark,height,pu", "A,14,680"), {"max_depth": "steps", "shapes": "W10+W12,W8"}
    )
    assert [(s.title, s.weight_lb) for s in study.scenarios] == [
        ("shapes W10,W12, max-depth 10.6 in.", 14 * 77),
        ("shapes W10,W12, max-depth 12.1 in.", 14 * 65),
        ("shapes W8, max-depth none", None),
    ]
    [line, _] = [line for line in study.plot().axes[0].lines if line.get_drawstyle() == "steps-post"]
    assert list(line.get_xdata()[:2]) == [10.6, 12.1]


def test_a_step_prices_the_linking_rules_at_its_own_limit(data):
    office = selector.read_schedule(data / "office-4.csv")
    for scenario in selector.what_if(office, {"max_depth": "steps"}, max_shapes=3).scenarios:
        assert scenario.result.alone_weight_lb == selector.optimize(office, **scenario.settings).weight_lb


def test_a_step_in_millimetres_works_as_it_is_printed(schedule):
    building = schedule("mark,height,pu", "A,14 ft,740 kips", units="si")  # W12X72 is 312.42 mm deep
    last = selector.what_if(building, {"max_depth": "steps"}).scenarios[-1]
    assert last.title == "max-depth 312.5 mm"
    assert selector.optimize(building, max_depth=312.5).weight_lb == last.weight_lb == 14 * 72


def test_a_staircase_that_was_cut_short_says_so(schedule):
    stop = threading.Event()
    stop.set()
    study = selector.what_if(schedule("mark,height,pu", "A,14,680"), {"max_depth": "steps"}, stop=stop)
    assert not study.to_dict()["steps"]["exact"] and "steps may be missing" in study.warnings[0]


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ({"loby.max_depth": [12]}, "no zone is named 'loby'. Did you mean lobby"),
        ({"lobby.max_shapes": [2]}, "not something that a zone can set"),
        ({"max_shapes": "steps"}, "steps are for a limit of depth or width"),
        ({"max_depth": "steps,none"}, "steps stands alone"),
        ({"max_depth": "steps", "lobby.max_width": "steps"}, "only one rule"),
    ],
)
def test_what_cannot_be_varied_is_refused(schedule, vary, said):
    with pytest.raises(InputError, match=said):
        selector.what_if(schedule(*ROWS), vary, zones=LOBBY)


@pytest.mark.parametrize("rules", [{"max_depth": 10.4}, {"zones": {"z": {"marks": "A", "max_depth": 10.4}}}])
def test_a_higher_grade_is_named_where_it_fits(schedule, rules):
    # By E3 at 14 ft, W10X68 (10.4 in. deep) gives 658 kips at Fy = 50 ksi and 780 at 65.
    building = schedule("mark,height,pu", "A,14,740")
    result = selector.optimize(building, **rules)
    assert "A913-65 gives a schedule at 10.4 in." in result.reasons
    assert any("HSS gives a schedule at 10.4 in." in reason for reason in result.reasons)
    assert len(result.cures) == 3
    assert all(selector.optimize(building, **rules | cure).status == "optimal" for cure in result.cures)


def test_a_grade_that_falls_short_is_named_with_the_depth_that_it_needs(schedule):
    result = selector.optimize(schedule("mark,height,pu", "A,14,740"), max_depth=6)
    assert "A913-65 gives a schedule at 10.4 in." in result.reasons
    assert "without a schedule at 6 in." in result.reasons[-1] and "HSS" in result.reasons[-1]


def test_no_grade_is_tried_where_size_is_not_the_cause(schedule):
    result = selector.optimize(schedule("mark,height,pu", "A,14,740"), shapes="W8", max_depth=8.5)
    assert not any("A913" in reason for reason in result.reasons)
