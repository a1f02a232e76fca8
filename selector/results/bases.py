"""Base plates and the joints that are not designed, as JSON and as tables. And the result for one base."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from selector.bases.building import Bases, Joint
from selector.bases.design import UNCHECKED, Footing, calculation
from selector.bases.forces import Forces
from selector.codes import anchor_rods
from selector.codes.calculation import Step
from selector.results.base import Tabular
from selector.results.records import RESULT_FORMAT, Record, finite
from selector.results.tables import Field, Table, table_of
from selector.rules.settings import Rules
from selector.units import quantity_text, to_units, unit_name

_FORCE_FIELDS = (
    *(Field(name, "force", 1) for name in ("compression", "tension")),
    *(Field(name, "moment", 1) for name in ("mx", "my")),
)
FOOTING_FIELDS = (
    *map(Field, ("solve", "mark", "count", "section", "name")),
    *(Field(name, "size") for name in ("n", "b", "t")),
    Field("fy", "stress"),
    Field("required_t", "size", 3),
    Field("bearing_ratio", decimals=3),
    Field("combination"),
    Field("concrete", "stress"),
    *(Field(f"pedestal_{name}", "size") for name in "nb"),
    Field("rod_grade"),
    *(Field(f"rod_{name}", "size") for name in ("diameter", "spacing", "gage")),
    *(Field(f"rod_{name}", "force", 1) for name in ("tension", "available")),
    Field("weight_lb", "weight", 1, "weight_kg"),
    Field("total_weight_lb", "weight", 1, "total_weight_kg"),
    *_FORCE_FIELDS,
    Field("notes"),
)
JOINT_FIELDS = (
    *map(Field, ("solve", "mark", "count", "joint", "at_level", "upper", "lower", "combination")),
    Field("compression", "force", 1),
    *_FORCE_FIELDS[1:],
)


def _extremes(forces: Forces) -> Record:
    return {field.name: finite(getattr(forces, field.name)) for field in _FORCE_FIELDS}


def forces_record(forces: Forces) -> Record:
    cases = [
        {"combination": c.combination, "p": c.p, "mx": finite(c.mx), "my": finite(c.my)}
        for c in forces.extremes
    ]
    return _extremes(forces) | {"cases": cases}


def footing_record(footing: Footing) -> Record:
    plate, size = footing.plate, footing.plate or footing.tried
    return {
        "mark": footing.mark,
        "name": footing.name,
        "n": size and size.n,
        "b": size and size.b,
        "t": plate and plate.t,
        "fy": plate and footing.fy,
        "required_t": finite(footing.required_t),
        "bearing_ratio": finite(footing.bearing_ratio),
        "rods": footing.rods and {"count": anchor_rods.COUNT, **footing.rods._asdict()},
        "weight_lb": plate and round(plate.weight_lb, 6),
        "notes": list(footing.notes),
        "designed": plate is not None,
        "shape": footing.shape,
        "count": footing.count,
        "total_weight_lb": plate and round(plate.weight_lb * footing.count, 6),
        "concrete": footing.concrete,
        "pedestal": footing.pedestal and [footing.pedestal.n, footing.pedestal.b],
        "combination": footing.combination,
        "forces": forces_record(footing.forces),
    }


def bases_record(bases: Bases) -> Record:
    """The keys that a result gains with base plates."""

    def joint(place: Joint, **more: Any) -> Record:
        return {"mark": place.mark, "count": place.count, **more, "forces": forces_record(place.forces)}

    return {
        "base_plates": list(map(footing_record, bases.footings)),
        "splices": [joint(j, level=j.level, upper=j.upper, lower=j.lower) for j in bases.splices],
        "transfers": [joint(j, shape=j.upper, lands_on=j.lower) for j in bases.transfers],
    }


def takeoff_records(bases: Bases) -> list[Record]:
    records = []
    for name, footings in bases.by_name.items():
        plate, count = footings[0].plate, sum(footing.count for footing in footings)
        assert plate
        size = {"n": plate.n, "b": plate.b, "t": plate.t, "fy": footings[0].fy}
        records.append(
            {"name": name, **size, "pieces": count, "weight_lb": round(plate.weight_lb * count, 6)}
        )
    return records


def footing_row(footing: Footing) -> Record:
    record = footing_record(footing)
    rods = {f"rod_{name}": value for name, value in (record["rods"] or {}).items()}
    # A column named shape would make this sheet look like a schedule to read back.
    return (
        record
        | rods
        | dict(zip(("pedestal_n", "pedestal_b"), record["pedestal"] or (), strict=False))
        | _extremes(footing.forces)
        | {"section": footing.shape, "notes": " ".join(footing.notes)}
    )


def joint_rows(bases: Bases) -> Iterator[Record]:
    """Of all that is not designed, a row for each extreme case."""
    left = [Joint(f.mark, f.count, "", f.shape, "", f.forces) for f in bases.not_designed]
    for kind, joints in (("base", left), ("lands on others", bases.transfers), ("splice", bases.splices)):
        for j in joints:
            about = {
                "mark": j.mark,
                "count": j.count,
                "joint": kind,
                "at_level": j.level,
                "upper": j.upper,
                "lower": j.lower,
            }
            for case in j.forces.extremes:
                yield about | {"combination": case.combination} | _extremes(Forces((case,)))


def plate_cells(bases: Bases) -> dict[str, str]:
    """By mark, its plate in one cell of the schedule."""
    cells = {footing.mark: footing.notes[0] for footing in bases.not_designed}
    for f in bases.footings:
        if f.plate and f.rods:
            n, b, t, rod = (
                f"{to_units(v, 'size', f.rules.units):g}" for v in (*f.plate[:3], f.rods.diameter)
            )
            unit, fy = unit_name("size", f.rules.units), quantity_text(f.fy, "stress", f.rules.units)
            cells[f.mark] = (
                f"{f.name}: {n} x {b} x {t} {unit}, Fy {fy}, four {rod} {unit} Grade {f.rods.grade} rods"
            )
    return cells


@dataclass(frozen=True, repr=False, eq=False)
class BasePlate(Tabular):
    """One column's base. Each key of `to_dict` is also an attribute: `n`, `b`, `t`, `required_t`, `rods` ..."""

    footing: Footing
    rules: Rules
    warnings: tuple[str, ...] = ()

    def __getattr__(self, name: str) -> Any:
        if "footing" in self.__dict__ and name in (record := footing_record(self.footing)):
            return record[name]
        raise AttributeError(name)

    @property
    def calculation(self) -> list[tuple[str, tuple[Step, ...]]]:
        """The sheet in parts, each under its title. Empty where the base is not designed."""
        return calculation(self.footing) if self.footing.plate else []

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            **footing_record(self.footing),
            "unchecked": UNCHECKED,
            "rules": self.rules.to_dict(),
            "warnings": list(self.warnings),
        }

    def to_table(self) -> Table:
        row = footing_row(self.footing)
        return table_of(
            FOOTING_FIELDS, [row | {"notes": f"{row['notes']} {UNCHECKED}".strip()}], self.rules.units
        )

    def __repr__(self) -> str:
        plate = self.footing.plate
        size = f"{plate.n:g} x {plate.b:g} x {plate.t:g} in." if plate else "not designed"
        return f"<BasePlate {self.footing.shape}: {size}>"
