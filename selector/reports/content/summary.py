"""The sentences that all reports share: the title, the basis, the totals, the rules and the notes."""

from collections.abc import Iterable, Mapping
from typing import Any

from selector.bases.design import UNCHECKED
from selector.checks.checker import SegmentCheck
from selector.errors import Cure, listed
from selector.explain.obstacles import Obstacle
from selector.reports.content import zones
from selector.reports.content.notation import (
    amount,
    counted,
    gap_text,
    objective_text,
    ratio_text,
    tonnage,
    visible,
)
from selector.results import members
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, Study, WhatIf
from selector.rules.options import key_of, options_of
from selector.rules.settings import Rules
from selector.rules.strength_rules import StrengthRules
from selector.units import Units, quantity_text, to_units, unit_name
from selector.version import NAME, version

Report = Result | Study
Fact = tuple[str, str, str]  # a label, a figure, and a remark on it

REVIEW = "These results need the review of a licensed engineer before use."
MOST_IN_A_REMARK = 12  # names of segments or headers


def units_of(report: Report) -> Units:
    return report.parts[0][1].rules.units


def span(result: Result, stories: range) -> str:
    """From the floor under the lowest story to the floor over the highest."""
    levels = result.building.levels
    bottom = levels[stories.start - 1] if stories.start else "Base"
    return f"{bottom} to {levels[stories[-1]]}" if levels[0] else "-"


def title(report: Report) -> str:
    name = report.parts[0][1].name
    if isinstance(report, Result):
        return f"Column {'check' if report.is_check else 'schedule'}: {name}"
    if isinstance(report, Batch):
        return f"Column schedules: {counted(len(report.results), 'building')}"
    return f"{'What-if' if isinstance(report, WhatIf) else 'LRFD against ASD'}: {name}"


def title_block(report: Any) -> dict[str, str]:
    """By label, ending with the product's version. Empty unless the settings give an entry."""
    by_label: dict[str, dict[str, None]] = {}
    for part in [result for _, result in report.parts] if hasattr(report, "parts") else [report]:
        for label, text in part.rules.title_block().items() if hasattr(part, "rules") else ():
            by_label.setdefault(label, {})[visible(text)] = None
    entries = {label: " / ".join(texts) for label, texts in by_label.items()}
    return entries and entries | {"Made by": f"{NAME} {version()}"}


def edition(spec: str) -> str:
    named = {"euler": "Euler's method, for teaching only", "asd-89": "AISC ASD 1989"}
    return named.get(spec, f"AISC {spec}")


def basis(result: Result) -> str:
    rules = result.rules
    return edition(rules.spec) + (f" {rules.method.upper()}" if rules.spec.startswith("360") else "")


def key(result: Result) -> str:
    """How to read the graphical schedule."""
    rules = result.rules
    splices = (
        f"{quantity_text(rules.splice_height, 'length', rules.units)} above" if rules.splice_height else "at"
    )
    return (
        f"Each piece shows its shape and highest ratio. Heavy lines are splices, {splices} the floor."
        f" {base_symbol(result)} is the largest compression at the base. Merged marks show the largest"
        " ratio and load among them. Not to scale."
    )


def base_symbol(result: Result) -> str:
    return "Pu" if result.rules.method == "lrfd" else "Pa"


def chief_reasons(result: Result) -> tuple[str, ...]:
    return _chief(result.reasons)


def _chief(reasons: tuple[str, ...]) -> tuple[str, ...]:
    """For a study, which may have many to give: the worst clash, and then what was tried."""
    tried = next((n for n, reason in enumerate(reasons) if isinstance(reason, Cure)), len(reasons) - 1)
    return (*reasons[:1], *reasons[max(tried, 1) :])


def below_steps(report: Report) -> list[str]:
    """For each staircase, why no tighter limit than its first has a schedule."""
    if not isinstance(report, WhatIf) or report.steps is None:
        return []
    side = "Below" if report.stepped.is_max else "Above"
    return [
        f"{side} {report.scenarios[staircase[0]].title}: {' '.join(_chief(reasons))}"
        for staircase, reasons in zip(report.steps.staircases, report.steps.below, strict=True)
        if reasons
    ]


def obstacle(blocked: Obstacle) -> str:
    if blocked.shape is None or blocked.shape in blocked.reason:
        return blocked.reason
    return f"The next lighter shape is {blocked.shape}: {blocked.reason.rstrip('.')}."


def connectors(check: SegmentCheck) -> str:
    return f"{counted(check.connectors or 0, 'intermediate connector')}."


def remarks(result: Result) -> list[str]:
    """What the checks note beside their numbers, each once, with the segments that it concerns."""
    where: dict[str, list[str]] = {}
    for check in result.segments:
        for note in (*check.notes, *[connectors(check)] * bool(check.connectors)):
            where.setdefault(f"{check.shape}: {note}", []).append(check.segment.name)
    return [
        f"{note} ({', '.join(names) if len(names) <= MOST_IN_A_REMARK else counted(len(names), 'segment')})"
        for note, names in where.items()
    ]


