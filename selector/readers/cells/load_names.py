"""A load's header, taken apart into a load word and its qualifiers: 'Cum. DL', 'Factored Axial', '1.2D+1.6L'."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_LEVEL = "(floor|flr|level|lvl|store?y)"
# Each is taken out of the header in this order, so 'per floor' goes before 'floor'.
_QUALIFIERS = {
    "per floor": rf"(not|non) ?(cum\w*|summed)|(per|/|this|that|each|one) {_LEVEL}( only)?|incr\w*|δ|delta",
    "running": r"cum\w*|acc?um\w*|acc|running|summed|to date|so far|at base"
    r"|incl\w* above|c / f|carried( down| forward)?|below",
    "above": "(from )?above|b / f|brought forward",  # without the row's own floor
    "sum": "σ|sum",
    "floor": f"{_LEVEL}|beams?|applied|added|trib(utary)?",
    "total": "total|tot",
    "greatest": "max|maximum|governing|envelope",
    "factored": "factored|fact|ult|ultimate|uls",
    "service": "(un|non) ?factored|unfact|service|specified|characteristic|working|sls",
    "lrfd": "lrfd",
    "asd": "asd",
    "roof": "roof",
    "newer": "revised|current|updated|latest",  # but a new load may be an added one,
    "older": "previous|prev|old|superseded",
    "axial": "loads?|axial|force|compression|reactions?|rxn|demand|p|pr|n",
    "filler": "column|col|design|required|unreduced|gravity|vertical|at|of|from|in",
}
_LOAD_WORDS = {
    "dead": "d|p?dl|pd|dead|gk?|g k|permanent",
    "sdl": "p?si?dl|super(imposed)? ?(dead|dl)",
    "live": "l|p?ll|pl|live|qk?|q k|imposed",
    "roof_live": "p?lr|rll|llr",
    "snow": "sl|snow",
    "rain": "rain",
    "wind": "wl|wind",
    "seismic": "eq|seismic|earthquake",
    "pu": "p?u|pf|cf|nu|n?ed|nsd",
    "pa": "pa",
}
_METHODS = {"factored": "pu", "lrfd": "pu", "service": "pa", "asd": "pa"}
_LETTERS = {"s": "snow", "r": "rain", "w": "wind", "e": "seismic"}  # loads only within a sum
_TERM = re.compile(r"(?:([01]?\.[0-9]+) (?:x )?)?(.+)")
_REVISION = re.compile(r"\brev(?:ision)? ([a-z]|[0-9]{1,2})\b")


@dataclass(frozen=True)
class LoadName:
    kind: str  # a service type, sdl, pu or pa; empty for an axial force of no stated kind
    qualifiers: frozenset[str]
    factors: tuple[tuple[str, float], ...] = ()  # where the header spells a combination
    revision: str = ""  # the B of 'Rev B'

    def says(self, *qualifiers: str) -> bool:
        return not self.qualifiers.isdisjoint(qualifiers)

    @property
    def column(self) -> str:
        """The column of the schedule that it fills. 'Factored DL' and 'DL from above' are only parts of one."""
        if self.says("above"):
            return ""
        if self.kind in ("", "pu", "pa"):
            return self.kind
        return "" if self.says("factored", "lrfd") else self.kind


def spaced(text: str) -> str:
    """'ΣD.L.' is 'σ dl', and 'YieldStrength' is 'yield strength'. Numbers and operators stand apart."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    text = re.sub(r"\bn\*", "nu", text.casefold().replace("∑", "σ").replace("∆", "δ"))
    text = re.sub(r"\b([a-z])\.(?=[a-z]\b)", r"\1", re.sub("[σδ]", r" \g<0> ", text))
    return " ".join(re.findall(r"[0-9]*\.?[0-9]+|[^\W\d_]+|[+&/%=<>÷]|(?<![0-9])(?<![0-9] )\*(?= ?\w)", text))


def is_qualifier(word: str) -> bool:
    return any(re.fullmatch(pattern, spaced(word)) for pattern in _QUALIFIERS.values())


@lru_cache(maxsize=4096)
def load_name(name: str) -> LoadName | None:
    """`name` is a header without its unit. None unless each of its words is a load's or a qualifier."""
    words, qualifiers = spaced(name), set()
    revision = _REVISION.search(words)
    words = _REVISION.sub("", words)
    for qualifier, pattern in _QUALIFIERS.items():
        words, count = re.subn(rf"(?<!\S)({pattern})(?!\S)", "", words)
        if count:
            qualifiers.add(qualifier)
    words = " ".join(words.split())
    # 'Column D' is a grid line, and 'Max D' a depth.
    if len(words) == 1 and qualifiers in ({"filler"}, {"greatest"}):
        return None
    factors = _factors(re.sub(r"^p[ua] (= )?(?=[0-9.d])", "", words)) if words else ()
    names_a_force = qualifiers & {"axial", "total", "running", "sum", "greatest", *_METHODS}
    if factors is None or not (factors or names_a_force):
        return None
    if len(factors) == 1 and factors[0][1] == 1:
        kind, factors = factors[0][0], ()
    else:
        kind = _combined(dict(factors), qualifiers)
    if "roof" in qualifiers:
        if kind not in ("dead", "live", "snow"):
            return None
        kind = "roof_live" if kind == "live" else kind
    return LoadName(kind, frozenset(qualifiers), factors, revision[1] if revision else "")


def _factors(words: str) -> tuple[tuple[str, float], ...] | None:
    """The factor on each load that the words name."""
    terms, factors = re.split(" [+&] ", words), []
    for term in terms:
        parts = _TERM.fullmatch(term)
        factor, word = parts.groups() if parts else ("", "")
        kind = next((kind for kind, pattern in _LOAD_WORDS.items() if re.fullmatch(pattern, word)), None)
        if not (kind := kind or (_LETTERS.get(word) if len(terms) > 1 else None)):
            return None
        factors.append((kind, float(factor or 1)))
    return tuple(factors)


def _combined(factors: dict[str, float], qualifiers: set[str]) -> str:
    """Whether a whole combination is for LRFD or for ASD. A part of one, as 1.2D is, has no kind."""
    named = {method for qualifier, method in _METHODS.items() if qualifier in qualifiers}
    if not factors:
        # LRFD or ASD alone heads available strengths as often as loads.
        is_load = qualifiers & {"axial", "factored", "service"}
        return named.pop() if len(named) == 1 and is_load else ""
    dead = factors.get("dead", 0.0)
    if factors.keys() <= {"dead", "sdl"}:
        return {1.0: "dead", 1.4: "pu"}.get(dead, "")
    if dead == 1:
        return "pu" if "pu" in named else "pa"
    return "pu" if dead >= 1.2 else ""
