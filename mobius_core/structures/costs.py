"""What the default methods of a structure cost, checked against the limits before they start."""

from collections.abc import Sequence

from ..bounds import check_bits, check_limit, check_steps
from ..numerals import exact_number, show

_DIVISION_STEPS = 250
_PRODUCT_STEPS = 100


def check_transform(group: object, length: int, orders: Sequence[int]) -> None:
    check_limit("steps", length * sum(orders) // 2, f"The transform over {group} takes {{}} steps")


def check_unit_transform(group: object, length: int, orders: Sequence[int]) -> None:
    """With one product or quotient at a time, and no columns."""
    check_steps(length * sum(orders) // 2 * _PRODUCT_STEPS, f"The transform over {group}")


def check_counting_units(ring: object, size: int) -> None:
    check_steps(size * _DIVISION_STEPS, f"Counting the units of {show(ring)}")


def check_power(base: object, n: int) -> None:
    """Only the size of a power of a rational number can be foreseen."""
    if number := exact_number(base):
        height = max(abs(number.numerator), number.denominator)
        check_bits(n * (height.bit_length() - 1), "A power")


def check_size(product: object, sizes: Sequence[int]) -> None:
    """Refuse to multiply the sizes of the factors if that number is too long."""
    check_bits(sum((size - 1).bit_length() for size in sizes), f"The size of {product}")
