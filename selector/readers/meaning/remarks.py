"""What a title, a footnote or a remark in a cell says of steel, K, bracing or a base.

A plain statement, such as 'Fy = 36 ksi', gives values. One with conditions, such as 'A36 below L3', gives
only its topic, and is put to the user.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from selector.errors import InputError
from selector.rules.steels import GRADES, MOST_FY, USUAL_FY, parse_grades
from selector.units import Units, parse_quantity, plain_text

Topic = Literal["steel", "K", "bracing", "a base"]
Effect = Literal["usual", "stronger", "weaker"]  # on a column, against the defaults

OTHER_PARTS = re.compile(
    r"\b((base ?|cap ?)?plates?|bolts?|anchors?|rods?|welds?|electrodes?|beams?|girders?|joists?|deck|concrete|conc"
    r"|rebar|reinf\w*|grout|shims?|stiffeners?|connections?|studs?|washers?|nuts?|misc\w*|f'c"
    r"|gussets?|braces|stringers|embeds|ladders|grating|cold-formed"
    r"|angles|channels|bars|lintels|girts|purlins|(hand|guard)?rails?|railings?)\b",
    re.I,
)
# These name what stands beside a column, and say nothing of its own length or ends.
NEIGHBOURS = re.compile(
    r"\bbrac(e|ed|ing)[ -](frame|bay|col|conn|elev|detail|member|system|gusset|load|force)\w*|\bnot (part of|in)\b.*"
    r"|\b(at|near|supports?|carries|under) (the |an? )?cantilever(?=\W*$)"
    r"|\bcantilever(ed)? (slab|balcon|canop|deck|floor|edge|stair|end|framing|roof|wall|retain)\w*"
    r"|\b(canopy|slab|balcony|deck|floor|roof) cantilever\w*|\bsplice\w* .{0,25}stor(e?y|ies)"
    r"|\b(two|2)[ -]stor(e?y|ies) (piece|lift|tier)|\bno floor (drain|box)|\b[0-9]{1,2}/[a-z]{1,2}-?[0-9][0-9.]*"
)
_WHILE_BUILDING = re.compile(
    r"tempora|erect|shoring|during constr|overnight|shipped|\buntil\b.*\b(complete|braced|installed|cast|cured|placed)"
)
_USUAL_GRADES = {"A992", "A572-50", "A500-C", "A53"}
_LONGEST = 2000  # characters of one remark that are looked at

_NUMBER = r"[0-9]{1,3}(?:,[0-9]{3})+|[0-9]*\.?[0-9]+"
_IS = r" ?(?:[=:]|is\b|of\b|shall be\b)? ?"
_STRESS = r"ksi|psi|mpa|n/mm[2²]"
_GRADE = re.compile(
    r"\b(?:astm[ -]?)?(a[ -]?(?:36|53|242|441|500|501|529|572|588|709|913|992|1085)"
    r"|(?<=astm )a7|(?<=existing )a7|a7(?= steel))m?"
    r"(?:[ ,/-]*(?:grade|gr|fy)?\.? ?([0-9]{2}|[bc])(?:(?<=[bc])[0-9]{2})?)?(?![a-z0-9])(?! ?ksi)"
)
_UNKNOWN_STEEL = re.compile(r"\b(s ?(235|275)(j\w+)?|q2[0-9]5|ss400|mild steel|fy (=|is))(?!\w)")
# Not in the list of grades, but no weaker than the default.
_STRONG_STEEL = re.compile(r"\b([sq] ?|[45][0-9]-)(34|35|42|46)[05]")
_FY = re.compile(
    rf"\b(?:f_?y|yield(?: str\w+| point)?)(?: ?\(?(?P<lead>{_STRESS})\)?)?{_IS}(?P<a>{_NUMBER}) ?(?P<unit>{_STRESS})?"
    rf"|\b(?:grade|gr)\.? ?(?P<b>[3-7][0-9])\b(?! ?(?:ft|'))"
    rf"|\b(?P<c>[2-9][0-9]{{1,2}})[ -]?(?P<trail>ksi|mpa)\b"
    r"|\b(?:csa )?(?:g40\.21m?[ -]*)?(?:grade )?(?P<csa>260|300|350|380|400|480)wt?\b"
    r"|\b[45][0-9]-(?P<revit>275)\b"
)
_K = re.compile(
    # After a number, k is kips, unless a factor follows, as in 'C1 K=2'.
    r"(?:(?<![0-9] )|(?=k[xy]? ?= ?[0-9](?:\.[0-9]+)?(?!\.?[0-9]| ?kn)))"
    r"\b(?:k(?P<axis>[xy])?(?:[ -]?(?:factor|value))?|effective length factor(?: k)?)"
    r" ?(?:=|is\b|of\b|shall be\b|:(?= ?[0-9.]+$| ?[0-9]\.)|(?=[0-9](\.|$))) ?(?P<k>[0-9]*\.?[0-9]+)"
    r"(?![0-9]| ?(kips|pci|[pk]cf|psi))"
)
_TALL_ROOMS = "col|space|lobby|atrium|volume|high|tall|open|entr|hall|height|length|clear|at "
_DRAWING = re.compile(r"\b(sheet|dwg|drawing|detail|grid|no)s?\.? a-?[0-9]+")  # A-501 is a grade of steel too
_BRACED = r"(brac(ed|ing|es?)|lateral(ly)? (support|restrain)\w*)"
_LENGTH = r"""[0-9] ?(['"]|(ft|in|feet|m|mm)\b)"""
# What makes a column longer, or less firmly held, than its row says.
_WEAKENING: dict[Topic, re.Pattern[str]] = {
    "K": re.compile(
        r"\b(k[xyz]?l[xyz]?|lc[xyz]?|kz) ?=|(effective length|\bk[ -](factor|value)s?)\D{0,25}(?<![a-z]-)(?<!isc )\b[0-9]"
        r"|cantilever|flag ?pole|free[ -](standing|top|at)|top (is )?free"
        r"|(?<!no )(?<!non-)(?<!non )\b(side)?sway\b(?! (is )?(inhibited|prevented|resisted))"
    ),
    "bracing": re.compile(
        rf"\bun-?(braced|supported|restrained)\b(?! (edge|slab|wall))|\bl[bxyu] ?="
        rf"|(\b(no|not|never|without|w/o|only|lack\w*|omit\w*|ignor\w*|neglect\w*)|n't) (\S+ ){{0,3}}{_BRACED}"
        rf"|{_BRACED} (\S+ ){{0,4}}(only|omitted|removed|deleted|missing|absent|ignored|neglected|future)\b"
        rf"|{_BRACED}(:| at| @| every) ?(every )?(other|alt|second|roof|top|(l|level )?[0-9])"
        rf"|double[ -]height|\b(double|two|2)[ -](store?y\W*$|stor(e?y|ies) ({_TALL_ROOMS}))"
        r"|\b(span\w*|runs?|through|over|every|col\w*( is| are)?) (two|2) (stories|storeys)"
        r"|\bno (beams?|slab|floor|diaphragm|framing)\b(?! (pen|open|camber|load|finish|shall|may))|open to (below|above)"
        r"|(mezz\w*|floor|slab) (is )?(isolated|independent|separated?) (from|of) .{0,20}col"
        r"|\b(pass|run)\w* through .{0,20}(opening|atrium|void)"
    ),
    "a base": re.compile(
        r"\b(bases?|bottoms?|footings?|foundations?|ftg|piers?|pedestals?|t\.?o\.?f)\b.{0,30}"
        r"(\b(el|elev|elevation)\b\.? ?[-+(]? ?[0-9]"
        rf"|([=@]|\b(at|is|are)\b) ?([-(] ?[0-9]|[0-9.]*{_LENGTH}(?! ?(thick|deep|wide|x))))"
        rf"|\b(bases?|bottoms?|col\w*|footings?|piers?|starts?|extends?)\b.*{_LENGTH}\.? (below|lower|deeper)"
        r"|\b(extends?|starts?|continues?) (down|below)|\b(extends?|continues?|down)\b.{0,20}\b(pit|basement|crawl ?space)"
    ),
}
# These say only what is assumed anyway.
_ASSUMED = re.compile(
    r"(?<!not )\b(laterally )?(braced|supported)( (laterally|in both \w+|about both axes|both ways))?"
    r" (at|by) (each|every|all|the) (floor|level|stor\w+)s?( levels?)?"
    r"|unbraced (length|height)s? (=|is|are|equals?|taken as) (the )?((story|storey|floor)[ \w-]{0,12})?heights?"
)
_LIVE = r"\b(live|ll|l\.l)\b"
_REDUCED = re.compile(
    rf"{_LIVE}[^.;]{{0,40}}(?<!not )(?<!not yet )(?<!not been )(?<!non-)(?<!un-)(?<!\bbe )\breduced\b"
    rf"|(?<!non-)(?<!un-)\breduced ((floor|roof) )?{_LIVE}|\b(already |pre-?)reduced"
    r"|\bloads? ((shown|given|listed) )?(are|is|ha(ve|s) been) reduced"
    r"|(?<!no )(?<!no live load )\b(reductions?|llrf?)\b( (is|are|has|have|been|already))* (applied|included|taken)"
    rf"|(?<!not )\b(includ\w+|incl\.?|after|with) (the )?({_LIVE}[ -](loads? )?reduction|llrf?\b)"
    r"|\bno further (live load )?reduction|\bdo not reduce"
)
# Loads that the table may lack.
_MORE_LOAD = re.compile(
    r"\b(add|plus|increase|multipl\w+)\b.{0,30}([0-9] ?(k|kips?|kn|lbs?|psf|kpa|ft)\b|%|by [0-9])|\bloads? ?\(?[x×] ?[0-9]"
    r"|^(?!.*\b(incl|total|sum\b)).*[0-9] ?(k|kips?|kn|lbs?|kip-ft|k-ft)\b(?!/)|^(?!.*resist).*moment[ -]frame"
    r"|\b(loads?|weights?|reactions?)\b.{0,30}\b(not (includ|shown)|exclud|additional|to follow|to be (added|picked))"
    r"(?!.*(reduction|(floors?|levels?) above))"
    r"|\b(not includ\w+|exclud\w+)\b.{0,25}(weight|load|[0-9] ?k)"
    r"|\bdouble (it|them|for|the)|(?<!no )\bfuture floors?"
    r"|\beccentric(?!ally braced)|laterally load|\b(carr|support)\w* .{0,15}transfer|\btyp\w*\.? (of|x) ?[0-9]"
    r"|\balso carries|\badd\b.{0,20}(overturn|moment)|off (the )?(column )?cent"
    r"|\bcol\w* (is )?(slop|inclin|slant)|section loss|vehicle impact"
)
_SEVERAL_FLOORS = re.compile(
    r"(\btyp\w*\.?( (for|of|at))?|[x×]) ?[0-9]+ (floors|levels|stories)|\brepeats? [0-9]"
    r"|\btyp\w*\.? (floors|levels) l?[0-9]",
    re.I,
)
_EXCEPTION = re.compile(r"\b(except|but not|other than|apart from)\b(?! (as|where) (noted|shown|indicated))")
_CONDITIONS = re.compile(r"\b(except|exist\w*|below|above|only|marked|where|if|not|was|were|or|alt\w*)\b")
_PLAIN_WORDS = re.compile(
    r"\b(all|the|an?|and|of|for|to|in|is|are|be|shall|with|used?|per|as|notes?|general|col(umn)?s?|schedule|steel"
    r"|structural|material|grade|astm|assumed?|design|typ(ical)?|uno|[uno]|unless|noted|otherwise|min(imum)?"
    r"|conform(ing)?|shapes|sections|members|both|axes|k[xy])\b|^\W*(notes?\W*)?[0-9]{1,2}\b"
)
_FAMILIES = re.compile(r"\b(wf?|wide|flanges?|rolled|hss|tubes?|pipes?)\b")


@dataclass(frozen=True)
class Statement:
    topic: Topic | None  # None: it is of no topic, but holds a load or leaves one out
    values: Mapping[str, Any] = field(default_factory=dict)  # inside values; empty where it is not plain
    effect: Effect = "weaker"


def stresses_of(grades: Iterable[str]) -> set[float]:
    return {fy for grade in grades for fy in GRADES[grade].values()}


def share_a_product(grades: Iterable[str]) -> bool:
    """Whether some shape could be of two of these grades."""
    products = [product for grade in grades for product in GRADES[grade]]
    return len(set(products)) < len(products)


def yield_stresses_of(values: Mapping[str, Any]) -> set[float]:
    """Of a row's or a statement's `fy`, or of each product in its `grade`."""
    try:
        grades = parse_grades(values["grade"]) if "grade" in values else ()
    except InputError:
        return set()
    return stresses_of(grades) | ({values["fy"]} if "fy" in values else set())


def statements(text: str, units: Units) -> list[Statement]:
    text = _DRAWING.sub("", plain_text(text[:_LONGEST]).casefold())
    clauses = list(_about_columns(text))
    stated = [*_steel(text, clauses, units), *_k(text, clauses)]
    rest = [NEIGHBOURS.sub("", _K.sub("", _ASSUMED.sub("", clause))) for clause in clauses]
    stated += [Statement(topic) for topic, pattern in _WEAKENING.items() if any(map(pattern.search, rest))]
    if _EXCEPTION.search(text):
        # Another steel would have been named, but an exception to the other defaults needs no figure.
        stated = [Statement("K") if s.topic == "K" else s for s in stated]
        if any(map(_ASSUMED.search, clauses)):
            stated.append(Statement("bracing"))
    if not stated and (any(map(_MORE_LOAD.search, rest)) or says_several_floors(text)):
        stated.append(Statement(None))
    return stated


def says_several_floors(text: str) -> bool:
    """Whether a row is said to stand for more floors than one."""
    return bool(_SEVERAL_FLOORS.search(text[:_LONGEST]))


def says_reduced(text: str) -> bool:
    """Whether the live loads are said to be reduced already."""
    return bool(_REDUCED.search(plain_text(text[:_LONGEST]).casefold()))


def _about_columns(text: str) -> Iterator[str]:
    """The clauses, less those on plates, bolts and beams, or on erection. A subject holds on past a comma."""
    for sentence in re.split(r"[;|]|(?<!\bgr)(?<!\bel)(?<!elev)\.(?: |$)", text):
        if _WHILE_BUILDING.search(sentence) and not _GRADE.search(sentence):
            continue
        other = waiting = False
        for clause in re.split(r",(?![0-9]{3}| ?gr)|[()]| - ", sentence):
            columns = re.search(
                r"\bcol(umn)?s?\b(?! (base|cap|splice|anchor))|\bno |\bel(ev)?\b|transfer"
                r"|brac(?!es\W+(\w+ ){0,2}(astm|a-?[0-9]|fy))"
                r"|\b(all|other) steel:? (is|shall|to be|astm|a-?[0-9]|gr\b|grade|fy)",
                clause,
            )
            if columns or OTHER_PARTS.search(clause):
                other = not columns and not waiting
            # In 'Columns, beams and plates: A36' the first clause waits for what is said of it.
            waiting = bool(columns or waiting) and not re.search("[0-9]", clause)
            if not other:
                yield clause


def _is_plain(text: str, clauses: list[str], said: list[re.Pattern[str]], by_family: bool = False) -> bool:
    """Whether the clauses that match say it of every column, or of every one in a family of shapes."""
    understood = [_K, _GRADE, _FY, _PLAIN_WORDS]
    if by_family:
        understood.append(_FAMILIES)
    for clause in clauses:
        rest = clause
        for pattern in understood:
            rest = pattern.sub(" ", rest)
        if re.search(r"\w", rest) and any(pattern.search(clause) for pattern in said):
            return False
    # A mark or a level in another clause may be what it is said of.
    others = " ".join(_K.sub("", _FY.sub("", _GRADE.sub("", clause))) for clause in clauses)
    return not _CONDITIONS.search(text) and not re.search(
        r"\b(at|level|roof|[a-z]{1,2}-?[0-9]{1,2})\b", others
    )


def _steel(text: str, clauses: list[str], units: Units) -> Iterator[Statement]:
    names = [f"{m[1]} {m[2] or ''}" for clause in clauses for m in _GRADE.finditer(clause)]
    typed = [m for clause in clauses for m in _FY.finditer(_GRADE.sub(" ", clause))]
    if any(map(_UNKNOWN_STEEL.search, clauses)) and not typed:
        yield Statement("steel")
    elif any(map(_STRONG_STEEL.search, clauses)) and not typed and not names:
        yield Statement("steel", effect="usual")
    if names or typed:
        try:
            grades = {grade for name in names for grade in parse_grades(name)}
            stresses = {_stress(match, units) for match in typed}
        except InputError:
            yield Statement("steel")
            return
        yield _known_steel(grades, stresses, _is_plain(text, clauses, [_GRADE, _FY], by_family=bool(grades)))


def _known_steel(grades: set[str], stresses: set[float], is_plain: bool) -> Statement:
    of_grades = stresses_of(grades)
    further = {fy for fy in stresses if not any(abs(fy - known) < 0.5 for known in of_grades)}
    values: dict[str, Any] = {}
    if grades and not further and not share_a_product(grades):
        values = {"grade": ",".join(sorted(grades))}
    elif not grades and len(further) == 1 and 0 < min(further) <= MOST_FY:
        values = {"fy": min(further)}
    effect: Effect = "stronger" if min(of_grades | stresses) > USUAL_FY - 1 else "weaker"
    if grades <= _USUAL_GRADES and all(abs(fy - USUAL_FY) < 1 for fy in further):
        effect = "usual"
    return Statement("steel", values if is_plain else {}, effect)


def _stress(match: re.Match[str], units: Units) -> float:
    if named := match["csa"] or match["revit"]:  # these are named for their yield stress
        return parse_quantity(f"{named} MPa", "stress")
    unit = "ksi" if match["b"] else match["unit"] or match["trail"] or match["lead"] or ""
    return parse_quantity(f"{match['a'] or match['b'] or match['c']} {unit}", "stress", units)


def _k(text: str, clauses: list[str]) -> Iterator[Statement]:
    pairs = {
        (f"k{axis}", float(match["k"]))
        for clause in clauses
        # 'Kx = Ky = 2' is said of both.
        for match in _K.finditer(re.sub(r"\bkx ?(=|and|&) ?ky\b", "k", clause))
        for axis in match["axis"] or "xy"
    }
    if not pairs:
        return
    values = dict(pairs)
    factors = {k for _, k in pairs}
    is_one_per_axis = len(values) == len(pairs)
    is_plain = is_one_per_axis and all(0 < k < 10 for k in factors) and _is_plain(text, clauses, [_K])
    is_mixed = min(factors) < 1 < max(factors)
    effect: Effect = "weaker" if max(factors) > 1 else "stronger"
    if factors == {1}:
        effect = "usual"
    yield Statement("K", values if is_plain and not is_mixed else {}, effect)
