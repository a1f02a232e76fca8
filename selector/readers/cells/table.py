"""Finding the table on a sheet: its header, its units, and the rows that hold data."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any, Literal

from selector.building.assemble import LOADS
from selector.building.rows import problem
from selector.errors import Fault
from selector.readers.cells.headers import (
    COMPOSED,
    MAPPED,
    header_of,
    is_known,
    load_in,
    mapped_meaning,
    read_header,
    split_unit,
    with_unit,
)
from selector.readers.cells.level_names import is_roof
from selector.readers.cells.sheets import Cells, Sheet, is_blank, text_of
from selector.readers.cells.values import ERROR, has_number, is_dash
from selector.units import kinds_of, unit_size

# What the heights are of: each story, each member from end to end, or either of the two.
Measure = Literal["story", "length", "either"]

HEADER_SEARCH_ROWS = 100  # not counting blank ones
_TOTAL = re.compile(
    r"(grand |sub[ -]?)?(totals?|sum|[Σ∑])( (loads?|weight))?( (at|to|on) .+)? ?(\(.*\))?:?", re.I
)
_SUBTOTAL = re.compile(r"[Σ∑].*|(grand |sub[ -]?)?(totals?|sum)\b.*|.* (sub-?)?totals?:?", re.I)
_SENTENCE = re.compile(r"\S+\s+\S+\s+\S.*", re.S)
_NOTE_NUMBER = re.compile(r"\(?([0-9]{1,2}|[a-z])[.)]?|notes? ?[0-9]*:?|[-*•]+", re.I)
_NOTE = re.compile(
    r"((\w+ )?notes?\b|source\b|end\b|page\b|[#*`]|\S+\s+\S+\s+\S|\S+ [a-z]{3,}\.$).*", re.I | re.S
)
_NO_UNIT = ("", "text", "unitless", "unit", "units", "no", "no.", "ea", "each")


@dataclass(frozen=True)
class InputColumn:
    """One column of the user's table."""

    label: str  # as typed
    columns: tuple[str, ...] = ()  # that it fills; none when it is unknown
    unit: str = ""
    rank: int = 0


@dataclass(frozen=True)
class InputTable:
    sheet: Sheet
    header_row: int
    fields: list[InputColumn]
    records: list[tuple[int, Cells]]  # each with its row number
    remarks: list[tuple[int, str]]  # titles and footnotes
    problems: tuple[Fault, ...] = ()
    warnings: tuple[str, ...] = ()
    was_wide: bool = False
    notes: tuple[str, ...] = ()  # on how its layout was read
    totals: tuple[Any, ...] = ()  # the cells of its total rows

    def position(self, column: str) -> int | None:
        matches = [(field.rank, i) for i, field in enumerate(self.fields) if column in field.columns]
        return min(matches)[1] if matches else None

    @property
    def measure(self) -> Measure:
        """The height of a story is not the length of a column that passes one."""
        label = "" if (i := self.position("height")) is None else self.fields[i].label.casefold()
        if "length" in label and (not self.was_wide or self.position("base_level") is not None):
            return "length"
        return "story" if label and (self.was_wide or re.search("stor|floor", label)) else "either"

    @property
    def has_loads(self) -> bool:
        return any(column in LOADS for field in self.fields for column in field.columns)


def top_rows(sheet: Sheet) -> Iterator[int]:
    """Where a header may stand."""
    return islice((i for i, row in enumerate(sheet.rows) if not is_blank(row)), HEADER_SEARCH_ROWS)


def labels_of(cells: Cells) -> list[str]:
    # pandas calls a column without a header "Unnamed: 3".
    return ["" if (label := text_of(cell)).startswith("Unnamed: ") else label for cell in cells]


def spread(labels: list[str], width: int) -> list[str]:
    """Names of groups, each carried on over the blanks that follow it."""
    filled: list[str] = []
    for label in [*labels, *[""] * width][:width]:
        filled.append(label or (filled[-1] if filled else ""))
    return filled


def find_table(sheet: Sheet) -> InputTable | None:
    """The table under the row with the most known headers, if any row has two."""
    best: tuple[int, list[InputColumn]] | None = None
    most = 1
    for index in top_rows(sheet):
        # Rows of data can hold known words too: a mark D, a case named Dead.
        names_mark_or_level = best and {("mark",), ("level",)} & {f.columns for f in best[1]}
        if names_mark_or_level and most > 2 and any(map(has_number, sheet.rows[index])):
            break
        fields = header_fields(sheet, index)
        known = len({field.columns for field in fields if field.columns})
        if known > most and not is_units_row(sheet.rows[index]):
            best, most = (index, fields), known
    return None if best is None else table_under(sheet, *best)


