"""Forward differences and translations of one map."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..bounds import check_bits, check_limit
from ..maps.map import Function, evaluate
from ..structures.group import AbelianGroup
from .grids import Grid, difference_group

if TYPE_CHECKING:
    from concurrent.futures import Executor


def difference(
    f: Function,
    point: Any,
    directions: Iterable[Any],
    orders: Iterable[int] | None = None,
    *,
    executor: Executor | None = None,
) -> Any:
    """Δ^γ(f; x; u) = Σ_{β ≤ γ} (−1)^|γ − β| · C(γ, β) · f(x + Σ β_i·u_i).

    One call of f for each point of the grid.

    Args:
        f: A `Map`, or a bare callable, which gets the structures of its arguments and values.
        point: The base point x.
        directions: The list of the u_i.
        orders: How often each direction is repeated, γ; once by default.
        executor: Makes the calls of f, in batches and each point once.
    """
    grid = Grid.of(f, point, directions, orders)
    longest = max(grid.orders, default=0)
    check_bits(longest, "A binomial coefficient")
    check_limit("steps", longest**2 // 32, "The binomial coefficients take {} steps")
    codomain, values = evaluate(f, grid.points(), grid.domain, executor)
    group = difference_group(codomain)
    for order in reversed(grid.orders):
        values = _difference_along_slowest_axis(group, values, order)
    return values[0]


def translation(
    f: Function, point: Any, directions: Iterable[Any], orders: Iterable[int] | None = None
) -> Any:
    """T^γ(f; x; u) = f(x + Σ γ_i·u_i), with the arguments of `difference`."""
    grid = Grid.of(f, point, directions, orders)
    return evaluate(f, [grid.corner()], grid.domain, None)[1][0]


def _difference_along_slowest_axis(
    group: AbelianGroup[Any], table: Sequence[Any], order: int
) -> list[Any]:
    row = len(table) // (order + 1)
    total, coefficient = list(table[-row:]), 1
    for j in range(1, order + 1):
        coefficient = coefficient * (order - j + 1) // j
        values = table[-(j + 1) * row : -j * row]
        if coefficient > 1:
            values = [group.scale(value, coefficient) for value in values]
        total = list(map(group.sub if j % 2 else group.add, total, values))
    return total
