"""Zp(p, N): the p-adic integers, each known to at most N digits."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from flint import fmpz

from mobius_core import DivisionError, InputError, Monoid, Rational, Ring, StructureError
from mobius_core.toolkit import (
    Number,
    check_bits,
    check_limit,
    exact_number,
    format_number,
    natural,
    read_element,
    show,
)
from mobius_integers import transform_modulo

from . import costs, notation
from .element import Padic
from .valuations import factorial_valuation, floor_log, split, valuation

if TYPE_CHECKING:
    from random import Random


class Zp(Ring[Padic]):
    """The p-adic integers. Each element knows how many of its digits are proven.

    Args:
        prime: The prime p. It must pass the Baillie–PSW test, which is a proof below 2^64.
        digits: The precision of an exact number, and the most that any element has.

    Attributes:
        prime: As given.
        digits: As given.

    Examples:
        >>> mc.structure("Zp(5,4)")("1/2")
        3 + 2*5 + 2*5^2 + 2*5^3 + O(5^4)
    """

    commutative = True

    def __init__(self, prime: int, digits: int) -> None:
        self.prime, self.digits = _checked_prime(prime), _checked_digits(digits)
        bits = self.digits * (self.prime**64).bit_length() // 64
        check_bits(bits, f"Written in decimal, an element of Zp({show(prime)},{show(digits)})")
        self.name = f"Zp({format_number(self.prime)},{self.digits})"
        self.modulus = fmpz(self.prime) ** self.digits
        self.bits = self._bits = int(self.modulus.bit_length())

    def __call__(self, value: Any, precision: int | None = None) -> Padic:
        """The element for a number, an element or text; with `precision`, to no more digits."""
        if precision is not None:
            a = self(value)
            return self._make(a.data[0], min(a.precision, natural(precision, "A precision")))
        if isinstance(value, Padic) and value.ring.prime == self.prime:
            return value if value.ring is self else self._make(value.data[0], value.precision)
        if isinstance(value, str):
            text, precision = notation.split_order(value, self.prime)
            number = notation.read_digits(text, self.prime, self.digits)
            return self(read_element(text, self) if number is None else number, precision)
        if (number := exact_number(value)) is None:
            home = value.ring if isinstance(value, Padic) else type(value).__name__
            raise StructureError(f"{show(value)} ({home}) has no value in {self}.")
        return self.from_number(number)

    def from_number(self, number: Number) -> Padic:
        if number.denominator == 1:
            return self._make(fmpz(number.numerator), self.digits)
        if number.denominator % self.prime == 0:
            raise DivisionError(
                f"{show(number)} is no {show(self.prime)}-adic integer: "
                "the prime divides its denominator."
            )
        inverse = pow(fmpz(number.denominator), -1, self.modulus)
        return self._make(number.numerator * inverse, self.digits)

    def accepts(self, source: Monoid[Any]) -> bool:
        return source.prime == self.prime if isinstance(source, Zp) else source.has(Rational)

    def format(self, a: Padic) -> str:
        return notation.write(a.data[0], self.prime, a.precision)

    def zero(self) -> Padic:
        return self.from_number(0)

    def one(self) -> Padic:
        return self.from_number(1)

    def sample(self, rng: Random) -> Padic:
        return self.from_number(rng.randrange(int(self.modulus)))

    def add(self, a: Padic, b: Padic) -> Padic:
        (x, m), (y, n) = a.data, b.data
        return self._make(x + y, m if m < n else n)

    def sub(self, a: Padic, b: Padic) -> Padic:
        (x, m), (y, n) = a.data, b.data
        return self._make(x - y, m if m < n else n)

    def neg(self, a: Padic) -> Padic:
        return self._make(-a.data[0], a.precision)

    def mul(self, a: Padic, b: Padic) -> Padic:
        (x, m), (y, n), digits = a.data, b.data, self.digits
        if m < digits or n < digits:
            digits = min(m + b.valuation(), n + a.valuation())
        return self._make(x * y, digits)

    def scale(self, a: Padic, n: int) -> Padic:
        return self.mul(a, self.from_number(n))

    def divide(self, a: Padic, b: Padic) -> Padic:
        """a/b, where that is proven to lie in Z_p. It costs v(b) digits."""
        if not b:
            raise DivisionError(f"Division by {show(b)}, which may be zero in {self}.")
        top, bottom = a.valuation(), b.valuation()
        if top < bottom:
            raise DivisionError(
                f"({show(a)})/({show(b)}) {'leaves' if a else 'may leave'} Z_{show(self.prime)}: "
                f"the divisor has valuation {bottom}, and the dividend is only known to have {top}."
            )
        shift = fmpz(self.prime) ** bottom
        quotient = a.data[0] // shift * pow(b.data[0] // shift, -1, self.modulus)
        return self._make(quotient, min(a.precision, b.precision + top - bottom) - bottom)

    def power(self, a: Padic, n: int) -> Padic:
        if n <= 0:
            return self.power(self.divide(self.one(), a), -n) if n else self.one()
        gain = valuation(n, self.prime, self.digits) if a else 0
        if self.prime == 2 and gain and a.precision == a.valuation() + 1:
            gain += 1  # every odd square is 1 modulo 8
        return self._power(a, n, a.precision + (n - 1) * a.valuation() + gain)

    def raise_to(self, a: Padic, exponent: Any) -> Padic:
        """a^x = Σ (a − 1)^j·C(x, j), for a ≡ 1 modulo p. So a root, too, is 1 modulo p."""
        x, closeness = self(exponent), self.sub(a, self.one()).valuation()
        if not closeness:
            raise discontinuous(show(a), self.prime)
        return self._power(a, x.data[0], min(x.precision + closeness, a.precision + x.valuation()))

    def binomial(self, a: Padic, count: int) -> Padic:
        """C(a, count). It costs at most ⌊log_p count⌋ digits."""
        p, count = self.prime, natural(count, "The second argument of binomial")
        costs.check_binomial(count, self.bits)
        digits = max(a.precision - floor_log(count, p), 0) if count else self.digits
        # As a product over count!, it may keep more: each factor's error meets all the others.
        orders = [valuation(a.data[0] - i, p, a.precision) for i in range(count)]
        kept = a.precision + sum(orders) - max(orders, default=0) - factorial_valuation(count, p)
        digits = min(max(digits, kept), self.digits)
        return self._make(_binomial(a.data[0], count, p, self.digits), digits)

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        return {"binomial": self.binomial}

    def valuation(self, a: Padic) -> int:
        """The exponent of p in a, or its precision if all known digits are zero."""
        return valuation(a.data[0], self.prime, a.precision)

    def norm(self, a: Padic) -> Fraction:
        """p^−v(a). Where all known digits are zero, that is only an upper bound."""
        return Fraction(1, int(fmpz(self.prime) ** a.valuation()))

    def equal(self, a: Padic, b: Padic) -> bool:
        return a.data == b.data

    def agree(self, a: Padic, b: Padic) -> bool:
        """Whether the digits that both know are the same."""
        return not self.sub(a, b)

    def is_sharp(self, a: Padic) -> bool:
        """Whether at least half of the ring's digits are left."""
        return a.precision >= self.digits // 2

    def key(self, a: Padic) -> Hashable:
        return a.lift(), a.precision

    def footprint(self, a: Padic) -> int:
        return 100 + int(a.data[0].bit_length()) // 8

    def transform(self, table: Sequence[Padic], orders: Sequence[int], sign: int) -> list[Padic]:
        # An entry has the least precision of those at or before it.
        precisions = [a.precision for a in table]
        if len(orders) > 1 and min(precisions) < max(precisions):
            return super().transform(table, orders, sign)
        entries = transform_modulo([a.lift() for a in table], orders, sign, int(self.modulus))
        return list(map(self._make, map(fmpz, entries), accumulate(precisions, min)))

    def laws(self) -> Sequence[Callable[[Any, Random], Any]]:
        from .laws import LAWS

        return LAWS

    def _make(self, number: Any, precision: int) -> Padic:
        if precision >= self.digits:
            return Padic(self, number % self.modulus, self.digits)
        return Padic(self, number % fmpz(self.prime) ** precision, precision)

    def _power(self, a: Padic, n: Any, precision: int) -> Padic:
        costs.check_power(n, self.bits)
        return self._make(pow(a.data[0], n, self.modulus), precision)


