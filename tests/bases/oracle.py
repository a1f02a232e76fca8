"""Base plates in plain Python, from the Guide's formulas and docs/bases.md. It shares no code with the product."""

from math import inf, sqrt

# Diameter, stress area and edge distance.
RODS = [(0.75, 0.334, 1.5), (0.875, 0.462, 1.75), (1, 0.606, 2), (1.25, 0.969, 2), (1.5, 1.41, 2.25), (1.75, 1.9, 2.5),
        (2, 2.5, 3), (2.5, 4, 3.25)]  # fmt: skip
# From the AISC Shapes Database: d, bf, the flange or wall, and the bending lines' parts of d and bf.
COLUMNS = {
    "W8X31": (8, 8, 0.435, 0.95, 0.8),
    "W10X49": (10, 10, 0.56, 0.95, 0.8),
    "W12X96": (12.7, 12.2, 0.9, 0.95, 0.8),
    "W14X53": (13.9, 8.06, 0.66, 0.95, 0.8),
    "HSS10X6X1/2": (10, 6, 0.465, 0.95, 0.95),
    "Pipe8XS": (8.625, 8.625, 0.465, 0.8, 0.8),
}
STOCK = [n / 8 for n in range(6, 11)] + [n / 4 for n in range(6, 60)]


def required(shape, N, B, rod, P, M, fc, pedestal, method):
    d, bf, wall, kd, kb = COLUMNS[shape]
    _, area, edge = rod
    concrete, steel, bolts = (0.65, 0.9 * 50, 0.75) if method == "lrfd" else (1 / 2.31, 50 / 1.67, 0.5)
    fp_max = concrete * 0.85 * fc * min(pedestal / N, pedestal / B, 2)
    if fp_max * N * B < P:
        return inf
    l = max(N - kd * d, B - kb * bf) / 2
    moments, f, q, T = [0.0], N / 2 - edge, fp_max * B, 0.0
    if P > 0:
        X = 4 * d * bf / (d + bf) ** 2 * P / (fp_max * N * B)
        between = min(1, 2 * sqrt(X) / (1 + sqrt(1 - X))) * sqrt(d * bf) / 4 if shape[0] == "W" else 0
        moments.append(P / (N * B) * max(l, between) ** 2 / 2)
    if P < 0 and -P * f >= M:
        T = -P / 2 + M / (2 * f)
    elif M:
        if P > 0 and M / P <= N / 2 - P / (2 * q):
            Y = N - 2 * M / P
            fp = P / (B * Y)
        else:
            root = (f + N / 2) ** 2 - 2 * (M + P * f) / q
            if root < 0 or q * (Y := f + N / 2 - sqrt(root)) < P:
                return inf
            fp, T = fp_max, q * Y - P
        moments.append(fp * l * l / 2 if l <= Y else fp * Y * (l - Y / 2))
    if bolts * 58 * area < T / 2:
        return inf
    x = f - (d - wall if shape[0] == "W" else min(d - wall, kd * d)) / 2
    return sqrt(4 * max(*moments, T * x / B, T / 4) / steel)


def yield_stress(t):
    return 50 if t <= 4 else 36 if t <= 8 else 32


def thicknesses(shape, loads, fc, pedestal, method="lrfd"):
    """By N, B and rod: the stock thickness of every plate that serves, on a square pedestal. `loads` are P and M."""
    d, bf = COLUMNS[shape][:2]
    serving = {}
    for N in range(1, pedestal + 1):
        for B in range(8, pedestal + 1):
            for rod in RODS:
                if d + 4 * rod[2] <= N and max(min(bf + 6, pedestal), bf, 4 * rod[2]) <= B:
                    t = max(required(shape, N, B, rod, P, M, fc, pedestal, method) for P, M in loads)
                    if stock := next((s for s in STOCK if s * sqrt(yield_stress(s) / 50) >= t), None):
                        serving[N, B, rod[0]] = stock
    return serving


def least_volume(tables):
    """Of one plate that serves all these bases."""
    common = set(tables[0]).intersection(*tables)
    return min((plan[0] * plan[1] * max(table[plan] for table in tables) for plan in common), default=inf)


def partitions(items, most):
    if not items:
        yield []
        return
    for rest in partitions(items[1:], most):
        yield from ([*rest[:i], (items[0], *part), *rest[i + 1 :]] for i, part in enumerate(rest))
        if len(rest) < most:
            yield [*rest, items[:1]]
