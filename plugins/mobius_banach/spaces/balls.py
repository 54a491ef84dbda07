"""RBF: the real numbers, as Arb's balls at one precision."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from flint import arb

from mobius_core import DivisionError, InputError, Monoid, Rational, Ring
from mobius_core.toolkit import (
    Number,
    check_bits,
    check_steps,
    exact_number,
    is_float,
    natural,
    read_element,
    read_number,
    show,
)

from ..context import at_precision
from ..elements import foreign
from .ball import Ball, dyadic, from_dyadics

if TYPE_CHECKING:
    from random import Random

_ZERO = arb()
_BALL = re.compile(r"\[?([^][±]*?)(?:\+/-|±)([^][±]+)\]?")
_NEEDS = {
    "log": "the whole ball must be positive",
    "sqrt": "the ball must hold no negative number",
    "tan": "the ball must hold no pole",
}
_LOST_BITS = 20  # no law of the identity suite loses more
_FEWEST_BITS = 4  # a law that kept fewer could hardly fail


class RealBalls(Ring[Ball]):
    """`RBF(precision)`: real balls. Each result holds the true value, and is finite.

    Args:
        precision: The bits of a midpoint.
    """

    commutative = True
    contains_rationals = True

    def __init__(self, precision: int) -> None:
        self.precision = natural(precision, "The precision")
        if self.precision < 2:
            raise InputError("The precision of RBF is in bits, and at least 2. Try RBF(128).")
        check_bits(self.precision, "A ball")
        self.name = f"RBF({self.precision})"

    def __call__(self, value: object) -> Ball:
        if isinstance(value, Ball):
            return value if value.space is self else self(value.data)
        if isinstance(value, arb) and value.is_finite():
            return self.compute(operator.pos, value)
        if isinstance(value, str):
            return self._read(value)
        if is_float(value):
            return self.convert(value)  # which refuses it
        if (number := exact_number(value)) is None:
            raise foreign(value, self)
        return self.from_number(number)

    def from_number(self, number: Number) -> Ball:
        return self.compute(operator.truediv, arb(number.numerator), arb(number.denominator))

    def accepts(self, source: Monoid[Any]) -> bool:
        return isinstance(source, RealBalls) or source.has(Rational)

    def format(self, a: Ball) -> str:
        """`[mid +/- radius]` in decimals, a ball that holds `a`; or the number, if it is exact."""
        digits = max(int(self.precision * math.log10(2)), 1)
        text: str = a.data.str(digits).replace("±", "+/-")
        return text if "[" in text else re.sub(r"(?:\.0+|(\.\d*[1-9])0*)(?=e|$)", r"\1", text)

    def decimals(self, a: Ball) -> tuple[str, str]:
        """The midpoint and the radius that `format` writes."""
        mid, _, radius = self.format(a).strip("[]").partition("+/-")
        return mid.strip() or "0", radius.strip() or "0"

    def zero(self) -> Ball:
        return Ball(self, _ZERO)

    def one(self) -> Ball:
        return Ball(self, arb(1))

    def sample(self, rng: Random) -> Ball:
        return self.from_number(Fraction(rng.randint(-24, 24), rng.randint(7, 16)))

    def add(self, a: Ball, b: Ball) -> Ball:
        return self.compute(operator.add, a.data, b.data)

    def sub(self, a: Ball, b: Ball) -> Ball:
        return self.compute(operator.sub, a.data, b.data)

    def neg(self, a: Ball) -> Ball:
        return Ball(self, a.data.neg(exact=True))

    def mul(self, a: Ball, b: Ball) -> Ball:
        return self.compute(operator.mul, a.data, b.data)

    def scale(self, a: Ball, n: int) -> Ball:
        return self.compute(operator.mul, a.data, arb(n))

    def sum(self, elements: Iterable[Ball]) -> Ball:
        return self.compute(sum, [a.data for a in elements], _ZERO)

    def divide(self, a: Ball, b: Ball) -> Ball:
        if b.data.contains(_ZERO):
            advice = "" if b.data.is_zero() else f": {show(b)} holds 0. More precision may help"
            raise DivisionError(f"Division by zero{advice}.")
        return self._finite(self.compute(operator.truediv, a.data, b.data), "A quotient")

    def power(self, a: Ball, n: int) -> Ball:
        if n and (a.data.is_zero() or a.data == 1 or a.data == -1):
            return super().power(a, (2 - n % 2) * (1 if n > 0 else -1))
        if n:
            self._check_exponential(self.scale(self._log_of_size(a), n), "A power")
        check_steps(n.bit_length() * (self.precision + 1000), "The power")
        return super().power(a, n)  # Arb's own gives NaN for a ball around 0

    def raise_to(self, a: Ball, exponent: object) -> Ball:
        """a^exponent. Unless that is an exact integer, `a` must be positive or exactly 0."""
        b = self(exponent)
        if (n := b.exact_integer()) is not None:
            return self.power(a, n)
        if a.data.is_zero() and b.data > _ZERO:
            return a
        if not a.data > _ZERO:
            raise InputError(f"({show(a)})^({show(exponent)}) needs a positive base.")
        self._check_exponential(self.mul(b, self._log_of_size(a)), "A power")
        return self._finite(self.compute(pow, a.data, b.data), "A power")

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        names = "exp", "log", "sin", "cos", "tan", "atan", "sqrt"
        return {name: partial(self._function, name) for name in names}

    def constants(self) -> Mapping[str, Ball]:
        """`pi`. Euler's number is `exp(1)`, so that `e` stays free for a variable."""
        return {"pi": self.compute(arb.pi)}

    def norm(self, a: Ball) -> Ball:
        return abs(a)

    def equal(self, a: Ball, b: Ball) -> bool:
        return bool(a.data.mid() == b.data.mid() and a.data.rad() == b.data.rad())

    def is_zero(self, a: Ball) -> bool:
        return bool(a.data.is_zero())

    def agree(self, a: Ball, b: Ball) -> bool:
        """Whether the balls overlap."""
        return bool(a.data.overlaps(b.data))

    def is_sharp(self, a: Ball) -> bool:
        """Whether radius ≤ 2^−bits·max(1, |mid|), or so, for half of the bits.

        Below 40 bits it asks for all but 20 of them, and never for fewer than 4.
        """
        bits = min(self.precision // 2, self.precision - _LOST_BITS)
        return bool(a.data.rel_one_accuracy_bits() >= max(bits, _FEWEST_BITS))

    def key(self, a: Ball) -> Hashable:
        return dyadic(a.data.mid()), dyadic(a.data.rad())

    pack = key

    def unpack(self, packed: Any) -> Ball:
        return Ball(self, from_dyadics(*packed))

    def footprint(self, a: Ball) -> int:
        return 128 + self.precision // 8

    def laws(self) -> Sequence[Callable[[Any, Random], Any]]:
        return enclosure, enough_precision

    def compute(self, operation: Callable[..., Any], *operands: object) -> Ball:
        """A compiled `operation` of FLINT's values, at this precision."""
        return Ball(self, at_precision(self.precision, operation, *operands))

    def _function(self, name: str, a: Ball) -> Ball:
        if name == "exp":
            self._check_exponential(a, "An exponential")
        value = self.compute(getattr(arb, name), a.data)
        if not value.data.is_finite() and name in _NEEDS:
            raise InputError(f"{name}({show(a)}) is not defined: {_NEEDS[name]}.")
        return self._finite(value, f"The value of {name}")

    def _log_of_size(self, a: Ball) -> Ball:
        return self.compute(arb.log, at_precision(self.precision, arb.abs_upper, a.data))

    def _check_exponential(self, logarithm: Ball, what: str) -> None:
        """Refuse e^logarithm if too many digits would stand between it and the decimal point."""
        size = at_precision(53, float, at_precision(53, arb.abs_upper, logarithm.data))
        check_bits(size / math.log(2) if size < 1e300 else math.inf, what)

    def _finite(self, a: Ball, what: str) -> Ball:
        if not a.data.is_finite():
            raise InputError(f"{what} has no finite bound in {self}. Use more precision.")
        return a

    def _read(self, text: str) -> Ball:
        if not (match := _BALL.fullmatch(text.strip())):
            return read_element(text, self)  # type: ignore[no-any-return]
        mid, radius = read_number(match[1].strip() or "0"), read_number(match[2])
        if mid is None or radius is None or radius < 0:
            raise InputError(f'{show(text)} is no ball. Write one as "[1.5 +/- 1e-10]".')
        return Ball(self, arb(self.from_number(mid).data, self.from_number(radius).data))


def enclosure(X: RealBalls, rng: Random) -> None:
    """The law that each operation gives a sharp ball around the exact result."""
    p, q = (Fraction(rng.randint(1, 99), rng.randint(1, 99)) for _ in range(2))
    a, b, f = X(p), X(q), X.functions()
    cases = {
        "a·b − a/b": (X.sub(X.mul(a, b), X.divide(a, b)), p * q - p / q),
        "exp(log a)": (f["exp"](f["log"](a)), p),
        "tan(atan a)": (f["tan"](f["atan"](a)), p),
        "sqrt(a²)": (f["sqrt"](X.power(a, 2)), p),
        "sin² a + cos² a": (f["sin"](a) ** 2 + f["cos"](a) ** 2, 1),
    }
    for claim, (ball, exact) in cases.items():
        if exact not in ball or not X.is_sharp(ball):
            raise AssertionError(f"{claim} is {ball}, which is no sharp ball around {exact}")


def enough_precision(X: RealBalls, rng: Random) -> None:
    """Says why the other laws fail at a precision that is too low to test."""
    if X.precision < (least := _LOST_BITS + _FEWEST_BITS):
        raise AssertionError(
            f"the laws lose up to {_LOST_BITS} bits and must keep {_FEWEST_BITS}, so they prove "
            f"nothing about {X}, whose balls are still sound. Check RBF({least}) or more."
        )


def dot(ring: Ring[Any], left: Sequence[Any], right: Sequence[Any]) -> Any:
    """Σ left[i]·right[i] in any ring. Balls take one call of `at_precision` for all of it."""
    if isinstance(ring, RealBalls):
        products = map(operator.mul, [a.data for a in left], [b.data for b in right])
        return ring.compute(sum, products, _ZERO)
    return ring.sum(map(ring.mul, left, right))


def largest(norms: Iterable[Any]) -> Any:
    """The maximum of some norms: numbers, or balls that may overlap."""
    result, *others = norms
    for norm in others:
        if isinstance(norm, Ball):
            result = norm.space.compute(arb.max, norm.space(result).data, norm.data)
        else:
            result = largest([norm, result]) if isinstance(result, Ball) else max(result, norm)
    return result
