"""The points x + Σ β_i·u_i at which differences are taken."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..bounds import check_bytes, check_memory
from ..combinatorics.indices import MultiIndex, checked_orders, grid_size
from ..conversion import as_list
from ..errors import InputError
from ..maps.map import Function, Map, evaluate, evaluate_column, is_columnar
from ..numerals import show
from ..registry.inference import infer
from ..structures.columns import SHORT, Column, Columns, columns_of
from ..structures.group import AbelianGroup
from ..structures.monoid import E, Monoid
from . import costs

if TYPE_CHECKING:
    from concurrent.futures import Executor

_FORESEEN = 2**22  # from so many points on, to make them first would delay a refusal
_SAMPLES = 15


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
        return self._at(self.orders)

    def points(self) -> list[Any]:
        """All points, as a flat table. One addition each."""
        return self._points(self._checked_size())

    def values(self, f: Function, executor: Executor | None = None) -> Column:
        """The values of `f` at all points, as a packed table."""
        size = self._checked_size()
        if size < SHORT or executor is not None or not isinstance(f, Map):
            return Column.of(*evaluate(f, self._points(size), self.domain, executor))
        if size >= _FORESEEN and all(map(is_columnar, f.links)):
            costs.check_sampled_values(f.links, self._sample(), size)
        return evaluate_column(f, self._column(size))

    def _checked_size(self) -> int:
        costs.check_grid(size := grid_size(self.orders), self.orders)
        return size

    def _at(self, beta: Iterable[int]) -> Any:
        scale = self.domain.scale
        steps = [u if n == 1 else scale(u, n) for u, n in zip(self.directions, beta)]
        return self.domain.sum([self.point, *steps])

    def _sample(self) -> list[Any]:
        """A few of the points, and each time the same."""
        from random import Random

        rng = Random(0)
        return [self._at([rng.randint(0, n) for n in self.orders]) for _ in range(_SAMPLES)]

    def _points(self, size: int) -> list[Any]:
        check_memory(self.domain.footprint(self.corner()), size)
        points: list[Any] = Columns(self.domain).grid(self.point, self.directions, self.orders)
        return points

    def _column(self, size: int) -> Column:
        ring = columns_of(self.domain, size)
        check_bytes(size * ring.footprint(ring.from_list([self.corner()])))
        return Column(ring, ring.grid(self.point, self.directions, self.orders))


def difference_group(codomain: Monoid[E]) -> AbelianGroup[E]:
    return codomain.require(AbelianGroup, "The codomain of a difference")
