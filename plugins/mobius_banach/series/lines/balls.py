"""Series in one variable over real and complex balls, on `arb_series` and `acb_series`."""

import operator
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from flint import acb, acb_series, arb_series

from ...context import at_precision_and_length
from ...spaces.balls import RealBalls
from ..element import Series
from ..ring import Terms
from .line import LineSeries


class BallLine(LineSeries):
    """An element holds one of Arb's series, whose every operation reads FLINT's context."""

    scratch = 4

    @cached_property
    def _kind(self) -> Any:
        return arb_series if isinstance(self.base, RealBalls) else acb_series

    def polynomial(self, coefficients: list[Any]) -> Any:
        return self._kind(coefficients, prec=self.length)

    def to_flint(self, c: Any) -> Any:
        return c.data

    def from_flint(self, c: Any) -> Any:
        return self.base.wrap(c)

    def shift_polynomial(self, p: Any, places: int) -> Any:
        coefficients = [0] * places + p.coeffs() if places >= 0 else p.coeffs()[-places:]
        return self.polynomial(coefficients[: self.length])

    def footprint(self, a: Series) -> int:
        return int(100 + a.data.length() * self.base.footprint(self.base.zero()))

    def increment(self, a: Series) -> Series:
        # Adding 0 makes a copy, which +a does not.
        return self._starting_at(self.base.zero(), operator.add, a.data, self.polynomial([]))

    def add(self, a: Series, b: Series) -> Series:
        return Series(self, self._compute(operator.add, a.data, b.data))

    def neg(self, a: Series) -> Series:
        return Series(self, self._compute(operator.neg, a.data))

    def mul(self, a: Series, b: Series) -> Series:
        start = self.base.mul(self.constant_term(a), self.constant_term(b))
        return self._starting_at(start, operator.mul, a.data, b.data)

    def divide(self, a: Series, b: Series) -> Series:
        self.check_division(a, b)
        self.costs.check_function(b.data.length())
        start = self.base.divide(self.constant_term(a), self.constant_term(b))
        return self._starting_at(start, operator.truediv, a.data, b.data)

    def substitute(self, terms: Terms, arguments: Sequence[Series]) -> Series:
        if len(arguments) > 1 or self.is_zero(arguments[0]):  # FLINT refuses an inner 0
            return super().substitute(terms, arguments)
        if arguments[0].data.length() > 2:  # a multiple of t only rescales the coefficients
            self.costs.check_composition(self.product_steps())
        outer = self.from_terms(terms).data
        return Series(self, self._compute(operator.call, outer, arguments[0].data))

    def reversion(self, u: Series) -> Series:
        self.costs.check_composition(self.product_steps())
        return Series(self, self._compute(self._kind.reversion, u.data))

    def integral(self, a: Series, b: Series) -> Series:
        slope = Series(self, self._compute(self._kind.derivative, a.data))
        return Series(self, self._compute(self._kind.integral, self.divide(slope, b).data))

    def exp_of(self, u: Series) -> Series:
        self.costs.check_function(u.data.length())
        return Series(self, self._compute(self._kind.exp, u.data))

    def waves_of(self, u: Series, hyperbolic: bool = False) -> tuple[Series, Series]:
        self.costs.check_function(u.data.length())
        if not hyperbolic:
            sine, cosine = self._compute(self._kind.sin_cos, u.data)
            return Series(self, sine), Series(self, cosine)
        # sinh u = −i·sin(iu) and cosh u = cos(iu). From exp, coefficients that are 0 would not be
        # exactly so.
        turned = self._compute(operator.mul, acb_series(u.data.coeffs(), self.length), acb(0, 1))
        sine, cosine = self._compute(acb_series.sin_cos, turned)
        both = self._compute(operator.mul, sine, acb(0, -1)), cosine
        if self._kind is arb_series:
            both = tuple(self.polynomial([c.real for c in p.coeffs()]) for p in both)
        return Series(self, both[0]), Series(self, both[1])

    def product_steps(self) -> int:
        parts = 1 if self._kind is arb_series else 4
        # Coefficients such as 1/n! spread over so many sizes that they cost as more bits would.
        return int(parts * self.length * (100 + self.base.precision + self.length // 10))

    def _compute(self, operation: Callable[..., Any], *operands: Any) -> Any:
        return at_precision_and_length(self.base.precision, self.length, operation, *operands)

    def _starting_at(self, start: Any, operation: Callable[..., Any], *operands: Any) -> Series:
        """The result, with the constant term that the same operation gives on balls."""
        result = self._compute(operation, *operands)
        result[0] = start.data
        return Series(self, result)
