"""The rules that a schedule must meet, what it minimizes, and how long the search may take."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from selector.errors import InputError
from selector.rules.options import choice, is_none, names, option, quantity, text, whole
from selector.rules.piece_limits import PieceLimit, piece_limit, piece_limits_of
from selector.units import Units, parse_quantity

OTHER = "other"  # in a table of rates: every family that is not named


@dataclass(frozen=True)
class Rates:
    """A figure for each family."""

    by_family: tuple[tuple[str, float], ...]
    source: str = ""

    def to_setting(self) -> dict[str, float]:
        return dict(self.by_family)

    def times(self, factor: float) -> "Rates":
        return Rates(tuple((family, rate * factor) for family, rate in self.by_family), self.source)

    def __str__(self) -> str:
        figures = ", ".join(f"{family} {rate:,g}" for family, rate in self.by_family)
        if len(self.by_family) == 1:
            figures = figures.removeprefix(f"{OTHER} ")
        return f"{figures} ({self.source})" if self.source else figures


GSA_CARBON = Rates(
    ((OTHER, 1163.0), ("HSS", 1898.0), ("Pipe", 1898.0)),
    'US GSA "better than average" limits for fabricated hot-rolled sections and HSS',
)


def _rates(value: object, units: Units) -> Rates:
    """One figure for all families, a mapping, or 'W=1800,HSS=2400'."""
    if isinstance(value, Rates):
        return value
    if isinstance(value, Mapping):
        pairs = [(str(family), rate) for family, rate in value.items()]
    else:
        # A comma that three digits follow is a thousands separator.
        items = re.split(r";|,(?!\d{3}(?!\w))", str(value))
        pairs = [(family or OTHER, rate) for family, _, rate in (item.rpartition("=") for item in items)]
    by_family = {
        family.strip().casefold(): (family.strip(), quantity("number")(r, units)) for family, r in pairs
    }
    if not pairs or len(by_family) < len(pairs):
        raise InputError(f"{value!r} must give each family once, as in W=1800,HSS=2400.")
    return Rates(tuple(by_family.values()))


def _prices(value: object, units: Units) -> Rates:
    """Per ton, or per tonne under SI. A family's figure may end in '/ton' to say so itself."""
    if isinstance(value, Mapping) and all(str(rate).endswith("/ton") for rate in value.values()):
        return _rates({family: rate.removesuffix("/ton") for family, rate in value.items()}, units)
    return _rates(value, units).times(1 / parse_quantity(1, "tonnage", units))


def _carbon(value: object, units: Units) -> Rates:
    """The user's figures; families that they leave out keep the default."""
    given = _rates(value, units)
    named = {family.casefold() for family, _ in given.by_family}
    if OTHER in named:
        return GSA_CARBON if given.by_family == GSA_CARBON.by_family else given
    kept = tuple(pair for pair in GSA_CARBON.by_family if pair[0].casefold() not in named)
    return Rates(given.by_family + kept, f"{', '.join(family for family, _ in kept)}: {GSA_CARBON.source}")


def _repeat(value: object, units: Units) -> int:
    return 1 if is_none(value) else whole(value, units)


def _slenderness(value: object, units: Units) -> float | None:
    return None if is_none(value) else quantity("number")(value, units)


def _costed(rules: Any) -> bool:
    return rules.price is not None


