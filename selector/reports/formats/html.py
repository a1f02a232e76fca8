"""One self-contained page for a result, and the fragment that Jupyter shows."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from selector.bases.design import UNCHECKED
from selector.reports.content import (
    bases,
    calculations,
    drawing,
    listings,
    notation,
    palette,
    plate_plans,
    summary,
)
from selector.results.bases import BasePlate
from selector.results.members import Strength
from selector.results.schedule import Result
from selector.results.studies import Comparison, Study, WhatIf

# A what-if can hold thousands of schedules. Past these sums a page would be too large to open.
MOST_SEGMENTS_WITH_SHEETS = 6_000
MOST_PIECES_DRAWN = 60_000
MOST_STACKS_IN_JUPYTER = MOST_ROWS_IN_JUPYTER = 80


@dataclass(frozen=True)
class Part:
    title: str
    result: Result
    bands: list[drawing.Panel]
    first_sheet: int | None  # None where its pieces have no calculation sheets


@cache
def environment() -> Environment:
    made = Environment(
        loader=PackageLoader("selector.reports.formats"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.globals.update(
        summary=summary,
        notation=notation,
        listings=listings,
        palette=palette,
        drawing=drawing,
        calculations=calculations,
        bases=bases,
        plate_plans=plate_plans,
    )
    made.filters.update(px=_px, path=_path)
    made.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return made


def _px(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _path(lines: list[tuple[float, float, float, float]]) -> str:
    return "".join(f"M{_px(x1)} {_px(y1)}L{_px(x2)} {_px(y2)}" for x1, y1, x2, y2 in lines)


def write(result: Any, path: Path) -> None:
    text = _building_page(result) if isinstance(result, Result | Study) else _member_page(result)
    path.write_text(text, encoding="utf-8", errors="backslashreplace")


def _building_page(report: summary.Report) -> str:
    calc_sheets, parts, drawn = calculations.CalculationSheets(), [], 0
    many = isinstance(report, WhatIf)
    with_sheets = not many or sum(len(r.segments) for _, r in report.parts) <= MOST_SEGMENTS_WITH_SHEETS
    for title, result in report.parts:
        bands = drawing.bands(result) if not many or drawn < MOST_PIECES_DRAWN else []
        drawn += sum(len(band.boxes) for band in bands)
        context = ", ".join(dict.fromkeys((result.name, *[title] * many, summary.basis(result)))) + "."
        parts.append(Part(title, result, bands, calc_sheets.add(result, context) if with_sheets else None))
    kind = {Result: "result", Comparison: "comparison"}.get(type(report), "study")
    graph = None if isinstance(report, Result) else _graph(report)
    template = environment().get_template(f"{kind}.html")
    return template.render(
        report=report, parts=parts, graph=graph, calc_sheets=calc_sheets.to_dict(), what_if=many
    )


def _member_page(member: Strength | BasePlate) -> str:
    if isinstance(member, BasePlate):
        return environment().get_template("base_plate.html").render(base=member, unchecked=UNCHECKED)
    return environment().get_template("member.html").render(member=member, graph=_graph(member))


def _graph(result: Any) -> str:
    from selector.reports.formats.plots import inline_svg

    return inline_svg(result)


def fragment(result: Any) -> str:
    """Plain tables with no script, which every notebook viewer shows."""
    if not isinstance(result, Result | Study | Strength):
        table: str = result.to_frame().to_html(index=False, max_rows=MOST_ROWS_IN_JUPYTER, na_rep="")
        return table
    template = environment().get_template("jupyter.html")
    return template.render(report=result, kind=type(result).__name__, most=MOST_STACKS_IN_JUPYTER)
