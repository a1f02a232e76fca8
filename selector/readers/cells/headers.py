"""What a header means: the column that it names, and the unit that it carries."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from selector.building.assemble import COLUMNS
from selector.building.rows import RESULT_COLUMNS
from selector.readers.cells.load_names import LoadName, load_name
from selector.readers.cells.sheets import column_letters
from selector.units import kinds_of, plain_text

# Spellings beyond each column's own synonyms, by the columns that they fill.
_ALSO: dict[tuple[str, ...], tuple[str, ...]] = {
    ("case",): ("L/C", "LC No", "Load case No", "Case No"),
    ("fy",): ("Yield strength", "Yield", "Yield point", "Steel Fy", "Fy steel", "Steel yield", "Min yield",
              "Steel yield strength", "Yield strength Fy", "Yield stress Fy"),
    ("k",): ("K value", "Effective length factor", "Eff length factor", "Effective length factor K"),
    ("kx",): ("Kx factor", "Kx value", "K major", "K strong"),
    ("ky",): ("Ky factor", "Ky value", "K minor", "K weak"),
    ("lx",): ("Lux", "Unbraced x", "Unbraced length x", "Unbraced length major", "Unbraced length strong"),
    ("ly",): ("Luy", "Unbraced y", "Unbraced length y", "Unbraced length minor", "Unbraced length weak"),
    ("lx", "ly"): ("Lu", "Unbraced length", "Unbraced height", "Unbraced", "Unbraced ht", "Unbraced len",
                   "Unsupported length", "Unsupported height"),
}  # fmt: skip
_FILLERS = frozenset(("load", "loads", "service", "unfactored", "axial", "force", "column", "col"))
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
# A star after a name points to a footnote.
_KEY = re.compile(r"[^\W_]|[+/&%÷=<>]|\*(?= ?\w)")
# Written like a unit of force or moment, though it is none that is known: daN, klb, t-m.
_LIKE_A_UNIT = re.compile(
    r"(dan|kp|mp|klbf?s?|te|mt|k?gf?|t|ton|tons|tonnes?|kips?|kn|n|lbs?)([-·./ ]?([cm]?m|ft|in)2?)?", re.I
)
_UNIT_AMONG_WORDS = re.compile(r"(?<=[(\[ ])(k|kips?|kN|lbs?|psf|kPa)\b(?![-·.]|/(?!f?l|st))", re.I)
_LONGEST_HEADER = 120
MAPPED = -1  # the rank of a header whose meaning the user gave
COMPOSED = 100  # that of one which is known only by its parts
IGNORE = "ignore"


@dataclass(frozen=True)
class Header:
    columns: tuple[str, ...] = ()  # none when it is unknown
    unit: str = ""
    rank: int = 0  # 0 for a column's own name, then its synonyms in order


def squeezed(text: str) -> str:
    """Only the letters and digits, in lower case: 'Roof Live' and 'roof_live' are one key."""
    return "".join(words_of(text))


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold())


def header_key(text: str) -> str:
    """Like `squeezed`, but with the operators: 'D+L' is not 'DL'."""
    return "".join(_KEY.findall(unicodedata.normalize("NFKC", text).casefold())) or text.strip()


def _known() -> dict[str, Header]:
    known = {header_key(name): Header((name,)) for name in COLUMNS}
    synonyms = [((name,), column.synonyms) for name, column in COLUMNS.items()]
    for columns, spellings in (*synonyms, *_ALSO.items()):
        for rank, spelling in enumerate(spellings, start=1):
            known.setdefault(header_key(spelling), Header(columns, rank=rank))
    return known


KNOWN = _known()
_RESULTS = {squeezed(name): name for name in RESULT_COLUMNS}


def split_unit(text: str) -> tuple[str, str]:
    """The name and the unit of 'Dead (kN)', 'Dead, kN' or 'dead_kN'."""
    text = plain_text(text)
    if len(text) > _LONGEST_HEADER:
        return text, ""
    for match in _BRACKETS.finditer(text):
        unit = re.sub(r"^in (?=[a-zA-Z])(?!k|lb)", "", match[1].strip())
        if kinds_of(unit) or unit in ("", "-"):
            return f"{text[: match.start()]} {text[match.end() :]}".strip(), unit.strip("-")
    for match in re.finditer(r"(?<=\w)(?: in (?=kips|kN|lbs)|[ _,/]+)", text):
        unit = text[match.end() :]
        # One letter after a name is more often part of the name.
        if kinds_of(unit) and (len(unit) > 1 or unit in ("m", "k")):
            return text[: match.start()], unit
    return text, ""


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    if len(text) > _LONGEST_HEADER:
        return Header()
    if not _BRACKETS.search(text) and header_key(text) in KNOWN:
        return KNOWN[header_key(text)]
    name, unit = split_unit(text)
    key = header_key(name)
    if key == "l" and "length" in kinds_of(unit):  # not the live load
        return Header(("height",), unit, rank=1)
    if key == "el" and "force" in kinds_of(unit):  # not the elevation
        return Header(("seismic",), unit, rank=1)
    header = KNOWN.get(key) or (_without_fillers(name) if key == squeezed(name) else _joined(name))
    if header is None and (composed := _composed(text)):
        return composed
    if header is None:
        # A remark in brackets may follow a name, but could change the meaning of a number.
        header = KNOWN.get(header_key(without_brackets(name)))
        unit = unit or _strange_unit(name)  # which is refused where the numbers are read
        if header is None or not (header.columns[0] in ("mark", "level") or _strange_unit(name)):
            return Header(unit=unit)
    return Header(with_unit(header.columns, unit), unit, header.rank)


def load_in(text: str) -> tuple[LoadName | None, str]:
    """The load that a header names, and its unit. That may stand among words, as in 'DL (kips per floor)'."""
    name, unit = split_unit(text[:_LONGEST_HEADER])
    if not unit and (match := _UNIT_AMONG_WORDS.search(name)):
        name, unit = name[: match.start()] + name[match.end() :], match[0]
    return load_name(name), unit


def _composed(text: str) -> Header | None:
    load, unit = load_in(text)
    if not (load and load.column):
        return None
    columns = with_unit((load.column,), unit)
    if columns == ("dead_psf",) and load.says("roof"):
        columns = ("roof_dead_psf",)
    fits = not unit or COLUMNS[columns[0]].kind in kinds_of(unit)
    return Header(columns, unit, COMPOSED) if fits else None


def _without_fillers(name: str) -> Header | None:
    """'Service dead load' is dead. 'Max load' is no moment, and in 'Column D' the letter is a grid line."""
    words = words_of(name)
    plain = "".join(word for word in words if word not in _FILLERS)
    header = KNOWN.get(plain) if len(plain) > 1 else None
    if header is None or plain in ("max", "may"):
        return None
    of_load = {"load", "loads", "axial", "force"} & set(words)
    return (
        None
        if of_load and header.columns[0] in ("level", "lc", "lb", "fy", "elevation", "height")
        else header
    )


def _joined(name: str) -> Header | None:
    """A slash between two names of one column, as in 'Level/Story'. Any other operator makes a new meaning."""
    parts = [KNOWN.get(header_key(part)) for part in name.split("/")]
    first, whole = parts[0], KNOWN.get(squeezed(name))
    if len(parts) > 1 and first and first.columns[0] in ("mark", "level", "shape"):
        return first if all(part and part.columns == first.columns for part in parts) else whole
    return None


def _strange_unit(text: str) -> str:
    return next((unit for unit in _BRACKETS.findall(text) if _LIKE_A_UNIT.fullmatch(unit.strip())), "")


def without_brackets(text: str) -> str:
    return _BRACKETS.sub("", text)


def mapped_meaning(label: str, meanings: Mapping[str, str], position: int | None = None) -> str | None:
    """What --columns says of a header, as typed. It names the header, its name without a unit, or 'column F'."""
    if not meanings:
        return None
    names = (label, split_unit(label)[0], "" if position is None else f"column {column_letters(position)}")
    return next((meanings[key] for name in names if name and (key := header_key(name)) in meanings), None)


def header_of(label: str, meanings: Mapping[str, str], position: int | None = None) -> Header:
    """What the user says that a header means, or else what it says itself."""
    meaning = mapped_meaning(label, meanings, position)
    if meaning is None:
        return read_header(label)
    given = read_header(meaning)
    unit = given.unit or split_unit(label)[1] or _strange_unit(label)
    return Header(with_unit(given.columns, unit), unit, MAPPED)


def with_unit(columns: tuple[str, ...], unit: str) -> tuple[str, ...]:
    """'Dead' in psf is a floor load."""
    if len(columns) == 1 and unit and "pressure" in kinds_of(unit) and f"{columns[0]}_psf" in COLUMNS:
        return (f"{columns[0]}_psf",)
    return columns


def is_known(text: str) -> bool:
    return bool(read_header(text).columns)


def result_column(text: str) -> str | None:
    return _RESULTS.get(squeezed(text)) or _RESULTS.get(squeezed(_BRACKETS.sub("", text)))
