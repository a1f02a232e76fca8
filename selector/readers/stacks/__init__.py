"""From rows to stacks: marks, levels in order, and heights."""
