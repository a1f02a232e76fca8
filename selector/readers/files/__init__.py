"""From bytes to cells, before any cell has a meaning."""
