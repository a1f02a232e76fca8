"""Whatever could bear on the answer is read, refused, or named beside the status."""

import re
from pathlib import Path

import pytest

import selector

FAULTS = Path(__file__).parents[1] / "faults"
HEADER, ROW = "mark,level,height,dead,live,shape", "C1,L2,15,200,120,W10X49"
# By E3 with ry = 2.54 in. and Ag = 14.4 in.², under Pu = 1.2(200) + 1.6(120) = 432 kips at 15 ft:
# 0.9 Fn Ag is 449 kips at Fy = 50 ksi, 358 kips at 36 ksi, and 162 kips with K = 2.
AS_TYPED, IN_A36, WITH_K2 = 432 / 449, 432 / 358, 432 / 162


def ratio(building):
    return pytest.approx(selector.check(building).governing.ratio, abs=0.006)


def cure(message):
    return re.search(r'--columns "([^"]*)"', message)[1]


# As above, with each file's own shape, length and load.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("case-number", 2.64),
        ("footnote-fy", 1.21),
        ("material-a36", 1.21),
        ("yield-strength", 1.08),
        ("k-value", 2.67),
    ],
)
def test_a_failing_column_fails(run, name, expected):
    done = run("check", FAULTS / f"{name}.csv", "--json", "--strict")
    assert (done.status, done.json["unread"]) == (1, [])
    assert done.json["segments"][0]["ratio"] == pytest.approx(expected, abs=0.005)


def test_unbraced_is_a_length():
    member = selector.read_schedule(FAULTS / "unbraced.csv").segments[0].member
    assert (member.lcx, member.lcy) == (28, 28)


def test_dead_plus_live_is_not_dead(table):
    assert table(selector.read_schedule(FAULTS / "d-plus-l.csv"))["C1", ""] == {
        "height": 14,
        "pa": 335,
        "shape": "W10X49",
    }


def test_roof_dl_is_dead_load(table, schedule):
    assert table(selector.read_schedule(FAULTS / "roof-dl.csv"))["C1", ""] == {
        "height": 14,
        "dead": 30,
        "roof_live": 18,
    }
    assert table(schedule("mark,height,area,Roof DL (psf)", "A,14,900,20"))["A", ""]["roof_dead_psf"] == 20


def test_loads_beside_their_running_total_are_per_level():
    building = selector.read_schedule(FAULTS / "cumulative.csv", strict=True)
    base = selector.takedown(building, self_weight="none").bases[0]
    assert base.required == pytest.approx(1.2 * 259 + 1.6 * 157)
    assert selector.read_schedule(FAULTS / "cumulative.csv", loads="summed").unread == ("Cumulative",)


def test_a_running_total_that_does_not_add_up_is_refused_until_loads_are_given(schedule, refusal):
    lines = ("mark,level,height,dead,Cum. load", "A,Roof,13,30,50", "A,L2,13,70,170")
    assert "does not follow from those beside it" in refusal(*lines)
    assert schedule(*lines, loads="per-level").unread == ("Cum. load",)


def test_unknown_numbers_run_and_are_named_until_they_are_mapped(run, tmp_path):
    path = FAULTS / "wall-and-rtu.csv"
    done = run("takedown", path, "--json")
    assert (done.status, done.json["unread"], done.json["bases"][0]["required"]) == (0, ["Wall", "RTU"], 128)
    strict = run("takedown", path, "--strict")
    assert strict.status == 2
    (settings := tmp_path / "a.toml").write_text('strict = true\n[columns]\nWall = "dead"\nRTU = "dead"')
    assert cure(done.err) == cure(strict.err) == "Wall=___,RTU=___"
    for flags in (("--columns", "Wall=dead,RTU=dead", "--strict"), ("--settings", settings)):
        mapped = run("takedown", path, "--json", *flags).json
        assert mapped["unread"] == []
        assert mapped["bases"][0]["required"] == pytest.approx(1.2 * (60 + 45 + 12) + 1.6 * 35)


@pytest.mark.parametrize(
    "command", [("optimize",), ("compare",), ("takedown",), ("whatif", "--vary", "max-shapes=1,2")]
)
def test_unread_stands_in_each_command_s_report(run, tmp_path, command):
    outs = ("--out", tmp_path / "a.csv", "--out", tmp_path / "a.json")
    assert re.search("Not read:? +Wall, RTU", run(*command, FAULTS / "wall-and-rtu.csv", *outs).out)
    assert "Wall, RTU" in (tmp_path / "a.csv").read_text()
    assert re.search(r'\n  "unread": \[\s+"Wall",\s+"RTU"', (tmp_path / "a.json").read_text())


