"""Tributary areas by face. Expected values are by hand."""

import numpy as np
import pytest

import selector
from selector.loads.demands import demands
from selector.rules.settings import make_rules

FACES = ("flange1", "flange2", "web1", "web2")
AREAS = (337.5, 337.5, 112.5, 112.5)  # 30 ft bays, with beams at 7.5 ft
LEVELS = ("Roof", *(f"L{n}" for n in range(8, 1, -1)))


def line(*cells):
    return ",".join(map(str, cells))


def loads(building, **rules):
    return demands(building, make_rules({}, rules))


def warned(building, words, **rules):
    return any(words in warning for warning in loads(building, **rules).warnings)


@pytest.fixture
def by_areas(schedule):
    header = line("mark,level,height", *(f"area_{face}" for face in FACES), "dead_psf,live_psf,roof_live_psf")
    rows = (line("B-2", level, 13, *AREAS, "30,,20" if level == "Roof" else "85,65,") for level in LEVELS)
    return schedule(header, *rows)


def test_areas_by_face_size_as_their_reactions_beside_reduced_sums_do(by_areas, schedule):
    names = [f"{kind}_{face}" for kind in ("dead", "live", "roof_live") for face in FACES]
    rows = []
    for floors, level in enumerate(LEVELS):
        psf = (85, 65, 0) if floors else (30, 0, 20)
        kept = max(0.25 + 15 / (4 * 900 * floors) ** 0.5, 0.4) if floors else 0
        sums = (27 + 76.5 * floors, 58.5 * floors * kept, 10.8)
        rows.append(line("B-2", level, 13, *(p * area / 1000 for p in psf for area in AREAS), *sums))
    summed = schedule(line("mark,level,height", *names, "dead,live,roof_live"), *rows)
    result, expected = selector.optimize(by_areas), selector.optimize(summed, self_weight="chosen")
    assert [s.shape for s in result.segments] == [s.shape for s in expected.segments]
    assert [s.ratio for s in result.segments] == pytest.approx([s.ratio for s in expected.segments])
    pu = 1.2 * (562.5 + result.weight_lb / 1000) + 1.6 * 163.8 + 0.5 * 10.8
    assert result.segments[0].required == pytest.approx(pu) == pytest.approx(951, abs=1)
    assert not result.warnings


@pytest.mark.parametrize(
    ("header", "cells", "axial", "on_flange1"),
    [
        # 400 ft² in all keeps 0.625 of a floor's load, and 0.8 of a roof's.
        ("area,dead_psf,sdl_psf,live_psf", "100,60,20,50", (32, 12.5, 0, 0, 0), (24, 15, 0, 0, 0)),
        ("area,dead_psf,live_psf,partition_psf,storage_psf", "100,80,50,10,20", (32, 24.5, 0, 0, 0), (24, 24, 0, 0, 0)),
        ("area,roof_dead_psf,roof_live_psf,snow_psf,rain_psf", "100,30,20,40,10", (12, 0, 6.4, 16, 4), (9, 0, 6, 12, 3)),
        ("dead_psf,roof_live_psf", "30,100", (9, 30, 0, 0, 0), (9, 30, 0, 0, 0)),  # an occupied roof is L
        ("roof_area,dead_psf,roof_dead_psf,snow_psf", "100,80,30,40", (27, 0, 0, 4, 0), (24, 0, 0, 0, 0)),
        ("roof_area_flange1,dead_psf,roof_dead_psf,snow_psf", "100,80,30,40", (27, 0, 0, 4, 0), (27, 0, 0, 4, 0)),
        ("roof_area_flange1,dead_psf,snow_psf", "100,80,40", (32, 0, 0, 4, 0), (32, 0, 0, 4, 0)),
        ("area,dead_psf,live_psf,dead_flange1,live_flange1", "100,80,50,5,2", (37, 14.5, 0, 0, 0), (29, 17, 0, 0, 0)),
    ],
)  # fmt: skip
def test_each_load_counts_once_reduced_in_the_column_and_whole_on_its_face(
    schedule, header, cells, axial, on_flange1
):
    building = schedule(f"mark,height,area_flange1,{header}", f"A,13,300,{cells}")
    table = loads(building).table
    assert table.axial[0].tolist() == pytest.approx(axial)
    assert table.reactions[0, :, 0].tolist() == pytest.approx(on_flange1)
    assert not table.reactions[0, :, 1:].any()
    assert list(building.segments[0].loading.reactions[::4]) == pytest.approx(on_flange1)


