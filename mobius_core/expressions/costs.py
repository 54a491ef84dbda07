"""What the exact numbers in an expression cost, checked against the limits."""

from ..bounds import check_bits, check_steps
from ..numerals import Number


def height_bits(number: Number) -> int:
    """The length of the longer of its numerator and denominator."""
    return max(abs(number.numerator), number.denominator).bit_length()


def check_number(number: Number) -> None:
    """A sum or a product is at most as long as its operands together, so it is checked after."""
    check_bits(height_bits(number), "A number")


def check_root(number: Number) -> None:
    check_steps(height_bits(number) ** 2 // 2000, "A root")  # Python's long division is quadratic
