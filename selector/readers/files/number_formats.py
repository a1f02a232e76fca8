"""Units that a cell's number format shows: to the engineer, 1000 under the format 0" kN" is 1000 kN."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from selector.units import kinds_of

_FORMAT = re.compile(r"""(?:General|[0#?][0#?,.]*?(,*))((?:"[^"]*"|\\.|[^0#?,."\\])+)""", re.I)
_SHOWN = re.compile(r"[-+(−]?([0-9][0-9.,\s]*)([^0-9.,\s][^)]*)\)?")


class Suffix(NamedTuple):
    unit: str
    power: int = 0  # the format shows the number divided by 1,000 this many times


@lru_cache(maxsize=1024)
def suffix_of_format(code: str) -> Suffix | None:
    """For the format codes of xlsx and xls."""
    found = _FORMAT.fullmatch(re.sub(r"\[[^\]]*\]|_.|\*.", "", code.split(";")[0]).strip())
    if not found:
        return None
    unit = re.sub(r'"([^"]*)"|\\(.)', r"\1\2", found[2]).strip()
    return Suffix(unit, len(found[1] or "")) if kinds_of(unit) else None


def suffix_of_text(shown: str, value: float) -> Suffix | None:
    """For ods, which saves each number as it is shown too."""
    found = _SHOWN.fullmatch(shown)
    if not found or not kinds_of(unit := found[2].strip()):
        return None
    # Either mark may be the decimal one. The reading that comes closest to the value tells the scale.
    parts = (found[1].partition(mark)[::2] for mark in ".,")
    readings = [float(".".join(re.sub("[^0-9]", "", part) for part in pair)) for pair in parts]
    return Suffix(unit, min(range(3), key=lambda n: min(abs(r * 1000**n - abs(value)) for r in readings)))


def with_suffix(cell: Any, suffix: Suffix | None) -> Any:
    """A number as if it were typed with its unit, and with all its figures."""
    if suffix is None or isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    whole, _, decimals = f"{Decimal(repr(cell)).scaleb(-3 * suffix.power):f}".partition(".")
    decimals = decimals.rstrip("0")
    # 1.125 could pass for thousands, which 1.1250 cannot.
    decimals += "0" * (len(decimals) == 3)
    return f"{whole}{'.' * bool(decimals)}{decimals} {suffix.unit}"
