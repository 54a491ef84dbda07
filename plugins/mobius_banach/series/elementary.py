"""exp, log, sin, cos, tan, atan and real powers of a series, from their values at its constant."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from mobius_core import DivisionError, Functions, InputError, Powers, StructureError
from mobius_integers import Rationals

from ..spaces.balls import RealBalls
from .element import Series
from .ring import SeriesRing

# (point, value): these hold in every ring that contains the rationals.
_KNOWN = {"exp": (0, 1), "log": (1, 0), "sin": (0, 0), "cos": (0, 1), "atan": (0, 0)}


class AnalyticSeries(SeriesRing):
    """A `SeriesRing` with the elementary functions. They need a commutative base containing QQ."""

    @abstractmethod
    def integral(self, a: Series, b: Series) -> Series:
        """∫ da/b, with no constant term."""

    @abstractmethod
    def exp_of(self, u: Series) -> Series:
        """exp u, for a u with no constant term."""

    @abstractmethod
    def waves_of(self, u: Series, hyperbolic: bool = False) -> tuple[Series, Series]:
        """sin u and cos u, or sinh u and cosh u, for a u with no constant term."""

    def power_of(self, a: Series, exponent: Any, start: Any) -> Series:
        """The a^exponent with the constant term `start`: start·exp(exponent·∫ da/a)."""
        return self._times(start, self.exp_of(self.mul(self(exponent), self.integral(a, a))))

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        table: dict[str, Callable[[Series], Series]] = {
            "exp": lambda a: self._times(self._value("exp", a), self.exp_of(self.increment(a))),
            "log": lambda a: self(self._value("log", a)) + self.integral(a, a),
            "sin": lambda a: self._waves(a, "sin")[0],
            "cos": lambda a: self._waves(a, "cos")[0],
            "tan": self._tan,
            "atan": lambda a: self(self._value("atan", a)) + self.integral(a, 1 + a * a),
            "sqrt": lambda a: self._power(a, Fraction(1, 2)),
        }
        if not isinstance(self.base, RealBalls):
            return table
        plain = self.base.functions()
        return {name: partial(self._pinned, table[name], plain[name]) for name in table}

    def raise_to(self, a: Series, exponent: Any) -> Series:
        if isinstance(self.base, RealBalls):
            return self._pinned(self._power, self.base.raise_to, a, exponent)
        return self._power(a, exponent)

    def _pinned(
        self, on_series: Callable[..., Series], on_balls: Callable[..., Any], *operands: Any
    ) -> Series:
        """A function of series, starting at the very ball that it gives without a jet.

        Then a jet at g(x) composes with the jet of g, whose value must lie in that point.
        """
        rest = self.increment(on_series(*operands))
        starts = (self.constant_term(x) if isinstance(x, Series) else x for x in operands)
        return self.add(self(on_balls(*starts)), rest)

    def _power(self, a: Series, exponent: Any) -> Series:
        """a^r = a_0^r · exp(r·∫ da/a) for a constant r, and exp(r·log a) otherwise."""
        self._require_rationals("A power that is not a fixed integer")
        base, start = self.base, self.constant_term(a)
        if isinstance(exponent, Series):
            if not self.is_zero(self.increment(exponent)):
                functions = self.functions()
                return self(functions["exp"](exponent * functions["log"](a)))
            # It may still vary past the order, as x^2 does at order 1.
            if self.truncation.order and isinstance(base, Rationals | RealBalls) and start < 0:
                raise InputError("A power with a variable exponent needs a positive base.")
            exponent = self.constant_term(exponent)
        if base.has(Powers) or not base.equal(start, base.one()):
            start = base.require(Powers, "A fractional power").raise_to(start, exponent)
        if not self.truncation.order:
            return self(start)
        try:
            return self.power_of(a, exponent, start)
        except DivisionError:
            raise InputError(
                "A root or a real power is not differentiable where its base is 0. If the whole "
                "map is smooth there, as sqrt(x^4) is, simplify it first."
            ) from None

    def _waves(self, a: Series, *names: str) -> list[Series]:
        """f(a_0 + u) = f(a_0)·cos u + f′(a_0)·sin u, for each f named: sin or cos."""
        sine, cosine = self._value("sin", a), self._value("cos", a)
        starts = {"sin": (sine, cosine), "cos": (cosine, self.base.neg(sine))}
        s, c = self.waves_of(self.increment(a))
        return [self.sum(map(self._times, starts[name], (c, s))) for name in names]

    def _tan(self, a: Series) -> Series:
        try:
            return self.divide(*self._waves(a, "sin", "cos"))
        except DivisionError:
            raise DivisionError("tan has a pole at this point, or within its radius.") from None

    def _times(self, constant: Any, a: Series) -> Series:
        """Over QQ the constant is mostly 0 or 1."""
        base = self.base
        if base.is_zero(constant):
            return self.zero()
        return a if base.key(constant) == base.key(base.one()) else self.mul(self(constant), a)

    def _value(self, name: str, a: Series) -> Any:
        """The function's value at the constant term."""
        self._require_rationals(name)
        base, start = self.base, self.constant_term(a)
        if base.has(Functions) and name in base.functions():
            return base.functions()[name](start)
        point, value = _KNOWN[name]
        if not base.equal(start, base.from_number(point)):
            raise StructureError(f"{base} has no function {name}, so a jet has it only at {point}.")
        return base.from_number(value)

    def _require_rationals(self, what: str) -> None:
        if not (self.contains_rationals and self.commutative):
            raise StructureError(
                f"{what} needs jets over a commutative ring that contains the rationals, such as "
                f"QQ or RBF(128). Over {self.base} they have + - * / and integer powers."
            )
