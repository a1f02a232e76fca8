"""How an option is declared: once, as a dataclass field, for the flag, the keyword and the settings key."""

import dataclasses
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from selector.errors import InputError, suggestion
from selector.shell import BLANK, flag_of
from selector.units import Kind, Units, parse_quantity

T = TypeVar("T")
Parser = Callable[[Any, Units], Any]


@dataclass(frozen=True)
class Option:
    parse: Parser  # from text, TOML or Python to the inside value; raises InputError
    help: str
    metavar: str
    kind: Kind = "number"
    when: Callable[[Any], bool] | None = None  # whether it has any effect under these rules
    flag: bool = True  # false for tables, which only a settings file or Python can hold


def option(default: T, parse: Parser, help: str, metavar: str, **more: Any) -> T:
    return dataclasses.field(default=default, metadata={"option": Option(parse, help, metavar, **more)})


def options_of(holder: Any) -> dict[str, tuple[Any, Option]]:
    """Each option of a dataclass: its default and its declaration."""
    return {f.name: (f.default, f.metadata["option"]) for f in dataclasses.fields(holder) if f.metadata}


def key_of(name: str) -> str:
    return name.strip().lstrip("-").replace("-", "_")


def is_none(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() == "none")


def parse_options(holder: Any, given: Mapping[str, object], units: Units) -> dict[str, Any]:
    """Inside values for the options given. None means the default; the word 'none' lifts a limit."""
    declared = options_of(holder)
    parsed, problems = {}, []
    for name, value in given.items():
        if name not in declared:
            problems.append(f"{name!r} is not an option.{suggestion(name, declared)}")
            continue
        default, declaration = declared[name]
        try:
            if isinstance(value, str) and BLANK in re.split("[=,() ]", value):
                raise InputError(f"fill in the blank in {value!r}.")
            lifted = value is None or (
                default is None and is_none(value) and "none" not in declaration.metavar
            )
            parsed[name] = default if lifted else declaration.parse(value, units)
        except InputError as error:
            problems.append(f"{flag_of(name)}: {error}")
    if problems:
        raise InputError("\n".join(problems))
    return parsed


def offering(parse: T, choices: tuple[str, ...]) -> T:
    """A parser that tells a form which words it takes."""
    vars(parse)["choices"] = choices
    return parse


def choice(*allowed: str) -> Parser:
    def parse(value: object, _: Units) -> str:
        word = str(value).strip().lower()
        if word not in allowed:
            raise InputError(f"{value!r} is not one of {', '.join(allowed)}.")
        return word

    return offering(parse, allowed)


def quantity(kind: Kind, *, zero: bool = False, most: float = float("inf")) -> Parser:
    """A positive quantity, or with `zero` one that is not negative."""

    def parse(value: object, units: Units) -> float:
        number = parse_quantity(value, kind, units)
        if number < 0 or (number == 0 and not zero):
            raise InputError(f"{value} must be {'zero or more' if zero else 'more than zero'}.")
        if number > most:
            raise InputError(f"{value} must be at most {most:g}.")
        return number

    return parse


def whole(value: object, _: Units) -> int:
    """A whole number from 1."""
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}(\.0*)?", str(value).strip()):
        raise InputError(f"{value} must be a whole number, 1 or more and under a billion.")
    return int(float(str(value)))


def switch(value: object, units: Units) -> bool:
    return choice("on", "off", "true", "false", "yes", "no")(value, units) in ("on", "true", "yes")


def text(value: object, _: Units) -> str:
    return str(value).strip()


def number_range(text: str, most: int) -> list[float]:
    """From '2..12' or '10..15:0.5', both ends included."""
    try:
        start, stop, *rest = map(float, re.split(r"\.\.|:", text))
        (step,) = rest or [1.0]
        count = math.floor((stop - start) / step + 1e-9) + 1
    except (ValueError, ArithmeticError):
        count = 0
    if not 0 < count <= most:
        raise InputError(
            f"{text!r} is not a range that rises and keeps to the limit of {most:,} values."
            " Write 2..12, or 10..15:0.5 with a step."
        )
    return [round(start + i * step, 9) for i in range(count)]


def names(value: object, _: Units = "us") -> tuple[str, ...]:
    """A list, or one text with commas or semicolons."""
    items = (
        value if isinstance(value, Iterable) and not isinstance(value, str) else re.split("[,;]", str(value))
    )
    words = tuple(word for item in items if (word := str(item).strip()))
    if not words:
        raise InputError("the list is empty. Give at least one name.")
    return words
