"""Putting an element of a cube algebra into a polynomial, into exp, log or 1/y."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from math import factorial
from typing import TYPE_CHECKING, Any

from mobius_core import Divides, DivisionError, Functions, StructureError
from mobius_core.toolkit import as_list, show

from ..costs import check_steps, python_steps
from ..rings.polynomials import Polynomial, adjoin
from .coefficients import Tables
from .products import layers, multiples, newton_pairs, newton_product

if TYPE_CHECKING:
    from .algebra import CubeAlgebra, CubeElement


def substitute(algebra: CubeAlgebra, p: Polynomial | Sequence[Any], a: CubeElement) -> CubeElement:
    base = algebra.base
    if not isinstance(p, Polynomial):
        coefficients = enumerate(as_list(p, "The coefficients"))
        p = adjoin(base, "y").from_terms({(n,): c for n, c in coefficients})
    if len(p.ring.variables) > 1 or not base.accepts(p.ring.base):
        raise StructureError(f"Expected a polynomial in one variable over {base}, not in {p.ring}.")
    if not _is_taylor_cube(algebra):
        return p(a)  # type: ignore[no-any-return]
    derivatives, x = [], algebra._constant_term(a)
    ring, terms = adjoin(base, "y"), p.ring.terms(p)
    for _ in range(len(algebra._axes) + 1):
        derivative = ring.from_terms(terms)
        derivatives.append(derivative(x))
        terms = {(n - 1,): base.scale(c, n) for (n,), c in ring.terms(derivative).items() if n}
    return _partition_rule(algebra, derivatives, a)


def exp(algebra: CubeAlgebra, a: CubeElement) -> CubeElement:
    if not algebra._is_taylor:
        return _at_each_point(algebra, "exp", a)
    value = _scalar(algebra.base, "exp", algebra._constant_term(a))
    return _power_series(algebra, [value] * (sum(algebra.orders) + 1), a)


def log(algebra: CubeAlgebra, a: CubeElement) -> CubeElement:
    if not algebra._is_taylor:
        return _at_each_point(algebra, "log", a)
    base, x = algebra.base, algebra._constant_term(a)
    value = _scalar(base, "log", x)
    return _power_series(algebra, [value, *_reciprocals(base, x, sum(algebra.orders))], a)


def divide(algebra: CubeAlgebra, a: CubeElement, b: CubeElement) -> CubeElement:
    base, x = algebra.base, algebra._constant_term(b)
    divide = base.require(Divides, "Division").divide
    if algebra._tables.is_constant(b._raw):
        return algebra._wrap([divide(c, x) for c in algebra._coefficients(a)])
    if _is_taylor_cube(algebra):
        with suppress(DivisionError):  # a divisor that is no unit may still leave no remainder
            derivatives = _reciprocals(base, x, len(algebra._axes) + 1)
            return algebra.mul(a, _partition_rule(algebra, derivatives, b))
    dividend, divisor = algebra._coefficients(a), algebra._coefficients(b)
    operand_bytes = max(map(base.footprint, dividend)) + max(map(base.footprint, divisor))
    check_steps(python_steps(newton_pairs(algebra._axes), operand_bytes), "division")
    return algebra._wrap(_quotient(Tables(base, algebra.t), dividend, divisor, algebra._axes))


def _is_taylor_cube(algebra: CubeAlgebra) -> bool:
    return algebra._is_taylor and set(algebra._axes) <= {1}


def _partition_rule(
    algebra: CubeAlgebra, derivatives: Sequence[Any], a: CubeElement
) -> CubeElement:
    """f(a) in A_k, from the derivatives of f at the constant term. No division; O(k²·2^k).

    Each direction is added by f^(j)(a + ε·b) = f^(j)(a) + ε·b·f^(j+1)(a).
    """
    tables, k = algebra._tables, len(algebra._axes)
    values = [tables.wrap([derivative]) for derivative in derivatives]
    for done in range(k):
        b = a._raw[2**done : 2 ** (done + 1)]
        values = [
            tables.join([value, tables.product(b, higher, (1,) * done)])
            for value, higher in pairwise(values)
        ]
    return type(a)(algebra, values[0])


def _power_series(algebra: CubeAlgebra, derivatives: Sequence[Any], a: CubeElement) -> CubeElement:
    """f(a) in A. On a grid it is Σ f^(j)·n^j/j! for the nilpotent part n: one product a term."""
    if _is_taylor_cube(algebra):
        return _partition_rule(algebra, derivatives, a)
    base = algebra.base
    check_steps(python_steps(len(derivatives) * algebra._rank, 500), "power series")
    divide = base.require(Divides, "A power series on a grid").divide
    try:
        coefficients = [
            divide(d, base.from_number(factorial(j))) for j, d in enumerate(derivatives)
        ]
    except DivisionError as error:
        raise DivisionError(
            f"A power series on this grid divides by the factorials up to {len(derivatives) - 1}!. "
            f"{error}"
        ) from None
    nilpotent = algebra._wrap([base.zero(), *algebra._coefficients(a)[1:]])
    total = algebra.zero()
    for coefficient in reversed(coefficients):
        total = algebra.add(algebra.mul(total, nilpotent), algebra._constant(coefficient))
    return total


def _at_each_point(algebra: CubeAlgebra, name: str, a: CubeElement) -> CubeElement:
    """For t ≠ 0 an element is a function on the grid: apply, take differences, divide."""
    base = algebra.base
    divide = base.require(Divides, f"{name} for t ≠ 0").divide
    values = [_scalar(base, name, value) for value in algebra.values(a)]
    differences = base.transform(values, algebra.orders, -1)
    return algebra._wrap(list(map(divide, differences, algebra._factorials(algebra.t))))


def _scalar(base: Any, name: str, x: Any) -> Any:
    """exp(x) or log(x) in the base. Every ring has exp(0) = 1 and log(1) = 0."""
    if base.has(Functions) and name in base.functions():
        return base.functions()[name](x)
    point, value = (base.zero(), base.one()) if name == "exp" else (base.one(), base.zero())
    if not base.equal(x, point):
        raise StructureError(
            f"{base} has no {name}({show(x)}). In the algebra with t = 0 it is enough "
            f"that the constant term is {0 if name == 'exp' else 1}."
        )
    return value


def _reciprocals(base: Any, x: Any, count: int) -> list[Any]:
    """The first `count` derivatives of 1/y at the unit x, from the 0th: (−1)^j·j!/x^(j+1)."""
    is_one = base.equal(x, base.one())
    derivatives = [x if is_one else base.require(Divides, "A reciprocal").divide(base.one(), x)]
    for j in range(1, count):
        derivatives.append(base.scale(base.mul(derivatives[-1], derivatives[0]), -j))
    return derivatives[:count]


def _quotient(tables: Tables, a: Sequence[Any], b: Sequence[Any], orders: Sequence[int]) -> Any:
    """The q with q·b = a. In the Newton basis the product with b is triangular."""
    base, t = tables.base, tables.t
    if not orders:
        return [base.divide(a[0], b[0])]
    *inner, order = orders
    rest, found = layers(a, order), []
    for diagonal, *above in multiples(base, t, b, order):
        found.append(_quotient(tables, rest[0], diagonal, inner))
        parts = (newton_product(base, t, found[-1], layer, inner) for layer in above)
        rest = list(map(tables.sub, rest[1:], parts))
    return tables.join(found)
