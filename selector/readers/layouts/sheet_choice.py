"""Which sheet holds the schedule, and in which layout."""

from collections.abc import Sequence

from selector.errors import Flag, InputError, question
from selector.readers.cells.level_names import are_levels
from selector.readers.cells.sheets import Sheet, text_of
from selector.readers.cells.table import InputTable, find_table, labels_of, top_rows
from selector.readers.layouts.blocks import under_headings, with_ends, without_base_heights, without_hardware
from selector.readers.layouts.lengthen import lengthen
from selector.readers.layouts.wide import Wide, find_wide
from selector.readers.meaning.columns import is_output
from selector.readers.meaning.guesses import near_miss
from selector.readers.options import ReadOptions

OUTPUT_SHEET = "Segments"


def choose_table(sheets: Sequence[Sheet], how: ReadOptions) -> InputTable:
    return without_base_heights(_chosen(sheets, how))


def _as_printed(table: InputTable) -> InputTable:
    if is_output(table):
        return table
    table = with_ends(table)
    return under_headings(without_hardware(table, [table.position("level")]))


def _chosen(sheets: Sequence[Sheet], how: ReadOptions) -> InputTable:
    tables = [_as_printed(table) for sheet in sheets if (table := find_table(sheet))]
    marked = [table for table in tables if _has_marks(table)]
    for table in marked:
        if table.sheet.name == OUTPUT_SHEET and is_output(table):
            return table
    others = [sheet for sheet in sheets if not any(table.sheet is sheet for table in marked)]
    wides = [wide for sheet in others if (wide := find_wide(sheet))]
    loaded = [table for table in marked if table.has_loads]
    labelled = [wide for wide in wides if wide.is_labelled or how.values]
    if any(not table.sheet.hidden for table in (*loaded, *(wide.table for wide in labelled))):
        loaded = [table for table in loaded if not table.sheet.hidden]
        labelled = [wide for wide in labelled if not wide.table.sheet.hidden]
    if labelled and not loaded and _complement_each_other(labelled):
        _check_nothing_left(wides, labelled)
        return lengthen(labelled, how.values)
    fitting = [*loaded, *(wide.table for wide in labelled)]
    if len(fitting) > 1:
        names = [table.sheet.name for table in fitting]
        asked = f"several sheets hold a schedule: {', '.join(names)}. Choose one with --sheet."
        raise InputError(question(asked, Flag("sheet", choices=tuple(names))))
    if fitting or marked:
        return (fitting or marked)[0]
    if wides:
        return lengthen(wides[:1], how.values)
    if tables:
        return tables[0]
    raise InputError(_no_header(sheets[0]))


def _has_marks(table: InputTable) -> bool:
    """In a wide table, the header Mark may stand over the levels."""
    mark = table.position("mark")
    if mark is None or table.has_loads or table.position("level") is not None:
        return mark is not None
    return not are_levels(text_of(cells[mark]) for _, cells in table.records if mark < len(cells))


def _complement_each_other(wides: Sequence[Wide]) -> bool:
    """One sheet for dead load and one for live, say."""
    held = [field.columns for wide in wides for field in wide.title]
    return len(wides) == 1 or (all(wide.title for wide in wides) and len(set(held)) == len(held))


def _check_nothing_left(wides: Sequence[Wide], read: Sequence[Wide]) -> None:
    marks = {strip.mark for wide in read for strip in wide.strips}
    for wide in wides:
        sheet = wide.table.sheet
        if not wide.is_labelled and not sheet.hidden and wide not in read and wide.strips[0].mark in marks:
            asked = (
                f"sheet {sheet.name} has the same marks as sheet {read[0].table.sheet.name}, but does not say"
                " which load it holds. Name the load in a title above it, or choose one sheet with --sheet."
            )
            raise InputError(question(asked, Flag("sheet", choices=(read[0].table.sheet.name, sheet.name))))


def _no_header(sheet: Sheet) -> str:
    index = next(top_rows(sheet), 0)
    labels = [label for label in labels_of(sheet.rows[index]) if label]
    slips = [
        f"{label!r} may mean {near}. "
        for label in labels
        if (near := near_miss(label, False)) != label and near
    ]
    return (
        f"no header row found; row {index + 1} holds {', '.join(labels)[:80]!r}. {''.join(slips)}"
        "A schedule needs columns named mark, height and its loads, such as dead and live (see: selector init)."
        ' Or say which headers those are: --columns "HEADER=mark,HEADER=height,HEADER=pu".'
    )
