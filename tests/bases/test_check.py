"""One plate of a given size, and its sheet. A W12X96 stands on 22 x 20 in. of 4 ksi concrete; values are by hand."""

import pytest
from pytest import approx

import selector
from selector.bases.forces import Forces, LoadCase
from tests.bases import oracle

BEARING_STRENGTH = 0.65 * 0.85 * 4 * 22 * 20  # Equation J8-1
LEVER_ARM = 22 / 2 - 1.5  # of ¾-in. rods


def plate(pu, mux=0):
    return selector.base_plate("W12X96", pu=pu, mux=mux, concrete=4, plate=(22, 20), sign_check=False)


def sheet(pu, mux=0):
    return {step.symbol: step.value for _, steps in plate(pu, mux).calculation for step in steps}


@pytest.mark.parametrize("pu", [-20, -0.5, 0, 0.5, 20, 300])
@pytest.mark.parametrize("mux", [0.02, 5, 30])
def test_the_thickness_is_the_guides_on_both_sides_of_no_axial_load(pu, mux):
    # The oracle has a square pedestal, and one of 22 in. confines nothing.
    required = oracle.required("W12X96", 22, 20, oracle.RODS[0], pu, 12 * mux, 4, 22, "lrfd")
    assert plate(pu, mux).required_t == approx(required)


@pytest.mark.parametrize("pull", [0.5, 40])
def test_four_rods_share_any_uplift(pull):
    assert (plate(-pull).rods["tension"], plate(-pull).bearing_ratio) == (approx(pull / 4), 0)


def test_concrete_may_be_loaded_to_its_strength_and_no_further():
    assert plate(BEARING_STRENGTH * (1 + 1e-13)).designed
    assert not plate(BEARING_STRENGTH + 0.01).designed


@pytest.mark.parametrize(
    ("pu", "mux", "shown", "left_out"),
    [
        (300, 0, {"P": 300, "P/Pc": 300 / BEARING_STRENGTH}, {"M", "f", "e", "Tr", "Rc"}),
        (300, 30, {"M": 360, "f": LEVER_ARM, "e": 1.2, "Y": 22 - 2.4}, {"Tr", "Rc"}),
        (0, 30, {"M": 360, "f": LEVER_ARM, "Rc": 0.75 * 58 * 0.334}, {"P/Pc", "e", "ecrit"}),
        (-40, 0, {"P": -40, "f": LEVER_ARM, "Tr": 10}, {"P/Pc", "M", "e", "Y"}),
    ],
    ids=["concentric", "small moment", "moment alone", "uplift"],
)
def test_the_sheet_shows_the_steps_of_its_own_case_and_no_others(pu, mux, shown, left_out):
    steps = sheet(pu, mux)
    assert {symbol: steps.get(symbol) for symbol in shown} == approx(shown)
    assert left_out.isdisjoint(steps)


def test_the_extremes_are_the_most_of_each_force_that_acts():
    pressed, light = LoadCase("pressed", 300), LoadCase("light", 20)
    pulled, about_x, about_y = LoadCase("pulled", -0.5), LoadCase("x", 50, mx=0.5), LoadCase("y", 50, my=0.5)
    held_down = [LoadCase("x, held", 90, mx=0.5), LoadCase("y, held", 90, my=0.5)]
    assert Forces((light, pressed)).extremes == (pressed,)
    assert Forces((light, *held_down, about_y, about_x, pulled, pressed)).extremes == (
        pressed,
        pulled,
        about_x,
        about_y,
    )


@pytest.mark.parametrize("pedestal", ["21x30", "30x19"])
def test_a_plate_that_overhangs_its_pedestal_either_way_is_refused(pedestal):
    with pytest.raises(selector.InputError, match="overhangs"):
        selector.base_plate("W12X96", pu=300, concrete=4, plate=(22, 20), pedestal=pedestal)


def test_a_plate_without_room_for_rods_names_the_least_that_has_it():
    """The column is 12.7 x 12.2 in., and each row of rods takes twice 1½ in."""
    short, least = (selector.base_plate("W12X96", pu=100, concrete=4, plate=(n, 13)) for n in (18, 19))
    assert "They need 19x13 in." in short.notes[0]
    assert least.designed
