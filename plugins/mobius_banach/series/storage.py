"""Choosing how series are stored."""

from typing import Any

from flint import fq_default_ctx

from mobius_core import Inexact, Monoid, Ring
from mobius_integers import Integers, IntegersModulo, Rationals, ResidueRing

from ..spaces.balls import Balls
from .elementary import AnalyticSeries
from .graded import GradedSeries
from .lines.balls import BallLine
from .lines.modular import FiniteFieldLine, ModularLine
from .lines.padic import PadicLine
from .lines.rational import IntegerLine, RationalLine
from .lines.valued import ValuedLine
from .truncation import Truncation


def series_ring(scalars: Monoid[Any], truncation: Truncation) -> AnalyticSeries:
    """A new ring of series, of the fastest kind."""
    base: Ring[Any] = scalars.require(Ring, "A derivative")
    return (_line(base) if len(truncation.orders) == 1 else GradedSeries)(base, truncation)


def _line(base: Ring[Any]) -> type[AnalyticSeries]:
    """This plugin imports neither GF(p^n) nor Zp and Qp, so it knows them by their attributes."""
    if isinstance(base, Rationals):
        return RationalLine
    if isinstance(base, Integers):
        return IntegerLine
    if isinstance(base, Balls):
        return BallLine
    if isinstance(base, IntegersModulo) and base.modulus > 1:
        return ModularLine
    if isinstance(base, ResidueRing) and isinstance(getattr(base, "context", 0), fq_default_ctx):
        return FiniteFieldLine
    if base.has(Inexact) and str(base).startswith(("Zp(", "Qp(")) and hasattr(base, "digits"):
        return ValuedLine if base.contains_rationals else PadicLine
    return GradedSeries
