"""Summed or per floor is settled by evidence, or asked.

Most tables hold one column whose floors add 50, 80, 80 kips of dead load and 30, 60, 60 of live load. By 1.2D + 1.6L,
its Pu is 108, 300 and 492 from the top.
"""

import contextlib
from pathlib import Path

import openpyxl
import pytest

import selector

FAULTS = Path(__file__).parents[1] / "faults"
RIGHT = pytest.approx([108, 300, 492])
FIGURES = {
    "D": (50, 80, 80), "L": (30, 60, 60), "Pu": (108, 192, 192),
    "ΣD": (50, 130, 210), "ΣL": (30, 90, 150), "ΣPu": (108, 300, 492),
}  # fmt: skip


def lines(columns, mark="C1"):
    """`columns` gives each header its figures from the top, or their name."""
    figures = [FIGURES.get(each, each) for each in columns.values()]
    levels = ["Roof", *range(len(figures[0]), 1, -1)]
    rows = (
        ",".join(map(str, (mark, level, 13, *cells))) for level, *cells in zip(levels, *figures, strict=True)
    )
    return [",".join(("Column,Level,Height", *columns)), *rows]


def pu(building, **rules):
    loads = selector.takedown(building, self_weight="none", live_reduction="off", **rules).segments
    return [load.required for load in reversed(loads) if load.mark == loads[0].mark]


@pytest.fixture
def asked(schedule):
    def asked(*rows, **options):
        with pytest.raises(selector.InputError) as error:
            selector.optimize(schedule(*rows, **options))
        [fault] = error.value.faults
        assert (fault.kind, [flag.value for flag in fault.cure]) == ("question", ["per-level", "summed"])
        return [flag.when for flag in fault.cure]

    return asked


@pytest.mark.parametrize(
    ("name", "per_floor", "summed"),
    [("per-floor", "471", "214"), ("pu-each-floor", "1,452", "192"), ("nearly-equal-floors", "1,459", "194")],
)
def test_loads_that_look_per_floor_get_both_answers_with_their_base_loads(run, name, per_floor, summed):
    done = run("optimize", FAULTS / f"{name}.csv")
    first, second = done.err.splitlines()[1:]
    assert done.status == 2
    assert f"Pu {per_floor} kips" in first and first.endswith("--loads per-level")
    assert f"Pu {summed} kips" in second and second.endswith("--loads summed")


@pytest.mark.parametrize(
    ("name", "base"),
    [("total-row", 492), ("per-floor-header", 492), ("takedown-with-pu", 492), ("case-rows", 492), ("sigma", 492),
     ("g-q", (1.2 * 920 + 1.6 * 670) / 4.44822), ("revised", 492), ("capacity", 492)],
)  # fmt: skip
def test_a_file_that_shows_what_its_loads_are_needs_no_flag(name, base):
    building = selector.read_schedule(FAULTS / f"{name}.csv", strict=True)
    assert (pu(building)[-1], building.warnings) == (pytest.approx(base, rel=1e-5), ())


def test_the_answer_may_come_after_the_reading(schedule):
    building = schedule(*lines({"DL": "D", "LL": "L"}))
    assert pu(building, loads="per-level") == RIGHT
    assert pu(building, loads="summed") == pytest.approx([108, 192, 192])
    assert len(selector.what_if(building, {"loads": ["summed", "per-level"]}).scenarios) == 2


@pytest.mark.parametrize(
    "columns",
    [
        {"DL per floor": "D", "LL per floor": "L"},
        {"DL (k/floor)": "D", "LL (kips this level)": "L"},
        {"ΔPD": "D", "LL": "L"},
        {"Floor DL": "D", "Floor LL": "L"},
        {"Cum. DL": "ΣD", "LL per floor": "L"},
        {"DL this floor": "D", "Accumulated LL": "ΣL"},
        {"DL": "D", "LL": "L", "Pu": "ΣPu"},
        {"DL": "D", "LL": "L", "Running total": (80, 220, 360)},
        {"Total DL": "ΣD", "DL": "D", "Total LL": "ΣL", "LL": "L"},
        {"DL above": (0, 50, 130), "DL": "D", "LL": "L"},
        {"DL": "D", "LL": "L", "1.2D+1.6L": "Pu", "Σ Pu": "ΣPu"},
        {"Cumulative Pu": "ΣPu", "Pu": "Pu"},
        {"DL": "D", "LL": "L", "Sum": ("", "", 360)},
    ],
    ids=", ".join,
)
def test_headers_and_arithmetic_settle_each_column(schedule, columns):
    assert pu(schedule(*lines(columns), strict=True)) == RIGHT


