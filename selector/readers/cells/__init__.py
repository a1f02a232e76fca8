"""What every reader works on: a sheet of cells, the table on it, its headers and its values."""
