"""What calamine does not tell: how far each sheet reaches, its broken formulas, and what its formats say."""

import posixpath
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import BadZipFile, ZipFile

from selector.limits import MAX_COLUMNS
from selector.readers.cells.sheets import NO_SAVED_VALUE, BadCell, check_size, formula_error
from selector.readers.files.number_formats import Suffix, suffix_of_format, suffix_of_text
from selector.readers.files.struck import Place, Run

Merge = tuple[Place, Place]  # its first and last cell
_CHUNK = 1 << 16
_MOST_ELEMENTS = 2_000_000  # held in memory at once; a sheet may list 1,048,576 empty rows

_STRIKE = rb"""strike\b(?! val=["'](?:0|false))"""
_ANY_STRIKE = re.compile(rb"[<:]" + _STRIKE)
_USUAL_CELL = re.compile(rb'<c r="([A-Z]{1,7})([0-9]{1,12})"[^>]*(?<!/)>')
_UNUSUAL = re.compile(
    rb"""<c(?! r=")[\s>]|<c r="(?![A-Z]{1,7}[0-9]{1,12}")[^"]*"|<f[\s>/]|t=["']e["']|<\w+:c[\s>]|<"""
    + _STRIKE
)


@dataclass
class Prescan:
    rows: int = 0
    columns: int = 0
    faults: dict[Place, BadCell] = field(default_factory=dict)
    suffixes: dict[Place, Suffix] = field(default_factory=dict)
    unstruck: dict[Place, str] = field(default_factory=dict)  # what is left of a cell that is struck through
    merges: list[Merge] = field(default_factory=list)
    comments: list[tuple[int, str]] = field(default_factory=list)  # each with its row number
    cells_before: int = 0  # of the sheets surveyed earlier

    @property
    def cells(self) -> int:
        return self.cells_before + self.rows * self.columns

    def reach(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            check_size(self.rows, self.columns, self.cells)

    def strike(self, place: Place, runs: list[Run], font_is_struck: bool) -> None:
        """A run without a font of its own has the cell's. A number has no runs."""
        runs = [(text, font_is_struck if struck is None else struck) for text, struck in runs or [("", None)]]
        if any(struck for _, struck in runs):
            self.unstruck[place] = "".join(text for text, struck in runs if not struck).strip()


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.items()}


def _elements(archive: ZipFile, part: str, *names: str) -> Iterator[tuple[str, Element]]:
    """Each element with one of these names, as it ends. It is then emptied, to spare the memory."""
    if part not in archive.namelist():
        return
    held = 0
    with archive.open(part) as file:
        for _, element in iterparse(file):
            held += 1
            if held > _MOST_ELEMENTS:
                raise BadZipFile
            if (name := _local(element.tag)) in names:
                yield name, element
                held -= len(list(element.iter())) - 1
                element.clear()


def _chunks(archive: ZipFile, part: str) -> Iterator[bytes]:
    """They overlap, so that each tag is whole in one of them."""
    tail = b""
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            yield tail + chunk
            tail = chunk[-500:]


@dataclass
class _XlsxFormats:
    suffixes: dict[str, Suffix] = field(default_factory=dict)  # by the style's number, as cells give it
    struck: set[str] = field(default_factory=set)  # the styles with such a font
    runs: dict[str, list[Run]] = field(default_factory=dict)  # of shared strings in several fonts, by number
    uncalculated: bool = False


def prescan_xlsx(archive: ZipFile, choose: Callable[[list[str]], list[str]]) -> dict[str, Prescan]:
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {link.get("Id"): link.get("Target", "") for _, link in links}
    formats, parts = _xlsx_formats(archive), {}
    for name, element in _elements(archive, "xl/workbook.xml", "sheet", "calcPr"):
        if name == "sheet":
            parts[element.get("name", "")] = targets[_attributes(element)["id"]]
        else:  # a program that cannot calculate writes 0 for each formula, and asks for a calculation
            formats.uncalculated = element.get("fullCalcOnLoad") in ("1", "true")
    if not parts:
        raise BadZipFile
    prescans, cells = {}, 0
    for name in choose(list(parts)):
        part = posixpath.normpath(posixpath.join("/xl", parts[name])).lstrip("/")
        prescan = prescans[name] = Prescan(cells_before=cells)
        if formats.suffixes or formats.struck or formats.runs or not _only_values(archive, part, prescan):
            _scan_xlsx(archive, part, prescan, formats)
        prescan.comments += _xlsx_comments(archive, part)
        cells = prescan.cells
    return prescans


