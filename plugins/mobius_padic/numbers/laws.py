"""The laws of precision, which `Zp` and `Qp` add to the identity suite."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, Any

from mobius_core import DivisionError
from mobius_core.testing import LawError

from .element import Padic
from .valuations import floor_log

if TYPE_CHECKING:
    from .base import PadicRing


def precision_is_sound(Z: PadicRing, rng: Random) -> bool:
    """Whatever the unknown digits are, the exact result has the digits that are claimed."""
    a, b, n = _inexact(Z, rng), _inexact(Z, rng), rng.randrange(12)
    x, y = (
        c.lift() + Fraction(Z.prime) ** c.precision * rng.randrange(1, Z.prime**3) for c in (a, b)
    )
    cases: dict[str, tuple[Padic, Any]] = {
        "a + b": (Z.add(a, b), x + y),
        "a − b": (Z.sub(a, b), x - y),
        "a·b": (Z.mul(a, b), x * y),
        f"a^{n}": (Z.power(a, n), x**n),
        f"binomial(a, {n})": (Z.binomial(a, n), math.prod((x - i) / (i + 1) for i in range(n))),
    }
    if (quotient := _quotient(Z, a, b)) is not None:
        cases["a/b"] = quotient, Fraction(x, y)
    for name, (claimed, exact) in cases.items():
        if not Z.agree(claimed, Z(exact)):
            raise LawError(f"{name} = {claimed} has a wrong digit, for a = {a} and b = {b}")
    return bool(Z.mul(a, b))


def precision_is_kept(Z: PadicRing, rng: Random) -> bool:
    """No operation gives away a digit that the usual rules keep."""
    a, b, n = _inexact(Z, rng), _inexact(Z, rng), rng.randrange(1, 12)
    relative = min(c.precision - c.valuation() for c in (a, b))
    cases = {
        "a + b": (Z.add(a, b), min(a.precision, b.precision)),
        "a·b": (Z.mul(a, b), a.valuation() + b.valuation() + relative),
    }
    if not Z.contains_rationals:
        cases[f"binomial(a, {n})"] = Z.binomial(a, n), a.precision - floor_log(n, Z.prime)
    if (quotient := _quotient(Z, a, b)) is not None:
        cases["a/b"] = quotient, a.valuation() - b.valuation() + relative
    for name, (claimed, due) in cases.items():
        if claimed.precision < (due if Z.contains_rationals else min(due, Z.digits)):
            raise LawError(f"{name} = {claimed} should keep {due} digits, for a = {a} and b = {b}")
    return relative > 0


def precision_counts(Z: PadicRing, rng: Random) -> bool:
    """Text keeps the precision, and `equal` tells an element from a less precise one."""
    a = _inexact(Z, rng)
    if not Z.equal(Z(Z.format(a)), a):
        raise LawError(f"{a} does not read back with its precision")
    full = Z(a.lift())
    if Z.equal(a, full) != (a.precision == full.precision):
        raise LawError(f"equal overlooks the precision of {a}")
    return a.precision < full.precision


def _inexact(Z: PadicRing, rng: Random) -> Padic:
    """An element of any precision, often no unit."""
    a = Z.sample(rng) * Z.prime ** rng.choice([0, 0, 1, 2])
    return Z(a, rng.randint(-2 if Z.contains_rationals else 0, Z.digits))


def _quotient(Z: PadicRing, a: Padic, b: Padic) -> Padic | None:
    try:
        return Z.divide(a, b)
    except DivisionError:
        return None


LAWS: tuple[Callable[[Any, Random], bool], ...] = (
    precision_is_sound,
    precision_is_kept,
    precision_counts,
)
