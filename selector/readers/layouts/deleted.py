"""Rows and sheets that the file itself calls deleted or superseded."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from selector.errors import listed
from selector.readers.cells.sheets import Cells
from selector.readers.cells.table import InputTable
from selector.readers.layouts.blocks import text_at, with_cell, with_records

MOST_ROWS_NAMED = 12

_GONE = (
    r"(?:super[sc]eded|deleted|void(?:ed)?|obsolete|cancel+ed|withdrawn|removed|omit(?:ted)?|unused"
    r"|not used|not in use|no longer (?:used|required|needed)|do not use)\b"
)
_REVISION = r"(?:rev(?:ision)?|addendum|bulletin|rfi|asi)\b"
_SUBJECT = (
    rf"\W*(?:{_REVISION}\W*\w+\W+)?"
    r"(?:(?:this )?(?:row|line|entry|column|col|member|mark) )?(?:is |was |has been |to be )?"
)
# After the word, only when or why: 'Void in slab' and 'Removed RTU' speak of other things.
_WHEN = rf"\W*$|\W+(?:(?:in|at|on|as of) )?(?:{_REVISION}|r?[0-9]+[-/.][0-9]|r[0-9]|(?:by|per|see|use|replaced)\b|{_GONE})"
_OF_THE_ROW = re.compile(rf"{_SUBJECT}{_GONE}(?:{_WHEN})", re.I)
_MAY_BE = re.compile(rf"{_SUBJECT}(?:{_GONE}|old\W*$)", re.I)
# The word must follow the name itself: 'C3 (brace removed)' is a column.
_NAME = r"|.*?(?:[0-9]\S*?|roof|floor|loads)|.*?(?= ?[(\[,]| - )|rev\W*\w"
_IN_A_NAME = re.compile(rf"({_NAME})\W*\b(?:{_GONE}(?:{_WHEN}).*|(?P<old>old)\W*)", re.I)
_SHEET = re.compile(r"super[sc]eded|obsolete|do not use|^\W*old\W+(rev|load|sched)", re.I)
# Under a header such as Brace or Splice, 'removed' is said of that part.
_ABOUT_THE_ROW = re.compile(r"^$|stat(us|e)|remark|note|comment|descr|\brev|change|action|issue|phase", re.I)
_TICK = re.compile("x|y|yes|true", re.I)
_SAME_AS_ABOVE = ("", '"', "''", "〃", "”", "″")


def is_superseded(sheet_name: str) -> bool:
    """A sheet that is named just Old may hold the old building."""
    name = sheet_name.replace("_", " ")
    return bool(_SHEET.search(name) or _IN_A_NAME.fullmatch(name)) and name.casefold() != "old"


def without_deleted(table: InputTable, unread: Sequence[int]) -> InputTable:
    """Without the rows whose mark or level, or whose cell in a column of `unread`, says that they are gone."""
    positions = [i for name in ("mark", "level") if (i := table.position(name)) is not None]
    places = _places(table, positions)
    marked = {name: match for name in set().union(*places) if (match := _IN_A_NAME.fullmatch(name[:200]))}
    remarks = _remarks(table, unread)
    all_places = set(places)
    gone: dict[int, str] = {}
    doubtful: dict[int, str] = {}
    for index, place in enumerate(places):
        matches = [marked[name] for name in place if name in marked]
        if not matches and index not in remarks:
            continue
        # 'Roof (old)' may be a level of an addition, so it goes only where another row replaces it.
        plain = tuple(marked[name][1] if name in marked else name for name in place)
        by_name = any(plain in all_places or not match["old"] for match in matches)
        rows = gone if by_name or any(map(_OF_THE_ROW.match, remarks.get(index, ()))) else doubtful
        rows[index] = f"{' at '.join(filter(None, place))} (row {table.records[index][0]})"
    warnings = list(table.warnings)
    if gone:
        named = listed(list(gone.values()), MOST_ROWS_NAMED)
        warnings.append(
            f"Left out, since marked deleted or superseded: {named}. To size one, clear that word."
        )
        table = with_records(table, _kept(table, positions, set(gone)))
    if doubtful:
        named = listed(list(doubtful.values()), MOST_ROWS_NAMED)
        warnings.append(f"Sized, though perhaps deleted or superseded: {named}. To leave one out, delete it.")
    return replace(table, warnings=tuple(warnings))


def _places(table: InputTable, positions: Sequence[int]) -> list[tuple[str, ...]]:
    """The mark and level of each record. One that is typed once holds for the rows below it."""
    places, above = [], ("",) * len(positions)
    for _, cells in table.records:
        typed = [text_at(cells, i) for i in positions]
        above = tuple(old if new in _SAME_AS_ABOVE else new for old, new in zip(above, typed, strict=True))
        places.append(above)
    return places


def _remarks(table: InputTable, unread: Sequence[int]) -> dict[int, list[str]]:
    """By the index of their record, the cells that may say that it is gone."""
    found = defaultdict(list)
    for i in unread:
        label = table.fields[i].label
        for index, (_, cells) in enumerate(table.records):
            text = text_at(cells, i)[:200]
            if _TICK.fullmatch(text) and _OF_THE_ROW.match(label):  # a column headed Deleted
                found[index].append(label)
            elif _MAY_BE.match(text) and (_ABOUT_THE_ROW.search(label) or "super" in text.casefold()):
                found[index].append(text)
    return found


def _kept(table: InputTable, positions: Sequence[int], gone: set[int]) -> list[tuple[int, Cells]]:
    """The other records. A name that was typed on one that goes is handed to the next, if that lacks it."""
    kept = []
    handed: dict[int, object] = {}
    for index, (number, cells) in enumerate(table.records):
        typed = {i: cells[i] for i in positions if text_at(cells, i) not in _SAME_AS_ABOVE}
        if index in gone:
            handed |= typed
            continue
        for i in handed.keys() - typed.keys():
            cells = with_cell(cells, i, handed[i])
        kept.append((number, cells))
        handed = {}
    return kept