def _xlsx_comments(archive: ZipFile, part: str) -> Iterator[tuple[int, str]]:
    folder, name = posixpath.split(part)
    for _, link in _elements(archive, f"{folder}/_rels/{name}.rels", "Relationship"):
        if link.get("Type", "").endswith("/comments"):
            target = posixpath.normpath(posixpath.join(f"/{folder}", link.get("Target", ""))).lstrip("/")
            for _, comment in _elements(archive, target, "comment"):
                row = int(re.sub("[^0-9]", "", comment.get("ref", "")) or 0)
                yield row, " ".join("".join(comment.itertext()).split())


def _xlsx_formats(archive: ZipFile) -> _XlsxFormats:
    formats, codes, fonts = _XlsxFormats(), {}, []
    for name, listed in _elements(archive, "xl/styles.xml", "numFmts", "fonts", "cellXfs"):
        if name == "numFmts":
            codes = {code.get("numFmtId"): code.get("formatCode", "") for code in listed}
        elif name == "fonts":
            fonts = [str(i) for i, font in enumerate(listed) if _is_struck(font)]
        else:
            for number, style in enumerate(listed):
                if suffix := suffix_of_format(codes.get(style.get("numFmtId"), "")):
                    formats.suffixes[str(number)] = suffix
                if style.get("fontId") in fonts:
                    formats.struck.add(str(number))
    part = "xl/sharedStrings.xml"
    if formats.struck or (
        part in archive.namelist() and any(map(_ANY_STRIKE.search, _chunks(archive, part)))
    ):
        strings = enumerate(_xlsx_runs(string) for _, string in _elements(archive, part, "si"))
        formats.runs = {str(number): runs for number, runs in strings if runs}
    return formats


def _is_struck(font: Element) -> bool:
    return any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))


def _xlsx_runs(string: Element) -> list[Run]:
    fonts = ((run.findtext("{*}t", ""), run.find("{*}rPr")) for run in string.iterfind("{*}r"))
    return [(text, None if font is None else _is_struck(font)) for text, font in fonts]


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _only_values(archive: ZipFile, part: str, prescan: Prescan) -> bool:
    """The quick scan, for a sheet that is written the usual way and has no formulas."""
    for text in _chunks(archive, part):
        if _UNUSUAL.search(text):
            return False
        if places := _USUAL_CELL.findall(text):
            letters, rows = map(set, zip(*places, strict=True))
            prescan.reach(max(map(int, rows)), max(_column_number(name.decode()) for name in letters))
    return True


def _scan_xlsx(archive: ZipFile, part: str, prescan: Prescan, formats: _XlsxFormats) -> None:
    archive.getinfo(part)  # a sheet that is not found must not pass for a small one
    row = 0
    for _, cells in _elements(archive, part, "row"):
        row, column = int(cells.get("r", row + 1)), 0
        # Excel repeats a row's style in its cells, so one that then has none was set back to plain.
        row_is_struck = cells.get("s") in formats.struck and not any(cell.get("s") for cell in cells)
        for cell in cells:
            column += 1
            if name := cell.get("r"):
                letters = name.rstrip("0123456789")
                row, column = int(name[len(letters) :]), _column_number(letters.strip("$")[:8])
            if len(cell):
                prescan.reach(row, column)
                _note_xlsx(cell, (row - 1, column - 1), prescan, formats, row_is_struck)


def _note_xlsx(cell: Element, place: Place, prescan: Prescan, formats: _XlsxFormats, struck: bool) -> None:
    kind, style = cell.get("t"), cell.get("s", "0")
    parts = {_local(part.tag): part for part in cell}
    value = (parts["v"].text or "")[:20].strip() if "v" in parts else None
    if style in formats.suffixes:
        prescan.suffixes[place] = formats.suffixes[style]
    if kind == "e":
        prescan.faults[place] = formula_error(value or "#N/A")
    elif "f" in parts and "is" not in parts and _is_unsaved(kind, value, formats):
        prescan.faults[place] = NO_SAVED_VALUE
    runs = formats.runs.get(value or "") if kind == "s" else None
    if "is" in parts:
        runs = _xlsx_runs(parts["is"])
    struck = struck or style in formats.struck
    if struck or runs:
        prescan.strike(place, runs or [], struck)


