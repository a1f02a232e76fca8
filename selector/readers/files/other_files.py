"""Files that are no schedule: how each kind is known, what it is, and what to give instead."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from selector.errors import Fault

_SEARCHED = 20_000  # characters
_COLUMN_FORCES = (
    "Run the analysis, and export the table Element Forces - Columns from ETABS, or Element Forces - Frames"
    " from SAP2000, with all its fields."
)
_END_FORCES = "Copy STAAD's table Beam End Forces into a spreadsheet, and give that file with --frames."
_SCHEDULE = "Give a column schedule with its loads, as CSV or xlsx (see: selector init)."


class OtherFile(NamedTuple):
    sign: str  # a regular expression
    what: str
    instead: str

    @property
    def refusal(self) -> Fault:
        return Fault(f"this is {self.what}. {self.instead}")


# By signs in a file's text that no table has.
FORMATS = (
    OtherFile(r"\A%PDF", "a PDF, and not a table", "Give the spreadsheet that it was printed from."),
    OtherFile(r"\A\s*ISO-10303-21;|<ifcXML", "an IFC model", _SCHEDULE),
    OtherFile(
        r"\A\s*(999\n.*\n\s*)*0\nSECTION$|\AAutoCAD Binary DXF|\AAC10..\x00", "a CAD drawing", _SCHEDULE
    ),
    OtherFile(r'\A\s*(\[\s*)?\{\s*"[^"\n]*"\s*:|\A\s*\[\s*\[', "JSON", _SCHEDULE),
    OtherFile(
        r"\A\s*<(\?xml|!doctype|html|table)",
        "a web page or XML",
        "Open it in a spreadsheet program and save it as xlsx.",
    ),
    OtherFile(
        r'^ *(PROGRAM +"ETABS"|\$ STORIES - IN SEQUENCE)',
        "an ETABS model, which holds no member forces",
        "Export the table Element Forces - Columns, and give that file with this one as --model.",
    ),
    OtherFile(
        r"^ *1\. STAAD (SPACE|PLANE|TRUSS)|^ +\* +STAAD\.Pro.*\*$", "STAAD's printed output", _END_FORCES
    ),
    OtherFile(r"\A(\*.*\n|\n)*STAAD (?s:.*)^ *JOI(NT)? COO", "a STAAD model, without forces", _END_FORCES),
)

# By the first rows of a sheet that is no schedule: a row to a line, and each cell squeezed between bars.
_CASE = r"(?=.*\|(outputcase|loadcasecombo|combo)\|)"
TABLES = (
    OtherFile(
        rf"^{_CASE}(?=.*\|story\|).*\|(beam|brace|pier|spandrel)\|",
        "the forces in ETABS's beams, braces or walls",
        _COLUMN_FORCES,
    ),
    OtherFile(rf"^{_CASE}.*\|(fz|f3|globalfz)(kip|kn)?\|", "a table of reactions", _COLUMN_FORCES),
    OtherFile(
        rf"^{_CASE}.*\|((max|avg)?drift[xy]?|u[xz13]|v[xy])\|", "drifts or story forces", _COLUMN_FORCES
    ),
    OtherFile(
        r"^(?=.*\|designsect(ion)?\|).*\|(as|asmin|astop|pmmarea|\w*rebar\w*)\|",
        "a design of concrete members, and only steel columns are sized",
        _COLUMN_FORCES,
    ),
    OtherFile(
        r"^\|table((joint|base)reactions|story(drifts|forces|definitions|data)|programcontrol|elementforces)"
        r"|^\|table(loadpattern|frameassignments|materialproperties|modal|concrete\w*(design|summary))"
        r"|^\|table(?s:.*)\|(uniquename|outputcase|casetype|guid|designtype|text)\|",
        "an export from ETABS or SAP2000 without member forces in columns",
        _COLUMN_FORCES,
    ),
)


def other_file(text: str, kinds: Sequence[OtherFile]) -> Fault | None:
    """The refusal of the first kind whose sign is in the text."""
    return next((kind.refusal for kind in kinds if re.search(kind.sign, text[:_SEARCHED], re.I | re.M)), None)
