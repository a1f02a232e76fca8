"""From a name as typed to the shapes that it means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from selector.arrays import Bools
from selector.errors import InputError, suggestion
from selector.shapes.catalog import catalog
from selector.shapes.metric import IRREGULAR, by_mass, by_size
from selector.shapes.sections import Sections
from selector.units import plain_text

_NUMBER = r"(?:(?:[0-9]{1,4}[ -]+)?[0-9]{1,2}/[1-9][0-9]?|[0-9]{1,4}\.?[0-9]{0,6}|\.[0-9]{1,6})"
_NAME = re.compile(
    rf"(2[ -]?L|LL|HSS|H[SA]|PIPE|WT|MT|ST|HP|MC|[WMSCL])[ -]*({_NUMBER}(?: ?X ?{_NUMBER})*)[ (-]*"
    r"(LLBB|SLBB|STD|STANDARD|X{1,2}S|X{1,2}[ -]?STRONG|(?:DOUBLE[ -])?EXTRA[ -]STRONG|SCH\.? ?[48]0)?[.)]?"
)
# HS and HA are the tubes of the Canadian tables in analysis programs.
_FAMILIES = {"LL": "2L", "HS": "HSS", "HA": "HSS"}
_NAMED_BY_SIZE = ("HSS", "L", "2L")
_PIPE_WALLS = {
    "STANDARD": "STD",
    "XSTRONG": "XS",
    "EXTRASTRONG": "XS",
    "XXSTRONG": "XXS",
    "DOUBLEEXTRASTRONG": "XXS",
}
# A schedule is the same as a wall class only up to a size, in inches.
_PIPE_SCHEDULES = {"SCH40": ("STD", 10), "SCH80": ("XS", 8)}
_LONGEST_NAME = 200


class _Key(NamedTuple):
    """What is left of a name when its spelling is taken away."""

    family: str  # all of a name that is not of AISC's kind
    numbers: tuple[float, ...] = ()
    suffix: str = ""


def _value(text: str) -> float:
    *whole, part = re.split("[ -]+", text.strip())
    top, _, bottom = part.partition("/")
    value = sum(map(float, whole)) + float(top) / float(bottom or 1)
    # 5/16 is written 0.3125, 0.312 and 0.313.
    sixteenths = round(value * 16) / 16
    return sixteenths if abs(value - sixteenths) < 0.00051 else value


@lru_cache(maxsize=16_384)
def _key(name: str) -> _Key:
    text = re.sub("[×✕✖*]", "X", plain_text(name).upper()).replace('"', "")
    text = re.sub(r"^([0-9][0-9 ./-]*?) ?(?:PIPE ?([A-Z].*)|([A-Z].*?) ?PIPE)$", r"PIPE\1\2\3", text)
    if not (match := _NAME.fullmatch(text)):
        return _Key(re.sub("[ _-]", "", text))
    family = _FAMILIES.get(match[1]) or re.sub("[ -]", "", match[1])
    numbers = tuple(map(_value, match[2].split("X")))
    suffix = re.sub("[ .-]", "", match[3] or "")
    if suffix in _PIPE_SCHEDULES and numbers[0] <= _PIPE_SCHEDULES[suffix][1]:
        suffix = _PIPE_SCHEDULES[suffix][0]
    return _Key(family, numbers, _PIPE_WALLS.get(suffix, suffix))


@cache
def _metric() -> Mapping[_Key, str]:
    """The US label of each metric name: AISC's own, and those roundings that fit one shape alone."""
    lines = files("selector.shapes").joinpath("metric_names.csv").read_text(encoding="utf-8").split()
    listed = {_key(metric): label for metric, label in (line.split(",") for line in lines[1:])}
    fitting: dict[_Key, set[str]] = defaultdict(set)
    for key, label in listed.items():
        if key.family not in (*_NAMED_BY_SIZE, "PIPE"):
            for numbers in by_mass(key.family, *key.numbers):
                fitting[key._replace(numbers=numbers)].add(label)
    for label in catalog().label.tolist():
        if (key := _key(label)).family in _NAMED_BY_SIZE:
            for numbers in by_size(key.numbers):
                fitting[key._replace(numbers=numbers)].add(label)
    rounded = {key: labels.pop() for key, labels in fitting.items() if len(labels) == 1}
    return rounded | {_key(name): label for name, label in IRREGULAR.items()} | listed


@lru_cache(maxsize=4)
def _positions(sections: Sections) -> Mapping[_Key, list[int]]:
    positions: dict[_Key, list[int]] = {}
    for position, label in enumerate(sections.label.tolist()):
        positions.setdefault(_key(label), []).append(position)
    return positions


