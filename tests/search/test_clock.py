"""The time limit and Ctrl-C, under a clock that moves only when the search does a step of work."""

import threading

import pytest

import selector
from selector.checkpoints import checkpoint
from selector.checks.checker import Checker
from selector.program import clock
from selector.program.clock import Clock
from selector.program.model import Model
from selector.program.stack_order import PrefixMinimum
from selector.search import stages
from selector.search.branch_and_cut import MasterProblem
from selector.search.branch_and_price.master import RestrictedMaster
from selector.search.lagrangian import Subgradient

STEP = 0.02  # seconds, for each call of one of these
WORK = [
    (Checker, "_passes"),
    (PrefixMinimum, "__call__"),
    (MasterProblem, "solve"),
    (RestrictedMaster, "solve"),
    (Subgradient, "_evaluate"),
    (Model, "solve"),
]
RULES = {
    "minimum": {"min_repeat": 8},
    "minimum tons and self-weight": {"min_tons": 3, "self_weight": "chosen"},
    "few shapes": {"max_shapes": 4, "shapes": "W,HSS", "stack": "step-down"},
    "no schedule": {"max_shapes": 1, "min_repeat": 500},
}


class Time:
    def __init__(self):
        self.now, self.stop, self.stop_at = 0.0, threading.Event(), float("inf")

    def charged(self, work):
        def timed(*given, **named):
            done = work(*given, **named)
            self.now += STEP
            if self.now >= self.stop_at:
                self.stop.set()
            return done

        return timed


@pytest.fixture
def time(monkeypatch):
    time = Time()
    monkeypatch.setattr(clock, "now", lambda: time.now)
    for holder, name in WORK:
        monkeypatch.setattr(holder, name, time.charged(getattr(holder, name)))
    return time


@pytest.fixture
def office(data):
    return selector.read_schedule(data / "office-4.csv")


@pytest.mark.parametrize("by", ["limit", "Ctrl-C"])
@pytest.mark.parametrize("rules", RULES.values(), ids=RULES)
def test_a_solve_that_is_cut_short_anywhere_ends_in_time_with_a_true_answer(office, time, rules, by):
    whole = selector.optimize(office, search="fast", time_limit=1e6, gap=0.005, **rules)
    assert whole.status in ("optimal", "infeasible")
    for seconds in [time.now * share for share in (0.001, 0.05, 0.15, 0.4, 0.8)]:
        time.now, time.stop = 0.0, threading.Event()
        time.stop_at, limit = (float("inf"), seconds) if by == "limit" else (seconds, 1e6)
        result = selector.optimize(
            office, search="fast", time_limit=limit, gap=0.005, stop=time.stop, **rules
        )
        assert time.now <= seconds + 1
        if whole.status == "infeasible":
            assert result.status in ("infeasible", "unknown")
        elif result.status != "unknown":
            assert result.bound_lb <= whole.weight_lb and whole.bound_lb <= result.weight_lb


def test_the_subgradient_method_stops_at_ctrl_c(office, time, monkeypatch):
    run = Subgradient.run

    def pressed_soon(self):
        time.stop_at = time.now + 5 * STEP
        run(self)

    monkeypatch.setattr(stages, "LOOSE_NODES", 0)
    monkeypatch.setattr(Subgradient, "run", pressed_soon)
    result = selector.optimize(office, search="fast", stop=time.stop, **RULES["few shapes"])
    assert result.status == "feasible" and time.now <= time.stop_at + 5 * STEP


def test_ctrl_c_keeps_the_schedule_that_progress_last_showed(office, time):
    lines = []

    def watch(doing, done, total):
        if doing.startswith("Searching:"):
            lines.append(doing)
            if len(lines) == 3:
                time.stop.set()

    result = selector.optimize(office, min_repeat=8, search="fast", progress=watch, stop=time.stop)
    assert result.status == "feasible"
    assert lines[-1].startswith(f"Searching: {result.weight_lb / 2000:.2f} tons, gap ")
    assert float(lines[-1].split("gap ")[1].split("%")[0]) == pytest.approx(100 * result.gap, abs=0.011)


def test_a_stage_ends_with_its_share_and_leaves_the_rest(time):
    whole, reached = Clock(10), []
    with whole.enforced():
        with whole.share(0.5).enforced():
            time.now = 6
            checkpoint()
            reached.append("rest of the stage")
        reached.append("next stage")
        time.now = 11
        checkpoint()
        reached.append("past the limit")
    assert reached == ["next stage"]


def test_overtime_counts_from_the_limit_or_from_ctrl_c_and_is_given_once(time):
    stage = Clock(10, time.stop).share(0.1)
    assert stage.overtime().left == pytest.approx(10 + clock.OVERTIME)
    time.now = 2
    time.stop.set()
    assert stage.overtime().left == pytest.approx(clock.OVERTIME)
    time.now = 3
    assert Clock(10, time.stop).overtime().expired
