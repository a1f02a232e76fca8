"""Column curves: the strength of one member, or of a table's shapes, against length. plots.py styles and saves them."""

import math

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from selector.reports.content import notation
from selector.reports.content.palette import BLUE, VERMILION
from selector.reports.formats.graphs import MOST_LABELS
from selector.results.members import LoadTable, Strength
from selector.units import Units, quantity_text, to_units, unit_name


def column_curve(figure: Figure, member: Strength) -> None:
    axes, units, curve = figure.add_subplot(), member.rules.units, member.curve()
    lengths = curve["lc"] * to_units(1.0, "length", units)
    for method, colour, dashes in (("lrfd", BLUE, "-"), ("asd", VERMILION, "--")):
        if (strength := getattr(member, method)) is None:
            continue
        forces = curve[method] * to_units(1.0, "force", units)
        axes.plot(lengths, forces, dashes, color=colour, label=method.upper())
        # The curve has one length for all axes, so a member with several is a level on it, not a point.
        level = to_units(strength, "force", units)
        axes.axhline(level, color=colour, linewidth=0.8, linestyle=":")
        if member.lcx == member.lcy == member.lcz:
            axes.plot(to_units(member.lcy, "length", units), level, "o", color=colour)
        text = f"this member: {notation.amount(strength, 'force', units, 1)}"
        side, align = (0.995, "right") if level > forces.max() / 2 else (0.005, "left")
        axes.annotate(
            text, (side, level), (0, 3), xycoords=axes.get_yaxis_transform(), textcoords="offset points",
            ha=align, color=colour, size=9,
        )  # fmt: skip
    axes.set_title(notation.visible(f"{member.shape}, Fy = {quantity_text(member.fy, 'stress', units)}"))
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 1), fontsize=9)
    _strength_axes(axes, "all axes", "Available strength", units)


def column_curves(figure: Figure, table: LoadTable) -> None:
    axes, units, method = figure.add_subplot(), table.rules.units, table.rules.method
    lengths = [to_units(lc, "length", units) for lc in table.lc]
    columns = sorted(table.columns, key=lambda column: -column.weight)
    for n, column in enumerate(columns):
        forces = [to_units(force or math.nan, "force", units) for force in getattr(column, method)]
        axes.plot(
            *zip(*sorted(zip(lengths, forces, strict=True)), strict=True),
            color=colormaps["viridis"](0.85 * n / max(len(columns) - 1, 1)),
            linestyle=("-", "--", "-.", ":")[n % 4],
            marker="o" if len(lengths) < 8 else "",
        )
    step = math.ceil(len(columns) / (2 * MOST_LABELS))
    names = [notation.visible(column.shape) for column in columns[::step]]
    across = math.ceil(len(names) / MOST_LABELS)
    axes.legend(
        axes.lines[::step], names, loc="upper left", bbox_to_anchor=(1, 1), ncols=across, fontsize=7.5
    )
    axis = f"{table.axis} axis" if table.axis else "all axes"
    _strength_axes(axes, axis, f"Available strength, {method.upper()}", units)


def _strength_axes(axes: Axes, axis: str, strength: str, units: Units) -> None:
    axes.set_xlabel(f"Effective length, {axis} ({unit_name('length', units)})")
    axes.set_ylabel(f"{strength} ({unit_name('force', units)})")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid()
