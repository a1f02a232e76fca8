"""Which load type each case of an analysis is. A case that nothing explains is refused."""

import re
from collections import defaultdict
from collections.abc import Sequence

from selector.errors import Fault, Flag, InputError, question
from selector.readers.cells.headers import squeezed
from selector.readers.exports.analysis import Analysis, few
from selector.readers.log import Log
from selector.readers.options import CASE_TYPES, ReadOptions
from selector.rules.load_rules import METHODS
from selector.shell import names_match

_COMBINATION, _MODAL = "combination", "modal"

_PATTERN_TYPES = {
    "dead": "dead", "superdead": "dead", "live": "live", "reduciblelive": "live", "reducelive": "live",
    "rooflive": "roof_live", "snow": "snow", "rain": "rain", "wind": "wind", "seismic": "seismic",
    "quake": "seismic",
}  # fmt: skip
_DIRECTION = "([pn]?[xy](p|n|pos|neg|e|ecc)?|ns|sn|ew|we|xdir|ydir)?"
_OBVIOUS = {
    "dead": "dead|dl?|sdl?|sidl?|sw|selfw(eigh)?t|superdead|superimposed(dead)?",
    "live": "(floor|reducible|unreducible)?live|ll?",
    "roof_live": "lr|rll|llr|roof(live|ll)|(live|ll)roof",
    "snow": "snow|sl?",
    "rain": "rain",
    "wind": f"(wind(load)?|wl?){_DIRECTION}",
    "seismic": f"((seismic|quake|earthquake)(load)?|eq?|rs|spec){_DIRECTION}",
}
_COMBINED_NAME = re.compile(
    r"[0-9]\.[0-9]+ ?[*x]? ?[a-z(]|\b(comb|combo|combination|uls|lrfd|asd|env|envelope|u?dstl[sd]|[a-z]?lcb)(?![a-z])"
    r"|\(c\)$"
)
_HINTS = {
    "seismic": r"hist|spec|seism|quake|\beq",
    "wind": "wind",
    "snow": "snow|drift",
    "dead": "dead|dl|self|clad|facade|finish|wall",
}


def _title(case: str) -> str:
    """STAAD puts a number in front of each name."""
    return re.sub(r"^[0-9]+(?: +|: *)", "", case)


def _by_name(case: str) -> str | None:
    title = _title(case).casefold()
    terms = [term for term in re.split("[+&]", title) if _obvious(term)]
    if _COMBINED_NAME.search(title) or (len({_obvious(term) for term in terms}) > 1 and terms[-1] != "e"):
        return _COMBINATION
    return _obvious(title)


def _obvious(name: str) -> str | None:
    key = squeezed(name)
    return next(
        (kind for kind, names in _OBVIOUS.items() if re.fullmatch(f"({names})(loads?)?[0-9]*", key)), None
    )


def _by_user(case: str, mapping: Sequence[tuple[str, str]], used: set[str]) -> str | None:
    """A case's own name wins over a pattern with *, and an earlier pattern over a later one."""
    names = {case, _title(case), *re.findall("^[0-9]+(?=[ :])", case)}
    for pattern, kind in sorted(mapping, key=lambda pair: "*" in pair[0]):
        if any(names_match(pattern, name) for name in names):
            used.add(pattern)
            return kind
    return None


def _by_model(case: str, analysis: Analysis) -> str | None:
    kind = squeezed(analysis.case_types[case])
    if "combination" in kind:
        return _COMBINATION
    if case in analysis.patterns:
        return _PATTERN_TYPES.get(squeezed(analysis.patterns[case]))
    return _by_name(case)


def _is_modal(case: str, analysis: Analysis) -> bool:
    """Mode shapes and ETABS's own helper cases are no loads. A modal time history is one."""
    kind = squeezed(analysis.case_types[case])
    return bool(re.fullmatch("(lin)?(modal|modeigen|modritz|buckling)", kind)) or case.startswith("~")


def _may_be_combined(case: str, analysis: Analysis) -> bool:
    """A nonlinear static case often holds factored loads, and some programs give a case no kind."""
    kind = squeezed(analysis.case_types[case])
    return case not in analysis.patterns and (not kind or (kind.startswith("non") and "static" in kind))


def _likely(case: str, analysis: Analysis, how: ReadOptions) -> str:
    """Only for an example in a question: no case is ever mapped by a guess."""
    words = f"{case} {analysis.case_types[case]}".casefold()
    hinted = next((kind for kind, hint in _HINTS.items() if re.search(hint, words)), None)
    return hinted or (how.combined if how.combined and how.combined in METHODS else "live")


