"""Cells that name several marks, or say how many columns a mark stands for."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from string import ascii_letters

from selector.building.rows import Row, problem
from selector.errors import InputError, listed
from selector.limits import MAX_MARKS_IN_CELL
from selector.readers.cells.sheets import check_size
from selector.readers.log import Log
from selector.readers.stacks.grouping import grouped
from selector.units import plain_text

Counted = tuple[str, int | None]  # a mark, and the count that is typed beside it

_LONGEST_CELL = 20 * MAX_MARKS_IN_CELL
_LONGEST_ITEM = 400
_PLAIN = re.compile(r"[A-Za-z]*[-/]?[0-9]*")
_AND = re.compile(r"(?:, ?and |[,;&]| and | \+ )(?![^()]{0,400}\))", re.I)
_THROUGH = re.compile(r" (?:thru\.?|through|to) | ?(?:\.{2,3}|…|~) ?", re.I)
_MARK = re.compile(r"(?=.*[0-9])(?:[^\W\d_]+\.? )?[^\W_][\w./'-]*|[A-Z]{1,2}|[a-z]")
_PIECES = re.compile(r"[0-9]{1,9}|[A-Za-z]+|.")
_N = "([1-9][0-9]{0,4})"
_HOW_MANY = (
    rf"(?:[x×*]|qty\.?|no\.? ?=|n ?=|typ(?:ical|\.)?(?: of| x| at)?|total) ?[:=]? ?{_N}"
    rf"|(?:typ\.? )?{_N} ?(?:[x×]|(?:nos?|ea|each|thus|off|total|typ|req'?d|required|pcs|pl(?:ace|c)?s"
    r"|col(?:umn)?s|loc(?:ation)?s)\.?)"
)
# Without brackets, the x of 'Bay 30 x 30' is no count.
_COUNT_AFTER = re.compile(
    rf"(.+?)(?: ?[(\[] ?(?:{_HOW_MANY}) ?[)\]]|(?<! [0-9])(?<! [0-9]{{2}}) (?:- )?(?:{_HOW_MANY})"
    rf"| [(\[]([1-9][0-9]?)[)\]]|[×*]{_N})",
    re.I,
)
_COUNT_BEFORE = re.compile(rf"(?:\({_N}[x×]?\) ?-? ?|{_N} ?(?:[x×] ?|nos?\.? )(?![ 0-9]))(.+)", re.I)
# One place on a grid of X and Y lines, or by its coordinates.
_CROSSING = re.compile(
    r"(grid|line|axis|col|column) X[0-9]+|X-?[0-9.]+\W+Y-?[0-9.]+|Y-?[0-9.]+\W+X-?[0-9.]+"
    r"|[0-9]+[XY]\W+[0-9]+[XY]|-?[0-9]+\.[0-9]{2,}, ?-?[0-9]+\.[0-9]{2,}",
    re.I,
)
_LEVEL = re.compile(r"(l|levels?|floors?|story) ?[0-9]", re.I)
_SHORT_RANGE = re.compile("([A-Za-z]+)([0-9]{1,9})-([0-9]{1,9})")
_COPY = re.compile(r"(.+) \([0-9]+\)")
_TYPICAL = re.compile(r",? ?\(?\b(typ|typical|sim|similar)\.?\)?$", re.I)
# What a name of one column seldom holds: a joining sign, a count, or a second mark.
_MAY_BE_SEVERAL = re.compile(
    r"[,;&、]| (and|thru|through|to) |s [0-9]+-[0-9]|[0-9]/[0-9]+/[0-9]|^[A-Z]-?[0-9]x[0-9]$"
    r"|[A-Z]-?[0-9]+ .*\b[A-Z]-?[0-9]|[A-Z][0-9]+/[A-Z]{2}|[A-Z]{2}[0-9]+/[A-Z]"
)
_OPEN_ENDED = re.compile(r"(\b[0-9]+ (more|others)|[, ] ?etc\.?|\.\.\.|…)\)?$", re.I)
_ONE_BY_ONE = "List the marks one by one, as in A-1, A-2, A-3, or give one name and a count, as in C1 (x4)."


def marks_in(cell: str) -> list[Counted]:
    """'A-1 thru A-3, C1 (x4)' is A-1, A-2, A-3 and four of C1. A cell that is no list is one mark as typed."""
    if len(cell) > _LONGEST_CELL:
        raise InputError("the cell is too long to be a list of marks. Part it into several rows.")
    if _PLAIN.fullmatch(cell) or _CROSSING.fullmatch(cell):
        return [(cell, None)]
    text = plain_text(cell) if _COUNT_AFTER.fullmatch(cell[-40:]) else _TYPICAL.sub("", plain_text(cell))
    items = [_counted(item.strip()) for item in _AND.split(text) if item.strip()]
    # Beside C5, C1-3 is a range.
    stems = {name.rstrip("0123456789") for name, _ in items}
    runs = [(_run(_short_range(name, stems)), count) for name, count in items]
    names = _completed([name for run, _ in runs for name in run])
    if names and _MARK.fullmatch(names[0]) and _OPEN_ENDED.search(text):
        raise InputError(f"{cell!r} does not name all its marks. {_ONE_BY_ONE}")
    if len(names) == 1 and items[0][1]:
        return items
    if not _is_list(names, cell):
        return [(cell, None)]
    return _with_counts(cell, names, runs)


def _with_counts(
    cell: str, names: Sequence[str], runs: Sequence[tuple[list[str], int | None]]
) -> list[Counted]:
    """A count after the last item of a list may be that item's own, or that of the whole list."""
    _check_length(len(names))
    if len(set(names)) < len(names):
        raise InputError(f"{cell!r} names a mark twice. Name each once.")
    counts = [count for run, count in runs for _ in run]
    last_run, last_count = runs[-1]
    if not last_count or (len(last_run) == 1 and any(counts[:-1])):
        return list(zip(names, counts, strict=True))
    if last_count != len(names):
        raise InputError(
            f"{cell!r} names {len(names)} marks, so {last_count} may count each, the last or all of them."
            " Give each mark its own count, as in C1 (x4), C2 (x2)."
        )
    return [(name, None) for name in names]


