"""Schedules as engineers lay them out. The files in faults/ were misread or refused by release 1.0.0."""

import re
from pathlib import Path

import pytest

import selector

FAULTS = Path(__file__).parents[1] / "faults"
AREAS = "mark,level,height,area,dead_psf,live_psf"


def read(name, **options):
    return selector.read_schedule(FAULTS / f"{name}.csv", **options)


def stacks(building, *columns):
    """{mark: [(level, height, and each of `columns`) from the base]}."""
    found = {}
    for s in building.segments:
        found.setdefault(s.mark, []).append((s.level, s.height, *map(s.rows[0].values.get, columns)))
    return found


def heights(building):
    return [segment.height for segment in building.segments]


@pytest.mark.parametrize(
    "options", [{}, {"levels": "L2,L3-L8,Roof"}, {"levels": "L2,L3,L4,L5,L6,L7,L8,Roof"}]
)
def test_a_range_of_typical_floors_is_each_floor(options):
    # By hand: D = 0.9 (30 + 7 x 80) = 531; L = 0.4 x 7 x 45 = 126; Lr = 0.9 x 12; Pu is 844 before own weight.
    result = selector.optimize(read("level-range", **options))
    assert len(result.segments) == 8
    assert result.segments[0].required == pytest.approx(858, abs=5)
    assert result.segments[0].shape == "W12X87"


def test_the_note_on_many_levels_is_short(schedule):
    assert (
        "L2, L3, L4, L5, ..., L38, L39, L40 (39 in all" in schedule(AREAS, "A,L2-L40,13,900,80,50").notes[-1]
    )


def test_typical_floors_take_the_spelling_of_other_marks(schedule):
    building = schedule(AREAS, "A,3rd-5th,13,900,80,50", "B,Level 4,13,900,80,50")
    assert building.levels == ("3rd", "Level 4", "5th")


@pytest.mark.parametrize(
    "level", ["Typical", "Typ x6", "L3-Roof", "B2-L3", "P1-P3", "L3 and up", "L3 (6)", "G-5", "Parking 1-3"]
)
def test_floors_that_are_not_named_are_refused(refusal, level):
    assert "row 2, column level" in refusal(AREAS, f"A,{level},13,900,80,50", "A,L2,15,900,80,50")


@pytest.mark.parametrize(
    "level",
    [
        "Level 5 - Roof",
        "Level 3 (El. 28'-0\")",
        "L3 (128-6)",
        "Twenty-First",
        "L3-B",
        "T1-L3",
        "Typical",
        "Platform 1-2",
        "128-6",
        "TOS 112-6",
        "L3 + 1200",
        "Roof, Level 3",
        "Level 3 - 4th Floor",
        "Roof 4/12",
    ],
)
def test_names_of_one_level_stay_whole(schedule, level):
    quoted = level.replace('"', '""')
    assert schedule("mark,level,height,dead", f'A,"{quoted}",13,50', "A,L2,15,90").levels == ("L2", level)


@pytest.mark.parametrize("cells", [("L1-L2", "L2-L3", "L3-Roof"), ("Base to L2", "L2 to L3", "L3 to Roof"),
                                   ("L2-L1", "L3-L2", "Roof-L3"), ("L1 - L2", "L2 - L3", "L3 - Roof")])  # fmt: skip
def test_pairs_that_join_end_to_end_are_single_stories(schedule, cells):
    building = schedule(AREAS, *(f"A,{cell},13,900,80,50" for cell in cells))
    assert stacks(building) == {"A": [("L2", 13), ("L3", 13), ("Roof", 13)]}


def test_a_range_is_no_single_level_because_other_marks_list_its_floors(refusal):
    assert "is 3 floors" in refusal("mark,level,height,dead", "A,L2-4,13,50", "B,L3,13,50")


def test_each_mark_of_a_list_is_a_column():
    assert selector.optimize(read("marks-list")).weight_lb == 3 * 49 * 28


def test_wide_headers_may_list_marks(schedule):
    building = schedule("Pu (kips)", 'Level,Height,"A-1, A-2",B-1 thru B-3,C1 (x4)', "L2,15,300,400,500")
    assert [(s.mark, s.count, s.rows[0].values["pu"]) for s in building.segments] == [
        ("A-1", 1, 300), ("A-2", 1, 300), ("B-1", 1, 400), ("B-2", 1, 400), ("B-3", 1, 400), ("C1", 4, 500),
    ]  # fmt: skip


