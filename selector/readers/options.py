"""Options that say how to read a file. Each is a flag, a keyword of read_schedule and a settings key."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass

from selector.errors import InputError
from selector.rules.options import choice, names, option, quantity, switch, text
from selector.units import DecimalMark, Units, parse_quantity

CASE_TYPES = ("dead", "live", "roof_live", "snow", "rain", "wind", "seismic", "lrfd", "asd", "drop")


def _pairs(value: object, wanted: str) -> tuple[tuple[str, str], ...]:
    """A mapping, or 'SDL=dead,TH*=drop'. A name may itself hold a comma."""
    if isinstance(value, Mapping):
        pairs = [(str(name), str(meaning)) for name, meaning in value.items()]
    else:
        listed = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        pair = r"([^=]+)=([^,;=]+)(?:[,;]|$)"
        if not re.fullmatch(f"(?:{pair})+", listed.strip()):
            raise InputError(f"{listed!r} must be pairs of {wanted}.")
        pairs = re.findall(pair, listed.strip())
    return tuple((name.strip(), meaning.strip()) for name, meaning in pairs)


def _cases(value: object, units: Units) -> tuple[tuple[str, str], ...]:
    pairs = _pairs(value, "a case and its type, as in SDL=dead,TEMP=drop")
    load_type = choice(*CASE_TYPES)
    return tuple((name, load_type(re.sub("[ -]", "_", kind), units)) for name, kind in pairs)


def _columns(value: object, units: Units) -> tuple[tuple[str, str], ...]:
    return _pairs(value, "a header and its meaning, as in Wall=dead,Rev=ignore")


def _heights(value: object, units: Units) -> tuple[tuple[str, float], ...]:
    """A mapping, or '13ft,Story1=18ft'. A height without a story, kept under '', is for all the others."""
    if isinstance(value, Mapping):
        pairs = [(str(story), height) for story, height in value.items()]
    else:
        pairs = [(story, height) for story, _, height in (item.rpartition("=") for item in names(value))]
    heights = {story.strip().casefold(): quantity("length", most=100)(h, units) for story, h in pairs}
    if len(heights) < len(pairs):
        raise InputError(f"{value!r} must give each story once, as in 13ft,Story1=18ft.")
    return tuple(heights.items())


def _path(value: object, units: Units) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"give the path of a file, not a {type(value).__name__}.")
    return text(value, units)


def _elevation(value: object, units: Units) -> float:
    return parse_quantity(value, "length", units)


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | None = option(None, text, "The sheet that holds the schedule.", "NAME")
    levels: tuple[str, ...] | None = option(None, names, "The levels in order, from the lowest.", "LIST")
    base_elevation: float | None = option(
        None, _elevation, "Elevation of the lowest columns' base, where elevations give the heights.", "FT"
    )
    decimal: DecimalMark | None = option(
        None, choice("point", "comma"), "The decimal mark, where the file leaves it open.", "point|comma"
    )
    encoding: str | None = option(None, text, "The code page of a text file, such as cp1251.", "NAME")
    columns: tuple[tuple[str, str], ...] | None = option(
        None, _columns, "What headers mean: Wall=dead,K value=k,Rev=ignore.", "MAP"
    )
    strict: bool | None = option(None, switch, "Refuse a file with unread columns that could matter.", "")
    ignore_columns: tuple[str, ...] | None = option(None, names, "Headers to leave out on purpose.", "LIST")
    values: str | None = option(
        None, text, "What the cells of a wide table hold: pu, or dead/live for 120/45.", "COLUMN"
    )
    frames: str | None = option(
        None, _path, "A table of each column's frame number, mark, level and height, for an export.", "FILE"
    )
    model: str | None = option(
        None,
        _path,
        "An ETABS .e2k: it gives stories, heights and sections, and --out NAME.e2k copies it.",
        "FILE",
    )
    heights: tuple[tuple[str, float], ...] | None = option(
        None, _heights, "Story heights that an ETABS export lacks: 13ft,Story1=18ft.", "LIST"
    )
    cases: tuple[tuple[str, str], ...] | None = option(
        None, _cases, "Load types of an export's cases: SDL=dead,W*=wind,TEMP=drop.", "MAP"
    )
    vertical_axis: str | None = option(
        None, choice("y", "z"), "The vertical axis of a STAAD model: z under SET Z UP.", "y|z"
    )
    combined: str | None = option(
        None, choice("lrfd", "asd", "drop"), "What an export's combinations are for.", "lrfd|asd|drop"
    )
