"""Factorials modulo a number that shares at most one prime with them, which is counted apart."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import gcd, invert, is_prime, mpz, primorial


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

    def factorial_units(self, modulus: mpz) -> tuple[list[mpz], list[mpz]]:
        """Each k! without its powers of the prime, and the inverse of each: one inversion."""

        def running_products(product: mpz, units: list[int]) -> list[mpz]:
            return [product, *[product := product * unit % modulus for unit in units]]

        products = running_products(mpz(1), self.units[1:])
        return products, running_products(invert(products[-1], modulus), self.units[:0:-1])[::-1]
