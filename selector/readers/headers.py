"""What a header means: the column that it names, and the unit that it carries."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from selector.building.assemble import COLUMNS
from selector.building.rows import RESULT_COLUMNS
from selector.readers.sheets import column_letters
from selector.units import kinds_of, plain_text

_UNBRACED_BOTH_WAYS = ("Lu", "Unbraced length", "Unbraced height")
_AXIAL_SYMBOLS = {
    "dead": ("PD", "PDL", "P dead"),
    "live": ("PL", "PLL", "P live"),
    "roof_live": ("PLr",),
    "snow": ("P snow",),
    "wind": ("P wind",),
    "seismic": ("P seismic",),
}
_FILLERS = frozenset(("load", "loads", "service", "unfactored", "axial", "force", "column", "col"))
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LOAD_WORDS = re.compile(
    r"load|force|moment|axial|dead|live|wind|seism|quake|snow|reaction|shear|uplift|tension|compress|factored"
    r"|crane|superimposed|demand|required|bending|torsion|thrust|lrfd|\b(asd|uls|sls|rain|ice|self ?weight)\b"
    r"|equip|cladding|facade|partition|mechanical|lateral|gravity|impact|thermal|flood|eccentric"
    r"|\b(mep|tank|soil|earth|kips|kn|psf)\b|^roof$"
    r"|^([pmv][a-z]{0,3}|[fnrwe][xyz]|n|ned|[sc]?(dl|ll)r?|sid|sw|eq[xy]?|[wers]l?|[gqt]) ?[0-9]*\b"
)
# Everyday headers that only happen to look like a load's symbol, or like a slip.
_HARMLESS = frozenset(
    ("base", "bay", "by", "day", "key", "map", "mat", "page", "part", "pier", "plan", "pos", "ver")
)
LOAD_KINDS = frozenset(("force", "moment", "pressure", "line_load"))
_LONGEST_HEADER = 120
MAPPED = -1  # the rank of a header whose meaning the user gave
IGNORE = "ignore"


@dataclass(frozen=True)
class Header:
    columns: tuple[str, ...] = ()  # none when it is unknown
    unit: str = ""
    rank: int = 0  # 0 for a column's own name, then its synonyms in order


def squeezed(text: str) -> str:
    """Only the letters and digits, in lower case: 'Roof Live' and 'roof_live' are one key."""
    return "".join(_words(text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold())


def _known() -> dict[str, Header]:
    known = {squeezed(name): Header((name,)) for name in COLUMNS}
    synonyms = [((name,), column.synonyms) for name, column in COLUMNS.items()]
    synonyms += [((name,), symbols) for name, symbols in _AXIAL_SYMBOLS.items()]
    for columns, spellings in (*synonyms, (("lx", "ly"), _UNBRACED_BOTH_WAYS)):
        for rank, spelling in enumerate(spellings, start=1):
            known.setdefault(squeezed(spelling), Header(columns, rank=rank))
    return known


_KNOWN = _known()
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
    if not _BRACKETS.search(text) and squeezed(text) in _KNOWN:
        return _KNOWN[squeezed(text)]
    name, unit = split_unit(text)
    words = _words(name)
    if words == ["l"] and "length" in kinds_of(unit):  # not the live load
        return Header(("height",), unit, rank=1)
    plain = "".join(word for word in words if word not in _FILLERS)
    # In 'Column D', the letter is a grid line.
    header = _KNOWN.get("".join(words)) or (_KNOWN.get(plain) if len(plain) > 1 else None)
    if header is None:
        # A remark in brackets may follow a name, but could change the meaning of a number.
        header = _KNOWN.get(squeezed(_BRACKETS.sub("", name)))
        if header is None or header.columns[0] not in ("mark", "level"):
            return Header(unit=unit)
    return Header(with_unit(header.columns, unit), unit, header.rank)


def header_key(text: str) -> str:
    """Like `squeezed`, but 'D+L' is not 'DL'."""
    return "".join(re.findall(r"[^\W_]|[+/&*%]", unicodedata.normalize("NFKC", text).casefold())) or text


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
    unit = given.unit or split_unit(label)[1]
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


def looks_like_load(text: str, unit: str) -> bool:
    words = " ".join(word for word in _words(split_unit(text)[0]) if word not in _HARMLESS)
    of_shape = "weight" in words and "weight_per_length" in kinds_of(unit)
    return bool(_LOAD_WORDS.search(words) or (kinds_of(unit) & LOAD_KINDS and not of_shape))


def near_miss(text: str, holds_numbers: bool) -> str | None:
    """The column that `text` is one slip away from. Short names are near everything, so they need numbers."""
    name = split_unit(text)[0]
    if squeezed(name) in _HARMLESS:
        return None
    for key in dict.fromkeys((squeezed(name), squeezed(_BRACKETS.sub("", name)))):
        # A name that was left unfinished is likelier than one with a wrong letter: cm is cmx, not cb.
        for known, header in sorted(_KNOWN.items(), key=lambda item: not item[0].startswith(key)):
            column = COLUMNS[header.columns[0]]
            numeric = holds_numbers and column.kind != "text"
            if len(known) >= 5 or (len(known) == 4 and (numeric or header.rank == 0)):
                counts = len(key) >= 3
            else:
                counts = numeric and header.rank == 0 and len(key) >= 2
            if (counts and _one_slip(key, known)) or (key == known and key):
                return column.name
    return None


def _one_slip(a: str, b: str) -> bool:
    """One letter added, dropped or changed, or two swapped."""
    if abs(len(a) - len(b)) > 1:
        return False
    i = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[i:], b[i:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
