"""What an unknown header seems to be about. That decides whether the user is asked, and never what is read."""

import re

from selector.building.assemble import COLUMNS, LOADS
from selector.readers.cells.headers import KNOWN, header_key, split_unit, squeezed, without_brackets, words_of
from selector.readers.cells.load_names import load_name, spaced
from selector.readers.meaning.remarks import NEIGHBOURS, OTHER_PARTS, Topic
from selector.units import kinds_of

_LOAD_KINDS = frozenset(("force", "moment", "pressure", "line_load"))
_LOAD_WORDS = re.compile(
    r"load|force|moment|axial|dead|live|wind|seism|quake|snow|reaction|shear|uplift|tension|compress|factored"
    r"|crane|superimposed|demand|required|bending|torsion|thrust|lrfd|\b(asd|uls|sls|rain|ice|self ?weight)\b"
    r"|equip|cladding|facade|partition|mechanical|lateral|gravity|impact|thermal|flood|eccentric"
    r"|\b(mep|tank|soil|earth|kips|kn|psf|[sc]?dl|r?ll|[sw]l)\b|^roof( [dlsw])?$"
    r"|^([pmv][a-z]{0,3}|[fnrwe][xyz]|n|ned|[sc]?(dl|ll)r?|sid|sw|eq[xy]?|[wers]l?|[gqt]) ?[0-9]*\b|^[dl] [dl]$"
)
# Everyday words that only happen to look like a load's symbol, or like a slip.
_EVERYDAY = frozenset(
    ("base", "bay", "by", "day", "key", "line", "map", "mat", "matl", "page", "part", "pier", "plan", "pos",
     "ver", "weight")
)  # fmt: skip
_TOPICS: dict[Topic, str] = {
    "steel": r"\b(material|mat ?l?|steel|yield\w*|fy\w?|astm|grade|gr|alloy)\b|^σ y$",
    "K": r"^k(?! ?ft)\b|\bk ?[xyz]{1,2}\b|\bk ?(fac|val|eff|coef)|\bk[cl][xyz]?\b|\beff(ective)? ?(l|h|k)|^le[xy]?$"
    r"|\b(fixity|restraints?|(side)?sway|cantilever\w*|(end|top|base|boundary|support) cond\w*)\b",
    "bracing": r"brac(e|ing)|\bl?unb|unsupported|lateral(ly)? support|restrained|buckl|\bl ?[bu] ?[xyz]{1,2}\b"
    r"|\b(clear|free) (h|l)",
    "a base": r"\b(base|bottom|bot|btm|footing|foundation|ftg|fdn|pier|pedestal|tof|to f|[bt]oc|start)\b",
}
_NOT_OF_TOPIC: dict[Topic, str] = {
    "steel": r"\b(top|to|t|weight|wt|tons?|tonnage|cost|price|el|elev\w*|area|supplier|finish|fu|tensile|ultimate"
    r"|seq\w*|status|phase|(on|at|above|below) grade)\b",
    "a base": r"\b(size|type|width|thick\w*|shear|reaction|loads?|moment|m[ua]?[xyz]?|pl)\b",
}
# The last word says that the numbers only name or date something, whatever the words before it.
_REFERENCE = re.compile(
    r"(^|.* )(no|nr|num|number|id|mark|code|ref|tag|seq|sequence|date|rev|revision|sheet|page|detail|item|row"
    r"|note|remark|comment|type|phase)s?|#?"
)
_NO_BEARING = re.compile(
    r"(.* )?(rating|rotation|orientation|cost|price|carbon|volume|time|thickness|northing|easting|tonnage)"
    r"|(rotation )?angle|(paint|surface) area|[xy]( coord\w*)?|(cum\w*|σ|sum|total) (trib\w* )?(area|at)"
)
_OWN_WEIGHT = re.compile(r"(piece|shipping|member) (weight|wt)")
_OF_MEMBER = (
    r"(axial|design|column|compress\w+|factored|nominal|load|section|stress|max|ll|live|lrfd|asd|buckling)"
)
_RESULT = re.compile(
    rf"({_OF_MEMBER} )*"
    r"(capacity|strength|resistance|allowable|available|ratio|dcr|d / c|utili[sz]\w+|unity|interaction|slenderness"
    r"|reduction|llrf?|check|(φ|ϕ|phi) ?c? ?[pnm][nc][xy]?|p[nc]|cr|n[bc]? rd"
    r"|k?[xyz]?lc?[xyz]? / r[xyz]?|(p[uarn]?|cf|n ?ed|nu) / (ag?|cr|.*(p ?[ncy]|rd|φ|ω).*)|% .*)"
    rf"( ({_OF_MEMBER}|strength|capacity|ratio|factor|check|%|(φ|ϕ|phi) ?c? ?pn|p[nc]))*"
)


