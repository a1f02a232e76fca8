"""Branch and price: the last stage of the search, which sees every rule. `tree.py` is the entry."""
