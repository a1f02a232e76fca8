import os
import subprocess
import sys
import threading

import pulp
import pytest

from selector import InputError
from selector.program import solver
from selector.program.clock import Clock
from selector.program.solver import solver_named

# In a process of its own, since the pool of HiGHS keeps the size that it first had.
FORK = """
import multiprocessing, highspy, selector

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 4)
highs.addVar(0, 1)
highs.run()

def solve():
    print(selector.optimize(selector.read_schedule("data/office-4.csv"), min_repeat=8).weight_lb)

child = multiprocessing.get_context("fork").Process(target=solve, daemon=True)
child.start()
child.join(60)
child.kill()
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system does not fork")
def test_a_forked_child_solves_after_highs_ran_with_several_threads(data):
    done = subprocess.run([sys.executable, "-c", FORK], capture_output=True, text=True, cwd=data.parent)
    assert done.stdout == "65597.0\n", done.stderr  # optima.csv


@pytest.mark.parametrize("name", ["cbc", "CBC", "PULP_CBC_CMD", "COIN_CMD"])
def test_without_cbc_the_extra_that_holds_it_is_named(monkeypatch, name):
    monkeypatch.setattr(pulp, "listSolvers", lambda **_: ["HiGHS"])  # as in PuLP 4
    with pytest.raises(InputError, match=r'pip install "pulp\[cbc\]"'):
        solver_named(name)


def test_a_solver_that_does_not_stop_is_left_behind(monkeypatch):
    stop, ends = threading.Event(), threading.Event()
    monkeypatch.setattr(solver, "PATIENCE", 0.0)
    monkeypatch.setattr(solver, "_with_highs", lambda *_: stop.set() or ends.wait(60))
    try:
        assert solver.solve(pulp.LpProblem(), "HiGHS", 0.0, Clock(600, stop), {}) is solver.UNKNOWN
    finally:
        ends.set()
