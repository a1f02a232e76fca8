"""The rules that turn a schedule's loads into required strengths."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from selector.codes.load_combinations import (
    EDITIONS,
    LEAST_OMEGA0,
    MOST_OMEGA0,
    SYMBOLS,
    Combination,
    formula,
)
from selector.errors import Flag, InputError, suggestion
from selector.rules.options import choice, option, quantity, switch
from selector.units import Units, parse_quantity

METHODS = ("lrfd", "asd")
MOST_COMBINATIONS = 500
MOST_FACTOR = 10.0
REVERSE_SIGNS = "The sign convention here is compression positive: reverse the signs"
SIGN_CURE = f"{REVERSE_SIGNS}, or give --sign-check off if these members really are in tension."
PER_LEVEL = Flag("loads", "per-level", "If each row holds only its own floor's load")
_KINDS = {symbol.lower(): kind for symbol, kind in SYMBOLS.items()} | {
    kind: kind for kind in SYMBOLS.values()
}
_KINDS |= {"eh": "seismic", "dl": "dead", "ll": "live"}
_TERM = re.compile(r"([+-]?)(\d+\.?\d*|\.\d+)?\*?([a-z_]+)")


@dataclass(frozen=True)
class OwnCombinations:
    """The user's combinations by method. Under the empty method they serve whichever is asked for."""

    by_method: tuple[tuple[str, tuple[Combination, ...]], ...]

    def of(self, method: str) -> tuple[Combination, ...]:
        sets = dict(self.by_method)
        if method not in sets and "" not in sets:
            raise InputError(
                f"--combinations: none of yours is for {method.upper()}. Add a list named {method}."
            )
        return sets.get(method) or sets[""]

    def to_setting(self) -> Any:
        sets = {
            method: [{"name": c.name, **dict(c.factors)} if c.name else formula(c.factors) for c in listed]
            for method, listed in self.by_method
        }
        return sets.get("", sets)

    def __str__(self) -> str:
        return "; ".join(
            (f"{method.upper()}: " if method else "") + ", ".join(formula(c.factors) for c in listed)
            for method, listed in self.by_method
        )


def _terms(text: str) -> list[tuple[str, float]]:
    packed = re.sub(r"\s+", "", text.lower()).replace("±", "+").replace("−", "-")
    terms = _TERM.findall(packed)
    if not terms or _TERM.sub("", packed) or not all(sign for sign, _, _ in terms[1:]):
        raise InputError(
            f"{text!r} is neither {' nor '.join(EDITIONS)}, nor a sum such as 1.2D + 1.6L + 0.5Lr."
        )
    return [(symbol, float(sign + (factor or "1"))) for sign, factor, symbol in terms]


def _combination(value: object, name: str = "") -> Combination:
    """From a sum as text, or a table of factors that may hold its own name."""
    if isinstance(value, Mapping):
        name = str(value.get("name", name))
        terms = [(str(k).lower(), parse_quantity(f, "number")) for k, f in value.items() if k != "name"]
    else:
        terms = _terms(str(value))
    factors: dict[str, float] = {}
    for symbol, factor in terms:
        kind = _KINDS.get(symbol.replace("-", "_"))
        if kind is None:
            raise InputError(
                f"{value!r}: {symbol!r} is not one of {', '.join(SYMBOLS)}.{suggestion(symbol, _KINDS)}"
            )
        if kind in factors:
            raise InputError(f"{value!r} names one load twice. Give it one factor.")
        if abs(factor) > MOST_FACTOR or (factor < 0 and kind not in ("wind", "seismic", "vertical")):
            raise InputError(f"{value!r}: the factor on {symbol} must be from 0 to {MOST_FACTOR:g}.")
        factors[kind] = factor
    if not any(factors.values()):
        raise InputError(f"{value!r} holds no load. Give its factors.")
    return Combination(tuple((kind, factor) for kind, factor in factors.items() if factor), name)


