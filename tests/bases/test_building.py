"""The forces that reach a base or a splice, by hand, and where the concrete and the pedestal come from."""

import math

import pytest
from pytest import approx

import selector
from selector import InputError


def bases(building, **rules):
    report = selector.check(building, **{"concrete": 4} | rules).to_dict()
    return {plate["mark"]: plate for plate in report["base_plates"]}, report


def test_self_weight_adds_to_compression_and_relieves_no_uplift(schedule):
    building = schedule("mark,height,shape,dead,wind", "A,20,W12X96,50,100")
    forces = bases(building, self_weight="chosen")[0]["A"]["forces"]
    assert forces["compression"] == approx(1.2 * (50 + 1.92) + 100)
    assert forces["tension"] == approx(100 - 0.9 * 50)


def test_self_weight_relieves_no_moment(schedule):
    building = schedule("mark,height,shape,dead,wind_mx_bottom", "A,20,W12X96,20,120")
    bare, weighed = (bases(building, self_weight=how)[0]["A"] for how in ("none", "chosen"))
    assert weighed["rods"]["tension"] == approx(bare["rods"]["tension"]) != 0


def test_live_load_that_holds_a_plate_down_is_also_taken_as_absent(schedule):
    building = schedule(
        "mark,height,shape,dead,live,dead_mx_bottom,wind_mx_bottom", "A,10,W12X96,10,200,60,60"
    )
    worst = selector.base_plate("W12X96", pu=12, mux=1.2 * 60 + 60, concrete=4)
    alone = selector.base_plate(
        "W12X96", dead=10, live=200, dead_mx=60, wind_mx=60, concrete=4, plate=(worst.n, worst.b)
    )
    for forces in (bases(building)[0]["A"]["forces"], alone.forces):
        assert (forces["cases"][-1]["p"], forces["cases"][-1]["mx"]) == approx((12, 132))


def test_a_pattern_of_live_load_does_not_count_the_absent_reaction(schedule):
    building = schedule(
        "mark,height,shape,dead,live_flange1,live_flange2,ends_x", "A,10,W12X96,5,40,40,fixed-pinned"
    )
    case = bases(building, self_weight="none")[0]["A"]["forces"]["cases"][-1]
    assert case["mx"] == approx(1.6 * 40 * 9.35 / 12 / 2)
    assert case["p"] <= 1.2 * 5 + 1.6 * 40


def test_a_moment_at_the_top_alone_does_not_bend_the_base(schedule):
    plates, _ = bases(schedule("mark,height,shape,pu,muy_top", "A,14,W12X96,300,40"))
    assert plates["A"]["designed"]
    assert plates["A"]["forces"]["my"] == 0


def test_a_moment_of_unknown_place_reaches_the_base_amplified(schedule):
    building = schedule("mark,height,shape,pu,mux", "A,20,W12X96,400,50")
    Pe1 = math.pi**2 * 29_000 * 833 / 240**2
    assert bases(building)[0]["A"]["forces"]["mx"] == approx(50 / (1 - 400 / Pe1))
    assert bases(building, moments="second-order")[0]["A"]["forces"]["mx"] == approx(50)


@pytest.mark.parametrize(
    ("columns", "cells", "share"),
    [
        ("ends_x", "pinned-pinned", 0),
        ("ends_x", "fixed-pinned", 0.5),
        ("sway_x,base_x,ga_x", "no,fixed,5", 0.5),
        ("ends_x", "fixed-free", 1 / (1 - 70 / (math.pi**2 * 29_000 * 833 / (2.1 * 144) ** 2))),
    ],
)
def test_a_beam_reaction_reaches_a_fixed_base(schedule, columns, cells, share):
    building = schedule(f"mark,height,shape,dead_flange1,{columns}", f"A,12,W12X96,50,{cells}")
    forces = bases(building, self_weight="none")[0]["A"]["forces"]
    assert forces["mx"] == approx(share * 1.4 * 50 * (12.7 / 2 + 3) / 12)


def test_a_moment_higher_up_one_unbraced_length_leaves_the_base_alone(schedule):
    building = schedule(
        "mark,level,height,shape,lx,ly,pu,muy_top", "A,L2,10,W12X96,20,20,200,", "A,L3,10,W12X96,20,20,150,30"
    )
    assert bases(building)[0]["A"]["forces"]["my"] == 0


