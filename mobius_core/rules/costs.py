"""How many values of a map the rules need. Each check refuses a number past the limits."""

from ..bounds import check_limit
from ..combinatorics.indices import MultiIndex
from ..combinatorics.scalar_counts import count_partitions_by_blocks


def check_values(count: int) -> None:
    check_limit("entries", count, "The terms need at least {} values of one map")


def check_shifted_cubes(orders: MultiIndex) -> None:
    """A partition into r blocks needs the outer map on a cube of 2^r points."""
    calls = sum(n << r for r, n in enumerate(count_partitions_by_blocks(orders)))
    check_limit("entries", calls, "The terms need {} values of the outer map")
