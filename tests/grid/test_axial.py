"""Members in a schedule: effective lengths, steels and connectors, through check and optimize."""

from itertools import product

import numpy as np
import pytest

import selector
from selector import InputError, k_factor, strength
from selector.checks.candidates import checker_for_search
from selector.grid.struts import Neighbours
from selector.rules.settings import make_rules

FRAME = (
    "mark,level,height,pu,shape,sway_x,girders_x,base_x,ly",
    "A,L2,15,1000,W12X120,yes,W18X50@20; W18X50@30,pinned,5",
    "A,L3,12,700,W12X96,yes,W18X50@20,,4",
    "A,L4,10,200,W12X50,,,,",
)


@pytest.fixture
def checked(schedule):
    """The check of a W14X90, 20 ft long, with these cells."""

    def check(cells, shape="W14X90", **rules):
        lines = (
            f"mark,height,pu,shape,{','.join(cells)}",
            f"A,20,1,{shape},{','.join(map(str, cells.values()))}",
        )
        return selector.check(schedule(*lines), **rules).segments[0]

    return check


@pytest.mark.parametrize(
    ("ends", "theoretical", "recommended"),
    [
        ("fixed-fixed", 0.5, 0.65),
        ("fixed-pinned", 0.7, 0.8),
        ("Pinned-Fixed", 0.7, 0.8),
        ("fixed-guided", 1.0, 1.2),
        ("pinned-pinned", 1.0, 1.0),
        ("fixed-free", 2.0, 2.1),
        ("pinned-guided", 2.0, 2.0),
    ],
)
def test_ideal_ends_take_the_recommended_k_unless_asked(checked, ends, theoretical, recommended):
    assert checked({"ends_x": ends}).lcx == pytest.approx(20 * recommended)
    assert checked({"ends_y": ends}, k_values="theoretical").lcy == pytest.approx(20 * theoretical)


@pytest.mark.parametrize(
    ("cells", "lengths"),
    [
        ({"ky": 0.8}, (20, 16, 16)),
        ({"lc": 12, "lcx": 30}, (30, 12, 12)),
        ({"ly": 10, "lz": 20}, (20, 10, 20)),
        ({"braces_y": "12; 5"}, (20, 8, 8)),
        ({"braces_x": 12, "kx": 1.5}, (18, 20, 20)),
        ({"braces_y": 12, "ends_y": "fixed-pinned"}, (20, 9.6, 9.6)),
        ({"braces_y": 12, "ends_y": "pinned-fixed"}, (20, 12, 12)),
    ],
)
def test_cells_give_the_effective_lengths(checked, cells, lengths):
    check = checked(cells)
    assert (check.lcx, check.lcy, check.lcz) == pytest.approx(lengths)


@pytest.mark.parametrize(
    ("cells", "lb"),
    [({"kx": 2}, 20), ({"ly": 10}, 10), ({"ly": 10, "lz": 20}, 20), ({"lcy": 5}, 20), ({"lb": 4}, 4)],
)
def test_lb_is_the_longest_length_free_to_move_or_twist(checked, cells, lb):
    assert checked(cells).segment.member.lb == lb


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"lcx": 10, "kx": 1}, "column kx: cannot stand together with lcx"),
        ({"ends_x": "pinned-free"}, "not a stable pair"),
        ({"braces_y": 25}, "outside the length"),
        ({"braces_y": 10, "ends_y": "fixed-free"}, "sways beyond a brace"),
        ({"ga_x": 1, "gb_x": 1}, "whether the frame sways"),
        ({"ga_x": 1, "sway_x": "yes"}, "nothing describes the joint at the bottom"),
        ({"girders_x": "W18X51@20", "base_x": "fixed", "sway_x": "no"}, "row 2, column girders_x"),
        ({"fy": 345}, "no structural steel"),
        ({"grade": "A53"}, "row 2, column grade: W14X90 is not made in A53"),
        ({"grade": "A36", "fy": 50}, "Keep one"),
    ],
)
def test_a_contradictory_or_incomplete_member_is_refused(checked, cells, words):
    with pytest.raises(InputError, match=words):
        checked(cells)


def test_g_counts_the_real_neighbours_even_one_without_joint_data(schedule):
    lower, middle, upper = selector.check(schedule(*FRAME)).segments
    first, second = (1070 / 15 + 833 / 12) / (800 / 20 + 800 / 30), (833 / 12 + 391 / 10) / (800 / 20)
    assert lower.lcx == pytest.approx(15 * k_factor(first, 10, sway=True))
    assert middle.lcx == pytest.approx(12 * k_factor(second, first, sway=True))
    assert upper.lcx == 10


def test_each_column_at_a_joint_has_its_own_tau_b(schedule):
    lower, upper = (4 * r * (1 - r) for r in (1000 / (50 * 35.2), 700 / (50 * 28.2)))
    ga = (lower * 1070 / 15 + 833 / 12) / (800 / 20 + 800 / 30)  # the upper is just under half its yield load
    assert lower < 0.99 < upper
    found = selector.check(schedule(*FRAME), tau_b=True).segments[0]
    assert found.lcx == pytest.approx(15 * k_factor(ga, 10, sway=True))


