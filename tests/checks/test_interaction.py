import math
import random
from itertools import product

import numpy as np
import pandas as pd
import pytest

import selector
from selector.checks.candidates import checker_for_search
from selector.checks.checker import Surroundings
from selector.rules.settings import make_rules
from tests.loads import oracle

W14X90 = oracle.shapes()["W14X90"]


def checked(**cells):
    rules = {name: cells.pop(name) for name in ("method", "moments", "spec", "self_weight") if name in cells}
    rows = [{"mark": "A", "height": 14, "shape": "W14X90"} | cells]
    if cells.get("pu", 0) < 0:
        rows.append({"mark": "B", "height": 10, "shape": "W14X90", "pu": 1})
    return selector.check(selector.read_schedule(pd.DataFrame(rows)), **rules)


def steps(result, i=0):
    return {step.symbol: step.value for step in result.calculations[i]}


def random_building(rng, framed):
    rows = []
    for mark, story in product("ABCD", range(3)):
        row = {"mark": mark, "level": f"L{story + 2}", "height": rng.choice((10, 14, 22))}
        if mark == "D" and not framed:
            for case in range(rng.randint(1, 6)):
                ends = {f"mu{a}{end}": rng.uniform(-80, 80) for a in "xy" for end in ("_top", "_bottom")}
                rows.append(row | ends | {"case": f"C{case}", "pu": rng.uniform(-150, 500)})
            continue
        row |= {"dead": 60 * (3 - story) + rng.uniform(0, 20), "live": rng.uniform(25, 200), "snow": 20}
        row |= {"wind": rng.uniform(0, 300), "seismic": rng.uniform(0, 200), "ly": rng.choice((None, 5))}
        for kind, axis in product(("dead", "live", "wind", "seismic"), "xy" * (mark != "A")):
            for place in rng.choice((("",), ("_top", "_bottom"), ("_top", "_bottom"), ())):
                row[f"{kind}_m{axis}{place}"] = rng.uniform(-40, 40)
        if framed and mark != "B":
            row |= {
                f"{kind}_{face}": rng.uniform(0, 12)
                for kind in ("dead", "live")
                for face in ("flange1", "web2")
            }
            row["live_flange2"] = rng.uniform(0, 30)
        rows.append(row)
    return selector.read_schedule(pd.DataFrame(rows))


