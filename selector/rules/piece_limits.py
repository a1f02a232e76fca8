"""A limit on the size of each piece, such as --max-depth.

One `piece_limit(...)` in schedule_rules.py makes its flag, column, zone rule, `pick` option, control on the page,
report line and reasons. The code behind those reads `PIECE_LIMITS`, and names no limit.
"""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from selector.constants import ROUNDING
from selector.rules.options import Option, quantity
from selector.units import Kind, Units, printable_limit, unit_name


@dataclass(frozen=True)
class PieceLimit:
    """Named `max_` or `min_`, and then the property of `Sections` that it limits."""

    name: str
    kind: Kind
    headers: tuple[str, ...]  # other names for its column

    @property
    def of(self) -> str:
        """The property: nominal_depth for max_nominal_depth."""
        return self.name.partition("_")[2]

    @property
    def words(self) -> str:
        return self.of.replace("_", " ")

    @property
    def is_max(self) -> bool:
        return self.name.startswith("max_")

    @property
    def sign(self) -> int:
        """A value times this grows as the limit gets looser."""
        return 1 if self.is_max else -1

    def sizes(self, sections: Any) -> Any:
        return getattr(sections, self.of)

    def admits(self, size: Any, value: Any) -> Any:
        """For numbers or arrays. A shape without this property (NaN) is not admitted."""
        return self.sign * size <= self.sign * value * (1 + self.sign * ROUNDING)

    def tightest(self, values: Iterable[float]) -> float:
        return min(values) if self.is_max else max(values)

    def admitting(self, size: float, units: Units) -> float:
        """The tightest value that admits `size` and is printed in full, so that it works as it is read."""
        return round(printable_limit(size, self.kind, units, up=self.is_max), 12)

    def looser_values(self, sections: Any, value: float | None, units: Units) -> list[float]:
        """Each value at which one more of these shapes is admitted, from the nearest to `value`."""
        sizes = {size for size in self.sizes(sections).tolist() if size > 0}
        beyond = (size for size in sizes if value is None or not self.admits(size, value))
        return sorted({self.admitting(size, units) for size in beyond}, reverse=not self.is_max)


def piece_limit(help: str, *headers: str, kind: Kind = "size") -> Any:
    """A field of the rules that is a limit on each piece."""
    metavar = unit_name(kind, "us").rstrip(".").upper()
    metadata = {"option": Option(quantity(kind), help, metavar, kind), "headers": headers}
    return dataclasses.field(default=None, metadata=metadata)


def piece_limits_of(holder: Any) -> dict[str, PieceLimit]:
    return {
        field.name: PieceLimit(field.name, field.metadata["option"].kind, field.metadata["headers"])
        for field in dataclasses.fields(holder)
        if "headers" in field.metadata
    }