@pytest.mark.parametrize(("live_type", "factor"), [("reducible", 0.5), ("assembly", 1.0), ("storage", 1.0)])
def test_heavy_live_load_keeps_its_whole_companion_factor_in_the_moment(schedule, live_type, factor):
    building = schedule(
        "mark,height,area_flange1,dead_psf,live_psf,live_type,wind", f"A,13,100,50,100,{live_type},9"
    )
    demand = loads(building, companion_live=0.5)
    assert demand.joints[..., demand.names.index("1.2D + W + 0.5L")].max() == pytest.approx(6 + 10 * factor)


def test_totals_and_the_sheet_hold_the_areas_by_face(by_areas, run, csv_file):
    path = csv_file(
        "Mark,Height,Area flange 1 (sf),area_web2,roof_area_web1,dead_psf,roof_dead_psf,dead_web2,shape",
        "A,13,300,100,50,80,30,4,W10X49",
    )
    assert run("read", path, "--json").json["totals"] == {
        "dead_psf": 32,
        "roof_dead_psf": 1.5,
        "dead_web2": 4,
    }
    steps = selector.check(selector.read_schedule(path)).calculations[0]
    on_web2 = {step.formula: step.value for step in steps if "web 2" in step.formula}
    words = "beam reaction on web 2, at the top"
    assert on_web2 == pytest.approx({words: 4, f"{words}, from its area, unreduced": 8})


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("dead_point", "5", "area_web1.*carries no load"),
        ("roof_area,roof_dead_psf", "200,30", "give it as roof_area_web1"),
        ("dead_psf,pu", "80,100", "areas by face are service loads"),
        ("dead_psf,dead", "80,100", "dead already summed"),
        ("area_web2,dead_psf", "-5,80", "area_web2"),
        ("dead_psf,live_psf,Notes", "80,50,typical 4 floors", "several floors"),
    ],
)
def test_an_area_by_face_that_would_be_lost_or_counted_twice_is_refused(schedule, header, cells, message):
    with pytest.raises(selector.InputError, match=message):
        loads(schedule(f"mark,height,area_web1,{header}", f"A,13,300,{cells}"))


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("area,dead_psf", "300,80", "equals its areas by face"),
        ("dead,live", "80,50", "has no pressure on it"),
        ("dead_psf,live_psf,live_web1", "80,50,3", "Leave out of the area"),
        ("area,dead_psf,dead_web1", "50,80,3", None),  # a wall
    ],
)
def test_doubtful_areas_by_face_draw_one_warning(schedule, header, cells, words):
    warnings = loads(schedule(f"mark,height,area_web1,{header}", f"A,13,300,{cells}")).warnings
    assert [words in warning for warning in warnings] == ([True] if words else [])


@pytest.mark.parametrize(
    ("header", "cells", "rules", "says"),
    [
        ("live_web1", "11", {}, True),  # 110 ft² even at 100 psf, so KLL AT passes 400
        ("live_web1", "11", {"loads": "per-level"}, True),
        ("live_web1", "9", {}, False),
        ("live_web1,kll", "11,2", {}, False),
        ("live_web1", "30", {"live_reduction": "off"}, False),
        ("live_web1,live_type", "30,assembly", {}, False),
        ("live_web1,live", "30,20", {}, False),  # the sum is the user's, and may be reduced
        ("roof_live_web1", "5", {}, True),  # 250 ft² at 20 psf
        ("roof_live_web1", "3", {}, False),
        ("snow_web1", "30", {}, False),
    ],
)
def test_reactions_in_kips_say_so_only_where_they_forgo_a_reduction(schedule, header, cells, rules, says):
    building = schedule(f"mark,height,dead_web1,{header}", f"A,13,20,{cells}")
    assert warned(building, "give area_flange1", **rules) == says


def test_small_reactions_forgo_a_reduction_once_they_add_up(schedule):
    building = schedule("mark,level,height,dead_web1,live_web1", "A,L3,13,9,6", "A,L2,13,9,6")
    assert warned(building, "not reduced, and A at L2 may")


def test_areas_by_face_that_land_on_another_column_are_reduced_with_its_own(schedule):
    building = schedule(
        "mark,level,height,area_web1,dead_psf,live_psf,lands_on", "A,L3,13,300,80,50,B", "B,L2,13,100,80,50,"
    )
    assert loads(building).table.axial[:, :2] == pytest.approx(np.array([[32, 12.5], [24, 15 * 0.683]]), 1e-3)
