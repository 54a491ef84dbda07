"""What the search for zeros costs, in the toolkit's steps."""

from contextlib import AbstractContextManager
from math import floor

from mobius_core import limits
from mobius_core.toolkit import Number, check_steps, limit

from ..costs import check_table, transform_steps
from ..numbers.costs import FEWER_DIGITS, digit_bits
from ..numbers.valuations import factorial_valuation, power

_EXTRA_STEPS = 5 * 10**7


def check_pieces(count: int, terms: int, p: int, digits: int) -> None:
    """Refuse to turn that many Mahler series into power series."""
    what, bits = "The search for zeros", digit_bits(p, digits)
    check_table(terms, bits, what)
    each = 600 * terms + transform_steps(terms, bits) * terms.bit_length() // 2
    check_steps(count * each, what, FEWER_DIGITS)


def cover_steps(p: int, radius: int, start: Number, terms: int) -> int:
    """A series whose line starts late needs v(start!) more digits, and may split as often."""
    return power(p, radius) * terms * (4 + factorial_valuation(floor(start), p))


def extra_work(is_a_gamble: bool) -> AbstractContextManager[object]:
    """A tight limit for more digits that may settle nothing, as at a multiple zero."""
    return limits(steps=min(limit("steps"), _EXTRA_STEPS) if is_a_gamble else limit("steps"))
