"""One member at a time: its strength, the lightest shape for it, its K factor, and tables."""
