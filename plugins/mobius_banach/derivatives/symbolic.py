"""A series as a SymPy expression."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

import sympy

from mobius_core import DirectPower, Inexact, Monoid, Rational, Ring, StructureError
from mobius_core.toolkit import Number, read_element

from ..elements import is_scalar
from ..series.elementary import NAMES, constants_of
from ..series.truncation import Exponents
from ..spaces.ball import Ball
from ..spaces.balls import Balls
from .writing import coordinate_of

_THEIR_NAMES = {"lgamma": "loggamma", "lambertw": "LambertW"}


class _Symbolic(Ring[Any]):
    """SymPy's expressions, so that our own parser can read an element into them, without eval."""

    name = "SymPy"

    def __init__(self, constants: Mapping[str, Any]) -> None:
        self._constants = constants

    def __call__(self, value: Any) -> Any:
        return value

    def from_number(self, number: Number) -> Any:
        return sympy.Rational(number.numerator, number.denominator)

    def zero(self) -> Any:
        return sympy.S.Zero

    def one(self) -> Any:
        return sympy.S.One

    def add(self, a: Any, b: Any) -> Any:
        return a + b

    def neg(self, a: Any) -> Any:
        return -a

    def mul(self, a: Any, b: Any) -> Any:
        return a * b

    def divide(self, a: Any, b: Any) -> Any:
        return a / b

    def raise_to(self, a: Any, exponent: Any) -> Any:
        return a ** (self.from_number(exponent) if isinstance(exponent, Fraction) else exponent)

    def constants(self) -> Mapping[str, Any]:
        return self._constants

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        return {name: getattr(sympy, _THEIR_NAMES.get(name, name)) for name in NAMES}


def to_sympy(
    terms: Mapping[Exponents, Any],
    space: Monoid[Any],
    names: Sequence[str],
    point: Sequence[tuple[Any, Monoid[Any]]],
    order: int,
) -> Any:
    """Σ terms[α]·(x − point)^α + O(…). The point is a list of (value or text, its structure)."""
    if isinstance(space, DirectPower):
        rows = (coordinate_of(terms, space, i) for i in range(space.dimension))
        return sympy.Matrix([to_sympy(row, space.base, names, point, order) for row in rows])
    variables, centers = list(map(sympy.Symbol, names)), [_element(*pair) for pair in point]
    offsets = [x - center for x, center in zip(variables, centers)]
    summands = [_term(_element(c, space), offsets, alpha) for alpha, c in terms.items()]
    if len(names) == 1:
        remainder = sympy.Order(offsets[0] ** (order + 1), (variables[0], centers[0]))
    else:
        # SymPy's Order in several variables has one center for all, and swallows lower terms
        # such as x*y. So it gets symbols of its own, for the offsets.
        taken, mark = {*names, *constants_of(space)}, "d"
        while any(mark + name in taken for name in names):
            mark += "d"
        steps = [sympy.Symbol(mark + name) for name in names]
        remainder = sympy.Order(sympy.Add(*(step ** (order + 1) for step in steps)), *steps)
    # Evaluating the sum would take a limit for each term, to see whether the Order holds it.
    known = sympy.Add.make_args(sympy.Add(*summands)) if summands else ()
    parts = sorted([*known, remainder], key=cmp_to_key(sympy.Basic.compare))
    return sympy.Add(*parts, evaluate=False)


def _term(coefficient: Any, offsets: Sequence[Any], alpha: Exponents) -> Any:
    """SymPy would multiply out 0.5·(x − 10^20), and round the constant term away in the sum."""
    monomial = sympy.Mul(*map(pow, offsets, alpha))
    if coefficient.is_Float and monomial.is_Add:
        return sympy.Mul(coefficient, monomial, evaluate=False)
    return sympy.Mul(coefficient, monomial)


def _element(value: Any, space: Monoid[Any]) -> Any:
    if space.has(Rational):
        return _Symbolic({}).from_number(space.require(Rational, "SymPy").to_number(value))
    if isinstance(value, Ball):
        mid = value.space.decimals(value)[0]
        return sympy.Rational(mid) if not value.radius else sympy.Float(mid)
    names = constants_of(space)
    if isinstance(space, Balls):
        if isinstance(value, str):
            return read_element(value, _Symbolic({name: getattr(sympy, name) for name in names}))
        return sum(_element(x, x.space) * i for x, i in [(value.real, 1), (value.imag, sympy.I)])
    if space.has(Inexact) or not (is_scalar(space) and getattr(space, "contains_rationals", False)):
        raise StructureError(f"SymPy's expressions have no coefficients in {space}.")
    symbols = {name: sympy.Symbol(name) for name in names}
    return read_element(space.format(value), _Symbolic(symbols))
