"""The wide layout, with levels down and marks across, and what its header says that each cell holds."""

import re
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

from selector.building.assemble import LOADS
from selector.limits import MAX_LEVELS
from selector.readers.cells.headers import MAPPED, header_of, read_header, split_unit, squeezed
from selector.readers.cells.level_names import are_levels
from selector.readers.cells.load_names import is_qualifier
from selector.readers.cells.sheets import Sheet, is_date, text_of
from selector.readers.cells.table import InputColumn, InputTable, labels_of, spread, table_under, top_rows
from selector.readers.layouts.blocks import text_at, texts_at, without_hardware
from selector.readers.layouts.deleted import without_deleted

_ROW_LABELS = ("load", "loads", "loadtype", "type", "item", "quantity", "loadcase", "case")
_OF_STORY = (("height",), ("elevation",), ("base_level",), ("base_elevation",))
_NOTES = re.compile("notes?|remarks?|comments?")
_ASIDE = re.compile(f"{_NOTES.pattern}|(grand|sub)?totals?|sum")
_FACTORED = re.compile(
    r"(?<![\w-])(?<!not )(?<!non )factored( (axial|column|col\.?))* (loads?|forces?)\b", re.I
)


@dataclass(frozen=True)
class Strip:
    """One column of a wide table."""

    position: int
    mark: Any
    holds: tuple[InputColumn, ...]  # empty when the row or the title says; several for cells like 120/45


@dataclass(frozen=True)
class Wide:
    table: InputTable  # its known fields hold for every mark
    strips: list[Strip]
    row_labels: int | None  # the position of a column that says what each row holds
    title: tuple[InputColumn, ...]  # what a title or the sheet's name says that the cells hold

    @property
    def sheet(self) -> Sheet:
        return self.table.sheet

    @property
    def has_loads(self) -> bool:
        """Whether the table itself says what its cells hold."""
        return bool(self.title or self.row_labels is not None or any(strip.holds for strip in self.strips))


def quantities(text: str) -> tuple[InputColumn, ...]:
    """'Pu (kips)' or 'DL/LL' as fields; nothing for any other text.

    A load keeps the user's words as its label, since they may say whether it is summed.
    """
    name, unit = split_unit(text)
    fields = []
    for part in name.split("/"):
        header = read_header(f"{part} ({unit})" if unit else part)
        if not header.columns or header.columns[0] in ("mark", "level"):
            return ()
        words = f"{part.strip()} ({name})" if part != name and " " in name else part
        label = words if header.columns[0] in LOADS else header.columns[0]
        fields.append(InputColumn(label, header.columns, header.unit))
    return tuple(fields)


def _is_level(label: str) -> bool:
    return read_header(re.split(r"[/\\]", label)[0]).columns == ("level",)


def _level_position(sheet: Sheet, index: int) -> int | None:
    for i, label in enumerate(labels_of(sheet.rows[index])):
        if label and (_is_level(label) or header_of(label, sheet.meanings, i).columns == ("level",)):
            return i
    # On a drawing, the corner above the levels is blank, or heads the row of marks.
    first, *others = labels_of(sheet.rows[index])
    below = [text_of(row[0]) for row in sheet.rows[index + 1 : index + 1 + MAX_LEVELS] if row]
    corner = not first or read_header(first).columns == ("mark",)
    return 0 if corner and any(map(_is_shared, others)) and are_levels(below) else None


def find_wide(sheet: Sheet) -> Wide | None:
    index = next((i for i in top_rows(sheet) if _level_position(sheet, i) is not None), None)
    if index is None:
        return None
    index, labels, groups = _header_rows(sheet, index)
    fields = [_shared_field(sheet, i, labels[i], groups[i]) for i in range(len(labels))]
    if not any(field.columns == ("level",) for field in fields) and not fields[0].columns:
        fields[0] = InputColumn("Level", ("level",))
    if any(field.columns and field.columns[0] in LOADS for field in fields):
        return None
    table = table_under(sheet, index, fields)
    row_labels = _row_labels(table)
    if row_labels is not None:
        table.fields[row_labels] = InputColumn(fields[row_labels].label or "(row labels)")
    table = without_hardware(table, [table.position("level"), row_labels])
    by_mark = _are_quantities(list(compress(labels, groups)))
    strips = [
        _strip(table, i, groups[i], by_mark)
        for i, field in enumerate(fields)
        if field.label and is_free(field) and i != row_labels and not _ASIDE.fullmatch(squeezed(field.label))
    ]
    return Wide(_with_notes_read(table), strips, row_labels, _title(table)) if strips else None


def _with_notes_read(table: InputTable) -> InputTable:
    """A column of notes belongs to no mark. It may delete a row, and its other cells are footnotes."""
    asides = [i for i, field in enumerate(table.fields) if _NOTES.fullmatch(squeezed(field.label))]
    table = without_deleted(table, asides)
    notes = [(number, text) for number, cells in table.records for i in asides if (text := text_at(cells, i))]
    return replace(table, remarks=[*table.remarks, *notes])


def _title(table: InputTable) -> tuple[InputColumn, ...]:
    titles = [text for number, text in reversed(table.remarks) if number < table.header_row]
    return next(filter(None, map(_title_quantities, (*titles, table.sheet.name))), ())


def is_free(field: InputColumn) -> bool:
    return not field.columns and field.rank != MAPPED


