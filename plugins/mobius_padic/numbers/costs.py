"""What arithmetic on p-adic numbers costs, in the toolkit's steps."""

from mobius_core.toolkit import check_limit, check_steps

FEWER_DIGITS = "Ask for fewer digits."


def product_steps(bits: int) -> int:
    """One product modulo a number of that many bits, called from Python."""
    words = bits // 64 + 1
    return 10 + words * words.bit_length() ** 2 // 8


def check_power(exponent: int, bits: int) -> None:
    check_steps(exponent.bit_length() * product_steps(bits), "The power", FEWER_DIGITS)


def check_binomial(count: int, bits: int) -> None:
    check_limit("terms", count, "The binomial has {} factors")
    check_steps(8 * count * product_steps(bits), "The binomial", FEWER_DIGITS)
