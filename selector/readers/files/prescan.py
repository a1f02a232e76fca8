"""What calamine does not tell: how far each sheet reaches, its broken formulas, and units in number formats."""

import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree import ElementTree
from xml.parsers import expat

from selector.readers.cells.sheets import NO_SAVED_VALUE, BadCell, check_size, formula_error
from selector.readers.files.number_formats import Suffix, suffix_of_format, suffix_of_text

Merge = tuple[tuple[int, int], tuple[int, int]]  # the first and last row and column, from 0
_CHUNK = 1 << 16
_LARGEST_INDEX = 5_000_000  # bytes of the parts that list the sheets

_USUAL_CELL = re.compile(rb'<c r="([A-Z]{1,7})([0-9]{1,12})"[^>]*(?<!/)>')
_UNUSUAL = re.compile(
    rb"""<c(?! r=")[\s>]|<c r="(?![A-Z]{1,7}[0-9]{1,12}")[^"]*"|<f[\s>/]|t=["']e["']|<\w+:c[\s>]"""
)


@dataclass
class Prescan:
    rows: int = 0
    columns: int = 0
    faults: dict[tuple[int, int], BadCell] = field(default_factory=dict)
    suffixes: dict[tuple[int, int], Suffix] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    cells_before: int = 0  # of the sheets surveyed earlier

    @property
    def cells(self) -> int:
        return self.cells_before + self.rows * self.columns

    def reach(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            check_size(self.rows, self.columns, self.cells)


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            yield chunk


def _index(archive: zipfile.ZipFile, part: str) -> bytes:
    with archive.open(part) as file:
        return file.read(_LARGEST_INDEX)


def _parse(archive: zipfile.ZipFile, part: str, handler: "_XlsxStyles | _XlsxCells | _OdsCells") -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler = handler.text
    for chunk in _chunks(archive, part):
        parser.Parse(chunk)


def prescan_xlsx(archive: zipfile.ZipFile, choose: Callable[[list[str]], list[str]]) -> dict[str, Prescan]:
    book = _index(archive, "xl/workbook.xml")
    links = ElementTree.fromstring(_index(archive, "xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {
        sheet.get("name", ""): targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        for sheet in ElementTree.fromstring(book).iterfind("{*}sheets/{*}sheet")
    }
    # A program that cannot calculate writes 0 for each formula, and asks for a calculation on opening.
    uncalculated = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", book))
    suffixes = _suffixes_by_style(archive)
    prescans, cells = {}, 0
    for name in choose(list(parts)):
        part = posixpath.normpath(posixpath.join("/xl", parts[name])).lstrip("/")
        prescan = prescans[name] = Prescan(cells_before=cells)
        if suffixes or not _only_values(archive, part, prescan):
            _parse(archive, part, _XlsxCells(prescan, uncalculated, suffixes))
        cells = prescan.cells
    return prescans


def _suffixes_by_style(archive: zipfile.ZipFile) -> dict[str, Suffix]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    handler = _XlsxStyles()
    _parse(archive, "xl/styles.xml", handler)
    return handler.suffixes


class _XlsxStyles:
    def __init__(self) -> None:
        self.suffixes: dict[str, Suffix] = {}  # by the style's number, as cells give it
        self.codes: dict[str | None, str] = {}
        self.style: int | None = None  # counts within the list of cell styles

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "numFmt":
            self.codes[attributes.get("numFmtId")] = attributes.get("formatCode", "")
        elif tag == "cellXfs":
            self.style = 0
        elif tag == "xf" and self.style is not None:
            if suffix := suffix_of_format(self.codes.get(attributes.get("numFmtId"), "")):
                self.suffixes[str(self.style)] = suffix
            self.style += 1

    def text(self, text: str) -> None:
        pass

    def end(self, tag: str) -> None:
        if tag.endswith("cellXfs"):
            self.style = None


def _only_values(archive: zipfile.ZipFile, part: str, prescan: Prescan) -> bool:
    """The quick scan, for a sheet that is written the usual way and has no formulas."""
    tail = b""
    for chunk in _chunks(archive, part):
        text, tail = tail + chunk, chunk[-500:]
        if _UNUSUAL.search(text):
            return False
        if found := _USUAL_CELL.findall(text):
            letters, rows = map(set, zip(*found, strict=True))
            prescan.reach(max(map(int, rows)), max(_column_number(name.decode()) for name in letters))
    return True


class _XlsxCells:
    def __init__(self, prescan: Prescan, uncalculated: bool, suffixes: dict[str, Suffix]) -> None:
        self.prescan, self.uncalculated, self.suffixes = prescan, uncalculated, suffixes
        self.row = self.column = 0
        self.kind = self.style = self.inside = ""
        self.parts: dict[str, str] = {}  # of the cell: f, v, is

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = tag.rpartition(":")[2]
        if tag == "c":
            self.kind, self.style, self.parts = attributes.get("t", "n"), attributes.get("s", "0"), {}
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self.row, self.column = int(place[len(letters) :]), _column_number(letters.strip("$")[:8])
            else:
                self.column += 1
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag in ("f", "v", "is"):
            self.parts[tag] = ""

    def text(self, text: str) -> None:
        if self.inside == "v":
            self.parts["v"] = text[:20].strip()

    def end(self, tag: str) -> None:
        self.inside = ""
        if not self.parts or tag.rpartition(":")[2] != "c":
            return
        self.prescan.reach(self.row, self.column)
        value, place = self.parts.get("v"), (self.row - 1, self.column - 1)
        if self.style in self.suffixes:
            self.prescan.suffixes[place] = self.suffixes[self.style]
        if self.kind == "e":
            self.prescan.faults[place] = formula_error(value or "#N/A")
        elif "f" in self.parts and "is" not in self.parts:
            empty_text = self.kind == "str" and value == ""
            if (not value and not empty_text) or (self.uncalculated and value == "0"):
                self.prescan.faults[place] = NO_SAVED_VALUE


def prescan_ods(archive: zipfile.ZipFile) -> dict[str, Prescan]:
    handler = _OdsCells()
    _parse(archive, "content.xml", handler)
    return handler.prescans


class _OdsCells:
    def __init__(self) -> None:
        self.prescans: dict[str, Prescan] = {}
        self.prescan = Prescan()
        self.row = self.column = self.repeats = 0
        self.cell: dict[str, str] = {}  # its attributes
        self.shown = ""
        self.has_text = False  # a formula that gives empty text has only an empty paragraph to show for it

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.prescan = self.prescans[attributes["table:name"]] = Prescan(cells_before=self.prescan.cells)
            self.row = 0
        elif tag == "table:table-row":
            self.column, self.repeats = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag.endswith("table-cell"):
            self.cell, self.shown, self.has_text = attributes, "", False
        elif tag == "text:p":
            self.has_text = True

    def text(self, text: str) -> None:
        self.shown = (self.shown + text[:40]).lstrip()[:40]

    def end(self, tag: str) -> None:
        if tag == "table:table-row":
            self.row += self.repeats
        elif tag.endswith("table-cell"):
            stop = self.column + int(self.cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self.cell or "table:formula" in self.cell:
                self.prescan.reach(self.row + self.repeats, stop)
                self._note(stop)
            self.column = stop

    def _places(self, stop: int) -> Iterator[tuple[int, int]]:
        return product(range(self.row, self.row + self.repeats), range(self.column, stop))

    def _note(self, stop: int) -> None:
        cell, fault = self.cell, None
        if "table:formula" in cell:
            if cell.get("calcext:value-type") == "error" or re.match("#[A-Z]|Err:", self.shown):
                fault = formula_error(self.shown.strip() or "#N/A")
            elif ("office:value-type" not in cell and (self.shown or not self.has_text)) or (
                cell.get("office:value-type") == "float" and "office:value" not in cell
            ):
                fault = NO_SAVED_VALUE
        if fault:
            self.prescan.faults |= dict.fromkeys(self._places(stop), fault)
        elif cell.get("office:value") and (
            suffix := suffix_of_text(self.shown.strip(), float(cell["office:value"]))
        ):
            self.prescan.suffixes |= dict.fromkeys(self._places(stop), suffix)
        rows, columns = (int(cell.get(f"table:number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if rows * columns > 1:
            self.prescan.merges.append(
                ((self.row, self.column), (self.row + rows - 1, self.column + columns - 1))
            )
