"""What every result can do with itself.

Here is the one import that points up the layers. reports/output.py imports no result, and loads a format on first use.
"""

import os
from typing import TYPE_CHECKING, cast

from selector.reports import output
from selector.results.tables import Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Reportable:
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file, whole or not at all. The path's ending picks the format."""
        output.save(self, path)

    def plot(self) -> "Figure":
        """A matplotlib figure: the schedule, the what-if curve, LRFD against ASD, or the column curve."""
        return cast("Figure", output.format_for(".png").plot(self))

    def _repr_html_(self) -> str:
        return str(output.format_for(".html").fragment(self))


class Tabular(Reportable):
    def to_table(self) -> Table:
        raise NotImplementedError

    def to_frame(self) -> "pd.DataFrame":
        """The table that a CSV file holds. That of a schedule can go back into `read_schedule`."""
        return self.to_table().to_frame()
