"""What the terminal shows of one column's base plate."""

from collections.abc import Iterator

from selector.bases.design import UNCHECKED, Footing
from selector.reports.content import bases, notation, summary
from selector.reports.terminal.renderer import Block, Paragraph, Printout, Section, lay_out
from selector.results.bases import BasePlate
from selector.results.tables import Table, text_table
from selector.units import Units, quantity_text


def render(result: BasePlate, width: int) -> Printout:
    footing = result.footing
    rules = result.rules
    title = f"Base plate for {footing.shape} ({summary.edition(rules.spec)} {rules.method.upper()})"
    in_force = summary.rules_sentence(bases.rules_of_one(rules))
    sections = [
        Section(*_verdict(footing, rules.units), heading=title),
        Section(_forces(footing, rules.units)),
        *_calculation(footing),
        Section(UNCHECKED, Paragraph(f"Rules: {in_force}", "dim"), Paragraph(summary.REVIEW, "dim")),
    ]
    return lay_out(sections, width)


def _verdict(footing: Footing, units: Units) -> Iterator[Block]:
    if footing.plate:
        weight = notation.amount(footing.plate.weight_lb, "weight", units)
        yield Paragraph(f"N x B x t = {bases.verdict(footing)}; {weight}", "bold")
    elif footing.bearing_ratio is not None and footing.required_t is not None:
        needs = notation.amount(footing.required_t, "size", units, 2)
        yield f"t required {needs}, bearing ratio {notation.ratio_text(footing.bearing_ratio)}"
    for note in footing.notes:
        yield Paragraph(note, "" if footing.plate else "bold")
    if footing.rods:
        spacing = quantity_text(footing.rods.spacing, "size", units)
        gage = quantity_text(footing.rods.gage, "size", units)
        yield f"The rods are {spacing} apart along N, and {gage} along B."


def _forces(footing: Footing, units: Units) -> Table:
    """Without the columns for its mark and shape."""
    table = bases.forces([footing], units)
    return Table(table.fields[2:], [row[2:] for row in table.rows])


def _calculation(footing: Footing) -> Iterator[Section]:
    if not footing.plate:
        return
    for case, blocks in bases.sheet(footing)[1:]:
        rows = [
            ["" if n else heading, line.symbol, line.value, line.equation]
            for heading, block in blocks
            for n, line in enumerate(block)
        ]
        yield Section(text_table(("", "", "", ""), "<<<<", rows), heading=case)
