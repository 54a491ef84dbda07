"""The elementary functions, for a lambda that must run on numbers, balls and jets alike.

Each takes an exact rational (and refuses an irrational value), a ball, a jet, or a vector of them.
"""

from functools import partial
from typing import Any, TypeVar

from mobius_core import Functions, StructureError, Vector

from .derivatives.lifting import infer_with_division
from .derivatives.taylor import TaylorJet
from .elements import Element

V = TypeVar("V")


def exp(x: V) -> V:
    """The exponential e^x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> exp(TaylorJet([0, 1, 0, 0]))
        <TaylorJet 1 + t + 1/2*t^2 + 1/6*t^3 at 0, order 3, in QQ>
    """
    return _apply("exp", x)


def log(x: V) -> V:
    """The natural logarithm.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> log(TaylorJet([1, 1, 0, 0]))
        <TaylorJet t - 1/2*t^2 + 1/3*t^3 at 0, order 3, in QQ>
    """
    return _apply("log", x)


def sin(x: V) -> V:
    """The sine.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> sin(TaylorJet([0, 1, 0, 0]))
        <TaylorJet t - 1/6*t^3 at 0, order 3, in QQ>
    """
    return _apply("sin", x)


def cos(x: V) -> V:
    """The cosine.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> cos(TaylorJet([0, 1, 0, 0]))
        <TaylorJet 1 - 1/2*t^2 at 0, order 3, in QQ>
    """
    return _apply("cos", x)


def tan(x: V) -> V:
    """The tangent.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> tan(TaylorJet([0, 1, 0, 0]))
        <TaylorJet t + 1/3*t^3 at 0, order 3, in QQ>
    """
    return _apply("tan", x)


def atan(x: V) -> V:
    """The inverse tangent.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> atan(TaylorJet([0, 1, 0, 0]))
        <TaylorJet t - 1/3*t^3 at 0, order 3, in QQ>
    """
    return _apply("atan", x)


def sqrt(x: V) -> V:
    """The square root.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> sqrt(TaylorJet([1, 1, 0, 0]))
        <TaylorJet 1 + 1/2*t - 1/8*t^2 + 1/16*t^3 at 0, order 3, in QQ>
    """
    return _apply("sqrt", x)


def _apply(name: str, x: V) -> V:
    value: V = _value(name, x)
    return value


def _value(name: str, x: Any) -> Any:
    if isinstance(x, TaylorJet):
        return x.apply(partial(_apply, name))
    space, (x,) = (x.space, [x]) if isinstance(x, Element) else infer_with_division([x])
    if isinstance(x, Vector):
        return Vector(x.space, [_apply(name, coordinate) for coordinate in x])
    functions = space.require(Functions, name).functions()
    if name not in functions:
        raise StructureError(f"{space} has no function {name}.")
    return functions[name](x)
