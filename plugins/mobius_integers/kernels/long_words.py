"""The one product of a long axis, modulo n < 2^63, with all work around it done in NumPy."""

from collections.abc import Callable

import numpy as np
from gmpy2 import mpz

from .factorials import Factors
from .sweep import Array
from .words import multiply_modulo

_HALF = 2**32 - 1


def word_transform(factors: Factors, sign: int, modulus: int) -> Callable[[list[int]], list[int]]:
    """The method of `long_axis._by_one_product`, for a length below 2^30.

    A polynomial is one long integer for GMP, with a slot of `width` bytes for each coefficient.
    """
    p, run, length = factors.prime, factors.prime - 1, len(factors.units)
    k = np.arange(length)
    shifts = (p ** (k // run - np.cumsum(factors.orders))).astype(np.uint64)  # at most the length
    places = k + k // run * (run - 1)
    late = np.flatnonzero((k >= run) & ((k + 1) % run > 0))  # those with a share in a gap
    units, inverses = _factorial_units(factors, modulus)
    # By Cauchy and Schwarz no coefficient of the product is greater; the 1.01 covers rounding.
    largest = int(1.01 * np.square(shifts, dtype=float).sum()) * modulus**2
    end, width = int(places[-1]) + 1, -(-largest.bit_length() // 8)

    def packed(line: Array) -> mpz:
        terms, words = multiply_modulo(line, inverses, modulus), np.zeros((end, 4), "<u8")
        words[places, 0] = terms * shifts
        words[places, 1] = (terms >> 32) * shifts + ((terms & _HALF) * shifts >> 32) >> 32
        return mpz.from_bytes(words.view(np.uint8)[:, :width].tobytes(), "little")

    exponential = packed(np.resize(np.array([1, sign % modulus], np.uint64), length))

    def transform(line: list[int]) -> list[int]:
        product = packed(np.array([a % modulus for a in line], np.uint64)) * exponential
        data = np.frombuffer(product.to_bytes(2 * end * width, "little"), np.uint8, end * width)
        slots = np.zeros((end, -(-width // 4) * 4), np.uint8)
        slots[:, :width] = data.reshape(end, width)
        total, rest = np.zeros((2, length), np.uint64)
        for column in slots.view("<u4").T[::-1]:  # long division by the shifts, 32 bits a step
            digits = column[places].astype(np.uint64)
            digits[late] += column[places[late] - run + 1] * np.uint64(p)
            digits, rest = np.divmod((rest << 32) + digits, shifts)
            total = multiply_modulo(total, np.array([2**32 % modulus], np.uint64), modulus)
            total = (total + digits) % modulus
        return list(multiply_modulo(total, units, modulus).tolist())

    return transform


def _factorial_units(factors: Factors, modulus: int) -> tuple[Array, Array]:
    """Each k! without its powers of the prime, and the inverse of each: one inversion."""
    units = np.array(factors.units, np.uint64) % modulus
    products, later = _running_products(np.stack([units, np.roll(units[::-1], 1)]), modulus)
    inverse = np.array([pow(int(products[-1]), -1, modulus)], np.uint64)
    return products, multiply_modulo(later[::-1], inverse, modulus)


def _running_products(rows: Array, modulus: int) -> Array:
    """In place, along each row: those of the products of pairs, and then the entries between."""
    if rows.shape[1] > 1:
        pairs = multiply_modulo(rows[:, :-1:2], rows[:, 1::2], modulus)
        rows[:, 1::2] = _running_products(pairs, modulus)
        rows[:, 2::2] = multiply_modulo(rows[:, 1:-1:2], rows[:, 2::2], modulus)
    return rows
