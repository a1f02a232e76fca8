import itertools

import numpy as np
import pandas as pd
import pytest

import selector
from selector import InputError, k_factor, pick, strength, table
from selector.grid import builder


def test_strength_reports_every_limit_state_and_element(run):
    found = run("strength", "W16X31", "--lcx", 10, "--lcy", 5, "--lcz", 10, "--json").json
    assert [state["equation"][:4] for state in found["limit_states"]] == ["E3-2", "E3-2", "E4-2"]
    assert [(element["name"], element["slender"]) for element in found["elements"]] == [
        ("flange", False),
        ("web", True),
    ]
    assert (found["slenderness"], found["slenderness_class"]) == (pytest.approx(60 / 1.17), "intermediate")


def test_strength_in_the_terminal_and_in_si(run):
    assert "LRFD 927.5 kips, ASD 617.1 kips" in run("strength", "W14X90", "--lcx", 30, "--lcy", 15).out
    assert "LRFD 4,125." in run("strength", "W14X90", "--lcx", 9.144, "--lcy", 4.572, "--units", "si").out


def test_a_zero_length_is_valid_json(run):
    found = run("strength", "W14X90", "--lc", 0, "--json").json
    assert (found["nominal"], found["critical_load"]) == (1325, None)


def test_the_curve_passes_through_the_members_own_strength():
    found = strength("WT7X15", lc=30)
    assert found.curve().iloc[-1].tolist() == pytest.approx([30, found.lrfd, found.asd])


def test_pick_gives_the_lightest_of_each_series(run):
    found = run("pick", "--dead", 165, "--live", 535, "--lc", 26, "--json").json
    assert (found["shape"], found["required"]) == ("W14X132", 1054)
    assert [choice["shape"] for choice in found["choices"]] == ["W14X132", "W12X170"]


def test_pick_remembers_dead_load_alone():
    assert pick(dead=560, live=68, lc=14).required == pytest.approx(784)


def test_an_overloaded_member_gets_no_shape(run):
    found = run("pick", "--pu", 700, "--lc", 14, "--shapes", "W8", "--json")
    assert (found.status, found.json["shape"]) == (1, None)
    assert "W8X67" in found.json["reasons"][0]
    assert pick(pu=700, lc=14).shape == "W12X72"
    assert "W10X77 (depth 10.6 in." in pick(pu=700, lc=14, max_depth=9).reasons[1]


@pytest.mark.parametrize(
    "cells",
    [
        {"pu": 400, "mux": 250, "muy": 80},
        {"dead": 100, "live": 80, "wind": 60, "dead_mx": 40, "ly": 7},
        {"pu": 300, "ga_x": 2, "base_x": "pinned", "sway_x": "yes", "ly": 5},
    ],
)
def test_pick_agrees_with_optimize(cells):
    alone = selector.optimize(selector.read_schedule(pd.DataFrame([{"mark": "A", "height": 14, **cells}])))
    found = pick(length=14, **cells)
    assert (found.shape, found.ratio) == (alone.segments[0].shape, pytest.approx(alone.segments[0].ratio))


def test_a_lone_member_counts_a_like_column_beyond_its_girders():
    found = strength("W12X96", length=12, girders_x="2*W18X50@20", base_x="fixed", sway_x=True)
    assert found.lcx == pytest.approx(12 * k_factor(2 * 833 / 12 / 80, 1, sway=True))


def test_pick_reports_the_connectors_needed(run):
    found = run("pick", "--pu", 150, "--lc", 8, "--shapes", "2L4X3-1/2X3/8X3/4LLBB", "--json").json
    assert found["connectors"] == 2  # Design Example E.5


def test_a_load_table_stops_at_200_and_marks_slender_shapes(run):
    # W14X43: ry 1.89, so Lc/r passes 200 at 31.5 ft.
    shapes = run("table", "W14X132,W14X43", "--lc", "30..32", "--json").json["shapes"]
    assert [(s["shape"], s["slender"], s["lrfd"][2] is None) for s in shapes] == [
        ("W14X132", False, False),
        ("W14X43", True, True),
    ]
    lines = [line.split() for line in run("table", "W14X132", "--lc", "0..40:10").out.splitlines()]
    assert ["30", "594", "893"] in lines and ["rx/ry", "1.67"] in lines  # Manual Table 4-1a


def test_a_table_about_one_axis_matches_the_manuals_tee_tables():
    x, y = (table("WT7X34", [20], axis=axis).columns[0].lrfd[0] for axis in "xy")
    assert (x, y) == pytest.approx((128, 222), rel=0.006)


def test_the_stress_and_tau_b_tables_follow_their_equations():
    stress = table("stress", fy=65).to_frame().set_index("slenderness")
    Fe = np.pi**2 * 29000 / 60**2
    assert stress.lrfd[60] == pytest.approx(0.9 * 65 * 0.658 ** (65 / Fe))
    tau_b = table("tau-b").to_frame().set_index("stress")
    assert (tau_b.lrfd[40], tau_b.asd[25], tau_b.asd[15]) == pytest.approx((0.64, 0.64, 1))
    assert np.isnan(tau_b.asd[40])


@pytest.mark.parametrize(
    "command",
    [
        "strength W12X50 --lc 20 --spec euler",
        "pick --pa 65 --lc 12 --spec euler",
        "table W8 --spec euler",
        "table stress --spec euler",
    ],
)
def test_a_teaching_method_is_marked_in_every_output(run, tmp_path, command):
    found = run(*command.split(), "--out", tmp_path / "a.csv", "--out", tmp_path / "a.json")
    assert all("teaching" in text for text in (found.out, *(path.read_text() for path in tmp_path.iterdir())))


