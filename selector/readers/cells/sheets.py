"""A sheet: the cells of a text file, of one tab of a workbook or of a DataFrame, before any has a meaning."""

import datetime
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from selector.errors import InputError
from selector.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS

Cells = list[Any]  # stripped text, numbers, dates and BadCells; '' where blank
_FILLER_HEADER = re.compile(r"(Column ?|Unnamed: )[0-9]+")


@dataclass(frozen=True)
class BadCell:
    """A cell that holds no value, though it is not blank. It is refused wherever its value is needed."""

    text: str
    message: str

    def __str__(self) -> str:
        return self.text


NO_SAVED_VALUE = BadCell(
    "=", "a formula with no saved value. Open the file in a spreadsheet program, recalculate and save it."
)


def formula_error(code: str) -> BadCell:
    return BadCell(code, f"the formula error {code}. Mend the formula, or type the value.")


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Cells]  # rows[0] is the spreadsheet's row 1
    origin: Literal["text", "workbook", "frame"]
    separator: str = ""  # of text
    hidden: bool = False
    warnings: tuple[str, ...] = ()
    comments: tuple[tuple[int, str], ...] = ()  # on cells, each with its row number
    meanings: Mapping[str, str] = field(default_factory=dict)  # from --columns, by the key of each header


def text_of(cell: object) -> str:
    """A cell as a name: the number 3 is '3', not '3.0'."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def is_date(cell: object) -> bool:
    return isinstance(cell, datetime.date | datetime.time | datetime.timedelta)


def is_blank(cells: Cells) -> bool:
    return cells.count("") == len(cells)


def stripped(rows: Iterable[Iterable[Any]]) -> list[Cells]:
    return [[cell.strip() if isinstance(cell, str) else cell for cell in row] for row in rows]


def without_filler(sheet: Sheet) -> Sheet:
    """An Excel table made from whole rows ends in thousands of empty columns, headed Column1, Column2 ..."""
    if not any(len(row) > 100 and _FILLER_HEADER.fullmatch(text_of(row[-1])) for row in sheet.rows[:100]):
        return sheet
    width = 0
    for row in sheet.rows:
        if not is_blank(rest := row[width:]):
            filled = (
                i
                for i, cell in enumerate(rest, 1)
                if cell != "" and not _FILLER_HEADER.fullmatch(text_of(cell))
            )
            width += max(filled, default=0)
    return replace(sheet, rows=[row[:width] for row in sheet.rows])


def column_letters(index: int) -> str:
    """The spreadsheet's name of the column at `index`: 0 is A."""
    more, letter = divmod(index, 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + letter)


def check_size(rows: int, columns: int, cells: int) -> None:
    """Refuse a table past the limits, before it is built in memory."""
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"{count:,} {what} pass the limit of {limit:,}. Delete stray cells and unused sheets,"
                " or split the building."
            )
