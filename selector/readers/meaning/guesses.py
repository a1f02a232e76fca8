"""What an unknown header may mean. A guess is only ever put to the user, and never acted on."""

import re
from typing import Literal

from selector.building.assemble import COLUMNS, LOADS
from selector.readers.cells.headers import (
    IGNORE,
    KNOWN,
    header_key,
    split_unit,
    squeezed,
    without_brackets,
    words_of,
)
from selector.units import kinds_of

Topic = Literal["steel", "K", "bracing", "a base", "a running total", "reduced live load"]

_LOAD_KINDS = frozenset(("force", "moment", "pressure", "line_load"))
_LOAD_WORDS = re.compile(
    r"load|force|moment|axial|dead|live|wind|seism|quake|snow|reaction|shear|uplift|tension|compress|factored"
    r"|crane|superimposed|demand|required|bending|torsion|thrust|lrfd|\b(asd|uls|sls|rain|ice|self ?weight)\b"
    r"|equip|cladding|facade|partition|mechanical|lateral|gravity|impact|thermal|flood|eccentric"
    r"|\b(mep|tank|soil|earth|kips|kn|psf|[sc]?dl|r?ll|[sw]l)\b|^roof( [dlsw])?$"
    r"|^([pmv][a-z]{0,3}|[fnrwe][xyz]|n|ned|[sc]?(dl|ll)r?|sid|sw|eq[xy]?|[wers]l?|[gqt]) ?[0-9]*\b"
)
# 'D+L', '1.2D + 1.6L', 'D & L', 'D/L', without their spaces
_TERM = r"[0-9.]*+\*?\(?(?>s?dl?|ll?r?|eq|[swre]l?)\)?"
_COMBINATION = re.compile(rf"{_TERM}(([+&/,-]|and|plus|or){_TERM})+|[0-9.]+\*?[dl]l?")
# Everyday headers that only happen to look like a load's symbol, or like a slip.
_EVERYDAY = frozenset(
    ("base", "bay", "by", "day", "key", "line", "map", "mat", "matl", "page", "part", "pier", "plan", "pos",
     "ver", "weight")
)  # fmt: skip
_KINDS = {
    "roof_live": r"roof (ll|live)|lr|rll",
    "dead": r"[sc]?dl|d|sid|sw|dead|self ?weight|superimposed|walls?|cladding|facade|slab|weight|collateral|rtu|mep"
    r"|equip\w*|mech\w*",
    "live": r"ll|l|live|partitions?|crane|storage",
    "snow": r"sl|s|snow|drift",
    "wind": r"wl|w[xy]?|wind",
    "seismic": r"el|eq?[xy]?|seismic|(earth)?quake",
    "rain": r"rain|ponding",
}
_MOMENT = re.compile(
    r"moment|bending|\b(mom|bm)\b|\bm[ua]?([xyz]{1,2}|[0-9]{1,2}|max|min|top|bot)?\b(?! e\b)"
)
OTHER_PARTS = re.compile(
    r"\b((base ?|cap ?)?plates?|bolts?|anchors?|rods?|welds?|electrodes?|beams?|girders?|joists?|deck|concrete|conc"
    r"|rebar|reinf\w*|grout|shims?|stiffeners?|connections?|studs?|washers?|nuts?|misc\w*|f'c)\b",
    re.I,
)
_TOPICS: dict[Topic, str] = {
    "a running total": r"\b(cum|cumm?ul\w*|acc?um\w*|running|summed|carried|above|so far)\b|^σ(?! ?y$)|\bsum of\b",
    "steel": r"\b(material|mat ?l?|steel|yield\w*|fy\w?|astm|grade|gr|alloy)\b|^σ ?y$",
    "K": r"^k(?! ?ft)\b|\bk ?[xyz]{1,2}\b|\bk ?(fac|val|eff|coef)|\bk[cl][xyz]?\b|\beff(ective)? ?(l|h|k)|^le[xy]?$"
    r"|\b(fixity|restraints?|releases?|(side)?sway|cantilever\w*|(end|top|base|boundary|support) cond\w*)\b",
    "bracing": r"brac(e|ing)|\bl?unb|unsupported|lateral(ly)? support|buckl|\bl ?[bu] ?[xyz]{1,2}\b|\b(clear|free) (h|l)",
    "a base": r"\b(base|bottom|bot|btm|footing|foundation|ftg|fdn|pier|pedestal|tof|t o f"
    r"|[bt]oc|[bt] o c|embed\w*|start)\b",
}  # fmt: skip
_AXES = {"y": "y|yy|weak|minor", "x": "x|xx|strong|major"}
_NOT_STEEL = re.compile(
    r"\b(top|t o|t|weight|wt|tons?|tonnage|cost|price|el|elev\w*|area|supplier|finish|fu|tensile|ultimate)\b"
)
_NOT_A_BASE = re.compile(
    r"\b(size|type|mark|id|no|width|thick\w*|detail|shear|reaction|loads?|moment|m[ua]?[xyz]?|date)\b"
)