def _row_labels(table: InputTable) -> int | None:
    """The column that says what each row holds: by its header, or because its cells name a load or the size."""
    free = [i for i, field in enumerate(table.fields) if is_free(field)]
    for i in free:
        if squeezed(table.fields[i].label) in _ROW_LABELS:
            return i
    for i in free[:1]:
        cells = set(texts_at(table, i))
        named = any(field.columns[0] in (*LOADS, "shape") for cell in cells for field in quantities(cell))
        if named and not any(re.match("(W|HSS)?[0-9]", cell) for cell in cells):
            return i
    return None


def _header_rows(sheet: Sheet, index: int) -> tuple[int, list[str], list[str]]:
    """The last row of the header, its labels, and the group name over each."""
    level = _level_position(sheet, index) or 0
    below = labels_of(sheet.rows[index + 1]) if index + 1 < len(sheet.rows) else []
    under_level = "".join(below[level : level + 1])
    if any(below) and (not under_level or _is_level(under_level)) and _has_groups(sheet, index + 1):
        index += 1
    labels = labels_of(sheet.rows[index])
    if not _has_groups(sheet, index):
        return index, labels, [""] * len(labels)
    above = labels_of(sheet.rows[index - 1]) + [""] * len(labels)
    groups = [
        "" if label in ("", over) or _is_shared(label) else group
        for label, over, group in zip(labels, above, spread(above, len(labels)), strict=False)
    ]
    return index, [label or over for label, over in zip(labels, above, strict=False)], groups


def _has_groups(sheet: Sheet, index: int) -> bool:
    """Whether the row at `index` and the one above it give marks and loads between them."""
    if index == 0:
        return False
    upper, lower = (
        [label for label in labels_of(sheet.rows[i]) if label and not _is_shared(label)]
        for i in (index - 1, index)
    )
    several = len(set(upper)) > 1
    return bool(upper and lower) and (_are_quantities(lower) or (several and all(map(quantities, upper))))


def _are_quantities(labels: list[str]) -> bool:
    """Among Size and Pu under each mark, a drawing may have columns of its own, such as Splice."""
    known = [label for label in labels if quantities(label)]
    plain = not any(re.search("[0-9]", label) for label in labels if label not in known)
    return len(known) == len(labels) or (plain and any(len(label) > 1 for label in known) and len(known) > 1)


def _is_shared(label: str) -> bool:
    return _is_level(label) or read_header(label).columns in _OF_STORY


def _shared_field(sheet: Sheet, position: int, label: str, group: str) -> InputColumn:
    """A lone letter is a grid line here, unless another header row gives the marks."""
    header = header_of(label, sheet.meanings, position)
    if header.rank == MAPPED and not group:
        return InputColumn(label, header.columns, header.unit, MAPPED)
    if _is_level(label):
        return InputColumn(label, ("level",))
    if group or len(split_unit(label)[0]) == 1 or header.columns == ("mark",):
        return InputColumn(label, unit=header.unit)
    return InputColumn(label, header.columns, header.unit, header.rank)


def _strip(table: InputTable, position: int, group: str, by_mark: bool) -> Strip:
    """`by_mark` says that each group is a mark, so that the labels under it are headers."""
    cell = table.sheet.rows[table.header_row - 1][position]
    label, unit = text_of(cell), table.fields[position].unit
    mark: Any = cell if is_date(cell) else split_unit(label)[0]
    if group and by_mark:
        header = header_of(label, table.sheet.meanings)
        mark, holds = group, quantities(label) or (InputColumn(label, (), header.unit),)
        if header.rank == MAPPED:
            holds = (InputColumn(label, header.columns, header.unit, MAPPED),)
    elif group:
        mark, holds = (group, quantities(label)) if quantities(label) else (mark, quantities(group))
    else:
        mark, holds = (mark, ()) if is_date(cell) else _mark_and_quantities(mark)
    return Strip(position, mark, tuple(replace(field, unit=unit or field.unit) for field in holds))


def _mark_and_quantities(label: str) -> tuple[str, tuple[InputColumn, ...]]:
    """'A-1 Dead' or 'Dead load A-1'. In 'Grid D' or 'A-1 E', the letter belongs to the mark."""
    halves = [(label[: cut.start()], label[cut.end() :]) for cut in re.finditer("[ _:]+", label)]
    readings = [*halves, *((end, start) for start, end in halves)]
    for mark, words in sorted(readings, key=lambda reading: -len(reading[1])):
        is_load = len(words) > 1 and not words.casefold().endswith(("col", "column"))
        if is_load and (holds := quantities(words)):
            return mark, holds
    return label, ()


def _title_quantities(title: str) -> tuple[InputColumn, ...]:
    """The one kind of load that a title names, as in 'Factored loads Pu (kips)'."""
    fields = quantities(title) or _load_among_words(*split_unit(title))
    return tuple(field for field in fields if field.columns[0] in (*LOADS, "shape"))


def _load_among_words(title: str, unit: str) -> tuple[InputColumn, ...]:
    words = re.findall(r"(?:roof[ _])?[\w/]+", title, re.I) + (["Pu"] if _FACTORED.search(title) else [])
    # 'Factored' by itself would be a load, as in 'Factored moments'.
    named = [quantities(f"{word} ({unit})") for word in words if len(word) > 1 and not is_qualifier(word)]
    loads = {tuple(f.columns for f in each): each for each in named if each and each[0].columns[0] in LOADS}
    if len(loads) != 1 or re.search(r"\+|total|\band\b|&", title, re.I):
        return ()
    [fields] = loads.values()
    if re.search(r"\bfactored", title, re.I) and fields[0].columns != ("pu",):
        return ()
    return tuple(replace(field, label=f"{field.label} ({title})") for field in fields)
