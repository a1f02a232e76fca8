"""The schedule as a table: what every reader produces, and what the CSV and Excel outputs write back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from selector.errors import Fault
from selector.rules.schedule_rules import PIECE_LIMITS
from selector.units import UNITS, Kind


@dataclass(frozen=True)
class Column:
    name: str
    # "lengths": several in one cell, read as a tuple. "rectangle": 24x30, read as text with its unit.
    kind: Kind | Literal["text", "whole", "lengths", "rectangle"]
    help: str
    synonyms: tuple[str, ...] = ()
    least: Literal["any", "zero", "positive"] = "any"
    dash_is_zero: bool = False  # loads: a dash means none
    word: str = ""  # that a cell may hold in place of a number

    @property
    def unit_kind(self) -> Kind:
        """Of the numbers that it holds, if any."""
        return _UNIT_KINDS.get(self.kind, "number")


_UNIT_KINDS: dict[str, Kind] = {"lengths": "length", **{kind: kind for kind in UNITS}}


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as the user's spreadsheet counts
    values: Mapping[str, Any]  # by column name, in inside units; blank cells are absent


def problem(row: int, column: str, message: str) -> Fault:
    return Fault(message, "cell", row, column)


# The reader settles these into heights, so that no segment holds them.
BOTTOM_COLUMNS = (
    Column(
        "base_level",
        "text",
        "The level at the segment's bottom.",
        ("From", "From Level", "Level From", "From Story", "From Storey", "From Floor", "Bottom Level",
         "Bot Level", "Btm Level", "Bottom Story", "Base Story", "Lower Level", "Start Level", "Level Below",
         "Base Constraint"),
    ),
    Column(
        "base_elevation",
        "length",
        "Elevation of the segment's bottom, or of the whole mark's base.",
        (
            *(
                f"{end} {word}"
                for end in ("Base", "Bottom", "Bot", "Btm", "From", "Start", "Lower", "Footing", "Foundation",
                            "Base Plate", "T.O. Footing", "Top of Footing", "TOF", "T.O. Pier", "B.O. Column",
                            "B.O.C.")
                for word in ("Elevation", "Elev", "El")
            ),
            "Elev Bottom", "Elevation Bottom", "Elevation at Bottom", "Elevation at Base", "T.O. Footing",
            "T.O. Ftg", "T/Footing", "T/Ftg", "Top of Footing", "TOF", "T.O. Foundation", "T.O. Fdn", "T/Fdn",
            "Top of Foundation", "T.O. Pier", "T/Pier", "Top of Pier", "T.O. Pedestal", "Top of Pedestal",
            "B.O. Column", "B.O. Col", "B/Col", "Bottom of Column", "B.O. Base Plate", "Bottom of Base Plate",
            "B.O.B.P.", "U/S Base Plate", "B.O.C.", "B/Column", "Bot. of Col",
        ),
    ),
    Column("base_offset", "length", "How far above its base level the column starts.", ("Bottom Offset",)),
    Column("top_offset", "length", "How far above its level the column ends."),
)  # fmt: skip

# Where two headers name the mark or the level, the earlier synonym wins.
GENERAL_COLUMNS = (
    Column(
        "mark",
        "text",
        "The column line.",
        ("Column", "Col", "Column ID", "Column No", "Column Name", "Column Line", "Column Location Mark",
         "Grid", "Grids", "Grid Line", "Grid Location", "Label", "Location", "Marks", "Column Marks",
         "Columns", "Locations", "Column Locations"),
    ),
    Column(
        "level",
        "text",
        "The level at the segment's top.",
        ("Top Level", "Story", "Storey", "Floor", "Lvl", "Flr", "Level Name", "Story Name",
         "Floor Level", "Floor No", "Level No", "Story No", "To", "To Level", "Level To", "To Story",
         "To Storey", "To Floor", "Top Story", "Upper Level", "End Level", "Top Constraint", "Levels"),
    ),
    Column(
        "height",
        "length",
        "The segment's length.",
        ("Story Height", "Storey Height", "Floor Height", "Floor to Floor", "Floor to Floor Height",
         "Story Ht", "Floor Ht", "Ht", "H", "Length", "System Length"),
        least="positive",
    ),
    Column(
        "elevation",
        "length",
        "Elevation of the level.",
        ("Elev", "El", "Top Elevation", "Top Elev", "Top El", "Elev Top", "Elevation Top", "Elevation at Top",
         "To Elevation", "To Elev", "Level Elevation", "Floor Elevation", "Floor Elev", "TOS", "TOS Elevation",
         "TOS Elev", "T.O. Steel", "T.O. Stl", "T/Steel", "T/Stl", "T.O. Steel Elev", "Top of Steel",
         "Top of Steel Elevation", "T.O. Slab", "Top of Slab", "T.O. Column", "T.O. Col", "T/Col",
         "Top of Column", "FFL", "SSL"),
    ),
    *BOTTOM_COLUMNS,
    Column(
        "count",
        "whole",
        "Identical columns that this mark stands for.",
        ("Qty", "Quantity", "Number of Columns", "No. of Columns", "No. Req'd", "No. Required", "Nos",
         "Number Required", "Qty Req'd"),
        least="positive",
    ),
    Column("shapes", "text", "This row's own families, series or shapes."),
    *(
        Column(name, limit.kind, f"This row's own limit on {limit.words}.", limit.headers, "positive")
        for name, limit in PIECE_LIMITS.items()
    ),
    Column("group", "text", "The pieces of all rows with one group name get one shape."),
    Column("zone", "text", "The zones of the settings that this row lies in."),
    Column("fixed_shape", "text", "This piece must be this shape.", ("Fixed Size", "Fixed Section")),
    Column(
        "shape",
        "text",
        "The size on the drawings today.",
        ("Size", "Section", "Member Size", "Existing Size", "Existing Shape", "Profile",
         "Family and Type"),
    ),
    Column(
        "concrete",
        "stress",
        "f'c under the mark's base. It turns base plates on.",
        ("f'c", "Concrete Strength", "Concrete f'c"),
        "positive",
    ),
    Column("pedestal", "rectangle", "The support under the mark's plate, as 24x30.", ("Pedestal Size",)),
    Column("settings", "text", "The rules that an output was made under, as JSON."),
)  # fmt: skip

# Written by the CSV and Excel outputs, and skipped when they are read back.
RESULT_COLUMNS = (
    "ratio", "required", "available", "combination", "limit_state", "equation", "slenderness", "verdict",
    "piece", "piece_weight", "segment_weight", "carried_self_weight", "uplift", "required_mx", "available_mx",
    "required_my", "available_my", "connectors_needed", "previous_shape", "remarks", "chosen_plate",
)  # fmt: skip
