"""The columns that are neither the values nor keys. Each must be a remark, or be spoken of."""

import re
from collections.abc import Sequence

from ...errors import excerpt
from ...numerals import show
from ..counting import counts_up
from ..request import Request
from .columns import INDEX, NOTES, REMARKS, UNNAMED, Column, is_margin, which_column
from .grid import Grid
from .keys import Kind, whole_counts
from .levels import is_evenly_spaced
from .values import RESPONSES, holds_labels

_RUNNING_NUMBER = re.compile(
    r"(?i)#|id|no\.?|nr\.?|row|run|std|trial|sample|(?:(?:run|std|standard)[ _.]?)?order"
)


def check_remarks(remarks: Sequence[Column], grid: Grid | None, columns: Sequence[Column]) -> None:
    """Where no option names the values, refuse a column that may hold them too, or place rows."""
    is_indexed = not grid or grid.is_indexed
    # One column may number the rows: the first, as that of pandas does; or any, beside labels.
    is_counted = not grid or grid.keys[0].kind in (Kind.COUNTS, Kind.INDEX)
    numberings = (c for c in remarks if (c.is_index and not is_counted) or c.number == 0)
    numbering = next(
        (c for c in numberings if is_margin(c, columns) or _numbers_rows(c, is_counted)), None
    )
    unexplained = (c for c in remarks if not c.is_text and c is not numbering)
    if any(is_indexed or not _names_rows(column) for column in unexplained):
        raise which_column(columns, "several columns may hold the values")
    filled = [column for column in remarks if column.name or any(column.cells)]
    if not grid and not all(REMARKS.fullmatch(column.name) for column in filled):
        cause = "no column places the rows, so they would be taken as they come"
        raise which_column(columns, cause)


def _numbers_rows(column: Column, is_counted: bool) -> bool:
    """Whether its counts are no values. Those of a small game may well be 0, 1, 2, 3."""
    if not column.has_counts or RESPONSES.fullmatch(column.name):
        return False
    if is_counted or not column.name or _RUNNING_NUMBER.fullmatch(column.name):
        return True
    is_plain = column.number == 0 and not column.strays and counts_up(sorted(whole_counts(column)))
    return is_plain or bool(INDEX.fullmatch(column.name) and column.is_index)


def _names_rows(column: Column) -> bool:
    """Whether it holds labels or the numbers of the runs, as columns beside the factors do."""
    is_numbering = _RUNNING_NUMBER.fullmatch(column.name) and column.is_index
    return bool(is_numbering) or holds_labels(column)


def warn_of_labels(remarks: Sequence[Column], grid: Grid | None, request: Request) -> None:
    """Name the columns that might place the rows, if only the file's order or numbering does."""
    if grid and not _is_running_number(grid):
        return
    doubtful = [column for column in remarks if _may_place_rows(column, bool(grid))]
    if not doubtful:
        return
    named = excerpt(" and ".join(map(str, doubtful)), 200)
    index = grid.keys[0].column if grid else None
    how = f"by {index}" if index else "in the order of the file"
    keys = index.name or str(index.number + 1) if index else ""
    request.warnings.append(
        f"The rows are taken {how}, but {named} may hold labels that are not understood. "
        f"If that order is right, pass --keys {show(keys)}."
    )


def _is_running_number(grid: Grid) -> bool:
    """Whether the key is an index that may only say in which order the rows were measured."""
    column = grid.keys[0].column
    if not grid.is_indexed or column.has_bit_strings:
        return False
    if column.name.lower() == "index":
        return grid.directions[0].levels[0] != 0
    return column.name in UNNAMED or bool(_RUNNING_NUMBER.fullmatch(column.name))


def _may_place_rows(column: Column, has_index: bool) -> bool:
    """Notes could not, nor could a column that is constant or mostly empty, nor measurements."""
    levels, rows = column.levels, len(column.cells)
    if NOTES.fullmatch(column.name) or column.is_constant:
        return False
    if levels and "" in levels and 2 * list(column.cells).count("") > rows:
        return False
    if not column.has_numbers:
        return True
    is_repeated = levels is not None and 2 * len(levels) <= rows
    is_whole = all(cell.lstrip("-").isdigit() for cell in column.sample)
    return is_repeated or (not has_index and (is_whole or is_evenly_spaced(column)))
