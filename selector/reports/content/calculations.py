"""Calculation sheets in words. Every value is a recorded step of the code that checked the member."""

import math
import re
from collections.abc import Hashable, Iterable
from itertools import groupby
from typing import Any, NamedTuple

from selector.building.pieces import Piece
from selector.checks.checker import SegmentCheck
from selector.codes.calculation import Step
from selector.reports.content import notation, summary
from selector.results.schedule import Result
from selector.units import UNITS, Units, quantity_text

SI_REMARK = "The equations run in the specification's US units. Each result is also given in SI."
_INPUT = re.compile(r"\{(\w+)\}")
_MM = UNITS["size"][2]
_IN_SI = {us: (si, factor) for us, si, factor in UNITS.values() if us} | {
    "in.³": ("mm³", _MM**3),
    "in.⁶": ("mm⁶", _MM**6),
    "kip-in./in.": ("kN-m/m", UNITS["force"][2]),
    "kips/in.": ("kN/mm", UNITS["force"][2] / _MM),
    "kip-in.": (UNITS["moment"][1], UNITS["moment"][2] / 12),
}
_PRINTED = {
    "alpha": "α",
    "OMEGA": "Ω",
    "tau_b": "τb",
    "fc": "f'c",
    "fpmax": "fp,max",
    "confinement": "√(A2/A1)",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Line(NamedTuple):
    symbol: str
    formula: str  # in symbols, or the remark on a given value
    worked: str  # with the values put in; empty for a given value
    value: str
    equation: str


def number(value: float) -> str:
    """Four figures, which is enough to follow a line on a calculator."""
    if not math.isfinite(value):
        return "n/a" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if 999.95 <= abs(value) < 1e7:
        return f"{value:,.0f}"
    digits, _, power = f"{value:z.4g}".partition("e")
    return f"{digits}×10{str(int(power)).translate(_RAISED)}" if power else digits


def line_of(step: Step, units: Units) -> Line:
    def put_in(match: re.Match[str]) -> str:
        text = number(step.inputs[match[1]])
        return f"({text})" if text[0] == "-" or "×" in text else text

    value = f"{number(step.value)} {step.unit}".rstrip()
    if step.symbol.lower() == "ratio":
        value = notation.ratio_text(step.value)
    if units == "si" and step.unit in _IN_SI:
        unit, factor = _IN_SI[step.unit]
        value += f" = {number(step.value * factor)} {unit}"
    if not step.inputs:
        return Line(step.symbol, step.formula, "", value, step.equation)
    symbols = _INPUT.sub(lambda match: _symbol(match[1]), step.formula)
    return Line(step.symbol, symbols, _INPUT.sub(put_in, step.formula), value, step.equation)


def _symbol(argument: str) -> str:
    """An argument's name as the specification prints it."""
    return _PRINTED.get(argument) or (f"({argument.replace('_', '/')})" if "_" in argument else argument)


def blocks(steps: Iterable[Step], units: Units) -> list[tuple[str, list[Line]]]:
    return [
        (heading, [line_of(step, units) for step in block])
        for heading, block in groupby(steps, key=lambda step: step.heading)
    ]


def _stub(result: Result, piece: Piece) -> str:
    """A piece that reaches above its top floor is checked in a story that is on another sheet."""
    if not (piece.spliced_above and result.rules.splice_height):
        return ""
    top, above = (result.segments[i] for i in (piece.segments[-1], piece.segments.stop))
    return (
        f" It runs {quantity_text(result.rules.splice_height, 'length', result.rules.units)} above"
        f" {top.segment.level} to its splice, so {top.shape} is also checked with the whole length and loads of"
        f" {above.segment.name}. The ratio here leaves that check out; a failure shows on the piece above."
    )


class _Pool(dict[Hashable, int]):
    """Numbers each distinct value as it is first seen."""

    def __missing__(self, value: Hashable) -> int:
        self[value] = len(self)
        return self[value]


class CalculationSheets:
    """The sheets of whole buildings, for sheet.js to show.

    Most lines recur from segment to segment. Each distinct text, line and block is stored once and
    referred to by number, which is what keeps a tower's page small.
    """

    def __init__(self) -> None:
        self._texts, self._lines, self._blocks = _Pool(), _Pool(), _Pool()
        self._seen: dict[Hashable, int] = {}
        self._pieces: list[list[Any]] = []

    def add(self, result: Result, context: str, only: Iterable[int] | None = None) -> int:
        """Store all of the result's pieces, or `only` some. Gives the number of the first."""
        first, units, text = len(self._pieces), result.rules.units, self._texts
        for n in range(len(result.pieces)) if only is None else only:
            sized = result.pieces[n]
            checks = [result.segments[i] for i in sized.piece.segments]
            size = notation.amount(sized.piece.length, "length", units, 2)
            weight = notation.amount(sized.weight_lb / sized.piece.count, "weight", units)
            each = f" each, {sized.piece.count:,} columns" if sized.piece.count > 1 else ""
            segments = [
                self._segment(check, result.calculations[i], units)
                for i, check in zip(sized.piece.segments, checks, strict=True)
            ]
            texts = (
                checks[0].segment.mark,
                summary.span(result, result.stories[sized.piece]),
                sized.shape,
                notation.ratio_text(sized.ratio),
                f"{size} long, {weight}{each}. {context}{_stub(result, sized.piece)}",
                summary.obstacle(result.obstacles[n]) if result.obstacles else "",
            )
            worst = [check is result.worst_of(sized) for check in reversed(checks)].index(True)
            self._pieces.append([[text[notation.visible(t)] for t in texts], worst, segments[::-1]])
        return first

    def _segment(self, check: SegmentCheck, steps: Iterable[Step], units: Units) -> list[list[int]]:
        connectors = [summary.connectors(check)] if check.connectors else []
        texts = (
            check.segment.name,
            notation.ratio_text(check.ratio),
            notation.amount(check.required, "force", units, 1),
            notation.amount(check.available, "force", units, 1),
            check.combination,
            f"{check.limit_state} ({check.equation})" if check.equation else check.limit_state,
            "; ".join(check.faults),
            " ".join((*check.notes, *connectors)),
        )
        sheet = [
            self._blocks[self._texts[heading], *(self._line(step, units) for step in block)]
            for heading, block in groupby(steps, key=lambda step: step.heading)
        ]
        return [[self._texts[notation.visible(text)] for text in texts], sheet]

    def _line(self, step: Step, units: Units) -> int:
        key = (step.symbol, step.value, step.unit, step.equation, step.formula, units, *step.inputs.values())
        line = self._seen.get(key)
        if line is None:
            line = self._lines[tuple(self._texts[text] for text in line_of(step, units))]
            self._seen[key] = line
        return line

    def to_dict(self) -> dict[str, Any]:
        pools = {"texts": self._texts, "lines": self._lines, "blocks": self._blocks}
        return {name: list(pool) for name, pool in pools.items()} | {"pieces": self._pieces}
