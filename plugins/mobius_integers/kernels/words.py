"""Transforms modulo n that stay in machine words."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from .sweep import Array, Step, magnitude_bits, sweep

# In a word of 64 packed bits, the positions whose bit i is 0.
_LOWER_HALVES = [sum(1 << j for j in range(64) if not j >> i & 1) for i in range(6)]


def step_of(sign: int) -> Step:
    return np.subtract if sign < 0 else np.add


def fits_words(modulus: int) -> bool:
    """Whether sums modulo n can be taken in 64 bits."""
    return modulus <= 2**63 or modulus == 2**64


def transform_residues(array: Array, orders: Sequence[int], sign: int, modulus: int) -> Array:
    """The transform of a flat integer array modulo an n that `fits_words`, in `range(n)`.

    The result is int64, or uint64 for n = 2^64. Modulo 2 it has the array's own integer type.
    """
    if modulus == 2:
        kind = np.uint8 if array.dtype.kind == "b" else array.dtype.newbyteorder("=")
        return _transform_parities(array, orders).astype(kind, copy=False)
    out = np.empty(array.size, np.uint64)
    if modulus & (modulus - 1) == 0:  # words wrap around modulo 2^64, which n divides
        sweep(array, orders, step_of(sign), out, partial(_mask, modulus - 1))
        return out if modulus == 2**64 else out.view(np.int64)

    residues, headroom = out.view(np.int64), 63 - sum(orders)
    if magnitude_bits(array) > headroom:
        wide = np.uint64 if array.dtype.kind == "u" else np.int64
        array = np.remainder(array, wide(modulus), out=out.view(wide))
        if modulus.bit_length() > headroom:
            sweep(array, orders, partial(_step_modulo, sign, modulus), out)
            return residues
    return sweep(array, orders, step_of(sign), residues, partial(reduce_modulo, modulus))


def _transform_parities(array: Array, orders: Sequence[int]) -> Array:
    """Modulo 2, as uint8. On a cube 64 entries share a word."""
    bits: Array = array.astype(np.uint8, copy=False)
    if bits.max() > 1:
        bits = bits & 1
    if max(orders, default=0) > 1 or bits.size < 64:
        return sweep(bits, orders, np.bitwise_xor, np.empty(bits.size, np.uint8))
    words = np.packbits(bits, bitorder="little").view("<u8")
    sweep(words, [1] * (sum(orders) - 6), np.bitwise_xor, words, _transform_within_words)
    return np.unpackbits(words.view(np.uint8), bitorder="little")


def _transform_within_words(words: Array) -> None:
    lower = np.empty_like(words)
    for axis, mask in enumerate(_LOWER_HALVES):
        np.bitwise_and(words, mask, out=lower)
        lower <<= 1 << axis
        words ^= lower


def _step_modulo(sign: int, modulus: int, upper: Array, lower: Array, out: Array) -> None:
    """Of two candidates n apart, the residue is the less: the other is past n, or wrapped."""
    step_of(sign)(upper, lower, out)
    np.minimum(out, step_of(-sign)(out, modulus), out=out)  # type: ignore[call-overload]


def _mask(mask: int, block: Array) -> None:
    block &= mask


def reduce_modulo(modulus: int, block: Array) -> None:
    """In place. NumPy divides by a constant faster than it takes the remainder."""
    multiples = block // modulus
    multiples *= modulus
    block -= multiples


def multiply_modulo(a: Array, b: Array, modulus: int) -> Array:
    """a·b modulo n < 2^63, for uint64 arrays in `range(n)`, with no wider type.

    A sum of products is reduced by a quotient q that floats estimate. While q < 2^50 the estimate
    errs by less than 1/2, so the sum less q·n lies between −n and n, and wrapping words give it
    exactly. For a larger n, b goes in by halves. Then q < 2^33, and rounding leaves just over n/2.
    """
    x, y = a.view(np.int64), b.view(np.int64)
    ratio = x / modulus
    if modulus < 2**50:
        rest = x * y - _nearest(ratio * y) * modulus
    else:
        high, low = y >> 32, y & 2**32 - 1
        rest = x * high - _nearest(ratio * high) * modulus
        rest = (rest << 32) + x * low - _nearest(rest * (2**32 / modulus) + ratio * low) * modulus
    residues: Array = rest.view(np.uint64)
    np.minimum(residues, residues + modulus, out=residues)
    return residues


def _nearest(floats: Array) -> Array:
    return np.rint(floats, out=floats).astype(np.int64)
