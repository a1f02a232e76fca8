"""Settings, and this program's own outputs as input."""

import pytest

import selector

SAVED = '"{""method"": ""asd"", ""splice_every"": 1, ""max_depth"": ""12.5 in.""}"'
OUTPUT = (
    "mark,height (ft),dead (kips),ratio,limit_state,required (kips),settings",
    f"A,13,90,0.9,E3,90,{SAVED}",
)


def test_result_columns_are_skipped_and_settings_travel(schedule):
    building = schedule(*OUTPUT)
    assert building.warnings == ()
    assert building.segments[0].rows[0].values == {"mark": "A", "height": 13, "dead": 90}
    assert building.settings == {"method": "asd", "splice_every": 1, "max_depth": "12.5 in."}


def test_a_settings_file_overrules_the_settings_column(schedule, csv_file):
    settings = csv_file('method = "lrfd"', 'splice-at = "L2"', 'decimal = "point"', name="rules.toml")
    building = schedule(*OUTPUT, settings=settings, units="si")
    assert building.settings == {"method": "lrfd", "splice_at": "L2", "max_depth": "12.5 in.", "units": "si"}
    assert [path.name for path in building.inputs] == ["schedule.csv", "rules.toml"]


def test_damaged_settings_are_refused(refusal):
    assert "row 3, column settings" in refusal(*OUTPUT, "B,13,90,0.9,E3,90,{}")
    assert "row 2, column settings" in refusal("mark,height,pu,settings", "A,13,5,asd")


def test_an_unknown_option_is_refused(refusal):
    assert "Did you mean sheet?" in refusal("mark,height,pu", "A,13,5", shet="x")


@pytest.mark.parametrize("mark", ["=1+1", "-A", "@x", "'=1", "'A", "+1", "<script>"])
def test_a_mark_survives_the_csv_output(schedule, tmp_path, mark):
    typed = "'" + mark if mark.startswith("'=") else mark
    selector.optimize(schedule("mark,height,pu", f"{typed},13,200")).save(tmp_path / "out.csv")
    assert selector.read_schedule(tmp_path / "out.csv").segments[0].mark == mark


def test_the_segment_sheet_of_an_output_is_picked_by_itself(workbook):
    grid = [["Level", "Height", "A dead"], ["L2", 13, 1]]
    segments = [["mark", "height", "pu", "ratio", "limit_state"], ["B", 13, 200, 0.9, "E3"]]
    path = workbook({"Schedule": grid, "Segments": segments})
    assert selector.read_schedule(path).segments[0].mark == "B"


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
@pytest.mark.parametrize(("search", "prover"), [("program", "program"), ("fast", "search")])
def test_the_choice_of_search_survives_an_output(schedule, tmp_path, name, search, prover):
    selector.optimize(schedule("mark,height,pu", "A,13,200"), search=search, jobs=1).save(tmp_path / name)
    building = selector.read_schedule(tmp_path / name)
    assert building.settings == {"search": search}
    assert selector.optimize(building).proved_by == (prover,)
    assert selector.check(building).status == "pass"
    assert selector.formulate(building).solve().proved_by == ("program",)