def test_a_column_that_lands_has_no_footing_and_loads_the_one_below(schedule):
    building = schedule(
        "mark,level,height,shape,dead,lands_on,count",
        "A,L2,12,W12X96,100,,3",
        "B,L3,12,W8X31,40,A,3",
        loads="per-level",
    )
    plates, report = bases(building, self_weight="none")
    assert list(plates) == ["A"]
    assert plates["A"]["forces"]["compression"] == approx(1.4 * 140)
    assert [(t["mark"], t["lands_on"], t["forces"]["compression"]) for t in report["transfers"]] == [
        ("B", "A", approx(56))
    ]
    # The least plate for a W12X96 is 19 x 19 x 3/4, at 490 pcf.
    assert plates["A"]["weight_lb"] == approx(19 * 19 * 0.75 * 490 / 1728)
    assert report["plates_weight_lb"] == approx(3 * plates["A"]["weight_lb"])


def test_only_splices_with_tension_or_moment_are_listed(schedule):
    building = schedule(
        "mark,level,height,shape,dead,wind,dead_mx_bottom",
        *("A,L2,12,W12X96,100,,", "A,L3,12,W12X65,50,,"),
        *("B,L2,12,W12X96,100,150,", "B,L3,12,W12X65,50,80,"),
        *("C,L2,12,W12X96,100,,", "C,L3,12,W12X65,50,,30"),
    )
    splices = bases(building, splice_height=4)[1]["splices"]
    assert [(s["mark"], s["level"], s["forces"]["tension"], s["forces"]["mx"]) for s in splices] == [
        ("B", "L2", approx(80 - 45), 0),
        ("C", "L2", 0, approx(1.4 * 30 * 8 / 12)),
    ]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("W12X96,300,5,", "weak-axis moment"),
        ("WT6X48,100,,", "no rolled I-shape"),
        ("W12X96,300,,16x16", "no room"),
        ("W12X96,1000,,20x20", "overstressed"),
        ("W12X96,-800,,", "cannot take the tension"),
    ],
)
def test_a_base_outside_the_method_is_listed_with_its_forces(schedule, row, reason):
    building = schedule("mark,height,shape,pu,muy_bottom,pedestal", f"A,10,{row}", "B,10,W8X31,50,,")
    plates, report = bases(building, sign_check=False)
    assert reason in plates["A"]["notes"][0]
    assert [plates["A"][key] for key in ("name", "n", "b", "t", "rods", "weight_lb")] == [None] * 6
    assert plates["A"]["forces"]["cases"][0]["p"] == float(row.split(",")[1])
    assert plates["B"]["name"] == "BP1"
    assert any("No base plate is designed for A" in warning for warning in report["warnings"])


def test_rows_and_zones_overrule_the_flags(schedule):
    building = schedule(
        "mark,height,shape,pu,Concrete (psi),Pedestal (mm)",
        *("A,10,W8X31,200,5000,508x762", "B,10,W8X31,200,,", "C,10,W8X31,200,,"),
    )
    zones = {"east": {"marks": ["C"], "concrete": 6, "pedestal": "3 ft x 2 ft"}}
    plates, _ = bases(building, pedestal="18x18", zones=zones)
    assert [(p["concrete"], p["pedestal"]) for p in plates.values()] == [
        (5, [20, 30]),
        (4, [18, 18]),
        (6, [36, 24]),
    ]
    plates, _ = bases(building, concrete=None)
    assert [plate["designed"] for plate in plates.values()] == [True, False, False]


def test_without_concrete_nothing_changes(schedule):
    building = schedule("mark,height,dead,live,Pedestal", "A,14,200,100,P1")
    report = selector.optimize(building).to_dict()
    assert not {"base_plates", "splices", "plates_weight_lb"} & report.keys()
    assert not {"concrete", "plate_fy", "max_plates"} & report["rules"].keys()
    assert "--max-plates" in selector.optimize(building, max_plates=2).warnings[0]
    with pytest.raises(InputError, match="row 2, column pedestal: 'P1' is not a length and a width"):
        selector.optimize(building, concrete=4)


def test_a_column_named_concrete_that_holds_no_strength_turns_nothing_on(schedule):
    assert selector.optimize(schedule("mark,height,dead,Concrete", "A,14,200,NW")).bases is None
    with pytest.raises(InputError, match="weight of concrete"):
        schedule("mark,height,dead,Concrete (psf)", "A,14,200,50")


