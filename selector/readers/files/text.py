"""Delimited text, however it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from selector.errors import InputError
from selector.readers.cells.headers import is_known
from selector.readers.cells.sheets import Cells, Sheet, check_size
from selector.readers.files.other_files import FORMATS, other_file

SEPARATORS = "\t;|,"  # a comma comes last: it also stands inside numbers
_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 20_000, 50


def read_text(data: bytes, encoding: str | None) -> Sheet:
    text, warnings = _decode(data, encoding)
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if refusal := other_file(text, FORMATS):
        raise InputError(refusal)
    if re.search(r"[\x00-\x08]", text):
        raise InputError("not a table. Give a CSV, TSV, xlsx, xls or ods file.")
    if hint := re.match(r'"?sep=([^\n"])"?[,;\t]*\n', text):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE_CHARACTERS], candidate))
    # Excel pads some files with a million rows of bare separators.
    last_line_end = text.find("\n", len(text.rstrip(f"\n {separator}")))
    text = text[:last_line_end] if last_line_end >= 0 else text
    lines = text.count("\n") + 1
    check_size(lines, 0, text.count(separator) + lines)
    rows = _split(text, separator)
    widest = max(map(len, rows), default=0)
    check_size(len(rows), widest, len(rows) * widest)
    return Sheet("", rows, "text", separator, warnings=warnings)


def _decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), encoding)
    start = data[:200]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), ()
    except UnicodeError:
        if encoding:
            raise InputError(f"not readable as {encoding} text. Save it again as CSV UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {encoding!r} is not a code page. Give one such as cp1251.") from None
    text = data.decode("cp1252", errors="replace")
    # Western words have an accent here and there; runs of them are another script in the wrong code page.
    if garbled := re.search(r"[^\x00-\x7f]{3,}|[ÂÃ][^\x00-\x7f]|\ufffd", text):
        return text, (
            f"The file is not UTF-8 and was read as Windows-1252, which gives {garbled[0][:20]!r}."
            " If names look wrong, give its code page with --encoding.",
        )
    return text, ()


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _fit(sample: str, separator: str) -> tuple[int, bool]:
    """The most known headers that `separator` finds in one row, and whether it splits most rows."""
    rows = [row for row in islice(_reader(sample, separator), _SAMPLE_ROWS) if row]
    split = [row for row in rows if len(row) > 1]
    return max((sum(map(is_known, row)) for row in split), default=0), 2 * len(split) > len(rows)


def _split(text: str, separator: str) -> list[Cells]:
    rows: list[Cells] = []
    quoted = '"' in text
    try:
        for row in _reader(text, separator):
            if quoted and any("\n" in cell and _holds_rows(cell, separator, len(row)) for cell in row):
                raise csv.Error
            rows.append(list(map(str.strip, row)))
    except csv.Error:
        raise InputError(
            f"row {len(rows) + 1}: a cell runs on over other rows, or is far too long."
            " Close or remove its opening quotation mark."
        ) from None
    return rows


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Whether a stray quotation mark has swallowed rows, and their loads with them."""
    return any(line.count(separator) >= max(2, width - 2) for line in cell.split("\n")[1:])
