"""From a name such as `GF(4)^2` to its structure."""

import re
from functools import lru_cache
from typing import Any, TypeVar, overload

from ..bounds import check_limit, limits
from ..brackets import depths, is_enclosed, split_outside_brackets
from ..errors import InputError, LimitError, MobiusError, StructureError, excerpt
from ..numerals import read_number, show
from ..structures.any_structure import AnyStructure
from ..structures.monoid import Monoid
from ..structures.power import DirectPower
from .discovery import registry
from .hooks import Backend

StructureLike = Monoid[Any] | str
S = TypeVar("S", bound=Monoid[Any])


@overload
def structure(name: S) -> S: ...
@overload
def structure(name: str) -> AnyStructure: ...
def structure(name: StructureLike) -> Monoid[Any]:
    """The structure of that name. `mobius backends` lists the names that are installed.

    A type checker cannot read a name, so it allows every method that a ring or a capability has.
    For the members of one backend alone, build its class, or narrow the type with `isinstance`.

    Args:
        name: Such as `ZZ`, `GF(7)` or `QQ[t]^2`. A structure stands for itself.

    Examples:
        >>> F = mc.structure("GF(7)")
        >>> F(3) / 2, F.cardinality()
        (5, 7)
    """
    if isinstance(name, Monoid):
        return name
    if not isinstance(name, str):
        raise StructureError(f'Expected a structure or a name such as "ZZ", not {show(name)}.')
    check_limit("length", len(name), "The name of the structure has {} characters")
    nesting = max(depths(name), default=0) + name.count("[") + name.count(")^")
    check_limit("nesting", nesting, "The name of the structure nests {} deep")
    try:
        return _resolve(" ".join(name.split()))
    except RecursionError:
        raise LimitError("The name of the structure nests too deep.", "nesting") from None


def _resolve(name: str) -> Monoid[Any]:
    tight = re.sub(r" ?([^\w ]) ?", r"\1", name)
    claims = [
        (plugin, backend, match)
        for plugin, backend in registry().backends
        if (match := re.fullmatch(backend.pattern, tight) or re.fullmatch(backend.pattern, name))
    ]
    claims = [claim for claim in claims if not claim[1].fallback] or claims
    if len(claims) > 1:
        rivals = " and ".join(repr(plugin) for plugin, _, _ in claims)
        raise InputError(
            f"The plugins {rivals} both claim the name {excerpt(name)}. Choose with MOBIUS_PLUGINS."
        )
    if claims:
        _, backend, match = claims[0]
        with limits() as in_force:
            return _build(backend, match.groups(), name, tuple(in_force.values()))
    if tight.startswith("(") and is_enclosed(tight):
        return _resolve(name[1:-1].strip())
    if power := re.fullmatch(r"(.+)\^ ?([0-9]+)", name):
        return _direct_power(power[1].strip(), power[2])
    raise InputError(_unknown(name))


@lru_cache(maxsize=256)
def _build(backend: Backend, groups: tuple[str, ...], name: str, _limits: object) -> Monoid[Any]:
    """Cached, since a field may take a primality proof; under other limits it may be refused."""
    try:
        built = backend.build(*groups)
    except MobiusError:
        raise
    except (ValueError, ArithmeticError) as error:
        raise InputError(f"There is no structure {excerpt(name)}: {error}") from error
    except Exception as error:  # such as a library that the plugin imports only now
        raise StructureError(
            f"The backend of {excerpt(name)} failed: {type(error).__name__}: {error}"
        ) from error
    if not isinstance(built, Monoid):
        raise StructureError(f"The backend of {excerpt(name)} built no structure.")
    return built


def _direct_power(base: str, exponent: str) -> DirectPower:
    if len(split_outside_brackets(base, "^")) > 1:
        raise InputError(f"{excerpt(base)}^{excerpt(exponent)} is ambiguous: add brackets.")
    *prefix, number = split_outside_brackets(base, "/")
    if prefix and number[-1:].isdigit():
        start, number, exponent = excerpt("/".join(prefix)), excerpt(number), excerpt(exponent)
        raise InputError(
            f"{start}/{number}^{exponent} is ambiguous: "
            f"write {start}/({number}^{exponent}) or ({start}/{number})^{exponent}."
        )
    return DirectPower(_resolve(base), int(read_number(exponent) or 0))


def _unknown(name: str) -> str:
    from difflib import get_close_matches

    found = registry()
    examples = {e.lower(): e for _, backend in found.backends for e in backend.examples}
    near = [examples[e] for e in get_close_matches(name[:80].lower(), examples, cutoff=0.5)]
    advice = f"Did you mean {' or '.join(near)}? " if near else ""
    failures = "".join(f"\nThe plugin {plugin!r} failed: {why}" for plugin, why in found.failed)
    return f"Unknown backend {show(name)}. {advice}`mobius backends` lists them all.{failures}"
