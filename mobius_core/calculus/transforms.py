"""A table of values and its table of differences are one Möbius transform apart."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any, overload

from ..bounds import check_limit, check_memory, describe_size
from ..combinatorics.indices import MultiIndex, checked_orders, grid_size
from ..errors import InputError, StructureError
from ..numerals import is_float, show
from ..registry.inference import infer, structure_of
from ..registry.names import StructureLike, structure
from ..structures.group import AbelianGroup
from ..structures.monoid import E, Monoid

if TYPE_CHECKING:
    from numpy.typing import NDArray

Orders = Sequence[int] | None

_CHUNK = 4096
_LEAST_BYTES = 48  # an item that is made on the fly, with what the allocator adds


@overload
def mobius_transform(  # type: ignore[overload-overlap]  # an array is iterable too
    table: NDArray[Any], orders: Orders = None, *, over: StructureLike | None = None
) -> NDArray[Any]: ...
@overload
def mobius_transform(
    table: Iterable[object], orders: Orders = None, *, over: Monoid[E]
) -> list[E]: ...
@overload
def mobius_transform(
    table: Iterable[object], orders: Orders = None, *, over: str | None = None
) -> list[Any]: ...
def mobius_transform(
    table: Iterable[object], orders: Orders = None, *, over: StructureLike | None = None
) -> list[Any] | NDArray[Any]:
    """From values to differences: entry α becomes Σ_{β ≤ α} (−1)^|α − β| · C(α, β) · table[β].

    On a cube of k directions it takes k·2^(k−1) subtractions.

    Args:
        table: A list or a NumPy array; the result is a new one. In a flat table direction 0
            varies fastest. In an array of several axes, axis i is direction i.
        orders: The grid has orders[i] + 1 entries along direction i. By default it is a cube.
        over: The group; by default that of the entries. With it, floats count at their exact value.

    Examples:
        >>> mc.mobius_transform([1, 4, 9, 16])  # the last is 16 − 9 − 4 + 1
        [1, 3, 8, 4]
        >>> mc.mobius_transform([0, 1, 8, 27], orders=[3])  # the differences of n³ at 0
        [0, 1, 6, 6]
    """
    return _transform(table, orders, over, -1)


@overload
def zeta_transform(  # type: ignore[overload-overlap]  # an array is iterable too
    table: NDArray[Any], orders: Orders = None, *, over: StructureLike | None = None
) -> NDArray[Any]: ...
@overload
def zeta_transform(
    table: Iterable[object], orders: Orders = None, *, over: Monoid[E]
) -> list[E]: ...
@overload
def zeta_transform(
    table: Iterable[object], orders: Orders = None, *, over: str | None = None
) -> list[Any]: ...
def zeta_transform(
    table: Iterable[object], orders: Orders = None, *, over: StructureLike | None = None
) -> list[Any] | NDArray[Any]:
    """From differences to values: entry α becomes Σ_{β ≤ α} C(α, β) · table[β].

    It is the inverse of `mobius_transform`.

    Args:
        table: A list or a NumPy array of differences, laid out as for `mobius_transform`.
        orders: The grid has orders[i] + 1 entries along direction i. By default it is a cube.
        over: The group; by default that of the entries. With it, floats count at their exact value.

    Examples:
        >>> mc.zeta_transform([1, 3, 8, 4])
        [1, 4, 9, 16]
    """
    return _transform(table, orders, over, +1)


def table_orders(length: int, orders: Iterable[int] | None) -> MultiIndex:
    """The orders of the grid that a flat table fills: those given, or a cube's."""
    if not length:
        raise InputError("The table is empty. It needs at least one entry.")
    check_limit("entries", length, "The table has {} entries")
    if orders is None:
        if length & (length - 1):
            raise InputError(
                f"The table has {length:,} entries, which is no power of two, so it fills no cube. "
                f"For one long axis pass orders=[{length - 1}] or --orders {length - 1}."
            )
        return (1,) * (length.bit_length() - 1)
    orders = checked_orders(orders)
    if grid_size(orders) != length:
        raise InputError(
            f"A grid of orders {show(list(orders))} has {describe_size(grid_size(orders))} "
            f"entries, but the table has {length:,}."
        )
    return orders


