"""Good input, damaged at random: it is read, or refused with an InputError. SELECTOR_SEEDS multiplies the cases."""

import io
import math
import os
import random
import re
import zipfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest
import xlsxwriter

from selector import InputError, units
from selector.readers.files.number_formats import suffix_of_format, suffix_of_text, with_suffix
from selector.readers.files.text import read_text
from selector.readers.files.workbooks import read_workbook
from selector.shapes.catalog import catalog
from selector.shapes.names import find_shape, match_shapes

PIECES = (
    *"0123456789xX.,;:|/-+eE'\"()[]#*\\_= \t\n\r\0\x1a\x85\xa0½²×−٣５ßİ\ufeff\udce9",
    *(
        "",
        "",
        "1e999",
        "nan",
        "1/0",
        "9" * 12,
        "9" * 400,
        " - ",
        "sep=",
        "ft",
        "mm",
        "kN",
        "PIPE",
        "SCH",
        "LLBB",
    ),
)
NUMBERS = ("0", "-1", "-99999", "1e999", "nan", "", "16385", "1048577", "99999999", "4294967297", "9" * 30)
NAMES = (
    "W14X90", "W200x46", "W14", "HSS 3 1/2 x 3-1/2 x 1/4", "HS203x203x9.5", "HSS6.625x.28", "HSS-rect",
    '6" std pipe', "Pipe 3.5 sch 40", "2L8x6x1x3/8 LLBB", "W-Wide Flange-Column: W10X49",
)  # fmt: skip
QUANTITIES = (
    "13'-6 1/2\"",
    "1,250.5 kips",
    "(4.100,5 mm)",
    "-1.2e3 kN-m",
    "12 ft 6 in",
    "3/4",
    "50 ksi",
    ".5",
)
FORMATS = ('0.0" kN"', '#,##0,"k";[Red]-0', r"0\ \m_)", "1.250,5 kN", "(12.5 ft)")
TABLES = (
    'mark,level,height,pu\nA,"L2\nnorth",13,"1,200"\n',
    "sep=;\r\nmark;height;pu\r\nSüd;4,5;100\r\n;;\r\n",
    "Loads\n\nmark\theight\tpu\nA\t13\t5\n",
)
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
ASKED_ENCODINGS = (
    *ENCODINGS,
    "cp932",
    "utf-7",
    "hex",
    "rot13",
    "idna",
    "punycode",
    "unicode_escape",
    "undefined",
)


def mutated(rng, text):
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(text))
        stop = start + rng.choice((0, 0, 1, 1, 3))
        piece = rng.choice(PIECES) if rng.random() < 0.8 else text[rng.randint(0, start) : stop]
        text = text[:start] + piece + text[stop:]
    return text


def shape_name(rng):
    name = mutated(rng, rng.choice(NAMES))
    if rng.random() < 0.5:
        assert 0 <= find_shape(name, catalog()) < len(catalog())
    else:
        assert match_shapes([name], catalog()).any()


def quantity(rng):
    text, kind = mutated(rng, rng.choice(QUANTITIES)), rng.choice(("length", "size", *units.UNITS))
    value = (
        rng.choice((10**400, 10**5000, 9e299, math.nan, None, True, b"1")) if rng.random() < 0.05 else text
    )
    with suppress(InputError):
        assert math.isfinite(units.read_quantity(value, kind, "comma")[0])
    assert math.isfinite(units.parse_quantity(value, kind, rng.choice(("us", "si"))))


def number_format(rng):
    text, value = mutated(rng, rng.choice(FORMATS)), rng.choice((0, 12.5, -1250.5, 1e300, 1e-300))
    for suffix in (suffix_of_format(text), suffix_of_text(text, value)):
        assert suffix is None or with_suffix(value, suffix).endswith(suffix.unit)


def delimited_text(rng):
    data = mutated(rng, rng.choice(TABLES)).encode(rng.choice(ENCODINGS), "replace")
    if rng.random() < 0.2:
        cut = rng.randint(0, len(data))
        data = data[:cut] + rng.randbytes(rng.randrange(3)) + data[cut + 1 :]
    encoding = rng.choice((None, None, rng.choice(ASKED_ENCODINGS), mutated(rng, "cp1251")))
    assert all(isinstance(cell, str) for row in read_text(data, encoding).rows for cell in row)


