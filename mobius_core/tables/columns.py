"""One row an entry: which column holds the values, and which ones are keys."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from ..bounds import check_limit
from ..errors import InputError, excerpt
from ..numerals import show
from .cells import LABEL, SPACED, Elements, is_bare_hex
from .keys import (
    Placement,
    counts_up,
    looks_like_index,
    looks_like_keys,
    place_by_columns,
    place_by_labels,
    read_keys,
    strays,
)
from .model import Entries, Hints, Sheet, fault

_VALUES = re.compile(r"(?i)(?:value|difference|score|result|output|out)s?|\w\(\w(?:, ?\w)*\)")
_INDEX = re.compile(r"(?i)[nikx#]|id|idx|index|in|input|subset|mask|position|row")
_REMARKS = re.compile(r"(?i)(?:remark|note|comment|description|label|name)s?")


def names_columns(header: Sequence[str]) -> bool:
    """Whether the last column has a name for values, or the first of two one for an index."""
    is_indexed = len(header) == 2 and _INDEX.fullmatch(header[0])
    return bool(is_indexed or (header and _VALUES.fullmatch(header[-1])))


class Columns:
    """The columns of a sheet, by their numbers."""

    def __init__(self, sheet: Sheet, elements: Elements, hints: Hints) -> None:
        self.sheet, self.elements, self.hints = sheet, elements, hints
        width = len(sheet.header) or Counter(map(len, sheet.rows)).most_common(1)[0][0]
        check_limit("dimension", width, "The table has {} columns")
        check_limit("memory", 16 * width * len(sheet.rows), "The table would take about {} bytes")
        for i, row in enumerate(sheet.rows):
            if len(row) > width:
                raise fault(sheet.where(i), f"this row has {len(row):,} cells, not {width:,}.")
        self.cells = [column[1:] for column in zip_longest([""] * width, *sheet.rows, fillvalue="")]
        self.names = list(sheet.header) or [""] * width
        self.keys = list(map(read_keys, self.cells))
        self.are_keys = list(map(looks_like_keys, self.keys))
        self.used = [j for j in range(width) if not self._is_remark(j)]

    def entries(self) -> Entries:
        """The values, each in the place that its keys give it."""
        values = self._values() if self.hints.column is None else self._find(self.hints.column)
        placed, cells, sheet = self._place(values), self.cells[values], self.sheet
        if placed.orders and 0 in placed.orders and not self._may_be_flat(values):
            raise fault(
                sheet.where(0),
                f"direction {placed.orders.index(0) + 1} is 0 in every row, so the rows where it "
                "is 1 are missing. If that is meant, pass --orders.",
            )
        caveat = sheet.caveat if not sheet.header or len(self.names) == 1 else ""
        if placed.start > 0:
            caveat += (
                f"\n{sheet.where(placed.rows[0])}: the index starts at {placed.start}. "
                f"Is row {placed.start - 1} missing?"
            )
        if placed.orders is None and placed.names:
            end = placed.start + len(cells)
            caveat += (
                f"\n{sheet.where(placed.rows[-1])}: the index ends at {end - 1}. "
                f"Is row {end} missing?"
            )
        if not sheet.has_points and " " in "".join(cells):
            cells = tuple(c.replace(" ", "") if SPACED.fullmatch(c) else c for c in cells)
        return Entries(
            [cells[i] for i in placed.rows],
            lambda i: sheet.where(placed.rows[i]),
            placed.orders,
            placed.names,
            placed.start,
            sheet.has_points,
            caveat.strip(),
        )

    def _may_be_flat(self, values: int) -> bool:
        is_ours = self.names[values] == "difference" or bool(self._labels(self.used))
        return is_ours or self.hints.orders is not None

    def _labels(self, among: list[int]) -> list[int]:
        """The first column of subsets or multi-indices, if there is one."""
        return [j for j in among if self._is_labels(j)][:1]

    def _is_labels(self, j: int) -> bool:
        cells = self.cells[j][:100]
        is_label = [LABEL.fullmatch(c) and (j == 0 or not c.startswith("(")) for c in cells]
        return 2 * sum(map(bool, is_label)) > len(cells)

    def _is_remark(self, j: int) -> bool:
        cells, name = self.cells[j], self.names[j]
        if self._is_labels(j) or _VALUES.fullmatch(name) or self.are_keys[j]:
            return False
        if _REMARKS.fullmatch(name) or not any(cells):
            return not name or bool(_REMARKS.fullmatch(name))
        return 2 * self.keys[j].count(None) > len(cells) and not any(
            re.search(r"\d", cell) or is_bare_hex(cell) or self.elements.reads(cell)
            for cell in set(cells)
            if cell
        )

    def _find(self, name: str) -> int:
        """The column of that name, or of that number from 1."""
        name = name.strip()
        for spelling in (str, str.casefold):
            found = [j for j, other in enumerate(self.names) if spelling(other) == spelling(name)]
            if len(found) == 1:
                return found[0]
        numbers = [str(j + 1) for j in range(len(self.names))]
        if name not in numbers:
            raise InputError(f"No one column is called {show(name)}. The columns: {self._list()}.")
        return numbers.index(name)

    def _list(self) -> str:
        return excerpt(", ".join(name or str(j + 1) for j, name in enumerate(self.names)), 200)

    def _values(self) -> int:
        """The last column, unless the header or the cells show that it is another."""
        taken = {*map(self._find, self.hints.keys or ()), *self._labels(self.used)}
        free = [j for j in self.used if j not in taken]
        if not free:
            raise fault(self.sheet.where(0), "no column holds numbers.")
        first, last, keys = free[0], free[-1], self.keys
        named = [j for j in free if _VALUES.fullmatch(self.names[j])]
        # A key with one typo must not pass for the values, so it takes two strays.
        unlike_keys = [j for j in free if not self.are_keys[j] and strays(keys[j]) > 1]
        if len(free) == 2 and not named and looks_like_index(keys[last]):
            is_index = [bool(_INDEX.fullmatch(self.names[j])) for j in free]
            is_sorted = counts_up(keys[last]) and not counts_up(keys[first])
            if is_index == [False, True]:
                return first
            if not is_index[0] and (is_sorted or unlike_keys):
                raise self._which_column("either column may be the index")
            return last
        candidates = [last] if last in named else named or unlike_keys or [last]
        if len(candidates) > 1:
            raise self._which_column("several columns may hold the values")
        return candidates[0]

    def _place(self, values: int) -> Placement:
        others = [j for j in self.used if j != values]
        if self.hints.keys is not None:
            chosen = list(map(self._find, self.hints.keys))
        else:
            chosen = self._keys(others)
        if not chosen:
            unread = [j for j, name in enumerate(self.names) if name or any(self.cells[j])]
            is_alone = all(j == values or _REMARKS.fullmatch(self.names[j]) for j in unread)
            if not is_alone and self.hints.column is None and self.hints.keys is None:
                raise self._which_column(
                    "no column places the rows, so they would be taken as they come"
                )
            return Placement(range(len(self.sheet.rows)))
        if self._is_labels(chosen[0]):
            return place_by_labels(self.cells[chosen[0]], self.names[chosen[0]], self.sheet.where)
        names = [self.names[j] for j in chosen]
        try:
            return place_by_columns([self.cells[j] for j in chosen], names, self.sheet.where)
        except InputError as error:
            is_sparse = len(chosen) > 1 and 2 ** len(chosen) >= 2 * len(self.sheet.rows)
            if self.hints.keys is not None or not (is_sparse or self.hints.column):
                raise
            raise InputError(
                f"{error}\nIf these are not the keys, name the values with --column and the keys "
                "with --keys; --keys '' takes the rows as they come."
            ) from None

    def _keys(self, others: list[int]) -> list[int]:
        labels = self._labels(others)
        fitting = [j for j in others if j not in labels and self.are_keys[j]]
        if len(others) == 1 and not labels and (strays(self.keys[others[0]]) < 2):
            return others
        is_frame = self.names[0] in ("", "Unnamed: 0") and others == [0, 1] and 0 in fitting
        if is_frame and not labels and _INDEX.fullmatch(self.names[1]):
            return [1]  # the file's own index, after the numbers that pandas or R gave the rows
        directions = [j for j in fitting if not looks_like_index(self.keys[j])]
        if not any(any(self.keys[j]) for j in directions):
            directions = fitting if len(fitting) == len(directions) + 1 else fitting[:1]
        chosen = labels or directions
        # A first column may number the rows beside the keys, as a data frame's does.
        spare = sorted({*others} - {*chosen} - ({0} & {*fitting}))
        if spare and self.hints.column is None:
            for j in spare:
                if strays(self.keys[j]) == 1:  # the fault is likelier in that cell
                    return sorted([*chosen, j])
            raise self._which_column("several columns may hold the values")
        return chosen

    def _which_column(self, cause: str) -> InputError:
        return fault(
            self.sheet.where(0),
            f"{cause}. Name the column of values with --column, one of: {self._list()}.",
        )
