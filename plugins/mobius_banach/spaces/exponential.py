"""The exponential of a matrix of balls, or of jets of balls: these give its Fréchet derivatives.

Over an exact ring it exists where the series Σ X^k/k! ends, which is at a nilpotent matrix.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import chain
from operator import methodcaller
from typing import Any, Protocol, runtime_checkable

from flint import acb, acb_mat, arb_mat

from mobius_core import Inexact, Rational, Ring, StructureError
from mobius_integers import IrrationalError

from ..context import at_precision
from . import costs
from .balls import Balls
from .costs import magnitude
from .elimination import Rows, product
from .matrix_jets import exponential_of_jet

_GUARD_BITS = 30


@runtime_checkable
class Jets(Protocol):
    """What is used here of a ring of truncated series. Those are built on top of the spaces."""

    base: Any
    truncation: Any

    def terms(self, a: Any) -> Mapping[tuple[int, ...], Any]: ...
    def constant_term(self, a: Any) -> Any: ...
    def product_steps(self) -> int: ...
    def from_terms(self, terms: Mapping[tuple[int, ...], Any]) -> Any: ...


def exponential(ring: Any, x: Rows) -> Rows:
    """exp x, for a square matrix over `ring`."""
    if hasattr(ring, "regular"):  # Laurent series, which must have no pole here
        n, flat = len(x), [*chain.from_iterable(x)]
        values = ring.regular(
            lambda jets, xs: [*chain(*exponential(jets, _rows(xs, n)))], flat, "exp"
        )
        return _rows(values, n)
    base, start = ring, x
    if isinstance(ring, Jets):
        base, start = ring.base, [list(map(ring.constant_term, row)) for row in x]
    if not isinstance(base, Balls):
        return _of_nilpotent(ring, x, base, start)
    precision = _working_precision(base, start)
    value = at_precision(precision, methodcaller("exp"), _matrix(base, start))
    entries = [base.wrap(a).data for a in value.entries()]
    costs.check_magnitude(_largest(entries), "An exponential")
    if ring is base:
        return _rows(map(base, entries), len(x))
    tables = [list(map(ring.terms, row)) for row in x]
    origin, zero = (0,) * len(ring.truncation.orders), base.zero()
    coefficients = {
        alpha: _matrix(base, [[terms.get(alpha, zero) for terms in row] for row in tables])
        for alpha in {origin}.union(*chain(*tables))
    }
    jet = exponential_of_jet(coefficients, ring.truncation.keeps, precision + _GUARD_BITS)
    # The jet starts at the very balls that the plain matrix gives, as jets must to compose.
    columns = zip(*(matrix.entries() for matrix in {**jet, origin: value}.values()))
    return _rows((ring.from_terms(dict(zip(jet, map(base, c)))) for c in columns), len(x))


def _of_nilpotent(ring: Ring[Any], x: Rows, base: Ring[Any], start: Rows) -> Rows:
    """The finite sum, for an x whose constant part `start`, over `base`, is nilpotent."""
    n = len(x)
    if not base.contains_rationals or base.has(Inexact):
        raise StructureError(f'exp of a matrix needs balls such as "RBF(128)", and not {base}.')
    # The base may have nilpotents of its own, so only the squarings show where the powers end.
    squarings = (n - 1).bit_length()
    length = (ring.truncation.order + 1 if isinstance(ring, Jets) else 1) << squarings
    costs.check_finite_exponential(n, length, ring.product_steps() if isinstance(ring, Jets) else 0)
    for _ in range(squarings):
        start = product(base, start, start)
    if not all(map(base.is_zero, chain(*start))):
        if isinstance(base, Jets) or base.scalars is not base:
            raise StructureError(
                "exp takes no matrix of blocks, and no derivative inside a derivative, unless its "
                "powers soon end. Use one large matrix, and one derivative in more directions."
            )
        raise (IrrationalError if base.has(Rational) else StructureError)(
            f'Over {base} only a nilpotent matrix has an exponential. Use balls: "RBF(128)".'
        )
    total = term = [[ring.from_number(int(i == j)) for j in range(n)] for i in range(n)]
    for k in range(1, length):
        share = ring.from_number(Fraction(1, k))
        term = [[ring.mul(a, share) for a in row] for row in product(ring, term, x)]
        if all(map(ring.is_zero, chain(*term))):
            break
        total = [list(map(ring.add, *rows)) for rows in zip(total, term)]
    return total


def _working_precision(balls: Balls[Any], x: Rows) -> int:
    """So many bits that rounding adds next to nothing to the radii of exp x.

    What the squarings lose depends on the matrix, so the midpoints are tried with more and more.
    """
    midpoints = _matrix(balls, x).mid()
    halvings = max(*map(magnitude, midpoints.entries()), 0) + len(x).bit_length()
    costs.check_squarings(halvings)
    extra, wanted = _GUARD_BITS + 2 * halvings, balls.precision + 4
    while True:
        precision = balls.precision + extra
        costs.check_matrix_exponential(len(x), halvings + 2 * math.isqrt(precision), precision)
        entries = at_precision(precision, methodcaller("exp"), midpoints).entries()
        loose = [a.rad() for a in entries if a.rel_accuracy_bits() < wanted]
        if not loose:
            return precision
        # An entry that cancels to 0 never gets a digit. It need only be far below the others.
        is_late = extra > 2 * wanted and all(a.is_finite() for a in entries)
        if is_late and magnitude(_largest(loose)) + 2 * wanted < magnitude(_largest(entries)):
            return precision
        extra *= 2


def _matrix(balls: Balls[Any], x: Rows) -> Any:
    return (acb_mat if balls.raw is acb else arb_mat)([[a.data for a in row] for row in x])


def _largest(entries: Iterable[Any]) -> Any:
    return max((a for a in entries if not a.is_zero()), key=magnitude)


def _rows(entries: Iterable[Any], n: int) -> list[list[Any]]:
    return [list(row) for row in zip(*[iter(entries)] * n)]
