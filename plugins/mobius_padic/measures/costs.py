"""What measures and L-functions cost, in the toolkit's steps."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mobius_core.toolkit import Number, check_bytes, check_limit, check_steps

from .. import costs
from ..numbers.costs import FEWER_DIGITS, digit_bits, power_steps, product_steps

if TYPE_CHECKING:
    from .characters import Character

_SMALLER = "Ask for fewer digits, or a smaller prime or discriminant."


def check_measure(terms: int, bits: int) -> None:
    """Refuse a transform that is too long to hold, to multiply or to shift."""
    check_limit("terms", terms, "The measure would have {} terms")
    check_bytes(terms * (2 * bits + 400), "The measure")
    check_steps(_multiplication_steps(terms, bits) * terms.bit_length() // 4, "The measure")


def check_moments(count: int, bits: int) -> None:
    check_steps(count**2 * (5 + bits // 200), "A measure with so many moments", FEWER_DIGITS)


def check_conductor(conductor: int) -> None:
    check_limit("entries", conductor, "The character would have {} values", _SMALLER)


def check_integrals(character: Character, digits: int, count: int, exponent: Number) -> None:
    """Refuse L_p at `count` consecutive points, of which the first is −exponent."""
    p, conductor, what = character.prime, abs(character.discriminant), "The L-function"
    terms, bits = p**character.level * digits, digit_bits(p, digits)
    check_limit("terms", terms, f"{what} would be a sum of {{}} terms", _SMALLER)
    check_bytes(terms * (2 * bits + 200) + 60 * conductor, what, _SMALLER)
    measure = 2 * _multiplication_steps(terms, bits)
    measure += conductor * (40 + terms.bit_length() ** 2 * (bits + 32) // 50)
    powers = terms * min(power_steps(exponent, p, digits)) * 3 // (2 * terms.bit_length())
    sums = terms * (100 + 2 * (count + 1) * product_steps(bits))
    check_steps(measure + powers + sums, what, _SMALLER)


def batch_length(count: int, exponent: Number, p: int, digits: int) -> int:
    """How many of `count` powers to take between two reports of progress."""
    return costs.batch_length(count, count * min(power_steps(exponent, p, digits)))


def _multiplication_steps(terms: int, bits: int) -> int:
    return terms * terms.bit_length() * (bits + 32) // 50
