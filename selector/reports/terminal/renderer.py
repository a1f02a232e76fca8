"""Turns sections of paragraphs and tables into lines for a terminal, with control characters spelled out.

Lines are laid out here, in ASCII, and not by rich's tables: those take many seconds over a large
building's cells, and cut a name short where it does not fit.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, NamedTuple

from rich.cells import cell_len
from rich.style import Style

from selector.reports.content import notation
from selector.results.tables import Table

USUAL_WIDTH = 80  # characters
NARROWEST_WRAP = 16
GUTTER = "  "

Emphasis = Literal["", "bold", "dim"]
Row = Sequence[str]


class Paragraph(NamedTuple):
    text: str
    emphasis: Emphasis = ""


class Phrases(NamedTuple):
    """Joined by semicolons, on lines that break between them."""

    phrases: Sequence[str]
    emphasis: Emphasis = ""


class Bullets(NamedTuple):
    texts: Sequence[str]


class Facts(NamedTuple):
    """Each a label, and the text beside it."""

    pairs: Sequence[tuple[str, str]]


class Bands(NamedTuple):
    """A table cut into as many bands as the width needs, each with the first column and the rows that it fills."""

    table: Table
    subheaders: Sequence[Sequence[Sequence[str]]]  # rows under the headers; each cell is a list of names


Block = str | Paragraph | Phrases | Bullets | Facts | Bands | Table


class Section:
    """A blank line sets it apart. The first one's heading is the title."""

    def __init__(self, *blocks: Block, heading: str = "") -> None:
        self.blocks = (Paragraph(heading, "bold"), *blocks) if heading else blocks


class _Line(NamedTuple):
    text: str
    emphasis: Emphasis = ""


@dataclass(frozen=True)
class Printout:
    lines: Sequence[_Line]

    @property
    def plain(self) -> str:
        return "\n".join(line.text.rstrip() for line in self.lines)

    @property
    def styled(self) -> str:
        """With escape codes."""
        return "\n".join(Style.parse(line.emphasis).render(line.text.rstrip()) for line in self.lines)


def lay_out(sections: Iterable[Section], width: int) -> Printout:
    lines: list[_Line] = []
    for section in sections:
        if lines:
            lines.append(_Line(""))
        for block in section.blocks:
            lines += _block(block, width)
    return Printout(lines)


def fill(items: Sequence[str], width: float, separator: str = "") -> list[str]:
    """Lines of so many characters, where a wide one counts as two."""
    return notation.fill(items, width, separator, cell_len)


def width_of(texts: Iterable[str]) -> int:
    """Of the widest, as it will be shown."""
    return max((cell_len(notation.visible(text)) for text in texts), default=0)


def pad(text: str, size: int, align: str = "<") -> str:
    text = notation.visible(text)
    padding = " " * (size - cell_len(text))
    return text + padding if align == "<" else padding + text


def _block(block: Block, width: int) -> Iterable[_Line]:
    match block:
        case str():
            return map(_Line, _wrap(block, width))
        case Paragraph(text, emphasis):
            return (_Line(line, emphasis) for line in _wrap(text, width))
        case Phrases(phrases, emphasis):
            return (_Line(line, emphasis) for line in fill(phrases, width, ";"))
        case Bullets(texts):
            return (line for text in texts for line in _hanging("- ", text, width))
        case Facts(pairs):
            indent = width_of(label for label, _ in pairs) + len(GUTTER)
            return (
                line for label, text in pairs for line in _hanging(pad(label, indent), text, width, "bold")
            )
        case Bands():
            return _bands(block, width)
        case Table():
            return _table(block, width)


def _wrap(text: str, width: int) -> list[str]:
    return fill(text.split(" "), max(width, 1))


def _hanging(label: str, text: str, width: int, emphasis: Emphasis = "") -> Iterator[_Line]:
    indent = cell_len(label)
    first, *rest = _wrap(text, width - indent)
    yield _Line(label + first, emphasis)
    yield from (_Line(" " * indent + line) for line in rest)


