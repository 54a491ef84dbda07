"""Where the usual functions take rational values at rational points."""

from collections.abc import Callable
from fractions import Fraction

from gmpy2 import fac

from mobius_core import DivisionError, InputError, StructureError
from mobius_core.toolkit import Number, check_bits, show


class IrrationalError(StructureError):
    """A value exists as a real number, but is not known to be rational.

    It is made by `QQ`, so that a caller can turn to real balls.

    Examples:
        >>> mc.structure("QQ")("exp(1)")
        Traceback (most recent call last):
        mobius_integers.rings.special_values.IrrationalError: exp(1) is irrational...
    """


# The value at each point where it is known to be rational. By Lindemann's theorem there is no
# other such point, except perhaps for the functions in `_UNPROVEN`.
_VALUES: dict[str, dict[Number, int]] = {
    **{name: {0: 0} for name in ("sin", "tan", "sinh", "tanh", "erf", "lambertw")},
    **{name: {0: 0} for name in ("asin", "atan", "asinh", "atanh")},
    **{name: {0: 1} for name in ("exp", "cos", "sec", "cosh", "sech")},
    **{name: {1: 0} for name in ("log", "acos", "asec", "acosh", "asech")},
    **{name: {} for name in ("cot", "csc", "coth", "csch", "acot", "acsc", "acoth", "acsch")},
    "lgamma": {1: 0, 2: 0},
    "gamma": {},  # and the factorials
}
_UNPROVEN = "erf", "gamma", "lgamma"
_POLE_AT_ZERO = "cot", "csc", "coth", "csch"

_DOMAINS: dict[str, tuple[Callable[[Fraction], bool], str]] = {
    **dict.fromkeys(["log", "lgamma"], (lambda x: x > 0, "a positive number")),
    **dict.fromkeys(["asin", "acos"], (lambda x: abs(x) <= 1, "a number from -1 to 1")),
    **dict.fromkeys(["asec", "acsc"], (lambda x: abs(x) >= 1, "a number of size 1 or more")),
    "acosh": (lambda x: x >= 1, "a number of 1 or more"),
    "atanh": (lambda x: abs(x) < 1, "a number of size below 1"),
    "acoth": (lambda x: abs(x) > 1, "a number of size above 1"),
    "asech": (lambda x: 0 < x <= 1, "a positive number up to 1"),
    "acsch": (lambda x: x != 0, "a number other than 0"),
    # Just below −1/e. In between the value is complex, and so not rational either.
    "lambertw": (lambda x: x > Fraction("-0.3678794412"), "a number of -1/e or more"),
}

NAMES = tuple(_VALUES)


def rational_value(name: str, x: Number) -> int:
    """The value of a function at x, or the reason why QQ has none."""
    if x in _VALUES[name]:
        return _VALUES[name][x]
    what = f"{name}({show(x)})"
    if name == "gamma" and isinstance(x, int) and x > 0:
        check_bits(x * x.bit_length(), what)
        return int(fac(x - 1))
    if (name == "gamma" and isinstance(x, int)) or (name in _POLE_AT_ZERO and not x):
        raise DivisionError(f"{what} is not defined: {name} has a pole there.")
    if name in _DOMAINS and not _DOMAINS[name][0](Fraction(x)):
        raise InputError(f"{what} is not defined: it needs {_DOMAINS[name][1]}.")
    raise irrational(what, is_proven=name not in _UNPROVEN)


def irrational(what: str, is_proven: bool = True) -> IrrationalError:
    claim = "irrational, so not in QQ" if is_proven else "not known to be rational"
    return IrrationalError(f'{what} is {claim}. Use real balls: "RBF(128)".')
