"""Wide tables, turned into a table with one row per segment."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import LOADS
from selector.building.rows import problem
from selector.errors import Fault, Flag, InputError, question
from selector.readers.cells.headers import IGNORE, MAPPED, header_of, mapped_meaning, split_unit, squeezed
from selector.readers.cells.level_names import is_foundation, rank_of
from selector.readers.cells.sheets import Cells, column_letters, text_of
from selector.readers.cells.table import InputColumn, InputTable, same_unit
from selector.readers.cells.values import has_number, is_dash
from selector.readers.layouts.blocks import is_figure
from selector.readers.layouts.wide import Strip, Wide, quantities
from selector.readers.meaning.guesses import topic_of
from selector.readers.stacks.marks import count_of
from selector.units import parse_quantity

_SIZE_AND_LOAD = re.compile(
    r"((?:W|HP|HSS) ?[0-9][0-9./xX×]{2,20})(?:\s*\(([0-9][^()]*)\)|\s+/?\s*([0-9][^/]*))"
)
Entry = tuple[int, InputColumn, Any]  # a cell, with its row number and what it holds


def lengthen(wides: Sequence[Wide], values: str | None) -> InputTable:
    """One table from a wide one, or from several that each hold another load."""
    told = quantities(values) if values else ()
    if values and not told:
        raise InputError(f"--values: {values!r} is not a column. Give one such as pu, or dead/live.")
    fields = {"mark": InputColumn("mark", ("mark",))}
    segments: dict[tuple[str, str], tuple[int, dict[str, Any]]] = {}
    problems = [text for wide in wides for text in (*wide.table.problems, *_unnamed(wide))]
    for wide in wides:
        for number, mark, level, field, cell in _entries(wide, told, problems):
            # Several that the user maps to one load are added up later.
            name = field.columns[0] if field.columns and field.rank != MAPPED else field.label
            first = fields.setdefault(name, field)
            if not same_unit(first.unit, field.unit):
                problems.append(
                    problem(number, "", f"{field.label} is in two units. Give it in one for all marks.")
                )
            _, cells = segments.setdefault((text_of(mark), text_of(level)), (number, {"mark": mark}))
            if name in cells and (LOADS.keys() & field.columns or cells[name] != cell):
                problems.append(
                    problem(number, text_of(mark), f"repeats {name} at {text_of(level)}. Keep one.")
                )
            cells[name] = cell
    records = [(number, [cells.get(name, "") for name in fields]) for number, cells in segments.values()]
    table = wides[0].table
    remarks = [remark for wide in wides for remark in wide.table.remarks]
    faults = tuple(dict.fromkeys(problems))
    notes = tuple(dict.fromkeys(note for wide in wides for note in wide.table.notes))
    return InputTable(
        table.sheet,
        table.header_row,
        list(fields.values()),
        records,
        remarks,
        faults,
        was_wide=True,
        notes=notes,
    )


def _unnamed(wide: Wide) -> Iterator[Fault]:
    fields = wide.table.fields
    for number, cells in wide.table.records:
        for i, cell in enumerate(cells):
            if (i >= len(fields) or not fields[i].label) and i > 0 and has_number(cell):
                yield problem(
                    number, column_letters(i), "a number under no mark. Name the mark, or delete it."
                )


def _entries(
    wide: Wide, told: tuple[InputColumn, ...], problems: list[Fault]
) -> Iterator[tuple[int, Any, Any, InputColumn, Any]]:
    """Each cell with its row number, mark, level and field. Where a mark has only blanks, it is absent."""
    records, of_marks = _split_off_mark_rows(wide)
    stories = []
    for block in _stories(wide, records):
        shared = [
            (number, field, cell)
            for number, cells in block
            for field, cell in zip(wide.table.fields, cells, strict=False)
            if field.columns and cell != ""
        ]
        stories.append((shared, _by_mark(wide, block, told, problems)))
    # The foundation's row gives an elevation and often nothing else. It is under the marks of the lowest story.
    for ordered in (stories, stories[::-1]):
        lowest = next((by_mark for _, by_mark in ordered if by_mark), {})
        if ordered and not ordered[0][1] and _is_base(ordered[0][0], [shared for shared, _ in ordered[1:]]):
            ordered[0][1].update({mark: [] for mark in lowest})
    for shared, by_mark in stories:
        level = _cell(shared, "level")
        for mark, entries in by_mark.items():
            own = {field.columns for _, field, _ in entries}
            general = [entry for entry in of_marks.get(mark, ()) if entry[1].columns not in own and entries]
            for number, field, cell in (*entries, *shared, *general):
                yield number, mark, level, field, cell


def _cell(entries: Sequence[Entry], column: str) -> Any:
    return next((cell for _, field, cell in entries if field.columns == (column,)), "")


def _is_base(story: Sequence[Entry], others: Sequence[Sequence[Entry]]) -> bool:
    """Whether a story without a height has the lowest elevation."""
    if _cell(story, "elevation") == "" or has_number(_cell(story, "height")):
        return False
    if is_foundation(text_of(_cell(story, "level"))):
        return True
    try:
        own, *rest = (parse_quantity(_cell(each, "elevation"), "length", "us") for each in (story, *others))
    except InputError:
        return False
    return all(own < other for other in rest)


def _by_mark(
    wide: Wide, block: Sequence[tuple[int, Cells]], told: tuple[InputColumn, ...], problems: list[Fault]
) -> dict[Any, list[Entry]]:
    by_mark: dict[Any, list[Entry]] = {}
    for number, cells in block:
        for strip, cell in _filled(wide, cells):
            if not (holds := _holds(wide, strip, number, cells, told)):
                continue
            parts = _parts(cell, holds)
            if (
                len(holds) == 1
                and LOADS.keys() & holds[0].columns
                and (both := _SIZE_AND_LOAD.fullmatch(text_of(cell)))
            ):
                holds, parts = (InputColumn("shape", ("shape",)), *holds), [both[1], both[2] or both[3]]
            if len(parts) != len(holds):
                names = "/".join(field.label for field in holds)
                problems.append(problem(number, text_of(strip.mark), f"{cell!r} must give {names}."))
            entries = by_mark.setdefault(strip.mark, [])
            entries += [(number, field, part) for field, part in zip(holds, parts, strict=False)]
    return {
        mark: entries for mark, entries in by_mark.items() if any(field.columns for _, field, _ in entries)
    }


def _parts(cell: Any, holds: Sequence[InputColumn]) -> list[Any]:
    if len(holds) == 1:
        return [cell]
    text, cuts = text_of(cell), len(holds) - 1
    if holds[0].columns == ("shape",):  # its name may itself hold a slash
        parts = text.rsplit("/", cuts)
    else:
        parts = text.split("/", cuts if holds[-1].columns == ("shape",) else -1)
    return [part.strip() for part in parts]


def _filled(wide: Wide, cells: Cells) -> Iterator[tuple[Strip, Any]]:
    # A foundation's row may show its plates or footings.
    level = text_of(cells[wide.table.position("level") or 0])
    on_base = is_foundation(level) and not _has_height(wide, cells)
    for strip in wide.strips:
        cell = cells[strip.position]
        if cell != "" and not is_dash(text_of(cell)) and (not on_base or is_figure(cell)):
            yield strip, cell


def _has_height(wide: Wide, cells: Cells) -> bool:
    return (i := wide.table.position("height")) is not None and has_number(cells[i])


def _split_off_mark_rows(wide: Wide) -> tuple[list[tuple[int, Cells]], dict[Any, list[Entry]]]:
    """The rows of levels, and what rows such as Qty or Grade say of each whole mark."""
    records: list[tuple[int, Cells]] = []
    of_marks: dict[Any, list[Entry]] = {}
    places: dict[Any, Entry] = {}
    for number, typed in wide.table.records:
        cells = typed + [""] * (len(wide.table.fields) - len(typed))
        field = _of_marks(wide, cells, under_level=bool(records))
        if field is None:
            records.append((number, cells))
            continue
        for strip, cell in _filled(wide, cells) if field.columns else ():
            if field.columns == ("mark",):  # the places where the mark stands
                places[strip.mark] = (number, InputColumn(field.label, ("count",)), count_of(text_of(cell)))
            else:
                of_marks.setdefault(strip.mark, []).append((number, field, cell))
    for mark, place in places.items():
        if _cell(of_marks.setdefault(mark, []), "count") == "":
            of_marks[mark].append(place)
    return records, of_marks


def _of_marks(wide: Wide, cells: Cells, under_level: bool) -> InputColumn | None:
    """What a row holds for whole marks; None for a row of a level."""
    level = wide.table.position("level") or 0
    if any(
        f.columns and not is_dash(text_of(cells[i])) for i, f in enumerate(wide.table.fields) if i != level
    ):
        return None
    label = text_of(cells[level] if cells[level] != "" or wide.row_labels is None else cells[wide.row_labels])
    header = header_of(label, wide.table.sheet.meanings)
    if header.rank != MAPPED and (rank_of(label) is not None and header.columns != ("base_elevation",)):
        return None
    if not header.columns:
        if header.rank != MAPPED and topic_of(label) == "steel":
            return InputColumn(label, ("grade",))
        return InputColumn(label) if header.rank == MAPPED else None
    goes_on = (
        under_level and cells[level] == "" and header.columns[0] not in ("count", "mark", "base_elevation")
    )
    if goes_on or header.columns[0] in (*LOADS, "level"):
        return None
    return InputColumn(label, header.columns, header.unit)


def _stories(wide: Wide, records: Sequence[tuple[int, Cells]]) -> list[list[tuple[int, Cells]]]:
    """The rows of each level. Only a table with row labels has several."""
    position = wide.table.position("level") or 0
    blocks: list[list[tuple[int, Cells]]] = []
    for number, cells in records:
        if wide.row_labels is not None and blocks and cells[position] in ("", blocks[-1][0][1][position]):
            blocks[-1].append((number, cells))
        else:
            blocks.append([(number, cells)])
    return blocks


def _holds(
    wide: Wide, strip: Strip, number: int, cells: Cells, told: tuple[InputColumn, ...]
) -> tuple[InputColumn, ...]:
    if strip.holds:
        return strip.holds
    if wide.row_labels is not None:
        label = text_of(cells[wide.row_labels])
        meaning = mapped_meaning(label, wide.table.sheet.meanings)
        if meaning == IGNORE:
            return ()
        name, unit = split_unit(label)
        holds = quantities(meaning or label)
        if meaning and len(holds) == 1:
            holds = (replace(holds[0], label=label, rank=MAPPED),)
        if not holds and squeezed(name) in ("load", "loads", "axialload", "p"):
            holds = told or wide.title
        holds = tuple(replace(field, unit=unit or field.unit) for field in holds)
        if not holds:
            cure = (
                f'Write dead, live, pu or size, or give its meaning, as in --columns "{name}=pu" or =ignore.'
            )
            column = wide.table.fields[wide.row_labels].label
            raise InputError(problem(number, column, f"{label!r} is not a kind of load. {cure}"))
    elif not (holds := told or wide.title):
        asked = (
            f"row {wide.table.header_row}: no column named mark. Add one; or,"
            " if the marks run across the top,"
            " say what their cells hold with --values: pu, pa, dead, or dead/live for cells like 120/45."
        )
        raise InputError(question(asked, Flag("values", choices=("pu", "pa", "dead", "dead/live"))))
    unit = wide.table.fields[strip.position].unit or (wide.title[0].unit if wide.title else "")
    return tuple(replace(field, unit=field.unit or unit) for field in holds)
