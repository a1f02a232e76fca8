"""An analysis export as the rows of a schedule."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from selector.building.etabs_model import EtabsModel, ModelColumn, Place
from selector.building.rows import Row
from selector.errors import MOST_PROBLEMS_SHOWN, Fault, Flag, InputError, question
from selector.readers.cells.headers import squeezed
from selector.readers.cells.sheets import Sheet, text_of
from selector.readers.cells.table import find_table
from selector.readers.exports.analysis import Analysis, Frame
from selector.readers.exports.cases import map_cases, sds_question
from selector.readers.exports.dialects import csi, foreign, staad
from selector.readers.exports.dialects.export_tables import HEADER_ROWS, ExportTable, export_tables
from selector.readers.exports.dialects.text_tables import holds_text_tables
from selector.readers.exports.dialects.unread import account, lacking_moments
from selector.readers.exports.forces import load_rows
from selector.readers.exports.from_model import add_model, by_segment
from selector.readers.exports.placing import Placed, order_question, place, segments
from selector.readers.files.other_files import NO_COLUMN_FORCES, TABLES, other_file
from selector.readers.layouts.wide import find_wide
from selector.readers.log import Log
from selector.readers.options import ReadOptions
from selector.units import Units


@dataclass(frozen=True)
class Export:
    rows: list[Row]
    stories: tuple[str, ...]  # from the lowest, where the export lists them
    settings: Mapping[str, Any]
    members: Mapping[Place, tuple[ModelColumn, ...]]  # of each segment, in the text model


def _holds_forces(listing: ExportTable) -> bool:
    return any(reader.holds_forces(listing) for reader in (csi, staad, foreign))


def holds_export(sheets: Sequence[Sheet]) -> bool:
    """Whether it comes from an analysis program, even if it lacks the forces or they are not understood."""
    if any(map(holds_text_tables, sheets)) or any(map(_holds_forces, export_tables(sheets))):
        return True
    # What is not understood may be only the workings beside a schedule.
    others = [sheet for sheet in sheets if not foreign.unmapped_forces(sheet) and not _other_table(sheet)]
    if any(map(foreign.unmapped_forces, sheets)):
        return not any(_is_schedule(sheet) or find_wide(sheet) for sheet in others)
    return len(others) < len(sheets) and not any(find_table(sheet) or find_wide(sheet) for sheet in others)


def _other_table(sheet: Sheet) -> str | None:
    """A table of marks and heights may be a schedule in unknown words, unless it has ETABS's own names."""
    rows = ("|".join(squeezed(text_of(cell)) for cell in row) for row in sheet.rows[:HEADER_ROWS])
    text = "\n".join(f"|{row}|" for row in rows)
    refusal = other_file(text, TABLES)
    if refusal is None or _is_schedule(sheet):
        return None
    table = find_table(sheet)
    has_heights = table and all(table.position(column) is not None for column in ("mark", "height"))
    return None if has_heights and "|uniquename|" not in text else refusal


def read_export(
    sheets: Sequence[Sheet], how: ReadOptions, units: Units | None, log: Log, model: EtabsModel | None = None
) -> Export:
    """`units` is None unless the user gave it: an export's bare numbers could be in anything.

    All that is missing is asked for at once, so that no question waits for another run.
    """
    tables = [replace(table, how=how, units=units) for table in export_tables(sheets)]
    forces = _chosen(tables, sheets, how)
    log.warnings += [warning for sheet in sheets for warning in sheet.warnings if warning not in log.warnings]
    causes: list[Fault] = []
    analysis = _analysis(forces, tables, causes)
    source = f"member forces from {analysis.program}"
    log.notes.append(f"Read as {source}, with self-weight and live load as analysed.")
    in_known_units, units = not causes, units or "us"
    model = model if analysis.program == "ETABS" else None
    placed, types, members = Placed(), dict[str, str](), dict[str, ModelColumn]()
    with _collected(causes):
        if model:
            members = add_model(analysis, model, in_known_units, units, log)
        else:
            _use_own_sections(analysis, log)
    with _collected(causes):
        account(forces, analysis, log)
    if members or not model:  # a model that does not fit would raise questions of its own
        # Only ETABS has tables of its own that could pass for a table of frames.
        others = _without(tables if analysis.program == "ETABS" else [forces], sheets)
        with _collected(causes):
            placed = place(analysis, others, how, units, log)
    cases = analysis.cases_of(placed or analysis.frames)
    with _collected(causes):
        types = map_cases(analysis, cases, how, log)
    columns = list(segments(analysis, placed, list(types), units, log)) if in_known_units else []
    if causes:
        later = filter(None, (order_question(analysis, how), sds_question(analysis, cases, how)))
        raise InputError(*causes, *log.problems[:MOST_PROBLEMS_SHOWN], *later)
    rows = _rows(columns, types, log)
    log.warnings += _cautions(analysis, forces, model)
    settings = {"method": "asd"} if set(types.values()) == {"asd"} else {}
    return Export(rows, analysis.stories, settings, by_segment(members, placed))


