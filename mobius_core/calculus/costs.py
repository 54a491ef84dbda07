"""What grids, differences and degrees cost. Each check refuses work that is past the limits."""

from collections.abc import Sequence
from typing import Any

from ..bounds import check_bits, check_limit, check_memory, check_steps
from ..combinatorics.indices import grid_size
from ..numerals import show
from ..structures.group import AbelianGroup
from ..structures.monoid import Monoid

_BOOKKEEPING = 200  # bytes for each entry of a table, in copies and in lists of positions


def check_grid(orders: Sequence[int]) -> None:
    advice = "To group equal directions pass orders."
    check_limit("entries", grid_size(orders), "The directions span a grid of {} points", advice)
    check_limit("degree", max(orders, default=0), "One direction is repeated {} times")


def check_binomials(order: int) -> None:
    """One row of Pascal's triangle."""
    check_bits(order, "A binomial coefficient")
    check_steps(order**2 // 32, "The binomial coefficients")


def check_all_values(domain: Any, codomain: Monoid[Any]) -> None:
    """The table of a map on a finite group."""
    size = domain.cardinality()
    check_limit("entries", size, f"The degree needs all {{}} values on {show(domain)}")
    check_memory(codomain.footprint(codomain.zero()) + _BOOKKEEPING, size)


def check_all_differences(group: Any, orders: Sequence[int]) -> None:
    """The table of differences that shows a degree."""
    size = grid_size(orders)
    check_limit("entries", size, "The degree needs a table of {} differences")
    check_memory(group.footprint(group.zero()) + _BOOKKEEPING, size)
    if type(group.scalars).transform is AbelianGroup.transform:
        what = f"The degree takes {{}} steps, since {show(group)} has no fast transform"
        check_limit("steps", size * sum(orders) // 2, what)
