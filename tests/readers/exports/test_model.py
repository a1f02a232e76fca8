"""The round trip through an ETABS text model. The fixtures are written here, after the layout of real files."""

import contextlib
import random
import re

import pytest

import selector
from selector.reports.output import endings_for

MODEL = """\
$ CONTROLS
  UNITS  "KIP"  "IN"  "F"
  TITLE2  "Caf\xe9 \x85 tower"
$ STORIES - IN SEQUENCE FROM TOP
  STORY "Cap"  HEIGHT 144 MASTERSTORY "Yes"
  STORY "Deck"  HEIGHT 156 SIMILARTO "Cap"
  STORY "Podium"  HEIGHT 180
  STORY "Base"  ELEV 0
$ MATERIAL PROPERTIES
  MATERIAL  "A992Fy50"    TYPE "Steel"    WEIGHTPERVOLUME 0.0002836
  MATERIAL  "A992Fy50"  FY 50  FU 65
  MATERIAL  "Acier \xe9 36"    TYPE "Steel"
  MATERIAL  "Acier \xe9 36"  FY 36  FU 58
  MATERIAL  "4000Psi"    TYPE "Concrete"
  MATERIAL  "A615Gr60"    TYPE "Rebar"
  MATERIAL  "A615Gr60"  FY 60
$ FRAME SECTIONS
  FRAMESECTION  "W14X90"  MATERIAL "A992Fy50"  SHAPE "W14X90"  FILE "AISC16"
  FRAMESECTION  "Big"  MATERIAL "A992Fy50"SHAPE "W14X132"
  FRAMESECTION  "Old"  MATERIAL "Acier \xe9 36"  SHAPE "W12X65"
  FRAMESECTION  "Conc"  MATERIAL "4000Psi"  SHAPE "Concrete Rectangular"  D 24 B 24
  FRAMESECTION  "List"  SHAPE "Auto Select"
$ AUTO SELECT SECTION LISTS
  AUTOSECTION "List"  "W14X90"  "Big"
$ POINT COORDINATES
  POINT "1"  0 0
  POINT "2"  360 0
  POINT "3"  720 0
  POINT "4"  720 0 60
$ LINE CONNECTIVITIES
  LINE  "C1"  COLUMN  "1"  "1"  1
  LINE  "C2"  COLUMN  "2"  "2"  2
  LINE  "C3"  COLUMN  "3"  "4"  1
  LINE  "C4"  COLUMN  "4"  "3"  0
  LINE  "C5"  COLUMN  "2"  "2"  1
  LINE  "B1"  BEAM  "1"  "2"  0
$ POINT ASSIGNS
  POINTASSIGN  "1"  "Cap"  DIAPH "D1"
  POINTASSIGN  "1"  "Deck"  DIAPH "D1"
  POINTASSIGN  "1"  "Podium"  DIAPH "D1"
  POINTASSIGN  "2"  "Cap"  DIAPH "D1"
  POINTASSIGN  "2"  "Podium"  DIAPH "D1"
  POINTASSIGN  "3"  "Podium"  DIAPH "D1"
$ LINE ASSIGNS
  LINEASSIGN  "B1"  "Cap"  SECTION "W14X90"  CARDINALPT 8
  LINEASSIGN  "C1"  "Cap"  RELEASE "M2I"
  LINEASSIGN  "C1"  "Cap"  SECTION "List"  MINNUMSTA 3
  LINEASSIGN  "C1"  "Deck"  SECTION "W14X90"ANG 90
  LINEASSIGN  "C1"  "Podium"  SECTION "Big"
  LINEASSIGN  "C2"  "Cap"  SECTION "W14X90"
  LINEASSIGN  "C3"  "Podium"  SECTION "W14X90"
  LINEASSIGN  "C4"  "Podium"  SECTION "W14X90"
  LINEASSIGN  "C5"  "Podium"  SECTION "Conc"
$ LOG
  STARTCOMMENTS
  LINEASSIGN  "C1"  "Deck"  SECTION "C:\\old
  ENDCOMMENTS
  END
"""
PLACES = ("C1 Cap", "C1 Deck", "C1 Podium", "C2 Cap", "C3 Podium", "C4 Podium", "C5 Podium")
HEADER = ("Story,Column,Output Case,Case Type,Station,P,M2,M3", ",,,,ft,kip,kip-ft,kip-ft")
LAST_SECTION = '  FRAMESECTION  "List"  SHAPE "Auto Select"\n'