def _rows(columns: Sequence[tuple[Frame, dict[str, Any]]], types: Mapping[str, str], log: Log) -> list[Row]:
    rows = [
        Row(number, {name: value for name, value in values.items() if name != "frame"} | loads)
        for frame, values in columns
        for number, loads in load_rows(frame, types, values["height"])
    ]
    if any("patterned" in row.values for row in rows):
        log.notes.append("Live, roof live, snow and rain cases are checked together and apart, in patterns.")
    return rows


@contextmanager
def _collected(causes: list[Fault]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        for fault in error.faults:  # the row of another file is no place in this one
            elsewhere = Fault(f"{error.source}: {fault.without_cure}", cure=fault.cure)
            causes.append(elsewhere if error.source else fault)


def _use_own_sections(analysis: Analysis, log: Log) -> None:
    analysis.keep_steel("the export's section tables", log)
    designed = [f for f in analysis.frames.values() if f.design_section and "shape" not in f.values]
    for frame in designed:
        frame.values["shape"] = frame.design_section
    if designed:
        log.notes.append("Where no analysis section is given, the existing size is the design section.")


def _analysis(forces: ExportTable, tables: Sequence[ExportTable], causes: list[Fault]) -> Analysis:
    """Where only the units are missing, that joins the `causes`, and the other questions can still be asked."""
    try:
        if csi.holds_forces(forces):
            analysis = csi.read_csi(forces, tables)
        elif staad.holds_forces(forces):
            analysis = staad.read_staad(forces)
        else:
            analysis = foreign.read_foreign(forces)
    except InputError as error:
        if not any(flag.option == "units" for fault in error.faults for flag in fault.cure):
            raise
        causes += error.faults
        try:
            return _analysis(replace(forces, units="us"), [replace(t, units="us") for t in tables], causes)
        except InputError:
            raise error from None
    if not analysis.frames:
        raise InputError("the table of forces has no rows. Run the analysis, and export it again.")
    if forces.how.vertical_axis == "z" and analysis.program != "STAAD":
        causes.append(Fault("--vertical-axis is for STAAD's end forces alone. Leave it out."))
    return analysis


def _without(tables: Sequence[ExportTable], sheets: Sequence[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if not any(table.sheet is sheet for table in tables)]


def _chosen(tables: Sequence[ExportTable], sheets: Sequence[Sheet], how: ReadOptions) -> ExportTable:
    """The one table of forces. A second one, or a schedule beside it, takes --sheet."""
    forces = list(filter(_holds_forces, tables))
    if not forces:
        if unmapped := next(filter(None, map(foreign.unmapped_forces, sheets)), None):
            raise InputError(foreign.headers_question(unmapped, how))
        raise InputError(next(filter(None, map(_other_table, sheets)), NO_COLUMN_FORCES))
    if how.sheet:
        forces = [t for t in forces if t.sheet.name.strip().casefold() == how.sheet.casefold()] or forces
    rivals = [] if how.sheet else _without(tables, sheets)
    names = [sheet.name for sheet in rivals if not sheet.hidden and _is_schedule(sheet)]
    names += [table.sheet.name or f"row {table.header_row}" for table in forces]
    if len(names) > 1:
        asked = f"several tables hold loads: {', '.join(names)}. Choose one with --sheet, or keep only one."
        raise InputError(question(asked, Flag("sheet", choices=tuple(names) if forces[0].sheet.name else ())))
    return forces[0]


def _is_schedule(sheet: Sheet) -> bool:
    table = find_table(sheet)
    return table is not None and table.has_loads and table.position("mark") is not None


def _cautions(analysis: Analysis, forces: ExportTable, model: EtabsModel | None) -> Iterator[str]:
    yield (
        "These forces belong to the sizes in the analysis model. Resized columns of a lateral or moment frame"
        " draw other forces and change the drift: run a new analysis with the new sizes, and check again."
    )
    if model and model.holds:
        yield f"The bracing is from {model.name}. Between braces K = 1, unless a table of frames gives another."
    else:
        yield "The export does not give bracing: unless a table of frames does, K = 1 and each level braces both axes."
    if lacking_moments(forces, analysis):
        yield "The export lacks a column of moments, which is taken as zero. Export all columns of the table."
    if analysis.program == "STAAD" and not forces.how.vertical_axis:
        yield (
            "Mz is taken about the strong axis, as in a STAAD model with Y up. SET Z UP swaps the local axes:"
            " for such a model, give --vertical-axis z."
        )
    if analysis.program == foreign.PROGRAM:
        yield (
            "The largest moment in a member's rows is taken all along it. Where a load acts between its ends,"
            " the rows must include the peak."
        )
