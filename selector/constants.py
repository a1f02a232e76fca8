"""Constants that several clauses and checks share."""

E = 29_000.0  # ksi
G = 11_200.0  # ksi
ALPHA = {"lrfd": 1.0, "asd": 1.6}  # raises a required strength to the level at which stability is judged
ROUNDING = 1e-9  # relative: a value that sits on its limit is not failed by floating point
