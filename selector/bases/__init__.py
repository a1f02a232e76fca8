"""Base plates for the columns that were chosen, and the forces that go to the connection designer."""
