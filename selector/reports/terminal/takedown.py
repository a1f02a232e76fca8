"""A takedown for the terminal."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.console import Group, RenderableType
from rich.text import Text

from selector.reports.content.notation import aligned, figure, visible
from selector.reports.content.summary import REVIEW, changes, rules_sentence
from selector.results.takedown import SegmentLoads, Takedown
from selector.rules.load_rules import LoadRules
from selector.rules.options import options_of
from selector.units import Units, unit_name

WIDTH = 80
_HEADERS = {
    "dead": "D",
    "self_weight": "Columns",
    "live": "L",
    "roof_live": "Lr",
    "snow": "S",
    "rain": "R",
    "wind": "W",
    "seismic": "E",
    "uplift": "Uplift",
}
_SHAPES = {"optimized": "the shapes that optimize chooses", "drawn": "the sizes in the shape column"}


def render(result: Takedown) -> RenderableType:
    """Identical stacks once, each from the top; then the footings, where the eye lands."""
    units = result.rules.units
    shown = [name for name in _HEADERS if any(getattr(loads, name) for loads in result.segments)]
    has_area = any(loads.area for loads in result.segments)
    headers = [*(_HEADERS[name] for name in shown), "Pu" if result.rules.method == "lrfd" else "Pa"]

    # Where the names of the combinations would not fit on the lines, numbers stand for them.
    names = list(dict.fromkeys(loads.combination for loads in result.segments))
    label = max(cell_len(text) for loads in result.segments for text in (loads.mark, loads.level, "Total"))
    largest = {
        name: max(abs(getattr(loads, name)) for loads in result.segments) for name in (*shown, "required")
    }
    figures = sum(max(len(figure(kips, "force", units, 1)) + 3, 8) for kips in largest.values())
    numbered = label + 8 * has_area + figures + max(map(cell_len, names)) > WIDTH
    keys = {name: f"({number})" if numbered else name for number, name in enumerate(names, start=1)}
    headers.append("" if numbered else "Combination")

    def forces(loads: SegmentLoads) -> list[str]:
        return [
            *(figure(getattr(loads, name), "force", units, 1) for name in largest),
            keys[loads.combination],
        ]

    def line(loads: SegmentLoads) -> tuple[str, ...]:
        return (loads.level or "-", *[figure(loads.area, "area", units)] * has_area, *forces(loads))

    alike: dict[tuple[tuple[tuple[str, ...], ...], str | None], list[str]] = {}
    for stack in result.building.stacks:
        base, lines = result.segments[stack.start], tuple(line(result.segments[i]) for i in reversed(stack))
        alike.setdefault((lines, base.lands_on), []).append(base.mark)

    rules = result.rules.describe({"method", *options_of(LoadRules)})
    lead = f"{result.rules.method.upper()}. {changes(rules, units)} {_legend(result, units)}"
    parts = [Text(visible(f"Load takedown: {result.building.source}"), "bold"), Text(visible(lead))]
    for (lines, lands_on), group in alike.items():
        marks = ", ".join(group) + (f" (on {lands_on})" if lands_on else "")
        table = _table(["Level", *["Area"] * has_area, *headers], lines)
        parts += [Text(), Text(visible(marks), "bold"), *table]

    if notes := result.building.notes_under(result.rules):
        parts += [Text(), Text("How the input was read", "bold")]
        parts += [Text(visible(note)) for note in notes]

    totals = result.totals
    footings = [(b.mark + (f" (×{b.count})" if b.count > 1 else ""), *forces(b)) for b in result.bases]
    total = ("Total", *(figure(totals[n], "force", units, 1) if n in totals else "" for n in shown), "", "")
    table = _table(["Mark", *headers], [*footings, total])
    if numbered:
        table += [Text(), *(Text(visible(f"{key} {name}")) for name, key in keys.items())]
    if unread := result.building.unread:
        table += [Text(), Text(visible(f"Not read: {', '.join(unread)} (could bear on the answer)"), "bold")]
    table += [Text(), Text("Rules in force", "bold"), Text(visible(rules_sentence(rules)))]
    return Group(*parts, Text(), Text("On each footing", "bold"), *table, Text(), Text(REVIEW))


def _legend(result: Takedown, units: Units) -> str:
    words = [f"Service loads in {unit_name('force', units)}, summed from above."]
    if any(loads.area for loads in result.segments):
        reduced = "reduced" if result.rules.live_reduction else "not reduced"
        words.append(
            f"Area is the floor with reducible live load, in {unit_name('area', units)}; L is {reduced}."
        )
    if result.self_weight_of:
        words.append(f"Columns is further dead load: the weight of {_SHAPES[result.self_weight_of]}.")
    return " ".join(words)


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Text]:
    """Text in the first and last columns, and figures between them."""
    lines = aligned([headers, *rows], f"<{'>' * (len(headers) - 2)}<")
    return [Text(lines[0], "underline"), Text("\n".join(lines[1:]))]
