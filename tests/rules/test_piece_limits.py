"""Each limit on a piece reaches every place where a user meets it. Sizes are those of the AISC Manual, Table 1-1."""

import pytest

import selector
from selector.page.controls import CONTROLS
from selector.rules.schedule_rules import PIECE_LIMITS
from selector.shell import flag_of

# At Pu = 100 kips and 14 ft all three pass, and the lightest is W12X30.
#          depth  width
# W12X30   12.3   6.52
# W8X31    8.00   8.00
# W10X33   9.73   7.96
SHAPES = "W12X30,W8X31,W10X33"
# For each limit: a value, the shapes offered, the lightest without it and with it, and a value that none meets.
CASES = {
    "max_depth": (10, SHAPES, "W12X30", "W8X31", 7.9),
    "max_nominal_depth": (10, SHAPES, "W12X30", "W8X31", 7),
    "max_width": (7.97, "W8X31,W10X33", "W8X31", "W10X33", 7.9),
    "min_width": (8, SHAPES, "W12X30", "W8X31", 8.1),
}
NEAREST = {"max_depth": "8 in.", "max_nominal_depth": "8 in.", "max_width": "7.96 in.", "min_width": "8 in."}
every_limit = pytest.mark.parametrize("name", PIECE_LIMITS)
ONE_COLUMN = ("mark,level,height,pu", "A,L2,14,100")


def shape_of(result):
    return result.segments[0].shape


@every_limit
def test_a_limit_is_a_flag_a_column_and_a_zone_rule(name, run, csv_file, schedule):
    value, shapes, without, within, _ = CASES[name]
    building = schedule(*ONE_COLUMN)
    assert shape_of(selector.optimize(building, shapes=shapes)) == without
    by_flag = run("optimize", csv_file(*ONE_COLUMN), "--shapes", shapes, flag_of(name), value, "--json").json
    assert (by_flag["segments"][0]["shape"], by_flag["rules"][name]) == (within, value)
    by_row = schedule(f"mark,level,height,pu,{name}", f"A,L2,14,100,{value}")
    assert shape_of(selector.optimize(by_row, shapes=shapes)) == within
    assert (
        shape_of(selector.optimize(building, shapes=shapes, zones={"z": {"marks": "A", name: value}}))
        == within
    )
    assert name in CONTROLS


@every_limit
def test_pick_applies_a_limit_and_says_so(name, run):
    value, shapes, _, within, _ = CASES[name]
    out = run("pick", "--pu", 100, "--lc", 14, "--shapes", shapes, flag_of(name), value).out
    changed = " ".join(out.split()).partition("Changed from the defaults:")[2].partition("LRFD")[0]
    assert f"Lightest shape: {within}" in out and f"{flag_of(name)[2:]} {value:g} in." in changed


def test_pick_names_a_load_rule_that_it_applied(run):
    out = run("pick", "--dead", 100, "--live", 100, "--snow", 50, "--lc", 14, "--companion-live", 0.5).out
    assert "Changed from the defaults: companion-live 0.5" in out


@every_limit
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_limit_survives_an_output_that_is_read_back(name, ending, schedule, tmp_path):
    value, shapes, _, within, _ = CASES[name]
    by_row = schedule(f"mark,level,height,pu,{name}", f"A,L2,14,100,{value}")
    for building, rules in ((by_row, {}), (schedule(*ONE_COLUMN), {name: value})):
        selector.optimize(building, shapes=shapes, **rules).save(tmp_path / f"out.{ending}")
        assert shape_of(selector.optimize(selector.read_schedule(tmp_path / f"out.{ending}"))) == within


@every_limit
def test_check_fails_a_size_beyond_a_limit_and_optimize_says_why_no_piece_is_lighter(name, schedule):
    value, shapes, without, _, _ = CASES[name]
    building, words = schedule("mark,height,pu,shape", f"A,14,100,{without}"), PIECE_LIMITS[name].words
    checked = selector.check(building, **{name: value})
    assert checked.status == "fail" and checked.segments[0].faults[0].startswith(words)
    [obstacle] = selector.optimize(building, shapes=shapes, **{name: value}).obstacles
    assert obstacle.shape == without and obstacle.reason.startswith(words)


@every_limit
def test_a_limit_that_no_shape_meets_is_named_with_the_nearest_value_that_works(name, schedule):
    _, shapes, _, _, impossible = CASES[name]
    building = schedule(*ONE_COLUMN)
    result = selector.optimize(building, shapes=shapes, **{name: impossible})
    assert result.status == "infeasible" and result.reasons[0].endswith(NEAREST[name])
    assert result.cures[0] == {name: NEAREST[name]}
    in_zone = selector.optimize(building, shapes=shapes, zones={"z": {"marks": "A", name: impossible}})
    assert in_zone.cures[0] == {f"z.{name}": NEAREST[name]}


@pytest.mark.parametrize("header", ["Min Flange Width (in)", "Min tube width", "Min bf"])
def test_a_least_width_is_read_under_its_usual_headers(header, schedule):
    building = schedule(f"mark,level,height,pu,{header}", "A,L2,14,100,8")
    assert shape_of(selector.optimize(building, shapes=SHAPES)) == "W8X31"


def test_the_largest_of_several_least_widths_holds(schedule):
    building = schedule("mark,level,height,pu,min_width", "A,L2,14,100,7")
    for rules in ({"min_width": 8}, {"zones": {"z": {"marks": "A", "min_width": 8}}}):
        assert shape_of(selector.optimize(building, shapes="W12X30,W10X33,W12X40", **rules)) == "W12X40"
    assert shape_of(selector.optimize(building, shapes="W12X30,W10X33,W12X40", min_width=6)) == "W10X33"


def test_the_least_width_of_a_rectangular_tube_is_its_narrow_face():
    assert selector.pick(pu=50, lc=10, shapes="HSS10X4X3/16,HSS8X8X1/4", min_width=8).shape == "HSS8X8X1/4"


def test_the_steps_of_a_least_width_are_the_widths_at_which_the_optimum_changes(schedule):
    study = selector.what_if(schedule(*ONE_COLUMN), {"min_width": "steps"}, shapes=f"{SHAPES},W10X49")
    steps = [(s.settings["min_width"], s.weight_lb) for s in study.scenarios]
    assert steps == [(10, 14 * 49), (8, 14 * 31), (6.52, 14 * 30)]
