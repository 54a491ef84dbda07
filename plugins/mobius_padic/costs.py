"""What work on Mahler series costs, in the toolkit's steps."""

from mobius_core.toolkit import check_bytes, check_limit, check_steps

from .numbers.costs import FEWER_DIGITS

FEWER_OF_BOTH = "Ask for fewer terms or digits."
FEWER_TERMS = "For the first n coefficients alone pass terms=n or --terms n."


def transform_steps(length: int, bits: int) -> int:
    """One transform between that many values and coefficients."""
    return 2000 + length * length.bit_length() * (bits + 32) // 4


def check_table(length: int, bits: int, what: str, advice: str = FEWER_DIGITS) -> None:
    """Refuse a list of coefficients that is too long to hold, or to transform there and back."""
    check_limit("terms", length, f"{what} may have {{}} terms", advice)
    # A product of polynomials takes some 16 times the room of their coefficients.
    check_bytes(length * (2 * bits + 200), what, advice)
    check_steps(2 * transform_steps(length, bits), what, advice)
