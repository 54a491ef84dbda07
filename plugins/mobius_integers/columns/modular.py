"""Columns over Z/n: unsigned words up to n = 2^63 and for 2^64, and Python ints for other n."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from mobius_core import Monoid
from mobius_core.toolkit import Column

from ..kernels.arrays import object_array, transform_array
from ..kernels.dispatch import transform_ints
from ..kernels.sweep import Array
from ..kernels.words import fits_words, multiply_modulo, reduce_modulo
from ..residue import Residue
from .arrays import FiniteColumns
from .integers import IntegerColumns


class ModularColumns(FiniteColumns):
    """The columns of Z/n: arrays of the residues in `range(n)`, which may have several axes.

    Args:
        base: An `IntegersModulo`.

    Examples:
        >>> from mobius_integers import IntegersModulo, ModularColumns
        >>> ring = ModularColumns(IntegersModulo(2**61 - 1))
        >>> x = ring.from_integers([-1, 2**31])
        >>> ring.mul(x, x).tolist()
        [1, 2]
    """

    def __init__(self, base: Monoid[Any]) -> None:
        super().__init__(base)
        self.modulus: int = self.base.modulus
        self.dtype: Any = np.uint64 if fits_words(self.modulus) else object
        # Words wrap around modulo 2^64, so a power of two needs only a mask at the end.
        self._wraps = self.dtype is not object and self.modulus & (self.modulus - 1) == 0

    def from_integers(self, integers: Sequence[int] | Array) -> Array:
        """The column of the residues of ints, or of an array of them."""
        array = integers if isinstance(integers, np.ndarray) else object_array(integers)
        if object in (array.dtype, self.dtype):
            return self._reduced(array.astype(object)).astype(self.dtype, copy=False)
        words = array if array.dtype == np.uint64 else array.astype(np.int64, copy=False)
        return self._reduced(words.copy()).view(np.uint64)

    def from_list(self, elements: list[Any]) -> Array:
        return np.fromiter([a.value for a in elements], self.dtype, len(elements))

    def to_list(self, column: Array) -> list[Any]:
        return self.made_from(column, partial(Residue, self.base))

    def from_column(self, source: Column) -> Any:
        if isinstance(source.ring, IntegerColumns | ModularColumns):
            return self.from_integers(source.data)
        return super().from_column(source)

    def add(self, a: Array, b: Array) -> Any:
        total = a + b
        if self._wraps or self.dtype is object:
            return self._reduced(total)
        # Of two candidates n apart, the residue is the less: the other is past n, or wrapped.
        return np.minimum(total, total - self.modulus, out=total)

    def sub(self, a: Array, b: Array) -> Any:
        rest = a - b
        if self._wraps or self.dtype is object:
            return self._reduced(rest)
        return np.minimum(rest, rest + self.modulus, out=rest)

    def neg(self, a: Array) -> Any:
        return self.sub(self.zero(), a)

    def scale(self, a: Array, n: int) -> Any:
        return self.mul(a, self.from_number(n))

    def mul(self, a: Array, b: Array) -> Any:
        if self._wraps or self.dtype is object or self.modulus < 2**32:
            return self._reduced(a * b)
        return multiply_modulo(a, b, self.modulus)

    def power(self, a: Array, n: int) -> Any:
        if self.dtype is object and n.bit_length() > 3:  # GMP's is faster, and checks its cost
            return self.each(self.base.power, self.to_list(a), [n] * len(a))
        return super().power(a, n)

    def transformed(self, column: Array, orders: Sequence[int], sign: int) -> Array:
        if self.dtype is object:
            return object_array(transform_ints(column.tolist(), orders, sign, self.modulus))
        return transform_array(column, orders, sign, self.modulus).view(np.uint64)

    def basis(self) -> Sequence[tuple[Any, int]]:
        return [(self.base.one(), self.modulus)]

    def _reduced(self, fresh: Array) -> Array:
        """The residues, in the array's own place."""
        if fresh.dtype == object:
            fresh %= self.modulus
        elif self._wraps:
            fresh.view(np.uint64)[...] &= self.modulus - 1
        else:
            reduce_modulo(self.modulus, fresh)
        return fresh
