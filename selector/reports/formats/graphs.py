"""What each study's graph shows. plots.py styles and saves them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from selector.reports.content import notation, summary
from selector.reports.content.palette import BLUE, FAINT, INK, MUTED, ORANGE, VERMILION
from selector.reports.terminal.renderer import fill
from selector.results.studies import Batch, Comparison, WhatIf, kind_of
from selector.units import LB_PER_TON, Units, to_units, unit_name

MOST_LABELS = 24  # along one axis
MOST_CELLS_LABELLED = 900
MOST_STAIRCASES_LABELLED = 4
LONGEST_TICK = 28  # characters on one line
_MARKERS: dict[str, dict[str, Any]] = {
    "proven optimal": {"marker": "o", "color": BLUE},
    "not proven optimal": {"marker": "o", "color": BLUE, "markerfacecolor": "white"},
    "infeasible": {"marker": "X", "color": VERMILION, "markersize": 9},
    "none found in time": {"marker": "s", "color": VERMILION, "markerfacecolor": "white"},
}
_KNEE: dict[str, Any] = {"marker": "o", "markersize": 15, "color": ORANGE, "fillstyle": "none", "mew": 2}
_HEAT = colormaps["YlGnBu"]
_MEANING = dict(zip(("optimal", "feasible", "infeasible", "unknown"), _MARKERS, strict=True))


def _tons(weight_lb: float, units: Units) -> float:
    return to_units(weight_lb / LB_PER_TON, "tonnage", units)


def _counted(study: WhatIf) -> str:
    """What the curves with a knee are drawn against."""
    return " or ".join(noun for noun in ("shapes", "types") if f"max_{noun}" in study.varied)


def _link(index: int) -> str:
    return f"#part-{index + 1}"


def _tick(text: str) -> str:
    return "\n".join(fill(text.split(" "), LONGEST_TICK))


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.1f}" if value >= 100 else f"{value:.2f}"


def what_if(figure: Figure, study: WhatIf) -> None:
    units = summary.units_of(study)
    by_weight = study.objective == "weight"
    values = [_tons(v, units) if v is not None and by_weight else v for v in study.values]
    label = {"cost": "Cost", "carbon": "Carbon (kg CO2e)"}.get(
        study.objective, f"Steel ({unit_name('tonnage', units)})"
    )
    if study.steps:
        _staircases(figure, study, values, label)
    elif len(study.varied) == 1:
        _curve(figure, study, values, label)
    else:
        _heat_map(figure, study, values, label)


def _staircases(figure: Figure, study: WhatIf, values: Sequence[float | None], label: str) -> None:
    """Each step runs on to the next limit, and the last to the edge, since no looser limit saves anything."""
    axes = figure.add_subplot()
    units = summary.units_of(study)
    name = study.varied[-1]
    points = {
        i: (to_units(scenario.settings[name], study.stepped.kind, units), value)
        for i, (scenario, value) in enumerate(zip(study.scenarios, values, strict=True))
        if value is not None
    }
    axes.set(xlabel=f"{name.replace('_', '-')} ({unit_name(study.stepped.kind, units)})", ylabel=label)
    if not points or study.steps is None:
        axes.set(xticks=[], yticks=[], title="No limit gives a schedule.")
        return
    limits = [limit for limit, _ in points.values()]
    least, most = min(limits), max(limits)
    pad = 0.12 * (most - least) or 0.05 * most
    edges = (least - pad, least, most + pad) if study.stepped.is_max else (most + pad, most, least - pad)
    tight_edge, tightest, loose_edge = edges
    staircases = study.steps.staircases
    for number, staircase in enumerate(staircases):
        steps = {i: points[i] for i in staircase if i in points}
        colour = colormaps["tab10"](number % 10) if len(study.varied) > 1 else BLUE
        _staircase(axes, study, steps, loose_edge, colour, _other_rules(study, staircase[0]))
        if len(staircases) <= MOST_STAIRCASES_LABELLED:
            _label_steps(axes, steps.values(), room=(most - least) / 8)
    if study.steps.exact:
        axes.axvspan(tight_edge, tightest, facecolor="none", edgecolor=FAINT, hatch="///", label="infeasible")
    else:
        axes.plot([], [], linestyle="", label="not proven optimal", **_MARKERS["not proven optimal"])
    axes.set_xlim(least - pad, most + pad)
    axes.margins(y=0.15)
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y")
    if len(staircases) <= MOST_LABELS:
        axes.legend(ncols=4, loc="lower right", bbox_to_anchor=(1, 1), fontsize=9)


def _other_rules(study: WhatIf, scenario: int) -> str:
    """Those that are varied beside the stepped limit."""
    rules = study.scenarios[scenario].result.rules
    return ", ".join(f"{name.replace('_', '-')} {rules.text_of(name)}" for name in study.varied[:-1])


def _staircase(
    axes: Axes, study: WhatIf, steps: dict[int, tuple[float, float]], edge: float, colour: Any, title: str
) -> None:
    """`steps` has the limit and the value of each scenario."""
    if not steps:
        axes.step([], [], where="post", color=colour, label=f"{title}: no schedule")
        return
    xs, ys = zip(*steps.values(), strict=True)
    axes.step([*xs, edge], [*ys, ys[-1]], where="post", color=colour, label=title)
    for i, (x, y) in steps.items():
        style: dict[str, Any] = {**_MARKERS[_MEANING[study.scenarios[i].status]], "color": colour}
        axes.plot(x, y, url=_link(i), **style)


def _label_steps(axes: Axes, steps: Iterable[tuple[float, float]], room: float) -> None:
    labelled = -math.inf
    for x, y in steps:
        if abs(x - labelled) >= room:
            axes.annotate(f"{_short(y)} at {x:.4g}", (x, y), (3, 6), textcoords="offset points", size=8.5)
            labelled = x


def _places(study: WhatIf) -> tuple[list[float], list[bool]]:
    """Where each scenario stands along the axis, and whether that is to scale. No limit stands apart."""
    settings = [scenario.settings[study.varied[0]] for scenario in study.scenarios]
    numbers = [s for s in settings if type(s) in (int, float)]
    if len(set(numbers)) < 2 or len(numbers) + settings.count(None) < len(settings):
        return [float(i) for i in range(len(settings))], [False] * len(settings)
    least, most = min(numbers), max(numbers)
    step = (most - least) / min(len(numbers) - 1, 10)
    beyond = least - step if study.varied[0].rpartition(".")[2].startswith("min_") else most + step
    return [beyond if s is None else s for s in settings], [s is not None for s in settings]


def _curve(figure: Figure, study: WhatIf, values: Sequence[float | None], label: str) -> None:
    """A line where the rule's values are numbers, and otherwise bars."""
    axes = figure.add_subplot()
    places, scaled = _places(study)
    has_scale = any(scaled)
    order = sorted(range(len(places)), key=places.__getitem__)
    on_line = [i for i in order if scaled[i]]
    axes.plot(
        [places[i] for i in on_line], [values[i] or math.nan for i in on_line], color=BLUE, linewidth=1.2
    )
    labelled = _with_room(places, order)
    styles: dict[str, dict[str, Any]] = {}
    for i, (x, value) in enumerate(zip(places, values, strict=True)):
        styles |= _mark_scenario(axes, study, i, x, value)
        if value is None:
            continue
        if i in labelled:
            # On a line, to the right of the point: a falling curve comes in from the left.
            shift, align = (2, "left") if has_scale else (0, "center")
            axes.annotate(
                _short(value), (x, value), (shift, 8), textcoords="offset points", ha=align, size=8.5
            )
        if not has_scale:
            axes.bar(x, value, 0.5, color=BLUE, alpha=0.3, url=_link(i))
    _rule_axis(axes, study, places, labelled, has_scale)
    _value_axis(axes, values, label, has_scale)
    handles = [Line2D([], [], linestyle="", **style) for style in styles.values()]
    axes.legend(handles, list(styles), ncols=5, loc="lower right", bbox_to_anchor=(1, 1), fontsize=9)


