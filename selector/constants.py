"""Properties of structural steel, in ksi."""

E = 29_000.0
G = 11_200.0
