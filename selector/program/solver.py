"""The one adapter to PuLP's solvers. PuLP 3.3 and PuLP 4 report a solve differently."""

import inspect
import math
import os
import threading
import time
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from selector.errors import InputError, suggestion
from selector.program.clock import Clock

DEFAULT_SOLVER = "HiGHS"
_CBC = ("pulp_cbc_cmd", "coin_cmd")
_THREAD = threading.local()  # HiGHS keeps a pool of workers for each thread that calls it


@dataclass(frozen=True)
class SolverStatus:
    found: bool  # the variables hold a solution
    bound: float  # proven; infinite when there is no solution, and minus infinity when nothing is known


UNKNOWN = SolverStatus(False, -math.inf)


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
    """Call before running HiGHS. A forked process inherits its pool without the threads, and would wait for ever."""
    import highspy

    if getattr(_THREAD, "process", None) != os.getpid():
        highspy.Highs.resetGlobalScheduler(False)
        _THREAD.process = os.getpid()


def solve(
    lp: Any, solver: str, gap: float, clock: Clock, start: Mapping[str, float], nodes: int | None = None
) -> SolverStatus:
    """Solve a minimization whose objective has no constant. `start` and `nodes` are hints that HiGHS alone takes."""
    if clock.expired:
        return UNKNOWN
    return (
        _with_highs(lp, gap, clock, start, nodes)
        if solver == DEFAULT_SOLVER
        else _with(solver, lp, gap, clock)
    )


def _with_highs(
    lp: Any, gap: float, clock: Clock, start: Mapping[str, float], nodes: int | None
) -> SolverStatus:
    import highspy
    import pulp

    def interrupt(event: Any) -> None:
        # Being Python, this also lets the handler of Ctrl-C run.
        if clock.expired:
            event.interrupt()

    class Started(pulp.HiGHS):  # type: ignore[misc]
        def callSolver(self, lp: Any, **_: Any) -> None:
            highs = lp.solverModel
            highs.setOptionValue("time_limit", clock.left)
            highs.cbMipInterrupt.subscribe(interrupt)
            if nodes is not None:
                highs.setOptionValue("mip_max_nodes", nodes)
            given = {i: start[v.name] for i, v in enumerate(lp.variables()) if v.name in start}
            if given:
                highs.setSolution(len(given), list(given), list(given.values()))
            highs.run()

        def findSolutionValues(self, lp: Any, *more: Any) -> Any:
            try:
                return super().findSolutionValues(lp, *more)
            except KeyError:  # PuLP 3.3 stores the values, then finds no word for a node limit
                return 0, 0

    forget_inherited_workers()
    lp.solve(Started(msg=False, gapRel=gap, gapAbs=0.0))
    # PuLP 3.3 calls a solve that hit its time limit "Optimal", so HiGHS itself is asked.
    status, info = lp.solverModel.getModelStatus(), lp.solverModel.getInfo()
    kinds = highspy.HighsModelStatus
    if status in (kinds.kInfeasible, kinds.kUnboundedOrInfeasible):  # every variable is bounded
        return SolverStatus(False, math.inf)
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    sound = status in (kinds.kOptimal, kinds.kTimeLimit, kinds.kInterrupt, kinds.kSolutionLimit)
    return SolverStatus(
        bool(found), info.mip_dual_bound if sound and math.isfinite(info.mip_dual_bound) else -math.inf
    )


def _with(name: str, lp: Any, gap: float, clock: Clock) -> SolverStatus:
    import pulp

    allowed, began = clock.left, time.monotonic()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        takes = inspect.signature(type(pulp.getSolver(name))).parameters
        wishes = {"msg": False, "timeLimit": math.ceil(allowed), "gapRel": gap}
        try:
            outcome = lp.solve(pulp.getSolver(name, **{k: v for k, v in wishes.items() if k in takes}))
        except pulp.PulpSolverError as error:
            if clock.expired:
                return UNKNOWN
            raise InputError(f"--solver {name} failed: {error}. Leave the flag out to use HiGHS.") from None
    if isinstance(outcome, int):
        found = lp.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
        optimal, infeasible = lp.sol_status == pulp.LpSolutionOptimal, outcome == pulp.LpStatusInfeasible
    else:
        found = outcome.has_solution
        optimal, infeasible = (
            outcome.status.name in ("Optimal", "GapLimit"),
            outcome.status.name == "Infeasible",
        )
    # Some solvers say "optimal" or "infeasible" when they are cut short, so only an early finish is believed.
    if clock.stop.is_set() or time.monotonic() - began > 0.9 * allowed:
        return SolverStatus(found, -math.inf)
    if infeasible:
        return SolverStatus(False, math.inf)
    return SolverStatus(found, pulp.value(lp.objective) * (1 - gap) if found and optimal else -math.inf)
