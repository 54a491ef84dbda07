"""Integers too long for a word, cut into limbs of 32 bits. The transform is linear in each.

A matrix of limbs has one int64 row a limb, lowest first. Only the last row is signed.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .sweep import BLOCK, Array, Step, sweep

HEADROOM = 30  # bits by which a limb may grow, and still take a carry
_MASK = 2**32 - 1


def split_words(array: Array) -> Array:
    """The two limbs of each entry of an integer array."""
    words = array if array.dtype.itemsize == 8 else array.astype(np.int64)
    limbs = np.empty((2, array.size), np.int64)
    np.bitwise_and(words, _MASK, out=limbs[0], casting="unsafe")
    np.right_shift(words, 32, out=limbs[1], casting="unsafe")
    return limbs


def split_ints(values: Sequence[int], bits: int) -> Array:
    """The limbs of ints whose absolute values have at most that many bits."""
    count = bits // 32 + 1
    limbs = np.empty((count, len(values)), np.int64)
    for start in range(0, len(values), BLOCK):
        part = slice(start, start + BLOCK)
        raw = b"".join([x.to_bytes(4 * count, "little", signed=True) for x in values[part]])
        limbs[:, part] = np.frombuffer(raw, "<u4").reshape(-1, count).T
    limbs[-1] = limbs[-1].astype(np.int32)
    return limbs


def transform_limbs(limbs: Array, orders: Sequence[int], step: Step) -> Array:
    """Transform in place, for orders of at most `HEADROOM` in all, and carry into the last row."""
    for row in limbs:
        sweep(row, orders, step, row)
    for lower, upper in pairwise(limbs):
        upper += lower >> 32
        lower &= _MASK
    return limbs


def join_words(limbs: Array) -> Array | None:
    """Two rows of limbs as int64, or else uint64; None if neither holds them."""
    low, high = limbs
    least, most = high.min(), high.max()
    if least >= -(2**31) and most < 2**31:
        return (high << 32) | low  # type: ignore[no-any-return]
    if least >= 0 and most < 2**32:
        return ((high << 32) | low).view(np.uint64)  # type: ignore[no-any-return]
    return None


def join_ints(limbs: Array) -> list[int]:
    """The ints that the limbs stand for."""
    values, from_bytes = [], int.from_bytes
    for start in range(0, limbs.shape[1], BLOCK):
        part = limbs[:, start : start + BLOCK]
        digits = np.empty((part.shape[1], len(part) + 1), "<u4")
        digits[:, :-1], digits[:, -1] = part.T, part[-1] >> 32
        raws = digits.view(f"V{4 * digits.shape[1]}").ravel().tolist()
        values += [from_bytes(raw, "little", signed=True) for raw in raws]
    return values
