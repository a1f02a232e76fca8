"""A building's results as plain text.

Lines are laid out here, in ASCII, and not by rich's tables: those take many seconds over a large
building's cells, and cut a name short where it does not fit.
"""

from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from selector.reports.content import bases, listings, notation, summary, zones
from selector.reports.content.listings import Listing
from selector.results.layout import MergedStack
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, WhatIf

GUTTER = "  "
NARROWEST_WRAP = 16  # characters


class _Heading(str):
    """A line to set in bold."""


def render(report: summary.Report, width: int = 80) -> Text:
    """The totals follow the schedule, where the eye lands when a long one has scrolled by."""
    lines: list[str] = [
        _Heading(notation.visible(summary.title(report))),
        *_wrap(summary.lead(report), width),
    ]
    if isinstance(report, Result):
        lines += _result(report, width)
    elif isinstance(report, Comparison):
        lines += _comparison(report, width)
    elif isinstance(report, WhatIf | Batch):
        if isinstance(report, Batch):
            for name, result in report.parts:
                lines += ["", _Heading(notation.visible(name)), *_result(result, width)]
        lines += ["", *_table(listings.outcomes(report), width)]
        if below := summary.below_steps(report):
            lines += ["", *_paragraphs(below, width)]
    if notes := summary.notes(report):
        lines += ["", _Heading("How the input was read"), *_paragraphs(notes, width)]
    lines += ["", *_summary(report, width)]
    rules = [f"{name} {text}" for name, text in summary.rules_in_force(report).items()]
    lines += ["", _Heading("Rules in force"), *notation.fill(rules, width, ";")]
    lines += ["", *_wrap(summary.REVIEW, width)]
    text = Text("\n".join(line.rstrip() for line in lines))
    start = 0
    for line in lines:
        stop = start + len(line.rstrip())
        if isinstance(line, _Heading):
            text.stylize("bold", start, stop)
        start = stop + 1
    return text


def _result(result: Result, width: int) -> Iterator[str]:
    if not result.pieces:
        return
    yield from _schedule(result, width)
    if result.zones:
        yield from ("", _Heading("Zones"), *_paragraphs((line for _, line in zones.key(result)), width))
    yield ""
    yield from _table(listings.by_shape(result), width)
    for heading, listing, notes in bases.sections(result.bases, result.rules.units, brief=True):
        yield from ("", _Heading(heading), *_table(listing, width), *_paragraphs(notes, width))
    if result.failures:
        yield from ("", _Heading("Failing segments"), *_table(listings.failures(result), width))
    if remarks := summary.remarks(result):
        yield from ("", _Heading("Remarks"), *_paragraphs(remarks, width))


def _comparison(comparison: Comparison, width: int) -> Iterator[str]:
    if comparison.differences:
        yield from ("", _Heading("Pieces that differ"), *_table(listings.differences(comparison), width))
    elif comparison.difference_lb is not None:
        yield from ("", "Both methods choose the same shapes.")
    yield from ("", *_wrap(summary.why_methods_differ(comparison), width))


def _summary(report: summary.Report, width: int) -> Iterator[str]:
    facts = summary.facts(report)
    indent = max(len(label) for label, _, _ in facts) + len(GUTTER)
    for label, figure, remark in facts:
        first, *rest = _wrap(f"{figure} ({remark})" if remark else figure, width - indent)
        yield _Heading(label.ljust(indent) + first)
        yield from (" " * indent + line for line in rest)
    if isinstance(report, Result) and report.proof:
        yield from ("", *_wrap(report.proof, width))
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, result in report.parts:
        if result.reasons:
            reasons = summary.chief_reasons(result) if isinstance(report, WhatIf) else result.reasons
            alike.setdefault(reasons, []).append(
                "Reasons" if result is report else f"{name}: {result.status}"
            )
    for reasons, headings in alike.items():
        yield from ("", *map(_Heading, notation.fill(headings, width, ";")), *_paragraphs(reasons, width))


