"""From rows of cells to entries in order: one row an entry, or a list that runs over rows."""

import math
from bisect import bisect
from itertools import accumulate, chain

from ..errors import InputError
from .cells import LABEL, PREFIXED, Elements
from .columns import Columns, names_columns
from .keys import Keys, counts_up, looks_like_keys, read_keys
from .model import Entries, Hints, Sheet, fault
from .numbers import shows_hex
from .runs import is_permutation

_AS_LIST = "If every cell is an entry, row by row, pass --layout list."


def arrange(sheet: Sheet, elements: Elements, hints: Hints) -> Entries:
    """The entries of a sheet."""
    rows = sheet.rows
    if not rows or hints.layout == "list" or (hints.width and not hints.wants_rows):
        return _flatten(sheet)
    if hints.wants_rows or hints.layout:
        return Columns(sheet, elements, hints).entries()
    if len(rows) == 1 and not names_columns(sheet.header):
        return _flatten(sheet)
    if sheet.header:
        return Columns(sheet, elements, hints).entries()
    if _has_margins(rows):
        inner = [row[1:] for row in rows[1:]]
        return _flatten(sheet._replace(rows=inner, where=lambda i: sheet.where(i + 1)), True)
    if box := _framed_permutation(sheet):
        return box
    if max(map(len, rows)) == 1:
        return _flatten(sheet)
    if _is_one_list(sheet, elements, hints):
        return _flatten(sheet, not sheet.is_wrapped)
    edges = [read_keys([row[side] for row in rows]) for side in (0, -1)]
    is_labelled = LABEL.fullmatch(rows[0][0])
    if not is_labelled and (len(rows) <= 2 or not any(map(looks_like_keys, edges))):
        raise fault(
            sheet.where(0),
            f"no header or index shows what the {len(rows[0]):,} cells of a row are. {_AS_LIST} "
            "If each row is one entry, pass --column N for its value; "
            "if each column is, --layout columns.",
        )
    try:
        return Columns(sheet, elements, hints).entries()
    except InputError as error:
        raise InputError(f"{error}\n{_AS_LIST}") from None


def _flatten(sheet: Sheet, is_matrix: bool = False) -> Entries:
    rows = sheet.rows
    for i, row in enumerate(rows if is_matrix else ()):
        if len(row) != len(rows[0]):
            raise fault(
                sheet.where(i),
                f"this row has {len(row):,} entries, the first {len(rows[0]):,}. {_AS_LIST}",
            )
    ends = list(accumulate(map(len, rows)))
    return Entries(
        list(chain.from_iterable(rows)),
        lambda i: sheet.where(bisect(ends, i)),
        has_points=sheet.has_points,
        caveat=sheet.caveat,
    )


def _has_margins(rows: list[list[str]]) -> bool:
    """Whether the first row and column number the others, as in the AES standard."""
    width = len(rows[-1]) - 1
    if width < 4 or len(rows) < 3 or len(rows[0]) - width not in (0, 1):
        return False
    has_corner = len(rows[0]) == width or read_keys(rows[0][:1]) == [None]
    top, left = read_keys(rows[0][-width:]), read_keys([row[0] for row in rows[1:]])
    return has_corner and top[0] == 0 and counts_up(top) and _counts_rows(left, width)


def _framed_permutation(sheet: Sheet) -> Entries | None:
    """An S-box under a row that numbers its columns, or beside a column of offsets, or both."""
    rows = sheet.rows
    for top, left in (1, 0), (0, 1), (1, 1):
        width = len(rows[-1]) - left
        if width < 4 or len(rows) - top < 4 or not 0 <= len(rows[0]) - width <= left:
            continue
        # The margins may be written as x0 x1 … and 0x 1x …
        above = read_keys([cell.lstrip("x_") for cell in rows[0][-width:]])
        beside = read_keys([row[0].rstrip("x_") for row in rows[top:]])
        if (top and not counts_up(above)) or (left and not _counts_rows(beside, width)):
            continue
        inner = [row[left:] for row in rows[top:]]
        cells = list(chain.from_iterable(inner))
        if any(is_permutation(cells, base) for base in (10, 16)):
            break
    else:
        return None
    return _flatten(Sheet(inner, lambda i: sheet.where(i + top)), True)


def _counts_rows(keys: Keys, width: int) -> bool:
    return keys[0] == 0 and (counts_up(keys) or counts_up(keys, width))


def _is_one_list(sheet: Sheet, elements: Elements, hints: Hints) -> bool:
    """Whether something shows that rows with no header are one list, broken into lines."""
    rows, orders = sheet.rows, hints.orders
    cells, width = list(chain.from_iterable(rows)), len(rows[0])
    if len(cells) >= 8 and width > 2 and any(is_permutation(cells, base) for base in (10, 16)):
        return True
    if looks_like_keys(read_keys([row[0] for row in rows])):
        return False
    if width >= 8 and not sheet.is_wrapped and read_keys(rows[0]) == list(range(width)):
        return False  # it may number the columns of a table that lacks a row
    # In a square, the orders do not show which direction runs along a row.
    fits_grid = orders and orders[0] + 1 == width != len(rows) == math.prod(
        n + 1 for n in orders[1:]
    )
    is_hex = hints.base == 16 or all(map(PREFIXED.fullmatch, cells)) or shows_hex(cells, elements)
    return bool(sheet.is_wrapped or fits_grid or (is_hex and width >= 4))
