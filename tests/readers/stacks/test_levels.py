"""The order of levels, heights, and what the rows of one mark or segment share."""

import random

import pytest

import selector

HEADER = "mark,level,height,dead"


def stack(levels, loads=None, seed=1):
    rows = [f"A,{level},13,{load}" for level, load in zip(levels, loads or [50] * len(levels), strict=True)]
    random.Random(seed).shuffle(rows)
    return HEADER, *rows


@pytest.mark.parametrize(
    "levels",
    [
        ("B2", "B1", "G", "Mezz", "2nd", "Third", "L06", "Level 10", "Roof", "PH"),
        ("Basement", "Ground Floor", "First", "Second Floor", "3F", "RF", "Penthouse Roof"),
        ("Level -2", "Level -1", "Level 0", "L-1", "L1M", "L2"),
        ("Story2", "Story9", "Story10"),
        ("1", "Mezzanine", "2", "10"),
    ],
)
def test_names_give_the_order_and_it_is_printed(schedule, levels):
    for seed in range(3):
        building = schedule(*stack(levels, seed=seed))
        assert building.levels == levels
        assert building.notes == (f"Levels from the lowest, by their names: {', '.join(levels)}.",)


@pytest.mark.parametrize(
    "levels",
    [
        ("Lobby", "Offices", "Attic"),
        ("L2", "L3", "Mezz", "L4"),
        ("L2", "PH", "Roof"),
        ("P3", "P2", "G"),
        ("L1", "L2A", "L2B"),
    ],
)
def test_the_growth_of_the_dead_load_places_what_names_do_not(schedule, levels):
    building = schedule(*stack(levels, range(400, 0, -100)[: len(levels)]))
    assert building.levels == levels
    assert building.ordered_by_load


def test_names_and_dead_load_that_disagree_are_refused_until_settled(schedule, refusal):
    rows = stack(("L2", "L3", "L4"), (100, 200, 300))
    assert "--levels" in refusal(*rows, loads="summed")
    assert schedule(*rows, levels="L4,L3,L2").levels == ("L4", "L3", "L2")
    assert "greater dead load" in schedule(*rows, levels="l2,l3,l4").warnings[0]
    assert schedule(*rows, loads="per-level").levels == ("L2", "L3", "L4")


def test_loads_of_single_levels_say_nothing_of_the_order(schedule, refusal):
    assert schedule(*stack(("L2", "L3", "Roof"), (80, 80, 120))).levels == ("L2", "L3", "Roof")
    assert "--levels" in refusal(*stack(("Lobby", "Attic"), (90, 80)), loads="per-level")


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (stack(("Lobby", "Attic")), {}, "--levels"),
        (stack(("G", "Mezz", "1st", "2nd")), {}, "--levels"),
        (stack(("L2", "2nd")), {}, "look like one level"),
        (stack(("L2", "L3")), {"levels": "L2"}, "leaves out L3"),
        (stack(("L2", "L3")), {"levels": "L2,L3,L2"}, "twice"),
        (("mark,level,elevation,pu", "A,X,15,9", "A,Y,28,5"), {"levels": "Y,X"}, "elevations"),
        ((HEADER, "A,L2,13,9", "A,,13,5"), {}, "row 3"),
        (("mark,height,pu", "A,13,9", "A,13,5"), {}, "Give each row its level"),
    ],
)
def test_an_order_in_doubt_is_refused(refusal, rows, options, words):
    assert words in refusal(*rows, **options)


def test_elevations_settle_the_order_against_names(schedule):
    assert schedule("mark,level,elevation,dead", "A,L2,28,9", "A,L3,15,5").levels == ("L3", "L2")


def heights(building):
    return [segment.height for segment in building.segments]


def test_elevations_give_the_heights(schedule):
    header = "mark,level,elevation,pu"
    rows = ("A,L3,28,5", "A,L2,15,9", "A,L4,40.5,2", "B,L2,,9", "B,L4,,5")
    assert heights(schedule(header, *rows)) == [15, 13, 12.5, 15, 25.5]
    assert heights(schedule(header, "A,L2,115,9", "A,L3,128,5", base_elevation="100'-0\"")) == [15, 13]
    assert heights(schedule(header, "A,Base,-10,", "A,L2,5,9", "A,L3,18,5")) == [15, 13]
    assert heights(schedule("mark,elevation,pu", "A,28,5", "A,15,9")) == [15, 13]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (("A,L2,115,,9",), "--base-elevation"),
        (("A,B1,-10,,9",), "--base-elevation"),
        (("A,L2,15,,9", "A,L3,171,,5"), "unit"),
        (("A,L2,15,,9", "A,L3,15,,5"), "row 3, column height"),
        (("A,L2,15,,9", "B,L2,16,,5"), "one elevation"),
        (("A,L2,15,15,9", "A,L3,28,10,5"), "13 ft"),
        (("A,Mezz,10,,9", "A,L2,20,,5", "B,L2,20,,5"), "row 4, column height: B has no row below L2"),
    ],
)
def test_elevations_that_leave_a_height_in_doubt_are_refused(refusal, rows, words):
    assert words in refusal("mark,level,elevation,height,pu", *rows)


