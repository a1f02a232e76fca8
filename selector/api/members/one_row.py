"""A member given by keywords, as a building of one row: so it is checked by the code that checks buildings."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from selector.building.building import Building
from selector.building.lateral import read_lateral
from selector.building.loading import read_loading
from selector.building.member import read_member
from selector.building.rows import Column, Row
from selector.building.segment import Segment
from selector.errors import Fault, InputError, refuse, suggestion
from selector.grid.axial import AxialTable
from selector.grid.struts import Neighbours
from selector.readers.options import ReadOptions
from selector.rules.options import options_of, quantity
from selector.rules.settings import Rules, Settings, load_settings, make_rules
from selector.rules.strength_rules import parse_count
from selector.shell import flag_of
from selector.units import Units, parse_quantity

SOURCE = "the member"
LENGTH = Column(
    "length", "length", "The member's length, where K factors or braces need it.", least="positive"
)
CONTINUOUS = "The column is taken to run on in the same shape past each joint whose girders are given."
_NEEDS_LENGTH = ("k", "ends_", "braces_", "sway_", "ga_", "gb_", "base_", "girders_", "girders_bottom_")


def rules_from(settings: Settings, options: dict[str, Any]) -> Rules:
    """The rules of a call that has no building."""
    reading = options_of(ReadOptions)
    saved = {name: value for name, value in load_settings(settings).items() if name not in reading}
    return make_rules(saved, options)


@contextmanager
def in_flags() -> Iterator[None]:
    """Word a refusal by flags, since the user has seen no rows or columns."""
    try:
        yield
    except InputError as error:
        source = "" if error.source == SOURCE else error.source
        raise InputError(*map(_by_flag, error.faults), source=source) from None


def _by_flag(fault: Fault) -> Fault:
    cause = f"{flag_of(fault.column)}: {fault.cause}" if fault.column else fault.cause
    return Fault(cause, fault.kind, cure=fault.cure)


def one_member(
    columns: Sequence[Column], settings: Settings, keywords: Mapping[str, Any]
) -> tuple[Building, Rules]:
    """Sort the keywords into rules and the cells of a row."""
    declared = {column.name: column for column in (LENGTH, *columns) if column.name not in options_of(Rules)}
    given = {
        "length" if name == "height" else name: value for name, value in keywords.items() if value is not None
    }
    names = [*declared, *options_of(Rules)]
    refuse(
        SOURCE,
        [
            Fault(f"{name!r} is not an option.{suggestion(name, names)}")
            for name in given
            if name not in names
        ],
    )
    rules = rules_from(settings, {name: value for name, value in given.items() if name not in declared})
    values, problems = {}, []
    for name in filter(declared.__contains__, given):
        try:
            values[name] = _cell(declared[name], given[name], rules.units)
        except InputError as error:
            problems.append(Fault(str(error), "cell", column=name))
    refuse(SOURCE, problems)
    length = values.pop("length") if "length" in values else _length_from_axes(values)
    row = Row(1, {"mark": SOURCE, "height": length, **values})
    member, loading = read_member(row, length, problems), read_loading([row], problems)
    segment = Segment(SOURCE, "", 0, length, 1, member, loading, (row,), lateral=read_lateral(row, problems))
    refuse(SOURCE, problems)
    return Building((segment,), ("",), SOURCE), rules


def own_neighbours(building: Building, table: AxialTable, shapes: Any) -> Neighbours | None:
    """Nothing is known of the columns above and below, and to leave them out would be unsafe."""
    frames = filter(None, building.segments[0].member.frames)
    if not any(isinstance(end, str) for frame in frames for end in (frame.top, frame.bottom)):
        return None
    stiffness = table.stiffness(np.zeros_like(shapes), shapes)
    return Neighbours(stiffness, stiffness)


def _length_from_axes(values: dict[str, Any]) -> float:
    """Without a length, each axis is unbraced over its effective length."""
    for axis in "xy":
        factors = values.keys() & {"k", "ends", *(prefix + axis for prefix in _NEEDS_LENGTH)}
        effective = values.get(f"lc{axis}", values.get("lc"))
        if f"l{axis}" not in values and (effective is None or (factors and f"lc{axis}" not in values)):
            raise InputError(
                f"{flag_of(min(factors))} needs the member's --length."
                if factors
                else f"No length is given about {axis}. Give --lc, --length or --lc{axis}, which is 0 where that"
                " axis is braced all along."
            )
        if f"braces_{axis}" in values:
            raise InputError(f"--braces-{axis} needs the member's --length.")
        values.setdefault(f"l{axis}", effective)
    if "braces_z" in values:
        raise InputError("--braces-z needs the member's --length.")
    if "lcz" in values:
        values.setdefault("lz", values["lcz"])
    return float(max(values["lx"], values["ly"], values.get("lz", 0.0)))


def _cell(column: Column, value: Any, units: Units) -> Any:
    if column.kind == "text" or column.kind == "rectangle":
        several = isinstance(value, list | tuple)
        return "; ".join(map(str, value)) if several else str(value).strip()
    if column.kind == "whole":
        return parse_count(value)
    if column.kind == "lengths":
        items = (
            value
            if isinstance(value, Iterable) and not isinstance(value, str)
            else re.split("[,;]", str(value))
        )
        return tuple(parse_quantity(item, "length", units) for item in items)
    if column.least == "any":
        return parse_quantity(value, column.kind, units)
    return quantity(column.kind, zero=column.least == "zero")(value, units)
