"""Which load type each case of an analysis is. A case that nothing explains is refused."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from selector.building.etabs_model import EtabsModel
from selector.errors import Fault, Flag, InputError, question, refuse
from selector.readers.cells.headers import squeezed
from selector.readers.exports.analysis import Analysis, few
from selector.readers.log import Log
from selector.readers.options import CASE_TYPES, ReadOptions
from selector.rules.load_rules import METHODS
from selector.shell import BLANK, names_match

ByType = dict[str | None, list[str]]  # the cases of each type; under None, those of no known type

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
_TAKEN_AS = {method: f"{method.upper()} combinations, not factored again" for method in METHODS}
_TAKEN_AS |= {"drop": "dropped", _MODAL: "modes, dropped"}
_WHEN_COMBINED = {"lrfd": "If they are for LRFD", "asd": "If they are for ASD", "drop": "To leave them out"}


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


def pattern_types(patterns: Mapping[str, str], loads: Iterable[tuple[str, str, bool]]) -> dict[str, str]:
    """The type of load in each case, in the program's words: that of its patterns, if alike and unscaled."""
    held: dict[str, list[str]] = defaultdict(list)
    for case, pattern, is_unscaled in loads:
        held[case].append(patterns.get(pattern, "") if is_unscaled else "scaled patterns")
    types = {name: kind for name, kind in patterns.items() if kind}
    for case, kinds in held.items():
        if len({_PATTERN_TYPES.get(squeezed(kind), kind) for kind in kinds}) > 1:
            types[case] = "several patterns"
        elif kinds[0]:
            types[case] = kinds[0]
    return types


def add_model_types(analysis: Analysis, model: EtabsModel) -> None:
    """For the cases that the export's own tables leave open."""
    # Reversed, or raised to allow for connections, a load is still what its name says.
    loads = [
        (case, pattern, scale == 1 or (abs(scale) >= 1 and _by_name(case) is not None))
        for case, pattern, scale in model.case_loads
    ]
    for case, kind in pattern_types(model.patterns, loads).items():
        typed, named = _PATTERN_TYPES.get(squeezed(kind)), _by_name(case)
        name_says_more = named == _COMBINATION or (named, typed) == ("roof_live", "live")
        if name_says_more or kind == "Other" or not (typed or named):
            continue
        # These two are often left on a pattern of another type, so a Dead one named Wind is asked about.
        is_doubtful = kind in ("Dead", "Live") and named not in (None, typed)
        analysis.patterns.setdefault(case, "" if is_doubtful else kind)


def _by_user(case: str, how: ReadOptions) -> tuple[str, str]:
    """The pattern of --cases that fits, and its type. A name wins over ? or *, and then the earlier pattern."""
    names = {case, _title(case), *re.findall("^[0-9]+(?=[ :])", case)}
    for pattern, kind in sorted(how.cases or (), key=lambda pair: ("*" in pair[0], "?" in pair[0])):
        if any(names_match(pattern, name) for name in names):
            return pattern, kind
    return "", ""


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


def _sorted_out(analysis: Analysis, cases: Sequence[str], how: ReadOptions) -> ByType:
    by_type: ByType = defaultdict(list)
    for case in cases:
        _, told = _by_user(case, how)
        by_type[_MODAL if _is_modal(case, analysis) else told or _by_model(case, analysis)].append(case)
    return by_type


def _checks_combinations(by_type: ByType, how: ReadOptions) -> bool:
    return any(map(by_type.get, METHODS)) or (how.combined in METHODS and bool(by_type[_COMBINATION]))


def sds_question(analysis: Analysis, cases: Sequence[str], how: ReadOptions) -> Fault | None:
    """What sizing will ask for once the file is read."""
    by_type = _sorted_out(analysis, cases, how)
    if not by_type["seismic"] or _checks_combinations(by_type, how):
        return None
    return question("seismic load cases, unlike combinations, also need the site's SDS in g.", Flag("sds"))


def map_cases(analysis: Analysis, cases: Sequence[str], how: ReadOptions, log: Log) -> dict[str, str]:
    """The load type, or 'lrfd' or 'asd', of each of `cases` that is used."""
    by_type = _sorted_out(analysis, cases, how)
    used = {_by_user(case, how)[0] for case in cases}
    if idle := [pattern for pattern, _ in how.cases or () if pattern not in used]:
        log.warnings.append(f"--cases: {', '.join(idle)} fits no case of this file.")
    unused = []
    if _checks_combinations(by_type, how):  # the type of a load case then changes nothing
        unused = [case for case in by_type[None] if not _may_be_combined(case, analysis)]
        by_type[None] = [case for case in by_type[None] if _may_be_combined(case, analysis)]
    refuse("", list(_questions(analysis, by_type, how)))
    by_type[how.combined] += by_type.pop(_COMBINATION, [])
    _keep_one_basis(by_type, unused, log)
    for kind in filter(by_type.get, (*CASE_TYPES, _MODAL)):
        log.notes.append(f"Load cases, {_TAKEN_AS.get(kind, f'as {kind}')}: {few(by_type[kind])}.")
    if mapped := {case: kind for kind in CASE_TYPES if kind != "drop" for case in by_type[kind]}:
        return mapped
    raise InputError("no load case is left to size the columns for. Export some, or map them with --cases.")


def _keep_one_basis(by_type: ByType, untyped: Sequence[str], log: Log) -> None:
    """Where there are combinations to check, the load cases are dropped."""
    service = [kind for kind in CASE_TYPES if kind not in (*METHODS, "drop") and by_type[kind]]
    if any(map(by_type.get, METHODS)) and (service or untyped):
        unused = [*untyped, *(case for kind in service for case in by_type.pop(kind))]
        log.warnings.append(
            f"Only the combinations are checked, so they must hold these load cases: {few(unused)}."
            " To combine the load cases by ASCE 7 instead, give --combined drop."
        )
    elif service and not by_type["dead"]:
        log.warnings.append("No case is dead load, so the columns are sized without any.")


def _cases_flag(names: Iterable[str], how: ReadOptions) -> Flag:
    """A second flag would replace the first, so this one repeats what the user has given."""
    return Flag("cases", (*(how.cases or ()), *((name, BLANK) for name in names)), choices=CASE_TYPES)


def _questions(analysis: Analysis, by_type: ByType, how: ReadOptions) -> Iterator[Fault]:
    combinations, unknown = by_type[_COMBINATION], by_type[None]
    if unknown:
        spared = combinations and not how.combined and not any(_may_be_combined(c, analysis) for c in unknown)
        asked = (
            f"no load type is known for {few(unknown)}. Give each its true type."
            f" The types are {', '.join(CASE_TYPES)}, and * stands for any text."
            + (" Where the combinations are checked, these need no type." if spared else "")
        )
        yield question(asked, _cases_flag((case.replace("*", "?") for case in unknown), how))
    if combinations and how.combined is None:
        asked = f"the file holds load combinations ({few(combinations)}), which are never factored again."
        yield question(asked, *(Flag("combined", answer, when) for answer, when in _WHEN_COMBINED.items()))
    elif how.combined in METHODS:
        other = "asd" if how.combined == "lrfd" else "lrfd"
        if crossed := [case for case in combinations if other in case.casefold()]:
            asked = (
                f"--combined {how.combined} would take in {few(crossed)}. Drop these, or say what they are."
            )
            yield question(asked, _cases_flag([f"*{other.upper()}*"], how))
