"""A table from a file: its values, and the grid that they fill."""

from collections.abc import Sequence
from os import PathLike
from typing import IO, Any

from ..calculus.transforms import as_list, table_orders
from ..combinatorics.indices import checked_orders
from ..errors import InputError
from ..numerals import natural, show
from ..registry.names import StructureLike, structure
from ..structures.monoid import Monoid
from .model import LAYOUTS, Entries, Hints, Table

Source = str | PathLike[str] | IO[Any]


def read_table(
    source: Source,
    over: StructureLike = "QQ",
    *,
    orders: Sequence[int] | None = None,
    base: int | None = None,
    width: int | None = None,
    decimal_mark: str | None = None,
    layout: str | None = None,
    column: str | int | None = None,
    keys: Sequence[str | int] | None = None,
    skip: int = 0,
    encoding: str | None = None,
) -> Table:
    r"""Read a list, a spreadsheet's export, a b-file, JSON or an array in source code, exactly.

    Most files need no keyword. Where one is ambiguous, the refusal names the option that settles
    it: `--decimal-mark ','` there is `decimal_mark=","` here, and `--hex` is `base=16`.

    Args:
        source: A path or an open file. For text at hand use `io.StringIO`.
        over: The structure of the entries. In GF(p^n) an integer stands for its base-p digits.
        orders: Those of the grid. By default the file's keys show them, or it is a cube.
        base: 2, 10 or 16.
        width: Cut runs of digits into entries of this many.
        decimal_mark: "." or ",". The other one may group thousands.
        layout: "list" if every cell is an entry, "rows" if each row is one, or "columns".
        column: The column of values, by its name or its number from 1; or the name of an array.
        keys: The columns that place a row. With none, the rows are taken as they come.
        skip: How many lines to ignore at the top.
        encoding: By default what the file shows, or else UTF-8, or else Windows-1252.

    Examples:
        >>> import io
        >>> print(*mc.read_table(io.StringIO("n;score\n1;1,25\n0;0,5")).values)
        1/2 5/4
        >>> mc.read_table(io.StringIO("00 01 10 12"), "ZZ", base=16).values
        [0, 1, 16, 18]
    """
    hints = checked_hints(
        orders=orders,
        base=base,
        width=width,
        decimal_mark=decimal_mark,
        layout=layout,
        column=column,
        keys=keys,
        skip=skip,
        encoding=encoding,
    )
    return read_file(source, structure(over), hints)


def read_file(
    source: Source,
    group: Monoid[Any],
    hints: Hints,
    *,
    length: int | None = None,
    integers: Monoid[Any] | None = None,
) -> Table:
    """`read_table`, for a table that may have a known `length` instead of filling a cube.

    If all entries are integers, they are taken in the structure `integers`, where one is given.
    """
    from .reader import read  # only now, so that importing the core stays cheap

    entries, group, values = read(source, group, hints, integers)
    orders = _orders(entries, hints.orders, length)
    names = entries.names if len(entries.names) == len(orders) else ()
    return Table(values, orders, group, names, entries.start)


def checked_hints(**given: Any) -> Hints:
    """The keywords of `read_table`, checked."""
    if unknown := given.keys() - set(Hints._fields):
        raise InputError(f"A table has no option {min(unknown)!r}. See read_table.")
    hints = Hints(**given)
    choices = {"base": (2, 10, 16), "decimal_mark": (".", ","), "layout": LAYOUTS}
    for name, allowed in choices.items():
        if given.get(name) not in (None, *allowed):
            raise InputError(f"{name} must be one of {allowed}, not {show(given[name])}.")
    if hints.width is not None and not natural(hints.width, "The width"):
        raise InputError("The width of an entry is at least one digit.")
    return hints._replace(
        orders=None if hints.orders is None else checked_orders(hints.orders),
        base=hints.base and int(hints.base),
        column=None if hints.column is None else str(hints.column),
        keys=None if hints.keys is None else list(map(str, as_list(hints.keys, "keys"))),
        skip=natural(hints.skip, "The number of lines to skip"),
        encoding=hints.encoding and str(hints.encoding),
    )


def _orders(entries: Entries, given: Sequence[int] | None, length: int | None) -> tuple[int, ...]:
    shown, size = entries.orders, len(entries.texts)
    if shown is not None and given is not None and shown != given:
        raise InputError(
            f"The file shows the orders {show(list(shown))}, not {show(list(given))}. "
            "Mend its rows, or leave the orders out."
        )
    orders = given if shown is None else shown
    try:
        if length is not None and size != length:
            raise InputError(f"The table has {size:,} entries, where {length:,} are needed.")
        return table_orders(size, (size - 1,) if length and orders is None else orders)
    except InputError as error:
        raise InputError(f"{error}\n{entries.caveat}".strip()) from None
