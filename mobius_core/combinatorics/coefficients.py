"""Pow_m, Cov_m and Part_m: how many Boolean terms on the slots of γ have the profile κ.

The number of maps m is how deep κ nests.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import comb, factorial, prod
from typing import TypeGuard

from .indices import Index, MultiIndex, binomial, leaf_counts, multi_indices, multiplicities


def power_coefficient(orders: Sequence[int], index: Index) -> int:
    """Pow_m(γ, κ) = Π_λ C(Pow_{m−1}(γ, λ), κ(λ)), where Pow_0(γ, i) = γ_i.

    Args:
        orders: The multi-index γ.
        index: The profile κ, as nested sorted tuples of directions.

    Examples:
        >>> from mobius_core.combinatorics import power_coefficient
        >>> power_coefficient([3], ((0,), (0,)))  # choose two of the three one-point sets
        3
    """
    return prod(
        comb(orders[member] if _is_leaf(member) else power_coefficient(orders, member), n)
        for member, n in multiplicities(index)
    )


def covering_coefficient(orders: Sequence[int], index: Index) -> int:
    """Cov_m(γ, κ) = Σ_{β ≤ γ} ± C(γ, β) · Pow_m(β, κ): the cross recursion.

    Args:
        orders: The multi-index γ.
        index: The profile κ, as nested sorted tuples of directions.

    Examples:
        >>> from mobius_core.combinatorics import covering_coefficient
        >>> covering_coefficient([2], ((0,), (0, 0)))  # {{1}, {1,2}} and {{2}, {1,2}}
        2
    """
    return _sieve(orders, index, lambda beta: power_coefficient(beta, index))


def covering_coefficient_by_levels(orders: Sequence[int], index: Index) -> int:
    """Cov_m(γ, κ) from Cov_{m−1}: the level recursion. Slower than `covering_coefficient`.

    Args:
        orders: The multi-index γ.
        index: The profile κ, as nested sorted tuples of directions.

    Examples:
        >>> from mobius_core.combinatorics import covering_coefficient_by_levels
        >>> covering_coefficient_by_levels([2], ((0,), (0, 0)))
        2
    """
    if not index or _is_leaf(index[0]):
        return int(leaf_counts(index, len(orders)) == tuple(orders))

    def available(beta: MultiIndex, member: Index) -> int:
        return sum(
            binomial(beta, alpha) * covering_coefficient_by_levels(alpha, member)
            for alpha in multi_indices(beta)
        )

    members = multiplicities(index)
    return _sieve(orders, index, lambda beta: prod(comb(available(beta, m), n) for m, n in members))


def partition_coefficient(orders: Sequence[int], index: Index) -> int:
    """Part_m(γ, κ) = γ!/|Aut κ| if the leaves of κ add up to γ, and otherwise 0.

    Args:
        orders: The multi-index γ.
        index: The profile κ, as nested sorted tuples of directions.

    Examples:
        >>> from mobius_core.combinatorics import partition_coefficient
        >>> partition_coefficient([3], ((0,), (0, 0)))  # the 3 of 3·f''·g'·g''
        3
    """
    if leaf_counts(index, len(orders)) != tuple(orders):
        return 0
    return prod(map(factorial, orders)) // _automorphisms(index)


def signed_binomials(
    orders: Sequence[int], least: Sequence[int]
) -> Iterator[tuple[MultiIndex, int]]:
    """Each β from `least` to γ, with (−1)^|γ − β| · C(γ, β)."""
    orders = list(map(int, orders))  # NumPy's would wrap around
    for beta in product(*(range(low, high + 1) for low, high in zip(least, orders))):
        yield beta, (-1) ** (sum(orders) - sum(beta)) * binomial(orders, beta)


def _sieve(orders: Sequence[int], index: Index, count: Callable[[MultiIndex], int]) -> int:
    # Nothing has the profile κ on slots that lack one of its directions.
    least = [min(n, 1) for n in leaf_counts(index, len(orders))]
    return sum(factor * count(beta) for beta, factor in signed_binomials(orders, least))


def _automorphisms(index: Index) -> int:
    """|Aut κ| = Π_λ κ(λ)! · |Aut λ|^κ(λ), which unrolls the level recursion of Part_m."""
    return prod(
        factorial(n) * (1 if _is_leaf(member) else _automorphisms(member) ** n)
        for member, n in multiplicities(index)
    )


def _is_leaf(member: object) -> TypeGuard[int]:
    """Whether a member of an index is a direction, as an integer of any library."""
    return hasattr(member, "__index__")
