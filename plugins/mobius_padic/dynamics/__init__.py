"""A series as a map from Z_p to itself: distances, cycles, its inverse and its orbits."""
