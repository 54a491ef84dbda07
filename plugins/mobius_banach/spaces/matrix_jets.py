"""The exponential of a jet Σ X_α·t^α whose coefficients are Arb's matrices.

exp x = exp(y)^(2^s) for y = x/2^s, and exp y comes from its Taylor series. To bound the rest, give
a jet the norm Σ ‖X_α‖·w^α, with the largest row sum for ‖·‖ and a weight w_i for each variable.
That is a Banach algebra. So where ‖y‖ ≤ 2^−r ≤ 1/2, the terms from y^K/K! on add up to at most
δ = 2^(1 − rK)/K!, and change each entry of the coefficient of t^α by at most δ/w^α.
"""

import math
import operator
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import count, product, starmap
from typing import Any

from flint import acb, acb_mat, arb

from ..context import at_precision
from . import costs

Exponents = tuple[int, ...]
Jet = Mapping[Exponents, Any]


def exponential_of_jet(x: Jet, keeps: Callable[[Exponents], bool], precision: int) -> Jet:
    """exp x, in the monomials that a truncation `keeps`. `x` has a constant term, if only 0."""
    jets = _Jets(x, keeps, precision)
    sizes = {alpha: _magnitude(matrix) for alpha, matrix in x.items()}
    r, crowd = max(math.isqrt(precision) // 3, 1), len(x).bit_length()
    # y has fewer than 2^crowd terms. The halvings and weights bring each below 2^−(r + crowd).
    s = max(sizes.pop(jets.origin) + r + crowd, 0)
    weights = _weights({alpha: m - s + r + crowd for alpha, m in sizes.items()}, len(jets.origin))
    # δ must be small even beside the coefficients of the highest degree, which carry 1/degree!.
    degree = sum(jets.monomials[-1])
    bits = precision + degree * (r + crowd + jets.size.bit_length()) + _log_factorial(degree)
    length = next(k for k in count(1) if r * k + _log_factorial(k) > bits)
    products = length * len(x) * len(jets.monomials) + s * jets.pairs
    costs.check_matrix_exponential(jets.size, products, precision)

    power = jets.taylor_sum(jets.scaled(x, arb((1, -s))), length)
    unit_error, log_delta = _unit_error(x), 1 - r * length - _log_factorial(length)
    for alpha in jets.monomials:
        bound = arb((1, log_delta - sum(map(operator.mul, alpha, weights))))
        error = at_precision(precision, operator.mul, unit_error, bound)
        power[alpha] = at_precision(precision, operator.add, power.get(alpha, jets.zero), error)
    for _ in range(s):
        power = jets.product(power, power)
    return power


class _Jets:
    """The arithmetic of the jets whose monomials are products of those of `x`."""

    def __init__(self, x: Jet, keeps: Callable[[Exponents], bool], precision: int) -> None:
        self.origin, self.precision = min(x), precision
        self.size = x[self.origin].nrows()
        self.zero = type(x[self.origin])(self.size, self.size)
        reached, newest = {self.origin}, {self.origin}
        while newest:
            newest = set(filter(keeps, (_sum(*pair) for pair in product(newest, x)))) - reached
            reached |= newest
        self.monomials = sorted(reached, key=sum)
        highest, self.pairs = sum(self.monomials[-1]), 0
        self._partners: dict[Exponents, list[tuple[Exponents, Exponents]]] = {}
        for alpha in self.monomials:
            low = self.monomials[: bisect(self.monomials, highest - sum(alpha), key=sum)]
            sums = ((beta, _sum(alpha, beta)) for beta in low)
            self._partners[alpha] = [pair for pair in sums if pair[1] in reached]
            self.pairs += len(self._partners[alpha])
            costs.check_matrix_exponential(self.size, 10 * self.pairs, precision)

    def product(self, a: Jet, b: Jet) -> dict[Exponents, Any]:
        factors: dict[Exponents, list[tuple[Any, Any]]] = defaultdict(list)
        for alpha, left in a.items():
            for beta, gamma in self._partners[alpha]:
                if beta in b:
                    factors[gamma].append((left, b[beta]))
        return {
            gamma: at_precision(self.precision, sum, starmap(operator.mul, pairs), self.zero)
            for gamma, pairs in factors.items()
        }

    def scaled(self, a: Jet, factor: Any) -> dict[Exponents, Any]:
        return {alpha: at_precision(self.precision, operator.mul, a[alpha], factor) for alpha in a}

    def taylor_sum(self, y: Jet, length: int) -> dict[Exponents, Any]:
        """Σ_{k < length} y^k/k!. Horner's rule gives (length − 1)! times that, with no division."""
        total, factor = {self.origin: at_precision(2, operator.add, self.zero, 1)}, 1
        for k in reversed(range(1, length)):
            total, factor = self.product(y, total), factor * k
            total[self.origin] = at_precision(
                self.precision, operator.add, total[self.origin], factor
            )
        return self.scaled(total, at_precision(self.precision, operator.truediv, arb(1), factor))


def _magnitude(matrix: Any) -> int:
    """An m such that each row sum is below 2^m."""
    entries = (costs.magnitude(a) for a in matrix.entries() if not a.is_zero())
    return max(entries, default=0) + int(matrix.nrows()).bit_length()


def _weights(sizes: Mapping[Exponents, int], variables: int) -> list[int]:
    """Each log₂ w_i, as large as lets 2^m·w^α ≤ 1 for each size m of a monomial α."""
    return [
        min((-m // sum(alpha) for alpha, m in sizes.items() if alpha[i]), default=0)
        for i in range(variables)
    ]


def _unit_error(x: Jet) -> Any:
    """A matrix with [± 1] in each entry where some power of x is not known to be 0."""
    matrix = next(iter(x.values()))
    indices = range(matrix.nrows())
    reached = [{j for j in indices for a in x.values() if not a[i, j].is_zero()} for i in indices]
    for middle, onward in enumerate(reached):  # Warshall's algorithm
        for columns in reached:
            if middle in columns:
                columns |= onward
    ball = acb(arb(0, 1), arb(0, 1)) if isinstance(matrix, acb_mat) else arb(0, 1)
    return type(matrix)([[ball if j in columns else 0 for j in indices] for columns in reached])


def _sum(alpha: Sequence[int], beta: Sequence[int]) -> Exponents:
    return tuple(map(operator.add, alpha, beta))


def _log_factorial(k: int) -> int:
    """A lower bound on log₂ k!."""
    return max(int(math.lgamma(k + 1) / math.log(2)) - 1, 0)
