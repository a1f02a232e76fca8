"""Rows and sheets that the file calls deleted or superseded."""

import pytest

import selector

HEADER = "Column,Level,Height,Pu,Remarks"


def loads(building):
    return {(s.mark, s.level): s.rows[0].values["pu"] for s in building.segments}


@pytest.mark.parametrize(
    "remark",
    ["SUPERSEDED", "Deleted rev B", "VOID", "not used", "DELETED - Rev 2", "Rev C: deleted", "column removed",
     "Superseded by row 4", "deleted 3/4/26", "Omitted per RFI 12", "** DO NOT USE **"],
)  # fmt: skip
def test_a_row_that_is_marked_is_left_out_and_named(schedule, remark):
    building = schedule(HEADER, "C1,3,13,100,", f"C1,2,15,150,{remark}", "C1,2,15,200,")
    assert loads(building) == {("C1", "2"): 200, ("C1", "3"): 100}
    assert "Left out, as marked deleted or superseded: C1 at 2 (row 3)" in building.warnings[0]


@pytest.mark.parametrize(
    "remark",
    ["RTU removed", "supersedes rev A", "existing", "Removed RTU", "Void in slab", "not deleted", "old"],
)
def test_a_remark_on_something_else_keeps_its_row(schedule, remark):
    assert loads(schedule(HEADER, f"C1,2,15,150,{remark}")) == {("C1", "2"): 150}


def test_a_remark_in_doubt_keeps_its_row_with_a_warning(schedule):
    building = schedule(HEADER, "C1,2,15,150,Deleted to suit the new stair")
    assert "Sized, though perhaps deleted or superseded: C1 at 2 (row 2)" in building.warnings[0]


def test_the_header_says_what_is_deleted(schedule):
    rows = ("C1,2,15,150,{}", "C2,2,15,90,")
    assert len(schedule("Column,Level,Height,Pu,Canopy", *(r.format("removed") for r in rows)).segments) == 2
    flagged = schedule("Column,Level,Height,Pu,Canopy Status", *(r.format("deleted") for r in rows))
    assert "Sized, though perhaps" in flagged.warnings[0]
    assert len(schedule("Column,Level,Height,Pu,Deleted", *(r.format("yes") for r in rows)).segments) == 1


@pytest.mark.parametrize("names", ["C3 (deleted),2", "C3 - VOID,2", "C1,2 (old)", "C9,NOT USED"])
def test_a_name_may_say_so(schedule, names):
    assert loads(schedule(HEADER, "C1,2,15,200,", f"{names},15,150,")) == {("C1", "2"): 200}


@pytest.mark.parametrize("names", ["C1,Roof (old)", "C1 (RTU removed),3", "C1,3 (void)"])
def test_a_name_that_may_be_real_stays(schedule, names):
    assert len(schedule(HEADER, "C1,2,15,200,", f"{names},13,150,").segments) == 2


def test_a_mark_typed_once_outlives_its_row(schedule):
    rows = ("C1,3,13,50,", ",2,15,90,", "C2,3,13,60,superseded", ",3,13,70,", ",2,15,140,")
    assert loads(schedule(HEADER, *rows)) == {
        ("C1", "3"): 50,
        ("C1", "2"): 90,
        ("C2", "3"): 70,
        ("C2", "2"): 140,
    }


def test_a_deleted_mark_takes_the_rows_under_it(schedule):
    rows = ("C1,4,13,50,", "C2 (deleted),3,13,60,", ",2,15,140,")
    assert loads(schedule(HEADER, *rows)) == {("C1", "4"): 50}


def test_a_wide_table_loses_only_what_is_marked(schedule):
    top = ("Pu (kips)", "Level,Height,C1,C2 (deleted),Remarks")
    building = schedule(*top, "3,13,50,60,", "2,15,80,85,superseded", "2,15,90,95,")
    assert loads(building) == {("C1", "3"): 50, ("C1", "2"): 90}


@pytest.mark.parametrize("name", ["Rev A (superseded)", "Rev 1 superseded", "Loads_old", "VOID"])
def test_a_superseded_sheet_gives_way(workbook, name):
    header = ["Column", "Level", "Height", "Pu"]
    path = workbook({name: [header, ["C1", "L2", 15, 70]], "Rev B": [header, ["C1", "L2", 15, 90]]})
    building = selector.read_schedule(path)
    assert loads(building) == {("C1", "L2"): 90}
    assert name in building.notes[0]
    assert loads(selector.read_schedule(path, sheet=name)) == {("C1", "L2"): 70}


@pytest.mark.parametrize("name", ["Old wing", "Brace removed"])
def test_other_sheets_are_asked_about(workbook, refusal, name):
    rows = [["Column", "Height", "Pu"], ["C1", 15, 70]]
    assert "several sheets" in refusal(workbook({name: rows, "New": rows}))


def test_the_only_sheet_is_read_with_a_warning(workbook):
    path = workbook({"Superseded": [["Column", "Height", "Pu"], ["C1", 15, 70]]})
    assert "its name says" in selector.read_schedule(path).warnings[0]


@pytest.mark.parametrize("ditto", ["ditto", '""""'])
def test_a_ditto_under_a_deleted_row_keeps_that_rows_mark(schedule, ditto):
    rows = ("C1,L3,12,50,", "C1,L2,12,100,", "C2,L3,12,60,deleted", f"{ditto},L2,12,120,")
    building = schedule("mark,level,height,pu,remarks", *rows)
    assert loads(building) == {("C1", "L3"): 50, ("C1", "L2"): 100, ("C2", "L2"): 120}
