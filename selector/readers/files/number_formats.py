"""Units that a cell's number format shows: to the engineer, 1000 under the format 0" kN" is 1000 kN."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from selector.readers.cells.sheets import BadCell, text_of
from selector.units import kinds_of

_FORMAT = re.compile(r"""(?:General|[0#?][0#?,.]*)((?:"[^"]*"|\\.|[^0#?,."\\])+)""", re.I)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_SCALE = re.compile(r"[0#?]\.?(,+)(?![0#?,])")  # commas that no digit follows
_SHOWN = re.compile(r"[-+(−]?([0-9][0-9.,\s]*)([^0-9.,\s)][^)]*)?\)?")


class Suffix(NamedTuple):
    unit: str  # '' where the format only scales the number
    power: int = 0  # the format shows the number divided by 1,000 this many times


@lru_cache(maxsize=1024)
def suffix_of_format(code: str) -> Suffix | None:
    """For the format codes of xlsx and xls."""
    code = re.sub(r"\[[^\]]*\]|_.|\*.", "", code.split(";")[0]).strip()
    number, scale = _FORMAT.fullmatch(code), _SCALE.search(_LITERAL.sub("", code))
    return _suffix(_LITERAL.sub(r"\1\2", number[1]).strip() if number else "", len(scale[1]) if scale else 0)


def _suffix(text: str, power: int) -> Suffix | None:
    unit = text if kinds_of(text) else ""
    return Suffix(unit, power) if unit or power else None


def suffix_of_text(shown: str, value: float) -> Suffix | None:
    """For ods, which saves each number as it is shown too."""
    number = _SHOWN.fullmatch(shown)
    unit = (number[2] or "").strip() if number else ""
    if not number or (re.search("[0-9]", unit) and not kinds_of(unit)):  # as in 1.2E+03
        return None
    # Either mark may be the decimal one. The reading that comes closest to the value tells the scale.
    parts = (number[1].partition(mark)[::2] for mark in ".,")
    readings = [float(".".join(re.sub("[^0-9]", "", part) for part in pair)) for pair in parts]
    errors = [min(round(abs(r * 1000**power - abs(value)), 6) for r in readings) for power in range(3)]
    return _suffix(unit, errors.index(min(errors)))


def as_shown(cell: Any, suffix: Suffix) -> Any:
    """Where a format scales a number and names no unit, either figure could be the one that is meant."""
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    if suffix.unit:
        return with_suffix(cell, suffix)
    shown = text_of(cell / 1000**suffix.power)
    cause = (
        f"the cell holds {text_of(cell)}, which its number format shows as {shown}."
        " Type the value in the column's unit, and set the format to General."
    )
    return BadCell(shown, cause) if cell else cell


def with_suffix(cell: float, suffix: Suffix) -> str:
    """A number as if it were typed with its unit, and with all its figures."""
    whole, _, decimals = f"{Decimal(repr(cell)).scaleb(-3 * suffix.power):f}".partition(".")
    decimals = decimals.rstrip("0")
    if len(decimals) == 3:  # 1.125 could pass for thousands, which 1.1250 cannot
        decimals += "0"
    number = f"{whole}.{decimals}" if decimals else whole
    return f"{number} {suffix.unit}"
