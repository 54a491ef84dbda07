"""Polynomial rings and rational functions, and how they store their polynomials."""
