"""The classical chain rule for scalar maps, where a term is a monomial in their derivatives."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from . import costs
from .coefficients import partition_coefficient
from .indices import Index, MultiIndex, multiplicities
from .listing import check_listing
from .profiles import Profile, partition_profiles
from .scalar_counts import count_bell, count_scalar
from .search import UNBOUNDED, Search

Factor = tuple[int, Index | int, int]  # the map's depth, which derivative, and the exponent


def scalar_factors(index: Index, maps: int) -> list[Factor]:
    """The monomial of an index, from the outermost map in, and lower derivatives first.

    A derivative is an order; but for the innermost map a tuple of directions.
    """
    factors: list[Factor] = []
    members = [index]
    for depth in range(maps - 1):
        factors += [(depth, *run) for run in multiplicities(tuple(sorted(map(len, members))))]
        members = [inner for member in members for inner in member]
    members.sort()
    members.sort(key=len)
    return factors + [(maps - 1, *run) for run in multiplicities(tuple(members))]


def scalar_profiles(orders: MultiIndex, maps: int) -> Iterator[Profile]:
    """One partition profile for each monomial, with the coefficients of all that share it.

    A term with b derivatives of the innermost map holds the b-th derivative of the rest of the
    chain, a function of one variable. So a monomial is a profile for two maps, then a partition of
    its number of blocks, and so on outwards; and they come in that order.
    """
    if maps <= 2 or not any(orders):
        return partition_profiles(orders, maps)
    check_listing(lambda gamma: count_scalar(gamma, maps), orders, "terms for scalar maps")
    groupings = cache(lambda members: list(partition_profiles([members])))

    def outwards(profiles: Iterable[Profile]) -> Iterator[Profile]:
        for members, weight, coefficient in profiles:
            for grouping, _, ways in groupings(len(members)):
                remaining = iter(members)
                groups = sorted([tuple(islice(remaining, len(block))) for block in grouping])
                yield tuple(groups), weight, coefficient * ways

    profiles = partition_profiles(orders)
    for _ in range(maps - 2):
        profiles = outwards(profiles)
    return profiles


def bell_profiles(n: int, blocks: int) -> Iterator[Profile]:
    """The terms of the partial Bell polynomial: the profiles of (n) with so many blocks.

    Take one leaf out of each block, and a partition of n − blocks into at most that many blocks
    remains. We list those, and put the leaves back.
    """
    spare, count = n - blocks, count_bell(n, blocks)
    costs.check_bell_listing(n, blocks, count)
    if not count:
        return iter([])
    rests = Search((spare,), [blocks, UNBOUNDED]).indices((spare,), spare) if spare else [((), 1)]
    indices = (((0,),) * (blocks - len(r)) + tuple([(0, *block) for block in r]) for r, _ in rests)
    return ((index, n, partition_coefficient([n], index)) for index in indices)