def _short_range(item: str, stems: set[str]) -> str:
    match = _SHORT_RANGE.fullmatch(item)
    return item.replace("-", " to ") if match and match[1] in stems else item


def _counted(item: str) -> Counted:
    if len(item) > _LONGEST_ITEM or _CROSSING.fullmatch(item):
        return item, None
    if match := _COUNT_AFTER.fullmatch(item):
        return match[1], int(next(filter(None, match.groups()[1:])))
    if match := _COUNT_BEFORE.fullmatch(item):
        return match[3], int(match[1] or match[2])
    # C1 is a mark and where it stands, but C1 (L1-L3) is a mark and its levels.
    match = re.fullmatch(r"([^()]+?) ?\(([^()]+)\)", item)
    if match and not _LEVEL.match(match[2]) and (count := count_of(match[2])) > 1:
        return match[1], count
    return item, None


def count_of(cell: str) -> int:
    """How many columns a cell of marks stands for."""
    return sum(count or 1 for _, count in marks_in(cell))


def _run(item: str) -> list[str]:
    """The marks of a range, or of a list that has no commas; else `item` alone."""
    if len(item) > _LONGEST_ITEM or _CROSSING.fullmatch(item):
        return [item]
    ends = _completed(_THROUGH.split(item))
    if len(ends) == 2 and all(map(_MARK.fullmatch, ends)) and _form(ends[0]) == _form(ends[1]):
        if not (marks := _between(*ends)):
            raise InputError(f"{item!r} does not say which marks lie between its ends. {_ONE_BY_ONE}")
        return marks
    # A hyphen or a slash also joins the two grid lines of one mark, so here the parts must have one pattern.
    for hyphen in re.finditer(" ?- ?", item):
        first, last = item[: hyphen.start()], item[hyphen.end() :]
        same = _have_one_pattern([first, last]) and re.sub("[0-9]+", "", first) == re.sub("[0-9]+", "", last)
        if same and not re.fullmatch("[-0-9.]+ ?(ft|in|m|mm)", first):  # RAM names a line by its coordinates
            return _between(first, last) or [item]
    if _have_one_pattern(parts := re.split(" ?[/+] ?", item)):
        return parts
    # 'T1 C1' may be a column of a tower.
    if _have_one_pattern(parts := item.split()) and ("-" in item or len({part[0] for part in parts}) == 1):
        return parts
    return [item]


def _have_one_pattern(names: Sequence[str]) -> bool:
    """Whether all have letters and numbers in the same places. C1/BP1 is a column and its plate."""
    patterns = {re.sub("[0-9]+", "9", re.sub("[A-Za-z]", "A", name)) for name in names}
    return len(names) > 1 and len(patterns) == 1 and {"A", "9"} <= set(*patterns)


def _form(name: str) -> str:
    """How a mark is written. C1 and SC2A are alike, and so are A-1 and B.5-2. Stair 1 is like Stair 2 only."""
    word, _, last = name.rpartition(" ")
    if word and last.replace(".", "").isdecimal():
        return word.casefold().rstrip("s.")
    bare = re.sub(r"\.[0-9]+|'|(?<=[0-9])[A-Za-z]$", "", last)
    return re.sub("[0-9]+", "9", re.sub(r"[^\W\d]+", "A", bare))


