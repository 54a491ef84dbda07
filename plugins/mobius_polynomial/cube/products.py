"""The product of a cube algebra, on flat tables of elements in the Newton basis.

In each variable (x)_a = x(x − t)…(x − (a − 1)t), and (x)_a = 0 beyond its order.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import comb, prod
from typing import Any

from mobius_core import Inexact, Ring
from mobius_core.combinatorics import multi_indices

from ..costs import check_table_product, largest_entries
from ..rings.flint_storage import storage_for
from ..rings.polynomials import adjoin
from ..rings.storage import GenericStorage

Table = Sequence[Any]

_RANKED_FROM = 6  # directions; below, the 3^k products of the definition are quicker
_GENERIC_RANKED_FROM = 12  # the same where R[z] is not FLINT's
_TRUNCATED_FROM = 300  # pairs of coefficients


def product(base: Ring[Any], t: Any, a: Table, b: Table, orders: Sequence[int]) -> Table:
    """a·b by the algorithm that fits, after checking its cost."""
    k, operand_bytes = len(orders), largest_entries(base, a, b)
    # A transform and its inverse would add up the errors of an inexact base.
    if set(orders) == {1} and not base.has(Inexact):
        if base.equal(t, base.one()):
            check_table_product(len(a), len(a), operand_bytes)
            return union_product(base, a, b, orders)
        if k >= _RANKED_FROM and (k >= _GENERIC_RANKED_FROM or _has_flint_type(base, 1)):
            check_table_product(len(a) * k, len(a) * k, operand_bytes)
            return ranked_product(base, t, a, b, orders)
    pairs = newton_pairs(orders)
    if pairs >= _TRUNCATED_FROM and k <= 4 and base.is_zero(t) and _has_flint_type(base, k):
        check_table_product(len(a), 0, operand_bytes)  # the polynomial ring checks its own work
        return truncated_product(base, a, b, orders)
    check_table_product(len(a), pairs, operand_bytes)
    return newton_product(base, t, a, b, orders)


def union_product(base: Ring[Any], a: Table, b: Table, orders: Sequence[int]) -> Table:
    """On a cube with t = 1 the algebra is that of functions: multiply the values. O(k·2^k)."""
    values = map(base.mul, base.transform(a, orders, +1), base.transform(b, orders, +1))
    return base.transform(list(values), orders, -1)


def ranked_product(base: Ring[Any], t: Any, a: Table, b: Table, orders: Sequence[int]) -> Table:
    """On a cube, for any t, in O(k²·2^k): the union product over R[z], with z^|S| marking rank.

    Since x^S·x^T = t^|S ∩ T|·x^(S ∪ T), the part of rank r at the set S carries t^(r − |S|).
    """
    ring = adjoin(base, "z")
    ranks = [position.bit_count() for position in range(len(a))]
    left, right = ([ring.assemble({(r,): c}) for r, c in zip(ranks, table)] for table in (a, b))
    parts = map(ring.terms, union_product(ring, left, right, orders))
    if base.is_zero(t):
        return [terms.get((rank,), base.zero()) for rank, terms in zip(ranks, parts)]
    powers = [base.power(t, n) for n in range(len(orders) + 1)]
    return [
        base.sum(base.mul(c, powers[r - rank]) for (r,), c in terms.items())
        for rank, terms in zip(ranks, parts)
    ]


def truncated_product(base: Ring[Any], a: Table, b: Table, orders: Sequence[int]) -> Table:
    """For t = 0: the product of polynomials, cut at the orders. It makes 2^k times too much."""
    ring, monomials = adjoin(base, *"x" * len(orders)), list(multi_indices(orders))
    terms = ring.terms(ring.mul(*(ring.assemble(dict(zip(monomials, table))) for table in (a, b))))
    return [terms.get(alpha, base.zero()) for alpha in monomials]


def newton_product(base: Ring[Any], t: Any, a: Table, b: Table, orders: Sequence[int]) -> Table:
    """a·b = Σ_j a_j·((x)_j·b) along the slowest axis, with no division.

    It takes Π (ν_i + 1)(ν_i + 2)/2 products in the base: 3^k on a cube.
    """
    if not orders:
        return [base.mul(a[0], b[0])]
    *inner, order = orders
    total: list[Table] = []
    for j, (layer, multiple) in enumerate(zip(layers(a, order), multiples(base, t, b, order))):
        if j and is_exact_zero(base, layer):
            continue
        parts = [newton_product(base, t, layer, part, inner) for part in multiple]
        total[j:] = [list(map(base.add, *pair)) for pair in zip(total[j:], parts)] if j else parts
    return list(chain.from_iterable(total))


def newton_pairs(orders: Sequence[int]) -> int:
    return prod(comb(order + 2, 2) for order in orders)


def multiples(base: Ring[Any], t: Any, b: Table, order: int) -> Iterator[list[Table]]:
    """For each j, the layers from j on of (x)_j·b: (x − jt)·(x)_i = (x)_(i+1) + (i − j)t·(x)_i."""
    current, is_shift = layers(b, order), is_exact_zero(base, [t])
    steps = [] if is_shift else [base.scale(t, n) for n in range(1, order + 1)]
    while current:
        yield current
        if is_shift:
            current = current[:-1]
        else:
            current = [
                [base.add(x, base.mul(step, y)) for x, y in zip(lower, upper)]
                for step, lower, upper in zip(steps, current, current[1:])
            ]


def layers(table: Table, order: int) -> list[Table]:
    """The coefficients of (x)_0, …, (x)_order, for the x of the slowest axis."""
    width = len(table) // (order + 1)
    return [table[start : start + width] for start in range(0, len(table), width)]


def is_exact_zero(base: Ring[Any], table: Table) -> bool:
    return all(map(base.is_zero, table)) and not base.has(Inexact)


def _has_flint_type(base: Ring[Any], variables: int) -> bool:
    return not isinstance(storage_for(base, variables), GenericStorage)