@pytest.mark.parametrize("ending", ["html", "svg", "dxf"])
def test_unread_stands_beside_the_status_in_each_drawing(tmp_path, ending):
    selector.optimize(selector.read_schedule(FAULTS / "wall-and-rtu.csv")).save(
        path := tmp_path / f"a.{ending}"
    )
    assert re.search("Status.{0,150}Not read.{0,30}Wall", path.read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        *((header, "A36", IN_A36) for header in ("Mat'l", "Steel Type", "ASTM", "Spec", "Notes")),
        *((header, "36", IN_A36) for header in ("Material", "Fy min", "Strength (ksi)", "Yield")),
        ("Structural Material", "Metal - Steel - ASTM A36", IN_A36),
        ("Material", "Gr. 36", IN_A36),
        ("Material", "A992Fy50", AS_TYPED),
        ("Material", "Steel", AS_TYPED),
        ("Remarks", "Fy = 36 ksi", IN_A36),
        ("Remarks", "K=2", WITH_K2),
        ("Eff. Length Factor", "2", WITH_K2),
        ("LC (ft)", "30", WITH_K2),
        ("LC#", "3", AS_TYPED),
        ("LC", "1.2D+1.6L", AS_TYPED),
        ("Total", "320", AS_TYPED),
        ("D+L", "320", AS_TYPED),
        ("Base", "Pinned", AS_TYPED),
        ("Plate Material", "A36", AS_TYPED),
        ("Grid", "A7", AS_TYPED),
        *((header, "12", AS_TYPED) for header in ("L/r", "KL/r", "P/A", "Ratio", "D/C", "φPn (k)", "Pu/φPn")),
        *(
            ("Notes", cell, AS_TYPED)
            for cell in ("1", "see 3/S-501", "braced frame", "base plate BP-2", "A992")
        ),
    ],
)
def test_a_further_column_is_read_by_its_content(schedule, header, cell, expected):
    building = schedule(f"{HEADER},{header}", f"{ROW},{cell}", strict=True)
    assert (expected, building.warnings) == (ratio(building), ())


@pytest.mark.parametrize(
    ("header", "cell", "meaning"),
    [
        ("D + L", "400", "pa"), ("S+L", "20", "live"), ("LC", "3", "case"),
        ("Keff", "2", "k"), ("K factor (y)", "2", "ky"), ("Eff. Length", "28", "lc"), ("Unbr. Len", "28", "lu"),
        ("Unbraced Length (weak axis)", "28", "ly"), ("Fixity", "fixed-free", "ends"), ("Roof DL", "30", "dead"),
        ("Floor DL", "30", "dead"), ("Roof WL", "30", "wind"), ("Wall (k)", "45", "dead"), ("Crane", "9", "live"),
        ("Material", "45", "fy"), ("Braced?", "No", "ignore"), ("Top", "Free", "ignore"), ("", "7", "live"),
        ("Material", "S275", "ignore"), ("Notes", "cantilever", "ignore"), ("Notes", "A36 below L3", "ignore"),
        ("Dead", "7", "dead"), ('Load "P=$x"', "7", "live"),
    ],
)  # fmt: skip
def test_the_cure_of_a_refused_column_works(schedule, refusal, header, cell, meaning):
    quoted = header.replace('"', '""')
    lines = (f'{HEADER},"{quoted}",Rev', f"{ROW},{cell},B")
    advice = cure(refusal(*lines))
    assert advice.endswith("=___")
    use = schedule(*lines, columns=advice.replace("___", meaning), strict=True).headers[6]
    assert use.use == ("ignored" if meaning == "ignore" else "mapped")


def test_one_cure_holds_all_questions_and_what_was_given(schedule, refusal, table):
    lines = ("mark,height,dead,Wall,Crane,Keff,Bay", "A,13,10,5,7,2,3")
    advice = cure(refusal(*lines, columns={"Wall": "dead"}))
    assert advice == "Wall=dead,Crane=___,Keff=___,Bay=___"
    assert table(schedule(*lines, columns="Wall=dead,Crane=live,Keff=k,Bay=ignore", strict=True))[
        "A", ""
    ] == {
        "height": 13,
        "dead": 15,
        "live": 7,
        "k": 2,
    }


