"""Calling a user's function on many points: naming the point that fails, watching the memory."""

import sys
from collections.abc import Callable, Sequence
from operator import length_hint
from typing import Any

from ..bounds import check_memory
from ..errors import MobiusError, excerpt
from ..registry.inference import infer
from ..structures.monoid import Monoid

Values = tuple[Monoid[Any], list[Any]]

_LARGEST_CHUNK = 1024
_LONGEST_POINT = 100_000  # bytes; writing a longer one would delay the refusal


def call_all(
    function: Callable[[Any], Any],
    points: Sequence[Any],
    domain: Monoid[Any],
    codomain: Monoid[Any] | None,
) -> Values:
    """The codomain and the values in it. With no codomain given, it is that of the values."""
    values: list[Any] = []
    used = 0
    while len(values) < len(points):
        # Chunks start small, so that a table of huge values is refused after a few of them.
        chunk = points[len(values) : len(values) + min(len(values) + 1, _LARGEST_CHUNK)]
        results = _each(function, chunk, chunk, domain)
        if codomain is not None:
            try:
                results = codomain.convert_all(results)
            except MobiusError:
                _each(codomain.convert, results, chunk, domain)
                raise
        values += results
        used += len(chunk) * (
            codomain.footprint(values[-1]) if codomain else sys.getsizeof(values[-1])
        )
        check_memory(used // len(values), len(points))
    return infer(values) if codomain is None else (codomain, values)


def _each(
    function: Callable[[Any], Any],
    arguments: Sequence[Any],
    points: Sequence[Any],
    domain: Monoid[Any],
) -> list[Any]:
    remaining = iter(arguments)
    try:
        return [function(argument) for argument in remaining]
    except Exception as error:
        point = points[len(points) - length_hint(remaining) - 1]
        where = f"At a point of {domain} that is too long to write."
        if domain.footprint(point) < _LONGEST_POINT:
            where = f"At the point {excerpt(domain.format(point), 200)} of {domain}."
        if isinstance(error, MobiusError):
            error.args = (f"{error}\n{where}",)
        else:
            error.add_note(where)
        raise
