"""Cases that may act apart never cancel."""

import random
from itertools import compress, product

import pytest

import selector

HEADER = ("Frame,Station,OutputCase,CaseType,P,M2,M3", "Text,ft,Text,Text,Kip,Kip-ft,Kip-ft")


@pytest.fixture
def column(csv_file, frames):
    """A 14 ft W10X49 under cases of compression, Mx at the bottom and the top, and My likewise."""

    def column(cases, **options):
        lines = [
            f"1,{at},{name},LinStatic,{-p},{my},{mx}"
            for name, (p, mx0, mx1, my0, my1) in cases.items()
            for at, mx, my in ((0, mx0, my0), (14, mx1, my1))
        ]
        table = frames("1,A,L2,14,W10X49", more=",shape")
        return selector.read_schedule(csv_file(*HEADER, *lines), frames=table, **options)

    return column


def ratio(building):
    return selector.check(building).segments[0].ratio


def test_opposite_live_cases_do_not_cancel(faults, frames, schedule):
    table = frames("1,C1,Story1,14,W10X33", more=",shape")
    found = selector.check(selector.read_schedule(faults / "patterns.csv", frames=table)).segments[0]
    # Under Live1 alone, by H1-1a: 184/253 + (8/9)(144/146), with the Manual's strengths of a W10X33.
    assert found.ratio == pytest.approx(1.61, abs=0.005)
    assert "Live" in found.combination


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_patterns_survive_an_output_that_is_read_back(faults, run, tmp_path, suffix):
    out = tmp_path / f"sized.{suffix}"
    first = run("optimize", faults / "patterns.csv", "--heights", "14ft", "--json", "--out", out).json
    again = run("check", out, "--json", "--strict").json
    assert "Live" in again["segments"][0]["combination"]
    assert again["segments"][0]["ratio"] == pytest.approx(first["segments"][0]["ratio"])


@pytest.mark.parametrize("name", ["Live", "RoofLive", "Snow", "Rain"])
def test_an_uplift_case_does_not_lighten_another(column, name):
    dead, down = {"Dead": (100, 0, 0, 0, 0)}, {f"{name}1": (150, 0, 0, 0, 0)}
    assert ratio(column(dead | down | {f"{name}2": (-90, 0, 0, 0, 0)})) == ratio(column(dead | down))


def test_dead_cases_always_act_together(column):
    both = column({"Dead": (100, 0, 40, 0, 0), "SDL": (50, 0, -40, 0, 0)})
    assert ratio(both) == ratio(column({"Dead": (150, 0, 0, 0, 0)}))


def test_live_cases_that_only_push_need_no_patterns(column):
    building = column({"Dead": (100, 0, 9, 0, 0), "Live1": (40, 0, 0, 0, 0), "Live2": (30, 0, 0, 0, 0)})
    assert len(building.segments[0].rows) == 1


def test_the_tension_of_a_live_envelope_is_kept(csv_file, frames):
    lines = [
        f"1,{at},{case},{p},0,0"
        for case, p in (("Dead,", -10), ("Live,Max", 90), ("Live,Min", -50))
        for at in (0, 14)
    ]
    path = csv_file("Frame,Station,OutputCase,StepType,P,M2,M3", *lines)
    building = selector.read_schedule(path, frames=frames("1,A,L2,14"), units="us")
    assert selector.takedown(building).segments[0].uplift == pytest.approx(1.6 * 90 - 1.2 * 10)


@pytest.mark.parametrize("seed", range(12))
def test_the_ratio_is_that_of_the_worst_pattern_by_brute_force(column, seed):
    """Equal up to four cases of a type, and never lower with more."""
    rng = random.Random(seed)

    def forces(least, most):
        return (rng.randint(least, most), *(rng.randint(-m, m) for m in (25, 25, 8, 8)))

    names = [f"Live{i}" for i in range(2 + seed % 4)] + ["Snow1", "Snow2"] * (seed % 4 == 0)
    variable = {name: forces(-20, 50) for name in names}
    always = {"Dead": forces(20, 90)} | ({"WX": forces(-150, 150)} if seed % 3 == 0 else {})
    worst = 0.0
    for on in product((False, True), repeat=len(names)):
        summed = {
            kind: tuple(map(sum, zip(*parts, strict=True)))
            for kind in ("Live", "Snow")
            if (parts := [variable[name] for name in compress(names, on) if name.startswith(kind)])
        }
        worst = max(worst, ratio(column(always | summed, sign_check=False)))
    found = ratio(column(always | variable, sign_check=False))
    assert found >= worst - 1e-9 if len(names) == 5 else found == pytest.approx(worst)


def test_a_pattern_needs_a_name_and_an_unmarked_row_is_no_pattern(refusal):
    header = "mark,height,case,patterned,dead,live"
    assert "column patterned" in refusal(header, "A,13,,yes,100,40")
    assert "differs from row" in refusal(header, "A,13,a,,100,40", "A,13,b,no,100,30")
