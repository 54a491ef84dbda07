"""What inverses and orbits cost, in the toolkit's steps."""

from mobius_core.toolkit import check_steps

from ..costs import check_series
from ..mahler.evaluation import evaluation_steps
from ..numbers.costs import FEWER_DIGITS, digit_bits, product_steps
from ..numbers.valuations import factorial_valuation, power

_QUICK_CYCLE = 200_000
_MOST_DIGITS = 2000  # spent on trying for the shortest series of an orbit


def check_inverse(count: int, terms: int, p: int, digits: int) -> None:
    last_round = evaluation_steps(terms, 2 * count, power(p, digits), p, digits)
    check_steps(2 * last_round + 100 * count * digits.bit_length(), "The inverse", FEWER_DIGITS)


def check_orbit(count: int, terms: int, p: int, digits: int) -> None:
    bits = digit_bits(p, digits + factorial_valuation(terms, p))
    steps = count * (100 + terms * (product_steps(bits) - 6))
    check_steps(steps, f"Following {count:,} points of the orbit", FEWER_DIGITS)


def check_cycle(p: int, k: int, digits: int) -> None:
    """Where it is slow even to follow an orbit modulo p^k, its longest series must fit."""
    if power(p, k) > _QUICK_CYCLE:
        check_series(power(p, k + 1) * digits, p, digits)


def is_short(degree: int, p: int) -> bool:
    """Whether it is cheap to compute a series to the digits that divide degree!."""
    return factorial_valuation(degree, p) <= _MOST_DIGITS