def discontinuous(base: str, prime: int) -> InputError:
    p = show(prime)
    return InputError(
        f"With the base a = {base}, a^x is not continuous on Z_{p}: its Mahler coefficients "
        f"(a − 1)^j do not tend to 0. An exponent that is no fixed integer needs a ≡ 1 modulo {p}."
    )


def _binomial(x: Any, count: int, p: int, digits: int) -> Any:
    """C(x, count) modulo p^digits, for an integer x ≥ 0. The powers of p are counted apart."""
    if x < count:
        return fmpz(0)
    modulus, top, bottom, order = fmpz(p) ** digits, fmpz(1), fmpz(1), 0
    for i in range(count):
        (above, gained), (below, lost) = split(x - i, p), split(i + 1, p)
        top, bottom, order = top * above % modulus, bottom * below % modulus, order + gained - lost
    return top * pow(bottom, -1, modulus) * fmpz(p) ** min(order, digits)


def _checked_prime(prime: Any) -> int:
    p = exact_number(prime)
    if isinstance(p, int) and p > 1:
        check_limit("field_bits", p.bit_length(), "The prime has {} bits")
        if fmpz(p).is_probable_prime():
            return p
    raise InputError(f"The p-adic integers need a prime p, and {show(prime)} is not prime.")


def _checked_digits(digits: Any) -> int:
    count = exact_number(digits)
    if not isinstance(count, int) or count < 1:
        raise InputError(f"The number of p-adic digits must be at least 1, not {show(digits)}.")
    return count