@pytest.mark.parametrize(
    ("header", "cell"),
    [("E", "29000"), ("Fu", "58"), ("Steel Fu", "65"), ("Total", "500"),
     ("Floor", "12"), ("Notes", "add 20k for the RTU"), ("Frame", "Moment frame")],
)  # fmt: skip
def test_other_figures_are_unread(schedule, header, cell):
    building = schedule(f"{HEADER},{header}", f"{ROW},{cell}")
    assert (building.unread, AS_TYPED) == ((header,), ratio(building))


@pytest.mark.parametrize("above", [True, False])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, IN_A36) for text in (
            "Fy=36", "1. ALL STEEL SHALL BE ASTM A36, U.N.O.", "Column Schedule (A36 steel)", "36 ksi steel",
            "Tower A - Column schedule - Fy = 36,000 psi", "All columns Grade 36", "Columns A36; plates A572 Gr. 50")),
        *((text, WITH_K2) for text in ("K = 2.0", "Use K of 2 for all columns", "Kx = Ky = 2")),
        *((text, AS_TYPED) for text in (
            "Columns A992, base plates A36", "Anchor rods F1554 Gr. 36", "f'c = 4 ksi", "W shapes A992; HSS A500 Gr. B",
            "K = 1.0", "Columns braced at each floor", "See S-301 for braced frames", "Loads are cumulative",
            "STEEL COLUMN SCHEDULE", "Building K: 4 stories", "Two-story office building")),
    ],
)  # fmt: skip
def test_a_plain_title_or_footnote_is_read(schedule, above, text, expected):
    lines = (f'"{text}"', HEADER, ROW) if above else (HEADER, ROW, f'"{text}"')
    assert expected == ratio(schedule(*lines, strict=True))


@pytest.mark.parametrize(
    ("text", "flags"),
    [("* C1 is A36", {"grade": "A36"}), ("All steel is S235", {"fy": 34}),
     ("T/FTG = -4'-0", {"base_elevation": -4}), ("K = 2 at C1", {}),
     ("Columns are cantilevered", {}),
     ("Columns are not braced at L2", {})],
)  # fmt: skip
def test_a_footnote_with_conditions_is_refused_until_it_is_answered(schedule, refusal, text, flags):
    message = refusal(HEADER, ROW, text)
    assert "row 3" in message and text in message
    assert schedule(HEADER, ROW, text, columns=cure(message).replace("___", "ignore"), strict=True).segments
    if flags:
        assert all(f"--{name.replace('_', '-')}" in message for name in flags)
        assert schedule(HEADER, ROW, text, **flags).segments


def test_only_a_note_for_all_columns_makes_them_stronger(schedule):
    assert schedule(HEADER, ROW, "All columns A913 Gr. 65").settings == {"grade": "A913-65"}
    heading = schedule(HEADER, ROW, "All columns A913 Gr. 65", ROW.replace("C1", "C2"))
    assert (heading.settings, heading.unread) == ({}, ("row 3",))
    remark = schedule(f"{HEADER},Alternate", f"{ROW},A913-65")
    assert (AS_TYPED, remark.unread) == (ratio(remark), ("Alternate",))


@pytest.mark.parametrize("text", ["A913 Gr 65 below L3", "2. Fy = 65 ksi", "* K = 0.8"])
def test_a_note_that_could_only_make_columns_stronger_stops_nothing(schedule, text):
    building = schedule(HEADER, ROW, text)
    assert (AS_TYPED, building.unread) == (ratio(building), ("row 3",))


def test_a_flag_and_a_row_overrule_a_footnote(run, schedule):
    done = run("check", FAULTS / "footnote-fy.csv", "--grade", "A992", "--json")
    assert (done.status, done.json["unread"]) == (0, ["row 5"])
    assert selector.check(selector.read_schedule(FAULTS / "footnote-fy.csv"), grade="A992").status == "pass"
    mixed = schedule(f"{HEADER},fy", f"{ROW},50", ROW.replace("C1", "C2") + ",", "Fy = 36 ksi")
    assert [check.ratio for check in selector.check(mixed).segments] == pytest.approx(
        [AS_TYPED, IN_A36], abs=0.006
    )