def test_kfactor_takes_g_or_members(run):
    assert run("kfactor", "--ga", 0.95, "--gb", 10, "--sway", "--json").json["k"] == pytest.approx(
        1.85, abs=0.05
    )
    found = run(
        "kfactor", "--columns-a", "2*W12X96@12", "--girders-a", "800@20", "--gb", "fixed", "--json"
    ).json
    assert (found["ga"], found["gb"], found["sway"]) == (pytest.approx(2 * 833 / 12 / 40), 1, False)


def test_kfactor_works_out_tau_b_from_a_shape_and_its_load(run):
    # Textbook example 4.13: a W10X54 under 440 kips has τb = 0.987.
    found = run("kfactor", "--ga", 1.52, "--gb", 1.36, "--sway", "--shape", "W10X54", "--load", 440, "--json")
    assert (found.json["tau_b"], found.json["ga"]) == pytest.approx((0.987, 0.987 * 1.52), abs=1e-3)


def test_a_member_is_at_least_as_long_as_its_length_for_twisting():
    # Two connectors in 24 ft are 96 in. apart. ry is 1.65, and one angle's rz 0.783.
    found = strength("2L4X4X1/4", lcx=8, lcy=4, lcz=24, connectors=2)
    modified = np.hypot(48 / 1.65, 0.5 * 96 / 0.783)
    assert found.limit_states[1].elastic_stress == pytest.approx(np.pi**2 * 29000 / modified**2)


def test_without_a_length_the_member_is_braced_against_twisting_at_lcz():
    found = pick(pu=200, mux=200, lcx=30, lcy=15, lcz=15, shapes="W14")
    stated = pick(pu=200, mux=200, length=30, ly=15, lb=15, shapes="W14")
    assert (found.shape, found.ratio) == (stated.shape, pytest.approx(stated.ratio))


@pytest.mark.parametrize("axis", "xy")
def test_a_table_about_one_axis_lets_a_single_angle_twist(axis):
    found = strength("L6X6X5/16", lc=3)
    assert found.limit_state == "flexural-torsional buckling"
    assert table("L6X6X5/16", [3], axis=axis).columns[0].lrfd[0] == pytest.approx(found.lrfd)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("strength W14X91 --lc 10", "W14X90"),
        ("strength W14X90", "No length is given"),
        ("strength W14X90 --lcy 10", "No length is given about x"),
        ("strength W14X90 --lc -1", "--lc: -1 must be zero or more"),
        ("strength W14X90 --lc nan", "--lc"),
        ("strength W14X90 --lc 10 --kx 2", "--kx needs the member's --length"),
        ("strength W14X90 --length 10 --kx 2 --ends-x fixed-free", "--ends-x: cannot stand together"),
        ("strength W14X90 --lc 10 --fy 50000", "--fy"),
        ("strength HSS8X8X1/2 --lc 10 --grade A992", "not made in A992"),
        ("pick --lc 10", "No load"),
        ("pick --lc 10 --dead -100", "compression positive"),
        ("pick --lc 10 --pu 100 --method asd", "pu"),
        ("pick --lc 10 --pu 100 --set deadmx=4", "Did you mean dead_mx"),
        ("table W14 --lc 40..0", "not a range"),
        ("table W14 --axis z", "not one of x, y"),
        ("table tau-b --spec asd-89", "no τb"),
        ("kfactor --ga 1", "--gb"),
        ("kfactor --ga 2 --gb 2 --load 440", "both --shape and --load"),
        ("kfactor --ga 2 --gb 2 --shape W10X54 --load 900", "yields"),
        ("kfactor --ga 2 --gb 2 --sway --tau-b 0", "τb"),
        ("strength W14X90 --lc 10 --braces-z 4", "--braces-z needs the member's --length"),
    ],
)
def test_bad_input_gets_status_2_and_its_cure(run, command, words):
    found = run(*command.split())
    assert (found.status, found.out) == (2, "")
    assert words in found.err and "row 1" not in found.err


def test_the_grid_has_lengths_down_and_shapes_across():
    found = selector.strength_grid(shapes="W14", lc=range(41), jobs=2)
    assert found.loc[30, "W14X132"] == pytest.approx(893, rel=1e-3)  # Manual Table 4-1a


def test_the_grid_is_the_same_however_it_is_cut_up_and_shared(monkeypatch):
    shapes, lengths = "W8,L,WT5,Pipe", np.linspace(0, 30, 700)
    whole = selector.strength_grid(shapes, lengths, jobs=1)
    monkeypatch.setattr(builder, "CELLS_PER_BLOCK", 500)
    monkeypatch.setattr(builder, "PARALLEL_FROM", 0)
    assert selector.strength_grid(shapes, lengths, jobs=2).equals(whole)


@pytest.mark.parametrize("lc", [range(10**9), itertools.count()])
def test_a_grid_past_the_limit_is_refused(lc):
    with pytest.raises(InputError, match="grid cells"):
        selector.strength_grid("W,HSS,2L", lc)


@pytest.mark.parametrize("lc", [[], [-1], [float("nan")], ["long"]])
def test_a_grid_needs_real_lengths(lc):
    with pytest.raises(InputError):
        selector.strength_grid("W14", lc)
