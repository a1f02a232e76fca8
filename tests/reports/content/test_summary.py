"""Reports lead with the code, the method, the steel and what the user changed. The full list comes last."""

import openpyxl
import pytest

import selector
from selector.reports.content.summary import lead, rules_sentence
from selector.reports.terminal.schedule import render

LEAD = "AISC 360-22 ASD, Fy 50 ksi. Changed from the defaults: max-shapes 2."


@pytest.fixture
def result(small):
    return selector.optimize(small, method="asd", max_shapes=2, max_slenderness=200)


def test_only_what_differs_from_a_default_is_named(small, result):
    assert lead(result) == LEAD
    in_si = "AISC 360-22 LRFD, Fy 344.7 MPa. Other settings at their defaults."
    assert lead(selector.optimize(small, units="si")) == in_si


@pytest.mark.parametrize("last", ["10.5 in.", "10.5 in"])
def test_a_list_of_rules_ends_in_one_full_stop(last):
    assert rules_sentence({"shapes": "W14", "max-depth": last}) == "shapes W14; max-depth 10.5 in."


def test_a_study_names_all_its_methods_and_steels(small):
    study = selector.what_if(small, {"method": "lrfd,asd", "fy": [50, 65]})
    assert lead(study).startswith("AISC 360-22 LRFD / AISC 360-22 ASD, Fy 50 ksi / 65 ksi. Changed")


def test_the_lead_stands_above_the_schedule_and_the_full_list_below(result, saved):
    pages = [saved(result, ending).read_text(encoding="utf-8") for ending in ("html", "svg", "dxf")]
    for text in (*pages, render(result).plain, result._repr_html_()):
        assert text.index(LEAD) < text.index(result.pieces[0].shape) < text.index("Rules in force")
    assert ("Basis", None, LEAD) in openpyxl.load_workbook(saved(result, "xlsx"))["Summary"].values