def _is_unsaved(kind: str | None, value: str | None, formats: _XlsxFormats) -> bool:
    """Whether a formula has no value. Empty text is one."""
    return (kind, value) != ("str", "") and (not value or (formats.uncalculated and value == "0"))


def prescan_ods(archive: ZipFile) -> dict[str, Prescan]:
    struck: dict[str | None, bool] = {}  # by style, where it says so or denies it
    for _, style in _elements(archive, "styles.xml", "style"):
        _note_ods_style(style, struck)
    prescans = {}
    prescan = Prescan()
    row = 0
    column_styles: list[str | None] = []
    for name, element in _elements(archive, "content.xml", "style", "table-column", "table-row", "table"):
        own = _attributes(element)
        if name == "style":
            _note_ods_style(element, struck)
        elif name == "table-column":
            count = min(int(own.get("number-columns-repeated", 1)), MAX_COLUMNS - len(column_styles))
            column_styles += [own.get("default-cell-style-name")] * count
        elif name == "table-row":
            rows = range(row, row + int(own.get("number-rows-repeated", 1)))
            _scan_ods_row(element, rows, prescan, struck, column_styles)
            row = rows.stop
        else:
            prescans[own["name"]] = prescan
            prescan = Prescan(cells_before=prescan.cells)
            row = 0
            column_styles = []
    return prescans


def _note_ods_style(style: Element, struck: dict[str | None, bool]) -> None:
    own = _attributes(style)
    fonts = map(_attributes, style.iterfind("{*}text-properties"))
    if line := next((font.get("text-line-through-style") for font in fonts), None):
        struck[own.get("name", "")] = line != "none"
    elif own.get("parent-style-name") in struck:
        struck[own.get("name", "")] = struck[own["parent-style-name"]]


def _scan_ods_row(
    cells: Element, rows: range, prescan: Prescan, struck: Mapping[str | None, bool], styles: list[str | None]
) -> None:
    """A cell without a style has its row's, or else its column's, which `styles` lists."""
    columns, row_style = range(0), _attributes(cells).get("default-cell-style-name")
    for cell in cells:
        own = _attributes(cell)
        columns = range(columns.stop, columns.stop + int(own.get("number-columns-repeated", 1)))
        if "value-type" not in own and "formula" not in own:
            continue
        prescan.reach(rows.stop, columns.stop)
        paragraphs = cell.findall("{*}p")
        runs = [run for paragraph in paragraphs for run in (*_ods_runs(paragraph, struck), ("\n", None))][:-1]
        shown = "".join(text for text, _ in runs).strip()[:40]
        fault = _ods_fault(own, shown, bool(paragraphs)) if "formula" in own else None
        suffix = suffix_of_text(shown, float(own["value"])) if own.get("value") and not fault else None
        for row, column in product(rows, columns):
            if fault:
                prescan.faults[row, column] = fault
            elif suffix:
                prescan.suffixes[row, column] = suffix
            style = own.get("style-name") or row_style or (styles[column] if column < len(styles) else None)
            prescan.strike((row, column), runs, struck.get(style, False))
        down, across = (int(own.get(f"number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if down * across > 1:
            prescan.merges.append(((rows[0], columns[0]), (rows[0] + down - 1, columns[0] + across - 1)))


def _ods_runs(paragraph: Element, struck: Mapping[str | None, bool]) -> Iterator[Run]:
    yield paragraph.text or "", None
    for span in paragraph:
        text = " " if _local(span.tag) == "s" else "".join(span.itertext())
        yield text, struck.get(_attributes(span).get("style-name"))
        yield span.tail or "", None


def _ods_fault(cell: Mapping[str, str], shown: str, has_paragraph: bool) -> BadCell | None:
    """Of a formula. One that gives empty text has only an empty paragraph to show for it."""
    kind = cell.get("value-type")
    if kind == "error" or re.match("#[A-Z]|Err:", shown):
        return formula_error(shown or "#N/A")
    if (kind is None and (shown or not has_paragraph)) or (kind == "float" and "value" not in cell):
        return NO_SAVED_VALUE
    return None
