"""Level cells that name more than one level: typical floors (L3-L8), or a segment's two ends (L2 to L3)."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from selector.building.loading import COMBINED, SERVICE
from selector.building.rows import Row, problem
from selector.errors import Fault, InputError, listed
from selector.limits import MAX_LEVELS
from selector.readers.cells.level_names import (
    NUMBER_WORDS,
    ROOF,
    floor_number,
    is_foundation,
    is_roof,
    rank_of,
)
from selector.readers.cells.sheets import check_size
from selector.readers.log import Log
from selector.readers.stacks.grouping import amended, grouped, level_of
from selector.rules.load_rules import PER_LEVEL
from selector.units import plain_text

TALLEST_TYPICAL_STORY = 30.0  # ft: a greater height beside a range may be that of all its stories

_IN_SEGMENT = (*SERVICE, "sdl", *COMBINED.values())
_LONGEST_CELL = 400
_TYPICAL = re.compile(r"\btyp(ical)?\b\.?", re.I)
_PLURAL = re.compile(r"\b(level|floor|storey|lvl|flr)s\b|\b(stor)ies\b", re.I)
_HOW_MANY = re.compile(
    r"(?:^|(?<=[ (]))(?:[x×] ?([0-9]{1,4})"
    r"|([0-9]{1,4}) ?(?:[x×]|(?:typ\w*\.? )?(?:floors|levels|stor(?:ie|ey)s)))(?![^ )])",
    re.I,
)
_ELEVATION = re.compile(
    r"""(@|^\+|\b(el|elev|t\.?o\.?s)\b).*|[0-9.]+ ?(['"]|ft\b|mm?\b)[-0-9 /'"]*"""
    r"|\b[0-9]{3}-([0-9]|1[01])$|(?<![0-9]{2}) [-+] ?[0-9]{3,}$",
    re.I,
)
# Signs of several floors in a name that cannot be taken apart.
_MAY_BE_SEVERAL = re.compile(
    r"\b([a-z]+) ?[0-9]+\b.*\b\1 ?[0-9]|\b(and|&) (up|above|below)\b|\b(thru|through)\b|^(g|[0-9]+)-([0-9]+|r)$"
    r"|[0-9] \([0-9]{1,2}\)$|\b(levels|floors|stories|storeys)\b",
    re.I,
)
_OWN_NUMBERING = re.compile(
    r"\b(parking|garage|podium|lower|sub|under|mezz\w*|roof) (\w+ )?[0-9]+ ?(-|t\w+) ?[0-9]", re.I
)
_TO = re.compile(r" ?(?:\b(?:thru|through|to)\b\.?|\.{2,3}|->|[-~…→/:]) ?", re.I)
_AND = re.compile(r", ?and |[,;&+]| and ", re.I)
_NUMBERED = re.compile(r"([^0-9]*?)((?<![^ ])-)?([0-9]{1,4})(st|nd|rd|th)?([^0-9]*)", re.I)
_ORDINAL = re.compile(r"(st|nd|rd|th)\b", re.I)
_ROW_EACH = "Give each level a row of its own"
_AS_ENDS = "If it is one segment, put its ends in columns From and To."
_WHICH_FLOORS = (
    "does not say which floors it holds. Give numbered ends, as in L3-L8, and any other level a row."
)


@dataclass(frozen=True)
class Several:
    """What a level cell may mean. The other rows settle which."""

    floors: tuple[str, ...] = ()  # as typical floors, from the lowest
    ends: tuple[str, str] | None = None  # as the bottom and the top of one segment


def levels_in(cell: str) -> Several | None:
    """None for the name of one level."""
    if len(cell) > _LONGEST_CELL:
        return None
    text = _TYPICAL.sub("", _HOW_MANY.sub("", _ELEVATION.sub("", plain_text(cell))))
    text = _PLURAL.sub(lambda match: match[1] or f"{match[2]}y", text)
    # Words may stand around a range, as in 'Offices (L3-L8)' and 'L3-L8 offices'.
    parts = [part.strip(" -:,") for part in re.split(r"[()\[\]]", text)]
    if rank_of(parts[0]) is not None:  # 'L2 (115-6)'
        parts = parts[:1]
    levels = next(filter(None, (_several(each) for part in parts for each in _trimmed(part))), None)
    times = _HOW_MANY.search(cell)
    # A range ends in a number too: '3-8 floors'.
    if times and not levels and (levels := _several(_PLURAL.sub("", plain_text(cell)).strip())):
        return levels
    if times and int(times[1] or times[2]) != (len(levels.floors) if levels else 1):
        raise InputError(f"{cell!r} does not say which floors it counts. Name them as a range, as in L3-L8.")
    return levels


def _trimmed(text: str) -> list[str]:
    """`text`, then without the words at either side that are no part of a level's name."""
    words = text.split()
    numbered = [i for i, word in enumerate(words) if re.search("[0-9]", word)]
    if not numbered or _OWN_NUMBERING.search(text):
        return [text]
    first, last = numbered[0], numbered[-1] + 1
    return [" ".join(words[a:b]).strip(",:") for a in range(first + 1)[:4] for b in (len(words), last)]


def _several(text: str) -> Several | None:
    items = [item.strip() for item in _AND.split(text) if item.strip()]
    if len(items) < 2:
        return _pair(text)
    runs = [pair.floors if (pair := _pair(item)) else (item,) for item in items]
    names = [name for run in runs for name in run]
    if not all(runs) or any(rank_of(name) is None for name in names):
        if sum(rank_of(name) is not None for name in names) + runs.count(()) > 1:
            raise InputError(f"{text!r} does not name its levels plainly. {_ROW_EACH}.")
        return None
    names = [_like(names[0], int(name)) if re.fullmatch("[0-9]{1,4}", name) else name for name in names]
    if len({rank_of(name) for name in names}) < len(names):
        raise InputError(f"{text!r} names a level twice. Name each once.")
    return Several(tuple(sorted(names, key=lambda name: rank_of(name) or 0)))


def _pair(text: str) -> Several | None:
    for cut in _TO.finditer(text):
        first, last = re.sub("^from ", "", text[: cut.start()], flags=re.I), text[cut.end() :]
        if re.search("[0-9]", first) and re.fullmatch("[0-9]{1,4}", last):  # L3-8
            last = _like(first, int(last))
        low, high = rank_of(first), rank_of(last)
        if low is None or high is None or low == high or _is_one_name(first, cut[0].strip(), last):
            continue
        ends = (first, last) if low < high else (last, first)
        return Several(ends if cut[0].strip() == "/" else _floors(*ends), ends)
    return None


def _is_one_name(first: str, sign: str, last: str) -> bool:
    """B-1, PH-2 and L2-B are one level. So are 'Roof/PH', 'L1 - Ground' and '00 - Basement', by two names."""
    if sign == "-" and first.casefold().endswith("twenty") and not re.search("[0-9]", last):
        return True
    words = [end for end in (first, last) if not re.search("[0-9]", _digits(end))]
    if not words or sign not in ("-", "/", ":"):
        return False
    if sign != "-" or last.isdecimal() or first.isdecimal():
        return True
    ranks = [rank_of(end) or 0 for end in (first, last)]
    return not (ROOF in map(abs, ranks) or (0 in ranks and (ranks[0] == 0 or ranks[0] > 1)))


def _floors(lowest: str, highest: str) -> tuple[str, ...]:
    """All floors of a range, if its ends are numbered alike."""
    low, high = floor_number(lowest), floor_number(highest)
    # Between a basement and the floors there may or may not be a level 0.
    if low is None or high is None or low * high <= 0 or not re.search("[0-9]", _digits(lowest)):
        return ()
    if high - low >= MAX_LEVELS:
        raise InputError(f"{high - low + 1:,} levels pass the limit of {MAX_LEVELS:,}. Check the range.")
    model = max(_digits(lowest), _digits(highest), key=lambda name: len(re.sub("[0-9]", "", name)))
    model = _digits(lowest) if re.search(r"(?<![0-9])0", lowest) else model
    return tuple(_like(model, abs(number)) for number in range(low, high + 1))


def _digits(name: str) -> str:
    return re.sub(r"[^\W\d_]+", lambda word: str(NUMBER_WORDS.get(word[0].casefold(), word[0])), name)


def _like(model: str, number: int) -> str:
    """The name of another floor, written as `model` is."""
    match = _NUMBERED.fullmatch(model)
    if match is None:
        return str(number)
    head, sign, digits, ordinal, tail = match.groups("")
    if ordinal:
        ordinal = "th" if number % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{head}{sign}{number:0{len(digits) if digits[0] == '0' else 1}}{ordinal}{tail}"


def expand_levels(
    rows: Sequence[Row], summed: bool, log: Log
) -> tuple[Sequence[Row], dict[str, tuple[str, ...]]]:
    """A row for each typical floor, and the levels that each cell with several became.

    `summed` says that loads in kips are those in the segment, and not those applied at its level.
    """
    by_cell = grouped(rows, "level")
    several = _cells_of_several(by_cell, summed, log)
    if not several:
        return rows, {}
    stacks = [set(map(level_of, stack)) for stack in grouped(rows, "mark").values()]
    spans = _spans(stacks, several, _is_summed(rows, summed))
    spelled = {rank_of(cell): cell for cell in by_cell if cell not in several}
    ranks = {rank_of(name) for levels in several.values() for name in levels.floors} | spelled.keys()
    meant: dict[str, tuple[str, ...]] = {}
    for cell, levels in several.items():
        if cell in spans:
            meant[cell] = spans[cell][1:]
        elif _is_summed(by_cell[cell], summed):
            _judge_beside_sums(cell, levels, by_cell[cell][0].number, stacks, log)
        elif doubt := _doubt(levels, by_cell[cell], ranks):
            log.problems.append(problem(by_cell[cell][0].number, "level", f"{cell!r} {doubt}"))
        else:
            meant[cell] = tuple(spelled.setdefault(rank_of(name), name) for name in levels.floors)
    if typical := [f"{cell} as {len(names)}" for cell, names in meant.items() if cell not in spans]:
        log.notes.append(f"Typical floors, each with the row's height and loads: {listed(typical)}.")
    if spans:
        log.notes.append(f"Levels such as {next(iter(spans))} are read as the two ends of one segment.")
    check_size(sum(len(its) * len(meant.get(cell, "1")) for cell, its in by_cell.items()), 0, 0)
    return [each for row in rows for each in _copies(row, meant, spans)], meant


def _copies(row: Row, meant: Mapping[str, Sequence[str]], spans: Mapping[str, tuple[str, str]]) -> list[Row]:
    cell = level_of(row)
    if cell in spans and "base_level" not in row.values:
        row = amended(row, base_level=spans[cell][0])
    return [amended(row, level=name) for name in meant[cell]] if cell in meant else [row]


def _cells_of_several(by_cell: Mapping[str, Sequence[Row]], summed: bool, log: Log) -> dict[str, Several]:
    several = {}
    for cell, rows in by_cell.items():
        try:
            if levels := levels_in(cell):
                several[cell] = levels
            elif not _is_summed(rows, summed) and _may_be_several(cell):
                cure = "Name them, as in L3-L8, or name one level, as in L3."
                raise InputError(f"{cell!r} does not say how many floors it is. {cure}")
        except InputError as error:
            log.problems.append(problem(rows[0].number, "level", str(error)))
    return several


def _judge_beside_sums(cell: str, levels: Several, row: int, stacks: Sequence[set[str]], log: Log) -> None:
    """Several floors cannot have one summed load, so the cell is one level or is refused."""
    if not levels.floors:
        if " - " not in cell:  # 'Level 5 - Roof' is one
            log.problems.append(problem(row, "level", f"{cell!r} {_WHICH_FLOORS} {_AS_ENDS}"))
    elif _is_one_level(cell, levels, stacks):
        log.warnings.append(f"{cell!r} is read as one level. If it is several, give each a row.")
    else:
        cause = f"is {len(levels.floors)} floors, which cannot all have one load that is summed from above."
        cure = f"{_ROW_EACH}. {_AS_ENDS}"
        log.problems.append(Fault(f"{cell!r} {cause} {cure}", "cell", row, "level", cure=(PER_LEVEL,)))


def _is_one_level(cell: str, levels: Several, stacks: Sequence[set[str]]) -> bool:
    if _MAY_BE_SEVERAL.search(cell) or _TYPICAL.search(cell) or re.search(r"&|\b(and|to)\b", cell, re.I):
        return False
    beside = {rank_of(level) for stack in stacks if cell in stack for level in stack}
    if not beside.isdisjoint(map(rank_of, levels.floors)):  # 'Platform 1-2', where its mark has a row at L2
        return True
    # 'Roof, Level 3' and 'Level 3 - 4th Floor' name one level twice.
    renumbered = " - " in cell and len(_ORDINAL.findall(cell)) == 1
    return len(levels.floors) == 2 and (is_roof(cell) or renumbered)


def _may_be_several(cell: str) -> bool:
    text = plain_text(cell[:_LONGEST_CELL])
    typical = _TYPICAL.search(cell) and rank_of(_TYPICAL.sub("", cell).strip(" ()")) is None
    return bool(typical or _MAY_BE_SEVERAL.search(text) or _OWN_NUMBERING.search(text))


def expand_list(order: Sequence[str], meant: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    """--levels may name a range as the file does."""
    by_key = {plain_text(cell).casefold(): names for cell, names in meant.items()}
    return tuple(name for item in order for name in by_key.get(plain_text(item).casefold(), (item,)))


def _is_summed(rows: Sequence[Row], summed: bool) -> bool:
    return summed and any(row.values.get(name) for row in rows for name in _IN_SEGMENT)


def _spans(
    stacks: Sequence[set[str]], several: Mapping[str, Several], has_sums: bool
) -> dict[str, tuple[str, str]]:
    """The cells that give a segment's ends: all pairs, once one of them starts where another of its mark ends."""
    pairs = {cell: levels.ends for cell, levels in several.items() if levels.ends}
    ranks = {cell: (rank_of(low), rank_of(high)) for cell, (low, high) in pairs.items()}
    for cells in stacks:
        ends = [ranks[cell] for cell in cells if cell in ranks]
        if {low for low, _ in ends} & {high for _, high in ends}:
            return pairs
    # A mark of one row, with the load in it, is one story from end to end.
    alone = has_sums and all(len(cells) == 1 for cells in stacks)
    return {
        cell: ends
        for cell, ends in pairs.items()
        if (is_foundation(ends[0]) and (floor_number(ends[1]) or 9) <= 2)
        or (alone and len(several[cell].floors) < 3)
    }


def _doubt(levels: Several, rows: Sequence[Row], ranks: set[float | None]) -> str | None:
    """Why a cell cannot be read as typical floors. `ranks` are those of all levels in the table."""
    if not levels.floors:
        return f"{_WHICH_FLOORS} {_AS_ENDS}"
    if any(row.values.keys() & {"elevation", "base_elevation", "base_level"} for row in rows):
        cause = "is several floors, which cannot share an elevation or a base."
        return f"{cause} Clear that, and give their height."
    if any(row.values.get("height", 0) > TALLEST_TYPICAL_STORY for row in rows):
        return f"has a height that may be that of all its floors. Give the height of one. Else: {_ROW_EACH}."
    if levels.ends and len(levels.floors) == 2:
        low, high = (rank_of(end) or 0 for end in levels.ends)
        if not {low - 1, high + 1} & ranks:
            both = " & ".join(levels.floors)
            return f"may be two floors or one story. For two floors write {both}. {_AS_ENDS}"
    return None
