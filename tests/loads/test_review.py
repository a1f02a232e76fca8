import pytest

import selector
from selector.building.building import Building
from selector.building.loading import read_loading
from selector.building.rows import Row
from selector.building.segment import Segment

ASD, PER_LEVEL = {"method": "asd"}, {"loads": "per-level"}
LANDS = "mark,level,height,dead_point,lands_on"

REFUSED = {
    "the other method": (["mark,height,pu", "A,12,100"], ASD, "row 2, column pu.*--method lrfd"),
    "a dash for the other": (["mark,height,pu,pa", "A,12,-,70"], {}, "row 2, column pa.*--method asd"),
    "pu beside service": (["mark,height,dead,pu", "A,12,50,100"], ASD, "row 2, column pu"),
    "one method's moment": (["mark,height,pu,pa,muy", "A,12,100,70,9"], ASD, "row 2, column muy.*may"),
    "a moment without pu": (["mark,height,dead,mux", "A,12,100,9"], {}, "row 2, column mux.*needs the pu"),
    "wind beside pu": (["mark,height,pu,wind", "A,12,100,9"], {}, "row 2, column pu.*never added"),
    "a moment beside pu": (["mark,height,pu,dead_mx", "A,12,100,9"], {}, "row 2, column pu.*never added"),
    "reactions beside pu": (["mark,height,pu,dead_web1", "A,12,100,9"], {}, "row 2, column pu.*reactions"),
    "pu on a framed joint": (
        ["mark,level,height,dead,dead_web1,pu", "A,2,12,100,9,", "A,3,12,,,50"], {}, "row 3.*row 2"
    ),
    "no load columns": (["mark,height", "A,12"], {}, "no column named dead|no loads"),
    "a blank stack": (["mark,height,dead", "A,12,100", "B,12,"], {}, "row 3.*B has no load at all"),
    "a blank below": (["mark,level,height,pu", "A,2,12,", "A,3,12,50"], {}, "row 2.*no load at all"),
    "negative dead": (["mark,height,dead", "A,12,-100"], {}, "compression positive"),
    "negative pu": (["mark,height,pu", "A,12,-100", "B,12,-50"], {}, "compression positive"),
    "negative points": (["mark,height,dead_point", "A,12,-100"], {}, "row 2.*compression positive"),
    "area and sum": (
        ["mark,level,height,dead,area,dead_psf", "A,2,12,100,,", "A,3,12,,400,80"],
        {},
        r"dead already summed \(row 2\).*by area.*\(row 3\).*\n.*--loads per-level",
    ),
    "a negative area": (["mark,height,area,dead_psf", "A,12,-400,80"], {}, "row 2, column area"),
    "a negative psf": (["mark,height,area,dead_psf", "A,12,400,-80"], {}, "row 2, column dead_psf"),
    "psf without area": (["mark,height,live_psf", "A,12,80"], {}, "row 2, column live_psf.*no area"),
    "area without psf": (
        ["mark,level,height,area,dead_psf", "A,2,12,400,", "A,3,12,400,80"], {}, "row 2, column area.*no load"
    ),
    "an unknown kind": (["mark,height,area,live_psf,live_type", "A,12,400,80,red?x"], {}, "row 2, column live_type"),
    "a large kll": (["mark,height,area,live_psf,kll", "A,12,400,80,40"], {}, "row 2, column kll"),
    "a large cb": (["mark,height,pu,mux,cb", "A,12,400,80,11"], {}, "row 2, column cb"),
    "cases that disagree": (
        ["mark,height,case,dead,wind", "A,12,WX,100,5", "A,12,WY,90,5"], {}, "row 3, column dead.*row 2"
    ),
    "a loop": ([LANDS, "A,3,12,9,B", "B,3,12,9,C", "C,2,12,9,A"], {}, r"loop: A \(row 2\).*B \(row 3\).*C \(row 4\)"),
    "on itself": ([LANDS, "A,3,12,9,A"], {}, r"loop: A \(row 2\) lands on A"),
    "an unknown mark": ([LANDS, "A-1,3,12,9,B-9", "B-1,2,12,9,"], {}, "row 2.*'B-9' is not a mark.*B-1"),
    "lost shares": ([LANDS, "A,3,12,9,B: 0.5", "B,2,12,9,"], {}, "row 2.*add up to 1"),
    "on one above": ([LANDS, "A,2,12,9,B", "B,3,12,9,"], {}, r"row 2.*\(row 3\) is not below"),
    "not the base": ([LANDS, "A,4,12,9,B", "A,3,12,9,", "B,2,12,9,"], {}, "row 2.*row 3, the lowest"),
    "on a summed load": (
        ["mark,level,height,dead,lands_on", "A,3,12,9,B", "B,2,12,50,"], {}, r"row 2.*\(row 3\).*already summed"
    ),
    "service on pu": (
        ["mark,level,height,dead_point,pu,lands_on", "A,3,12,9,,B", "B,2,12,,50,"], {}, "row 3.*cannot be added up"
    ),
    "levels of two sorts": (
        ["mark,level,height,dead,pu", "A,2,12,90,", "A,3,12,,50"], PER_LEVEL, "row 2.*cannot be added up"
    ),
    "levels with other cases": (
        ["mark,level,height,case,pu", "A,2,12,1,90", "A,3,12,2,50"], PER_LEVEL, "row 2.*cannot be added up"
    ),
    "a level without its case": (
        ["mark,level,height,case,dead,wind", "A,2,12,WX,9,90", "A,3,12,,9,50"], PER_LEVEL, "row 3, column case"
    ),
    "reactions above the sum": (["mark,height,dead,dead_web1", "A,12,10,40"], {}, "row 2, column dead.*reactions"),
    "live reactions above the sum": (
        ["mark,height,dead,live,live_web1", "A,12,100,10,50"], {}, "row 2, column live.*reactions"
    ),
    "snow reactions left out of the sum": (
        ["mark,level,height,dead,snow,snow_web1", "A,3,12,50,,9", "A,2,12,90,9,"], {}, "row 2, column snow.*reactions"
    ),
}  # fmt: skip


