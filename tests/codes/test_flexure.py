import numpy as np
import pytest

from selector.codes import h1
from selector.codes.flexure import flexure, has_flexure
from selector.shapes.catalog import catalog
from tests.loads import oracle

COVERED = catalog().take(np.flatnonzero(has_flexure(catalog())))


def nominal(s, axis, Fy=50.0, lb=0.0, Cb=1.0, spec="360-22"):
    return flexure(s, axis, np.array(Fy), np.array(lb), np.array(Cb), spec).nominal / 12


def one(label):
    return catalog().take(np.array([catalog().position[label]]))


def test_i_shapes_hss_and_pipe_have_a_flexure_check():
    assert set(COVERED.family.tolist()) == {"W", "M", "S", "HP", "HSS", "Pipe"}


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.parametrize(("Fy", "lb", "Cb"), [(50.0, 0.0, 1.0), (36.0, 14.0, 1.3), (65.0, 90.0, 1.1)])
def test_the_whole_catalog_equals_the_scalar_equations(axis, Fy, lb, Cb):
    expected = [oracle.flexure(oracle.shapes()[label], axis, Fy, lb, Cb) for label in COVERED.label.tolist()]
    assert nominal(COVERED, axis, Fy, lb, Cb) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("axis", "xy")
def test_360_16_differs_only_by_its_rounded_constants(axis):
    assert nominal(COVERED, axis, spec="360-16") == pytest.approx(nominal(COVERED, axis), rel=1e-3)


def test_strength_is_positive_at_most_plastic_and_never_rises_with_length():
    found = nominal(COVERED, "x", lb=np.linspace(0, 80, 81)[:, None])
    assert (found > 0).all() and (found <= 50 * COVERED.Zx / 12).all()
    # F2-6 is rounded, which leaves a small step at Lr.
    assert (found[1:] <= found[:-1] * 1.001).all()


def test_a_slender_i_flange_buckles_elastically():
    # HP14X73 at Fy = 150: λ = 14.455 passes λr = 13.90, and kc = 4/√22.2 is held to 0.76.
    assert nominal(one("HP14X73"), "x", 150.0) == pytest.approx(
        0.9 * 29000 * 0.76 * 107 / 14.455**2 / 12, 1e-3
    )
    assert nominal(one("HP14X73"), "y", 150.0) == pytest.approx(0.70 * 29000 * 35.8 / 14.455**2 / 12, 1e-3)


def test_a_noncompact_i_web_gives_no_number():
    # h/tw = 73.8 passes 3.76 √(29000/80) = 71.6.
    assert np.isnan(nominal(one("M12X10"), "x", 80.0))


@pytest.mark.parametrize(("M1", "Cm", "Cb"), [(1.0, 1.0, 1.0), (0.0, 0.6, 1.67), (-1.0, 0.2, 2.27)])
def test_straight_diagrams_give_the_textbook_cm_and_cb(M1, Cm, Cb):
    ratio = h1.end_moment_ratio(np.array([M1]), np.array([1.0]))
    assert h1.equivalent_moment_factor(ratio) == pytest.approx(Cm)
    assert h1.moment_gradient_factor(ratio) == pytest.approx(Cb, abs=0.005)