def _meanings(name: str) -> Iterable[_Key]:
    """What `name` may stand for, the literal meaning first."""
    yield _key(name)
    key = _key(name.rpartition(":")[2])  # Revit puts the family's name in front
    yield key
    if key.family == "HSS" and len(key.numbers) == 3 and key.numbers[2].is_integer():
        yield key._replace(numbers=(*key.numbers[:2], key.numbers[2] / 16))
    if key in _metric():
        yield _key(_metric()[key])


def find_shape(name: str, sections: Sections) -> int:
    """The position of the one shape called `name`. A near match is an error, never an answer."""
    typed = name.strip()[:_LONGEST_NAME]
    for label in (typed, typed.upper()):
        if label in sections.position:
            return sections.position[label]
    by_key = _positions(sections)
    for key in _meanings(typed):
        if len(by_key.get(key, ())) == 1:
            return by_key[key][0]
    if len(several := sections.label[_group(typed, sections)]) > 1:
        example = several[len(several) // 2]
        raise InputError(f"{typed!r} is a series or a family, not one shape. Name one, such as {example}.")
    raise InputError(f"{typed!r} is not a known shape.{_suggestion(typed, sections)}")


def _suggestion(name: str, sections: Sections) -> str:
    """The nearest sizes of the same series, or else the nearest spellings."""
    typed = _key(name.rpartition(":")[2])
    labels = sections.label.tolist()
    known = set(labels)
    metric = [(key, label) for key, label in _metric().items() if label in known]
    near = sorted(
        (sum(abs(a - b) / max(a, b, 1) for a, b in zip(_sizes(key), _sizes(typed), strict=True)), label)
        for key, label in (*((_key(label), label) for label in labels), *metric)
        if key.family == typed.family and len(key.numbers) == len(typed.numbers) > 0
        if sorted(key.numbers[:2]) == sorted(typed.numbers[:2]) or key.numbers[0] == typed.numbers[0]
    )
    if near:
        return f" Did you mean {' or '.join(list(dict.fromkeys(label for _, label in near))[:3])}?"
    return (
        suggestion(name, (*labels, *set(sections.family.tolist()))) or " Write it like W14X90 or HSS8X8X1/2."
    )


def _sizes(key: _Key) -> list[float]:
    """The sides of a tube or an angle may have been typed either way round."""
    return [*sorted(key.numbers[:2]), *key.numbers[2:]] if len(key.numbers) > 2 else list(key.numbers)


def match_shapes(names: Iterable[str], sections: Sections) -> Bools:
    """Which sections the names cover. Each name is a family, a group, a series or a single shape."""
    matched = np.zeros(len(sections), dtype=bool)
    for name in names:
        typed = name.strip()[:_LONGEST_NAME]
        many = (sections.family == typed) | (sections.series == typed)
        if not many.any() and typed not in sections.position:
            many = _group(typed, sections)
        matched[many if many.any() else find_shape(typed, sections)] = True
    return matched


def _group(name: str, sections: Sections) -> Bools:
    """The shapes of a family, a part of one, or a series, however it is spelled."""
    key = _key(name)
    members = np.zeros(len(sections), dtype=bool)
    if key.family in ("HSSRECT", "HSSRECTANGULAR", "HSSSQUARE", "HSSROUND"):
        members |= (sections.family == "HSS") & (
            sections.form == ("round" if "ROUND" in key.family else "box")
        )
        if "SQUARE" in key.family:
            members &= sections.depth == sections.width
        return members
    if key.family in ("2LLLBB", "2LSLBB"):
        members |= (sections.family == "2L") & np.strings.endswith(sections.label, key.family[2:])
        return members
    families = [family for family in set(sections.family.tolist()) if _key(family) == key]
    series = [series for series in set(sections.series.tolist()) if _in_series(key, series)]
    members = np.isin(sections.family, families) | np.isin(sections.series, series)
    if not members.any() and len(key.numbers) in (1, 2) and not key.suffix:
        outside = 2 if key.family in _NAMED_BY_SIZE else 1
        labels = [
            label
            for metric, label in _metric().items()
            if (metric.family, metric.numbers[: min(outside, len(metric.numbers) - 1) or 1]) == key[:2]
        ]
        # The whole US series, with its newer shapes that have no metric name here.
        members = np.isin(sections.series, sections.series[np.isin(sections.label, labels)])
    return members


def _in_series(key: _Key, series: str) -> bool:
    """2L8X6 covers both ways round and every gap."""
    whole = _key(series.partition(" gap ")[0])
    return key in (_key(series), whole) or (whole.family == "2L" and key == whole._replace(suffix=""))