def _sorted_out(
    analysis: Analysis, cases: Sequence[str], how: ReadOptions, used: set[str]
) -> dict[str | None, list[str]]:
    by_type: dict[str | None, list[str]] = defaultdict(list)
    for case in cases:
        told = _by_user(case, how.cases or (), used)
        by_type[_MODAL if _is_modal(case, analysis) else told or _by_model(case, analysis)].append(case)
    return by_type


def _checks_combinations(by_type: dict[str | None, list[str]], how: ReadOptions) -> bool:
    return any(by_type[method] for method in METHODS) or (
        how.combined in METHODS and bool(by_type[_COMBINATION])
    )


def sds_question(analysis: Analysis, cases: Sequence[str], how: ReadOptions) -> Fault | None:
    """What sizing will ask for once the file is read."""
    by_type = _sorted_out(analysis, cases, how, set())
    seismic = by_type["seismic"] or any(_likely(case, analysis, how) == "seismic" for case in by_type[None])
    if not seismic or _checks_combinations(by_type, how):
        return None
    return question("seismic load cases, unlike combinations, also need the site's SDS in g.", Flag("sds"))


def map_cases(analysis: Analysis, cases: Sequence[str], how: ReadOptions, log: Log) -> dict[str, str]:
    """The load type, or 'lrfd' or 'asd', of each of `cases` that is used."""
    used: set[str] = set()
    by_type = _sorted_out(analysis, cases, how, used)
    if idle := [pattern for pattern, _ in how.cases or () if pattern not in used]:
        log.warnings.append(f"--cases: {', '.join(idle)} fits no case of this file.")
    unused = []
    if _checks_combinations(by_type, how):  # the type of a load case then changes nothing
        unused = [case for case in by_type[None] if not _may_be_combined(case, analysis)]
        by_type[None] = [case for case in by_type[None] if _may_be_combined(case, analysis)]
    _check_understood(analysis, by_type, how)
    by_type[how.combined] += by_type.pop(_COMBINATION, [])
    service = [kind for kind in CASE_TYPES if kind not in (*METHODS, "drop") and by_type[kind]]
    if any(by_type[method] for method in METHODS) and (service or unused):
        unused += [case for kind in service for case in by_type.pop(kind)]
        log.warnings.append(
            f"Only the combinations are checked, so they must hold these load cases: {few(unused)}."
            " To combine the load cases by ASCE 7 instead, give --combined drop."
        )
    elif service and not by_type["dead"]:
        log.warnings.append("No case is dead load, so the columns are sized without any.")
    words = {"lrfd": "LRFD combinations, not factored again", "asd": "ASD combinations, not factored again"}
    words |= {"drop": "dropped", _MODAL: "modes, dropped"}
    log.notes += [
        f"Load cases, {words.get(kind, f'as {kind}')}: {few(by_type[kind])}."
        for kind in (*CASE_TYPES, _MODAL)
        if by_type[kind]
    ]
    mapped = {case: kind for kind in CASE_TYPES if kind != "drop" for case in by_type[kind]}
    if not mapped:
        raise InputError(
            "no load case is left to size the columns for. Export some, or map them with --cases."
        )
    return mapped


def _check_understood(analysis: Analysis, by_type: dict[str | None, list[str]], how: ReadOptions) -> None:
    causes: list[Fault] = []
    combinations = by_type.get(_COMBINATION, [])
    if unknown := by_type.get(None):
        # A ? stands for any one character, so also for those that the option or a shell would misread.
        likely = [(re.sub('[=*"$`!]', "?", case), _likely(case, analysis, how)) for case in unknown]
        example = dict((*(how.cases or ()), *likely))
        spared = combinations and not how.combined and not any(_may_be_combined(c, analysis) for c in unknown)
        asked = (
            f"no load type is known for {few(unknown)}. Give each its true type."
            f" The types are {', '.join(CASE_TYPES)}, and * stands for any text."
            + (" Where the combinations are checked, these need no type." if spared else "")
        )
        causes.append(question(asked, Flag("cases", tuple(example.items()), choices=CASE_TYPES)))
    if combinations and how.combined is None:
        asked = (
            f"the file holds load combinations ({few(combinations)}), which are never factored again."
            " Say what they are for with --combined lrfd or --combined asd,"
            " or leave them out with --combined drop."
        )
        causes.append(question(asked, Flag("combined", choices=(*METHODS, "drop"))))
    elif how.combined in METHODS:
        other = "asd" if how.combined == "lrfd" else "lrfd"
        if crossed := [case for case in combinations if other in case.casefold()]:
            causes.append(
                Fault(
                    f"--combined {how.combined} would take in {few(crossed)}."
                    f' Say what these are, as in --cases "*{other.upper()}*=drop", beside any other pairs.'
                )
            )
    if causes:
        raise InputError(*causes)
