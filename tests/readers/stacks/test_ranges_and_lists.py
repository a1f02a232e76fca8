"""Seeded property tests: a range of levels or a list of marks has its right meaning, or is refused."""

import csv
import io
import random
from pathlib import Path

import pytest

import selector

FAULTS = Path(__file__).parents[1] / "faults"
LAYOUTS = ("level-range", "column-line-blocks", "to-steel", "from-to", "foundation-row", "drawing-base-plate")
SEEDS = range(150)
TO = ("-", " - ", "–", " to ", " thru ", " through ", "..", "~", " THRU ")


def line(*cells):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()[:-1]


def ordinal(n):
    return f"{n}{'th' if 10 < n % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(n % 10, 'th')}"


def listed(rng, names):
    sign = rng.choice((", ", ",", "; ", " & ", " and ", " + ", "/", "\n"))
    return sign.join(names[:-1]) + rng.choice((sign, sign, " & ", " and ")) + names[-1]


def test_a_range_of_levels_is_all_its_floors_or_refused(schedule):
    read = 0
    for rng in map(random.Random, SEEDS):
        name = rng.choice(
            ("L{}".format, "Level {}".format, str, "L{:02}".format, "{}F".format, ordinal, "L-{}".format)
        )
        low = rng.randint(3, 12)
        high = low + rng.randint(1, 12)
        ends = [name(low), rng.choice((name(high), name(high), str(high)))]
        cell = rng.choice(TO).join(ends[:: rng.choice((1, 1, -1))])
        if rng.random() < 0.25:
            cell = listed(rng, [name(n) for n in range(low, high + 1)])
        cell = rng.choice(("{}", "{}", "{} (typ)", "Typical ({})", "Typ. {}", "{} offices")).format(cell)
        levels = [name(low - 1), cell, "Roof"]
        try:
            building = schedule(
                "mark,level,height,area,dead_psf", *(line("A", n, 13, 100, 80) for n in levels)
            )
        except selector.InputError:
            continue
        assert len(building.segments) == high - low + 3, cell
        read += 1
    assert read > 0.85 * len(SEEDS)


def test_a_list_of_marks_is_all_its_columns_or_refused(schedule):
    read = 0
    for rng in map(random.Random, SEEDS):
        name = rng.choice(("A-{}", "C{}", "{}-B", "C{:02}", "B.5-{}", "SC-{}", "Col {}")).format
        low, count = rng.randint(1, 12), rng.randint(2, 9)
        names = [name(n) for n in range(low, low + count)]
        counted = rng.choice(
            ("{0} (x{1})", "{0} ×{1}", "({1}) {0}", "{1}x {0}", "{0} ({1} places)", "{0} ({1})")
        )
        cell, expected = rng.choice(
            (
                (listed(rng, names), dict.fromkeys(names, 1)),
                (
                    names[0] + rng.choice(TO) + names[-1] + rng.choice(("", " (typ.)")),
                    dict.fromkeys(names, 1),
                ),
                (counted.format(names[0], count), {names[0]: count}),
            )
        )
        lines = ("mark,level,height,pu", line(cell, "L2", 13, 90))
        if rng.random() < 0.3:
            lines = ("Pu (kips)", line("Level", "Height", cell), "L2,13,90")
        try:
            building = schedule(*lines)
        except selector.InputError:
            continue
        assert {segment.mark: segment.count for segment in building.segments} == expected, cell
        read += 1
    assert read > 0.85 * len(SEEDS)


@pytest.mark.parametrize(
    "mark",
    [
        "A-1",
        "A/1",
        "A, 1",
        "X1-Y2",
        "C1-5",
        "B.5-2",
        "A-1(4)",
        "C1 - A1",
        "T1 C1",
        "30.00ft - 60.00ft",
        "Bay 30 x 30",
        "W8x31",
        "Stair 1, NE",
        "Bldg 2, C1",
        "Grid 3, Line 4",
        "X1, Y2",
        "Grid X2",
        "3X-2Y",
        "C1/BP1",
        "C1 (L1-L3)",
        "C1 (2024)",
        "Stair 1 to L3",
    ],
)
def test_one_mark_stays_one(schedule, mark):
    assert [(s.mark, s.count) for s in schedule("mark,height,pu", line(mark, 13, 90)).segments] == [(mark, 1)]


@pytest.mark.parametrize(
    "cell",
    ["C1, C2A", "C1 & SC2", "A-1, B.5-2", "Grid A-1, A-2", "Stairs 1 & 2", "A, B", "C9/C10", "X1-Y1, X2-Y1"],
)
def test_marks_that_are_written_alike_are_a_list(schedule, cell):
    assert len(schedule("mark,height,pu", line(cell, 13, 90)).segments) == 2


@pytest.mark.parametrize(
    "cell", ["A-1 thru C-3", "A-1 thru K-1", "A-1, A-2, etc.", "A-1, A-1", "C1 thru C99999"]
)
def test_marks_in_doubt_are_refused(refusal, cell):
    assert "row 2, column mark" in refusal("mark,height,pu", line(cell, 13, 90))


def test_numbers_in_brackets_may_tell_marks_apart(schedule):
    building = schedule("mark,height,pu", "C1 (1),13,90", "C1 (2),13,50")
    assert [(s.mark, s.count) for s in building.segments] == [("C1 (1)", 1), ("C1 (2)", 1)]


def test_a_damaged_layout_is_read_with_real_heights_or_refused(schedule):
    samples = [
        list(csv.reader(path.read_text().splitlines())) for path in (FAULTS / f"{n}.csv" for n in LAYOUTS)
    ]
    cells = (
        "",
        "0",
        "-6",
        "1e-9",
        "L1",
        "L3-L5",
        "Roof",
        "Foundation",
        "Qty",
        "From",
        "Top",
        "Length",
        "²-٣",
        "(x",
        "-",
    )
    read = 0
    for rng in map(random.Random, SEEDS):
        rows = [list(row) for row in rng.choice(samples)]
        row = rng.choice([row for row in rows if row])
        row[rng.randrange(len(row))] = rng.choice(cells)
        try:
            building = schedule(*(line(*row) for row in rows))
        except selector.InputError:
            continue
        assert all(segment.height >= 0.05 for segment in building.segments)
        read += 1
    assert read
