"""Workbooks. Text is always written as text, so that nothing a user typed can run as a formula."""

import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from selector.reports.content import listings, summary, workbook_tables, zones
from selector.reports.content.palette import FAILS, FAINT, INK, MUTED, SHADES, Shade, shade_of
from selector.reports.formats.delimited import table_for
from selector.reports.terminal.renderer import fill
from selector.results.schedule import Result
from selector.results.studies import Batch, Comparison, Study, WhatIf
from selector.results.tables import Field, Table
from selector.units import LB_PER_TON, to_units, unit_name

WIDEST, NARROWEST, SCHEDULE_COLUMN = 60, 9, 14  # characters
LONGEST_CELL, LONGEST_HEADER = 32_767, 240
ROW_HEIGHT, TALLEST_ROW = 15, 409  # points
PAGE_WIDTH = 220  # characters that stay legible across a printed page
LIGHT_DIAGONALS = 14  # among a cell's patterns
HEADER = {"bold": True, "bg_color": "#e9edf1", "bottom": 1, "text_wrap": True, "valign": "top"}
WRAPPED = {"text_wrap": True, "valign": "top"}


def write(result: Any, path: Path) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        book = _Book(workbook, summary.title_block(result))
        if isinstance(result, Result | Study):
            _report(book, result)
        else:
            book.tables(type(result).__name__, table_for(result))
            rules = getattr(result, "rules", None)
            book.lines(
                "Rules",
                ("Rule", "Value"),
                [
                    *book.title_block.items(),
                    *(rules.describe().items() if rules else ()),
                    ("", summary.REVIEW),
                ],
            )
    path.write_bytes(content.getvalue())


def _report(book: "_Book", report: summary.Report) -> None:
    book.lines("Summary", (summary.title(report), "", ""), _summary(report), (26, 16, 90))
    if isinstance(report, Result):
        _schedules(book, "Schedule", report)
        book.tables("Segments", report.to_table(), frozen=2)
        book.tables("Pieces", workbook_tables.piece_table(report), frozen=2)
    elif isinstance(report, Comparison):
        book.tables("Differences", workbook_tables.difference_table(report), frozen=2)
        for method, result in report.parts:
            _schedules(book, f"Schedule {method}", result)
            book.tables(f"Segments {method}", result.to_table(), frozen=2)
    else:
        book.tables("Scenarios" if isinstance(report, WhatIf) else "Buildings", report.to_table())
        _schedules(book, "Schedules", report)
    for name, table in workbook_tables.base_tables(report.parts).items():
        book.tables(name, table, frozen=1)
    takeoff = (*workbook_tables.takeoff_tables(report.parts), *workbook_tables.plate_takeoff(report.parts))
    book.tables("Takeoff", *takeoff)
    rules = [(name, _number_or_text(text)) for name, text in summary.rules_in_force(report).items()]
    book.lines("Rules", ("Rule", "Value"), rules)


def _number_or_text(text: str) -> float | str:
    return float(text) if text.isascii() and text.replace(".", "", 1).isdigit() else text


def _summary(report: summary.Report) -> Iterable[Sequence[Any]]:
    units = summary.units_of(report)
    yield from ((label, "", text) for label, text in summary.title_block(report).items())
    for label, figure, remark in summary.facts(report):
        number, _, unit = figure.partition(" ")
        value = _number_or_text(number.replace(",", "").lstrip("+-"))
        if isinstance(value, str):
            yield label, figure, remark
        else:
            yield f"{label} ({unit})" if unit else label, -value if number[0] == "-" else value, remark
    if isinstance(report, Result) and report.tons is not None:
        weight = to_units(report.tons * LB_PER_TON, "weight", units)
        yield f"Weight ({unit_name('weight', units)})", round(weight, 1), ""
        yield from [("Proof", "", report.proof)] if report.proof else []
    yield "Basis", "", summary.lead(report)
    if isinstance(report, Comparison):
        yield "Why they differ", "", summary.why_methods_differ(report)
    for name, result in report.parts:
        yield from (("Reason", "" if result is report else name, reason) for reason in result.reasons)
    yield from (("Reason", "", line) for line in summary.below_steps(report))
    yield from (("Warning", "", warning) for warning in report.warnings)
    yield from (("Input", "", note) for note in summary.notes(report))
    yield "Review", "", summary.REVIEW


