"""By default the program checks the search's proof for a small building. Weights are those of data/optima.csv."""

import math

import pytest

import selector
from selector.search.constraint_generation import BuildingSearch
from selector.search.stages import Solution
from selector.solving import by_program

BOTH = ("search", "program")


@pytest.fixture
def office(data):
    return selector.read_schedule(data / "office-4.csv")


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"max_shapes": 4},
        {"max_shapes": 4, "stack": "step-down"},
        {"max_shapes": 6, "self_weight": "chosen"},
        {"min_repeat": 8},
        {"max_types": 3},
        {"max_depth": 8},
        {"max_shapes": 3, "objective": "cost", "price": 0.0018},
    ],
    ids=str,
)
def test_the_office_is_confirmed_and_its_schedule_stays(office, rules):
    confirmed, fast = (selector.optimize(office, search=search, **rules) for search in ("auto", "fast"))
    assert (confirmed.proved_by, fast.proved_by) == (BOTH, ("search",))
    assert confirmed.to_dict()["segments"] == fast.to_dict()["segments"]
    assert (confirmed.status, confirmed.bound, confirmed.reasons) == (fast.status, fast.bound, fast.reasons)


def test_a_large_building_is_not(data):
    assert selector.optimize(selector.read_schedule(data / "midrise-12.csv")).proved_by == ("search",)


def test_nothing_is_proved_by_a_check_or_an_open_gap(office, schedule):
    assert selector.optimize(office, max_shapes=4, time_limit=1e-9).proved_by == ()
    assert selector.check(schedule("mark,height,pu,shape", "A,14,300,W12X65")).to_dict()["proved_by"] == []


def test_the_reports_say_who_proved_it(run, data, tmp_path):
    page = tmp_path / "schedule.html"
    said = "confirmed by the PuLP program with HiGHS"
    assert said in " ".join(run("optimize", data / "office-4.csv", "--out", page).out.split())
    assert said in page.read_text(encoding="utf-8")
    assert run("optimize", data / "office-4.csv", "--json").json["proved_by"] == list(BOTH)


def assert_disputed(result, weight):
    assert (result.status, result.proved_by, result.proof) == ("feasible", (), "")
    assert result.bound_lb <= result.weight_lb == weight
    assert [warning for warning in result.warnings if "disagree" in warning]
    assert not [warning for warning in result.warnings if "time-limit" in warning]


def test_a_false_optimum_is_caught_and_the_lighter_schedule_given(office, monkeypatch):
    run = BuildingSearch.run
    monkeypatch.setattr(BuildingSearch, "run", lambda self, _, params: run(self, 3, params))
    assert selector.optimize(office, max_shapes=4, search="fast").weight_lb > 67671
    assert_disputed(selector.optimize(office, max_shapes=4), 67671)


def test_a_false_infeasible_is_caught(office, monkeypatch):
    monkeypatch.setattr(BuildingSearch, "run", lambda *_: Solution(None, math.inf))
    assert_disputed(selector.optimize(office), 61040)


def test_a_program_that_denies_a_valid_schedule_withholds_the_proof_too(office, monkeypatch):
    monkeypatch.setattr(by_program, "solve_model", lambda *_: Solution(None, math.inf))
    assert_disputed(selector.optimize(office), 61040)


def test_a_program_that_does_not_finish_confirms_nothing(office, monkeypatch):
    monkeypatch.setattr(by_program, "solve_model", lambda *_: Solution(None, 61000))
    result = selector.optimize(office)
    assert (result.status, result.proved_by) == ("optimal", ("search",))
