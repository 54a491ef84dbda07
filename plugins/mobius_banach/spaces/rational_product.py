"""The product of rational matrices over ZZ, with no gcd of two long numbers.

Such a gcd costs as much as some 50 products. But the denominators in a long product of matrices
have only the prime factors of those that it began with, so a short number tells what can cancel.
"""

import math
from collections.abc import Sequence
from operator import mul
from typing import Any

from gmpy2 import gcd, lcm, mpz

from mobius_integers import Rationals

_QQ = Rationals()


def short_denominator(entries: Sequence[Any]) -> Any | None:
    """The least common one, or None if the entries are better off each with its own."""
    denominators = {x.denominator for x in entries}
    most_bits, common = 256 + 2 * max(d.bit_length() for d in denominators), mpz(1)
    for denominator in denominators:
        if (common := lcm(common, denominator)).bit_length() > most_bits:
            return None
    return common


def rational_product(
    a: Sequence[Any], b: Sequence[Any], denominators: Sequence[Any], primes: Any
) -> list[Any]:
    """The entries of a·b, row by row as those of `a` and `b` are.

    Args:
        a: The entries of a square matrix.
        b: Those of another.
        denominators: A common denominator for each of the two.
        primes: A multiple of every prime that divides one of those.
    """
    n = math.isqrt(len(a))
    left, right = (
        [x.numerator * (d // x.denominator) for x in m] for m, d in zip((a, b), denominators)
    )
    rows, columns = [left[i * n : i * n + n] for i in range(n)], [right[j::n] for j in range(n)]
    bottom = denominators[0] * denominators[1]
    return [
        _lowest(sum(map(mul, row, column)), bottom, primes) for row in rows for column in columns
    ]


def _lowest(top: Any, bottom: Any, primes: Any) -> Any:
    """top/bottom, where every prime factor of `bottom` divides `primes`."""
    if not top:
        return _QQ.zero()
    # What cancels has the same prime factors as what cancelled before, so try its square.
    while (primes := gcd(gcd(top, primes), bottom)) != 1:
        top, bottom, primes = top // primes, bottom // primes, primes * primes
    return _QQ.from_coprime(top, bottom)
