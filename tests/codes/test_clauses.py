"""Fine points of the text of AISC 360-22, through every command. The values are worked by hand."""

import numpy as np
import pytest

import selector
from selector import built_up
from selector.codes.flexure import flexure
from selector.shapes.catalog import catalog

TUBE = {"form": "box", "t": 0.291, "area": 13.4, "J": 134, "fy": 50}
FLAT = built_up("rolled", name="FLAT", depth=4, width=20, Ix=42.6, Iy=560, Zx=23.4, Zy=75.6, **TUBE)
TALL = built_up("rolled", name="TALL", depth=20, width=4, Ix=560, Iy=42.6, Zx=75.6, Zy=23.4, **TUBE)
THIN = built_up(
    "rolled", name="THIN", form="I", d=12, bf=14, tw=0.3, tf=0.25, area=10.45, Ix=279.7, Iy=114.4, fy=50
)
BOX = built_up("box", name="BOX", depth=20, width=20, t=0.5)


@pytest.fixture
def checks(schedule):
    """One member's check by `check`, `optimize` and `pick`."""

    def run(shape, length, rules=None, **cells):
        rules = {"shapes": [shape]} | (rules or {})
        row = {"mark": "A", "height": length, "shape": shape} | cells
        building = schedule(",".join(row), ",".join(map(str, row.values())))
        return [
            selector.check(building, **rules).segments[0],
            selector.optimize(building, **rules).segments[0],
            selector.pick(length=length, **cells, **rules).choices[0].check,
        ]

    return run


def test_a_box_buckles_laterally_about_its_major_axis_whichever_that_is(checks):
    # Lp = 75.3 in. and Lr = 2,236 in., so Mn = 3,780 − (3,780 − 1,960) × 260.7 / 2,160 = 3,560 kip-in.
    found = [check.bending.available_x for check in checks(TALL, 28, pu=1, mux=200)]
    found += [check.bending.available_y for check in checks(FLAT, 28, pu=1, muy=200)]
    assert found == pytest.approx([267.0] * 6, abs=0.05)


@pytest.mark.parametrize("cells", [{}, {"braces_y": 14}])
def test_the_ratio_of_a_wide_box_has_that_strength_whatever_braces_it_about_y(checks, cells):
    found = [check.ratio for check in checks(FLAT, 28, pu=0.01, muy=200, **cells)]
    assert found == pytest.approx([200 / 267.0] * 3, abs=5e-4)


def test_a_box_does_not_buckle_laterally_about_its_minor_axis():
    s = catalog().extended([FLAT.row, TALL.row]).take(np.array([-2, -1]))
    Fy, lb, Cb = np.array([50.0]), np.array([28.0]), np.array([1.0])
    assert flexure(s, "x", Fy, lb, Cb, "360-22").lateral == pytest.approx([np.inf, 3560], abs=1)
    assert flexure(s, "y", Fy, lb, Cb, "360-22").lateral == pytest.approx([3560, np.inf], abs=1)


@pytest.mark.parametrize(("spec", "kip_ft"), [("360-22", 31.74), ("360-16", 31.28), ("360-10", 31.28)])
def test_f6_4_has_the_constant_of_its_edition(checks, spec, kip_ft):
    # 0.9 × 0.70 or 0.69 × 29,000 / 28² × 16.34 / 12
    found = [check.bending.available_y for check in checks(THIN, 10, {"spec": spec}, pu=1, muy=20)]
    assert found == pytest.approx([kip_ft] * 3, abs=0.005)


def test_the_walls_of_a_box_are_case_8_of_table_b4_1a(checks):
    # λ = 38, λr = 35.88, Fn = 49.18 ksi, Fel = 76.52 ksi, be/b = 0.9673, Ae = 37.76 in.²
    found = [check.available for check in checks(BOX, 10, pu=100)]
    assert [*found, selector.strength(BOX, lc=10).lrfd] == pytest.approx([1671.1] * 4, abs=0.1)


@pytest.mark.parametrize(("spec", "factor"), [("360-22", 1.49), ("360-16", 1.49), ("360-10", 1.40)])
def test_only_360_10_holds_a_box_to_the_limit_of_an_hss(spec, factor):
    found = selector.strength(BOX, lc=10, spec=spec, fy=50)
    limits = [element.limit for element in found.elements]
    limits += [step.value for step in found.steps if step.symbol == "λr"]
    assert limits == pytest.approx([factor * 580**0.5] * 4)


