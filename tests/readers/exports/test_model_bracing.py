"""The bracing that an ETABS model gives. Each story is 16 ft, so the lengths are sums by hand."""

from pathlib import Path

import pytest

import selector

LOBBY = Path(__file__).parent.parent / "faults" / "lobby.e2k"
HEADER = ("Story,Column,Output Case,Case Type,Station,P,M2,M3", ",,,,ft,kip,kip-ft,kip-ft")
START = """\
UNITS "KIP" "FT" "F"
STORY "L3" HEIGHT 16
STORY "L2" HEIGHT 16
STORY "Base" ELEV 0
MATERIAL "A992" TYPE "Steel" FY 7200
FRAMESECTION "W" MATERIAL "A992" SHAPE "W12X120" FILE "AISC14"
"""
# C1 stands at O. The others are named by the compass, 30 ft off.
POINTS = {
    "O": "0 0", "E": "30 0", "W": "-30 0", "N": "0 30", "S": "0 -30", "NE": "30 30", "NW": "-30 30",
    "SE": "30 -30", "SW": "-30 -30", "EE": "60 0", "NEE": "60 30", "O4": "0 0 4",
}  # fmt: skip
ROWS = ("mark,level,pu", "C1,L3,100", "C1,L2,200")
BRACED, UNBRACED, ABOUT_X, ABOUT_Y = (16, 16), (32, 32), (16, 32), (32, 16)  # lx and ly below L2


def line(label, kind, start, end, down, *stories, more='SECTION "W"'):
    assigned = "".join(f'LINEASSIGN "{label}" "{story}" {more}\n' for story in stories)
    return f'LINE "{label}" {kind} "{start}" "{end}" {down}\n{assigned}'


def column(label, at, more=""):
    return line(label, "COLUMN", at, at, 1, "L2", "L3", more=f'SECTION "W" {more}')


def beam(start, end, story="L2", **more):
    return line(f"B{start}-{end}{story}", "BEAM", start, end, 0, story, **more)


def area(corners, story="L2", more='SECTION "Slab"', kind="FLOOR", down=None):
    names, label = corners.split(), f"{corners}{story}{more}".replace('"', "")
    points = " ".join(f'"{name}"' for name in names)
    drawn = f'AREA "{label}" {kind} {len(names)} {points} {down or "0 " * len(names)}\n'
    return f'{drawn}AREAASSIGN "{label}" "{story}" {more}\n'


def wall(start, end, story="L2", **more):
    return area(f"{start} {end} {end} {start}", story, kind="PANEL", down="1 1 0 0", **more)


def joint(at, more='DIAPH "D1"', story="L2"):
    return f'POINTASSIGN "{at}" "{story}" {more}\n'


C1, WHOLE = column("C1", "O"), "SW SE NE NW"
ROOF = area(WHOLE, "L3")
SQUARE = [("O", "E"), ("E", "NE"), ("NE", "N"), ("N", "O")]
FOUR = C1 + column("C2", "E") + column("C3", "NE") + column("C4", "N")
FOUR += "".join(beam(*ends, "L3") for ends in SQUARE)
TWO_LABELS = line("C1", "COLUMN", "O", "O", 1, "L2") + line("C9", "COLUMN", "O", "O", 1, "L3")


@pytest.fixture
def model(tmp_path):
    def write(*parts):
        points = "".join(f'POINT "{name}" {at}\n' for name, at in POINTS.items())
        (tmp_path / "hall.e2k").write_text(START + points + "".join(parts))
        return tmp_path / "hall.e2k"

    return write


@pytest.fixture
def forces(csv_file):
    def write(*places):
        rows = [
            f"{story},{label},Dead,LinStatic,{at},-100,0,0"
            for label, story in map(str.split, places)
            for at in (0, 3)
        ]
        return csv_file(*HEADER, *rows, name="forces.csv")

    return write


def lengths(building):
    return [(segment.member.lx, segment.member.ly) for segment in building.segments]


def effective(building):
    return [pytest.approx((segment.member.lcx, segment.member.lcy)) for segment in building.segments]


def said(building, words):
    return next((warning for warning in building.warnings if words in warning), "")


