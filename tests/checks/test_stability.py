"""Amplification, Cb, τb, Pe1 and Lcz. Figures with few digits were worked from AISC 360-22 by hand."""

import math
import random
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import selector
from selector import k_factor
from selector.checks.candidates import checker_for_search
from selector.checks.checker import Surroundings
from selector.grid.struts import Neighbours
from selector.rules.settings import make_rules

FAULTS = Path(__file__).parent / "faults"


def checked(name, **rules):
    return selector.check(selector.read_schedule(FAULTS / name), **rules)


def ratios(result):
    return {check.segment.mark: check.ratio for check in result.segments}


def steps(result, i=0):
    return {step.symbol: step.value for step in result.calculations[i]}


def euler(I, feet):
    return math.pi**2 * 29000 * I / (12 * feet) ** 2


def tau_b(ratio):
    return 4 * ratio * (1 - ratio) if ratio > 0.5 else 1.0


@pytest.mark.parametrize("moments", ["first-order", "second-order"])
def test_moments_from_reactions_get_b1_under_every_flag(moments):
    assert ratios(checked("second-order.csv", moments=moments)) == pytest.approx({"A": 1.13}, abs=0.005)


def test_second_order_moments_stay_as_given_about_an_axis_without_reactions(schedule):
    building = schedule("mark,height,shape,dead,dead_web1,dead_mx", "A,20,W10X49,150,10,20")
    bending = selector.check(building, moments="second-order").segments[0].bending
    assert bending.required_x == pytest.approx(1.4 * 20)
    assert bending.required_y == pytest.approx(1.4 * 10 * 3.17 / 12 * 0.6 / (1 - 210 / euler(93.4, 20)))


def test_second_order_moments_do_not_hide_the_warning_on_sway(schedule):
    building = schedule("mark,height,shape,pu,mux,kx", "A,14,W14X90,300,50,1.6")
    assert any(
        "K is above 1" in w and "B2" in w for w in selector.check(building, moments="second-order").warnings
    )


@pytest.mark.parametrize(
    "cells", [{"ends_x": "fixed-free"}, {"kx": 2.1}, {"sway_x": "yes", "ga_x": 1000, "gb_x": 0.3}]
)
def test_b1_covers_the_sway_that_a_reaction_causes_in_a_flagpole(cells):
    row = {"mark": "A", "height": 14, "shape": "W10X49", "dead": 150, "dead_flange1": 20} | cells
    result = selector.check(selector.read_schedule(pd.DataFrame([row])))
    found, lcx = steps(result), result.segments[0].lcx
    assert lcx == pytest.approx(2.1 * 14, rel=0.01)
    assert (found["B1"], found["Cb"]) == pytest.approx((1 / (1 - 210 / euler(272, lcx)), 1))


def test_direct_analysis_reduces_the_stiffness_in_pe1():
    assert ratios(checked("direct.csv")) == pytest.approx({"A": 0.96}, abs=0.005)
    assert ratios(checked("direct.csv", stability="direct")) == pytest.approx({"A": 1.05}, abs=0.005)
    member = {"length": 20, "pu": 250, "muy": 12, "shapes": "W10X49,W10X54"}
    assert (selector.pick(**member).shape, selector.pick(**member, stability="direct").shape) == (
        "W10X49",
        "W10X54",
    )


@pytest.mark.parametrize(("method", "alpha", "dead"), [("lrfd", 1.0, 1.4), ("asd", 1.6, 1.0)])
def test_tau_b_in_pe1_counts_the_columns_own_weight(schedule, method, alpha, dead):
    building = schedule("mark,height,shape,dead,dead_my", "A,14,W14X90,600,10")
    found = steps(selector.check(building, method=method, stability="direct", self_weight="chosen"))
    force = alpha * dead * (600 + 14 * 0.090)
    assert found["B1"] == pytest.approx(1 / (1 - force / (0.8 * tau_b(force / 1325) * euler(362, 14))))


def test_direct_analysis_leaves_no_strength_from_pns_on(schedule):
    building = schedule("mark,height,shape,pu,mux,lx,ly", "A,14,W14X90,1330,1,0,0")
    assert selector.check(building, stability="direct").segments[0].ratio == math.inf


def test_direct_analysis_warns_of_a_k_from_sway(schedule):
    building = schedule("mark,height,shape,pu,kx", "A,14,W14X90,300,1.6", "B,14,W14X90,300,")
    assert any(
        "above 1 for A," in w and "K = 1" in w for w in selector.check(building, stability="direct").warnings
    )
    assert not selector.check(building).warnings


