"""What a what-if is asked to vary: the names of rules, and the values of each."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from selector.building.building import Building
from selector.building.zones import names_in, zones_in_rows
from selector.errors import InputError, suggestion
from selector.limits import MAX_SCENARIOS
from selector.readers.zones import read_zones, zone_column
from selector.rules.options import key_of, number_range, options_of
from selector.rules.schedule_rules import PIECE_LIMITS
from selector.rules.settings import Rules
from selector.shell import flag_of

NOT_VARIED = ("units", "jobs", "zones")
LISTS = ("shapes", "stock", "grade", "splice_at", "price", "carbon")
STEPS = "steps"


def zone_names(building: Building, *layers: Mapping[str, Any]) -> list[str]:
    """The zones of the settings. Where there are none, those that the column `zone` names."""
    if not isinstance(building, Building):
        return []
    if zones := read_zones((each["zones"] for each in (building.settings, *layers) if "zones" in each), "us"):
        return [zone.name for zone in zones]
    named = (name for cell in zones_in_rows(building) for name in names_in(cell))
    return list({name.casefold(): name for name in named}.values())


def varied_values(vary: Mapping[str, Any], zones: Sequence[str]) -> dict[str, list[Any]]:
    """By the name of a rule, or of a zone's as in 'lobby.max_depth'."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("Name a rule to vary and its values, as in --vary max-depth=10.5,12.5,none.")
    varied = {}
    for typed, given in vary.items():
        if (name := _name(str(typed), zones)) in varied:
            raise InputError(f"--vary names {typed} twice. Give all its values at once.")
        values = _typed_values(name, given) if isinstance(given, str) else given
        varied[name] = list(islice(values, MAX_SCENARIOS + 1)) if isinstance(values, Iterable) else [values]
        if not varied[name]:
            raise InputError(f"--vary {typed} has no values. Give some, as in {typed}=2,4 or {typed}=2..6.")
    if math.prod(map(len, varied.values())) > MAX_SCENARIOS:
        raise InputError(
            f"--vary asks for more than the limit of {MAX_SCENARIOS:,} scenarios. Vary fewer values."
        )
    return varied


def stepped_rule(varied: Mapping[str, Sequence[Any]]) -> str | None:
    """The one limit whose values are 'steps', if any."""
    names = [n for n, values in varied.items() if any(str(v).strip().lower() == STEPS for v in values)]
    if len(names) > 1:
        raise InputError("--vary: only one rule can take steps. Give the others their values.")
    for name in names:
        if name.rpartition(".")[2] not in PIECE_LIMITS:
            raise InputError(f"--vary: steps are for a limit of depth or width. Give {name} its values.")
        if len(varied[name]) > 1:
            raise InputError(f"--vary {name}: steps stands alone, since it finds every value that matters.")
    return names[0] if names else None


def _name(typed: str, zones: Sequence[str]) -> str:
    zone, dot, rule = typed.strip().rpartition(".")
    if not dot:
        known = [name for name in options_of(Rules) if name not in NOT_VARIED]
        if key_of(rule) not in known:
            near = suggestion(typed, [flag_of(name)[2:] for name in known])
            raise InputError(f"--vary: {typed!r} is not a rule that can be varied.{near}")
        return key_of(rule)
    # Reports print a name with dashes for its underscores, and that must work as it is read.
    alike = [name for name in zones if key_of(name).casefold() == key_of(zone).casefold()]
    if not alike:
        cure = (
            f"The zones are {', '.join(zones)}." if zones else f"Define it as [zones.{zone}] in the settings."
        )
        raise InputError(f"--vary: no zone is named {zone!r}.{suggestion(zone, zones)} {cure}")
    try:
        return f"{zone if zone in alike else alike[0]}.{zone_column(key_of(rule).lower()).name}"
    except InputError as error:
        raise error.within(f"--vary {typed}") from None


def _typed_values(name: str, text: str) -> Iterable[str]:
    """Commas part the values, and + joins the items of a value that is a list: W10,W10+W12."""
    for word in filter(None, map(str.strip, text.split(","))):
        if ".." in word:
            yield from (f"{number:.10g}" for number in number_range(word, MAX_SCENARIOS))
        else:
            yield word.replace("+", ",") if name.rpartition(".")[2] in LISTS else word
