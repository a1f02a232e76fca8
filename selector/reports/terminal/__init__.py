"""Results as text on a terminal. Each module is named like the one in results/ that it shows."""
