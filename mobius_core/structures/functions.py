"""The kinds of function that `Functions` may name, besides those from elements to an element."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .monoid import Monoid


class Argument(NamedTuple):
    """An argument of a `deferred` function. Call it to compute its value."""

    compute: Callable[[Any], Any]
    parts: tuple[Callable[[Any], Any], Callable[[Any], Any]] | None
    point: Any

    def __call__(self) -> Any:
        return self.compute(self.point)

    @property
    def quotient(self) -> tuple[Argument, Argument] | None:
        """The dividend and the divisor, if the argument is written as u/v."""
        if self.parts is None:
            return None
        return Argument(self.parts[0], None, self.point), Argument(self.parts[1], None, self.point)


class Deferred:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def __call__(self, *arguments: Any) -> Any:
        return self.function(*arguments)


def deferred(function: Callable[..., Any]) -> Callable[..., Any]:
    """Marks a function in `functions()` as one that decides whether to compute its arguments.

    Args:
        function: It gets the list of the variables' values, and then each argument as a function
            of no arguments. If one is written as u/v, its attribute `quotient` is the pair of u
            and v in that form, and otherwise None.

    Examples:
        >>> from mobius_core.toolkit import deferred
        >>> class Guarded(type(mc.structure("QQ"))):
        ...     def functions(self):
        ...         return {"off_zero": deferred(lambda xs, u: u() if xs[0] else self.zero())}
        >>> print(mc.Map.parse("off_zero(1/x)", Guarded())(0))
        0
    """
    return Deferred(function)


def declared_ends(function: Any) -> tuple[Monoid[Any], Monoid[Any]] | None:
    """The domain and codomain of a function that is a `Map`."""
    codomain = getattr(function, "codomain", None)
    return (function.domain, codomain) if isinstance(codomain, Monoid) else None


def is_plain(function: Callable[..., Any]) -> bool:
    """Whether it takes elements of the structure that names it, and does not say what it gives."""
    return not isinstance(function, Deferred) and not declared_ends(function)
