"""Runs solves from start to end: one, or many side by side."""
