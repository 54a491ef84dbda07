"""From an expression to its Mahler series: the core's interpreter runs on series as elements."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from flint import fmpz

from mobius_core import DivisionError, InputError, Map, Ring
from mobius_core.toolkit import Number, check_steps, show
from mobius_integers import Rationals

from ..costs import check_table
from ..numbers.costs import FEWER_DIGITS, product_steps
from ..numbers.ring import Zp, discontinuous
from ..numbers.valuations import power, split
from .coefficients import Coefficients, add, from_values, multiply
from .composition import compose, integral_degree
from .degrees import check_expression

_QQ = Rationals()


def expand(text: str, p: int, digits: int) -> Coefficients:
    """The whole series of an expression, to all `digits`: what is lost is made up by more."""
    guard = 0
    while True:
        functions = _Functions(Zp(p, digits + guard), text)
        check_expression(text, functions.ring)
        try:
            series = functions.integral(Map.parse(text, functions, functions).function(functions.x))
            if series.precision >= digits:
                return series.rounded(digits).trimmed()
            lost = digits - series.precision
        except _NoDigitLeftError as shortfall:
            lost = digits + shortfall.args[0]
        guard = 2 * guard + lost


class _NoDigitLeftError(Exception):
    """The working precision is too low to go on, by so many digits."""


class _Function(NamedTuple):
    """A whole series over p^shift, since x/2 may be a step to x/2·(x − 1) even for p = 2."""

    series: Coefficients
    shift: int = 0
    constant: Any = None  # its exact value, if it is a rational constant


class _Functions(Ring[_Function]):
    """Continuous functions from Z_p to Q_p, at a working precision."""

    def __init__(self, ring: Zp, text: str) -> None:
        self.ring, self.p, self.digits, self.text = ring, ring.prime, ring.digits, text
        self.bits = ring.bits
        self.name = f"Z_{show(self.p)}"
        self.x = _Function(self.series([0, 1]))

    def series(self, entries: list[int]) -> Coefficients:
        return Coefficients.of(self.p, entries, self.digits)

    def from_number(self, number: Any) -> _Function:
        exact = _QQ.from_number(number)
        unit, shift = split(int(exact.denominator), self.p)
        lift = (self.ring(exact.numerator) / unit).lift()
        return _Function(self.series([lift]), shift, exact)

    def zero(self) -> _Function:
        return self.from_number(0)

    def one(self) -> _Function:
        return self.from_number(1)

    def neg(self, a: _Function) -> _Function:
        return self.mul(a, self.from_number(-1))

    def add(self, a: _Function, b: _Function) -> _Function:
        if a.constant is not None and b.constant is not None:
            return self.from_number(_QQ.add(a.constant, b.constant))
        low, high = sorted((a, b), key=lambda f: f.shift)
        gain = min(high.shift - low.shift, self.digits)
        return _Function(add(low.series.scaled(power(self.p, gain), gain), high.series), high.shift)

    def mul(self, a: _Function, b: _Function) -> _Function:
        if a.constant is not None and b.constant is not None:
            return self.from_number(_QQ.mul(a.constant, b.constant))
        return _Function(multiply(a.series, b.series, self.digits), a.shift + b.shift)

    def divide(self, a: _Function, b: _Function) -> _Function:
        if b.constant is not None:
            return self.mul(a, self.from_number(_QQ.divide(_QQ.one(), b.constant)))
        divisor = self.integral(b)
        if divisor.valuation or divisor.degree(1):
            raise DivisionError(
                f"No tail is proven for {show(self.text)}: a divisor must be a constant, "
                f"or be one fixed unit modulo {show(self.p)}."
            )
        return self.mul(a, self.on_disc(divisor, lambda y: 1 / y))

    def power(self, a: _Function, n: int) -> _Function:
        if a.constant is not None:
            return self.from_number(_QQ.power(a.constant, n))
        if n < 0:
            return self.power(self.divide(self.one(), a), -n)
        degree = min(n, integral_degree(self.p, self.digits))
        monomial = self.tabulate(lambda y: self.ring(y) ** n, degree, n.bit_length())
        series, shift, _ = self.in_lowest_terms(a)
        return _Function(self.after(monomial, series), shift * n)

    def raise_to(self, a: _Function, exponent: _Function | Number) -> _Function:
        b = exponent if isinstance(exponent, _Function) else self.from_number(exponent)
        base = self.integral(a)
        if not add(base, self.series([-1])).valuation:
            if a.constant is not None:
                raise discontinuous(show(_QQ.to_number(a.constant)), self.p)
            raise InputError(
                f"No tail is proven for {show(self.text)}: under an exponent that is no fixed "
                f"integer, the base must be 1 modulo {show(self.p)} everywhere."
            )
        if b.constant is not None:
            root = self.ring(b.constant)
            return self.on_disc(base, lambda y: y**root, self.bits)
        if len(base.trimmed().entries) > 1:
            raise InputError(
                f"No tail is proven for {show(self.text)}: "
                "in a power either the base or the exponent must be constant."
            )
        ratio = self.ring(base.entries[0] - 1, base.precision)
        count = -(-base.precision // ratio.valuation())
        check_table(count, self.bits, "The power")
        powers = [self.ring.one()]
        while len(powers) < count:
            powers.append(powers[-1] * ratio)
        geometric = Coefficients.of(self.p, (a.lift() for a in powers), base.precision)
        return _Function(self.after(geometric, self.integral(b)))

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        return {"binomial": self.binomial}

    def binomial(self, a: _Function, count: int) -> _Function:
        check_table(count + 1, self.bits, "The binomial")
        return _Function(self.after(self.series([0] * count + [1]), self.integral(a)))

    def on_disc(self, f: Coefficients, function: Callable[[Any], Any], cost: int = 8) -> _Function:
        """function∘f, for f ≡ c modulo p and a function with a power series in y − c over Z_p."""
        centre = f.entries[0]
        outer = self.tabulate(lambda z: function(self.ring(centre + self.p * z)), self.digits, cost)
        inner = self.integral(_Function(add(f, self.series([-centre])), shift=1))
        return _Function(self.after(outer, inner))

    def tabulate(self, function: Callable[[int], Any], degree: int, cost: int) -> Coefficients:
        """The series of a function of that degree, each of whose values takes `cost` products."""

        def values(count: int) -> list[int]:
            check_steps(count * (cost + 20) * product_steps(self.bits), "The power")
            return [function(y).lift() for y in range(count)]

        return from_values(self.p, self.digits, values, lambda s: degree, None, "The power")

    def after(self, outer: Coefficients, inner: Coefficients) -> Coefficients:
        if inner is self.x.series:  # which is exact
            return outer
        if not outer.digits_kept(inner.precision):
            raise _NoDigitLeftError(outer.digits_needed(1) - inner.precision)
        return compose(outer, inner, advice=FEWER_DIGITS)

    def integral(self, a: _Function) -> Coefficients:
        """The series of a function that must have its values in Z_p."""
        series, shift, _ = self.in_lowest_terms(a)
        if shift:
            point = next(j for j, entry in enumerate(series.entries) if entry % self.p)
            raise DivisionError(
                f"{show(self.text)} leaves {self}: at {point} a value has {show(self.p)} in its "
                "denominator. Multiply by a power of the prime."
            )
        return series

    def in_lowest_terms(self, a: _Function) -> _Function:
        series, common = a.series, min(a.shift, a.series.valuation)
        if not common:
            return a
        if common == series.precision:
            raise _NoDigitLeftError(a.shift - common)
        divisor = fmpz(self.p) ** common
        quotients = (int(entry // divisor) for entry in series.entries)
        lowest = Coefficients.of(self.p, quotients, series.precision - common)
        return _Function(lowest, a.shift - common)
