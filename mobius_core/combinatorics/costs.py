"""What it costs to count terms. Each check refuses a count that is past the limits."""

from collections import Counter
from collections.abc import Sequence
from math import comb, isqrt, prod

from ..bounds import check_bits, check_bytes, check_limit, check_steps
from .indices import MultiIndex, grid_size
from .search import UNBOUNDED

_PASS = 50  # the steps of one pass through a loop over long integers


def check_passes(passes: int) -> None:
    """A count that makes so many passes through a loop."""
    check_steps(_PASS * passes, "Counting")


def check_members(gamma: MultiIndex, members: int) -> None:
    """Listing the members that a profile may have, each with the number of its copies."""
    # On an axis of order n those numbers include every C(n, j): over n²/2 bits together.
    check_bits(max(members, max(gamma) ** 2 // 2), "The count")
    check_steps(max(_PASS, max(gamma) ** 2 // 32) * members * grid_size(gamma), "Counting")


def check_choices(gamma: MultiIndex, copies: Sequence[int]) -> None:
    """Choosing how many copies of each member to take."""
    bits = sum(n.bit_length() for n in copies)
    check_bits(bits, "The count")
    check_steps(bits // 16 * len(copies) * grid_size(gamma), "Counting")


def check_subsets(members: int, most: int, sets: int) -> None:
    """Adding to each of so many `sets` at most so many of the `members`."""
    check_bits(most * members.bit_length(), "The count")
    check_passes(most * sets)


def check_triangle(points: int, repeats: int = 1) -> None:
    """A triangle of numbers such as Stirling's, whose entries grow with its rows."""
    check_steps(points**3 * repeats // 2, "Counting")


def check_integer_partitions(n: int, maps: int) -> None:
    check_passes(n * (isqrt(n) + (maps - 2) * n // 4))


def check_euler_transforms(gamma: MultiIndex, transforms: int) -> None:
    splits = prod(comb(order + times, times) for order, times in Counter(gamma).items())
    check_passes(splits**2 * len(gamma) * transforms)


def check_pruned_count(points: int, degrees: Sequence[int], max_weight: int, heaviest: int) -> None:
    """That count tabulates sets of members by their weight and size, where those are bounded."""
    sizes = max((d for d in degrees if d < min(max_weight, heaviest)), default=1)
    weights = 1 if max_weight == UNBOUNDED else max_weight
    table = sizes * weights * max(sizes, weights) * weights.bit_length()
    check_passes(points * len(degrees) * table)


def check_bell_listing(n: int, blocks: int, count: int) -> None:
    """Listing the `count` terms of the partial Bell polynomial B_(n,blocks)."""
    check_limit("terms", count, f"The Bell polynomial B_({n},{blocks}) has {{}} terms")
    spare = max(n - blocks, 0)
    size = spare**2 * min(blocks - 1, 1) * (4 + 100 * (min(blocks, spare) - 2))
    check_bytes(size if count else 0, "Listing the terms")