def test_plates_change_no_column(data):
    building = selector.read_schedule(data / "office-4.csv")
    plain, based = (
        selector.optimize(building, **rules).to_dict() for rules in ({}, {"concrete": 4, "max_plates": 2})
    )
    assert [based[key] for key in ("weight_lb", "pieces", "types")] == [
        plain[key] for key in ("weight_lb", "pieces", "types")
    ]
    assert len(based["takeoff"]["by_plate"]) == 2


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"concrete": 4000}, "4000 psi"),
        ({"concrete": 4, "pedestal": "24x24x36"}, "24x30"),
        ({"concrete": 4, "pedestal": "0x24"}, "24x30"),
        ({"concrete": 4, "spec": "asd-89"}, "360 edition"),
        ({"concrete": 4, "plate_fy": 345}, "345 MPa"),
    ],
)
def test_bad_rules_are_refused_with_a_cure(schedule, rules, message):
    with pytest.raises(InputError, match=message):
        selector.optimize(schedule("mark,height,dead", "A,14,200"), **rules)


@pytest.mark.parametrize(
    ("columns", "cells", "share"),
    [
        ("ends_x", "pinned-pinned", 0),
        ("ends_x", "fixed-pinned", 0.5),
        ("ends_x", "fixed-free", 1),
        ("ends_x", "fixed-guided", 1),
        ("sway_x,base_x,ga_x", "no,fixed,5", 0.5),
        ("sway_x,base_x,ga_x", "yes,fixed,5", 1),
        ("ends_x,mux_bottom", "fixed-free,0", 0),
        ("ends_x,mux_bottom", "fixed-pinned,20", 0.25),
    ],
)
def test_a_moment_given_at_the_top_reaches_a_fixed_base(schedule, columns, cells, share):
    building = schedule(f"mark,height,shape,pu,mux_top,{columns}", f"A,12,W12X96,100,80,{cells}")
    assert bases(building, moments="second-order")[0]["A"]["forces"]["mx"] == approx(share * 80)


def test_what_an_analysis_leaves_at_a_pin_is_no_moment(schedule):
    building = schedule(
        "mark,level,height,shape,pu,muy", "A,L2,12,W12X96,300,0.0004", "A,L3,12,W12X65,100,0.0004"
    )
    plates, report = bases(building)
    assert (plates["A"]["designed"], report["splices"]) == (True, [])
    assert selector.base_plate("W12X96", pu=300, muy=0.0004, concrete=4).designed


def test_a_podium_s_zone_leaves_the_footings_below_it_alone(schedule):
    building = schedule(
        "mark,level,height,shape,pu", "A,L2,12,W12X96,600", "A,L3,12,W12X96,300", "B,L3,12,W12X96,300"
    )
    plates, _ = bases(building, zones={"podium": {"levels": "L3", "concrete": 8, "pedestal": "60x60"}})
    assert [(p["concrete"], p["pedestal"]) for p in plates.values()] == [(4, None), (8, [60, 60])]
    assert plates["A"]["notes"] == []
    assert "not on a girder" in plates["B"]["notes"][0]


def test_bare_metric_figures_are_not_taken_for_ksi_and_inches(schedule):
    building = schedule("mark,height (m),pu (kN)", "A,4,2000")
    with pytest.raises(InputError, match="28 MPa"):
        selector.optimize(building, concrete=20)
    with pytest.raises(InputError, match="likely in mm"):
        selector.optimize(building, concrete="20 MPa", pedestal="600x600")
    assert selector.optimize(building, concrete="20 MPa", pedestal="600x600 mm").bases.by_name


@pytest.mark.parametrize("live_type", ["storage", "unreducible"])
def test_the_least_p_of_a_pattern_keeps_no_heavy_live_load(schedule, live_type):
    """By hand, under 1.2D + W + L: 12 kips of dead load, and the 20-kip live reaction gives half its couple to the base."""
    building = schedule(
        "mark,height,shape,dead_point,area,live_psf,dead_psf,live_type,live_flange1,wind_mx_bottom,ends_x",
        f"A,10,W12X96,10,1000,150,0,{live_type},20,100,fixed-pinned",
    )
    result = selector.check(building, concrete=4, self_weight="none", companion_live=0.5)
    cases = result.bases.footings[0].forces.cases
    assert min(case.p for case in cases if case.mx > 101) == approx(1.2 * 10)


def test_a_case_without_self_weight_reports_none(schedule):
    """By hand: the column weighs 20 × 96 lb."""
    building = schedule("mark,height,shape,dead,dead_mx_bottom", "A,20,W12X96,20,50")
    cases = selector.check(building, concrete=4, self_weight="chosen").bases.footings[0].forces.cases
    found = {case.combination: (case.p, case.self_weight) for case in cases}
    assert found["1.4D"] == approx((1.4 * 21.92, 1.4 * 1.92))
    assert found["1.4D, without self-weight"] == approx((1.4 * 20, 0))