def test_material_must_agree_with_fy(schedule, refusal):
    assert IN_A36 == ratio(schedule(f"{HEADER},Fy,Material", f"{ROW},36,A36"))
    assert "not that row's steel" in refusal(f"{HEADER},Fy,Material", f"{ROW},50,A36")


def test_a_short_header_is_settled_by_its_values_or_refused(schedule, refusal, table):
    assert table(schedule("mark,L,pu", "A,14 ft,5"))["A", ""] == {"height": 14, "pu": 5}
    assert "an unbraced length" in refusal("mark,height,L,pu", "A,14,28,5")
    assert "earthquake" in refusal("mark,height,DL,LL,EL", "A,14,28,5,14")
    assert table(schedule("mark,height,DL,EL (kips)", "A,14,28,5"))["A", ""]["seismic"] == 5


@pytest.mark.parametrize(
    ("header", "columns"), [("Dead (daN)", None), ("P (klb)", "P (klb)=dead"), ("Mux (t-m)", None)]
)
def test_an_unknown_unit_is_refused_even_when_mapped(refusal, header, columns):
    assert "is not a unit of" in refusal(f"mark,height,pu,{header}", "A,13,5,6", columns=columns)


def test_a_meaning_may_bring_its_unit(schedule, table):
    building = schedule("ID,Span,Demand", "A,156,5000", columns="ID=mark,Span=height (in),Demand=pu (lb)")
    assert table(building) == {("A", ""): {"height": 13, "pu": 5}}


def test_equal_loads_in_a_workbook_add_up_where_they_are_mapped(workbook, table):
    path = workbook([["mark", "height", "dead", "Wall"], ["A", 13, 5, 5]])
    assert table(selector.read_schedule(path, columns="Wall=dead"))["A", ""]["dead"] == 10


def test_a_long_chain_of_terms_in_a_header_is_judged_without_backtracking(schedule):
    header = "d - " * 28 + "q"
    assert schedule(f"mark,height,pu,{header}", "A,13,5,6").unread == (header,)


def test_a_slip_in_the_map_is_pointed_out(schedule, refusal):
    lines = ("mark,height,pu,Wall", "A,13,5,6")
    assert "Did you mean dead" in refusal(*lines, columns="Wall=daed")
    assert "does not have: Wal." in schedule(*lines, columns="Wal=dead").warnings[0]


@pytest.mark.parametrize("header", ["wl_psf", "Roof WL", "EL Mx", "Fu"])
def test_a_suggestion_does_not_cross_kinds(csv_file, header):
    try:
        said = " ".join(selector.read_schedule(csv_file(f"mark,height,pa,{header}", "A,13,5,6")).warnings)
    except selector.InputError as error:
        said = str(error)
    assert header in said and not re.search("(mean |=)(dead|live|roof_live|snow|pu|fy)", said)


def test_the_empty_columns_of_an_excel_table_are_passed_over(schedule):
    filler = [f"Column{n}" for n in range(1, 16380)]
    building = schedule(",".join(["mark,height,dead,live,Bay", *filler]), "A,13,5,6,,,7" + "," * 16377)
    assert building.unread == ("Column2",)


def test_read_shows_headers_levels_marks_and_totals(run, csv_file):
    path = csv_file(
        "Col,Floor,Ht (m),DL,Wall,Qty,Notes,Bay", "A,Roof,4,10,1,2,x,3", "A,L2,4,30,5,2,,3", "B,L2,4,7,,,,"
    )
    found = run("read", path, "--columns", "Wall=dead", "--json").json
    assert [(h["letter"], h["use"], h["columns"], h["unit"]) for h in found["headers"][2:]] == [
        ("C", "read", ["height"], "m"), ("D", "read", ["dead"], "kips"), ("E", "mapped", ["dead"], "kips"),
        ("F", "read", ["count"], ""), ("G", "note", [], ""), ("H", "unread", [], ""),
    ]  # fmt: skip
    assert (found["levels"], found["marks"], found["totals"]) == (
        ["L2", "Roof"],
        ["A", "B"],
        {"dead": 2 * 35 + 7},
    )
    assert re.search(r"Bay +NOT READ.*L2, Roof.*A, B.*dead +67.0 kips", run("read", path).out, re.S)
