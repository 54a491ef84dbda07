"""The columns that say where a row belongs: an index, one for each direction, or a label."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple, cast

from ..bounds import check_limit
from ..errors import InputError
from ..numerals import read_number, show
from .cells import DECIMAL, HEX, LABEL, PREFIXED, TRUTH, is_bare_hex
from .model import Where, fault, skip_advice

Keys = Sequence[int | None]

# These mean no and yes only where a column holds both and nothing else.
_PAIRS = [("n", "y"), ("f", "t"), ("", "x"), ("", "✓"), ("-", "+"), ("-1", "1"), ("-1", "+1")]
_LONGEST = 24  # characters of a key


class Placement(NamedTuple):
    """For each entry of the flat table, its row; and the grid, if the keys show one."""

    rows: Sequence[int]
    orders: tuple[int, ...] | None = None
    names: tuple[str, ...] = ()
    start: int = 0


def read_keys(cells: Sequence[str]) -> Keys:
    """Each cell as a whole number, in the one notation of its column; None where it is not one."""
    distinct = set(cells)
    short = {cell for cell in distinct if len(cell) <= _LONGEST}
    widths = set(map(len, distinct))
    spellings = {cell.lower() for cell in distinct} if len(distinct) <= 4 else set()
    keys: Mapping[str, int | None]
    if pair := next((pair for pair in _PAIRS if spellings == set(pair)), None):
        keys = {cell: pair.index(cell.lower()) for cell in distinct}
    elif len(widths) == 1 < min(widths) and not any(cell.strip("01") for cell in distinct):
        keys = {cell: int(cell, 2) for cell in short}
    elif all(map(HEX.fullmatch, short)) and 2 < sum(map(is_bare_hex, short)) < len(short):
        keys = {cell: int(cell, 16) for cell in short}
    else:
        keys = {cell: _whole_number(cell) for cell in short}
    return list(map(keys.get, cells))


def _whole_number(cell: str) -> int | None:
    if cell.isascii() and cell.removeprefix("-").isdigit():
        return int(cell)
    if not cell.lstrip("+-")[:1].isdigit():
        return TRUTH.get(cell.lower())
    if PREFIXED.fullmatch(cell):
        return int(cell, 0)
    if any(form.fullmatch(cell) for form in DECIMAL.values()) and not re.search(
        r"[eE][-+]?0*[1-9]\d", cell
    ):
        number = read_number(cell.replace(",", "."))
        return number if isinstance(number, int) else None
    return None


def counts_up(keys: Keys, step: int = 1) -> bool:
    """Whether the keys are consecutive."""
    first = keys[0] if keys else None
    return first is not None and list(keys) == list(range(first, first + step * len(keys), step))


def strays(keys: Keys) -> int:
    """How many cells could be neither an index nor a count in a table of that length."""
    most = len(keys) + 1
    return sum(n for key, n in Counter(keys).items() if key is None or not 0 <= key <= most)


def looks_like_keys(keys: Keys) -> bool:
    """Whether a column is one of keys, but for a few faults."""
    return strays(keys) <= len(keys) // 4 or mostly_counts_up(keys)


def looks_like_index(keys: Keys) -> bool:
    """Whether a column numbers the rows, but for a few faults."""
    return len(set(keys)) > max(2, 3 * len(keys) // 4) and looks_like_keys(keys)


def mostly_counts_up(keys: Keys) -> bool:
    """Whether half of the keys or more are one above the key before."""
    steps = sum(a is not None and b == a + 1 for a, b in pairwise(keys))
    return steps >= max(2, len(keys) // 2)


def place_by_columns(
    columns: Sequence[Sequence[str]], names: Sequence[str], where: Where
) -> Placement:
    """By one column that numbers the rows, or by one column for each direction."""
    keys = [_whole(cells, where) for cells in columns]
    if len(keys) > 1:
        return _place(keys, [max(column) for column in keys], names, where)
    start = min(keys[0])
    if start not in (0, 1) and not mostly_counts_up(sorted(keys[0])):
        start = 0
    index = [key - start for key in keys[0]]
    placed = _place([index], [max(index)], names, where, start)
    if re.fullmatch(r"\(.+\)", names[0]):  # how `transform` marks one long axis
        return placed._replace(names=(names[0][1:-1],))
    return placed._replace(orders=None)


def place_by_labels(cells: Sequence[str], heading: str, where: Where) -> Placement:
    """By subsets such as `{a,b}`, or by multi-indices such as `(2,1)`."""
    is_grid = cells[0].startswith("(")
    for i, cell in enumerate(cells):
        if not LABEL.fullmatch(cell) or cell.startswith("(") != is_grid:
            raise fault(where(i), f"{show(cell)} is no label like {{1,2}} or (2,1).")
    if is_grid:
        labels = [_members(cell) for cell in cells]
        for i, label in enumerate(labels):
            if len(label) != len(labels[0]):
                raise fault(where(i), f"{show(cells[i])} is unlike {show(cells[0])} in length.")
        keys = [_whole(column, where) for column in zip(*labels)]
        names = _members(heading) if heading.startswith("(") else []
        names = names if len(names) == len(keys) else [""] * len(keys)
        return _place(keys, [max(column) for column in keys], names, where)
    return _place_subsets(cells, where)


def _place_subsets(cells: Sequence[str], where: Where) -> Placement:
    whole = max(cells, key=lambda cell: (cell.count(","), len(cell)))
    names = list(dict.fromkeys(_members(whole)))
    is_numbered = all(name.isascii() and name.isdigit() for name in names)
    if is_numbered:
        names.sort(key=lambda name: (len(name), name))
    check_limit("entries", 2 ** min(len(names), 100), "The subsets span {} entries")
    bits = {name: 1 << i for i, name in enumerate(names)}
    positions = []
    for i, cell in enumerate(cells):
        members = _members(cell)
        if len(bits.keys() & members) != len(members):
            raise fault(
                where(i),
                f"{show(cell)} is no subset of the largest one, {show(whole)}. "
                "Is this a typo, or is the row for the whole set missing?",
            )
        positions.append(sum(map(bits.__getitem__, members)))

    def describe(position: int) -> str:
        return "{" + ",".join(name for name in names if position & bits[name]) + "}"

    rows = _rows(positions, 2 ** len(names), describe, where)
    return Placement(rows, (1,) * len(names), tuple(names))


def _members(label: str) -> list[str]:
    return list(filter(None, map(str.strip, label[1:-1].split(","))))


def _whole(cells: Sequence[str], where: Where) -> list[int]:
    keys = read_keys(cells)
    if None in keys:
        cell = cells[i := keys.index(None)]
        what = f"{show(cell)} is no whole number, and no yes or no" if cell else "a cell is empty"
        raise fault(where(i), f"{what}, so the row has no place.{skip_advice(i, cell)}")
    return cast(list[int], keys)


def _place(
    keys: list[list[int]], orders: list[int], names: Sequence[str], where: Where, start: int = 0
) -> Placement:
    check_limit("dimension", len(keys), "The table has {} directions")
    positions, size = [0] * len(keys[0]), 1
    for column, order in zip(keys, orders):
        # In a grid each count is as common as any other, so a lone one is a slip.
        is_lone = len(keys) > 1 < order and column.count(order) == 1 and min(orders) > 0
        if min(column) < 0 or is_lone:
            key = min(column) if min(column) < 0 else order
            raise fault(
                where(column.index(key)),
                f"the key {key + start} is out of range, or the other rows with it are missing.",
            )
        positions = [p + key * size for p, key in zip(positions, column)]
        size *= order + 1
        if size > 2**200:
            raise InputError("The keys span far more entries than the table has rows.")

    def describe(position: int) -> str:
        parts = []
        for i, (name, order) in enumerate(zip(names, orders)):
            position, key = divmod(position, order + 1)
            unnamed = f"key {i + 1}" if len(keys) > 1 else "index"
            parts.append(f"{name or unnamed} = {key + start}")
        return ", ".join(parts)

    return Placement(_rows(positions, size, describe, where), tuple(orders), tuple(names), start)


def _rows(
    positions: list[int], size: int, describe: Callable[[int], str], where: Where
) -> list[int]:
    """The row at each position, if each has exactly one."""
    rows: dict[int, int] = {}
    for i, position in enumerate(positions):
        if rows.setdefault(position, i) != i:
            first = where(rows[position]).lower()
            raise fault(where(i), f"the row for {describe(position)} is repeated from {first}.")
    if len(rows) < size:
        missing = next(position for position in count() if position not in rows)
        beside = min((p for p in rows if p > missing), default=missing - 1)
        raise fault(
            where(rows[beside]),
            f"this is the row for {describe(beside)}, but that for {describe(missing)} is missing.",
        )
    return [rows[position] for position in range(size)]
