"""Solves one building under any number of rule sets, and shares what they have in common."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from selector.arrays import Ints
from selector.building.building import Building
from selector.building.piece_steel import one_steel
from selector.building.pieces import Piece, split_into_pieces
from selector.building.zones import zoned
from selector.checks.candidates import checker_for_search
from selector.checks.checker import Checker
from selector.checks.splices import has_joint_moments
from selector.errors import InputError
from selector.explain.clashes import clashes
from selector.explain.remedies import linking_rules, remedies, tried_proposals, ungrouped
from selector.explain.size_limits import size_remedies
from selector.program.clock import Clock
from selector.program.job import Job, nodes_of, ties_of
from selector.program.problem import within_gap
from selector.program.solver import solver_named
from selector.progress import Progress, silent
from selector.rules.base_rules import BaseRules
from selector.rules.load_rules import LoadRules
from selector.rules.schedule_rules import LINKING_RULES, PIECE_LIMITS, SearchRules
from selector.rules.settings import Rules
from selector.rules.strength_rules import StrengthRules
from selector.rules.title_block import TitleBlock
from selector.rules.zones import ZonePrice, Zones
from selector.search.constraint_generation import BuildingSearch
from selector.search.stages import SearchParams, Solution
from selector.solving.by_program import ProgramSearch
from selector.solving.confirmation import Verdict, confirm
from selector.solving.progress_line import reporter
from selector.solving.zone_prices import zone_prices

SPLICE_RULES = ("splice_every", "splice_at", "splice_height", "max_piece_length")
GRID_RULES = (
    *(field.name for holder in (StrengthRules, LoadRules) for field in fields(holder)),
    *("shapes", "max_ratio", "max_slenderness", "units"),
)
_CHANGE_NEITHER = (
    *(field.name for holder in (SearchRules, BaseRules, TitleBlock) for field in fields(holder)),
    *PIECE_LIMITS,
    *LINKING_RULES,
    *("stack", "zones", "objective", "price", "splice_cost", "shape_cost", "carbon"),
)
# Solves share their splices and their grid. A rule that is in no list above is taken to change both.
_UNLISTED = tuple(
    f.name for f in fields(Rules) if f.name not in (*SPLICE_RULES, *GRID_RULES, *_CHANGE_NEITHER)
)
ALONE_SHARE = 0.1  # of the time limit, for the schedule that the rules are priced against


@dataclass(frozen=True)
class Outcome:
    """What a search found. It is small, so that it can travel between machines."""

    choice: Ints | None
    bound: float
    alone_weight_lb: float | None = None
    reasons: tuple[str, ...] = ()
    interrupted: bool = False
    timed_out: bool = False
    zone_prices: tuple[ZonePrice, ...] = ()
    confirmed: bool = False  # the program has proven it too
    dispute: str = ""  # how the program and the search disagree
    added: int = 0  # constraints of the user's own


class Optimizer:
    def __init__(self, building: Building, prices_zones: bool = True) -> None:
        self.building, self.prices_zones = building, prices_zones
        self._zoned: dict[Zones | None, Building] = {}
        self._layouts: dict[tuple[Any, ...], tuple[Building, tuple[Piece, ...], Ints]] = {}
        self._checkers: dict[tuple[Any, ...], Checker] = {}
        self._has_joint_moments = has_joint_moments(building)

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker makes the grid anew faster than it could be sent.
        return Optimizer, (self.building, self.prices_zones)

    def job(self, rules: Rules) -> Job:
        splices = tuple(getattr(rules, name) for name in (*SPLICE_RULES, *_UNLISTED))
        if rules.zones not in self._zoned:
            self._zoned[rules.zones] = zoned(self.building, rules.zones, rules.units)
        given = self._zoned[rules.zones]
        if (layout := (splices, rules.zones)) not in self._layouts:
            pieces = split_into_pieces(given, rules)
            self._layouts[layout] = one_steel(given, pieces), pieces, nodes_of(given, pieces)
        building, pieces, node = self._layouts[layout]
        any_fixed = any(segment.fixed_shape for segment in building.segments)
        # Splices decide which rows a fixed shape or a steel holds for, and who takes a joint's moment.
        matter = any_fixed or self._has_joint_moments or building is not given
        spliced = (*splices, self._has_joint_moments and rules.stack) if matter else None
        zones = rules.zones and rules.zones.without(PIECE_LIMITS)
        grid = (*(getattr(rules, name) for name in (*GRID_RULES, *_UNLISTED)), spliced, zones)
        if grid not in self._checkers:
            self._checkers[grid] = checker_for_search(
                building, rules, ties_of(pieces, node) if any_fixed else []
            )
        if zones and (grid, rules.zones) not in self._checkers:
            self._checkers[grid, rules.zones] = self._checkers[grid].with_size_limits(building)
        return Job(rules, pieces, node, self._checkers[(grid, rules.zones) if zones else grid])

    def solve(
        self,
        curve: Sequence[Rules],
        stop: threading.Event,
        progress: Progress = silent,
        confirms: bool = False,
    ) -> list[Outcome]:
        """The rule sets of `curve` differ in max_shapes alone. Each has its own time limit.

        With `confirms`, the program checks the search's proof where the rules leave that open.
        """
        rules, outcomes = curve[0], []
        clock, name = Clock.under(rules, stop), solver_named(rules.solver)
        progress("Checking every shape", 0, 0)
        search = BuildingSearch(self.job(replace(rules, max_shapes=None)))
        finder = ProgramSearch(search.job) if rules.search == "program" else search
        alone = None
        if links_stacks(search.job) or any(each.max_shapes for each in curve):
            alone = alone_weight(search, SearchParams(rules.gap, name, clock.share(ALONE_SHARE)))
        for each in curve:
            params = SearchParams(rules.gap, name, clock)
            progress("Searching", 0, 0)
            verdict = Verdict(
                finder.run(each.max_shapes, replace(params, report=reporter(search.job, progress)))
            )
            if confirms and rules.search == "auto":
                verdict = confirm(self.job(each), verdict.solution, params)
            solution = verdict.solution
            if solution.choice is None:
                progress("Looking for the cause", 0, 0)
            reasons = () if solution.choice is not None else self.why_none(each, search, solution, params)
            outcome = Outcome(solution.choice, solution.bound, alone, reasons, stop.is_set(), clock.expired)
            outcome = replace(outcome, confirmed=verdict.confirmed, dispute=verdict.dispute)
            if solution.choice is not None and each.zones and self.prices_zones:
                progress("Pricing the zones", 0, 0)
                prices = zone_prices(self.job(each), solution.choice, solution.bound, self.job, params)
                outcome = replace(outcome, zone_prices=prices)
            outcomes.append(outcome)
            clock = Clock.under(rules, stop)
        return outcomes

    def why_none(
        self, rules: Rules, search: BuildingSearch, solution: Solution, params: SearchParams
    ) -> tuple[str, ...]:
        job = self.job(rules)
        reasons: tuple[str, ...] = (
            "The time ran out before the cause was found. Raise --time-limit to see it.",
        )
        with params.clock.overtime().enforced():
            causes = _causes(job, search, solution, params)
            reasons = tuple(map(str, causes))  # what a cause proposes is no cure until it has been tried
            if solution.bound == np.inf:
                reasons += tuple(remedies(job, self.job, params))
                reasons += tuple(tried_proposals(job, causes, self.job, params))
                reasons += tuple(size_remedies(job, self.job, params))
        return reasons


def links_stacks(job: Job) -> bool:
    """Whether the schedule may differ from the lightest of each stack sized alone."""
    return bool(linking_rules(job)) or job.rules.objective != "weight"


def rules_alone(rules: Rules) -> Rules:
    """For the lightest of each stack by itself."""
    return replace(rules, objective="weight", **{name: getattr(Rules, name) for name in LINKING_RULES})


def alone_weight(search: BuildingSearch, params: SearchParams) -> float | None:
    """The least weight without the rules that link stacks. None if there is no proof in time."""
    job = search.job
    if links_stacks(job):
        rules = rules_alone(job.rules)
        if params.clock.expired:
            return None
        try:
            search = BuildingSearch(replace(ungrouped(job), rules=rules))
        except InputError:  # a row that is freed of its group's fixed shape lists shapes that it cannot take
            return None
    solution = Solution(None, 0.0)
    # Columns that bear on each other take long even alone, and the schedule itself needs the time more.
    slow = search.job is not job and job.checker.coupled
    with (params.clock if slow else params.clock.overtime()).enforced():
        solution = search.run(None, params)
    if solution.choice is None or not within_gap(
        value := search.problem.value(solution.choice), solution.bound, params.gap
    ):
        return None
    return round(value, 6)


def _causes(job: Job, search: BuildingSearch, solution: Solution, params: SearchParams) -> tuple[str, ...]:
    if solution.bound < np.inf:
        if params.clock.stop.is_set():
            return ("The search was stopped before it found a schedule. One may still exist.",)
        cure = "use --search fast" if job.rules.search == "program" else "loosen a rule"
        return (
            f"No schedule was found within --time-limit {job.rules.time_limit:g} s. One may still exist:"
            f" raise the limit, or {cure}.",
        )
    reasons = clashes(job, search.problem)
    if not reasons:
        links = (
            " and ".join(linking_rules(job)) or "the weight and stiffness that the columns give each other"
        )
        reasons = [f"No schedule meets {links} along with the other rules."]
    return tuple(reasons)
