"""--search program: the same optima as brute force, the independent model and the fast search."""

import random
import signal
import threading

import highspy
import pulp
import pytest

import selector
from benchmarks.bench_optima import listed_optima
from selector.search.stages import Search
from selector.solving import by_program
from tests.program.oracle import brute_force, building_of, random_case
from tests.search.test_constraint_generation import SHAPES, lightest_that_checks
from tests.search.test_exactness import SCALE, assert_matches

# The others take the program from several seconds to many minutes.
QUICK = [
    row
    for row in listed_optima()
    if row[0] == "office-4" or (row[0] == "midrise-12" and row[1].keys() <= {"method"})
]


@pytest.fixture
def office(data):
    return selector.read_schedule(data / "office-4.csv")


@pytest.mark.parametrize(("name", "rules", "weight", "_"), QUICK, ids=[f"{n} {r}" for n, r, *_ in QUICK])
def test_it_agrees_with_the_fast_search_and_the_listed_optimum(data, name, rules, weight, _):
    building = selector.read_schedule(data / f"{name}.csv")
    for search, proof in (("program", "program"), ("fast", "search")):
        result = selector.optimize(building, search=search, gap=0, **rules)
        assert_matches(result, weight)
        assert result.to_dict()["proved_by"] == [proof]


@pytest.mark.parametrize("seed", range(40 * SCALE))
def test_tiny_buildings_equal_brute_force(seed):
    rng = random.Random(5000 + seed)
    size = rng.choice([(1, 4, 8), (2, 3, 6), (3, 2, 6), (5, 1, 6)])
    rows, rules = random_case(rng, *size, costs=seed % 4 == 0, self_weight=seed % 3 == 0)
    if rng.random() < 0.4:
        rules["max_types"] = rng.randint(1, 3)
    assert_matches(
        selector.optimize(building_of(rows), search="program", gap=0, **rules), brute_force(rows, rules)
    )


def sway_frame(seed):
    rng = random.Random(seed)
    frame = {"mark": "A", "sway_x": "yes", "girders_x": f"{rng.choice([120, 200, 400])}@25", "ly": 4}
    floor = rng.uniform(70, 150)
    rows = [frame | {"level": f"L{i + 2}", "height": 15, "pu": round(floor * (3 - i))} for i in range(3)]
    rows[0]["base_x"] = "fixed"
    rules = {"splice_every": 1, "stack": rng.choice(["same-series", "free"])}
    return building_of(rows), rules | {"self_weight": rng.choice(["none", "chosen"])}


@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_k_from_the_neighbours_equals_brute_force(seed):
    building, rules = sway_frame(seed)
    expected, shapes = lightest_that_checks(building, **rules), [s.label for s in SHAPES]
    assert_matches(selector.optimize(building, search="program", shapes=shapes, gap=0, **rules), expected)
    assert_matches(selector.formulate(building, shapes=shapes, gap=0, **rules).solve(), expected)


def test_the_search_has_no_part_in_it(office, monkeypatch):
    monkeypatch.delattr(Search, "run")
    assert selector.optimize(office, search="program").weight_lb == 61040  # optima.csv


@pytest.mark.parametrize("name", pulp.listSolvers(onlyAvailable=True))
def test_every_installed_solver_will_do(office, name):
    result = selector.optimize(office, search="program", solver=name, max_shapes=4)
    assert (result.status, result.weight_lb) == ("optimal", 67671)  # optima.csv
    assert name in result.proof


def test_without_time_nothing_is_claimed(office):
    result = selector.optimize(office, search="program", time_limit=1e-9)
    assert (result.status, result.proved_by) == ("unknown", ())
    assert "--search fast" in result.reasons[0]


def test_highs_stopped_early_is_not_taken_for_optimal(office, monkeypatch):
    solve = by_program.solve_model

    def until_a_schedule(model, params, *_):
        return solve(model, params, None, lambda steps, gap: gap < 1)

    monkeypatch.setattr(by_program, "solve_model", until_a_schedule)
    result = selector.optimize(office, search="program", min_repeat=8)
    assert (result.status, result.proved_by) == ("feasible", ())
    assert result.bound_lb <= 65597 <= result.weight_lb  # optima.csv


def test_a_solver_that_does_not_stop_in_time_still_gives_its_schedule(office, monkeypatch):
    run, stop, left_behind = highspy.Highs.run, threading.Event(), threading.Event()

    def hang(highs):
        run(highs)
        stop.set()
        left_behind.wait(60)

    monkeypatch.setattr(highspy.Highs, "run", hang)
    program = selector.formulate(office, shapes="W12", max_shapes=1)
    program.lp.add_variable("a_variable_in_no_constraint")
    try:
        assert program.solve(stop=stop).weight_lb == 111150
    finally:
        left_behind.set()


def test_ctrl_c_ends_it(office, monkeypatch):
    solve = by_program.solve_model

    def press(*arguments):
        signal.raise_signal(signal.SIGINT)
        return solve(*arguments)

    monkeypatch.setattr(by_program, "solve_model", press)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = selector.optimize(office, search="program", min_repeat=12)
    finally:
        signal.signal(signal.SIGINT, before)
    assert result.status == "unknown" and "was stopped" in result.reasons[0]


def test_a_what_if_can_vary_the_search(office):
    scenarios = selector.what_if(office, {"search": "fast,program,auto", "max_shapes": [1, 4]}).scenarios
    assert [s.weight_lb for s in scenarios] == [111150, 67671] * 3  # optima.csv
    assert [s.result.proved_by for s in scenarios[::2]] == [("search",), ("program",), ("search",)]
