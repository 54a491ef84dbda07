"""The value of a polynomial at a point of any ring that holds its coefficients."""

import sys
from collections.abc import Sequence
from math import prod
from typing import Any

from mobius_core import Ring
from mobius_core.toolkit import element_hash

from .storage import Terms, collect

HASH_MODULUS = sys.hash_info.modulus  # Python hashes a rational to its residue modulo this prime


def evaluate(terms: Terms, point: Sequence[Any], ring: Any) -> Any:
    """Estrin's scheme: join neighbouring terms, square the variable, and repeat."""
    terms = dict(zip(terms, ring.convert_all(list(terms.values()))))
    for x in point:
        squares = [x]
        # All squares come first, so that a value too large is refused before the work.
        length = max(terms, default=(0,))[0].bit_length()
        while len(squares) < length:
            squares.append(ring.mul(squares[-1], squares[-1]))
        for square in squares:
            halved = (
                ((n // 2, *rest), ring.mul(c, square) if n % 2 else c)
                for (n, *rest), c in terms.items()
            )
            terms = collect(ring, halved)
        terms = {exponents[1:]: c for exponents, c in terms.items()}
    return terms.get((), ring.zero())


def hashed_value(terms: Terms, base: Ring[Any], variables: Sequence[str]) -> int:
    """The value modulo `HASH_MODULUS`, with each variable and each coefficient at its own hash.

    It does not depend on the ring that a polynomial is written in: QQ[t], ZZ[u,t] or QQ[u][t].
    """
    point, total = [hash(name) for name in variables], 0
    for exponents, c in terms.items():
        residue = element_hash(base, c)
        if residue == -2 and c == -1:  # no hash may be −1
            residue = -1
        total += residue * prod(pow(x, n, HASH_MODULUS) for x, n in zip(point, exponents))
    return total % HASH_MODULUS