def test_a_mark_that_skips_a_level_needs_its_whole_length(schedule, refusal):
    rows = (HEADER, "A,L2,15,90", "A,L3,13,60", "A,L4,13,30", "B,L2,15,90")
    by_story = (rows[0].replace("height", "Story Height"), *rows[1:])
    assert "row 6, column height: B has no row at L3" in refusal(*by_story, "B,L4,13,30")
    wide = ("Level,Height,A Pu,B Pu", "L4,13,30,30", "L3,13,60,", "L2,15,90,90")
    assert "B has no row at L3" in refusal(*wide)
    last = schedule(*rows, "B,L4,26,30").segments[-1]
    assert (last.height, last.story) == (26, 2)


def test_a_lower_roof_keeps_the_length_that_is_given_with_a_warning(schedule):
    building = schedule(HEADER, "A,L2,15,90", "A,L3,13,60", "A,Roof,13,30", "B,L2,15,90", "B,Roof,12,30")
    assert [s.height for s in building.segments] == [15, 13, 13, 15, 12]
    assert "Row 6: B has no row at L3" in building.warnings[0]


def test_a_mark_has_one_count(schedule, refusal):
    rows = (HEADER + ",count", "A,L2,13,90,", "A,L3,13,60,4", "B,L2,13,90,")
    assert [segment.count for segment in schedule(*rows).segments] == [4, 4, 1]
    assert "row 5, column count: differs from row 3" in refusal(*rows, "A,L4,13,30,2")


def test_the_cases_of_a_segment_share_all_but_their_loads(schedule, refusal):
    rows = ("mark,level,case,height,ky,pu", "A,L2,2,,2,80", ",,1,13,,90")
    (segment,) = schedule(*rows).segments
    assert (segment.height, segment.member.lcy) == (13, 26)
    assert [row.values["pu"] for row in segment.rows] == [90, 80]
    assert "column ky: differs" in refusal(*rows, "A,L2,3,13,1,70")
    assert "column height: differs" in refusal(*rows, "A,L2,3,14,2,70")
    assert "repeats row 2" in refusal(*rows, "A,L2,2,13,2,70")


def test_row_order_changes_nothing(data, csv_file, table):
    header, *rows = (data / "office-4.csv").read_text().splitlines()
    clean = selector.read_schedule(data / "office-4.csv")
    for seed in range(5):
        random.Random(seed).shuffle(rows)
        shuffled = selector.read_schedule(csv_file(header, *rows))
        assert list(table(shuffled).items()) == list(table(clean).items())
        assert (shuffled.levels, shuffled.notes) == (clean.levels, clean.notes)


def cures(csv_file, *lines, **options):
    with pytest.raises(selector.InputError) as error:
        selector.read_schedule(csv_file(*lines), **options)
    return error.value.faults[0].cure


@pytest.mark.parametrize("step", [1, -1])
def test_rows_in_one_order_offer_both_directions_with_the_lighter_top_first(csv_file, step):
    rows = ("A,P2,15,80", "A,P1,13,80", "A,Ground,13,50")[::step]
    first, second = cures(csv_file, HEADER, *rows)
    assert (first.typed, second.typed) == ("P2,P1,Ground", "Ground,P1,P2")
    assert ("bottom up" if step == 1 else "top down") in first.when


def test_rows_in_no_one_order_leave_a_blank(refusal):
    message = refusal(HEADER, "A,Shop,13,9", "A,Loft,13,9", "B,Loft,13,9", "B,Shop,13,9")
    assert message.endswith("--levels ___")
    assert "The levels are Loft, Shop" in message


def test_a_printed_order_matches_names_with_commas_and_quotes(csv_file, schedule):
    lines = (HEADER, 'A,"Loft, east",13,9', 'A,"Deck 12\'-6""",13,9')
    flag = cures(csv_file, *lines)[0]
    assert flag.typed == "Deck 12'-6?,Loft? east"
    assert schedule(*lines, levels=flag.typed).levels == ("Deck 12'-6\"", "Loft, east")


def test_a_name_in_the_list_means_one_level(refusal):
    assert "L? may be L2, L3" in refusal(*stack(("L2", "L3")), levels="L?")


def test_each_answer_to_a_falling_dead_load_has_its_condition(csv_file):
    flags = cures(csv_file, *stack(("L2", "L3", "L4"), (100, 200, 300)), loads="summed")
    assert [flag.typed for flag in flags] == ["L2,L3,L4", "L4,L3,L2"]
    assert all(flag.when for flag in flags)


def marks(building):
    return [segment.mark for segment in building.segments]


@pytest.mark.parametrize("slip", ["C-1", "C 1", "c-1"])
def test_a_hyphen_does_not_part_a_mark_from_its_floor(schedule, slip):
    assert marks(schedule(HEADER, "C1,Roof,13,50", "C1,3,13,130", f"{slip},2,15,210")) == ["C1"] * 3


@pytest.mark.parametrize(
    "lines",
    [
        (HEADER, "C1,2,13,50", "C-1,2,13,50"),
        (HEADER, "C11,3,13,50", "C1-1,2,13,90"),
        (f"{HEADER},lands_on", "C1,3,13,50,C-1", "C-1,2,13,90,"),
    ],
)
def test_marks_that_are_told_apart_stay_two(schedule, lines):
    assert len(set(marks(schedule(*lines)))) == 2
