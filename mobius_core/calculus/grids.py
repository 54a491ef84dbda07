"""The points x + Σ β_i·u_i at which differences are taken."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..bounds import check_bytes, check_memory
from ..combinatorics.indices import MultiIndex, checked_orders, grid_size
from ..conversion import as_list
from ..errors import InputError
from ..maps.map import Function, Map, evaluate, evaluate_column
from ..numerals import show
from ..registry.inference import infer
from ..structures.columns import SHORT, Column, Columns, columns_of
from ..structures.group import AbelianGroup
from ..structures.monoid import E, Monoid
from . import costs

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Grid(NamedTuple):
    """The points x + Σ β_i·u_i for β ≤ γ. `Grid.of` makes one from a caller's arguments.

    Args:
        domain: Where the points lie.
        point: The element x.
        directions: The elements u_i.
        orders: The highest multiple γ_i of each direction.

    Examples:
        >>> from mobius_core.toolkit import Grid
        >>> Grid.of(mc.Map(abs, "ZZ"), 5, [1, 10], [2, 1]).points()
        [5, 6, 7, 15, 16, 17]
    """

    domain: Monoid[Any]
    point: Any
    directions: Sequence[Any]
    orders: MultiIndex

    @classmethod
    def of(
        cls, f: Function, point: Any, directions: Iterable[Any], orders: Iterable[int] | None
    ) -> Grid:
        """A caller's arguments, checked and converted by the domain of `f`, or else inferred."""
        if not callable(f):
            raise InputError(f"Expected a Map or a function, not {show(f)}.")
        given = [point, *as_list(directions, "directions")]
        orders = checked_orders(orders, len(given) - 1)
        domain, elements = (
            (f.domain, f.domain.convert_all(given)) if isinstance(f, Map) else infer(given)
        )
        return cls(domain, elements[0], elements[1:], orders)

    def corner(self) -> Any:
        """The point x + Σ γ_i·u_i, opposite the base point."""
        return self.domain.sum([self.point, *map(self.domain.scale, self.directions, self.orders)])

    def points(self) -> list[Any]:
        """All points, as a flat table. One addition each."""
        costs.check_grid(self.orders)
        check_memory(self.domain.footprint(self.corner()), grid_size(self.orders))
        points: list[Any] = Columns(self.domain).grid(self.point, self.directions, self.orders)
        return points

    def values(self, f: Function, executor: Executor | None = None) -> Column:
        """The values of `f` at all points, as a packed table."""
        if executor is None and isinstance(f, Map) and grid_size(self.orders) >= SHORT:
            return evaluate_column(f, self._column())
        return Column.of(*evaluate(f, self.points(), self.domain, executor))

    def _column(self) -> Column:
        costs.check_grid(self.orders)
        ring = columns_of(self.domain, size := grid_size(self.orders))
        check_bytes(size * ring.footprint(ring.from_list([self.corner()])))
        return Column(ring, ring.grid(self.point, self.directions, self.orders))


def difference_group(codomain: Monoid[E]) -> AbelianGroup[E]:
    return codomain.require(AbelianGroup, "The codomain of a difference")
