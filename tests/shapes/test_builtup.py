import pickle

import pytest

import selector
from selector import InputError, pick, strength, table
from selector.shapes.builtup import built_up
from selector.shapes.catalog import catalog

BOX = '[sections.BOX20]\nkind = "box"\ndepth = 20\nwidth = 20\nt = 2\n'


def test_a_singly_symmetric_i_has_the_properties_of_design_example_e12():
    s = built_up("welded-i", bf=5, bf2=8, tf=0.75, h=10.5, tw=0.375)
    found = (s.area, s.centroid[1], s.Ix, s.Iy, s.J, s.Cw, s.row["H"])
    assert found == pytest.approx((13.7, 5.08, 333, 39.9, 2.01, 795, 0.814), rel=3e-3)
    assert s.principal_inertias == pytest.approx((s.Ix, s.Iy))


def test_a_box_is_its_outside_less_its_hollow():
    s = built_up("box", depth=10, width=20, t=1, tw=0.5)
    assert (s.area, s.Ix, s.Iy) == pytest.approx(
        (200 - 8 * 19, (20e3 - 19 * 8**3) / 12, (80e3 - 8 * 19**3) / 12)
    )
    assert s.J == pytest.approx(4 * (9 * 19.5) ** 2 / (2 * 19.5 / 1 + 2 * 9 / 0.5))
    assert s.principal_radii == (s.ry, s.rx)
    assert s.weight == pytest.approx(48 * 490 / 144)


@pytest.mark.parametrize(
    ("kind", "sizes", "area", "Ix", "Iy", "weight"),
    [
        # C12X20.7: A 6.08, Ix 129, Iy 3.86, x 0.698, tw 0.282.
        ("double-channel", {"shape": "C12X20.7", "gap": 0.5}, 12.16, 258, 2 * (3.86 + 6.08 * 0.948**2), 41.4),
        # Design Example E.13.
        ("double-tee", {"shape": "WT9X20", "gap": 0.5}, 11.76, 165.47, 19.1, 40),
        # L4X4X1/4: A 1.93, I 3.00, x 1.08.
        (
            "laced-angles",
            {"shape": "L4X4X1/4", "depth": 16, "width": 12},
            7.72, 12 + 7.72 * 6.92**2, 12 + 7.72 * 4.92**2, 26.4,
        ),
        # W14X90: A 26.5, d 14.0, Ix 999, Iy 362.
        (
            "cover-plated",
            {"shape": "W14X90", "plate_width": 18, "plate_thickness": 1, "plates": 2},
            62.5, 999 + 2 * (1.5 + 18 * 7.5**2), 362 + 2 * 18**3 / 12, 90 + 36 * 490 / 144,
        ),
        # W12X50: A 14.6, d 12.2, Ix 391, Iy 56.3.
        (
            "channel-reinforced",
            {"shape": "W12X50", "channel": "C12X20.7", "channels": 2},
            26.76, 391 + 2 * (3.86 + 6.08 * (6.1 + 0.282 - 0.698) ** 2), 56.3 + 258, 91.4,
        ),
        (
            "channel-reinforced",
            {"shape": "W12X50", "channel": "C12X20.7", "channels": 1, "toes": "out"},
            20.68, 391 + 3.86 + 14.6 * 6.08 / 20.68 * (6.1 + 0.698) ** 2, 56.3 + 129, 70.7,
        ),
    ],
)  # fmt: skip
def test_parts_add_up_by_the_parallel_axis_theorem(kind, sizes, area, Ix, Iy, weight):
    s = built_up(kind, **sizes)
    assert (s.area, s.Ix, s.Iy, s.weight) == pytest.approx((area, Ix, Iy, weight), rel=1e-4)
    for spec in ("360-22", "360-10", "asd-89", "euler"):
        found = strength(s, lc=15, spec=spec)
        assert 0 < found.nominal <= found.fy * area


