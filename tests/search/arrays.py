"""Random problems with no steel in them, and all their valid choices by enumeration."""

import numpy as np

from selector.program.problem import Candidates, Conflict, Problem, Quota, SelfWeight, Stacks


def random_problem(rng, pieces, shapes):
    """Any order, options, groups, quotas, self-weight and conflicts. Equal weights and odd scales are common."""

    def chance(p):
        return rng.random() < p

    carries = np.append(rng.random(pieces - 1) < rng.choice([0, 0.5, 0.8]), False)
    stack = np.append(0, np.cumsum(~carries[:-1]))
    count = rng.choice([1, 1, 2, 3, 10_000 if chance(0.1) else 4], pieces)[stack].astype(float)
    length = rng.choice([10.0, 13.0, 26.0, 27.5], pieces)
    node = np.where(rng.random(pieces) < rng.choice([0, 0.6]), rng.integers(-3, 0, pieces), np.arange(pieces))
    stacks = Stacks(length, count, carries, np.unique(node, return_inverse=True)[1])

    weight = np.sort(rng.integers(20, rng.choice([25, 120]), shapes)).astype(float)
    depth, width, series = rng.integers(1, 4, (3, shapes))
    depth = depth[np.lexsort((depth, weight))]
    lighter = weight[:, None] >= weight
    fits = [
        lighter | True,
        lighter & (series[:, None] == series),
        lighter & (depth[:, None] >= depth) & (width[:, None] >= width),
    ][rng.integers(3)]
    price = rng.choice([1, 1, 1, 1e-4, 1e5])
    rate = price * weight * (rng.choice([1, 1.6], shapes) if chance(0.3) else 1)
    candidates = Candidates(
        np.array([f"S{j}" for j in range(shapes)]), rate, weight, depth.astype(float), fits
    )
    options = rng.random((pieces, shapes)) < rng.choice([0.6, 0.8, 1])
    if chance(0.6):
        options &= np.arange(shapes) >= rng.integers(0, shapes, pieces)[:, None]
        options[:, -1] = True

    quotas = [Quota(count, np.ones(shapes), rng.integers(2, 7))] if chance(0.3) else []
    quotas += [Quota(length * count, weight, rng.uniform(500, 5000))] if chance(0.2) else []
    self_weight = None
    if chance(0.25):
        rows = np.sort(rng.choice(pieces, rng.integers(1, pieces + 1)))
        sources = np.flatnonzero(np.diff(stack, prepend=-1))[1:][: rng.integers(2)]
        landing = rng.choice([0, 0.5, 1], (len(rows), len(sources))) * (stack[rows, None] < stack[sources])
        self_weight = SelfWeight(
            rows, rng.uniform(-200, 200 * weight.mean(), (len(rows), shapes)), sources, landing
        )
    lower = np.flatnonzero(carries)
    conflicts = tuple(
        Conflict(p + np.arange(2), rng.random((2, shapes)) < 0.4) for p in lower[: 3 * chance(0.25)]
    )
    return Problem(
        stacks,
        candidates,
        options,
        int(rng.integers(1, shapes + 2)) if chance(0.6) else None,
        price * rng.choice([0, 0, 0, 50, 600, 1e7]),
        price * rng.choice([0, 0, 1000]),
        tuple(quotas),
        self_weight,
        conflicts,
    )


def valid_choices(problem):
    """[choice, piece], and the value of each."""
    stacks, candidates = problem.stacks, problem.candidates
    grids = np.meshgrid(*(np.flatnonzero(row) for row in problem.options), indexing="ij")
    every = np.stack([grid.ravel() for grid in grids], axis=1)
    pieces = every.shape[1]
    for p in range(pieces):
        every = every[every[:, p] == every[:, list(stacks.node).index(stacks.node[p])]]
        if stacks.carries[p]:
            every = every[candidates.fits[every[:, p], every[:, p + 1]]]
    has = every[:, :, None] == np.arange(len(candidates.rate))
    used = has.any(axis=1)
    valid = used.sum(axis=1) <= (problem.max_shapes or pieces)
    for quota in problem.quotas:
        valid &= (~used | (quota.per_piece @ has * quota.per_shape >= quota.least)).all(axis=1)
    for conflict in problem.conflicts:
        valid &= ~np.all(
            [row[every[:, p]] for p, row in zip(conflict.pieces, conflict.shapes, strict=True)], axis=0
        )
    if self_weight := problem.self_weight:
        from_here_up = stacks.length * candidates.weight[every]
        for p in reversed(np.flatnonzero(stacks.carries)):
            from_here_up[:, p] += from_here_up[:, p + 1]
        for p, capacity_lb, shares in zip(
            self_weight.piece, self_weight.capacity_lb, self_weight.landing, strict=True
        ):
            above = from_here_up[:, p + 1] if stacks.carries[p] else 0
            valid &= above + from_here_up[:, self_weight.sources] @ shares <= capacity_lb[every[:, p]]
    values = candidates.rate[every] @ (stacks.length * stacks.count) + problem.shape_cost * used.sum(axis=1)
    return every[valid], values[valid] + problem.fixed_cost
