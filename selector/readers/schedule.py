"""The one reading path: from a file or a DataFrame to a building."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from selector.building.assemble import LOADS
from selector.building.building import Building
from selector.building.etabs_model import EtabsModel
from selector.building.rows import Row, problem
from selector.errors import Fault, InputError, refuse, suggestion
from selector.readers.cells.sheets import Sheet
from selector.readers.cells.table import InputTable
from selector.readers.cures import columns_flag, unread_refusal
from selector.readers.exports.export import holds_export, read_export
from selector.readers.files.e2k import read_model
from selector.readers.files.sources import file_sheets, frame_sheet, read_bytes
from selector.readers.layouts.sheet_choice import choose_table
from selector.readers.log import Log
from selector.readers.meaning.columns import is_output
from selector.readers.meaning.records import read_rows, with_meanings
from selector.readers.options import ReadOptions
from selector.readers.plan import plan_rows
from selector.readers.stacks.stacking import Content, build_stacks
from selector.readers.summing.evidence import Evidence, in_prose, weigh_prose
from selector.rules.options import choice, options_of, parse_options
from selector.rules.settings import Settings, load_settings
from selector.shell import BLANK
from selector.units import Units

if TYPE_CHECKING:
    import pandas as pd

# The rules that change how a file is read. They travel on with the others.
READER_RULES = ("units", "loads", "sign_check", "fy", "grade")


def read_schedule(
    source: "str | os.PathLike[str] | pd.DataFrame", *, settings: Settings = None, **options: Any
) -> Building:
    """Read a column schedule from a spreadsheet, an analysis export, a TOML plan or a DataFrame.

    `options` are `units`, `loads`, `sign_check`, `fy`, `grade` and the reading options of docs/input.md.
    `settings` is a TOML file or a mapping; its rules travel with the building.
    """
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    name = (path.name or str(path)) if path else "the DataFrame"
    is_plan = path is not None and path.suffix.lower() == ".toml"
    rules = _load(settings)
    plan = None
    if path and is_plan:
        with _naming(name):
            read_bytes(path)
        rules = _layered(_load(path), rules)
        plan = rules.pop("building", None)
    rules, how, units = _rules_and_options(rules, options)

    log = Log(given=rules)
    _warn_of_empty(settings, log)
    model = _model(path, how)
    if is_plan:
        if not isinstance(plan, Mapping):
            raise InputError(f"{name}: no [building] table. Give a file of rules with --settings instead.")
        content = Content(plan_rows(plan, units, name), {}, kind="plan")
    else:
        with _with_headers(log), _naming(name):
            content, model = _sheets_content(path or source, model, how, units, log)
    _refuse_unread(how, log)
    place = f"{name}, sheet {content.sheet}" if content.sheet else name
    rules = _layered(_layered(log.stated, content.settings), rules)
    with _with_headers(log):
        if log.problems and content.kind != "export":
            log.problems += _faults_of_stacks(content, model, how, units, rules, log)
        refuse(place, log.problems)
        with _naming(place):
            stacked = build_stacks(content, model, how, units, rules, log)
        refuse(place, log.problems)
    return Building(
        stacked.segments,
        stacked.order.levels,
        source=name,
        path=path,
        settings=_layered(log.stated, rules),  # the model may have stated a steel
        notes=tuple(log.notes),
        warnings=tuple(log.warnings),
        foreign_shapes=content.kind == "export",
        inputs=_files_read(path, how, settings),
        ordered_by_load=stacked.order.by_load,
        headers=tuple(log.headers),
        unread=tuple(dict.fromkeys(log.unread)),
        model=stacked.model,
        summing=stacked.summing,
    )


def _rules_and_options(
    settings: Mapping[str, Any], keywords: Mapping[str, Any]
) -> tuple[dict[str, Any], ReadOptions, Units]:
    """Part the rules from the reading options. A keyword overrules a setting."""
    typed = {key: value for key, value in keywords.items() if value is not None}
    rules = _layered(settings, {key: typed.pop(key) for key in READER_RULES if key in typed})
    units = _units(rules)
    saved = {key: rules.pop(key) for key in options_of(ReadOptions) if key in rules}
    return rules, _reading_options(saved | typed, units), units


def _warn_of_empty(settings: Settings, log: Log) -> None:
    if isinstance(settings, str | os.PathLike) and not load_settings(settings):
        log.warnings.append(
            f"The settings file {Path(settings).name} is empty, so it changes no rule from its default."
        )


def _refuse_unread(how: ReadOptions, log: Log) -> None:
    if how.strict and log.unread and not any(fault.kind in ("header", "note") for fault in log.problems):
        log.problems.append(unread_refusal(log, how))


def _files_read(path: Path | None, how: ReadOptions, settings: Settings) -> tuple[Path, ...]:
    files = (path, how.frames, how.model, settings if isinstance(settings, str | os.PathLike) else None)
    return tuple(Path(file).absolute() for file in files if file)


def _model(path: Path | None, how: ReadOptions) -> EtabsModel | None:
    if path and path.suffix.lower() in (".e2k", ".$et"):
        raise InputError(
            f"{path.name}: an ETABS model holds no member forces. Export the table Element Forces - Columns,"
            f" and give that file with --model {path.name}."
        )
    if not how.model:
        return None
    with _naming(f"--model {Path(how.model).name}"):
        return read_model(Path(how.model), how.encoding)


@contextmanager
def _naming(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(source) from None


@contextmanager
def _with_headers(log: Log) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.headers = tuple(log.headers)
        raise


def _load(settings: Settings) -> dict[str, Any]:
    """A file that a settings file names lies beside it."""
    loaded = load_settings(settings)
    if isinstance(settings, str | os.PathLike):
        for key, (_, declared) in options_of(ReadOptions).items():
            if declared.metavar == "FILE" and isinstance(loaded.get(key), str):
                loaded[key] = Path(settings).parent / loaded[key]
    return loaded


def _layered(lower: Mapping[str, Any], upper: Mapping[str, Any]) -> dict[str, Any]:
    """`upper` overrules `lower`. The two ways to place splices are one rule, and so are those to name steel.

    The zones of both are kept, as layers for `read_zones`.
    """
    if "zones" in lower and "zones" in upper:
        upper = {**upper, "zones": (lower["zones"], upper["zones"])}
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


def _sheets_content(
    source: object, model: EtabsModel | None, how: ReadOptions, units: Units, log: Log
) -> tuple[Content, EtabsModel | None]:
    """A table or an export. An export also tells the model which members each segment has."""
    path = source if isinstance(source, Path) else None
    sheets = file_sheets(path, how.sheet, how.encoding) if path else [frame_sheet(source)]
    sheets = with_meanings(sheets, how)
    log.warnings += [warning for sheet in sheets for warning in sheet.warnings]
    if not holds_export(sheets):
        return _table_content(sheets, how, units, log), model
    if path and how.sheet:  # heights and load patterns stand on other sheets
        sheets = with_meanings(file_sheets(path, None, how.encoding), how)
    export = read_export(sheets, how, units if log.given.get("units") else None, log, model)
    content = Content(export.rows, export.settings, stories=export.stories, kind="export")
    return content, model and replace(model, members=export.members)


def _table_content(sheets: Sequence[Sheet], how: ReadOptions, units: Units, log: Log) -> Content:
    table = choose_table(sheets, how)
    log.notes += table.notes
    rows, loads = read_rows(table, how, units, log)
    loads.said += _said_elsewhere(table, sheets)
    weigh_prose(loads)
    _check_columns(table, how, log)
    plain, saved = _take_settings(_without_headings(rows, log), log)
    sheet = table.sheet.name if len(sheets) > 1 else ""
    return Content(
        plain,
        saved,
        sheet,
        kind="output" if is_output(table) else "typed",
        measure=table.measure,
        loads=loads,
    )


def _said_elsewhere(table: InputTable, sheets: Sequence[Sheet]) -> Iterator[tuple[str, Evidence]]:
    """What the sheet's name, or a sheet of nothing but notes, says of the summing of loads."""
    yield from in_prose(table.sheet.name, "the sheet's name")
    for sheet in sheets:
        if not sheet.hidden and all(len(row) - row.count("") <= 2 for row in sheet.rows):
            for cell in (cell for row in sheet.rows for cell in row if isinstance(cell, str)):
                yield from in_prose(cell, f"sheet {sheet.name}")


