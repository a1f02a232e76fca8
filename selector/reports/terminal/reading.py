"""How a file was understood, for the terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from selector.building.building import HeaderUse
from selector.reports.content.notation import aligned, amount, counted, visible
from selector.results.reading import Reading

_WITHOUT_COLUMNS = {
    "ignored": "left out, as asked",
    "note": "a note",
    "total": "worked out from the loads",
    "result": "a result, not an input",
    "unread": "NOT READ",
}


def render(reading: Reading) -> RenderableType:
    building, units = reading.building, reading.rules.units
    headers = [(use.letter, use.header, _meaning(use), use.unit) for use in building.headers]
    levels = [level for level in building.levels if level]
    marks = f"{counted(len(reading.marks), 'mark')}, {counted(len(building.segments), 'segment')}"
    summing = "applied at each level" if reading.rules.loads == "per-level" else "summed from above"
    totals = [(name, amount(kips, "force", units, 1)) for name, kips in reading.totals.items()]
    sections = {
        "Headers": aligned([("", "Header", "Meaning", "Unit"), *headers], "<<<<") if headers else [],
        f"{counted(len(levels), 'level')}, from the lowest": [", ".join(levels)] if levels else [],
        marks: [", ".join(reading.marks)],
        f"Load totals, unreduced (loads are {summing})": aligned(totals, "<<"),
        "How the input was read": reading.notes,
        "Not read, and could bear on the answer": [", ".join(building.unread)] if building.unread else [],
    }
    parts = [Text(visible(f"Reading: {building.source}"), "bold")]
    for title, lines in sections.items():
        if lines:
            parts += [Text(), Text(title, "bold"), *(Text(visible(line)) for line in lines)]
    return Group(*parts)


def _meaning(use: HeaderUse) -> str:
    meaning = ", ".join(use.columns) or _WITHOUT_COLUMNS.get(use.use, use.use)
    return meaning + " (from --columns)" * (use.use == "mapped")
