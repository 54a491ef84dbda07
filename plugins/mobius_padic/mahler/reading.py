"""What a user gives to make a series: a ring, coefficients, and what is declared of the rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from mobius_core import InputError, Monoid, StructureError, structure
from mobius_core.toolkit import Number, exact_number, natural, show

from .. import costs
from ..numbers.base import PadicRing
from ..numbers.element import Padic
from ..numbers.points import exact_if_possible
from ..numbers.valuations import valuation
from .decay import Decay
from .known import Known, polynomial
from .sources import Source

RingLike = Monoid[Any] | str
Level = int | tuple[int, int]  # h, or (h, c)


def padic_ring(ring: RingLike) -> PadicRing:
    over: Monoid[Any] = structure(ring)
    if not isinstance(over, PadicRing):
        raise StructureError(
            f'A Mahler series needs a ring such as "Zp(5,20)" or "Qp(5,20)", not {over}.'
        )
    return over


def number_of_terms(terms: object, ring: PadicRing) -> int:
    count = natural(terms, "The number of terms")
    costs.check_series(count, ring.prime, ring.digits)
    return count


def element(value: Any, ring: PadicRing) -> Number | Padic:
    """An exact number as it is, if it lies in the ring; anything else as an element."""
    converted = ring.convert(given := exact_if_possible(value))
    return converted if (number := exact_number(given)) is None else number


def read_series(
    given: Sequence[Any],
    ring: PadicRing,
    tail: int | None,
    is_polynomial: bool,
    level: Level | None,
) -> tuple[Known, Source | None]:
    """The series with those first coefficients. A polynomial with exact ones has a source."""
    numbers, precisions = _numbers(given, ring)
    if is_polynomial and not precisions and level is None:
        source = Source(partial(polynomial, ring.prime, tuple(numbers)))
        return source.step(ring.digits), source
    flat = Known.of_numbers(ring.prime, numbers, min([ring.digits, *precisions]), tail)
    return _declared(flat, is_polynomial, level), None


def _numbers(given: Sequence[Any], ring: PadicRing) -> tuple[Sequence[Number], list[int]]:
    """The coefficients as numbers, and the precisions of those that are not exact."""
    if set(map(type, given)) <= {int}:
        return given, []
    entries = [element(a, ring) for a in given]
    precisions = [a.precision for a in entries if isinstance(a, Padic)]
    return [a.lift() if isinstance(a, Padic) else a for a in entries], precisions


def promised_decay(level: Level, p: int) -> Decay:
    """The decay for `level=h` or `level=(h, c)`."""
    h, c = level if isinstance(level, tuple) and len(level) == 2 else (level, 0)
    height, scale = natural(h, "The level"), exact_number(c)
    if not isinstance(scale, int):
        raise InputError(f"In level=(h, c), c must be a whole number, not {show(c)}.")
    costs.check_level(height, scale, p)
    return Decay.of_level(p, height, scale)


def _declared(known: Known, is_polynomial: bool, level: Level | None) -> Known:
    """With the decay that the caller states. The listed coefficients must not contradict it."""
    p, listed = known.prime, known.listed
    if is_polynomial and level is not None:
        raise InputError("Pass polynomial=True or a level, but not both.")
    if is_polynomial:
        decay = Decay.of_line(p, max(len(listed.entries) - 1, 0), 0, known.scale)
        return Known.of(replace(listed, tail=listed.precision), known.scale, decay)
    if level is None:
        return known
    decay = promised_decay(level, p)
    for j, a in enumerate(listed.entries):
        found = valuation(a, p, listed.precision) - known.scale
        if a and found < decay.valuation(j):
            raise InputError(
                f"The series cannot have level={show(level)}: coefficient {j} would need a "
                f"valuation of at least {decay.valuation(j)}, and has {found}."
            )
    return Known.of(listed, known.scale, decay)
