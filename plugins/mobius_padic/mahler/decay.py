"""How fast the Mahler coefficients of a function fall, proven for every index at once.

The manual's page "Why the tails are proven" has the proof of each rule here.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from mobius_core.toolkit import Number

from ..numbers.valuations import floor_log

_FINE = 2**64  # a bound past this, or with a longer denominator, is rounded up to stay cheap


@dataclass(frozen=True)
class Decay:
    """Two bounds on the coefficients b_n of p^scale·f, where v = v(b_n).

    The level says that v ≥ ⌊n/p^level⌋. The line says that n ≤ start + slope·v, so with slope 0
    f is a polynomial. Levels do not grow in a product, and lines do not grow with the prime.
    """

    prime: int
    level: int
    start: Number
    slope: Number
    scale: int = 0

    @staticmethod
    def of_level(p: int, level: int, scale: int = 0) -> Decay:
        return Decay(p, level, p**level - 1, p**level, scale)

    @staticmethod
    def of_line(p: int, start: Number, slope: Number = 0, scale: int = 0) -> Decay:
        return Decay(p, _level_of_line(p, start, slope, math.inf), start, slope, scale)

    @staticmethod
    def of_gamma(p: int) -> Decay:
        """Morita's Γ_p has v(a_n) ≥ ⌊n/p⌋ − ⌊n/p²⌋."""
        return Decay.of_line(p, p - 1, Fraction(p * p, p - 1))

    @staticmethod
    def of_corners(p: int, corners: Sequence[tuple[int, int]], scale: int) -> Decay:
        """Of a polynomial, from the indices and valuations that bound its other coefficients."""
        highest = max((j // (v + 1) for j, v in corners), default=0)
        degree = corners[-1][0] if corners else 0
        return Decay(p, _level_of_line(p, highest, 0, math.inf), degree, 0, scale)

    @property
    def degree(self) -> int | None:
        """A bound on the degree, if f is a polynomial."""
        return None if self.slope else math.floor(self.start)

    def terms(self, digits: int) -> int:
        """From this index on, the coefficients of f are 0 modulo p^digits."""
        if (highest := digits + self.scale - 1) < 0:
            return 0
        by_level: int = self.prime**self.level * (highest + 1)
        return min(by_level, math.floor(self.start + self.slope * highest) + 1)

    def valuation(self, index: int) -> float:
        """A lower bound on the valuations of f's coefficients from that index on."""
        if not self.slope and index > self.start:
            return math.inf
        by_line = -((self.start - index) // self.slope) if self.slope else 0
        return int(max(index // self.prime**self.level, by_line)) - self.scale

    def at_scale(self, scale: int) -> Decay:
        """The bounds for another power of p. The caller knows that p^scale·f lies in Z_p."""
        p, gain = self.prime, scale - self.scale
        if not gain:
            return self
        if gain < 0:
            level = self.level + floor_log(-gain, p) + 1
        else:
            level = _level_of_line(p, self.start // (gain + 1), self.slope, self.level)
        return _tightened(p, level, max(self.start - self.slope * gain, 0), self.slope, scale)

    def divided(self, exponent: int) -> Decay:
        """Of f/p^exponent."""
        return replace(self, scale=self.scale + exponent)

    def __add__(self, other: Decay) -> Decay:
        f, g = (h.at_scale(max(self.scale, other.scale)) for h in (self, other))
        level, slope = max(f.level, g.level), max(f.slope, g.slope)
        return _tightened(f.prime, level, max(f.start, g.start), slope, f.scale)

    def __mul__(self, other: Decay) -> Decay:
        level, slope = max(self.level, other.level), max(self.slope, other.slope)
        start, scale = self.start + other.start, self.scale + other.scale
        return _tightened(self.prime, level, start, slope, scale)

    def __pow__(self, n: int) -> Decay:
        return _tightened(self.prime, self.level, self.start * n, self.slope, self.scale * n)

    def after(self, inner: Decay) -> Decay:
        """Of f∘u, where u has its values in Z_p."""
        u = inner.at_scale(0)
        level, slope = max(self.level, 1) + u.level - 1, max(self.slope * u.stretch, u.slope)
        return _tightened(self.prime, level, self.start * u.stretch, slope, self.scale)

    def on_disc(self, inner: Decay, closeness: int) -> Decay:
        """Of f∘u, where u is constant modulo p^closeness, and closeness ≥ max(level, 1)."""
        slope = Fraction(1, closeness - max(self.level, 1) + 1)
        piece = Decay.of_line(self.prime, 0, slope, self.scale)
        return piece.after(inner.divided(closeness))

    def raised_to(self, exponent: Decay, closeness: int) -> Decay:
        """Of f^w, where f ≡ 1 modulo p^closeness, closeness ≥ 1, and w has its values in Z_p."""
        base, step = self.at_scale(0), self.divided(closeness).at_scale(0)
        w = exponent.at_scale(0)
        slope = max(step.slope, w.slope, Fraction(step.start + w.stretch, closeness))
        return _tightened(self.prime, max(base.level, w.level), 0, slope, 0)

    @property
    def stretch(self) -> Number:
        """C(f, j) has the line of f's slope that starts at j times this."""
        return self.start + Fraction(self.slope, self.prime - 1)

    def difference(self) -> Decay:
        return _tightened(self.prime, self.level, max(self.start - 1, 0), self.slope, self.scale)

    def indefinite_sum(self) -> Decay:
        moved = Decay.of_line(self.prime, self.start + 1, self.slope, self.scale)
        if moved.level <= self.level:
            return moved
        lifted = moved.at_scale(self.scale + 1)
        return replace(lifted, level=min(lifted.level, self.level))

    def derivative(self) -> Decay:
        p, scale = self.prime, self.scale + self.level - 1
        if not self.slope:
            return _tightened(p, self.level, max(self.start - 1, 0), 0, scale)
        steepness = _level_of_line(p, 0, self.slope, math.inf)
        start = max(self.start + self.slope * (steepness - self.level), 0)
        return _tightened(p, self.level, start, self.slope, scale)

    def derivative_precision(self, digits: int) -> int:
        """The digits of f′ that follow from so many of f. An error in a_n may be divided by n."""
        known = max(digits, -self.scale)
        losses = (floor_log(self.terms(known + k + 1) - 1, self.prime) - k for k in (0, 1))
        return known - max(losses)


def _tightened(p: int, level: int, start: Number, slope: Number, scale: int) -> Decay:
    """Each of the two bounds, or what follows from the other if that is better."""
    level = _level_of_line(p, start, slope, level)
    period = p**level
    if (start >= period - 1 and slope >= period) or max(start, slope) > period * _FINE:
        return Decay.of_level(p, level, scale)
    return Decay(p, level, _rounded_up(start), _rounded_up(slope), scale)


def _level_of_line(p: int, start: Number, slope: Number, at_most: float) -> int:
    level, period = 0, 1
    while level < at_most and (period <= start or period < slope):
        level, period = level + 1, period * p
    return level


def _rounded_up(bound: Number) -> Number:
    return Fraction(math.ceil(bound * _FINE), _FINE) if bound.denominator > _FINE else bound
