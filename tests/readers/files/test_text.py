"""However a text file was saved or laid out, it reads like the clean one."""

import numpy as np
import pandas as pd
import pytest

import selector

CLEAN = "mark,level,height,dead,live\nA-1,L2,13.5,1250,40.5\nA-1,L3,13,600,20\nB-1,L2,13.5,90,0\n"
EXPECTED = {
    ("A-1", "L2"): {"height": 13.5, "dead": 1250, "live": 40.5},
    ("A-1", "L3"): {"height": 13, "dead": 600, "live": 20},
    ("B-1", "L2"): {"height": 13.5, "dead": 90},
}
HEADER, *BODY = CLEAN.splitlines()
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def lines(*parts):
    return "\n".join(parts)


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-16 big end first": CLEAN.encode("utf-16-be"),
    "Windows code page": CLEAN.replace("13.5", "13’-6”").replace(",0", ",–").encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "separator hint": "sep=;\n" + EUROPEAN,
    "decimal commas": EUROPEAN,
    "decimal commas and thousands points": EUROPEAN.replace("1250", "1.250"),
    "decimal commas and thousands spaces": EUROPEAN.replace("1250", "1\u00a0250,0"),
    "decimal commas with tabs": EUROPEAN.replace(";", "\t"),
    "quoted decimal commas": CLEAN.replace("13.5", '"13,5"').replace("40.5", '"40,5"'),
    "quoted thousands": CLEAN.replace("1250", '"1,250"'),
    "thousands with semicolons": CLEAN.replace(",", ";").replace("1250", "1,250"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "trailing separators": CLEAN.replace("\n", ",\n") + ",,,,,\n" * 3,
    "title rows": "Project 12, Phase 2\nColumn loads\n\n" + CLEAN,
    "a place above the header": "Minneapolis, MN\n" + CLEAN,
    "units row": lines(HEADER, ",,(ft),[kips],kips", *BODY),
    "group names above": lines(",,,Service loads,", CLEAN),
    "header split over two rows": lines("Mark,Level,Height,Loads,", ",,,Dead,Live", *BODY),
    "blank rows": CLEAN.replace("\n", "\n\n"),
    "totals row": CLEAN + "Total,,40,1940,60.5",
    "totals of every column": CLEAN + "TOTAL:,7,40,1940,60.5",
    "subtotals": lines(HEADER, *BODY[:2], "A-1 Total,,26.5,1850,60.5", BODY[2], "Grand Total,,40,1940,60.5"),
    "footnote": CLEAN + "Note: loads are unfactored.",
    "repeated header": lines(HEADER, *BODY[:2], HEADER, BODY[2]),
    "marks filled down": CLEAN.replace("A-1,L3", ",L3"),
    "ditto marks": CLEAN.replace("A-1,L3", '"""",L3'),
    "levels filled down": lines(HEADER, BODY[0], BODY[2].replace("L2", ""), BODY[1]),
    "rows reversed": lines(HEADER, *BODY[::-1]),
    "another case": CLEAN.replace("A-1,L3", "a-1,L3").replace("B-1,L2", "B-1,l2"),
    "synonyms": lines("Col,Story,Story Height,DL,LL", *BODY),
    "more synonyms": lines("GRID,Floor,HEIGHT (FT),Dead Load [k],Live load (kips)", *BODY),
    "units after the name": lines("mark,level,height_ft,dead_kips,live kips", *BODY),
    "a row count from pandas": lines("," + HEADER, *(f"{i},{row}" for i, row in enumerate(BODY))),
    "Markdown": lines(*(f"| {row.replace(',', ' | ')} |" for row in (HEADER, "-,-,-,-,-", *BODY))),
    "values as typed": lines(
        HEADER, """A-1,L2,13'-6","1,250 kips",40.5k""", 'A-1,L3,156 in,"600,000 lb",20', "B-1,L2,13' 6\",90,-"
    ),
    "blank for no load": CLEAN.replace(",0", ","),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_reads_like_the_clean_one(form, tmp_path, table):
    content = FORMS[form]
    (path := tmp_path / "schedule.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    building = selector.read_schedule(path)
    assert table(building) == EXPECTED
    assert building.warnings == ()


REFUSED = {
    "thousands or decimals": (["mark;height;pu", "A;13;1,250"], "row 2, column pu", "--decimal"),
    "thousands or decimals in tabs": (["mark\theight\tpu", "A\t13\t1.250"], "1.250", "--decimal"),
    "both decimal marks": (["mark;height;pu", "A;13,5;100", "B;13.5;100"], "row 2", "row 3"),
    "one slip among thousands": (["mark,height,pu", 'A,13,"1,25"', 'B,13,"1,250"'], "--decimal"),
    "unquoted thousands": (["mark,height,pu", "A,13,1,250"], "row 2", "quotation marks"),
    "unquoted thousands before a blank": ([HEADER, "A,L2,13,1,250,", "B,L2,13,5,"], "row 2", "quotation"),
    "a row cut short": ([HEADER, "A,L2,13,100"], "row 2, column live"),
    "a stray quotation mark": (["mark,height,pu,note", 'A,13,100,"see', "B,13,900,x"], "quotation mark"),
    "formula error": ([HEADER, "A,L2,13,#REF!,5"], "row 2, column dead", "#REF!"),
    "formula error in a mark": ([HEADER, "#N/A,L2,13,5,5"], "row 2, column mark"),
    "a row of formula errors": ([HEADER, BODY[0], "#REF!," * 4 + "#REF!"], "row 3, column dead"),
    "formula": ([HEADER, "A,L2,13,=B2*2,5"], "row 2, column dead", "formula"),
    "mark as a date": ([HEADER, "2-Jan,L2,13,5,5"], "row 2, column mark", "date"),
    "not a number": ([HEADER, "A,L2,13,NaN,5"], "row 2, column dead"),
    "two loads in a cell": ([HEADER, "A,L2,13,1/2,5"], "row 2, column dead"),
    "wrong kind of unit": ([HEADER, "A,L2,13,5 ft,5"], "row 2, column dead", "kips"),
    "wrong unit in a header": (["mark,height (kN),pu", "A,13,5"], "height (kN)", "not a unit of length"),
    "unknown unit in a header": (["mark,height,pu (tons)", "A,13,5"], "pu (tons)"),
    "two units": (["mark,height,pu (kN)", ",ft,kips", "A,13,5"], "row 2", "kN"),
    "a title in other units": (["All loads in kN", "", "mark,height,pu", "A,13,5"], "row 1", "kN"),
    "a footnote in other units": (["mark,height,pu", "A,13,5", "Note: loads in lb"], "row 3", "lb"),
    "repeated level": ([HEADER, "A,L2,13,5,5", "A,L2,13,5,5"], "row 3", "repeats row 2"),
    "a slip in a header": (["mark,height,dead,liev", "A,13,5,5"], "liev", "Did you mean live?"),
    "a slip in a short header": (["mark,height,pu,kyy", "A,13,5,2"], "kyy", "Did you mean"),
    "a slip in a text header": (["mark,height,pu,fixed_shpe", "A,13,5,W8X31"], "Did you mean fixed_shape?"),
    "one column twice": (["mark,height,dead,DL", "A,13,5,6"], "both give dead"),
    "an unknown load": (["mark,height,dead,Crane", "A,13,5,6"], "Crane", "--columns"),
    "an unknown moment": (["mark,height,pu,M3", "A,13,5,6"], "M3", "looks like a load"),
    "an unknown column in kips": (["mark,height,pu,Hoist (k)", "A,13,5,6"], "Hoist"),
    "unknown cells in kips": (["mark,height,pu,Hoist", "A,13,5,6 kips"], "Hoist"),
    "a result's name for a load": (["mark,height,dead,uplift", "A,13,5,6"], "uplift"),
    "numbers without a header": (["mark,height,,pu", "A,13,7,5"], "column C", "header"),
    "inches as feet": (["mark,height,pu", "A,156,5"], "row 2, column height", "feet", "156 in"),
    "no height": (["mark,height,pu", "A,,5"], "row 2, column height"),
    "zero height": (["mark,height,pu", "A,0,5"], "more than zero"),
    "part of a column": (["mark,height,pu,count", "A,13,5,1.5"], "whole number"),
    "tension-positive": ([HEADER, "A,L2,13,-90,-5", "A,L3,13,-40,-5"], "compression positive"),
    "tension-positive pu": (["mark,height,pu", "A,13,-90", "B,13,(40)"], "compression positive"),
    "mostly tension": (["mark,height,dead", "A,13,-90", "B,13,-40", "C,13,2"], "most of the dead load"),
    "no mark": (["level,height,dead", "L2,13,5"], "no column named mark"),
    "no loads": (["mark,height", "A,13"], "load"),
    "no rows": ([HEADER], "no rows"),
    "no header": (BODY, "no header row"),
    "empty": ([""], "empty"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_a_doubtful_file_is_refused_with_its_cause(fault, refusal):
    content, *words = REFUSED[fault]
    message = refusal(*content)
    assert message.startswith("schedule.csv")
    assert all(word in message for word in words), message


def test_all_bad_rows_are_listed_together(run, csv_file):
    done = run("optimize", csv_file(HEADER, "A,L2,x,5,5", "B,L2,13,5,5", "C,L2,13,5,y"))
    assert (done.status, done.out) == (2, "")
    assert "row 2, column height" in done.err and "row 4, column live" in done.err


@pytest.mark.parametrize(("decimal", "pu"), [("point", 1250), ("comma", 1.25)])
def test_the_decimal_option_settles_a_doubt(schedule, table, decimal, pu):
    assert table(schedule("mark;height;pu", "A;13;1,250", decimal=decimal))["A", ""]["pu"] == pu


def test_unknown_numbers_are_unread_and_notes_are_quiet(schedule):
    building = schedule("Mark,Grid,height,pu,Phase,Notes,Bay,Weight", "C1,A-1,13,5,2,by others,3,31")
    assert building.segments[0].mark == "C1"
    assert building.unread == ("Bay", "Weight")


def test_a_mark_that_only_looks_like_a_total_is_sized(schedule):
    assert schedule("mark,L (ft),pu", "Total Wine,13,5").segments[0].mark == "Total Wine"


def test_two_encodings_of_one_accent_are_one_mark(schedule):
    assert len(schedule(HEADER, "Caf\u00e9,L2,13,9,0", "Cafe\u0301,L3,13,5,0").stacks) == 1


def test_some_tension_is_no_wrong_convention(schedule):
    assert len(schedule("mark,height,dead,live", "A,13,90,-5", "B,13,-2,0").segments) == 2


def test_a_load_can_be_left_out_on_purpose(schedule, table):
    building = schedule("mark,height,pu,Vu (kips)", "A,13,5,2", ignore_columns="Vu")
    assert table(building) == {("A", ""): {"height": 13, "pu": 5}}


def test_the_usual_synonyms_reach_their_columns(schedule):
    (segment,) = schedule("Column,Height,DL,LL,Lr,KL,Size", "A,13,5,6,7,20,w8x31").segments
    assert (segment.member.lcx, segment.member.lcy, segment.shape) == (20, 20, "w8x31")
    assert segment.rows[0].values["roof_live"] == 7


def test_a_tall_story_needs_only_its_unit(schedule):
    assert schedule("mark,height,pu", "A,120 ft,5").segments[0].height == 120
    assert schedule("mark,height (in),pu", "A,156,5").segments[0].height == 13


# 3.048 m is 10 ft, 444.82216152605 kN is 100 kips and 304.8 mm is 12 in., all by definition.
@pytest.mark.parametrize(
    ("content", "options"),
    [
        (["mark,height (m),pu [kN],max_depth (mm)", "A,3.048,444.82216152605,304.8"], {}),
        (["mark,height,pu,max_depth", "-,mm,N,cm", "A,3048,444822.16152605,30.48"], {}),
        (["mark,height,pu,max_depth", "A,3.048 m,444.82216152605kN,304.8 mm"], {}),
        (["mark,height,pu,max_depth", "A,3.048,444.82216152605,304.8"], {"units": "si"}),
        (["mark,height,pu,max_depth", "A,3.048,444.82216152605,304.8"], {"settings": {"units": "SI"}}),
        (["mark,height (ft),pu (kips),max_depth (in.)", "A,10,100,12"], {"units": "si"}),
        ([",,Loads (kN),", "mark,height,pu,max_depth", "A,10,444.82216152605,12"], {}),
    ],
)
def test_si_is_converted(schedule, table, content, options):
    assert table(schedule(*content, **options)) == {("A", ""): {"height": 10, "pu": 100, "max_depth": 12}}


def test_a_load_in_psf_is_a_floor_load(schedule, table):
    building = schedule("mark,height,Area (sf),Dead (psf),Live", ",,,,psf", "A,13,900,80,50")
    assert table(building)["A", ""] == {"height": 13, "area": 900, "dead_psf": 80, "live_psf": 50}


def test_bare_numbers_beside_si_headers_are_pointed_out(schedule):
    assert "--units si" in schedule("mark,height (m),pu", "A,4,500").warnings[0]
    assert "--units si" in schedule("mark,height,pu", "A,4,500").warnings[0]


def test_another_code_page_is_pointed_out_and_can_be_given(tmp_path):
    (path := tmp_path / "a.csv").write_bytes("mark,height,pu\nКолонна,13,5".encode("cp1251"))
    assert "--encoding" in selector.read_schedule(path).warnings[0]
    assert selector.read_schedule(path, encoding="cp1251").segments[0].mark == "Колонна"


@pytest.mark.parametrize("content", [b"%PDF-1.7", b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04junk", b"<html>"])
def test_a_file_that_is_no_table_is_refused(tmp_path, refusal, content):
    (path := tmp_path / "a.xlsx").write_bytes(content)
    assert refusal(path).startswith("a.xlsx: ")


def test_a_missing_file_and_a_folder_are_refused(tmp_path, refusal):
    assert "no such file" in refusal(tmp_path / "a.csv")
    assert "cannot be read" in refusal(tmp_path)


def test_a_dataframe_takes_the_same_path(csv_file, table, refusal):
    frame = pd.read_csv(csv_file(CLEAN.replace(",0", ","))).rename(columns={"dead": "DL (kips)"})
    for form in (frame, frame.set_index(["mark", "level"]), frame.convert_dtypes(), frame.astype(object)):
        assert table(selector.read_schedule(form)) == EXPECTED
    assert "row 2, column live" in refusal(frame.assign(live=np.inf))
    assert "row 2, column live" in refusal(frame.assign(live=True))


def test_blank_cells_may_be_left_off_the_end_of_a_row(schedule, table):
    header = "mark,level,height,dead,live,wind"
    building = schedule(header, "A,Roof,13,20", "A,L2,15,200,80", "B,L2,15,90,30,12")
    assert table(building) == table(schedule(header, "A,Roof,13,20,,", "A,L2,15,200,80,", "B,L2,15,90,30,12"))
    assert "blank: 2, 3." in building.warnings[0]


@pytest.mark.parametrize("row", ["A,L2,15,200", "A,Roof,15", "A,L2"])
def test_a_row_that_ends_before_its_main_loads_is_refused(refusal, row):
    assert "a load may be lost" in refusal("mark,level,height,dead,live,wind", row)


def test_a_last_row_without_names_is_passed_over_only_if_it_holds_the_sums(schedule, refusal):
    rows = ("mark,level,height,dead,live", "A,L3,13,900,-", 'A,L2,15,"1,200",80')
    assert len(schedule(*rows, ',,,"2,100",80').segments) == 2
    assert "row 4, column level" in refusal(*rows, ",,,1500,80")


def test_a_name_on_a_row_of_its_own_heads_the_rows_below(schedule, table):
    header = "mark,level,height,dead"
    building = schedule(header, "North wing,,,", "A,,,", ",L3,13,100", ",L2,15,200", "B,,,", ",L2,15,90")
    assert table(building) == table(schedule(header, "A,L3,13,100", "A,L2,15,200", "B,L2,15,90"))
    assert building.warnings == (
        "Rows with only a name were taken as headings, and not sized: North wing (row 2).",
    )


def test_loads_may_go_by_their_symbols(schedule, table):
    building = schedule("Col,Floor Level,Ht,P_D,P_L (kips),PLr", "A,L2,13,100,40,5")
    assert table(building) == {("A", "L2"): {"height": 13, "dead": 100, "live": 40, "roof_live": 5}}


def test_a_column_of_words_is_no_slip_for_a_load(schedule, refusal):
    assert schedule("mark,height,dead,Wing", "A,13,100,East").warnings == ()
    assert "Did you mean wind" in refusal("mark,height,dead,Wing", "A,13,100,25")
