"""What a law is, and the random cases that it is tried on.

A law is a function of a structure and a `random.Random`. It raises `AssertionError` if it is
broken, and returns whether the case was informative: 0 = 0 proves nothing.
"""

from collections.abc import Callable, Hashable
from random import Random
from typing import Any, TypeVar

from ..errors import excerpt
from ..maps.map import Map
from ..structures.capabilities import Inexact

Law = Callable[[Any, Random], Any]
L = TypeVar("L", bound=Law)


class LawError(AssertionError):
    """A structure breaks a law. A law of your own raises it, or any other `AssertionError`.

    Examples:
        >>> from mobius_core.testing import LawError
        >>> def has_no_sign(X, rng):
        ...     if (a := X.sample(rng)) < 0:
        ...         raise LawError(f"{a} is negative")
    """


def law(*needs: type) -> Callable[[L], L]:
    """Marks a law as one for the structures that have all of `needs`, such as `Ring`.

    Args:
        *needs: Base classes and capabilities. The suite skips the law where one is lacking.

    Examples:
        >>> from mobius_core.testing import assert_same, law
        >>> @law(mc.Ring)
        ... def is_boolean(X, rng):
        ...     a = X.sample(rng)
        ...     return assert_same(X, X.mul(a, a), a, "a·a = a")
    """

    def mark(function: L) -> L:
        function.needs = needs  # type: ignore[attr-defined]
        return function

    return mark


def assert_same(structure: Any, left: Any, right: Any, claim: str) -> bool:
    """Raise `LawError` unless two elements are the same. Returns whether they are not zero.

    Inexact elements must agree, and both be sharp: wide enough bounds agree with anything.

    Args:
        structure: Where both lie.
        left: One side of an identity.
        right: The other side.
        claim: The identity, for the message.

    Examples:
        >>> from mobius_core.testing import assert_same
        >>> assert_same(mc.structure("ZZ"), 2 + 2, 4, "2 + 2 = 4")
        True
    """
    if not same(structure, left, right):
        shown = (excerpt(structure.format(side), 120) for side in (left, right))
        raise LawError(f"{claim} fails: {' against '.join(shown)}")
    for side in (left, right) if structure.has(Inexact) else ():
        if not structure.is_sharp(side):
            raise LawError(f"{claim} keeps too few digits: {excerpt(structure.format(side), 120)}")
    return not same(structure, left, structure.zero())


def assert_same_tables(structure: Any, left: Any, right: Any, claim: str) -> bool:
    if len(left) != len(right):
        raise LawError(f"{claim} fails: {len(left)} entries against {len(right)}")
    informative = [assert_same(structure, a, b, claim) for a, b in zip(left, right)]
    return any(informative)


def same(structure: Any, a: Any, b: Any) -> bool:
    return bool(structure.agree(a, b) if structure.has(Inexact) else structure.equal(a, b))


def samples(structure: Any, rng: Random, count: int) -> list[Any]:
    return [structure.sample(rng) for _ in range(count)]


def arbitrary_map(structure: Any, rng: Random) -> Map:
    """A table filled at random on first use. Polynomials would hide errors in high differences."""
    table: dict[Hashable, Any] = {}
    seen: list[Any] = []
    is_inexact = structure.has(Inexact)

    def value(point: Any) -> Any:
        if is_inexact:
            # One point may come with several error bounds, by the way it was summed.
            point = next((known for known in seen if structure.agree(known, point)), point)
        key = structure.key(point)
        if key not in table:
            table[key] = structure.sample(rng)
            seen.append(point)
        return table[key]

    return Map(value, structure)
