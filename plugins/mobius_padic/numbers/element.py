"""A p-adic integer, known to some digits."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mobius_core import Element
from mobius_core.toolkit import exact_number

if TYPE_CHECKING:
    from .ring import Zp


class Padic(Element["Zp"]):
    """An element of `Zp`: all p-adic integers that agree with `lift()` to `precision` digits.

    Call the ring to make one. It has `+ - * / **` with its like and with exact numbers. `==` asks
    for the same digits and the same precision; the ring's `agree` compares the digits in common.

    Args:
        ring: Its structure.
        residue: The known digits, as an integer in `range(p**precision)`.
        precision: How many digits are known.

    Examples:
        >>> a = mc.structure("Zp(5,6)")("3 + 2*5 + O(5^4)")
        >>> (a - 3) / 5
        2 + O(5^3)
    """

    __slots__ = ()
    data: tuple[Any, int]

    def __init__(self, ring: Zp, residue: int, precision: int) -> None:
        self.space, self.data = ring, (residue, precision)

    @property
    def precision(self) -> int:
        """How many digits are known."""
        return self.data[1]

    def lift(self) -> int:
        """The int in `range(p**precision)` with these digits."""
        return int(self.data[0])

    def valuation(self) -> int:
        """How many of the known digits are zero, counted from the lowest."""
        return self.space.valuation(self)

    def beside(self, other: Any) -> tuple[Any, Any]:
        """Both operands in one ring. Of two rings, that of fewer digits decides."""
        if not isinstance(other, Padic):
            return super().beside(other)
        ring = other.space if other.space.digits < self.space.digits else self.space
        return ring(self), ring(other)

    def __eq__(self, other: object) -> bool:
        ring = self.space
        if isinstance(other, Padic):
            return ring.prime == other.space.prime and ring.equal(self, other)
        if (number := exact_number(other)) is None:
            return NotImplemented
        return number.denominator % ring.prime != 0 and ring.equal(self, ring(number))

    def __hash__(self) -> int:
        return hash(self.lift())

    def __bool__(self) -> bool:
        """Whether a known digit is not zero."""
        return bool(self.data[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return self.space, (self.lift(), self.precision)