def _words(header: str) -> str:
    return spaced(split_unit(header)[0])


def topic_of(header: str) -> Topic | None:
    """What a header speaks of, among the things that could weaken a column."""
    words = NEIGHBOURS.sub("", _words(header))
    if words == "strength" and "stress" in kinds_of(split_unit(header)[1]):
        return "steel"
    if is_result(header) or (OTHER_PARTS.search(words) and not re.search(r"\bcol|\bel|brac", words)):
        return None
    for topic, pattern in _TOPICS.items():
        if re.search(pattern, words) and not re.search(_NOT_OF_TOPIC.get(topic, "$^"), words):
            return topic
    return None


def is_result(header: str) -> bool:
    """Whether it is a figure from someone's own check, such as φPn, KL/r or D/C."""
    return bool(_RESULT.fullmatch(_words(header)))


def is_reference(header: str) -> bool:
    """'Piece Mark', 'Truck Load No.'; but 'No. of floors' is a count."""
    return bool(_REFERENCE.fullmatch(spaced(without_brackets(header))))


def has_no_bearing(header: str) -> bool:
    """Whether it is a quantity that no check takes, such as a fire rating or a cost."""
    name, unit = split_unit(header)
    words, kinds = spaced(without_brackets(name)), kinds_of(unit)
    if _OWN_WEIGHT.fullmatch(words) or (words in ("weight", "wt") and "weight_per_length" in kinds):
        return True
    is_size_of_part = "size" in kinds and bool(OTHER_PARTS.search(words))  # 'Grout (in)'
    return (is_size_of_part or bool(_NO_BEARING.fullmatch(words))) and not looks_like_load(name, unit)


def is_load_unit(unit: str) -> bool:
    """A stress is a pressure too, but nobody gives a floor load in ksi or MPa."""
    return bool(kinds_of(unit) & _LOAD_KINDS) and squeezed(unit) not in ("ksi", "psi", "mpa", "gpa", "nmm2")


def _has_load_word(name: str) -> bool:
    return bool(_LOAD_WORDS.search(" ".join(word for word in words_of(name) if word not in _EVERYDAY)))


def looks_like_load(header: str, unit: str) -> bool:
    return is_load_unit(unit) or _has_load_word(split_unit(header)[0])


def near_miss(header: str, holds_numbers: bool) -> str | None:
    """The column that `header` is one slip away from, and that could hold such cells."""
    name, unit = split_unit(header)
    if squeezed(name) in _EVERYDAY or header_key(name) != squeezed(name) or "fu" in words_of(name):
        return None
    names_load = any(word == "el" or ((load := load_name(word)) and load.kind) for word in words_of(name))
    for key in dict.fromkeys((squeezed(name), squeezed(without_brackets(name)))):
        # Done and Zone 1 are notes. A zone that lacks its rows for a slip is refused as empty.
        slips = [known for known in KNOWN if key and _one_slip(key, known) and known != "zone"]
        # A name that was left unfinished is likelier than one with a wrong letter: cm is cmx, not cb.
        for known in sorted(slips, key=lambda known: (known != key, not known.startswith(key))):
            column = COLUMNS[KNOWN[known].columns[0]]
            # 'Roof WL' names its load rightly, and is no slip for 'Roof LL'.
            fits = (not unit or column.kind in kinds_of(unit)) and not (column.name in LOADS and names_load)
            if key == known or (fits and _is_telling(key, known, holds_numbers and column.kind != "text")):
                return column.name
    return None


def _is_telling(key: str, known: str, numeric: bool) -> bool:
    """Short names are near everything, so they count only with more to go by."""
    is_own_name = KNOWN[known].rank == 0
    if len(known) >= 5 or (len(known) == 4 and (numeric or is_own_name)):
        return len(key) >= 3
    return numeric and is_own_name and (len(key) >= 3 or (len(key) == 2 and known.startswith(key)))


def _one_slip(a: str, b: str) -> bool:
    """Equal, or with one letter added, dropped or changed, or two swapped."""
    if abs(len(a) - len(b)) > 1:
        return False
    i = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[i:], b[i:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
