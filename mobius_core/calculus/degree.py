"""The functional degree of a map between finite abelian groups.

It is the least d such that all differences in d + 1 directions vanish. Three facts give it:

- f has a degree exactly when f − f(0) is a sum of maps from the p-part of the domain to the p-part
  of the codomain, one for each prime (Aichinger and Moosbauer). Its degree is their highest.
- Along generators, a nonzero difference of the highest order is constant. So the degree is the
  highest |α| with Δ^α f(0) ≠ 0, and those are the entries of one Möbius transform.
- Along a generator of order n = p^a, Δ^k is a multiple of p^e once k ≥ n + (e − 1)(p − 1)n/p. That
  bounds the grid. If n = p then Δ^p is p·Δ times a unit, and p entries tell all the later ones.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import islice
from random import Random
from typing import Any, NamedTuple

from ..combinatorics.indices import strides
from ..errors import InputError
from ..maps.map import Map
from ..numerals import show
from ..structures.capabilities import Finite, Rational
from ..structures.group import AbelianGroup
from . import costs
from .cycles import Cycle, cycles_of, digits, element_at, points_of
from .grids import difference_group

_CHUNK = 2**14  # points at a time: a vector takes far more memory than most values


class Witness(NamedTuple):
    """The arguments of a difference that is not zero: `difference(f, *witness)`."""

    point: Any
    directions: list[Any]
    orders: list[int]


def functional_degree(f: Map) -> int | float:
    """The highest order of a difference of f that is not zero.

    It is 0 for a constant, and `math.inf` for a map that is no polynomial. The domain must be
    `Finite`, and the codomain too unless it is made of rationals. It costs about one call of f for
    each element, and one transform for each prime.

    Args:
        f: A `Map`, since the degree depends on both groups.

    Examples:
        >>> mc.functional_degree(mc.Map.parse("x^7", "GF(16)"))  # 7 has three binary ones
        3
        >>> mc.functional_degree(mc.Map(lambda x: int(x) % 2, "Z/3", "Z/2"))
        inf
    """
    return _degree(f)[0]


def degree_witness(f: Map) -> Witness | None:
    """A `point`, `directions` and `orders` whose difference is not zero; None for the zero map.

    The orders add up to the degree. If that is infinite, the difference is one that no polynomial
    has: it is in two directions of coprime orders, or in one direction whose order is a power of a
    prime while that of the difference is not. Into the rationals, any difference is one.

    Args:
        f: A `Map`, as for `functional_degree`.

    Examples:
        >>> f = mc.Map.parse("x^2", "Z/5")
        >>> witness = mc.degree_witness(f)
        >>> witness.orders, mc.difference(f, *witness)
        ([2], 2)
    """
    degree, witness = _degree(f)
    return None if degree == 0 and f.codomain.is_zero(f(witness.point)) else witness


def degree_bound(chain: Map) -> int | float:
    """deg(f∘g∘…) ≤ deg f · deg g ⋯, the product over the links. It is 0 if one is constant.

    Args:
        chain: Maps between finite groups, from `compose`.

    Examples:
        >>> cube = mc.Map.parse("x^3", "GF(32)")
        >>> mc.degree_bound(mc.compose(cube, cube)), mc.functional_degree(mc.compose(cube, cube))
        (4, 2)
    """
    degrees = [functional_degree(link) for link in _checked(chain).links]
    return math.prod(degrees) if all(degrees) else 0


def _degree(f: Map) -> tuple[int | float, Witness]:
    domain, codomain = _groups(f)
    cycles, zero = cycles_of(domain), domain.zero()
    primes = sorted({cycle.prime for cycle in cycles})
    parts = {p: [cycle for cycle in cycles if cycle.prime == p] for p in primes}

    def no_polynomial(*directions: Any) -> tuple[float, Witness]:
        return math.inf, Witness(zero, list(directions), [1] * len(directions))

    if _is_torsion_free(codomain):  # every p-part is 0, so only constants have a degree
        for position, rise in enumerate(_rises(f, points_of(domain, cycles))):
            if not codomain.is_zero(rise):
                return no_polynomial(element_at(domain, cycles, position))
        return 0, Witness(zero, [], [])

    if math.prod(cycle.length for cycle in cycles) > _CHUNK:
        # A few values bound the work from below, so that too much of it is refused at once.
        for p, part in parts.items():
            points = [zero, *_scattered(domain, part)]
            exponent, stray = _exponent(codomain, _rises(f, points), p)
            if stray is not None:
                return no_polynomial(points[stray])
            costs.check_all_differences(codomain, _orders(part, exponent))

    table = _rises(f, points_of(domain, cycles))
    exponents, covered = {}, [0]
    for p, part in parts.items():
        places = _positions(cycles, p, [cycle.length - 1 for cycle in part])
        exponents[p], stray = _exponent(codomain, (table[i] for i in places), p)
        if stray is not None:
            return no_polynomial(element_at(domain, cycles, places[stray]))
        for i in covered[1:]:
            for j in places[1:]:
                if not codomain.equal(table[i + j], codomain.add(table[i], table[j])):
                    return no_polynomial(*(element_at(domain, cycles, k) for k in (i, j)))
        covered = [i + j for i in covered for j in places]

    best = Witness(zero, [], [])
    for p, part in parts.items():
        orders = _orders(part, exponents[p])
        costs.check_all_differences(codomain, orders)
        values = [table[i] for i in _positions(cycles, p, orders)]
        alpha = _highest(codomain, codomain.transform(values, orders, -1), part, exponents[p])
        if sum(alpha) > sum(best.orders):
            directions = [cycle.generator for cycle, n in zip(part, alpha) if n]
            best = Witness(zero, directions, [n for n in alpha if n])
    return sum(best.orders), best


def _orders(part: Sequence[Cycle], exponent: int) -> list[int]:
    """The grid that holds all differences needed, if p^exponent times each of them is zero."""
    return [
        (n - 1 + (exponent - 1) * (p - 1) * n // p if n > p else p - 1) if exponent else 0
        for _, n, p in part
    ]


def _highest(
    group: Any, differences: Sequence[Any], part: Sequence[Cycle], exponent: int
) -> list[int]:
    """An α of the highest |α| with Δ^α f(0) ≠ 0, from the differences on the grid of `_orders`."""
    p, lengths = part[0].prime, [order + 1 for order in _orders(part, exponent)]
    short = [i for i, cycle in enumerate(part) if cycle.length == p]
    reach = (p - 1) * (exponent - 1) if short and exponent else 0
    weights, best = _sums(map(range, lengths)), [0] * len(part)
    for position in sorted(range(len(weights)), key=weights.__getitem__, reverse=True):
        if weights[position] + reach <= sum(best):
            break
        if not group.is_zero(differences[position]):
            alpha = list(digits(position, lengths))
            # Along a cycle of length p, each p − 1 further differences multiply by p.
            for i in [i for i in short if alpha[i]][:1]:
                alpha[i] += (p - 1) * (
                    _killing_power(group, differences[position], p, exponent) - 1
                )
            best = max(best, alpha, key=sum)
    return best


def _exponent(group: Any, values: Iterable[Any], p: int) -> tuple[int, int | None]:
    """The least e with p^e·v = 0 for all values; and the position of one that has no such e."""
    most = group.cardinality().bit_length() // (p.bit_length() - 1)
    exponent, power = 0, 1
    for position, value in enumerate(values):
        if not group.is_zero(group.scale(value, power)):
            exponent = _killing_power(group, value, p, most)
            if exponent > most:
                return exponent, position
            power = p**exponent
    return exponent, None


def _killing_power(group: Any, value: Any, p: int, most: int) -> int:
    """The least e ≤ most with p^e·value = 0, or else most + 1."""
    return bisect_left(range(most + 1), True, key=lambda e: group.is_zero(group.scale(value, p**e)))


def _rises(f: Map, points: Iterable[Any]) -> list[Any]:
    """f(x) − f(0) at all points, of which the first is 0."""
    table: list[Any] = []
    remaining, group = iter(points), difference_group(f.codomain)
    while chunk := list(islice(remaining, _CHUNK)):
        table += f.apply_all(chunk)
    return table if group.is_zero(table[0]) else group.translate_all(table, group.neg(table[0]))


def _scattered(group: Any, part: Sequence[Cycle]) -> list[Any]:
    """Some elements from all over the sum of those cycles, the same on each run."""
    size, rng = math.prod(cycle.length for cycle in part), Random(0)
    return [element_at(group, part, i) for i in rng.sample(range(size), min(size, 32))]


def _positions(cycles: Sequence[Cycle], p: int, orders: Sequence[int]) -> list[int]:
    """Where a grid along the cycles of the prime p lies in the table of all points. It may wrap."""
    steps = strides(tuple(cycle.length - 1 for cycle in cycles))
    axes = [(cycle.length, step) for cycle, step in zip(cycles, steps) if cycle.prime == p]
    return _sums(
        [k % length * step for k in range(order + 1)] for (length, step), order in zip(axes, orders)
    )


def _sums(axes: Iterable[Iterable[int]]) -> list[int]:
    """The flat table of all sums of one number from each axis."""
    sums = [0]
    for axis in axes:
        sums = [n + total for n in axis for total in sums]
    return sums


def _checked(f: Map) -> Map:
    if not isinstance(f, Map):
        raise InputError(
            f"A degree depends on both groups, so it needs a Map, not {show(f)}: "
            "use Map(function, domain, codomain)."
        )
    return f


def _groups(f: Map) -> tuple[Any, Any]:
    """The domain and the codomain, if they are groups that will do and the table of f fits."""
    for role, group in ("domain", _checked(f).domain), ("codomain", f.codomain):
        if role == "domain" or not _is_torsion_free(group):
            group.require(Finite, f"The {role} of a functional degree")
        group.require(AbelianGroup, f"The {role} of a functional degree")
    costs.check_all_values(f.domain, f.codomain)
    return f.domain, f.codomain


def _is_torsion_free(group: Any) -> bool:
    return bool(group.scalars.has(Rational))
