"""Matches a schedule's rows to the members of an ETABS model, which give them what they lack."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from selector.building.etabs_model import EtabsModel, ModelColumn, Place, place_key
from selector.building.rows import Row, problem
from selector.errors import MOST_PROBLEMS_SHOWN, listed, suggestion
from selector.readers.log import Log
from selector.readers.stacks.grouping import amended, place_of
from selector.readers.stacks.heights import SHORTFALL, TOLERANCE
from selector.readers.stacks.model_bracing import Members, Places, with_model_bracing
from selector.rules.steels import MOST_FY, USUAL_FY
from selector.units import Units, quantity_text


def stories_as_typed(rows: Sequence[Row], model: EtabsModel) -> list[str]:
    typed = {level.casefold(): level for _, level in map(place_of, rows)}
    return [typed.get(story.casefold(), story) for story in model.stories]


def with_model_heights(rows: Sequence[Row], model: EtabsModel, log: Log) -> Sequence[Row]:
    """Rows without a height or an elevation take the model's. Each row must be a steel column in it."""
    places = {place_key(*place_of(row)) for row in rows}
    measured = {place_of(row) for row in rows if row.values.keys() & {"height", "elevation"}}
    filled, strangers = [], dict[Place, Row]()
    for row in rows:
        mark, level = place = place_of(row)
        column = model.marked(mark, level)
        if place in model.members or (column and column.section.steel):
            if column and place not in measured:
                row = amended(row, height=_height(column, place, places, model))
            filled.append(row)
        else:
            strangers.setdefault(place, row)
    reasons: dict[str, Row] = {}
    for place, row in islice(strangers.items(), MOST_PROBLEMS_SHOWN):
        reasons.setdefault(_why_not(*place, model), row)
    log.problems += [problem(row.number, "mark", reason) for reason, row in reasons.items()]
    return filled


def _why_not(mark: str, level: str, model: EtabsModel) -> str:
    if column := model.marked(mark, level):
        return (
            f"{column.name} has the section {column.section.name} in {model.name}, which is not steel."
            " Delete the row, or give the column a steel section in ETABS."
        )
    if level.casefold() not in map(str.casefold, model.stories):
        return (
            f"{model.name} has no story {level!r}. A row's level is the story at the column's top:"
            f" {listed(list(model.stories), 12)}."
        )
    labels = list(dict.fromkeys(column.label for column in model.columns))
    if mark.casefold() not in map(str.casefold, labels):
        return (
            f"{model.name} has no column {mark!r}.{suggestion(mark, labels)} A row's mark is the column's label"
            f" in ETABS: {listed(labels)}."
        )
    return f"{model.name} has no column {mark} at {level}. Delete the row, or export the model again."


def _height(column: ModelColumn, place: Place, places: set[Place], model: EtabsModel) -> float:
    """From the row below, within the member, up to this row."""
    mark, level = place
    parts = [column, *(p for p in model.parts(column)[1:] if place_key(p.label, p.story) not in places)]
    whole, share = sum(part.length for part in parts), 0.0
    for story in column.stories:
        share += model.stories.get(story, 0.0)
        if story.casefold() == level.casefold():
            break
        if place_key(mark, story) in places:
            share = 0.0
    total = sum(model.stories.get(story, 0.0) for story in column.stories)
    return round(whole * share / total if total else whole, 6)


def fit_to_model(
    rows: Sequence[Row], model: EtabsModel, rules: Mapping[str, Any], units: Units, log: Log
) -> tuple[list[Row], EtabsModel]:
    """The rows with the model's shapes, steels and bracing, and the model with the members of each."""
    heights = {place_of(row): row.values["height"] for row in rows}
    own = {model.marked(*place) for place in heights}
    members = {
        place: model.members.get(place) or _members(place, height, own, model)
        for place, height in heights.items()
    }
    places: dict[ModelColumn, list[Place]] = defaultdict(list)
    for place, columns in members.items():
        for column in columns:
            places[column].append(place)
    _check_lengths(rows, members, places, model, units, log)
    if rest := [column.name for column in model.columns if column.section.steel and column not in places]:
        log.warnings.append(
            f"Steel columns of {model.name} that have no row, and so are not sized ({len(rest)}): {listed(rest)}."
        )
    log.notes.append(f"Stories, and the heights and sections that the rows lack, are from {model.name}.")

    added: dict[Place, dict[str, Any]] = {place: {} for place in members}
    _add_shapes(rows, members, added)
    if not rules.keys() & {"fy", "grade"}:
        _add_steels(rows, members, added, model, units, log)
    rows = [amended(row, **added[place_of(row)]) for row in rows]
    is_export = bool(model.members)
    model = replace(model, members=members)
    return with_model_bracing(_tied(rows, places), model, places, is_export, units, log)


