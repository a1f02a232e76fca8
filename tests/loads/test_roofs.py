"""An occupied roof is L, and no roof weighs nothing in silence. The values are worked by hand."""

import pytest

import selector

TERRACE = """
[building]
bays_x = "2 @ 30"
bays_y = "2 @ 30"
stories = "3 @ 14"
dead_psf = 80
live_psf = 100
live_type = "assembly"
"""
PART_ROOF = "mark,level,height,area,roof_area,dead_psf,live_psf,roof_live_psf,roof_dead_psf,shape"


@pytest.mark.parametrize(
    "roof", ["roof_live_psf = 100", 'roof_live_psf = 0\nfloors = [{ levels = "Roof", live_psf = 100 }]']
)
def test_a_terrace_in_a_grid_is_floor_live_load(csv_file, roof):
    building = selector.read_schedule(csv_file(TERRACE, roof, name="terrace.toml"))
    lowest = selector.optimize(building).segments[[s.name for s in building.segments].index("B-2 at L2")]
    # 1.2 × 3 × 72 + 1.6 × 3 × 90 = 691.2 kips, and the column's weight. W10X68 holds 660.
    assert lowest.required == pytest.approx(694, abs=1)
    assert lowest.available >= 694


@pytest.mark.parametrize(
    ("rules", "required"),
    [
        ({}, 1.2 * 144 + 1.6 * 180),
        ({"method": "asd"}, 144 + 180),
        ({"live_reduction": "off"}, 1.2 * 144 + 1.6 * 180),
    ],
)
def test_a_terrace_in_a_schedule_acts_in_full_with_the_floors(schedule, rules, required):
    header = "mark,level,height,area,dead_psf,unreducible_psf,roof_live_psf,shape"
    building = schedule(header, "A,L2,14,900,80,100,,W14X90", "A,Roof,14,900,80,,100,W14X90")
    for run in (selector.check, selector.optimize):
        result = run(building, self_weight="none", **rules)
        assert result.segments[0].required == pytest.approx(required)
        assert any("combined as L" in warning for warning in result.warnings)


def test_pick_takes_a_terrace_as_floor_live_load_beside_snow():
    result = selector.pick(lc=14, area=900, dead_psf=80, roof_live_psf=100, snow_psf=30, self_weight="none")
    assert result.choices[0].check.required == pytest.approx(1.2 * 72 + 1.6 * 90 + 0.3 * 27)


def test_a_terrace_does_not_reduce_the_ordinary_roof_above_it(schedule):
    rows = ("A,L2,14,900,80,100", "A,Roof,14,200,30,20")
    building = schedule("mark,level,height,roof_area,roof_dead_psf,roof_live_psf", *rows)
    [base] = selector.takedown(building, self_weight="none").bases
    assert (base.live, base.live_unreduced, base.roof_live) == pytest.approx((90, 90, 4))


def test_a_terrace_adds_to_floor_live_load_that_is_already_summed(schedule):
    rows = ("A,L2,14,150,40,,", "A,Roof,14,70,,900,100")
    [base] = selector.takedown(schedule("mark,level,height,dead,live,area,roof_live_psf", *rows)).bases
    assert base.live == pytest.approx(130)


@pytest.mark.parametrize(("typed", "dead", "warned"), [("", 72, True), (30, 49.5, False), (0, 36, False)])
def test_a_roof_area_without_a_weight_weighs_as_much_as_its_floor(schedule, typed, dead, warned):
    result = selector.takedown(schedule(PART_ROOF, f"A,L2,14,450,450,80,50,20,{typed},W8X21"))
    assert result.bases[0].dead == pytest.approx(dead)
    assert any("roof_dead_psf" in warning for warning in result.warnings) == warned


def test_the_shape_that_held_a_weightless_roof_fails(schedule):
    building = schedule(PART_ROOF, "A,L2,14,450,450,80,50,20,,W8X21")
    assert selector.check(building).segments[0].ratio > 1.08


@pytest.mark.parametrize(
    ("roof", "column"), [("900,,,,20", "dead_psf"), (",900,,,20", "roof_dead_psf"), ("900,,,50,", "dead_psf")]
)
def test_a_level_without_a_weight_is_refused_where_others_have_one(schedule, roof, column):
    header = "mark,level,height,area,roof_area,dead_psf,live_psf,roof_live_psf"
    with pytest.raises(selector.InputError, match=f"row 3, column {column}.*weigh nothing"):
        selector.optimize(schedule(header, "A,L2,14,900,,80,50,", f"A,Roof,14,{roof}"))


@pytest.mark.parametrize(
    "lines",
    [
        ["mark,height,roof_area,roof_live_psf", "A,14,900,20"],
        ["mark,height,area,dead_psf,roof_live_psf,dead_point", "A,14,900,30,20,", "B,14,900,,20,5"],
        ["mark,height,area,roof_area,live_psf,roof_dead_psf", "A,14,450,450,50,30"],
    ],
)
def test_any_other_weightless_area_draws_a_warning(schedule, lines):
    assert any("no dead load on it" in warning for warning in selector.optimize(schedule(*lines)).warnings)
