"""Factorials modulo a number that shares at most one prime with them, which is counted apart."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpz
from gmpy2 import gcd, is_prime, primorial

if TYPE_CHECKING:
    from .sweep import Array


class Factors(NamedTuple):
    """Each 0 < k < count as units[k]·prime^orders[k], with 1 in the place of 0."""

    prime: int
    units: list[int]
    orders: list[int]

    @staticmethod
    def modulo(modulus: int, count: int) -> Factors | None:
        """The units are prime to the modulus. None if that takes more than one prime."""
        common = int(gcd(modulus, primorial(count - 1)))
        if common > 1 and not is_prime(common):
            return None
        p = common if common > 1 else count + 1  # which divides no k, as if it were a large prime
        units, orders, power = [1, *range(1, count)], [0] * count, p
        while power < count:
            units[power::power] = [unit // p for unit in units[power::power]]
            orders[power::power] = [order + 1 for order in orders[power::power]]
            power *= p
        return Factors(p, units, orders)

    def factorial_units(self, modulus: fmpz) -> tuple[list[fmpz], list[fmpz]]:
        """Each k! without its powers of the prime, and the inverse of each: one inversion."""

        def times(a: fmpz, unit: int) -> fmpz:
            return a * unit % modulus

        products = list(accumulate(self.units[1:], times, initial=fmpz(1)))
        inverses = accumulate(self.units[:0:-1], times, initial=pow(products[-1], -1, modulus))
        return products, list(inverses)[::-1]

    def multiset_numbers(self, modulus: int, sign: int) -> list[int]:
        """The first n coefficients of (1 − sign·z)^−n, for count = 2n and a modulus below 2^63.

        They are Π (n − 1 + i)/i over 0 < i ≤ k. Times (n − 1)!, the divisors become the i > k.
        """
        import numpy as np

        from .words import multiply_modulo

        n = len(self.units) // 2
        units, orders = np.array(self.units, np.uint64) % modulus, np.array(self.orders)
        rows = np.ones((2, n), np.uint64)
        rows[0, 1:], rows[1, 1:] = units[n:-1], units[n - 1 : 0 : -1]
        above, below = _running_products(rows, modulus)
        exponents = np.concatenate([[0], np.cumsum(orders[n:-1] - orders[1:n])])
        inverse = pow(int(below[-1]), -1, modulus)
        shifts = [inverse * self.prime**e % modulus for e in range(exponents.max() + 1)]
        quotients = multiply_modulo(above, below[::-1], modulus)
        numbers = multiply_modulo(quotients, np.array(shifts, np.uint64)[exponents], modulus)
        if sign < 0:
            numbers[1::2] = (modulus - numbers[1::2]) % modulus
        return list(numbers.tolist())


def _running_products(rows: Array, modulus: int) -> Array:
    """In place, along each row: those of the products of pairs, and then the entries between."""
    from .words import multiply_modulo

    if rows.shape[1] > 1:
        pairs = multiply_modulo(rows[:, :-1:2], rows[:, 1::2], modulus)
        rows[:, 1::2] = _running_products(pairs, modulus)
        rows[:, 2::2] = multiply_modulo(rows[:, 1:-1:2], rows[:, 2::2], modulus)
    return rows
