"""What the steps of the reader hand to each other."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypedDict

from ..bounds import check_limit
from ..errors import InputError
from ..structures.monoid import Monoid

Where = Callable[[int], str]
"""From the number of a row or an entry to its place in the file, such as "Line 5"."""

LAYOUTS = ("list", "rows", "columns")
_BYTES_PER_ENTRY = 120  # its text, its value, and the lists that hold them


class Table(NamedTuple):
    r"""The values of a map on a grid, as `read_table` finds them in a file.

    Attributes:
        values: The entries, direction 0 fastest.
        orders: The grid has orders[i] + 1 entries along direction i.
        group: The structure of the entries.
        names: The file's name for each direction; empty if it has none.
        start: The index that the file gives its first entry, such as an OEIS offset.

    Examples:
        >>> import io
        >>> table = mc.read_table(io.StringIO("a,b,value\n0,0,1\n1,0,4\n0,1,9\n1,1,16"), "ZZ")
        >>> table.values, table.orders, table.names
        ([1, 4, 9, 16], (1, 1), ('a', 'b'))
    """

    values: list[Any]
    orders: tuple[int, ...]
    group: Monoid[Any]
    names: tuple[str, ...] = ()
    start: int = 0


class TableOptions(TypedDict, total=False):
    """The keywords of `read_table`, for a function that passes them on.

    Examples:
        >>> from typing import Unpack
        >>> def first(path: str, **options: Unpack[TableOptions]) -> int:
        ...     return mc.read_table(path, "ZZ", **options).values[0]
    """

    orders: Sequence[int] | None
    base: int | None
    width: int | None
    decimal_mark: str | None
    layout: str | None
    column: str | int | None
    keys: Sequence[str | int] | None
    skip: int
    encoding: str | None


class Hints(NamedTuple):
    """What the user has said about a file. `read_table` describes each."""

    orders: Sequence[int] | None = None
    base: int | None = None
    width: int | None = None
    decimal_mark: str | None = None
    layout: str | None = None
    column: str | None = None
    keys: Sequence[str] | None = None
    skip: int = 0
    encoding: str | None = None

    @property
    def wants_rows(self) -> bool:
        """Whether the file is said to have one row an entry."""
        return self.layout == "rows" or self.column is not None or self.keys is not None


class Entries(NamedTuple):
    """The text of each entry, in the order of a flat table.

    Attributes:
        orders: Those of the grid, where the file shows them.
        start: The index of the first entry.
        has_points: Whether the form of the file shows that 1.234 has a decimal point.
        caveat: What to add to the message if the number of entries is wrong.
    """

    texts: list[str]
    where: Where
    orders: tuple[int, ...] | None = None
    names: tuple[str, ...] = ()
    start: int = 0
    has_points: bool = False
    caveat: str = ""


class Sheet(NamedTuple):
    """Rows of cells, under a header or none. `is_wrapped` if commas run from row to row."""

    rows: list[list[str]]
    where: Where
    header: Sequence[str] = ()
    has_points: bool = False
    is_wrapped: bool = False
    caveat: str = ""


def fault(place: str, message: str) -> InputError:
    return InputError(f"{place}: {message}")


def skip_advice(i: int, text: str) -> str:
    """For a fault in row or entry `i`, which may be a title that looks like data."""
    is_worded = i == 0 and any(map(str.isalpha, text))
    return " If the line is a heading, pass --skip with its number." if is_worded else ""


def line_at(text: str, position: int) -> str:
    number = text.count("\n", 0, position) + 1
    return f"Line {number}"


def check_room(entries: int) -> None:
    """Refuse before so many entries, or lines, are made."""
    check_limit("memory", entries * _BYTES_PER_ENTRY, "Reading the table takes about {} bytes")