def _combination_list(value: object) -> tuple[Combination, ...]:
    if isinstance(value, Mapping):
        combinations = [_combination(item, str(name)) for name, item in value.items()]
    else:
        items = value if isinstance(value, list | tuple) else re.split("[;,]", str(value))
        combinations = [_combination(item) for item in items]
    if not 0 < len(combinations) <= MOST_COMBINATIONS:
        raise InputError(f"give from 1 to {MOST_COMBINATIONS} combinations.")
    return tuple(combinations)


def _combinations(value: object, _: Units) -> "str | OwnCombinations":
    if isinstance(value, OwnCombinations):
        return value
    edition = str(value).lower().replace(" ", "")
    if edition in EDITIONS:
        return edition
    if isinstance(value, Mapping) and any(str(key).lower() in METHODS for key in value):
        if not all(str(key).lower() in METHODS for key in value):
            raise InputError("put every combination under lrfd or asd, or none of them.")
        return OwnCombinations(
            tuple((str(key).lower(), _combination_list(item)) for key, item in value.items())
        )
    return OwnCombinations((("", _combination_list(value)),))


def _companion(value: object, units: Units) -> float:
    factor: float = quantity("number", most=1.0)(value, units)
    if factor < 0.5:
        raise InputError(f"{value} is less than the 0.5 that ASCE 7 permits.")
    return factor


def parse_omega0(value: object, units: Units = "us") -> float:
    factor = parse_quantity(value, "number", units)
    if not LEAST_OMEGA0 <= factor <= MOST_OMEGA0:
        raise InputError(f"{factor:g} is no overstrength factor. Give {LEAST_OMEGA0:g} to {MOST_OMEGA0:g}.")
    return factor


@dataclass(frozen=True)
class LoadRules:
    combinations: str | OwnCombinations = option(
        "asce7-22", _combinations, "asce7-22, asce7-16, or your own: '1.4D; 1.2D + 1.6L'.", "SET"
    )
    sds: float | None = option(
        None,
        quantity("number", zero=True, most=3.0),
        "SDS, for the vertical seismic effect; needed with seismic loads.",
        "G",
        when=lambda r: r.sds is not None,
    )
    omega0: float | None = option(
        None,
        parse_omega0,
        "The overstrength factor: adds its combinations, axial only, to rows with a seismic load.",
        "X",
        when=lambda r: r.omega0 is not None,
    )
    companion_live: float = option(
        1.0,
        _companion,
        "Factor on floor live load beside roof, wind or seismic load: 1, or the permitted 0.5.",
        "FACTOR",
        when=lambda r: r.method == "lrfd" and isinstance(r.combinations, str),
    )
    loads: str = option(
        "summed",
        choice("summed", "per-level"),
        "Whether dead, live ... are already summed from above, or applied at each level.",
        "summed|per-level",
    )
    sign_check: bool = option(
        True,
        switch,
        "Refuse loads that look tension-positive; off where the members really hang.",
        "on|off",
        when=lambda r: not r.sign_check,
    )
    live_reduction: bool = option(True, switch, "Reduce live loads that are given by area.", "on|off")
    kll: float = option(4.0, quantity("number", most=4.0), "Live load element factor.", "KLL")
    self_weight: str = option(
        "auto",
        choice("auto", "chosen", "none"),
        "Add the weight of the chosen shapes; auto does for a takedown, but not for summed loads.",
        "auto|chosen|none",
    )
    moments: str = option(
        "first-order",
        choice("first-order", "second-order"),
        "first-order moments are amplified by B1; second-order ones only where beam reactions add to them.",
        "ORDER",
    )
    stability: str = option(
        "effective-length",
        choice("effective-length", "direct"),
        "The method behind the forces given: effective-length, or direct, which reduces the stiffness in B1.",
        "METHOD",
    )
    connection_offset: float = option(
        3.0,
        quantity("size", zero=True, most=60.0),
        "From a column's face to a beam's reaction.",
        "IN",
        kind="size",
    )
