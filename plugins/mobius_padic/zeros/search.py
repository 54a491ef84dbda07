"""All zeros of a Mahler series: cut Z_p into classes on which it is a power series, and look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from math import floor
from typing import Any

from mobius_core import LimitError

from ..mahler.coefficients import Coefficients
from ..mahler.decay import Decay
from ..mahler.known import Known
from ..mahler.series import MahlerSeries
from ..numbers.element import Padic
from ..numbers.valuations import factorial_valuation, floor_log
from . import costs
from .covers import best_cover
from .strassman import Disc, digits_for

_ROUNDS = 5  # of more digits


@dataclass(frozen=True)
class Zeros:
    """The zeros of a function in Z_p. It is made by `MahlerSeries.zeros`.

    Attributes:
        found: Each is proven to hold exactly one zero, which is simple, and no other.
        undecided: Discs, as elements of fewer digits, that may hold any number of zeros. There is
            no zero outside these two lists.
        rests_on_promise: Whether the series did.

    Examples:
        >>> from mobius_padic import MahlerSeries
        >>> print(MahlerSeries.parse("(x - 3)*(x - 1)^2", "Zp(5,4)").zeros())
        zero: 3 + O(5^4)
        undecided: 1 + O(5^4)
    """

    found: list[Padic]
    undecided: list[Padic]
    rests_on_promise: bool = False

    def document(self) -> dict[str, Any]:
        """The keys that it adds to a command's JSON."""
        return {"zeros": list(map(str, self.found)), "undecided": list(map(str, self.undecided))}

    def __str__(self) -> str:
        lines = [*(f"zero: {x}" for x in self.found), *(f"undecided: {x}" for x in self.undecided)]
        if self.rests_on_promise:
            return "\n".join([*(lines or ["zeros: none"]), "(resting on a promised tail)"])
        return "\n".join(lines or ["zeros: none (proven)"])


def find_zeros(f: MahlerSeries) -> Zeros:
    ring = f.domain
    discs = _by_strassman(f) if f.known.decay else _where_small(f.known)
    # Zeros that differ only past the ring's digits are not alone in the disc that it can name.
    elements = [ring(disc.centre, disc.radius) for disc in discs]
    shared = Counter(elements)
    found = {x for x, disc in zip(elements, discs) if disc.is_zero and shared[x] == 1}
    undecided = _joined(set(elements) - found)
    return Zeros(
        sorted(found, key=Padic.lift), sorted(undecided, key=Padic.lift), f.rests_on_promise
    )


def _by_strassman(f: MahlerSeries) -> list[Disc]:
    """With more digits, where the series can give them, until each disc is as small as asked."""
    p, wanted = f.domain.prime, f.domain.digits
    digits, discs = digits_for(p, wanted + 2), None
    for _ in range(_ROUNDS):
        try:
            with costs.extra_work(discs is not None and not any(_short_zeros(discs, wanted))):
                known = f.refined(digits).known
                discs = _discs(known)
        except LimitError:
            return _discs(f.known) if discs is None else discs
        if known.tail < digits or all(disc.radius >= wanted for disc in discs):
            break
        if all(disc.is_zero or disc.radius >= wanted for disc in discs):
            digits += digits_for(p, max(_short_zeros(discs, wanted)))
        else:
            digits *= 2
    return discs or []


def _short_zeros(discs: list[Disc], wanted: int) -> Iterator[int]:
    """How many digits each zero still lacks."""
    return (wanted - disc.radius for disc in discs if disc.is_zero and disc.radius < wanted)


def _where_small(f: Known) -> list[Disc]:
    """With only a flat tail, f may vanish wherever its listed polynomial does to those digits."""
    listed = f.listed.rounded(f.listed.tail).trimmed()
    p, degree = f.prime, max(len(listed.entries) - 1, 0)
    level = max((floor_log(j // (v + 1), p) + (j > v) for j, v in listed.corners), default=0)
    cover, digits = best_cover(Decay(p, level, degree, 0), listed.tail), digits_for(p, listed.tail)
    digits += factorial_valuation(floor(cover.start), p)
    polynomial = Coefficients(p, listed.entries, digits, digits)
    discs = (disc for piece in cover.pieces(polynomial) for disc in piece.cut(listed.tail).discs())
    return [disc._replace(is_zero=False) for disc in discs]


def _discs(f: Known) -> list[Disc]:
    assert f.decay
    listed = f.listed.rounded(f.listed.tail)
    cover = best_cover(f.decay.divided(-f.scale), listed.precision)
    return [disc for piece in cover.pieces(listed) for disc in piece.discs()]


def _joined(discs: set[Padic]) -> set[Padic]:
    """The same set, in which p discs that fill a larger one are that one."""
    while True:
        parents = {x: x.ring(x, x.precision - 1) for x in discs if x.precision}
        full = {x for x, count in Counter(parents.values()).items() if count == x.ring.prime}
        if not full:
            return discs
        discs = full | {x for x in discs if parents.get(x) not in full}
