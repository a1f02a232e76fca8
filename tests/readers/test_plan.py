import pytest
import tomli_w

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
        ({"beams_along": "z"}, "key beams_along: 'z' is not one of x, y"),
        ({"beam_spacing": 8}, "key beams_along: is missing"),
        ({"beams_along": "x", "beam_spacing": 120}, "key beam_spacing.*with its unit"),
        ({"beams_along": "x", "beam_spacing": 1e-320}, "key beam_spacing"),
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


def by_face(row, stem="area"):
    return pytest.approx([row.get(f"{stem}_{face}", 0) for face in ("flange1", "flange2", "web1", "web2")])


def test_beams_and_girders_bring_their_areas_to_a_corner_an_edge_and_an_interior_column():
    """Beams span 30, 20 and 30 ft along x. A 25 ft girder has three spaces, so two beams stand on it.

    A beam brings half its span times its spacing. Each end of a girder takes one beam from each side.
    """
    found, s = cells(beams_along="x"), 25 / 3
    assert by_face(found["A-1", "L2"]) == [0, 15 * s, 0, 15 * s / 2]
    assert by_face(found["B-1", "L2"]) == [0, (15 + 10) * s, 15 * s / 2, 10 * s / 2]
    assert by_face(found["A-2", "L2"]) == [15 * s, 15 * s, 0, 15 * s]
    assert by_face(found["B-2", "L2"]) == [(15 + 10) * s, (15 + 10) * s, 15 * s, 10 * s]
    assert by_face(found["D-3", "Roof"], "roof_area") == [15 * s, 0, 15 * s / 2, 0]
    assert not any("area" in row or "roof_area" in row for row in found.values())


def test_beams_along_y_stand_on_girders_whose_bays_each_have_their_own_spacing():
    """Under 12 ft, the 30 ft girder has two beams at 10 ft, and the 20 ft one has one beam at its middle."""
    found = cells(beams_along="y", beam_spacing=12)
    assert by_face(found["B-2", "L2"]) == [25 * 10, 25 * 10 / 2, 12.5 * 10, 12.5 * 10]
    assert by_face(cells(beams_along="y", beam_spacing=30)["B-2", "L2"]) == [0, 0, 12.5 * 25, 12.5 * 25]


def test_a_spacing_that_divides_a_metric_bay_adds_no_beam():
    found = cells("si", beams_along="x", beam_spacing=2.4, bays_x=[6], bays_y=[7.2, 7.2], stories=[4, 4])
    assert by_face(found["A-2", "L2"]) == [area / 0.3048**2 for area in (3 * 2.4, 3 * 2.4, 0, 3 * 2.4)]


def test_an_overhang_and_its_wall_bear_on_the_edge_member_and_balance_nothing():
    """2 ft past the columns, under 15 ft of wall at 20 psf, which is 0.3 kips a foot."""
    found, s = cells(beams_along="x", overhang=2, cladding_psf=20), 25 / 3
    assert by_face(found["A-2", "L2"]) == [15 * s + 2 * 12.5, 15 * s + 2 * 12.5, 0, 15 * s]
    assert by_face(found["A-2", "L2"], "dead") == [0.3 * 12.5, 0.3 * 12.5, 0, 0]
    assert by_face(found["B-1", "L2"]) == [0, 25 * s, 15 * (s / 2 + 2), 10 * (s / 2 + 2)]
    assert by_face(found["B-1", "L2"], "dead") == [0, 0, 0.3 * 15, 0.3 * 10]
    assert by_face(found["A-1", "L2"]) == [0, 15 * s + 2 * 14.5, 0, 15 * (s / 2 + 2)]
    assert by_face(found["A-1", "L2"], "dead") == [0, 0.3 * (14.5 + 2), 0, 0.3 * 15]


def test_at_a_setback_each_face_has_its_own_floor_and_roof():
    row, s = cells(beams_along="x", setbacks=[{"above": "L2", "x": ["B", "D"]}])["B-2", "L2"], 25 / 3
    assert by_face(row) == [10 * s, 10 * s, 0, 10 * s]
    assert by_face(row, "roof_area") == [15 * s, 15 * s, 15 * s, 0]


@pytest.mark.parametrize("along", "xy")
def test_framing_changes_no_service_load_draws_no_warning_and_reads_back(along, run, tmp_path):
    plan = PLAN | {"overhang": 1.5, "cladding_psf": 15, "parapet": 3, "snow_psf": 25}
    plan |= {"setbacks": [{"above": "L2", "x": "B..D"}], "floors": [{"levels": "Roof", "live_psf": 60}]}
    results = []
    for building in (plan, plan | {"beams_along": along}):
        (path := tmp_path / "plan.toml").write_text(tomli_w.dumps({"building": building}), "utf-8")
        results.append(takedown(selector.read_schedule(path), self_weight="none"))
    concentric, framed = results
    assert framed.warnings == concentric.warnings
    for name in ("area", "dead", "live", "roof_live", "snow", "required"):
        expected = [getattr(loads, name) for loads in concentric.segments]
        assert [getattr(loads, name) for loads in framed.segments] == pytest.approx(expected)
    for saved in (tmp_path / "sized.csv", tmp_path / "sized.xlsx"):
        sized = run("optimize", path, "--splice-every", 3, "--json", "--out", saved).json["segments"]
        checked = run("check", saved, "--json").json
        assert [s["ratio"] for s in checked["segments"]] == pytest.approx([s["ratio"] for s in sized])
        assert checked["warnings"] == list(concentric.warnings)
