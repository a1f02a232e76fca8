import os
import subprocess
import sys
from dataclasses import replace

import pytest

import selector
from selector.reports.content import notation
from selector.reports.terminal.schedule import render
from selector.results.studies import Batch


def test_a_tower_fits_80_columns_and_names_every_mark(data):
    result = selector.optimize(selector.read_schedule(data / "tower-40.csv"))
    text = render(result, 80).plain
    assert max(map(len, text.splitlines())) <= 80
    assert {segment.mark for segment in result.building.segments} <= set(text.replace(",", " ").split())


def test_the_schedule_runs_from_the_top_and_ends_with_the_total(office):
    text = render(office).plain
    assert text.index("\nL5 ") < text.index("\nL2 ") < text.index("30.52 tons")  # data/optima.csv


def test_every_report_gives_rules_notes_and_the_need_for_review(small):
    small = replace(small, notes=("Levels were ordered by name.",))
    result = selector.optimize(small)
    for report in (
        result,
        selector.compare(small),
        selector.what_if(small, {"max_depth": [8.5]}),
        Batch((result,)),
    ):
        text = render(report).plain
        assert "stack same-series" in text
        assert "ordered by name" in text
        assert "licensed engineer" in text


def test_a_failing_check_says_where_and_why(pair):
    text = render(pair).plain
    assert "W14X90 1.08 FAILS" in text  # 1,000 / 927.5
    assert "1 of 2 segments failing" in text


def test_an_infeasible_scenario_shows_its_reason(depths):
    assert depths.scenarios[0].result.reasons[0] in " ".join(render(depths).plain.split())


def test_si_reports_name_no_us_unit(small):
    result = selector.optimize(small, units="si")
    text = render(result).plain
    assert f"{result.weight_lb * 0.45359237e-3:.2f} tonnes" in text
    assert not {"kips", "tons", "lb", "ft"} & set(text.translate(str.maketrans("();,", "    ")).split())


def test_marks_are_shown_as_typed(awkward, awkward_marks):
    text = render(awkward).plain
    assert all(mark in text for mark in awkward_marks)


def test_a_control_character_is_spelled_out():
    assert notation.visible("A\x1b[2J\n") == r"A\x1b[2J\n"


@pytest.mark.parametrize(
    ("ratio", "text"), [(1.0004, "1.01"), (1.0, "1.00"), (0.996, "1.00"), (float("inf"), "-")]
)
def test_an_overload_is_never_rounded_down_to_one(ratio, text):
    assert notation.ratio_text(ratio, 2) == text


def test_a_pipe_in_ascii_gets_plain_text_and_loads_no_heavy_library(csv_file):
    code = (
        "import sys, atexit; from selector.cli.app import main;"
        "heavy = {'matplotlib', 'ezdxf', 'xlsxwriter', 'jinja2', 'pandas'};"
        "atexit.register(lambda: print(sorted(heavy & set(sys.modules)))); main()"
    )
    path = csv_file("mark,height,pu", "Süd,14,700")
    done = subprocess.run(
        [sys.executable, "-c", code, "optimize", path, "--out", path.with_name("out.csv")],
        env=os.environ | {"PYTHONIOENCODING": "ascii", "PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert r"S\xfcd" in done.stdout
    assert "\x1b" not in done.stdout
    assert done.stdout.endswith("[]\n")
