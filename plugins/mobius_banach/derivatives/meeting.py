"""Whether the base points of two jets fit, so that they can be composed or combined."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mobius_core import Inexact, InputError, Ring, StructureError

from ..spaces.balls import Balls
from ..spaces.coordinates import coordinates

if TYPE_CHECKING:
    from .taylor import TaylorJet


def check_composable(
    outer: TaylorJet[Any], inner: TaylorJet[Any], scalars: Ring[Any], value: list[Any]
) -> None:
    """`value` has the coordinates of the inner jet's value, in the `scalars` common to both."""
    if not scalars.commutative:
        raise StructureError(f"Jets compose over a commutative ring, which {scalars} is not.")
    point = _point(outer, scalars)
    if len(point) != len(value):
        raise StructureError(
            f"The jets do not compose: the inner one ends in {inner.codomain}, "
            f"but the outer one starts from {outer.domain}."
        )
    for x, y in zip(point, value):
        if not (y in x if isinstance(scalars, Balls) else scalars.equal(x, y)):
            why = ", which is not known to hold that value" if scalars.has(Inexact) else ""
            raise InputError(
                f"The base points do not meet: the inner jet has the value "
                f"{inner.codomain.format(inner.value)}, but the outer one is at "
                f"{outer.domain.format(outer.point)}{why}. Take the outer jet at inner.value."
            )


def check_same_point(a: TaylorJet[Any], b: TaylorJet[Any], scalars: Ring[Any]) -> None:
    here, there = (list(map(scalars.key, _point(jet, scalars))) for jet in (a, b))
    if here != there:
        raise InputError(
            f"The base points do not meet: one jet is at {a.domain.format(a.point)}, "
            f"the other at {b.domain.format(b.point)}."
        )


def _point(jet: TaylorJet[Any], scalars: Ring[Any]) -> list[Any]:
    return scalars.convert_all(coordinates(jet.domain, jet.point))
