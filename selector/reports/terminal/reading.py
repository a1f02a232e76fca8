"""What the terminal shows of how a file was understood."""

from collections.abc import Iterator

from selector.building.building import HeaderUse
from selector.reports.content.notation import amount, counted
from selector.reports.terminal.renderer import Bullets, Printout, Section, lay_out
from selector.results.reading import Reading
from selector.results.tables import text_table

_WITHOUT_COLUMNS = {
    "ignored": "left out, as asked",
    "note": "a note",
    "total": "worked out from the loads",
    "result": "a result, not an input",
    "unread": "NOT READ",
}


def render(reading: Reading, width: int) -> Printout:
    return lay_out(_sections(reading), width)


def _sections(reading: Reading) -> Iterator[Section]:
    building = reading.building
    yield Section(heading=f"Reading: {building.source}")
    if uses := [(use.letter, use.header, _meaning(use), use.unit) for use in building.headers]:
        yield Section(text_table(("", "Header", "Meaning", "Unit"), "<<<<", uses), heading="Headers")
    if levels := [level for level in building.levels if level]:
        yield Section(", ".join(levels), heading=f"{counted(len(levels), 'level')}, from the lowest")
    counts = f"{counted(len(reading.marks), 'mark')}, {counted(len(building.segments), 'segment')}"
    yield Section(", ".join(reading.marks), heading=counts)
    if totals := [
        (name, amount(kips, "force", reading.rules.units, 1)) for name, kips in reading.totals.items()
    ]:
        summing = "applied at each level" if reading.rules.loads == "per-level" else "summed from above"
        yield Section(
            text_table(("", ""), "<>", totals), heading=f"Load totals, unreduced (loads are {summing})"
        )
    if reading.notes:
        yield Section(Bullets(reading.notes), heading="How the input was read")
    if building.unread:
        yield Section(", ".join(building.unread), heading="Not read, and could bear on the answer")


def _meaning(use: HeaderUse) -> str:
    meaning = ", ".join(use.columns) or _WITHOUT_COLUMNS.get(use.use, use.use)
    return f"{meaning} (from --columns)" if use.use == "mapped" else meaning
