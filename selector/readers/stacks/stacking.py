"""From the rows of any file to stacks of segments between ordered levels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from selector.building.assemble import assemble
from selector.building.building import Summing
from selector.building.etabs_model import EtabsModel
from selector.building.rows import Row, problem
from selector.building.segment import Segment
from selector.errors import InputError
from selector.readers.cells.level_names import rank_of
from selector.readers.cells.table import Measure
from selector.readers.cells.values import LOWEST_STORY
from selector.readers.log import Log
from selector.readers.options import ReadOptions
from selector.readers.stacks.bottoms import Bottoms, between_levels, has_bottoms, with_tops
from selector.readers.stacks.foundation import split_off_base, with_base_loads
from selector.readers.stacks.heights import (
    TOLERANCE,
    Heights,
    level_elevations,
    name_levels_by_elevation,
    without_heights,
)
from selector.readers.stacks.levels import Order, contradicted_by_load, one_spelling, order_levels
from selector.readers.stacks.marks import expand_marks
from selector.readers.stacks.model_fit import fit_to_model, stories_as_typed, with_model_heights
from selector.readers.stacks.ranges import expand_levels, expand_list
from selector.readers.summing.evidence import TypedLoads
from selector.readers.summing.numbers import Stacks
from selector.readers.summing.settle import may_be_summed, settle_summing, with_loads_added
from selector.rules.load_rules import REVERSE_SIGNS, SIGN_CURE, LoadRules
from selector.rules.options import parse_options
from selector.units import Units, quantity_text

MOST_LEVELS_NAMED = 20


@dataclass(frozen=True)
class Content:
    """What a file holds, whatever its kind."""

    rows: Sequence[Row]
    settings: Mapping[str, Any]  # the rules that it brings
    sheet: str = ""
    stories: Sequence[str] = ()  # an export's levels, from the lowest
    kind: Literal["typed", "output", "export", "plan"] = "typed"
    measure: Measure = "either"
    loads: TypedLoads = field(default_factory=TypedLoads)


class Stacked(NamedTuple):
    segments: tuple[Segment, ...] = ()
    order: Order = Order(())
    model: EtabsModel | None = None
    summing: Summing = Summing()


def build_stacks(
    content: Content,
    model: EtabsModel | None,
    how: ReadOptions,
    units: Units,
    rules: Mapping[str, Any],
    log: Log,
) -> Stacked:
    """Each step runs as long as it can tell something true, so that one run reports all that it can."""
    rows, listed = content.rows, how.levels
    given = log.loads or (None if content.kind == "typed" else str(rules.get("loads", "summed")))
    summed = may_be_summed(content.loads, given)
    _check_names(rows, log)
    if content.kind == "typed":  # programs name each mark and level singly, whatever signs the names hold
        rows, meant = expand_levels(expand_marks(rows, log), summed, log)
        listed = listed and expand_list(listed, meant)
    is_named = not log.problems
    if parse_options(LoadRules, {"sign_check": rules.get("sign_check")}, units)["sign_check"]:
        _check_sign(content.rows, log)
    if not is_named:
        return Stacked()
    rows = one_spelling(name_levels_by_elevation(rows, units), log)
    if has_bottoms(rows):
        rows = between_levels(with_tops(rows), content.measure, log)
    faults_before = len(log.problems)
    elevations = level_elevations(rows, units, log)
    rows, feet = split_off_base(rows, elevations, how.base_elevation)
    stories = content.stories
    if model:
        stories = stories_as_typed(rows, model)
        rows = with_model_heights(rows, model, log)
        if len(log.problems) > faults_before:
            return Stacked()
    try:
        order = order_levels(rows, elevations, listed, summed, stories)
    except InputError as error:
        log.problems += [*error.faults, *without_heights(rows, elevations)]
    if len(log.problems) > faults_before:
        return Stacked()
    _report_order(order, log)

    rows = _with_heights(rows, feet, order.levels, elevations, content, how, units, log)
    if model and len(log.problems) == faults_before:
        rows, model = fit_to_model(rows, model, rules, units, log)
    rows, summing = _with_loads_settled(rows, feet, order, content.loads, given, units, log)
    segments = assemble([row for row in rows if row.values["height"] > 0], order.levels, log.problems)
    log.problems[:] = dict.fromkeys(log.problems)  # a row may have become several
    return Stacked(segments, order, model, summing)


def _with_loads_settled(
    rows: Sequence[Row],
    feet: Sequence[Row],
    order: Order,
    loads: TypedLoads,
    given: str | None,
    units: Units,
    log: Log,
) -> tuple[Sequence[Row], Summing]:
    """The rows with one figure for each load, those of the foundation taken in."""
    falls = contradicted_by_load(order, rows) if may_be_summed(loads, given) else None
    rows, summing = settle_summing(Stacks(rows, order.levels), feet, loads, given, bool(falls), units, log)
    summed = (given or log.stated.get("loads")) != "per-level" or summing.is_fixed
    if falls and summed and not (summing.question or summing.is_fixed):
        log.problems.append(falls)
    rows = with_loads_added(rows, loads)
    return with_base_loads(rows, with_loads_added(feet, loads), order.levels, summed, log), summing


def _with_heights(
    rows: Sequence[Row],
    feet: Sequence[Row],
    levels: Sequence[str],
    elevations: Mapping[str, float],
    content: Content,
    how: ReadOptions,
    units: Units,
    log: Log,
) -> Sequence[Row]:
    bases = {
        foot.values["mark"]: foot.values.get("elevation", elevations[level])
        for foot in feet
        if (level := foot.values["level"]) in elevations
    }
    base = min(bases.values(), default=how.base_elevation)
    bottoms = Bottoms(levels, elevations, content.measure, units, log.problems) if has_bottoms(rows) else None
    bases |= bottoms.bases(rows) if bottoms else {}
    faults_before = len(log.problems)
    rows = Heights(levels, elevations, units, log, content.kind != "output", content.measure).settle(
        rows, bases, base
    )
    if len(log.problems) == faults_before:
        rows = bottoms.settle(rows, bases) if bottoms else rows
        _check_heights(rows, units, log)
    return rows


def _report_order(order: Order, log: Log) -> None:
    """An order that rests on loads or on the rows is for the user to check, so it is never cut."""
    names = ", ".join(order.levels)
    if len(order.levels) > MOST_LEVELS_NAMED and order.basis in ("by their names", "by elevation"):
        ends = ", ".join((*order.levels[:4], "...", *order.levels[-3:]))
        names = f"{ends} ({len(order.levels)} in all; selector read lists them)"
    if order.basis and len(order.levels) > 1:
        log.notes.append(f"Levels from the lowest, {order.basis}: {names}.")
    log.warnings += order.warnings


def _check_heights(rows: Sequence[Row], units: Units, log: Log) -> None:
    least = quantity_text(TOLERANCE, "length", units)
    log.problems += [
        problem(row.number, "height", f"under {least} is too short for a column. Mend it, or delete the row.")
        for row in rows
        if row.values["height"] < TOLERANCE
    ]
    tallest = max((row.values["height"] for row in rows), default=0.0)
    if tallest < LOWEST_STORY and units == "us":
        log.warnings.append(
            f"No story is taller than {quantity_text(tallest, 'length', units)}."
            " If the heights are in metres, give --units si."
        )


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
            cause = f"{'every' if pulled == len(greatest) else 'most of the'} {column} load is negative"
            # A hanger is pulled hardest at its top, and a column is pressed hardest at its base.
            mark, level = min(greatest, key=greatest.__getitem__)
            ranks = [rank_of(other) or 0 for its, other in greatest if its == mark]
            cure = REVERSE_SIGNS + "." if (rank_of(level) or 0) < max(ranks) else SIGN_CURE
            log.problems.append(
                problem(first.number, column, f"{cause}, as if tension were positive. {cure}")
            )
