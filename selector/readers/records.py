"""From a table's cells to rows of inside values. No column that could hold a load is passed over."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import COLUMNS, LOADS
from selector.building.rows import Column, Row, problem
from selector.errors import InputError
from selector.readers.cells import CellReader, decimal_mark, has_number
from selector.readers.headers import (
    IGNORE,
    LOAD_KINDS,
    header_key,
    looks_like_load,
    near_miss,
    result_column,
    split_unit,
    squeezed,
)
from selector.readers.log import Log as Log
from selector.readers.options import ReadOptions
from selector.readers.sheets import Sheet, column_letters, text_of
from selector.readers.table import Field, Table
from selector.units import UNITS, Kind, Units, bare_size, kinds_of, unit_name, unit_size

_DITTO = ('"', "''", "〃", "”", "″")
# Names of results that, in anybody's own table, would be loads.
_LOADLIKE_RESULTS = ("required", "required_mx", "required_my", "uplift", "carried_self_weight")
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


def is_output(table: Table) -> bool:
    """Whether this program wrote the table."""
    return {"ratio", "limit_state"} <= {result_column(f.label) for f in table.fields}


def read_rows(
    table: Table, how: ReadOptions, units: Units, log: Log, columns: Mapping[str, Column] = COLUMNS
) -> list[Row]:
    log.problems += table.problems
    log.warnings += table.warnings
    if table.problems:
        return []
    numbers = [number for number, _ in table.records]
    width = max(len(table.fields), *(len(cells) for _, cells in table.records), 0)
    fields = [*table.fields, *[Field("")] * (width - len(table.fields))]
    padded = (
        cells if len(cells) == width else cells + [""] * (width - len(cells)) for _, cells in table.records
    )
    by_field = list(zip(*padded, strict=True)) or [()] * width
    used = _fields_in_use(table, fields, by_field, how, log)
    kinds = {i: _quantity_kind(columns[fields[i].columns[0]]) for i in used}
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
    _check_bare_numbers(table, [(fields[i], kinds[i], by_field[i]) for i in used], units, log)

    values: list[dict[str, Any]] = [{} for _ in numbers]
    faults: list[tuple[int, int, str]] = []
    for i in used:
        label, names, unit, kind = fields[i].label, fields[i].columns, fields[i].unit, kinds[i]
        size = unit_size(unit, kind) if kind else None
        if unit and kind and kind != "number" and size is None:
            cure = f"{unit!r} is not a unit of {kind}. Use {UNITS[kind][0]} or {UNITS[kind][1]}."
            log.problems.append(problem(table.header_row, label, cure))
            continue
        reader = CellReader(columns[names[0]], size, units, decimal, table.sheet.origin != "workbook")
        cells = _filled_down(table, names[0], by_field[i], by_field)
        for position, message in _read_column(reader, cells, names, values):
            faults.append((numbers[position], i, problem(numbers[position], label, message)))
    log.problems += dict.fromkeys(message for *_, message in sorted(faults))
    return [Row(number, row) for number, row in zip(numbers, values, strict=True)]


def _quantity_kind(column: Column) -> Kind | None:
    if column.kind == "text":
        return None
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
            for name in names:
                values[position][name] = value


def _filled_down(
    table: Table, column: str, cells: Sequence[Any], by_field: Sequence[Sequence[Any]]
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


def _fields_in_use(
    table: Table, fields: list[Field], by_field: Sequence[Sequence[Any]], how: ReadOptions, log: Log
) -> list[int]:
    ignored = {squeezed(name) for name in how.ignore_columns or ()}
    output = is_output(table)
    taken: dict[str, int] = {}
    unknown = []
    for i in sorted(range(len(fields)), key=lambda i: fields[i].rank):
        label, cells = fields[i].label, by_field[i]
        result = result_column(label) if not fields[i].columns else None
        if {squeezed(label), squeezed(split_unit(label)[0])} & ignored - {""}:
            continue
        if result and (output or result not in _LOADLIKE_RESULTS):
            continue
        rival = next((taken[name] for name in fields[i].columns if name in taken), None)
        if fields[i].columns and rival is None:
            taken |= dict.fromkeys(fields[i].columns, i)
        elif rival is not None and cells == by_field[rival] and table.sheet.origin == "workbook":
            continue  # merged across two columns
        elif rival is not None and not _gives_way(fields[i], fields[rival]):
            cure = f"it and {fields[rival].label!r} both give {fields[i].columns[0]}. Keep one of them."
            log.problems.append(problem(table.header_row, label, cure))
        elif not label:
            unknown += _unlabelled(table, i, fields, cells, log)
        elif rival is None and (danger := _danger(fields[i], cells, taken)):
            cure = f"{danger} To leave it out, give --ignore-columns {_quoted(label)}."
            log.problems.append(problem(table.header_row, label, cure))
        else:
            unknown.append(label)
    if unknown:
        log.warnings.append(f"Columns that were not read: {', '.join(sorted(unknown))}.")
    return sorted(set(taken.values()))


def _quoted(label: str) -> str:
    return '"' + " ".join(label.replace(",", " ").replace(";", " ").split()) + '"'


def _gives_way(field: Field, rival: Field) -> bool:
    """Beside 'Mark', a column 'Grid' only says where it stands. Two columns of numbers are a doubt."""
    return field.columns[0] in ("mark", "level") and field.rank > rival.rank


def _danger(field: Field, cells: Sequence[Any], taken: Mapping[str, int]) -> str | None:
    """Why an unknown column may not be passed over."""
    numbers = [cell for cell in dict.fromkeys(cells) if has_number(cell)]
    near = near_miss(field.label, bool(numbers))
    # 'Wing' over East and West is no slip for wind.
    words = not numbers and any(text_of(cell)[:1].isalpha() for cell in cells)
    if near and near not in taken and not (words and near in LOADS):
        return f"not a known header. Did you mean {near}? Only a unit may follow it, in brackets."
    typed_units = {re.sub(r"^[-+(0-9., ]+", "", text_of(cell)) for cell in numbers[:100]}
    if numbers and (
        looks_like_load(field.label, field.unit)
        or any(kinds_of(unit) & LOAD_KINDS for unit in typed_units)
        or near in LOADS
        or (squeezed(field.label) == "total" and not {"dead", "live"} <= taken.keys())
    ):
        return (
            "this looks like a load, and no load is dropped in silence. Add it to a known column, or rename"
            " it: dead, live, roof_live, snow, rain, wind, seismic, pu or pa; mux,"
            " muy or dead_mx for a moment."
        )
    return None


def _unlabelled(table: Table, i: int, fields: list[Field], cells: Sequence[Any], log: Log) -> list[str]:
    """A column without a header: a row count or a note is passed over, numbers in the table are not."""
    if all(cell == "" for cell in cells) or (i == 0 and all(text_of(cell).isdigit() for cell in cells)):
        return []
    beside = i > 0 and not any(f.label for f in fields[i - 1 :])
    if not beside and any(map(has_number, cells)):
        cure = "numbers without a header, which may be loads. Give the column a header, or delete it."
        log.problems.append(problem(table.header_row, column_letters(i), cure))
    return [f"{column_letters(i)} (no header)"]


def _check_bare_numbers(
    table: Table, used: list[tuple[Field, Kind | None, Sequence[Any]]], units: Units, log: Log
) -> None:
    """A title or another header may say that bare numbers are not in the units that they are read in."""
    bare = [
        (field, kind)
        for field, kind, cells in used
        if kind and kind != "number" and not field.unit and any(map(_is_bare, cells))
    ]
    for number, remark in table.remarks:
        for kind, pattern in _UNITS_IN_PROSE.items():
            named = [unit for unit in pattern.findall(remark) if unit_size(unit, kind)]
            label = next((field.label for field, field_kind in bare if field_kind == kind), None)
            sizes = [unit_size(unit, kind) or 0 for unit in named]
            if label and named and not any(math.isclose(size, bare_size(kind, units)) for size in sizes):
                log.problems.append(
                    f"row {number} speaks of {named[0]}, but bare numbers are read in"
                    f" {unit_name(kind, units)}."
                    f" Name the unit in each header, as in {label} ({named[0]}), or change --units."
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
