import pytest

import selector
from selector.codes.calculation import Step
from selector.reports.content.calculations import line_of, number


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (58.632, "58.63"),
        (29000, "29,000"),
        (999.96, "1,000"),
        (-0.0, "0"),
        (4.2e9, "4.2×10⁹"),
        (float("inf"), "∞"),
    ],
)
def test_numbers_have_four_figures(value, text):
    assert number(value) == text


def test_a_line_shows_symbols_then_values_and_keeps_us_units_beside_si():
    step = Step("Strength", "Pn", 100.0, "kips", "E3-1", "{Fn} × {Ag}", {"Fn": -20.0, "Ag": 5.0})
    assert line_of(step, "si") == ("Pn", "Fn × Ag", "(-20) × 5", "100 kips = 444.8 kN", "E3-1")


def test_jupyter_shows_the_schedule_as_a_table_of_text(awkward):
    table = awkward._repr_html_()
    assert "&lt;script&gt;" in table
    assert "<script" not in table
    assert all(piece.shape in table for piece in awkward.pieces)


@pytest.mark.parametrize("height", [0, 4])
def test_a_piece_that_runs_above_its_floor_says_that_it_is_checked_there(small, saved, height):
    page = saved(selector.optimize(small, splice_every=1, splice_height=height), "html").read_text("utf-8")
    assert page.count("It runs 4 ft above L2 to its splice") == (2 if height else 0)
    assert ("whole length and loads of B at L3" in page) == bool(height)