def _schedules(book: "_Book", name: str, report: summary.Report) -> None:
    """One grid for each solve, one under the other."""
    sheet, row = book.sheet(name), 0
    most = max(len(result.merged_stacks) for _, result in report.parts)
    longest = max((len(p.shape) + 8 * bool(r.failures) for _, r in report.parts for p in r.pieces), default=0)
    tagged = (own for _, result in report.parts for stack in zones.tags(result) for own in stack.values())
    width = max(SCHEDULE_COLUMN, longest + 3 + max((len(zones.tag_text(own)) for own in tagged), default=0))
    plates = (text for _, r in report.parts for _, texts in listings.plate_lines(r) for text in texts)
    width = max([width, *map(len, plates)])
    sheet.set_column(0, 1, SCHEDULE_COLUMN)
    sheet.set_column(2, 2 + most, width)
    _fit(sheet, 2 * SCHEDULE_COLUMN + most * width)
    sheet.freeze_panes(1 if isinstance(report, Result) else 0, 2)
    sheet.repeat_columns(0, 1)
    for title, result in report.parts:
        if result is not report:
            book.put(sheet, row, 0, f"{title}: {result.status}", bold=True)
            row += 1
        if result.pieces:
            row = _grid(book, sheet, row, result, width) + 1
        else:
            book.put(sheet, row, 0, "No schedule. The Summary sheet says why.")
            row += 2
    if not most:
        return
    book.put(sheet, row, 0, "Each row is the story below its level. Heavy lines are splices.")
    row += 1
    if not isinstance(report, WhatIf | Batch):
        book.put(
            sheet, row, 0, "To overrule a size, change it under Segments: check does not read this grid."
        )
        row += 1
    row += 1
    book.put(sheet, row, 0, "Ratio", bold=True)
    for n, shade in enumerate(SHADES):
        book.put(sheet, row + n, 1, shade.label, bg_color=shade.fill, font_color=shade.ink, align="center")


def _grid(book: "_Book", sheet: Any, row: int, result: Result, width: int) -> int:
    """Gives the first free row after it."""
    units, levels, stacks = result.rules.units, result.building.levels, result.merged_stacks
    # Left to itself, a spreadsheet breaks the line inside a mark such as A-1.
    marks = [fill(s.marks, width, ",") if len(s.marks) > 1 else s.marks for s in stacks]
    headings = ("\n".join([f"Type {stack.type}", *lines]) for stack, lines in zip(stacks, marks, strict=True))
    headers = ["Level", f"Elevation ({unit_name('length', units)})", *headings]
    for column, header in enumerate(headers):
        book.put(sheet, row, column, header, **HEADER, align="center" if column else "left")
    lines = 1 + max(len(fill(stack.marks, width, ",")) for stack in stacks)
    sheet.set_row(row, min(ROW_HEIGHT * lines, TALLEST_ROW))
    base = row + len(levels)
    for story, (level, elevation) in enumerate(zip(levels, result.elevations, strict=True)):
        book.put(sheet, base - story, 0, level, bold=True)
        if level:
            shown = to_units(elevation, "length", units)
            book.put(sheet, base - story, 1, shown, num_format="0.00", align="center")
    for column, (stack, tags) in enumerate(zip(stacks, zones.tags(result), strict=True), start=2):
        for piece in stack.pieces:
            shade = shade_of(piece.ratio, piece.passes)
            style = {"bg_color": shade.fill, "font_color": shade.ink, "left": 1, "right": 1}
            for story in piece.stories:
                ends = {"top": 2 * (story == piece.stories[-1]), "bottom": 2 * (story == piece.stories[0])}
                text = piece.shape + ("" if piece.passes else " FAILS")
                book.put(
                    sheet,
                    base - story,
                    column,
                    text,
                    align="center",
                    **style | _zone_style(tags.get(story), shade),
                    **ends,
                )
    feet: list[tuple[str, Sequence[Any]]] = [*listings.plate_lines(result), *listings.base_figures(result)]
    for line, (label, figures) in enumerate(feet, start=base + 1):
        book.put(sheet, line, 0, label, bold=True)
        for column, figure in enumerate(figures, start=2):
            book.put(sheet, line, column, figure, num_format="#,##0", align="center")
    row = base + 1 + len(feet)
    for tag, sentence in zones.key(result):
        book.put(sheet, row, 0, sentence, **({} if tag is None else {"bg_color": tag.shade.fill}))
        row += 1
    return row


def _zone_style(tags: tuple[zones.Tag, ...] | None, shade: Shade) -> dict[str, Any]:
    """A pattern over the ratio's colour. The format shows the tags, so that the cell holds the shape alone."""
    if not tags:
        return {}
    ink = tags[0].shade.fill if shade.ink == INK else MUTED
    return {"pattern": LIGHT_DIAGONALS, "fg_color": ink, "num_format": f'@"  {zones.tag_text(tags)}"'}


def _page_header(title_block: dict[str, str]) -> str:
    """For every printed page. Excel reads & as the start of a code, and ignores a header that is too long."""
    most = LONGEST_HEADER
    while True:
        texts = (text if len(text) <= most else text[:most] + "…" for text in title_block.values())
        entries = (
            f"{label}: {text.replace('&', '&&')}" for label, text in zip(title_block, texts, strict=True)
        )
        header = "&L" + "  |  ".join(entries)
        if len(header.encode("utf-16-le")) // 2 <= LONGEST_HEADER:
            return header.replace("&[", "&\u200b[")  # XlsxWriter would take &[Page] for a code
        most -= 1


