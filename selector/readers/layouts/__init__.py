"""From a table as it is drawn or printed to one with a row for each segment."""
