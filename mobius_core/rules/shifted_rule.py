"""The chain rule of Duarte and Torres: one term for each partition, at a moved base point."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..calculus.grids import Grid, difference_group
from ..calculus.jets import DiscreteJet
from ..combinatorics.profiles import partition_profiles
from ..combinatorics.shifted import halves, shifted_term
from ..errors import InputError
from ..maps.map import Map
from ..maps.types import Y
from ..maps.workers import distinct_points
from . import costs
from .expansion import Expansion, Term

if TYPE_CHECKING:
    from concurrent.futures import Executor

_BATCH = 1024  # terms whose points go to f together


def shifted_expansion(
    chain: Map[Any, Y],
    point: object,
    directions: Iterable[object],
    *,
    executor: Executor | None = None,
) -> Expansion[Y]:
    """The difference of f∘g, as one term Δ(f; a; d_1, …, d_r) for each partition of the directions.

    The base point a and the steps d_i are sums of differences of g. It costs one jet of g, and at
    most 2^r calls of f for a partition into r blocks.

    Args:
        chain: Two maps, from `compose`.
        point: The base point x.
        directions: The list of the u_i.
        executor: Makes the calls of the maps.

    Examples:
        >>> square = mc.Map.parse("x^2", "ZZ")
        >>> expansion = mc.shifted_expansion(mc.compose(square, square), 0, [1, 1])
        >>> len(expansion), expansion.total()  # 2⁴ − 1 − 1 + 0
        (2, 14)
    """
    if not isinstance(chain, Map) or len(chain.links) != 2:
        raise InputError(
            "The shifted rule is for two maps, compose(f, g); for others use covering_expansion."
        )
    (f, g), grid = chain.links, Grid.of(chain, point, directions, None)
    group = difference_group(f.codomain)
    partitions = partition_profiles(grid.orders)
    costs.check_shifted_cubes(grid.orders)
    jet = DiscreteJet.from_map(g, grid.point, grid.directions, executor=executor)
    table = jet.table

    @cache
    def total(family: int) -> Any:
        if family.bit_count() == 1:
            return table[family.bit_length() - 1]
        return jet.group.add(*map(total, halves(family)))  # which recur in many families

    terms = []
    while batch := list(islice(partitions, _BATCH)):
        cubes = [
            Grid(jet.group, total(base), list(map(total, steps)), (1,) * len(steps))
            for base, steps in (shifted_term(partition) for partition, _, _ in batch)
        ]
        values = _differences(f, cubes, executor)
        terms += [Term(*profile, value) for profile, value in zip(batch, values)]
    return Expansion(terms, group, kind="shifted", orders=grid.orders, maps=2)


def _differences(f: Map, cubes: list[Grid], executor: Executor | None) -> list[Any]:
    """The difference of f on each cube, with one call for each point that they have."""
    group = difference_group(f.codomain)
    distinct, places = distinct_points([p for cube in cubes for p in cube.points()], f.domain)
    values = map(f.apply_all(distinct, executor).__getitem__, places)
    differences = []
    for cube in cubes:
        layer = list(islice(values, 2 ** len(cube.orders)))
        for _ in cube.orders:
            layer = list(map(group.sub, layer[1::2], layer[::2]))
        differences += layer
    return differences
