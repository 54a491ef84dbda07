"""Tables of floats. Each float counts at its exact value, so cancellation loses no digit."""

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Protocol, runtime_checkable

from ..conversion import as_list
from ..errors import StructureError
from ..numerals import is_float, show
from ..registry.names import structure
from ..structures.group import AbelianGroup
from ..structures.monoid import Monoid

_FEWEST_DOUBLES = 256  # a shorter table does not repay loading NumPy


@runtime_checkable
class Doubles(Protocol):
    """A group that transforms finite doubles faster than by converting each one first."""

    def transform_doubles(self, doubles: Any, orders: Sequence[int], sign: int) -> list[Any]:
        """`transform` for a flat list or array of them."""


def transform_exactly(
    table: Any, orders: Sequence[int], group: AbelianGroup[Any], sign: int
) -> list[Any]:
    """The transform of a flat list or array that may hold floats."""
    if isinstance(group, Doubles) and _are_doubles(table):
        return group.transform_doubles(table, orders, sign)
    return group.transform(convert_exactly(as_list(table, "The table"), group), orders, sign)


def transform_rounded(table: Any, orders: Sequence[int], sign: int) -> Any:
    """The exact transform of a flat list or array, rounded once to doubles: a list or an array."""
    rationals: Any = structure("QQ")
    try:
        if _are_doubles(table):
            return rationals.transform_rounded(table, orders, sign)
        exact = transform_exactly(table, orders, rationals, sign)
        return [int(x.numerator) / int(x.denominator) for x in exact]  # Python rounds to nearest
    except OverflowError:
        raise StructureError(
            'An entry of the result is too large for a float. For its exact value use over="QQ".'
        ) from None


def convert_exactly(values: Sequence[Any], group: Monoid[Any]) -> list[Any]:
    """`convert_all`, with each float at its exact value."""
    try:
        return group.convert_all(values)
    except StructureError:
        return group.convert_all([_exact(value, group) for value in values])


def _exact(value: Any, group: Monoid[Any]) -> Any:
    if type(value) in (list, tuple) and group.scalars != group:
        return [_exact(coordinate, group) for coordinate in value]
    if not is_float(value):
        return value
    if not hasattr(value, "as_integer_ratio") or value != value or abs(value) == math.inf:
        raise _no_rational(value)
    number = Fraction(*map(int, value.as_integer_ratio()))
    # Modulo 7, say, the exact value of 0.1 would be unrelated to 1/10.
    if number.denominator != 1 and not getattr(group.scalars, "contains_rationals", False):
        raise StructureError(f"The float {show(value)} is not an element of {group}.")
    return number


def _are_doubles(table: Any) -> bool:
    """Whether the table is long, and doubles hold its entries exactly. NaN and ∞ are refused."""
    if len(table) < _FEWEST_DOUBLES:
        return False
    if hasattr(table, "dtype"):
        if table.dtype.kind != "f" or table.dtype.itemsize > 8:
            return False
        finite = sys.modules["numpy"].isfinite(table)
        if not finite.all():
            raise _no_rational(float(table[finite.argmin()]))
        return True
    kinds = set(map(type, table))
    if not all(kind is int or issubclass(kind, float) for kind in kinds):
        return False
    if int in kinds and any(type(x) is int and abs(x) > 2**53 for x in table):
        return False
    if not all(map(math.isfinite, table)):
        raise _no_rational(next(x for x in table if not math.isfinite(x)))
    return True


def _no_rational(value: object) -> StructureError:
    return StructureError(f"The table holds {show(value)}, which has no exact rational value.")
