"""The compressive strength of one member, with every limit state."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from selector.api.members.one_row import CONTINUOUS, in_flags, one_member, own_neighbours, rules_from
from selector.building.member import MEMBER_COLUMNS
from selector.checks.fabrication import handling_warnings
from selector.codes import euler
from selector.codes.calculation import SCRATCH, Calculation
from selector.codes.compression import OUT_OF_RANGE, Compression, available_strength, compression, describe
from selector.codes.e2 import PREFERRED_SLENDERNESS
from selector.codes.strut import Curve
from selector.errors import InputError
from selector.grid.axial import AxialTable
from selector.grid.stock import known_sections
from selector.grid.struts import pinned_strut
from selector.results.members import BucklingMode, ElementCheck, LimitState, Strength
from selector.rules.settings import Rules, Settings
from selector.shapes.builtup import Section, built_up
from selector.shapes.names import find_shape
from selector.shapes.sections import Sections

if TYPE_CHECKING:
    import pandas as pd

_TIMBER = re.compile(r"timber\s*(.+?)\s*[x×]\s*(.+)", re.IGNORECASE)


def strength(shape: str | Section, *, settings: Settings = None, **options: Any) -> Strength:
    """The compressive strength of one shape, or of a result of `built_up`.

    Give `lc`, or `lcx` and `lcy` (and `lcz`), or a `length` with any of the schedule's member columns (`kx`,
    `ends_y`, `braces_y`, `ga_x` ...). Any rule may be given too: `fy`, `spec`, `connectors` ...
    A shape such as "timber 3x7" also takes `e` and `fc`.
    """
    shape = _timber(shape, settings, options) or shape
    with in_flags():
        building, rules = one_member(MEMBER_COLUMNS, settings, options | {"shapes": [shape]})
        known = known_sections(rules)
        s = known.take(np.array([find_shape(str(shape), known)]))
        table = AxialTable(building, rules, s, None, np.ones((1, 1), dtype=bool))
    first, calc = np.zeros(1, dtype=np.intp), Calculation()
    neighbours = own_neighbours(building, table, first)
    column = table.compression(first, first, neighbours, calc)
    label, area = str(s.label[0]), _one(s.area)
    if fault := int(_one(column.out_of_range)):
        raise InputError(f"{label} has no strength by Chapter E: {OUT_OF_RANGE[fault]}.")
    if not _one(column.nominal) > 0:
        raise InputError(f"{label} has no strength at this length. Check the length and its unit.")

    b, m = column.buckling, column.strut
    detail = table.pairs(first, first, neighbours)[1][0]
    slenderness = _one(b.slenderness)
    warnings = [*table.warnings, *(f"{label}: {fault}." for fault in detail.faults)]
    if slenderness > PREFERRED_SLENDERNESS:
        warnings.append(
            f"Lc/r is {slenderness:.0f}, above the {PREFERRED_SLENDERNESS:.0f} that is preferred."
        )
    warnings += handling_warnings(s, building.segments[0].height, lambda _: label)
    if neighbours:
        warnings.append(CONTINUOUS)
    if rules.tau_b:
        warnings.append("τb needs a load, so it is 1 here. Use pick, or kfactor with --load.")
    connectors, needed = (
        None if np.isnan(n).any() else int(_one(n)) for n in (b.connectors, b.connectors_needed)
    )
    return Strength(
        shape=label,
        **_strengths(column.curve, calc),
        limit_state=detail.limit_state,
        equation=detail.equation,
        slenderness=slenderness,
        slenderness_class=euler.slenderness_class(slenderness),
        fy=_one(m.Fy),
        lcx=_one(m.lcx),
        lcy=_one(m.lcy),
        lcz=_one(m.lcz),
        area=area,
        weight=_one(s.weight),
        limit_states=tuple(_limit_states(column, rules.spec)),
        elements=tuple(
            ElementCheck(str(name[0]), _one(ratio), _one(limit), _one(ratio) > _one(limit))
            for name, ratio, limit in column.width_checks()
        ),
        connectors=connectors,
        connectors_needed=needed,
        critical_load=min(_one(b.Fex), _one(b.Fey), _one(b.Fet)) * area,
        crushing_load=_one(m.Fy) * area,
        modes=tuple(_euler_modes(column, area)) if rules.spec == "euler" else (),
        rules=rules,
        warnings=tuple(warnings),
        steps=calc.steps(1)[0],
        _curve=partial(_curve, s, rules, max(_one(m.lcx), _one(m.lcy))),
    )


def _one(values: Any) -> float:
    return float(np.asarray(values).item())


def _timber(shape: object, settings: Settings, options: dict[str, Any]) -> Section | None:
    sizes = {name: value for name in ("e", "fc") if (value := options.pop(name, None)) is not None}
    if isinstance(shape, str) and (match := _TIMBER.fullmatch(shape.strip())):
        units = rules_from(settings, {"units": options["units"]} if options.get("units") else {}).units
        return built_up("timber", name=shape, units=units, width=match[1], depth=match[2], **sizes)
    if sizes:
        raise InputError(
            '--e and --fc are for a timber post, named as in "timber 3x7". For steel, give --fy.'
        )
    return None


def _strengths(curve: Curve, calc: Calculation = SCRATCH) -> dict[str, Any]:
    return {
        "nominal": _one(curve.nominal),
        "lrfd": _one(available_strength(curve, "lrfd", calc)) if curve.allowable is None else None,
        "asd": _one(available_strength(curve, "asd", calc)),
    }


def _limit_states(column: Compression, spec: str) -> Iterator[LimitState]:
    """Under `euler` a mode may end in crushing, and keeps its own name all the same."""
    governing = _one(column.governing.mode)
    for resistance, applies in column.limit_states():
        if applies.all():
            name, equation = describe(int(_one(resistance.state)) | (spec == "euler"), spec)
            governs = _one(resistance.mode) == governing and (
                spec != "euler" or bool(column.curve.elastic.all())
            )
            yield LimitState(
                name, equation, _one(resistance.Fe), **_strengths(resistance.curve), governs=governs
            )


def _euler_modes(column: Compression, area: float) -> Iterator[BucklingMode]:
    axes = "wz" if column.sections.single_angle.all() else "xy"
    for axis, Fe in zip(axes, (column.buckling.Fex, column.buckling.Fey), strict=True):
        for number in (1, 2, 3):
            yield BucklingMode(axis, number, euler.mode_load(_one(Fe) * area, number))


def _curve(s: Sections, rules: Rules, at_least: float) -> "pd.DataFrame":
    import pandas as pd

    lc = np.linspace(0.0, max(PREFERRED_SLENDERNESS * min(_one(s.r1), _one(s.r2)) / 12, at_least), 121)
    curve = compression(s, pinned_strut(s, rules, lc), rules.spec).curve
    lrfd = available_strength(curve, "lrfd") if curve.allowable is None else np.nan
    return pd.DataFrame({"lc": lc, "lrfd": lrfd, "asd": available_strength(curve, "asd")})
