"""The Manual's tables for any shapes and steel: column loads, the critical stress and τb. And the grid itself."""

import math
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from selector.api.members.one_row import rules_from
from selector.arrays import Bools, Floats
from selector.codes import alignment, e3, euler
from selector.codes.compression import OUT_OF_RANGE, available_strength, compression
from selector.codes.strut import Curve
from selector.constants import ALPHA, ROUNDING
from selector.errors import InputError
from selector.grid.assumptions import assumptions
from selector.grid.builder import build_grid
from selector.grid.stock import chosen_sections
from selector.grid.struts import pinned_strut
from selector.limits import MAX_GRID_CELLS
from selector.results.members import LoadTable, TableColumn, ValueTable
from selector.rules.options import choice
from selector.rules.settings import Rules, Settings
from selector.rules.steels import yield_stresses
from selector.rules.strength_rules import ASD_ONLY
from selector.shapes.builtup import built_up
from selector.shapes.catalog import catalog
from selector.units import Units, parse_quantity

if TYPE_CHECKING:
    import pandas as pd

MOST_CELLS = 500_000  # a table is for reading; strength_grid takes more


def table(
    shapes: Any = None, lc: Any = None, *, axis: str | None = None, settings: Settings = None, **options: Any
) -> LoadTable | ValueTable:
    """A column load table for `shapes` at the effective lengths `lc`, about all axes or about one `axis`.

    `shapes` may also be "stress", for the critical stress against Lc/r, or "tau-b". Any rule may be given.
    """
    word = shapes.strip().lower().replace("_", "-") if isinstance(shapes, str) else ""
    if word in ("stress", "tau-b"):
        if lc is not None or axis is not None:
            raise InputError(f"The {word} table has no lengths or axes. Leave out --lc and --axis.")
        rules = rules_from(settings, options)
        fy = next(fy for fy in yield_stresses(rules.spec, rules.fy, rules.grade) if not math.isnan(fy))
        return _stress_table(fy, rules) if word == "stress" else _tau_b_table(fy, rules)
    rules = rules_from(settings, options if shapes is None else options | {"shapes": shapes})
    return _load_table(rules, lc, axis and choice("x", "y")(axis, "us"))


def _cells(values: Floats, shown: Bools | bool = True) -> list[Any]:
    return np.where(shown & np.isfinite(values), values, np.array(None)).tolist()  # type: ignore[no-any-return]


def _both_methods(curve: Curve) -> tuple[Floats, Floats]:
    asd = available_strength(curve, "asd")
    return asd, available_strength(curve, "lrfd") if curve.allowable is None else np.full_like(asd, np.nan)


def _load_table(rules: Rules, lc: Any, axis: str | None) -> LoadTable:
    listed = chosen_sections(rules)
    if lc is None:
        lc = range(41) if rules.units == "us" else np.arange(25) / 2
    lengths = lengths_in_feet(lc, rules.units, len(listed), MOST_CELLS)
    s = listed.take(np.arange(len(listed))[:, None])
    struts = compression(s, pinned_strut(s, rules, lengths, axis), rules.spec)
    b = struts.buckling
    shown = b.slenderness <= (rules.max_slenderness or np.inf) * (1 + ROUNDING)
    asd, lrfd = (_cells(values, shown) for values in _both_methods(struts.curve))
    size = (len(listed), len(lengths))
    fy, slender = (
        np.broadcast_to(values, size)[:, 0].tolist() for values in (struts.strut.Fy, struts.slender)
    )
    connectors = np.broadcast_to(b.connectors, size).max(axis=1).tolist()
    columns = []
    for i in range(len(listed)):
        p = listed.row(i)
        columns.append(
            TableColumn(
                p["label"], p["weight"], fy[i], p["area"], p["Ix"], p["Iy"], p["rx"], p["ry"], p["rx"] / p["ry"],
                min(p["r1"], p["r2"]), slender[i], None if math.isnan(connectors[i]) else int(connectors[i]),
                tuple(asd[i]), tuple(lrfd[i]),
            )
        )  # fmt: skip

    warnings = list(assumptions(listed, rules))
    faults = {
        fault: (struts.out_of_range == number) for number, fault in enumerate(OUT_OF_RANGE[1:3], start=1)
    }
    faults["too few connectors for the three-quarter rule of E6.2"] = b.connectors < b.connectors_needed
    for fault, where in faults.items():
        if labels := listed.label[np.broadcast_to(where, size).any(axis=1)].tolist():
            warnings.append(f"{', '.join(labels)}: {fault}.")
    return LoadTable(tuple(lengths.tolist()), axis, tuple(columns), rules, tuple(warnings))


