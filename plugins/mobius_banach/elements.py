"""What balls, matrices, sequences and series share: operators that find a common structure."""

from __future__ import annotations

from numbers import Number
from typing import Any, Self, TypeVar

import mobius_core as mc
from mobius_core import Monoid, Powers, Ring, StructureError, Vector
from mobius_core.toolkit import show

R = TypeVar("R", bound=Ring[Any], covariant=True)


class Element(mc.Element[R]):
    """An element whose operators lift a constant to larger scalars, as when it meets a jet."""

    __slots__ = ()

    def __pow__(self, exponent: object) -> Self:
        if isinstance(exponent, float) and exponent.is_integer():
            exponent = int(exponent)  # 2.0 is exactly 2
        elif isinstance(exponent, Element) and (n := exponent.exact_integer()) is not None:
            exponent = n
        return super().__pow__(exponent)

    def __rpow__(self, base: object) -> Self:
        self.space.require(Powers, "This power")
        return super().__rpow__(base)

    def exact_integer(self) -> int | None:
        """The int that this is known to be, if any."""
        return None

    def beside(self, other: object) -> tuple[Any, Any]:
        space: Monoid[Any] = self.space
        if isinstance(other, Element | Vector):
            if other.space is space:
                return self, other
            if is_scalar(space) and not is_scalar(other.space):
                return self, None  # the vector or matrix knows how to take a scalar
            space = space.with_scalars(common_scalars(space, other.space))
            return space(self), space.convert(other)
        try:
            return self, space.convert(other)
        except StructureError:
            if isinstance(other, Number | list | tuple):
                raise
        # A parameter, or a polynomial, beside a matrix of numbers.
        theirs: Any = other.space if isinstance(other, mc.Element) else None
        is_larger = getattr(theirs, "contains_rationals", False) and theirs.accepts(space.scalars)
        if is_scalar(space) or not is_larger:
            return self, None
        space = space.with_scalars(theirs)
        return space(self), space.convert(other)


def is_scalar(space: Monoid[Any]) -> bool:
    return space.scalars is space


def common_scalars(first: Monoid[Any], second: Monoid[Any]) -> Monoid[Any]:
    """The scalars that hold those of both spaces, as when a constant matrix meets a jet."""
    ours, theirs = first.scalars, second.scalars
    # ZZ accepts the rationals that are whole, so QQ must be asked first.
    for scalars in sorted((ours, theirs), key=lambda R: not getattr(R, "contains_rationals", 0)):
        if scalars.accepts(theirs if scalars is ours else ours):
            return scalars
    raise StructureError(
        f"Values over {ours} and {theirs} do not mix. In a map that is differentiated, a constant "
        "must fit the scalars of the map, and be no jet of another derivative. A bare function "
        "has the scalars of its point."
    )


def foreign(value: object, space: Monoid[Any]) -> StructureError:
    """The refusal of a value that `space` cannot convert."""
    kind = f"in {value.space}" if isinstance(value, Element | Vector) else type(value).__name__
    return StructureError(f"{show(value)} ({kind}) is not an element of {space}.")
