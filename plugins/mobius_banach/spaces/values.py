"""The usual functions at one ball: Arb's value, or the reason that there is none.

The names and the principal branches are those of SymPy and mpmath.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from flint import acb, arb

from mobius_core import InputError
from mobius_core.toolkit import show

from ..context import at_precision
from . import costs
from .ball import Enclosure

if TYPE_CHECKING:
    from .balls import Balls

B = TypeVar("B", bound=Enclosure[Any])

_ZERO, _ONE, _MINUS_ONE = arb(), arb(1), arb(-1)


class Cut(NamedTuple):
    """A branch cut without its ends, where the function is continuous or has no value.

    Attributes:
        words: Where it lies.
        avoids: Whether the points x + iy of two real balls all lie off it, at some precision.
    """

    words: str
    avoids: Callable[[Any, Any, int], bool]


def _right_of_minus_1_over_e(x: Any, y: Any, precision: int) -> bool:
    return bool(y != _ZERO or x >= at_precision(precision, arb.exp, _MINUS_ONE).neg(exact=True))


# Arb's comparisons, `!=` among them, are true only if they hold for all points of the balls.
NEGATIVE_AXIS = Cut("the negative real axis", lambda x, y, _: y != _ZERO or x >= _ZERO)
_REAL_RAYS = Cut(
    "the real axis outside [−1, 1]", lambda x, y, _: y != _ZERO or _MINUS_ONE <= x <= _ONE
)
_IMAGINARY_RAYS = Cut(
    "the imaginary axis outside [−I, I]", lambda x, y, bits: _REAL_RAYS.avoids(y, x, bits)
)
_CUTS = {
    **dict.fromkeys(["log", "sqrt", "lgamma"], NEGATIVE_AXIS),
    **dict.fromkeys(["asin", "acos", "atanh"], _REAL_RAYS),
    **dict.fromkeys(["atan", "asinh"], _IMAGINARY_RAYS),
    "acosh": Cut("the real axis below 1", lambda x, y, _: y != _ZERO or x >= _ONE),
    "lambertw": Cut("the real axis below −1/E", _right_of_minus_1_over_e),
}
_REAL_DOMAINS = {
    **dict.fromkeys(["log", "lgamma"], "the whole ball must be positive"),
    **dict.fromkeys(["asin", "acos"], "the ball must lie in [−1, 1]"),
    **dict.fromkeys(["asec", "acsc"], "the ball must hold no number between −1 and 1"),
    "sqrt": "the ball must hold no negative number",
    "acosh": "the ball must hold no number below 1",
    "atanh": "the ball must lie strictly between −1 and 1",
    "acoth": "the ball must lie outside [−1, 1]",
    "asech": "the ball must lie in (0, 1]",
    "lambertw": "the ball must lie above −1/E",
}
_WITH_POLES = ["tan", "cot", "sec", "csc", "tanh", "coth", "sech", "csch", "gamma"]
_ENTIRE = ["exp", "sin", "cos", "sinh", "cosh", "erf"]
OF_RECIPROCAL = {  # f(a) = g(1/a), for this g
    "acot": "atan",
    "asec": "acos",
    "acsc": "asin",
    "acoth": "atanh",
    "asech": "acosh",
    "acsch": "asinh",
}
NAMES = (*_ENTIRE, *_WITH_POLES, *_CUTS, *OF_RECIPROCAL)


def value(ring: Balls[B], name: str, a: B) -> B:
    """A ball that holds the function's value at every point of `a`."""
    method, point = name, a
    costs.check_function(method, a.data, ring.precision)
    needs = _REAL_DOMAINS.get(method) if ring.raw is arb else None
    if name in OF_RECIPROCAL:
        if a.data.contains(0):
            raise _undefined(name, a, needs or "the ball must not hold 0")
        method, point = OF_RECIPROCAL[name], ring.divide(ring.one(), a)
    if ring.raw is acb and method in _CUTS:
        subject = "the ball" if point is a else "its reciprocal"
        check_cut(_CUTS[method], point, f"{name}({show(a)})", subject)
    result = ring.compute(getattr(ring.raw, method), point.data)
    if result.data.is_finite():
        costs.check_magnitude(result.data, f"The value of {name}")
        return result
    if method in _ENTIRE or (method == "gamma" and a.data.real > _ZERO):
        raise InputError(f"The value of {name} has no finite bound in {ring}. Use more precision.")
    singularity = "pole" if method in _WITH_POLES else "singular point"
    raise _undefined(name, a, needs or f"the ball must hold no {singularity}")


def check_cut(cut: Cut, a: Enclosure[Any], what: str, subject: str) -> None:
    """Refuse a complex ball that meets the cut: the value would depend on a convention."""
    if not cut.avoids(a.data.real, a.data.imag, a.space.precision):
        raise InputError(
            f"{what} is refused: {subject} meets the branch cut, {cut.words}, "
            "where the two sides have different values."
        )


def _undefined(name: str, a: object, needs: str) -> InputError:
    return InputError(f"{name}({show(a)}) is not defined: {needs}.")
