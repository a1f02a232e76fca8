"""Words in a schedule that change its meaning are never passed over in silence."""

from pathlib import Path

import pytest

import selector

FAULTS = Path(__file__).parent / "faults"
HEADER, ROW = "mark,level,height,dead,live", "C1,L2,15,200,120"


@pytest.mark.parametrize(
    ("footnote", "topic"),
    [
        ("K=1.0 except C1 K=2", "K"),
        ("Column C1 K=2.1", "K"),
        ("K = 1.0 except at the canopy", "K"),
        ("Braced at each floor except L2", "bracing"),
        ("Anchor rods F1554, all other steel A36", "steel"),
        ("Loads in metric tons", "metric tons"),
        ("All loads are in kg", "kg"),
    ],
)
def test_a_footnote_that_changes_the_meaning_is_refused(refusal, footnote, topic):
    assert f"speaks of {topic}" in refusal(HEADER, ROW, "", f'"{footnote}"')


@pytest.mark.parametrize(
    "footnote",
    [
        "Braced at each floor except as noted",
        "Steel weight in tons",
        "Loads are summed",
        "All steel plates A36",
        "Two Story School Addition",
        "2-Story Medical Office",
    ],
)
def test_a_plain_footnote_stays_quiet(csv_file, footnote):
    assert not selector.read_schedule(csv_file(HEADER, ROW, "", footnote)).unread


def test_loads_in_tons_are_read_once_the_headers_say_which(csv_file, table):
    path = csv_file("Loads in metric tons", "mark,height,dead (tonf)", "C1,15,100")
    assert table(selector.read_schedule(path))["C1", ""]["dead"] == pytest.approx(220.46, abs=0.01)


@pytest.mark.parametrize(
    ("header", "cell", "topic"),
    [
        ("Laterally Supported", "No", "bracing"),
        ("Remarks", "open to below", "bracing"),
        ("Remarks", "extends 4 ft into pit", "a base"),
        ("Condition", "Existing A7", "steel"),
    ],
)
def test_a_column_that_changes_the_meaning_is_refused(refusal, header, cell, topic):
    assert f"speaks of {topic}" in refusal(f"{HEADER},{header}", f"{ROW},{cell}")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Remarks", text) for text in ("typ of 4", "6 in eccentricity", "carries transfer girder")),
        *(("Remarks", text) for text in ("loads in kN", "Loads x 1000", "Multiply loads by 1.1")),
        ("Stories", "two"),
        ("No. of floors", "3"),
        ("Splice", "Yes"),
    ],
)
def test_what_could_bear_on_the_answer_is_unread(csv_file, header, cell):
    assert list(selector.read_schedule(csv_file(f"{HEADER},{header}", f"{ROW},{cell}")).unread) == [header]


@pytest.mark.parametrize("header", ["No. of floors", "# Stories", "Floors", "Typical floors", "Repeats"])
def test_a_number_of_floors_beside_one_floors_load_is_refused(refusal, csv_file, header):
    lines = (f"mark,level,height,area,dead_psf,{header}", "C1,Roof,13,900,30,1", "C1,L2,13,900,80,6")
    assert "L3-L8" in refusal(*lines)
    assert len(selector.read_schedule(csv_file(*lines), columns=f"{header}=ignore").segments) == 2
    assert "L3-L8" in refusal(f"{HEADER},{header}", f"{ROW},x3", loads="per-level")


@pytest.mark.parametrize(
    ("names", "topic", "column", "value"),
    [("C1 (A36),L2", "steel", "grade", "A36"), ("C1,L2 (unbraced)", "bracing", "lu", 28)],
)
def test_a_remark_inside_a_name_needs_its_column(refusal, csv_file, names, topic, column, value):
    assert f"speaks of {topic}" in refusal(HEADER, f"{names},15,200,120")
    assert selector.read_schedule(csv_file(f"{HEADER},{column}", f"{names},15,200,120,{value}")).segments


def test_a_pier_is_a_foundation(csv_file):
    path = csv_file("Mark,Level,Elev,Dead", "C1,Roof,128,40", "C1,L2,115,100", "C1,Pier,97,100")
    assert sorted(s.height for s in selector.read_schedule(path).segments) == [13, 18]


def test_a_drawing_may_have_a_row_of_materials(csv_file, table):
    path = csv_file("Pu (kips)", "Level,Height,C1,C2", "Roof,13,40,50", "L2,15,99,120", "Material,,A36,A992")
    assert table(selector.read_schedule(path))["C1", "L2"]["grade"] == "A36"


@pytest.mark.parametrize(("marks", "warned"), [(("C1-5", "C6-9"), True), (("C1-2", "C1-3"), False)])
def test_marks_that_may_be_short_ranges_are_named(csv_file, marks, warned):
    building = selector.read_schedule(csv_file(HEADER, *(f"{mark},L2,15,200,120" for mark in marks)))
    assert any("one column each" in warning for warning in building.warnings) == warned


@pytest.mark.parametrize(
    ("name", "shapes"), [("metric-w", {"W8X31", "W8X24"}), ("metric-hss", {"HSS8X8X3/8", "HSS8X8X1/2"})]
)
def test_canadian_names_are_checked(name, shapes):
    assert {
        s.shape for s in selector.check(selector.read_schedule(FAULTS / f"{name}.csv")).segments
    } == shapes


@pytest.mark.parametrize("title", ["Loads are unfactored", "Column service loads"])
def test_service_loads_are_not_taken_as_factored(refusal, csv_file, title):
    lines = (title, "mark,height,Pu", "C1,15,200")
    assert "pu is factored" in refusal(*lines)
    assert selector.read_schedule(csv_file(*lines), columns="row 1=ignore").segments
    assert selector.read_schedule(csv_file(title, HEADER, ROW)).segments
