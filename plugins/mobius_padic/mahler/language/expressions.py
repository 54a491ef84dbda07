"""From an expression to its Mahler series, through the core's interpreter."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from mobius_core import DivisionError, Map, Monoid
from mobius_core.toolkit import Number, deferred, show

from ... import costs
from ...numbers.ring import Zp
from ...progress import Report
from ..decay import Decay
from ..known import Known
from . import elementary, powers
from .algebra import Algebra, mahler_coefficients
from .functions import Column, Function, at_scale


def expand(
    texts: Sequence[str],
    p: int,
    is_integral: bool,
    digits: int,
    terms: int | None = None,
    report: Report | None = None,
) -> Known:
    """The series of a chain of expressions, outermost first: whole, or its first terms."""
    subject = " after ".join(map(show, texts))
    language = Language(p, digits, subject, is_whole=terms is None)
    for text in reversed(texts):
        language.variable = Map.parse(text, Zp(p, 1), language).function(None)
    f = language.variable
    if is_integral and (least := language.least(f, 0)).valuation < 0:
        raise DivisionError(
            f"{subject} leaves {language}: at {show(least.point)} a value has {show(p)} in its "
            f'denominator. Multiply by a power of the prime, or use "Qp({show(p)},{digits})".'
        )
    if terms is not None and not costs.is_cheap(f.length(digits), terms):
        return at_scale(f, -language.least(f, 0).valuation).expand(digits, terms, report)
    exact = None if f.polynomial is None else tuple(mahler_coefficients(f.polynomial))
    return f.expand(digits, None, report)._replace(exact=exact)


class Language(Algebra):
    """The algebra with its powers and its named functions. Each variable stands for `variable`."""

    def __init__(self, prime: int, digits: int, subject: str, is_whole: bool = True) -> None:
        super().__init__(prime, digits, subject, is_whole)
        self.variable = self.identity()

    def accepts(self, source: Monoid[Any]) -> bool:
        return isinstance(source, Zp)

    def __call__(self, value: Any) -> Function:
        """The interpreter converts the point each time that it reads the variable."""
        return self.variable

    def raise_to(self, a: Function, exponent: Function | Number) -> Function:
        w = exponent if isinstance(exponent, Function) else self.from_number(exponent)
        return powers.raise_to(self, a, w)

    def functions(self) -> Mapping[str, Callable[..., Function]]:
        plain = "binomial", "exp", "gamma", "log", "mod", "sqrt", "teichmuller"
        return {
            **{name: partial(getattr(elementary, name), self) for name in plain},
            **{name: partial(elementary.bitwise, name, self) for name in elementary.BITWISE},
            "floor": deferred(partial(_floor, self)),
            "on_units": deferred(partial(_on_units, self)),
        }


def _floor(language: Language, _variables: object, argument: Any) -> Function:
    if argument.quotient is None:
        raise language.refusal(
            f"the argument of floor must be a quotient u/m, with m a power of {show(language.p)}."
        )
    dividend, divisor = argument.quotient
    return elementary.floor(language, dividend(), divisor())


def _on_units(language: Language, _variables: object, argument: Callable[[], Function]) -> Function:
    """The argument runs on a stand-in for the variable: itself on the units, one unit elsewhere.

    So it is asked only for what it does on the units, and no other code knows of domains.
    """
    p, variable, witness = language.p, language.variable, language.witness
    x = language.integral(variable, "the variable of on_units")
    if (unit := language.least(x, 1)).valuation:
        return language.zero()

    def one_unit(digits: int, _points: Column) -> Column:
        return x.values([unit.point], digits)

    indicator = elementary.is_unit(language, x)
    filler = Function(Decay.of_line(p, 0), one_unit, costs.products(p, 1))
    stand_in = language.add(filler, language.mul(indicator, language.sub(x, filler)))
    language.variable = replace(stand_in, polynomial=x.polynomial)
    language.witness = lambda point: witness(point if x.values([point], 1)[0] else unit.point)
    try:
        return language.mul(indicator, argument())
    finally:
        language.variable, language.witness = variable, witness
