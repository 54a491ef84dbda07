"""The value of a polynomial at a point of any ring that holds its coefficients."""

from collections.abc import Sequence
from typing import Any

from .storage import Terms, collect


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
