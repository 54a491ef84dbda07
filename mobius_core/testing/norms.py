"""The laws of a norm. A norm that is a ball must be sharp, and then counts as its interval."""

from random import Random
from typing import Any, NamedTuple

from ..numerals import Number, exact_number, show
from ..structures.capabilities import Inexact, Normed, same
from ..structures.group import AbelianGroup
from ..structures.ring import Ring
from .cases import LawError, law, samples


class _Bounds(NamedTuple):
    low: Number
    high: Number


@law(Normed)
def norm_is_definite(X: Any, rng: Random) -> bool:
    a = X.sample(rng)
    is_zero, floor = same(X, a, X.zero()), _norm(X, X.zero())
    # An inexact 0 stands for all that is small enough, so its norm may be a bound on those.
    _require(floor.low >= 0 if X.has(Inexact) else floor == (0, 0), "‖0‖ = 0", X)
    _require(is_zero or _norm(X, a).low > floor.high, "‖a‖ > ‖0‖", X, a)
    return not is_zero


@law(Normed, AbelianGroup)
def norm_is_symmetric(X: Any, rng: Random) -> bool:
    a = X.sample(rng)
    left, right = _norm(X, X.neg(a)), _norm(X, a)
    _require(left.low <= right.high and right.low <= left.high, "‖−a‖ = ‖a‖", X, a)
    return left.low > 0


@law(Normed)
def triangle_inequality(X: Any, rng: Random) -> bool:
    a, b = samples(X, rng, 2)
    for c in a, b:  # a + a is where a norm that grows too fast shows
        bound = _norm(X, a).high + _norm(X, c).high
        _require(_norm(X, X.add(a, c)).low <= bound, "‖a + b‖ ≤ ‖a‖ + ‖b‖", X, a, c)
    return _norm(X, X.add(a, b)).low > 0


@law(Normed, Ring)
def norm_is_submultiplicative(X: Any, rng: Random) -> bool:
    a, b = samples(X, rng, 2)
    product = _norm(X, X.mul(a, b))
    bound = _norm(X, a).high * _norm(X, b).high + _norm(X, X.zero()).high
    _require(product.low <= bound, "‖a·b‖ ≤ ‖a‖·‖b‖", X, a, b)
    return product.low > 0


def _norm(X: Any, a: Any) -> _Bounds:
    norm = X.norm(a)
    if (number := exact_number(norm)) is not None:
        return _Bounds(number, number)
    if not all(hasattr(norm, name) for name in ("mid", "radius", "space")):
        raise LawError(f"a norm is an int, a Fraction or a ball of RBF, and not {show(norm)}")
    if not norm.space.is_sharp(norm):
        raise LawError(f"the norm {show(norm)} keeps too few digits")
    return _Bounds(norm.mid - norm.radius, norm.mid + norm.radius)


def _require(holds: bool, claim: str, X: Any, *elements: Any) -> None:
    if not holds:
        case = " and ".join(map(X.format, elements))
        raise LawError(f"{claim} fails{' for ' if case else ''}{case}")
