"""The Taylor coefficients of erf, gamma, lgamma and lambertw at a point."""

from typing import Any

from flint import acb_series, arb_series
from gmpy2 import fac, mpq, mpz

from mobius_core import InputError, StructureError
from mobius_core.toolkit import show
from mobius_integers import IrrationalError

from ..context import at_precision_and_length
from ..spaces.balls import Balls, RealBalls
from .costs import check_special
from .ring import SeriesRing

# Each with the constant that keeps its series out of QQ.
SPECIAL = {"erf": "1/sqrt(pi)", "gamma": "Euler's γ", "lgamma": "Euler's γ", "lambertw": None}


def taylor_coefficients(name: str, ring: SeriesRing, point: Any) -> list[Any]:
    """Those of degree 1 to the ring's order, at a point where the base has the value."""
    base, order = ring.base, ring.truncation.order
    if isinstance(base, Balls):
        return _from_arb(name, base, point, order)
    if name == "lambertw" and base.is_zero(point):
        ring.costs.check_room(2 * order * order.bit_length())
        # Lagrange's inversion of w·e^w
        return [base(mpq(mpz(-n) ** (n - 1), fac(n))) for n in range(1, order + 1)]
    if SPECIAL[name] and not hasattr(base, "prime"):
        raise IrrationalError(
            f"The series of {name} at {ring.show(point)} holds {SPECIAL[name]}, "
            f'which {base} lacks. Use real balls: "RBF(128)".'
        )
    raise StructureError(f"{name} has values in {base}, but no series or derivative.")


def _from_arb(name: str, base: Balls[Any], point: Any, order: int) -> list[Any]:
    check_special(name, order, base.precision)
    kind = arb_series if isinstance(base, RealBalls) else acb_series
    variable = kind([point.data, 1], prec=order + 1)
    series = at_precision_and_length(base.precision, order + 1, getattr(kind, name), variable)
    coefficients = [series[degree] for degree in range(1, order + 1)]
    if not all(c.is_finite() for c in coefficients):
        raise InputError(f"{name} is not known to be differentiable at {show(point)}.")
    return list(map(base.wrap, coefficients))