def test_a_lobby_column_is_sized_over_both_its_stories(csv_file):
    rows = [
        f"{story},C1,{case},LinStatic,{at},{load},0,0"
        for story in ("L3", "L2")
        for case, load in (("Dead", -200), ("Live", -100))
        for at in (0, 14)
    ]
    building = selector.read_schedule(csv_file(*HEADER, *rows), model=LOBBY)
    result = selector.optimize(building)
    # Pu = 400 kips. Manual Table 4-1a gives W14X90 543 kips at 32 ft.
    assert [(c.shape, c.ratio) for c in result.segments] == [("W14X90", pytest.approx(400 / 543, 0.002))] * 2
    assert "C1 at L2, about x and y (32 ft)" in said(building, "Not braced")
    assert said(building, "reaches a second support") and not said(building, "does not give bracing")


AT_L2 = {
    "nothing": ("", UNBRACED),
    "a beam along X": (beam("O", "E") + joint("E"), ABOUT_X),
    "a beam along Y": (beam("O", "N") + joint("N"), ABOUT_Y),
    "a skew beam": (beam("O", "NE") + joint("NE"), UNBRACED),
    "two skew beams": (beam("O", "NE") + joint("NE") + beam("O", "NW") + joint("NW"), BRACED),
    "two skew beams in line": (beam("O", "NE") + joint("NE") + beam("O", "SW") + joint("SW"), UNBRACED),
    "a beam that passes": (beam("W", "E") + joint("E"), ABOUT_X),
    "a beam that passes by": (beam("W", "NE") + joint("W") + beam("W", "NEE"), UNBRACED),
    "a stub": (beam("O", "E"), UNBRACED),
    "a tie to an unheld column": (beam("O", "E") + column("C2", "E"), UNBRACED),
    "a tie to a held column": (beam("O", "E") + column("C2", "E") + beam("E", "EE") + joint("EE"), ABOUT_X),
    "a beam to the side of another": (beam("O", "E") + beam("SE", "NE") + joint("NE"), UNBRACED),
    "a beam to a floor's edge": (beam("O", "E") + area("SE NEE NE"), ABOUT_X),
    "a null line": (beam("O", "E", more='SECTION "None"') + joint("E"), UNBRACED),
    "a beam that slides": (beam("O", "E", more='SECTION "W" RELEASE "PI M3I"') + joint("E"), UNBRACED),
    "a brace from the base": (line("D1", "BRACE", "N", "O", 1, "L2"), ABOUT_Y),
    "a brace from the roof": (line("D1", "BRACE", "O", "E", 1, "L3"), ABOUT_X),
    "a floor around it": (area(WHOLE), BRACED),
    "a floor's edge": (area("S SE NE N"), BRACED),
    "a floor's corner": (area("O E NE N"), BRACED),
    "a floor's notch": (area("SW SE NE N E S W"), UNBRACED),
    "an opening": (area(WHOLE) + area("S E N W", more='OPENING "Yes"'), UNBRACED),
    "an area with no section": (area(WHOLE) + area("S E N W", more=""), UNBRACED),
    "an opening's edge": (area(WHOLE) + area("S E N", more='OPENING "Yes"'), BRACED),
    "an opening in a corner": (area("O E NE N") + area("O E N", more='OPENING "Yes"'), UNBRACED),
    "a null area": (area(WHOLE, more='SECTION "None"'), UNBRACED),
    "a null area's diaphragm": (area(WHOLE, more='SECTION "None" DIAPH "D1"'), BRACED),
    "a disconnected joint": (area(WHOLE, more='DIAPH "D1"') + joint("O", "DIAPH DISCONNECTED"), UNBRACED),
    "a wall along X": (wall("O", "E"), ABOUT_X),
    "a wall that passes along Y": (wall("S", "N"), ABOUT_Y),
    "a wall's opening": (wall("W", "E") + wall("W", "E", more='OPENING "Yes"'), UNBRACED),
    "a diaphragm": (joint("O"), BRACED),
    "a semi-rigid diaphragm": (joint("O") + 'DIAPHRAGM "D1" TYPE SEMIRIGID\n', UNBRACED),
    "the diaphragm of no area": (joint("O", 'DIAPH "FROM AREA"'), UNBRACED),
    "a restraint": (joint("O", 'RESTRAINT "UY UZ"'), ABOUT_Y),
    "a spring": (joint("O", 'SPRINGPROP "K"') + 'POINTSPRING "K" UX 500 UY 0\n', ABOUT_X),
    "a brace within the story": (joint("O4"), UNBRACED),
}


@pytest.mark.parametrize(("framing", "expected"), AT_L2.values(), ids=AT_L2)
def test_a_level_braces_only_the_way_that_it_is_held(schedule, model, framing, expected):
    building = schedule(*ROWS, model=model(C1, ROOF, framing))
    assert lengths(building) == [expected] * 2
    assert bool(said(building, "Not braced")) == (expected != BRACED)


