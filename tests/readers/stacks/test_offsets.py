"""Revit's tables: whether a Height holds the offsets, and stacks without marks."""

from pathlib import Path

import pytest

import selector

FAULTS = Path(__file__).parents[1] / "faults"
HEADER = "Mark,Base Level,Base Offset,Top Level,Top Offset,Height,Pu"


def test_an_add_in_s_height_holds_its_offsets():
    # W10X49 by E3: 4.2 m gives 475 kips for 506, and 4.3 m gives 467 for 450.
    result = selector.check(selector.read_schedule(FAULTS / "revit-height.csv"))
    assert [segment.ratio for segment in result.segments] == pytest.approx([1.06, 0.96], abs=0.005)


@pytest.mark.parametrize(
    ("lines", "heights", "reason"),
    [
        ((HEADER, "A,L1,-2,L2,0,15,90", "B,L1,1,L2,0,15,90"), [17, 14], "level to level"),
        ((HEADER, "A,L1,-2,L2,0,17,90", "B,L1,1,L2,0,14,90"), [17, 14], "already hold"),
        (
            (f"{HEADER},Type", "A,L1,-2,L2,0,15,90,W8X31", "B,L1,0,L2,0,15,90,W8X31"),
            [17, 15],
            "level to level",
        ),
        ((f"{HEADER},Elevation,Family", "A,L1,-2,L2,0,15,90,15,W Shapes"), [17], "elevations"),
        ((f"{HEADER},Elevation", "A,L1,-2,L2,0,17,90,15", "A,L2,0,L3,-1,12,40,28"), [17, 12], "elevations"),
        ((f"{HEADER},Family", "A,L1,-2,L2,0,17,90,W Shapes"), [17], "Family"),
        ((HEADER, "A,L1,-2,L2,0,15,90"), [17], "longer"),
        ((f"{HEADER},Size", "A,L1,1,L2,-0.5,15,90,W8X31"), [15], "longer"),
    ],
)
def test_evidence_settles_what_a_height_is(schedule, lines, heights, reason):
    building = schedule(*lines)
    assert [segment.height for segment in building.segments] == heights
    assert reason in building.notes[0]


def test_coordinates_tell_stacks_apart():
    segments = selector.read_schedule(FAULTS / "revit-addin.csv").segments
    assert [segment.mark for segment in segments] == ["X=0 Y=0"] * 2 + ["X=8 Y=0"] * 2
    assert [segment.height * 0.3048 for segment in segments] == pytest.approx([4.3, 4, 4.3, 4])


def test_a_column_that_is_set_a_little_aside_stays_in_its_stack(schedule):
    rows = (",-30,0,L2,15,90", ",-30.1,0.1,L3,13,40", ",30,0,L4,13,20")
    building = schedule("Mark,X,Y,Level,Height,Pu", *rows)
    assert sorted(segment.mark for segment in building.segments) == ["X=-30 Y=0", "X=-30 Y=0", "X=30 Y=0"]


def test_marks_come_before_coordinates(schedule):
    assert schedule("Mark,X,Y,Height,Pu", "A,0,0,15,90").segments[0].mark == "A"
