"""What the text model adds to an ETABS force export, once the two are seen to be of one building."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from selector.building.etabs_model import EtabsModel, ModelColumn, Place
from selector.errors import InputError
from selector.readers.exports.analysis import Analysis, Frame, few
from selector.readers.exports.cases import add_model_types
from selector.readers.log import Log
from selector.readers.stacks.heights import TOLERANCE
from selector.units import Units, quantity_text


def add_model(
    analysis: Analysis, model: EtabsModel, in_known_units: bool, units: Units, log: Log
) -> dict[str, ModelColumn]:
    """Give each frame its length, joints and shape, and drop those that are not steel. Gives their members."""
    in_model = {
        name: model.column(f.values["mark"], f.values["level"]) for name, f in analysis.frames.items()
    }
    members = {name: column for name, column in in_model.items() if column}
    strangers = [frame.label for name, frame in analysis.frames.items() if name not in members]
    faults = [f"it has no column {few(strangers)}"] if strangers else []
    faults += _disagreements(analysis, model, members, units) if in_known_units else ()
    others = {name for name, column in members.items() if not column.section.steel}
    analysis.not_steel = others  # a section that the export calls otherwise is a disagreement
    analysis.keep_steel(model.name, log)
    members = {name: column for name, column in members.items() if name not in others}
    add_model_types(analysis, model)

    analysis.stories, analysis.story_heights = tuple(model.stories), dict(model.stories)
    frames: dict[ModelColumn, list[Frame]] = defaultdict(list)
    for name, column in members.items():
        frames[column].append(analysis.frames[name])
    for column, its in frames.items():
        for frame in its:
            # What an auto-select list was analysed as, or else designed as.
            named = model.section(frame.values.pop("shape", frame.design_section))
            if shape := column.section.shape or (named and named.shape):
                frame.values["shape"] = shape
            frame.joints = column.joints
            frame.values["height"] = _story_length(column, frame, model) if len(its) > 1 else column.length
    if faults:
        raise InputError(
            f"{model.name} is not the model of these forces: {'; '.join(faults)}."
            " Export both again from one model, whole."
        )
    return members


def _story_length(column: ModelColumn, frame: Frame, model: EtabsModel) -> float:
    """For a member that is listed story by story."""
    heights = {story.casefold(): model.stories[story] for story in column.stories}
    return round(column.length * heights[frame.values["level"].casefold()] / sum(heights.values()), 6)


def _disagreements(
    analysis: Analysis, model: EtabsModel, members: Mapping[str, ModelColumn], units: Units
) -> Iterator[str]:
    """The first of each kind, with a count of the others."""
    by_kind: dict[str, list[str]] = defaultdict(list)
    for story, height in model.stories.items():
        if (stated := analysis.story_heights.get(story)) and abs(stated - height) > TOLERANCE:
            by_kind["story"].append(_heights_differ(f"story {story}", height, stated, units))
    for name, column in members.items():
        frame, section = analysis.frames[name], column.section
        if length := _other_length(frame, column, analysis):
            by_kind["length"].append(_heights_differ(column.name, column.length, length, units))
        named = frame.values.get("shape", section.name)
        own_names = section.name.casefold(), str(section.shape).casefold()
        if not section.is_list and named.casefold() not in own_names:
            by_kind["section"].append(f"{column.name} is {section.name} in it, and {named} in the export")
    for part in _lacking_parts(model, set(members.values())):
        by_kind["part"].append(f"the export lacks {part.name}, a part of a divided column")
    for first, *more in by_kind.values():
        yield first + (f" (and {len(more):,} more like it)" if more else "")


def _heights_differ(name: str, in_model: float, in_export: float, units: Units) -> str:
    ours, theirs = (quantity_text(length, "length", units) for length in (in_model, in_export))
    return f"{name} is {ours} high in it, and {theirs} in the export"


def _other_length(frame: Frame, column: ModelColumn, analysis: Analysis) -> float | None:
    """The export's length of a member, where it cannot be the model's."""
    stated: float | None = frame.values.get("height")
    is_own = stated and stated != analysis.story_heights.get(frame.values["level"])
    if stated and is_own and abs(stated - column.length) > TOLERANCE:
        return stated
    return frame.clear_length if frame.clear_length > column.length + TOLERANCE else None


def _lacking_parts(model: EtabsModel, exported: set[ModelColumn]) -> Iterator[ModelColumn]:
    """Of each divided column that the export has only in part, the first part that it lacks."""
    for lowest in model.columns:
        parts = model.parts(lowest) if lowest.section.steel else []
        if not exported.isdisjoint(parts):
            yield from [part for part in parts if part not in exported][:1]


def by_segment(
    members: Mapping[str, ModelColumn], placed: Mapping[str, Mapping[str, Any]]
) -> dict[Place, tuple[ModelColumn, ...]]:
    """A table of frames may give members other marks than their labels."""
    by_place = defaultdict(list)
    for name, values in placed.items():
        if name in members:
            by_place[values["mark"], values.get("level", "")].append(members[name])
    return {place: tuple(columns) for place, columns in by_place.items()}
