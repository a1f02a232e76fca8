"""The lightest shape for one member."""

from typing import Any

import numpy as np

from selector.api.members.one_row import CONTINUOUS, in_flags, one_member, own_neighbours
from selector.building.lateral import LIMIT_COLUMNS
from selector.building.loading import LOAD_COLUMNS
from selector.building.member import MEMBER_COLUMNS
from selector.checks.candidates import checker_for_search
from selector.checks.checker import SegmentCheck, Surroundings
from selector.checks.fabrication import handling_warnings
from selector.errors import InputError
from selector.program.verifier import size_faults
from selector.results.members import Choice, Pick
from selector.rules.schedule_rules import PIECE_LIMITS
from selector.rules.settings import Rules, Settings
from selector.shapes.sections import Sections
from selector.units import quantity_text


def pick(*, settings: Settings = None, **options: Any) -> Pick:
    """The lightest shape that carries the loads, and the lightest of each series.

    Loads go by the schedule's column names (`dead`, `live`, `pu`, `mux` ...), lengths as for `strength`, and
    any rule may be given: `shapes`, `method`, `max_depth`, `ductility` ... Where nothing fits, `shape` is None.
    """
    with in_flags():
        building, rules = one_member((*MEMBER_COLUMNS, *LIMIT_COLUMNS, *LOAD_COLUMNS), settings, options)
        segment = building.segments[0]
        if segment.loading.blank:
            raise InputError("No load is given. Give --dead and --live, or --pu or --pa.")
        checker = checker_for_search(building, rules, [[0]])
    s = checker.sections
    shapes = np.arange(len(s))  # from the lightest, and among equals from the shallowest
    weight = (
        checker.demands.carried(s.weight[None] * segment.height / 1000)[0]
        if checker.demands.self_weight
        else None
    )
    around = Surroundings(weight, own_neighbours(building, checker.axial, shapes))
    checks = checker.check(np.zeros_like(shapes), shapes, around)
    too_big = [size_faults(segment, s, shape, rules) for shape in range(len(s))]

    choices: dict[str, Choice] = {}
    for check, faults, series, per_foot in zip(
        checks, too_big, s.series.tolist(), s.weight.tolist(), strict=True
    ):
        if check.passes and not faults:
            choices.setdefault(series, Choice(series, per_foot, check))
    reasons = () if choices else _reasons(checks, too_big, s, rules)
    warnings = (*checker.warnings, *([CONTINUOUS] if around.neighbours else []))
    if choices:
        lightest = next(iter(choices.values())).check.shape
        warnings += handling_warnings(s.take(shapes[s.label == lightest]), segment.height, lambda _: lightest)
    return Pick(tuple(choices.values()), rules, reasons, warnings)


def _reasons(
    checks: list[SegmentCheck], too_big: list[tuple[str, ...]], sections: Sections, rules: Rules
) -> tuple[str, ...]:
    pairs = list(zip(checks, too_big, strict=True))
    reasons = []
    if fitting := [check for check, faults in pairs if not faults]:
        best = min(fitting, key=lambda check: (check.ratio, len(check.faults)))
        gives = (
            f", gives {quantity_text(best.available, 'force', rules.units)} and"
            if best.available > 0
            else ","
        )
        reasons.append(
            f"The member needs {quantity_text(best.required, 'force', rules.units)}. The best of the shapes"
            f" allowed, {best.shape}{gives} fails: {'; '.join(best.faults)}."
        )
    else:
        reasons.append("No shape is within the limits on size.")
    if adequate := [j for j, check in enumerate(checks) if check.passes]:
        j = min(adequate, key=lambda j: _excess(sections, j, rules))
        lead = "Of the shapes that carry it, the nearest to the limits is"
        return (*reasons, f"{lead} {checks[j].shape} ({'; '.join(too_big[j])}).")
    return (*reasons, f"No shape of {rules.text_of('shapes')} will do. Widen --shapes, or brace the member.")


def _excess(sections: Sections, shape: int, rules: Rules) -> float:
    """The share by which a shape misses the limit on size that it misses most."""
    limits = ((limit, getattr(rules, name)) for name, limit in PIECE_LIMITS.items())
    return max(
        float(limit.sign * (limit.sizes(sections)[shape] / value - 1)) for limit, value in limits if value
    )
