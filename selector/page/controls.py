"""The page's controls, from the declarations of the rules. A new rule gets one without a line here."""

import re
from dataclasses import dataclass
from typing import Any

from selector.readers.options import ReadOptions
from selector.readers.schedule import READER_RULES
from selector.rules.options import Option, options_of, switch
from selector.rules.settings import ALTERNATIVES, Rules
from selector.units import to_units, unit_name

_DECLARED = options_of(Rules) | options_of(ReadOptions)
FILE_OPTIONS = tuple(name for name, (_, option) in _DECLARED.items() if option.metavar == "FILE")
IN_VIEW = {
    "method": "Method",
    "shapes": "Shapes",
    "max_depth": "Depth limit",
    "max_shapes": "Distinct shapes",
    "max_types": "Column types",
    "min_repeat": "Least repetition",
    "splice_every": "Stories per piece",
    "splice_at": "Splice at levels",
}
_LABELS = IN_VIEW | {"sds": "SDS", "omega0": "Overstrength Ω0", "kll": "KLL", "tau_b": "τb"}
# The least, the greatest and the step, in US and in SI units. A typed value may lie outside.
_SLIDERS = {
    "max_depth": ((8, 24, 0.1), (200, 610, 2)),
    "max_shapes": ((1, 25, 1),) * 2,
    "max_types": ((1, 25, 1),) * 2,
    "min_repeat": ((1, 25, 1),) * 2,
}
_LEFT_OUT = ("solver", "jobs")  # the page runs the built-in solver, on one core


def label_of(name: str) -> str:
    """Of a rule, or of a zone's, such as lobby.max_depth."""
    zone, _, rule = name.rpartition(".")
    return (_LABELS.get(rule) or rule.replace("_", " ").capitalize()) + (zone and f" of {zone}")


@dataclass(frozen=True)
class Control:
    name: str
    default: Any
    option: Option

    @property
    def label(self) -> str:
        return label_of(self.name)

    @property
    def choices(self) -> tuple[str, ...]:
        return ("on", "off") if self.option.parse is switch else getattr(self.option.parse, "choices", ())

    @property
    def is_file(self) -> bool:
        return self.name in FILE_OPTIONS

    @property
    def facts(self) -> dict[str, Any]:
        """What the script needs to know of it."""
        kind, sliders = self.option.kind, _SLIDERS.get(self.name)
        return {
            "label": self.label,
            "unit": {"us": unit_name(kind, "us"), "si": unit_name(kind, "si")},
            "slider": sliders and dict(zip(("us", "si"), sliders, strict=True)),
            "liftable": self.default is None,
            "replaces": [other for pair in ALTERNATIVES if self.name in pair for other in pair - {self.name}],
        }


CONTROLS = {
    name: Control(name, default, option)
    for name, (default, option) in _DECLARED.items()
    if option.flag and name not in _LEFT_OUT
}
# `fy` and `grade` bear on the reading too, but a user looks for them under strength.
READING = [name for name in (*READER_RULES, *options_of(ReadOptions)) if name not in ("fy", "grade")]


def folded() -> dict[str, list[Control]]:
    """The rules that are neither in view nor about reading, under the names of the classes that declare them."""
    groups: dict[str, list[Control]] = {}
    for name in options_of(Rules):
        if name in CONTROLS and name not in (*IN_VIEW, *READING):
            holder = next(each for each in Rules.__mro__ if name in vars(each).get("__annotations__", ()))
            title = re.sub("(?<=.)(?=[A-Z])", " ", holder.__name__).capitalize()
            groups.setdefault(title, []).append(CONTROLS[name])
    return groups


def in_force(rules: Rules) -> dict[str, Any]:
    """What each control shows under these rules: its value in words, and a slider's place."""
    places = {name: getattr(rules, name) for name in _SLIDERS}
    return {
        "texts": {name: rules.text_of(name) for name in options_of(Rules) if name in CONTROLS},
        "places": {
            name: value and to_units(value, CONTROLS[name].option.kind, rules.units)
            for name, value in places.items()
        },
    }
