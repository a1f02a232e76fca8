"""Units, axes, added columns and text tables: each cell of an export is read, refused or named."""

import pytest

import selector

KIP = 4.4482216152605
SAP = ("Frame,Station,OutputCase,P,V2,T,M2,M3", "Text,ft,Text,Kip,Kip,Kip-ft,Kip-ft,Kip-ft")


def staad_ratio(faults, name, **options):
    building = selector.read_schedule(
        faults / name, frames=faults / "staad-frames.csv", combined="lrfd", **options
    )
    return selector.check(building).segments[0].ratio


def test_staads_kilogram_is_a_force(faults):
    # 292 kips and 1,447 kip-ft on a W14X90 at 14 ft: 292/1,030 + (8/9)(1.03)(1,447/574).
    assert staad_ratio(faults, "staad-kg-m.tsv") == pytest.approx(2.59, abs=0.005)


def test_staads_axes_are_stated_and_can_be_swapped(faults):
    building = selector.read_schedule(
        faults / "staad-z-up.tsv", frames=faults / "staad-frames.csv", combined="lrfd"
    )
    assert any("SET Z UP" in warning and "--vertical-axis z" in warning for warning in building.warnings)
    assert staad_ratio(faults, "staad-z-up.tsv") == pytest.approx(0.74, abs=0.005)
    assert staad_ratio(faults, "staad-z-up.tsv", vertical_axis="z") == pytest.approx(1.29, abs=0.005)


@pytest.mark.parametrize("header", ["Mz t-m", "Mz (ton-ft)", "Mz [daNm]", "Moment-Z Mp-m", "Mz_tm", "Mz kN"])
def test_an_unknown_unit_is_refused_whatever_the_units_option(frames, refusal, header):
    lines = (f"Beam,L/C,Node,Fx kN,My kN-m,{header}", "1,DEAD,1,900,0,20", ",,2,-900,0,-20")
    assert "unit of moment" in refusal(*lines, frames=frames("1,A,L2,14"), units="si")


def test_a_users_column_does_not_hide_the_units_row(faults):
    building = selector.read_schedule(faults / "units-row.csv", frames=faults / "units-row-frames.csv")
    assert building.segments[0].rows[0].values["dead"] == pytest.approx(900 / KIP)
    assert selector.optimize(building).segments[0].shape == "W8X35"


def test_added_numbers_are_unread_and_notes_are_not(csv_file, frames, refusal):
    rows = (f"1,{at},Dead,-100,3,2,0,0,1.5,checked" for at in (0, 13))
    path, table = csv_file(f"{SAP[0]},Scale,Notes", f"{SAP[1]},1,x", *rows), frames("1,A,L2,13")
    assert selector.read_schedule(path, frames=table).unread == ("Scale",)
    assert "Scale" in refusal(path, frames=table, strict=True)
    assert selector.read_schedule(path, frames=table, columns="Scale=ignore").unread == ()


def test_a_moment_under_another_name_is_refused_until_it_is_mapped(csv_file, frames, refusal):
    path = csv_file(SAP[0].replace("M3", "M33"), SAP[1], *(f"1,{at},Dead,-100,0,0,0,7" for at in (0, 13)))
    assert "looks like a moment" in refusal(path, frames=frames("1,A,L2,13"))
    for meaning in ("M3", "major_moment"):
        building = selector.read_schedule(path, frames=frames("1,A,L2,13"), columns={"M33": meaning})
        assert building.segments[0].rows[0].values["dead_mx_top"] == 7


def test_text_tables_are_sap2000s_force_export(faults, frames):
    building = selector.read_schedule(faults / "forces.s2k", frames=frames("1,A,L2,14"))
    assert building.segments[0].rows[0].values["dead"] == 200


@pytest.mark.parametrize("point", ".,")
def test_text_tables_have_quotes_continued_lines_and_their_own_units(csv_file, frames, point):
    path = csv_file(
        'TABLE:  "ELEMENT FORCES - FRAMES"',
        f'   Frame="C 1"   Station=0   OutputCase="Slab, 8 in"   P=-444{point}822 _',
        "        M2=0   M3=0",
        f'   Frame="C 1"   Station=4000   OutputCase="Slab, 8 in"   P=-440   M2=0   M3=1{point}35582E+04',
        'TABLE:  "LOAD PATTERN DEFINITIONS"',
        '   LoadPat="Slab, 8 in"   DesignType="Super Dead"   Notes="a "quoted" word"',
        'TABLE:  "FRAME SECTION ASSIGNMENTS"',
        '   Frame="C 1"   AnalSect=W10X49',
        'TABLE:  "PROGRAM CONTROL"',
        '   ProgramName=SAP2000   CurrUnits="KN, mm, C"',
        "END TABLE DATA",
    )
    (segment,) = selector.read_schedule(path, frames=frames("C 1,A,L2,4 m")).segments
    values = segment.rows[0].values
    assert (values["dead"], values["dead_mx_top"]) == pytest.approx((100, 10), rel=1e-5)
    assert segment.shape == "W10X49"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("P=-199", "P -199", "row 8: not pairs"),
        ("P=-199", "", "row 8, column P"),
        ('CurrUnits="Kip, ft, F"', "", "no unit"),
        ("ELEMENT FORCES - FRAMES", "JOINT LOADS", "without member forces"),
    ],
)
def test_broken_text_tables_are_refused_by_their_line(faults, frames, refusal, old, new, words):
    text = (faults / "forces.s2k").read_text().replace(old, new)
    text = text.replace("Station=", "X=") if "JOINT" in new else text
    assert words in refusal(text, frames=frames("1,A,L2,14"))


def test_unknown_forces_beside_a_schedule_are_only_its_workings(workbook):
    workings = [["Member", "LC", "Axial"], ["M1", 1, 200]]
    path = workbook({"RISA": workings, "Columns": [["mark", "height", "pu"], ["A", 13, 500]]})
    assert selector.read_schedule(path).segments[0].mark == "A"


def test_a_header_and_a_units_row_must_agree(frames, refusal):
    lines = (SAP[0].replace(",P,", ",P (kN),"), SAP[1], "1,0,Dead,-100,0,0,0,0")
    assert "the header says kN" in refusal(*lines, frames=frames("1,A,L2,13"))


def test_a_load_that_is_mapped_into_a_table_of_forces_is_not_dropped(frames, refusal):
    lines = (f"{SAP[0]},Wall", SAP[1], "1,0,Dead,-100,0,0,0,0,12")
    assert "no place for 'dead'" in refusal(*lines, frames=frames("1,A,L2,13"), columns="Wall=dead")


def test_a_schedule_with_an_exports_words_is_still_a_schedule(schedule):
    building = schedule("Column,Loc,Case,Height,P dead,P live", "A,north,G,13,100,40")
    assert building.segments[0].rows[0].values["live"] == 40
