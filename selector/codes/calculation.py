"""Equations that carry their clause, and a record of them for a calculation sheet.

The grid, the final check and the calculation sheet all run the same code. Only the last passes a
`Calculation` that records.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from selector.arrays import Bools, Floats


@dataclass(frozen=True)
class Equation:
    number: str  # "E3-4"; empty where the standard numbers none
    symbol: str
    unit: str
    formula: str  # for display only, with the function's arguments in braces: "π² × E / {Lc_r}²"
    function: Callable[..., Floats]

    def __call__(self, *args: Any, **kwargs: Any) -> Floats:
        return self.function(*args, **kwargs)


def equation(
    number: str, symbol: str, unit: str, formula: str
) -> Callable[[Callable[..., Floats]], Equation]:
    return lambda function: Equation(number, symbol, unit, formula, function)


@dataclass(frozen=True)
class Step:
    """One line of one member's calculation sheet, in the standard's US units."""

    heading: str  # consecutive steps with one heading form a block
    symbol: str
    value: float
    unit: str
    equation: str
    formula: str  # with the keys of `inputs` in braces; plain words for a value that is given
    inputs: Mapping[str, float]


@dataclass(frozen=True)
class _Line:
    heading: str
    symbol: str
    unit: str
    equation: str
    formula: str
    where: Bools | bool
    value: Floats | float
    inputs: Mapping[str, Floats | float]

    def relabelled(self, labels: Mapping[str, str]) -> "_Line":
        formula = self.formula
        for old, new in labels.items():
            formula = formula.replace(f"{{{old}}}", f"{{{new}}}")
        return replace(
            self,
            symbol=labels.get(self.symbol, self.symbol),
            equation=labels.get(self.equation, self.equation),
            formula=formula,
            inputs={labels.get(name, name): value for name, value in self.inputs.items()},
        )


class Calculation:
    """Applies equations to arrays of members and, when recording, keeps every line."""

    def __init__(self, *, recording: bool = True) -> None:
        self.recording = recording
        self._lines: list[_Line] = []

    def apply(
        self, heading: str, eq: Equation, /, *, where: Bools | bool = True, symbol: str = "", **inputs: Any
    ) -> Floats:
        """Evaluate `eq` for all members. The line shows on the sheets of those picked by `where`."""
        value = eq(**inputs)
        if self.recording:
            self._lines.append(
                _Line(heading, symbol or eq.symbol, eq.unit, eq.number, eq.formula, where, value, inputs)
            )
        return value

    def note(
        self,
        heading: str,
        symbol: str,
        value: Floats | float,
        unit: str = "",
        remark: str = "",
        *,
        where: Bools | bool = True,
    ) -> None:
        """Record a value that is given or looked up."""
        if self.recording:
            self._lines.append(_Line(heading, symbol, unit, "", remark, where, value, {}))

    @contextmanager
    def relabelled(self, labels: Mapping[str, str], where: Bools | bool = True) -> Iterator[None]:
        """The lines recorded inside show these symbols and equation numbers under other names."""
        first = len(self._lines)
        yield
        if self.recording:
            self._lines[first:] = [
                replace(version, where=np.logical_and(line.where, shown))
                for line in self._lines[first:]
                for version, shown in ((line.relabelled(labels), where), (line, np.logical_not(where)))
                if np.any(shown)
            ]

    def steps(self, members: int) -> list[tuple[Step, ...]]:
        """Each member's lines, after a calculation on one-dimensional arrays of that many members."""

        def spread(value: Any) -> Any:
            return np.broadcast_to(value, members).tolist()

        sheets: list[list[Step]] = [[] for _ in range(members)]
        for line in self._lines:
            shown = np.flatnonzero(np.broadcast_to(line.where, members)).tolist()
            if not shown:
                continue
            values = spread(line.value)
            inputs = {name: spread(value) for name, value in line.inputs.items()}
            for i in shown:
                given = {name: column[i] for name, column in inputs.items()}
                sheets[i].append(
                    Step(line.heading, line.symbol, values[i], line.unit, line.equation, line.formula, given)
                )
        return [tuple(calc) for calc in sheets]


SCRATCH = Calculation(recording=False)
