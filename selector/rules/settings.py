"""All rules in one frozen record, made from flags, keywords and a settings file."""

import codecs
import os
import tomllib
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from selector.errors import InputError
from selector.rules.base_rules import BaseRules
from selector.rules.load_rules import LoadRules
from selector.rules.options import choice, key_of, option, options_of, parse_options
from selector.rules.schedule_rules import PIECE_LIMITS, ScheduleRules, SearchRules
from selector.rules.strength_rules import StrengthRules, with_own_sections
from selector.rules.title_block import TitleBlock
from selector.rules.zones import ZoneRule, Zones, zones_once_read
from selector.units import Units, quantity_text, to_units, unit_name

SETTINGS_FORMAT = 1
DEEPEST_NESTING = 20  # lists and tables, one inside another
ALTERNATIVES = ({"splice_every", "splice_at"}, {"fy", "grade"})  # each two ways to give one rule
Settings = str | os.PathLike[str] | Mapping[str, Any] | None


@dataclass(frozen=True)
class Rules(TitleBlock, SearchRules, BaseRules, ScheduleRules, LoadRules, StrengthRules):
    units: Units = option(
        "us", choice("us", "si"), "Units of bare numbers and of reports.", "us|si", when=lambda _: False
    )
    zones: Zones | None = option(
        None, zones_once_read, "Marks and levels with rules of their own.", "TABLE",
        flag=False, when=lambda rules: rules.zones is not None,
    )  # fmt: skip

    def __post_init__(self) -> None:
        self.validate_strength()
        self.validate_schedule()

    def in_force(self) -> dict[str, Any]:
        """The rules that have an effect, defaults included, as inside values."""
        return {
            name: getattr(self, name)
            for name, (_, o) in options_of(self).items()
            if not o.when or o.when(self)
        }

    def to_dict(self) -> dict[str, Any]:
        """The rules in force for JSON, in US units."""
        return {name: plain(value) for name, value in self.in_force().items()}

    def describe(self, among: Container[str] | None = None) -> dict[str, str]:
        """The rules in force in words, by flag name, in the user's units: all, or those `among` some names."""
        rules = (name for name in self.in_force() if name not in options_of(TitleBlock))
        said = {n.replace("_", "-"): self.text_of(n) for n in rules if among is None or n in among}
        return said | self.zones.describe(self.units) if self.zones and "zones" in said else said

    def zone_rule(self, name: str) -> ZoneRule | None:
        """The rule that a name such as 'lobby.max_depth' stands for, if the zone has it."""
        zone_name, _, column = name.rpartition(".")
        zone = self.zones and self.zones.named(zone_name)
        return zone.rule(column) if zone else None

    def value_of(self, name: str) -> Any:
        """The inside value of a rule, or of a zone's."""
        if "." not in name:
            return getattr(self, name)
        return rule.value if (rule := self.zone_rule(name)) else None

    def with_limit(self, name: str, size: float) -> "Rules":
        """With another limit on a size, for the building or for a zone."""
        zone_name, _, column = name.rpartition(".")
        if self.zones and (zone := self.zones.named(zone_name)):
            rule = ZoneRule(column, size, PIECE_LIMITS[column].kind)
            return replace(self, zones=self.zones.with_zone(zone.with_rule(rule)))
        changed: dict[str, Any] = {name: size}
        return replace(self, **changed)

    def text_of(self, name: str) -> str:
        if rule := self.zone_rule(name):
            return rule.text(self.units)
        value = self.value_of(name)
        if value is None:
            return "none"
        if isinstance(value, bool):
            return "on" if value else "off"
        if isinstance(value, float):
            return quantity_text(value, options_of(self)[name][1].kind, self.units)
        if name == "price":
            unit = unit_name("tonnage", self.units).removesuffix("s")
            return f"{value.times(1 / to_units(1.0, 'tonnage', self.units))} per {unit}"
        return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)

    def to_settings(self) -> dict[str, Any]:
        """The rules that differ from the defaults, in a form that reads back the same under any units."""
        saved: dict[str, Any] = {}
        for name, value in self.in_force().items():
            default, declaration = options_of(self)[name]
            # Who must prove the optimum belongs to the job. Solvers, cores and patience belong to the machine.
            if value == default or (name in options_of(SearchRules) and name != "search"):
                continue
            if isinstance(value, float) and declaration.kind != "number":
                saved[name] = f"{value!r} {unit_name(declaration.kind, 'us')}"
            elif name == "price":
                saved[name] = {family: f"{rate!r}/ton" for family, rate in value.by_family}
            else:
                saved[name] = "none" if value is None else plain(value)
        return saved


def rules_help() -> dict[str, str]:
    """What each rule means, with its default."""
    defaults = Rules()
    return {
        name: declared.help if default is None else f"{declared.help} Default: {defaults.text_of(name)}"
        for name, (default, declared) in options_of(Rules).items()
    }


def plain(value: Any) -> Any:
    """A rule's value as JSON holds it. A structured value offers `to_setting()`."""
    if hasattr(value, "to_setting"):
        return value.to_setting()
    return [plain(item) for item in value] if isinstance(value, tuple) else value


def load_settings(settings: Settings) -> dict[str, Any]:
    """The keys of a TOML file, or of a mapping, with dashes as underscores."""
    if settings is None or isinstance(settings, Mapping):
        table = settings or {}
    else:
        try:
            data = Path(settings).read_bytes()
            # Windows PowerShell's > writes UTF-16.
            wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            table = tomllib.loads(data.decode("utf-16" if wide else "utf-8-sig"))
            check_nesting(table)
        except RecursionError:
            raise InputError(
                f"{settings}: lists or tables are nested more than {DEEPEST_NESTING} deep. Check the brackets."
            ) from None
        except OSError as error:
            raise InputError(f"{settings}: cannot read the settings file ({error.strerror}).") from None
        except ValueError as error:
            raise InputError(f"{settings}: not TOML in UTF-8 ({error}).") from None
    by_key = {key_of(str(name)): value for name, value in table.items()}
    if len(by_key) < len(table):
        raise InputError(f"{settings}: a key stands twice, with a dash and with an underscore. Keep one.")
    if by_key.pop("format", SETTINGS_FORMAT) != SETTINGS_FORMAT:
        raise InputError(f"{settings}: only format {SETTINGS_FORMAT} is known. Upgrade column-selector.")
    return by_key


def check_nesting(value: object, depth: int = 0) -> None:
    """tomllib reads values that are too deep to print in a message."""
    if depth > DEEPEST_NESTING:
        raise RecursionError
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            check_nesting(item, depth + 1)


def make_rules(*layers: Mapping[str, Any]) -> Rules:
    """Rules from layers of raw values. A later layer overrules an earlier one."""
    given: dict[str, Any] = {}
    for layer in layers:
        if layer.get("splice_every") is not None:
            if layer.get("splice_at") not in (None, "none"):
                raise InputError("Give --splice-every or --splice-at, not both.")
            given.pop("splice_at", None)
        if layer.get("fy") is not None or layer.get("grade") is not None:
            given.pop("fy", None)
            given.pop("grade", None)
        given |= layer
    units = cast(Units, parse_options(Rules, {"units": given.get("units")}, "us")["units"])
    parsed = parse_options(Rules, with_own_sections(given), units)
    return Rules(**parsed, has_own_time_limit=given.get("time_limit") is not None)
