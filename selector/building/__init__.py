"""Segments, pieces, stacks and levels: frozen, and validated once."""
