"""Constants that several clauses share."""

E = 29_000.0  # ksi
G = 11_200.0  # ksi
ALPHA = {"lrfd": 1.0, "asd": 1.6}  # raises a required strength to the level at which stability is judged
