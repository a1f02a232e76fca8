"""Results for one member: its strength, the lightest shape for it, a K factor, and tables."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from selector.checks.checker import SegmentCheck
from selector.codes.calculation import Step
from selector.results.base import Reportable
from selector.results.records import RESULT_FORMAT, finite
from selector.rules.settings import Rules

if TYPE_CHECKING:
    import pandas as pd


def _json(value: Any) -> Any:
    """JSON has no infinity and no NaN: both become null."""
    if isinstance(value, Mapping):
        return {key: _json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json(item) for item in value]
    return finite(value) if isinstance(value, float) else value


def _frame(records: Any) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(list(records))


@dataclass(frozen=True, slots=True)
class LimitState:
    """The strength in kips if this were the only way to fail."""

    name: str
    equation: str
    elastic_stress: float  # ksi; infinite at zero length
    nominal: float
    lrfd: float | None
    asd: float
    governs: bool


@dataclass(frozen=True, slots=True)
class ElementCheck:
    name: str
    ratio: float  # width to thickness
    limit: float
    slender: bool


@dataclass(frozen=True, slots=True)
class BucklingMode:
    """Euler's load in kips with `number` half-waves in the effective length."""

    axis: str
    number: int
    load: float


@dataclass(frozen=True, repr=False, eq=False)
class Strength(Reportable):
    """One member's compressive strength, in kips, feet and ksi."""

    shape: str
    nominal: float
    lrfd: float | None  # None under a method that has no LRFD
    asd: float
    limit_state: str
    equation: str
    slenderness: float
    slenderness_class: str  # short, intermediate or long
    fy: float
    lcx: float
    lcy: float
    lcz: float
    area: float  # gross, in.²
    weight: float  # lb/ft
    limit_states: tuple[LimitState, ...]
    elements: tuple[ElementCheck, ...]
    connectors: int | None  # of a built-up member: the number that the strength rests on
    connectors_needed: int | None
    critical_load: float  # the lowest elastic buckling load
    crushing_load: float
    modes: tuple[BucklingMode, ...]  # under `euler` only
    rules: Rules
    warnings: tuple[str, ...]
    steps: tuple[Step, ...]
    _curve: Callable[[], "pd.DataFrame"] = field(compare=False)

    def __repr__(self) -> str:
        lrfd = "" if self.lrfd is None else f"LRFD {self.lrfd:.1f}, "
        return f"<Strength {self.shape}: {lrfd}ASD {self.asd:.1f} kips, {self.limit_state}>"

    @property
    def available(self) -> float:
        """Under the rules' method."""
        return self.lrfd if self.rules.method == "lrfd" and self.lrfd is not None else self.asd

    def curve(self) -> "pd.DataFrame":
        """Columns lc, lrfd and asd, with one effective length for all axes. Without LRFD, lrfd is NaN."""
        return self._curve()

    def _summary(self) -> dict[str, Any]:
        names = (
            "shape", "nominal", "lrfd", "asd", "limit_state", "equation", "slenderness",
            "slenderness_class", "fy", "lcx", "lcy", "lcz", "area", "weight", "connectors",
            "connectors_needed", "critical_load", "crushing_load",
        )  # fmt: skip
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> "pd.DataFrame":
        return _frame([self._summary() | {"spec": self.rules.spec, "remarks": " ".join(self.warnings)}])

    def to_dict(self) -> dict[str, Any]:
        lists = {
            n: [asdict(item) for item in getattr(self, n)] for n in ("limit_states", "elements", "modes")
        }
        return _whole(self._summary() | lists, self.rules, self.warnings)


@dataclass(frozen=True, slots=True)
class Choice:
    series: str
    weight: float  # lb/ft
    check: SegmentCheck

    @property
    def shape(self) -> str:
        return self.check.shape

    def to_dict(self) -> dict[str, Any]:
        names = ("ratio", "required", "available", "combination", "limit_state", "equation", "slenderness")
        return {"shape": self.shape, "series": self.series, "weight": self.weight} | {
            name: getattr(self.check, name) for name in (*names, "fy", "lcx", "lcy", "lcz", "connectors")
        }


