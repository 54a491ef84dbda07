"""The law of a structure's own ring of columns: it does to each entry what the structure does."""

import math
from collections.abc import Callable
from random import Random
from typing import Any

from ..errors import MobiusError, excerpt
from ..structures.capabilities import Divides, Finite
from ..structures.columns import Columns, columns_of
from ..structures.group import AbelianGroup
from ..structures.ring import Ring
from .cases import LawError, samples

_LONG = 2**20  # a length at which a structure that has columns will offer them
_MAY_REFUSE = "mul", "power", "divide", "divide, of a product"  # only expressions ask for these


def has_columns(X: Any) -> bool:
    return type(columns_of(X, _LONG)) is not Columns


def columns_match_elements(X: Any, rng: Random) -> bool:
    ring, lists = columns_of(X, _LONG), Columns(X)
    orders = rng.choice([(1,) * 5, (2, 1), (10,), (1, 0, 6)])
    size, n, sign = math.prod(k + 1 for k in orders), rng.randint(0, 5), rng.choice([-1, 1])
    first, second = samples(X, rng, size), samples(X, rng, rng.choice([1, size]))
    point, *steps = samples(X, rng, len(orders) + 1)

    # Each takes a ring of columns, and two of its elements.
    operations: dict[str, Callable[[Columns, Any, Any], Any]] = {
        "from_list and to_list": lambda R, a, b: a,
        "part": lambda R, a, b: R.part(a, slice(1, None, 2)),
        "join": lambda R, a, b: R.join(iter([b, a]), R.length(a) + R.length(b)),
        "add": lambda R, a, b: R.add(b, a),
        "scale": lambda R, a, b: R.scale(a, n),
        "translated": lambda R, a, b: R.translated(a, point),
        "grid": lambda R, a, b: R.grid(point, steps, orders),
    }
    if X.has(AbelianGroup):
        operations["neg"] = lambda R, a, b: R.neg(a)
        operations["sub"] = lambda R, a, b: R.sub(b, a)
        operations["transformed"] = lambda R, a, b: R.transformed(a, orders, sign)
    if X.has(Ring):
        operations["mul"] = lambda R, a, b: R.mul(b, a)
        operations["power"] = lambda R, a, b: R.add(R.power(a, n), a)  # a^0 may be a constant
    if X.has(Divides):
        operations["divide"] = lambda R, a, b: R.divide(a, b)
        operations["divide, of a product"] = lambda R, a, b: R.divide(R.mul(a, b), b)

    a, b = ring.from_list(list(first)), ring.from_list(list(second))
    for name, operation in operations.items():
        expected = _entries(operation, lists, first, second)
        found = _entries(operation, ring, a, b)
        if found is not None or name not in _MAY_REFUSE:
            _compare(X, found, expected, name)
        _compare(X, ring.to_list(a) + ring.to_list(b), first + second, f"{name} keeps its operands")
    for grid in (), orders:
        if ring.leading(a, grid) != lists.leading(first, grid):
            raise LawError(f"leading on columns fails for {_shown(X, first)} and the orders {grid}")
    _check_basis(X, ring)
    return not all(map(X.is_zero, first))


def _entries(operation: Callable[..., Any], ring: Columns, a: Any, b: Any) -> list[Any] | None:
    """The entries of the result, or None for a refusal."""
    try:
        return ring.to_list(operation(ring, a, b))
    except (ArithmeticError, MobiusError):
        return None


def _compare(X: Any, found: list[Any] | None, expected: list[Any] | None, name: str) -> None:
    """Inexact entries too must be equal: packing a table must not change its error bounds."""
    if found is None or expected is None or len(found) != len(expected):
        is_same = found is expected
    else:
        is_same = all(map(X.equal, found, expected))
    if not is_same:
        raise LawError(f"{name} on columns fails: {_shown(X, found)} against {_shown(X, expected)}")


def _check_basis(X: Any, ring: Columns) -> None:
    if not X.has(Finite) or not (basis := ring.basis()):
        return
    generators, orders = [g for g, _ in basis], [order - 1 for _, order in basis]
    size = math.prod(order for _, order in basis)
    is_right = size == X.cardinality() and all(X.is_zero(X.scale(*pair)) for pair in basis)
    if is_right and size <= 1024:
        is_right = len(set(map(X.key, Columns(X).grid(X.zero(), generators, orders)))) == size
    if not is_right:
        raise LawError(f"{X} is not the direct sum of the multiples of {_shown(X, generators)}")


def _shown(X: Any, entries: list[Any] | None) -> str:
    return (
        "a refusal" if entries is None else excerpt(f"[{', '.join(map(X.format, entries))}]", 200)
    )