def _with_room(places: Sequence[float], order: Sequence[int]) -> list[int]:
    """The scenarios to label: one is left out where it would run into its neighbour."""
    room = (max(places) - min(places)) / MOST_LABELS
    labelled: list[int] = []
    for i in order:
        if not labelled or places[i] - places[labelled[-1]] >= room:
            labelled.append(i)
    return labelled


def _mark_scenario(
    axes: Axes, study: WhatIf, i: int, x: float, value: float | None
) -> dict[str, dict[str, Any]]:
    """Gives the styles that it used, by their words in the legend."""
    meaning = _MEANING[study.scenarios[i].status]
    style = _MARKERS[meaning]
    styles = {meaning: style}
    if value is None:
        # Along the top: at the bottom it would read as the lightest.
        axes.axvline(x, color=VERMILION, linewidth=0.8, linestyle=":")
        axes.plot(x, 0.96, transform=axes.get_xaxis_transform(), url=_link(i), **style)
        return styles
    if i in study.knees:
        axes.plot(x, value, **_KNEE)
        styles[f"knee: more {_counted(study)} save little"] = _KNEE
    axes.plot(x, value, url=_link(i), **style)
    return styles


def _rule_axis(
    axes: Axes, study: WhatIf, places: Sequence[float], labelled: Sequence[int], has_scale: bool
) -> None:
    name = study.varied[0]
    unit = unit_name(kind_of(name), summary.units_of(study))
    ticks = [_tick(study.scenarios[i].result.rules.text_of(name).removesuffix(f" {unit}")) for i in labelled]
    axes.set_xticks([places[i] for i in labelled], ticks)
    if max(map(len, ticks)) * len(ticks) > 130:
        axes.tick_params(axis="x", labelrotation=90)
    axes.set_xlabel(name.replace("_", "-") + (f" ({unit})" if unit else ""))
    pad = 0.05 * (max(places) - min(places)) if has_scale else 0.5
    axes.set_xlim(min(places) - pad, max(places) + pad)


