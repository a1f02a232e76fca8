"""Rows and sheets that the file itself calls deleted or superseded."""

import re
from collections.abc import Iterator, Sequence

from selector.errors import listed
from selector.readers.cells.sheets import Cells
from selector.readers.cells.table import InputTable, spread
from selector.readers.cells.values import DITTO_MARKS
from selector.readers.layouts.blocks import text_at, texts_at, with_cell, with_records, with_warning

MOST_ROWS_NAMED = 12
Said = tuple[int, bool]  # the index of a record that may be gone, and whether that is sure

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
_WHEN = (
    rf"\W*$|\W+(?:(?:in|at|on|as of) )?(?!(?<=led )(?:rfi|asi))"
    rf"(?:{_REVISION}|r?[0-9]+[-/.][0-9]|r[0-9]|(?:by|per|see|use|replaced)\b|{_GONE})"
)
_OF_THE_ROW = re.compile(rf"{_SUBJECT}{_GONE}(?:{_WHEN})", re.I)
_MAY_BE = re.compile(rf"{_SUBJECT}(?:{_GONE}|old\W*$)", re.I)
# The word must follow the name itself: 'C3 (brace removed)' is a column.
_NAME = r"|.*?(?:[0-9]\S*?|roof|floor|loads)|.*?(?= ?[(\[,]| - )|rev\W*\w"
_IN_A_NAME = re.compile(rf"({_NAME})\W*\b(?:{_GONE}(?:{_WHEN}).*|(?P<old>old)\W*)", re.I)
_SHEET = re.compile(r"super[sc]eded|obsolete|do not use|^\W*old\W+(rev|load|sched)", re.I)
# Under another header, such as Brace or Splice Status, 'removed' may be said of that part.
_ABOUT_THE_ROW = re.compile(
    r"((status|state|remarks?|notes?|comments?|description|rev|revisions?|changes?|action|issue|phase"
    r"|row|column|col|member|design|general)\W*)*",
    re.I,
)
_TICK = re.compile("x|y|yes|true", re.I)
_SAME_AS_ABOVE = DITTO_MARKS | {""}


def is_superseded(sheet_name: str) -> bool:
    """A sheet that is named just Old may hold the old building."""
    name = sheet_name.replace("_", " ")
    return bool(_SHEET.search(name) or _IN_A_NAME.fullmatch(name)) and name.casefold() != "old"


def without_deleted(table: InputTable, unread: Sequence[int]) -> InputTable:
    """Without the rows whose mark or level, or whose cell in a column of `unread`, says that they are gone."""
    positions = [i for name in ("mark", "level") if (i := table.position(name)) is not None]
    places = list(zip(*(_filled_down(texts_at(table, i)) for i in positions), strict=True))
    said = [*_said_in_names(places, table.position("level") is not None), *_said_in_remarks(table, unread)]
    gone = {index for index, is_sure in said if is_sure}
    doubtful = {index for index, _ in said} - gone
    for indexes, warning in (
        (gone, "Left out, as marked deleted or superseded: {}. To size one, clear that word."),
        (doubtful, "Sized, though perhaps deleted or superseded: {}. Delete any that is."),
    ):
        names = {i: " at ".join(filter(None, places[i] if places else ())) for i in sorted(indexes)}
        if rows := [f"{name} (row {table.records[i][0]})" for i, name in names.items()]:
            table = with_warning(table, warning.format(listed(rows, MOST_ROWS_NAMED)))
    return with_records(table, _kept(table, positions, gone)) if gone else table


def _filled_down(names: Sequence[str]) -> list[str]:
    """A name that is typed once holds for the rows below it."""
    return spread(["" if name in _SAME_AS_ABOVE else name for name in names], len(names))


def _said_in_names(places: Sequence[tuple[str, ...]], has_levels: bool) -> Iterator[Said]:
    """'Roof (old)' and 'L2 (void)' may be real levels, so they surely go only where another row replaces them."""
    all_places = set(places)
    marked = {name: match for name in set().union(*all_places) if (match := _IN_A_NAME.fullmatch(name[:200]))}
    for index, place in enumerate(places if marked else ()):
        for name in marked.keys() & place:
            plain = tuple(marked[each][1] if each in marked else each for each in place)
            is_void_level = has_levels and name == place[-1] and "void" in name.casefold()
            yield index, plain in all_places or not (marked[name]["old"] or is_void_level)


def _said_in_remarks(table: InputTable, unread: Sequence[int]) -> Iterator[Said]:
    for i in unread:
        label = table.fields[i].label[:80]
        for index, (_, cells) in enumerate(table.records):
            text = text_at(cells, i)[:200]
            if _TICK.fullmatch(text) and _OF_THE_ROW.match(label):  # a column headed Deleted
                yield index, True
            elif not _MAY_BE.match(text):
                continue
            elif _ABOUT_THE_ROW.fullmatch(label):
                yield index, bool(_OF_THE_ROW.match(text))
            elif re.search("super[sc]eded|deleted|void|obsolete|cancel", text, re.I):
                yield index, False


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
