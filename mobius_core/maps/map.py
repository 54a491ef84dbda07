"""Maps between structures, and chains of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..bounds import check_limit
from ..errors import InputError, StructureError
from ..expressions.expression import Expression
from ..numerals import show
from ..registry.names import StructureLike, structure
from ..structures.monoid import Monoid
from .calls import Values, call_all
from .workers import call_on

if TYPE_CHECKING:
    from concurrent.futures import Executor

Function = Callable[[Any], Any]


class Map:
    """Any function from one structure to another.

    Attributes:
        function: Takes one element of the domain. The codomain converts what it returns.
        domain: A monoid will do.
        codomain: By default the domain. To take differences it must be a group.
    """

    def __init__(
        self, function: Function, domain: StructureLike, codomain: StructureLike | None = None
    ) -> None:
        if not callable(function):
            raise InputError(f"A map needs a function, not {show(function)}. Map.parse reads text.")
        self.function = function
        self.domain: Monoid[Any] = structure(domain)
        self.codomain: Monoid[Any] = self.domain if codomain is None else structure(codomain)

    @staticmethod
    def parse(text: str, domain: StructureLike, codomain: StructureLike | None = None) -> Map:
        """The map that an expression such as `x^2` or `x, y -> x*y, x+y` defines.

        The codomain is by default the domain, with one coordinate for each output.
        """
        codomain = None if codomain is None else structure(codomain)
        expression = Expression(text, structure(domain), codomain)
        return Map(expression, expression.domain, expression.codomain)

    def __call__(self, point: Any) -> Any:
        """The value at a point, which the domain converts."""
        return self.apply_all([self.domain.convert(point)])[0]

    def apply_all(self, points: Sequence[Any], executor: Executor | None = None) -> list[Any]:
        """The values at many elements of the domain. A subclass may have a faster way."""
        return _call(self.function, points, self.domain, self.codomain, executor)[1]

    @property
    def links(self) -> tuple[Map, ...]:
        """The maps that this one is composed of, outermost first."""
        return (self,)

    def change_ring(self, ring: StructureLike) -> Map:
        """The same expression, or the same function of operators, on other scalars.

        `ring` replaces the scalars at both ends: QQ^2 → QQ becomes ring^2 → ring.
        """
        scalars, function = structure(ring), self.function
        domain, codomain = self.domain.with_scalars(scalars), self.codomain.with_scalars(scalars)
        if isinstance(function, Expression):
            function = Expression(function.text, domain, codomain, function.origin)
        return Map(function, domain, codomain)

    def __repr__(self) -> str:
        name = getattr(self.function, "text", None) or getattr(self.function, "__name__", "…")
        return f"Map({name}: {self.domain} -> {self.codomain})"


class Chain(Map):
    """A composite that remembers its links."""

    def __init__(self, links: tuple[Map, ...]) -> None:
        super().__init__(self.__call__, links[-1].domain, links[0].codomain)
        self._links = links

    @property
    def links(self) -> tuple[Map, ...]:
        return self._links

    def apply_all(self, points: Sequence[Any], executor: Executor | None = None) -> list[Any]:
        values = list(points)
        for link in reversed(self._links):
            values = link.apply_all(values, executor)
        return values

    def change_ring(self, ring: StructureLike) -> Map:
        return compose(*(link.change_ring(ring) for link in self._links))

    def __reduce__(self) -> tuple[Any, ...]:
        return Chain, (self._links,)

    def __repr__(self) -> str:
        return f"compose({', '.join(map(repr, self._links))})"


def compose(*maps: Map) -> Map:
    """f∘g∘…, outermost first: a `Map` that remembers its `links`."""
    if not maps:
        raise InputError("compose needs at least one map.")
    for f in maps:
        if not isinstance(f, Map):
            raise InputError(
                f"compose takes maps, not {show(f)}: use Map(function, domain) or Map.parse."
            )
    links = tuple(link for f in maps for link in f.links)
    check_limit("nesting", len(links), "The chain has {} maps")
    for outer, inner in pairwise(links):
        check_composable(outer, inner.codomain)
    return Chain(links)


def check_composable(outer: Map, values_in: Monoid[Any]) -> None:
    if outer.domain != values_in:
        raise StructureError(
            f"The maps do not compose: the inner one ends in {values_in}, "
            f"but the outer one starts from {outer.domain}. Chains are written outermost first."
        )


def evaluate(
    f: Function, points: Sequence[Any], domain: Monoid[Any], executor: Executor | None
) -> Values:
    """The codomain and the values, for a `Map` or a bare callable."""
    if not isinstance(f, Map):
        return _call(f, points, domain, None, executor)
    check_composable(f, domain)
    return f.codomain, f.apply_all(points, executor)


def _call(
    function: Function,
    points: Sequence[Any],
    domain: Monoid[Any],
    codomain: Monoid[Any] | None,
    executor: Executor | None,
) -> Values:
    if executor is None:
        return call_all(function, points, domain, codomain)
    return call_on(executor, function, points, domain, codomain)
