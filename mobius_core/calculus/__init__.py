"""Grids, transforms, differences, jets and degrees, for any group."""
