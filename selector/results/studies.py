"""The results of studies: several solves side by side."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import Any

from selector.building.assemble import COLUMNS
from selector.codes.compression import OMEGA, PHI
from selector.results.base import Tabular
from selector.results.records import RESULT_FORMAT, finite, shape_records, type_records
from selector.results.schedule import Result, difference, outcome_record
from selector.results.tables import WEIGHT_FIELDS, Field, Table, table_of, with_unread
from selector.results.takeoff import SizedPiece
from selector.rules.options import options_of
from selector.rules.piece_limits import PieceLimit
from selector.rules.schedule_rules import piece_limit_named
from selector.rules.settings import Rules, plain
from selector.units import Kind

_OUTCOME_FIELDS = (
    Field("status"),
    Field("unread"),
    *WEIGHT_FIELDS,
    Field("gap", decimals=5),
    Field("cost", decimals=2),
    Field("carbon_kg", decimals=1),
    Field("distinct_shapes"),
    Field("distinct_types"),
    Field("distinct_plates"),
    Field("plates_weight_lb", "weight", 1, "plates_weight_kg"),
    Field("bases_not_designed"),
    Field("knee"),
    Field("reasons"),
)


class Study(Tabular):
    @property
    def parts(self) -> tuple[tuple[str, Result], ...]:
        """Each solve with its title."""
        raise NotImplementedError

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each once, and with the titles of its solves unless all share it."""
        raised: dict[str, list[str]] = {}
        parts = self.parts
        for title, result in parts:
            for warning in dict.fromkeys(result.warnings):
                raised.setdefault(warning, []).append(title)
        return tuple(
            warning if len(titles) == len(parts) else f"{'; '.join(titles)}: {warning}"
            for warning, titles in raised.items()
        )

    def __repr__(self) -> str:
        solved = sum(bool(result.pieces) for _, result in self.parts)
        return f"<{type(self).__name__}: {len(self.parts)} solves, {solved} with a schedule>"


@dataclass(frozen=True, slots=True)
class Difference:
    """A piece whose shape depends on the method."""

    mark: str
    levels: tuple[str, ...]
    lrfd: SizedPiece
    asd: SizedPiece
    live_to_dead: float | None  # of the segment that governs it under ASD

    @property
    def difference_lb(self) -> float:
        return round(self.asd.weight_lb - self.lrfd.weight_lb, 6)


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Study):
    lrfd: Result
    asd: Result
    live_to_dead: tuple[float, ...]  # service loads of each segment; NaN where loads come combined

    @property
    def difference_lb(self) -> float | None:
        """ASD less LRFD."""
        return difference(self.asd.weight_lb, self.lrfd.weight_lb)

    @property
    def typical_live_to_dead(self) -> float | None:
        """The median over the segments."""
        known = [ratio for ratio in self.live_to_dead if math.isfinite(ratio)]
        return median(known) if known else None

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        """Empty unless both methods have a schedule."""
        differing = []
        for lrfd, asd in zip(self.lrfd.pieces, self.asd.pieces, strict=False):
            if lrfd.shape != asd.shape:
                segments = [self.asd.building.segments[i] for i in asd.piece.segments]
                worst = max(asd.piece.segments, key=lambda i: self.asd.segments[i].ratio)
                levels = tuple(segment.level for segment in segments)
                differing.append(
                    Difference(segments[0].mark, levels, lrfd, asd, finite(self.live_to_dead[worst]))
                )
        return tuple(differing)

    @cached_property
    def extra_strength(self) -> tuple[tuple[float, float, bool], ...]:
        """For each segment: live / dead, the share of nominal axial strength that ASD needs beyond LRFD,
        and whether the shapes differ."""
        return tuple(
            (ratio, asd.required * OMEGA / (lrfd.required / PHI) - 1, lrfd.shape != asd.shape)
            for ratio, lrfd, asd in zip(
                self.live_to_dead, self.lrfd.segments, self.asd.segments, strict=False
            )
            if lrfd.required > 0 and asd.required > 0
        )

    @property
    def parts(self) -> tuple[tuple[str, Result], ...]:
        return ("LRFD", self.lrfd), ("ASD", self.asd)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            "unread": list(self.lrfd.building.unread),
            "difference_lb": self.difference_lb,
            "live_to_dead": self.typical_live_to_dead,
            "differences": [
                {
                    "mark": d.mark,
                    "levels": [level for level in d.levels if level],
                    "lrfd_shape": d.lrfd.shape,
                    "asd_shape": d.asd.shape,
                    "difference_lb": d.difference_lb,
                    "live_to_dead": d.live_to_dead,
                }
                for d in self.differences
            ],
            "lrfd": self.lrfd.to_dict(),
            "asd": self.asd.to_dict(),
        }

    def to_table(self) -> Table:
        """One row for each segment."""
        methods = {"lrfd": self.lrfd, "asd": self.asd}
        fields = [Field("mark"), Field("level"), Field("live_to_dead", decimals=2)]
        for method in methods:
            fields += [Field(f"{method}_shape"), Field(f"{method}_ratio", decimals=3)]
            fields += [Field(f"{method}_{name}", "force", 1) for name in ("required", "available")]
        rows = []
        for i, segment in enumerate(self.lrfd.building.segments):
            row: list[Any] = [segment.mark, segment.level, self.live_to_dead[i]]
            checks = [result.segments[i] if result.segments else None for result in methods.values()]
            for check in checks:
                row += [check.shape, check.ratio, check.required, check.available] if check else [None] * 4
            lrfd, asd = checks
            rows.append([*row, lrfd.shape != asd.shape if lrfd and asd else None])
        table = Table([*fields, Field("differs")], rows, self.lrfd.rules.units)
        return with_unread(table, self.lrfd.building.unread)


