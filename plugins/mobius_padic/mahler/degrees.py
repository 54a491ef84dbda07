"""A dry run of an expression on degrees alone, to refuse a tower before its first floor is built.

These are estimates. No digit and no tail rests on them.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from mobius_core import Map, Ring
from mobius_core.toolkit import check_steps, show

from ..costs import check_table, transform_steps
from ..numbers.ring import Zp
from .composition import integral_degree


def check_expression(text: str, ring: Zp) -> None:
    degrees = _Degrees(ring)
    Map.parse(text, degrees, degrees).function(_Shape(1))


class _Shape(NamedTuple):
    degree: int
    is_integral: bool = True  # a polynomial over Z_p, whose degree the precision bounds


class _Degrees(Ring[_Shape]):
    def __init__(self, ring: Zp) -> None:
        self.name, self.ring, self.steps = f"Z_{show(ring.prime)}", ring, 0
        self.highest = integral_degree(ring.prime, ring.digits)

    def result(self, degree: int, *operands: _Shape) -> _Shape:
        is_integral = all(a.is_integral for a in operands)
        degree = min(degree, self.highest) if is_integral else degree
        check_table(degree + 1, self.ring.bits, "The expression")
        self.steps += 2 * transform_steps(degree, self.ring.bits)
        check_steps(self.steps, "The expression")
        return _Shape(degree, is_integral)

    def from_number(self, number: Any) -> _Shape:
        return _Shape(0)

    def zero(self) -> _Shape:
        return _Shape(0)

    one = zero

    def neg(self, a: _Shape) -> _Shape:
        return a

    def add(self, a: _Shape, b: _Shape) -> _Shape:
        return _Shape(max(a.degree, b.degree), a.is_integral and b.is_integral)

    def mul(self, a: _Shape, b: _Shape) -> _Shape:
        return self.result(a.degree + b.degree, a, b) if a.degree and b.degree else self.add(a, b)

    def divide(self, a: _Shape, b: _Shape) -> _Shape:
        return self.mul(a, self.power(b, -1))

    def power(self, a: _Shape, n: int) -> _Shape:
        return self.result(a.degree * (min(n, self.highest) if n >= 0 else self.ring.digits), a)

    def raise_to(self, a: _Shape, exponent: Any) -> _Shape:
        return self.power(self.add(a, exponent) if isinstance(exponent, _Shape) else a, -1)

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        return {"binomial": self.binomial}

    def binomial(self, a: _Shape, count: int) -> _Shape:
        return self.result(a.degree * count, a, _Shape(count, count < self.ring.prime))
