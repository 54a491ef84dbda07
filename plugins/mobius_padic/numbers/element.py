"""A p-adic number, known to some digits."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast

from mobius_core import Element
from mobius_core.toolkit import check_bits, exact_number

from . import notation

if TYPE_CHECKING:
    from .base import PadicRing

EXACT = cast(int, math.inf)  # the precision of a number that is known to all digits


class Padic(Element["PadicRing"]):
    """An element of `Zp` or `Qp`: all numbers that are `lift()` modulo p^`precision`.

    Call the ring to make one. It has `+ - * / **` with its like and with exact numbers. `==` asks
    for the same digits and the same precision; the ring's `agree` compares the digits in common.

    Args:
        ring: Its structure.
        residue: The known digits, as an integer in `range(p**(precision - exponent))`.
        precision: The exponent of the first digit that is not known.
        exponent: That of the residue's first digit: 0 in `Zp`, and the valuation in `Qp`.

    Examples:
        >>> a = mc.structure("Zp(5,6)")("3 + 2*5 + O(5^4)")
        >>> (a - 3) / 5
        2 + O(5^3)
    """

    __slots__ = ()
    data: tuple[Any, int, int]

    def __init__(self, ring: PadicRing, residue: int, precision: int, exponent: int = 0) -> None:
        self.space, self.data = ring, (residue, precision, exponent)

    @property
    def precision(self) -> int:
        """The n of O(p^n). For the exact 0 of `Qp` it is `math.inf`."""
        return self.data[1]

    def lift(self) -> int | Any:  # not `| Fraction`, which programs on Zp would have to rule out
        """The number in [0, p^precision) with these digits: an int, or outside Z_p a `Fraction`."""
        residue, _, exponent = self.data
        if not exponent or not residue:
            return int(residue)
        check_bits(abs(exponent) * self.space.prime.bit_length(), "The lift")
        shift = int(self.space.place(abs(exponent)))
        return int(residue) * shift if exponent > 0 else Fraction(int(residue), shift)

    def valuation(self) -> int:
        """The exponent of the first digit that is not zero; or the precision, if none is known."""
        return self.space.valuation(self)

    def beside(self, other: Any) -> tuple[Any, Any]:
        """Both operands in one ring: `Qp` rather than `Zp`, and else the one of fewer digits."""
        if not isinstance(other, Padic):
            return (self, self.space(other)) if notation.is_pari(other) else super().beside(other)
        ring = min(self.space, other.space, key=lambda R: (not R.contains_rationals, R.digits))
        return ring(self), ring(other)

    def __eq__(self, other: object) -> bool:
        ring = self.space
        if isinstance(other, Padic):
            if other.space is ring:
                return self.data == other.data
            return (ring.prime, self.precision) == (
                other.space.prime,
                other.precision,
            ) and ring.split(self) == other.space.split(other)
        if (number := exact_number(other)) is None:
            return NotImplemented
        is_member = ring.contains_rationals or number.denominator % ring.prime != 0
        return is_member and ring.equal(self, ring(number))

    def __hash__(self) -> int:
        return hash(self.lift())

    def __bool__(self) -> bool:
        """Whether a known digit is not zero."""
        return bool(self.data[0])

    def __reduce__(self) -> tuple[Any, ...]:
        residue, precision, exponent = self.data
        return self.space.make, (int(residue), precision, exponent)

    def _repr_latex_(self) -> str:
        return f"${notation.write_latex(self.space.prime, *self.data)}$"
