"""Where a linear recurrence takes a value, by Skolem's method."""
