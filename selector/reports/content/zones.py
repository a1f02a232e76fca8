"""What reports say of zones: their tags on the schedule, their key, and their prices."""

from collections.abc import Iterator
from typing import NamedTuple

from selector.errors import listed
from selector.reports.content.notation import tonnage
from selector.reports.content.palette import ZONE_SHADES, Shade
from selector.results.schedule import Result
from selector.results.zones import PlacedZone

MOST_FACTS = 4  # more prices than this stand in the key alone
PARTLY = "A zone in brackets holds for some of that column's marks only."


class Tag(NamedTuple):
    number: int  # position in Result.zones
    whole: bool = True  # it holds for all the marks of the drawn column

    @property
    def shade(self) -> Shade:
        return ZONE_SHADES[self.number % len(ZONE_SHADES)]

    def __str__(self) -> str:
        return f"Z{self.number + 1}" if self.whole else f"(Z{self.number + 1})"


def tags(result: Result) -> list[dict[int, tuple[Tag, ...]]]:
    """For each merged stack, the zones of each story that lies in any."""
    by_stack: list[dict[int, tuple[Tag, ...]]] = [{} for _ in result.merged_stacks]
    if not result.zones:
        return by_stack
    building = result.building
    positions = {building.segments[stack[0]].mark: stack for stack in building.stacks}
    for number, zone in enumerate(result.zones):
        members = set(zone.segments)
        for merged, own in zip(result.merged_stacks, by_stack, strict=True):
            bottom = merged.stories.start
            for same in zip(*(positions[mark] for mark in merged.marks), strict=True):
                top, inside = building.segments[same[0]].story + 1, len(members.intersection(same))
                for story in range(bottom, top) if inside else ():
                    own[story] = (*own.get(story, ()), Tag(number, inside == len(same)))
                bottom = top
    return by_stack


def tags_within(by_story: dict[int, tuple[Tag, ...]], stories: range) -> list[Tag]:
    return sorted({tag for story in stories for tag in by_story.get(story, ())})


def tag_text(own: tuple[Tag, ...]) -> str:
    return " ".join(map(str, own))


def key(result: Result) -> list[tuple[Tag | None, str]]:
    """A sentence for each zone: where it lies, its rules and its price."""
    lines: list[tuple[Tag | None, str]] = []
    for number, placed in enumerate(result.zones):
        rules = placed.zone.describe(result.rules.units)
        figure, remark = _price(placed, result) if placed.price else ("", "")
        text = f"{Tag(number)} {placed.name}: {_where(placed, result)}; {rules}".removesuffix(".") + "."
        lines.append((Tag(number), text + (figure and f" Price: {figure} ({remark}).")))
    if any(not tag.whole for stack in tags(result) for own in stack.values() for tag in own):
        lines.append((None, PARTLY))
    return lines


def facts(result: Result) -> Iterator[tuple[str, str, str]]:
    priced = [placed for placed in result.zones if placed.price]
    for placed in priced if len(priced) <= MOST_FACTS else ():
        yield f"Price of zone {placed.name}", *_price(placed, result)


def _where(placed: PlacedZone, result: Result) -> str:
    building, levels = result.building, placed.levels
    marks = "all marks" if len(placed.marks) == len(building.stacks) else listed(placed.marks, 8)
    if len(levels) > 2 and building.levels.index(levels[-1]) - building.levels.index(levels[0]) < len(levels):
        return f"{marks} at {levels[0]} through {levels[-1]}"
    return f"{marks} at {listed(levels, 8)}" if levels else marks


def _price(placed: PlacedZone, result: Result) -> tuple[str, str]:
    """A figure, and a remark that says how sure it is."""
    lifting = f"lifting its {' and '.join(name.replace('_', '-') for name in placed.zone.limits)}"
    proven = placed.price is not None and placed.price.proven
    if placed.price_lb is None:
        return ("none", f"{lifting} leaves no schedule") if proven else ("not found", "the time ran out")
    figure = tonnage(placed.price_lb, result.rules.units)
    return figure, f"saved by {lifting}" + ("" if proven else "; an estimate, not proven")
