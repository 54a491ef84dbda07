"""Derivatives, Taylor jets, and the Fréchet chain and product rules."""
