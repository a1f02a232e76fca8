"""A file that is no schedule is named for what it is, with what to give instead."""

from pathlib import Path

import pytest

import selector

FAULTS = Path(__file__).parent.parent / "faults"
REACTIONS = (
    "Story,Label,Unique Name,Output Case,Case Type,FX,FY,FZ,MX,MY,MZ",
    "Base,1,1,Dead,LinStatic,1,2,90,0,0,0",
)


@pytest.mark.parametrize(
    ("name", "what", "instead"),
    [
        ("staad.anl", "STAAD's printed output", "Beam End Forces"),
        ("sap-no-forces.xlsx", "without member forces", "Element Forces - Frames"),
        ("rebar.csv", "concrete members", "Element Forces - Columns"),
        ("lobby.e2k", "an ETABS model", "--model"),
    ],
)
def test_a_file_is_known_by_its_content(tmp_path, refusal, name, what, instead):
    (path := tmp_path / "file.txt").write_bytes((FAULTS / name).read_bytes())
    assert what in refusal(path) and instead in refusal(path)


@pytest.mark.parametrize(
    ("lines", "what"),
    [
        (("%PDF-1.7", "1 0 obj"), "a PDF"),
        (("ISO-10303-21;", "HEADER;"), "an IFC model"),
        (("999", "dxflib", "  0", "SECTION", "  2", "HEADER"), "a CAD drawing"),
        (("[", '  {"mark": "A", "height": 13, "pu": 90}', "]"), "JSON"),
        (("STAAD SPACE", "UNIT FEET KIP", "JOINT COORDINATES", "1 0 0 0;"), "a STAAD model"),
        (('TABLE:  "JOINT COORDINATES"', "   Joint=1   XorR=0"), "without member forces"),
        (REACTIONS, "reactions"),
        (("TABLE:  Joint Reactions", *REACTIONS), "reactions"),
        (("Joint,OutputCase,CaseType,F1,F2,F3,M1,M2,M3", "1,DEAD,LinStatic,0,0,90,0,0,0"), "reactions"),
        (("Story,Output Case,Direction,Drift,Label,X,Y,Z", "L2,WX,X,0.002,4,0,0,13"), "drifts"),
        (("Story,Pier,Output Case,Location,P,V2,V3,T,M2,M3", "L2,P1,Dead,Top,-90,0,0,0,0,0"), "walls"),
        (("Story,Brace,Output Case,Station,P,M2,M3,Element", "L2,D1,Dead,0,-9,0,0,7"), "braces"),
        (
            ("TABLE:  Area Assignments", "Story,Label,UniqueName,Thickness", "L2,F1,9,6"),
            "without member forces",
        ),
    ],
)
def test_each_kind_is_named(refusal, lines, what):
    message = refusal(*lines)
    assert "this is " in message and what in message


@pytest.mark.parametrize(
    "schedule",
    [
        [["mark", "height", "pu"], ["C1", 13, 500]],
        [["TABLE:  Story dead loads"], ["Pu (kips)"], ["Level", "Height", "C1", "C2"], ["L2", 13, 500, 90]],
    ],
)
def test_a_schedule_beside_such_a_table_is_read(workbook, schedule):
    reactions = [["TABLE:  Joint Reactions"], *(line.split(",") for line in REACTIONS)]
    assert selector.read_schedule(workbook({"R": reactions, "Mine": schedule})).segments[0].mark == "C1"


@pytest.mark.parametrize("title", ["STAAD space frame", "TABLE:  Joint Reactions", "[Draft]"])
def test_a_schedule_may_have_any_title(schedule, title):
    assert schedule(title, "mark,height,pu", "C1,13,500").segments


def test_a_schedule_that_was_typed_after_an_export_is_asked_about_its_headers(refusal):
    lines = ("TABLE: Element Forces - Columns", "Story,Column,Output Case,Length,Nq", "L2,C1,ULS,12,90")
    assert "this is" not in refusal(*lines)