@pytest.mark.parametrize(
    ("angle", "expected"), [(90, ABOUT_Y), (-180, ABOUT_X), (4, ABOUT_X), (30, UNBRACED)]
)
def test_the_columns_angle_says_which_axis_a_beam_braces(schedule, model, angle, expected):
    path = model(column("C1", "O", f"ANG {angle}"), ROOF, beam("O", "E"), joint("E"))
    assert lengths(schedule(*ROWS, model=path)) == [expected] * 2


def test_an_angle_turns_counterclockwise(schedule, model):
    path = model(column("C1", "O", "ANG 45"), ROOF, beam("O", "NE"), joint("NE"))
    assert lengths(schedule(*ROWS, model=path)) == [ABOUT_X] * 2


def test_a_column_that_turns_at_a_level_needs_it_to_hold_both_ways(schedule, model):
    path = model(C1, 'LINEASSIGN "C1" "L3" ANG 90\n', ROOF, beam("O", "E"), joint("E"))
    assert lengths(schedule(*ROWS, model=path)) == [UNBRACED] * 2


@pytest.mark.parametrize(
    ("framing", "expected"),
    [
        ([beam(*ends) for ends in SQUARE], BRACED),
        ([beam("O", "E"), beam("N", "NE")], ABOUT_X),
        ([beam("O", "E"), beam("N", "NE"), beam("O", "S"), beam("S", "SW")], ABOUT_X),  # and a bent stub
        ([beam("O", "E")], UNBRACED),  # a tie between two of the four
        ([beam("E", "NE"), beam("NE", "N")], UNBRACED),
    ],
)
def test_in_a_bare_frame_the_framing_of_a_level_stands_for_its_floor(schedule, model, framing, expected):
    assert lengths(schedule(*ROWS, model=model(FOUR, *framing))) == [expected] * 2


def test_in_a_bare_frame_a_tie_beside_the_framing_holds_nothing(schedule, model):
    wing = [beam(*ends) for ends in (("E", "EE"), ("EE", "NEE"), ("NEE", "NE"), ("NE", "E"))]
    path = model(FOUR, column("C5", "EE"), column("C6", "NEE"), *wing, beam("O", "N"))
    assert lengths(schedule(*ROWS, model=path)) == [UNBRACED] * 2


def test_a_plane_frame_says_nothing_of_the_other_direction(schedule, model):
    frame = (C1, column("C2", "E"), beam("O", "E"), beam("O", "E", "L3"))
    assert effective(schedule(*ROWS, model=model(*frame))) == [(16, 2.1 * 32)] * 2
    building = schedule(*ROWS, model=model(*frame, 'ACTIVEDOF "UX UZ RY"\n'))
    assert effective(building) == [BRACED] * 2 and said(building, "plane frame")


def test_a_lone_column_on_a_fixed_base_is_a_flagpole_whatever_it_carries(schedule, model):
    path = model(
        C1, beam("O", "E", "L3"), beam("O", "N", "L3"), joint("O", 'RESTRAINT "UX UY RX RY"', "Base")
    )
    assert effective(schedule(*ROWS, model=path)) == [(2.1 * 32, 2.1 * 32)] * 2


def test_a_top_that_nothing_holds_is_free(schedule, model):
    building = schedule(*ROWS, model=model(C1, area(WHOLE), line("D1", "BRACE", "E", "O", 1, "L3")))
    assert effective(building) == [BRACED, (16, 2.1 * 16)]
    assert "C1 at its top (L3), about y (16 ft)" in said(building, "Not braced")


def test_a_model_of_columns_alone_says_nothing_of_bracing(forces, schedule, model):
    building = selector.read_schedule(forces("C1 L2", "C1 L3"), model=model(C1))
    assert effective(building) == [BRACED] * 2 and said(building, "does not give bracing")
    tall = model(line("C1", "COLUMN", "O", "O", 2, "L3"))
    assert effective(selector.read_schedule(forces("C1 L2", "C1 L3"), model=tall)) == [UNBRACED] * 2
    assert effective(schedule(*ROWS, model=tall)) == [BRACED] * 2


@pytest.mark.parametrize(
    ("framing", "meshing", "expected"),
    [
        (area("O E NE N"), "", BRACED),
        (area("O E NE N"), 'AUTOMESH "NO"', UNBRACED),
        (area(WHOLE), "", UNBRACED),
    ],
)
def test_a_member_over_two_stories_is_braced_only_at_a_drawn_joint(forces, model, framing, meshing, expected):
    path = model(line("C1", "COLUMN", "O", "O", 2, "L3", more=f'SECTION "W" {meshing}'), ROOF, framing)
    assert lengths(selector.read_schedule(forces("C1 L2", "C1 L3"), model=path)) == [expected] * 2


