"""The one reading path: from a file or a DataFrame to a building."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from selector.building.assemble import assemble
from selector.building.load_rules import SIGN_CURE, LoadRules
from selector.building.model import Building, Segment
from selector.building.options import choice, options_of, parse_options
from selector.building.rows import Row, problem
from selector.building.rules import Settings, load_settings
from selector.errors import InputError, refuse, suggestion
from selector.readers.choice import choose_table
from selector.readers.cures import mapping_hint, unread_refusal
from selector.readers.exports.export import holds_export, read_export
from selector.readers.heights import (
    LOWEST_STORY,
    Heights,
    level_elevations,
    name_levels_by_elevation,
    split_off_base,
)
from selector.readers.levels import Order, one_spelling, order_levels
from selector.readers.options import ReadOptions
from selector.readers.plan import plan_rows
from selector.readers.records import Log, is_output, read_rows, with_meanings
from selector.readers.sheets import Sheet
from selector.readers.sources import file_sheets, frame_sheet, read_bytes
from selector.readers.table import Table
from selector.units import Units, quantity_text

if TYPE_CHECKING:
    import pandas as pd

# The rules that change how a file is read. They travel on with the others.
READER_RULES = ("units", "loads", "sign_check", "fy", "grade")


@dataclass(frozen=True)
class _Content:
    """What a file holds, whatever its kind."""

    rows: Sequence[Row]
    settings: Mapping[str, Any]  # the rules that it brings
    sheet: str = ""
    stories: Sequence[str] = ()  # an export's levels, from the lowest
    is_output: bool = False
    is_export: bool = False
    by_story: bool = False  # its heights are those of stories


def read_schedule(
    source: "str | os.PathLike[str] | pd.DataFrame", *, settings: Settings = None, **options: Any
) -> Building:
    """Read a column schedule from a spreadsheet, an analysis export, a TOML plan or a DataFrame.

    `options` are `units`, `loads`, `sign_check`, `fy`, `grade` and the reading options of docs/input.md.
    `settings` is a TOML file or a mapping; its rules travel with the building.
    """
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    name = path.name or str(path) if path else "the DataFrame"
    is_plan = path is not None and path.suffix.lower() == ".toml"
    rules = _load(settings)
    if path and is_plan:
        with _naming(name):
            read_bytes(path)
        rules = _layered(_load(path), rules)
    plan = rules.pop("building", None) if is_plan else None
    typed = {key: value for key in READER_RULES if (value := options.pop(key, None)) is not None}
    rules = _layered(rules, typed)
    units = _units(rules)
    given = {key: rules.pop(key) for key in options_of(ReadOptions) if key in rules}
    given |= {key: value for key, value in options.items() if value is not None}
    how = _reading_options(given, units)

    log = Log(given=rules)
    if is_plan:
        if not isinstance(plan, Mapping):
            raise InputError(f"{name}: no [building] table. Give a file of rules with --settings instead.")
        content = _Content(plan_rows(plan, units, name), {})
    else:
        with _naming(name):
            sheets = file_sheets(path, how.sheet, how.encoding) if path else [frame_sheet(source)]
            sheets = with_meanings(sheets, how)
            log.warnings += [warning for sheet in sheets for warning in sheet.warnings]
            if holds_export(sheets):
                if path and how.sheet:  # heights and load patterns stand on other sheets
                    sheets = with_meanings(file_sheets(path, None, how.encoding), how)
                export = read_export(sheets, how, units if rules.get("units") else None, log)
                content = _Content(export.rows, export.settings, stories=export.stories, is_export=True)
            else:
                content = _content(sheets, how, units, log)
    if how.strict and log.unread and not log.problems:
        log.problems.append(unread_refusal(log, how))
    place = f"{name}, sheet {content.sheet}" if content.sheet else name
    refuse(place, log.problems)
    rules = _layered(_layered(log.stated, content.settings), rules)
    with _naming(place):
        segments, order = _build(content, how, units, rules, log)
    refuse(place, log.problems)
    files = (path, how.frames, settings if isinstance(settings, str | os.PathLike) else None)
    return Building(
        segments,
        order.levels,
        name,
        path,
        rules,
        tuple(log.notes),
        tuple(log.warnings),
        content.is_export,
        tuple(Path(file).absolute() for file in files if file),
        order.by_load,
        tuple(log.headers),
        tuple(dict.fromkeys(log.unread)),
    )


@contextmanager
def _naming(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _load(settings: Settings) -> dict[str, Any]:
    """A file that a settings file names lies beside it."""
    loaded = load_settings(settings)
    if isinstance(settings, str | os.PathLike) and isinstance(loaded.get("frames"), str):
        loaded["frames"] = Path(settings).parent / loaded["frames"]
    return loaded


def _layered(lower: Mapping[str, Any], upper: Mapping[str, Any]) -> dict[str, Any]:
    """`upper` overrules `lower`. The two ways to place splices are one rule, and so are those to name steel."""
    pairs = ({"splice_every", "splice_at"}, {"fy", "grade"})
    overruled = {key for pair in pairs if pair & upper.keys() for key in pair}
    return {key: value for key, value in lower.items() if key not in overruled} | {**upper}


def _units(rules: Mapping[str, Any]) -> Units:
    with _naming("--units"):
        return "si" if choice("us", "si")(rules.get("units") or "us", "us") == "si" else "us"


def _reading_options(given: Mapping[str, Any], units: Units) -> ReadOptions:
    known = (*options_of(ReadOptions), *READER_RULES)
    for key in given.keys() - known:
        raise InputError(
            f"{key!r} is not an option of read_schedule.{suggestion(key, known)} Rules go to optimize or"
            " check."
        )
    return ReadOptions(**parse_options(ReadOptions, given, units))


def _content(sheets: Sequence[Sheet], how: ReadOptions, units: Units, log: Log) -> _Content:
    table = choose_table(sheets, how)
    rows = read_rows(table, how, units, log)
    _check_columns(table, how, log)
    plain, saved = _take_settings(_without_headings(rows, log), log)
    sheet = table.sheet.name if len(sheets) > 1 else ""
    return _Content(plain, saved, sheet, is_output=is_output(table), by_story=table.gives_story_heights)


def _without_headings(rows: Sequence[Row], log: Log) -> Sequence[Row]:
    """Among rows with levels, one that holds only a name heads those below it."""
    headings = [row for row in rows if len(row.values) == 1 and "mark" in row.values]
    if not headings or not any("level" in row.values for row in rows):
        return rows
    rest = [row for row in rows if row.values.keys() != {"mark"}]
    marks = {row.values.get("mark") for row in rest}
    if idle := [
        f"{row.values['mark']} (row {row.number})" for row in headings if row.values["mark"] not in marks
    ]:
        log.warnings.append(
            f"Rows with only a name were taken as headings, and not sized: {', '.join(idle)}."
        )
    return rest


def _check_columns(table: Table, how: ReadOptions, log: Log) -> None:
    lacking = [
        what
        for what, present in (
            ("mark, for each column line", table.position("mark") is not None),
            (
                "height, or elevation",
                any(table.position(name) is not None for name in ("height", "elevation")),
            ),
            ("dead, live, pu or another load", table.has_loads),
        )
        if not present
    ]
    log.problems += [
        f"row {table.header_row}: no column named {what}. Add one{mapping_hint(what, log, how)}."
        for what in lacking
    ]
    if not table.records and not log.problems:
        log.problems.append(f"no rows under the header in row {table.header_row}. Add one for each segment.")


def _take_settings(rows: Sequence[Row], log: Log) -> tuple[Sequence[Row], dict[str, Any]]:
    """The rows without an output's `settings` column, and the rules in it."""
    given = [row for row in rows if "settings" in row.values]
    if not given:
        return rows, {}
    text = given[0].values["settings"]
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError):
        saved = None
    wrong = next((row for row in given if row.values["settings"] != text), None)
    if wrong or not isinstance(saved, dict):
        cure = "must be one JSON table of rules, the same on each row. Restore it, or delete the column."
        log.problems.append(problem((wrong or given[0]).number, "settings", cure))
        return rows, {}
    plain = [Row(row.number, {k: v for k, v in row.values.items() if k != "settings"}) for row in rows]
    return plain, load_settings(saved)


