"""The one place that settles whether each load column is already summed from above, or is each floor's own.

The user's word comes first, then the file's words and arithmetic, and last the shape of the numbers.
"""

from collections.abc import Sequence
from typing import Literal

from selector.building.building import Summing
from selector.building.floor import AREAS
from selector.building.rows import Row, problem
from selector.errors import Fault, listed
from selector.readers.log import Log
from selector.readers.summing.evidence import Evidence, Sign, TypedLoad, TypedLoads
from selector.readers.summing.numbers import Shape, Stacks
from selector.readers.summing.sentences import MEANS, report_lines, which_is_it
from selector.units import Units

Verdict = Literal["summed", "per-level", "ask"]  # the first two are the values of the rule `loads`

_SHAPES: tuple[Shape, ...] = ("flat", "unclear", "growing", "even")
_VERDICTS: dict[Sign, tuple[Verdict, Verdict, Verdict, Verdict]] = {
    "summed": ("summed", "summed", "summed", "summed"),
    "per floor": ("per-level", "per-level", "per-level", "per-level"),
    "noted summed": ("summed", "summed", "summed", "summed"),
    "noted per floor": ("per-level", "per-level", "ask", "ask"),
    "floor": ("per-level", "ask", "ask", "summed"),
    "total": ("per-level", "ask", "summed", "summed"),
    "faint": ("per-level", "summed", "summed", "summed"),
    "sum": ("ask", "summed", "summed", "summed"),
    "none": ("ask", "summed", "summed", "summed"),
    "conflict": ("ask", "ask", "ask", "ask"),
}
_ON_EVERY_FLOOR = ("dead", "sdl", "live")


def may_be_summed(loads: TypedLoads, given: str | None) -> bool:
    """What is known before the levels have an order, for which summed loads are a help."""
    if given:
        return given == "summed"
    return loads.lead is None or loads.lead.evidence.sign not in ("per floor", "noted per floor", "floor")


def settle_summing(
    stacks: Stacks,
    feet: Sequence[Row],
    loads: TypedLoads,
    given: str | None,
    falls: bool,
    units: Units,
    log: Log,
) -> tuple[Sequence[Row], Summing]:
    """The rows, with all their loads of one sort. `log.stated` gets the rule `loads` where that is per-level.

    `feet` are the rows of the foundation, and `falls` says that the dead load gets smaller on its way down.
    """
    if loads.floor_count and any(row.values.keys() & AREAS for row in stacks.rows):
        log.problems.append(loads.floor_count)
    if (lead := loads.lead) is None:
        return stacks.rows, Summing()
    _weigh_totals(stacks, feet, lead)
    means_totals = given == "summed" and loads.has_running_total  # the file's own, which the sums will equal
    if means_totals:
        given = None
    asked = None
    if given:
        verdicts = _as_given(stacks, loads.columns, given, log)
    else:
        verdicts = _by_evidence(stacks, loads.columns, lead, falls)
        asked = _ask(stacks, loads, lead, verdicts, units, log)

    if per_floor := [column for column in loads.columns if verdicts[column.key] == "per-level"]:
        log.problems += filter(None, (loads.floor_count, _counted_once(stacks, lead)))
        if len(per_floor) < len(loads.columns) or means_totals or (loads.has_running_pu and not given):
            return _all_summed(stacks, loads, per_floor, log)
        log.stated["loads"] = "per-level"
    reasons: dict[str, str] = {}
    if not given and "ask" not in verdicts.values():
        reasons[verdicts[lead.key]] = lead.evidence.reason
    return stacks.rows, Summing(report_lines(stacks, loads.columns, lead, reasons), asked)


def _weigh_totals(stacks: Stacks, feet: Sequence[Row], lead: TypedLoad) -> None:
    """Where the words leave it open, a row that adds up the floors is evidence that each has its own load."""
    if lead.evidence.sign not in ("none", "faint", "sum", "floor"):
        return
    if stacks.adds_up_to(lead.key, [foot.values[lead.key] for foot in feet if lead.key in foot.values]):
        lead.evidence = Evidence("noted per floor", "the foundation's row adds them up")
    elif stacks.adds_up_to(lead.key, lead.totals) and not stacks.exceeds_any_floor(lead.key):
        sign: Sign = "noted per floor" if lead.evidence.sign == "floor" else "total"
        lead.evidence = Evidence(sign, "a row of totals adds them up")


def _ask(
    stacks: Stacks, loads: TypedLoads, lead: TypedLoad, verdicts: dict[str, Verdict], units: Units, log: Log
) -> Fault | None:
    """What the user must still say. It is a problem at once, if it cannot wait for a later call."""
    doubtful = [column for column in loads.columns if verdicts[column.key] == "ask"]
    has_per_floor = "per-level" in verdicts.values()
    if not doubtful and not has_per_floor:
        return None
    certain = {column.key: own for column in loads.columns if (own := _own_case(stacks, column))}
    if row := stacks.unloaded():
        cure = "has no load. Give its load, or 0 if there is none."
        asked = problem(row.number, lead.label, f"{row.values['mark']} at {row.values['level']} {cure}")
    elif doubtful:
        asked = which_is_it(stacks, loads.columns, doubtful, certain, units)
    else:
        return None
    # The rule `loads` may yet come with a later call, but it could not then tell one column from another.
    if has_per_floor or certain:
        log.problems.append(asked)
    return asked