def test_a_count_beside_a_list_is_not_counted_twice(schedule, refusal):
    assert [s.count for s in schedule("mark,height,pu,qty", "A-1 & A-2,13,90,2").segments] == [1, 1]
    assert [s.count for s in schedule("mark,height,pu,qty", "C1 (x4),13,90,4").segments] == [4]
    assert "its count is 6" in refusal("mark,height,pu,qty", "A-1 & A-2,13,90,6")


def test_a_name_that_may_be_a_list_draws_a_warning(schedule):
    assert "'Edge, Corner'" in schedule("mark,height,pu", '"Edge, Corner",13,90').warnings[0]


def test_blocks_take_their_marks_from_their_headings():
    assert stacks(read("column-line-blocks"), "dead") == {
        "1-A": [("2nd", 15, 90), ("Roof", 13, 14)],
        "2-B": [("2nd", 15, 270), ("Roof", 13, 40)],
    }


@pytest.mark.parametrize(
    "heading", ["Column Line {}", "Column Line:,{}", "Grid {}", "Mark: {}", "COLUMN {}", "{}"]
)
@pytest.mark.parametrize("header_once", [False, True])
def test_other_headings(schedule, heading, header_once):
    header, first, second = "Level,Height,Pu", heading.format("A-1"), heading.format("B-2")
    top = (header, first) if header_once else ("Column Schedule", first, header)
    lines = (*top, "Roof,13,20", "L2,15,90", "", second, *([] if header_once else [header]), "L2,15,70")
    assert stacks(schedule(*lines), "pu") == {
        "A-1": [("L2", 15, 90), ("Roof", 13, 20)],
        "B-2": [("L2", 15, 70)],
    }


def test_headings_do_not_overrule_real_marks(schedule):
    building = schedule("Grid Line A", "Column,Level,Height,Pu", "A-1,L2,15,90", "A-2,Roof,28,20")
    assert list(stacks(building)) == ["A-1", "A-2"]


def test_headings_may_give_the_levels(schedule):
    building = schedule("Mark,Height,Pu", "Roof", "C1,13,20", "C2,13,30", "Level 2", "C1,15,90")
    assert stacks(building) == {"C1": [("Level 2", 15), ("Roof", 13)], "C2": [("Roof", 13)]}


def test_a_column_runs_from_its_base_elevation():
    result = selector.check(read("base-elev"))
    assert heights(result.building) == [18]
    assert result.segments[0].ratio == pytest.approx(1.26, abs=0.01)
    assert heights(read("to-steel")) == [18, 13, 13]


@pytest.mark.parametrize(
    "lines",
    [
        ("Mark,Level,T/Ftg,T/Steel,Pu", "A,Roof,-6,25,20", "A,L2,-6,12,90"),
        ("Mark,Level,Top of Footing,TOS,Pu", "A,Roof,-6,25,20", "A,L2,,12,90"),
        ("Mark,Bottom Elev,Top Elev,Pu", "A,12,25,20", "A,-6,12,90"),
        ("Mark,From (ft),To (ft),Pu", "A,12,25,20", "A,-6,12,90"),
        ("Mark,From,To,Pu", "A,112,125,20", "A,94,112,90"),
        ("Mark,Level,Bottom,Top,Pu", "A,Roof,12,25,20", "A,L2,-6,12,90"),
        ("Mark,Level,Base Elevation,Height,Pu", "A,Roof,12,13,20", "A,L2,-6,,90"),
        ("Mark,Bottom,Top,Height,Pu", "A,L2,Roof,13,20", "A,L1,L2,18,90"),
        ("Mark,From,To,Height,Pu", "A,2,3,13,20", "A,1,2,18,90"),
        ("Mark,Level,To,Height,Pu", "A,L2,Roof,13,20", "A,L1,L2,18,90"),
        ("Mark,From,To,Height,Pu", "A,Shop,Attic,13,20", "A,Yard,Shop,18,20"),
        ("Mark,Level,Elevation,Pu", "A,Roof,25,20", "A,L2,12,90", "A,T.O. Footing,-6,"),
        ("Mark,Level,Height,Pu", "A,Roof,13,20", "A,L2,18,90", "A,Foundation,0,92"),
        ("Mark,Level,Height,Pu,Size", "A,Roof,13,20,", "A,L2,18,90,", "A,Base Plate,,,PL 1x18x18"),
        ("Pu (kips)", "Level,Elevation,A", "Roof,25,20", "L2,12,90", "Foundation,-6,"),
        ("Pu (kips)", "Level,Elevation,A", "Roof,25,20", "L2,12,90", "L1,-6,"),
        ("Pu (kips)", "Level,Elevation,A", "Roof,25,20", "L2,12,90", "Base Plate,-6,18x18x1"),
        ("Pu (kips)", "Level,Elevation,A", "Roof,25,20", "L2,12,90", "T.O. Footing,,-6"),
        ("Pu (kips)", "Level,Elevation,A", "Roof,31,20", "L2,18,90", "Ground,0,92"),
        ("Pu (kips)", "Column Mark,Height,A", "Roof,13,20", "2nd Floor,18,90"),
        ("Pu (kips)", ",Height,A", "Roof,13,20", "L2,18,90"),
        ("Pu (kips)", "Level,Height,A", "No. Req'd,-,4", "Roof,13,20", "L2,18,90", "Base,-,92"),
        ("Pu (kips)", "From,To,Height,A", "L2,Roof,13,20", "L1,L2,18,90"),
        (
            "Mark,Base Level,Base Offset,Top Level,Top Offset,Length,Pu",
            "A,L1,-3,L2,4,22,90",
            "A,L2,4,L3,0,9,20",
        ),
        ("Mark,Base Level,Base Offset,Top Level,Story Height,Pu", "A,L1,-3,L2,15,90", "A,L2,4,L3,13,20"),
    ],
)
def test_ways_to_give_18_ft_under_13_ft(schedule, lines):
    assert heights(schedule(*lines)) == [18, 13]