def rules_in_force(report: Report) -> dict[str, str]:
    """By flag name. A rule that differs between the solves lists its values."""
    by_name: dict[str, dict[str, None]] = {}
    for _, result in report.parts:
        said = result.rules.describe()
        for name in report.varied if isinstance(report, WhatIf) else ():
            zone, dot, rule = name.rpartition(".")
            if zone:  # a zone lists no rule that is lifted
                said.setdefault(zone + dot + rule.replace("_", "-"), "none")
        for name, text in said.items():
            by_name.setdefault(name, {})[text] = None
    return {name: " / ".join(texts) for name, texts in by_name.items()}


def rules_sentence(rules: Mapping[str, str]) -> str:
    """'shapes W14; max-depth 10.5 in.', with one full stop even where a unit brings its own."""
    return "; ".join(f"{name} {text}" for name, text in rules.items()).removesuffix(".") + "."


def changes(rules: Mapping[str, str], units: Units) -> str:
    """Which of the rules in force are not at their defaults. The code and the method stand beside this."""
    usual = Rules(units=units)
    changed = {
        n: t for n, t in rules.items() if n not in ("spec", "method") and t != usual.text_of(key_of(n))
    }
    if not changed:
        return "Other settings at their defaults."
    return f"Changed from the defaults: {rules_sentence(changed)}"


def lead(report: Report) -> str:
    """What stands under a title: the code, the method, the steel, the user's settings, and what bases leave unchecked."""
    results, units = [result for _, result in report.parts], units_of(report)
    stresses = sorted({check.fy for result in results for check in result.segments})
    steel = " / ".join(quantity_text(fy, "stress", units) for fy in stresses)
    codes = " / ".join(dict.fromkeys(map(basis, results)))
    unchecked = f" {UNCHECKED}" if any(result.bases for result in results) else ""
    return f"{codes}{steel and f', Fy {steel}'}. {changes(rules_in_force(report), units)}{unchecked}"


def notes(report: Report) -> list[str]:
    """How the files were read."""
    named = isinstance(report, Batch)
    every = (f"{name}: {note}" if named else note for name, r in report.parts for note in r.input_notes)
    return list(dict.fromkeys(every))


def unread(report: Report) -> list[Fact]:
    """What the files hold that was not read, as one fact or none."""
    named = isinstance(report, Batch)
    parts = report.parts
    names = list(
        dict.fromkeys(f"{name}: {h}" if named else h for name, r in parts for h in r.building.unread)
    )
    return [("Not read", listed(names, MOST_IN_A_REMARK), "could bear on the answer")] if names else []


def facts(report: Report) -> list[Fact]:
    """What a reader wants first. What was not read stands beside the status."""
    figures = _facts(report)
    at = next((i + 1 for i, (label, *_) in enumerate(figures) if label == "Status"), len(figures))
    return [*figures[:at], *unread(report), *figures[at:]]


def _facts(report: Report) -> list[Fact]:
    units = units_of(report)
    if isinstance(report, Result):
        return list(_schedule_facts(report, units))
    if isinstance(report, Comparison):
        return list(_comparison_facts(report, units))
    solved = sum(bool(result.pieces) for _, result in report.parts)
    have = f"{solved:,} with a schedule"
    if isinstance(report, WhatIf):
        return [("Scenarios", f"{len(report.parts):,}", have), *_what_if_facts(report, units)]
    total = report.weight_lb if isinstance(report, Batch) else None
    figures = [("Buildings", f"{len(report.parts):,}", have)]
    return figures if total is None else [*figures, ("Total", tonnage(total, units), "")]


def _status(result: Result) -> str:
    if result.is_check:
        total = counted(len(result.segments), "segment")
        return f"{len(result.failures):,} of {total} failing"
    return "no schedule" if result.gap is None else f"gap {gap_text(result.gap)}"


