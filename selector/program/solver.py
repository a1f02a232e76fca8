"""The one adapter to PuLP's solvers. PuLP 3.3 and PuLP 4 report a solve differently."""

import inspect
import math
import os
import threading
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

from selector.checkpoints import SOLVER_THREAD
from selector.errors import InputError, suggestion
from selector.program.clock import Clock, Stall

DEFAULT_SOLVER = "HiGHS"
_INTERIOR = {"mip_lp_solver": "ipm", "presolve": "off", "mip_heuristic_run_feasibility_jump": False}
_CBC = ("pulp_cbc_cmd", "coin_cmd")
POLL, PATIENCE = (
    0.05,
    0.4,
)  # seconds: between looks at the clock, and for a solver to stop once the time is up
ROW_WORK = 300  # in the steps of `Clock.spend`: for each row of a program, each time that HiGHS reports
BRIEF_NODES = 20  # of a brief solve, for solvers that cannot be watched
# A brief solve has a good start and needs a bound. So: no heuristics, no probing (rule 15) and no strong branching.
_BRIEF: dict[str, Any] = {
    **{
        f"mip_heuristic_run_{name}": False
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
    },
    "mip_heuristic_effort": 0.0,
    "presolve_rule_off": 1 << 15,
    "mip_pscost_minreliable": 0,
}
_threads = WeakKeyDictionary[Any, ThreadPoolExecutor]()
_THREAD = threading.local()  # HiGHS keeps a pool of workers for each thread that calls it


@dataclass(frozen=True)
class SolverStatus:
    has_solution: bool  # the variables hold a solution
    bound: float  # proven; infinite when there is no solution, and minus infinity when nothing is known


UNKNOWN = SolverStatus(False, -math.inf)
GivesUp = Callable[
    [int, float], bool
]  # from the solver's steps so far and its gap, which is infinite at first


def expression(terms: Sequence[tuple[Any, float]]) -> Any:
    """The sum of variable × coefficient; each variable stands once."""
    import pulp

    return getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)(terms)


def solver_named(name: str) -> str:
    """PuLP's spelling of an installed solver."""
    if name.casefold() == DEFAULT_SOLVER.casefold():
        return DEFAULT_SOLVER
    import pulp

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        installed: list[str] = pulp.listSolvers(onlyAvailable=True)
    typed = name.casefold()
    for solver in installed:
        if solver.casefold() in (_CBC if typed == "cbc" else (typed, f"{typed}_cmd")):
            return solver
    # PuLP 3 came with CBC. In PuLP 4 it is an extra.
    how = ' with python -m pip install "pulp[cbc]"' if typed in ("cbc", *_CBC) else ""
    raise InputError(
        f"--solver: {name!r} is not installed for PuLP.{suggestion(name, installed)}"
        f" Install it{how}, or choose from {', '.join(installed)}."
    )


def forget_inherited_workers() -> None:
    """Call before running HiGHS here. A forked process inherits its pool without the threads, and would hang."""
    import highspy

    if getattr(_THREAD, "process", None) != os.getpid():
        highspy.Highs.resetGlobalScheduler(False)
        _THREAD.process = os.getpid()


def solve(
    lp: Any,
    solver: str,
    gap: float,
    clock: Clock,
    start: Mapping[str, float],
    gives_up: GivesUp | None = None,
    *,
    interior: bool = False,
    hardness: float = 1.0,
) -> SolverStatus:
    """Solve a minimization whose objective has no constant. `gives_up` makes it brief.

    HiGHS alone takes `start`, and `interior`: the interior point method, for a large and degenerate relaxation.
    Each of its steps counts as `hardness` times the usual work.

    Loading a large program and presolving it cannot be interrupted. So the solver runs in a thread, and one that
    does not stop in time is left to end by itself.
    """
    if clock.expired:
        return UNKNOWN
    so_far = _SoFar()
    if solver == DEFAULT_SOLVER:
        options = {**(_BRIEF if gives_up else {}), **(_INTERIOR if interior else {})}
        work = partial(_with_highs, lp, gap, clock, start, gives_up, options, hardness, so_far)
    else:
        work = partial(_with, solver, lp, gap, clock, None if gives_up is None else BRIEF_NODES)
    # One thread for each program, so that a solve that was left behind ends before the next begins.
    thread = _threads.setdefault(lp, ThreadPoolExecutor(1, SOLVER_THREAD))
    running, patience = thread.submit(work), PATIENCE
    while not wait([running], POLL).done:
        if clock.expired and (patience := patience - POLL) < 0:
            if solver == DEFAULT_SOLVER and (highs := getattr(lp, "solverModel", None)) is not None:
                highs.setOptionValue("time_limit", 0.0)  # presolve heeds this, and no callback
            return so_far.stored_in(lp)
    _threads.pop(lp).shutdown()
    return running.result()


