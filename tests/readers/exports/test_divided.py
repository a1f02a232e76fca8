"""A column that the model divides is one segment."""

import pytest

import selector

SAP = ("Frame,Station,OutputCase,P,M2,M3", "Text,ft,Text,Kip,Kip-ft,Kip-ft")
HALVES = ("1,0,Dead,-101,0,-20", "1,12,Dead,-100,0,4", "2,0,Dead,-100,0,4", "2,8,Dead,-99,0,20")
STAAD = "Beam,L/C,Node,Fx kip,Fy kip,Fz kip,Mx kip-ft,My kip-ft,Mz kip-ft"


def only(building):
    (segment,) = building.segments
    values = segment.rows[0].values
    return segment.height, values["dead"], values.get("dead_mx_bottom"), values.get("dead_mx_top")


def test_the_joint_between_two_members_is_no_brace(faults):
    building = selector.read_schedule(
        faults / "divided.csv", frames=faults / "divided-frames.csv", combined="lrfd"
    )
    # Manual Table 4-1a at 20 ft: a W10X49 carries 337 kips, and no lighter shape carries 301.
    assert [(s.height, s.member.lcy) for s in building.segments] == [(20, 20)]
    assert selector.optimize(building).segments[0].shape == "W10X49"


@pytest.mark.parametrize(
    "rows", [("1,A,L2,12", "2,A,L2,8"), ("2,A,L2,8", "1,A,L2,12"), ("1,A,L2,20", "2,A,L2,20")]
)
def test_the_members_make_one_moment_diagram(csv_file, frames, rows):
    assert only(selector.read_schedule(csv_file(*SAP, *HALVES), frames=frames(*rows))) == (20, 101, -20, 20)


def test_a_peak_at_the_joint_counts_all_along(csv_file, frames):
    rows = ("1,Dead,1,90,3,0,0,0,0", ",,2,-90,-3,0,0,0,30", "2,Dead,2,50,-3,0,0,0,-30", ",,3,-50,3,0,0,0,0")
    building = selector.read_schedule(csv_file(STAAD, *rows), frames=frames("2,A,L2,10", "1,A,L2,10"))
    assert only(building) == (20, 90, 30, 30)


def test_members_that_do_not_meet_or_differ_are_refused(csv_file, frames, refusal):
    rows = ("1,Dead,1,90,0,0,0,0,0", ",,2,-90,0,0,0,0,0", "2,Dead,7,50,0,0,0,0,0", ",,8,-50,0,0,0,0,0")
    assert "end to end" in refusal(STAAD, *rows, frames=frames("1,A,L2,10", "2,A,L2,10"))
    table = frames("1,A,L2,12,1", "2,A,L2,8,2", more=",ky")
    assert "differ in ky" in refusal(*SAP, *HALVES, frames=table)


def test_check_takes_no_size_from_members_that_differ(csv_file, frames):
    table = frames("1,A,L2,12,W14X90", "2,A,L2,8,W8X31", more=",shape")
    assert selector.read_schedule(csv_file(*SAP, *HALVES), frames=table).segments[0].shape is None


def test_etabs_columns_that_meet_within_a_story_are_joined(csv_file):
    path = csv_file(
        "TABLE: Element Forces - Columns",
        "Story,Column,Unique Name,Output Case,Station,P,M2,M3",
        ",,,,ft,kip,kip-ft,kip-ft",
        *(f"{member},Dead,{at},-50,0,0" for member in ("L3,C1,3", "L2,C9,2", "L2,C1,1") for at in (0, 9)),
        "TABLE: Column Object Connectivity",
        "Unique Name,Story,ColumnBay,UniquePtI,UniquePtJ,Length",
        ",,,,,ft",
        *("3,L3,C1,3,4,10", "2,L2,C9,2,3,11", "1,L2,C1,1,2,9"),
    )
    found = [(s.name, s.height) for s in selector.read_schedule(path).segments]
    assert found == [("C1 at L2", 20), ("C1 at L3", 10)]


@pytest.mark.parametrize("stories", [(), ("TABLE: Story Definitions", "Name,Height", ",ft", "L2,20")])
def test_a_short_etabs_column_without_joints_is_unbraced_over_its_story(csv_file, stories):
    lengths = {"C1": 9, "C2": 20, "C3": 20, "C9": 11}
    path = csv_file(
        "TABLE: Element Forces - Columns",
        "Story,Column,Unique Name,Output Case,Station,P,M2,M3",
        ",,,,ft,kip,kip-ft,kip-ft",
        *(f"L2,{label},{label[1]},Dead,{at},-50,0,0" for label in lengths for at in (0, 8)),
        "TABLE: Frame Assignments - Summary",
        "Story,Label,Unique Name,Length",
        ",,,ft",
        *(f"L2,{label},{label[1]},{length}" for label, length in lengths.items()),
        *stories,
    )
    building = selector.read_schedule(path)
    found = {s.mark: (s.height, s.member.lcx, s.member.lcy) for s in building.segments}
    assert found == {label: (length, 20, 20) for label, length in lengths.items()}
    assert any("C1 at L2, C9 at L2" in warning for warning in building.warnings)
