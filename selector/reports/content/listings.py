"""The small tables that a person reads, as text cells: the terminal, HTML and Jupyter share them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from selector.reports.content import notation, summary
from selector.results.members import Strength
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, Difference, WhatIf
from selector.results.tables import Table, text_table
from selector.results.takeoff import Quantity
from selector.units import Units, to_units, unit_name

Columns = dict[str, list[str]]  # the cells under each header


def _quantity_headers(units: Units) -> list[str]:
    return ["Pieces", f"Length ({unit_name('length', units)})", unit_name("tonnage", units).title(), "Share"]


def _quantity(quantity: Quantity, result: Result) -> list[str]:
    units = result.rules.units
    return [
        f"{quantity.pieces:,}",
        notation.figure(quantity.length, "length", units, 1),
        notation.tons(quantity.weight_lb, units),
        f"{quantity.weight_lb / result.takeoff.total.weight_lb:.1%}",
    ]


def by_shape(result: Result) -> Table:
    return text_table(
        ["Shape", *_quantity_headers(result.rules.units)],
        "<>>>>",
        [[shape, *_quantity(quantity, result)] for shape, quantity in result.takeoff.by_shape.items()],
        footer=[["Total", *_quantity(result.takeoff.total, result)]],
    )


def by_tier(result: Result) -> Table:
    """From the top, like the schedule."""
    rows = [
        [str(t.number), summary.span(result, t.stories), str(len(t.by_shape)), *_quantity(t.total, result)]
        for t in reversed(result.takeoff.by_tier)
    ]
    total = ["Total", "", str(len(result.takeoff.by_shape)), *_quantity(result.takeoff.total, result)]
    return text_table(
        ["Tier", "Levels", "Shapes", *_quantity_headers(result.rules.units)], "<<>>>>>", rows, footer=[total]
    )


def failures(result: Result) -> Table:
    rows = [
        [check.segment.name, check.shape, notation.ratio_text(check.ratio), "; ".join(check.faults)]
        for check in result.failures
    ]
    return text_table(["Segment", "Shape", "Ratio", "Why it fails"], "<<><", rows)


def differences(comparison: Comparison) -> Table:
    """Marks that change in the same way share a line."""
    units = comparison.lrfd.rules.units
    alike: dict[tuple[int, str, str, str], list[Difference]] = defaultdict(list)
    for d in comparison.differences:
        levels = summary.span(comparison.asd, comparison.asd.stories[d.asd.piece])
        alike[d.asd.piece.tier, levels, d.lrfd.shape, d.asd.shape].append(d)
    rows = []
    for (_, *change), same in sorted(alike.items(), key=lambda item: -item[0][0]):
        ratios = sorted(d.live_to_dead for d in same if d.live_to_dead is not None)
        ends = dict.fromkeys(f"{ratio:.2f}" for ratio in ratios[:1] + ratios[-1:])
        added = notation.figure(sum(d.difference_lb for d in same), "weight", units, sign="+")
        rows.append([*change, added, "-".join(ends) or "-", ", ".join(d.mark for d in same)])
    total = notation.figure(comparison.difference_lb or 0.0, "weight", units, sign="+")
    return text_table(
        ["Levels", "LRFD", "ASD", f"Change ({unit_name('weight', units)})", "Live/dead", "Marks"],
        "<<<>><",
        rows,
        footer=[["Total", "", "", total, "", ""]],
    )


def outcomes(study: WhatIf | Batch, *, reasons: bool = False) -> Table:
    """One line for each scenario or building."""
    results = [result for _, result in study.parts]
    units = summary.units_of(study)
    labels = _names(study) | {"Status": [result.status for result in results]}
    figures = _objectives(results, units)
    if isinstance(study, WhatIf):
        figures["Over best"] = ["-" if premium is None else f"{premium:+.1%}" for premium in study.premiums]
    figures |= _variety(results) | _plates(results, units)
    figures["Gap"] = [notation.gap_text(result.gap) for result in results]
    if isinstance(study, WhatIf) and study.knees:
        figures[""] = ["knee" if i in study.knees else "" for i in range(len(results))]
    why = _reasons(results) if reasons else {}
    align = "<" * len(labels) + ">" * len(figures) + "<" * len(why)
    rows = zip(*labels.values(), *figures.values(), *why.values(), strict=True)
    return text_table([*labels, *figures, *why], align, rows)


def _names(study: WhatIf | Batch) -> Columns:
    if isinstance(study, Batch):
        return {"Building": [name for name, _ in study.parts]}
    rules = [result.rules for _, result in study.parts]
    return {name.replace("_", "-"): [each.text_of(name) for each in rules] for name in study.varied}


def _objectives(results: Sequence[Result], units: Units) -> Columns:
    columns = {unit_name("tonnage", units).title(): [notation.tons(r.weight_lb, units) for r in results]}
    if any(result.cost is not None for result in results):
        columns["Cost"] = [_whole(result.cost) for result in results]
    if any(result.rules.objective == "carbon" for result in results):
        columns["kg CO2e"] = [_whole(result.carbon_kg) for result in results]
    return columns


def _variety(results: Sequence[Result]) -> Columns:
    columns = {}
    if any(result.rules.max_types for result in results):
        columns["Types"] = [_whole(len(result.types) or None) for result in results]
    columns["Shapes"] = [_whole(len(result.takeoff.by_shape) or None) for result in results]
    return columns


def _plates(results: Sequence[Result], units: Units) -> Columns:
    designs = [result.bases for result in results]
    if not any(designs):
        return {}
    weights = [notation.tons(bases.weight_lb, units) if bases else "-" for bases in designs]
    columns = {
        "Plates": [_whole(len(bases.by_name)) if bases else "-" for bases in designs],
        f"Plate {unit_name('tonnage', units)}": weights,
    }
    if any(bases and bases.not_designed for bases in designs):
        columns["No plate"] = [_whole(len(bases.not_designed)) if bases else "-" for bases in designs]
    return columns


def _reasons(results: Sequence[Result]) -> Columns:
    texts = [" ".join(summary.chief_reasons(result)) for result in results]
    if not any(texts):
        return {}
    return {"Why": ["As above." if text and text == last else text for last, text in pairwise(["", *texts])]}


def _whole(value: float | None) -> str:
    return "-" if value is None else f"{value:,.0f}"


def base_figures(result: Result) -> list[tuple[str, list[float]]]:
    """The lines under a schedule: each label, and its figure for each merged stack, in the user's units."""
    units, stacks = result.rules.units, result.merged_stacks
    forces = {summary.base_symbol(result): [stack.base_load for stack in stacks]}
    if any(stack.uplift for stack in stacks):
        forces["Uplift"] = [stack.uplift for stack in stacks]
    lines = [
        (f"{name} ({unit_name('force', units)})", [to_units(force, "force", units) for force in values])
        for name, values in forces.items()
    ]
    return [*lines, ("Columns", [stack.count for stack in stacks])]


