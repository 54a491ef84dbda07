"""The elementary functions, for a lambda that must run on numbers, balls and jets alike.

Each takes an exact rational (and refuses an irrational value), a ball, a jet, or a vector of them.
"""

from functools import partial
from typing import Any

from mobius_core import Functions, StructureError, Vector

from .derivatives.lifting import infer_with_division
from .derivatives.taylor import TaylorJet
from .elements import Element


def exp(x: Any) -> Any:
    """e^x, of a rational, a ball, a jet, or each coordinate of a vector."""
    return _apply("exp", x)


def log(x: Any) -> Any:
    """The natural logarithm, of all that `exp` takes."""
    return _apply("log", x)


def sin(x: Any) -> Any:
    """The sine, of all that `exp` takes."""
    return _apply("sin", x)


def cos(x: Any) -> Any:
    """The cosine, of all that `exp` takes."""
    return _apply("cos", x)


def tan(x: Any) -> Any:
    """The tangent, of all that `exp` takes."""
    return _apply("tan", x)


def atan(x: Any) -> Any:
    """The inverse tangent, of all that `exp` takes."""
    return _apply("atan", x)


def sqrt(x: Any) -> Any:
    """The square root, of all that `exp` takes."""
    return _apply("sqrt", x)


def _apply(name: str, x: Any) -> Any:
    if isinstance(x, TaylorJet):
        return x._apply(partial(_apply, name))
    space, (x,) = (x.space, [x]) if isinstance(x, Element) else infer_with_division([x])
    if isinstance(x, Vector):
        return Vector(x.space, [_apply(name, coordinate) for coordinate in x])
    functions = space.require(Functions, name).functions()
    if name not in functions:
        raise StructureError(f"{space} has no function {name}.")
    return functions[name](x)
