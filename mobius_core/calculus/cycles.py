"""A finite abelian group as a direct sum of cycles of prime-power order.

Where the group does not name a basis, they are found from its elements and its law alone.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..errors import StructureError
from ..structures.columns import columns_of
from ..structures.product import DirectProduct
from ..structures.vector import Vector


class Cycle(NamedTuple):
    """One summand: the multiples of `generator`, whose order `length` is a power of `prime`."""

    generator: Any
    length: int
    prime: int


def cycles_of(group: Any) -> list[Cycle]:
    """The summands of a `Finite` group. O(|group|) additions, unless cyclic or with a basis."""
    if isinstance(group, DirectProduct):
        zeros = list(group.zero())
        return [
            cycle._replace(generator=Vector(group, [*zeros[:i], cycle.generator, *zeros[i + 1 :]]))
            for i, cycles in enumerate(group.for_each_factor(cycles_of))
            for cycle in cycles
        ]
    if basis := columns_of(group, group.cardinality()).basis():
        return [
            Cycle(group.scale(generator, order // size), size, prime)
            for generator, order in basis
            for prime, size in _prime_powers(order)
        ]
    parts = _prime_powers(group.cardinality())
    return [cycle for prime, size in parts for cycle in _primary_cycles(group, prime, size)]


def element_at(group: Any, cycles: Sequence[Cycle], position: int) -> Any:
    """The element at that position of a flat table with an axis for each cycle."""
    steps = digits(position, [cycle.length for cycle in cycles])
    return group.sum(group.scale(cycle.generator, n) for cycle, n in zip(cycles, steps))


def digits(position: int, lengths: Iterable[int]) -> Iterator[int]:
    """The index along each axis of a position in a flat table."""
    for length in lengths:
        position, digit = divmod(position, length)
        yield digit


def _primary_cycles(group: Any, prime: int, size: int) -> list[Cycle]:
    """The summands of the subgroup of order `size`, the highest power of `prime` in the order."""
    cofactor = group.cardinality() // size
    cycles: list[Cycle] = []
    spanned: Mapping[Hashable, int] = {group.key(group.zero()): 0}
    for element in group.elements():
        candidate = group.scale(element, cofactor) if cofactor > 1 else element
        if group.key(candidate) not in spanned:
            generators = [*(cycle.generator for cycle in cycles), candidate]
            cycles, spanned = _independent(group, generators, prime, size)
            if math.prod(cycle.length for cycle in cycles) == size:
                return cycles
    raise _no_group(group)


def _independent(
    group: Any, generators: Sequence[Any], prime: int, size: int
) -> tuple[list[Cycle], dict[Hashable, int]]:
    """Cycles whose direct sum is what `generators` span, and the position of each key in it.

    Take a generator of the highest order n modulo the cycles so far. Its n-th multiple is then n
    times one of their sums, and without that sum it is independent of them. A span that reaches
    `size` is not listed, since nothing more is looked up.
    """
    cycles: list[Cycle] = []
    points = [group.zero()]
    spanned = {group.key(points[0]): 0}

    def order(element: Any) -> int:
        n = 1
        while group.key(element) not in spanned:
            element, n = group.scale(element, prime), n * prime
            if n * len(points) > size:
                raise _no_group(group)
        return n

    while (length := order(generator := max(generators, key=order))) > 1:
        multiple = spanned[group.key(group.scale(generator, length))]
        for cycle, n in zip(cycles, digits(multiple, [cycle.length for cycle in cycles])):
            generator = group.sub(generator, group.scale(cycle.generator, n // length))
        cycles.append(Cycle(generator, length, prime))
        if len(points) * length == size:
            break
        layer = points
        for _ in range(length - 1):
            layer = group.translate_all(layer, generator)
            spanned.update(zip(map(group.key, layer), range(len(points), size)))
            points += layer
        if len(spanned) != len(points):
            raise _no_group(group)
    return cycles, spanned


def _prime_powers(number: int) -> Iterator[tuple[int, int]]:
    """Each prime factor with its highest power, by trial division: the group can be listed."""
    prime = 1
    while number > 1:
        prime = prime + 1 if (prime + 1) ** 2 <= number else number
        if number % prime == 0:
            power = math.gcd(number, prime ** number.bit_length())
            number //= power
            yield prime, power


def _no_group(group: Any) -> StructureError:
    return StructureError(
        f"The elements that {group} lists are no abelian group of order {group.cardinality():,}. "
        "Check its cardinality, elements and add with `mobius check`."
    )
