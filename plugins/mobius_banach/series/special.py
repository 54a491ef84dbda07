"""The series of erf, gamma, lgamma and lambertw."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import acb_series, arb_series
from gmpy2 import fac, mpq, mpz

from mobius_core import InputError, StructureError
from mobius_integers import IrrationalError

from ..context import at_precision_and_length
from ..spaces.balls import Balls, RealBalls
from .element import Series

if TYPE_CHECKING:
    from .elementary import AnalyticSeries

# Each with the constant that keeps its series out of QQ.
SPECIAL = {"erf": "1/sqrt(pi)", "gamma": "Euler's γ", "lgamma": "Euler's γ", "lambertw": None}


def special_increment(name: str, ring: AnalyticSeries, a: Series) -> Series:
    """f(a) − f(a_0), where the base has the value f(a_0)."""
    base, start = ring.base, ring.constant_term(a)
    if name == "erf" and isinstance(base, Balls):
        return _integral_of(ring, ring.apply("exp", -a * a) * base("2/sqrt(pi)"), a)
    if isinstance(base, Balls):
        coefficients = _from_arb(name, base, start, ring.truncation.order)
    elif name == "lambertw" and base.is_zero(start):
        coefficients = _lagrange_series(ring)
    elif SPECIAL[name] and not hasattr(base, "prime"):  # the p-adic gamma is another function
        raise IrrationalError(
            f"The series of {name} at {ring.show(start)} holds {SPECIAL[name]}, "
            f'which {base} lacks. Use real balls: "RBF(128)".'
        )
    else:
        raise StructureError(f"{name} has values in {base}, but no series or derivative.")
    return ring.substitute({(n,): c for n, c in enumerate(coefficients, 1)}, [ring.increment(a)])


def _integral_of(ring: AnalyticSeries, slope: Series, a: Series) -> Series:
    """∫ slope·da. In place of d stands Σ t_i·∂/∂t_i, which multiplies a term by its degree."""
    base, terms = ring.base, ring.terms(ring.increment(a)).items()
    da = ring.from_terms({alpha: base.scale(c, sum(alpha)) for alpha, c in terms})
    terms = ring.terms(ring.increment(slope * da)).items()
    return ring.from_terms({alpha: c / sum(alpha) for alpha, c in terms})


def _lagrange_series(ring: AnalyticSeries) -> list[Any]:
    """The coefficients of lambertw at 0, from degree 1 on: (−n)^(n−1)/n!."""
    order = ring.truncation.order
    ring.costs.check_room(2 * order * order.bit_length())
    return [ring.base(mpq(mpz(-n) ** (n - 1), fac(n))) for n in range(1, order + 1)]


def _from_arb(name: str, base: Balls[Any], point: Any, order: int) -> list[Any]:
    """The Taylor coefficients at a point, from degree 1 on."""
    kind = arb_series if isinstance(base, RealBalls) else acb_series
    variable = kind([point.data, 1], prec=order + 1)
    series = at_precision_and_length(base.precision, order + 1, getattr(kind, name), variable)
    coefficients = [series[degree] for degree in range(1, order + 1)]
    if not all(c.is_finite() for c in coefficients):
        raise InputError(f"{name} is not known to be differentiable at {point}.")
    return list(map(base.wrap, coefficients))