def _faults_of_stacks(
    content: Content,
    model: EtabsModel | None,
    how: ReadOptions,
    units: Units,
    rules: Mapping[str, Any],
    log: Log,
) -> list[Fault]:
    """What would be refused next, so that one run reports all that it can."""
    needed = ("mark", "level", "elevation", "base_elevation")
    placing = {use.header for use in log.headers if set(needed) & set(use.columns)}
    lacks_column = any(fault.kind in ("other", "question") for fault in log.problems)
    if lacks_column or any(fault.column in placing for fault in log.problems):
        return []  # all that follows is in doubt
    later = Log(given=log.given)
    with suppress(InputError):
        build_stacks(content, model, how, units, rules, later)
    # A cell that was not read is blank, which its row has been told of already.
    told = {fault.row for fault in log.problems if fault.kind == "cell"}
    whole = {
        name
        for use in log.headers
        if any(f.column == use.header for f in log.problems if f.kind == "header")
        for name in use.columns
    }
    return [fault for fault in later.problems if fault.row not in told and fault.column not in whole]


def _without_headings(rows: Sequence[Row], log: Log) -> Sequence[Row]:
    """Among rows with levels, one that holds only a name heads those below it."""
    headings = [row for row in rows if len(row.values) == 1 and "mark" in row.values]
    if not headings or not any("level" in row.values for row in rows):
        return rows
    rest = [row for row in rows if row.values.keys() != {"mark"}]
    marks = {row.values.get("mark") for row in rest}
    idle = [f"{row.values['mark']} (row {row.number})" for row in headings if row.values["mark"] not in marks]
    if idle:
        log.warnings.append(
            f"Rows with only a name were taken as headings, and not sized: {', '.join(idle)}."
        )
    return rest


def _check_columns(table: InputTable, how: ReadOptions, log: Log) -> None:
    given = {name for use in log.headers for name in use.columns}
    given.update(name for field in table.fields for name in field.columns)
    needed = {
        "mark, for each column line": {"mark"},
        **({} if how.model else {"height, or elevation": {"height", "elevation"}}),
        "dead, live, pu or another load": LOADS.keys(),
    }
    spare = [use.header for use in log.headers if use.use in ("note", "unread", "refused")]
    for what in (what for what, names in needed.items() if given.isdisjoint(names)):
        cure = "Add one, or say which header it is." if spare else "Add one."
        is_asked = not spare or any(fault.cure for fault in log.problems)
        flags = () if is_asked else (columns_flag(((header, BLANK) for header in spare), how),)
        log.problems.append(Fault(f"no column named {what}. {cure}", row=table.header_row, cure=flags))
    if not table.records and not log.problems:
        log.problems.append(
            Fault(f"no rows under the header in row {table.header_row}. Add one for each segment.")
        )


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
