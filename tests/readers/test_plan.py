import pytest

import selector
from selector.api.takedowns import takedown
from selector.readers.plan import plan_rows

PLAN = {
    "bays_x": [30, 20, 30],
    "bays_y": "2 @ 25",
    "stories": [15, "2 @ 12"],
    "dead_psf": 100,
    "live_psf": 50,
    "roof_dead_psf": 40,
    "roof_live_psf": 20,
}


def cells(units="us", **changes):
    table = {key: value for key, value in (PLAN | changes).items() if value is not None}
    return {
        (row.values["mark"], row.values["level"]): row.values for row in plan_rows(table, units, "plan.toml")
    }


def total(found, name):
    return pytest.approx(sum(row.get(name, 0) for row in found.values()))


def test_each_column_takes_half_of_each_bay_beside_it():
    found = cells()
    assert len(found) == 4 * 3 * 3
    assert [found[mark, "L2"]["area"] for mark in ("A-1", "B-1", "B-2")] == [15 * 12.5, 25 * 12.5, 25 * 25]
    assert [found["D-3", level]["elevation"] for level in ("L2", "L3", "Roof")] == [15, 27, 39]
    assert (total(found, "area"), total(found, "roof_area")) == (2 * 80 * 50, 80 * 50)


def test_the_columns_carry_the_whole_wall_with_overhang_and_parapet():
    found = cells(cladding_psf=20, overhang="12 in", parapet=3)
    assert total(found, "roof_area") == 82 * 52
    assert total(found, "dead_point") == 2 * (82 + 52) * (39 + 3) * 0.020
    assert [found[mark, "L2"].get("kll") for mark in ("A-1", "B-1", "B-2")] == [2, 3, None]
    assert "dead_point" not in found["B-2", "L2"]


def test_a_setback_turns_the_floor_that_it_leaves_into_roof():
    found = cells(setbacks=[{"above": "L2", "x": ["B", "D"]}, {"above": "L3", "y": "1..2"}], cladding_psf=10)
    assert ("A-1", "L3") not in found and ("B-3", "Roof") not in found
    assert (found["B-2", "L2"]["area"], found["B-2", "L2"]["roof_area"]) == (10 * 25, 15 * 25)
    assert (total(found, "area"), total(found, "roof_area")) == (50 * 50 + 50 * 25, 80 * 50)
    assert total(found, "dead_point") == (260 * 15 + 200 * 12 + 150 * 12) * 0.010


def test_a_floor_may_have_its_own_loads_and_name():
    found = cells(levels=["M", "2", "R"], floors=[{"levels": "M", "live_psf": 100, "live_type": "assembly"}])
    assert (found["A-1", "M"]["live_psf"], found["A-1", "M"]["live_type"]) == (100, "unreducible")
    assert found["A-1", "2"]["live_psf"] == 50


def test_a_roof_without_a_weight_weighs_as_much_as_a_floor():
    assert cells(roof_dead_psf=None, sdl_psf=15)["A-1", "Roof"]["roof_dead_psf"] == 115


def test_bare_numbers_follow_the_units():
    found = cells("si", bays_x=[6.096], bays_y=["20 ft"], stories=[3.048, 3.048], dead_psf=4.788026)[
        "A-1", "L2"
    ]
    assert (found["area"], found["height"], found["dead_psf"]) == pytest.approx((100, 10, 100))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bays_x": None}, "key bays_x: is missing"),
        ({"live_psf": None}, "key live_psf: is missing"),
        ({"snow_pfs": 30}, "key snow_pfs.*Did you mean snow_psf"),
        ({"max_shapes": 4}, "key max_shapes"),
        ({"bays_y": [30, -5]}, "key bays_y.*more than zero"),
        ({"bays_y": []}, "key bays_y.*empty"),
        ({"stories": 4}, "key stories.*'4 @ ___'"),
        ({"stories": [156]}, "key stories.*with its unit"),
        ({"stories": "99999 @ 12"}, "limit of 200,000 segments"),
        ({"dead_psf": -1}, "key dead_psf"),
        ({"levels": ["1", "1", "2"]}, "key levels.*3 different names"),
        ({"setbacks": [{"above": "L9", "x": ["A", "B"]}]}, "key above: there is no L9"),
        ({"setbacks": [{"above": "Roof", "x": ["A", "B"]}]}, "no story stands on Roof"),
        ({"setbacks": [{"above": "L2", "x": ["A", "Q"]}]}, "key x: there is no Q"),
        ({"setbacks": [{"above": "L2", "x": "B..C"}, {"above": "L3", "x": "A..C"}]}, "reaches past"),
        ({"setbacks": 3}, "must be a table"),
        ({"floors": [{"levels": "L2", "snow_psf": 9}]}, "L2 has no roof"),
        ({"floors": [{"levels": "L3..Roof", "dead_psf": 9}]}, "Roof is all roof"),
    ],
)
def test_a_faulty_grid_is_refused_with_its_key(changes, message):
    with pytest.raises(selector.InputError, match=f"(?s)plan.toml.*{message}"):
        cells(**changes)


def test_the_example_is_ten_lines_and_its_footings_carry_the_whole_building(data):
    path = data / "office-grid.toml"
    assert sum(not line.startswith("#") for line in path.read_text(encoding="utf-8").splitlines()) == 10
    building = selector.read_schedule(path)
    floors, wall = (3 * 150 + 2 * 90) * 82.5, 2 * (150 + 82.5) * 56.5 + 2 * (90 + 82.5) * 27
    totals = takedown(building).totals
    assert totals["dead"] == pytest.approx((85 * floors + 30 * 150 * 82.5 + 15 * wall) / 1000)
    assert totals["self_weight"] == pytest.approx(selector.optimize(building).weight_lb / 1000)


def test_rules_in_the_same_file_apply_and_the_output_reads_back(data, run, tmp_path):
    path, saved = tmp_path / "plan.toml", tmp_path / "sized.csv"
    path.write_text("max_shapes = 3\n" + (data / "office-grid.toml").read_text(encoding="utf-8"), "utf-8")
    sized = run("optimize", path, "--json", "--out", saved).json["segments"]
    assert len({segment["shape"] for segment in sized}) == 3
    checked = run("check", saved, "--json").json["segments"]
    assert [s["ratio"] for s in checked] == pytest.approx([s["ratio"] for s in sized])


def test_the_floor_under_a_setback_reaches_as_far_as_its_overhang():
    found = cells(setbacks=[{"above": "L2", "x": ["B", "D"]}], overhang=2, cladding_psf=10, parapet=3)
    assert (total(found, "area"), total(found, "roof_area")) == (2 * 54 * 54, 84 * 54)
    walls, parapets = 2 * (84 + 54) * 15 + 4 * 54 * 24, (2 * 30 + 54 + 4 * 54) * 3
    assert total(found, "dead_point") == (walls + parapets) * 0.010


@pytest.mark.parametrize("key", ["bays_x", "stories"])
@pytest.mark.parametrize("value", [4, "4"])
def test_a_lone_number_that_may_be_a_count_is_not_read_as_a_length(key, value):
    with pytest.raises(selector.InputError, match=f"key {key}: 4 may be a count"):
        cells(**{key: value})