@pytest.mark.parametrize(("lines", "rules", "message"), REFUSED.values(), ids=REFUSED)
def test_contradictory_loads_are_refused_with_their_rows(schedule, lines, rules, message):
    with pytest.raises(selector.InputError, match=message):
        selector.optimize(schedule(*lines, settings=rules))


@pytest.mark.parametrize("name", ["dead", "pu"])
def test_the_sign_convention_holds_for_a_building_that_no_reader_saw(schedule, name):
    member, row = schedule("mark,height,dead", "A,12,1").segments[0].member, Row(1, {name: -100.0})
    building = Building((Segment("A", "", 0, 12.0, 1, member, read_loading([row], []), (row,)),), ("",))
    with pytest.raises(selector.InputError, match=f"every {name}.* is negative.*compression positive"):
        selector.optimize(building)


def test_all_contradictory_rows_are_listed_together(run, csv_file):
    refused = run("optimize", csv_file("mark,height,live,area,live_psf", "A,12,9,400,80", "B,12,9,400,80"))
    assert refused.status == 2 and "row 2, column live" in refused.err and "row 3, column live" in refused.err


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (["A,2,12,100,", "A,3,12,,"], "No load acts on A at 3"),
        (["A,2,12,100,", "A,3,12,100,", "A,4,12,100,"], "--loads per-level"),
        (["A,2,12,200,", "A,3,12,100,20"], "does not grow on its way down to A at 2"),
    ],
)
def test_loads_that_only_look_wrong_draw_a_warning(schedule, rows, warning):
    result = selector.optimize(schedule("mark,level,height,dead,roof_live", *rows), loads="summed")
    assert result.status == "optimal" and any(warning in text for text in result.warnings)


def test_an_area_beside_loads_in_kips_reduces_nothing_and_says_so(schedule):
    result = selector.optimize(schedule("mark,height,area,dead,live", "A,12,900,50,45"))
    assert result.segments[0].required == pytest.approx(1.2 * 50 + 1.6 * 45)
    assert any("is not used" in warning for warning in result.warnings)


@pytest.mark.parametrize("name", ["archetype-12.csv", "office-4.csv", "office-grid.toml"])
def test_the_examples_draw_no_warning(data, name):
    assert selector.optimize(selector.read_schedule(data / name)).warnings == ()


def test_levels_ordered_by_their_loads_cannot_then_be_read_per_level(schedule):
    building = schedule("mark,level,height,dead", "A,Oak,12,200", "A,Elm,12,100")
    with pytest.raises(selector.InputError, match="--levels"):
        selector.optimize(building, loads="per-level")


def test_a_summed_live_load_may_be_reduced_below_its_reactions(schedule):
    result = selector.optimize(schedule("mark,height,dead,live,live_web1", "A,12,100,25,50"))
    assert result.segments[0].required == pytest.approx(1.2 * 100 + 1.6 * 25)


@pytest.mark.parametrize(
    "lines",
    [
        ("mark,height,shape,pu,mux,muy,cb", "A,30,W14X82,-174,192,67.6,1.41"),
        ("mark,height,shape,dead,live,dead_mx,live_mx,dead_my,live_my,cb", "A,30,W14X82,-29,-87,32,96,11.3,33.8,1.41"),
    ],
)  # fmt: skip
def test_a_schedule_in_tension_is_refused_until_it_is_said_to_be_meant(run, csv_file, tmp_path, lines):
    """Design Example H.3, whose published ratio is 0.873."""
    file, saved = csv_file(*lines), tmp_path / "saved.csv"
    refused = run("check", file)
    assert refused.status == 2 and "--sign-check" in refused.err
    assert run("check", file, "--sign-check", "off", "--out", saved).status == 0
    assert selector.check(selector.read_schedule(saved)).segments[0].ratio == pytest.approx(0.873, rel=0.01)
