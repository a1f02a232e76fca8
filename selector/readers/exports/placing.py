"""Where each member of a model stands in the building: its mark, level and height."""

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
from selector.readers.exports.divided import Rows, joined, why_not_one
from selector.readers.exports.frames import LAYOUT, find_frames, read_frames
from selector.readers.files.sources import file_sheets
from selector.readers.log import Log
from selector.readers.meaning.records import with_meanings
from selector.readers.options import ReadOptions
from selector.readers.stacks.heights import SHORTFALL, TOLERANCE
from selector.readers.stacks.levels import order_levels
from selector.shell import BLANK, names_match
from selector.units import Units, quantity_text

Placed = dict[str, dict[str, Any]]  # the schedule columns of each frame that is a column


def place(analysis: Analysis, sheets: Sequence[Sheet], how: ReadOptions, units: Units, log: Log) -> Placed:
    if how.frames:
        source = f"--frames {Path(how.frames).name}"
        try:
            table = find_frames(with_meanings(file_sheets(Path(how.frames), None, how.encoding), how))
        except InputError as error:
            raise error.within(source) from None
        if table is None:
            raise InputError(f"{source}: this must be {LAYOUT}.")
        log.warnings += [f"{source}: {warning}" for warning in table.sheet.warnings]
    else:
        table = find_frames(sheets)
        source = f"sheet {table.sheet.name}" if table else ""
    if table is None and analysis.program == "ETABS":
        return _by_labels(analysis, how, log)
    if table is None:
        asked = (
            "the table does not say which members are columns, nor where they stand."
            f" Give --frames FILE: {LAYOUT}. Its members are {few(list(analysis.frames))}."
        )
        raise InputError(question(asked, Flag("frames")))
    listed = read_frames(table, source, how, units, log)
    given = {name: values for name, values in listed.items() if name not in analysis.not_steel}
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


def _told_heights(analysis: Analysis, how: ReadOptions) -> dict[str, float]:
    """Of each story that --heights names. Its own name wins over a pattern."""
    stories = sorted({frame.values["level"] for frame in analysis.frames.values()}, key=natural_key)
    told: dict[str, float] = {}
    for name, height in sorted(how.heights or (), key=lambda pair: ("*" not in pair[0], "?" not in pair[0])):
        named = [story for story in stories if names_match(name, story)]
        if name and not named:
            raise InputError(f"--heights: the export has no story {name}. It has {', '.join(stories)}.")
        told |= dict.fromkeys(named, height)
    return told


def _by_labels(analysis: Analysis, how: ReadOptions, log: Log) -> Placed:
    """A story that --heights names has that height. A height without a name is for those that lack one."""
    told, usual = _told_heights(analysis, how), dict(how.heights or ()).get("")
    placed = {name: dict(frame.values) for name, frame in analysis.frames.items()}
    for values in placed.values():
        values["height"] = told.get(values["level"]) or values.get("height") or usual
    if lacking := sorted({v["level"] for v in placed.values() if not v["height"]}, key=natural_key):
        heights = {story: f"{height:.10g} ft" for story, height in told.items()}
        heights |= dict.fromkeys(lacking, BLANK)
        asked = (
            f"no height for the columns at {few(lacking)}: the last station is only the clear length."
            " Export Column Object Connectivity or Story Definitions too, or give the true heights, floor to"
            " floor, with their unit. One height without a story's name serves for all."
        )
        raise InputError(question(asked, Flag("heights", tuple(heights.items()))))
    _mark_divided(analysis, placed)
    _unbrace_short(analysis, placed, told, log)
    return placed


def _unbrace_short(analysis: Analysis, placed: Placed, told: Mapping[str, float], log: Log) -> None:
    """Without its joints, a column that is shorter than its story may be one part of a divided column."""
    heights: dict[str, list[float]] = defaultdict(list)
    for values in placed.values():
        heights[values["level"]].append(values["height"])
    stories = {
        level: told.get(level) or analysis.story_heights.get(level) or median_high(its)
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
        frames, rows = [analysis.frames[name] for name in names], [placed[name] for name in names]
        if faults := list(_faults(frames, rows, cases, units)):
            log.problems += [Fault(f"{where} {cause}", row=row) for row, cause in faults]
        elif len(names) == 1:
            yield frames[0], rows[0]
        elif cause := why_not_one(frames, rows):
            cause = f"the members of {where} ({', '.join(names)}) {cause}"
            log.problems.append(Fault(cause, row=frames[0].row))
        else:
            frame, values = joined(frames, rows)
            if "shape" not in values and any("shape" in row for row in rows):
                log.warnings.append(f"The members of {where} differ in section, so it has no existing size.")
            length = quantity_text(values["height"], "length", units)
            divided.append(f"{where} ({' + '.join(names)}, {length})")
            yield frame, values
    if divided:
        log.notes.append(f"Members joined into one segment, with no brace between them: {few(divided)}.")


def _faults(
    frames: Sequence[Frame], rows: Rows, cases: Sequence[str], units: Units
) -> Iterator[tuple[int, str]]:
    for frame, row in zip(frames, rows, strict=True):
        if missing := [case for case in cases if case not in frame.cases]:
            yield frame.row, f"has no forces for {few(missing)}. Export the table again, whole."
        if row["height"] < frame.clear_length - TOLERANCE:
            given, last = (quantity_text(x, "length", units) for x in (row["height"], frame.clear_length))
            yield frame.row, f"is given as {given} high, but has a station at {last}. Give its whole length."