def test_a_running_pu_with_reduced_live_load_is_not_summed_again(schedule):
    typed = lines({"DL": "D", "LL": "L", "Pu": (108, 280, 440)})
    assert pu(schedule(*typed)) == RIGHT
    assert pu(schedule(*typed, loads="per-level")) == RIGHT


def test_a_flag_is_for_the_columns_that_do_not_speak_for_themselves(schedule, asked):
    typed = lines({"Cum DL": "ΣD", "LL": "L"})
    assert ["492" in when for when in asked(*typed)] == [True, False]
    building = schedule(*typed, loads="per-level")
    assert pu(building) == RIGHT
    assert pu(building, loads="per-level") == RIGHT  # as where one settings file goes to both calls


def test_live_load_that_is_flat_beside_summed_dead_load_is_asked_about(schedule, asked):
    typed = lines({"DL": "ΣD", "LL": "L"})
    asked(*typed)
    assert pu(schedule(*typed, columns="LL=live per floor")) == RIGHT


def test_columns_that_add_to_one_load_are_settled_apart(schedule):
    typed = lines({"DL": (40, 110, 180), "LL": "ΣL", "Wall": (10, 10, 10)})
    assert pu(schedule(*typed, columns="Wall=dead per floor")) == RIGHT


def test_the_users_word_overrules_the_header_with_a_warning(schedule):
    building = schedule(*lines({"DL per floor": "ΣD", "LL per floor": "ΣL"}), loads="summed")
    assert pu(building) == RIGHT
    assert "though the header says DL per floor" in building.warnings[0]


def test_with_loads_summed_the_running_columns_are_the_ones_read(schedule):
    parts = {"DL": (40, 70, 70), "SDL": (10, 10, 10), "LL": "L", "Cum DL": "ΣD", "Cum LL": "ΣL"}
    assert pu(schedule(*lines(parts), loads="summed")) == RIGHT
    assert (
        pu(schedule(*lines({"DL": "D", "LL": "L", "Cum DL": "ΣD", "Cum LL": "ΣL"}), loads="summed")) == RIGHT
    )


@pytest.mark.parametrize(
    "note",
    ["Loads are per floor", "Loads to be summed", "Reactions at each floor (not cumulative)", "Each floor only",
     "Loads do not include the floors above", "Add the loads from above"],
)  # fmt: skip
def test_a_note_that_says_per_floor_holds_for_two_stories_too(schedule, note):
    assert pu(schedule(*lines({"DL": (50, 80), "LL": (30, 60)}), note)) == pytest.approx([108, 300])


@pytest.mark.parametrize(
    "note",
    ["Loads include 5 psf per floor for MEP.", "Column loads at each floor", "Loads are running totals; not per floor",
     "Loads include all floors above", "Loads per floor"],
)  # fmt: skip
def test_other_notes_leave_summed_loads_alone(schedule, note):
    assert pu(schedule(*lines({"DL": "ΣD", "LL": "ΣL"}), note, strict=True)) == RIGHT


@pytest.mark.parametrize("note", ["Loads are not cumulative", "Loads are cumulative except snow"])
def test_a_note_that_the_numbers_do_not_confirm_is_asked_about(asked, note):
    asked(note, *lines({"DL": "ΣD", "LL": "ΣL"}))


def test_a_note_on_areas_does_not_vouch_for_the_loads(asked):
    asked(*lines({"DL": "D", "LL": "L"}), "Cumulative areas are used for the reduction")


@pytest.mark.parametrize(
    "note",
    ["Roof loads include the RTU above", "See the footing schedule for cumulative loads",
     "Loads include accumulated snow drift",
     "Beam reactions summed at each floor", "Splice at this level only", "Wind loads are not cumulative",
     "Loads are totals and should not be summed", "No need to add the floors above", "Loads are per floor framing plans"],
)  # fmt: skip
def test_a_note_on_something_else_proves_nothing(schedule, note):
    assert pu(schedule(*lines({"DL": "ΣD", "LL": "ΣL"}), note)) == RIGHT
    with contextlib.suppress(selector.InputError):
        assert pu(schedule(*lines({"DL": "D", "LL": "L"}), note)) == RIGHT


def test_floors_that_repeat_in_pairs_are_asked_about_but_not_tiers(schedule, asked):
    asked(*lines({"DL": (20, 60, 60, 80, 80, 100)}))
    assert pu(schedule(*lines({"Pu": (300, 300, 700, 700)}))) == [300, 300, 700, 700]


def test_a_total_far_above_its_row_is_asked_about(asked):
    asked(*lines({"DL": (20, 45, 60, 90), "LL": (10, 30, 42, 70), "Total": (30, 100, 190, 340)}))


