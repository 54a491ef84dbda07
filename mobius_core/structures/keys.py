"""The default `key`: a hashable stand-in for an element, in step with the structure's `equal`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Set
from functools import partial
from random import Random
from typing import Any, Protocol

_TRIALS = 12


class _Structure(Protocol):
    def zero(self) -> Any: ...
    def add(self, a: Any, b: Any) -> Any: ...
    def equal(self, a: Any, b: Any) -> bool: ...
    def format(self, a: Any) -> str: ...
    def sample(self, rng: Random) -> Any: ...


class _Key:
    """Compares by `equal`, and hashes by a digest that equal elements share."""

    __slots__ = ("digest", "element", "structure")

    def __init__(self, structure: _Structure, digest: Hashable, element: Any) -> None:
        self.structure, self.digest, self.element = structure, digest, element

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, _Key)
            and self.digest == other.digest
            and self.structure.equal(self.element, other.element)
        )


def default_key(structure: _Structure, has_own_equal: bool) -> Callable[[Any], Hashable]:
    """The quick key where it can be trusted; else one that is always right, but finds by search."""
    quick = partial(_quick_key, structure)
    is_plain = not has_own_equal and _is_hashable(structure.zero())
    if is_plain or not _splits_an_element(structure, quick):
        return quick
    return partial(_Key, structure, None)


def _quick_key(structure: _Structure, a: Any) -> Hashable:
    key: Hashable = a if _is_hashable(a) else _Key(structure, _digest(structure, a), a)
    return key


def _digest(structure: _Structure, a: Any) -> Hashable:
    """The text, unless that depends on the order of insertion. A `Counter` ignores its zeros."""
    if isinstance(a, Mapping):
        entries = ((name, n if _is_hashable(n) else None) for name, n in a.items())
        return frozenset((name, n) for name, n in entries if n)
    return frozenset(a) if isinstance(a, Set) else structure.format(a)


def _splits_an_element(structure: Any, key: Callable[[Any], Hashable]) -> bool:
    """Whether one element, reached in two ways, is seen to get two keys."""
    rng, add = Random(0), structure.add
    try:
        for _ in range(_TRIALS):
            a, b = structure.sample(rng), structure.sample(rng)
            pairs = [(add(a, b), add(b, a)), (add(a, structure.zero()), a)]
            if hasattr(structure, "neg"):
                pairs.append((add(add(a, b), structure.neg(b)), a))
            if any(structure.equal(x, y) and key(x) not in {key(y)} for x, y in pairs):
                return True
    except Exception:  # it need have no `sample`, and a fault is for the identity suite to find
        return False
    return False


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except (TypeError, NotImplementedError):
        return False
    return True