class _SoFar:
    """The last solution that HiGHS announced. It looks at no clock within a heuristic, which can take seconds."""

    def __init__(self) -> None:
        self._last: tuple[list[float], float] | None = None

    def record(self, event: Any) -> None:
        self._last = list(event.data_out.mip_solution), event.data_out.mip_dual_bound

    def stored_in(self, lp: Any) -> SolverStatus:
        if self._last is None:
            return UNKNOWN
        values, bound = self._last
        for variable, value in zip(lp.variables(), values, strict=True):
            variable.varValue = float(value)
        return SolverStatus(True, bound if math.isfinite(bound) else -math.inf)


def _with_highs(
    lp: Any,
    gap: float,
    clock: Clock,
    start: Mapping[str, float],
    gives_up: GivesUp | None,
    options: Mapping[str, Any],
    hardness: float,
    so_far: _SoFar,
) -> SolverStatus:
    import highspy
    import pulp

    steps, stall, rows = count(), Stall(clock), lp.numConstraints()

    def interrupt(event: Any) -> None:
        gap = event.data_out.mip_gap
        clock.spend(ROW_WORK * rows * hardness)
        if clock.expired or stall.at(gap) or (gives_up and gives_up(next(steps), gap)):
            event.interrupt()

    class Started(pulp.HiGHS):  # type: ignore[misc]
        def callSolver(self, lp: Any, **_: Any) -> None:
            highs = lp.solverModel
            highs.setOptionValue("time_limit", clock.left)
            highs.cbMipInterrupt.subscribe(interrupt)
            highs.cbMipImprovingSolution.subscribe(so_far.record)
            _set_options(highs, options)
            given = {i: start[v.name] for i, v in enumerate(lp.variables()) if v.name in start}
            if given:
                highs.setSolution(len(given), list(given), list(given.values()))
            highs.run()

        def findSolutionValues(self, lp: Any, *more: Any) -> Any:
            try:
                return super().findSolutionValues(lp, *more)
            except KeyError:  # PuLP 3.3 stores the values, then finds no word for some ways to stop
                return 0, 0

    lp.solve(Started(msg=False, gapRel=gap, gapAbs=0.0))
    # PuLP 3.3 calls a solve that hit its time limit "Optimal", so HiGHS itself is asked.
    status, info = lp.solverModel.getModelStatus(), lp.solverModel.getInfo()
    kinds = highspy.HighsModelStatus
    if status in (kinds.kInfeasible, kinds.kUnboundedOrInfeasible):  # every variable is bounded
        return SolverStatus(False, math.inf)
    has_solution = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    sound = status in (kinds.kOptimal, kinds.kTimeLimit, kinds.kInterrupt, kinds.kSolutionLimit)
    return SolverStatus(
        bool(has_solution), info.mip_dual_bound if sound and math.isfinite(info.mip_dual_bound) else -math.inf
    )


def _set_options(highs: Any, options: Mapping[str, Any]) -> None:
    for name, value in options.items():
        if highs.setOptionValue(name, value).name != "kOk":
            raise InputError(f"HiGHS {highs.version()} has no option {name}. Upgrade the package highspy.")


def _with(name: str, lp: Any, gap: float, clock: Clock, nodes: int | None) -> SolverStatus:
    import pulp

    allowed, began = clock.left, time.monotonic()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        takes = inspect.signature(type(pulp.getSolver(name))).parameters
        seconds = allowed if name.casefold() in _CBC else math.ceil(allowed)  # some take only whole seconds
        wishes = {"msg": False, "timeLimit": seconds, "gapRel": gap, "maxNodes": nodes}
        try:
            outcome = lp.solve(pulp.getSolver(name, **{k: v for k, v in wishes.items() if k in takes}))
        except pulp.PulpSolverError as error:
            if clock.expired:
                return UNKNOWN
            raise InputError(f"--solver {name} failed: {error}. Leave the flag out to use HiGHS.") from None
    if isinstance(outcome, int):
        has_solution = lp.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
        optimal, infeasible = lp.sol_status == pulp.LpSolutionOptimal, outcome == pulp.LpStatusInfeasible
    else:
        has_solution = outcome.has_solution
        optimal, infeasible = (
            outcome.status.name in ("Optimal", "GapLimit"),
            outcome.status.name == "Infeasible",
        )
    # Some solvers say "optimal" or "infeasible" when they are cut short, so only an early finish is believed.
    if clock.stop.is_set() or time.monotonic() - began > 0.9 * allowed:
        return SolverStatus(has_solution, -math.inf)
    if infeasible:
        return SolverStatus(False, math.inf)
    return SolverStatus(
        has_solution, pulp.value(lp.objective) * (1 - gap) if has_solution and optimal else -math.inf
    )