def array_orders(array: NDArray[Any], orders: Iterable[int] | None) -> MultiIndex:
    """The orders of an array whose axis i is direction i. Any that are given must be those."""
    own = tuple(length - 1 for length in array.shape)
    if orders is not None and checked_orders(orders) != own:
        raise InputError(f"An array of shape {array.shape} has the orders {own}.")
    return own


def as_list(values: Iterable[Any], what: str) -> Sequence[Any]:
    """An ordered collection as a sequence. Text, sets and mappings are refused.

    Args:
        values: A caller's argument. An iterator is read to its end, or to the limit on memory.
        what: The argument's name, as the subject of a refusal.

    Examples:
        >>> as_list((n * n for n in range(4)), "The table")
        [0, 1, 4, 9]
    """
    if isinstance(values, str | Set | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {show(values)}.")
    if isinstance(values, range) and values[sys.maxsize :]:  # `len` would overflow
        check_limit("entries", math.inf, f"{what} has {{}} entries")
    if isinstance(values, list | tuple | range):
        return values
    items: list[Any] = []
    remaining = iter(values)
    while chunk := list(islice(remaining, _CHUNK)):  # it may never end
        items += chunk
        check_memory(max(sys.getsizeof(chunk[-1]), _LEAST_BYTES), len(items))
    return items


def _transform(
    table: Iterable[object], orders: Orders, over: StructureLike | None, sign: int
) -> list[Any] | NDArray[Any]:
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(table, numpy.ndarray):
        return _transform_array(numpy, table, orders, over, sign)
    values = as_list(table, "The table")
    orders = table_orders(len(values), orders)
    # Try the group that was named, or ZZ if the first entry is an int. That is right for most
    # tables, and looking at the type of every entry first would add a third to the time.
    if over is not None or type(values[0]) is int:
        with suppress(StructureError):
            group = structure_of(values[0]) if over is None else structure(over)
            return _group(group).transform_values(values, orders, sign)
    group, elements = infer(values) if over is None else _convert(values, structure(over))
    return _group(group).transform(elements, orders, sign)


def _transform_array(
    numpy: Any, array: NDArray[Any], orders: Orders, over: StructureLike | None, sign: int
) -> NDArray[Any]:
    if hasattr(array, "mask") and array.mask.any():
        raise InputError("The array has masked entries. A table must be complete.")
    if array.dtype.kind in "mMV":
        raise StructureError(f"An array of {array.dtype} is no table of numbers.")
    array = numpy.asarray(array)
    if array.ndim > 1 and array.size:
        orders = array_orders(array, orders)[::-1]  # flattening makes the last axis the fastest
    orders = table_orders(array.size, orders)
    flat = array.reshape(-1)
    if flat.dtype.kind in "iub":
        group = structure_of(0) if over is None else structure(over)
    else:
        values = flat.tolist()
        group, elements = infer(values) if over is None else _convert(values, structure(over))
        flat = numpy.fromiter(elements, dtype=object, count=len(elements))
    result: NDArray[Any] = _group(group).transform_array(flat, orders, sign)
    return result.reshape(array.shape)


def _group(over: Monoid[Any]) -> AbelianGroup[Any]:
    return over.require(AbelianGroup, "A transform")


def _convert(values: Sequence[Any], group: Monoid[Any]) -> tuple[Monoid[Any], list[Any]]:
    try:
        return group, group.convert_all(values)
    except StructureError:
        return group, group.convert_all([_exact(value, group) for value in values])


def _exact(value: Any, group: Monoid[Any]) -> Any:
    """An entry of a table, with each float in it at its exact value."""
    if type(value) in (list, tuple) and group.scalars != group:
        return [_exact(coordinate, group) for coordinate in value]
    if not is_float(value):
        return value
    if not hasattr(value, "as_integer_ratio") or not math.isfinite(value):
        raise StructureError(f"The table holds {show(value)}, which has no exact rational value.")
    number = Fraction(*map(int, value.as_integer_ratio()))
    # Modulo 7, say, the exact value of 0.1 would be unrelated to 1/10.
    if number.denominator != 1 and not getattr(group.scalars, "contains_rationals", False):
        raise StructureError(f"The float {show(value)} is not an element of {group}.")
    return number
