"""Polynomials with real balls of at most 53 bits as coefficients, in NumPy's doubles.

Each operation on doubles errs by at most u = 2^−53 of its result, unless it underflows or
overflows; a check of the range rules those out. Each rounding adds that much to the radius. A sum
of n terms errs by at most n·ε·Σ|term| in any order, and is taken in long doubles to keep ε small.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import arb

from ..spaces.ball import dyadic
from .fixed_point import TooWideError
from .forms import Packing
from .truncation import Exponents

_U = 2.0**-53
_EPSILON = max(float(np.finfo(np.longdouble).eps), 2.0**-63)  # 2u where they are only doubles
_RANGE = 450  # every number lies within 2^±450, so the product of two and u is a normal double
_BATCH = 2**18  # products that are held at once

Rows = tuple[Any, Any, Any]  # packed exponents, which may repeat; midpoints; radii


@dataclass
class DoubleBalls:
    """The terms that are not 0, as three arrays in the order of their packed exponents."""

    keys: Any
    mid: Any
    radius: Any

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def grain(self) -> float:
        """The largest power of 2 that divides each midpoint; 0 where no term is exact anyway."""
        if np.count_nonzero(self.radius) == len(self):
            return 0.0
        fractions, exponents = np.frexp(self.mid[self.mid != 0])
        whole = np.ldexp(fractions, 53).astype(np.int64)
        return float(np.ldexp(whole & -whole, exponents - 53).min(initial=2.0**_RANGE))


class Doubles:
    """The arithmetic of `DoubleBalls`. It has the methods of `FixedPoint`."""

    def __init__(self, packing: Packing) -> None:
        self._packing = packing

    def from_balls(self, balls: Mapping[Exponents, Any]) -> DoubleBalls:
        rows = sorted(
            (self._packing.packed(alpha), *_doubles(ball)) for alpha, ball in balls.items()
        )
        keys, mid, radius = zip(*rows) if rows else ((), (), ())
        return _checked(np.array(keys, np.int64), np.array(mid, float), np.array(radius, float))

    def balls(self, a: DoubleBalls, degree: int) -> dict[Exponents, Any]:
        alphas = map(self._packing.unpacked, a.keys.tolist())
        return dict(zip(alphas, map(arb, a.mid.tolist(), a.radius.tolist())))

    def ball(self, a: DoubleBalls, alpha: Exponents) -> Any:
        i = a.keys.searchsorted(key := self._packing.packed(alpha))
        return arb(float(a.mid[i]), float(a.radius[i])) if key in a.keys[i : i + 1] else arb()

    def times(self, a: DoubleBalls, n: int, exponent: int = 0) -> DoubleBalls:
        if (n, exponent) == (1, 0):
            return a
        _check_exponent(exponent + n.bit_length())
        factor = math.ldexp(n, exponent)
        if abs(n) == 1:
            return _checked(a.keys, a.mid * factor, a.radius * abs(factor))
        return _gathered(
            [(a.keys, a.mid * factor, a.radius * abs(factor))], math.ldexp(a.grain, exponent)
        )

    def add(self, a: DoubleBalls, b: DoubleBalls) -> DoubleBalls:
        return _gathered([(x.keys, x.mid, x.radius) for x in (a, b)], min(a.grain, b.grain))

    def dot(self, pairs: Sequence[tuple[DoubleBalls, DoubleBalls]]) -> DoubleBalls:
        # Each term of a gives one sorted run of products. The fewer runs, the faster they merge.
        pairs = [(a, b) if len(a) < len(b) else (b, a) for a, b in pairs if a and b]
        if not pairs:
            return self.from_balls({})
        grain = min(a.grain * b.grain for a, b in pairs)
        rows: list[Rows] = []
        held = 0
        for a, b in pairs:
            step = max(_BATCH // len(b), 1)
            for start in range(0, len(a), step):
                if held > _BATCH:
                    total = _gathered(rows, grain)
                    rows, held = [(total.keys, total.mid, total.radius)], 0
                rows.append(self._products(a, slice(start, start + step), b))
                held += len(rows[-1][0])
        return _gathered(rows, grain)

    def rounded(self, a: DoubleBalls, divisor: int = 1) -> DoubleBalls:
        if divisor == 1:
            return a
        mid = a.mid / divisor
        return _checked(a.keys, mid, (a.radius / divisor + _U * abs(mid)) * (1 + 8 * _U))

    def _products(self, a: DoubleBalls, part: slice, b: DoubleBalls) -> Rows:
        """Each of some terms of a times each term of b, as far as the truncation keeps them."""
        x, r = a.mid[part, None], a.radius[part, None]
        keys, mid = a.keys[part, None] + b.keys, x * b.mid
        radius = abs(x) * b.radius + r * (abs(b.mid) + b.radius)
        if self._packing.is_simplex:
            return keys.ravel(), mid.ravel(), radius.ravel()
        kept = (keys + self._packing.bias) & self._packing.guard == 0
        return keys[kept], mid[kept], radius[kept]


def _gathered(rows: Sequence[Rows], grain: float) -> DoubleBalls:
    """The sum of like terms. Each midpoint is a multiple of `grain`, rounded at most once."""
    keys, mid, radius = map(np.concatenate, zip(*rows)) if len(rows) > 1 else rows[0]
    if not np.count_nonzero(keys[1:] <= keys[:-1]):  # no like terms, and in order
        errors = _U * abs(mid) * (abs(mid) >= grain * 2.0**52) if grain else _U * abs(mid)
        return _checked(keys, mid, (radius + errors) * (1 + 20 * _U))
    order = keys.argsort(kind="stable")
    keys, mid, radius = keys[order], mid[order], radius[order]
    (edges,) = np.concatenate(([True], keys[1:] != keys[:-1], [True])).nonzero()
    starts, counts = edges[:-1], edges[1:] - edges[:-1]
    sizes, radius = np.add.reduceat(abs(mid), starts), np.add.reduceat(radius, starts)
    mid = np.add.reduceat(mid, starts, dtype=np.longdouble).astype(float)
    errors = _U * sizes + (counts > 1) * (_U * abs(mid) + counts * _EPSILON * sizes)
    # Small multiples of the grain are doubles, so nothing was rounded on the way to them.
    radius += errors * (sizes >= grain * 2.0**52) if grain else errors
    # The radius was rounded too: n − 1 times in its sum, and a few times before and after.
    return _checked(keys[starts], mid, radius * (1 + (4 * counts + 16) * _U))


def _checked(keys: Any, mid: Any, radius: Any) -> DoubleBalls:
    sizes = np.concatenate((abs(mid), radius))
    if len(keys) and sizes[sizes.argmin()] > 2.0**-_RANGE and sizes[sizes.argmax()] < 2.0**_RANGE:
        return DoubleBalls(keys, mid, radius)
    _check_exponent(abs(np.frexp(sizes)[1]).max(initial=0))
    kept = np.logical_or(mid, radius)
    return DoubleBalls(keys[kept], mid[kept], radius[kept])


def _doubles(ball: Any) -> tuple[float, float]:
    """A midpoint and a radius that hold a ball of Arb's, whose radius has only 30 bits."""
    parts = dyadic(ball.mid()), dyadic(ball.rad())
    for mantissa, exponent in parts:
        _check_exponent(exponent + mantissa.bit_length())
    mid, radius = (math.ldexp(*part) for part in parts)
    return mid, radius if ball.bits() <= 53 else (radius + _U * abs(mid)) * (1 + 8 * _U)


def _check_exponent(exponent: int) -> None:
    if abs(exponent) > _RANGE:
        raise TooWideError
