"""One long axis, n values against n Newton coefficients, by FLINT's polynomial products.

No division occurs, so any modulus will do.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise
from typing import Any

import flint

_QUADRATIC_LENGTH = 32  # up to here the table of differences is faster


def line_transform(length: int, sign: int, modulus: int | None) -> Callable[[list[int]], list[int]]:
    """The transform of lists of that length, over ZZ or modulo n. They share its set-up."""
    if modulus == 1:  # FLINT inverts no series there
        return lambda line: [0] * length
    if modulus is None:
        return partial(_by_halves, sign=sign, power=cache(flint.fmpz_poly([1, sign]).__pow__))
    is_word = modulus < 2**64
    ring = partial(_word_polynomial, modulus) if is_word else flint.fmpz_mod_poly_ctx(modulus)
    series = (ring([1, -sign]) ** length).inverse_series_trunc(length)

    def by_taylor_shift(line: list[int]) -> list[int]:
        """rev(rev(line)(z − sign))·(1 − sign·z)^−n mod z^n, in O(n log² n) operations."""
        shifted = ring(line[::-1]).compose(ring([-sign, 1])).reverse(length - 1)
        return _coefficients(shifted.mul_low(series, length), length)

    return by_taylor_shift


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
