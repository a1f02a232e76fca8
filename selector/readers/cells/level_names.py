"""What a level's name says of its place in the building."""

import re
from collections.abc import Iterable
from functools import lru_cache

from selector.units import plain_text

_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth"
    " fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
)
_CARDINALS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
    " seventeen eighteen nineteen twenty"
)
NUMBER_WORDS = {word: n for words in (_ORDINALS, _CARDINALS) for n, word in enumerate(words.split(), start=1)}
_STORY_WORDS = frozenset(
    ("level", "lvl", "lev", "lv", "l", "floor", "flr", "fl", "f", "story", "storey", "deck")
)
ROOF = 1e6
_RANKS = {
    name: rank
    for names, rank in (
        ("base foundation foundations fdn fdtn fnd found footing footings ftg pilecap baseplate tof", -ROOF),
        ("pier piers pedestal pedestals", -ROOF),
        ("subbasement subcellar", -2),
        ("b basement bsmt cellar", -1),
        ("lg lowerground", -0.5),
        ("g gf ground grd gnd grade", 0),
        ("ug upperground", 0.5),
        ("r rf roof mainroof rooftop", ROOF),
        ("ph penthouse", ROOF + 1),
        ("highroof upperroof", ROOF + 2),
        ("phr phroof penthouseroof bulkhead", ROOF + 3),
    )
    for name in names.split()
}
_TOP_OF = re.compile(r"^(top of |t\.? ?o\.? |t\.o\.|t/)(?=\w\w)", re.I)
_MEZZANINE = ("m", "mz", "mez", "mezz", "mezzanine")


def _tokens(name: str) -> list[str]:
    text = re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", plain_text(name).casefold())
    # A hyphen joins in 'L-2', and is a minus sign in 'Level -2'.
    words = re.findall(r"(?:(?<![^ ])-)?[0-9]+(?:\.[0-9]+)?|[^\W\d_]+", text)
    return [str(NUMBER_WORDS.get(word, word)) for word in words if word not in _STORY_WORDS]


@lru_cache(maxsize=4096)
def rank_of(name: str) -> float | None:
    """Where a level stands by its name alone; None when the name does not say."""
    words = _tokens(_TOP_OF.sub("", name))
    if "".join(words) in _RANKS:
        return _RANKS["".join(words)]
    numbers = [float(word) for word in words if word[-1] in "0123456789"]
    rest = "".join(word for word in words if word[-1] not in "0123456789")
    if len(numbers) != 1 or abs(numbers[0]) >= ROOF:
        return None
    if not rest:
        return numbers[0]
    if _RANKS.get(rest) == -1 and words[-1] != "b":  # L2B is no basement
        return -abs(numbers[0])
    if rest in ("ph", "penthouse"):
        return ROOF + 1 + numbers[0] / 100
    return numbers[0] + 0.5 if rest in _MEZZANINE and words[-1] == rest else None


def is_roof(name: str) -> bool:
    return "roof" in name.casefold() or rank_of(name) == ROOF


def are_levels(names: Iterable[str]) -> bool:
    """Whether these are plainly levels. B1 and L2 alone could be marks."""
    distinct = [name for name in dict.fromkeys(names) if name]
    ranked = [name for name in distinct if rank_of(name) is not None]
    return 2 * len(ranked) >= len(distinct) and any(
        re.search("roof|floor|level|story", n, re.I) for n in ranked
    )


def is_foundation(name: str) -> bool:
    return rank_of(name) == -ROOF


def is_mezzanine(name: str) -> bool:
    """Whether the name is that of a mezzanine, and does not say over which floor."""
    return "".join(_tokens(name)) in _MEZZANINE


def floor_number(name: str) -> int | None:
    """3 for Level 3 and -2 for B2; None for a roof, a mezzanine or a foundation."""
    rank = rank_of(name)
    return int(rank) if rank is not None and abs(rank) < ROOF and rank == int(rank) else None
