"""Without a time limit of the user's own, a search that gains nothing for so many steps ends."""

import math

import pytest

import selector
from selector.program import clock
from selector.program.clock import Clock, Stall

# The least weights are those of data/optima.csv. Under types they can only be greater.
SLOW = [("midrise-12", {"min_repeat": 10}, 556_164), ("office-4", {"min_repeat": 8, "max_types": 5}, 65_597)]


@pytest.mark.parametrize(("name", "rules", "least"), SLOW)
def test_a_stalled_search_ends_alike_each_time_and_says_what_would_prove_more(
    name, rules, least, data, monkeypatch
):
    monkeypatch.setattr(clock, "STALL_STEPS", 1e6)
    first, second = (
        selector.optimize(selector.read_schedule(data / f"{name}.csv"), **rules) for _ in range(2)
    )
    assert first.status == "feasible" and first.weight_lb >= least
    assert "stopped improving" in first.warnings[-1] and "--time-limit" in first.warnings[-1]
    assert (first.weight_lb, first.bound) == (second.weight_lb, second.bound)


@pytest.mark.parametrize("how", ["keyword", "settings"])
def test_a_limit_of_the_users_own_is_used_even_if_it_equals_the_default(how, data, monkeypatch):
    monkeypatch.setattr(clock, "STALL_STEPS", 0)
    office, rules = selector.read_schedule(data / "office-4.csv"), {"min_repeat": 8, "search": "fast"}
    assert selector.optimize(office, **rules).status == "feasible"
    given = {"time_limit": 60} if how == "keyword" else {"settings": {"time-limit": 60}}
    result = selector.optimize(office, **rules, **given)
    assert (result.status, result.weight_lb) == ("optimal", 65_597)


def test_a_stall_needs_a_schedule_and_is_put_off_by_a_fifth_off_the_gap():
    whole = Clock(60, ends_on_stall=True)
    stall = Stall(whole)

    def after_many_steps(gap):
        whole.share(0.5).spend(0.6 * clock.STALL_STEPS)
        return stall.at(gap)

    gaps = [math.inf, math.inf, math.inf, 0.05, 0.045, 0.039, 0.035, 0.032]
    assert [after_many_steps(gap) for gap in gaps] == [False] * 7 + [True]


def test_a_trial_for_advice_has_few_steps_unless_the_user_gave_the_limit():
    for ends_on_stall in (True, False):
        whole = Clock(60, ends_on_stall=ends_on_stall)
        trial = whole.for_a_trial(0.5)
        trial.spend(clock.TRIAL_STEPS)
        assert (trial.expired, whole.expired) == (ends_on_stall, False)
