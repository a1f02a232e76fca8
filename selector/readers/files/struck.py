"""Cells that are struck through. To the engineer they are deleted, so none is read, and none goes in silence."""

from collections.abc import Sequence
from dataclasses import replace

from selector.errors import listed
from selector.readers.cells.sheets import BadCell, Cells, Sheet, column_letters, is_blank, text_of
from selector.readers.cells.table import find_table
from selector.readers.cells.values import has_number

Place = tuple[int, int]  # a row and a column, from 0
Run = tuple[str, bool | None]  # a part of a cell's text, and whether its own font is struck through
_MOST_NAMED, _LONGEST_TEXT = 20, 60


class Struck(BadCell):
    """It is refused, unless its whole row or column is left out."""


def struck_cell(cell: object) -> Struck:
    return Struck(text_of(cell), f"{text_of(cell)} is struck through. Type the new value, or clear the cell.")


def without_struck(sheet: Sheet) -> Sheet:
    """Rows and columns are left out by blanking them, so that the others keep their numbers."""
    width = max(map(len, sheet.rows), default=0)
    rows = [row + [""] * (width - len(row)) for row in sheet.rows]
    live = [["" if isinstance(cell, Struck) else cell for cell in row] for row in rows]
    table = find_table(replace(sheet, rows=live))
    top = table.header_row - 1 if table else 0
    left_out = _drop_columns(rows, top)
    names = [i for name in ("mark", "level") if table and (i := table.position(name)) is not None]
    names = names or [i for i in range(width) if any(row[i] != "" for row in rows)][:1]
    for i, row in enumerate(rows):
        if _is_deleted(row, names if i > top else ()):
            left_out.append(f"row {i + 1} ({_words(row)})")
            below = (rows[j] for j in range(i + 1, len(rows)) if not is_blank(rows[j]))
            _hand_down(row, next(below, []), names)
            rows[i] = [""] * width
        elif i < top:
            rows[i] = live[i]
    if not left_out:
        return replace(sheet, rows=rows)
    warning = f"Struck through on sheet {sheet.name}, and so left out of it: {listed(left_out, _MOST_NAMED)}."
    return replace(sheet, rows=rows, warnings=(warning,))


def _words(cells: Cells) -> str:
    return " ".join(text_of(cell) for cell in cells if cell != "")[:_LONGEST_TEXT]


def _all_struck(cells: Cells, least: int) -> bool:
    filled = [cell for cell in cells if cell != ""]
    return len(filled) >= least and all(isinstance(cell, Struck) for cell in filled)


def _drop_columns(rows: list[Cells], top: int) -> list[str]:
    """Blank those that are struck from the header down. A footnote, alone in its row, belongs to no column."""
    table = [row for row in rows[top:] if len(set(row) - {""}) > 1]
    dropped = []
    for i, cells in enumerate(map(list, zip(*table, strict=True))):
        if _all_struck(cells, least=2):
            dropped.append(f"column {column_letters(i)} ({_words(cells)})")
            for row in table:
                row[i] = ""
    return dropped


def _numbers(row: Cells, names: Sequence[int]) -> Cells:
    return [cell for i, cell in enumerate(row) if i not in names and has_number(text_of(cell))]


def _is_deleted(row: Cells, names: Sequence[int]) -> bool:
    """All of it is struck, or its mark or level, or all of its numbers. One number may await a new value."""
    if _all_struck(row, least=1) or any(isinstance(row[i], Struck) for i in names):
        return True
    return bool(names) and _all_struck(_numbers(row, names), least=2)


def _hand_down(row: Cells, below: Cells, names: Sequence[int]) -> None:
    """A name that is typed once holds for the rows below. Struck by itself, it deletes them too."""
    if not _numbers(below, names):
        return
    only_this_row = _all_struck(_numbers(row, names), least=1)
    for i in names:
        if below[i] == "":
            below[i] = text_of(row[i]) if only_this_row else row[i]
