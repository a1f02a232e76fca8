"""One column's base plate in the terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from selector.bases.design import UNCHECKED
from selector.reports.content import bases, notation, summary
from selector.results.bases import BasePlate
from selector.units import quantity_text


def render(result: BasePlate) -> RenderableType:
    footing, rules, units = result.footing, result.rules, result.rules.units
    title = f"Base plate for {footing.shape} ({summary.edition(rules.spec)} {rules.method.upper()})"
    lines = [(title, "bold")]
    if footing.plate:
        weight = notation.amount(footing.plate.weight_lb, "weight", units)
        lines.append((f"N x B x t = {bases.verdict(footing)}; {weight}", "bold"))
    elif footing.bearing_ratio is not None and footing.required_t is not None:
        needs = notation.amount(footing.required_t, "size", units, 2)
        lines.append((f"t required {needs}, bearing ratio {notation.ratio_text(footing.bearing_ratio)}", ""))
    lines += [(note, "" if footing.plate else "bold") for note in footing.notes]
    if footing.rods:
        spacing, gage = (
            quantity_text(side, "size", units) for side in (footing.rods.spacing, footing.rods.gage)
        )
        lines.append((f"The rods are {spacing} apart along N, and {gage} along B.", ""))
    listing = bases.forces([footing], units)
    rows = notation.aligned([row[2:] for row in (listing.headers, *listing.rows)], listing.align[2:])
    lines += [(row, "") for row in ("", *rows)]
    for case, blocks in bases.sheet(footing)[1:] if footing.plate else ():
        lines += [("", ""), (case, "bold")]
        cells = [
            [heading * (not n), line.symbol, line.value, line.equation]
            for heading, block in blocks
            for n, line in enumerate(block)
        ]
        lines += [(row, "") for row in notation.aligned(cells, "<<<<")]
    in_force = summary.rules_sentence(bases.rules_of_one(rules))
    lines += [("", ""), (UNCHECKED, ""), (f"Rules: {in_force}", "dim"), (summary.REVIEW, "dim")]
    return Group(*(Text(notation.visible(text), style=style) for text, style in lines))