@dataclass(frozen=True)
class ScheduleRules:
    shapes: tuple[str, ...] = option(
        ("W8", "W10", "W12", "W14"), names, "Families, series or single shapes to choose from.", "LIST"
    )
    max_depth: float | None = piece_limit("Largest actual depth.", "Depth Limit", "Maximum Depth")
    max_width: float | None = piece_limit("Largest actual width.", "Width Limit", "Maximum Width")
    max_nominal_depth: float | None = piece_limit("Largest number in a shape's name.")
    min_width: float | None = piece_limit(
        "Least flange or tube width, for the beams' connections.",
        *("Minimum Width", "Min Flange Width", "Min Tube Width", "Min bf"),
    )
    max_shapes: int | None = option(None, whole, "Most distinct shapes in the building.", "N")
    max_types: int | None = option(None, whole, "Most column types: stacks that differ on the drawing.", "N")
    min_repeat: int = option(1, _repeat, "Fewest pieces of a shape that is used.", "N")
    min_tons: float | None = option(
        None, quantity("tonnage", zero=True), "Least tonnage of a shape that is used.", "TONS", kind="tonnage"
    )
    splice_every: int = option(
        2, whole, "Stories per piece, from the lowest level.", "N", when=lambda r: r.splice_at is None
    )
    splice_at: tuple[str, ...] | None = option(None, names, "Splice at these levels instead.", "LEVELS")
    splice_height: float = option(
        0.0, quantity("length", zero=True), "Height of a splice above its floor.", "FT", kind="length"
    )
    max_piece_length: float | None = option(
        None, quantity("length"), "Longest piece; splices are added to keep to it.", "FT", kind="length"
    )
    stack: str = option(
        "same-series",
        choice("same-series", "step-down", "free"),
        "What may stand on what: same-series, step-down or free.",
        "RULE",
    )
    max_ratio: float = option(1.0, quantity("number", most=1.1), "Largest required / available.", "RATIO")
    max_slenderness: float | None = option(200.0, _slenderness, "Largest Lc/r, or none.", "N")

    objective: str = option(
        "weight", choice("weight", "cost", "carbon"), "What to minimize.", "weight|cost|carbon"
    )
    price: Rates | None = option(
        None, _prices, "Price per ton: 1800, or W=1800,HSS=2400.", "RATES", when=_costed
    )
    splice_cost: float = option(
        0.0, quantity("number", zero=True), "Cost of one splice.", "COST", when=_costed
    )
    shape_cost: float = option(
        0.0, quantity("number", zero=True), "Cost of each distinct shape.", "COST", when=_costed
    )
    carbon: Rates = option(
        GSA_CARBON,
        _carbon,
        "kg CO2e per tonne: W=900,HSS=1500.",
        "RATES",
        when=lambda r: r.objective == "carbon",
    )

    def validate_schedule(self) -> None:
        if self.price is None and (self.objective == "cost" or self.splice_cost or self.shape_cost):
            raise InputError("Costs need your price per ton. Give --price 1800, or --price W=1800,HSS=2400.")


PIECE_LIMITS = piece_limits_of(ScheduleRules)
ONE_PIECE_RULES = ("shapes", *PIECE_LIMITS, "max_ratio", "max_slenderness")  # those that `pick` takes
LINKING_RULES = ("max_shapes", "max_types", "min_repeat", "min_tons")  # those that tie one stack to another


def piece_limit_named(name: str) -> PieceLimit:
    """By a name such as 'max_depth', or a zone's 'lobby.max_depth'."""
    return PIECE_LIMITS[name.rpartition(".")[2]]


@dataclass(frozen=True)
class SearchRules:
    gap: float = option(
        0.0001, quantity("number", zero=True, most=0.5), "Relative gap that counts as proven.", "FRACTION"
    )
    time_limit: float = option(
        60.0,
        quantity("number"),
        "Seconds for one whole solve. Unless you give it, a stalled search ends sooner.",
        "SECONDS",
    )
    has_own_time_limit: bool = False  # no option: `make_rules` sets it
    search: str = option(
        "auto",
        choice("auto", "program", "fast"),
        "Who finds and proves the optimum: the PuLP program, the fast search, or with auto both if it is small.",
        "auto|program|fast",
    )
    solver: str = option("HiGHS", text, "The PuLP solver for the integer program.", "NAME")
    # The number of cores changes no result, so no report shows it.
    jobs: int | None = option(None, whole, "Cores to use; all by default.", "N", when=lambda _: False)
