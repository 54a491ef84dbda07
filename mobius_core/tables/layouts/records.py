"""One row an entry. Every column is accounted for: as the values, a key, or a remark."""

import re
from collections.abc import Sequence

from ...errors import InputError, excerpt
from ...numerals import show
from ..cells import SPACED, WILD_TYPE
from ..counting import are_bit_strings, counts_up
from ..model import Entries, Sheet, fault
from ..request import Request
from ..storage import blocks_of
from .baselines import at_baselines, in_order_of, no_baseline
from .choice import found_grids, is_index, named_grids
from .columns import NOTES, REMARKS, UNNAMED, Column, find, split_into_columns, which_column
from .grid import Grid, misplaced
from .keys import Direction, Kind
from .levels import is_evenly_spaced
from .totals import Totals
from .values import values_column

_RUNNING_NUMBER = re.compile(r"(?i)#|id|no\.?|nr\.?|row|run|trial|sample|index|(?:run[ _]?)?order")


def read_records(sheet: Sheet, totals: Totals | None, request: Request) -> Entries:
    """The values, each in the place that its keys give it."""
    columns = split_into_columns(sheet, request)
    name, names = request.column.take() or sheet.values, request.keys.take()
    named_keys = [find(columns, key, sheet.margin) for key in names or ()]
    stated = sheet.baseline or next(filter(None, map(_wild_type, columns)), None)
    free = [column for column in columns if not _wild_type(column)] or columns
    values = find(columns, name, sheet.margin) if name else values_column(free, named_keys)
    request.note("values", str(values))
    others = [column for column in free if column is not values]
    for done, column in enumerate(others if names is None else named_keys):
        request.report("layout", done, len(others) + 1)
        column.counts  # noqa: B018  (read here, where the progress can be shown)
    if names is None:
        grid, index = _found(others, request, is_named=bool(name))
    else:
        grid, index = named_grids(named_keys, request) if names else (None, None)
    grid = _settled(grid, index, stated, request) if grid else index
    remarks = [c for c in others if not grid or all(c is not key.column for key in grid.keys)]
    if names is None:
        if not name:
            _check_values_are_plain(columns, remarks, grid)
        _warn_of_labels(remarks, grid, request)
    for column in remarks:
        request.note("skipped", str(column))
    entries = _entries(sheet, values, grid, request)
    return totals.added_to(entries, values.number) if totals else entries


def _wild_type(column: Column) -> str | None:
    """The one label in a column that is named for the wild type."""
    labels = set(column.levels or ()) - {""} if WILD_TYPE.fullmatch(column.name) else set()
    return labels.pop() if len(labels) == 1 else None


def _found(
    columns: Sequence[Column], request: Request, is_named: bool
) -> tuple[Grid | None, Grid | None]:
    try:
        return found_grids(columns, request)
    except InputError as error:
        counts = [column for column in columns if column.has_counts]
        is_sparse = len(counts) > 1 and 2 ** len(counts) >= 2 * len(columns[0].cells)
        if not (is_sparse or is_named):
            raise
        raise InputError(
            f"{error}\nIf these are not the keys, name the values with --column and the keys "
            "with --keys; --keys '' takes the rows as they come."
        ) from None


def _settled(grid: Grid, index: Grid | None, stated: str | None, request: Request) -> Grid | None:
    """The grid at its baseline. Where that is unknown, the rows must stand in grid order."""
    is_told, rows, column = bool(request.baseline), len(grid.keys[0].ranks), grid.keys[0].column
    if index and column is index.keys[0].column:
        # Labels such as 011 are an index in binary, unless another one than 000 is the baseline.
        if not (is_told or (stated and "1" in stated and stated in column.cells)):
            return index
        index = None
    grid = at_baselines(grid, stated, request)
    is_known = all(direction.is_ordered for direction in grid.directions)
    is_other_shape = request.orders.value not in (None, grid.orders)
    if not is_known or is_other_shape or (index and not is_told):
        for order in ([index.rows] if index else []) + (
            [] if is_known and index else [range(rows)]
        ):
            if standing := in_order_of(grid, order):
                request.note("order", "the rows stand in grid order, with the baseline first")
                is_unfit = request.orders.value not in (None, standing.orders)
                is_free = is_unfit and not is_known and not is_told and not request.keys.is_given
                return index if is_free else standing
    if not is_known:
        raise no_baseline(grid)
    if grid.has_gap and (grid.rows[0] != rows or not request.empty):
        advice = " If it is left out on purpose, pass its value, as in --empty 0."
        raise misplaced(grid.keys, advice if grid.rows[0] == rows else "")
    return grid


def _check_values_are_plain(
    columns: Sequence[Column], remarks: Sequence[Column], grid: Grid | None
) -> None:
    """Without `--column`, no other column may look like values, or like labels that we lack."""
    numbering = next((c for c in remarks if c.has_counts and (c.number == 0 or c.is_index)), None)
    if grid and grid.keys[0].kind in (Kind.COUNTS, Kind.INDEX) and numbering and numbering.number:
        numbering = None
    if any(not column.is_text and column is not numbering for column in remarks):
        raise which_column(columns, "several columns may hold the values")
    filled = [column for column in remarks if column.name or any(column.cells)]
    if not grid and not all(REMARKS.fullmatch(column.name) for column in filled):
        cause = "no column places the rows, so they would be taken as they come"
        raise which_column(columns, cause)


