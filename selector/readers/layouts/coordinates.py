"""Marks for a table that has none, from where each column stands in plan."""

import re
from itertools import pairwise

from selector.errors import InputError
from selector.readers.cells.headers import split_unit, squeezed
from selector.readers.cells.table import InputColumn, InputTable
from selector.readers.layouts.blocks import text_at, texts_at, with_column, with_note
from selector.readers.layouts.wide import is_free
from selector.units import read_quantity, unit_size

SAME_LINE = 0.5  # ft: a column that is set flush with a face of the one below is still in its stack

_AXES = ("x|east|easting", "y|north|northing")


def marked_by_coordinates(table: InputTable) -> InputTable:
    mark = table.position("mark")
    if not table.has_loads or not table.records or any(text_at(cells, mark) for _, cells in table.records):
        return table
    x, y = (_position(table, names) for names in _AXES)
    if x is None or y is None:
        return table
    try:
        points = list(zip(_lines(table, x), _lines(table, y), strict=True))
    except InputError:
        return table
    stacks: dict[tuple[float, float], str] = {}
    names = {
        number: stacks.setdefault(point, f"X={text_at(cells, x)} Y={text_at(cells, y)}")
        for point, (number, cells) in zip(points, table.records, strict=True)
    }
    labels = f"{table.fields[x].label} and {table.fields[y].label}"
    note = f"No row has a mark, so the stacks are told apart by {labels}."
    table = with_column(table, InputColumn(labels, ("mark",)), names, x)
    for spent in (y,) if mark is None else (y, mark):
        table = with_column(table, InputColumn(""), dict.fromkeys(names, ""), spent)
    return with_note(table, note)


def _position(table: InputTable, names: str) -> int | None:
    pattern = re.compile(f"(location|coord|coordinate)?({names})(location|coord|coordinate)?")
    free = {i: split_unit(field.label)[0] for i, field in enumerate(table.fields) if is_free(field)}
    return next((i for i, name in free.items() if pattern.fullmatch(squeezed(name))), None)


def _lines(table: InputTable, position: int) -> list[float]:
    """Each row's coordinate along one axis. Those that nearly agree are given one value."""
    size = unit_size(table.fields[position].unit, "length") or 1.0
    typed = (read_quantity(text, "length") for text in texts_at(table, position))
    values = [number * (own or size) for number, own in typed]
    line = {min(values): min(values)}
    for before, value in pairwise(sorted(set(values))):
        line[value] = line[before] if value - before <= SAME_LINE else value
    return [line[value] for value in values]
