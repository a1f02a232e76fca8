"""The whole catalog: properties that must hold, and a plain scalar reading of Chapter E to compare with."""

import math
import re

import numpy as np
import pytest

from selector import InputError, strength
from selector.api.members.tables import strength_grid
from selector.shapes.builtup import built_up
from selector.shapes.catalog import catalog

E, G = 29000, 11200
FAMILIES = sorted(set(catalog().family.tolist()))
SPECS = ("360-22", "360-10", "asd-89", "euler")


@pytest.mark.parametrize("fy", [36, 65])
@pytest.mark.parametrize("spec", SPECS)
def test_strength_is_positive_within_yield_and_falls_with_length(spec, fy):
    grid = strength_grid(FAMILIES, np.r_[0:10:0.25, 10:61:1.0], spec=spec, fy=fy, method="asd")
    area = catalog().area[[catalog().position[label] for label in grid.columns]]
    assert grid.shape[1] == 2299
    assert np.isfinite(grid.to_numpy()).all() and (grid.to_numpy() > 0).all()
    factor = {"asd-89": 5 / 3, "euler": 1}.get(spec, 1.67)
    assert (grid.to_numpy() * factor <= fy * area * (1 + 1e-12)).all()
    # The effective widths of 360-10 start with a step of 0.55% of a web, those of HSS in 360-22 with 0.09%.
    assert (grid.to_numpy()[1:] <= grid.to_numpy()[:-1] * (1.004 if spec == "360-10" else 1.001)).all()


def column_curve(Fy, Fe):
    return 0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe


def by_the_book(p, lcx, lcy, lcz, Fy, connectors):
    """Pn by 360-22, one shape at a time, with welded connectors."""
    A, form, root = p["area"], p["form"], math.sqrt(E / Fy)
    x, y = 12 * lcx / p["rx"], 12 * lcy / p["ry"]
    if form == "angle":
        x, y = (12 * max(lcx, lcy) / r for r in (math.sqrt(p["Iw"] / A), p["rz"]))
    if form == "double-angle" and (a_ri := 12 * max(lcx, lcy, lcz) / (connectors + 1) / p["ri"]) > 40:
        y = math.hypot(y, 0.5 * a_ri)
    Fex, Fey = math.pi**2 * E / x**2, math.pi**2 * E / y**2
    resistance = math.pi**2 * E * p["Cw"] / (12 * lcz) ** 2 + G * p["J"]
    Fez, twisting = resistance / (A * p["ro"] ** 2), math.inf
    if form in ("I", "box", "round") and lcz > lcy:
        twisting = resistance / (p["Ix"] + p["Iy"])
    elif form in ("tee", "double-angle", "channel") or (form == "angle" and p["b"] == p["d"]):
        F, H = Fey if form in ("tee", "double-angle") else Fex, p["H"]
        twisting = (F + Fez) / (2 * H) * (1 - math.sqrt(1 - 4 * F * Fez * H / (F + Fez) ** 2))
    elif form == "angle":
        alpha = math.atan(p["tan_a"])
        centre = complex(p["x"] - p["t"] / 2, p["y"] - p["t"] / 2) * complex(
            math.cos(alpha), -math.sin(alpha)
        )
        f = np.polynomial.Polynomial([0, 1])
        cubic = (f - Fex) * (f - Fey) * (f - Fez)
        cubic -= f**2 * ((f - Fey) * centre.real**2 + (f - Fex) * centre.imag**2) / p["ro"] ** 2
        twisting = cubic.roots().real.min()
    Fn = column_curve(Fy, min(Fex, Fey) if form == "angle" else min(Fex, Fey, twisting))
    if form == "round":
        return Fn * A * (1 if p["D_t"] <= 0.11 * E / Fy else min(0.038 * E / (Fy * p["D_t"]) + 2 / 3, 1))

    free, web, wall = (0.22, 1.49), (1.49, 0.18, 1.31), (1.40, 0.20, 1.38)
    touching = 0.56 if p["label"].count("X") == 2 else 0.45
    first, second = {
        "I": ((4, "tf", 0.56, *free), (1, "tw", *web)),
        "channel": ((2, "tf", 0.56, *free), (1, "tw", *web)),
        "tee": ((2, "tf", 0.56, *free), (1, "tw", 0.75, *free)),
        "angle": ((1, "t", 0.45, *free), (1, "t", 0.45, *free)),
        "double-angle": ((2, "t", touching, *free), (2, "t", 0.45, *free)),
        "box": ((2, "t", *wall), (2, "t", *wall)),
    }[form]
    Ae = A
    for ratio, (count, t, limit, c1, c2) in ((p["b_t"], first), (p["h_t"], second)):
        if ratio > limit * root * math.sqrt(Fy / Fn):
            b, Fel = ratio * p[t], (c2 * limit * root / ratio) ** 2 * Fy
            Ae -= count * (b - min(b, b * (1 - c1 * math.sqrt(Fel / Fn)) * math.sqrt(Fel / Fn))) * p[t]
    if form == "angle" and p["h_t"] > 0.71 * root:
        return min(Fn * Ae, column_curve(Fy, twisting) * A)
    return Fn * Ae


