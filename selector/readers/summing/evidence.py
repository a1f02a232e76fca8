"""What a file's words say of each load column: in its header, a title or a note."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from selector.errors import Fault
from selector.readers.cells.load_names import LoadName
from selector.units import plain_text

Sign = Literal[
    "summed",  # it is stated, or proven by a running total
    "per floor",  # likewise
    "sum",  # ΣDL: a sum down the column, or of one floor's dead loads
    "floor",  # 'Floor DL', 'Loads per floor': each floor's own, or only listed by floor
    "total",  # a total row adds the floors up, though spreadsheets total any column
    "sibling",  # the dead load beside it is per floor
    "faint",  # 'Loads at each floor'; a Pu beside it that is far larger
    "conflict",
    "none",
]


class Evidence(NamedTuple):
    sign: Sign = "none"
    reason: str = ""  # follows 'since'
    is_note: bool = False


@dataclass
class TypedLoad:
    """One column of axial loads, as it was typed."""

    label: str
    load: str  # the column of the schedule that it fills
    key: str  # of its values in the rows: `load`, unless an earlier column fills that too
    evidence: Evidence = field(default_factory=Evidence)
    totals: list[float] = field(default_factory=list)  # the figures of the total rows, in kips


@dataclass
class TypedLoads:
    columns: list[TypedLoad] = field(default_factory=list)
    said: list[tuple[str, Evidence]] = field(default_factory=list)  # in notes, as `in_prose` gives it
    has_running_pu: bool = False  # or Pa: the file's own figure for the load in the column
    floor_count: Fault | None = None  # a row that stands for several floors, which only summed loads allow

    @property
    def lead(self) -> TypedLoad | None:
        """The column that shows best how the loads are given: every floor has dead load."""
        order = ("dead", "pu", "pa", "live")
        return min(self.columns, key=lambda c: (*order, c.load).index(c.load), default=None)


_LEVEL = r"(floor|level|store?y)"
_BY_FLOOR = (
    rf"(per[ -]|(applied|added) (at |per )(each |every )?|(from|for) (that|this) |{_LEVEL}[ -]by[ -]){_LEVEL}"
)
_RUNNING = r"(cumm?ulative|accumulated|summed|running totals?)"
# The first that a sentence matches is what it says.
_IN_PROSE: tuple[tuple[Sign, str], ...] = (
    ("conflict", rf"({_RUNNING}|{_BY_FLOOR}).*\b(except|but not|other than)\b(?! as\b| where\b)"),
    ("summed", rf"\bnot {_BY_FLOOR}"),
    (
        "per floor",
        rf"\b(not|non|be)( yet| been)?[ -]?{_RUNNING}|\b(each|that|this|one) {_LEVEL}('s own| only| alone)"
        r"|(\bnot includ|\bexclud)\w+ .{0,25}above|\bincremental\b|\bsum (them )?down|(?<!not )\badd .{0,30}above",
    ),
    ("summed", rf"{_RUNNING}|\binclud\w+ .{{0,25}}above|\btotal (load )?carried"),
    ("per floor", rf"\b(loads?|reactions?|values)\b.{{0,20}}\b(are|is) (\w+ ){{0,2}}{_BY_FLOOR}"),
    (
        "floor",
        rf"\b(loads?|reactions?|forces?)\b.{{0,30}}\b{_BY_FLOOR}|{_BY_FLOOR}\b.{{0,15}}\b(load|reaction)"
        rf"|\b(that|this) {_LEVEL} (adds|puts|delivers|contributes)",
    ),
    ("faint", rf"\b(loads?|reactions?)\b.{{0,30}}\b(at|by|from) (each |every )?{_LEVEL}"),
)
_AN_AMOUNT_PER_FLOOR = re.compile(
    rf"[0-9] ?(k|kips?|kn|lbs?|plf|psf|kpa)\b.{{0,20}}{_BY_FLOOR}"
)  # '2 kips per floor for the stair'
_NOT_OF_LOADS = re.compile(r"\b(areas?|heights?|tolerances?|tonnage|shortening|reduction)\b")
_ON_SUMMING = re.compile(
    rf"{_LEVEL}|cum|sum|running|above|incr|carried"
)  # a quick test, for columns of remarks
_SUBJECTS = {"dead": r"\b(dead|dl)\b", "live": r"\b(live|ll|imposed)\b"}


def in_header(label: str, name: LoadName | None) -> Evidence:
    signs: dict[str, Sign] = {"running": "summed", "per floor": "per floor", "sum": "sum", "floor": "floor"}
    for qualifier, sign in signs.items():
        # 'Floor LL' is only the counterpart of 'Roof LL'.
        if name and name.says(qualifier) and (sign, name.kind) != ("floor", "live"):
            return Evidence(sign, f"the header says {label}")
    return Evidence()


def in_prose(text: str, place: str) -> Iterator[tuple[str, Evidence]]:
    """Each thing that the text says of summing, with the load that it names, or '' for all."""
    for sentence in re.split(r"[.;|] ", plain_text(text[:2000]).casefold()):
        sentence = _AN_AMOUNT_PER_FLOOR.sub("", sentence) if _ON_SUMMING.search(sentence) else ""
        sign = next((sign for sign, pattern in _IN_PROSE if sentence and re.search(pattern, sentence)), None)
        if sign and not (sign == "summed" and _NOT_OF_LOADS.search(sentence)):
            named = [load for load, pattern in _SUBJECTS.items() if re.search(pattern, sentence)]
            subject = named[0] if len(named) == 1 and sign != "conflict" else ""
            yield subject, Evidence(sign, f"{place} says {text[:80]!r}", is_note=True)


def weigh_prose(loads: TypedLoads) -> None:
    """A header that states its own case overrules a note, and a note on one load overrules a note on all."""
    order = ("conflict", "per floor", "summed", "floor", "faint")
    for column in loads.columns:
        found = [evidence for load, evidence in loads.said if load == column.load.replace("sdl", "dead")]
        found = found or [evidence for load, evidence in loads.said if not load]
        if found and column.evidence.sign not in ("summed", "per floor"):
            strongest = min(found, key=lambda evidence: order.index(evidence.sign))
            if {"summed", "per floor"} <= {evidence.sign for evidence in found}:
                strongest = Evidence("conflict", "its notes say both", is_note=True)
            if column.evidence.sign == "none" or strongest.sign != "faint":
                column.evidence = strongest
