"""The product of matrices over ZZ or QQ, as FLINT's integer matrices above one denominator.

A gcd of two long numbers costs as much as some 50 products. But the denominators in a long product
of matrices have only the prime factors of those that it began with, so a short number tells what
can cancel.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpq_poly, fmpz_mat
from gmpy2 import gcd, lcm, mpz

from mobius_integers import Integers, Rationals

_QQ = Rationals()
_LONG_BITS = 2000  # shorter entries are multiplied faster than a characteristic polynomial is found

Entries = Sequence[Any]  # of a square matrix, row by row


class History(NamedTuple):
    """What a product keeps of its factors, to speed up the next one.

    Attributes:
        primes: A short multiple of every prime in its denominators.
        root: The product is the power of this matrix with the given `exponent`.
    """

    primes: Any
    root: Root
    exponent: int = 1


class Root:
    """A matrix A, for the sake of its high powers.

    By Cayley and Hamilton A^m = r(A), where r is x^m modulo the characteristic polynomial. So one
    product of polynomials takes the place of n³ products of long numbers.
    """

    def __init__(self, entries: Entries) -> None:
        self.entries, self._size = entries, math.isqrt(len(entries))
        self._latest = 0, fmpq_poly(1)  # an m and its r

    def pays(self, a: Entries, b: Entries) -> bool:
        """Whether the factors are so long that the tables cost less than their product."""
        n, bits = self._size, min(_bits(a), _bits(b))
        return n > 3 and bits > _LONG_BITS and bits > n * n * _bits(self.entries)

    def power(self, m: int) -> tuple[Any, Any]:
        """The numerators of A^m, and a common denominator."""
        modulus, basis, bottom = self._tables
        (known, residue), digits = self._latest, bin(m)[2:]
        if not digits.startswith(bin(known)[2:]):
            known, residue = 0, fmpq_poly(1)
        for digit in digits[known.bit_length() :]:
            residue = (residue**2).left_shift(int(digit)) % modulus
        self._latest, top = (m, residue), residue.numer()
        coefficients = fmpz_mat([[top[i] for i in range(self._size)]])
        return coefficients * basis, bottom * int(residue.denom())

    @cached_property
    def _tables(self) -> tuple[Any, Any, Any]:
        """The characteristic polynomial; a row of numerators for each A^i; their denominator."""
        bottom = lcm(*(x.denominator for x in self.entries))
        top, n = _numerators(self.entries, bottom), self._size
        rows = [(top**i * int(bottom) ** (n - 1 - i)).entries() for i in range(n)]
        return (fmpq_mat(top) / int(bottom)).charpoly(), fmpz_mat(rows), bottom ** (n - 1)


def rational_product(
    base: Integers | Rationals,
    a: Entries,
    b: Entries,
    first: History | None,
    second: History | None,
) -> tuple[list[Any], History] | None:
    """The entries of a·b and their history, given those of a and b where they are products.

    None if the entries are better off each with a denominator of its own.
    """
    first = first or _new_history(a, second)
    second = second or _new_history(b, first)
    if not (first and second):
        return None
    primes, root, m = lcm(first.primes, second.primes), first.root, first.exponent + second.exponent
    if root is second.root and root.pays(a, b):
        tops, bottom = root.power(m)
    elif (left := _short_denominator(a)) and (right := left if a is b else _short_denominator(b)):
        tops, bottom = _numerators(a, left) * _numerators(b, right), left * right
    else:
        return None
    entries = list(map(int, tops.entries()))
    if isinstance(base, Rationals):
        entries = [_lowest(mpz(top), bottom, primes) for top in entries]
    is_power = root is second.root
    return entries, History(primes, root, m) if is_power else History(primes, Root(entries))


def _new_history(entries: Entries, other: History | None) -> History | None:
    if other and other.root.entries is entries:
        return other._replace(exponent=1)
    common = _short_denominator(entries)
    return History(common, Root(entries)) if common else None


def _short_denominator(entries: Entries) -> Any | None:
    """The least common one, unless it is far longer than each."""
    denominators = {x.denominator for x in entries}
    most_bits, common = 256 + 2 * max(d.bit_length() for d in denominators), mpz(1)
    for denominator in denominators:
        if (common := lcm(common, denominator)).bit_length() > most_bits:
            return None
    return common


def _numerators(entries: Entries, common: Any) -> Any:
    n = math.isqrt(len(entries))
    return fmpz_mat(n, n, [int(x.numerator * (common // x.denominator)) for x in entries])


def _bits(entries: Entries) -> int:
    return int(max(max(x.numerator.bit_length(), x.denominator.bit_length()) for x in entries))


def _lowest(top: Any, bottom: Any, primes: Any) -> Any:
    """top/bottom, where every prime factor of `bottom` divides `primes`."""
    if not top:
        return _QQ.zero()
    # What cancels has the same prime factors as what cancelled before, so try its square.
    while (primes := gcd(gcd(top, primes), bottom)) != 1:
        top, bottom, primes = top // primes, bottom // primes, primes * primes
    return _QQ.from_coprime(top, bottom)
