"""One long axis, n values against n Newton coefficients, by FLINT's polynomial products.

The Taylor shift divides by nothing, so any modulus will do. Where factorials can be inverted, or
nearly so, one product is enough.
"""

import operator
from collections.abc import Callable
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import Any

import flint

from .factorials import Factors

Transform = Callable[[list[int]], list[int]]

_QUADRATIC_LENGTH = 32  # up to here the table of differences is faster
_ONE_PRODUCT_BITS = 10**8  # it takes some 50 times their room, half as much again as the shift
_ARRAY_LENGTH = 1000  # from here NumPy lists binomials faster than FLINT inverts a series


def line_transform(length: int, sign: int, modulus: int | None) -> Transform:
    """The transform of lists of that length, over ZZ or modulo n. They share its set-up."""
    if modulus == 1:  # FLINT inverts no series there
        return lambda line: [0] * length
    if modulus is None:
        return partial(_by_halves, sign=sign, power=cache(flint.fmpz_poly([1, sign]).__pow__))
    is_wide = modulus >= 2**64 and length * modulus.bit_length() <= _ONE_PRODUCT_BITS
    if is_wide and (factors := Factors.modulo(modulus, length)):
        return _by_one_product(factors, sign, modulus)
    return _by_taylor_shift(length, sign, modulus)


def _by_one_product(factors: Factors, sign: int, modulus: int) -> Transform:
    """Σ a_k·z^k/k! times exp(sign·z), modulo a number that shares only the prime p with k!.

    Write k = (p − 1)·e + r. Term k is scaled by p^e, which clears k! with a small surplus. In the
    product, two terms whose r add up to p − 1 or more lack one factor p. To tell those apart, each
    run of p − 1 terms is followed by a gap, which catches them.
    """
    p, run, length = factors.prime, factors.prime - 1, len(factors.units)
    surplus = [k // run - order for k, order in enumerate(accumulate(factors.orders))]
    shifts = [flint.fmpz(p) ** e for e in range(max(surplus) + 1)]
    wide = shifts[-1] * modulus
    units, inverses = factors.factorial_units(wide)
    weights = [u * shifts[e] for u, e in zip(inverses, surplus)]
    places = [k + k // run * (run - 1) for k in range(length)]

    def spread(terms: list[Any]) -> Any:
        slots = [0] * (places[-1] + 1)
        for place, term in zip(places, terms):
            slots[place] = term % wide
        return flint.fmpz_poly(slots)

    exponential = spread([-w if sign < 0 and k % 2 else w for k, w in enumerate(weights)])

    def transform(line: list[int]) -> list[int]:
        product = spread(list(map(operator.mul, weights, line))).mul_low(
            exponential, places[-1] + 1
        )
        sums = (
            product[place] + p * product[place - run + 1]
            if k >= run and (k + 1) % run
            else product[place]
            for k, place in enumerate(places)
        )
        scaled = zip(sums, surplus, units)
        return [int(total // shifts[e] * unit % modulus) for total, e, unit in scaled]

    return transform


def _by_taylor_shift(length: int, sign: int, modulus: int) -> Transform:
    """rev(rev(line)(z − sign))·(1 − sign·z)^−n mod z^n, in O(n log² n) operations."""
    is_word = modulus < 2**64
    ring = partial(_word_polynomial, modulus) if is_word else flint.fmpz_mod_poly_ctx(modulus)
    is_long = length >= _ARRAY_LENGTH and modulus < 2**63
    if is_long and (factors := Factors.modulo(modulus, 2 * length)):
        series = ring(factors.multiset_numbers(modulus, sign))
    else:
        series = (ring([1, -sign]) ** length).inverse_series_trunc(length)

    def transform(line: list[int]) -> list[int]:
        shifted = ring(line[::-1]).compose(ring([-sign, 1])).reverse(length - 1)
        return _coefficients(shifted.mul_low(series, length), length)

    return transform


def _by_halves(line: list[int], sign: int, power: Callable[[int], Any]) -> list[int]:
    """Entries h and later are the transform of the h-th differences, which are one product.

    Over ZZ, where entries grow to n bits, the Taylor shift would take several times the memory.
    """
    length, half = len(line), len(line) // 2
    if not any(line):
        return line
    if length <= _QUADRATIC_LENGTH:
        return _by_differences(line, sign)
    later = flint.fmpz_poly(line).mul_low(power(half), length).right_shift(half)
    halves = line[:half], _coefficients(later, length - half)
    return [entry for part in halves for entry in _by_halves(part, sign, power)]


def _by_differences(line: list[int], sign: int) -> list[int]:
    entries = []
    while line:
        entries.append(line[0])
        line = [b + a if sign > 0 else b - a for a, b in pairwise(line)]
    return entries


def _word_polynomial(modulus: int, coefficients: list[int]) -> Any:
    return flint.nmod_poly(coefficients, modulus)


def _coefficients(polynomial: Any, length: int) -> list[int]:
    leading = list(map(int, polynomial.coeffs()))
    return leading + [0] * (length - len(leading))