def test_marks_with_their_own_ends_may_differ_at_a_level(schedule):
    assert heights(schedule("Mark,Level,Base Elev,TOS,Pu", "A,Roof,-2,20,9", "B,Roof,-4,22,9")) == [22, 26]
    rows = ("A,Roof,20,9", "B,Roof,20,9", "A,Footing,-2,", "B,Footing,-4,")
    assert heights(schedule("Mark,Level,Elevation,Pu", *rows)) == [22, 24]


def test_from_and_to_levels():
    assert stacks(read("from-to")) == {"C1": [("L2", 15), ("L3", 13), ("Roof", 13)]}


def test_revit_names():
    [segment] = read("revit").segments
    assert (segment.mark, segment.level, segment.height, segment.shape) == ("A1", "Level 2", 14, "W10X33")


def test_a_story_height_is_not_the_length_of_two_stories(refusal):
    assert "runs 2 stories here, from L1 to L3" in refusal(FAULTS / "base-level.csv")


def test_a_foundation_row_is_the_base_and_its_load_is_kept():
    assert stacks(read("foundation-row"), "pu") == {
        "C1": [("L2", 15, 305), ("Roof", 13, 80)],
        "C2": [("L2", 15, 406), ("Roof", 13, 90)],
    }


def test_a_loaded_ground_floor_is_no_foundation(refusal):
    assert "--base-elevation" in refusal("mark,level,elevation,pu", "A,L2,15,90", "A,Ground,0,180")


def test_a_floor_load_at_the_base_is_named(schedule):
    building = schedule(AREAS, "A,L2,15,900,80,50", "A,Foundation,,900,60,100")
    assert stacks(building, "dead_psf") == {"A": [("L2", 15, 80)]}
    assert "in no column" in building.warnings[0]


def test_a_schedule_as_drawn():
    drawn = read("drawing-base-plate")
    assert stacks(drawn, "shape", "pu")["C2"] == [
        ("L2", 15, "W10X54", 400), ("L3", 13, "W10X54", 250), ("Roof", 13, "W10X33", 90),
    ]  # fmt: skip
    assert "Base Plate, Anchor Rods" in drawn.notes[0]
    assert [s.count for s in read("wide-qty-row").segments] == [4, 4, 6, 6]
    assert stacks(read("size-and-pu-rows"), "shape", "pu") == {
        "1-A": [("Second", 14, "W10X33", 120), ("Roof", 13, "W10X33", 20)],
        "2-A": [("Second", 14, "W10X39", 260), ("Roof", 13, "W10X33", 45)],
    }


def test_rows_that_hold_for_whole_marks(schedule):
    building = schedule(
        "Level,Height,Item,C1,C2", "Roof,13,Size,HSS6X6X1/4,W8X31", ",,Pu,20,30", "L2,15,Size,HSS6X6X1/2,W8X40",
        ",,Pu,90,120", 'Location,,,"A-1, A-2",B-1 thru B-3', "Fy,,,46,36", "Cap Plate,,,PL 1/2,PL 3/4",
        "Footing,,,F4,F6",
    )  # fmt: skip
    assert stacks(building, "shape", "fy", "count") == {
        "C1": [("L2", 15, "HSS6X6X1/2", 46, 2), ("Roof", 13, "HSS6X6X1/4", 46, 2)],
        "C2": [("L2", 15, "W8X40", 36, 3), ("Roof", 13, "W8X31", 36, 3)],
    }


