"""A printed cure is right or holds a blank, and one run gives all of it."""

import re

import pytest

import selector

TABLES = {
    "service": ("mark,level,height,dead,live", "A,Roof,13,40,10", "A,L2,15,120,55"),
    "lrfd": ("mark,level,height,pu", "A,Roof,13,40", "A,L2,15,120"),
    "asd": ("mark,level,height,pa", "A,Roof,13,40", "A,L2,15,120"),
    "areas": ("mark,level,height,area,dead_psf,live_psf", "A,Roof,13,400,80,50", "A,L2,15,400,80,50"),
}
HEADERS = (
    "Wall (k)", "Crane", "M (t-m)", "P (t)", "P (kg)", "P (kN)", "Mx (kN-m)", "Moment", "Mz", "M", "My (kip-ft)",
    "Mom (k-ft)", "Shear", "Vu", "Uplift", "Pmax", "Unbr. Len", "Floor load (psf)", "Wall (plf)",
    "Snow drift (psf)", "Equip (lb)", "Wind X", "EQY", "Wind moment", "Dead moment", "Live M", "Deadd", "Lvie",
    "Load", "Load (tons)", "Roof load", "Reaction", "Eccentricity (in)", "Torsion", "Cladding (kN/m)", "Mu top",
    "Lateral load", "EQX", "Mu bot", "Hoist capacity (k)", "New DL", "Factored DL", "DL from above",
)  # fmt: skip


def with_column(table, header, cells=(6, 12)):
    return [f"{line},{cell}" for line, cell in zip(TABLES[table], (header, *cells), strict=True)]


def pasted(message):
    return re.findall('--columns "([^"]*)"', message)


@pytest.mark.parametrize("table", TABLES)
def test_the_meaning_of_an_unknown_load_is_left_blank(refusal, table):
    for header in HEADERS:
        lines = with_column(table, header)
        assert pasted(refusal(*lines)) == [f"{header}=___"]
        assert "fill in the blank" in refusal(*lines, columns=f"{header}=___")


def test_one_run_names_headers_cells_and_the_order_of_levels(schedule, refusal):
    lines = ("mark,level,height,pu,Keff", "A,Podium,13,50,2", "A,Garden,13,50,2", "C,Garden,tall,50,2")
    message = refusal(*lines)
    assert "3 problems" in message and "row 4, column height" in message and "--levels" in message
    mended = (*lines[:3], "C,Garden,13,50,2")
    assert schedule(*mended, columns="Keff=k", levels="Podium,Garden").levels == (
        "Podium",
        "Garden",
    )


def test_a_repeated_row_does_not_wait_for_a_bad_cell(refusal):
    message = refusal("mark,level,height,pu", "A,L2,13,50", "A,L2,13,50", "B,L2,13,lots")
    assert "2 problems" in message and "repeats row 2" in message


def test_strict_does_not_wait_for_a_bad_cell(refusal):
    assert pasted(refusal("mark,height,pu,Bay", "A,13,lots,3", strict=True)) == ["Bay=___"]


@pytest.mark.parametrize(
    "remark",
    ["At brace", "X-brace", "Chevron brace at grid 3", "Gusset for bracing", "Brace bay", "Braced", "At cantilever",
     "Supports cantilevered canopy", "Continues to roof", "Two-story piece", "Pier at 3/S-501", "No floor drain",
     "Weak-axis brace at mid-height"],
)  # fmt: skip
def test_a_harmless_remark_is_passed_over(schedule, table, remark):
    building = schedule(*with_column("service", "Notes", (remark, "")), strict=True)
    assert table(building) == table(schedule(*TABLES["service"]))


@pytest.mark.parametrize(
    "remark",
    ["No brace", "Brace omitted", "Bracing in X only", "Braces at 28 ft", "Unbraced",
     "Bracing: roof", "Braced at L3", "Without bracing", "Cantilever", "Cantilevered column", "Continues down to pit"],
)  # fmt: skip
def test_a_remark_on_the_columns_own_length_is_still_refused(refusal, remark):
    assert "may weaken the column" in refusal(*with_column("service", "Notes", (remark, "")))


def required(building):
    return selector.optimize(building, self_weight="none").segments[0].required


AREAS = ("mark,level,height,area,dead_psf,live_psf,Notes", "A,L2,13,900,100,50,")
WHOLE, REDUCED = (
    1.2 * 90 + 1.6 * 45,
    1.2 * 90 + 1.6 * 45 * (0.25 + 15 / 60),
)  # ASCE 7 4.7-1, with KLL AT = 3,600


@pytest.mark.parametrize(
    "note",
    ["Live loads are already reduced", "LL reduced", "Reduced live loads", "Loads include live load reduction",
     "Live load reduction has been applied", "Loads shown are reduced per ASCE 7"],
)  # fmt: skip
def test_live_loads_that_are_reduced_already_are_not_reduced_again(schedule, note):
    for lines in ((note, *AREAS), (*AREAS, note), (AREAS[0], AREAS[1] + note)):
        building = schedule(*lines)
        assert required(building) == pytest.approx(WHOLE)
        assert any(note in warning for warning in building.warnings)
    assert not schedule(*TABLES["service"], note, strict=True).warnings  # loads in kips are never reduced


@pytest.mark.parametrize(
    "note",
    ["Live loads are unreduced", "Live loads are not reduced", "Live loads may be reduced",
     "No live load reduction applied", "Live load reduction not included"],
)  # fmt: skip
def test_other_notes_leave_the_reduction_on(schedule, note):
    assert required(schedule(note, *AREAS)) == pytest.approx(REDUCED)


@pytest.mark.parametrize("header", ["B.O.C.", "BOC (ft)", "B.O.C. Elev", "B/Column"])
def test_bottom_of_column_is_a_base_elevation(schedule, header):
    building = schedule(f"mark,level,elevation,{header},pu", "A,L2,14,-4,100", strict=True)
    assert building.segments[0].height == 18
