"""A p-adic integer, known to some digits."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from mobius_core.toolkit import exact_number

if TYPE_CHECKING:
    from .ring import Zp


def _operator(method: str, is_reflected: bool = False) -> Callable[[Padic, Any], Any]:
    """The operator for one of the ring's methods. Of two rings, that of fewer digits decides."""

    def operate(self: Padic, other: Any) -> Any:
        ring = self.ring
        if isinstance(other, Padic):
            ring = other.ring if other.ring.digits < ring.digits else ring
        elif exact_number(other) is None:
            return NotImplemented
        a, b = (other, self) if is_reflected else (self, other)
        return getattr(ring, method)(ring(a), ring(b))

    return operate


class Padic:
    """An element of `Zp`: all p-adic integers that agree with `lift()` to `precision` digits.

    Call the ring to make one. It has `+ - * / **` with its like and with exact numbers. `==` asks
    for the same digits and the same precision; the ring's `agree` compares the digits in common.
    """

    __slots__ = ("_precision", "_residue", "_ring")
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to this class

    def __init__(self, ring: Zp, residue: Any, precision: int) -> None:
        self._ring, self._residue, self._precision = ring, residue, precision

    @property
    def ring(self) -> Zp:
        """Its structure."""
        return self._ring

    @property
    def precision(self) -> int:
        """How many digits are known."""
        return self._precision

    def lift(self) -> int:
        """The int in `range(p**precision)` with these digits."""
        return int(self._residue)

    def valuation(self) -> int:
        """How many of the known digits are zero, counted from the lowest."""
        return self._ring._valuation(self)

    __add__ = __radd__ = _operator("add")
    __mul__ = __rmul__ = _operator("mul")
    __sub__ = _operator("sub")
    __rsub__ = _operator("sub", is_reflected=True)
    __truediv__ = _operator("divide")
    __rtruediv__ = _operator("divide", is_reflected=True)
    __rpow__ = _operator("raise_to", is_reflected=True)
    _raised_to = _operator("raise_to")

    def __pow__(self, exponent: Any) -> Any:
        n = exact_number(exponent)
        return self._ring.power(self, n) if isinstance(n, int) else self._raised_to(exponent)

    def __neg__(self) -> Padic:
        return self._ring.neg(self)

    def __pos__(self) -> Padic:
        return self

    def __eq__(self, other: object) -> bool:
        ring = self._ring
        if isinstance(other, Padic):
            return ring.prime == other._ring.prime and ring.equal(self, other)
        if (number := exact_number(other)) is None:
            return NotImplemented
        return number.denominator % ring.prime != 0 and ring.equal(self, ring(number))

    def __hash__(self) -> int:
        return hash(self.lift())

    def __bool__(self) -> bool:
        """Whether a known digit is not zero."""
        return bool(self._residue)

    def __repr__(self) -> str:
        return self._ring.format(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._ring, (self.lift(), self._precision)
