"""The operators of Mahler series, and how a result inherits its ring, promise and source."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any, Self

from mobius_core import DivisionError, InputError, StructureError
from mobius_core.toolkit import exact_number, show

from ..numbers.base import PadicRing
from ..numbers.element import Padic
from ..numbers.field import Qp
from ..numbers.ring import Zp
from . import calculus, known, reading
from .base import SeriesMap
from .known import Known
from .sources import Source, Step, derive


class SeriesOperators(SeriesMap):
    """`+ - * / **` between series, exact numbers and p-adic numbers. The fewer digits decide."""

    def __add__(self, other: Any) -> Self:
        return self._combined(known.add, other)

    def __sub__(self, other: Any) -> Self:
        return self._combined(known.subtract, other)

    def __rsub__(self, other: Any) -> Self:
        return self._combined(known.subtract, other, is_reflected=True)

    def __mul__(self, other: Any) -> Self:
        return self._combined(known.multiply, other)

    def __truediv__(self, other: Any) -> Self:
        if (number := exact_number(other)) == 0:
            raise DivisionError("A divisor must have no zero, and this one is 0.")
        if number:
            return self._derived(known.multiply, self._constant(1 / Fraction(number), self._field))
        return self._combined(calculus.quotient, other)

    def __rtruediv__(self, other: Any) -> Self:
        return self._combined(calculus.quotient, other, is_reflected=True)

    def __pow__(self, exponent: Any) -> Self:
        if (number := exact_number(exponent)) is None:
            return self._combined(calculus.raised, exponent)
        return self._derived(partial(calculus.number_power, number))

    def __rpow__(self, base: Any) -> Self:
        return self._combined(calculus.raised, base, is_reflected=True)

    def __neg__(self) -> Self:
        return self._derived(known.negative)

    __radd__ = __add__
    __rmul__ = __mul__
    __array_ufunc__ = None

    @staticmethod
    def _new(f: Known, ring: PadicRing, is_promised: bool, source: Source | None) -> Any:
        """A `MahlerSeries` with these fields."""
        raise NotImplementedError

    @property
    def _field(self) -> Qp:
        return Qp(self.domain.prime, self.domain.digits)

    def _derived(
        self,
        step: Step,
        *others: SeriesMap,
        ring: PadicRing | None = None,
        may_widen: bool = False,
        is_exact: bool = True,
    ) -> Self:
        """The result of a step on this series and others; by default, in this one's ring.

        With `may_widen` it moves to `Qp` if it must. A step that is not exact keeps no source.
        """
        operands: list[SeriesMap] = [self, *others]
        ring = ring or self.codomain
        sources = [f.source if is_exact else None for f in operands]
        result, source = derive(step, ring.digits, [f.known for f in operands], sources)
        ring = self._field if may_widen and result.scale else ring
        is_promised = any(f.rests_on_promise for f in operands)
        series: Self = self._new(result.rounded(ring.digits), ring, is_promised, source)
        return series

    def _combined(self, step: Step, other: Any, is_reflected: bool = False) -> Self:
        if isinstance(other, Padic) and isinstance(other.ring, Qp):
            other = self._constant(other, self._field)
        elif isinstance(other, Padic) or exact_number(other) is not None:
            other = self._constant(other, self.codomain)
        elif not isinstance(other, SeriesMap):
            return NotImplemented  # type: ignore[no-any-return]
        rings = self.codomain, self._beside(other).codomain
        ring = min(rings, key=lambda ring: ring.digits)
        if isinstance(ring, Zp) and any(isinstance(ring, Qp) for ring in rings):
            ring = Qp(ring.prime, ring.digits)
        return self._derived(partial(_reflected, step) if is_reflected else step, other, ring=ring)

    def _constant(self, value: object, ring: PadicRing) -> SeriesMap:
        result, source = reading.read_series([value], ring, None, True, None)
        constant: SeriesMap = self._new(result, ring, False, source)
        return constant

    def _beside(self, other: object) -> SeriesMap:
        if not isinstance(other, SeriesMap):
            raise InputError(f"Expected a MahlerSeries, not {show(other)}. See MahlerSeries.parse.")
        if other.domain.prime != self.domain.prime:
            raise StructureError(
                "Series over different primes do not combine: "
                f"{self.codomain} and {other.codomain}."
            )
        return other


def _reflected(step: Step, digits: int, f: Known, g: Known) -> Known:
    return step(digits, g, f)
