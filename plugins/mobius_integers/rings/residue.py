"""Residue classes, of integers or of polynomials, and what their rings share.

FLINT's own elements will not do in a user's lambda: they do not pickle, refuse a `Fraction` or an
`mpz`, compare unequal to an `fmpz`, and in a field extension even zero is true.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any

from mobius_core import DivisionError, Ring, StructureError
from mobius_core.toolkit import check_limit, exact_number, natural, show

if TYPE_CHECKING:
    from random import Random


def _operator(name: str, reflected: bool = False) -> Callable[[Residue, Any], Any]:
    """The operator that calls the ring's method of that name."""

    def apply(self: Residue, other: Any) -> Any:
        a, b = self._beside(other)
        if b is None:
            return NotImplemented
        return getattr(a.ring, name)(b, a) if reflected else getattr(a.ring, name)(a, b)

    return apply


class Residue:
    """An element of Z/n or of a finite field. Call the ring to make one.

    It has `+ - * / **` and `==` with its like and with exact numbers. In Z/n and GF(p), `int`
    gives its representative in `range(n)`.

    Attributes:
        ring: Its structure.
        value: An int in `range(n)`; in GF(p^n), FLINT's `fq_default`.
    """

    __slots__ = ("ring", "value")
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to this class
    _op_priority = 100  # likewise a SymPy number, which would go on with `int` of this one

    def __init__(self, ring: ResidueRing, value: Any) -> None:
        self.ring = ring
        self.value = value

    __add__ = __radd__ = _operator("add")
    __mul__ = __rmul__ = _operator("mul")
    __sub__, __rsub__ = _operator("sub"), _operator("sub", reflected=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", reflected=True)

    def __neg__(self) -> Residue:
        return self.ring.neg(self)

    def __pos__(self) -> Residue:
        return self

    def __pow__(self, exponent: Any) -> Residue:
        n = exact_number(exponent)
        if not isinstance(n, int):
            raise StructureError(f"An exponent in {self.ring} is an integer, not {show(exponent)}.")
        return self.ring.power(self, n)

    def __eq__(self, other: object) -> Any:
        try:
            a, b = self._beside(other)
        except (StructureError, DivisionError):
            return False
        return NotImplemented if b is None else a.value == b.value

    def __hash__(self) -> int:
        return hash(self.ring.to_int(self))

    def __bool__(self) -> bool:
        return bool(self.value != 0)

    def __int__(self) -> int:
        number = self.ring.to_int(self)
        if number >= self.ring.characteristic:
            raise StructureError(
                f"{show(self)} is no multiple of 1 in {self.ring}. "
                "The field's to_int reads it as digits."
            )
        return number

    def __repr__(self) -> str:
        return self.ring.format(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.ring, self.ring.pack(self))

    def _beside(self, other: Any) -> tuple[Residue, Residue | None]:
        """Both operands in one ring; None for one of a foreign type, which may know better."""
        ring = self.ring
        if type(other) is not Residue:
            number = exact_number(other)
            return self, None if number is None else ring.from_number(number)
        if other.ring is ring:
            return self, other
        if other.ring.characteristic == ring.characteristic:
            for common in (ring, other.ring):
                if common.accepts(ring) and common.accepts(other.ring):
                    return common(self), common(other)
        raise StructureError(f"Elements of {ring} and {other.ring} do not mix. Convert one first.")


class ResidueRing(Ring[Residue]):
    """A finite commutative ring of `Residue`s, numbered from 0: Z/n or a finite field.

    Attributes:
        characteristic: The additive order of 1.
        degree: The ring has characteristic^degree elements.
    """

    characteristic: int
    degree: int
    commutative = True

    @abstractmethod
    def to_int(self, a: Residue) -> int:
        """The number of `a`: its coefficients as digits, in base `characteristic`."""

    @abstractmethod
    def unpack(self, packed: int) -> Residue:
        """`from_int`, with no check."""

    @abstractmethod
    def divide(self, a: Residue, b: Residue) -> Residue:
        """a/b, for a unit b."""

    def from_int(self, number: int) -> Residue:
        """The inverse of `to_int`."""
        number = natural(number, f"The number of an element of {self}")
        if number >= self.cardinality():
            raise StructureError(
                f"{self} has no element number {show(number)}: "
                f"they run from 0 to {show(self.cardinality() - 1)}."
            )
        return self.unpack(number)

    def cardinality(self) -> int:
        """The number of elements."""
        return int(self.characteristic**self.degree)

    def elements(self) -> Iterable[Residue]:
        """All elements, in the order of `from_int`."""
        check_limit("entries", self.cardinality(), f"{show(self)} has {{}} elements")
        return map(self.unpack, range(self.cardinality()))

    def zero(self) -> Residue:
        return self.from_number(0)

    def one(self) -> Residue:
        return self.from_number(1)

    def sample(self, rng: Random) -> Residue:
        return self.unpack(rng.randrange(self.cardinality()))

    def equal(self, a: Residue, b: Residue) -> bool:
        return bool(a.value == b.value)

    def is_zero(self, a: Residue) -> bool:
        return not a

    def key(self, a: Residue) -> Hashable:
        return self.to_int(a)

    def pack(self, a: Residue) -> int:
        return self.to_int(a)

    def footprint(self, a: Residue) -> int:
        return 80 + self.degree * (self.characteristic.bit_length() // 7 + 8)


def _unpickle(ring: ResidueRing, packed: int) -> Residue:
    return ring.unpack(packed)
