"""What would give a schedule where a limit on size allows none. Each change named was tried."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from selector.errors import Cure, InputError
from selector.explain.remedies import (
    ANY_SCHEDULE,
    JobOf,
    as_flags,
    first_that_works,
    has_schedule,
    nearest_claim,
)
from selector.program.job import Job
from selector.rules.schedule_rules import PIECE_LIMITS, piece_limit_named
from selector.rules.settings import Rules
from selector.rules.steels import GRADES, yield_stresses
from selector.search.stages import SearchParams
from selector.shapes.kinds import PRODUCTS

HIGHER_GRADES = ("A992", "A913-65", "A913-70")
HOLLOW_GRADE = "A500-C"
OTHER_FAMILIES = ("HSS", "HP", "W")


def size_remedies(job: Job, job_of: JobOf, params: SearchParams) -> Iterator[str]:
    """The nearest limit of each zone that works, and whether a higher grade or another family would fit."""
    trials = _Trials(job, job_of, replace(params, gap=ANY_SCHEDULE))
    if not trials.sizes_are_the_cause():
        return
    zones = job.rules.zones or ()
    names = [*PIECE_LIMITS, *(f"{zone.name}.{limit}" for zone in zones for limit in PIECE_LIMITS)]
    least = {}
    for name in (name for name in names if job.rules.value_of(name) is not None):
        limit, sure = trials.nearest_limit(job.rules, name, job.rules.value_of(name), None)
        if limit is not None:
            least[name] = limit
        if limit is not None and "." in name:  # `remedies` has given those of the whole building
            zone, _, column = name.rpartition(".")
            text = job.rules.with_limit(name, limit).text_of(name)
            claim = f", and {nearest_claim(PIECE_LIMITS[column])}" if sure else ""
            yield Cure(f"In zone {zone}, {column} {text} gives a schedule{claim}.", **{name: text})
    failed: list[str] = []
    yield from _grades(trials, least, failed)
    yield from _families(trials, least, failed)
    if failed:
        yield f"Also tried, without a schedule {_within(job.rules, least)}: {'; '.join(failed)}."


class _Trials:
    def __init__(self, job: Job, job_of: JobOf, params: SearchParams) -> None:
        self.job, self.job_of, self.params = job, job_of, params

    def works(self, rules: Rules) -> bool | None:
        """None where it could not be tried: the time ran out, or the rules do not cover these shapes."""
        try:
            return None if self.params.clock.expired else has_schedule(self.job_of(rules), self.params)
        except InputError:
            return None

    def sizes_are_the_cause(self) -> bool:
        """Whether limits of the building, its zones or its rows are set, and there is a schedule without them."""
        job = self.job
        if all(within.all() for within in job.within_limits.values()):
            return False
        segments = tuple(replace(segment, limits=()) for segment in job.building.segments)
        checker = job.checker.with_size_limits(replace(job.building, segments=segments))
        lifted: dict[str, Any] = dict.fromkeys(PIECE_LIMITS)
        return bool(
            has_schedule(replace(job, rules=replace(job.rules, **lifted), checker=checker), self.params)
        )

    def nearest_limit(
        self, rules: Rules, name: str, fails: float | None, works: float | None
    ) -> tuple[float | None, bool]:
        """The tightest value that works, between one that `fails` and one that `works`, if those are known.

        Also whether all tighter values are proven to fail.
        """
        limit = piece_limit_named(name)
        looser = limit.looser_values(self.job.checker.sections, fails, rules.units)
        between = [value for value in looser if works is None or not limit.admits(works, value)]
        return first_that_works(between, lambda value: self.works(rules.with_limit(name, value)))


def _within(rules: Rules, least: dict[str, float]) -> str:
    """The one limit that stands in the way, if there is one."""
    return f"at {rules.text_of(*least)}" if len(least) == 1 else "within these limits"


def _grades(trials: _Trials, least: dict[str, float], failed: list[str]) -> Iterator[str]:
    """The lowest grade that fits the limit. Those before it are named if they need less room than today's."""
    rules = trials.job.rules
    name, needed = next(iter(least.items())) if len(least) == 1 else ("", 0.0)
    asked = rules.value_of(name) if name else 0.0
    onward = "up to" if name and not piece_limit_named(name).is_max else "down to"
    for grades in _higher_grades(trials.job):
        trial, named = replace(rules, fy=None, grade=grades), ",".join(grades)
        if (works := trials.works(trial)) is None:
            continue
        span = (None, asked) if works else (asked, needed)
        limit = trials.nearest_limit(trial, name, *span)[0] if name else None
        text = "" if limit is None else trial.with_limit(name, limit).text_of(name)
        if works:
            said = f"{named} gives a schedule {_within(rules, least)}{text and f', and {onward} {text}'}"
            yield Cure(_sentence(said), grade=named)
            return
        if limit is None:
            failed.append(named)
        else:
            yield Cure(_sentence(f"{named} gives a schedule at {text}"), grade=named, **{name: text})
            needed = limit


def _higher_grades(job: Job) -> Iterator[tuple[str, ...]]:
    rules, products = job.rules, {PRODUCTS[steel] for steel in job.checker.sections.steel.tolist()}
    if all(segment.member.fy or segment.member.grade for segment in job.building.segments):
        return
    today = dict(zip(PRODUCTS, yield_stresses(rules.spec, rules.fy, rules.grade), strict=True))
    hollow = products & GRADES[HOLLOW_GRADE].keys()
    for grade in HIGHER_GRADES if products - hollow else (HOLLOW_GRADE,):
        if any(GRADES[grade][product] > today[product] for product in products & GRADES[grade].keys()):
            yield (grade, HOLLOW_GRADE) if hollow and grade != HOLLOW_GRADE else (grade,)


def _families(trials: _Trials, least: dict[str, float], failed: list[str]) -> Iterator[str]:
    rules = trials.job.rules
    if all(segment.shapes or segment.fixed_shape for segment in trials.job.building.segments):
        return
    for family in OTHER_FAMILIES:
        if family.casefold() in map(str.casefold, rules.shapes):
            continue
        trial, settings = replace(rules, shapes=(*rules.shapes, family)), {}
        if family == "HSS" and rules.grade and GRADES[HOLLOW_GRADE].keys().isdisjoint(_made_as(rules.grade)):
            trial = replace(trial, grade=(*rules.grade, HOLLOW_GRADE))
            settings["grade"] = trial.text_of("grade")
        settings["shapes"] = trial.text_of("shapes")
        if works := trials.works(trial):
            yield Cure(
                _sentence(f"{as_flags(settings)} gives a schedule {_within(rules, least)}"), **settings
            )
        elif works is not None:
            failed.append(f"all {family} shapes as well")


def _made_as(grades: tuple[str, ...]) -> set[str]:
    return {product for grade in grades for product in GRADES[grade]}


def _sentence(text: str) -> str:
    return text.removesuffix(".") + "."
