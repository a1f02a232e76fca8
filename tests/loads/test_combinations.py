import json

import pytest

import selector
from selector.loads.demands import demands
from selector.rules.settings import make_rules
from tests.loads import oracle

# No two sums of these with the standard's factors coincide.
LOADS = {"D": 1000.0, "L": 317.0, "Lr": 71.0, "S": 53.0, "R": 13.0, "W": 211.0, "E": 401.0}
HEADER = "mark,height,dead,live,roof_live,snow,rain,wind,seismic"


def forces(building, **rules):
    demand = demands(building, make_rules(rules))
    return dict(zip(demand.names, demand.axial[0].tolist(), strict=True))


def governing(building, **rules):
    check = selector.optimize(building, **rules).segments[0]
    return check.combination, pytest.approx(check.required)


@pytest.mark.parametrize("method", ["lrfd", "asd"])
@pytest.mark.parametrize("edition", ["asce7-22", "asce7-16"])
def test_the_combinations_are_exactly_those_of_asce_7(schedule, method, edition):
    building = schedule(HEADER, "A,12," + ",".join(map(str, LOADS.values())))
    listed = oracle.combinations(method, edition, sds=0.8)
    expected = {round(sum(f * LOADS[symbol] for symbol, f in c.items()), 6) for c in listed}
    kips = forces(building, method=method, combinations=edition, sds=0.8)
    assert sorted(kips.values()) == pytest.approx(sorted(expected))


def test_each_wind_case_acts_alone_in_both_directions(schedule):
    building = schedule("mark,height,case,dead,wind", "A,12,WX,100,50", "A,12,WY,,-200")
    assert governing(building) == ("1.2D - W (WY)", 320)
    result = selector.optimize(building)
    assert result.segments[0].uplift == pytest.approx(110)
    assert any(
        "Sway amplification" in w and "drift" in w and "seismic detailing" in w for w in result.warnings
    )


def test_seismic_loads_need_sds(schedule):
    building = schedule("mark,height,dead,seismic", "A,12,100,80")
    with pytest.raises(selector.InputError, match="--sds"):
        selector.optimize(building)
    assert governing(building, sds=1.0) == ("1.2D + Ev + E", 220)
    assert governing(building, sds=0) == ("1.2D + E", 200)


def test_the_vertical_seismic_effect_reaches_gravity_columns(schedule):
    assert governing(schedule("mark,height,dead", "A,12,100"), sds=1.5) == ("1.2D + Ev", 150)


def test_snow_under_asce_7_22_comes_with_a_warning(schedule):
    building = schedule("mark,height,dead,snow", "A,12,100,50")
    assert any("strength-level" in warning for warning in selector.optimize(building).warnings)
    assert not selector.optimize(building, combinations="asce7-16").warnings


def test_a_load_that_relieves_is_also_taken_as_absent(schedule):
    building = schedule("mark,height,dead,live,snow", "A,12,100,-30,100", "B,12,100,30,0", "C,12,100,30,0")
    assert governing(building) == ("1.2D + S", 220)


def test_the_permitted_half_spares_loads_that_cannot_be_reduced(schedule):
    building = schedule("mark,height,area,live_psf,unreducible_psf,wind", "A,12,100,80,100,500")
    kips = forces(building, companion_live=0.5)
    assert kips["1.2D + W + 0.5L"] == pytest.approx(500 + 0.5 * 8 + 10)
    assert kips["1.2D + 1.6L"] == pytest.approx(1.6 * 18)


def test_combined_loads_are_never_factored_again(schedule):
    building = schedule("mark,height,pu,pa", "A,12,500,350")
    assert (governing(building), governing(building, method="asd")) == (("Pu", 500), ("Pa", 350))


def test_the_worst_case_governs_and_is_named_whatever_the_others_are_called(schedule):
    rows = ("A,14,heavy,500,0", "A,14,bent,300,250", "B,14,other,100,0", "B,14,up,-40,0")
    first, second = selector.optimize(schedule("mark,height,case,pu,mux", *rows)).segments
    assert (first.combination, first.required, second.combination, second.uplift) == (
        "bent",
        300,
        "other",
        40,
    )


@pytest.mark.parametrize(("pu", "expected"), [(150, ("1.2D + 1.6L", 200)), (250, ("Pu", 250))])
def test_service_and_combined_loads_on_one_row_are_both_checked_and_not_added(schedule, pu, expected):
    building = schedule("mark,height,dead,live,pu", f"A,12,100,50,{pu}")
    assert governing(building) == expected
    assert any("not added" in warning for warning in selector.optimize(building).warnings)


@pytest.mark.parametrize(
    "own",
    [
        "1.4D; 1.3D + 1.7L + 0.5W",
        ["1.4*D", "1.3 DL + 1.7 LL ± .5 W"],
        {"a": {"dead": 1.4}, "b": {"D": 1.3, "L": 1.7, "wind": 0.5}},
        {"lrfd": ["1.3D + 1.7L - 0.5W"], "asd": ["D + L + W"]},
    ],
)
def test_own_combinations_replace_the_standard_and_survive_being_saved(schedule, own):
    name, required = governing(schedule("mark,height,dead,live,wind", "A,12,100,50,-20"), combinations=own)
    assert name.endswith("1.3D + 1.7L - 0.5W") and required == 225
    rules = make_rules({"combinations": own})
    assert make_rules(json.loads(json.dumps(rules.to_settings()))) == rules


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ("asce7-10", "neither asce7-22 nor asce7-16"),
        ("1.2D 1.6L", "nor a sum"),
        ("1.2D + 1.6X", "'x' is not one of"),
        ("1.2D + L + L", "twice"),
        ("1.2D - L", "from 0 to"),
        ([], "from 1 to"),
        ("1.4D", "live load, which none of your --combinations includes"),
        ({"asd": ["D + L"]}, "none of yours is for LRFD"),
    ],
)
def test_own_combinations_that_are_unsound_or_drop_a_load_are_refused(schedule, own, message):
    with pytest.raises(selector.InputError, match=message):
        selector.optimize(schedule("mark,height,dead,live", "A,12,100,50"), combinations=own)


def test_service_factors_under_lrfd_draw_a_warning(schedule):
    result = selector.optimize(schedule("mark,height,dead,live", "A,12,100,50"), combinations="D + L")
    assert any("does not look like LRFD" in warning for warning in result.warnings)


def test_a_live_load_whose_moment_meets_that_of_wind_is_also_taken_as_absent(schedule):
    """ASCE 7 2.3.1, by hand. Without the live load the moment is uniform, which is the worst for Cb and Cm."""
    header = "mark,height,dead,live,wind,live_mx_top,wind_mx_top,wind_mx_bottom"
    demand = demands(schedule(header, "A,12,100,10,5,20,80,80"), make_rules({}))
    at_ends = dict(zip(demand.names, abs(demand.moments[0, 1:, 0]).T.tolist(), strict=True))
    assert at_ends.get("1.2D + W") == at_ends.get("1.2D - W") == [80, 80]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_small_moment_that_relieves_is_also_taken_as_absent(schedule, sign):
    """By hand: 1.2D + 1.6Lr without its companion L."""
    header = "mark,height,dead,live,roof_live,dead_mx,live_mx,roof_live_mx"
    building = schedule(header, f"A,12,100,10,10,{2 * sign},{-0.5 * sign},{3 * sign}")
    assert abs(demands(building, make_rules({})).moments).max() == pytest.approx(1.2 * 2 + 1.6 * 3)
