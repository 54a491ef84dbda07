"""The discrete product rule, for any number of factors in any ring.

Δ(f_1⋯f_r; x; u) = Σ Δ(f_1; x; u_J1) ⋯ Δ(f_r; x; u_Jr), over J_1 ∪ … ∪ J_r = all directions
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import TYPE_CHECKING, Any

from ..calculus.grids import Grid
from ..calculus.jets import DiscreteJet
from ..combinatorics.indices import index_of, multi_indices
from ..combinatorics.products import product_profiles
from ..conversion import as_list
from ..errors import InputError, StructureError
from ..maps.map import Function, Map
from ..maps.types import Y
from ..registry.inference import infer
from ..structures.monoid import Monoid
from ..structures.ring import Ring
from .expansion import Expansion, Term

if TYPE_CHECKING:
    from concurrent.futures import Executor


def product_expansion(
    factors: Iterable[Function[Y]],
    point: object,
    directions: Iterable[object],
    orders: Iterable[int] | None = None,
    *,
    taylor: bool = False,
    executor: Executor | None = None,
) -> Expansion[Y]:
    """The difference of a pointwise product, as one term for each ordered covering.

    A term's index holds the directions of each factor. It costs one jet a factor.

    Args:
        factors: Maps from one domain to one ring. They keep their order.
        point: The base point x.
        directions: The list of the u_i.
        orders: How often each direction is repeated, γ; once by default.
        taylor: Expands the translation instead of the difference.
        executor: Makes the calls of the maps.

    Examples:
        >>> x = mc.Map.parse("x", "ZZ")
        >>> [term.value for term in mc.product_expansion([x, x], 5, [1])]  # 6² − 5²
        [5, 5, 1]
    """
    factors = as_list(factors, "factors")
    if not factors:
        raise InputError("A product needs at least one factor.")
    maps = [f for f in factors if isinstance(f, Map)]
    grid = Grid.of([*maps, *factors][0], point, directions, orders)
    _check_same("domain", [grid.domain, *(f.domain for f in maps)])
    profiles = product_profiles(grid.orders, len(factors), taylor=taylor)
    jets = [
        DiscreteJet.from_map(f, grid.point, grid.directions, grid.orders, executor=executor)
        for f in factors
    ]
    _check_same("codomain", [f.codomain for f in maps])
    ring = _common_group(jets, maps).require(Ring, "The product rule")
    indices = list(map(index_of, multi_indices(grid.orders)))
    tables = [dict(zip(indices, ring.convert_all(jet.table))) for jet in jets]
    terms = [
        Term(index, weight, coefficient, reduce(ring.mul, map(dict.__getitem__, tables, index)))
        for index, weight, coefficient in profiles
    ]
    return Expansion(terms, ring, kind="discrete-product", orders=grid.orders, maps=len(factors))


def _common_group(jets: list[DiscreteJet], maps: list[Map]) -> Monoid[Any]:
    """The codomain that the maps name, or else the one that holds all values of bare callables."""
    return maps[0].codomain if maps else infer([d for jet in jets for d in jet.table])[0]


def _check_same(role: str, structures: list[Any]) -> None:
    for other in structures:
        if other != structures[0]:
            raise StructureError(f"The factors need one {role}, not {structures[0]} and {other}.")
