"""A table as it is printed or drawn: blocks under headings, and rows that describe no segment."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from selector.building.assemble import LOADS
from selector.building.rows import problem
from selector.errors import listed
from selector.readers.cells.headers import MAPPED, split_unit, squeezed
from selector.readers.cells.level_names import is_foundation, rank_of
from selector.readers.cells.sheets import Cells, text_of
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.cells.values import LOWEST_STORY, has_number, is_dash
from selector.units import kinds_of, plain_text

_NAME = r"(?=\S*[0-9]|[A-Z]{1,2}$|[A-Z][-/])[^\W_].{0,200}"
_MARK_HEADING = re.compile(
    rf"(?i:(?:col(?:umn)?s?\.? )?(?:col(?:umn)?s?|line|grid(?: ?line)?|mark|location|stack)s?\.?(?: no\.?| id)?)"
    rf"(?: ?[:#=] ?| - | )({_NAME})"
)
_BARE_MARK = re.compile(r"[A-Z]{1,3}[-/. ]?[0-9][\w./-]*|[0-9.]+[-/][A-Z]{1,2}")
_HARDWARE = re.compile(
    r"(base|cap|bearing|level+ing|setting) ?(plate|pl\b)|anchor|splice|grout|embed|dowel|shear lug"
    r"|(b\.?pl?|a\.? ?[br]|rods?|bolts?|welds?|details?|plate|piers?|pedestals?|footings?|ftg|pile ?caps?)\b",
    re.I,
)
_REMARK = re.compile(r"(notes?|remarks?|comments?):?", re.I)
_FIGURE = re.compile(r"""[-+(]? ?[0-9.,]+([ '"/-][0-9 '"/.,-]*)?( ?[a-wA-W][a-zA-Z-]*)?\)?""")
_ZERO = re.compile("[-0.,'\" ]+")


def is_figure(cell: object) -> bool:
    """Whether a cell is a quantity, as 305 kips is, and the plate 18x18x1 is not."""
    return has_number(cell) and bool(_FIGURE.fullmatch(plain_text(text_of(cell))))


def text_at(cells: Cells, position: int | None) -> str:
    """Blank where the table has no such column, or the row ends before it."""
    return text_of(cells[position]) if position is not None and position < len(cells) else ""


def texts_at(table: InputTable, position: int | None) -> list[str]:
    if position is None:
        return []
    column = [cells[position] if position < len(cells) else "" for _, cells in table.records]
    return [cell if type(cell) is str else text_of(cell) for cell in column]


def with_note(table: InputTable, note: str) -> InputTable:
    return replace(table, notes=(*table.notes, note))


def with_warning(table: InputTable, warning: str) -> InputTable:
    return replace(table, warnings=(*table.warnings, warning))


def with_cell(cells: Cells, position: int, cell: object) -> Cells:
    return [*cells[:position], *[""] * (position - len(cells)), cell, *cells[position + 1 :]]


def with_column(
    table: InputTable, field: InputColumn, names: Mapping[int, str], instead: int | None
) -> InputTable:
    """The table with `names`, by row number, in place of the column `instead`, or else as a last column."""
    i = max(len(table.fields), *(len(cells) for _, cells in table.records)) if instead is None else instead
    fields = [*table.fields, *[InputColumn("")] * (i - len(table.fields))]
    fields[i : i + 1] = [field]
    records = [
        (number, with_cell(cells, i, names[number])) for number, cells in table.records if number in names
    ]
    return replace(with_records(table, records), fields=fields)


def with_repeats_refused(table: InputTable) -> InputTable:
    """A header that is repeated with a change, such as other units, would leave its rows under the first."""
    labels = [field.label.casefold() for field in table.fields]
    names = [i for name in ("mark", "level") if (i := table.position(name)) is not None and labels[i]]
    repeats = {k for i in names for k, text in enumerate(texts_at(table, i)) if text.casefold() == labels[i]}
    for number, cells in (table.records[k] for k in sorted(repeats)):
        typed = [text_at(cells, i) for i in range(len(labels))]
        changed = [
            text for text, label in zip(typed, labels, strict=True) if text.casefold() not in ("", label)
        ]
        if changed and not any(map(has_number, cells)):
            cause = (
                f"repeats the header of row {table.header_row}, but with {', '.join(changed)}. A sheet has one"
                " header: give all rows the same columns and units, or move these to another sheet or file."
            )
            return replace(table, problems=(*table.problems, problem(number, "", cause)))
    return table


def without_hardware(table: InputTable, labels: Sequence[int | None]) -> InputTable:
    """Without the rows of base plates, anchor rods and remarks. `labels` are the columns that may name them."""
    cells = {text for i in labels for text in texts_at(table, i)}
    names = {cell for cell in cells if _HARDWARE.match(cell) or _REMARK.fullmatch(cell)}
    if not names:
        return table
    records, remarks, passed = [], list(table.remarks), dict[str, None]()
    for number, row in table.records:
        name = next((text_at(row, i) for i in labels if text_at(row, i) in names), None)
        if name is None or _is_level_row(table, name, row):
            records.append((number, row))
        elif _REMARK.fullmatch(name):
            remarks += [(number, text_of(cell)) for cell in dict.fromkeys(row) if cell not in ("", name)]
        else:
            passed[name] = None
    table = replace(with_records(table, records), remarks=remarks)
    return with_note(table, f"Rows that are not sized: {listed(list(passed), 8)}.") if passed else table


def _is_level_row(table: InputTable, name: str, row: Cells) -> bool:
    """'Splice 1' with a height is a level, and so is a footing with an elevation or a load."""
    for field, cell in zip(table.fields, row, strict=False):
        if field.columns == ("elevation",) and cell != "" and not is_dash(text_of(cell)):
            return True
        counts = field.columns == ("height",) or LOADS.keys() & field.columns
        if (counts or (not field.columns and is_foundation(name))) and is_figure(cell):
            return True
    return False


def with_ends(table: InputTable) -> InputTable:
    """Columns such as From and To, or Bottom and Top, hold levels or elevations. Their cells say which."""
    low, high = (_position(table, words) for words in ("from|bottom|bot|base|start", "to|top|end"))
    if low is None and table.position("base_level") is None:
        low = table.position("level")  # Level, To
    if low is None or high is None or low == high:
        return table
    fields = list(table.fields)
    for i, column in zip((low, high), _held_by_ends(table, low, high), strict=False):
        fields[i] = InputColumn(fields[i].label, (column,), fields[i].unit)
    return replace(table, fields=fields)


def _position(table: InputTable, words: str) -> int | None:
    """The first column whose header is one of these words, unless the user has given it a meaning."""
    names = (squeezed(split_unit(field.label)[0]) if field.rank != MAPPED else "" for field in table.fields)
    return next((i for i, name in enumerate(names) if re.fullmatch(words, name)), None)


def _held_by_ends(table: InputTable, low: int, high: int) -> tuple[str, ...]:
    if any("length" in kinds_of(table.fields[i].unit) for i in (low, high)):
        return "base_elevation", "elevation"
    pairs = list(filter(all, zip(texts_at(table, low), texts_at(table, high), strict=True)))
    has_level = table.position("level") not in (None, low, high)
    if pairs and table.position("elevation") is None and all(_are_elevations(*pair) for pair in pairs):
        # Beside a level and a height, bare numbers under Top and Bottom could as well be moments.
        return () if has_level and table.position("height") is not None else ("base_elevation", "elevation")
    bottoms = {bottom for bottom, _ in pairs}
    are_levels = any(top in bottoms or rank_of(top) for _, top in pairs)
    return ("base_level", "level") if are_levels and not has_level else ()


def _are_elevations(low: str, high: str) -> bool:
    """Floors are numbered one by one, and no story is that low."""
    if all(re.fullmatch("-?[0-9]{1,3}", end) for end in (low, high)):
        return int(high) - int(low) >= LOWEST_STORY
    return all(is_figure(end) or end.strip("0.,'\"- ") == "" for end in (low, high)) and not any(
        re.search("(st|nd|rd|th|f|b)$", end, re.I) for end in (low, high)
    )


def with_records(table: InputTable, records: list[tuple[int, Cells]]) -> InputTable:
    """What was wrong with the rows that are left out no longer matters."""
    gone = {number for number, _ in table.records} - {number for number, _ in records}
    return replace(table, records=records, problems=tuple(f for f in table.problems if f.row not in gone))


def without_base_heights(table: InputTable) -> InputTable:
    """A height of zero on a foundation's row is no height."""
    level, height = table.position("level"), table.position("height")
    records = list(table.records)
    for i, name in enumerate(texts_at(table, level)):
        number, cells = records[i]
        if height is not None and is_foundation(name) and _ZERO.fullmatch(text_at(cells, height)):
            records[i] = number, with_cell(cells, height, "")
    return replace(table, records=records)


def under_headings(table: InputTable) -> InputTable:
    """Headings such as 'Column Line 1-A' or 'Level 3' as a column, where the table's own columns lack it."""
    mark, level = table.position("mark"), table.position("level")
    if not table.has_loads or (mark is None and level is None):
        return table
    if level is None:
        return _by_headings(table, "level", _headings(table, _level_heading), None)
    if mark is None:
        headings = _headings(table, _mark_heading)
        bare = _headings(table, lambda text: text if _BARE_MARK.fullmatch(text) else None)
        return _by_headings(table, "mark", headings or (bare if len(bare) > 1 else {}), None)
    # RAM numbers the columns anew on each level, so that a stack has no one number.
    if table.fields[mark].rank in (0, MAPPED) or not any(_mark_heading(text) for _, text in table.remarks):
        return table
    headings = _headings(table, _mark_heading)
    names = _names_by_row(table, headings)
    rows = [(names[number], cells) for number, cells in table.records if number in names]
    numbered = all(text_at(cells, mark).isdecimal() for _, cells in rows)
    stacks = len({(name, text_at(cells, level)) for name, cells in rows}) == len(rows)
    return _by_headings(table, "mark", headings, mark) if numbered and stacks else table


def _mark_heading(text: str) -> str | None:
    match = _MARK_HEADING.fullmatch(text)
    return match[1] if match else None


def _level_heading(text: str) -> str | None:
    name = re.sub(r"^(level|stor(e)?y|floor) ?: ?", "", text, flags=re.I)
    return name if name != text or rank_of(name) is not None else None


def _headings(table: InputTable, name_in: Callable[[str], str | None]) -> dict[int, str]:
    """By row number. A heading fills one cell, or two as in 'Column Line:', '1-A'."""
    headings = {}
    for number, cells in enumerate(table.sheet.rows, start=1):
        filled = list(dict.fromkeys(text_of(cell) for cell in cells if cell != ""))
        alone = len(filled) == 1 or (
            len(filled) == 2 and not re.search("[0-9]", filled[0]) and name_in is _mark_heading
        )
        if alone and number != table.header_row and (name := name_in(" ".join(filled))):
            headings[number] = name
    return headings


def _names_by_row(table: InputTable, headings: Mapping[int, str]) -> dict[int, str]:
    """The heading over each record, by its row number; '' for those above the first."""
    name, names = "", {}
    for number in sorted({number for number, _ in table.records} | headings.keys()):
        if number in headings:
            name = headings[number]
        else:
            names[number] = name
    return names


def _by_headings(
    table: InputTable, column: str, headings: Mapping[int, str], instead: int | None
) -> InputTable:
    names = _names_by_row(table, headings)
    blocks = set(names.values())
    if "" in blocks or len(blocks) < (2 if column == "level" else 1):
        return table
    note = f"Each block takes its {column} from its heading"
    note += "." if instead is None else f", and not from {table.fields[instead].label}."
    remarks = [
        (number, text) for number, text in table.remarks if number not in headings or " " in headings[number]
    ]
    table = with_column(table, InputColumn("(headings)", (column,)), names, instead)
    return with_note(replace(table, remarks=remarks), note)
