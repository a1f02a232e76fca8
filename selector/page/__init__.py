"""The page that `selector serve` opens: a thin front on the public functions and the reports' templates."""
