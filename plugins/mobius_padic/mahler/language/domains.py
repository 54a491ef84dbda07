"""Where a function's values lie, settled by finitely many of them.

Modulo p^s a function is a polynomial of known degree, so the values up to that degree tell its
least valuation. And at level h it has the period p^(h + s − 1), so one period shows its zeros.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from flint import fmpz_mod_poly_ctx

from mobius_core import LimitError
from mobius_core.toolkit import show
from mobius_integers import transform_modulo

from ... import costs
from ...numbers.valuations import valuation
from ..known import NoDigitLeftError
from .functions import Function

_SAMPLE = range(8)  # most questions are settled at the first few integers
_DEEP = 100  # a value with so many zero digits is reported as zero
_MOST_ROOT_DEGREE = 500


class Least(NamedTuple):
    valuation: int
    point: int  # where it is attained, unless it is the cap


class Value(NamedTuple):
    """f(point) = p^order·unit."""

    point: int
    order: int
    unit: int


_order = attrgetter("order")


class VanishingError(Exception):
    """p^scale·f is 0 modulo p^digits at `point`, which stands for its class modulo `period`."""

    def __init__(self, point: int, period: int | None, digits: int) -> None:
        self.point, self.period, self.digits = point, period, digits


def first_unit(f: Function) -> int | None:
    """One of the first few integers at which p^scale·f is a unit, if there is one."""
    values = f.values(_SAMPLE, 1) if f.reach > 0 else []
    return next((x for x, y in enumerate(values) if y), None)


def least_valuation(f: Function, cap: int, is_centred: bool = False) -> Least:
    """The least valuation of f, or of f − f(0) if `is_centred`; but at most `cap`.

    It is at most the reach as well. So the result is always a proven lower bound.
    """
    p, digits = f.decay.prime, int(min(cap + f.scale, f.reach))

    def least(points: Sequence[int], digits: int) -> Least:
        values = f.values(points, digits)
        centre = values[0] if is_centred else 0
        return Least(*min((valuation(y - centre, p, digits), x) for x, y in zip(points, values)))

    if digits <= 0:
        return Least(digits - f.scale, 0)
    found = least(_SAMPLE, digits)
    if (count := f.decay.terms(found.valuation - f.scale)) > len(_SAMPLE):
        costs.check_series(count, p, found.valuation)
        found = min(found, least(range(count), found.valuation), key=lambda at: at.valuation)
    return Least(found.valuation - f.scale, found.point)


def leading_valuation(f: Function, digits: int) -> int:
    """The least valuation of a function that must have no zero. `digits` are those of the work."""
    for wanted in 4, digits + _DEEP:
        depth = int(min(wanted, f.reach))
        sample = _survey(f, _SAMPLE, depth)
        if (smallest := max(sample, key=_order)).order < depth:
            return least_valuation(f, min(map(_order, sample)) - f.scale).valuation
    raise VanishingError(smallest.point, None, depth)


def representatives(
    f: Function, width: int, check_length: Callable[[int], None]
) -> Iterator[Value]:
    """Values of f that show each of its valuations with each of its units modulo p^width.

    f must have the scale 0. A class on which f is not settled that far is split into p classes.
    `check_length` gets each valuation that is found, and refuses if the series would be too long.
    """
    p = f.decay.prime
    if f.reach < width:
        raise NoDigitLeftError("The series has too few digits to tell where its values lie.")
    yield from (y for y in _survey(f, _SAMPLE, width) if not y.order)
    if least_valuation(f, width, is_centred=True).valuation == width:
        return
    if not costs.can_search(p):
        _refuse_root(f)
    check_length(0)
    points: Sequence[int] = range(period := p**f.decay.level)
    for settled in itertools.count(1):  # f is constant modulo p^settled on each class
        values = _survey(f, points, int(min(2 * settled + width, f.reach)))
        yield from (y for y in values if y.order + width <= settled)
        if not (live := [y for y in values if y.order + width > settled]):
            return
        smallest = max(live, key=_order)
        if smallest.order + width > f.reach:
            raise VanishingError(smallest.point, period, smallest.order)
        try:
            check_length(smallest.order)
        except LimitError:
            _refuse_zero(f, smallest, period)
            raise
        points = [y.point + period * digit for y in live for digit in range(p)]
        period *= p


def _survey(f: Function, points: Sequence[int], digits: int) -> list[Value]:
    p, values = f.decay.prime, f.values(points, digits)
    orders = [valuation(y, p, digits) for y in values]
    return [Value(x, v, y // p**v) for x, y, v in zip(points, values, orders)]


def _refuse_zero(f: Function, smallest: Value, period: int) -> None:
    """The series is refused in any case. Blame a zero if f keeps falling as the class narrows."""
    p, depth, stalls = f.decay.prime, int(min(_DEEP, f.reach)), 0
    for _ in range(costs.search_rounds(p)):
        if smallest.order >= depth:
            break
        children = range(smallest.point, smallest.point + p * period, period)
        lower = max(_survey(f, children, min(2 * smallest.order + 4, depth)), key=_order)
        stalls = 0 if lower.order > smallest.order else stalls + 1
        if stalls > f.decay.level + 2:
            return
        smallest, period = lower, period * p
    if not stalls:
        raise VanishingError(smallest.point, period, smallest.order)


def _refuse_root(f: Function) -> None:
    """For a prime too large to try each class: modulo p, f is a polynomial, with roots to find."""
    p, count = f.decay.prime, f.decay.terms(1)
    if count <= _MOST_ROOT_DEGREE:
        ring = fmpz_mod_poly_ctx(p)
        entries = transform_modulo(f.values(range(count), 1), [count - 1], -1, p)
        polynomial = ring(0)
        for j in reversed(range(count)):
            polynomial = polynomial * ring([-j, 1]) * pow(j + 1, -1, p) + entries[j]
        if roots := polynomial.roots():
            raise VanishingError(min(int(root) for root, _ in roots), p, 1)


def describe_class(point: int, period: int | None, p: int) -> str:
    """A class by a small fraction in it, if it has one, and otherwise by its first digits."""
    if period is None:
        return show(point)
    bound, (a, b), (c, d) = math.isqrt(math.isqrt(period)) + 1, (period, 0), (point, 1)
    while c > bound:
        (a, b), (c, d) = (c, d), (a % c, b - a // c * d)
    digits = valuation(period, p, period)
    if abs(d) <= bound and d % p:
        return f"{show(Fraction(c, d))} + O({show(p)}^{digits})"
    digits = min(digits, max(1, 24 // p.bit_length()))
    return f"{show(point % p**digits)} + O({show(p)}^{digits})"
