"""What a change sets off: read the file, call the public function, and draw the answer with the reports' templates."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader

import selector
from selector.api.sizing import rules_for
from selector.building.building import Building
from selector.errors import InputError, listed
from selector.page import controls, preview
from selector.page.lanes import Answer, Lane, Run
from selector.page.project import Project
from selector.reports.content import calculations, drawing, summary
from selector.reports.content.notation import tonnage
from selector.reports.formats import html
from selector.reports.output import endings_for
from selector.results.reading import Reading
from selector.results.schedule import Result
from selector.results.studies import WhatIf
from selector.shell import BLANK
from selector.units import Units, unit_name

BOTH_METHODS = "method"  # as the rule of a study: LRFD beside ASD


@dataclass(frozen=True)
class Asked:
    project: Project
    study: tuple[str, str]  # the rule to vary, and its values; empty for the schedule itself
    width: float  # of the drawing
    baseline_lb: float  # 0 without one
    earlier: Answer | None  # one that serves again, if it answers the same: after a reload, or a new baseline


@cache
def _environment() -> Environment:
    reports = html.environment()
    assert reports.loader is not None
    return reports.overlay(loader=ChoiceLoader([PackageLoader("selector.page"), reports.loader]))


def render(template: str, **values: Any) -> str:
    text = (
        _environment()
        .get_template(template)
        .render(controls=controls, unit_name=unit_name, listed=listed, **values)
    )
    # The content security policy refuses a style in markup, as a graph has. The script sets it instead.
    return re.sub(r'(<[^<>]*) style="', r'\1 data-style="', text) if ' style="' in text else text


def answer(lane: Lane, run: Run, asked: Asked) -> dict[str, Any]:
    """The parts of the page that the change affects. What is known early also goes into `run.news`."""
    project, news = asked.project, dict[str, Any]()
    run.progress("Reading the file", 0, 0)
    if lane.read is None or lane.read.project != project.unsteered:
        lane.read = preview.read(project.unsteered)
    read = lane.read
    if read.building is None:
        assert read.refusal is not None
        return {"input": _input(read, read.refusal), "refusal": _refusal(read.refusal, in_input=True)}
    try:
        rules = rules_for(read.building, project.steering)
        if not asked.study[0]:
            reading = Reading(read.building, rules)
            news = {"input": _input(read, None, reading), "rules": controls.in_force(rules)}
            news["zones"] = render("zones.html", rules=rules)
            run.news.update(news)
        earlier = asked.earlier
        same = earlier and (earlier.project, earlier.study) == (project, asked.study)
        report = earlier.report if earlier and same else _solve(read.building, asked, run)
    except InputError as error:
        in_input = any(fault.kind != "other" for fault in error.faults)
        if in_input or "input" not in news:
            news["input"] = _input(read, error if in_input else None)
        return news | {"refusal": _refusal(error, in_input)}
    if run.cancelled:
        return {}
    lane.answer = Answer(run.number, project, asked.study, report)
    run.progress("Drawing", 0, 0)
    return news | (_schedule(report, asked) if isinstance(report, Result) else _study(report, asked))


def _solve(building: Building, asked: Asked, run: Run) -> summary.Report:
    # Worker processes could not be stopped from here, so a study keeps to one core.
    common: dict[str, Any] = {"settings": asked.project.steering, "progress": run.progress, "stop": run.stop}
    rule, values = asked.study
    if not rule:
        return selector.optimize(building, **common)
    if rule == BOTH_METHODS:
        return selector.compare(building, jobs=1, **common)
    return selector.what_if(building, {rule: values}, jobs=1, **common)


def _input(read: preview.Read, error: InputError | None, reading: Reading | None = None) -> str:
    problems = error.faults if error else ()
    shown = preview.preview(read, problems)
    return render(
        "input.html",
        read=read,
        reading=reading,
        problems=problems,
        shown=shown,
        questions=[problem for problem in shown.elsewhere if problem.cure],
        meanings=preview.MEANINGS,
        BLANK=BLANK,
    )


def _refusal(error: InputError, in_input: bool) -> str:
    return render("refusal.html", lines=str(error).splitlines(), in_input=in_input)


def _schedule(result: Result, asked: Asked) -> dict[str, Any]:
    part = html.Part(result.name, result, drawing.bands(result, asked.width), first_sheet=0)
    facts = summary.facts(result)
    if asked.baseline_lb and result.weight_lb is not None:
        facts.insert(1, _against_baseline(result.weight_lb, asked.baseline_lb, result.rules.units))
    files = {"endings": endings_for(result), "command": asked.project.command("optimize")}
    return {
        "facts": render("facts.html", result=result, facts=facts),
        "schedule": render("schedule.html", result=result, part=part),
        "files": render("files.html", result=result, project=asked.project, **files),
        "headline": render("headline.html", facts=facts),
        "weight_lb": result.weight_lb,
    }


def _against_baseline(weight_lb: float, baseline_lb: float, units: Units) -> summary.Fact:
    more = weight_lb - baseline_lb
    return (
        "From the baseline",
        tonnage(more, units, "+"),
        f"{more / baseline_lb:+z.1%} on {tonnage(baseline_lb, units)}",
    )


def _study(study: summary.Report, asked: Asked) -> dict[str, Any]:
    from selector.reports.formats.plots import inline_svg  # matplotlib takes half a second to load

    if isinstance(study, WhatIf):
        (rule,) = study.varied
        # No one way to quote an inch mark suits every shell.
        values = re.sub("""(?<=[0-9]) ?("|''|[”″])""", "in", asked.study[1])
        command = asked.project.command("whatif", "--vary", f"{rule}={values}")
    else:
        rule, command = BOTH_METHODS, asked.project.command("compare")
    drawn = render(
        "studied.html",
        study=study,
        what_if=isinstance(study, WhatIf),
        graph=inline_svg(study),
        endings=endings_for(study),
        command=command,
    )
    return {"study": drawn, "points": [{rule: result.rules.text_of(rule)} for _, result in study.parts]}


def sheets(result: Result, pieces: list[int]) -> dict[str, Any]:
    """The calculation sheets of some pieces, as sheet.js draws them."""
    stored = calculations.CalculationSheets()
    stored.add(result, f"{result.name}, {summary.basis(result)}.", pieces)
    return stored.to_dict()
