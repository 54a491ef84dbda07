"""Series in one variable over QQ, on FLINT's quasi-linear arithmetic."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq_poly, fmpq_series

from mobius_core import DivisionError

from ..context import at_length
from .element import Series
from .elementary import AnalyticSeries
from .forms import from_flint, to_flint
from .ring import Terms
from .truncation import Exponents


class LineSeries(AnalyticSeries):
    """An element holds an `fmpq_poly`, whose arithmetic ignores FLINT's global length."""

    scratch = 16  # as measured for exp

    @property
    def length(self) -> int:
        return self.truncation.order + 1

    def from_terms(self, terms: Terms) -> Series:
        coefficients = [0] * (max(terms, default=(0,))[0] + 1)
        for (degree,), c in terms.items():
            coefficients[degree] = to_flint(c)
        return Series(self, fmpq_poly(coefficients))

    def form(self, a: Series, degree: int) -> Terms:
        c = self.coefficient(a, (degree,))
        return {(degree,): c} if c else {}

    def coefficient(self, a: Series, alpha: Exponents) -> Any:
        return from_flint(a.data[alpha[0]])

    def increment(self, a: Series) -> Series:
        return Series(self, a.data - a.data[0])

    def is_zero(self, a: Series) -> bool:
        return not a.data

    def footprint(self, a: Series) -> int:
        return 100 + len(a.data) * _bits(a.data) // 8

    def add(self, a: Series, b: Series) -> Series:
        if a.data.denom() != b.data.denom():
            self.costs.check_room(_bits(a.data) + _bits(b.data))
        return Series(self, a.data + b.data)

    def neg(self, a: Series) -> Series:
        return Series(self, -a.data)

    def mul(self, a: Series, b: Series) -> Series:
        self.costs.check_room(_bits(a.data) + _bits(b.data))
        return Series(self, a.data.mul_low(b.data, self.length))

    def divide(self, a: Series, b: Series) -> Series:
        if not b.data[0]:  # FLINT would cancel a common power of t, and lose orders
            raise DivisionError("The map has a pole, or no derivative, here. Division by zero.")
        return self._on_series(operator.truediv, a.data, b.data)

    def substitute(self, terms: Terms, arguments: Sequence[Series]) -> Series:
        if len(arguments) > 1 or not arguments[0].data:
            return super().substitute(terms, arguments)
        return self._on_series(operator.call, self.from_terms(terms).data, arguments[0].data)

    def integral(self, a: Series, b: Series) -> Series:
        quotient = self.divide(Series(self, a.data.derivative()), b).data
        return Series(self, quotient.truncate(self.length - 1).integral())

    def exp_of(self, u: Series) -> Series:
        return self._on_series(fmpq_series.exp, u.data)

    def waves_of(self, u: Series, hyperbolic: bool = False) -> tuple[Series, Series]:
        names = ("sinh", "cosh") if hyperbolic else ("sin", "cos")
        odd, even = (self._on_series(getattr(fmpq_series, name), u.data) for name in names)
        return odd, even

    def _on_series(self, operation: Callable[..., Any], *operands: Any) -> Series:
        """A function of `fmpq_series`. Short trials first show how its coefficients grow."""

        def cut_at(length: int) -> Any:
            series = [fmpq_series(p, prec=length) for p in operands]
            result = at_length(length, operation, *series)
            return fmpq_poly(result.numer().coeffs(), result.denom())

        self.costs.check_room(max(map(_bits, operands)))
        earlier, length = (0, 0), 2
        while 4 * length <= self.length:
            later = length, _bits(cut_at(length))
            if length > 2:
                self.costs.check_growth(earlier, later)
            earlier, length = later, 4 * length
        result = cut_at(self.length)
        self.costs.check_room(_bits(result))
        return Series(self, result)

    def product_steps(self) -> int:
        return 100 * self.length


def _bits(polynomial: Any) -> int:
    return int(max(polynomial.numer().height_bits(), polynomial.denom().bit_length()))
