"""Skolem's method at one prime.

Let x^M ≡ 1 modulo χ and p (modulo 4 for p = 2). Then z ↦ u(r + M·z) has the Mahler coefficients
a_j = u(x^r·(x^M − 1)^j), with v(a_j) ≥ j. So it is a power series on Z_p, with Strassman's bound on
its zeros. A class that holds as many integer solutions as its bound holds no other.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mod_poly_ctx
from gmpy2 import gcd, next_prime, primorial

from mobius_core import LimitError

from ..numbers.kernels import exp_valuation
from ..numbers.valuations import floor_log, power, split
from ..progress import Report
from ..zeros.strassman import Disc, Piece, digits_for, power_series
from . import costs
from .sequence import Recurrent, Reduced

_primorial = lru_cache(maxsize=2)(primorial)

_DOUBLINGS = 3  # of the digits, for a class whose zeros do not separate
_DEEPEST = 100  # splits of one class


class IndexClass(NamedTuple):
    """The indices n ≡ residue modulo `modulus`, and what Skolem's method proves of them.

    Attributes:
        residue: The least n ≥ 0 of the class.
        modulus: The period, times a power of the prime where a class was split.
        bound: Strassman's bound on the solutions; None if no bound is proven.
        solutions: Those that were found and verified exactly. A double zero is listed twice.
    """

    residue: int
    modulus: int
    bound: int | None
    solutions: list[int]

    @property
    def is_closed(self) -> bool:
        """Whether the class is proven to hold no other solution."""
        return len(self.solutions) == self.bound


def is_usable(sequence: Recurrent, p: int) -> bool:
    """Whether the recurrence runs modulo p, forwards and backwards."""
    return bool(sequence.polynomial.denom() % p and sequence.polynomial.numer()[0] % p)


def period_at(sequence: Recurrent, p: int, most: int) -> int | None:
    """The least M with x^M ≡ 1 modulo χ and p, or 4; None if it is more than `most`."""
    costs.check_factoring(sequence.order, p)
    factors = fmpz_mod_poly_ctx(p)(sequence.polynomial.numer()).factor()[1]
    # The units of a field of p^k elements have the order p^k − 1. Repeated factors add powers of p.
    multiple = math.lcm(*(p ** factor.degree() - 1 for factor, _ in factors))
    multiple *= p ** (floor_log(max(count for _, count in factors), p) + exp_valuation(p))
    primes = [int(q) for q, _ in fmpz(int(gcd(multiple, _primorial(most)))).factor()]
    small = [(q, split(multiple, q)[1]) for q in primes]  # a larger prime would pass `most`
    period, reduced = math.prod(q**k for q, k in small), Reduced(sequence, p ** exp_valuation(p))
    if not reduced.power(period).is_one():
        return None
    for q, _ in small:
        while period % q == 0 and reduced.power(period // q).is_one():
            period //= q
    return period if period <= most else None


class Solver:
    """Solves u(n) = 0. It remembers what it has verified from one prime to the next.

    Attributes:
        solutions: The integers found so far, outside the progressions.
        progressions: The pairs (r, m) found so far for which u is 0 on the whole class r modulo m.
        steps: The work so far.
    """

    def __init__(self, sequence: Recurrent) -> None:
        self.sequence, self.steps = sequence, 0
        self.solutions: set[int] = set()
        self.progressions: list[tuple[int, int]] = []
        self._bits = costs.index_bits(sequence.first, sequence.has_repeated_roots)
        self._series: dict[tuple[int, int], tuple[Reduced, list[Any]]] = {}

    def classes(self, p: int, period: int, report: Report) -> Iterator[IndexClass]:
        """All classes outside the progressions, those that are likeliest to stay open first."""
        self.steps += costs.scan_steps(period)
        values = Reduced(self.sequence, p).terms(period)
        solved = {n % period for n in self.solutions}
        suspects = sorted((r for r in range(period) if not values[r]), key=solved.__contains__)
        for done, r in enumerate(suspects):
            report(done / len(suspects))
            if not self._is_progression(r, period):
                yield from self._settle(p, period, r)
        yield from (IndexClass(r, period, 0, []) for r in range(period) if values[r])

    def verify(self, n: int) -> bool:
        """Whether u(n) is proven to be 0. It is not, if that term is too long to compute."""
        try:
            if n not in self.solutions and self._may_vanish(n) and not self.sequence.terms(n)[0]:
                self.solutions.add(n)
        except LimitError:
            return False
        return n in self.solutions

    @cached_property
    def _filter(self) -> Reduced:
        """The sequence modulo a large prime, which refutes nearly all false candidates cheaply."""
        q = int(next_prime(2**62))
        while not is_usable(self.sequence, q):
            q = int(next_prime(q))
        return Reduced(self.sequence, q)

    def _may_vanish(self, n: int) -> bool:
        return not self._filter.value(self._filter.power(n))

    def _is_progression(self, r: int, period: int) -> bool:
        """Whether u is 0 on this whole class. The widest class around it that is, is recorded."""
        if any(r % m == residue and period % m == 0 for residue, m in self.progressions):
            return True
        for m in (
            (m for m in range(1, period + 1) if period % m == 0) if self._may_vanish(r) else ()
        ):
            if self._may_vanish(r + m) and self.sequence.vanishes_on(r % m, m):
                self.progressions.append((r % m, m))
                return True
        return False

    def _settle(self, p: int, period: int, r: int) -> list[IndexClass]:
        """The class r, or its parts, with more digits if that may close it."""
        reach = self._bits // (p.bit_length() - 1) + 1
        digits = digits_for(p, reach + 4)
        for doubling in range(_DOUBLINGS + 1):
            piece = self._piece(p, period, r, digits << doubling)
            discs = list(piece.discs())
            found = [n for disc in discs if self.verify(n := r + period * _nearest(disc, p))]
            found += [n for n in self.solutions if n % period == r and n not in found]
            if len(found) != piece.bound:
                found = [n for n in found for _ in range(self._multiplicity(n, period))]
            parts = _parts(piece, r, period, sorted(found))
            # More digits help only where a zero is not yet known as far as we look for integers.
            if all(part.is_closed for part in parts) or all(d.radius >= reach for d in discs):
                break
        return parts

    def _multiplicity(self, n: int, period: int) -> int:
        try:
            return self.sequence.least_multiplicity(n, period)
        except LimitError:
            return 1

    def _piece(self, p: int, period: int, r: int, digits: int) -> Piece:
        self.steps += costs.class_steps(self.sequence.order, p, digits)
        if (p, digits) not in self._series:
            reduced = Reduced(self.sequence, power(p, digits))
            step, powers = reduced.power(period) - 1, [reduced.ring([1])]
            while len(powers) * exp_valuation(p) < digits:
                powers.append(powers[-1] * step % reduced.polynomial)
            self._series[p, digits] = reduced, powers
        reduced, powers = self._series[p, digits]
        start = reduced.power(r)
        mahler = [reduced.value(start * a) for a in powers]
        return power_series(p, 0, 0, mahler, digits, len(mahler) * exp_valuation(p))


def _nearest(disc: Disc, p: int) -> int:
    """The integer of the disc that is nearest to 0."""
    size = power(p, disc.radius)
    return disc.centre - size * (2 * disc.centre > size)


def _parts(piece: Piece, r: int, period: int, found: list[int]) -> list[IndexClass]:
    """The class of the piece; or its p parts, if that closes it.

    The bound also counts zeros in extensions of Z_p, which smaller classes leave out.
    """
    p, modulus = piece.prime, period * power(piece.prime, piece.radius)
    residue = r + period * piece.centre
    whole = IndexClass(residue, modulus, piece.bound, [n for n in found if n % modulus == residue])
    if whole.is_closed or (piece.bound or 0) < 2 or piece.radius >= _DEEPEST:
        return [whole]
    costs.check_period(p)
    roots, parts = dict(piece.roots()), []
    for z in range(p):
        empty = IndexClass(residue + modulus * z, modulus * p, 0, [])
        parts += _parts(piece.part(z), r, period, found) if z in roots else [empty]
    return parts if all(part.is_closed for part in parts) else [whole]
