"""The terms of the product rules: each direction is dealt out to the factors on its own."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product
from math import comb, factorial, prod

from .counts import count_products
from .indices import MultiIndex, checked_request, index_of
from .listing import check_listing
from .profiles import Profile


def product_profiles(
    orders: Iterable[int], factors: int = 2, *, disjoint: bool = False, taylor: bool = False
) -> Iterator[Profile]:
    """The ordered coverings of γ by one α_a for each factor, as (index, weight, coefficient).

    The index lists the directions of each α_a, which may be none. The lowest weight comes first;
    then terms go by the weight in each direction, and then by how it is dealt, most to the left
    factor first.

    Args:
        orders: The multi-index γ.
        factors: The number of factors.
        disjoint: Gives the ordered partitions, Σ α_a = γ, with multinomial coefficients.
        taylor: Gives the Taylor form, whose terms need not cover γ. With `disjoint`, those are the
            terms of the derivatives of every order up to γ.

    Examples:
        >>> from mobius_core.combinatorics import product_profiles
        >>> list(product_profiles([1]))  # Δ(f·g) = Δf·g + f·Δg + Δf·Δg
        [(((0,), ()), 1, 1), (((), (0,)), 1, 1), (((0,), (0,)), 2, 1)]
    """
    orders, factors = checked_request(orders, factors)

    def count(gamma: MultiIndex) -> int:
        return count_products(gamma, factors, disjoint=disjoint, taylor=taylor)

    @cache
    def deals(order: int, weight: int) -> list[tuple[MultiIndex, int]]:
        """The ways to deal so many of a direction's slots, each with its coefficient."""
        shares = reversed(list(_compositions(weight, [0] * factors, [order] * factors)))
        if taylor and not disjoint:
            return [(share, prod(comb(order, n) for n in share)) for share in shares]
        if disjoint:
            return [(s, factorial(weight) // prod(map(factorial, s))) for s in shares]
        return [(share, _ordered_coverings(order, share)) for share in shares]

    def profiles() -> Iterator[Profile]:
        least = [0] * len(orders) if taylor else orders
        most = [order * (1 if disjoint else factors) for order in orders]
        for weight in range(sum(least), sum(most) + 1):
            for weights in _compositions(weight, least, most):
                for choice in product(*map(deals, orders, weights)):
                    alphas = zip(*(share for share, _ in choice)) if orders else [()] * factors
                    yield tuple(map(index_of, alphas)), weight, prod(n for _, n in choice)

    check_listing(count, orders, "terms in the product rule")
    return profiles()


def _compositions(total: int, least: Sequence[int], most: Sequence[int]) -> Iterator[MultiIndex]:
    """The tuples between `least` and `most` with that sum, in lexicographic order."""
    if len(least) <= 1:
        yield (total,) * len(least)
        return
    half = len(least) // 2  # halving keeps the recursion shallow
    low = max(sum(least[:half]), total - sum(most[half:]))
    high = min(sum(most[:half]), total - sum(least[half:]))
    yield from sorted(
        left + right
        for part in range(low, high + 1)
        for left, right in product(
            _compositions(part, least[:half], most[:half]),
            _compositions(total - part, least[half:], most[half:]),
        )
    )


def _ordered_coverings(slots: int, sizes: Sequence[int]) -> int:
    """In how many ways subsets of these sizes, one after another, cover the slots."""
    ways, later = {0: 1}, sum(sizes)  # by the number of slots covered so far
    for size in sizes:
        later -= size
        ways = {
            union: sum(
                count * comb(slots - covered, union - covered) * comb(covered, union - size)
                for covered, count in ways.items()
                if covered <= union
            )
            for union in range(
                max(size, slots - later, min(ways)), min(max(ways) + size, slots) + 1
            )
        }
    return ways[slots]