def _fit(sheet: Any, width: float) -> None:
    sheet.fit_to_pages(math.ceil(width / PAGE_WIDTH), 0)


class _Book:
    def __init__(self, workbook: Any, title_block: dict[str, str]) -> None:
        self._workbook, self.title_block = workbook, title_block
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def sheet(self, name: str) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_footer(f"&L{summary.REVIEW}&R&A, page &P of &N")
        if self.title_block:
            sheet.set_header(_page_header(self.title_block))
        return sheet

    def _format(self, style: dict[str, Any]) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format(style)
        return self._formats[key]

    def put(self, sheet: Any, row: int, column: int, value: Any, **style: Any) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value, self._format(style))
        elif isinstance(value, int | float):
            if math.isfinite(value):
                sheet.write_number(row, column, value, self._format(style))
        elif value:
            # A file name that is not UTF-8 has bytes that stand for no character.
            text = str(value).encode(errors="backslashreplace").decode()[:LONGEST_CELL]
            # The quote prefix keeps it text even after someone edits the cell.
            cell = self._format(style if text[0].isalpha() else style | {"quote_prefix": True})
            if text.startswith("<r>"):  # which XlsxWriter would take for its own markup
                sheet.write_rich_string(row, column, text[0], cell, text[1:], cell)
            else:
                sheet.write_string(row, column, text, cell)

    def lines(
        self,
        name: str,
        headers: Sequence[str],
        rows: Iterable[Sequence[Any]],
        widths: Sequence[int] = (22, 90),
    ) -> None:
        """A sheet to read, with wrapped text."""
        sheet = self.sheet(name)
        _fit(sheet, sum(widths))
        sheet.freeze_panes(1, 0)
        for column, (header, width) in enumerate(zip(headers, widths, strict=True)):
            sheet.set_column(column, column, width)
            self.put(sheet, 0, column, header, bold=True)
        for row, values in enumerate(rows, start=1):
            # Not every program makes room for wrapped text when it opens a file.
            lines = (len(fill(str(v).split(" "), 0.9 * w)) for v, w in zip(values, widths, strict=True))
            sheet.set_row(row, min(ROW_HEIGHT * max(1, *lines), TALLEST_ROW))
            for column, value in enumerate(values):
                self.put(sheet, row, column, value, **WRAPPED, align="left", bottom=4, bottom_color=FAINT)

    def tables(self, name: str, *side_by_side: Table, frozen: int = 0) -> None:
        sheet, first, across = self.sheet(name), 0, 0
        lines: dict[int, int] = {}  # of the rows that hold sentences
        sheet.freeze_panes(1, frozen)
        sheet.repeat_rows(0)
        if frozen:
            sheet.repeat_columns(0, frozen - 1)
        for table in side_by_side:
            rows = table.cells()
            for n, (field, header) in enumerate(zip(table.fields, table.headers, strict=True)):
                across += self._column(sheet, first + n, field, header, [row[n] for row in rows], lines)
            if len(side_by_side) == 1 and rows:
                sheet.autofilter(0, 0, len(rows), len(table.fields) - 1)
            first += len(table.fields) + 1
        for row, count in lines.items():
            sheet.set_row(row, min(ROW_HEIGHT * count, TALLEST_ROW))
        # A page break would part a table's figures from their names.
        _fit(sheet, across if len(side_by_side) == 1 else PAGE_WIDTH)

    def _column(
        self, sheet: Any, column: int, field: Field, header: str, values: Sequence[Any], lines: dict[int, int]
    ) -> int:
        """Gives its width."""
        numbers = [value for value in values if isinstance(value, int | float)]
        style: dict[str, Any] = {"valign": "top"}
        if numbers:
            style["num_format"] = _number_format(numbers, field.decimals)
        # A header stands over its numbers, clear of the filter's button.
        self.put(sheet, 0, column, header, **HEADER | ({"align": "right", "indent": 1} if numbers else {}))
        for row, value in enumerate(values, start=1):
            if field.name == "verdict" and value != "pass":
                self.put(sheet, row, column, value, **style, bg_color=FAILS.fill, font_color=FAILS.ink)
            elif isinstance(value, str) and len(value) > WIDEST and field.name != "settings":
                self.put(sheet, row, column, value, **WRAPPED)
                lines[row] = max(lines.get(row, 1), math.ceil(len(value) / WIDEST))
            else:
                self.put(sheet, row, column, value, **style)
        texts = (len(value) + 2 for value in values if isinstance(value, str))
        width = min(max(NARROWEST + 4 * bool(numbers), len(header) + 5, *texts), WIDEST)
        sheet.set_column(column, column, width)
        return width


def _number_format(numbers: Sequence[float], decimals: int | None) -> str:
    """The cell keeps every figure, whatever it shows. `_W` is a margin before the next column's text."""
    if not decimals and any(round(number, 4) != number for number in numbers):
        decimals = 4 if max(map(abs, numbers)) < 1 else 2
    return (f"#,##0.{'0' * decimals}" if decimals else "General") + "_W"
