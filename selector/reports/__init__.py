"""Results as text, tables and pictures. output.py is the entry, and a format loads only when asked for."""