def _stress_table(fy: float, rules: Rules) -> ValueTable:
    """The column curve of a stocky square tube, whose only limit state is flexural buckling."""
    known = catalog().extended([built_up("box", depth=4, width=4, t=1, fy=fy).row])
    s = known.take(np.array([len(known) - 1]))
    slenderness = np.arange(1.0, 201.0)
    curve = compression(s, pinned_strut(s, rules, slenderness / e3.slenderness(1.0, s.r1)), rules.spec).curve
    asd, lrfd = (_cells(values / s.area) for values in _both_methods(curve))
    rows = tuple(zip(slenderness.tolist(), asd, lrfd, strict=True))
    return ValueTable("stress", "slenderness", fy, rows, rules, (euler.WARNING,) * (rules.spec == "euler"))


def _tau_b_table(fy: float, rules: Rules) -> ValueTable:
    """From under the yield stress down to where τb is 1 under both methods, in steps of 1 ksi or 5 MPa."""
    if rules.spec in ASD_ONLY:
        raise InputError(f"--spec {rules.spec} has no τb. Use a 360 edition.")
    step = 1.0 if rules.units == "us" else parse_quantity(5, "stress", "si")
    stress = step * np.arange(math.ceil(fy / step / (1 + ROUNDING)) - 1, math.floor(fy / 3.2 / step) - 1, -1)
    asd, lrfd = (
        _cells(alignment.stiffness_reduction(alpha, stress, fy), alpha * stress < fy)
        for alpha in (ALPHA["asd"], ALPHA["lrfd"])
    )
    return ValueTable("tau-b", "stress", fy, tuple(zip(stress.tolist(), asd, lrfd, strict=True)), rules, ())


def lengths_in_feet(lc: Any, units: Units, shapes: int, most_cells: int = MAX_GRID_CELLS) -> Floats:
    """One length or several, as numbers or with their units."""
    most = most_cells // shapes
    if isinstance(lc, str) or not isinstance(lc, Iterable):
        lc = [lc]
    elif not hasattr(lc, "__len__"):
        lc = list(islice(lc, most + 1))
    if len(lc) > most:
        raise InputError(
            f"lc: more than {most:,} lengths for {shapes:,} shapes pass the limit of {most_cells:,} grid cells."
            " Ask for fewer of either."
        )
    try:
        lengths: Floats = np.asarray(lc, dtype=float) * parse_quantity(1, "length", units)
    except (TypeError, ValueError):
        lengths = np.array([parse_quantity(length, "length", units) for length in lc])
    if lengths.ndim != 1 or not len(lengths) or not (np.isfinite(lengths) & (lengths >= 0)).all():
        raise InputError("lc: give a list of effective lengths, each zero or more.")
    return lengths


def strength_grid(
    shapes: Any = None, lc: Any = range(41), *, settings: Settings = None, **options: Any
) -> "pd.DataFrame":
    """Available strength in kips: one row per effective length in feet, one column per shape.

    The length holds for all axes. A cell is NaN where no clause covers the member, and
    `attrs["warnings"]` lists what is assumed. Any rule may be given: method, spec, fy, jobs ...
    """
    import pandas as pd

    rules = rules_from(settings, options if shapes is None else options | {"shapes": shapes})
    s = chosen_sections(rules)
    lengths = lengths_in_feet(lc, rules.units, len(s))
    [values] = build_grid(s, pinned_strut(s, rules, lengths[:, None]), rules)
    frame = pd.DataFrame(values, pd.Index(lengths, name="lc"), pd.Index(s.label, name="shape"), copy=False)
    frame.attrs["warnings"] = list(assumptions(s, rules))
    return frame