def test_a_limit_state_that_cannot_be_checked_is_named(schedule):
    laced = built_up("laced-angles", name="LACED", shape="L4X4X1/2", depth=16, width=16)
    building = schedule("mark,height,pu,shape", "A,30,100,LACED")
    assert laced.J is None
    for result in (
        strength(laced, lc=30),
        pick(pu=100, lc=30, shapes=laced),
        table(laced),
        selector.check(building, sections=[laced]),
    ):
        assert any("Torsional buckling is not checked" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("label", "names"),
    [
        ("W16X31", "d bf tw tf k area Ix Iy J Cw"),
        ("C15X50", "d bf tw tf k area Ix Iy J Cw x eo"),
        ("WT7X15", "d bf tw tf area Ix Iy J Cw y"),
        ("L6X4X5/16", "b d t area x y Ix Iy Iz J Cw"),
        ("HSS12X8X3/16", "depth width t area Ix Iy J"),
        ("HSS20.000X0.250", "OD t area Ix"),
    ],
)
def test_an_own_shape_with_a_catalog_shapes_properties_is_as_strong(label, names):
    p = catalog().row(catalog().position[label])
    own = built_up("rolled", form=p["form"], **{name: p[name] for name in names.split()})
    lengths = {"lcx": 8, "lcy": 4, "lcz": 8, "fy": 50}
    assert strength(own, **lengths).nominal == pytest.approx(strength(label, **lengths).nominal, rel=0.01)


def test_a_section_of_the_settings_file_is_a_candidate_and_reads_back(schedule, tmp_path):
    (tmp_path / "rules.toml").write_text('shapes = ["W8", "Built-up"]\n' + BOX)
    building = schedule("mark,height,pu", "A,14,5000", "B,14,100")
    result = selector.optimize(building, settings=tmp_path / "rules.toml")
    assert [check.shape for check in result.segments] == ["BOX20", "W8X24"]
    result.save(tmp_path / "out.csv")
    again = selector.check(selector.read_schedule(tmp_path / "out.csv"))
    assert again.segments[0].ratio == pytest.approx(result.segments[0].ratio)
    assert pickle.loads(pickle.dumps(result.rules)) == result.rules


def test_only_stocked_shapes_are_chosen(schedule):
    stock = ["W14X90", "W14X132", "W10"]
    assert [choice.shape for choice in pick(pu=700, lc=14, stock=stock).choices] == ["W10X77", "W14X90"]
    assert (
        selector.optimize(schedule("mark,height,pu", "A,14,700"), stock=stock).segments[0].shape == "W10X77"
    )


def test_a_sections_own_steel_is_never_exceeded():
    old, strong = (built_up("box", depth=10, width=10, t=1, fy=fy) for fy in (33, 65))
    assert [strength(old, lc=0, fy=50).fy, strength(strong, lc=0).fy, strength(strong, lc=0, fy=50).fy] == [
        33,
        65,
        50,
    ]


def test_millimetres_give_the_same_section():
    metric = built_up("box", depth=254, width=508, t=25.4, units="si")
    assert metric.Ix == pytest.approx(built_up("box", depth=10, width=20, t=1).Ix)


@pytest.mark.parametrize(
    ("kind", "sizes", "words"),
    [
        ("tube", {}, "not one of"),
        ("box", {"depth": 10, "widht": 10, "t": 1}, "Did you mean width"),
        ("box", {"depth": 10, "width": 10, "t": 5}, "no hollow"),
        ("box", {"depth": 10, "width": 10, "t": -1}, "out of range"),
        ("box", {"depth": 10, "width": 10, "t": 1, "name": "w14x90"}, "already has this name"),
        ("box", {"depth": 10, "width": 10, "t": 1, "name": "W14"}, "already has this name"),
        ("welded-i", {"bf": 1, "tf": 8, "h": 15, "tw": 0.25}, "thicker than it is wide"),
        ("double-tee", {"shape": "W14X90", "gap": 0}, "not a tee"),
        ("laced-angles", {"shape": "L4X4X1/4", "depth": 6, "width": 12}, "overlap"),
        ("channel-reinforced", {"shape": "W14X90", "channel": "C12X20.7", "channels": 1}, "does not fit"),
        ("rolled", {"form": "round", "OD": 10, "t": 0.5, "area": 14.9, "Ix": 7e7}, "Check the units"),
        ("timber", {"width": 3, "depth": 7, "e": 1.4e6, "fc": 1}, "Give it in ksi"),
    ],
)
def test_an_impossible_section_is_refused(kind, sizes, words):
    with pytest.raises(InputError, match=words):
        built_up(kind, **sizes)
