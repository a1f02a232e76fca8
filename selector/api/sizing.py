"""The main job, and the check of a schedule that is already sized."""

import math
import os
import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from selector.api.proof import proof_of_bound, proof_of_none, proved_by, why_unproven
from selector.api.rule_help import shows_rules
from selector.api.rule_keywords import RuleKeywords
from selector.arrays import Ints
from selector.bases.building import design_bases, idle_rules, supports
from selector.building.building import Building
from selector.building.piece_steel import one_steel
from selector.building.pieces import Piece, moved_splices, split_into_pieces
from selector.building.zones import zoned
from selector.checks.candidates import checker_for_sizes, find_column
from selector.checks.checker import Checker, shapes_of_segments
from selector.checks.fabrication import piece_warnings
from selector.checks.stiffness import softer_warnings
from selector.errors import Fault, InputError, refuse
from selector.explain.obstacles import obstacles
from selector.grid.stock import known_sections
from selector.program import objective
from selector.program.clock import Clock, stop_on_interrupt
from selector.program.job import Job
from selector.program.model import Model
from selector.program.problem import EXACT, within_gap
from selector.program.verifier import broken_rules, calculations, check_schedule, shapes_of
from selector.progress import Progress, silent
from selector.readers.zones import read_zones, with_zone_tables
from selector.reports.output import is_among, write_whole
from selector.results.schedule import Result
from selector.results.takeoff import SizedPiece
from selector.rules.settings import Rules, Settings, load_settings, make_rules
from selector.solving.by_program import ProgramSearch
from selector.solving.optimizer import Optimizer, Outcome, links_stacks
from selector.solving.two_readings import where_sizes_change, where_verdicts_change

MOST_WARNED = 10
MODEL_ENDINGS = (".lp", ".mps")


@shows_rules
def optimize(
    building: Building,
    *,
    settings: Settings = None,
    write_model: str | os.PathLike[str] | None = None,
    progress: Progress = silent,
    stop: threading.Event | None = None,
    **rules: Unpack[RuleKeywords],
) -> Result:
    """The lightest schedule that meets the rules, which are keywords named like the flags.

    `settings` is a TOML file or a mapping of rules; keywords overrule it. `write_model` saves the integer
    program as .lp or .mps. At the time limit, on Ctrl-C, or when another thread sets `stop`, the result is
    the best verified schedule so far.
    """
    in_force = rules_for(building, settings, rules)
    existing = existing_weight(building, in_force)
    supports(building, in_force)  # a bad pedestal is refused before the search, not after it
    optimizer = Optimizer(building)
    unwritten = () if write_model is None else _write_model(optimizer.job(in_force), Path(write_model))
    with stop_on_interrupt(stop) as stop:
        [outcome] = optimizer.solve([in_force], stop, progress, confirms=True)
        progress("Verifying", 0, 0)
        result = verified(optimizer.job(in_force), outcome, existing)
    return replace(result, warnings=result.warnings + unwritten)


@shows_rules
def check(building: Building, *, settings: Settings = None, **rules: Unpack[RuleKeywords]) -> Result:
    """Check the sizes in the `shape` column for strength, slenderness and the limits on size.

    The rules between pieces do not bear on safety, so those that the sizes break are warnings.
    """
    in_force = rules_for(building, settings, rules)
    building = zoned(building, in_force.zones, in_force.units)
    checker, shapes = checker_for_sizes(building, in_force)
    pieces = split_into_pieces(building, in_force, checker.sections.label[shapes].tolist())
    if (steeled := one_steel(building, pieces)) is not building:
        checker, shapes = checker_for_sizes(steeled, in_force)
    result, broken = _sized(checker, in_force, pieces, shapes[[piece.segments.start for piece in pieces]])
    if len(broken) > MOST_WARNED:
        broken[MOST_WARNED:] = [f"{len(broken) - MOST_WARNED} more rules between pieces are broken."]
    doubts = where_verdicts_change(checker, shapes, result.segments)
    return replace(result, existing_weight_lb=result.weight_lb, warnings=(*doubts, *result.warnings, *broken))


def rules_for(building: Building, settings: Settings, *layers: Mapping[str, Any]) -> Rules:
    if not isinstance(building, Building):
        raise InputError(
            f"A {type(building).__name__} is not a building. Pass it through read_schedule first."
        )
    given = (building.settings, load_settings(settings), *map(with_zone_tables, layers))
    rules = make_rules(*given)
    if building.summing.is_fixed:
        rules = replace(rules, loads="summed")
    elif building.summing.question and not any(layer.get("loads") for layer in given):
        refuse(building.source, [building.summing.question])
    zones = read_zones((layer["zones"] for layer in given if "zones" in layer), rules.units)
    return replace(rules, zones=zones)


def existing_weight(building: Building, rules: Rules) -> tuple[float | None, tuple[str, ...]]:
    """The weight of the sizes on the drawings in lb, or a warning that says why there is none."""
    if all(segment.shape is None for segment in building.segments):
        return None, ()
    known, problems = known_sections(rules), list[Fault]()
    sizes = find_column(building, "shape", known, problems)
    if not building.foreign_shapes:
        refuse(building.source, problems)
    if missing := int((sizes < 0).sum()):
        return None, (
            f"{missing} of {len(sizes)} segments have no AISC size today, so no saving is reported.",
        )
    feet = np.array([segment.height * segment.count for segment in building.segments])
    return round(float((feet * known.weight[sizes]).sum()), 6), ()