def header_fields(sheet: Sheet, index: int) -> list[InputColumn]:
    """The fields of a header row, completed from a row of group names above it."""
    labels = labels_of(sheet.rows[index])
    has_groups = index and not mapped_meaning(f"row {index}", sheet.meanings)
    above = labels_of(sheet.rows[index - 1]) if has_groups else []
    labels += [""] * (len(above) - len(labels))
    above += [""] * (len(labels) - len(above))
    # A name that is merged over its columns stands in each. One that is typed once reaches to the next.
    is_merged = any(left and left == right for left, right in pairwise(above))
    groups = spread(above, len(labels))
    fields = []
    for i, (label, over, group) in enumerate(zip(labels, above, groups, strict=True)):
        header = header_of(label, sheet.meanings, i)
        joined = f"{group} {label}" if label else over
        if over != label and header.rank != MAPPED:
            whole = header_of(joined, sheet.meanings)
            # 'Dead' over 'Mx' is a moment, and 'Mux' over 'Top' one of its ends.
            completes = whole.columns and whole.rank != COMPOSED and (not header.columns or is_known(group))
            # 'Cumulative' over 'DL' qualifies it. A title, which starts over the marks, does not.
            qualifies = group != above[0] and (over or not is_merged) and load_in(joined)[0]
            if whole.rank == MAPPED or completes or (qualifies and header.columns != ("level",)):
                label, header = joined.strip(), whole
        unit = header.unit or _group_unit(group, header.columns)
        fields.append(InputColumn(label, header.columns, unit, header.rank))
    return fields


def _group_unit(group: str, columns: tuple[str, ...]) -> str:
    """The unit of 'Service loads (kN)' holds for the axial loads under it."""
    unit = split_unit(group)[1] if re.search(r"[(\[]|\bloads?\b", group, re.I) else ""
    return unit if columns and columns[0] in LOADS and LOADS[columns[0]].kind in kinds_of(unit) else ""


def unit_in(cell: object) -> str:
    """The unit in a cell of a units row; '' where it says that there is none."""
    text = text_of(cell).strip("()[]{} ")
    return "" if text.casefold().rstrip(":") in _NO_UNIT or is_dash(text) else text


def is_units_row(cells: Cells) -> bool:
    units = [unit for cell in cells if (unit := unit_in(cell))]
    return not any(map(has_number, cells)) and 2 * sum(bool(kinds_of(unit)) for unit in units) > len(units)


def table_under(sheet: Sheet, index: int, fields: list[InputColumn]) -> InputTable:
    remarks = [(i + 1, _joined(row)) for i, row in enumerate(sheet.rows[:index]) if not is_blank(row)]
    table = InputTable(sheet, index + 1, list(fields), [], remarks)
    header = [str(cell).casefold() for cell in sheet.rows[index]]
    names = [i for column in ("mark", "level") if (i := table.position(column)) is not None]
    problems, totals, units_row = list[Fault](), list[Any](), None
    for number, cells in enumerate(islice(sheet.rows, index + 1, None), start=index + 2):
        if is_blank(cells) or cells == units_row or _repeats(cells, header):
            continue
        filled = [cell for cell in cells if cell != ""] if "" in cells else cells
        if not table.records and units_row is None and is_units_row(cells):
            units_row = cells
            problems += _take_units(table.fields, cells, number)
        elif _is_prose(filled):
            remarks.append((number, _joined(cells)))
        elif _is_total(cells, names, filled):
            totals += filled
        else:
            table.records.append((number, cells))
    totals += _take_unlabelled_totals(table.records, names)
    warnings: list[str] = []
    if sheet.origin == "text":
        problems += _misaligned(table, len(header))
        warnings += _cut_short(table)
    return replace(table, problems=tuple(problems), warnings=tuple(warnings), totals=tuple(totals))


def _repeats(cells: Cells, header: list[str]) -> bool:
    """A printed report repeats its header, and one who types it again may use other capitals."""
    if str(cells[0]).casefold() != header[0]:
        return False
    typed = [str(cell).casefold() for cell in cells]
    return (
        len(typed) > 1
        and all(a == b for a, b in zip(typed, header, strict=False))
        and is_blank(cells[len(header) :])
    )


def _take_unlabelled_totals(records: list[tuple[int, Cells]], names: list[int]) -> Cells:
    """Take out the rows that have no names, and hold the sums of the rows since the last such total."""
    kept, totals = list[tuple[int, Cells]](), list[Any]()
    start = misses = 0
    for number, cells in records:
        if names and all(cells[i] == "" for i in names if i < len(cells)):
            # Further cases of a segment have no names either. To try each of them would take too long.
            if (not misses or number == records[-1][0]) and _holds_sums(cells, kept[start:]):
                start = len(kept)
                totals += cells
                continue
            misses += 1
        kept.append((number, cells))
    records[:] = kept
    return totals