def test_floors_or_beams_that_would_count_once_are_refused(refusal):
    assert "L3-L8" in refusal(*lines({"DL per floor": "D"}), "Level 3 typical for 4 floors")
    rows = [f"C1,{level},13,{side},40" for level in ("Roof", 2) for side in ("Left", "Right")]
    assert "would count once" in refusal("mark,level,height,case,DL per floor", *rows)


def test_a_note_may_speak_of_one_load(schedule):
    note = "Dead load is cumulative. Live load is listed floor by floor."
    assert pu(schedule(*lines({"DL": "ΣD", "LL": "L"}), note)) == RIGHT


def test_a_sheets_name_a_sheet_of_notes_and_a_comment_are_evidence(workbook):
    rows = [line.split(",") for line in lines({"DL": (50, 80), "LL": (30, 60)})]
    noted = workbook({"Loads": rows, "Notes": [["Loads are not cumulative."]]}, name="noted.xlsx")
    book = openpyxl.load_workbook(commented := workbook(rows))
    book.active["D1"].comment = openpyxl.comments.Comment("This floor only", "")
    book.save(commented)
    for path in (noted, commented, workbook({"Loads (this floor only)": rows}, name="named.xlsx")):
        assert pu(selector.read_schedule(path)) == pytest.approx([108, 300])


def test_a_total_row_is_asked_about_where_the_numbers_say_nothing(asked):
    asked(*lines({"DL": (30, 80)}), "Total,,26,110")
    asked(*lines({"DL": (50, 80, 120)}), ",,,250")


def test_a_total_row_says_nothing_of_loads_beyond_any_floor(schedule):
    assert pu(schedule(*lines({"DL": (600, 1250)}), "Total,,26,1850")) == pytest.approx(
        [1.4 * 600, 1.4 * 1250]
    )


def test_a_spreadsheets_total_under_summed_loads_changes_nothing(schedule):
    typed = [
        *lines({"DL": "ΣD", "LL": "ΣL"}),
        *lines({"DL": "ΣD", "LL": "ΣL"}, "C2")[1:],
        "Total,,82,780,540",
    ]
    assert pu(schedule(*typed)) == RIGHT


def test_a_foundation_row_that_adds_up_the_floors_settles_it(schedule):
    building = schedule(*lines({"DL": (30, 60, 150)}), "C1,Footing,,240")
    assert (pu(building), building.warnings) == (pytest.approx([42, 126, 336]), ())  # 1.4D


def test_a_dead_load_that_falls_is_asked_about(asked):
    asked(*lines({"DL": (120, 80)}))


def test_a_level_that_braces_nothing_is_no_floor(schedule):
    typed = lines({"Pu": (108, 300, 301), "ly": (13, 26, 26)})
    assert pu(schedule(*typed)) == pytest.approx([108, 300, 301])


def test_a_roof_load_that_is_the_same_all_the_way_down_is_not_doubted(schedule):
    assert pu(schedule(*lines({"DL": "ΣD", "LL": (30, 30, 30)})))[-1] == pytest.approx(1.2 * 210 + 1.6 * 30)


def test_a_blank_floor_is_not_taken_as_unloaded_on_a_guess(refusal):
    assert "C1 at 2 has no load" in refusal(*lines({"DL per floor": (50, 80, ""), "LL": (30, 60, "")}))


def test_a_count_of_floors_is_refused_once_the_loads_turn_out_to_be_per_floor(refusal):
    assert "L3-L8" in refusal(*lines({"DL": "D", "No. of floors": (1, 3, 1)}), "Total,,,210,")


def test_a_saved_output_is_not_asked_again(schedule, tmp_path):
    for given, columns in (("summed", {"DL": "D"}), (None, {"Cum DL": "ΣD", "LL per floor": "L"})):
        result = selector.optimize(schedule(*lines(columns), loads=given))
        result.save(tmp_path / "saved.csv")
        again = selector.check(selector.read_schedule(tmp_path / "saved.csv"))
        assert [c.required for c in again.segments] == pytest.approx([c.required for c in result.segments])


@pytest.mark.parametrize("ending", ["json", "html", "svg", "dxf"])
def test_every_report_says_what_the_floors_then_add(run, csv_file, tmp_path, ending):
    done = run(
        "optimize", csv_file(*lines({"DL": "ΣD", "LL": "ΣL"})), "--out", path := tmp_path / f"a.{ending}"
    )
    for text in (done.out, path.read_text(encoding="utf-8")):
        assert "the floors of C1 add 50, 80, 80 kips" in " ".join(text.split())


def test_the_reports_line_follows_the_rules_in_force(schedule):
    building = schedule(*lines({"DL": "ΣD"}))
    [line, _] = selector.optimize(building, loads="per-level", units="si").to_dict()["notes"]
    assert "each floor's own" in line and "222, 578, 934 kN" in line
