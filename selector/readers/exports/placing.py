"""Where each member of a model stands in the building: its mark, level and height."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from statistics import median_high
from typing import Any

from selector.building.assemble import natural_key
from selector.building.rows import Row
from selector.errors import Fault, Flag, InputError, question
from selector.readers.cells.sheets import Sheet
from selector.readers.exports.analysis import Analysis, Frame, few
from selector.readers.exports.divided import chain, fits_in_one, joined
from selector.readers.exports.frames import LAYOUT, find_frames, read_frames
from selector.readers.files.sources import file_sheets
from selector.readers.log import Log
from selector.readers.meaning.records import with_meanings
from selector.readers.options import ReadOptions
from selector.readers.stacks.heights import SHORTFALL, TOLERANCE
from selector.readers.stacks.levels import order_levels
from selector.units import Units, quantity_text

Placed = dict[str, dict[str, Any]]  # the schedule columns of each frame that is a column
_BEAM_DEPTH = 2.0  # ft: what an example of a story's height adds to its clear length


def place(analysis: Analysis, sheets: Sequence[Sheet], how: ReadOptions, units: Units, log: Log) -> Placed:
    if how.frames:
        source = f"--frames {Path(how.frames).name}"
        try:
            table = find_frames(with_meanings(file_sheets(Path(how.frames), None, how.encoding), how))
        except InputError as error:
            raise error.within(source) from None
        if table is None:
            raise InputError(f"{source}: this must be {LAYOUT}.")
    else:
        table = find_frames(sheets)
        source = f"sheet {table.sheet.name}" if table else ""
    if table is None and analysis.program == "ETABS":
        return _by_labels(analysis, how, units, log)
    if table is None:
        asked = (
            "the table does not say which members are columns, nor where they stand."
            f" Give --frames FILE: {LAYOUT}. Its members are {few(list(analysis.frames))}."
        )
        raise InputError(question(asked, Flag("frames")))
    given = read_frames(table, source, how, units, log)
    if missing := [name for name in given if name not in analysis.frames]:
        raise InputError(
            f"{source}: the export has no forces for {', '.join(missing)}. Mend the names:"
            f" its members are {few(list(analysis.frames))}."
        )
    if others := sorted(analysis.frames.keys() - given.keys(), key=natural_key):
        log.notes.append(
            f"Members that are not in the table of frames, and so are not sized ({len(others)}): {few(others)}."
        )
    return {name: analysis.frames[name].values | values for name, values in given.items()}


def _by_labels(analysis: Analysis, how: ReadOptions, units: Units, log: Log) -> Placed:
    """A story that --heights names has that height. A height without a name is for those that lack one."""
    told = dict(how.heights or ())
    placed = {name: dict(frame.values) for name, frame in analysis.frames.items()}
    stories = sorted({values["level"] for values in placed.values()}, key=natural_key)
    if strangers := told.keys() - {"", *map(str.casefold, stories)}:
        raise InputError(
            f"--heights: the export has no story {', '.join(sorted(strangers))}. It has {', '.join(stories)}."
        )
    clear: dict[str, float] = defaultdict(float)
    for name, values in placed.items():
        level = values["level"]
        values["height"] = told.get(level.casefold()) or values.get("height") or told.get("")
        if not values["height"]:
            clear[level] = max(clear[level], analysis.frames[name].clear_length)
    if lacking := [story for story in stories if story in clear]:
        example = {story: f"{height:g} ft" for story, height in told.items()}
        example |= {story: _example(clear[story], units) for story in lacking}
        asked = (
            f"no height for the columns at {few(lacking)}: the last station is only the clear length."
            " Export Column Object Connectivity or Story Definitions too, or give the true heights, floor to"
            " floor. One bare height serves for all."
        )
        raise InputError(question(asked, Flag("heights", tuple(example.items()))))
    _mark_divided(analysis, placed)
    _unbrace_short(analysis, placed, told, log)
    return placed


def _unbrace_short(analysis: Analysis, placed: Placed, told: Mapping[str, float], log: Log) -> None:
    """Without its joints, a column that is shorter than its story may be one part of a divided column."""
    heights: dict[str, list[float]] = defaultdict(list)
    for values in placed.values():
        heights[values["level"]].append(values["height"])
    stories = {
        level: told.get(level.casefold()) or analysis.story_heights.get(level) or median_high(its)
        for level, its in heights.items()
    }
    short = []
    for name, values in placed.items():
        story = stories[values["level"]]
        if not analysis.frames[name].joints and values["height"] < SHORTFALL * story:
            # A part's end moments say nothing of the whole length's moment diagram.
            values |= dict.fromkeys(("lx", "ly", "lb"), story) | dict.fromkeys(("cb", "cmx", "cmy"), 1.0)
            short.append(f"{values['mark']} at {values['level']}")
    if short:
        log.warnings.append(
            f"Shorter than their story, and so taken as unbraced over its whole height: {few(short)}. They may"
            " be parts of divided columns. Export Column Object Connectivity too, to use their own lengths."
        )


def _example(clear: float, units: Units) -> str:
    feet = min(math.ceil(clear + _BEAM_DEPTH), 100)
    return f"{feet} ft" if units == "us" else f"{feet * 0.3048:.1f} m"


def _mark_divided(analysis: Analysis, placed: Placed) -> None:
    """ETABS labels each part of a divided column anew. Within a story, all take the mark of the lowest."""
    joints = {name: frame.joints for name, frame in analysis.frames.items() if frame.joints}
    ending = {(placed[name]["level"], top): name for name, (_, top) in joints.items()}
    for name in joints:
        level, lowest, passed = placed[name]["level"], name, {name}
        while (below := ending.get((level, joints[lowest][0]))) and below not in passed:
            passed.add(lowest := below)
        placed[name]["mark"] = analysis.frames[lowest].values["mark"]


def order_question(analysis: Analysis, how: ReadOptions) -> Fault | None:
    """Where the names of an ETABS export's stories may leave their order open."""
    if analysis.program != "ETABS" or how.frames:
        return None
    rows = [Row(frame.row, frame.values) for frame in analysis.frames.values()]
    try:
        order_levels(rows, {}, how.levels, False, analysis.stories)
    except InputError:
        listed = tuple(reversed(dict.fromkeys(row.values["level"] for row in rows)))
        return question(
            "the names of the stories do not give their order. List them from the lowest.",
            Flag("levels", listed, "If the table is unsorted"),
        )
    return None