@dataclass(frozen=True, repr=False, eq=False)
class Pick(Reportable):
    """The lightest shape of each series that carries the load, from the lightest of all."""

    choices: tuple[Choice, ...]
    rules: Rules
    reasons: tuple[str, ...]  # why there is no choice
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Pick {self.shape}: ratio {self.ratio:.3f}>" if self.choices else "<Pick: no shape fits>"

    @property
    def status(self) -> str:
        return "optimal" if self.choices else "infeasible"

    @property
    def shape(self) -> str | None:
        return self.choices[0].shape if self.choices else None

    @property
    def weight(self) -> float | None:
        """lb/ft."""
        return self.choices[0].weight if self.choices else None

    @property
    def ratio(self) -> float | None:
        return self.choices[0].check.ratio if self.choices else None

    @property
    def required(self) -> float | None:
        return self.choices[0].check.required if self.choices else None

    @property
    def available(self) -> float | None:
        return self.choices[0].check.available if self.choices else None

    @property
    def connectors(self) -> int | None:
        return self.choices[0].check.connectors if self.choices else None

    def to_frame(self) -> "pd.DataFrame":
        if not self.choices:
            return _frame([{"shape": None, "remarks": " ".join(self.reasons)}])
        remarks = {"spec": self.rules.spec, "method": self.rules.method, "remarks": " ".join(self.warnings)}
        return _frame(choice.to_dict() | remarks for choice in self.choices)

    def to_dict(self) -> dict[str, Any]:
        choices = [choice.to_dict() for choice in self.choices]
        best = choices[0] if choices else {"shape": None}
        body = {"status": self.status, **best, "choices": choices, "reasons": self.reasons}
        return _whole(body, self.rules, self.warnings)


@dataclass(frozen=True, slots=True)
class TableColumn:
    """One shape of a load table. A strength is None where the table stops, and for a missing method."""

    shape: str
    weight: float
    fy: float
    area: float
    Ix: float
    Iy: float
    rx: float
    ry: float
    rx_ry: float
    least_r: float
    slender: bool
    connectors: int | None
    asd: tuple[float | None, ...]
    lrfd: tuple[float | None, ...]


@dataclass(frozen=True, repr=False, eq=False)
class LoadTable(Reportable):
    """Available strengths in kips at effective lengths in feet."""

    lc: tuple[float, ...]
    axis: str | None  # the only axis of buckling; None for all
    columns: tuple[TableColumn, ...]
    rules: Rules
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<LoadTable: {len(self.columns)} shapes at {len(self.lc)} lengths>"

    def to_frame(self) -> "pd.DataFrame":
        """One row for each shape and length."""
        marks = {"spec": self.rules.spec, "remarks": " ".join(self.warnings)}
        return _frame(
            {"shape": c.shape, "lc": lc, "asd": asd, "lrfd": lrfd, "fy": c.fy, "slender": c.slender}
            | {"rx_ry": c.rx_ry, "connectors": c.connectors, **marks}
            for c in self.columns
            for lc, asd, lrfd in zip(self.lc, c.asd, c.lrfd, strict=True)
        )

    def to_dict(self) -> dict[str, Any]:
        body = {"lc": self.lc, "axis": self.axis, "shapes": [asdict(column) for column in self.columns]}
        return _whole(body, self.rules, self.warnings)


@dataclass(frozen=True, repr=False, eq=False)
class ValueTable(Reportable):
    """A figure under ASD and LRFD against one argument: the critical stress, or τb. Stresses in ksi."""

    kind: str  # "stress" or "tau-b"
    argument: str  # "slenderness" or "stress"
    fy: float
    rows: tuple[tuple[float, float | None, float | None], ...]  # the argument, ASD, LRFD
    rules: Rules
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<ValueTable {self.kind}: Fy = {self.fy:g} ksi>"

    def _records(self) -> list[dict[str, Any]]:
        return [dict(zip((self.argument, "asd", "lrfd"), row, strict=True)) for row in self.rows]

    def to_frame(self) -> "pd.DataFrame":
        marks = {"fy": self.fy, "spec": self.rules.spec, "remarks": " ".join(self.warnings)}
        return _frame(record | marks for record in self._records())

    def to_dict(self) -> dict[str, Any]:
        return _whole({"table": self.kind, "fy": self.fy, "rows": self._records()}, self.rules, self.warnings)


@dataclass(frozen=True)
class KFactor(Reportable):
    k: float
    ga: float  # after τb
    gb: float
    sway: bool
    tau_b: float
    warnings: tuple[str, ...] = ()

    def to_frame(self) -> "pd.DataFrame":
        return _frame([{name: getattr(self, name) for name in ("k", "ga", "gb", "sway", "tau_b")}])

    def to_dict(self) -> dict[str, Any]:
        return {"format": RESULT_FORMAT, **_json(asdict(self))}


def _whole(body: Mapping[str, Any], rules: Rules, warnings: tuple[str, ...]) -> dict[str, Any]:
    return {"format": RESULT_FORMAT, **_json(body), "rules": rules.to_dict(), "warnings": list(warnings)}
