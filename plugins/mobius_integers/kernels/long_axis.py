"""One long axis, n values against n Newton coefficients, by FLINT's polynomial products.

The Taylor shift divides by nothing, so any modulus will do. Where factorials can be inverted, or
nearly so, one product is enough.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import Any

import flint
from gmpy2 import f_mod_2exp, mpz, pack, unpack

from .factorials import Factors

Transform = Callable[[list[int]], list[int]]

_QUADRATIC_LENGTH = 32  # up to here the table of differences is faster
_ONE_PRODUCT_BITS = 10**8  # it takes some 50 times their room, half as much again as the shift
_ARRAY_LENGTH = 1000  # from here one product in NumPy's words beats the shift
_KRONECKER_BITS = 1500  # for wider slots FLINT's product beats that of two long integers


def line_transform(length: int, sign: int, modulus: int | None) -> Transform:
    """The transform of lists of that length, over ZZ or modulo n. They share its set-up."""
    if modulus == 1:  # FLINT inverts no series there
        return lambda line: [0] * length
    if modulus is None:
        return partial(_by_halves, sign=sign, power=cache(flint.fmpz_poly([1, sign]).__pow__))
    fits = length * max(modulus.bit_length(), 100) <= _ONE_PRODUCT_BITS
    is_short = modulus < 2**64 and length < _ARRAY_LENGTH
    if fits and not is_short and (factors := Factors.modulo(modulus, length)):
        if modulus >= 2**63:
            return _by_one_product(factors, sign, modulus)
        from .long_words import word_transform

        return word_transform(factors, sign, modulus)
    return _by_taylor_shift(length, sign, modulus)


def _by_one_product(factors: Factors, sign: int, modulus: int) -> Transform:
    """Σ a_k·z^k/k! times exp(sign·z), modulo a number that shares only the prime p with k!.

    Write k = (p − 1)·e + r. Term k is scaled by p^e, which clears k! with a small surplus. In the
    product, two terms whose r add up to p − 1 or more lack one factor p. To tell those apart, each
    run of p − 1 terms is followed by a gap, which catches them.
    """
    p, run, length = factors.prime, factors.prime - 1, len(factors.units)
    surplus = [k // run - order for k, order in enumerate(accumulate(factors.orders))]
    shifts, divisor = [mpz(p) ** e for e in range(max(surplus) + 1)], mpz(modulus)
    units, inverses = factors.factorial_units(divisor)
    bits = (length * (shifts[-1] * modulus) ** 2).bit_length()
    gap = [mpz(0)] * (run - 1 if run < length else 0)

    def spread(line: list[int]) -> list[mpz]:
        terms = [a * u % divisor * shifts[e] for a, u, e in zip(line, inverses, surplus)]
        slots = terms[:run]
        for start in range(run, length, run):
            slots += gap + terms[start : start + run]
        return slots

    exponential = spread(([1, sign] * length)[:length])
    period, end = run + len(gap), len(exponential)

    def transform(line: list[int]) -> list[int]:
        slots = _low_product(spread(line), exponential, bits)
        sums = slots[:run]
        for start in range(period, end, period):
            for i in range(start, min(start + len(gap), end)):
                slots[i] += p * slots[i - len(gap)]
            sums += slots[start : start + run]
        return [int(total // shifts[e] * u % divisor) for total, e, u in zip(sums, surplus, units)]

    return transform


def _low_product(left: list[mpz], right: list[mpz], bits: int) -> list[mpz]:
    """The first half of a product of polynomials, whose coefficients have at most `bits`."""
    length = len(left)
    if bits > _KRONECKER_BITS:
        f, g = (flint.fmpz_poly(list(map(int, side))) for side in (left, right))
        return list(map(mpz, _coefficients(f.mul_low(g, length), length)))
    product = f_mod_2exp(pack(left, bits) * pack(right, bits), length * bits)
    return list(unpack(product.bit_set(length * bits), bits)[:length])  # the bit keeps last zeros


def _by_taylor_shift(length: int, sign: int, modulus: int) -> Transform:
    """rev(rev(line)(z − sign))·(1 − sign·z)^−n mod z^n, in O(n log² n) operations."""
    is_word = modulus < 2**64
    ring = partial(_word_polynomial, modulus) if is_word else flint.fmpz_mod_poly_ctx(modulus)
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
