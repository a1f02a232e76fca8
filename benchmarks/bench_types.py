"""--max-types: every row of data/type-optima.csv, whose weights come from an independent model, and larger jobs."""

import csv
from functools import partial

import selector
from benchmarks.bench_optima import solved
from benchmarks.bench_search import scaled
from benchmarks.measure import DATA, Figure, peak_megabytes


def listed_type_optima():
    """Each row: the building's name, the rules, and the listed weight (None where infeasible)."""
    with (DATA / "type-optima.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            name, weight = row.pop("building"), row.pop("weight_lb")
            rules = {rule: value for rule, value in row.items() if value}
            yield name, rules, None if weight == "infeasible" else float(weight)


def run():
    for name, rules, weight in listed_type_optima():
        title, measured, result = solved(name, rules)
        status = "optimal" if weight else "infeasible"
        met = result.status == status and abs((result.weight_lb or 1) / (weight or 1) - 1) <= 1e-4
        yield Figure(title, measured, f"{weight:,.0f}, optimal" if weight else status, met)

    tower = partial(selector.optimize, selector.read_schedule(DATA / "tower-40.csv"))
    measured, met = scaled(partial(tower, max_types=20), partial(tower, max_shapes=12), 20)
    yield Figure("tower-40, max-types 20", measured, "at most 20 times max-shapes 12", met)

    title, measured, result = solved("campus-40", {"max_types": 40})
    path = str(DATA / "campus-40.csv")
    memory = peak_megabytes(
        f"import selector; selector.optimize(selector.read_schedule({path!r}), max_types=40)"
    )
    met = result.status == "optimal" and memory < 1500
    yield Figure(title, f"{measured}, {memory:.0f} MB", "proven in the default time, under 1.5 GB", met)

    title, measured, result = solved("hospital-8", {"max_types": 8, "max_shapes": 10, "time_limit": 30})
    yield Figure(title, measured, "gap under 1%", result.gap is not None and result.gap < 0.01)
