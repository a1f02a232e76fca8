"""Small loads, loads that help, and who carries the columns' weight. Values are derived by hand."""

import pytest

import selector
from selector.loads.demands import demands
from selector.rules.settings import make_rules


def forces(building, **rules):
    loads = demands(building, make_rules(rules))
    return dict(zip(loads.names, loads.axial[0].tolist(), strict=True))


def test_a_small_load_counts_in_full(schedule):
    kips = forces(schedule("mark,height,area,dead_psf,roof_live_psf", "A,12,10,10,20"))
    assert kips["1.2D + 1.6Lr"] == pytest.approx(1.2 * 0.1 + 1.6 * 0.2)


@pytest.mark.parametrize(("wind", "uplift"), [(0.9 * 33 + 1e-12, 0), (0.9 * 33 + 0.001, 0.001)])
def test_only_rounding_is_taken_for_no_tension(schedule, wind, uplift):
    loads = demands(schedule("mark,height,dead,wind", f"A,12,33,{wind!r}"), make_rules({}))
    assert loads.uplift[0] == pytest.approx(uplift, rel=1e-6, abs=0)


@pytest.mark.parametrize("bending", ["dead_mx", "dead_flange1"])
@pytest.mark.parametrize(("wind", "absent"), [(121, True), (119, False)])
def test_where_wind_lifts_a_column_that_bends_its_live_load_is_also_absent(schedule, bending, wind, absent):
    kips = forces(schedule(f"mark,height,dead,live,wind,{bending}", f"A,12,100,60,{wind},20"))
    assert kips.get("1.2D - W") == (pytest.approx(120 - wind) if absent else None)


@pytest.mark.parametrize(
    ("columns", "cells", "is_added"),
    [
        ("dead,live", "100,50", False),
        ("dead,live_point", "100,50", False),
        ("dead_point,live", "100,50", True),
        ("dead_point,live_point", "100,50", True),
        ("pu,dead_point", "100,50", True),
    ],
)
def test_the_columns_weight_is_added_unless_a_summed_load_holds_it(schedule, columns, cells, is_added):
    [check] = selector.check(schedule(f"mark,height,shape,{columns}", f"A,10,W14X90,{cells}")).segments
    assert check.self_weight == pytest.approx(0.9 if is_added else 0)


@pytest.mark.parametrize("live_on_top", ["", 5])
def test_a_top_story_without_dead_load_leaves_the_columns_weight_on_a_takedown(schedule, live_on_top):
    rows = ("A,L2,10,W14X90,100,50,", f"A,L3,10,W14X90,,,{live_on_top}")
    checks = selector.check(schedule("mark,level,height,shape,pu,dead_point,live_point", *rows)).segments
    assert [check.self_weight for check in checks] == pytest.approx([1.8, 0.9])


@pytest.mark.parametrize(
    ("method", "dead", "warns"),
    [("lrfd", 1.2, False), ("lrfd", 1.1, True), ("asd", 1.2, True), ("asd", 1.1, False)],
)
def test_own_combinations_that_look_like_the_other_methods_draw_a_warning(schedule, method, dead, warns):
    rules = make_rules({"method": method, "combinations": [f"{dead}D"]})
    warnings = demands(schedule("mark,height,dead", "A,12,100"), rules).warnings
    assert any("does not look like" in warning for warning in warnings) == warns


@pytest.mark.parametrize(
    ("dead", "warns"),
    [((100, 100), False), ((200, 100, 100), False), ((100, 100, 100), True), ((0.2, 0.5), True)],
)
def test_a_summed_dead_load_that_falls_or_stays_level_twice_draws_a_warning(schedule, dead, warns):
    rows = (f"A,L{i + 2},12,{kips}" for i, kips in enumerate(dead))
    warnings = demands(schedule("mark,level,height,dead", *rows), make_rules({"loads": "summed"})).warnings
    assert any("does not grow" in warning for warning in warnings) == warns


@pytest.mark.parametrize(("pu", "warns"), [(0.5, False), (-0.5, True)])
def test_a_bare_pu_is_taken_for_gravity_unless_it_pulls(schedule, pu, warns):
    warnings = demands(schedule("mark,height,pu", "A,12,100", f"B,12,{pu}"), make_rules({})).warnings
    assert any("may hold wind or seismic load" in warning for warning in warnings) == warns


def test_a_single_story_with_loads_per_level_carries_its_own_weight(schedule):
    building = schedule("mark,height,shape,dead", "A,10,W14X90,100")
    [check] = selector.check(building, loads="per-level").segments
    assert check.required == pytest.approx(1.4 * (100 + 0.9))


def test_the_warning_on_own_combinations_quotes_their_largest_dead_factor(schedule):
    rules = make_rules({"combinations": ["0.9D", "1.6L"]})
    warnings = demands(schedule("mark,height,dead,live", "A,12,100,50"), rules).warnings
    assert any("at most 0.9 on dead load" in warning for warning in warnings)


def test_loads_per_level_need_not_grow_on_their_way_down(schedule):
    building = schedule("mark,level,height,dead", "A,L2,12,50", "A,L3,12,100")
    assert demands(building, make_rules({"loads": "per-level"})).warnings == ()


@pytest.mark.parametrize(("loads", "warns"), [("per-level", True), ("summed", False)])
def test_a_column_that_lands_on_nothing_draws_a_warning_where_loads_are_taken_down(schedule, loads, warns):
    building = schedule("mark,level,height,dead", "A,L2,12,200", "A,L3,12,100", "B,L3,12,100")
    warnings = demands(building, make_rules({"loads": loads})).warnings
    assert any("No column carries B at L3" in warning for warning in warnings) == warns


def test_the_sheet_has_no_line_for_a_kind_of_live_load_that_is_absent(schedule):
    """By hand: 100 ft² at 50 psf, with no storage and no roof."""
    result = selector.check(schedule("mark,height,shape,area,dead_psf,live_psf", "A,10,W14X90,100,80,50"))
    shown = [(step.symbol, step.value) for step in result.calculations[0] if step.symbol in ("Lo", "Lro")]
    assert shown == [("Lo", pytest.approx(5))]