def _spaced(header: str) -> str:
    """'YieldStrength (ksi)' is 'yield strength'."""
    return " ".join(words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", split_unit(header)[0])))


def topic_of(header: str) -> Topic | None:
    """What a header speaks of, among the things that may not be passed over."""
    words = _spaced(header)
    if is_quotient(header) or (OTHER_PARTS.search(words) and not re.search(r"\bcol|\bel|brac", words)):
        return None
    if words == "strength" and "stress" in kinds_of(split_unit(header)[1]):
        return "steel"
    for topic, pattern in _TOPICS.items():
        excluded = {"steel": _NOT_STEEL, "a base": _NOT_A_BASE}.get(topic)
        if re.search(pattern, words) and not (excluded and excluded.search(words)):
            return topic
    return None


def is_quotient(header: str) -> bool:
    """Whether it is a figure that was worked out from others, such as KL/r, P/A or D/C."""
    return bool(re.fullmatch(r"k?[xyz]?lc?[xyz]?/r[xyz]?|p[uar]?/(ag?|.*p[ncy].*)|d/c(ratio)?", _key(header)))


def _key(header: str) -> str:
    return header_key(split_unit(header)[0])


def is_load_unit(unit: str) -> bool:
    """A stress is a pressure too, but nobody gives a floor load in ksi or MPa."""
    return bool(kinds_of(unit) & _LOAD_KINDS) and squeezed(unit) not in ("ksi", "psi", "mpa", "gpa", "nmm2")


def looks_like_load(header: str, unit: str) -> bool:
    name = split_unit(header)[0]
    words = " ".join(word for word in words_of(name) if word not in _EVERYDAY)
    of_shape = "weight" in name.casefold() and "weight_per_length" in kinds_of(unit)
    if is_load_unit(unit):
        return not of_shape
    return not is_quotient(header) and bool(
        _LOAD_WORDS.search(words) or _COMBINATION.fullmatch(name.lower().replace(" ", ""))
    )


def _kinds_named(header: str) -> list[str]:
    words, found = _spaced(re.sub(r"(?<=[0-9])(?=[A-Za-z])", " ", header)), []
    for kind, pattern in _KINDS.items():
        words, count = re.subn(rf"\b({pattern})\b", "", words)
        found += [kind] * bool(count)
    return found


def likely_load(header: str, unit: str) -> str | None:
    """The load that a header's words point to."""
    words, kinds = _spaced(header), _kinds_named(header)
    if re.search(r"\b(case|comb\w*)\b", words):
        return "case"
    if re.search(r"reduction|\b(factor|ratio|type)\b", words) or "%" in header:
        return IGNORE
    if re.search(r"\b(shear|torsion|torque|v[ua]?[xyz0-9]?)\b", words):  # no check takes them
        return IGNORE
    if "moment" in kinds_of(unit) or (not kinds_of(unit) and _MOMENT.search(words)):
        axis = "y" if re.search(r"minor|weak|\b(m[ua]?)?y|\bm2", words) else "x"
        return f"{kinds[0]}_m{axis}" if len(kinds) == 1 else f"mu{axis}"
    if re.search(r"\bfactored|\bult|lrfd|\buls\b|\bpu\b", words) or re.search(r"1\.[246] ?\*? ?[DL]", header):
        return "pu"
    if len(kinds) > 1 or (re.search(r"\b(asd|sls|service|unfactored|working)\b", words) and not kinds):
        return "pa"
    return kinds[0] if kinds else None


def likely_column(header: str, topic: Topic) -> str | None:
    """For numbers under a header that speaks of K or bracing. A brace about no named axis gets no guess."""
    words = _spaced(header)
    weak, strong = (re.search(rf"\b({names})\b|^[kl]\w?{axis}+\b", words) for axis, names in _AXES.items())
    axis = "y" if weak and not strong else "x" if strong and not weak else ""
    if topic == "K" or "buckl" in words:
        length = re.search(r"length|\b(len|ht)\b|height|^(kl|le)", words) and not re.search("fac|coef", words)
        return f"{'lc' if length else 'k'}{axis}"
    if axis or re.search("unb|unsupp", words):
        return f"l{axis or 'u'}"
    return None


def near_miss(header: str, holds_numbers: bool) -> str | None:
    """The column that `header` is one slip away from, unless it names another kind of load or quantity."""
    name, unit = split_unit(header)
    if squeezed(name) in _EVERYDAY or header_key(name) != squeezed(name) or "fu" in words_of(name):
        return None
    kinds = _kinds_named(header)
    for key in dict.fromkeys((squeezed(name), squeezed(without_brackets(name)))):
        # Done and Zone 1 are notes. A zone that lacks its rows for a slip is refused as empty.
        slips = [known for known in KNOWN if key and _one_slip(key, known) and known != "zone"]
        # A name that was left unfinished is likelier than one with a wrong letter: cm is cmx, not cb.
        for known in sorted(slips, key=lambda known: (known != key, not known.startswith(key))):
            column, own = COLUMNS[KNOWN[known].columns[0]], KNOWN[known].rank == 0
            numeric = holds_numbers and column.kind != "text"
            if len(known) >= 5 or (len(known) == 4 and (numeric or own)):
                counts = len(key) >= 3
            else:  # short names are near everything
                counts = numeric and own and (len(key) >= 3 or (len(key) == 2 and known.startswith(key)))
            crosses = (
                (column.name in LOADS and kinds and _kinds_named(column.name)[:1] != kinds[:1])
                or (unit and column.kind not in kinds_of(unit))
                or (column.kind == "moment" and (key[0] == "p" or "m" not in key.replace("seismic", "")))
                or (column.kind == "force" and key[0] in "mv")
            )
            if key == known or (counts and not crosses):
                return column.name
    return None


def _one_slip(a: str, b: str) -> bool:
    """Equal, or with one letter added, dropped or changed, or two swapped."""
    if abs(len(a) - len(b)) > 1:
        return False
    i = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[i:], b[i:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
