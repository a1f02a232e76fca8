"""From a table's cells to rows of inside values. Every column is accounted for."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import COLUMNS
from selector.building.rows import Column, Row, problem
from selector.errors import Fault, InputError
from selector.readers.cells.headers import (
    IGNORE,
    header_key,
    split_unit,
)
from selector.readers.cells.sheets import Sheet, column_letters, text_of
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.cells.values import CellReader, decimal_mark, has_number
from selector.readers.cures import columns_flag
from selector.readers.log import Log
from selector.readers.meaning.columns import Account, choose_columns, is_output
from selector.readers.meaning.leftovers import Leftovers
from selector.readers.meaning.remarks import statements
from selector.readers.options import ReadOptions
from selector.units import UNITS, Kind, Units, bare_size, kinds_of, unit_name, unit_size

_DITTO = ('"', "''", "〃", "”", "″")
_LOADS_AS_MASS = re.compile(
    r"\b(?:loads?|forces?|reactions?|units?)\W+(?:(?:are|given|shown|in) )*((?:metric )?ton(?:ne)?s?|tonf|kgf?)\b(?!/)",
    re.I,
)
_UNITS_IN_PROSE: dict[Kind, re.Pattern[str]] = {
    "force": re.compile(r"(?<![0-9] )\b([kK][nN]|(?<=[(\[])MN|(?i:kips?|lbs|pounds)|lb)\b(?! ?[-/·])"),
    "length": re.compile(
        r"(?:\b(?:heights?|lengths?|elevations?) (?:are )?in |\bunits?\b\W+\w+\W+)"
        r"(m|mm|met[re]+s|millimet[re]+s|ft|feet|inches)\b",
        re.I,
    ),
}


def with_meanings(sheets: Sequence[Sheet], how: ReadOptions) -> list[Sheet]:
    """The sheets, with what --columns and --ignore-columns say of their headers."""
    pairs = (*(how.columns or ()), *((name, IGNORE) for name in how.ignore_columns or ()))
    meanings = {header_key(name): meaning for name, meaning in pairs}
    return [replace(sheet, meanings=meanings) for sheet in sheets]


def read_rows(
    table: InputTable, how: ReadOptions, units: Units, log: Log, columns: Mapping[str, Column] = COLUMNS
) -> list[Row]:
    log.problems += table.problems
    log.warnings += table.warnings
    if table.problems:
        return []
    table = _without_remarks(table, units)
    numbers = [number for number, _ in table.records]
    width = max(len(table.fields), *(len(cells) for _, cells in table.records), 0)
    fields = [*table.fields, *[InputColumn("")] * (width - len(table.fields))]
    padded = (
        cells if len(cells) == width else cells + [""] * (width - len(cells)) for _, cells in table.records
    )
    by_field = list(zip(*padded, strict=True)) or [()] * width
    account, first = Account(table, fields, by_field, log), len(log.problems)
    used = choose_columns(account, columns)
    kinds = {i: quantity_kind(columns[fields[i].columns[0]]) for i in used}
    decimal = how.decimal or decimal_mark(
        (
            (fields[i].label, fields[i].unit, numbers, by_field[i])
            for i in used
            # Elsewhere, the comma in a list of lengths parts two of them.
            if kinds[i] and (columns[fields[i].columns[0]].kind != "lengths" or table.sheet.separator == ";")
        ),
        table.sheet,
        units,
    )

    values: list[dict[str, Any]] = [{} for _ in numbers]
    faults: list[tuple[int, int, Fault]] = []
    for i in used:
        label, names, unit, kind = fields[i].label, fields[i].columns, fields[i].unit, kinds[i]
        size = unit_size(unit, kind) if kind else None
        if unit and kind and size is None and (kind != "number" or kinds_of(unit)):
            us, si, _ = UNITS[kind]
            cure = (
                f"is not a unit of {kind}. Use {us} or {si}."
                if us
                else f"is a unit, and {names[0]} has none."
            )
            faults.append((table.header_row, i, problem(table.header_row, label, f"{unit!r} {cure}")))
            continue
        reader = CellReader(columns[names[0]], size, units, decimal, table.sheet.origin != "workbook")
        cells = _filled_down(table, names[0], by_field[i], by_field)
        for position, message in _read_column(reader, cells, names, values):
            faults.append((numbers[position], i, problem(numbers[position], label, message)))
    leftovers = Leftovers(account, values, how, units, decimal)
    for i in range(width):
        if i not in account.uses:
            leftovers.judge_column(i)
    if not is_output(table):
        leftovers.stated.remarks_in_names()
    for number, text in () if is_output(table) else table.remarks:
        leftovers.stated.title_or_footnote(number, text)
    _tell(account, how, units, columns, range(first, len(log.problems)))
    _check_bare_numbers(table, [(fields[i], kinds[i], by_field[i]) for i in used], units, log)
    log.problems += dict.fromkeys(message for *_, message in sorted(faults, key=lambda found: found[:2]))
    return [Row(number, row) for number, row in zip(numbers, values, strict=True)]


def quantity_kind(column: Column) -> Kind | None:
    if column.kind == "text":
        return None
    if column.kind == "rectangle":
        return "size"
    return "length" if column.kind == "lengths" else "number" if column.kind == "whole" else column.kind


def _read_column(
    reader: CellReader, cells: Sequence[Any], names: tuple[str, ...], values: list[dict[str, Any]]
) -> Iterator[tuple[int, str]]:
    """Put each cell's value in `values`, and yield the position and message of each bad cell."""
    seen: dict[Any, Any] = {"": None}
    for position, cell in enumerate(cells):
        if cell is True or cell is False:  # as keys, they would pass for 1 and 0
            cell = str(cell).upper()
        if cell not in seen:
            try:
                seen[cell] = reader.read(cell)
            except InputError as error:
                seen[cell] = error
        value = seen[cell]
        if isinstance(value, InputError):
            yield position, str(value)
        elif value is not None:
            row = values[position]
            for name in names:  # only loads come twice
                row[name] = row[name] + value if name in row else value