def _holds_sums(cells: Cells, records: list[tuple[int, Cells]]) -> bool:
    return len(records) > 1 and all(
        math.isclose(
            _amount(cell),
            sum(_amount(above[i]) for _, above in records if i < len(above)),
            rel_tol=0.002,  # a text file holds rounded figures
        )
        for i, cell in enumerate(cells)
        if cell != ""
    )


def _amount(cell: object) -> float:
    try:
        return 0.0 if is_dash(str(cell)) else float(str(cell).replace(",", ""))
    except ValueError:
        return math.nan


def _joined(cells: Cells) -> str:
    return " ".join(dict.fromkeys(text_of(cell) for cell in cells if cell != ""))


def _take_units(fields: list[InputColumn], cells: Cells, number: int) -> Iterator[Fault]:
    for i, (field, cell) in enumerate(zip(fields, cells, strict=False)):
        # A header that is merged over two rows stands in both.
        if (unit := unit_in(cell)) and cell != field.label:
            own = read_header(field.label).unit
            if own and not same_unit(own, unit):
                yield problem(number, field.label, f"the header says {own}, this row {unit}. Keep one.")
            fields[i] = InputColumn(field.label, with_unit(field.columns, unit), unit, field.rank)


def same_unit(a: str, b: str) -> bool:
    return a == b or any(unit_size(a, kind) == unit_size(b, kind) for kind in kinds_of(a))


def _is_prose(filled: Cells) -> bool:
    """Whether a row's filled cells are a footnote, with or without its number, or a ruled line."""
    first = filled[0]
    if len(filled) == 2 and _NOTE_NUMBER.fullmatch(text_of(first)):
        return isinstance(filled[1], str) and bool(_SENTENCE.fullmatch(filled[1]))
    if not isinstance(first, str):
        return False
    if first[0] in "-=_:" and all(isinstance(cell, str) and not cell.strip("-=_: ") for cell in filled):
        return True
    return (
        all(cell == first for cell in filled) and bool(_NOTE.fullmatch(first)) and not ERROR.fullmatch(first)
    )


def _is_total(cells: Cells, names: list[int], filled: Cells) -> bool:
    named = [cells[i] for i in names if i < len(cells) and cells[i] != ""]
    # 'A-1 Total' without a level is a sum; with one, or in a table without levels, it may be a mark.
    total = _TOTAL if len(named) == len(names) else _SUBTOTAL
    return any(map(total.fullmatch, map(str, named or filled)))


def _misaligned(table: InputTable, width: int) -> Iterator[Fault]:
    """Rows of text whose cells may stand under the wrong headers."""
    loads, level = _load_positions(table), table.position("level")
    ragged = len({len(cells) for _, cells in table.records}) > 1
    for number, cells in table.records:
        if len(cells) > width:
            split_number = ragged and re.search(r"(^|,)[0-9]{1,3},[0-9]{3}\b", ",".join(cells))
            if split_number or not is_blank(cells[width:]):
                yield Fault(
                    f"{len(cells)} cells under {width} headers. Put a number such as 1,250 in"
                    " quotation marks, or give each column a header.",
                    "cell",
                    number,
                )
        elif loads and 1 < len(cells) <= loads[-1]:
            lacks = {table.fields[i].columns[0] for i in loads if i >= len(cells)}
            if level is not None and level < len(cells) and is_roof(cells[level]):
                lacks.discard("live")
            if len(cells) <= loads[0] or lacks & {"dead", "live", "pu", "pa"}:
                yield problem(
                    number,
                    table.fields[len(cells)].label,
                    f"the row ends after {len(cells)} of {width} cells, so a load may be lost."
                    " Add a separator for each blank cell.",
                )


def _load_positions(table: InputTable) -> list[int]:
    return [i for i, field in enumerate(table.fields) if LOADS.keys() & field.columns]


def _cut_short(table: InputTable) -> Iterator[str]:
    """Those who type a file leave off the blank cells at the end of a row."""
    last = max(_load_positions(table), default=0)
    if short := [str(number) for number, cells in table.records if 2 < len(cells) <= last]:
        yield (
            f"Rows that end before the column {table.fields[last].label}, whose missing cells are read as"
            f" blank: {', '.join(short[:10])}{' ...' * (len(short) > 10)}. Check that no cell was left out."
        )
