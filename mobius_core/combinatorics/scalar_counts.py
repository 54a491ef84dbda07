"""How many terms the rules for scalar maps have: they need the partitions by number of blocks."""

from collections.abc import Sequence
from operator import mul

from . import costs
from .counts import count_partitions, euler_transform, members_below
from .indices import MultiIndex


def count_scalar(orders: MultiIndex, maps: int) -> int:
    """The number of terms of `scalar_profiles`."""
    if maps <= 2:
        return count_partitions(orders, maps)
    costs.check_passes(sum(orders) ** 2 * (maps - 1))
    by_blocks = count_partitions_by_blocks(tuple(filter(None, orders)))
    for _ in range(maps - 2):
        by_blocks = _regroup(by_blocks)
    return sum(by_blocks)


def count_bell(n: int, blocks: int) -> int:
    """The number of terms of `bell_profiles`."""
    if not 0 < blocks <= n:
        return int(blocks == n)
    spare = n - blocks
    if blocks >= spare:
        return count_partitions([spare])
    costs.check_passes(spare * blocks)
    within = [1] + [0] * spare
    for part in range(1, blocks + 1):
        _admit_part(within, part)
    return within[spare]


def count_partitions_by_blocks(gamma: MultiIndex) -> list[int]:
    """The number of partition profiles with 0, 1, 2, … blocks, for positive orders."""
    points = sum(gamma)
    if len(gamma) <= 1:
        return _regroup([0] * points + [1])
    if max(gamma) == 1:
        costs.check_triangle(points)
        stirling = [1]
        for _ in gamma:
            stirling = [a + j * b for j, (a, b) in enumerate(zip([0, *stirling], [*stirling, 0]))]
        return stirling
    # Count a partition into j blocks t^j times, for a power of two t above every count. The
    # total then has the counts that we want as its digits in base t.
    gamma, bits = tuple(sorted(gamma)), count_partitions(gamma).bit_length()
    blocks = members_below(gamma, passes=1 + bits * points // 2048)
    packed = euler_transform(blocks, 1 << bits)[gamma]
    return [packed >> bits * j & (1 << bits) - 1 for j in range(points + 1)]


def _regroup(counts: Sequence[int]) -> list[int]:
    """Σ_b counts[b]·p(b, j) for each j, where p(b, j) counts the partitions of b into j parts."""
    costs.check_passes(len(counts) ** 2)
    within = [1] + [0] * len(counts)  # p(b, j) is within[b − j] once parts up to j are admitted
    regrouped = [counts[0]]
    for j in range(1, len(counts)):
        del within[len(counts) - j :]
        _admit_part(within, j)
        regrouped.append(sum(map(mul, counts[j:], within)))
    return regrouped


def _admit_part(partitions: list[int], part: int) -> None:
    """Let the partitions of 0, 1, 2, … that are counted here use one more size of part."""
    for size in range(part, len(partitions)):
        partitions[size] += partitions[size - part]
