"""A program that is open to added constraints, and may be solved any number of times.

It leaves out only options that no valid schedule has, which a further constraint cannot bring back. Dominated shapes
and twin stacks stay in, every x is whole, and y is 1 exactly when its shape is used.
"""

import math
import threading
from dataclasses import replace
from typing import Any

from selector.arrays import Ints
from selector.errors import InputError
from selector.explain.remedies import ANY_SCHEDULE
from selector.program import solver
from selector.program.clock import Clock
from selector.program.model import MOST_TERMS, Model, OutOfReach
from selector.program.problem import Problem
from selector.rules.settings import Rules
from selector.search.constraint_generation import BuildingSearch
from selector.search.heuristics.ties import shallowest
from selector.search.stages import SearchParams, Solution
from selector.solving.by_program import NO_SCHEDULE, ProgramSearch, solve_model
from selector.solving.optimizer import ALONE_SHARE, Optimizer, Outcome, alone_weight

TOLERANCE = 1e-6  # of a constraint's largest term
MOST_BROKEN_NAMED = 5


class OpenProgram:
    def __init__(self, optimizer: Optimizer, rules: Rules) -> None:
        import pulp

        self.job = job = optimizer.job(rules)
        self._optimizer, self._search = optimizer, ProgramSearch(job)
        self._solver = solver.solver_named(job.rules.solver)
        self._problem, self._model = self._search.problem, None
        if self._problem is None:
            self.lp = pulp.LpProblem("schedule", pulp.LpMinimize)
            self.lp += self.lp.add_variable("one", 1, 1) <= 0, "a_piece_has_no_shape"
        else:
            try:
                self._model = Model(
                    self._problem, Clock(math.inf), scaled=False, whole=True, most_terms=MOST_TERMS
                )
                self._model.tie_uses()
            except OutOfReach:
                raise InputError(
                    f"{job.building.source}: the program would pass the limit of {MOST_TERMS:,} terms."
                    " Narrow the shapes, or split the building."
                ) from None
            self.lp = self._model.lp
        self._first_added, self._objective = self.lp.numConstraints(), self._objective_terms()
        self._bounds = [(v, v.lowBound, v.upBound) for v in self.lp.variables()]

    @property
    def _rebounded(self) -> list[Any]:
        """The program's variables that the user has fixed or bounded anew, which is a constraint like any other."""
        return [v for v, low, high in self._bounds if (v.lowBound, v.upBound) != (low, high)]

    @property
    def added(self) -> int:
        """How many constraints are the user's."""
        rows = int(self.lp.numConstraints() - (self._model.rows if self._model else 1))
        return rows + len(self._rebounded)

    def uses(self, shape: int | None) -> Any:
        return solver.expression(self._model.uses(shape) if self._model and shape is not None else [])

    def has(self, piece: int, shape: int | None) -> Any:
        terms, fixed = self._model.has(piece, shape) if self._model and shape is not None else ([], 0.0)
        return solver.expression(terms) + fixed

    def solve(self, stop: threading.Event) -> Outcome:
        if self._objective_terms() != self._objective:
            raise InputError(
                "The objective of program.lp was changed, perhaps by adding an expression without <=, >= or ==."
                " Formulate again, and choose what to minimize with objective='weight', 'cost' or 'carbon'."
            )
        job, added = self.job, self.added
        params = SearchParams(job.rules.gap, self._solver, Clock.under(job.rules, stop))
        alone = alone_weight(BuildingSearch(job), replace(params, clock=params.clock.share(ALONE_SHARE)))
        never = self._broken(constant=True)
        solution = (
            NO_SCHEDULE
            if self._problem is None or never
            else self._search.in_rounds(
                self._problem, lambda problem: self._solve_once(problem, params), params.clock
            )
        )
        reasons: tuple[str, ...] = ()
        if solution.choice is None:
            reasons = self._reasons(solution, never, params)
        elif broken := self._broken():
            solution = Solution(None, solution.bound)
            reasons = (
                "The solver's answer is withheld: it breaks added constraints.",
                *(f"{name} fails." for name in broken),
            )
        return Outcome(
            solution.choice, solution.bound, alone, reasons, stop.is_set(), params.clock.expired, added=added
        )

    def _solve_once(self, problem: Problem, params: SearchParams) -> Solution:
        assert self._model is not None and self._problem is not None
        # What the last round has learned of K is true under any constraints, so it stays in the program.
        self._model.forbid(problem.conflicts[len(self._problem.conflicts) :])
        self._problem = problem
        objective = self.lp.objective.copy()
        # The user sees the objective in its own unit, and the solver sees it scaled.
        self._model.unit = problem.candidates.pound
        self.lp.setObjective(objective / self._model.unit)
        try:
            solution = solve_model(self._model, params)
        finally:
            self.lp.setObjective(objective)
        if solution.choice is None:
            return solution
        if not self._take(choice := shallowest(problem, solution.choice)):
            self._take(choice := solution.choice)
        return replace(solution, choice=choice)

    def _take(self, choice: Ints) -> bool:
        """Put a choice into the variables, and tell whether the added constraints hold for it."""
        assert self._model is not None
        for variable, value in self._model.values(choice):
            variable.varValue = value
        return not self._broken()

    def _broken(self, constant: bool = False) -> list[str]:
        """The added constraints that the variables' values break; with `constant`, of those without variables."""
        broken = []
        for constraint in self.lp.constraints()[self._first_added :]:
            pairs = [(variable, factor) for variable, factor in constraint.items() if factor]
            if constant and pairs:
                continue
            terms = [constraint.constant, *(factor * _value(variable) for variable, factor in pairs)]
            excess = -constraint.sense * sum(terms) if constraint.sense else abs(sum(terms))
            if excess > TOLERANCE * max(1.0, *map(abs, terms)):
                named = constraint.name and not constraint.name.startswith("_C")
                written = f"Constraint {str(constraint)[:100]}" if pairs else "One of them"
                broken.append(f"Constraint {constraint.name}" if named else written)
        for variable in () if constant else self._rebounded:
            low, high, value = variable.lowBound, variable.upBound, _value(variable)
            if (low is not None and value < low - TOLERANCE) or (
                high is not None and value > high + TOLERANCE
            ):
                broken.append(f"The bound on {variable.name}")
        return broken[:MOST_BROKEN_NAMED]

    def _reasons(self, solution: Solution, never: list[str], params: SearchParams) -> tuple[str, ...]:
        job, search = self.job, BuildingSearch(self.job)
        if solution.bound < math.inf or not self.added:
            return self._optimizer.why_none(job.rules, search, solution, params)
        without = search.run(job.rules.max_shapes, replace(params, gap=ANY_SCHEDULE))
        if without.bound == math.inf:
            blameless = "The rules leave no schedule even without the added constraints."
            return (blameless, *self._optimizer.why_none(job.rules, search, without, params))
        return (
            "The added constraints leave no schedule."
            + (" Without them there is one." if without.choice is not None else ""),
            *(
                f"{name} can never hold: each shape in it is no option there, or the only one."
                for name in never
            ),
        )

    def _objective_terms(self) -> tuple[Any, ...]:
        objective = self.lp.objective if self._model else None
        if objective is None:
            return ()
        return (
            self.lp.sense,
            objective.constant,
            {v.name: factor for v, factor in objective.items() if factor},
        )


def _value(variable: Any) -> float:
    value = variable.varValue or 0.0
    return float(round(value) if variable.cat == "Integer" else value)
