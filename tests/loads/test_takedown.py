import csv

import pytest

import selector
from selector.api.takedowns import takedown

PER_LEVEL = {"loads": "per-level"}


def column(building, name, **rules):
    result = takedown(building, **{"self_weight": "none"} | rules)
    return pytest.approx([getattr(loads, name) for loads in result.segments], abs=0.01)


def test_areas_and_point_loads_are_summed_down_the_stack(schedule):
    building = schedule(
        "mark,level,height,area,dead_psf,sdl_psf,snow_psf,rain_psf,dead_point,live_point",
        "A,3,12,400,30,,25,10,,",
        "A,2,12,500,60,20,,,7,9",
    )
    expected = {"dead": [59, 12], "live": [9, 0], "snow": [10, 10], "rain": [4, 4]}
    assert expected == {name: column(building, name) for name in expected}


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("900,50,,", [38.4, 22.5]),
        ("900,50,,2", [45.0, 27.16]),  # 0.25 + 15/√3600 and 0.25 + 15/√1800
        ("45,50,,", [4.5, 2.25]),  # KLL AT stays under 400 ft²
        ("4000,50,,", [160, 100]),  # the limits of 0.4 and 0.5
        ("900,50,assembly,", [90, 45]),
        ("900,50,storage,", [72, 45]),  # 20% off, and only under two floors
        ("900,125,,", [180, 112.5]),  # over 100 psf counts as storage
        ("60,125,,", [14.02, 7.5]),  # and never less than equation 4.7-1 gives
    ],
)
def test_floor_live_load_is_reduced_by_its_kind(schedule, cells, expected):
    building = schedule("mark,level,height,area,live_psf,live_type,kll", f"A,2,12,{cells}", f"A,3,12,{cells}")
    assert expected == column(building, "live")


def test_kinds_of_live_load_on_one_floor_are_kept_apart(schedule):
    building = schedule("mark,height,area,live_psf,unreducible_psf,storage_psf", "A,12,900,50,15,40")
    assert [22.5 + 13.5 + 36] == column(building, "live")
    assert [94.5] == column(building, "live", live_reduction="off")
    assert [94.5] == column(building, "live_unreduced")


def test_a_kll_on_one_row_holds_for_its_stack(schedule):
    building = schedule("mark,level,height,area,live_psf,kll", "A,2,12,900,50,", "A,3,12,900,50,2")
    assert [45.0, 27.16] == column(building, "live")


@pytest.mark.parametrize(
    ("area", "psf", "kips"), [(200, 20, 4), (400, 20, 6.4), (900, 20, 10.8), (900, 16, 10.8)]
)
def test_roof_live_load_is_reduced_to_no_less_than_12_psf(schedule, area, psf, kips):
    building = schedule("mark,height,area,roof_live_psf", f"A,12,{area},{psf}")
    assert [kips] == column(building, "roof_live")
    assert [area * psf / 1000] == column(building, "roof_live", live_reduction="off")


def test_per_level_sums_the_ordinary_columns_by_case(schedule):
    rows = ("A,2,12,WX,50,10", "A,2,12,WY,,1", "A,3,12,WX,,", "A,4,12,WX,40,5", "A,4,12,wy,,30")
    building = schedule("mark,level,height,case,dead,wind", *rows, settings=PER_LEVEL)
    assert ([90, 40, 40], [31, 30, 30]) == (column(building, "dead"), column(building, "wind"))
    combined = schedule("mark,level,height,pu", "A,2,12,100", "A,3,12,100", settings=PER_LEVEL)
    assert [200, 100] == column(combined, "required")


def test_a_combined_case_may_be_zero_at_a_level(schedule):
    rows = ("A,2,12,G,100", "A,2,12,Wind,150", "A,3,12,G,20", "A,3,12,wind,0", "A,4,12,G,0", "A,4,12,Wind,30")
    assert [180, 30, 30] == column(
        schedule("mark,level,height,case,pu", *rows, settings=PER_LEVEL), "required"
    )


def test_the_si_figures_for_100_and_20_psf_are_reduced_as_those_are(schedule):
    building = schedule("mark,height,area,live_psf,roof_live_psf", "A,12,900,4.79 kPa,0.96 kPa")
    [base] = selector.takedown(building, self_weight="none").bases
    assert (base.live, base.roof_live) == pytest.approx((45, 10.8), rel=0.005)


TRANSFER = "mark,level,height,dead_point,lands_on,count"


@pytest.mark.parametrize(
    ("lands_on", "on_b", "on_c"),
    [("B", 100, 0), ("b; C", 50, 50), ("B: 0.7; C: 30%", 70, 30), ("B=1/4; wall=3/4", 25, 0)],
)
def test_a_transfer_shares_its_load_from_its_own_level_down(schedule, lands_on, on_b, on_c):
    rows = (f"A,3,12,100,{lands_on},", "B,2,12,10,,", "B,3,12,5,,", "C,2,12,10,,")
    building = schedule(TRANSFER, *rows)
    assert [100, 15 + on_b, 5, 10 + on_c] == column(building, "dead")
    assert [base.mark for base in takedown(building).bases] == ["B", "C"]


