"""Which sheet holds the schedule, and in which layout."""

import re
from collections.abc import Sequence
from dataclasses import replace

from selector.errors import Fault, Flag, InputError, question
from selector.readers.cells.level_names import are_levels
from selector.readers.cells.sheets import Sheet
from selector.readers.cells.table import InputTable, find_table, labels_of, top_rows
from selector.readers.cells.values import has_number, is_dash
from selector.readers.cures import columns_flag
from selector.readers.layouts import blocks
from selector.readers.layouts.coordinates import marked_by_coordinates
from selector.readers.layouts.deleted import is_superseded, without_deleted
from selector.readers.layouts.lengthen import lengthen
from selector.readers.layouts.wide import Wide, find_wide
from selector.readers.meaning.columns import is_output
from selector.readers.meaning.guesses import near_miss
from selector.readers.options import ReadOptions
from selector.shell import BLANK

Layout = InputTable | Wide

OUTPUT_SHEET = "Segments"
MOST_HEADERS_ASKED = 8
_SIZE = re.compile("[0-9] ?[x×] ?[0-9.]|pipe", re.I)


def choose_table(sheets: Sequence[Sheet], how: ReadOptions) -> InputTable:
    table = blocks.without_base_heights(_chosen(sheets, how))
    if is_output(table):
        return table
    old = [sheet.name for sheet in sheets if is_superseded(sheet.name)]
    if table.sheet.name in old and table.sheet.origin == "workbook" and not how.sheet:
        warning = f"Sheet {table.sheet.name} is read, though its name says that it is superseded."
        table = blocks.with_warning(table, warning)
    elif old and table.sheet.name not in old:
        note = f"Sheets that are named as superseded, and so are not read: {', '.join(old)}."
        table = blocks.with_note(table, note)
    return without_deleted(table, [i for i, field in enumerate(table.fields) if not field.columns])


def _as_printed(table: InputTable) -> InputTable:
    if is_output(table):
        return table
    table = blocks.with_ends(table)
    table = blocks.without_hardware(table, [table.position("level")])
    table = marked_by_coordinates(blocks.under_headings(table))
    return blocks.with_repeats_refused(table)


def _chosen(sheets: Sequence[Sheet], how: ReadOptions) -> InputTable:
    tables = [_as_printed(table) for table in filter(None, map(find_table, sheets))]
    marked = list(filter(_has_marks, tables))
    for table in marked:
        if table.sheet.name == OUTPUT_SHEET and is_output(table):
            return table
    others = [sheet for sheet in sheets if not any(table.sheet is sheet for table in marked)]
    wides = [wide for wide in filter(None, map(find_wide, others)) if not _lists_marks(wide)]
    layouts: list[Layout] = [*marked, *wides]
    # A current sheet whose loads are not yet understood still comes before a superseded one.
    current = [layout for layout in layouts if not is_superseded(layout.sheet.name)]
    if not all(layout.sheet.hidden for layout in current):
        layouts = current
    if not layouts and not tables:
        raise InputError(_no_header(sheets[0], how))
    return _one_of(layouts, how) if layouts else tables[0]


def _one_of(layouts: Sequence[Layout], how: ReadOptions) -> InputTable:
    """The one with loads, or the wide ones that hold a load each. A hidden sheet comes last."""
    loaded = [each for each in layouts if each.has_loads or (how.values and isinstance(each, Wide))]
    loaded = [each for each in loaded if not each.sheet.hidden] or loaded
    wides = [each for each in loaded if isinstance(each, Wide)]
    if wides and len(wides) == len(loaded) and _complement_each_other(wides):
        _check_nothing_left(layouts, wides)
        return lengthen(wides, how)
    if len(loaded) > 1:
        names = tuple(each.sheet.name for each in loaded)
        asked = f"several sheets hold a schedule: {', '.join(names)}. Choose one."
        raise InputError(question(asked, Flag("sheet", choices=names)))
    first = (loaded or layouts)[0]
    return lengthen([first], how) if isinstance(first, Wide) else first


def _has_marks(table: InputTable) -> bool:
    """In a wide table, the header Mark may stand over the levels."""
    mark = table.position("mark")
    if mark is None or table.has_loads or table.position("level") is not None:
        return mark is not None
    return not are_levels(blocks.texts_at(table, mark))


def _lists_marks(wide: Wide) -> bool:
    """Names under the first unknown header, as under Member, show a table with a row for each segment."""
    first = wide.strips[0]
    cells = [text for text in blocks.texts_at(wide.table, first.position) if not is_dash(text)]
    is_plain = wide.row_labels is None and not first.holds
    return is_plain and bool(cells) and not any(has_number(text) or _SIZE.search(text) for text in cells)


def _complement_each_other(wides: Sequence[Wide]) -> bool:
    """One sheet for dead load and one for live, say."""
    held = [field.columns for wide in wides for field in wide.title]
    return len(wides) == 1 or (all(wide.title for wide in wides) and len(set(held)) == len(held))


def _check_nothing_left(layouts: Sequence[Layout], read: Sequence[Wide]) -> None:
    marks = {strip.mark for wide in read for strip in wide.strips}
    for wide in (each for each in layouts if isinstance(each, Wide) and each not in read):
        if not wide.has_loads and not wide.sheet.hidden and wide.strips[0].mark in marks:
            asked = (
                f"sheet {wide.sheet.name} has the same marks as sheet {read[0].sheet.name}, but does not say"
                " which load it holds. Name the load in a title above it, or choose one sheet."
            )
            raise InputError(question(asked, Flag("sheet", choices=(read[0].sheet.name, wide.sheet.name))))


def _no_header(sheet: Sheet, how: ReadOptions) -> Fault:
    index = next(top_rows(sheet), 0)
    labels = [label for label in labels_of(sheet.rows[index]) if label]
    slips = [
        f"{label!r} may mean {near}. "
        for label in labels
        if (near := near_miss(label, False)) not in (None, label)
    ]
    cause = (
        f"no header row found; row {index + 1} holds {', '.join(labels)[:80]!r}. {''.join(slips)}"
        "A schedule needs columns named mark, height and its loads, such as dead and live (see: selector init)."
    )
    meanings = columns_flag([(label[:80], BLANK) for label in labels[:MOST_HEADERS_ASKED]], how)
    cure = replace(meanings, when=f"If row {index + 1} is the header, say what each column is")
    return Fault(cause, cure=(cure,) if len(labels) > 1 else ())
