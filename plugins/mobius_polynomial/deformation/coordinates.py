"""Points of R, of R^n and of (R^n)^m alike, coordinate by coordinate."""

from collections.abc import Callable
from typing import Any

from mobius_core import DirectPower, Vector


def each_coordinate(function: Callable[[Any], Any], point: Any, target: Any) -> Any:
    """The point of `target` whose coordinates are the images of those of `point`."""
    if isinstance(target, DirectPower):
        return Vector(target, [each_coordinate(function, x, target.base) for x in point])
    return function(point)


def scaled(point: Any, factor: Any, target: Any) -> Any:
    """factor·point, in a `target` whose scalars are the ring of `factor`."""
    ring = factor.ring
    return each_coordinate(
        lambda c: ring.mul(ring.constant(ring.base.convert(c)), factor), point, target
    )
