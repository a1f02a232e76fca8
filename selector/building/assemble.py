"""From rows to a building's segments."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from selector.building.lateral import LATERAL_COLUMNS, read_lateral
from selector.building.lines import in_lines
from selector.building.loading import LOAD_COLUMNS, read_loading
from selector.building.member import MEMBER_COLUMNS, read_member
from selector.building.rows import GENERAL_COLUMNS, Row, problem
from selector.building.segment import Segment
from selector.errors import Fault, InputError
from selector.rules.options import names
from selector.rules.schedule_rules import PIECE_LIMITS

COLUMNS = {
    column.name: column for column in (*GENERAL_COLUMNS, *MEMBER_COLUMNS, *LATERAL_COLUMNS, *LOAD_COLUMNS)
}
LOADS = {c.name: c for c in LOAD_COLUMNS if c.kind in ("force", "moment", "pressure", "line_load")}
# What the rows of one segment share, whatever their cases.
_SHARED = tuple(
    c.name
    for c in (*GENERAL_COLUMNS, *MEMBER_COLUMNS, *LATERAL_COLUMNS)
    if c.name not in ("count", "elevation")
)


def natural_key(name: str) -> tuple[list[str | int], str]:
    """Sorts A-2 before A-10."""
    parts = re.split("([0-9]{1,18})", name)
    return [int(part) if i % 2 else part.casefold() for i, part in enumerate(parts)], name


def assemble(rows: Sequence[Row], levels: Sequence[str], problems: list[Fault]) -> tuple[Segment, ...]:
    """The segments in the building's order, whatever the order of the rows."""
    story_of = {level: story for story, level in enumerate(levels)}
    stacks: dict[str, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        stacks[row.values["mark"]][story_of[row.values.get("level", "")]].append(row)
    marks = []
    for mark in sorted(stacks, key=natural_key):
        stories = sorted(stacks[mark].items())
        cure = "A mark has one count: make them equal, or split the mark."
        count = _agreed((row for _, cases in stories for row in cases), "count", cure, problems) or 1
        marks.append(
            [segment_of(_cases(cases, problems), story, count, problems) for story, cases in stories]
        )
    return tuple(in_lines(marks))


def _agreed(rows: Iterable[Row], column: str, cure: str, problems: list[Fault]) -> Any:
    """The one value that `rows` give in `column`. A blank agrees with anything."""
    given = [row for row in rows if column in row.values]
    for row in given[1:]:
        if row.values[column] != given[0].values[column]:
            problems.append(problem(row.number, column, f"differs from row {given[0].number}. {cure}"))
    return given[0].values[column] if given else None


def _cases(rows: list[Row], problems: list[Fault]) -> list[Row]:
    """One segment's rows in the order of their cases, each with all that they share."""
    if len(rows) == 1:
        return rows
    by_case: dict[str, Row] = {}
    for row in rows:
        first = by_case.setdefault(row.values.get("case", "").casefold(), row)
        if first is not row:
            mark, level = row.values["mark"], row.values.get("level")
            cure = "Keep one of them" if level else "Give each row its level"
            problems.append(
                problem(
                    row.number,
                    "level" if level else "mark",
                    f"{f'{mark} at {level}' if level else mark} repeats row {first.number}."
                    f" {cure}, or tell them apart in a column named case.",
                )
            )
    cases = [by_case[case] for case in sorted(by_case, key=natural_key)]
    cure = "The rows of one segment may differ only in their loads."
    given = {name for row in cases for name in row.values}
    shared = {name: _agreed(cases, name, cure, problems) for name in _SHARED if name in given}
    return [Row(row.number, {**row.values, **shared}) for row in cases]


def segment_of(rows: Sequence[Row], story: int, count: int, problems: list[Fault]) -> Segment:
    values = rows[0].values
    try:
        shapes = names(values["shapes"]) if "shapes" in values else None
    except InputError as error:
        problems.append(problem(rows[0].number, "shapes", str(error)))
        shapes = None
    return Segment(
        values["mark"],
        values.get("level", ""),
        story,
        values["height"],
        count,
        read_member(rows[0], values["height"], problems),
        read_loading(rows, problems),
        tuple(rows),
        shapes,
        tuple((name, values[name]) for name in PIECE_LIMITS if name in values),
        values.get("group"),
        values.get("fixed_shape"),
        values.get("shape"),
        read_lateral(rows[0], problems),
    )