def _members(
    place: Place, height: float, own: set[ModelColumn | None], model: EtabsModel
) -> tuple[ModelColumn, ...]:
    """A row's member, and those above and below it that its height covers and that have no row of their own."""
    column = model.marked(*place)
    assert column is not None
    stories, members = list(model.stories), [column]

    def takes(other: ModelColumn) -> bool:
        fits = sum(part.length for part in (*members, other)) * SHORTFALL <= height
        return fits and other not in own and other.section.steel is not None

    for part in model.parts(column)[1:]:
        if not takes(part):
            break
        members.append(part)
    for story in reversed(stories[: stories.index(column.stories[0])] if column.story in stories else []):
        if (below := model.column(column.label, story)) not in members:
            if below is None or not takes(below):
                break
            members.append(below)
    return tuple(members)


def _check_lengths(
    rows: Sequence[Row], members: Members, places: Places, model: EtabsModel, units: Units, log: Log
) -> None:
    """A shape that was checked over less than its member's length must not go into the model."""
    first = {place_of(row): row for row in reversed(rows)}
    shorter = []
    for place, columns in members.items():
        sharing = list(dict.fromkeys(other for column in columns for other in places[column]))
        length = sum(column.length for column in {c for other in sharing for c in members[other]})
        given = sum(first[other].values["height"] for other in sharing)
        if place == sharing[0] and given < length - 2 * TOLERANCE:
            ours, theirs = (quantity_text(x, "length", units) for x in (given, length))
            fault = f"{columns[0].name} is {theirs} long in {model.name}, and {ours} here"
            if given < SHORTFALL * length:
                cure = "Give its whole length, or the row of each story that it passes."
                log.problems.append(problem(first[place].number, "height", f"{fault}. {cure}"))
            else:
                shorter.append(fault)
    if shorter:
        log.warnings.append(f"The heights given are used, though {listed(shorter, 1)}.")


def _add_shapes(rows: Sequence[Row], members: Members, added: Mapping[Place, dict[str, Any]]) -> None:
    """A segment without a shape takes that of its members, if they all have the same."""
    sized = {place_of(row) for row in rows if "shape" in row.values}
    for place, columns in members.items():
        shapes = {column.section.shape for column in columns}
        if place not in sized and len(shapes) == 1 and None not in shapes:
            added[place]["shape"] = shapes.pop()


def _add_steels(
    rows: Sequence[Row],
    members: Members,
    added: Mapping[Place, dict[str, Any]],
    model: EtabsModel,
    units: Units,
    log: Log,
) -> None:
    """Where the user names no steel, a weaker one in the model holds. A stronger one is only pointed out."""
    named = {place_of(row) for row in rows if row.values.keys() & {"fy", "grade"}}
    weaker: dict[Place, float] = {}
    stronger: set[float] = set()
    for place, columns in members.items():
        steels = [s for c in columns if (s := c.section.steel) and not s.has_fy(USUAL_FY)]
        fy = min((steel.fy for steel in steels if steel.fy and 0 < steel.fy < MOST_FY), default=USUAL_FY)
        if place not in named and fy < USUAL_FY:
            weaker[place] = fy
        elif place not in named and fy > USUAL_FY:
            stronger.add(fy)
    if stronger:
        text = quantity_text(min(stronger), "stress", units)
        log.notes.append(
            f"{model.name} has columns of {text} steel. It counts only if --fy or a row gives it."
        )
    stresses = sorted(set(weaker.values()))
    if len(weaker) == len(members) and len(stresses) == 1:
        log.stated["fy"] = f"{stresses[0]:g} ksi"  # as a rule, which a what-if can vary
    else:
        for place, fy in weaker.items():
            added[place]["fy"] = fy
    if weaker:
        texts = " or ".join(quantity_text(fy, "stress", units) for fy in stresses)
        log.notes.append(f"From {model.name}: fy = {texts} in {len(weaker)} of {len(members)} segments.")


def _tied(rows: Sequence[Row], places: Places) -> list[Row]:
    """A member takes one section, so its rows form a group, with any group that they are in already."""
    groups = {place_of(row): row.values["group"] for row in rows if "group" in row.values}
    for column, shared in places.items():
        if len(shared) > 1:
            names = [groups[place] for place in shared if place in groups] or [column.name]
            groups |= {place: names[0] for place, name in groups.items() if name in names}
            groups |= dict.fromkeys(shared, names[0])
    return [amended(row, group=groups[place_of(row)]) if place_of(row) in groups else row for row in rows]
