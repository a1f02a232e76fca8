"""What every result can do with itself. The reports load on first use, so results do not depend on them."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Reportable:
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file, whole or not at all. The path's ending picks the format."""
        from selector.reports.output import save

        save(self, path)

    def plot(self) -> "Figure":
        """A matplotlib figure: the schedule, the what-if curve, LRFD against ASD, or the column curve."""
        from selector.reports.formats.plots import plot

        return plot(self)

    def _repr_html_(self) -> str:
        from selector.reports.formats.html import fragment

        return fragment(self)