def changed(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def all_sized(name, text=MODEL):
    """The model with this section on every steel column."""
    return re.sub(r'(?m)^(  LINEASSIGN  "C[1-4]"  "\w+"  SECTION )"\w+"', rf'\1"{name}"', text)


def defined(text, *lines):
    return changed(
        text, LAST_SECTION, LAST_SECTION + "".join(f"  FRAMESECTION  {line}  \n" for line in lines)
    )


@pytest.fixture
def model(tmp_path):
    def write(text=MODEL, encoding="latin-1", end="\n"):
        (tmp_path / "tower.e2k").write_bytes(text.replace("\n", end).encode(encoding))
        return tmp_path / "tower.e2k"

    return write


@pytest.fixture
def forces(csv_file):
    def write(places=PLACES, last=4):
        rows = [
            f"{story},{label},Dead,LinStatic,{at},-30,0,0"
            for label, story in map(str.split, places)
            for at in (0, last)
        ]
        return csv_file(*HEADER, *rows, name="forces.csv")

    return write


@pytest.fixture
def copy(tmp_path):
    def copy(result):
        result.save(tmp_path / "sized.e2k")
        return (tmp_path / "sized.e2k").read_bytes().decode("latin-1")

    return copy


@pytest.fixture
def sized(forces, model):
    return lambda text=MODEL, **rules: selector.optimize(
        selector.read_schedule(forces(), model=model(text)), **{"shapes": "W12X72", **rules}
    )


def test_the_model_gives_stories_heights_and_sections(forces, model):
    building = selector.read_schedule(forces(), model=model())
    assert building.levels == ("Podium", "Deck", "Cap")
    assert [(s.name, s.height, s.shape) for s in building.segments] == [
        ("C1 at Podium", 15, "W14X132"),
        ("C1 at Deck", 13, "W14X90"),
        ("C1 at Cap", 12, None),  # an auto-select list
        ("C2 at Cap", 25, "W14X90"),  # two stories
        ("C3 at Podium", 15, "W14X90"),  # 10 ft, and the 5 ft of C4
    ]
    assert any("not sized (1): C5 at Podium" in warning for warning in building.warnings)


def test_units_and_decimal_commas_are_the_files_own(forces, model):
    text = changed(MODEL, '"KIP"  "IN"', '"KN"  "M"', "144", "3,6576", "156", "3.9624", "180", "4.572")
    text = changed(text, "0 60", "0 1.524", "FY 50", "FY 345000", "FY 36", "FY 248000")
    building = selector.read_schedule(forces(), model=model(text))
    assert [s.height for s in building.segments] == pytest.approx([15, 13, 12, 25, 15])
    assert "fy" not in building.settings


@pytest.mark.parametrize(
    ("encoding", "end"),
    [("latin-1", "\r\n"), ("latin-1", "\r"), ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")],
)
def test_only_sections_differ_byte_for_byte(run, forces, model, tmp_path, encoding, end):
    path, out = model(MODEL, encoding, end), tmp_path / "sized.e2k"
    done = run("optimize", forces(), "--model", path, "--shapes", "W12X72", "--fy", 36, "--out", out)
    assert done.status == 0, done.err
    expected = defined(all_sized("W12X72"), '"W12X72"  MATERIAL "Acier \xe9 36"  SHAPE "W12X72"')
    assert out.read_bytes() == expected.replace("\n", end).encode(encoding)


def test_a_section_that_fits_is_used_whatever_its_name(sized, copy):
    assert copy(sized(shapes="W14X132")) == all_sized("Big")


@pytest.mark.parametrize(
    "taken",
    [
        'MATERIAL "A992Fy50"  SHAPE "W12X79"',
        'MATERIAL "Acier \xe9 36"  SHAPE "W12X72"',
        'MATERIAL "A992Fy50"  SHAPE "W12X72"  I3MOD 0.8',
        'MATERIAL "A992Fy50"  SHAPE "Steel I/Wide Flange"  D 12 B 12',
    ],
)
def test_a_name_that_is_taken_is_left_to_its_section(sized, copy, taken):
    text = changed(
        MODEL, '  FRAMESECTION  "Conc"', f'  FRAMESECTION  "w12x72"  {taken}\n  FRAMESECTION  "Conc"'
    )
    new = '"W12X72-2"  MATERIAL "A992Fy50"  SHAPE "W12X72"'
    assert copy(sized(text)) == defined(all_sized("W12X72-2", text), new)


@pytest.mark.parametrize(
    ("old", "new", "library"),
    [('  FILE "AISC16"', "", "AISC14"), ('"AISC16"', '"AISC14M"', "AISC14"),
     ('"W12X65"', '"HE200A"  FILE "Euro"', "AISC16")],
)  # fmt: skip
def test_a_new_section_names_its_library_where_another_is_in_force(sized, copy, old, new, library):
    assert f'SHAPE "W12X72"  FILE "{library}"' in copy(sized(changed(MODEL, old, new)))


def test_a_steel_that_the_model_lacks_is_refused(sized, copy, tmp_path):
    with pytest.raises(selector.InputError, match=r"Fy = 60 ksi.*no such steel.*A992Fy50 \(50 ksi\)"):
        copy(sized(fy=60))  # the rebar's
    assert not list(tmp_path.glob("*sized*")) and not list(tmp_path.glob(".draft*"))


def test_a_weaker_steel_in_the_model_holds_unless_another_is_given(sized, copy):
    old = all_sized("Old")
    assert {check.fy for check in sized(old).segments} == {36}
    assert copy(sized(old, shapes="W12X65")) == old
    assert '"W12X65"  MATERIAL "A992Fy50"' in copy(sized(old, shapes="W12X65", fy=50))
    mixed = sized(changed(MODEL, '"C2"  "Cap"  SECTION "W14X90"', '"C2"  "Cap"  SECTION "Old"'))
    assert [check.fy for check in mixed.segments] == [50, 50, 50, 36, 50]


def test_a_member_over_two_stories_keeps_one_shape(schedule, model, copy):
    lines = ("mark,level,pu", "C2,Cap,20", "C2,Deck,600")
    apart = selector.optimize(schedule("mark,level,pu,height", "C2,L3,20,12", "C2,L2,600,13"), splice_every=1)
    assert len({check.shape for check in apart.segments}) == 2
    framed = changed(MODEL, "$ LINE ASSIGNS", '  POINTASSIGN  "2"  "Deck"  DIAPH "D1"\n$ LINE ASSIGNS')
    result = selector.optimize(schedule(*lines, model=model(framed)), splice_every=1)
    assert [(c.segment.height, c.shape) for c in result.segments] == [
        (h, apart.segments[0].shape) for h in (13, 12)
    ]
    assert f'"C2"  "Cap"  SECTION "{result.segments[0].shape}"' in copy(result)
    drawn = schedule("mark,level,pu,shape", "C2,Cap,20,W14X61", "C2,Deck,600,W14X90", model=model())
    with pytest.raises(selector.InputError, match="C2 at Cap is one member"):
        copy(selector.check(drawn))


def test_an_export_that_lists_a_member_at_both_stories_gets_no_brace_between(forces, model):
    result = selector.optimize(
        selector.read_schedule(forces((*PLACES, "C2 Deck")), model=model()), splice_every=1
    )
    assert [(c.segment.height, c.lcy) for c in result.segments if c.segment.mark == "C2"] == [
        (13, 25),
        (12, 25),
    ]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_saved_schedule_gives_the_same_copy(sized, copy, model, tmp_path, ending):
    result = sized(shapes="W")
    result.save(tmp_path / f"saved.{ending}")
    again = selector.check(selector.read_schedule(tmp_path / f"saved.{ending}", model=model()))
    assert copy(again) == copy(result) != MODEL


def test_a_row_that_passes_a_story_sizes_both_members(schedule, model, copy):
    building = schedule("mark,level,height,pu", "c1,cap,25,50", model=model())
    text = copy(selector.optimize(building, shapes="W14X132"))
    assert text == changed(MODEL, '"List"  MINN', '"Big"  MINN', '"W14X90"ANG', '"Big"ANG')


def test_a_table_of_frames_may_rename_the_marks(forces, model, frames, copy):
    table = frames("C1 at Deck,A-1,Deck,13")
    building = selector.read_schedule(forces(), model=model(), frames=table)
    assert copy(selector.optimize(building, shapes="W14X132")) == changed(MODEL, '"W14X90"ANG', '"Big"ANG')


def test_the_name_of_an_own_section_never_reaches_the_model(sized, copy):
    name = 'X"  FILE "evil'
    own = {name: {"kind": "box", "depth": 12, "width": 12, "t": 1}}
    with pytest.raises(selector.InputError, match="AISC library lacks"):
        copy(sized(sections=own, shapes=[name]))


@pytest.mark.parametrize(
    ("places", "last", "words"),
    [
        ((*PLACES, "C9 Cap"), 4, "it has no column C9 at Cap"),
        (("C1 Story1",), 4, "it has no column C1 at Story1"),
        (("C1 Cap",), 14, "C1 at Cap is 12 ft high in it, and 14 ft in the export"),
        (("C3 Podium",), 4, "the export lacks C4 at Podium"),
        (("C5 Podium",), 4, "none of these columns is steel"),
    ],
)
def test_forces_of_another_model_are_refused(refusal, forces, model, places, last, words):
    message = refusal(forces(places, last), model=model())
    assert words in message and "--heights" not in message


def test_the_exports_own_tables_must_agree(workbook, refusal, model):
    def export(height, section):
        rows = [
            ["Cap", "C1", "Dead", "LinStatic", 0, -9, 0, 0],
            ["Deck", "C1", "Dead", "LinStatic", 0, -19, 0, 0],
        ]
        stories = [["Name", "Height"], ["", "ft"], ["Cap", 12], ["Deck", height]]
        sections = [["Story", "Label", "Section Property"], ["Cap", "C1", "Big"], ["Deck", "C1", section]]
        return workbook(
            {
                "Forces": [
                    ["TABLE:  Element Forces - Columns"],
                    *(line.split(",") for line in HEADER),
                    *rows,
                ],
                "Stories": [["TABLE:  Story Definitions"], *stories],
                "Sections": [["TABLE:  Frame Assignments - Section Properties"], *sections],
            }
        )

    building = selector.read_schedule(export(13, "W14X90"), model=model())
    assert [segment.shape for segment in building.segments] == ["W14X90", "W14X132"]  # the list's choice
    message = refusal(export(14, "W14X99"), model=model())
    assert "story Deck is 13 ft high in it, and 14 ft" in message and "W14X90 in it, and W14X99" in message


@pytest.mark.parametrize(
    ("row", "words"),
    [("A-1,Cap,12", "no column 'A-1'"), ("C1,L2,12", "no story 'L2'"), ("C3,Cap,12", "no column C3 at Cap"),
     ("C5,Podium,15", "not steel"), ("C2,Cap,12", "C2 at Cap is 25 ft long")],
)  # fmt: skip
def test_a_row_that_is_not_in_the_model_is_refused(refusal, model, row, words):
    assert words in refusal("mark,level,height,pu", f"{row},50", model=model())


def test_what_cannot_be_saved_is_said(run, forces, model, sized, copy, data, tmp_path):
    path, out = model(), tmp_path / "sized.e2k"
    assert "is an input file" in run("optimize", forces(), "--model", path, "--out", path).err
    with pytest.raises(selector.InputError, match="is an input file"):
        sized().save(path)
    assert path.read_bytes() == MODEL.encode("latin-1")
    assert "with --model" in run("optimize", next(data.glob("office*.csv")), "--out", out).err
    assert "cannot be saved as .e2k" in run("compare", forces(), "--model", path, "--out", out).err
    assert "holds no member forces" in run("optimize", path).err
    assert "not a whole ETABS text model" in run("optimize", forces(), "--model", forces()).err
    with pytest.raises(selector.InputError, match="there is no schedule"):
        copy(sized(max_depth=4))
    assert not out.exists()
    assert ".e2k" in endings_for(sized()) and ".e2k" not in endings_for(sized(max_depth=4))


def test_a_settings_file_finds_the_model_beside_it(forces, model, tmp_path):
    (tmp_path / "job.toml").write_text(f'model = "{model().name}"')
    assert selector.read_schedule(forces(), settings=tmp_path / "job.toml").levels == (
        "Podium",
        "Deck",
        "Cap",
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_model_raises_nothing_but_an_input_error(forces, csv_file, model, copy, seed):
    rng, words = random.Random(seed), re.findall(r'"[^"\n]*"|\S+|\s+', MODEL)
    scraps = [
        *words,
        "",
        '"',
        '""',
        "-1",
        "0",
        "1e999",
        "1e-30",
        "nan",
        "9" * 30,
        "\x00",
        "\r",
        "\xff",
        "0.5",
    ]
    sources = (forces(), csv_file("mark,level,pu", "C1,Cap,9", "C2,Cap,9", "C2,Deck,19", "C3,Podium,9"))
    for _ in range(60):
        damaged = list(words)
        for _ in range(rng.randint(1, 3)):
            damaged[rng.randrange(len(words))] = rng.choice(scraps[-12:] if rng.random() < 0.5 else scraps)
        with contextlib.suppress(selector.InputError):
            building = selector.read_schedule(rng.choice(sources), model=model("".join(damaged)))
            copy(selector.optimize(building, shapes="W12X72"))


def test_a_column_on_a_steel_one_of_another_label_has_no_footing(model, forces):
    def bases(text):
        building = selector.read_schedule(forces(), model=model(text))
        found = selector.optimize(building, concrete=4).to_dict()
        return [p["mark"] for p in found["base_plates"]], [
            (t["mark"], t["lands_on"]) for t in found["transfers"]
        ]

    assert bases(MODEL) == (["C1", "C2", "C3"], [])
    assert bases(changed(MODEL, 'SECTION "Conc"', 'SECTION "Big"')) == (["C1", "C3", "C5"], [("C2", "C5")])
