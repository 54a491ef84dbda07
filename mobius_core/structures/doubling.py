"""Multiples and powers by repeated doubling."""

from collections.abc import Callable
from typing import TypeVar

E = TypeVar("E")


def repeat(operation: Callable[[E, E], E], a: E, n: int) -> E:
    """`a` combined with itself n ≥ 1 times, in O(log n) operations."""
    result = a
    for bit in bin(n)[3:]:
        result = operation(result, result)
        if bit == "1":
            result = operation(result, a)
    return result
