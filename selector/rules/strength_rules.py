"""The rules that decide a shape's strength, and which shapes exist."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from selector.errors import InputError
from selector.rules.options import choice, names, offering, option, quantity, switch
from selector.rules.steels import DEFAULT_FY, parse_fy, parse_grades
from selector.units import Units

if TYPE_CHECKING:
    from selector.shapes.builtup import Section

ASD_ONLY = ("asd-89", "euler")
CONNECTOR_TYPES = ("welded", "pretensioned", "snug-tight")
ANGLE_METHODS = ("concentric", "planar", "space")
LEGS = ("long", "short")
_SPELLINGS = {"snug": "snug-tight", "e5a": "planar", "e5b": "space", "box": "space"}


def one_of(*allowed: str) -> Callable[..., str]:
    def parse(value: object, _: object = None) -> str:
        word = re.sub(r"[\s_]+", "-", str(value).strip().lower())
        word = _SPELLINGS.get(word, word)
        if word not in allowed:
            raise InputError(f"{value!r} is not one of {', '.join(allowed)}.")
        return word

    return offering(parse, allowed)


class _Unsaid(str):
    """A default that can be told from the same word typed."""


@dataclass(frozen=True)
class OwnSections:
    sections: tuple["Section", ...]

    def to_setting(self) -> dict[str, Any]:
        return {section.name: section.to_setting() for section in self.sections}

    def __str__(self) -> str:
        return ",".join(section.name for section in self.sections)


def _sections(value: object, units: Units) -> OwnSections:
    """A table of definitions by name, or results of `built_up`."""
    from selector.shapes.builtup import Section, built_up

    if isinstance(value, OwnSections):
        return value
    if isinstance(value, Mapping) and all(isinstance(table, Mapping) for table in value.values()):
        value = [
            built_up(**{"kind": "", "units": units, **table, "name": name}) for name, table in value.items()
        ]
    items: list[Any] = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not all(isinstance(item, Section) for item in items):
        raise InputError("give a table such as [sections.BOX1] for each section, or results of built_up().")
    distinct = tuple(dict.fromkeys(items))
    if len({section.name.casefold() for section in distinct}) < len(distinct):
        raise InputError("two sections have one name. Rename one of them.")
    return OwnSections(distinct)


def with_own_sections(given: Mapping[str, Any]) -> dict[str, Any]:
    """Raw rules in which each result of `built_up` among `shapes` is also one of `sections`."""
    shapes = given.get("shapes")
    items = shapes if isinstance(shapes, list | tuple | set) else [shapes]
    own = [item for item in items if hasattr(item, "definition")]
    if not own:
        return dict(given)
    units: Units = "si" if str(given.get("units")).strip().lower() == "si" else "us"
    return {**given, "sections": [*_sections(given.get("sections") or (), units).sections, *own]}


def parse_count(value: object, _: Units = "us") -> int:
    if not re.fullmatch(r"[0-9]{1,6}(\.0*)?", str(value).strip()):
        raise InputError(f"{value} must be a whole number, 0 or more.")
    return int(float(str(value)))


def _factor_of_safety(value: object, units: Units) -> float:
    if (factor := quantity("number")(value, units)) < 1:
        raise InputError(f"{value} must be 1 or more.")
    return float(factor)


def _if_given(name: str, parse: Any, help: str, metavar: str, **more: Any) -> Any:
    return option(None, parse, help, metavar, when=lambda rules: getattr(rules, name) is not None, **more)


@dataclass(frozen=True)
class StrengthRules:
    method: str = option(
        _Unsaid("lrfd"), choice("lrfd", "asd"), "Design method; asd-89 and euler mean asd.", "lrfd|asd"
    )
    spec: str = option("360-22", choice(*DEFAULT_FY), f"One of {', '.join(DEFAULT_FY)}.", "EDITION")
    seismic_spec: str = option(
        "341-22",
        choice("341-22", "341-16"),
        "The Seismic Provisions, for columns with a ductility or a system.",
        "341-22|341-16",
        when=lambda r: r.seismic_spec != "341-22",
    )
    fy: float | None = _if_given(
        "fy", parse_fy, "Yield stress, in place of the usual grades.", "KSI", kind="stress"
    )
    grade: tuple[str, ...] | None = _if_given(
        "grade", parse_grades, "Steel by name: A992, or A913-65,A500-C for open and hollow shapes.", "LIST"
    )
    k_values: str = option(
        "recommended",
        choice("recommended", "theoretical"),
        "K of ideal ends: recommended or theoretical.",
        "WHICH",
    )
    tau_b: bool = option(False, switch, "Reduce G by τb in the alignment charts.", "on|off")
    connectors: int | None = _if_given(
        "connectors", parse_count, "Intermediate connectors of a built-up member; by default the fewest.", "N"
    )
    connector_type: str | None = _if_given(
        "connector_type", one_of(*CONNECTOR_TYPES), "welded (assumed), pretensioned or snug-tight.", "TYPE"
    )
    angle_method: str | None = _if_given(
        "angle_method",
        one_of(*ANGLE_METHODS),
        "Single angles: concentric (assumed), or planar or space by E5.",
        "HOW",
    )
    connected_leg: str | None = _if_given(
        "connected_leg", one_of(*LEGS), "The loaded leg under E5.", "long|short"
    )
    slender_elements: str = option(
        "allow",
        choice("allow", "avoid"),
        "Whether a shape with slender elements may be used.",
        "allow|avoid",
        when=lambda r: r.slender_elements != "allow",
    )
    hss_stress: str = option(
        "iterated",
        choice("iterated", "fy"),
        "360-10: the stress f for the effective widths of HSS walls.",
        "iterated|fy",
        when=lambda r: r.spec == "360-10",
    )
    factor_of_safety: float = option(
        3.0,
        _factor_of_safety,
        "euler: the factor on the buckling load.",
        "FS",
        when=lambda r: r.spec == "euler",
    )
    stock: tuple[str, ...] | None = _if_given(
        "stock", names, "Choose only among these shapes or series.", "LIST"
    )
    sections: OwnSections | None = _if_given(
        "sections", _sections, "The firm's own sections.", "TABLE", flag=False
    )

    def validate_strength(self) -> None:
        """Settle the method, and refuse combinations of these rules that contradict each other."""
        if isinstance(self.method, _Unsaid):
            object.__setattr__(self, "method", "asd" if self.spec in ASD_ONLY else "lrfd")
        if self.method == "lrfd" and self.spec in ASD_ONLY:
            raise InputError(f"--spec {self.spec} has no LRFD. Use --method asd, or a 360 edition.")
        if self.fy is not None and self.grade is not None:
            raise InputError("Give --fy or --grade, not both.")