def test_a_chain_of_transfers_and_counts_loses_no_load_and_no_weight(schedule):
    rows = ("A,4,12,10,B,4", "B,3,12,20,C,2", "C,2,12,30,,1")
    building = schedule(TRANSFER, *rows)
    result = takedown(building)
    assert result.totals["dead"] == pytest.approx(4 * 10 + 2 * 20 + 30)
    assert result.totals["self_weight"] == pytest.approx(selector.optimize(building).weight_lb / 1000)


def test_one_column_on_a_mark_of_several_loads_each_of_them_in_full(schedule):
    building = schedule(TRANSFER, "A,3,12,100,B,1", "B,2,12,10,,4")
    assert [100, 110] == column(building, "dead")
    assert any("evenly" in warning for warning in takedown(building).warnings)


def test_a_column_that_lands_part_way_up_a_tall_story_loads_that_story(schedule):
    rows = ("A,4,12,100,B,", "B,2,12,10,,", "B,4,24,5,,", "C,2,12,1,,", "C,3,12,1,,", "C,4,12,1,,")
    assert [100, 115, 105, 3, 2, 1] == column(schedule(TRANSFER, *rows), "dead")


def test_parts_of_one_floor_that_arrive_by_two_ways_count_as_one_floor(schedule):
    rows = ("A,3,12,2000,50,B", "B,3,12,2000,50,", "B,2,12,0,0,")
    assert [50, 100, 50] == column(schedule("mark,level,height,area,live_psf,lands_on", *rows), "live")


def test_a_column_that_stops_in_the_air_draws_a_warning(schedule):
    result = takedown(schedule(TRANSFER, "A,3,12,100,,", "B,2,12,10,,"))
    assert any("No column carries A at 3" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("load", "rules", "counted"),
    [
        ("dead_point", {}, True),
        ("dead", PER_LEVEL, True),
        ("dead", {}, False),
        ("dead", {"self_weight": "chosen"}, True),
        ("dead_point", {"self_weight": "none"}, False),
    ],
)
def test_self_weight_is_added_by_default_only_to_a_takedown(schedule, load, rules, counted):
    [check] = selector.optimize(
        schedule(f"mark,height,{load},fixed_shape", "A,20,100,W14X90"), **rules
    ).segments
    assert check.required == pytest.approx(1.4 * (100 + 1.8 * counted))


def test_in_a_mixed_schedule_only_the_taken_down_stacks_get_self_weight(schedule):
    rows = ("A,20,100,,,W14X90", "B,20,,100,,W14X90", "C,20,,,100,W14X90")
    building = schedule("mark,height,dead_point,dead,pu,shape", *rows)
    assert [c.self_weight for c in selector.check(building).segments] == pytest.approx([1.8, 0, 0])
    assert selector.check(building, self_weight="chosen").segments[2].required == pytest.approx(
        100 + 1.4 * 1.8
    )
    assert takedown(building).self_weight_of == "drawn"


def test_reactions_are_loads_in_a_takedown_and_part_of_a_summed_load(schedule):
    assert [30] == column(schedule("mark,height,dead_flange1,dead_web2", "A,12,20,10"), "dead")
    assert [100] == column(schedule("mark,height,dead,dead_flange1", "A,12,100,20"), "dead")


def test_a_takedown_without_a_schedule_says_that_self_weight_is_missing(schedule):
    result = takedown(schedule("mark,height,dead_point", "A,12,9000"), shapes="W8")
    assert result.bases[0].dead == 9000 and result.self_weight_of is None
    assert any("lack the columns' own weight" in warning for warning in result.warnings)


def test_a_takedown_with_many_loads_numbers_its_combinations_to_fit_the_line(run, csv_file):
    path = csv_file(
        "mark,height,area,dead_psf,live_psf,roof_live_psf,snow_psf,wind", "A,12,900,80,50,20,30,400"
    )
    lines = run("takedown", path).out.splitlines()
    assert "(1) 1.2D + W + L + 0.3S" in lines
    assert sum(line.startswith(("A ", "- ")) and line.endswith("(1)") for line in lines) == 2


def test_the_command_shows_and_saves_the_load_on_each_footing(run, csv_file, tmp_path):
    path = csv_file(
        "mark,level,height,area,dead_psf,live_psf,count", *(f"[b],{n},12,900,100,50,2" for n in (2, 3))
    )
    shown = run("takedown", path, "--self-weight", "none", "--out", tmp_path / "loads.csv")
    footings = shown.out.partition("On each footing")[2].split()
    assert shown.status == 0 and {"[b]", "180.0", "38.4", "277.5", "360.0"} <= set(footings)
    with (tmp_path / "loads.csv").open(encoding="utf-8-sig") as file:
        assert [row["dead (kips)"] for row in csv.DictReader(file)] == ["180", "90"]
    [base] = run("takedown", path, "--json").json["bases"]
    assert base["required"] == pytest.approx(1.2 * (180 + base["self_weight"]) + 1.6 * base["live"])
    assert base["self_weight"] > 0
