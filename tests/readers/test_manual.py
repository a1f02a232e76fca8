"""docs/input.md is the whole reference."""

import re
from itertools import product
from pathlib import Path

from selector import limits
from selector.building.assemble import COLUMNS
from selector.building.floor import FACES
from selector.building.loading import GRAVITY, PLACES, SERVICE
from selector.readers.cells.headers import read_header
from selector.readers.options import ReadOptions
from selector.rules.options import options_of
from selector.shell import flag_of

PAGE = (Path(__file__).parents[2] / "docs" / "input.md").read_text(encoding="utf-8")
PLACEHOLDERS = {"<axis>": "xy", "<gravity>": GRAVITY, "<type>": SERVICE, "<end>": PLACES, "<face>": FACES}


def column_rows():
    section = PAGE[PAGE.index("\n## Columns") : PAGE.index("\n### Operators")]
    for line in section.splitlines():
        if line.startswith("| `"):
            names, _, synonyms = (cell.strip() for cell in line.split("|")[1:4])
            choices = [
                [PLACEHOLDERS.get(part, [part]) for part in re.split("(<[a-z]+>)", name)]
                for name in re.findall("`(.+?)`", names)
            ]
            yield {"".join(parts) for choice in choices for parts in product(*choice)}, synonyms


def test_the_page_lists_every_column_and_no_other():
    assert set().union(*(names for names, _ in column_rows())) == set(COLUMNS)


def test_each_synonym_on_the_page_is_read_as_its_column():
    for names, synonyms in column_rows():
        for synonym in filter(None, re.split(", | or ", re.sub(r", for .*| \(`.*", "", synonyms))):
            assert set(read_header(synonym).columns) & names, synonym


def test_the_page_lists_every_reading_option_and_limit():
    assert all(f"| `{flag_of(name)}` |" in PAGE for name in options_of(ReadOptions))
    for name, limit in vars(limits).items():
        if name.startswith("MAX_"):
            assert (f"| {limit // 10**6} MB |" if "BYTES" in name else f"| {limit:,} |") in PAGE, name


def test_no_two_columns_claim_one_header():
    for column in COLUMNS.values():
        for header in (column.name, *column.synonyms):
            assert read_header(header).columns == (column.name,), header