@dataclass(frozen=True, repr=False, eq=False)
class Scenario:
    settings: Mapping[str, Any]  # the varied rules as inside values; result.rules.text_of(name) words them
    result: Result

    @property
    def status(self) -> str:
        return self.result.status

    @property
    def weight_lb(self) -> float | None:
        return self.result.weight_lb

    @property
    def title(self) -> str:
        return ", ".join(f"{n.replace('_', '-')} {self.result.rules.text_of(n)}" for n in self.settings)

    def __repr__(self) -> str:
        return f"<Scenario {self.title}: {self.status}>"


@dataclass(frozen=True)
class Steps:
    """The staircases of a what-if whose last rule takes `steps`: one for each combination of the other rules."""

    staircases: tuple[range, ...]  # positions in WhatIf.scenarios, each from its tightest limit
    below: tuple[tuple[str, ...], ...]  # for each: why no smaller limit has a schedule, and what would fit
    exact: bool  # every solve ended with a proof, so that no step is missing


@dataclass(frozen=True, repr=False, eq=False)
class WhatIf(Study):
    varied: tuple[str, ...]  # rule names; the last changes fastest
    scenarios: tuple[Scenario, ...]  # in the order asked
    knees: tuple[int, ...] = ()  # the scenario at the knee of each curve against max_shapes or max_types
    steps: Steps | None = None

    @property
    def stepped(self) -> PieceLimit:
        """The limit that takes the `steps`."""
        return piece_limit_named(self.varied[-1])

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.steps is None or self.steps.exact:
            return super().warnings
        inexact = "A solve ended without a proof, so steps may be missing or misplaced. Raise --time-limit."
        return (inexact, *super().warnings)

    @property
    def objective(self) -> str:
        """What the scenarios are ranked by: weight, unless all minimize the same other thing."""
        names = {scenario.result.rules.objective for scenario in self.scenarios}
        return names.pop() if len(names) == 1 else "weight"

    @cached_property
    def values(self) -> tuple[float | None, ...]:
        """Each scenario's figure for `objective`; None without a schedule."""
        by_weight = self.objective == "weight"
        results = (scenario.result for scenario in self.scenarios)
        return tuple(r.weight_lb if by_weight or not r.pieces else r.value for r in results)

    @cached_property
    def premiums(self) -> tuple[float | None, ...]:
        """How far each scenario lies above the best one, as a fraction."""
        least = min((value for value in self.values if value), default=1.0)
        return tuple(None if value is None else value / least - 1 for value in self.values)

    @cached_property
    def parts(self) -> tuple[tuple[str, Result], ...]:
        return tuple((scenario.title, scenario.result) for scenario in self.scenarios)

    def to_dict(self) -> dict[str, Any]:
        rules = [scenario.result.rules.to_dict() for scenario in self.scenarios]
        # One rule can move another, as an older edition brings ASD with it.
        shared = {
            name: value
            for name, value in rules[0].items()
            if name not in self.varied and all(name in other and other[name] == value for other in rules)
        }
        return {
            "format": RESULT_FORMAT,
            "unread": list(self.scenarios[0].result.building.unread),
            "varied": list(self.varied),
            "steps": self.steps
            and {"exact": self.steps.exact, "below": [list(reasons) for reasons in self.steps.below]},
            "rules": shared,
            "scenarios": [
                {
                    "settings": {name: plain(value) for name, value in scenario.settings.items()},
                    **outcome_record(scenario.result),
                    "knee": i in self.knees,
                    "rules": {name: value for name, value in rules[i].items() if name not in shared},
                    "types": type_records(scenario.result.types),
                    "takeoff": {"by_shape": shape_records(scenario.result.takeoff.by_shape)},
                    "reasons": list(scenario.result.reasons),
                    "warnings": list(scenario.result.warnings),
                }
                for i, scenario in enumerate(self.scenarios)
            ],
            "notes": self.scenarios[0].result.input_notes,
        }

    def to_table(self) -> Table:
        """One row for each scenario. A lifted limit is a blank."""
        records = []
        for i, scenario in enumerate(self.scenarios):
            record = {
                name: value if isinstance(value, int | float | None) else scenario.result.rules.text_of(name)
                for name, value in scenario.settings.items()
            }
            records.append(
                _outcome_values(scenario.result) | record | ({"knee": i in self.knees} if self.knees else {})
            )
        varied = [Field(name, kind_of(name)) for name in self.varied]
        outcome = [field for field in _OUTCOME_FIELDS if field.name not in self.varied]
        return table_of([*varied, *outcome], records, self.scenarios[0].result.rules.units)


