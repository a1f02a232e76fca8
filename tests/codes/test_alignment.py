import math

import numpy as np
import pytest

from selector import InputError, k_factor


def by_bisection(ga, gb, sway):
    """The charts' equations as the commentary prints them."""

    def residual(u):
        if sway:
            return (ga * gb * u**2 - 36) / (6 * (ga + gb)) - u / math.tan(u)
        return ga * gb * u**2 / 4 + (ga + gb) / 2 * (1 - u / math.tan(u)) + 2 * math.tan(u / 2) / u - 1

    low, high = (0, math.pi) if sway else (math.pi, 2 * math.pi)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if residual(middle) < 0 else (low, middle)
    return math.pi / low


@pytest.mark.parametrize("sway", [True, False])
def test_k_is_the_root_of_the_charts_equation(sway):
    for ga, gb in 10 ** np.random.default_rng(1).uniform(-4, 4, (150, 2)):
        assert k_factor(ga, gb, sway=sway) == pytest.approx(by_bisection(ga, gb, sway), rel=1e-10)


@pytest.mark.parametrize(
    ("ga", "gb", "sway", "K"),
    [
        (0, 0, False, 0.5),
        (0, math.inf, False, 0.699156),
        (math.inf, math.inf, False, 1.0),
        (0, 0, True, 1.0),
        (0, math.inf, True, 2.0),
    ],
)
def test_the_charts_end_in_the_ideal_cases(ga, gb, sway, K):
    assert k_factor(ga, gb, sway=sway) == pytest.approx(K, rel=1e-6)


def test_g_comes_from_the_members_at_a_joint():
    # Ix: W12X96 833, W12X120 1070, W18X50 800. A sway girder with a pinned far end counts half.
    joint = {"columns": "W12X96@12; W12X120@15", "girders": ["W18X50@20", "2*1,330@30 pinned"]}
    ga = (833 / 12 + 1070 / 15) / (800 / 20 + 2 * 0.5 * 1330 / 30)
    assert k_factor(joint, "pinned", sway=True) == pytest.approx(by_bisection(ga, 10, True))


def test_tau_b_spares_the_conventions_for_a_base():
    assert k_factor(2, "fixed", True, tau_b=0.5) == pytest.approx(by_bisection(1, 1, True))
    assert k_factor(2, 10, True, tau_b=0.5) == pytest.approx(by_bisection(1, 10, True))


def test_tau_b_follows_from_the_load():
    ratio = 1.6 * 400 / (50 * 15.8)
    tau_b = 4 * ratio * (1 - ratio)
    found = k_factor(2, 3, True, shape="W10X54", load=400, method="asd")
    assert found == pytest.approx(by_bisection(2 * tau_b, 3 * tau_b, True))


@pytest.mark.parametrize(
    ("ga", "gb", "options", "words"),
    [
        (-1, 1, {}, "zero or more"),
        ("stiff", 1, {}, "GA"),
        (math.nan, 1, {}, "GA"),
        (math.inf, math.inf, {"sway": True}, "unstable"),
        (1, 1, {"sway": "no"}, "True or False"),
        (1, 1, {"tau_b": 1.5}, "at most 1"),
        (1, 1, {"shape": "W10X54", "load": 900}, "yields"),
        (1, {"columns": "W12X96", "girders": "800@20"}, {}, "W18X50@20"),
        (1, {"columns": "W12X96@4", "girders": "800@6"}, {"units": "si"}, "needs its unit"),
    ],
)
def test_a_joint_that_makes_no_sense_is_refused(ga, gb, options, words):
    with pytest.raises(InputError, match=words):
        k_factor(ga, gb, **options)