def test_random_members_of_every_family_match_a_scalar_reading_of_the_specification():
    random, known = np.random.default_rng(4), catalog()
    thin_angles = np.flatnonzero(known.single_angle & (known.h_t > 15))
    some = [random.choice(np.flatnonzero(known.family == family), 12) for family in FAMILIES]
    for i in np.concatenate([*some, thin_angles]):
        p, (lcx, lcy, lcz) = known.row(i), random.uniform(1, 14, 3)
        found = strength(p["label"], lcx=lcx, lcy=lcy, lcz=lcz, fy=65, connectors=2)
        assert found.nominal == pytest.approx(by_the_book(p, lcx, lcy, lcz, 65, 2), rel=1e-7), p["label"]
        assert found.nominal == pytest.approx(min(state.nominal for state in found.limit_states), rel=1e-3)
        assert [state.name for state in found.limit_states if state.governs] == [found.limit_state]


@pytest.mark.parametrize(
    ("shape", "lengths", "lrfd", "limit_state"),
    [
        ("W14X90", {"lcx": 30, "lcy": 15}, 927.5, "flexural buckling about x"),
        ("W14X90", {"lcx": 15, "lcy": 30}, 596.8, "flexural buckling about y"),
        ("W14X90", {"lcx": 10, "lcy": 10, "lcz": 30}, 838.3, "torsional buckling"),
        ("HSS12X8X3/16", {"lc": 24}, 151.3, "flexural buckling about y with local buckling"),
        ("W16X31", {"lc": 5}, 313.2, "flexural buckling about y with local buckling"),
        ("HSS20.000X0.250", {"lc": 14}, 573.3, "flexural buckling about y with local buckling"),
        ("HSS6.625X0.280", {"lc": 12}, 173.4, "flexural buckling about y"),
        ("W14X90", {"lc": 0}, 0.9 * 50 * 26.5, "yielding"),
    ],
)
def test_members_that_other_tools_get_wrong(shape, lengths, lrfd, limit_state):
    found = strength(shape, **lengths)
    assert (found.shape, found.lrfd, found.limit_state) == (shape, pytest.approx(lrfd, rel=1e-3), limit_state)


# L5X3X1/2: rx 1.58, ry 0.824, rz 0.642.
@pytest.mark.parametrize(
    ("length", "method", "leg", "slenderness"),
    [
        (5, "planar", "long", 72 + 0.75 * 60 / 0.824),
        (8, "planar", "long", 32 + 1.25 * 96 / 0.824),
        (5, "space", "long", 60 + 0.8 * 60 / 0.824),
        (8, "space", "long", 45 + 96 / 0.824),
        (5, "planar", "short", 72 + 0.75 * 60 / 1.58 + 4 * (25 / 9 - 1)),
        (9, "planar", "short", 0.95 * 108 / 0.642),
        (5, "space", "short", 60 + 0.8 * 60 / 1.58 + 6 * (25 / 9 - 1)),
        (10, "space", "short", 0.82 * 120 / 0.642),
        (5, None, "long", 72 + 0.75 * 60 / 0.824),
    ],
)
def test_an_angle_loaded_through_one_leg_takes_the_slenderness_of_e5(length, method, leg, slenderness):
    found = strength("L5X3X1/2", lc=length, angle_method=method, connected_leg=leg)
    assert found.slenderness == pytest.approx(slenderness)
    assert found.nominal == pytest.approx(3.75 * column_curve(50, math.pi**2 * E / slenderness**2))


@pytest.mark.parametrize(
    ("shape", "options", "words"),
    [
        ("L8X4X1/2", {"lc": 5, "angle_method": "planar"}, "under 1.7"),
        ("L5X3X1/2", {"lc": 10, "angle_method": "planar"}, "slenderness of 200"),
        ("L5X3X1/2", {"lc": 5, "angle_method": "planar", "spec": "asd-89"}, "no Section E5"),
        (built_up("rolled", form="round", OD=30, t=0.1, area=9.39, Ix=1050), {"lc": 5}, "too thin"),
        ("W14X90", {"lc": 5, "spec": "asd-89", "method": "lrfd"}, "no LRFD"),
        ("timber 3x7", {"lc": 5, "e": 1400, "fc": 1}, "--spec euler"),
    ],
)
def test_a_case_outside_a_clause_is_an_error(shape, options, words):
    with pytest.raises(InputError, match=words):
        strength(shape, **options)


# 2L4X3-1/2X3/8X3/4LLBB at 8 ft: ry 1.69, and the single angle's rz 0.719.
@pytest.mark.parametrize(
    ("kind", "connectors", "modified"),
    [
        ("snug-tight", 2, math.hypot(96 / 1.69, 32 / 0.719)),
        ("snug-tight", 3, math.hypot(96 / 1.69, 24 / 0.719)),
        ("pretensioned", 2, math.hypot(96 / 1.69, 0.5 * 32 / 0.719)),
        ("welded", 3, 96 / 1.69),
    ],
)
def test_connectors_modify_only_the_slenderness_about_y(kind, connectors, modified):
    x, y, _ = strength("2L4X3-1/2X3/8X3/4LLBB", lc=8, connectors=connectors, connector_type=kind).limit_states
    assert x.elastic_stress == pytest.approx(math.pi**2 * E / (96 / 1.25) ** 2)
    assert y.elastic_stress == pytest.approx(math.pi**2 * E / modified**2)


