"""Polynomial rings, and how they store their polynomials."""