def _value_axis(axes: Axes, values: Sequence[float | None], label: str, has_scale: bool) -> None:
    axes.set_ylabel(label)
    if known := [value for value in values if value is not None]:
        spread = max(max(known) - min(known), 0.02 * max(known))
        fitted = min(known) - 0.1 * spread, max(known) + 0.25 * spread
        axes.set_ylim(fitted if has_scale else (0, 1.15 * max(known)))
        if max(known) >= 1000:
            axes.yaxis.set_major_formatter("{x:,.0f}")
    else:
        axes.set_yticks([])
    axes.grid(axis="y")


def _heat_map(figure: Figure, study: WhatIf, values: Sequence[float | None], label: str) -> None:
    """The last rule runs across. The others, crossed with each other, run down."""
    *down, across = study.varied
    rules = [scenario.result.rules for scenario in study.scenarios]
    row_names = [", ".join(r.text_of(name) for name in down) for r in rules]
    column_names = [r.text_of(across) for r in rules]
    rows = list(dict.fromkeys(row_names))
    columns = list(dict.fromkeys(column_names))
    axes = _grid_axes(figure, rows, columns)
    known = [value for value in values if value is not None]
    scale = Normalize(min(known, default=0), max(known, default=1))
    keys = []
    for i, value in enumerate(values):
        place = columns.index(column_names[i]), rows.index(row_names[i])
        keys += _heat_cell(axes, study, i, place, value, scale)
    axes.set(xlabel=across.replace("_", "-"), ylabel=",\n".join(down).replace("_", "-"))
    axes.set_title(";  ".join(dict.fromkeys(keys)), color=MUTED, size=9)
    if known:
        bar = figure.colorbar(ScalarMappable(scale, _HEAT), ax=axes, label=label, format="{x:,.10g}")
        if bar.solids:
            bar.solids.set_rasterized(False)
            bar.solids.set_edgecolor("face")