def test_a_cell_may_hold_a_size_with_its_load(schedule):
    building = schedule("Pu (kips)", "Level,Height,A,B,C", "L2,13,W8X31 (80),HSS6X6X1/4 90k,W8X40 / 100")
    assert stacks(building, "shape", "pu") == {
        "A": [("L2", 13, "W8X31", 80)], "B": [("L2", 13, "HSS6X6X1/4", 90)], "C": [("L2", 13, "W8X40", 100)],
    }  # fmt: skip


def test_a_row_label_that_is_mapped_keeps_its_unit(schedule):
    assert stacks(schedule(*LABELLED, values="pu"), "pu")["C1"][0][2] == pytest.approx(80 / 4.44822, rel=1e-5)


def test_an_order_in_doubt_is_reported_with_missing_heights(refusal):
    message = refusal("mark,level,height,pu", "A,Lobby,13,9", "A,Attic,,9")
    assert "--levels" in message
    assert "row 3, column height" in message


def test_columns_of_a_drawing_s_own_are_judged_like_any_header(schedule, refusal):
    top = ("Level,Height,C1,,,C2,,", ",,Size,Pu,{0},Size,Pu,{0}")
    drawn = schedule(*(line.format("Splice") for line in top), "L2,13,W8X31,80,Type A,W8X31,90,Type B")
    assert stacks(drawn, "pu") == {"C1": [("L2", 13, 80)], "C2": [("L2", 13, 90)]}
    lines = (*(line.format("Crane") for line in top), "L2,13,W8X31,80,5,W8X31,90,7")
    assert "--columns" in refusal(*lines)
    assert stacks(schedule(*lines, columns="Crane=pu"), "pu")["C2"] == [("L2", 13, 97)]


def test_a_header_may_be_repeated_in_other_capitals_but_not_in_another_order(schedule, refusal):
    lines = ("Grid A-1", "Level,Height,Dead,Live", "L2,13,9,5", "Grid A-2", "{}", "L2,13,9,5")
    assert len(schedule(*(line.format("LEVEL,HEIGHT,DEAD,LIVE") for line in lines)).segments) == 2
    assert "row 5" in refusal(*(line.format("Level,Height,Live,Dead") for line in lines))


def test_the_rows_place_a_penthouse_or_a_mezzanine(schedule):
    for levels in (("Roof", "Penthouse", "Third", "Second"), ("Roof", "L3", "Mezz", "L2")):
        rows = [f"A,{level},13,900,80,50" for level in levels]
        assert schedule(AREAS, *rows).levels == schedule(AREAS, *rows[::-1]).levels == levels[::-1]


def test_rows_in_alphabetical_order_draw_a_question_with_its_answer(refusal):
    [levels] = re.findall('--levels "(.*)"', refusal(FAULTS / "penthouse-floor.csv"))
    assert read("penthouse-floor", levels=levels).levels == ("Level 2", "Level 3", "Penthouse Floor", "Roof")


def test_a_height_of_next_to_nothing_is_refused(refusal):
    assert "row 2, column height" in refusal(FAULTS / "tiny-height.csv")


ENDS = "Mark,From,To,Height,Pu"
LABELLED = ("Level,Height,,C1", "Roof,13,Size,W8X31", ",,Load (kN),80")
SUMMED = ("mark,level,height,dead", "A,L3-L5,13,70", "A,L2,15,70")