def verified(job: Job, outcome: Outcome, existing: tuple[float | None, tuple[str, ...]]) -> Result:
    """The result of a search, once its schedule is rechecked against the equations and the rules."""
    building, rules, checker, choice = job.building, job.rules, job.checker, outcome.choice
    remarks = (*where_sizes_change(job, choice), *moved_splices(building, rules), *existing[1])
    warnings = (*_warnings(checker, rules), *remarks)
    nothing = Result(building, rules, "unknown", existing_weight_lb=existing[0], warnings=warnings)
    if choice is None:
        if outcome.bound == math.inf:
            proof, by = proof_of_none(job, outcome), proved_by(job, outcome)
            return replace(nothing, status="infeasible", proof=proof, proved_by=by, reasons=outcome.reasons)
        return replace(nothing, bound=outcome.bound or None, reasons=outcome.reasons)

    result, faults = _sized(checker, rules, job.pieces, choice)
    assert result.value is not None
    faults += [f"{c.segment.name} in {c.shape}: {c.faults[0]}." for c in result.segments if c.faults]
    shapes = shapes_of_segments(job.pieces, choice)
    unlisted = np.flatnonzero(~checker.eligible[np.arange(len(shapes)), shapes])
    faults += [f"{building.segments[i].name} may not be {result.segments[i].shape}." for i in unlisted]
    if outcome.bound > result.value * (1 + EXACT):
        faults.append("The bound lies above the schedule.")
    if faults:
        lead = (
            "The search's answer failed the recheck and is withheld. Please report this, with the schedule."
        )
        return replace(nothing, reasons=(lead, *faults[:MOST_WARNED]))

    warnings = (*result.warnings, *remarks)
    bound = result.value if within_gap(result.value, outcome.bound, 0.0) else outcome.bound
    proven = within_gap(result.value, bound, rules.gap) and not outcome.dispute
    if not proven:
        warnings += (why_unproven(job, outcome),)
    return replace(
        result,
        status="optimal" if proven else "feasible",
        bound=bound,
        alone_weight_lb=outcome.alone_weight_lb if links_stacks(job) or outcome.added else result.weight_lb,
        existing_weight_lb=existing[0],
        proof="" if outcome.dispute else proof_of_bound(job, outcome, 1 - bound / result.value),
        proved_by=proved_by(job, outcome) if proven else (),
        warnings=warnings,
        zone_prices=outcome.zone_prices,
        _explain=partial(obstacles, replace(job), choice, bool(outcome.added)),
    )


def _sized(checker: Checker, rules: Rules, pieces: Sequence[Piece], choice: Ints) -> tuple[Result, list[str]]:
    """A schedule with every segment checked, and the rules between pieces that it breaks."""
    checks = check_schedule(checker, pieces, choice, rules)
    known = shapes_of(checker.sections)
    shapes = [known[j] for j in choice.tolist()]
    ratios = np.maximum.reduceat([c.ratio for c in checks], [piece.segments.start for piece in pieces])
    sized = tuple(
        SizedPiece(piece, shape.label, shape.series, shape.weight, ratio)
        for piece, shape, ratio in zip(pieces, shapes, ratios.tolist(), strict=True)
    )
    softer = softer_warnings(
        checker.building, rules, checker.demands, checker.sections, shapes_of_segments(pieces, choice)
    )
    totals = objective.totals(checker.sections, rules, pieces, choice)
    bases = design_bases(checker, rules, pieces, choice)
    of_bases = bases.warnings if bases else idle_rules(rules)
    result = Result(
        checker.building,
        rules,
        "fail" if any(c.faults for c in checks) else "pass",
        sized,
        tuple(checks),
        value=totals[rules.objective],
        cost=totals.get("cost"),
        carbon_kg=totals["carbon"],
        warnings=_warnings(checker, rules) + piece_warnings(checker, pieces, choice) + softer + of_bases,
        bases=bases,
        _calculate=partial(calculations, checker, pieces, choice, rules),
    )
    return result, list(broken_rules(checker.building, rules, pieces, shapes))


def _warnings(checker: Checker, rules: Rules) -> tuple[str, ...]:
    over = (f"--max-ratio {rules.max_ratio:g} accepts more than the available strength.",)
    return (*checker.building.warnings, *checker.warnings, *(over if rules.max_ratio > 1 else ()))


def _write_model(job: Job, path: Path) -> tuple[str, ...]:
    """Gives a warning if there is nothing to write."""
    if path.suffix.lower() not in MODEL_ENDINGS:
        raise InputError(f"--write-model: {path} must end in {' or '.join(MODEL_ENDINGS)}.")
    if is_among(path, job.building.inputs):
        raise InputError(f"--write-model: {path} is an input file. Give the model another name.")
    if (problem := ProgramSearch(job).problem) is None:
        return (f"{path.name} was not written: a piece has no shape, so there is no program.",)
    lp = Model(problem, Clock(math.inf), scaled=False).lp
    write_whole(path, lambda draft: (lp.writeLP if path.suffix.lower() == ".lp" else lp.writeMPS)(str(draft)))
    if not (job.checker.axial.framed.any() or job.checker.stepped):
        return ()
    return (
        "The model file takes each K, and each share of a moment at a splice, at its most hopeful."
        " Its own optimum may be lighter than is safe.",
    )