@cache
def workbook_parts():
    """An xlsx of plain values, one with formulas, formats and merges, and an ods."""
    books = [io.BytesIO(), io.BytesIO()]
    for content in books:
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["mark", "height", "pu"])
            sheet.write_row(1, 0, ["A", 13, 100])
            if content is books[1]:
                sheet.merge_range("A3:A4", "B")
                sheet.write_formula("B3", "=1/0", value="#DIV/0!")
                sheet.write("C3", 5, book.add_format({"num_format": '0" kN"'}))
    archives = map(zipfile.ZipFile, (*books, Path(__file__).parent / "readers/files/samples/shown.ods"))
    return [{name: archive.read(name) for name in archive.namelist()} for archive in archives]


def packed(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


def mutated_xml(rng, xml):
    """Mostly still well formed, so that the damage gets past the XML parser."""
    pattern, replacements = rng.choice(
        (
            (r'[0-9]+(?=["<:])', NUMBERS),
            (r'(?<=[":])[A-Z]+(?=[0-9])', ("", "a", "XFD", "ZZZZZZZZ", "$A$")),
            (r' [\w:-]+="[^"]*"', ("", ' t="e"', ' t="s"', ' r="XFD900000"', " r='XFD900000'")),
            (r"(?<=<table:table-row)", [f' table:number-rows-repeated="{n}"' for n in NUMBERS]),
            (r"(?<=<table:table-cell)", [f' table:number-columns-repeated="{n}"' for n in NUMBERS]),
            (r"(?<=<text:p>)", [f'<text:s text:c="{n}"/>' for n in NUMBERS]),
            (r"<([\w:-]+)[^<>]*>[^<>]*</\1>|<[^<>]*/>", ("", r"\g<0>\g<0>", "<f/>", "<row/>", "<c/>")),
        )
    )
    if not (places := list(re.finditer(pattern, xml))) or rng.random() < 0.05:
        return mutated(rng, xml)
    place = rng.choice(places)
    return xml[: place.start()] + place.expand(rng.choice(replacements)) + xml[place.end() :]


def damaged_workbook(rng):
    parts = dict(rng.choice(workbook_parts()))
    names = [name for name in parts if re.match("content|xl/(?!theme)", name)]
    for _ in range(rng.randint(1, 3)):
        name = rng.choice(names + [name for name in names if "sheet1" in name] * 5)
        parts[name] = mutated_xml(rng, parts[name].decode()).encode(errors="replace")
    return packed(parts)


def workbook(rng):
    assert all(
        isinstance(row, list) for sheet in read_workbook(damaged_workbook(rng), None) for row in sheet.rows
    )


@pytest.mark.parametrize(
    ("case", "count"),
    [(shape_name, 30), (quantity, 3000), (number_format, 2000), (delimited_text, 1000), (workbook, 150)],
)
def test_damaged_input_is_read_or_refused(case, count):
    read = 0
    for seed in range(count * int(os.environ.get("SELECTOR_SEEDS", 1))):
        try:
            case(random.Random(seed))
            read += 1
        except InputError:
            pass
        except Exception as error:
            error.add_note(f"with seed {seed}")
            raise
    assert read


@pytest.mark.parametrize("value", [10**5000, "9e299 MN/mm2"], ids=["too long to print", "infinite in psf"])
def test_a_vast_number_is_refused(value):
    with pytest.raises(InputError):
        units.parse_quantity(value, "pressure")


def test_a_code_page_with_a_null_in_its_name_is_refused():
    with pytest.raises(InputError, match="not a code page"):
        read_text(b"mark,height,pu", "cp\x001251")


@pytest.mark.parametrize("place", [b"xfd2000", b"$XFD$2000", b"XFD0000000000002000"])
def test_a_far_cell_meets_the_limit_however_its_place_is_spelled(place):
    parts, sheet = workbook_parts()[0], "xl/worksheets/sheet1.xml"
    with pytest.raises(InputError, match="32,768,000 cells pass the limit"):
        read_workbook(packed(parts | {sheet: parts[sheet].replace(b'r="C2"', b'r="%s"' % place)}), None)
