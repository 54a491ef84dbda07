"""The laws that balls add to the identity suite."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from random import Random

    from .balls import Balls

_LOST_BITS = 20  # no law of the identity suite loses more
_FEWEST_BITS = 4  # a law that kept fewer could hardly fail


def bits_to_keep(precision: int) -> int:
    """How many bits of a ball must be right after the short computation of a law."""
    return max(min(precision // 2, precision - _LOST_BITS), _FEWEST_BITS)


def enclosure(X: Balls[Any], rng: Random) -> None:
    """The law that each operation gives a sharp ball around the exact result."""
    p, q = (Fraction(rng.randint(1, 99), rng.randint(1, 99)) for _ in range(2))
    a, b, f = X(p), X(q), X.functions()
    cases = {
        "a·b − a/b": (X.sub(X.mul(a, b), X.divide(a, b)), p * q - p / q),
        "exp(log a)": (f["exp"](f["log"](a)), p),
        "tan(atan a)": (f["tan"](f["atan"](a)), p),
        "sqrt(a²)": (f["sqrt"](X.power(a, 2)), p),
        "sin² a + cos² a": (f["sin"](a) ** 2 + f["cos"](a) ** 2, 1),
    }
    for claim, (ball, exact) in cases.items():
        if exact not in ball or not X.is_sharp(ball):
            raise AssertionError(f"{claim} is {ball}, which is no sharp ball around {exact}")


def enough_precision(X: Balls[Any], rng: Random) -> None:
    """Says why the other laws fail at a precision that is too low to test."""
    if X.precision < (least := _LOST_BITS + _FEWEST_BITS):
        raise AssertionError(
            f"the laws lose up to {_LOST_BITS} bits and must keep {_FEWEST_BITS}, so they prove "
            f"nothing about {X}, whose balls are still sound. Check {X.stem}({least}) or more."
        )


def eulers_formula(X: Balls[Any], rng: Random) -> None:
    """exp(I·z) = cos z + I·sin z, and I² = −1."""
    z, unit, f = X.sample(rng), X.constants()["I"], X.functions()
    error = f["exp"](unit * z) - f["cos"](z) - unit * f["sin"](z)
    if unit * unit != -1 or 0 not in error or not X.is_sharp(error):
        raise AssertionError(f"exp(I·z) − cos z − I·sin z is {error} at z = {z}")
