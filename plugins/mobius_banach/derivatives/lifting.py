"""Running a map on truncated series in place of its scalars."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count
from typing import TYPE_CHECKING, Any, TypeVar

from mobius_core import InputError, Map, Monoid, Ring, StructureError
from mobius_core.toolkit import infer, show
from mobius_integers import Integers, Naturals, Rationals

from ..series.graded import GradedSeries
from ..series.line import LineSeries
from ..series.ring import SeriesRing
from ..series.truncation import Truncation
from ..spaces.coordinates import entrywise

if TYPE_CHECKING:
    from concurrent.futures import Executor

Y = TypeVar("Y")
# A `Map`, or a bare function. Its argument is a series, which stands in for any type of number.
Function = Callable[[Any], Y]


def series_ring(scalars: Monoid[Any], truncation: Truncation) -> SeriesRing:
    """A new ring of series, of the fastest kind."""
    base: Ring[Any] = scalars.require(Ring, "A derivative")
    is_line = isinstance(base, Rationals) and len(truncation.orders) == 1
    return (LineSeries if is_line else GradedSeries)(base, truncation)


def ring_for(f: Map, truncation: Truncation) -> SeriesRing:
    """The series on which the innermost link of f runs. A map is computed in its codomain."""
    link = f.links[-1]
    source, target = link.domain.scalars, link.codomain.scalars
    ring = series_ring(target, truncation)
    if not target.accepts(source):
        raise StructureError(
            f"A map from {link.domain} to {link.codomain} has no derivative: "
            f"scalars in {source} have no value in {target}."
        )
    return ring


def run(
    f: Map, points: Sequence[Any], ring: SeriesRing, executor: Executor | None = None
) -> tuple[SeriesRing, list[Any]]:
    """The values of f at points over `ring_for(f)`, and the ring that they lie over."""
    values = list(points)
    for link in reversed(f.links):
        if link.codomain.scalars != ring.base:
            previous, ring = ring, ring_for(link, ring.truncation)
            values = [carry(value, link.domain, previous, ring) for value in values]
        values = link.change_ring(ring).apply_all(values, executor)
    return ring, values


def carry(value: Any, space: Monoid[Any], source: SeriesRing, target: SeriesRing) -> Any:
    """An element of `space` over one ring of series, as one over another."""
    return entrywise(target.adopt, [value], space.with_scalars(source), space.with_scalars(target))


def generic_point(space: Monoid[Any], point: Any, ring: SeriesRing) -> Any:
    """x + t: each coordinate moves by a variable of its own."""
    variable, one = count(), ring.base.one()
    return entrywise(
        lambda x: ring.linear(x, [(next(variable), one)]), [point], space, space.with_scalars(ring)
    )


def infer_with_division(values: Sequence[Any]) -> tuple[Monoid[Any], list[Any]]:
    """The structure of bare values, with integers as rationals: 1/x has a derivative at 4."""
    space = infer(values)[0]
    if isinstance(space.scalars, Integers | Naturals):
        space = space.with_scalars(Rationals())
    return space, space.convert_all(values)


def as_map(f: Function[Any], given: Sequence[Any]) -> tuple[Map, list[Any]]:
    """f as a `Map`, and a point and directions in its domain.

    A bare callable gets the structure of those, and of its value at the point.
    """
    if isinstance(f, Map):
        return f, f.domain.convert_all(given)
    if not callable(f):
        raise InputError(f"Expected a Map or a function, not {show(f)}. Map.parse reads text.")
    domain, elements = infer_with_division(given)
    # On a jet even this call refuses math.exp in the right words.
    ring = series_ring(domain.scalars, Truncation.box([]))
    value = f(entrywise(ring, elements[:1], domain, domain.with_scalars(ring)))
    return Map(f, domain, infer([value])[0].with_scalars(domain.scalars)), elements
