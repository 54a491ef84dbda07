"""The points x + Σ β_i·u_i at which differences are taken."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..bounds import check_limit, check_memory
from ..combinatorics.indices import MultiIndex, checked_orders, grid_size
from ..errors import InputError
from ..maps.map import Function, Map
from ..numerals import show
from ..registry.inference import infer
from ..structures.group import AbelianGroup
from ..structures.monoid import Monoid
from .transforms import as_list


class Grid(NamedTuple):
    """A base point and directions in one domain, each direction with its order."""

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
        size = grid_size(self.orders)
        advice = "To group equal directions pass orders."
        check_limit("entries", size, "The directions span a grid of {} points", advice)
        check_limit("degree", max(self.orders, default=0), "One direction is repeated {} times")
        check_memory(self.domain.footprint(self.corner()), size)
        points = [self.point]
        for direction, order in zip(self.directions, self.orders):
            layer = points
            for _ in range(order):
                layer = self.domain.translate_all(layer, direction)
                points += layer
        return points


def difference_group(codomain: Monoid[Any]) -> AbelianGroup[Any]:
    return codomain.require(AbelianGroup, "The codomain of a difference")