@pytest.mark.parametrize(
    ("shape", "Q"),
    [
        ("HP14X73", 1.415 - 0.74 * 14.6 / 2 / 0.505 * math.sqrt(50 / E)),
        ("L6X6X5/16", 1.34 - 0.76 * 19.2 * math.sqrt(50 / E)),
        ("WT7X15", 0.69 * E / (50 * (6.92 / 0.27) ** 2)),
        ("WT7X21.5", 1.908 - 1.22 * 6.83 / 0.305 * math.sqrt(50 / E)),
        ("HSS20.000X0.250", 0.038 * E / (50 * 20 / 0.233) + 2 / 3),
    ],
)
def test_360_10_reduces_a_stub_by_q(shape, Q):
    found = strength(shape, lc=0, fy=50, spec="360-10")
    assert found.nominal == pytest.approx(Q * 50 * found.area, rel=1e-6)


def test_the_iterated_stress_of_360_10_is_the_load_over_the_effective_area():
    found = strength("HSS8X4X1/8", lc=15, spec="360-10")
    steps = {step.symbol: step.value for step in found.steps}
    assert steps["f"] == pytest.approx(found.nominal / (steps["Qa"] * found.area), rel=1e-6)
    assert found.nominal > strength("HSS8X4X1/8", lc=15, spec="360-10", hss_stress="fy").nominal


@pytest.mark.parametrize(
    ("shape", "Fa"),
    [
        ("W14X90", 0.6 * 50),
        ("HP14X73", 0.6 * 50 * (1.293 - 0.00309 * 14.6 / 2 / 0.505 * math.sqrt(50))),
        ("L6X6X5/16", 0.6 * 50 * (1.340 - 0.00447 * 19.2 * math.sqrt(50))),
        ("WT7X15", 0.6 * 20_000 / (6.92 / 0.27) ** 2),
        ("HSS20.000X0.250", 662 / (20 / 0.233) + 0.4 * 50),
        # The web's clear depth is 15.9 - 2 × 0.44, and f = 30 ksi.
        (
            "W16X31",
            30 * (1 - (15.02 - 253 * 0.275 / 30**0.5 * (1 - 44.3 * 0.275 / 15.02 / 30**0.5)) * 0.275 / 9.13),
        ),
    ],
)
def test_asd_89_reduces_a_stub_by_its_appendix(shape, Fa):
    found = strength(shape, lc=0, fy=50, spec="asd-89")
    assert (found.asd / found.area, found.lrfd) == (pytest.approx(Fa, rel=1e-6), None)


@pytest.mark.parametrize("fy", [36, 50, 65])
def test_the_appendix_of_1989_agrees_with_the_q_of_360_10(fy):
    """360-10 has the same rules for legs and stems, with E written out and the constants rounded anew."""
    shapes = "L,WT,MT,ST"
    old = strength_grid(shapes, [0], fy=fy, spec="asd-89").to_numpy() / 0.6
    new = strength_grid(shapes, [0], fy=fy, spec="360-10").to_numpy() / 0.9
    assert old == pytest.approx(new, rel=0.011)


def test_a_sheet_of_360_10_cites_section_e7_for_a_slender_member():
    cited = {
        shape: [step.equation for step in strength(shape, lc=5, spec="360-10").steps if step.symbol == "Pn"]
        for shape in ("W14X90", "W16X31")
    }
    assert cited == {"W14X90": ["E3-1"], "W16X31": ["E7-1"]}


def test_eulers_higher_modes_go_with_the_square_of_the_half_waves():
    found = strength("W12X50", lc=20, spec="euler", factor_of_safety=2)
    first = 14.6 * math.pi**2 * E / (240 / 1.96) ** 2
    assert [mode.load for mode in found.modes if mode.axis == "y"] == pytest.approx(
        [first, 4 * first, 9 * first]
    )
    assert found.asd == pytest.approx(first / 2)
    assert "teaching" in found.warnings[0]


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize(
    "shape", ["W16X31", "WT7X15", "WT7X34", "HSS12X8X3/16", "L6X4X5/16", "2L5X3X1/4X3/4LLBB"]
)
def test_each_line_of_a_sheet_has_its_inputs_and_the_sheet_ends_in_the_strength(shape, spec):
    found = strength(shape, lc=6, spec=spec)
    for step in found.steps:
        assert set(re.findall(r"\{(\w+)\}", step.formula)) == set(step.inputs), step
        assert math.isfinite(step.value), step
    assert found.steps[-1].value == found.asd
    assert found.asd == pytest.approx(
        strength_grid(shape, [6], spec=spec, method="asd").iloc[0, 0], rel=1e-12
    )
