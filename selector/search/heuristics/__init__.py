"""Ways to find good schedules quickly. They prove nothing."""
