"""Wide tables, turned into a table with one row per segment."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import LOADS
from selector.building.rows import problem
from selector.errors import Fault, Flag, InputError
from selector.readers.cells.headers import IGNORE, MAPPED, header_of, mapped_meaning, split_unit, squeezed
from selector.readers.cells.level_names import is_foundation, rank_of
from selector.readers.cells.sheets import Cells, column_letters, text_of
from selector.readers.cells.table import InputColumn, InputTable, same_unit
from selector.readers.cells.values import has_number, is_dash
from selector.readers.cures import columns_flag
from selector.readers.layouts.blocks import is_figure, text_at, with_repeats_refused
from selector.readers.layouts.wide import Strip, Wide, quantities
from selector.readers.meaning.guesses import topic_of
from selector.readers.options import ReadOptions
from selector.readers.stacks.marks import count_of
from selector.shell import BLANK
from selector.units import parse_quantity

_SIZE_AND_LOAD = re.compile(
    r"((?:W|HP|HSS) ?[0-9][0-9./xX×]{2,20})(?:\s*\(([0-9][^()]*)\)|\s+/?\s*([0-9][^/]*))"
)
Records = list[tuple[int, Cells]]  # rows, each with its number
Entry = tuple[int, InputColumn, Any]  # a cell, with its row number and what it holds


def lengthen(wides: Sequence[Wide], how: ReadOptions) -> InputTable:
    """One table from a wide one, or from several that each hold another load."""
    if how.values and not quantities(how.values):
        raise InputError(f"--values: {how.values!r} is not a column. Give one such as pu, or dead/live.")
    tables = [with_repeats_refused(wide.table) for wide in wides]
    problems = [fault for table in tables for fault in table.problems]
    segments: dict[tuple[Any, str], list[Entry]] = defaultdict(list)
    for wide in wides:
        problems += _unnamed(wide)
        for mark, level, entries in _segments(wide, how, problems):
            segments[mark, level] += entries
    fields, records = _tabulated(segments, problems)
    return replace(
        tables[0],
        fields=fields,
        records=records,
        remarks=[remark for table in tables for remark in table.remarks],
        problems=tuple(dict.fromkeys(problems)),
        warnings=tuple(warning for table in tables for warning in table.warnings),
        was_wide=True,
        notes=tuple(dict.fromkeys(note for table in tables for note in table.notes)),
    )


def _tabulated(
    segments: Mapping[tuple[Any, str], Sequence[Entry]], problems: list[Fault]
) -> tuple[list[InputColumn], Records]:
    """A column for each thing that the cells hold, and a row for each segment."""
    twins = {columns for entries in segments.values() for columns in _given_twice(entries)}
    fields = {"mark": InputColumn("mark", ("mark",))}
    labels: dict[str, dict[str, None]] = defaultdict(dict)
    rows = []
    for (mark, level), entries in segments.items():
        cells = {"mark": mark}
        for number, field, cell in entries:
            # Loads that the user maps to one, or DL beside Cum DL, are judged later like any two headers.
            apart = not field.columns or field.rank == MAPPED or field.columns in twins
            name = field.label if apart else field.columns[0]
            if not same_unit(fields.setdefault(name, field).unit, field.unit):
                cause = f"{field.label} is in two units. Give it in one for all marks."
                problems.append(problem(number, "", cause))
            is_load = bool(LOADS.keys() & field.columns)
            if name in cells and (is_load or cells[name] != cell):
                problems.append(problem(number, text_of(mark), f"repeats {name} at {level}. Keep one."))
            if is_load:
                labels[name][field.label] = None
            cells[name] = cell
        rows.append((entries[0][0], cells))
    named = [replace(field, label=", ".join(labels[name]) or field.label) for name, field in fields.items()]
    return named, [(number, [cells.get(name, "") for name in fields]) for number, cells in rows]


def _given_twice(entries: Sequence[Entry]) -> set[tuple[str, ...]]:
    """The loads that one segment has under two labels."""
    loads = {(field.columns, field.label) for _, field, _ in entries if LOADS.keys() & field.columns}
    return {columns for columns, count in Counter(columns for columns, _ in loads).items() if count > 1}


def _unnamed(wide: Wide) -> Iterator[Fault]:
    fields = wide.table.fields
    for number, cells in wide.table.records:
        for i, cell in enumerate(cells):
            if (i >= len(fields) or not fields[i].label) and i > 0 and has_number(cell):
                cause = "a number under no mark. Name the mark, or delete it."
                yield problem(number, column_letters(i), cause)


def _segments(wide: Wide, how: ReadOptions, problems: list[Fault]) -> Iterator[tuple[Any, str, list[Entry]]]:
    """The mark, the level and the cells of each segment. Where a mark has only blanks, it is absent."""
    records, of_marks = _split_off_mark_rows(wide)
    stories = [(_shared(wide, rows), _by_mark(wide, rows, how, problems)) for rows in _stories(wide, records)]
    # The foundation's row gives an elevation and often nothing else. It is under the marks of the lowest story.
    for ordered in (stories, stories[::-1]):
        lowest = next((by_mark for _, by_mark in ordered if by_mark), {})
        if ordered and not ordered[0][1] and _is_base(ordered[0][0], [shared for shared, _ in ordered[1:]]):
            ordered[0][1].update({mark: [] for mark in lowest})
    for shared, by_mark in stories:
        for mark, entries in by_mark.items():
            own = {field.columns for _, field, _ in entries}
            general = [entry for entry in of_marks.get(mark, ()) if entry[1].columns not in own and entries]
            yield mark, text_of(_cell(shared, "level")), [*entries, *shared, *general]


def _shared(wide: Wide, block: Records) -> list[Entry]:
    """What a story's rows say for all marks, such as its level and height."""
    return [
        (number, field, cell)
        for number, cells in block
        for field, cell in zip(wide.table.fields, cells, strict=False)
        if field.columns and cell != ""
    ]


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


