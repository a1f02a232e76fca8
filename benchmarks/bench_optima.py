"""Every row of data/optima.csv, whose weights come from an independent model."""

import csv

import selector
from benchmarks.measure import DATA, Figure, timed


def listed_optima():
    """Each row: the building's name, the rules, and the listed weight and bound (None where infeasible)."""
    with (DATA / "optima.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            name, weight, bound = row.pop("building"), row.pop("weight_lb"), row.pop("bound_lb")
            rules = {rule: value for rule, value in row.items() if value}
            yield name, rules, *((float(weight), float(bound)) if bound else (None, None))


def solved(name, rules):
    """The title, the figures in words, and the result."""
    building = selector.read_schedule(DATA / f"{name}.csv")
    seconds, result = timed(lambda: selector.optimize(building, **rules), 1)
    title = ", ".join([name, *(f"{rule.replace('_', '-')} {value}" for rule, value in rules.items())])
    figures = "" if result.weight_lb is None else f"{result.weight_lb:,.0f} lb, gap {result.gap:.3%}, "
    return title, f"{figures}{result.status}, {seconds:.2f} s", result


def run():
    for name, rules, weight, _ in listed_optima():
        title, measured, result = solved(name, rules)
        if weight is None:
            yield Figure(title, measured, "infeasible", result.status == "infeasible")
        else:
            met = result.status == "optimal" and abs(result.weight_lb / weight - 1) <= 1e-4
            yield Figure(title, measured, f"{weight:,.0f}, optimal", met)