@pytest.mark.parametrize("seed", range(12))
def test_the_grid_and_the_full_check_agree_and_more_weight_never_helps(seed):
    rng = random.Random(seed)
    building = random_building(rng, framed=seed % 3 == 0)
    rules = {"shapes": "W8,W12,HSS12X6,Pipe10", "sds": 1.0, "max_ratio": (1.0, 1.1, 0.8, 0.15)[seed % 4]}
    rules |= {"self_weight": ("none", "chosen")[seed // 6], "max_slenderness": "none"}
    checker = checker_for_search(building, make_rules(rules), [])
    size = checker.eligible.shape
    segments, shapes = (index.ravel() for index in np.indices(size))
    weight = np.random.default_rng(seed).uniform(0, 30, size) if seed // 6 else None
    grid = checker.passes(np.arange(size[0]), Surroundings(weight))
    around = Surroundings(None if weight is None else weight.ravel())
    assert grid.ravel().tolist() == [check.passes for check in checker.check(segments, shapes, around)]
    assert grid.any() and not grid.all()
    for more in (0.5, 2.0, 8.0, 40.0) if weight is not None else ():
        heavier = checker.passes(np.arange(size[0]), Surroundings(weight + more))
        assert not (heavier & ~grid).any()
        grid = heavier


def test_above_a_ratio_of_one_more_load_cannot_pass_by_crossing_to_h1_1a(schedule):
    # With Mr/Mc = 1.005, H1-1b gives 1.104 just under Pr/Pc = 0.2, and H1-1a only 1.094 just over it.
    Pc, Mc = 0.9 * oracle.compression(W14X90, 50, 14, 14), 0.9 * oracle.flexure(W14X90, "x", 50, 14, 1)
    rows = (f"{p},14,{p * Pc},{1.005 * Mc},W14X90" for p in (0.199, 0.201))
    building = schedule("mark,height,pu,mux,shape", *rows)
    assert not any(c.passes for c in selector.check(building, max_ratio=1.1, moments="second-order").segments)


@pytest.mark.parametrize(("method", "alpha", "names"), [("lrfd", 1.0, "pu mux"), ("asd", 1.6, "pa max")])
def test_b1_amplifies_first_order_moments_only(method, alpha, names):
    cells = dict(zip(names.split(), (400, 100), strict=True), method=method)
    Pe1 = math.pi**2 * 29000 * 999 / 168**2
    assert checked(**cells).segments[0].bending.required_x == pytest.approx(100 / (1 - alpha * 400 / Pe1))
    assert checked(**cells, moments="second-order").segments[0].bending.required_x == 100


@pytest.mark.parametrize(
    ("cells", "length"),
    [({"kx": 2}, 14), ({"kx": 0.8}, 11.2), ({"lx": 7}, 7), ({"lcx": 28}, 28), ({"lcx": 28, "lx": 14}, 14)],
)
def test_b1_uses_the_no_sway_length_unless_only_a_longer_effective_length_is_known(cells, length):
    result = checked(pu=300, mux=100, **cells)
    assert steps(result)["Lc1"] == pytest.approx(length)
    assert any("K is above 1" in warning for warning in result.warnings) == (result.segments[0].lcx > 14)


@pytest.mark.parametrize(
    ("cells", "Cm", "Cb"),
    [
        ({"mux": 100}, 1, 1),
        ({"mux_top": 100, "mux_bottom": 100}, 1, 1),
        ({"mux_top": 100}, 0.6, 5 / 3),
        ({"mux_top": -50, "mux_bottom": 100}, 0.4, 12.5 / 5.75),
        ({"mux_top": -50, "mux_bottom": 80, "mux": 100}, 1, 1),  # the peak lies between the ends
        ({"mux_top": -50, "mux_bottom": 100, "mux": 100}, 0.4, 12.5 / 5.75),  # it repeats the larger end
        ({"mux_top": -50, "mux_bottom": 100, "mux": 90}, 1, 1),  # a load between the ends
        ({"mux_top": 100, "ly": 7}, 0.6, 1),
        ({"mux_top": 100, "lx": 7}, 1, 5 / 3),
        ({"mux_top": 100, "ends_y": "fixed-free"}, 0.6, 1),
        ({"mux": 100, "cb": 1.14, "cmx": 0.85}, 0.85, 1.14),
    ],
)
def test_end_moments_settle_cm_and_cb_only_between_the_ends(cells, Cm, Cb):
    sheet = steps(checked(pu=300, **cells))
    assert (sheet["Cm"], sheet["Cb"], sheet["Mnt"]) == pytest.approx((Cm, Cb, 100))


def test_a_moment_of_unknown_place_adds_to_end_moments_of_either_sign():
    sheet = steps(checked(dead=100, live=10, dead_mx=50, live_mx_top=-40, live_mx_bottom=40))
    assert (sheet["Mnt"], sheet["Cm"]) == pytest.approx((1.2 * 50 + 1.6 * 40, 1))


def test_a_tiny_moment_does_not_halve_a_small_axial_ratio():
    assert checked(pu=100, mux=0.01).segments[0].ratio == checked(pu=100).segments[0].ratio


def test_tension_raises_cb_as_in_example_h3():
    sheet = steps(checked(shape="W14X82", height=30, pu=-174, mux=192))
    assert (sheet["Pey"], sheet["Cb"]) == pytest.approx((327, 1.41 / 1.14), rel=0.005)


def test_net_tension_is_checked_for_yielding_without_self_weight_and_reported():
    result = checked(dead=100, wind=-1000, height=0.1, self_weight="chosen")
    assert result.segments[0].uplift == pytest.approx(910)
    assert any("Uplift" in warning and "910 kips" in warning for warning in result.warnings)
    [pulled, _] = checked(pu=-1300, self_weight="chosen").segments
    assert (pulled.limit_state, pulled.required, pulled.passes) == ("tensile yielding", 1300, False)
    assert pulled.ratio == pytest.approx(1300 / (0.9 * 50 * 26.5))


@pytest.mark.parametrize(
    ("shape", "face", "arm"),
    [("W14X90", "flange", 7 + 3), ("W14X90", "web", 0.22 + 3), ("HSS12X8X1/2", "web", 4 + 3)],
)
def test_a_reaction_acts_at_half_the_shape_plus_the_offset(shape, face, arm):
    # The worst pattern takes the live load off the side with less dead load.
    cells = {f"dead_{face}1": 30, f"dead_{face}2": 10, f"live_{face}1": 25, f"live_{face}2": 25}
    sheet = steps(checked(shape=shape, dead=200, live=100, **cells))
    assert (sheet["e"], sheet["Mnt"]) == pytest.approx((arm, (1.2 * 20 + 1.6 * 25) * arm / 12))


def test_a_joint_shares_its_moment_with_the_story_above_by_length(schedule):
    building = schedule(
        "mark,level,height,dead,dead_flange1,shape", "A,2,20,300,60,W14X90", "A,3,10,200,,W14X90"
    )
    result, moment = selector.check(building, connection_offset=5), 1.4 * 60 * (7 + 5) / 12
    assert (steps(result, 0)["Mtop"], steps(result, 1)["Mbottom"]) == pytest.approx(
        (moment / 3, -2 * moment / 3)
    )


def test_the_sheet_shows_each_equation_and_ends_at_the_reported_ratio():
    result = checked(dead=200, live=150, dead_mx_top=40, live_my=20, height=24)
    calc = result.calculations[0]
    wanted = {"A-8-3", "A-8-4", "A-8-5", "F1-1", "F2-1", "F2-2", "F3-1", "F6-1", "F6-2", "H1-1a"}
    assert wanted <= {step.equation for step in calc}
    assert [s.value for s in calc if s.symbol == "ratio"] == pytest.approx([result.segments[0].ratio] * 2)
    combined = {
        step.symbol: (step.formula.format(**step.inputs), pytest.approx(step.value))
        for step in calc
        if step.heading == "Combination 1.2D + 1.6L"
    }
    assert combined == {
        "P": ("1.2 × 200.0 + 1.6 × 150.0", 480),
        "Mx, top": ("1.2 × 40.0", 48),
        "My": ("1.6 × 20.0", 32),
    }
    assert not any("{" in step.formula.format(**step.inputs) or math.isnan(step.value) for step in calc)


def test_a_moment_is_refused_only_where_a_shape_without_flexure_may_be_chosen(schedule):
    header = "mark,height,pu,mux,shapes"
    assert selector.optimize(schedule(header, "A,12,100,20,", "B,12,50,,WT7")).status == "optimal"
    with pytest.raises(selector.InputError, match=r"row 3.*no flexure check for WT7"):
        selector.optimize(schedule(header, "A,12,100,,", "B,12,50,20,WT7"))


@pytest.mark.parametrize("spec", ["asd-89", "euler"])
def test_a_moment_is_refused_under_an_edition_without_flexure(spec):
    with pytest.raises(selector.InputError, match=f"row 2.*{spec} has no flexure check"):
        checked(dead=100, dead_mx=10, spec=spec, method="asd")


def test_a_web_outside_the_flexure_clauses_fails_and_says_why():
    [check] = checked(shape="M12X10", height=2, fy=80, pu=1, mux=1).segments
    assert not check.passes and "too slender" in check.limit_state


@pytest.mark.parametrize(
    ("cells", "force", "moment"),
    [
        ({"dead": 200, "live": 10, "live_mx": 100, "wind": 400, "wind_mx": -150}, 640, 150),
        ({"dead": 10, "dead_mx": 200, "live": 60, "wind": -600, "wind_mx": 100}, 588, 340),
    ],
    ids=["its moment opposes the wind's", "its weight opposes the wind's pull"],
)
def test_live_load_that_helps_against_wind_is_also_taken_as_absent(cells, force, moment):
    [check] = checked(**cells, moments="second-order").segments
    assert check.combination == "1.2D + W"
    assert (check.required, check.bending.required_x) == pytest.approx((force, moment))


def test_the_case_with_less_tension_may_govern_since_tension_raises_cb(schedule):
    """By H1.2, with Pey = 327 kips: 1.02 / √(1 + 60/327) + 60/2160 = 0.97 passes, and 1 kip gives 1.02."""
    Mc = 0.9 * oracle.flexure(oracle.shapes()["W14X82"], "x", 50, 30, 1)
    for pulls, size in (((60,), "W14X82"), ((60, 1), "W14X90")):
        rows = (f"A,30,C{pull},{-pull},{1.02 * Mc}" for pull in pulls)
        building = schedule("mark,height,case,pu,mux", *rows, settings={"sign_check": False})
        result = selector.optimize(building, shapes="W14X82,W14X90")
        assert [piece.shape for piece in result.pieces] == [size]


@pytest.mark.parametrize("offset", [0, 24])
def test_the_grid_and_the_full_check_agree_on_reactions_near_and_far_from_the_axis(offset):
    rules = make_rules({"shapes": "W8,W12", "sds": 1.0, "connection_offset": offset})
    checker = checker_for_search(random_building(random.Random(offset), framed=True), rules, [])
    segments, shapes = (index.ravel() for index in np.indices(checker.eligible.shape))
    grid = checker.passes(np.arange(len(checker.eligible)), Surroundings())
    assert grid.ravel().tolist() == [
        check.passes for check in checker.check(segments, shapes, Surroundings())
    ]


def test_a_box_that_is_wider_than_deep_buckles_sideways_over_its_length_about_x(schedule):
    """It is an HSS20X4X1/2 on its side, whose strength is Section F7 by hand."""
    s = oracle.shapes()["HSS20X4X1/2"]
    box = {
        "kind": "rolled",
        "form": "box",
        "depth": 4,
        "width": 20,
        "t": s.t,
        "area": s.area,
        "J": s.J,
        "fy": 50,
    }
    box |= {"Ix": s.Iy, "Iy": s.Ix, "Zx": s.Zy, "Zy": s.Zx}
    building = schedule("mark,height,ly,pu,muy,shape", "A,25,5,1,100,FLAT")
    [check] = selector.check(building, sections={"FLAT": box}).segments
    assert check.bending.available_y == pytest.approx(0.9 * oracle.flexure(s, "x", 50, 25, 1), rel=0.002)


def test_a_small_moment_in_reverse_curvature_lends_its_cb_to_no_beam_reaction(schedule):
    """By hand, the W14X61 has 266/596 + 8/9 × 221/330 = 1.04 with Cb = 5/3. With Cb = 2.27 it would have 0.96."""
    building = schedule(
        "mark,height,ly,lb,dead,dead_flange1,dead_mx_top,dead_mx_bottom", "A,32,8,32,190,190,0.1,-0.1"
    )
    result = selector.optimize(building, shapes="W14X61,W14X68", self_weight="none")
    assert [piece.shape for piece in result.pieces] == ["W14X68"]


@pytest.mark.parametrize("moments", ["first-order", "second-order"])
def test_the_sheet_gives_mr_once_and_says_nothing_of_an_axis_that_does_not_bend(moments):
    calc = checked(pu=300, mux=100, moments=moments).calculations[0]
    assert [step.heading for step in calc if step.symbol == "Mr"] == ["Moment about x"]
    assert {"Moment about y", "Flexure about y"}.isdisjoint(step.heading for step in calc)


def test_an_axial_ratio_of_exactly_a_fifth_falls_under_h1_1a():
    """Section H1.1(a) holds for Pr/Pc ≥ 0.2, and Pc = 0.9 × 50 × 26.5 = 1192.5 kips in tension."""
    check = checked(pu=-238.5, mux=100).segments[0]
    assert (check.required / check.available, check.equation) == (0.2, "H1-1a")
