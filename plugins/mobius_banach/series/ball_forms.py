"""Forms over real and complex balls: a short one holds Arb's balls, a long one is packed.

Packed, its coefficients are arrays of doubles up to 53 bits, and in fixed point beyond.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flint import acb

from ..spaces.ball import dyadic
from ..spaces.balls import Balls
from .fixed_point import FixedPoint, TooWideError
from .forms import DictForms, Form, Forms
from .monomials import Monomials
from .ring import Terms
from .truncation import Exponents, Truncation

Parts = list[Any]  # the real part, and over complex balls the imaginary one

_FEW_PAIRS = 12  # a product of so few pairs of terms is quicker one ball at a time
_GUARD_BITS = 32


@dataclass(slots=True)
class BallForm:
    """A form of `DictForms`, or a packed one: `parts` is None exactly in the first case.

    Attributes:
        factor: Its parts, rounded for a product, once one has needed them.
    """

    degree: int
    balls: Form = None
    parts: Parts | None = None
    factor: Parts | None = None

    def __len__(self) -> int:
        return len(self.balls) if self.parts is None else max(map(len, self.parts))


class BallForms(Forms):
    """Each operation works on packed forms if that pays, and otherwise as `DictForms` does.

    A constant always stays a ball, so the value of a jet is the one that its map gives.
    """

    base: Balls[Any]

    def __init__(self, base: Balls[Any], truncation: Truncation) -> None:
        super().__init__(base, truncation)
        self._dicts = DictForms(base, truncation)
        packing = self._dicts.packing
        self._packed: Any
        if base.precision <= 53 and packing.fits_a_word:
            from .doubles import Doubles  # only this needs NumPy

            self._packed = Doubles(packing)
        else:
            self._packed = FixedPoint(Monomials(truncation), base.precision)
        self._origin = (0,) * len(truncation.orders)
        self._one = self.from_terms({self._origin: base.one()})

    def from_terms(self, terms: Terms) -> BallForm:
        return BallForm(sum(next(iter(terms), ())), self._dicts.from_terms(terms))

    def terms(self, a: BallForm, degree: int) -> Terms:
        if a.parts is None:
            return self._dicts.terms(a.balls, degree)
        tables = [self._packed.balls(part, degree) for part in a.parts]
        return {
            alpha: self._element([table.get(alpha, 0) for table in tables])
            for alpha in tables[0] | tables[-1]
        }

    def coefficient(self, a: BallForm, alpha: Exponents) -> Any:
        if a.parts is None:
            return self._dicts.coefficient(a.balls, alpha)
        return self._element([self._packed.ball(part, alpha) for part in a.parts])

    def add(self, a: BallForm, b: BallForm) -> BallForm:
        if not (a and b):
            return a or b
        if a.parts or b.parts:
            with suppress(TooWideError):
                parts = map(self._packed.add, self._parts(a), self._parts(b))
                return BallForm(a.degree, parts=list(parts))
        return BallForm(a.degree, self._dicts.add(self._balls(a), self._balls(b)))

    def scale(self, a: BallForm, n: int) -> BallForm:
        if a.parts:
            with suppress(TooWideError):
                return BallForm(a.degree, parts=[self._packed.times(part, n) for part in a.parts])
        return BallForm(a.degree, self._dicts.scale(self._balls(a), n))

    def divide(self, a: BallForm, divisor: Any) -> BallForm:
        if a.parts:
            with suppress(TooWideError):
                return self._quotient(a, divisor)
        return BallForm(a.degree, self._dicts.divide(self._balls(a), divisor))

    def dot(self, pairs: Sequence[tuple[BallForm, BallForm]]) -> BallForm:
        degree = sum(form.degree for form in pairs[0]) if pairs else 0
        is_long = sum(len(a) * len(b) for a, b in pairs) > _FEW_PAIRS
        if is_long or any(a.parts or b.parts for a, b in pairs):
            with suppress(TooWideError):
                factors = [(self._factor(a), self._factor(b)) for a, b in pairs]
                return BallForm(degree, parts=self._dot(factors))
        return BallForm(
            degree, self._dicts.dot([(self._balls(a), self._balls(b)) for a, b in pairs])
        )

    def add_dot(self, a: BallForm, pairs: Sequence[tuple[BallForm, BallForm]]) -> BallForm:
        # Doubles sort their terms for each sum, so one longer sum is quicker than two.
        if a.parts and not isinstance(self._packed, FixedPoint):
            return self.dot([*pairs, (a, self._one)])
        return self.add(a, self.dot(pairs))

    def bits(self, a: BallForm) -> int:
        return 8 * self.base.footprint(self.base.zero())

    def _quotient(self, a: BallForm, divisor: Any) -> BallForm:
        if divisor.data.is_exact() and divisor.data.imag.is_zero():
            mantissa, exponent = dyadic(divisor.data.real)
            sign = 1 if mantissa > 0 else -1
            scaled = (self._packed.times(part, sign, -exponent) for part in self._parts(a))
            parts = [self._packed.rounded(part, abs(mantissa)) for part in scaled]
            return BallForm(a.degree, parts=parts, factor=parts)
        finer = self.base.with_precision(self.base.precision + _GUARD_BITS)
        inverse = self.from_terms({self._origin: finer.divide(finer.one(), divisor)})
        return BallForm(a.degree, parts=self._dot([(self._factor(a), self._factor(inverse))]))

    def _dot(self, factors: Sequence[tuple[Parts, Parts]]) -> Parts:
        def pairs(i: int, j: int) -> list[tuple[Any, Any]]:
            return [(a[i], b[j]) for a, b in factors]

        packed = self._packed
        if self.base.raw is not acb:
            return [packed.dot(pairs(0, 0))]
        real = packed.add(packed.dot(pairs(0, 0)), packed.times(packed.dot(pairs(1, 1)), -1))
        return [real, packed.dot(pairs(0, 1) + pairs(1, 0))]

    def _factor(self, a: BallForm) -> Parts:
        if a.factor is None:
            a.factor = list(map(self._packed.rounded, self._parts(a)))
        return a.factor

    def _parts(self, a: BallForm) -> Parts:
        if a.parts:
            return a.parts
        terms = self.terms(a, a.degree).items()
        return [
            self._packed.from_balls({alpha: getattr(c.data, name) for alpha, c in terms})
            for name in (("real", "imag") if self.base.raw is acb else ("real",))
        ]

    def _balls(self, a: BallForm) -> Form:
        if a.balls is None:
            a.balls = self._dicts.from_terms(self.terms(a, a.degree))
        return a.balls

    def _element(self, parts: Sequence[Any]) -> Any:
        return self.base(acb(*parts) if len(parts) > 1 else parts[0])
