"""Status, bound and gap stay true when a search is cut short or a solver errs."""

import signal

import highspy
import numpy as np
import pulp
import pytest

import selector
from selector.program import solver
from selector.program.clock import Clock
from selector.search import stages
from selector.search.constraint_generation import BuildingSearch

REPEAT_8 = 65597  # office-4 with min_repeat 8, from optima.csv


@pytest.fixture
def office(data):
    return selector.read_schedule(data / "office-4.csv")


def assert_cut_short(result, optimum):
    assert result.status == "feasible" and all(check.ratio <= 1 for check in result.segments)
    assert result.bound_lb <= optimum <= result.weight_lb
    assert result.gap == pytest.approx(1 - result.bound_lb / result.weight_lb) and result.gap > 1e-4


@pytest.mark.parametrize(("rules", "optimum"), [({"min_repeat": 8}, REPEAT_8), ({"max_shapes": 4}, 67671)])
def test_a_time_limit_gives_a_valid_schedule_and_a_true_gap(office, rules, optimum):
    assert_cut_short(selector.optimize(office, time_limit=1e-9, **rules), optimum)


def test_the_first_schedule_under_a_minimum_is_a_fair_one(office):
    assert selector.optimize(office, min_repeat=8, time_limit=1e-9).weight_lb < 1.1 * REPEAT_8


def test_ctrl_c_gives_the_best_schedule_so_far(office):
    def press(doing, done, total):
        if doing == "Searching":
            signal.raise_signal(signal.SIGINT)

    before = signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # a background job starts with it ignored
    try:
        result = selector.optimize(office, min_repeat=8, progress=press)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert_cut_short(result, REPEAT_8)
    assert any("was stopped" in warning for warning in result.warnings)


def test_a_program_that_is_stopped_early_proves_nothing(office, monkeypatch):
    proven = selector.optimize(office, min_tons=3, search="fast")
    monkeypatch.setattr(solver, "solve", lambda *_, **__: solver.UNKNOWN)
    assert_cut_short(selector.optimize(office, min_tons=3, search="fast"), proven.weight_lb)


def test_no_schedule_in_time_is_unknown_not_infeasible(schedule):
    # W8X31 serves the most marks, yet the only pair that serves all is W8X35 and W8X40: that takes a search.
    lists = ["W8X31;W8X35"] * 2 + ["W8X31;W8X40"] * 2 + ["W8X35", "W8X40"]
    building = schedule("mark,height,pu,shapes", *(f"C{i},10,50,{shapes}" for i, shapes in enumerate(lists)))
    assert selector.optimize(building, max_shapes=2).weight_lb == 30 * (35 + 40)
    rushed = selector.optimize(building, shapes="W8", max_shapes=2, time_limit=1e-9)
    assert rushed.status in ("feasible", "unknown") and "time-limit" in " ".join(
        rushed.reasons + rushed.warnings
    )


@pytest.mark.parametrize(
    ("corrupt", "named"),
    [
        (lambda choice, bound: (np.zeros_like(choice), 0.0), "ratio"),
        (
            lambda choice, bound: (
                np.append(choice.max(), choice[1:]) + (np.arange(len(choice)) == 0),
                bound,
            ),
            "max-shapes",
        ),
        (lambda choice, bound: (choice, bound + 100), "bound"),
    ],
)
def test_the_verifier_withholds_a_wrong_answer(office, monkeypatch, corrupt, named):
    run = BuildingSearch.run

    def lie(self, *arguments):
        found = run(self, *arguments)
        return stages.Solution(*corrupt(found.choice, found.bound))

    monkeypatch.setattr(BuildingSearch, "run", lie)
    result = selector.optimize(office, max_shapes=4)
    assert (result.status, result.weight_lb, result.segments) == ("unknown", None, ())
    assert named in " ".join(result.reasons)


def test_another_solver_proves_the_same_optimum(schedule):
    if not (
        others := [name for name in pulp.listSolvers(onlyAvailable=True) if "CBC" in name or "COIN" in name]
    ):
        pytest.skip("PuLP 4 bundles no second solver")
    building = schedule("mark,height,pu,count", "A,14,700,3", "B,14,300,2", "C,14,680,1")
    result = selector.optimize(building, shapes="W12X40,W12X65,W12X72", min_repeat=3, solver=others[0])
    assert (result.status, result.weight_lb) == ("optimal", 14 * 3 * (72 + 65))


def test_a_solver_that_is_not_installed_is_refused(office):
    with pytest.raises(selector.InputError, match="HiGHS"):
        selector.optimize(office, solver="abacus")


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_the_saved_model_has_the_same_optimum(office, tmp_path, name):
    selector.optimize(office, max_shapes=1, write_model=tmp_path / name)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / name))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(111150, rel=1e-4)  # optima.csv


def test_a_stage_never_has_more_time_than_the_whole():
    whole = Clock(100)
    stage = whole.share(0.5)
    assert stage.left <= 50
    whole.stop.set()
    assert stage.expired
