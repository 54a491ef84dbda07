"""Discrete jets: all differences of a map at one point, and their composition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from operator import mul
from typing import TYPE_CHECKING, Any, Generic

from ..combinatorics.indices import MultiIndex, checked_orders, multi_indices, strides
from ..errors import InputError, excerpt
from ..maps.map import Function, Map, evaluate, evaluate_column
from ..maps.types import Y, Z
from ..notation.layout import NOTEBOOK_CHARACTERS, displayed, latex_equations
from ..notation.styles import latex_value
from ..registry.inference import infer
from ..registry.names import structure
from ..structures.columns import SHORT, Column, Columns
from ..structures.group import AbelianGroup
from ..structures.monoid import Monoid
from .digits import read_digits
from .grids import Grid, difference_group
from .transforms import read_grid

if TYPE_CHECKING:
    from concurrent.futures import Executor

_READ_TOGETHER = 4096
_SHOWN = 16


class DiscreteJet(Generic[Y]):
    """The differences Δ^α(g; x; u) for all α ≤ orders. `jet[1, 0]` is the one for α = (1, 0).

    With one axis they are the Newton coefficients of g. `from_map` computes them from g. A large
    jet stays packed, and indexing it makes only that entry, where `table` makes them all.

    Args:
        table: The differences, laid out as for `mobius_transform`.
        orders: The highest order in each direction; by default those of a cube.
        over: The group; by default that of the entries.
        digits: What an integer means in GF(p^n), as for `mobius_transform`.

    Attributes:
        table: The differences, as a flat list.
        orders: The highest order in each direction.
        group: Where the differences lie.

    Examples:
        >>> jet = mc.DiscreteJet.from_map(lambda x: x + 1, 0, [1], orders=[3])
        >>> jet.table, jet.then(lambda y: y**2).table
        ([1, 1, 0, 0], [1, 3, 2, 0])
    """

    def __init__(
        self,
        table: Iterable[object],
        orders: Iterable[int] | None = None,
        over: Monoid[Y] | str | None = None,
        *,
        digits: bool | None = None,
    ) -> None:
        entries, self.orders = read_grid(table, orders)
        group = None if over is None else structure(over)
        entries = read_digits(entries, group, digits)
        group, self.table = infer(entries) if group is None else (group, group.convert_all(entries))
        self.group: AbelianGroup[Y] = difference_group(group)

    @classmethod
    def from_map(
        cls,
        g: Function[Z],
        point: object,
        directions: Iterable[object],
        orders: Iterable[int] | None = None,
        *,
        executor: Executor | None = None,
    ) -> DiscreteJet[Z]:
        """The jet of g, with the arguments of `difference`. One call a vertex, one transform."""
        grid = Grid.of(g, point, directions, orders)
        return cls._of_values(grid.values(g, executor), grid.orders)

    @cached_property
    def table(self) -> list[Y]:
        """The differences, as a flat list. From its first use on, the list is the jet's state."""
        entries: list[Y] = vars(self).setdefault("table", self._part(slice(None)))
        vars(self).pop("_packed", None)
        return entries

    def values(self) -> list[Y]:
        """The values g(x + Σ α_i·u_i), as a flat table: Taylor's formula, at every vertex."""
        if self._unread():
            return self._vertices().entries()
        return self.group.transform(self.table, self.orders, +1)

    def then(self, f: Function[Z], *, executor: Executor | None = None) -> DiscreteJet[Z]:
        """The jet of f∘g from this jet of g: sum up, apply f, take differences.

        One call of f a vertex, none of g, and O(k·2^k) additions on a cube.
        """
        if not callable(f):
            raise InputError(f"Expected a Map or a function, not a {type(f).__name__}.")
        if isinstance(f, Map) and len(self) >= SHORT and type(self).values is DiscreteJet.values:
            images = evaluate_column(f, self._vertices(), executor)
        else:
            images = Column.of(*evaluate(f, self.values(), self.group, executor))
        return self._of_values(images, self.orders)

    @classmethod
    def _of_values(cls, values: Column, orders: MultiIndex) -> DiscreteJet:
        jet = cls.__new__(cls)  # the entries are elements already, and checking them costs a pass
        jet.group, jet.orders = difference_group(values.ring.base), orders
        differences = values.transformed(orders, -1)
        if type(values.ring) is Columns:
            jet.table = differences.data
        else:
            vars(jet).update(_packed=differences)
        return jet

    def _unread(self) -> Column | None:
        """The packed table, which stands in for `table` until that is read or set."""
        packed: Column | None = vars(self).get("_packed")
        return None if "table" in vars(self) else packed

    def _vertices(self) -> Column:
        table = self._unread() or Column.of(self.group, self.group.convert_all(self.table))
        return table.transformed(self.orders, +1)

    def _part(self, where: slice) -> list[Y]:
        """Some entries, with no object made for the others."""
        return packed.part(where).entries() if (packed := self._unread()) else self.table[where]

    def __getstate__(self) -> dict[str, Any]:
        state = {"table": self._part(slice(None)), **vars(self)}
        state.pop("_packed", None)
        return state

    def __getitem__(self, alpha: int | Iterable[int]) -> Y:
        alpha = checked_orders(alpha if isinstance(alpha, Iterable) else [alpha], len(self.orders))
        if any(a > order for a, order in zip(alpha, self.orders)):
            raise InputError(f"{alpha} is past the jet's orders {self.orders}.")
        position = sum(map(mul, alpha, strides(self.orders)))
        return self._part(slice(position, position + 1))[0]

    def __iter__(self) -> Iterator[Y]:
        starts = range(0, len(self), _READ_TOGETHER)
        return chain.from_iterable(self._part(slice(i, i + _READ_TOGETHER)) for i in starts)

    def __len__(self) -> int:
        return packed.length if (packed := self._unread()) else len(self.table)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, DiscreteJet)
            and (self.group, self.orders) == (other.group, other.orders)
            and all(map(self.group.equal, self, other))
        )

    def __repr__(self) -> str:
        shown = [*map(self.group.format, self._part(slice(_SHOWN)))]
        shown += ["…"] * (len(self) > _SHOWN)
        return f"DiscreteJet([{', '.join(shown)}], orders={list(self.orders)}, over={self.group})"

    def _repr_latex_(self) -> str:
        rows = [
            rf"\Delta^{{({','.join(map(str, alpha))})}} = "
            + latex_value(excerpt(self.group.format(value), NOTEBOOK_CHARACTERS))
            for alpha, value in zip(multi_indices(self.orders), self._part(slice(_SHOWN)))
        ]
        more = [rf"\dots \text{{ ({len(self):,} differences in all)}}"] * (len(self) > _SHOWN)
        return displayed(latex_equations(rows + more, []))
