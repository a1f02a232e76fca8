"""STAAD's Beam End Forces. Compression is +Fx at the start node, and Mz is about the strong axis."""

from selector.errors import InputError
from selector.readers.cells.headers import squeezed
from selector.readers.exports.analysis import Analysis, Frame, Station
from selector.readers.exports.dialects.export_tables import ExportTable
from selector.units import Kind

_MEMBER = ("beam", "member")
_AXIAL = ("fx", "axialforce", "axial")


def holds_forces(listing: ExportTable) -> bool:
    return all(listing.key(*names) for names in (_MEMBER, ("lc",), ("node",), _AXIAL))


def read_staad(forces: ExportTable) -> Analysis:
    """Under SET Z UP, the local y and z axes change places."""
    z_up = forces.how.vertical_axis == "z"
    axial = forces.key(*_AXIAL) or ""
    about_y, about_z = ("major_moment", "minor_moment") if z_up else ("minor_moment", "major_moment")
    headers = {"shear_y": ("fy",), "shear_z": ("fz",), about_y: ("my", "momenty"), about_z: ("mz", "momentz")}
    columns = {
        forces.key(squeezed(meaning), *names) or names[0]: meaning for meaning, names in headers.items()
    }
    kinds: tuple[Kind, ...] = ("force", "force", "force", "moment", "moment")
    fx, fy, fz, my, mz = forces.quantities(dict(zip((axial, *columns), kinds, strict=True))).values()
    columns |= {forces.key(*_MEMBER) or "": "frame", "lc": "case", "node": "joint", axial: "axial"}
    analysis = Analysis("STAAD", columns | {"mx": "", "momentx": ""})  # torsion
    # Each is named only on its first row. The table goes by load case, and the printed report by node.
    beams, cases, nodes = forces.filled_down(*_MEMBER), forces.filled_down("lc"), forces.filled_down("node")
    rows = forces.numbers
    ends: dict[tuple[str, str], list[int]] = {}
    for i, member_and_case in enumerate(zip(beams, cases, strict=True)):
        ends.setdefault(member_and_case, []).append(i)
    major, minor = (my, mz) if z_up else (mz, my)
    starts: dict[str, str] = {}
    for (beam, case), pair in ends.items():
        i, j = pair[0], pair[-1]
        has_both_ends = len(pair) == 2 and nodes[i] != nodes[j]
        if not case or not has_both_ends or starts.setdefault(beam, nodes[i]) != nodes[i]:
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
