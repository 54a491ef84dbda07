"""Maps between structures, and chains of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Generic, overload

from ..bounds import check_limit
from ..errors import InputError, StructureError
from ..expressions.expression import Expression
from ..numerals import show
from ..registry.names import StructureLike, structure
from ..structures.monoid import Monoid
from .calls import Values, call_all
from .types import X, Y
from .workers import call_on

if TYPE_CHECKING:
    from concurrent.futures import Executor

# What the calculus takes: a `Map`, or a bare callable, whose structures are inferred.
Function = Callable[[Any], Y]


class Map(Generic[X, Y]):
    """Any function from one structure to another, with points of type X and values of type Y.

    The arguments are kept as attributes of the same names.

    Args:
        function: Takes one element of the domain. The codomain converts what it returns.
        domain: A structure or its name. A monoid will do.
        codomain: By default the domain. To take differences it must be a group.

    Examples:
        >>> parity = mc.Map(int.bit_count, "NN", "Z/2")
        >>> parity(7), parity.apply_all([0, 1, 2, 3])
        (1, [0, 1, 1, 0])
    """

    @overload
    def __init__(
        self: Map[X, X], function: Callable[[X], object], domain: Monoid[X], codomain: None = None
    ) -> None: ...
    @overload
    def __init__(
        self,
        function: Callable[[X], object],
        domain: Monoid[X] | str,
        codomain: Monoid[Y] | str | None = None,
    ) -> None: ...
    def __init__(
        self,
        function: Callable[[Any], object],
        domain: StructureLike,
        codomain: StructureLike | None = None,
    ) -> None:
        if not callable(function):
            raise InputError(f"A map needs a function, not {show(function)}. Map.parse reads text.")
        self.function: Callable[[Any], Any] = function
        self.domain: Monoid[X] = structure(domain)
        target: Monoid[Any] = self.domain if codomain is None else structure(codomain)
        self.codomain: Monoid[Y] = target

    @staticmethod
    def parse(
        text: str, domain: Monoid[X] | str, codomain: Monoid[Y] | str | None = None
    ) -> Map[X, Y]:
        """The map that an expression such as `x^2` or `x, y -> x*y, x+y` defines.

        Args:
            text: The expression. With no arrow, its variables count in alphabetical order.
            domain: A structure or its name, with one coordinate for each variable.
            codomain: Where the expression is computed. By default it is the domain, with one
                coordinate for each output.

        Examples:
            >>> mc.Map.parse("x, y -> x*y, x+y", "GF(7)^2")([3, 5])
            [1, 1]
        """
        target = None if codomain is None else structure(codomain)
        expression = Expression(text, structure(domain), target)
        return Map(expression, expression.domain, expression.codomain)

    def __call__(self, point: Any) -> Y:
        """The value at a point, which the domain converts."""
        return self.apply_all([self.domain.convert(point)])[0]

    def apply_all(self, points: Sequence[Any], executor: Executor | None = None) -> list[Y]:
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


@overload
def compose(outermost: Map[Any, Y], /, *maps: Map) -> Map[Any, Y]: ...
@overload
def compose(*maps: Map) -> Map: ...
def compose(*maps: Map) -> Map:
    """The composite f∘g∘…, as a `Map` that remembers its `links` for the chain rules.

    Args:
        *maps: Outermost first. Each must start from the structure in which the next one ends.

    Examples:
        >>> chain = mc.compose(mc.Map.parse("y^2", "ZZ"), mc.Map.parse("x+1", "ZZ"))
        >>> chain(3), len(chain.links)
        (16, 2)
    """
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
