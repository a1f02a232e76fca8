"""--max-types as a user meets it. Strengths quoted are LRFD, Fy = 50 ksi, from the AISC Manual's column tables."""

import threading

import ezdxf
import openpyxl
import pytest

import selector
from benchmarks.bench_types import listed_type_optima
from selector.search.column_types import stages

# At 14 ft a W12X65 gives 685 kips, a W12X72 761, a W12X79 836 and a W12X96 1,020.
FOUR = ("mark,height,pu,count", "A,14,680,1", "B,14,750,1", "C,14,830,1", "D,14,1000,1")
W12 = {"shapes": "W12X65,W12X72,W12X79,W12X96"}


def types(result):
    return [(t["name"], t["marks"], t["shapes"]) for t in result.to_dict()["types"]]


@pytest.mark.parametrize(("name", "rules", "weight"), list(listed_type_optima()))
def test_listed_optima_are_matched_and_proven(data, name, rules, weight):
    result = selector.optimize(selector.read_schedule(data / f"{name}.csv"), **rules)
    assert result.status == ("optimal" if weight else "infeasible")
    assert result.weight_lb == (weight and pytest.approx(weight, rel=1e-4))
    assert weight is None or result.bound_lb <= weight


def test_marks_are_grouped_by_what_it_saves_and_count_weighs_in(schedule):
    result = selector.optimize(schedule(*FOUR), max_types=2, **W12)  # 3 × 79 + 96, against 2 × 72 + 2 × 96
    assert types(result) == [("C1", ["A", "B", "C"], ["W12X79"]), ("C2", ["D"], ["W12X96"])]
    assert result.price_of_rules_lb == 14 * (14 + 7)
    assert "--max-types 2" in result.obstacles[0].reason
    result = selector.optimize(schedule(FOUR[0], "A,14,680,9", *FOUR[2:]), max_types=2, **W12)
    assert types(result) == [("C1", ["A"], ["W12X65"]), ("C2", ["B", "C", "D"], ["W12X96"])]


def test_equal_pieces_over_unequal_stories_are_two_types(schedule):
    building = schedule("mark,level,height,pu", "A,L2,12,99", "A,L3,14,50", "B,L2,14,99", "B,L3,12,50")
    assert len(selector.optimize(building, shapes="W12X65").types) == 2
    result = selector.optimize(building, shapes="W12X65", max_types=1)
    assert result.status == "infeasible"
    assert "A at L2 is 12 ft high, and B at L2 14 ft" in result.reasons[0]
    assert "--max-types 2 gives a schedule, and that is the fewest types possible." in result.reasons


def test_marks_that_no_shape_serves_together_are_named(schedule):
    building = schedule(
        "mark,height,pu,max_depth,fixed_shape", "A,14,99,,W14X90", "B,14,99,10.5,", "C,14,99,,"
    )
    result = selector.optimize(building, max_types=1)
    assert "at least 2 types" in result.reasons[0] and "both A and B" in result.reasons[1]
    assert "--max-types 2 gives a schedule, and that is the fewest types possible." in result.reasons


def test_preferring_the_shallower_of_equal_weights_adds_no_type(schedule):
    building = schedule("mark,height,pu,shapes", "A,14,99,W14X68", "B,14,99,", "C,14,99,")
    rules = {"shapes": "W10X68,W14X68"}
    assert [c.shape for c in selector.optimize(building, max_types=1, **rules).segments] == ["W14X68"] * 3
    shapes = [c.shape for c in selector.optimize(building, max_types=2, **rules).segments]
    assert shapes == ["W14X68", "W10X68", "W10X68"]


def test_check_warns_of_too_many_types_and_draws_failing_marks_apart_under_one_name(schedule):
    building = schedule("mark,height,pu,shape", "A,14,680,W12X65", "B,14,750,W12X65", "C,14,750,W12X72")
    result = selector.check(building, max_types=1)
    assert "2 types are used, against --max-types 1." in result.warnings
    assert [stack.type for stack in result.merged_stacks] == ["C1", "C1", "C2"]
    assert types(result) == [("C1", ["A", "B"], ["W12X65"]), ("C2", ["C"], ["W12X72"])]
    assert not any("types" in warning for warning in selector.check(building, max_types=2).warnings)


def test_the_verifier_withholds_a_schedule_with_too_many_types(schedule, monkeypatch):
    monkeypatch.setattr(stages, "limits_types", lambda problem: False)
    result = selector.optimize(schedule(*FOUR), max_types=2, search="fast", **W12)
    assert result.status == "unknown" and "4 types are used, against --max-types 2." in result.reasons


def test_the_curve_against_types_has_a_knee(schedule):
    study = selector.what_if(schedule(*FOUR), {"max_types": "1..5"}, **W12)
    assert [s.weight_lb / 14 for s in study.scenarios] == [384, 333, 319, 312, 312]
    assert study.knees == (1,)
    assert [len(s["types"]) for s in study.to_dict()["scenarios"]] == [1, 2, 3, 4, 4]


def test_every_schedule_is_headed_by_its_types_and_the_limit_is_read_back(run, csv_file, tmp_path):
    paths = [tmp_path / f"out.{ending}" for ending in ("html", "xlsx", "dxf")]
    outs = [word for path in paths for word in ("--out", path)]
    done = run("optimize", csv_file(*FOUR), "--max-types", 2, "--shapes", W12["shapes"], *outs)
    assert ["Type", "C1", "C2"] in [line.split() for line in done.out.splitlines()]
    assert ">C2</text>" in paths[0].read_text(encoding="utf-8")
    headings = [cell.value for cell in openpyxl.load_workbook(paths[1])["Schedule"][1]]
    assert headings[2:] == ["Type C1\nA, B, C", "Type C2\nD"]
    assert {"C1", "C2"} <= {text.dxf.text for text in ezdxf.readfile(paths[2]).modelspace().query("TEXT")}
    assert selector.check(selector.read_schedule(paths[1])).rules.max_types == 2


def test_a_search_that_is_stopped_at_once_gives_a_valid_schedule_and_a_true_gap(data):
    stop = threading.Event()
    stop.set()
    result = selector.optimize(selector.read_schedule(data / "hospital-8.csv"), max_types=8, stop=stop)
    assert result.status == "feasible" and len(result.types) <= 8
    assert result.bound_lb <= 531_616 <= result.weight_lb  # data/type-optima.csv
