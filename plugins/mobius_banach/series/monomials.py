"""Forms as FLINT's polynomials over ZZ: which variables they need, and their truncation."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpz, fmpz_mpoly_ctx

from .truncation import Exponents, Truncation


class Monomials:
    """The polynomials that stand for forms.

    The degree of a form tells its last exponent, so that variable is left out unless it has an
    order of its own. The polynomials are then denser, and FLINT multiplies them faster.

    Args:
        truncation: The terms that a series keeps.
        parameters: So many more variables follow those of the series.
    """

    def __init__(self, truncation: Truncation, parameters: int = 0) -> None:
        orders = truncation.orders
        self._omits_last = orders[-1] >= truncation.order and len(orders) + parameters > 1
        self.count = len(orders) - self._omits_last
        self.context = fmpz_mpoly_ctx.get(("x", self.count + parameters))
        self.zero = self.context.constant(0)
        caps = zip(self.context.gens(), orders[: self.count])
        self._vanishing = [t ** (order + 1) for t, order in caps if order < truncation.order]

    def stored(self, alpha: Exponents) -> Exponents:
        """The exponents that stand for t^α."""
        return alpha[: self.count]

    def meant(self, exponents: Sequence[Any], degree: int) -> Exponents:
        """The inverse of `stored`, in a form of that degree."""
        alpha = tuple(map(int, exponents[: self.count]))
        return (*alpha, degree - sum(alpha)) if self._omits_last else alpha

    def dot(self, products: Iterable[tuple[Any, Any, int]]) -> Any:
        """Σ p·q·n, truncated, for polynomials p and q and an integer n."""
        total = None
        for p, q, n in products:
            shorter, longer = (p, q) if len(p) < len(q) else (q, p)
            product = (shorter if n == 1 else shorter * n) * longer
            if total is None:
                total = product
            else:
                total.iadd(product)
        return self.zero if total is None else self.truncated(total)

    def truncated(self, p: Any) -> Any:
        for monomial in self._vanishing:
            p = p % monomial
        return p


def fits(p: Any, bits: int) -> bool:
    """Whether no coefficient is longer, give or take a bit. Quick where none is."""
    # FLINT divides each coefficient. It rounds down by a long divisor, and to 0 by a short one.
    return not p // (fmpz(1) << bits) // 2 or longest(p) <= bits


def longest(p: Any) -> int:
    """The bits of the longest coefficient."""
    return max(map(fmpz.bit_length, p.coeffs()), default=0)
