"""Measures on Z_p, and the p-adic L-functions that are their integrals."""
