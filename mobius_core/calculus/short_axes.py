"""The axes of a periodic table along which a map has a low degree, as a homomorphism has.

There a few differences replace a transform, whose cost in a slow group is the square of the length.
One line suggests the degree, and the whole table proves it.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ..maps.map import Map
from .cycles import Cycle
from .grids import Grid

_LINE = 32  # steps along one line
_HIGHEST = 16  # the highest degree that is worth a try


def suggested_orders(f: Map, point: Any, part: Sequence[Cycle], orders: Sequence[int]) -> list[int]:
    """`orders`, lowered on each long cycle to the degree of f on the line through `point`."""
    return [
        _degree_on_line(f, point, cycle, order) if cycle.length > _LINE else order
        for cycle, order in zip(part, orders)
    ]


def proven_orders(
    group: Any, table: list[Any], part: Sequence[Cycle], orders: Sequence[int], low: Sequence[int]
) -> list[int]:
    """For each cycle the `low` order, if the next difference is 0 on all of the table."""
    proven, stride = [], 1
    for cycle, order, guess in zip(part, orders, low):
        differences, size = table, stride * cycle.length
        for _ in range(guess + 1 if guess < order else 0):
            blocks = (differences[i : i + size] for i in range(0, len(table), size))
            moved = (value for block in blocks for value in block[stride:] + block[:stride])
            differences = list(map(group.sub, moved, differences))
        proven.append(guess if all(map(group.is_zero, differences)) else order)
        stride = size
    return proven


def _degree_on_line(f: Map, point: Any, cycle: Cycle, order: int) -> int:
    group: Any = f.codomain
    line = Grid(f.domain, point, [cycle.generator], (_LINE,)).values(f).entries()
    for degree in range(min(order, _HIGHEST + 1)):
        line = [group.sub(b, a) for a, b in pairwise(line)]
        if all(map(group.is_zero, line)):
            return degree
    return order
