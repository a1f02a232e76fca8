"""ASCE 7 Sections 2.3 and 2.4: load combinations, as the standard writes them."""

import re
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

# Ev, the vertical seismic effect, is 0.2 SDS D.
SYMBOLS = {
    "D": "dead",
    "L": "live",
    "Lr": "roof_live",
    "S": "snow",
    "R": "rain",
    "W": "wind",
    "E": "seismic",
    "Ev": "vertical",
}
VERTICAL_PER_SDS = 0.2
OVERSTRENGTH = "Emh"  # Section 12.4.3: the horizontal seismic effect times Ω0
LEAST_OMEGA0, MOST_OMEGA0 = 1.0, 5.0
# 20 psf, or the 0.96 kPa that stands for it. More is an occupancy: L, not Lr (IBC 2021 202, 1607.14.2.2).
ORDINARY_ROOF_PSF = 20.06

_SNOW = {
    "asce7-22": {"leading": 1.0, "companion": 0.3, "seismic": 0.15, "asd": 0.7, "asd_seismic": 0.1},
    "asce7-16": {"leading": 1.6, "companion": 0.5, "seismic": 0.2, "asd": 1.0, "asd_seismic": 0.75},
}
EDITIONS = tuple(_SNOW)


class Combination(NamedTuple):
    factors: tuple[tuple[str, float], ...]  # by the values of SYMBOLS
    name: str = ""  # where the user gave one
    companion_live: bool = False  # whether Section 2.3.1 permits 0.5L here


def _either(*terms: dict[str, float] | list[dict[str, float]], companion: bool = False) -> list[Combination]:
    """One combination for each choice among the terms that are lists."""
    choices = product(*(term if isinstance(term, list) else [term] for term in terms))
    return [
        Combination(tuple((SYMBOLS[s], f) for term in terms for s, f in term.items()), "", companion)
        for terms in choices
    ]


def standard(edition: str, method: str) -> tuple[Combination, ...]:
    """Gravity first, so that it is named where a lateral combination only ties with it."""
    snow = _SNOW[edition]

    def roof(factor: float, of_snow: float) -> list[dict[str, float]]:
        return [{"Lr": factor}, {"S": of_snow}, {"R": factor}]

    if method == "lrfd":
        leading, beside = roof(1.6, snow["leading"]), roof(0.5, snow["companion"])
        return (
            *_either({"D": 1.4}),
            *_either({"D": 1.2, "L": 1.6}, beside),
            *_either({"D": 1.2}, leading, {"L": 1.0}, companion=True),
            *_either({"D": 1.2}, leading, {"W": 0.5}),
            *_either({"D": 1.2, "W": 1.0, "L": 1.0}, beside, companion=True),
            *_either({"D": 0.9, "W": 1.0}),
            *_either({"D": 1.2, "Ev": 1.0, "E": 1.0, "L": 1.0, "S": snow["seismic"]}, companion=True),
            *_either({"D": 0.9, "Ev": -1.0, "E": 1.0}),
        )
    beside = roof(0.75, round(0.75 * snow["asd"], 6))
    return (
        *_either({"D": 1.0}),
        *_either({"D": 1.0, "L": 1.0}),
        *_either({"D": 1.0}, roof(1.0, snow["asd"])),
        *_either({"D": 1.0, "L": 0.75}, beside),
        *_either({"D": 1.0, "W": 0.6}),
        *_either({"D": 1.0, "L": 0.75, "W": 0.45}, beside),
        *_either({"D": 0.6, "W": 0.6}),
        *_either({"D": 1.0, "Ev": 0.7, "E": 0.7}),
        *_either({"D": 1.0, "Ev": 0.525, "E": 0.525, "L": 0.75, "S": snow["asd_seismic"]}),
        *_either({"D": 0.6, "Ev": -0.7, "E": 0.7}),
    )


def formula(
    factors: tuple[tuple[str, float], ...], cases: Mapping[str, str] | None = None, overstrength: bool = False
) -> str:
    """'1.2D + 1.6L', with the name of the wind or seismic case after its symbol."""
    symbols = {kind: symbol for symbol, kind in SYMBOLS.items()}
    if overstrength:
        symbols["seismic"] = OVERSTRENGTH
    terms = [
        f"{'-' if factor < 0 else '+'} {'' if abs(factor) == 1 else f'{abs(factor):g}'}{symbols[kind]}"
        + (f" ({cases[kind]})" if cases and cases.get(kind) else "")
        for kind, factor in factors
    ]
    return re.sub(r"^\+ ", "", " ".join(terms))
