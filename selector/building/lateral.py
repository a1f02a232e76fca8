"""What a row says of its segment as a column of a lateral system: ductility, overstrength and least stiffness."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from itertools import filterfalse
from typing import NamedTuple

from selector.building.rows import Column, Row, problem
from selector.errors import Fault, InputError
from selector.rules.load_rules import parse_omega0

DRAWN = "drawn"
MINIMUMS = {"min_ix": "Ix", "min_iy": "Iy", "min_area": "area"}  # with the property that each bounds
LIMIT_COLUMNS = (
    Column("ductility", "text", "The class of AISC 341 that the section must meet: high or moderate.",
           ("Ductility Class",)),
    Column("system", "text", "The seismic system, which gives the class: SMF, IMF, SCBF ...",
           ("Systems", "Seismic System", "Lateral System", "SFRS", "LFRS")),
    Column("min_ix", "inertia", "The least Ix.", ("Minimum Ix", "Ix min"), "zero", word=DRAWN),
    Column("min_iy", "inertia", "The least Iy.", ("Minimum Iy", "Iy min"), "zero", word=DRAWN),
    Column("min_area", "section_area", "The least area of the section.", ("Minimum Area",), "zero", word=DRAWN),
)  # fmt: skip
LATERAL_COLUMNS = (
    *LIMIT_COLUMNS,
    Column("omega0", "number", "This row's own overstrength factor.", ("Overstrength Factor",)),
    Column("drawn_shape", "text", "The size that drawn means, if not shape."),
)
_NAMES = frozenset(column.name for column in LATERAL_COLUMNS)

_STRICTNESS = ("", "moderate", "high")
_CLASSES = {
    "high": r"high(ly)?( ductil\w+)?|hd",
    "moderate": r"moderate(ly)?( ductil\w+)?|md",
    "": r"none|no|n ?a|low|ordinary",
}


class _System(NamedTuple):
    ductility: str
    frame: str  # "moment", "other", or empty where either web limit may be meant
    spelled: str  # a pattern
    sure: bool = True  # otherwise `ductility` is the strictest that it may need, and the row may say less


SYSTEMS = {
    "SMF": _System("high", "moment", "smrf|special (steel )?(moment|mr?f)"),
    "IMF": _System("moderate", "moment", "imrf|intermediate (steel )?(moment|mr?f)"),
    "OMF": _System("", "moment", "omrf|ordinary (steel )?(moment|mr?f)"),
    "SCBF": _System("high", "other", r"special (steel )?(concentric\w*|braced|cbf)"),
    "OCBF": _System("", "other", r"ordinary (steel )?(concentric\w*|braced|cbf)"),
    "EBF": _System("high", "other", r"eccentric\w* braced", sure=False),
    "BRBF": _System("high", "other", "brb|buckling restrained", sure=False),
    "STMF": _System("high", "", "special truss", sure=False),
    "SPSW": _System("high", "", "(special|steel) plate shear", sure=False),
    "SCCS": _System("high", "", r"special cantilever\w*", sure=False),
}
_GRAVITY = re.compile(r"(gravity|grav|g|leaning|leaner|none|no|n a|na|r 3)( (only|columns?|frame|system))*")
_GENERAL = re.compile("..?|(CBF|MF|MRF|BF)S?")  # near a system's name, but no slip for it


@dataclass(frozen=True, slots=True)
class Lateral:
    ductility: str = ""  # high, moderate, or empty for no limits
    moment_frame: bool = True  # with `other_frame` too, the stricter web limit holds
    other_frame: bool = True
    minimums: tuple[float | str, ...] = (0.0,) * len(MINIMUMS)  # each a number or DRAWN
    drawn_shape: str | None = None  # as typed
    vague_system: str = ""  # as typed, where it may be seismic and gives no class
    seismic: bool = False  # whether it names a seismic system, or a class of ductility
    omega0: float | None = None


GRAVITY_COLUMN = Lateral()


def read_lateral(row: Row, problems: list[Fault]) -> Lateral:
    values = row.values
    if _NAMES.isdisjoint(values):
        return GRAVITY_COLUMN
    said = omega0 = None
    named: tuple[_System, ...] = ()
    try:
        said = _ductility(values["ductility"]) if "ductility" in values else None
    except InputError as error:
        problems.append(problem(row.number, "ductility", str(error)))
    system = values.get("system", "")
    try:
        named = _systems(system)
    except InputError as error:
        problems.append(problem(row.number, "system", str(error)))
    try:
        omega0 = parse_omega0(values["omega0"]) if "omega0" in values else None
    except InputError as error:
        problems.append(problem(row.number, "omega0", str(error)))
    classes = [said or "", *(s.ductility for s in named if s.sure or not said)]
    frames = {s.frame for s in named} or {""}
    vague = said is None and not named and not _GRAVITY.fullmatch(_words(system))
    return Lateral(
        max(classes, key=_STRICTNESS.index),
        frames != {"other"},
        frames != {"moment"},
        tuple(values.get(name, 0.0) for name in MINIMUMS),
        values.get("drawn_shape"),
        system if vague else "",
        bool(named or said),
        omega0,
    )


def _words(text: str) -> str:
    """In lower case, with letters apart from digits: SMF1 is a frame's name."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold().replace(".", "")))


def _ductility(text: str) -> str:
    for name, pattern in _CLASSES.items():
        if re.fullmatch(pattern, _words(text)):
            return name
    raise InputError(f"{text!r} is no class of AISC 341. Give high, moderate or none.")


def named_systems(text: str) -> list[_System]:
    """All that a cell names: a corner column may be in two."""
    words = _words(text)
    return [s for name, s in SYSTEMS.items() if re.search(rf"\b({name}|{s.spelled})s?\b", words, re.I)]


@lru_cache(maxsize=256)
def _systems(text: str) -> tuple[_System, ...]:
    """A slip for a system's name is refused. Other words are the user's own."""
    named = named_systems(text)
    for word in () if named else filterfalse(_GENERAL.fullmatch, _words(text).upper().split()):
        swapped = [name for name in SYSTEMS if sorted(name) == sorted(word)]
        if near := swapped or get_close_matches(word, SYSTEMS, 1, 0.8):
            raise InputError(
                f"{text!r} is no seismic system. Did you mean {near[0]}? Give one of {', '.join(SYSTEMS)}."
                " If the column means something else, leave it out with --columns System=ignore."
            )
    return tuple(named)
