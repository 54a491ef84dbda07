"""The way in to the kernels, which loads NumPy and FLINT only for a table that repays them."""

from collections.abc import Sequence

from ..costs import LONG_ORDER, check_cost

_SMALL_STEPS = 2048


def is_small(length: int, orders: Sequence[int]) -> bool:
    """Whether the generic transform is as fast as any."""
    return length * sum(orders) <= _SMALL_STEPS


def transform_ints(
    values: Sequence[int], orders: Sequence[int], sign: int, modulus: int | None = None
) -> list[int]:
    """The transform of a flat table of ints, over ZZ or modulo n."""
    if LONG_ORDER <= max(orders, default=0) == len(values) - 1:
        from .long_axis import line_transform

        check_cost(len(values), max(map(int.bit_length, values)), orders, modulus)
        return line_transform(len(values), sign, modulus)(list(values))

    from .arrays import transform_list

    return transform_list(values, orders, sign, modulus)