def _filled_down(
    table: InputTable, column: str, cells: Sequence[Any], by_field: Sequence[Sequence[Any]]
) -> Sequence[Any]:
    """A mark or level that is typed once holds for the rows below it."""
    if column not in ("mark", "level") or not any(cell == "" or cell in _DITTO for cell in cells):
        return cells
    mark, level, case = (table.position(name) for name in ("mark", "level", "case"))
    repeats = [case is not None and by_field[case][i] != "" for i in range(len(cells))]
    if column == "mark" and level is not None:
        repeats = [True] * len(cells)
    elif column == "level" and mark is not None:
        typed = [cell for cell in cells if cell != ""]
        by_level = len(set(typed)) == len(typed) and cells[1:2] == ("",)
        marks = by_field[mark]
        repeats = [by_level or (again and marks[i] in ("", marks[i - 1])) for i, again in enumerate(repeats)]
    filled: list[Any] = []
    for cell, again in zip(cells, repeats, strict=True):
        filled.append(filled[-1] if filled and (cell in _DITTO or (again and cell == "")) else cell)
    return filled


def _without_remarks(table: InputTable, units: Units) -> InputTable:
    """A footnote as short as 'Fy=36' looks like a row with nothing but a mark."""
    remarks = {
        number: text
        for number, cells in table.records
        if cells.count("") == len(cells) - 1
        and re.search("[=: ]", text := "".join(map(text_of, cells)))
        and any(statement.topic for statement in statements(text, units))
    }
    if not remarks:
        return table
    records = [record for record in table.records if record[0] not in remarks]
    return replace(table, records=records, remarks=[*table.remarks, *remarks.items()])


def _tell(
    account: Account, how: ReadOptions, units: Units, columns: Mapping[str, Column], asked: range
) -> None:
    """Record what became of each column, and end the last of the problems in `asked` with one cure for all."""
    log = account.log
    for _, use in sorted(account.uses.items()):
        kind = quantity_kind(columns[use.columns[0]]) if use.columns else None
        log.headers.append(replace(use, unit=use.unit or unit_name(kind, units)) if kind else use)
    if columns is COLUMNS and not account.table.was_wide:  # an export's own headers may be mapped too
        names = [f"row {number}" for number, _ in account.table.remarks] if how.columns else []
        for i, field in enumerate(account.fields if how.columns else ()):
            names += [field.label, split_unit(field.label)[0], f"column {column_letters(i)}"]
        keys = set(map(header_key, names))
        if absent := [name for name, _ in how.columns or () if header_key(name) not in keys]:
            log.warnings.append(f"--columns names headers that the table does not have: {', '.join(absent)}.")
    if not log.questions:
        return
    flag = columns_flag(log.questions.items(), how)
    if asked:
        log.problems[asked[-1]] = replace(log.problems[asked[-1]], cure=(flag,))
    elif log.unread:
        log.warnings.append(
            f"Not read, and could bear on the answer: {', '.join(dict.fromkeys(log.unread))}."
            f" Say what each means, as in {flag}"
        )


def _check_bare_numbers(
    table: InputTable, used: list[tuple[InputColumn, Kind | None, Sequence[Any]]], units: Units, log: Log
) -> None:
    """A title or another header may say that bare numbers are not in the units that they are read in."""
    bare = [
        (field, kind)
        for field, kind, cells in used
        if kind and kind != "number" and not field.unit and any(map(_is_bare, cells))
    ]
    for number, remark in table.remarks:
        if (mass := _LOADS_AS_MASS.search(remark)) and any(kind == "force" for _, kind in bare):
            log.problems.append(
                Fault(
                    f"row {number} speaks of {mass[1]}, but bare numbers are read in {unit_name('force', units)}."
                    " Name the unit in each header, as in Dead (tonf) for metric tons or Dead (kgf), or convert to kips."
                )
            )
        for kind, pattern in _UNITS_IN_PROSE.items():
            named = [unit for unit in pattern.findall(remark) if unit_size(unit, kind)]
            label = next((field.label for field, field_kind in bare if field_kind == kind), None)
            sizes = [unit_size(unit, kind) or 0 for unit in named]
            if label and named and not any(math.isclose(size, bare_size(kind, units)) for size in sizes):
                log.problems.append(
                    Fault(
                        f"row {number} speaks of {named[0]}, but bare numbers are read in"
                        f" {unit_name(kind, units)}."
                        f" Name the unit in each header, as in {label} ({named[0]}), or change --units."
                    )
                )
    other: Units = "si" if units == "us" else "us"
    foreign = [
        field
        for field, kind, _ in used
        if kind and field.unit and math.isclose(unit_size(field.unit, kind) or 0, bare_size(kind, other))
    ]
    if bare and foreign:
        read_as = ", ".join(f"{field.label} in {unit_name(kind, units)}" for field, kind in bare)
        log.warnings.append(
            f"{foreign[0].label} is in {foreign[0].unit}, but columns without a unit were read otherwise:"
            f" {read_as}. If that is wrong, give --units {other}."
        )


def _is_bare(cell: object) -> bool:
    return text_of(cell)[-1:].isdigit() and has_number(cell)
