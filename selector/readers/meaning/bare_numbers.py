"""Numbers without a unit, where the rest of the file shows that they are not in the units that they are read in."""

import math
import re
from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from selector.building.rows import problem
from selector.errors import Flag, question
from selector.readers.cells.sheets import text_of
from selector.readers.cells.values import LOWEST_STORY, has_number
from selector.readers.meaning.account import Account
from selector.units import Kind, Units, bare_size, unit_name, unit_size

TALLEST_IN_METRES = 8.0  # of the usual story

_LOADS_AS_MASS = re.compile(
    r"\b(?:loads?|forces?|reactions?|units?)\W+(?:(?:are|given|shown|in) )*((?:metric )?ton(?:ne)?s?|tonf|kgf?)\b(?!/)",
    re.I,
)
_UNITS_IN_PROSE: dict[Kind, re.Pattern[str]] = {
    "force": re.compile(r"(?<![0-9] )\b([kK][nN]|(?<=[(\[])MN|(?i:kips?|lbs|pounds)|lb)\b(?! ?[-/·])"),
    "length": re.compile(
        r"(?:\b(?:heights?|lengths?|elevations?) (?:are )?in |\bunits?\b\W+\w+\W+)"
        r"(m|mm|met[re]+s|millimet[re]+s|ft|feet|inches)\b",
        re.I,
    ),
}


def check_bare_numbers(
    account: Account, kinds: Mapping[int, Kind], rows: Sequence[Mapping[str, Any]]
) -> None:
    """`kinds` are those of the columns that were read, by position."""
    fields, units, log = account.fields, account.units, account.log
    bare = _bare_columns(account, kinds)
    for number, remark in account.table.remarks:
        _check_remark(account, number, remark, bare)
    other: Units = "si" if units == "us" else "us"
    foreign = [fields[i] for i, kind in kinds.items() if _is_usual_in(other, fields[i].unit, kind)]
    heights = [row["height"] for row in rows if "height" in row] if account.position("height") in bare else []
    may_ask = not log.given.get("units") and not log.problems
    if heights and may_ask and median(heights) < _least_story(rows, bool(foreign)):
        cause = f"the heights have no unit, and {median(heights):g} ft would be very low for a story."
        answers = (
            Flag("units", "si", "If bare numbers are in m and kN"),
            Flag("units", "us", "If they are in ft and kips"),
        )
        log.problems.append(question(cause, *answers))
    elif bare and foreign:
        read_as = ", ".join(f"{fields[i].label} in {unit_name(kind, units)}" for i, kind in bare.items())
        log.warnings.append(
            f"{foreign[0].label} is in {foreign[0].unit}, but columns without a unit were read otherwise:"
            f" {read_as}. If that is wrong, give --units {other}."
        )


def _bare_columns(account: Account, kinds: Mapping[int, Kind]) -> dict[int, Kind]:
    unitless = [i for i, kind in kinds.items() if kind != "number" and not account.fields[i].unit]
    return {i: kinds[i] for i in unitless if any(map(_is_bare, account.cells[i]))}


def _is_usual_in(units: Units, unit: str, kind: Kind) -> bool:
    """Whether `unit` is the one that a bare number has in these units."""
    return math.isclose(unit_size(unit, kind) or 0, bare_size(kind, units))


def _least_story(rows: Sequence[Mapping[str, Any]], has_foreign_units: bool) -> float:
    """The bare height under which the usual story is likelier to be in metres."""
    if has_foreign_units:
        return TALLEST_IN_METRES
    has_stories = len({row.get("level") for row in rows}) > 1
    return LOWEST_STORY if has_stories else 0.0


def _check_remark(account: Account, number: int, remark: str, bare: Mapping[int, Kind]) -> None:
    for kind, pattern in _UNITS_IN_PROSE.items():
        label = next((account.label(i) for i in bare if bare[i] == kind), None)
        named = [unit for unit in pattern.findall(remark) if unit_size(unit, kind)]
        cure = f"as in {label} ({named[0]}), or change --units." if named else ""
        if kind == "force" and (mass := _LOADS_AS_MASS.search(remark)):
            named = [mass[1]]
            cure = "as in Dead (tonf) for metric tons or Dead (kgf), or convert to kips."
        if label and named and not any(_is_usual_in(account.units, unit, kind) for unit in named):
            cause = (
                f"this speaks of {named[0]}, but bare numbers are read in {unit_name(kind, account.units)}."
            )
            account.log.problems.append(problem(number, "", f"{cause} Name the unit in each header, {cure}"))


def _is_bare(cell: object) -> bool:
    return text_of(cell)[-1:].isdigit() and has_number(cell)