def _warn_of_labels(remarks: Sequence[Column], grid: Grid | None, request: Request) -> None:
    """Name the columns that might place rows, if only the file's order does."""
    if grid is not None:
        column = grid.keys[0].column
        is_numbering = column.name in UNNAMED or _RUNNING_NUMBER.fullmatch(column.name)
        if not (is_index(grid) and is_numbering) or are_bit_strings(column.cells):
            return
        if column.name.lower() == "index" and grid.directions[0].levels[0] == 0:
            return
    doubtful = [column for column in remarks if _may_place_rows(column, bool(grid))]
    if doubtful:
        named, it = excerpt(", ".join(map(str, doubtful)), 200), "them" if doubtful[1:] else "it"
        how = f"by {grid.keys[0].column}" if grid else "in the order of the file"
        keys = show(grid.keys[0].column.name or "1") if grid else "''"
        request.warnings.append(
            f"The rows are taken {how}. But {named} may hold labels, and the reader does not "
            f"understand {it}. If that order is right, pass --keys {keys}."
        )


def _may_place_rows(column: Column, has_index: bool) -> bool:
    levels, rows = column.levels, len(column.cells)
    if NOTES.fullmatch(column.name) or (levels and len(levels) == 1):
        return False
    if levels and "" in levels and 2 * list(column.cells).count("") > rows:
        return False
    if not column.has_numbers:
        return True
    is_repeated = levels is not None and 2 * len(levels) <= rows
    is_whole = all(cell.lstrip("-").isdigit() for cell in column.sample)
    return is_repeated or (not has_index and (is_whole or is_evenly_spaced(column)))


def _entries(sheet: Sheet, values: Column, grid: Grid | None, request: Request) -> Entries:
    texts = values.cells
    if not sheet.has_points and any(" " in block for block in blocks_of(texts)):
        texts = [text.replace(" ", "") if SPACED.fullmatch(text) else text for text in texts]
    caveat = sheet.caveat if len(sheet.header) < 2 else ""
    names = sheet.names if sheet.orders is not None else ()
    entries = Entries(texts, sheet.where, None, sheet.orders, names, 0, sheet.has_points, caveat)
    if grid is None:
        request.note("order", "that of the file")
        return entries
    _explain(grid, request)
    entries = entries._replace(rows=None if counts_up(grid.rows) else grid.rows)
    if is_index(grid):
        return _indexed(entries, grid)
    if sheet.orders not in (None, grid.orders):
        raise InputError(f"The file states other orders than its keys show, {list(grid.orders)}.")
    is_ours = values.name == "difference" or grid.keys[0].column.has_brackets
    if 0 in grid.orders and not is_ours and not request.orders:
        raise fault(
            sheet.where(0),
            f"direction {grid.orders.index(0) + 1} is 0 in every row, so the rows where it is 1 "
            "are missing. If that is meant, pass --orders.",
        )
    return entries._replace(orders=grid.orders, names=tuple(map(_name, grid.directions)))


def _indexed(entries: Entries, grid: Grid) -> Entries:
    name, levels = grid.directions[0].name, grid.directions[0].levels
    start, where = int(str(levels[0])), entries.where
    entries = entries._replace(start=start)
    if re.fullmatch(r"\(.+\)", name):  # how `transform` marks one long axis
        return entries._replace(orders=grid.orders, names=(name[1:-1],))
    caveats, end = [entries.caveat], start + len(levels)
    if len(levels).bit_count() != 1:
        if start > 0:
            caveats += [
                f"{where(grid.rows[0])}: the index starts at {start}. Is row {start - 1} missing?"
            ]
        caveats += [f"{where(grid.rows[-1])}: the index ends at {end - 1}. Is row {end} missing?"]
    return entries._replace(names=entries.names or (name,), caveat="\n".join(caveats).strip())


def _name(direction: Direction) -> str:
    """A site of a genotype is named as its mutation is: `A2T`."""
    if not direction.site:
        return direction.name
    before, after = map(str, direction.levels)
    are_letters = len(before + after) == 2 and (before + after).isalpha()
    return f"{before}{direction.site}{after}" if are_letters else f"site{direction.site}"


def _explain(grid: Grid, request: Request) -> None:
    for key in grid.keys:
        column, levels = key.column, key.directions[0].levels if key.directions else ()
        kind: str = key.kind
        if is_index(grid):
            kind = Kind.BITS if are_bit_strings(column.cells) else kind
            kind += f"; from {levels[0]} to {levels[-1]}"
        elif kind == Kind.NUMBERS and not is_evenly_spaced(column):
            request.warnings.append(
                f"The levels of {column} are not evenly spaced. Each counts as one step."
            )
        request.note("key", f"{column}: {kind}")
    for i, direction in enumerate(() if is_index(grid) else grid.directions, 1):
        steps = direction.levels
        levels = [*steps[:3], "…", steps[-1]] if len(steps) > 6 else steps
        name = f"{_name(direction)}: " if _name(direction) else ""
        request.note(f"direction {i}", name + " → ".join(map(str, levels)))
