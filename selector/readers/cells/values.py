"""From cells as typed to inside values."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from selector.building.rows import Column
from selector.errors import Flag, InputError, question
from selector.readers.cells.sheets import NO_SAVED_VALUE, BadCell, Sheet, formula_error, is_date, text_of
from selector.rules.base_rules import rectangle
from selector.units import DecimalMark, Kind, Units, bare_size, converted, plain_text, read_quantity

LOWEST_STORY = 6.0  # ft
TALLEST_BARE_STORY = 100.0  # ft
LARGEST_VALUE = 1e9  # in inside units; keeps every later product finite
DITTO_MARKS = frozenset(('"', "''", "〃", "”", "″", "ditto", "Ditto", "DITTO"))

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,9}(\.[0-9]+)?")
ERROR = re.compile(r"#(N/A|NV|[^\W\d][\w/]*[!?]|#+)|Err:[0-9]+")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"[0-9]{{1,2}}[-. ] ?{_MONTH}([- ][0-9]{{2,4}})?|{_MONTH}-[0-9]{{1,2}}"
    r"|([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}/[0-9]{1,2}/([0-9]{2}){1,2}|[0-9]{2}\.[0-9]{2}\.[0-9]{4})"
    r"([ T][0-9:]+)?"
    r"|[0-9]\.[0-9]{2}e\+[0-9]{2}",
    re.I,
)
_GUARDED = re.compile(r"'+[=+\-@\t\r]")
_MARKED_NUMBER = re.compile(r"[0-9]*[.,][0-9][0-9.,]*")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_US_UNIT = re.compile(r"""[0-9] ?(k|kips?|lb[sf]?|ft|in|psf|ksi|psi|sf)\b|[0-9] ?['"#]""", re.I)
_SI_UNIT = re.compile(r"(?<![a-z])(kn|mn|n|mm|cm|m|[mk]pa)(?![a-z])", re.I)
_AMOUNT = re.compile(
    r"[-+(=~<>≈±$']* ?[0-9.,](?:[-+*/x0-9.,; ]|[eE][-+]?[0-9])*+\)? ?((?:[^\W\d]|[-/·.%#\"])*[24]?)"
)
_NAMES = ("mark", "level")

NumberColumn = tuple[str, str, Sequence[int], Sequence[Any]]  # its label, unit, row numbers and cells


def is_dash(text: str) -> bool:
    return not text[-1:].isalnum() and not plain_text(text).strip("- ")


def has_number(cell: object) -> bool:
    """Whether a cell could hold a quantity other than zero."""
    if isinstance(cell, str):
        return bool(re.match(r"[-+(=~<>≈±']? ?[0.,]*[1-9]|#", plain_text(cell))) and not _DATE.fullmatch(cell)
    return isinstance(cell, BadCell) or (
        isinstance(cell, int | float) and not isinstance(cell, bool) and cell != 0
    )


def typed_unit(cell: object) -> str | None:
    """The word after the number in '12 kips', or '' for a bare number. None for any other text: '3/S-501'."""
    if not isinstance(cell, str):
        return ""
    text = plain_text(cell[:80])
    if re.fullmatch(r"""[-+]? ?[0-9]+ ?'[-0-9 /.]*"?""", text):
        return "ft"
    match = _AMOUNT.fullmatch(text)
    return "" if ERROR.fullmatch(text) else match and match[1]


@dataclass(frozen=True)
class CellReader:
    """Reads the cells of one column."""

    column: Column
    size: float | None  # of the unit in the header or the units row
    units: Units
    decimal: DecimalMark
    guarded: bool  # text may carry the apostrophe that keeps a CSV cell from running as a formula

    def read(self, cell: Any) -> Any:
        """The inside value, or None for a cell that says nothing."""
        column = self.column
        if isinstance(cell, str) and cell[:1] in "#E" and ERROR.fullmatch(cell):
            cell = formula_error(cell)
        if isinstance(cell, BadCell):
            raise InputError(cell.message)
        if is_date(cell) or (column.name in _NAMES and isinstance(cell, str) and _DATE.fullmatch(cell)):
            raise InputError(
                "the spreadsheet has turned this into a date or a number"
                f" ({str(cell).removesuffix(' 00:00:00')})."
                " Format the column as Text, and type it again, in a form that is no date."
            )
        if column.kind == "text":
            return self._text(text_of(cell))
        if column.word and str(cell).casefold() == column.word:
            return column.word
        if column.kind == "rectangle":
            return self._rectangle(text_of(cell))
        if column.kind == "whole":
            return self._whole(cell)
        if isinstance(cell, str) and not cell[-1].isdigit() and is_dash(cell.removeprefix("'")):
            return 0.0 if column.dash_is_zero else None
        if column.kind == "lengths":
            return self._lengths(cell)
        return self._quantity(cell, column.kind)

    def _text(self, text: str) -> str | None:
        if not text.isascii():  # two spellings that look alike must be one name
            text = unicodedata.normalize("NFC", text).strip("\u200b\u200e\u200f\ufeff ") or text
        if self.guarded and _GUARDED.match(text):
            return text[1:]
        if self.column.name in _NAMES:
            return " ".join(text.split())
        return None if is_dash(text) else text

    def _rectangle(self, text: str) -> str | None:
        """Any other text, such as a pedestal's mark, is refused only when a size is needed."""
        try:
            typed = text.replace(",", ".") if self.decimal == "comma" else text
            return rectangle(typed, self.units, self.size).to_setting()
        except InputError:
            return self._text(text)

    def _lengths(self, cell: Any) -> tuple[float, ...]:
        if not isinstance(cell, str):
            return (self._quantity(cell, "length"),)
        items = re.split(";" if self.decimal == "comma" else ";|,(?![0-9]{3})", cell)
        return tuple(self._quantity(item.strip(), "length") for item in items if item.strip())

    def _whole(self, cell: Any) -> int | None:
        if is_dash(str(cell)):
            return None
        number = self._quantity(cell, "number")
        if not number.is_integer():
            raise InputError(f"{text_of(cell)} must be a whole number.")
        return int(number)

    def _quantity(self, cell: Any, kind: Kind) -> float:
        size = None
        if isinstance(cell, str) and self.decimal == "point" and _PLAIN_NUMBER.fullmatch(cell):
            number = float(cell)
        elif isinstance(cell, str) and cell.startswith("="):
            raise InputError(NO_SAVED_VALUE.message)
        else:
            # A leading apostrophe is how a spreadsheet keeps a number as text. A star points to a footnote.
            typed = cell.removeprefix("'").rstrip("*†‡") if isinstance(cell, str) else cell
            number, size = read_quantity(typed, kind, self.decimal)
        size = size or self.size
        value = converted(number, size or bare_size(kind, self.units)) + 0.0  # no negative zero
        if abs(value) > LARGEST_VALUE:
            raise InputError(f"{text_of(cell)[:20]} is far too large. Check the value and its unit.")
        if value <= 0 and self.column.least != "any" and (value < 0 or self.column.least == "positive"):
            least = "zero or more" if self.column.least == "zero" else "more than zero"
            raise InputError(f"{text_of(cell)} must be {least}.")
        if self.column.name == "height" and size is None and value > TALLEST_BARE_STORY:
            raise _too_tall(number, self.units)
        return value


def _too_tall(height: float, units: Units) -> InputError:
    bare, likely, unit = ("feet", "inches", "in") if units == "us" else ("metres", "millimetres", "mm")
    return InputError(
        f"{height:g} is too tall for a story, and a bare height is in {bare}. If it is in {likely},"
        f" write {height:g} {unit}, or name the unit in the header: height ({unit})."
    )


def decimal_mark(columns: Iterable[NumberColumn], sheet: Sheet, units: Units) -> DecimalMark:
    """The file's decimal mark, from its columns of numbers."""
    counts, first = _count_marks(columns, sheet, units)
    if counts["point"] and counts["comma"]:
        raise InputError(
            f"{first['comma']} has a decimal comma, but {first['point']} has a decimal point."
            " Write all numbers one way."
        )
    # Outside a semicolon file, one mistyped 1,25 must not turn every 1,250 into 1.25.
    if counts["comma"] and (sheet.separator == ";" or counts["comma"] > counts["either"]):
        return "comma"
    if counts["comma"] or ("doubt" in first and not counts["point"]):
        asked = (
            f"{first['either' if counts['comma'] else 'doubt']} could be thousands or decimals, and the"
            " other numbers do not settle it. Give --decimal point or --decimal comma."
        )
        raise InputError(question(asked, Flag("decimal", choices=("point", "comma"))))
    return "point"


def _count_marks(
    columns: Iterable[NumberColumn], sheet: Sheet, units: Units
) -> tuple[dict[str, int], dict[str, str]]:
    """How many numbers show each decimal mark, and where each kind of number first stands."""
    counts = {"point": 0, "comma": 0, "either": 0}
    first: dict[str, str] = {}
    for label, unit, row_numbers, cells in columns:
        texts = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]
        if "point" in first and not any("," in text or text.count(".") > 1 for text in texts):
            continue
        for text in texts:
            if match := _MARKED_NUMBER.search(text if text.isascii() else plain_text(text)):
                mark = _mark_of(match[0], exponent=text[match.end() :][:2].upper() in ("E+", "E-"))
                counts[mark] += 1
                doubt = mark == "either" and not _suggests_point(text, unit, sheet, units)
                for kind in {mark, "doubt" if doubt else mark} - first.keys():
                    first[kind] = f"row {row_numbers[cells.index(text)]}, column {label}: {text!r}"
    return counts, first


def _suggests_point(text: str, unit: str, sheet: Sheet, units: Units) -> bool:
    """Those who part cells with commas, or work in US units, write a decimal point."""
    if sheet.separator == "," or _US_UNIT.search(text):
        return True
    return sheet.origin != "text" and units == "us" and not _SI_UNIT.search(f"{text} {unit}")


def _mark_of(number: str, exponent: bool) -> str:
    if _EITHER_WAY.fullmatch(number) and not exponent:
        return "either"
    last = max(".,", key=number.rfind)
    return "point" if (last == ".") == (number.count(last) == 1) else "comma"
