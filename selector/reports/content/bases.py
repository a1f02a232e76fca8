"""What reports say of base plates, and of the splices and bases that are not designed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from selector.bases.building import Bases, Joint
from selector.bases.choice import Plate
from selector.bases.design import Footing, Rods, calculation
from selector.bases.forces import Forces
from selector.reports.content import calculations, notation
from selector.reports.content.notation import size
from selector.results.tables import Table, text_table
from selector.rules.base_rules import BaseRules
from selector.rules.options import options_of
from selector.rules.settings import Rules
from selector.units import Units, quantity_text, unit_name

MOST_ROWS = 60  # of a list of forces, where paper or a screen is short


def plate_text(plate: Plate, units: Units) -> str:
    """N x B x t."""
    return " x ".join(size(side, units) for side in plate[:3])


def rods_text(rods: Rods, units: Units) -> str:
    return f"4 x {size(rods.diameter, units)}"


def rules_of_one(rules: Rules) -> dict[str, str]:
    """Those that bear on a single base."""
    return rules.describe(
        {*options_of(BaseRules), "method", "spec", "combinations", "sds", "omega0", "max_ratio"}
        - {"max_plates"}
    )


def materials(bases: Bases) -> str:
    rules = bases.footings[0].rules
    names: dict[float, list[str]] = {}
    for name, footings in bases.by_name.items():
        names.setdefault(footings[0].fy, []).append(name)
    steels = " and ".join(
        quantity_text(fy, "stress", rules.units) + f" ({', '.join(plates)})" * (len(names) > 1)
        for fy, plates in names.items()
    )
    return f"Plates have Fy {steels}, and rods are F1554 Grade {rules.rod_grade}. N runs along the column's depth."


def plates(bases: Bases, units: Units) -> Table:
    """The schedule of plates, which is their takeoff too."""
    length, weight = unit_name("size", units), unit_name("weight", units)
    rows, pieces = [], 0
    for name, footings in bases.by_name.items():
        plate, rods, count = footings[0].plate, footings[0].rods, sum(f.count for f in footings)
        assert plate and rods
        pieces += count
        total = notation.figure(plate.weight_lb * count, "weight", units)
        marks = ", ".join(footing.mark for footing in footings)
        rows.append([name, plate_text(plate, units), rods_text(rods, units), f"{count:,}", total, marks])
    return text_table(
        ["Plate", f"N x B x t ({length})", f"Rods ({length})", "Pieces", f"Total ({weight})", "Marks"],
        "<<<>><",
        rows,
        footer=[["Total", "", "", f"{pieces:,}", notation.figure(bases.weight_lb, "weight", units), ""]],
    )


def _force_headers(units: Units) -> list[str]:
    moment = unit_name("moment", units)
    return [f"P ({unit_name('force', units)})", f"Mx ({moment})", f"My ({moment})", "Combination"]


def _force_rows(labels: Sequence[str], forces: Forces, units: Units) -> Iterator[list[str]]:
    """A line for each extreme case, since forces from different cases do not act together."""
    for n, case in enumerate(forces.extremes):
        moments = (notation.figure(moment, "moment", units, 1) for moment in (case.mx, case.my))
        yield [
            *([""] * len(labels) if n else labels),
            notation.figure(case.p, "force", units, 1),
            *moments,
            case.combination,
        ]


def forces(footings: Sequence[Footing], units: Units) -> Table:
    rows = [row for f in footings for row in _force_rows((f.mark, f.shape), f.forces, units)]
    return text_table(["Mark", "Shape", *_force_headers(units)], "<<>>><", rows)


def _joints(joints: Sequence[Joint], units: Units) -> Table:
    spliced = any(joint.level for joint in joints)
    rows = [
        row
        for j in joints
        for row in _force_rows((j.mark, j.level) if spliced else (j.mark, j.lower), j.forces, units)
    ]
    return text_table(["Mark", "Level" if spliced else "Lands on", *_force_headers(units)], "<<>>><", rows)


def _noted(footings: Sequence[Footing]) -> list[str]:
    """Each note once, with its marks."""
    where: dict[str, list[str]] = {}
    for footing in footings:
        for note in footing.notes:
            where.setdefault(note, []).append(footing.mark)
    return [f"{', '.join(marks)}: {note}" for note, marks in where.items()]


def sections(
    bases: Bases | None, units: Units, *, brief: bool = False
) -> Iterator[tuple[str, Table, list[str]]]:
    """Each table with its heading and its notes, the plates first. `brief` cuts a long list of splices short."""
    if not bases:
        return
    designed, left = [footing for footing in bases.footings if footing.plate], bases.not_designed
    signs = "P is positive in compression. The forces on one line act together."
    if designed:
        yield "Base plates", plates(bases, units), [materials(bases), *_noted(designed)]
    if left:
        yield "Bases not designed", forces(left, units), [*_noted(left), signs]
    if bases.transfers:
        yield "Columns that land on others, with no plate designed", _joints(bases.transfers, units), [signs]
    if bases.splices:
        table = _joints(bases.splices, units)
        notes = [signs]
        if brief and len(table.rows) > MOST_ROWS:
            cut = max(n for n, row in enumerate(table.rows[: MOST_ROWS + 1]) if row[0])
            table = replace(table, rows=table.rows[:cut])
            notes.append(
                f"These are the first of {len(bases.splices):,}. HTML, Excel and JSON list them all."
            )
        yield "Splices with net tension or moment, for the connection designer", table, notes


def verdict(footing: Footing) -> str:
    """One designed base in a sentence."""
    plate, rods, units = footing.plate, footing.rods, footing.rules.units
    assert plate and rods and footing.required_t is not None and footing.bearing_ratio is not None
    length = unit_name("size", units)
    return (
        f"{plate_text(plate, units)} {length}, with four {size(rods.diameter, units)} {length} rods;"
        f" t required {quantity_text(footing.required_t, 'size', units)},"
        f" bearing ratio {notation.ratio_text(footing.bearing_ratio)}"
    )


def sheet(footing: Footing) -> list[tuple[str, list[tuple[str, list[calculations.Line]]]]]:
    """The parts of its calculation sheet, each with its title and its blocks."""
    return [(title, calculations.blocks(steps, footing.rules.units)) for title, steps in calculation(footing)]


def alike(footings: Sequence[Footing]) -> list[list[Footing]]:
    """Those that would have the same sheet."""
    groups: dict[object, list[Footing]] = {}
    for f in footings:
        groups.setdefault((f.plate, f.shape, f.concrete, f.pedestal, f.forces), []).append(f)
    return list(groups.values())
