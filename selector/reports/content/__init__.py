"""What reports say, whatever their format."""