def segments(
    analysis: Analysis, placed: Placed, cases: Sequence[str], units: Units, log: Log
) -> Iterator[tuple[Frame, dict[str, Any]]]:
    """The forces and the schedule columns of each segment. Members at one mark and level are one."""
    members: dict[str, list[str]] = defaultdict(list)
    for name, values in placed.items():
        members[" at ".join(filter(None, (values["mark"], values.get("level"))))].append(name)
    divided = []
    for where, names in members.items():
        if faults := [
            f for n in names for f in _faults(analysis.frames[n], placed[n]["height"], cases, units)
        ]:
            log.problems += [Fault(f"{where} {fault}", row=row) for row, fault in faults]
        elif len(names) == 1:
            yield analysis.frames[names[0]], placed[names[0]]
        else:
            try:
                frame, values = _one_segment([analysis.frames[n] for n in names], [placed[n] for n in names])
            except InputError as error:
                row = analysis.frames[names[0]].row
                log.problems.append(Fault(f"the members of {where} ({', '.join(names)}) {error}", row=row))
                continue
            if "shape" not in values and any("shape" in placed[name] for name in names):
                log.warnings.append(f"The members of {where} differ in section, so it has no existing size.")
            divided.append(
                f"{where} ({' + '.join(names)}, {quantity_text(values['height'], 'length', units)})"
            )
            yield frame, values
    if divided:
        log.notes.append(f"Members joined into one segment, with no brace between them: {few(divided)}.")


def _faults(frame: Frame, height: float, cases: Sequence[str], units: Units) -> Iterator[tuple[int, str]]:
    if missing := [case for case in cases if case not in frame.cases]:
        yield frame.row, f"has no forces for {few(missing)}. Export the table again, whole."
    if height < frame.clear_length - TOLERANCE:
        given, station = (quantity_text(x, "length", units) for x in (height, frame.clear_length))
        yield frame.row, f"is given as {given} high, but has a station at {station}. Give its whole length."


def _one_segment(frames: Sequence[Frame], rows: Sequence[dict[str, Any]]) -> tuple[Frame, dict[str, Any]]:
    heights = [row["height"] for row in rows]
    if not any("frame" in row for row in rows) and not chain(frames) and not fits_in_one(frames, heights):
        raise InputError("seem to be separate columns. Tell them apart with --frames.")
    values: dict[str, Any] = {}
    for column in dict.fromkeys(column for row in rows for column in row):
        given = [row[column] for row in rows if column in row]
        if len(set(given)) == 1:
            values[column] = given[0]
        elif column not in ("frame", "height", "shape"):
            raise InputError(f"are one segment, but differ in {column}. Give it once, for the whole column.")
    frame, values["height"] = joined(frames, heights)
    return frame, values
