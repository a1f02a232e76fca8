"""The meaning to suggest for a column that looks like a load: of its own kind, and one that its table can take."""

import re
from collections.abc import Set

from selector.building.assemble import COLUMNS, LOADS
from selector.building.loading import GRAVITY, MOMENT_COLUMNS, SERVICE
from selector.readers.cells.headers import IGNORE
from selector.readers.meaning.guesses import likely_load
from selector.units import kinds_of

# A mass where a force is meant. The metric ton is the heavier one.
_MASS = re.compile(r"(?:(t|te|mt|tons?|tonnes?)|kgs?|kp)(?:[-·. ]?([cm]?m|ft))?", re.I)
_PULLS = re.compile(r"uplift|tension|tensile", re.I)
_NEEDS = {
    "pa": "With pa, give --method asd.",
    "seismic": "With seismic, give the site's SDS, as in --sds 1.0.",
}
_OF_LOAD = {column: load for load, columns in MOMENT_COLUMNS.items() for column in columns}


def load_meaning(
    header: str, unit: str, near: str | None, read: Set[str], suggested: Set[str]
) -> tuple[str, str]:
    """A meaning for --columns, and a sentence on what else it takes. Without a meaning, the file must change.

    `near` is the column that the header may be a slip for. `suggested` are the meanings of the columns before it.
    """
    typed, unit = unit, _as_force(unit)
    kinds, known = kinds_of(unit), read | suggested
    load = near or likely_load(header, unit)
    if load in (IGNORE, "case"):
        return IGNORE if load in read else load, ""
    if unit and not kinds & {"force", "moment", "pressure"}:
        return "", f"No load has the unit {unit!r}: give it in the file as a force, a moment or a floor load."
    if _PULLS.search(header):
        return "", "Tension is negative here: give it in the file with that sign, under its load's name."

    combined = next((name for name in ("pu", "pa") if name in known), None)
    by_area = any(name.endswith("_psf") for name in read)
    has_service = by_area or not known.isdisjoint(SERVICE)
    # Where the words do not say, live load has the larger factor.
    usual = "live" if has_service else combined or "pu"
    if load and load in MOMENT_COLUMNS["pu"] and "pu" not in known:
        load = MOMENT_COLUMNS[usual][MOMENT_COLUMNS["pu"].index(load)]
    load = load or usual
    source = _OF_LOAD.get(load, load)
    if source in SERVICE and combined in read and not (by_area or "dead" in read):
        return "", f"A service load is never added to {combined}: include it there, and delete this column."
    if "pressure" in kinds:
        load = "unreducible_psf" if re.search(r"\breduced", header, re.I) else f"{load}_psf"
        if load not in LOADS or read.isdisjoint(("area", "roof_area")):
            return "", "A floor load needs a column named area, and a type such as dead_psf or live_psf."
    elif by_area and load in GRAVITY and load not in read:
        load = f"{load}_point"
    if kinds and COLUMNS[load].kind not in kinds:
        return "", ""
    more = "" if source in known or (source == "pa" and combined) else _NEEDS.get(source, "")
    return load + (f" ({unit})" if unit != typed else ""), more


def _as_force(unit: str) -> str:
    """'t-m' is 'tonf-m'."""
    if not (match := _MASS.fullmatch(unit.strip())):
        return unit
    return ("tonf" if match[1] else "kgf") + (f"-{match[2]}" if match[2] else "")
