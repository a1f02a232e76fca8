"""What the terminal shows of a building's schedule, and of a study of several."""

from collections.abc import Iterator

from selector.reports.content import bases, listings, notation, summary, zones
from selector.reports.terminal.renderer import (
    USUAL_WIDTH,
    Bands,
    Bullets,
    Facts,
    Phrases,
    Printout,
    Section,
    lay_out,
    pad,
    width_of,
)
from selector.results.layout import MergedStack
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, WhatIf
from selector.results.tables import text_table


def render(report: summary.Report, width: int = USUAL_WIDTH) -> Printout:
    return lay_out(_sections(report), width)


def _sections(report: summary.Report) -> Iterator[Section]:
    """The totals follow the schedule, where the eye lands when a long one has scrolled by."""
    yield Section(summary.lead(report), heading=summary.title(report))
    if isinstance(report, Result):
        yield from _result(report)
    elif isinstance(report, Comparison):
        yield from _comparison(report)
    elif isinstance(report, WhatIf | Batch):
        yield from _study(report)
    if notes := summary.notes(report):
        yield Section(Bullets(notes), heading="How the input was read")
    yield Section(_facts(report))
    if isinstance(report, Result) and report.proof:
        yield Section(report.proof)
    yield from _reasons(report)
    rules = [f"{name} {text}" for name, text in summary.rules_in_force(report).items()]
    yield Section(Phrases(rules), heading="Rules in force")
    yield Section(summary.REVIEW)


def _result(result: Result) -> Iterator[Section]:
    if not result.pieces:
        return
    yield Section(_schedule(result))
    yield Section(
        "Each piece shows its shape and highest ratio at its top level, and | where it runs on down."
        f" {summary.base_symbol(result)} is the largest compression at the base. Merged marks show the largest of each."
    )
    if result.zones:
        yield Section(Bullets([line for _, line in zones.key(result)]), heading="Zones")
    yield Section(listings.by_shape(result))
    for heading, table, notes in bases.sections(result.bases, result.rules.units, brief=True):
        yield Section(table, Bullets(notes), heading=heading)
    if result.failures:
        yield Section(listings.failures(result), heading="Failing segments")
    if remarks := summary.remarks(result):
        yield Section(Bullets(remarks), heading="Remarks")


def _comparison(comparison: Comparison) -> Iterator[Section]:
    if comparison.differences:
        yield Section(listings.differences(comparison), heading="Pieces that differ")
    elif comparison.difference_lb is not None:
        yield Section("Both methods choose the same shapes.")
    yield Section(summary.why_methods_differ(comparison))


def _study(study: WhatIf | Batch) -> Iterator[Section]:
    if isinstance(study, Batch):
        for name, result in study.parts:
            yield Section(heading=name)
            yield from _result(result)
    yield Section(listings.outcomes(study))
    if below := summary.below_steps(study):
        yield Section(Bullets(below))


def _facts(report: summary.Report) -> Facts:
    facts = summary.facts(report)
    return Facts([(label, f"{figure} ({remark})" if remark else figure) for label, figure, remark in facts])


def _reasons(report: summary.Report) -> Iterator[Section]:
    """Solves that have no schedule for the same reasons share a section."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, result in report.parts:
        if result.reasons:
            reasons = summary.chief_reasons(result) if isinstance(report, WhatIf) else result.reasons
            heading = "Reasons" if result is report else f"{name}: {result.status}"
            alike.setdefault(reasons, []).append(heading)
    for reasons, headings in alike.items():
        yield Section(Phrases(headings, "bold"), Bullets(reasons))


def _schedule(result: Result) -> Bands:
    """Levels down and marks across."""
    stacks = result.merged_stacks
    columns = list(map(_cells, stacks, zones.tags(result)))
    rows = [
        [level, *(column.get(story, "") for column in columns)]
        for story, level in enumerate(result.building.levels)
    ]
    headers = ["Type", *(stack.type for stack in stacks)]
    feet = [[label, *figures] for label, figures in listings.feet(result)]
    table = text_table(headers, "<" * len(headers), reversed(rows), footer=feet)
    return Bands(table, subheaders=[[["Level"], *(stack.marks for stack in stacks)]])


def _cells(stack: MergedStack, tags: dict[int, tuple[zones.Tag, ...]]) -> dict[int, str]:
    """By story."""
    longest = width_of(piece.shape for piece in stack.pieces)
    cells: dict[int, str] = {}
    for piece in stack.pieces:
        cells |= dict.fromkeys(piece.stories, "  |")
        ratio = notation.ratio_text(piece.ratio, 2)
        verdict = "" if piece.passes else " FAILS"
        cells[piece.stories[-1]] = f"{pad(piece.shape, longest)} {ratio}{verdict}"
    widest = width_of(cells.values())
    return cells | {
        story: f"{pad(cells[story], widest)} {zones.tag_text(own)}" for story, own in tags.items()
    }
