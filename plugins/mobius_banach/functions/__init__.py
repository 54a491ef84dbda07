"""The usual functions, for a lambda that must run on numbers, balls and jets alike.

Each takes an exact rational (and refuses an irrational value), a ball, a jet, or a vector of them.
"""
