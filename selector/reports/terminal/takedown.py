"""What the terminal shows of a takedown."""

from collections.abc import Iterator, Sequence

from selector.reports.content.notation import figure
from selector.reports.content.summary import REVIEW, changes, rules_sentence
from selector.reports.terminal.renderer import USUAL_WIDTH, Bullets, Printout, Section, lay_out, width_of
from selector.results.tables import Table, text_table
from selector.results.takedown import SegmentLoads, Takedown
from selector.rules.load_rules import LoadRules
from selector.rules.options import options_of
from selector.units import Units, unit_name

_FIGURE_WIDTH = 8  # characters, at least, with the space beside it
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


def render(result: Takedown, width: int) -> Printout:
    return lay_out(_sections(result), width)


def _sections(result: Takedown) -> Iterator[Section]:
    """The stacks, and then the footings, where the eye lands."""
    units = result.rules.units
    rules = result.rules.describe({"method", *options_of(LoadRules)})
    lead = f"{result.rules.method.upper()}. {changes(rules, units)} {_legend(result, units)}"
    yield Section(lead, heading=f"Load takedown: {result.building.source}")
    tables = _LoadTables(result)
    for marks, table in tables.stacks():
        yield Section(table, heading=marks)
    if notes := result.building.notes_under(result.rules):
        yield Section(Bullets(notes), heading="How the input was read")
    yield Section(tables.footings(), heading="On each footing")
    if tables.numbers:
        yield Section(*(f"{number} {name}" for name, number in tables.numbers.items()))
    if unread := result.building.unread:
        yield Section(heading=f"Not read: {', '.join(unread)} (could bear on the answer)")
    yield Section(rules_sentence(rules), heading="Rules in force")
    yield Section(REVIEW)


class _LoadTables:
    """They share their columns: one for each load that the building has."""

    def __init__(self, result: Takedown) -> None:
        self._result = result
        self._units = result.rules.units
        self._loads = [name for name in _HEADERS if any(getattr(loads, name) for loads in result.segments)]
        self._has_area = any(loads.area for loads in result.segments)
        self.numbers = self._combination_numbers()

    def stacks(self) -> Iterator[tuple[str, Table]]:
        """Identical stacks once, under their marks, and each from the top."""
        segments = self._result.segments
        alike: dict[tuple[tuple[tuple[str, ...], ...], str | None], list[str]] = {}
        for stack in self._result.building.stacks:
            base = segments[stack.start]
            rows = tuple(self._level_row(segments[i]) for i in reversed(stack))
            alike.setdefault((rows, base.lands_on), []).append(base.mark)
        leading = ["Level", "Area"] if self._has_area else ["Level"]
        for (rows, lands_on), marks in alike.items():
            support = f" (on {lands_on})" if lands_on else ""
            yield ", ".join(marks) + support, self._table(leading, rows)

    def footings(self) -> Table:
        rows = []
        for base in self._result.bases:
            mark = f"{base.mark} (×{base.count})" if base.count > 1 else base.mark
            rows.append([mark, *self._forces(base)])
        totals = self._result.totals
        sums = (self._force(totals[name]) if name in totals else "" for name in self._loads)
        return self._table(["Mark"], rows, footer=[["Total", *sums, "", ""]])

    def _combination_numbers(self) -> dict[str, str]:
        """Where the names of the combinations would not fit on the lines, numbers stand for them."""
        segments = self._result.segments
        names = dict.fromkeys(loads.combination for loads in segments)
        needed = width_of(names)
        needed += width_of(text for loads in segments for text in (loads.mark, loads.level, "Total"))
        if self._has_area:
            needed += _FIGURE_WIDTH
        for load in (*self._loads, "required"):
            largest = max(abs(getattr(loads, load)) for loads in segments)
            needed += max(len(self._force(largest)) + 3, _FIGURE_WIDTH)
        if needed <= USUAL_WIDTH:
            return {}
        return {name: f"({number})" for number, name in enumerate(names, start=1)}

    def _table(
        self, leading: Sequence[str], rows: Sequence[Sequence[str]], footer: Sequence[Sequence[str]] = ()
    ) -> Table:
        required = "Pu" if self._result.rules.method == "lrfd" else "Pa"
        combination = "" if self.numbers else "Combination"
        headers = [*leading, *(_HEADERS[name] for name in self._loads), required, combination]
        return text_table(headers, f"<{'>' * (len(headers) - 2)}<", rows, footer)

    def _level_row(self, loads: SegmentLoads) -> tuple[str, ...]:
        area = [figure(loads.area, "area", self._units)] if self._has_area else []
        return (loads.level or "-", *area, *self._forces(loads))

    def _forces(self, loads: SegmentLoads) -> list[str]:
        forces = (self._force(getattr(loads, name)) for name in (*self._loads, "required"))
        return [*forces, self.numbers.get(loads.combination, loads.combination)]

    def _force(self, kips: float) -> str:
        return figure(kips, "force", self._units, 1)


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
