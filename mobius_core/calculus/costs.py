"""What grids, differences and degrees cost. Each check refuses work that is past the limits."""

from collections.abc import Sequence
from typing import Any

from ..bounds import check_bits, check_bytes, check_limit, check_steps
from ..combinatorics.indices import grid_size
from ..errors import MobiusError
from ..maps.map import Map
from ..numerals import show
from ..structures.columns import Columns, columns_of
from ..structures.group import AbelianGroup
from ..structures.monoid import Monoid
from ..structures.product import DirectProduct
from ..structures.units import Units

_BOOKKEEPING = 200  # bytes for each entry of a list, in copies and in lists of weights
_COPIES = 8  # of a packed table


def check_grid(size: int, orders: Sequence[int]) -> None:
    advice = "To group equal directions pass orders."
    check_limit("entries", size, "The directions span a grid of {} points", advice)
    check_limit("degree", max(orders, default=0), "One direction is repeated {} times")


def check_binomials(order: int) -> None:
    """One row of Pascal's triangle."""
    if order > 1:
        check_bits(order, "A binomial coefficient")
        check_steps(order**2 // 32, "The binomial coefficients")


def check_sampled_values(links: Sequence[Map], points: list[Any], size: int) -> None:
    """The table of each link of a chain, from its values on a few of the `size` points."""
    for link in reversed(links):
        try:
            points = link.apply_all(points)
        except MobiusError:
            return  # the run itself names the first point that fails
        ring = columns_of(link.codomain, size)
        entries = sorted(ring.footprint(ring.from_list([a])) for a in points)
        # The two longest may be rare exceptions, so they count for nothing.
        check_bytes(size * sum(entries[:-2]) // len(entries))


def check_all_values(domain: Any, codomain: Monoid[Any], is_columnar: bool) -> None:
    """The table of a map on a finite group. Unless it runs on columns, each value is an object."""
    size = domain.cardinality()
    check_limit("entries", size, f"The degree needs all {{}} values on {show(domain)}")
    _check_copies(columns_of(codomain, size) if is_columnar else Columns(codomain), size)


def check_all_differences(group: Any, orders: Sequence[int]) -> None:
    """The table of differences that shows a degree."""
    size = grid_size(orders)
    check_limit("entries", size, "The degree needs a table of {} differences")
    _check_copies(columns_of(group, size), size)
    if _is_slow(group):
        what = f"The degree takes {{}} steps, since {show(group)} has no fast transform"
        check_limit("steps", size * sum(orders) // 2, what)


def has_dear_axes(group: Any) -> bool:
    """Whether the transform along an axis costs the square of its length, in some factor."""
    if isinstance(group, DirectProduct):
        return any(group.for_each_factor(has_dear_axes))
    return isinstance(group, Units) or _is_slow(group)


def _check_copies(ring: Columns, size: int) -> None:
    entry = ring.footprint(ring.zero())
    check_bytes(size * (entry + _BOOKKEEPING if type(ring) is Columns else _COPIES * entry))


def _is_slow(group: Any) -> bool:
    """Whether the group, or a factor of it, has only the generic transform."""
    if isinstance(group, DirectProduct):
        return any(group.for_each_factor(_is_slow))
    return type(group.scalars).transform is AbelianGroup.transform