@pytest.mark.parametrize("tau_b", [False, True])
def test_the_optimum_of_a_frame_is_the_lightest_schedule_that_checks(schedule, tau_b):
    shapes, weights = ("W12X79", "W12X96", "W12X120", "W12X136"), {}
    for lower, upper in product(shapes, repeat=2):
        lines = (FRAME[0], FRAME[1].replace("W12X120", lower), FRAME[2].replace("W12X96", upper))
        result = selector.check(schedule(*lines), tau_b=tau_b)
        if result.status == "pass":
            weights[lower, upper] = result.weight_lb
    found = selector.optimize(schedule(*FRAME[:3]), shapes=shapes, splice_every=1, stack="free", tau_b=tau_b)
    assert 0 < len(weights) < 16
    assert (found.status, found.weight_lb) == ("optimal", min(weights.values()))


def test_a_stiffer_neighbour_never_adds_strength_and_the_grid_equals_the_pairs(schedule):
    building = schedule(
        "mark,level,height,pu,sway_y,girders_y,base_y,lcz,connectors,fy",
        "A,L2,12,100,no,W12X26@30,fixed,9,2,",
        "A,L3,12,50,yes,W12X26@30,,,,36",
        "A,L4,12,20,,,,,,",
        "B,L2,12,20,,,,,,",
    )
    table = checker_for_search(building, make_rules({"shapes": "W12,WT6,2L,C"}), []).axial
    segments, count, before = np.arange(4), len(table.grid(np.arange(1)).available[0]), None
    for stiffness in (0, 1, 3, 10, 30, 300):
        near = np.full((4, count, 2), float(stiffness))
        now = table.grid(segments, Neighbours(near, near))
        if before is not None:
            assert (now.available <= before.available * (1 + 1e-12)).all() and (
                now.permitted <= before.permitted
            ).all()
        before = now
    rows, shapes = np.divmod(np.arange(4 * count), count)
    one_by_one, _ = table.pairs(rows, shapes, Neighbours(near[rows, shapes], near[rows, shapes]))
    assert table.framed.tolist() == [True, True, False, False]
    assert one_by_one.available == pytest.approx(now.available.ravel(), rel=1e-12)


@pytest.mark.parametrize(
    ("shape", "by_edition"),
    [
        ("W14X90", (36, 50, 50, 50)),
        ("L4X4X1/4", (36, 36, 36, 50)),
        ("C15X50", (36, 36, 36, 36)),
        ("HSS8X8X1/2", (46, 46, 50, 50)),
        ("HSS6.625X0.280", (42, 42, 46, 50)),
        ("Pipe10STD", (35, 35, 35, 35)),
    ],
)
def test_each_edition_has_its_usual_grades(shape, by_edition):
    assert (
        tuple(strength(shape, lc=5, spec=spec).fy for spec in ("asd-89", "360-10", "360-16", "360-22"))
        == by_edition
    )


@pytest.mark.parametrize(
    ("shape", "grade", "fy"),
    [
        ("W14X90", "a36", 36),
        ("W14X90", "ASTM A572 Gr. 50", 50),
        ("W14X90", "A913-65,A500-C", 65),
        ("HSS8X8X1/2", "A500 B", 46),
        ("HSS8X8X1/2", "A992,A500 C", 50),
        ("Pipe10STD", "A53", 35),
    ],
)
def test_grades_go_by_name(shape, grade, fy):
    assert strength(shape, lc=5, grade=grade).fy == fy


def test_a_rows_steel_overrules_the_rules(checked):
    assert (checked({"grade": "A36"}, fy=65).fy, checked({"fy": 42}, grade="A992").fy) == (36, 42)


def test_too_few_connectors_fail_a_check_while_strength_gives_its_value(checked):
    # Lc/rx = 240/1.88, so a/ri <= 95.7, a <= 113 in. with rz = 1.18, and three spaces are needed.
    shape = "2L6X6X1/2X3/8"
    assert checked({"lc": 20}, shape).connectors == 2
    assert checked({"connectors": 2}, shape).passes
    assert "needs 2 intermediate connectors, not 0" in checked({"connectors": 0}, shape).faults[0]
    found = strength(shape, lc=20, connectors=1)
    assert found.lrfd > 0 and any("three-quarter rule" in warning for warning in found.warnings)


def test_an_angle_outside_e5_fails_its_check_with_the_reason(checked):
    assert "Section E5 ends" in checked({"angle_method": "planar"}, "L4X4X1/2").faults[0]


def test_editions_compare_on_one_building_without_a_method(run, data):
    found = run("whatif", data / "office-4.csv", "--vary", "spec=asd-89,360-10,360-22", "--json")
    old, _, new = (scenario["weight_lb"] for scenario in found.json["scenarios"])
    assert old > new == 61040


def test_a_building_sized_by_euler_is_marked_as_teaching(schedule):
    result = selector.optimize(schedule("mark,height,pa", "A,14,100"), spec="euler")
    assert result.rules.method == "asd" and any("teaching" in warning for warning in result.warnings)
