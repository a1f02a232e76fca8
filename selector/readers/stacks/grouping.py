"""Rows gathered by a cell, or into the stack of each mark."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from selector.building.etabs_model import Place
from selector.building.rows import Row


def level_of(row: Row) -> str:
    return str(row.values.get("level", ""))


def place_of(row: Row) -> Place:
    return row.values["mark"], row.values.get("level", "")


def amended(row: Row, **values: Any) -> Row:
    return Row(row.number, {**row.values, **values})


def grouped(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.values.get(column, "")].append(row)
    return dict(groups)


def stacks_of(rows: Iterable[Row], levels: Sequence[str]) -> dict[str, list[Row]]:
    """Each mark's segments from the lowest, each as one row with all that its cases give."""
    segments: dict[Place, Row] = {}
    for row in rows:
        first = segments.setdefault(place_of(row), row)
        if first is not row:
            segments[place_of(row)] = Row(first.number, {**row.values, **first.values})
    story_of = {level: story for story, level in enumerate(levels)}
    return {
        mark: sorted(stack, key=lambda row: story_of[level_of(row)])
        for mark, stack in grouped(segments.values(), "mark").items()
    }
