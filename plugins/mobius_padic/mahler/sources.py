"""Where a series came from, so that it can be computed again with more digits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from mobius_core import LimitError
from mobius_integers import transform_modulo

from .. import costs
from ..numbers.valuations import power
from .coefficients import Coefficients
from .decay import Decay
from .graphs import fold, operands_first
from .known import Known, NoDigitLeftError

Step = Callable[..., Known]  # from the digits wanted and the operands to the result
Values = Callable[[int, int], tuple[Sequence[int], int]]

_ROUNDS = 6  # each at least doubles the guard digits


@dataclass(frozen=True, eq=False)
class Source:
    """A step after the sources of its operands. An expression is a step with none."""

    step: Step
    operands: tuple[Source, ...] = ()

    def compute(self, digits: int, guard: int = 0) -> Known:
        """The series to that many digits: every step is repeated with more until they suffice."""
        for rounds_left in reversed(range(_ROUNDS)):
            try:
                known = self._at(digits + guard)
            except NoDigitLeftError as shortfall:
                if not rounds_left:
                    raise shortfall.refusal from None
                guard = 2 * guard + digits + 8
                continue
            if known.precision >= digits:
                break
            guard = 2 * guard + digits - known.precision
        return known.rounded(digits).trimmed() if known.precision > digits else known

    def _at(self, digits: int) -> Known:
        def step(source: Source, operands: list[Known]) -> Known:
            return source.step(digits, *operands)

        return fold(operands_first(self), step)


def derive(
    step: Step, digits: int, operands: Sequence[Known], sources: Sequence[Source | None]
) -> tuple[Known, Source | None]:
    """The result of a step and its source. If each operand has one, no digit is lost."""
    kept = tuple(source for source in sources if source)
    source = Source(step, kept) if len(kept) == len(sources) else None
    try:
        known = step(digits, *operands)
    except NoDigitLeftError as shortfall:
        if source is None:
            raise shortfall.refusal from None
        return source.compute(digits, digits), source
    if source and known.precision < digits:
        with suppress(LimitError):  # fewer digits are better than none
            known = source.compute(digits, digits - known.precision)
    return known, source


def from_values(
    values: Values, decay: Decay, digits: int, terms: int | None = None, length: int | None = None
) -> Known:
    """The series of a function with that decay: as many values as prove the tail, one transform.

    `values(count, digits)` gives p^scale·f at 0, …, count − 1, and how many digits are right.
    With `terms`, no more than those are computed, and the decay alone bounds the rest.
    `length` replaces the number of terms that the decay proves.
    """
    p, wide = decay.prime, digits + decay.scale
    length = decay.terms(digits) if length is None else length
    if not length:
        return Known(Coefficients.of(p, [], max(digits, 0)), max(-digits, 0), decay)
    count = length if terms is None else min(terms, length)
    costs.check_series(count, p, wide)
    table, right = values(count, wide)
    entries = transform_modulo(table, [count - 1], -1, power(p, wide)) if count else []
    listed = Coefficients.of(p, entries, min(right, wide), None if count == length else 0)
    return Known.of(listed.trimmed(), decay.scale, decay)
