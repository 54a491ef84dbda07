"""What the work on balls, matrices and sequences costs, checked before it starts."""

from typing import Any

from mobius_core import Rational, Ring
from mobius_core.toolkit import check_bits, check_bytes, check_limit, check_steps


def check_length(length: int) -> None:
    check_limit("dimension", length, "The sequence has {} entries")


def check_products(base: Ring[Any], count: int, entry_bytes: list[int], what: str) -> None:
    """Refuse so many products in `base`, given the size of the largest entry of each factor."""
    if base.has(Rational):
        check_bits(4 * sum(entry_bytes), "An entry of the product")  # half is the denominator
    each = max(int((max(entry_bytes) / 8) ** 1.5), 100)  # long entries cost more than their length
    check_steps(count * each, what)


def check_power(squarings: int, products: int) -> None:
    """Refuse so many squarings, each of so many products of entries."""
    check_steps(squarings * (10_000 + 20 * products), "The power")


def check_doubling(base: Ring[Any], entries: int, entry_bytes: int, squarings: int) -> None:
    """Refuse a power whose entries will double in length with each of the squarings to come."""
    final = entry_bytes << squarings
    if base.has(Rational):
        check_bits(4 * final, "An entry of the power")
    check_bytes(final * entries, "The power")
