"""Whether each load column is already summed from above, or holds what each floor adds."""