@pytest.mark.parametrize("cells", [{}, {"braces_x": 5, "braces_y": 5}, {"lx": 5, "ly": 5}, {"k": 0.65}])
def test_nothing_shortens_the_length_between_the_work_points_of_section_e5(checks, cells):
    # L/ra = 120 / 1.23, so Lc/r = 154 and φPn = 0.9 × 0.877 × 12.08 × 2.86.
    cells = cells | {"angle_method": "planar"}
    found = [check.available for check in checks("L4X4X3/8", 10, pu=10, **cells)]
    found.append(selector.strength("L4X4X3/8", length=10, **cells).lrfd)
    assert found == pytest.approx([27.3] * 4, abs=0.05)


@pytest.mark.parametrize(
    ("shape", "lengths", "number"),
    [
        ("W14X90", {"lc": 15}, "E3-1"),
        ("W14X90", {"lcx": 10, "lcy": 5, "lcz": 30}, "E4-1"),
        ("WT7X34", {"lcx": 2, "lcy": 10}, "E4-1"),
        ("WT7X34", {"lcx": 20, "lcy": 5}, "E3-1"),
        ("W14X22", {"lcx": 1, "lcy": 1, "lcz": 3}, "E7-1"),
    ],
)
def test_a_sheet_cites_the_equation_of_the_mode_that_governs(shape, lengths, number):
    assert [s.equation for s in selector.strength(shape, **lengths).steps if s.symbol == "Pn"] == [number]


def test_each_sheet_of_a_building_has_its_own_equation(schedule):
    building = schedule("mark,height,pu,shape,lcy,lcz", "A,15,99,W14X90,,", "B,15,99,W14X90,5,30")
    sheets = selector.check(building).calculations
    assert [[s.equation for s in calc if s.symbol == "Pn"] for calc in sheets] == [["E3-1"], ["E4-1"]]


@pytest.mark.parametrize("shape", ["W14X90", "W14X22", "L6X6X5/16"])
@pytest.mark.parametrize(("spec", "symbol"), [("360-22", "Fn"), ("360-16", "Fcr"), ("360-10", "Fcr")])
def test_a_sheet_names_the_stress_as_its_edition_does(shape, spec, symbol):
    steps = selector.strength(shape, lc=3, spec=spec).steps
    assert {name for s in steps for name in (s.symbol, *s.inputs)} & {"Fn", "Fcr"} == {symbol}
    assert all(s.formula.format(**s.inputs) for s in steps if s.inputs)


def test_the_torsion_ratio_is_not_cited_as_the_equation_for_c(schedule):
    [calc] = selector.check(schedule("mark,height,pu,mux,shape", "A,20,99,50,W14X90")).calculations
    assert [s.equation for s in calc if s.symbol.startswith("Jc")] == [""]


@pytest.mark.parametrize("connector_type", [None, "welded", "snug-tight"])
def test_the_end_connections_of_section_e6_are_stated(schedule, connector_type):
    shape, rules = "2L4X4X3/8X3/8", {"connector_type": connector_type} if connector_type else {}
    building = schedule("mark,height,pu,shape", f"A,8,20,{shape}")
    for result in (
        selector.strength(shape, lc=8, **rules),
        selector.pick(pu=20, lc=8, shapes=shape, **rules),
        selector.check(building, **rules),
        selector.optimize(building, shapes=shape, **rules),
    ):
        assert any("end connections" in warning for warning in result.warnings)


@pytest.mark.parametrize(("length", "warned"), [(21, False), (22, True)])
def test_a_member_beyond_300_r_draws_a_warning_however_it_is_braced(length, warned):
    # W8X10 has ry = 0.841 in., so 300 r is 21.03 ft.
    for result in (
        selector.strength("W8X10", length=length, braces_y=11),
        selector.pick(pu=10, length=length, braces_y=11, shapes="W8X10"),
    ):
        assert any("L/r of 314" in warning for warning in result.warnings) == warned
        assert len(result.warnings) == warned


@pytest.mark.parametrize(("splice_every", "warned"), [(1, False), (2, True)])
def test_the_length_as_fabricated_is_that_of_the_piece(schedule, splice_every, warned):
    building = schedule("mark,level,height,pu,shape", "A,L2,11,10,W8X10", "A,L3,11,5,W8X10")
    for run in (selector.check, selector.optimize):
        warnings = run(building, splice_every=splice_every).warnings
        assert any("W8X10 from A at L2 has an L/r of 314" in warning for warning in warnings) == warned