def _by_mark(wide: Wide, block: Records, how: ReadOptions, problems: list[Fault]) -> dict[Any, list[Entry]]:
    by_mark: dict[Any, list[Entry]] = defaultdict(list)
    for number, cells in block:
        for strip, cell in _filled(wide, cells):
            if not (holds := _holds(wide, strip, number, cells, how)):
                continue
            holds, parts = _parts(cell, holds)
            if len(parts) != len(holds):
                names = "/".join(field.columns[0] for field in holds)
                problems.append(problem(number, text_of(strip.mark), f"{cell!r} must give {names}."))
            by_mark[strip.mark] += [(number, field, part) for field, part in zip(holds, parts, strict=False)]
    return {mark: its for mark, its in by_mark.items() if any(field.columns for _, field, _ in its)}


def _parts(cell: Any, holds: tuple[InputColumn, ...]) -> tuple[tuple[InputColumn, ...], list[Any]]:
    """What a cell such as 120/45 or W10X49 (300) holds, and its parts."""
    text, cuts = text_of(cell), len(holds) - 1
    if not cuts:
        if LOADS.keys() & holds[0].columns and (both := _SIZE_AND_LOAD.fullmatch(text)):
            return (InputColumn("shape", ("shape",)), *holds), [both[1], both[2] or both[3]]
        return holds, [cell]
    if holds[0].columns == ("shape",):  # its name may itself hold a slash
        parts = text.rsplit("/", cuts)
    else:
        parts = text.split("/", cuts if holds[-1].columns == ("shape",) else -1)
    return holds, [part.strip() for part in parts]


def _filled(wide: Wide, cells: Cells) -> Iterator[tuple[Strip, Any]]:
    # A foundation's row may show its plates or footings.
    level, height = (text_at(cells, wide.table.position(name)) for name in ("level", "height"))
    on_base = is_foundation(level) and not has_number(height)
    for strip in wide.strips:
        cell = cells[strip.position]
        if cell != "" and not is_dash(text_of(cell)) and (not on_base or is_figure(cell)):
            yield strip, cell


def _split_off_mark_rows(wide: Wide) -> tuple[Records, dict[Any, list[Entry]]]:
    """The rows of levels, and what rows such as Qty or Grade say of each whole mark."""
    records: Records = []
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
    of_story = [
        text_of(cells[i]) for i, field in enumerate(wide.table.fields) if field.columns and i != level
    ]
    if not all(map(is_dash, of_story)):
        return None
    label = text_of(cells[level] if cells[level] != "" or wide.row_labels is None else cells[wide.row_labels])
    header = header_of(label, wide.sheet.meanings)
    if header.rank != MAPPED and rank_of(label) is not None and header.columns != ("base_elevation",):
        return None
    if not header.columns and header.rank != MAPPED:
        return InputColumn(label, ("grade",)) if topic_of(label) == "steel" else None
    if not header.columns:
        return InputColumn(label)
    column = header.columns[0]
    goes_on = under_level and cells[level] == "" and column not in ("count", "mark", "base_elevation")
    return None if goes_on or column in (*LOADS, "level") else InputColumn(label, header.columns, header.unit)


def _stories(wide: Wide, records: Records) -> list[Records]:
    """The rows of each level. Only a table with row labels has several."""
    position = wide.table.position("level") or 0
    blocks: list[Records] = []
    for number, cells in records:
        if wide.row_labels is not None and blocks and cells[position] in ("", blocks[-1][0][1][position]):
            blocks[-1].append((number, cells))
        else:
            blocks.append([(number, cells)])
    return blocks


def _holds(wide: Wide, strip: Strip, number: int, cells: Cells, how: ReadOptions) -> tuple[InputColumn, ...]:
    if strip.holds:
        return strip.holds
    holds = quantities(how.values) if how.values else wide.title
    if wide.row_labels is not None:
        label = text_of(cells[wide.row_labels])
        if mapped_meaning(label, wide.sheet.meanings) == IGNORE:
            return ()
        if not (holds := _of_row(label, wide.sheet.meanings, holds)):
            cause = f"{label!r} is not a kind of load. Write dead, live, pu or size; or give its meaning, or ignore."
            cure = columns_flag([(split_unit(label)[0], BLANK)], how)
            header = wide.table.fields[wide.row_labels].label
            raise InputError(Fault(cause, "cell", number, header, cure=(cure,)))
    elif not holds:
        asked = (
            "no column named mark. Add one; or, if the marks run across the top, say what their cells hold:"
            " pu, pa, dead, or dead/live for cells like 120/45."
        )
        cure = Flag("values", choices=("pu", "pa", "dead", "dead/live"))
        raise InputError(Fault(asked, "question", wide.table.header_row, cure=(cure,)))
    unit = wide.table.fields[strip.position].unit or (wide.title[0].unit if wide.title else "")
    return tuple(replace(field, unit=field.unit or unit) for field in holds)


def _of_row(
    label: str, meanings: Mapping[str, str], general: tuple[InputColumn, ...]
) -> tuple[InputColumn, ...]:
    """What a row's label says that its cells hold. A bare 'Load' is what the title or --values says."""
    name, unit = split_unit(label)
    meaning = mapped_meaning(label, meanings)
    holds = quantities(meaning or label)
    if meaning and len(holds) == 1:
        holds = (replace(holds[0], label=label, rank=MAPPED),)
    if not holds and squeezed(name) in ("load", "loads", "axialload", "p"):
        holds = general
    return tuple(replace(field, unit=unit or field.unit) for field in holds)
