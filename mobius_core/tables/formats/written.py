"""A short cut for what `writing` wrote: its labels are compared, not parsed one by one."""

import math
import re
from itertools import islice, repeat
from typing import Any

from ...structures.monoid import Monoid
from ..model import Entries, Table
from ..writing import csv_lines, text_lines
from .lines import Lines

_HEADER = re.compile(r"(?:subset|index|\(?([\w,]+)\)?)( +|,)(difference|value)")
_LAST = re.compile(r"\{([\w,]+)\} |\(?((?:[1-9]\d{0,8},){0,63}[1-9]\d{0,8})(?:\) |,[^,]*$)", re.A)


def read_written(lines: Lines, group: Monoid[Any]) -> Entries | None:
    """The entries, if each line begins as it would be written for the grid of the last line."""
    header, last = _HEADER.fullmatch(lines.texts[0]), _LAST.match(lines.texts[-1])
    if not header or not last:
        return None
    names = tuple(filter(None, (last[1] or header[1] or "").split(",")))
    orders = tuple(map(int, last[2].split(","))) if last[2] else (1,) * len(names)
    size = len(lines.texts) - 1
    if not 0 < len(orders) <= size.bit_length() or math.prod(n + 1 for n in orders) != size:
        return None
    if len(names) not in (0, len(orders)) or len(set(names)) < len(names):
        return None
    is_csv = header[2] == ","
    table = Table([], orders, group, () if all(map(str.isdigit, names)) else names)
    starts = (csv_lines if is_csv else text_lines)(table, repeat(""), header[3])
    if next(starts) != lines.texts[0]:
        return None
    pairs = zip(islice(lines.texts, 1, None), starts)
    texts = [line[len(start) :].lstrip() for line, start in pairs if line.startswith(start)]
    if len(texts) != size or (is_csv and re.search(r'[,;|"\s]', "".join(texts))):
        return None
    return Entries(texts, lambda i: lines.where(i + 1), orders, table.names, has_points=True)
