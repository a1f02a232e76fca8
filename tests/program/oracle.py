"""Random buildings, and their optimum by brute force. Only the catalog is shared with the product.

The shapes have no slender elements at Fy = 50 ksi, so AISC 360 E3 alone gives their strength.
"""

import itertools
import math
from collections import Counter
from typing import NamedTuple

import pandas as pd

import selector
from benchmarks.textbook import TextbookPiece
from selector.shapes.catalog import catalog

LABELS = [
    "W8X24",
    "W8X31",
    "W8X40",
    "W8X58",
    "W10X33",
    "W10X49",
    "W10X68",
    "W10X88",
    "W12X53",
    "W12X58",
    "W12X65",
    "W12X96",
    "W14X61",
    "W14X68",
    "W14X82",
    "W14X109",
    "HSS6X6X1/2",
    "HSS8X8X3/8",
    "HSS8X8X1/2",
]


class Shape(NamedTuple):
    label: str
    series: str
    family: str
    weight: float
    nominal_depth: float
    depth: float
    width: float
    area: float
    rx: float
    ry: float


def shape(label):
    shapes = catalog()
    return Shape(*(getattr(shapes, name)[shapes.position[label]].item() for name in Shape._fields))


def passes(s, row, rules, self_weight=0.0):
    slenderness = 12 * row["height"] * max(row.get("kx", 1) / s.rx, 1 / s.ry)
    elastic = math.pi**2 * 29000 / slenderness**2
    nominal = s.area * (0.658 ** (50 / elastic) * 50 if 50 / elastic <= 2.25 else 0.877 * elastic)
    dead, live = row["dead"] + self_weight, row["live"]
    if rules.get("method") == "asd":
        ratio = (dead + live) / (nominal / 1.67)
    else:
        ratio = max(1.4 * dead, 1.2 * dead + 1.6 * live) / (0.9 * nominal)
    return (
        ratio <= rules.get("max_ratio", 1)
        and slenderness <= rules.get("max_slenderness", 200)
        and s.depth <= min(row.get("max_depth", 99), rules.get("max_depth", 99))
        and s.width <= min(row.get("max_width", 99), rules.get("max_width", 99))
        and s.width >= max(row.get("min_width", 0), rules.get("min_width", 0))
        and s.nominal_depth <= rules.get("max_nominal_depth", 99)
    )


def random_case(rng, marks, stories, shapes, *, costs=False, self_weight=False):
    """Rows (each stack from its base) and rules, with every kind of rule thrown in by chance."""

    def chance(p):
        return rng.random() < p

    labels = sorted({*rng.sample(LABELS, shapes - 1), rng.choice(["W12X96", "W14X109"])})
    heights = [rng.choice([10, 12, 14, 18]) for _ in range(stories)]
    rows = []
    for mark in range(marks):
        top, count = rng.randint(max(1, stories - 1), stories), rng.choice([1, 1, 2, 3])
        floor = rng.uniform(40, 330) / stories
        for story in range(top):
            row = {"mark": f"C{mark}", "level": f"L{story + 2}", "height": heights[story], "count": count}
            row |= {"dead": round(floor * (top - story), 1), "live": round(0.4 * floor * (top - story), 1)}
            extras = {
                "kx": (0.15, [1.5, 1.8]),
                "max_depth": (0.4 / marks / stories, [10.5, 12.3, 14.0]),
                "max_width": (0.3 / marks / stories, [8.3, 10.2]),
                "group": (1.0 / marks / stories**0.5, ["a", "b"]),
            }
            rows.append(row | {name: rng.choice(values) for name, (p, values) in extras.items() if chance(p)})
    if chance(0.2):
        rng.choice(rows)["fixed_shape"] = rng.choice(labels[-3:])
    if chance(0.2):
        rng.choice(rows)["shapes"] = ",".join(rng.sample(labels, len(labels) - 1))
    possible = {
        "method": (0.3, ["asd"]),
        "stack": (0.6, ["step-down", "step-down", "free"]),
        "splice_every": (0.7, [1, 1, 3]),
        "max_shapes": (0.6, [1, 2, 2, 3, 4]),
        "min_repeat": (0.3, [2, 3, 4]),
        "min_tons": (0.15, [0.7, 1.5]),
        "max_depth": (0.15, [12.7, 14.0]),
        "max_width": (0.1, [12.2]),
        "max_nominal_depth": (0.1, [12]),
        "max_ratio": (0.15, [0.9]),
        "max_slenderness": (0.1, [90]),
        "splice_height": (0.2, [4]),
        "max_piece_length": (0.15, [27]),
    }
    rules = {name: rng.choice(values) for name, (p, values) in possible.items() if chance(p)} | {
        "shapes": labels
    }
    if costs:
        rules |= {"objective": "cost", "price": {"W": 2000, "HSS": rng.choice([1500, 3000])}}
        rules |= {"splice_cost": 300, "shape_cost": rng.choice([0, 150, 900])}
    if self_weight:
        rules["self_weight"] = "chosen"
    return rows, rules