def test_the_length_reaches_through_a_story_that_has_no_row(forces, model):
    assert lengths(selector.read_schedule(forces("C1 L2"), model=model(C1, ROOF))) == [UNBRACED]


def test_heights_that_are_taller_than_the_models_count(schedule, model):
    building = schedule("mark,level,height,pu", "C1,L3,16,100", "C1,L2,19,200", model=model(C1, ROOF))
    assert lengths(building) == [(35, 35)] * 2


@pytest.mark.parametrize(("name", "value"), [("ly", 16), ("lcy", 16), ("braces_y", 16)])
def test_a_length_on_one_row_overrules_the_model_for_that_axis(schedule, model, name, value):
    building = schedule(f"mark,level,pu,{name}", "C1,L3,100,", f"C1,L2,200,{value}", model=model(C1, ROOF))
    assert effective(building) == [ABOUT_Y] * 2
    assert "C1 at L2, about y" in said(building, "The lengths given are used")


@pytest.mark.parametrize(
    ("name", "value", "k"), [("k", 1, 1), ("ky", 1.5, 1.5), ("ends", "fixed-pinned", 0.8)]
)
@pytest.mark.parametrize("top", [ROOF, joint("E")], ids=["held", "free"])
def test_a_k_alone_multiplies_the_models_length(schedule, model, name, value, k, top):
    rows = (f"mark,level,pu,{name}", f"C1,L3,100,{value}", f"C1,L2,200,{value}")
    assert [s.member.lcy for s in schedule(*rows, model=model(C1, top)).segments] == [k * 32] * 2


def test_a_k_for_twisting_multiplies_the_models_length(schedule, model):
    building = schedule("mark,level,pu,kz", "C1,L3,100,1", "C1,L2,200,1", model=model(C1, ROOF))
    assert [s.member.lcz for s in building.segments] == [32, 32]


def test_a_table_of_frames_overrules_the_model(forces, csv_file, model):
    table = csv_file("frame,mark,level,height,lx", "C1 at L2,A,L2,16,16", "C1 at L3,A,L3,16,", name="f.csv")
    building = selector.read_schedule(forces("C1 L2", "C1 L3"), model=model(C1, ROOF), frames=table)
    assert lengths(building) == [ABOUT_X] * 2


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("framing", "expected"),
    [(ROOF, [UNBRACED] * 2), (joint("E"), [(67.2, 67.2)] * 2), (area(WHOLE), [BRACED, (33.6, 33.6)])],
    ids=["held", "free", "post"],
)
def test_members_of_one_column_share_a_mark_that_a_saved_output_keeps(
    forces, model, tmp_path, ending, framing, expected
):
    path, saved, sized = model(TWO_LABELS, framing), tmp_path / f"saved.{ending}", tmp_path / "sized.e2k"
    building = selector.read_schedule(forces("C1 L2", "C9 L3"), model=path)
    assert "C9 at L3 as C1" in said(building, "lowest one's label")
    selector.optimize(building, shapes="W14X145", max_slenderness=300).save(saved)
    again = selector.read_schedule(saved, model=path)
    for each in (building, selector.read_schedule(saved), again):
        assert [s.name for s in each.segments] == ["C1 at L2", "C1 at L3"] and effective(each) == expected
    assert said(again, "Not braced") and not said(again, "The lengths given are used")
    for each in (building, again):
        selector.optimize(each, shapes="W14X145", max_slenderness=300).save(sized)
        assert sized.read_text().count('SECTION "W14X145"') == 2


def test_labels_stay_apart_where_the_level_braces(forces, model):
    building = selector.read_schedule(forces("C1 L2", "C9 L3"), model=model(TWO_LABELS, ROOF, joint("O")))
    assert [s.name for s in building.segments] == ["C1 at L2", "C9 at L3"]


def test_two_typed_marks_in_one_length_need_lands_on(schedule, model):
    path = model(TWO_LABELS, ROOF)
    with pytest.raises(selector.InputError, match="C9 at L3 and C1 at L2 buckle as one column"):
        schedule("mark,level,pu", "C9,L3,100", "C1,L2,200", model=path)
    building = schedule("mark,level,pu,lands_on", "C9,L3,100,C1", "C1,L2,200,", model=path)
    assert [s.mark for s in building.segments] == ["C1", "C9"] and lengths(building) == [UNBRACED] * 2
