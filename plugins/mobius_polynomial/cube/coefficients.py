"""The flat tables of coefficients that a cube algebra computes with: lists, over any ring."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from ..costs import check_memory
from .products import is_exact_zero, product


class Tables:
    """The operations on tables, for one base ring and one value of t. None changes a table.

    A table can be sliced, and its first part is an element of the algebra with one axis fewer.
    """

    def __init__(self, base: Any, t: Any) -> None:
        self.base, self.t = base, t

    def convert(self, values: Sequence[Any]) -> Any:
        """The table of a caller's values."""
        return self.wrap(self.base.convert_all(values))

    def wrap(self, elements: Sequence[Any]) -> Any:
        """The table of these elements of the base."""
        return elements

    def elements(self, table: Any) -> Sequence[Any]:
        """The inverse of `wrap`."""
        return table  # type: ignore[no-any-return]

    def constant(self, c: Any, length: int) -> Any:
        return [c] + [self.base.zero()] * (length - 1)

    def join(self, tables: Sequence[Any]) -> Any:
        return list(chain.from_iterable(tables))

    def add(self, a: Any, b: Any) -> Any:
        return list(map(self.base.add, a, b))

    def sub(self, a: Any, b: Any) -> Any:
        return list(map(self.base.sub, a, b))

    def times(self, a: Any, c: Any) -> Any:
        check_memory(len(a) * self.base.footprint(c), "product")
        return [self.base.mul(x, c) for x in a]

    def product(self, a: Any, b: Any, orders: Sequence[int]) -> Any:
        return product(self.base, self.t, a, b, orders)

    def equal(self, a: Any, b: Any) -> bool:
        return all(map(self.base.equal, a, b))

    def is_constant(self, a: Any) -> bool:
        return is_exact_zero(self.base, a[1:])

    def footprint(self, a: Any) -> int:
        return 8 * len(a) + sum(map(self.base.footprint, a))