def _between(first: str, last: str) -> list[str]:
    """All marks from `first` to `last`, if the two differ in just one number or letter."""
    a, b = _PIECES.findall(first), _PIECES.findall(last)
    differ = [i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y]
    if len(a) != len(b) or len(differ) != 1:
        return []
    [i] = differ
    head, tail = "".join(a[:i]), "".join(a[i + 1 :])
    if re.fullmatch("[0-9]+", a[i] + b[i]):
        low, high = sorted((int(a[i]), int(b[i])))
        _check_length(high - low + 1)
        return [f"{head}{n:0{min(len(a[i]), len(b[i]))}}{tail}" for n in range(low, high + 1)]
    if len(a[i] + b[i]) > 2 or not set(a[i] + b[i]) <= set(ascii_letters) or a[i].isupper() != b[i].isupper():
        return []
    low, high = sorted((ord(a[i]), ord(b[i])))
    letters = [chr(code) for code in range(low, high + 1)]
    # Many grids have no lines I and O.
    return [] if set(letters[1:-1]) & set("IOio") else [head + letter + tail for letter in letters]


def _check_length(count: int) -> None:
    if count > MAX_MARKS_IN_CELL:
        limit = f"the limit of {MAX_MARKS_IN_CELL:,}"
        raise InputError(f"{count:,} marks in one cell pass {limit}. Part them into several rows.")


def _completed(names: Sequence[str]) -> list[str]:
    """'A-1, 2, 3' is A-1, A-2 and A-3."""
    full: list[str] = []
    for name in names:
        stem = full[-1].rstrip("0123456789") if full and name.isdecimal() and full[-1][-1].isdecimal() else ""
        full.append(name if stem.endswith(".") else stem + name)
    return full


def _is_list(names: Sequence[str], cell: str) -> bool:
    """Whether these are marks, and some are written alike. 'Stair 1, NE' and 'A, 1' are each one place."""
    marks = [name for name in names if _MARK.fullmatch(name)]
    if len(set(map(_form, marks))) == len(marks):
        return False
    if odd := [name for name in names if not _MARK.fullmatch(name)]:
        raise InputError(f"{cell!r} looks like a list of marks, but {odd[0]!r} is none. {_ONE_BY_ONE}")
    return True


def expand_marks(rows: Sequence[Row], log: Log) -> Sequence[Row]:
    """A row for each mark that a cell names."""
    by_cell = grouped(rows, "mark")
    several = _cells_of_several(by_cell, log)
    if not several:
        return rows
    check_size(sum(len(its) * len(several.get(cell, [cell])) for cell, its in by_cell.items()), 0, 0)
    told = [f"{cell!r} as {count_of(cell)}" for cell in several]
    log.notes.append(f"Marks read as several columns: {listed(told)}.")
    return [each for row in rows for each in _copies(row, several.get(row.values.get("mark", "")))]


def _cells_of_several(by_cell: Mapping[str, Sequence[Row]], log: Log) -> dict[str, list[Counted]]:
    several: dict[str, list[Counted]] = {}
    single = []
    # Beside C1 (1), the 2 of C1 (2) tells two marks apart.
    copies = Counter(copy[1] for cell in by_cell if (copy := _COPY.fullmatch(cell)))
    for cell, its in by_cell.items():
        if _PLAIN.fullmatch(cell) or ((copy := _COPY.fullmatch(cell)) and copies[copy[1]] > 1):
            continue
        counts = {row.values["count"] for row in its if "count" in row.values}
        try:
            if (marks := marks_in(cell)) != [(cell, None)]:
                _check_count(cell, counts)
                several[cell] = marks
            elif not counts and _MAY_BE_SEVERAL.search(cell[:_LONGEST_ITEM]):
                single.append(repr(cell))
        except InputError as error:
            log.problems.append(problem(its[0].number, "mark", str(error)))
    single += [repr(cell) for cell in _short_ranges(by_cell) if cell not in several]
    if single:
        cure = "Give a count where one stands for more."
        log.warnings.append(f"Marks read as one column each: {listed(single)}. {cure}")
    return several


def _short_ranges(by_cell: Mapping[str, Sequence[Row]]) -> list[str]:
    """C1-5 and C6-9, without a count, may be ranges. C1-2 and C1-3 overlap, so they are single marks."""
    matches = [match for cell in by_cell if (match := _SHORT_RANGE.fullmatch(cell))]
    spans = sorted((match[1], int(match[2]), int(match[3])) for match in matches)
    overlap = any(a[0] == b[0] and a[2] >= b[1] for a, b in pairwise(spans))
    if overlap or any(low >= high for _, low, high in spans):
        return []
    return [match[0] for match in matches if not any("count" in row.values for row in by_cell[match[0]])]


def _check_count(cell: str, counts: set[int]) -> None:
    """A count beside a list is that of the whole list, or else 1, for each of its marks."""
    marks, total = marks_in(cell), count_of(cell)
    if wrong := counts - {total, total if any(count for _, count in marks) else 1}:
        raise InputError(
            f"{cell!r} stands for {total} columns, but its count is {min(wrong)}."
            " Make them agree, or give each mark a row with its own count."
        )


def _copies(row: Row, marks: Sequence[Counted] | None) -> list[Row]:
    if marks is None:
        return [row]
    values = {name: value for name, value in row.values.items() if name != "count"}
    return [Row(row.number, values | {"mark": mark} | ({"count": n} if n else {})) for mark, n in marks]