def _grid_axes(figure: Figure, rows: Sequence[str], columns: Sequence[str]) -> Axes:
    width = min(max(9, 2.5 + 0.62 * len(columns)), 30)
    height = min(max(2.8, 1.4 + 0.42 * len(rows)), 40)
    figure.set_size_inches(width, height)
    axes = figure.add_subplot(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    for axis, names in ((axes.xaxis, columns), (axes.yaxis, rows)):
        shown = range(0, len(names), math.ceil(len(names) / 60))
        axis.set_ticks(shown, [_tick(names[n]) for n in shown])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    return axes


def _heat_cell(
    axes: Axes, study: WhatIf, i: int, place: tuple[int, int], value: float | None, scale: Normalize
) -> list[str]:
    """Gives the lines of the key that it needs."""
    x, y = place
    status = study.scenarios[i].status
    depth = 0.0 if value is None else float(scale(value))
    cell = Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=_HEAT(depth), edgecolor="white", url=_link(i))
    if value is None:
        cell.set(facecolor="white", edgecolor=FAINT, hatch="///", linewidth=0)
        text = "infeasible" if status == "infeasible" else "not found"
        ink = VERMILION
    else:
        text = _short(value)
        ink = "white" if depth > 0.55 else INK
    axes.add_patch(cell)
    keys = []
    if status == "feasible":
        text += "*"
        keys.append("* not proven optimal")
    if i in study.knees:
        axes.add_patch(Rectangle((x - 0.46, y - 0.44), 0.92, 0.88, fill=False, ec=ORANGE, lw=2, zorder=2))
        keys.append(f"outlined: the knee, past which more {_counted(study)} save little")
    if len(study.scenarios) <= MOST_CELLS_LABELLED:
        axes.text(x, y, text, color=ink, ha="center", va="center", size=8.5)
    return keys


def comparison(figure: Figure, study: Comparison) -> None:
    units = summary.units_of(study)
    explained = [(x, y, differs) for x, y, differs in study.extra_strength if math.isfinite(x + y)]
    axes = figure.add_subplot(1, 2 if explained else 1, 1)
    handles = []
    for (method, result), colour, shift in zip(study.parts, (BLUE, ORANGE), (0.19, -0.19), strict=True):
        tiers = result.takeoff.by_tier
        total = result.status if result.weight_lb is None else notation.tonnage(result.weight_lb, units)
        weights = [_tons(tier.total.weight_lb, units) for tier in tiers]
        axes.barh([n + shift for n in range(len(tiers))], weights, 0.38, color=colour)
        handles.append(Rectangle((0, 0), 1, 1, color=colour, label=f"{method}: {total}"))
        if tiers:
            shown = range(0, len(tiers), math.ceil(len(tiers) / MOST_LABELS))
            axes.set_yticks(shown, [_tick(summary.span(result, tiers[n].stories)) for n in shown], size=9)
    axes.set(xlabel=f"Steel in each tier ({unit_name('tonnage', units)})")
    axes.legend(handles=handles, ncols=2, loc="lower left", bbox_to_anchor=(0, 1), fontsize=9)
    axes.grid(axis="x")
    if explained:
        _live_to_dead(figure.add_subplot(1, 2, 2), explained)


def _live_to_dead(axes: Axes, points: Sequence[tuple[float, float, bool]]) -> None:
    styles: dict[str, dict[str, Any]] = {
        "same shape": {"color": MUTED, "marker": "o", "fillstyle": "none", "markersize": 7},
        "another shape": {"color": ORANGE, "marker": "D", "markersize": 4},
    }
    for differs, (label, style) in enumerate(styles.items()):
        distinct = sorted({(round(x, 3), round(100 * y, 1)) for x, y, d in points if d == differs})
        axes.plot([x for x, _ in distinct], [y for _, y in distinct], linestyle="", label=label, **style)
    axes.axhline(0, color=INK, linewidth=0.8)
    axes.set(xlabel="Live / dead load of each segment", ylabel="Axial strength that ASD asks beyond LRFD (%)")
    axes.legend(ncols=2, loc="lower left", bbox_to_anchor=(0, 1), fontsize=9)
    axes.grid()


def batch(figure: Figure, study: Batch) -> None:
    units = summary.units_of(study)
    figure.set_size_inches(9, min(1.2 + 0.35 * len(study.results), 40))
    axes = figure.add_subplot()
    weights = [_tons(result.weight_lb or 0.0, units) for result in study.results]
    bars = axes.barh(range(len(weights)), weights, 0.6, color=BLUE)
    for i, bar in enumerate(bars):
        bar.set_url(_link(i))
    texts = [_short(w) if w else result.status for w, result in zip(weights, study.results, strict=True)]
    axes.bar_label(bars, texts, padding=4)
    axes.set_yticks(range(len(weights)), [_tick(name) for name, _ in study.parts])
    axes.set(xlabel=f"Steel ({unit_name('tonnage', units)})", xlim=(0, 1.1 * max(weights) or 1))
    axes.invert_yaxis()
