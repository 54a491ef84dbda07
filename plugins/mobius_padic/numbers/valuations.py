"""Powers of a prime in ordinary integers."""

from collections.abc import Iterable
from typing import Any

from flint import fmpz
from gmpy2 import remove

_SHORT_BITS = 2000  # past this, Python's quadratic division loses to FLINT's
_FEW_DIGITS = 32  # below this, the conversion to FLINT costs more than the power


def valuation(n: Any, p: int, cap: int) -> int:
    """The exponent of p in n, but at most `cap`. So that of 0 is `cap`."""
    if n % p:
        return 0
    return min(int(remove(int(n), p)[1]), cap) if n else cap


def split(n: Any, p: int) -> tuple[Any, int]:
    """(u, v) with n = u·p^v and u prime to p, for n ≠ 0."""
    if n % p:
        return n, 0
    unit, exponent = remove(int(n), p)
    return int(unit), int(exponent)


def floor_log(n: int, p: int) -> int:
    """⌊log_p n⌋, and 0 for n = 0."""
    exponent = 0
    while n >= p:
        n, exponent = n // p, exponent + 1
    return exponent


def factorial_valuation(n: int, p: int) -> int:
    """The exponent of p in n!, by Legendre's formula."""
    return 0 if n < p else n // p + factorial_valuation(n // p, p)


def power(p: int, digits: int) -> int:
    """p^digits. The caller has checked its size."""
    return int(p**digits if digits < _FEW_DIGITS else fmpz(p) ** digits)


def reduced(numbers: Iterable[int], modulus: int) -> list[int]:
    """The residues in `range(modulus)`."""
    if modulus.bit_length() < _SHORT_BITS:
        return [n % modulus for n in numbers]
    divisor = fmpz(modulus)
    return [int(n % divisor) for n in numbers]


def trimmed(numbers: list[int]) -> list[int]:
    """`numbers` up to the last that is not zero."""
    length = len(numbers)
    while length and not numbers[length - 1]:
        length -= 1
    return numbers[:length]
