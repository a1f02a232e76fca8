"""From a table's cells to rows of inside values. Every column is accounted for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from selector.building.assemble import COLUMNS
from selector.building.rows import Column, Row, problem
from selector.errors import Fault, InputError
from selector.readers.cells.headers import IGNORE, header_key, split_unit
from selector.readers.cells.sheets import Sheet, column_letters, text_of
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.cells.values import CellReader, decimal_mark
from selector.readers.cures import ask_for_meanings
from selector.readers.log import Log
from selector.readers.meaning.account import Account
from selector.readers.meaning.bare_numbers import check_bare_numbers
from selector.readers.meaning.columns import choose_columns, is_output
from selector.readers.meaning.leftovers import judge_column
from selector.readers.meaning.load_columns import AXIAL, LoadColumns
from selector.readers.meaning.remarks import says_reduced, statements
from selector.readers.meaning.stated import Stated
from selector.readers.options import ReadOptions
from selector.readers.summing.evidence import TypedLoads, in_prose
from selector.units import UNITS, Kind, Units, kinds_of, unit_name, unit_size


def with_meanings(sheets: Sequence[Sheet], how: ReadOptions) -> list[Sheet]:
    """The sheets, with what --columns and --ignore-columns say of their headers."""
    pairs = (*(how.columns or ()), *((name, IGNORE) for name in how.ignore_columns or ()))
    meanings = {header_key(name): meaning for name, meaning in pairs}
    return [replace(sheet, meanings=meanings) for sheet in sheets]


def read_rows(
    table: InputTable, how: ReadOptions, units: Units, log: Log, columns: Mapping[str, Column] = COLUMNS
) -> tuple[list[Row], TypedLoads]:
    """The rows, and the columns of axial loads among their values."""
    log.problems += table.problems
    log.warnings += table.warnings
    if table.problems:
        return [], TypedLoads()
    account = _account(_without_remarks(table, units), units, log)
    faults_before = len(log.problems)
    used = {i: columns[account.column(i)] for i in choose_columns(account, columns)}
    kinds = {i: kind for i, column in used.items() if (kind := quantity_kind(column))}
    numbers = [number for number, _ in account.table.records]
    # Outside a semicolon file, the comma in a list of lengths parts two of them.
    figures = (i for i in kinds if used[i].kind != "lengths" or table.sheet.separator == ";")
    evidence = ((account.label(i), account.fields[i].unit, numbers, account.cells[i]) for i in figures)
    account.decimal = how.decimal or decimal_mark(evidence, table.sheet, units)

    values: list[dict[str, Any]] = [{} for _ in numbers]
    keys: dict[int, str] = {}
    bad_cells: list[Fault] = []
    for i, column in used.items():
        # Each column of a load may be summed or per floor by itself, so they are added later.
        is_further = column.name in AXIAL and column.name in keys.values()
        keys[i] = f"{column.name} {i}" if is_further else column.name
        bad_cells += _read_column(account, i, column, (keys[i], *account.fields[i].columns[1:]), values)
    loads = _judge_the_rest(account, values, keys, how)
    _list_headers(account, how, columns)
    ask_for_meanings(log, how, faults_before)
    check_bare_numbers(account, kinds, values)
    log.problems += sorted(dict.fromkeys(bad_cells), key=lambda fault: fault.row)
    return [Row(number, row) for number, row in zip(numbers, values, strict=True)], loads


def quantity_kind(column: Column) -> Kind | None:
    if column.kind == "text":
        return None
    return "size" if column.kind == "rectangle" else column.unit_kind


def _without_remarks(table: InputTable, units: Units) -> InputTable:
    """A footnote as short as 'Fy=36' looks like a row with nothing but a mark."""
    alone = {
        number: "".join(map(text_of, cells))
        for number, cells in table.records
        if cells.count("") == len(cells) - 1
    }
    remarks = {number: text for number, text in alone.items() if _is_remark(text, units)}
    if not remarks:
        return table
    records = [record for record in table.records if record[0] not in remarks]
    return replace(table, records=records, remarks=[*table.remarks, *remarks.items()])


def _is_remark(text: str, units: Units) -> bool:
    if not re.search("[=: ]", text):
        return False
    return any(s.topic for s in statements(text, units)) or says_reduced(text) or any(in_prose(text, ""))


def _account(table: InputTable, units: Units, log: Log) -> Account:
    width = max(len(table.fields), *(len(cells) for _, cells in table.records), 0)
    fields = [*table.fields, *[InputColumn("")] * (width - len(table.fields))]
    padded = (row if len(row) == width else row + [""] * (width - len(row)) for _, row in table.records)
    return Account(table, fields, [*zip(*padded, strict=True)] or [()] * width, units, log)


def _read_column(
    account: Account, i: int, column: Column, keys: tuple[str, ...], values: list[dict[str, Any]]
) -> list[Fault]:
    """Put each cell's value in `values`, under each of `keys`. Gives the bad cells."""
    table, label, unit = account.table, account.fields[i].label, account.fields[i].unit
    kind = quantity_kind(column)
    size = unit_size(unit, kind) if kind else None
    if unit and kind and size is None and (kind != "number" or kinds_of(unit)):
        us, si, _ = UNITS[kind]
        cure = (
            f"is not a unit of {kind}. Use {us} or {si}." if us else f"is a unit, and {column.name} has none."
        )
        return [account.fault(i, f"{unit!r} {cure}")]
    reader = CellReader(column, size, account.units, account.decimal, table.sheet.origin != "workbook")
    seen: dict[Any, Any] = {"": None}
    faults = []
    for (number, _), cell, row in zip(table.records, account.filled_down(i), values, strict=True):
        if cell is True or cell is False:  # as keys, they would pass for 1 and 0
            cell = str(cell).upper()
        if cell not in seen:
            try:
                seen[cell] = reader.read(cell)
            except InputError as error:
                seen[cell] = error
        value = seen[cell]
        if isinstance(value, InputError):
            faults.append(problem(number, label, str(value)))
        elif value is not None:
            for key in keys:  # only loads come twice
                row[key] = row[key] + value if key in row else value
    return faults


def _judge_the_rest(
    account: Account, values: list[dict[str, Any]], keys: Mapping[int, str], how: ReadOptions
) -> TypedLoads:
    """The columns that were not chosen, and the words around the table. Our own outputs have no such words."""
    typed = not is_output(account.table)
    loads = LoadColumns(account, values, keys).sort_out(by_arithmetic=typed)
    stated = Stated(account, values, loads, how)
    for i in range(len(account.fields)):
        if i not in account.uses:
            judge_column(account, i, stated)
    if typed:
        stated.remarks_in_names()
        stated.titles_and_footnotes()
        stated.comments()
    return loads


def _list_headers(account: Account, how: ReadOptions, columns: Mapping[str, Column]) -> None:
    log = account.log
    for _, use in sorted(account.uses.items()):
        kind = quantity_kind(columns[use.columns[0]]) if use.columns else None
        log.headers.append(replace(use, unit=use.unit or unit_name(kind, account.units)) if kind else use)
    # An export's headers may be mapped too.
    if how.columns and columns is COLUMNS and not account.table.was_wide:
        names = [f"row {number}" for number, _ in (*account.table.remarks, *account.table.sheet.comments)]
        for i, field in enumerate(account.fields):
            names += [field.label, split_unit(field.label)[0], f"column {column_letters(i)}"]
        keys = set(map(header_key, names))
        if absent := [name for name, _ in how.columns if header_key(name) not in keys]:
            log.warnings.append(f"--columns names headers that the table does not have: {', '.join(absent)}.")