@pytest.mark.parametrize(
    ("columns", "cells"), [("dead,wind", "200,50"), ("pu,mux", "200,50"), ("case,pu", "C1,200")]
)
def test_forces_that_may_be_lateral_draw_the_method_and_its_conditions(schedule, columns, cells):
    building = schedule(f"mark,height,shape,{columns}", f"A,14,W14X90,{cells}")
    for stability, words in (
        ("effective-length", ("Appendix 7.2", "1.5")),
        ("direct", ("Chapter C", "stiffness")),
    ):
        (warning,) = selector.check(building, stability=stability).warnings
        assert all(word in warning for word in (*words, "B2", "notional loads"))


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_method_survives_being_read_back(run, tmp_path, suffix):
    saved = tmp_path / f"sized.{suffix}"
    first = run("optimize", FAULTS / "direct.csv", "--stability", "direct", "--out", saved, "--json").json
    again = run("check", saved, "--json").json
    assert again["rules"]["stability"] == "direct"
    assert again["segments"][0]["ratio"] == pytest.approx(first["segments"][0]["ratio"])


def test_a_what_if_varies_the_method(run):
    vary = ("--vary", "stability=effective-length,direct", "--shapes", "W10")
    scenarios = run("whatif", FAULTS / "direct.csv", *vary, "--json").json["scenarios"]
    assert [scenario["weight_lb"] for scenario in scenarios] == [20 * 49, 20 * 54]


def test_cb_is_one_also_where_the_chart_gives_a_flagpoles_k():
    assert ratios(checked("flagpole.csv")) == pytest.approx({"CHART": 1.19, "TYPED": 1.19}, abs=0.005)


@pytest.mark.parametrize(
    ("columns", "cells", "Cb"),
    [("sway_y,ga_y,gb_y", "yes,1,1", 5 / 3), ("sway_y,ga_y,gb_y,cb", "yes,1000,1,1.2", 1.2), ("kz", "2", 1)],
)
def test_only_a_flagpole_loses_its_cb_and_a_given_one_stands(schedule, columns, cells, Cb):
    building = schedule(f"mark,height,shape,pu,mux_bottom,{columns}", f"A,14,W14X43,10,100,{cells}")
    assert steps(selector.check(building))["Cb"] == pytest.approx(Cb)


def test_tau_b_belongs_to_each_combination():
    result = checked("tau-b.csv", tau_b=True)
    assert ratios(result) == pytest.approx({"BOTH": 1.01, "ALONE": 1.01}, abs=0.005)
    assert [check.lcx for check in result.segments] == pytest.approx([14 * k_factor(2, 2, sway=True)] * 2)


@pytest.mark.parametrize(("case", "load"), [("wind", 900), ("other", 0)])
def test_a_neighbours_tau_b_is_that_of_the_case_with_the_same_name(schedule, case, load):
    building = schedule(
        "mark,level,height,case,shape,pu,mux,sway_x,girders_x,base_x",
        "A,L2,14,wind,W14X90,800,300,yes,800@20,fixed",
        "A,L2,14,gravity,W14X90,1000,0,yes,800@20,fixed",
        "A,L3,14,gravity,W14X90,990,0,,,",
        f"A,L3,14,{case},W14X90,900,0,,,",
    )
    lower = selector.check(building, tau_b=True).segments[0]
    G = (tau_b(800 / 1325) + tau_b(load / 1325)) * 999 / 14 / 40
    assert (lower.combination, lower.lcx) == ("wind", pytest.approx(14 * k_factor(G, 1, sway=True)))


def test_pe1_takes_the_elastic_k():
    assert steps(checked("b1.csv", tau_b=True))["B1"] == pytest.approx(1.234, abs=5e-4)


def test_tau_b_takes_the_strength_of_a_slender_cross_section():
    assert k_factor(2, 2, True, shape="W21X44", load=400) == pytest.approx(1.498, abs=5e-4)
    assert k_factor(2, 2, True, shape="W21X44", load=400, spec="360-10") == pytest.approx(1.562, abs=5e-4)
    picked = selector.pick(shapes="W21X44", length=10, ly=2, pu=400, sway_x="yes", ga_x=2, gb_x=2, tau_b=True)
    assert picked.choices[0].check.lcx == pytest.approx(14.98, abs=5e-3)


