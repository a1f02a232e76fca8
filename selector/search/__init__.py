"""Exact shortcuts to the optimum of the PuLP program. stages.py runs them in order."""
