"""The hard rules: minimum repetition, a general stack order, and the time limit on a building too large to prove.

Each is run once. A time limit is measured from the call to the start of the final check, with the file read before.
"""

import threading
import time

import selector
from benchmarks.bench_optima import solved
from benchmarks.bench_search import textbook_pieces
from benchmarks.measure import DATA, Figure, timed
from benchmarks.textbook import solve_textbook

STEP_DOWN = {"shapes": "W,HSS", "stack": "step-down"}
CAMPUS = STEP_DOWN | {"min_tons": 20, "self_weight": "chosen"}


def against_textbook():
    building, rules = selector.read_schedule(DATA / "midrise-12.csv"), {"min_repeat": 8, "max_shapes": 10}
    pieces = textbook_pieces(building)
    ours, result = timed(lambda: selector.optimize(building, **rules))
    theirs, weight = timed(lambda: solve_textbook(pieces, **rules), 1)
    agree = result.status == "optimal" and abs(result.weight_lb / weight - 1) <= 1e-4
    measured = f"{ours:.2f} s against {theirs:.1f} s: {theirs / ours:.0f} times faster"
    title = "midrise-12, min-repeat 8, max-shapes 10"
    return Figure(title, measured, "5 times the textbook model", agree and theirs >= 5 * ours)


def proven_and_hurried(rules):
    title, measured, proven = solved("midrise-12", rules)
    yield Figure(title, measured, "proven", proven.status == "optimal")
    title, measured, hurried = solved("midrise-12", rules | {"time_limit": 3})
    over = hurried.weight_lb / proven.weight_lb - 1
    yield Figure(title, f"{measured}, {over:.2%} over", "within 0.3% of the optimum", over <= 0.003)


def gap_under(most, name, rules):
    title, measured, result = solved(name, rules)
    return Figure(title, measured, f"gap under {most:.1%}", result.gap is not None and result.gap < most)


def until_the_final_check(building, **rules):
    """The seconds, and the result."""
    began, said = time.perf_counter(), {}
    result = selector.optimize(
        building, progress=lambda doing, *_: said.setdefault(doing, time.perf_counter()), **rules
    )
    return said["Verifying"] - began, result


def kept_promises():
    campus = selector.read_schedule(DATA / "campus-40.csv")
    title = "campus-40, W and HSS, step-down, min-tons 20, self-weight chosen"
    seconds, result = until_the_final_check(campus, time_limit=10, **CAMPUS)
    measured = f"{seconds:.1f} s, {result.status}" + ("" if result.gap is None else f", gap {result.gap:.2%}")
    met = seconds <= 12 and result.weight_lb is not None
    yield Figure(f"{title}, time-limit 10", measured, "a schedule within 12 s", met)

    delays = []
    for after in (0.5, 2, 4, 8):
        stop = threading.Event()
        threading.Timer(after, stop.set).start()
        delays.append(until_the_final_check(campus, stop=stop, **CAMPUS)[0] - after)
    measured = f"at most {max(delays):.2f} s later"
    yield Figure(f"{title}, stopped after 0.5, 2, 4 and 8 s", measured, "1 s", max(delays) <= 1)


def run():
    yield against_textbook()
    yield from proven_and_hurried({"min_repeat": 10})
    yield from proven_and_hurried({"min_tons": 10})
    yield gap_under(0.01, "tower-40", {"min_repeat": 10})
    yield gap_under(0.003, "tower-40", {"min_repeat": 20})
    yield gap_under(0.01, "tower-40", STEP_DOWN | {"max_shapes": 12, "time_limit": 10})
    yield from kept_promises()
