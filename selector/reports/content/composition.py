"""A whole drawing, for DXF and the plots: titles, schedules, base plates, notes and the title block."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from selector.reports.content import bases, notation, plate_plans, summary
from selector.reports.content.drawing import (
    FONT,
    LINE,
    PAD,
    PAGE_WIDTH,
    Label,
    Layer,
    Panel,
    bands,
    legend,
    paragraphs,
    text_width,
    zone_key,
)
from selector.results.schedule import Result
from selector.results.tables import Table

TITLE_BLOCK_WIDTH = 420.0


def compose(report: summary.Report, width: float = PAGE_WIDTH, *, coloured: bool) -> list[Panel]:
    """A whole drawing from top to bottom: each schedule under its title, then the notes and the title block."""
    drawn = [(name, result, bands(result, width)) for name, result in report.parts]
    width = max([640.0, *(band.width for _, _, some in drawn for band in some)])
    panels = []
    for name, result, some in drawn:
        title = summary.title(report) + ("" if result is report else f" - {name}")
        chief = dict.fromkeys((*summary.facts(result)[:2], *summary.unread(result)))
        facts = [f"{label}: {figure} ({remark})" for label, figure, remark in chief]
        reasons = result.reasons if result is report else summary.chief_reasons(result)
        lines = [".  ".join(facts), summary.lead(result), *reasons]
        panels += [paragraphs([title], width, "title", 17.0), paragraphs(lines, width), *some]
        if some and coloured:
            panels.append(legend(result))
        if some and result.zones:
            panels.append(zone_key(result, width))
        panels += _bases(result, width)
        if remarks := summary.remarks(result):
            panels.append(paragraphs(remarks, width))
    rules = summary.rules_sentence(summary.rules_in_force(report))
    keys = {summary.key(result): None for _, result, some in drawn if some}
    notes = [*keys, *summary.notes(report), *report.warnings, f"Rules in force: {rules}", summary.REVIEW]
    panels.append(paragraphs(notes, width, size=FONT - 1))
    return [*panels, _title_block(entries, width)] if (entries := summary.title_block(report)) else panels


def _bases(result: Result, width: float) -> Iterator[Panel]:
    units = result.rules.units
    for n, (heading, table, notes) in enumerate(bases.sections(result.bases, units, brief=True)):
        yield from (paragraphs([heading], width, "title", 14.0), _table(table, width))
        yield paragraphs(notes, width, size=FONT - 1)
        if result.bases and not n:
            yield from plate_plans.plans(list(result.bases.by_name.values()), units, width)


def _table(table: Table, width: float) -> Panel:
    """Its last column is text, and wraps."""
    rows = [table.headers, *table.rows, *table.footer]
    rows = [[notation.visible(cell) for cell in row] for row in rows]
    sizes = [max(map(text_width, column)) + 3 * PAD for column in zip(*rows, strict=True)]
    # A line of DXF text holds at most 255 characters.
    sizes[-1] = min(sizes[-1], max(width - sum(sizes[:-1]), 20 * FONT), 80 * FONT)
    edges = [0.0, *accumulate(sizes)]
    panel = Panel(sum(sizes))
    for n, row in enumerate(rows):
        if row[0]:
            panel.line("frame", 0, panel.height, panel.width, panel.height)
        y = panel.height + (LINE + PAD) / 2
        layer: Layer = "loads" if n else "marks"
        for cell, field, (left, right) in zip(row[:-1], table.fields, pairwise(edges), strict=False):
            if cell and field.align == "<":
                panel.labels.append(Label(left + PAD, y, cell, layer, "start"))
            elif cell:
                panel.labels.append(Label(right - PAD, y, cell, layer, "end"))
        lines = notation.fill(row[-1].split(" "), sizes[-1] - 2 * PAD, "", text_width)
        panel.labels += [
            Label(edges[-2] + PAD, y + k * LINE, text, layer, "start") for k, text in enumerate(lines) if text
        ]
        panel.height += len(lines) * LINE + PAD
    panel.line("frame", 0, panel.height, panel.width, panel.height)
    for x in edges:
        panel.line("frame", x, 0, x, panel.height)
    return panel


def _title_block(entries: dict[str, str], width: float) -> Panel:
    """A row for each entry, at the right, where a sheet has its title block."""
    panel, left = Panel(width), width - TITLE_BLOCK_WIDTH
    divide = left + max(map(text_width, entries)) + 2 * PAD
    panel.line("frame", left, 0, width, 0)
    for label, text in entries.items():
        top = panel.height + PAD + LINE / 2
        lines = notation.fill(text.split(" "), width - divide - 2 * PAD, "", text_width)
        panel.labels.append(Label(left + PAD, top, label, "notes", "start"))
        panel.labels += [
            Label(divide + PAD, top + n * LINE, line, "title", "start") for n, line in enumerate(lines)
        ]
        panel.height += len(lines) * LINE + 2 * PAD
        panel.line("frame", left, panel.height, width, panel.height)
    for x in (left, divide, width):
        panel.line("frame", x, 0, x, panel.height)
    return panel