def test_girders_do_not_restrain_warping():
    member = {"length": 24, "sway_y": "no", "ga_y": 0.5, "gb_y": 0.5}
    welded = selector.strength("WI", settings=FAULTS / "built-up.toml", **member)
    assert (welded.lrfd, welded.lcz) == pytest.approx((1071.0, 24), abs=0.05)
    assert selector.strength("C15X50", **member).lcz == 24
    assert selector.strength("C15X50", length=24, ends="fixed-fixed").lcz == pytest.approx(0.65 * 24)
    rolled = selector.strength("W14X90", lx=0, **member)
    assert rolled.lrfd == pytest.approx(selector.strength("W14X90", lcx=0, lcy=rolled.lcy).lrfd)


def random_frame(rng, marks="AB", stories=3):
    rows = []
    for mark, story in product(marks, range(stories)):
        row = {"mark": mark, "level": f"L{story + 2}", "height": rng.choice((10, 14))}
        row |= {"dead": 130 * (stories - story), "live": rng.uniform(30, 150), "wind": rng.uniform(0, 200)}
        for axis, size in (("x", 60), ("y", 12)):
            row |= {f"wind_m{axis}_{end}": rng.uniform(-size, size) for end in ("top", "bottom")}
            row[f"sway_{axis}"] = rng.choice(("yes", "no"))
            row[f"girders_{axis}"] = f"{rng.choice((60, 300, 900))}@25"
            row[f"base_{axis}"] = None if story else rng.choice(("pinned", "fixed"))
        row[rng.choice(("dead_flange1", "dead_web1", "dead_mx"))] = rng.choice((0, 15))
        rows.append(row)
    return rows


def random_rules(seed):
    stability, moments = (
        ("effective-length", "direct")[seed % 2],
        ("first-order", "second-order")[seed // 2 % 2],
    )
    return {"stability": stability, "moments": moments, "tau_b": seed < 6, "self_weight": "chosen"}


@pytest.mark.parametrize("seed", range(8))
def test_the_grid_equals_the_full_check_and_neither_weight_nor_stiffness_helps(seed):
    building = selector.read_schedule(pd.DataFrame(random_frame(random.Random(seed))))
    checker = checker_for_search(
        building, make_rules(random_rules(seed) | {"shapes": "W12,W14,W21,HSS12X6"}), []
    )
    size, rng = checker.eligible.shape, np.random.default_rng(seed)
    every, (segments, shapes) = np.arange(size[0]), (index.ravel() for index in np.indices(size))
    weight = rng.uniform(0, 10, size)
    near = checker.axial.stiffness(every[:, None], rng.integers(size[1], size=size)) / 2
    around = Surroundings(weight, Neighbours(near, near))
    grid = checker.passes(every, around)
    checks = checker.check(segments, shapes, around.cells(segments, shapes, size))
    assert grid.ravel().tolist() == [check.passes for check in checks]
    assert grid.any() and not grid.all()
    for more in (1, 5, 25, 125):
        assert not (checker.passes(every, Surroundings(weight + more, around.neighbours)) & ~grid).any()
        stiffer = near * rng.uniform(1, 1 + more / 10, near.shape)
        assert not (checker.passes(every, Surroundings(weight, Neighbours(stiffer, near))) & ~grid).any()


@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_under_tau_b_is_the_lightest_schedule_that_checks(seed):
    rows, rules = random_frame(random.Random(seed), "A", 2), random_rules(seed)
    shapes, weights = ("W10X49", "W10X60", "W12X72", "W14X90", "W14X132"), []
    for sizes in product(shapes, repeat=2):
        result = selector.check(selector.read_schedule(pd.DataFrame(rows).assign(shape=sizes)), **rules)
        weights += [result.weight_lb] * (result.status == "pass")
    found = selector.optimize(
        selector.read_schedule(pd.DataFrame(rows)),
        shapes=shapes,
        splice_every=1,
        stack="free",
        gap=0,
        **rules,
    )
    assert (found.status, found.weight_lb) == ("optimal", min(weights))


@pytest.mark.parametrize(("lower", "upper", "Cb"), [("0,0", "0,100", 1), ("0,100", "-100,100", 12.5 / 5.5)])
def test_under_direct_analysis_the_top_storys_own_moments_tell_if_it_may_be_a_flagpole(
    schedule, lower, upper, Cb
):
    """Cb is 1 for a cantilever (Section F1), and Equation F1-1 in reverse curvature."""
    rows = (f"A,L2,20,W14X43,30,{lower}", f"A,L3,20,W14X43,15,{upper}")
    building = schedule("mark,level,height,shape,pu,mux_top,mux_bottom", *rows)
    assert steps(selector.check(building, stability="direct"), 1)["Cb"] == pytest.approx(Cb)