def _schedule(result: Result, width: int) -> Iterator[str]:
    """Levels down and marks across, in as many bands as the width needs."""
    stacks, feet = result.merged_stacks, listings.feet(result)
    levels = [notation.visible(level) for level in result.building.levels]
    margin = max(map(cell_len, (*levels, "Level", *(label for label, _ in feet))))
    room = max(width - margin - len(GUTTER), NARROWEST_WRAP)
    cells = list(map(_cells, stacks, zones.tags(result)))
    widths = [
        max(
            *map(cell_len, column.values()),
            *(len(figures[i]) for _, figures in feet),
            *(min(cell_len(notation.visible(m)) + 1, room) for m in stack.marks),
        )
        for i, (stack, column) in enumerate(zip(stacks, cells, strict=True))
    ]
    bands: list[list[int]] = []
    used = width
    for i, needed in enumerate(widths):
        if used + len(GUTTER) + needed > width:
            bands.append([])
            used = margin
        bands[-1].append(i)
        used += len(GUTTER) + needed
    for band in bands:
        # Spare room goes to the marks, which then need fewer lines.
        spare = max(width - margin - sum(widths[i] + len(GUTTER) for i in band), 0) // len(band)
        marks = [notation.fill(stacks[i].marks, widths[i] + spare, ",") for i in band]
        sizes = [margin, *(max(widths[i], *map(cell_len, m)) for i, m in zip(band, marks, strict=True))]
        rule = GUTTER.join("-" * size for size in sizes)
        yield ""
        yield _Heading(_line(["Type", *(stacks[i].type for i in band)], sizes))
        for n in range(max(map(len, marks))):
            yield _Heading(_line(["" if n else "Level", *("".join(m[n : n + 1]) for m in marks)], sizes))
        yield rule
        for story in sorted({story for i in band for story in cells[i]}, reverse=True):
            yield _line([levels[story], *(cells[i].get(story, "") for i in band)], sizes)
        yield rule
        for label, figures in feet:
            yield _line([label, *(figures[i] for i in band)], sizes)
    yield ""
    yield from _wrap(
        "Each piece shows its shape and highest ratio at its top level, and | where it runs on down."
        f" {summary.base_symbol(result)} is the largest compression at the base. Merged marks show the largest of each.",
        width,
    )


def _cells(stack: MergedStack, tags: dict[int, tuple[zones.Tag, ...]]) -> dict[int, str]:
    shapes = [notation.visible(piece.shape) for piece in stack.pieces]
    longest = max(map(cell_len, shapes))
    cells: dict[int, str] = {}
    for piece, shape in zip(stack.pieces, shapes, strict=True):
        cells |= dict.fromkeys(piece.stories, "  |")
        verdict = "" if piece.passes else " FAILS"
        cells[piece.stories[-1]] = (
            f"{notation.pad(shape, longest)} {notation.ratio_text(piece.ratio, 2)}{verdict}"
        )
    widest = max(map(cell_len, cells.values()))
    return cells | {
        story: f"{notation.pad(cells[story], widest)} {zones.tag_text(own)}" for story, own in tags.items()
    }


def _table(listing: Listing, width: int) -> Iterator[str]:
    """A last column of text wraps into the room that is left."""
    rows = [listing.headers, *listing.rows, *([listing.total] if listing.total else [])]
    rows = [[notation.visible(cell) for cell in row] for row in rows]
    sizes = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    if listing.align[-1] == "<":
        room = width - sum(size + len(GUTTER) for size in sizes[:-1])
        sizes[-1] = min(sizes[-1], max(room, NARROWEST_WRAP))
    rule = GUTTER.join("-" * size for size in sizes)
    for n, row in enumerate(rows):
        if n == 1 or (listing.total and n == len(rows) - 1):
            yield rule
        first, *rest = _wrap(row[-1], sizes[-1])
        line = _line([*row[:-1], first], sizes, listing.align)
        yield line if n else _Heading(line)
        yield from (_line([""] * (len(row) - 1) + [more], sizes) for more in rest)


def _line(cells: Sequence[str], sizes: Sequence[int], align: str = "") -> str:
    return GUTTER.join(map(notation.pad, cells, sizes, align or "<" * len(sizes)))


def _wrap(text: str, width: int) -> list[str]:
    return notation.fill(text.split(" "), max(width, 1))


def _paragraphs(texts: Iterable[str], width: int) -> Iterator[str]:
    for text in texts:
        for n, line in enumerate(_wrap(text, width - 2)):
            yield ("  " if n else "- ") + line