def building_of(rows, **options):
    return selector.read_schedule(pd.DataFrame(rows), **{"loads": "summed", **options})


def pieces_of(rows, rules):
    """Each piece, with the rows that it must carry and how many feet of itself stand above each of those."""
    raised, pieces = rules.get("splice_height", 0), []
    for mark, stack in itertools.groupby(rows, key=lambda row: row["mark"]):
        stack = list(stack)
        tops = list(itertools.accumulate(row["height"] for row in stack))
        ends = [0, *(top + raised for top in tops[:-1]), tops[-1]]  # where a piece would end over each level
        cuts = [0]
        for i in range(1, len(stack)):
            if i % rules.get("splice_every", 2) == 0 or ends[i + 1] - ends[cuts[-1]] > rules.get(
                "max_piece_length", 999
            ):
                cuts.append(i)
        for low, high in itertools.pairwise([*cuts, len(stack)]):
            own = stack[low:high]
            groups = frozenset(row["group"] for row in own if "group" in row)
            piece = TextbookPiece(mark, ends[high] - ends[low], stack[0]["count"], [], groups)
            carried = range(low, min(high + (raised > 0), len(stack)))
            piece_segments = [
                (stack[i], ends[high] - max(ends[low], tops[i] - stack[i]["height"])) for i in carried
            ]
            pieces.append((piece, own, piece_segments))

    fixed = [
        ({*piece.groups, id(piece)}, row["fixed_shape"])
        for piece, own, _ in pieces
        for row in own
        if "fixed_shape" in row
    ]
    for reach, _ in fixed:
        for piece, _, _ in pieces * 2:
            if reach & piece.groups:
                reach |= piece.groups
    for piece, own, piece_segments in pieces:
        labels = [label for reach, label in fixed if reach & {*piece.groups, id(piece)}] or [
            label
            for label in rules["shapes"]
            if all(label in row.get("shapes", label).split(",") for row in own)
        ]
        if piece.length <= rules.get("max_piece_length", 999):
            piece.shapes = [
                s for s in map(shape, labels) if all(passes(s, row, rules) for row, _ in piece_segments)
            ]
    return pieces


def stands(upper, lower, rule):
    if rule == "step-down":
        return all(
            getattr(upper, name) <= getattr(lower, name) for name in ("weight", "nominal_depth", "width")
        )
    return rule == "free" or (upper.series == lower.series and upper.weight <= lower.weight)


def brute_force(rows, rules, allowed=lambda labels: True):
    """The least objective over every schedule whose pieces' shapes are `allowed`, or None."""
    stacks = []
    for _, members in itertools.groupby(pieces_of(rows, rules), key=lambda member: member[0].stack):
        members = list(members)
        stacks.append([])
        for shapes in itertools.product(*(piece.shapes for piece, _, _ in members)):
            valid = all(
                stands(up, low, rules.get("stack", "same-series")) for low, up in itertools.pairwise(shapes)
            )
            above = 0.0
            for (piece, _, piece_segments), s in reversed(list(zip(members, shapes, strict=True))):
                if rules.get("self_weight") == "chosen":
                    valid = valid and all(
                        passes(s, row, rules, (above + feet * s.weight) / 1000)
                        for row, feet in piece_segments
                    )
                above += piece.length * s.weight
            if valid:
                stacks[-1].append([(piece, s) for (piece, _, _), s in zip(members, shapes, strict=True)])
    values = (
        value_of([pair for stack in schedule for pair in stack], rules)
        for schedule in itertools.product(*stacks)
        if allowed([s.label for stack in schedule for _, s in stack])
    )
    return min((value for value in values if value is not None), default=None)


def count_types(schedule):
    """All stacks start at the base and share the stories' heights, so the pieces' lengths tell their outlines apart."""
    stacks = itertools.groupby(schedule, key=lambda pair: pair[0].stack)
    return len({tuple((piece.length, s.label) for piece, s in stack) for _, stack in stacks})


def value_of(schedule, rules):
    repeats, pounds, groups = Counter(), Counter(), {}
    for piece, s in schedule:
        repeats[s] += piece.count
        pounds[s] += piece.count * piece.length * s.weight
        if any(groups.setdefault(group, s) != s for group in piece.groups):
            return None
    if (
        len(repeats) > rules.get("max_shapes", 99)
        or min(repeats.values()) < rules.get("min_repeat", 1)
        or min(pounds.values()) < 2000 * rules.get("min_tons", 0)
    ):
        return None
    if "max_types" in rules and count_types(schedule) > rules["max_types"]:
        return None
    if rules.get("objective") != "cost":
        return sum(pounds.values())
    splices = sum(b.count for (a, _), (b, _) in itertools.pairwise(schedule) if a.stack == b.stack)
    steel = sum(weight / 2000 * rules["price"][s.family] for s, weight in pounds.items())
    return steel + splices * rules["splice_cost"] + len(repeats) * rules["shape_cost"]
