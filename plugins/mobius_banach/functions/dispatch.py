"""Finding a function in the structure of its argument."""

from functools import partial
from typing import Any, TypeVar

import mobius_core as mc
from mobius_core import Functions, StructureError, Vector

from ..derivatives.lifting import infer_with_division
from ..derivatives.taylor import TaylorJet

V = TypeVar("V")


def call(name: str, x: V) -> V:
    """The function of that name, at an element, a jet or a bare number."""
    value: V = _value(name, x)
    return value


def _value(name: str, x: Any) -> Any:
    if isinstance(x, TaylorJet):
        return x.apply(partial(call, name))
    space, (x,) = (x.space, [x]) if isinstance(x, mc.Element) else infer_with_division([x])
    if isinstance(x, Vector):
        return Vector(x.space, [call(name, coordinate) for coordinate in x])
    functions = space.require(Functions, name).functions()
    if name not in functions:
        raise StructureError(f"{space} has no function {name}.")
    return functions[name](x)
