"""A table as text, CSV or JSON, with each entry's subset or multi-index. All three read back."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from .model import Table

_BLOCK = 4096
_FORMULA = re.compile(r"[-=+@#%/`~\d]")  # to a spreadsheet; or a comment or data to the reader


def text_lines(table: Table, texts: Iterable[str], heading: str) -> Iterator[str]:
    """Two columns: `{1,2}` on a cube and `(2,1)` on a grid, and the entry."""
    if all(order == 1 for order in table.orders):
        names = table.names or [str(i + 1) for i in range(len(table.orders))]
        axes, title, (left, right) = [["", f",{name}"] for name in names], "subset", "{}"
    else:
        axes, (left, right) = _counts(table.orders), "()"
        title = f"({','.join(table.names)})" if table.names else "index"
    width = max(len(title), sum(len(axis[-1]) for axis in axes) + 1) + 2
    labels = _joined(axes, left, right)
    rows = (label.ljust(width) + text for label, text in zip(labels, texts))
    return chain([title.ljust(width) + heading], rows)


def csv_lines(table: Table, texts: Iterable[str], heading: str) -> Iterator[str]:
    """One column for each direction, and one for the entry."""
    names = table.names or [f"x{i + 1}" for i in range(len(table.orders))]
    if not names:
        return iter([f"subset,{heading}", *('"{}",' + _quoted(text) for text in texts)])
    if len(names) == 1:
        names = [f"({names[0]})"]  # a bare index would number the corners of a cube
    header = [f"'{name}" if _FORMULA.match(name) else name for name in names]
    labels = _joined(_counts(table.orders), "", ",")
    rows = (label + _quoted(text) for label, text in zip(labels, texts))
    return chain([",".join(map(_quoted, [*header, heading]))], rows)


def json_lines(table: Table, texts: Iterable[str], heading: str) -> Iterator[str]:
    """The keys `values`, `orders`, and `names` where there are any."""
    import json

    document: dict[str, Any] = {"values": list(texts), "orders": table.orders}
    yield json.dumps({**document, "names": table.names} if table.names else document)


def _counts(orders: Sequence[int]) -> list[list[str]]:
    return [[f",{count}" for count in range(order + 1)] for order in orders]


def _joined(axes: list[list[str]], left: str, right: str) -> Iterator[str]:
    """Each choice of one part an axis, the first fastest, joined without the first comma."""
    fast, slow = [""], [""]
    for axis in axes:
        if len(fast) < _BLOCK:
            fast = [head + part for part in axis for head in fast]
        else:
            slow = [head + part for part in axis for head in slow]
    heads = [left + head[1:] for head in fast]
    for tail in slow:
        end = tail + right
        block = [head + end for head in heads]
        if not fast[0]:  # the empty subset of the fast directions
            block[0] = left + tail[1:] + right
        yield from block


def _quoted(cell: str) -> str:
    if cell.isalnum() or not re.search(r'[,;|:"\s]|[-=]>', cell):
        return cell
    return '"' + cell.replace('"', '""') + '"'