def _schedule_facts(result: Result, units: Units) -> Iterable[Fact]:
    if result.weight_lb is None:
        yield "Status", result.status, "no schedule"
        return
    takeoff = result.takeoff
    variety = ", ".join(
        map(
            counted,
            (len(result.types), len(takeoff.by_shape), takeoff.total.pieces),
            ("type", "shape", "piece"),
        )
    )
    yield "Total", tonnage(result.weight_lb, units), f"{amount(result.weight_lb, 'weight', units)}; {variety}"
    bound = ""
    if result.status == "feasible" and result.bound is not None:
        bound = f"; lower bound {objective_text(result.bound, result.rules.objective, units)}"
    yield "Status", result.status, _status(result) + bound
    if result.saving_lb is not None and result.existing_weight_lb:
        yield (
            "Saving" if result.saving_lb >= 0 else "Added steel",
            tonnage(abs(result.saving_lb), units),
            f"{abs(result.saving_lb) / result.existing_weight_lb:.1%} of today's sizes,"
            f" which weigh {tonnage(result.existing_weight_lb, units)}",
        )
    if result.price_of_rules_lb is not None and result.alone_weight_lb:
        yield (
            "Price of the rules",
            tonnage(result.price_of_rules_lb, units),
            f"{result.price_of_rules_lb / result.alone_weight_lb:+z.1%} on each stack sized alone,"
            f" {tonnage(result.alone_weight_lb, units)}",
        )
    yield from zones.facts(result)
    yield from _plate_facts("Base plates", result, units)
    if result.governing:
        yield "Highest ratio", ratio_text(result.governing.ratio), result.governing.segment.name
    minimized = {result.rules.objective: "minimized; "} if not result.is_check else {}
    if result.cost is not None:
        yield "Cost", f"{result.cost:,.0f}", minimized.get("cost", "") + "at your prices"
    if result.carbon_kg is not None:
        source = "US GSA factors" if result.rules.carbon.source.startswith("US GSA") else "your factors"
        yield (
            "Carbon",
            objective_text(result.carbon_kg, "carbon", units),
            minimized.get("carbon", "") + source,
        )


def _plate_facts(label: str, result: Result, units: Units) -> Iterable[Fact]:
    if bases := result.bases:
        left = f"; {counted(len(bases.not_designed), 'mark')} not designed" if bases.not_designed else ""
        kinds = counted(len(bases.by_name), "kind")
        yield label, tonnage(bases.weight_lb, units), f"{kinds}, beside the columns' total{left}"


def _comparison_facts(comparison: Comparison, units: Units) -> Iterable[Fact]:
    for method, result in comparison.parts:
        if result.weight_lb is None:
            yield method, result.status, "no schedule"
        else:
            cost = "" if result.cost is None else f", cost {result.cost:,.0f}"
            yield method, tonnage(result.weight_lb, units), f"{result.status}, {_status(result)}{cost}"
    if comparison.difference_lb is not None and comparison.lrfd.weight_lb:
        differing = sum(difference.asd.piece.count for difference in comparison.differences)
        yield (
            "ASD less LRFD",
            tonnage(comparison.difference_lb, units, "+"),
            f"{comparison.difference_lb / comparison.lrfd.weight_lb:+z.1%};"
            f" another shape for {differing:,} of {counted(comparison.lrfd.takeoff.total.pieces, 'piece')}",
        )
    for method, result in comparison.parts:
        yield from _plate_facts(f"{method} plates", result, units)
    if comparison.typical_live_to_dead is not None:
        yield "Live / dead", f"{comparison.typical_live_to_dead:.2f}", "median of the segments"


def why_methods_differ(comparison: Comparison) -> str:
    if comparison.typical_live_to_dead is None:
        return "The loads came already combined, so there is no live-to-dead ratio to explain a difference."
    return (
        "Under dead and live load, the two methods ask for the same strength where live load is about three"
        " times dead load. Below that ASD asks for more, and above it LRFD does."
        f" Here the median ratio is {comparison.typical_live_to_dead:.2f}."
    )


def _what_if_facts(study: WhatIf, units: Units) -> Iterable[Fact]:
    solved = [(value, i) for i, value in enumerate(study.values) if value is not None]
    if solved:
        picked = {"Lightest" if study.objective == "weight" else f"Least {study.objective}": min(solved)}
        if len(knees := [pair for pair in solved if pair[1] in study.knees]) == 1:
            picked["Knee"] = knees[0]
        for label, (value, i) in picked.items():
            yield label, objective_text(value, study.objective, units), study.scenarios[i].title


def member_rules(member: Any) -> dict[str, str]:
    """Those that bear on one member's strength, which is given for both methods."""
    rules: Rules = member.rules
    return rules.describe(options_of(StrengthRules).keys() - {"method"})


def member_lead(member: Any) -> str:
    return f"{edition(member.rules.spec)}. {changes(member_rules(member), member.rules.units)}"


def member_facts(member: members.Strength) -> list[Fact]:
    units = member.rules.units
    strengths = (
        ("LRFD", member.lrfd, "design strength"),
        ("ASD", member.asd, "allowable strength"),
        ("Nominal", member.nominal, f"{member.limit_state} ({member.equation})"),
    )
    lengths = ", ".join(f"{to_units(lc, 'length', units):.4g}" for lc in (member.lcx, member.lcy, member.lcz))
    slenderness = f"Lc/r {member.slenderness:.1f}, {member.slenderness_class}"
    return [
        *(
            (name, amount(kips, "force", units, 1), remark)
            for name, kips, remark in strengths
            if kips is not None
        ),
        ("Lcx, Lcy, Lcz", f"{lengths} {unit_name('length', units)}", slenderness),
    ]
