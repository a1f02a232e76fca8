"""What a file's words say of each load column: in its header, a title or a note."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from selector.errors import Fault
from selector.readers.cells.load_names import LoadName
from selector.units import plain_text

Sign = Literal[
    "summed",  # the column's own header says so, or it is a running total
    "per floor",  # likewise, or a running total stands beside it
    "noted summed",  # a note on the loads says so
    "noted per floor",  # likewise; or the dead load beside it is per floor
    "floor",  # 'Floor DL', 'Loads per floor': each floor's own, or only listed by floor
    "total",  # a total row adds the floors up, though spreadsheets total any column
    "faint",  # 'Loads at each floor'; a Pu beside it that is far larger
    "sum",  # ΣDL: a sum down the column, or of one floor's dead loads
    "conflict",
    "none",
]


class Evidence(NamedTuple):
    sign: Sign = "none"
    reason: str = ""  # follows 'since'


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
    has_running_total: bool = False  # of the loads that are read
    has_running_pu: bool = False  # or Pa: the file's own figure for the load in the column
    floor_count: Fault | None = None  # a row that stands for several floors, which only summed loads allow

    @property
    def lead(self) -> TypedLoad | None:
        """The column that shows best how the loads are given: every floor has dead load."""
        order = ("dead", "pu", "pa", "live")
        return min(self.columns, key=lambda c: (*order, c.load).index(c.load), default=None)


_LEVEL = r"(floor|level|store?y)"
_APPLIED_AT = r"(applied|added|delivered) (at |per )(each |every )?"
_BY_FLOOR = rf"(per[ -]|{_APPLIED_AT}|(from|for) (that|this) |{_LEVEL}[ -]by[ -]){_LEVEL}"
_ONE_FLOOR = rf"(for |at )?(each|that|this|one) {_LEVEL}('s own| only| alone)"
_RUNNING = r"(cumm?ulative|accumulated|summed|running totals?)"
_FLOORS_ABOVE = r"(all |the |those |loads? |from |of )*(floors?|levels?|stories|storeys|loads?|from) above"
_KIND = r"((the|all|these|column|beam|floor|service|(un)?factored|dead|live|and|gravity|axial|tabulated) )*"
_AS_SHOWN = rf"( (shown|given|listed))?( (per|at each) {_LEVEL})?"
_LOADS = rf"{_KIND}(loads?|reactions?|values|forces|dl|ll|pu)\b( \(\w+\))?{_AS_SHOWN}"
_ARE = r"( (are|is|have|has))?( (\w+ and|also|already|shown|given|listed|as|an?|been|yet))*"
# A statement counts only where the table's loads are its subject. The first that a sentence matches is what it says.
_IN_PROSE: tuple[tuple[Sign, str], ...] = (
    ("conflict", rf"{_LOADS}.*({_RUNNING}|{_BY_FLOOR}).*\b(except|but not|other than)\b(?! as\b| where\b)"),
    ("noted summed", rf"({_LOADS}.*)?\bnot {_BY_FLOOR}"),
    (
        "noted per floor",
        rf"({_LOADS}.*)?(?<!should )(?<!need )\b(not|non){_ARE}[ -]?{_RUNNING}|(add|sum) {_FLOORS_ABOVE}",
    ),
    (
        "noted per floor",
        rf"{_LOADS} (do(es)? not include|excludes?) {_FLOORS_ABOVE}|{_LOADS}.*\bsum (them )?down",
    ),
    ("noted per floor", rf"({_LOADS}{_ARE} \(?)?({_ONE_FLOOR}|incremental( {_LOADS}|\W*$| \(|,))"),
    ("noted per floor", rf"({_LOADS}{_ARE} \(?)?(to|must|shall) be {_RUNNING}(?! for)"),
    ("noted per floor", rf"{_LOADS} (are|is){_ARE} {_BY_FLOOR}( only)?(\W*$|,| and )"),
    ("noted summed", rf"{_LOADS}{_ARE} \(?{_RUNNING}(?! at each)|{_LOADS} includes? {_FLOORS_ABOVE}"),
    ("noted summed", rf"{_RUNNING}( {_LOADS})?(\W*$| \(| at | in )"),
    (
        "floor",
        rf".*\b(loads?|reactions?|forces?)\b.{{0,30}}\b{_BY_FLOOR}(?! (fram|plan))"
        rf"|.*{_BY_FLOOR}\b.{{0,15}}\b(load|reaction)"
        rf"|.*\b(that|this) {_LEVEL} (adds|puts|delivers|contributes)",
    ),
    ("faint", rf".*\b(loads?|reactions?)\b.{{0,30}}\b(at|by|from) (each |every )?{_LEVEL}"),
)
# As in '5 psf per floor'.
_AN_AMOUNT_PER_FLOOR = re.compile(rf"[0-9] ?(k|kips?|kn|lbs?|plf|psf|kpa)\b.{{0,20}}{_BY_FLOOR}")
_ON_SUMMING = re.compile(rf"{_LEVEL}|cum|sum|running|above|incr")  # a quick test, for columns of remarks
_SENTENCE_END = re.compile(r"[.;:|] | - |^\W*[0-9]{1,2}\b\W*|^\W+")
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
    plain = plain_text(text[:2000]).casefold().replace("n't", " not")
    for sentence in _SENTENCE_END.split(plain) if _ON_SUMMING.search(plain) else ():
        sentence = _AN_AMOUNT_PER_FLOOR.sub("", sentence)
        if sign := next((sign for sign, pattern in _IN_PROSE if re.match(pattern, sentence)), None):
            named = [load for load, pattern in _SUBJECTS.items() if re.search(pattern, sentence)]
            subject = named[0] if len(named) == 1 and sign != "conflict" else ""
            yield subject, Evidence(sign, f"{place} says {text[:80]!r}")


def weigh_prose(loads: TypedLoads) -> None:
    """A header that states its own case overrules a note, and a note on one load overrules a note on all."""
    order = ("conflict", "noted per floor", "noted summed", "floor", "faint")
    for column in loads.columns:
        said = [evidence for load, evidence in loads.said if load == column.load.replace("sdl", "dead")]
        said = said or [evidence for load, evidence in loads.said if not load]
        if {"noted summed", "noted per floor"} <= {evidence.sign for evidence in said}:
            said = [Evidence("conflict", "its notes say both")]
        strongest = min(said, key=lambda evidence: order.index(evidence.sign), default=None)
        own = column.evidence.sign
        if strongest and own not in ("summed", "per floor") and (own == "none" or strongest.sign != "faint"):
            column.evidence = strongest