@dataclass(frozen=True, repr=False, eq=False)
class Batch(Study):
    """Several buildings, each optimized by itself."""

    results: tuple[Result, ...]

    @property
    def weight_lb(self) -> float | None:
        """Of all the buildings; None if any has no schedule."""
        weights = [result.weight_lb for result in self.results if result.weight_lb is not None]
        return round(sum(weights), 6) if len(weights) == len(self.results) else None

    @property
    def parts(self) -> tuple[tuple[str, Result], ...]:
        names = [result.name for result in self.results]
        return tuple(
            (name if names.count(name) == 1 else f"{name} ({number})", result)
            for number, (name, result) in enumerate(zip(names, self.results, strict=True), start=1)
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            "unread": list(dict.fromkeys(name for result in self.results for name in result.building.unread)),
            "weight_lb": self.weight_lb,
            "buildings": [{"name": result.name, **result.to_dict()} for result in self.results],
        }

    def to_table(self) -> Table:
        """One row for each building."""
        records = [{"building": name} | _outcome_values(result) for name, result in self.parts]
        return table_of([Field("building"), *_OUTCOME_FIELDS], records, self.results[0].rules.units)


def kind_of(name: str) -> Kind:
    """Of a varied rule, or of a zone's."""
    zone, _, rule = name.rpartition(".")
    return COLUMNS[rule].unit_kind if zone else options_of(Rules)[name][1].kind


def _outcome_values(result: Result) -> dict[str, Any]:
    values = {name: getattr(result, name) for name in ("status", "weight_lb", "tons", "gap", "carbon_kg")}
    if result.building.unread:
        values["unread"] = ", ".join(result.building.unread)
    if bases := result.bases:
        values["distinct_plates"], values["plates_weight_lb"] = len(bases.by_name), bases.weight_lb
        values["bases_not_designed"] = len(bases.not_designed)
    if result.rules.max_types is not None:
        values["distinct_types"] = len(result.types) or None
    if result.rules.price is not None:
        values["cost"] = result.cost
    return values | {
        "distinct_shapes": len(result.takeoff.by_shape) or None,
        "reasons": " ".join(result.reasons),
    }
