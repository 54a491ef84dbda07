"""Direct powers X^n: a monoid, a group or a ring as X is, with X's capabilities."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property, partial, wraps
from itertools import product
from typing import TYPE_CHECKING, Any

from ..bounds import check_bits, check_limit
from ..brackets import split_list, split_outside_brackets
from ..errors import InputError, StructureError
from ..numerals import Number, natural, show
from .capabilities import Constants, Divides, Finite, Functions, Inexact, Powers
from .group import AbelianGroup
from .monoid import Monoid
from .ring import Ring
from .vector import Vector, is_row

if TYPE_CHECKING:
    from random import Random


class DirectPower(Monoid[Vector]):
    """X^n, with the operations of X on each coordinate.

    `DirectPower(X, n)` is an `AbelianGroup` or a `Ring` if X is one.

    Args:
        base: The structure X.
        dimension: The number n.

    Examples:
        >>> plane = mc.DirectPower(mc.structure("Z/5"), 2)
        >>> plane, plane([3, 4]) + plane([4, 4])
        ((Z/5)^2, [2, 3])
    """

    def __new__(cls, base: Any, *args: Any, **kwargs: Any) -> Any:
        kind = cls
        if cls is DirectPower and isinstance(base, AbelianGroup):
            kind = RingPower if isinstance(base, Ring) else GroupPower
        return super().__new__(kind, base, *args, **kwargs)

    def __init__(self, base: Monoid[Any], dimension: int) -> None:
        if not isinstance(base, Monoid):
            raise StructureError(
                f'DirectPower takes a structure, not {show(base)}. By name: structure("QQ^3").'
            )
        self.base: Any = base
        self.dimension = natural(dimension, "The dimension")
        if not self.dimension:
            raise InputError(f"A power of {base} needs at least one coordinate.")
        check_limit("dimension", _width(self), f"The power of {base} has {{}} coordinates")
        is_compound = any(len(split_outside_brackets(str(base), mark)) > 1 for mark in "/^")
        self.name = f"({base})^{self.dimension}" if is_compound else f"{base}^{self.dimension}"

    def __call__(self, value: Any) -> Vector:
        if isinstance(value, Vector) and value.space is self:
            return value
        if isinstance(value, str):
            coordinates = split_list(value)
        elif is_row(value) or isinstance(value, Sequence) or _is_sympy_vector(value):
            coordinates = list(value)
        else:
            coordinates = [value]
        if len(coordinates) != self.dimension:
            raise StructureError(
                f"An element of {self} has {self.dimension} coordinates, "
                f"but {show(value)} has {len(coordinates)}."
            )
        return Vector(self, self.base.convert_all(coordinates))

    def diagonal(self, scalar: Any) -> Vector:
        """The vector with `scalar` in every coordinate."""
        is_vector = isinstance(self.base, DirectPower)
        coordinate = self.base.diagonal(scalar) if is_vector else self.base.convert(scalar)
        return Vector(self, [coordinate] * self.dimension)

    def with_dimension(self, dimension: int) -> DirectPower:
        """The same kind of space with another number of coordinates."""
        return DirectPower(self.base, dimension)

    def zero(self) -> Vector:
        return Vector(self, [self.base.zero()] * self.dimension)

    def add(self, a: Vector, b: Vector) -> Vector:
        return Vector(self, map(self.base.add, a, b))

    def scale(self, a: Vector, n: int) -> Vector:
        return Vector(self, [self.base.scale(x, n) for x in a])

    def sample(self, rng: Random) -> Vector:
        return Vector(self, [self.base.sample(rng) for _ in range(self.dimension)])

    def format(self, a: Vector) -> str:
        return f"[{', '.join(map(self.base.format, a))}]"

    def equal(self, a: Vector, b: Vector) -> bool:
        return len(a) == len(b) and all(map(self.base.equal, a, b))

    def key(self, a: Vector) -> Hashable:
        return tuple(map(self.base.key, a))

    def accepts(self, source: Monoid[Any]) -> bool:
        if not isinstance(source, DirectPower):
            return self.dimension == 1 and bool(self.base.accepts(source))
        return source.dimension == self.dimension and bool(self.base.accepts(source.base))

    @property
    def scalars(self) -> Any:
        return self.base.scalars

    def with_scalars(self, ring: Monoid[Any]) -> Monoid[Any]:
        return DirectPower(self.base.with_scalars(ring), self.dimension)

    def pack(self, a: Vector) -> Any:
        return [self.base.pack(x) for x in a]

    def unpack(self, packed: Any) -> Vector:
        return Vector(self, map(self.base.unpack, packed))

    def footprint(self, a: Vector) -> int:
        return 400 + 8 * len(a) + sum(map(self.base.footprint, a))

    def has(self, capability: type) -> bool:
        inherited = capability in (Constants, Divides, Finite, Functions, Inexact, Powers)
        return super().has(capability) and (not inherited or self.base.has(capability))

    def cardinality(self) -> int:
        size: int = self.base.require(Finite, "Counting").cardinality()
        check_bits((size - 1).bit_length() * self.dimension, f"The size of {self}")
        return int(size**self.dimension)

    def elements(self) -> Iterable[Vector]:
        """Coordinate 0 varies fastest."""
        check_limit("entries", self.cardinality(), f"{self} has {{}} elements")
        tuples = product(self.base.elements(), repeat=self.dimension)
        return (Vector(self, reversed(coordinates)) for coordinates in tuples)

    def constants(self) -> Mapping[str, Vector]:
        names = self.base.require(Constants, "A constant").constants()
        return {name: Vector(self, [value] * self.dimension) for name, value in names.items()}

    def agree(self, a: Vector, b: Vector) -> bool:
        return all(map(self.base.agree, a, b))

    def is_sharp(self, a: Vector) -> bool:
        return all(map(self.base.is_sharp, a))


class GroupPower(DirectPower, AbelianGroup[Vector]):
    """X^n for an abelian group X, as made by `DirectPower`. Subclass it to add to X^n.

    Examples:
        >>> from mobius_core.toolkit import GroupPower
        >>> isinstance(mc.structure("ZZ^2"), GroupPower)
        True
    """

    def neg(self, a: Vector) -> Vector:
        return Vector(self, map(self.base.neg, a))

    def sub(self, a: Vector, b: Vector) -> Vector:
        return Vector(self, map(self.base.sub, a, b))

    def transform(self, table: Sequence[Vector], orders: Sequence[int], sign: int) -> list[Vector]:
        columns = [self.base.transform(column, orders, sign) for column in zip(*table)]
        return [Vector(self, row) for row in zip(*columns)]


class RingPower(GroupPower, Ring[Vector]):
    """X^n for a ring X, with the product of each coordinate, as made by `DirectPower`.

    Examples:
        >>> from mobius_core.toolkit import RingPower
        >>> isinstance(mc.structure("NN^2"), RingPower)
        False
    """

    def one(self) -> Vector:
        return Vector(self, [self.base.one()] * self.dimension)

    def mul(self, a: Vector, b: Vector) -> Vector:
        return Vector(self, map(self.base.mul, a, b))

    def power(self, a: Vector, n: int) -> Vector:
        return Vector(self, [self.base.power(x, n) for x in a])

    def divide(self, a: Vector, b: Vector) -> Vector:
        return Vector(self, map(self.base.require(Divides, "Division").divide, a, b))

    def raise_to(self, a: Vector, exponent: Any) -> Vector:
        return self._on_each(self.base.require(Powers, "A power").raise_to, a, exponent)

    def functions(self) -> Mapping[str, Callable[..., Vector]]:
        named = self.base.require(Functions, "A function").functions()
        return {name: wraps(f)(partial(self._on_each, f)) for name, f in named.items()}

    def _on_each(self, function: Callable[..., Any], *arguments: Any) -> Vector:
        """`function` on each coordinate. An argument that is a number serves them all."""
        rows = (a if isinstance(a, Vector) else [a] * self.dimension for a in arguments)
        return Vector(self, map(function, *rows))

    def from_number(self, number: Number) -> Vector:
        return Vector(self, [self.base.from_number(number)] * self.dimension)

    @cached_property
    def commutative(self) -> bool:
        return bool(self.base.commutative)

    @property
    def contains_rationals(self) -> bool:  # type: ignore[override]
        return bool(self.base.contains_rationals)


def _width(space: Monoid[Any]) -> int:
    return space.dimension * _width(space.base) if isinstance(space, DirectPower) else 1


def _is_sympy_vector(value: Any) -> bool:
    return bool(getattr(value, "is_Matrix", False)) and 1 in value.shape