def feet(result: Result) -> list[tuple[str, list[str]]]:
    numbers = [(label, [_whole(figure) for figure in figures]) for label, figures in base_figures(result)]
    return [*plate_lines(result), *numbers]


def plate_lines(result: Result) -> list[tuple[str, list[str]]]:
    """The base plate of each merged stack. A column that lands on others has a dash."""
    if not result.bases:
        return []
    units, footings = result.rules.units, [stack.footing for stack in result.merged_stacks]
    sizes = [
        "x".join(notation.size(side, units) for side in f.plate[:3]) if f and f.plate else "-"
        for f in footings
    ]
    names = [(f.name or "not designed") if f else "-" for f in footings]
    return [("Base plate", names), (f"NxBxt ({unit_name('size', units)})", sizes)]


def pieces(result: Result) -> Table:
    rows = []
    for n, sized in enumerate(result.pieces):
        worst = result.worst_of(sized)
        levels = summary.span(result, result.stories[sized.piece])
        last = (
            summary.obstacle(result.obstacles[n]) if result.obstacles else "; ".join(worst.faults) or "passes"
        )
        ratio = notation.ratio_text(sized.ratio)
        rows.append([worst.segment.mark, levels, sized.shape, ratio, worst.limit_state, last])
    verdict = "Why not lighter?" if result.obstacles else "Verdict"
    return text_table(["Mark", "Levels", "Shape", "Ratio", "Limit state", verdict], "<<<><<", rows)


def limit_states(member: Strength) -> Table:
    units = member.rules.units
    rows = []
    for state in member.limit_states:
        kips = (state.nominal, state.lrfd, state.asd)
        figures = ("-" if each is None else notation.figure(each, "force", units, 1) for each in kips)
        rows.append([state.name, state.equation, *figures, "governs" if state.governs else ""])
    forces = [f"{name} ({unit_name('force', units)})" for name in ("Nominal", "LRFD", "ASD")]
    return text_table(["Limit state", "Clause", *forces, ""], "<<>>><", rows)


def elements(member: Strength) -> Table:
    rows = [
        [e.name, f"{e.ratio:.2f}", f"{e.limit:.2f}", "slender" if e.slender else "nonslender"]
        for e in member.elements
    ]
    return text_table(["Element", "Width / thickness", "Limit", ""], "<>><", rows)