def _counted_once(stacks: Stacks, lead: TypedLoad) -> Fault | None:
    cause = "only the name of its case tells this row from the one before, so its loads would count once. Add the two up."
    row = stacks.repeated()
    return problem(row.number, lead.label, cause) if row else None


def _own_case(stacks: Stacks, column: TypedLoad) -> Verdict | None:
    """What a column's header or arithmetic shows of it alone. A note is for the whole file, as a flag is."""
    sign = column.evidence.sign
    if sign == "sum":  # ΣDL could be one floor's sum, but a Pu that is far above the row's loads could not
        shape = stacks.shape(column.key)
        is_open = shape == "flat" or (shape == "unclear" and column.load not in ("pu", "pa"))
        return None if is_open else "summed"
    return _VERDICTS[sign][0] if sign in ("summed", "per floor") else None


def _as_given(stacks: Stacks, columns: Sequence[TypedLoad], flag: str, log: Log) -> dict[str, Verdict]:
    """In a file with loads of both sorts, the flag is for the columns that do not speak for themselves."""
    given: Verdict = "summed" if flag == "summed" else "per-level"
    verdicts = {column.key: _own_case(stacks, column) or given for column in columns}
    if given in verdicts.values():
        return verdicts
    log.warnings.append(
        f"--loads {given} reads the loads as {MEANS[given]}, though {columns[0].evidence.reason}."
    )
    return dict.fromkeys(verdicts, given)


def _by_evidence(
    stacks: Stacks, columns: Sequence[TypedLoad], lead: TypedLoad, falls: bool
) -> dict[str, Verdict]:
    # Kips that stand beside the same load by area are refused later, since neither answer would be right.
    if not stacks.marks or any({lead.key, f"{lead.load}_psf"} <= row.values.keys() for row in stacks.rows):
        return {column.key: "summed" for column in columns}
    first = _verdict(lead.evidence.sign, "flat" if falls else stacks.shape(lead.key))
    return {c.key: first if c is lead else _beside(stacks, c, lead, first) for c in columns}


def _beside(stacks: Stacks, column: TypedLoad, lead: TypedLoad, first: Verdict) -> Verdict:
    """A column that says nothing of itself goes with the leading one, unless its numbers are against that."""
    sign = column.evidence.sign
    if sign in ("summed", "per floor", "noted summed", "conflict"):
        return _verdict(sign, "unclear")
    if own := _own_case(stacks, column):
        return own
    if first == "ask" or (first == "per-level" and sign in ("noted per floor", "floor", "faint")):
        return first
    if first == "per-level":
        return _verdict("floor" if sign == "sum" else "noted per floor", stacks.shape(column.key))
    sign = "none" if sign == "faint" else sign  # it was said of the leading column too
    if column.load not in _ON_EVERY_FLOOR:
        return _verdict(sign, "unclear")
    # Beside 'Cum. DL', a plain 'LL' is suspect even if it is the same from the roof down.
    return _verdict(sign, stacks.shape(column.key, may_be_roof_only=not _own_case(stacks, lead)))


def _verdict(sign: Sign, shape: Shape) -> Verdict:
    return _VERDICTS[sign][_SHAPES.index(shape)]


def _all_summed(
    stacks: Stacks, loads: TypedLoads, per_floor: Sequence[TypedLoad], log: Log
) -> tuple[Sequence[Row], Summing]:
    """Where the file has summed loads too, the others are summed to match."""
    sums_dead = any(column.load == "dead" for column in per_floor)
    if sums_dead and not loads.has_running_pu and log.loads != "summed":
        log.stated["self_weight"] = "chosen"  # as in any takedown
    reason = next(filter(None, (column.evidence.reason for column in per_floor)), "--loads says so")
    line = (
        f"Read as each floor's own, and summed down each mark: {listed([c.label for c in per_floor])}, since"
        f" {reason}. The file's other loads are summed already."
    )
    return stacks.summed_down(per_floor), Summing(
        {("summed", "us"): line, ("summed", "si"): line}, is_fixed=True
    )


def with_loads_added(rows: Sequence[Row], loads: TypedLoads) -> Sequence[Row]:
    """Several columns that give one load are kept apart until each is settled, and then added."""
    further = {column.key: column.load for column in loads.columns if column.key != column.load}
    added = []
    for row in rows if further else ():
        values = {key: value for key, value in row.values.items() if key not in further}
        for key in (key for key in further if key in row.values):
            values[further[key]] = values.get(further[key], 0.0) + row.values[key]
        added.append(Row(row.number, values))
    return added or rows
