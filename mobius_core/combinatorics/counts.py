"""How many terms a rule has, without listing them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import comb, factorial, gcd, isqrt, prod
from operator import mul

from ..bounds import check_bits
from . import costs
from .coefficients import power_coefficient
from .indices import MultiIndex, checked_request, grid_size, leaf_counts
from .search import UNBOUNDED, Search


def count_coverings(orders: Iterable[int], maps: int = 2, *, taylor: bool = False) -> int:
    """The number of m-fold coverings of k points if all orders are 1; else of their profiles.

    Args:
        orders: The multi-index γ.
        maps: The number m of maps.
        taylor: Counts all nested indices instead, covering or not, the empty one included.

    Examples:
        >>> from mobius_core.combinatorics import count_coverings
        >>> [count_coverings([1] * k) for k in (1, 2, 3, 4)]
        [1, 5, 109, 32297]
    """
    orders, maps = checked_request(orders, maps)
    gamma = tuple(filter(None, orders))
    if maps == 1 or not gamma:
        return grid_size(gamma) if taylor else 1
    if max(gamma) == 1:
        return count_boolean(len(gamma), [UNBOUNDED] * maps, UNBOUNDED, taylor)
    return _count_choices(gamma, _members(gamma, maps - 1), taylor)


def _members(gamma: MultiIndex, maps: int) -> list[tuple[MultiIndex, int]]:
    """For each nonempty profile of so many maps: its leaves, and how many copies of it exist."""
    costs.check_members(gamma, count_coverings(gamma, maps, taylor=True) - 1)
    search, nothing = Search(gamma, [UNBOUNDED] * maps), (0,) * len(gamma)
    return [
        (leaf_counts(member, len(gamma)), power_coefficient(gamma, member))
        for weight in range(1, search.heaviest[-1] + 1)
        for member, _ in search.indices(nothing, weight)
    ]


def _count_choices(gamma: MultiIndex, members: list[tuple[MultiIndex, int]], taylor: bool) -> int:
    """The ways to take copies of the members so that their leaves cover γ; or all ways."""
    costs.check_choices(gamma, [available for _, available in members])
    nothing = (0,) * len(gamma)
    ways = {nothing if taylor else gamma: 1}  # by the leaves that are still needed
    for leaves, available in members:
        ways = _with_copies(ways, leaves, available)
    return ways[nothing]


def count_partitions(orders: Iterable[int], maps: int = 2) -> int:
    """The number of m-fold partitions of k points if all orders are 1; else of their profiles.

    Args:
        orders: The multi-index γ.
        maps: The number m of maps.

    Examples:
        >>> from mobius_core.combinatorics import count_partitions
        >>> count_partitions([1, 1, 1, 1]), count_partitions([4])
        (15, 5)
    """
    orders, maps = checked_request(orders, maps)
    gamma = tuple(sorted(filter(None, orders)))
    if maps == 1 or not gamma:
        return 1
    if gamma[-1] == 1:
        return _count_set_partitions(len(gamma), maps)
    if len(gamma) == 1:
        return _count_integer_partitions(gamma[0], maps)
    counts = members_below(gamma, passes=maps - 1)
    for _ in range(maps - 1):
        counts = euler_transform(counts)
    return counts[gamma]


def count_products(
    orders: Iterable[int], factors: int = 2, *, disjoint: bool = False, taylor: bool = False
) -> int:
    """The number of terms of `product_profiles`. Each direction is dealt out on its own.

    Args:
        orders: The multi-index γ.
        factors: The number of factors.
        disjoint: Counts the terms of Leibniz's rule for derivatives.
        taylor: Counts those of the Taylor form.

    Examples:
        >>> from mobius_core.combinatorics import count_products
        >>> count_products([1, 1]), count_products([1, 1], disjoint=True)
        (9, 4)
    """
    orders, r = checked_request(orders, factors)
    check_bits(sum((n + 1).bit_length() * r for n in orders), "The count")
    if disjoint:
        return prod(comb(n + r, r) if taylor else comb(n + r - 1, n) for n in orders)
    return prod((n + 1) ** r - (0 if taylor else comb(n + r - 1, r)) for n in orders)


def count_boolean(points: int, degrees: Sequence[int], max_weight: int, taylor: bool) -> int:
    """The coverings within these bounds, by inclusion and exclusion over the points covered."""

    def indices_on(size: int) -> int:
        # With no bound on the weight we need not track it, so every point gets the weight 0.
        by_weight = {int(max_weight < UNBOUNDED): size}
        for degree in reversed(degrees):
            by_weight = _nonempty_subsets(by_weight, degree, max_weight)
        return sum(by_weight.values())

    if taylor:
        return 1 + indices_on(points)
    return sum((-1) ** j * comb(points, j) * indices_on(points - j) for j in range(points))


def count_pruned(points: int, degrees: Sequence[int], max_weight: int | None, taylor: bool) -> int:
    """`count_boolean`, within the limits, for a `max_weight` that may be none or out of reach."""
    heaviest = Search((1,) * points, degrees).heaviest[-1]
    weight = UNBOUNDED if max_weight is None or max_weight >= heaviest else max_weight
    costs.check_pruned_count(points, degrees, weight, heaviest)
    return count_boolean(points, degrees, weight, taylor)


def _nonempty_subsets(members: dict[int, int], most: int, max_weight: int) -> dict[int, int]:
    """How many nonempty sets of at most `most` members have each weight.

    `members` says how many members have each weight, and a set weighs the sum of its members.
    """
    is_limited = most < min(sum(members.values()), max_weight)
    if max_weight == UNBOUNDED and not is_limited:
        check_bits(members[0], "The count")
        return {0: (1 << members[0]) - 1}
    sets = Counter({(0, 0): 1})  # by size (if that is limited) and weight
    for weight, supply in members.items():
        taken = min(supply, most, max_weight // weight if weight else most)
        costs.check_subsets(supply, taken, len(sets))
        choices = [comb(supply, n) for n in range(taken + 1)]
        for (size, total), ways in list(sets.items()):
            for n in range(1, min(taken, most - size) + 1):
                if total + n * weight > max_weight:
                    break
                sets[size + n * is_limited, total + n * weight] += ways * choices[n]
    by_weight = Counter({0: -1})
    for (_, total), ways in sets.items():
        by_weight[total] += ways
    return by_weight


def _with_copies(
    ways: dict[MultiIndex, int], leaves: MultiIndex, available: int
) -> dict[MultiIndex, int]:
    """Take 0 to `available` copies of one more member."""
    result: Counter[MultiIndex] = Counter()
    for need, count in ways.items():
        for choices_left in range(available + 1, 0, -1):
            after = tuple(max(a - b, 0) for a, b in zip(need, leaves))
            if after == need:
                result[need] += count * choices_left
                break
            result[need] += count
            need = after
    return result


def _count_set_partitions(points: int, maps: int) -> int:
    costs.check_triangle(points, maps - 1)
    counts = [1] * (points + 1)
    for _ in range(maps - 1):
        blocks, counts, row = counts[1:], [1], [1]
        for _ in range(points):  # choose the block of the first point; `row` is Pascal's
            counts.append(sum(c * b * rest for c, b, rest in zip(row, blocks, reversed(counts))))
            row = [a + b for a, b in zip([0, *row], [*row, 0])]
    return counts[points]


def _count_integer_partitions(n: int, maps: int) -> int:
    """Euler's pentagonal recurrence for two maps, and his transform for each further one."""
    costs.check_integer_partitions(n, maps)
    pentagonal = [(j * (3 * j + s) // 2, j % 2) for j in range(1, isqrt(n) + 2) for s in (-1, 1)]
    counts = [1]
    for size in range(1, n + 1):
        counts.append(sum(counts[-g] if odd else -counts[-g] for g, odd in pentagonal if g <= size))
    for _ in range(maps - 2):
        logarithm = [0] * n
        for d in range(1, n + 1):
            logarithm[d - 1 :: d] = [c + d * counts[d] for c in logarithm[d - 1 :: d]]
        counts = [1]
        for size in range(1, n + 1):
            counts.append(sum(map(mul, logarithm, reversed(counts))) // size)
    return counts[n]


def members_below(gamma: MultiIndex, passes: int) -> dict[MultiIndex, int]:
    """The start for so many passes of `euler_transform`: one block for each sorted β ≤ γ."""
    costs.check_euler_transforms(gamma, passes)
    return dict.fromkeys(sorted({part for part, _, _ in _splits(gamma)}, key=sum), 1)


def euler_transform(members: dict[MultiIndex, int], t: int = 1) -> dict[MultiIndex, int]:
    """From the number of members with each leaf vector to that of their multisets.

    A multiset of j members counts t^j times.
    """
    logarithm = {
        beta: sum(
            sum(beta) // d * t**d * members[tuple(b // d for b in beta)]
            for d in range(1, gcd(*beta) + 1)
            if gcd(*beta) % d == 0
        )
        for beta in members
    }
    counts: dict[MultiIndex, int] = {(): 1}
    for gamma in filter(None, members):
        parts = (n * logarithm[part] * counts[rest] for part, rest, n in _splits(gamma) if part)
        counts[gamma] = sum(parts) // sum(gamma)
    return counts


def _splits(gamma: MultiIndex) -> Iterator[tuple[MultiIndex, MultiIndex, int]]:
    """γ = β + rest, up to the order of directions, with the number of such splits."""
    groups = [
        [
            (part, [order - n for n in part], _arrangements(part))
            for part in combinations_with_replacement(range(order + 1), times)
        ]
        for order, times in Counter(gamma).items()
    ]
    for choice in product(*groups):
        parts, rests, counts = zip(*choice)
        part, rest = (sorted(n for ns in side for n in ns if n) for side in (parts, rests))
        yield tuple(part), tuple(rest), prod(counts)


def _arrangements(part: MultiIndex) -> int:
    return factorial(len(part)) // prod(factorial(part.count(n)) for n in set(part))