@pytest.mark.parametrize(
    ("lines", "advice", "cured", "options", "expected"),
    [
        (SUMMED, "--loads per-level", SUMMED, {"loads": "per-level"}, [15, 13, 13, 13]),
        (SUMMED, "columns From and To", (ENDS, "A,L2,L3,13,60", "A,L1,L2,15,70"), {}, [15, 13]),
        ((AREAS, "A,L3-L4,13,9,8,5"), "write L3 & L4", (AREAS, "A,L3 & L4,13,9,8,5"), {}, [13, 13]),
        ((AREAS, "A,L3-L5,39,9,8,5"), "height of one", (AREAS, "A,L3-L5,13,9,8,5"), {}, [13] * 3),
        ((AREAS, "A,Typical,13,9,8,5"), "L3-L8", (AREAS, "A,L3-L8,13,9,8,5"), {}, [13] * 6),
        ((ENDS, "A,L1,L3,14,9"), "header Length", ("Mark,From,To,Length,Pu", "A,L1,L3,28,9"), {}, [28]),
        ((ENDS, "A,L1,L3,14,9"), "row for each story", (ENDS, "A,L1,L2,14,9", "A,L2,L3,14,9"), {}, [14, 14]),
        ((ENDS, "A,L1,L2,14,9", "A,L3,L4,13,5"), "another mark", (ENDS, "A,L1,L2,14,9", "B,L3,L4,13,5"), {}, [14, 13]),
        ((ENDS, "A,Base,L2,15,9", "A,L2,Roof,13,5", "B,Base,Roof,13,5"), "whole unbraced length",
         (ENDS, "A,Base,L2,15,9", "A,L2,Roof,13,5", "B,Base,Roof,28,5"), {}, [15, 13, 28]),
        (LABELLED, '--columns "Load=___"', LABELLED, {"columns": "Load=pu"}, [13]),
        ((ENDS, "A,L3,L2,14,9"), "lower level here", (ENDS, "A,L1,L2,14,9"), {}, [14]),
        (("Mark,Level,TOF,Height,Pu", "A,L2,-6,12,9"), "header Length",
         ("Mark,Level,TOF,Length,Pu", "A,L2,-6,18,9"), {}, [18]),
        (("Mark,Level,TOF,TOS,Pu", "A,L2,-6,12,9", "B,L2,,12,9"), "B has no base elevation",
         ("Mark,Level,TOF,TOS,Pu", "A,L2,-6,12,9", "B,L2,0,12,9"), {}, [18, 12]),
        (("mark,height,pu", "A-1 thru B-2,13,9"), "C1 (x4)", ("mark,height,pu", "C1 (x4),13,9"), {}, [13]),
        (("mark,height,pu", "C1 & C2 (x4),13,9"), "its own count",
         ("mark,height,pu", '"C1 (x4), C2 (x2)",13,9'), {}, [13, 13]),
    ],
)  # fmt: skip
def test_the_advice_of_a_refusal_works(schedule, refusal, lines, advice, cured, options, expected):
    assert advice in refusal(*lines)
    assert heights(schedule(*cured, **options)) == expected


def test_one_run_reports_marks_levels_and_signs_together(refusal):
    message = refusal("mark,level,height,dead", "A-1 thru B-2,L2,13,-9", "C1,L3-L8,13,-9", "C2,,13,-9")
    assert "4 problems" in message


def test_a_row_of_several_marks_is_faulted_once(refusal):
    assert "problems" not in refusal("mark,level,height,dead", "A-1 thru A-9,L2,0.001,9")


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("name", ["level-range", "marks-list", "to-steel", "foundation-row", "wide-qty-row"])
def test_outputs_read_back(run, tmp_path, name, ending):
    out = tmp_path / f"sized.{ending}"
    assert run("optimize", FAULTS / f"{name}.csv", "--out", out).status == 0
    again = selector.read_schedule(out)
    assert stacks(again, "count") == stacks(read(name), "count")
    assert selector.check(again).status == "pass"


@pytest.mark.parametrize("title", ["FACTORED COLUMN LOADS (kips)", "Factored loads (kips)"])
def test_a_title_of_factored_loads_says_pu(schedule, title):
    building = schedule(title, "Level,Height,C1,C2,Total", "L2,15,300,400,700")
    assert stacks(building, "pu") == {"C1": [("L2", 15, 300)], "C2": [("L2", 15, 400)]}


@pytest.mark.parametrize("title", ["Unfactored moments", "Loads, to be factored", "Factored moments"])
def test_other_titles_do_not(refusal, title):
    assert "--values" in refusal(title, "Level,Height,C1,C2", "L2,15,300,400")


def test_a_wide_table_keeps_the_user_s_words_for_each_load(schedule):
    building = schedule("Level,Height,Service DL A-1,B-1 Dead", "L2,15,90,70")
    assert stacks(building, "dead") == {"A-1": [("L2", 15, 90)], "B-1": [("L2", 15, 70)]}
    assert [use.header for use in building.headers if use.columns == ("dead",)] == ["Service DL, Dead"]


def test_names_under_an_unknown_header_are_no_wide_table(refusal):
    assert "--values" not in refusal("Stanchion,Level,Height,Burden", "C1,L2,15,90")


def test_a_header_that_is_repeated_in_other_units_is_named(refusal):
    message = refusal(
        "Column,Level,Height (ft),Pu (kips)", "C1,L2,15,90", "Column,Level,Height (m),Pu (kN)", "C2,L2,4,400"
    )
    assert "row 3: repeats the header of row 1, but with Height (m), Pu (kN)" in message


def test_a_place_with_a_comma_is_one_column():
    assert selector.optimize(read("stair")).weight_lb == 54 * 15
