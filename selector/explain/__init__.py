"""Why there is no schedule, what would give one, and why a piece is not lighter."""
