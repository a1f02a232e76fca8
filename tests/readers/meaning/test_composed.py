"""Headers are understood by their parts, and what has no bearing passes without a word."""

import pytest

import selector
from selector.readers.cells.headers import read_header

TABLE = ("mark,level,height,dead,live", "C1,Roof,13,50,30", "C1,L2,15,130,90")
MEANINGS = {
    "dead": ("Cum. DL", "ΣD.L.", "Total DL", "G (kN)", "Gk", "Specified dead", "DL + SDL", "P_DL", "CumDL"),
    "live": ("ΣLL", "Q (kN)", "Imposed load", "Unreduced LL per floor", "Floor LL"),
    "roof_live": ("Roof live load", "Cum. Lr", "LL roof"),
    "pu": ("Factored Axial", "Pf", "Cf (kN)", "N_Ed", "N* (kN)", "Ult. Axial Load", "ULS", "1.2D+1.6L", "P LRFD",
           "Factored Axial Load Pu (kips)", "Pu = 1.2 DL + 1.6 LL"),
    "pa": ("Service load", "SLS (kN)", "D + L", "P ASD"),
    None: ("Factored DL", "1.2D", "1.6L", "DL from above", "Total", "P", "Pr", "Design load", "LRFD", "Max D", "Pf (psf)",
           "Factored resistance", "Column D", "S + L", "New DL", "Reduced LL", "Total L (ft)", "DL/LL"),
}  # fmt: skip


@pytest.mark.parametrize("column", MEANINGS)
def test_a_header_is_a_load_word_with_qualifiers_and_a_unit(column):
    found = {header: read_header(header).columns for header in MEANINGS[column]}
    assert found == dict.fromkeys(MEANINGS[column], (column,) if column else ())


def test_a_title_may_say_that_the_only_force_is_factored(schedule, refusal, table):
    rows = ("mark,height,Load (kN)", "A,13,444.822")
    assert table(schedule("Factored column loads", *rows))["A", ""]["pu"] == pytest.approx(100, rel=1e-5)
    assert "Load (kN)=___" in refusal("Loads are not factored yet", *rows)


def test_a_letter_that_is_a_factor_too_is_no_load_beside_others(refusal):
    assert "G=___" in refusal("mark,height,pu,G", "A,13,100,1.5")


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Fire Rating", "2"), ("Phase", "1"), ("Piece Mark", "101"), ("Rotation", "90"), ("Truck Load No.", "3"),
     ("Shipping Weight (lb)", "910"), ("Cost ($)", "1500"), ("Base PL", "BP1"), ("Braced Frame", "No"),
     ("Braced Frame", "Yes"), ("Braced?", "Yes"), ("Cantilever (Y/N)", "N"), ("Sway", "No"), ("Moment Frame?", "No"),
     ("Structural Material", '"Steel, 45-345"'), ("Material", "S355"), ("Remarks", "Includes 20 k for the RTU")],
)  # fmt: skip
def test_a_column_without_bearing_passes_without_a_word(schedule, table, header, cell):
    building = schedule(f"{TABLE[0]},{header}", *(f"{row},{cell}" for row in TABLE[1:]))
    assert (table(building), building.warnings) == (table(schedule(*TABLE)), ())


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Cantilever (Y/N)", "Y"), ("Braced?", "No"), ("Sway", "Yes"), ("Material", "Concrete")],
)
def test_the_other_answer_stops_the_run(refusal, header, cell):
    assert "speaks of" in refusal(f"{TABLE[0]},{header}", *(f"{row},{cell}" for row in TABLE[1:]))


@pytest.mark.parametrize(
    "notes",
    [("Contractor to provide temporary bracing during erection.",), ("GENERAL NOTES:", "1.,No field cutting of steel."),
     ("The frame is not self-supporting until the permanent bracing is installed.",), ("Footings are 3000 psi concrete",),
     ("Wide flanges: ASTM A992", "All other steel: ASTM A36"), ("Angles and channels A36",),
     ("Effective length factors per AISC 360",), ("Lateral bracing is shown on S-301",)],
)  # fmt: skip
def test_boilerplate_passes_without_a_word(schedule, table, notes):
    building = schedule(*TABLE, *notes)
    assert (table(building), building.warnings, building.settings) == (table(schedule(*TABLE)), (), {})


def test_a_needed_column_may_have_a_looser_name(schedule, table):
    building = schedule("COL. MK.,Elev.,FLR-TO-FLR,Pu", "C1,Roof,13,100*", 'C1,Level 2,"""",200')
    assert table(building) == {
        ("C1", "Roof"): {"height": 13, "pu": 100},
        ("C1", "Level 2"): {"height": 13, "pu": 200},
    }


def test_heights_that_can_only_be_metres_are_asked_about(schedule, refusal):
    rows = ("mark,level,height,pu", "A,Roof,4,480", "A,L2,4.5,1330")
    assert "--units si" in refusal(*rows)
    assert "--units si" in refusal("mark,height,pu (kN)", "A,6.5,480")
    assert schedule(*rows, units="us").segments[0].height == 4.5


def test_hanging_is_not_offered_for_loads_that_grow_downward(refusal):
    assert "--sign-check" not in refusal("mark,level,height,pu", "A,Roof,13,-100", "A,L2,13,-300")
    assert "--sign-check off" in refusal("mark,level,height,pu", "A,Roof,13,-300", "A,L2,13,-100")


def test_an_empty_settings_file_is_pointed_out(csv_file):
    building = selector.read_schedule(csv_file(*TABLE), settings=csv_file("", name="job.toml"))
    assert "job.toml is empty" in building.warnings[0]
