"""The ways to start without a file of one's own: an example, or a grid that is filled in."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import tomli_w

from selector.errors import InputError
from selector.units import Kind

# pyproject.toml copies these from data/ into the wheel.
EXAMPLES = {
    "office-4.csv": "A four-story office",
    "midrise-12.csv": "A twelve-story building",
    "tower-40.csv": "A forty-story tower",
    "archetype-12.csv": "One column, with its published sizes",
}


class GridField(NamedTuple):
    label: str
    kind: Kind
    us: str = ""  # a value to start from, in each system of units
    si: str = ""
    choices: tuple[tuple[str, str], ...] = ()  # each value and its words, where none is typed


GRID_FIELDS = {
    "bays_x": GridField("Bays across", "length", "5 @ 30", "5 @ 9"),
    "bays_y": GridField("Bays along", "length", "30, 22.5, 30", "9, 7, 9"),
    "stories": GridField("Stories, from the base", "length", "16, 5 @ 13.5", "5, 5 @ 4"),
    "dead_psf": GridField("Floor dead load", "pressure", "85", "4"),
    "live_psf": GridField("Floor live load", "pressure", "65", "3"),
    "cladding_psf": GridField("Cladding", "pressure", "15", "0.7"),
    "roof_dead_psf": GridField("Roof dead load", "pressure", "30", "1.5"),
    "roof_live_psf": GridField("Roof live load", "pressure", "20", "1"),
    "snow_psf": GridField("Snow", "pressure"),
    "beams_along": GridField(
        "Floor beams span",
        "number",
        choices=(("", "not given: concentric"), ("x", "across"), ("y", "along")),
    ),
    "beam_spacing": GridField("Beam spacing, at most", "length", "10", "3"),
}


def example(name: str) -> bytes:
    if name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. There are: {', '.join(EXAMPLES)}.")
    here = Path(__file__).parent
    installed = here / "examples" / name
    return (installed if installed.exists() else here.parents[1] / "data" / name).read_bytes()


def grid(typed: Mapping[str, object]) -> bytes:
    """The form as a grid file, which the reader then judges like any other."""
    building = {name: text for name in GRID_FIELDS if (text := str(typed.get(name, "")).strip())}
    if "beams_along" not in building:
        building.pop("beam_spacing", None)
    table = {"units": str(typed.get("units", "us")), "building": building}
    return tomli_w.dumps(table).encode(errors="replace")