def _build(
    content: _Content, how: ReadOptions, units: Units, rules: Mapping[str, Any], log: Log
) -> tuple[tuple[Segment, ...], Order]:
    nothing = (), Order(())
    _check_names(content.rows, log)
    if parse_options(LoadRules, {"sign_check": rules.get("sign_check")}, units)["sign_check"]:
        _check_sign(content.rows, log)
    if log.problems:
        return nothing
    rows = one_spelling(name_levels_by_elevation(content.rows, units))
    elevations = level_elevations(rows, units, log)
    if log.problems:
        return nothing
    rows, feet = split_off_base(rows, elevations)
    summed = str(rules.get("loads")).strip().lower() != "per-level"
    order = order_levels(rows, elevations, how.levels, summed, content.stories)
    if order.basis and len(order.levels) > 1:
        log.notes.append(f"Levels from the lowest, {order.basis}: {', '.join(order.levels)}.")
    log.warnings += order.warnings
    heights = Heights(
        order.levels, elevations, units, log, exact=not content.is_output, by_story=content.by_story
    )
    rows = heights.settle(rows, feet, how.base_elevation)
    segments = assemble([row for row in rows if row.values["height"]], order.levels, log.problems)
    tallest = max((segment.height for segment in segments), default=0.0)
    if tallest < LOWEST_STORY and units == "us":
        log.warnings.append(
            f"No story is taller than {quantity_text(tallest, 'length', units)}."
            " If the heights are in metres, give --units si."
        )
    return segments, order


def _check_names(rows: Sequence[Row], log: Log) -> None:
    has_levels = any("level" in row.values for row in rows)
    for row in rows:
        if "mark" not in row.values:
            log.problems.append(problem(row.number, "mark", "blank. Give the mark, or delete the row."))
        elif has_levels and "level" not in row.values:
            cure = "blank. Give the level at the segment's top, or delete the row."
            log.problems.append(problem(row.number, "level", cure))


def _check_sign(rows: Sequence[Row], log: Log) -> None:
    """A hanger or some uplift is possible; a building that mostly pulls on its columns is not."""
    has_dead = any(row.values.get("dead") for row in rows)
    for column in ("dead", "live", "pu", "pa"):
        first = next((row for row in rows if row.values.get(column, 0) < 0), None)
        if first is None:
            continue
        greatest: dict[tuple[str, str], float] = {}  # over each segment's cases
        for row in rows:
            if load := row.values.get(column):
                segment = row.values.get("mark", ""), row.values.get("level", "")
                greatest[segment] = max(load, greatest.get(segment, load))
        pulled = sum(load < 0 for load in greatest.values())
        # Beside a dead load that shows the convention, a column or two may well be pulled by another load.
        if 2 * pulled > len(greatest) and (column == "dead" or not has_dead or pulled > 2):
            log.problems.append(
                problem(
                    first.number,
                    column,
                    f"{'every' if pulled == len(greatest) else 'most of the'} {column} load is negative,"
                    f" as if tension were positive. {SIGN_CURE}",
                )
            )