def _table(table: Table, width: int) -> Iterator[_Line]:
    """A narrow terminal gets it in bands. Elsewhere, as in a pipe, each row stays in one piece."""
    sizes = _fitted_sizes(table, width)
    bands = _cut(sizes, width) if width < USUAL_WIDTH else [list(range(len(sizes)))]
    head = [table.headers] if any(table.headers) else []
    for n, columns in enumerate(bands):
        if n:
            yield _Line("")
        own = {i: sizes[i] for i in columns}
        align = [table.fields[i].align for i in columns]
        top, body, foot = (_wrapped(rows, own) for rows in (head, table.rows, table.footer))
        yield from _ruled(top, body, foot, list(own.values()), align)


def _wrapped(rows: Iterable[Row], sizes: dict[int, int]) -> list[Row]:
    """The columns that have a size, with further rows for the cells that need them."""
    lines: list[Row] = []
    for row in rows:
        lines += zip_longest(*(_wrap(row[i], size) for i, size in sizes.items()), fillvalue="")
    return lines


def _fitted_sizes(table: Table, width: int) -> list[int]:
    """Columns of text wrap as far as the width needs, the last one first. Figures are never broken."""
    columns = list(zip(table.headers, *table.rows, *table.footer, strict=True))
    sizes = list(map(width_of, columns))
    for i in reversed(range(len(columns))):
        excess = len(_rule(sizes)) - width
        if excess <= 0 or table.fields[i].align != "<":
            continue
        narrowest = NARROWEST_WRAP
        if i < len(columns) - 1:  # it may hold the row's name, which stays whole
            narrowest = max(narrowest, width_of(" ".join(columns[i]).split(" ")))
        sizes[i] = min(sizes[i], max(sizes[i] - excess, narrowest))
    return sizes


def _bands(bands: Bands, width: int) -> Iterator[_Line]:
    table = bands.table
    needs = list(map(width_of, zip(table.headers, *table.rows, *table.footer, strict=True)))
    room = max(width - needs[0] - len(GUTTER), NARROWEST_WRAP)
    for row in bands.subheaders:
        longest = (width_of([f"{name}," for name in names[:-1]] + [names[-1]]) for names in row)
        needs = [max(need, min(size, room)) for need, size in zip(needs, longest, strict=True)]
    for n, columns in enumerate(_cut(needs, width)):
        if n:
            yield _Line("")
        yield from _band(bands, {i: needs[i] for i in columns}, width)


def _cut(needs: Sequence[int], width: int) -> list[list[int]]:
    """The columns of each band, which all begin with the first. A blank column is in none."""
    bands: list[list[int]] = []
    used = width
    for i, needed in enumerate(needs[1:], start=1):
        if not needed:
            continue
        if used + len(GUTTER) + needed > width:
            bands.append([0])
            used = needs[0]
        bands[-1].append(i)
        used += len(GUTTER) + needed
    return bands


def _band(bands: Bands, needs: dict[int, int], width: int) -> Iterator[_Line]:
    """`needs` has the least size of each of its columns."""
    table = bands.table

    def filled(rows: Iterable[Row]) -> list[Row]:
        own = ([row[i] for i in needs] for row in rows)
        return [row for row in own if any(row[1:])]

    # Spare room goes to the lists of names, which then need fewer lines.
    spare = max(width - len(_rule(needs.values())), 0) // (len(needs) - 1)
    head: list[Row] = [[table.fields[i].header(table.units) for i in needs]]
    for row in bands.subheaders:
        head += zip_longest(*(fill(row[i], need + spare, ",") for i, need in needs.items()), fillvalue="")
    sizes = list(map(max, needs.values(), map(width_of, zip(*head, strict=True))))
    align = [table.fields[i].align for i in needs]
    return _ruled(head, filled(table.rows), filled(table.footer), sizes, align)


def _ruled(
    head: Sequence[Row], body: Sequence[Row], foot: Sequence[Row], sizes: Sequence[int], align: Sequence[str]
) -> Iterator[_Line]:
    """The look of every table. A blank column is left out, and so is the rule under no headers."""

    def lines(rows: Sequence[Row], emphasis: Emphasis = "") -> Iterator[_Line]:
        for row in rows:
            yield _Line(GUTTER.join(filter(None, map(pad, row, sizes, align))), emphasis)

    if head:
        yield from lines(head, "bold")
        yield _Line(_rule(sizes))
    yield from lines(body)
    if foot:
        yield _Line(_rule(sizes))
        yield from lines(foot)


def _rule(sizes: Iterable[int]) -> str:
    return GUTTER.join("-" * size for size in sizes if size)
