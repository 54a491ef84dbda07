"""Two ways to do `AbelianGroup.transform` in a group of units, where a difference is a quotient."""

from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import Any

from .columns import Columns
from .monoid import E


def transform_on_columns(
    ring: Columns, table: Sequence[E], orders: Sequence[int], sign: int
) -> list[E]:
    """The generic sweeps, each as a product of whole columns of the ring.

    Quotients are slow, so the Möbius transform divides only once. It then carries the table of
    inverses beside the table, and multiplies each of the two by the other.
    """
    length, tables = len(table), [ring.from_list(list(table))]
    if sign < 0:
        tables.append(ring.divide(ring.one(), tables[0]))

    def turned(column: Any, side: int) -> Any:
        """With the fastest axis as the slowest. After all axes the layout is as it was."""
        return ring.join([ring.part(column, slice(i, None, side)) for i in range(side)], length)

    def swept(column: Any, partner: Any, start: int, row: int) -> Any:
        later = ring.part(column, slice(start, None))
        earlier = ring.part(partner, slice(start - row, -row))
        return ring.join([ring.part(column, slice(start)), ring.mul(later, earlier)], length)

    for order in orders:
        tables, row = [turned(column, order + 1) for column in tables], length // (order + 1)
        for start in range(row, length, row):
            tables = [swept(a, b, start, row) for a, b in zip(tables, reversed(tables))]
    return ring.to_list(tables[0])


def transform_by_diagonals(
    combine: Callable[[E, E], E], table: Sequence[E], orders: Sequence[int]
) -> list[E]:
    """Finishes each entry of a line before it reads the next.

    In Units(QQ) each entry may have twice the digits of the last. In this order a table that is
    past the limit on digits meets it after a few long operations, and not after hundreds.
    """

    def transformed(line: list[E]) -> list[E]:
        results, diagonal = [], list[E]()  # the diagonal has the latest difference of each order
        for value in line:
            diagonal = list(accumulate(diagonal, combine, initial=value))
            results.append(diagonal[-1])
        return results

    entries = list(table)
    for order in orders:
        lines = [transformed(entries[i : i + order + 1]) for i in range(0, len(entries), order + 1)]
        entries = list(chain.from_iterable(zip(*lines)))  # the fastest axis becomes the slowest
    return entries
