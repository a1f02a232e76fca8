"""STAAD's Beam End Forces. Compression is +Fx at the start node, and Mz is about the strong axis."""

from selector.errors import InputError
from selector.readers.cells.headers import squeezed
from selector.readers.cells.table import spread
from selector.readers.exports.analysis import Analysis, Frame, Station
from selector.readers.exports.dialects.export_tables import ExportTable
from selector.readers.options import ReadOptions
from selector.units import Kind, Units

_MEMBER = ("beam", "member")
_AXIAL = ("fx", "axialforce", "axial")
_OTHERS: tuple[tuple[tuple[str, ...], Kind], ...] = (
    (("fy", "sheary"), "force"),
    (("fz", "shearz"), "force"),
    (("my", "momenty"), "moment"),
    (("mz", "momentz"), "moment"),
)


def holds_forces(listing: ExportTable) -> bool:
    return all(listing.key(*names) for names in (_MEMBER, ("lc",), ("node",), _AXIAL))


def read_staad(forces: ExportTable, units: Units | None, how: ReadOptions) -> Analysis:
    """Under SET Z UP, the local y and z axes change places."""
    z_up = how.vertical_axis == "z"
    axial = forces.key(*_AXIAL) or ""
    moments = ("major_moment", "minor_moment") if z_up else ("minor_moment", "major_moment")
    meanings = ("shear_y", "shear_z", *moments)
    keys = [forces.key(squeezed(m), *names) or "" for m, (names, _) in zip(meanings, _OTHERS, strict=True)]
    kinds: dict[str, Kind] = {key: kind for key, (_, kind) in zip(keys, _OTHERS, strict=True) if key}
    numbers = forces.quantities({axial: "force", **kinds}, units, how)
    fx, fy, fz, my, mz = (numbers.get(key, [0.0] * len(forces.records)) for key in (axial, *keys))
    # Each is named only on its first row. The table goes by load case, and the printed report by node.
    beams, cases, nodes = (spread(forces.texts(*names), len(fx)) for names in (_MEMBER, ("lc",), ("node",)))
    rows = forces.numbers
    ends: dict[tuple[str, str], list[int]] = {}
    for i, member_and_case in enumerate(zip(beams, cases, strict=True)):
        ends.setdefault(member_and_case, []).append(i)

    columns = dict(zip(keys, meanings, strict=True))
    columns |= {forces.key(*_MEMBER) or "": "frame", "lc": "case", "node": "joint", axial: "axial"}
    columns |= {"mx": "", "momentx": ""}  # torsion
    analysis = Analysis(
        "STAAD", {key: name for key, name in columns.items() if key}, has_moments=all(keys[2:])
    )
    major, minor = (my, mz) if z_up else (mz, my)
    starts: dict[str, str] = {}
    for (beam, case), pair in ends.items():
        i, j = pair[0], pair[-1]
        if (
            len(pair) != 2
            or nodes[i] == nodes[j]
            or starts.setdefault(beam, nodes[i]) != nodes[i]
            or not case
        ):
            cure = "Each load case needs the start node's row, then the end node's. Copy the table again, unsorted."
            raise InputError(forces.fault(rows[i], forces.label("node"), f"beam {beam}, {case}. {cure}"))
        frame = analysis.frames.setdefault(beam, Frame(rows[i], joints=(nodes[i], nodes[j])))
        # These are forces on the member's ends, so one end has the opposite sign of the diagram.
        frame.cases[case][""] += [
            Station(rows[i], 0.0, fx[i], -major[i], -minor[i]),
            Station(rows[j], 1.0, -fx[j], major[j], minor[j]),
        ]
        about_y_and_z = (-fz[i] - fz[j], fy[i] + fy[j])
        frame.transverse[case] = about_y_and_z if z_up else about_y_and_z[::-1]
        analysis.case_types[case] = ""
    return analysis
