"""Exact numbers: from other libraries' types, from text, and to text, at any length."""

import decimal
import math
import numbers
import operator
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .bounds import check_bits, check_limit, limit
from .errors import DivisionError, InputError, excerpt

Number = int | Fraction

# Python's own conversions are quadratic, and refuse as few as 640 digits if so configured.
_SHORT_DIGITS = 600
_SHORT_BITS = 1990
_SHORT_BINOMIAL = 5000
_LITERAL = re.compile(
    r"([-+−]?)\s*(?:(\d+)\s*/\s*(\d+)|(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+−]?\d+))?)", re.ASCII
)


def exact_number(value: Any) -> Number | None:
    """The integer or rational that `value` is, as an int or a `Fraction`; None if it is neither.

    Args:
        value: Anything. The numbers of Python, NumPy, gmpy2, FLINT and SymPy are known.

    Examples:
        >>> from mobius_core.toolkit import exact_number
        >>> from decimal import Decimal
        >>> exact_number(Decimal("1.25")), exact_number(1.25)
        (Fraction(5, 4), None)
    """
    if type(value) is int:
        return value
    library = type(value).__module__.partition(".")[0]
    kind = type(value).__name__
    if isinstance(value, numbers.Integral) and kind != "timedelta64":
        return int(value)
    if (library, kind) in {("flint", "fmpz"), ("numpy", "bool")}:
        return int(value)
    if (library, kind) == ("flint", "fmpq") or (
        isinstance(value, numbers.Rational) and library != "numpy"
    ):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, decimal.Decimal):
        return read_number(str(value))
    return None


def is_float(value: object) -> bool:
    """Whether `value` is a rounded number, real or complex.

    Args:
        value: Anything. The floats of Python, NumPy, gmpy2, mpmath and SymPy are known.

    Examples:
        >>> from mobius_core.toolkit import is_float
        >>> is_float(2.0), is_float(2)
        (True, False)
    """
    if type(value) is int:  # most values are, and the test below is slow
        return False
    if isinstance(value, numbers.Complex):
        return not isinstance(value, numbers.Rational)
    return type(value).__name__ in {"mpfr", "mpc", "mpf", "Float"}


def is_fixed_width(value: Any) -> bool:
    """Whether `value` is an integer of NumPy's, whose arithmetic wraps around."""
    return type(value).__module__ == "numpy" and isinstance(exact_number(value), int)


def natural(value: Any, what: str) -> int:
    """`value` as an int of 0 or more, or a refusal.

    Args:
        value: A caller's argument: an integer of any library.
        what: The argument's name, as the subject of the refusal.

    Examples:
        >>> from mobius_core.toolkit import natural
        >>> natural(-1, "The order")
        Traceback (most recent call last):
        mobius_core.errors.InputError: The order must not be negative, and is -1.
    """
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{what} must be a whole number, not {show(value)}.") from None
    if number < 0:
        raise InputError(f"{what} must not be negative, and is {show(number)}.")
    return number


def simplest(number: Number) -> Number:
    """`number` as an int if it is whole."""
    return number.numerator if number.denominator == 1 else number


def read_number(text: str) -> Number | None:
    """The exact value of a literal, as an int or a `Fraction`; None for other text.

    Args:
        text: An integer, a fraction or a decimal, such as `-12`, `3/4` or `1.5e-3`.

    Examples:
        >>> from mobius_core.toolkit import read_number
        >>> read_number("1.5e-3"), read_number("1 + 1")
        (Fraction(3, 2000), None)
    """
    if text.isdigit() and text.isascii() and len(text) <= min(_SHORT_DIGITS, limit("digits")):
        return int(text)
    match = _LITERAL.fullmatch(text.strip())
    if not match:
        return None
    check_limit("digits", max(len(part or "") for part in match.groups()), "A number has {} digits")
    sign, top, bottom, whole, decimals, exponent = match.groups()
    if top:
        numerator, denominator = _read_digits(top), _read_digits(bottom)
        if not denominator:
            raise DivisionError(f"Division by zero in {excerpt(text)}.")
    else:
        power_of_ten = int(read_number(exponent) or 0) if exponent else 0
        shift = power_of_ten - len(decimals)
        check_limit("digits", abs(shift), f"{excerpt(text)} has {{}} digits")
        numerator = _read_digits(whole + decimals) * 10 ** max(shift, 0)
        denominator = 10 ** max(-shift, 0)
    number = numerator if denominator == 1 else simplest(Fraction(numerator, denominator))
    return -number if sign in {"-", "−"} else number


