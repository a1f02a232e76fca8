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
from selector.readers.cells.headers import read_header
from selector.readers.cells.sheets import Sheet
from selector.readers.cells.table import InputTable
from selector.readers.cures import mapping_hint, unread_refusal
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
from selector.rules.options import choice, options_of, parse_options
from selector.rules.settings import Settings, load_settings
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
    model = _model(path, how)
    if is_plan:
        if not isinstance(plan, Mapping):
            raise InputError(f"{name}: no [building] table. Give a file of rules with --settings instead.")
        content = Content(plan_rows(plan, units, name), {}, is_plan=True)
    else:
        with _with_headers(log), _naming(name):
            sheets = file_sheets(path, how.sheet, how.encoding) if path else [frame_sheet(source)]
            sheets = with_meanings(sheets, how)
            log.warnings += [warning for sheet in sheets for warning in sheet.warnings]
            if holds_export(sheets):
                if path and how.sheet:  # heights and load patterns stand on other sheets
                    sheets = with_meanings(file_sheets(path, None, how.encoding), how)
                export = read_export(sheets, how, units if rules.get("units") else None, log, model)
                content = Content(export.rows, export.settings, stories=export.stories, is_export=True)
                model = model and replace(model, members=export.members)
            else:
                content = _content(sheets, how, units, log)
                log.problems += _waiting(sheets, content, model, how, units, log) if log.problems else ()
    if how.strict and log.unread and not any(fault.cure for fault in log.problems):
        log.problems.append(unread_refusal(log, how))
    place = f"{name}, sheet {content.sheet}" if content.sheet else name
    rules = _layered(_layered(log.stated, content.settings), rules)
    with _with_headers(log):
        refuse(place, log.problems)
        with _naming(place):
            segments, order, model = build_stacks(content, model, how, units, rules, log)
        refuse(place, log.problems)
    files = (path, how.frames, how.model, settings if isinstance(settings, str | os.PathLike) else None)
    return Building(
        segments,
        order.levels,
        name,
        path,
        _layered(log.stated, rules),  # the model may have stated a steel
        tuple(log.notes),
        tuple(log.warnings),
        content.is_export,
        tuple(Path(file).absolute() for file in files if file),
        order.by_load,
        tuple(log.headers),
        tuple(dict.fromkeys(log.unread)),
        model=model,
    )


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


def _content(sheets: Sequence[Sheet], how: ReadOptions, units: Units, log: Log) -> Content:
    table = choose_table(sheets, how)
    log.notes += table.notes
    rows = read_rows(table, how, units, log)
    _check_columns(table, how, log)
    plain, saved = _take_settings(_without_headings(rows, log), log)
    sheet = table.sheet.name if len(sheets) > 1 else ""
    return Content(plain, saved, sheet, is_output=is_output(table), measure=table.measure)


def _waiting(
    sheets: Sequence[Sheet],
    content: Content,
    model: EtabsModel | None,
    how: ReadOptions,
    units: Units,
    log: Log,
) -> list[Fault]:
    """What would be refused next, once the suggested meanings are given and the bad cells mended."""
    trial = Log(list(log.problems), headers=log.headers, given=log.given, stated=log.stated)
    with suppress(InputError):
        if log.questions:
            how, trial = (
                replace(how, columns=(*(how.columns or ()), *log.questions.items())),
                Log(given=log.given),
            )
            content = _content(with_meanings(sheets, how), how, units, trial)
        cells = [fault for fault in trial.problems if fault.kind in ("cell", "header")]
        ordering = {use.header for use in trial.headers if any("elevation" in name for name in use.columns)}
        in_rows = {row.number for row in content.rows}
        if len(cells) < len(trial.problems) or any(
            c.row not in in_rows or c.column in ordering for c in cells
        ):
            # A whole column is in doubt, and so is all that follows from it.
            return [c for c in cells if not any(fault.row == c.row for fault in log.problems)]
        rules = _layered(_layered(trial.stated, content.settings), log.given)
        later = Log(given=log.given)
        build_stacks(content, model, how, units, rules, later)
        # A cell that was not read is blank, which its row has already been told of.
        told = {fault.row for fault in log.problems if fault.kind in ("cell", "header")}
        bad = told | {cell.row for cell in cells}
        return [
            *(cell for cell in cells if cell.row not in told),
            *(
                fault
                for fault in later.problems
                if not (fault.kind in ("cell", "header") and fault.row in bad)
            ),
        ]
    return []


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


def _check_columns(table: InputTable, how: ReadOptions, log: Log) -> None:
    # A header that was refused may yet be the one that is lacking.
    refused = [read_header(use.suggested) for use in log.headers if use.use == "refused"]
    given = {name for use in log.headers for name in use.columns} | {n for h in refused for n in h.columns}
    given.update(name for field in table.fields for name in field.columns)
    needed = {
        "mark, for each column line": {"mark"},
        **({} if how.model else {"height, or elevation": {"height", "elevation"}}),
        "dead, live, pu or another load": LOADS.keys(),
    }
    lacking = [what for what, names in needed.items() if given.isdisjoint(names)]
    log.problems += [
        Fault(f"no column named {what}. Add one{mapping_hint(what, log, how)}.", row=table.header_row)
        for what in lacking
    ]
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
