"""Files that are no schedule: how each kind is known, what it is, and what to give instead."""

import re
from collections.abc import Mapping

_SEARCHED = 20_000  # characters
_COLUMN_FORCES = (
    "Run the analysis, and export the table Element Forces - Columns from ETABS, or Element Forces - Frames"
    " from SAP2000, with all its fields."
)
_END_FORCES = "Copy STAAD's table Beam End Forces into a spreadsheet, and give that file with --frames."
_SCHEDULE = "Give a column schedule with its loads, as CSV or xlsx (see: selector init)."
_AS_XLSX = "Open it in a spreadsheet program and save it as xlsx."
_AS_MODEL = "Export the table Element Forces - Columns, and give that file with this one as --model."
NO_COLUMN_FORCES = (
    f"this is an export from ETABS or SAP2000 without member forces in columns. {_COLUMN_FORCES}"
)

# Each refusal, with its sign: in a file's text, something that no table has.
FORMATS = {
    "this is a PDF, and not a table. Give the spreadsheet that it was printed from.": r"\A%PDF",
    f"this is an IFC model. {_SCHEDULE}": r"\A\s*ISO-10303-21;|<ifcXML",
    f"this is a CAD drawing. {_SCHEDULE}": (
        r"\A\s*(999\n.*\n\s*)*0\nSECTION$|\AAutoCAD Binary DXF|\AAC10..\x00"
    ),
    f"this is JSON. {_SCHEDULE}": r'\A\s*(\[\s*)?\{\s*"[^"\n]*"\s*:|\A\s*\[\s*\[',
    f"this is a web page or XML. {_AS_XLSX}": r"\A\s*<(\?xml|!doctype|html|table)",
    f"this is an ETABS model, which holds no member forces. {_AS_MODEL}": (
        r'^ *(PROGRAM +"ETABS"|\$ STORIES - IN SEQUENCE)'
    ),
    f"this is STAAD's printed output. {_END_FORCES}": (
        r"^ *1\. STAAD (SPACE|PLANE|TRUSS)|^ +\* +STAAD\.Pro.*\*$"
    ),
    f"this is a STAAD model, without forces. {_END_FORCES}": r"\A(\*.*\n|\n)*STAAD (?s:.*)^ *JOI(NT)? COO",
}

# By the first rows of a sheet that is no schedule: a row to a line, and each cell squeezed between bars.
_CASE = r"(?=.*\|(outputcase|loadcasecombo|combo)\|)"
TABLES = {
    f"this is the forces in ETABS's beams, braces or walls. {_COLUMN_FORCES}": (
        rf"^{_CASE}(?=.*\|story\|).*\|(beam|brace|pier|spandrel)\|"
    ),
    f"this is a table of reactions. {_COLUMN_FORCES}": rf"^{_CASE}.*\|(fz|f3|globalfz)(kip|kn)?\|",
    f"this is drifts or story forces. {_COLUMN_FORCES}": (
        rf"^{_CASE}.*\|((max|avg)?drift[xy]?|u[xz13]|v[xy])\|"
    ),
    f"this is a design of concrete members, and only steel columns are sized. {_COLUMN_FORCES}": (
        r"^(?=.*\|designsect(ion)?\|).*\|(as|asmin|astop|pmmarea|\w*rebar\w*)\|"
    ),
    NO_COLUMN_FORCES: (
        r"^\|table((joint|base)reactions|story(drifts|forces|definitions|data)|programcontrol|elementforces)"
        r"|^\|table(loadpattern|frameassignments|materialproperties|modal|concrete\w*(design|summary))"
        r"|^\|table(?s:.*)\|(uniquename|outputcase|casetype|guid|designtype|text)\|"
    ),
}


def other_file(text: str, signs: Mapping[str, str]) -> str | None:
    """The first refusal whose sign is in the text."""
    start = text[:_SEARCHED]
    return next((refusal for refusal, sign in signs.items() if re.search(sign, start, re.I | re.M)), None)