def format_number(number: Number) -> str:
    """`number` in decimal digits, as `n` or `n/d`.

    Args:
        number: An int or a `Fraction`. It may be longer than Python's `str` accepts.

    Examples:
        >>> from mobius_core.toolkit import format_number
        >>> len(format_number(10**5000))
        5001
    """
    if number.denominator != 1:
        return f"{format_number(number.numerator)}/{format_number(number.denominator)}"
    integer = int(number.numerator)  # a Fraction keeps NumPy's integers as they are
    if integer.bit_length() < _SHORT_BITS:
        return str(integer)
    with decimal.localcontext(decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)):
        return str(_as_decimal(integer))


def show(value: object) -> str:
    """A form of `value` that is short enough for a message.

    Args:
        value: Anything. The middle of a long one is left out.

    Examples:
        >>> from mobius_core.toolkit import show
        >>> show(10**100)
        '100000000000000000000000000000…000000000000000000000000000000'
    """
    if is_fixed_width(value):
        value = exact_number(value)
    if type(value) is int or type(value) is Fraction:
        return excerpt(format_number(value))
    try:
        return excerpt(repr(value))
    except ValueError:  # it holds an int that Python will not print
        return f"a {type(value).__name__}"


def exact_power(base: Number, exponent: int) -> Number:
    """base^exponent, with 0^0 = 1."""
    if base == 0 and exponent < 0:
        raise DivisionError("Division by zero: a negative power of 0.")
    height = max(abs(base.numerator), base.denominator)
    if height <= 1:
        return 1 if exponent == 0 else int(base if exponent % 2 else base * base)
    check_bits(abs(exponent) * round(1024 * math.log2(height)) >> 10, "A power")
    return simplest(base**exponent if exponent >= 0 else Fraction(base) ** exponent)


def exact_factorial(n: Number) -> int:
    """n!, for a whole number n of 0 or more."""
    n = natural(n, "The argument of factorial")
    check_bits(math.lgamma(n + 1) / math.log(2) if n < 2**50 else n, "A factorial")
    return math.factorial(n)


def exact_binomial(top: Number, count: Number) -> Number:
    """top·(top − 1)…(top − count + 1)/count!, and 0 for a negative count."""
    if not isinstance(count, int):
        raise InputError(f"The second argument of binomial must be an integer, not {show(count)}.")
    if count < 0:
        return 0
    if isinstance(top, Fraction):
        p, q = top.numerator, top.denominator
        check_bits(count * (abs(p) + q * count).bit_length(), "A binomial coefficient")
        falling = _product(range(p, p - q * count, -q))
        return simplest(Fraction(falling, q**count * math.factorial(count)))
    if top < 0:
        return (-1 if count % 2 else 1) * exact_binomial(count - top - 1, count)
    count = min(count, top - count)
    if count > 0:
        check_bits(count * (3 * top // count).bit_length(), "A binomial coefficient")
    if count > _SHORT_BINOMIAL:
        return _long_binomial(top, count)
    return math.comb(top, count) if count >= 0 else 0


def _long_binomial(top: int, count: int) -> int:
    """C(top, count) without a long division, which takes quadratic time in Python.

    Each prime power q divides count // q of the numbers 1..count, and at least as many of the
    factors top − count + 1..top. So count! can be cancelled from those, prime by prime.
    """
    first = top - count + 1
    factors, is_composite = list(range(first, top + 1)), bytearray(count + 1)
    for prime in range(2, count + 1):
        if not is_composite[prime]:
            is_composite[prime::prime] = b"\1" * (count // prime)
            power = prime
            while power <= count:
                for i in range(-first % power, count, power)[: count // power]:
                    factors[i] //= prime
                power *= prime
    return _product(factors)


def _product(factors: Sequence[int]) -> int:
    """By halves, since Python multiplies numbers of like length fastest."""
    half = len(factors) // 2
    return math.prod(factors) if half < 16 else _product(factors[:half]) * _product(factors[half:])


def _read_digits(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    return int(_read_digits(digits[:-half]) * 10**half + _read_digits(digits[-half:]))


def _as_decimal(integer: int) -> decimal.Decimal:
    half = integer.bit_length() // 2
    if half < _SHORT_BITS:
        return decimal.Decimal(integer)
    high, low = integer >> half, integer & ((1 << half) - 1)
    return _as_decimal(high) * decimal.Decimal(2) ** half + _as_decimal(low)
