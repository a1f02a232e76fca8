"""Seeded properties of headers and values. SELECTOR_SEEDS=100 runs a hundred times as many."""

import contextlib
import csv
import os
import random
import re

import pytest

import selector
from selector.building.assemble import COLUMNS, LOADS
from selector.readers.cells.headers import read_header

HARMLESS = (
    "Notes",
    "Remarks",
    "Comments",
    "Rev",
    "Revision",
    "Date",
    "Sheet",
    "Page",
    "Detail",
    "Item",
    "Row",
    "No",
    "#",
)
NO_LOAD = "|".join(name.casefold() for name in (*HARMLESS, "Type", "Ratio", "Mark", "x", "y"))
SEEDS = range(4 * int(os.environ.get("SELECTOR_SEEDS", "1")))
TABLE = [["mark", "level", "height", "dead", "live"], ["A", "Roof", 13, 40, 10], ["A", "L2", 15, 120, 55]]
WORDS = [
    *COLUMNS, *HARMLESS, "D", "L", "S", "W", "E", "R", "K", "P", "M", "x", "y", "LC", "EL", "DL", "LL", "Roof", "Floor",
    "Wall", "Total", "Cum", "Steel", "Material", "Base", "Brace", "Top", "load", "Column", "Type", "Ratio", "Remarks",
    "Grid", "kips", "kN", "ft", "psf", "1", "Σ", "é",
]  # fmt: skip
JOINTS = [" ", " ", "", "_", "-", "+", "/", " & ", ". ", ", "]
SCRAPS = [
    *WORDS[-40:], *"0123456789.,-+/'\"()[]=#%*:;| ", "", "A36", "A572 Gr. 50", "A500", "Fy=", "K = ", " ksi", "MPa", "1e9",
    "1e999", "9" * 30, "nan", "inf", "½", "²", "٣", "①", "−", "\u200b", "\n", "\t", "#REF!", "13'-6\"", "350W", "fixed",
]  # fmt: skip


@pytest.fixture
def read(tmp_path):
    def read(rows, **options):
        with (tmp_path / "a.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return selector.read_schedule(tmp_path / "a.csv", **options)

    return read


def any_header(rng):
    words = rng.choices(WORDS[-45:] if rng.random() < 0.6 else WORDS, k=rng.choice((1, 1, 2, 2, 3)))
    return rng.choice(JOINTS).join(words) + rng.choice(("", "", "", " (kips)", " [ft]", " (old)"))


def with_column(header, cells):
    return [[*row, cell] for row, cell in zip(TABLE, (header, *cells), strict=True)]


def content(building):
    return [row.values for segment in building.segments for row in segment.rows], building.settings


@pytest.mark.parametrize("seed", SEEDS)
def test_a_known_header_keeps_its_meaning_however_it_is_typed(seed):
    rng = random.Random(seed)
    for column in COLUMNS.values():
        typed = re.sub("[ _]", rng.choice(" _-"), rng.choice((column.name, *column.synonyms)))
        typed = rng.choice((str.upper, str.lower, str.title))(typed)
        unit = {"force": "kN", "moment": "kip-ft", "stress": "ksi"}.get(column.kind, "")
        header = read_header(typed + (rng.choice((" ({})", " [{}]", ", {}")).format(unit) if unit else ""))
        assert (header.columns, header.unit) == ((column.name,), unit), typed


@pytest.mark.parametrize("operator", ["+", "/", "&", " + ", " / ", "*"])
def test_an_operator_inside_a_load_s_header_makes_it_another(operator):
    for column in LOADS.values():
        for name in (column.name, *column.synonyms):
            for cut in range(1, min(len(name), 3)):
                typed = name[:cut] + operator + name[cut:]
                header = read_header(typed)
                assert header.columns != (column.name,) or header.unit, typed  # 'DL/psf' names a unit


@pytest.mark.parametrize("seed", SEEDS)
def test_a_column_of_numbers_is_read_refused_or_unread(read, seed):
    rng, before = random.Random(seed), content(read(TABLE))
    for _ in range(100):
        header, cells = any_header(rng), [rng.choice((2, 7, 36, 2.5, -3, 411)) for _ in TABLE[1:]]
        with contextlib.suppress(selector.InputError):
            building = read(with_column(header, cells))
            # Beside heights, a base's elevation only sets the datum.
            datum = building.headers[-1].columns == ("base_elevation",)
            passed_over = content(building) == before and not building.unread and not datum
            # Only a last word such as Row or Ratio, or a plan's X or Y, shows that the numbers are no load.
            last = re.findall(r"[^\W_]+|#", re.sub(r"[(\[].*", "", header))[-1].casefold()
            is_superseded = header.endswith("(old)")
            assert not passed_over or is_superseded or re.search(f"({NO_LOAD})$", last), (header, cells)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_header_can_be_mapped_by_the_name_that_its_cure_prints(read, seed):
    rng = random.Random(seed)
    for _ in range(40):
        rows = with_column(header := any_header(rng), (3, 4))
        assert read(rows, columns="column F=dead (kips)").segments[0].rows[0].values["dead"] == 124, header
        try:
            read(rows, strict=True)
        except selector.InputError as error:
            if advice := re.search('--columns "([^"]*)"', str(error)):
                try:
                    read(rows, strict=True, columns=advice[1].replace("___", "ignore"))
                except selector.InputError as again:  # the numbers need not suit the meaning
                    assert "--columns" not in str(again), (header, advice[1])


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_but_an_input_error_escapes(read, seed):
    rng = random.Random(seed)

    def scrap():
        return "".join(rng.choices(SCRAPS, k=rng.randint(1, 5)))

    for _ in range(100):
        rows = with_column(
            rng.choice((scrap(), any_header(rng), "", "Material", "Notes", "Total")), (scrap(), scrap())
        )
        if rng.random() < 0.3:
            rows[rng.randrange(3)][rng.randrange(5)] = scrap()
        if rng.random() < 0.2:
            rows = [row[::-1] for row in rows]
        rows.insert(rng.choice((0, 3)), [scrap()])
        columns = {rows[1][-1]: rng.choice((scrap(), *WORDS[:20]))} if rng.random() < 0.2 else None
        with contextlib.suppress(selector.InputError):
            read(rows, columns=columns)
