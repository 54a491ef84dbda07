"""`mobius transform`."""

from collections.abc import Iterable
from typing import IO, Any

import click

from ..registry.names import structure
from ..structures.group import AbelianGroup
from ..tables import writing
from ..tables.reading import checked_hints, read_file
from .arguments import INTEGERS
from .commands import command
from .output import echo_lines, replacing
from .reading import table_options

_WRITERS = {"text": writing.text_lines, "json": writing.json_lines, "csv": writing.csv_lines}


@command("mobius transform scores.csv | mobius transform --zeta -", formats=list(_WRITERS))
@click.option("--zeta", is_flag=True, help="From differences back to values.")
@click.option("--orders", type=INTEGERS, help="The orders of a grid; by default it is a cube.")
@click.option("--over", default="QQ", show_default=True, help="The group of the entries.")
@click.option("-o", "--output", metavar="FILE", help="Write here: all of the result, or nothing.")
@table_options
def transform(
    source: IO[bytes], zeta: bool, over: str, output: str | None, output_format: str, **hints: Any
) -> None:
    """Turn a table of values into its table of differences.

    FILE is a list, a spreadsheet's export, an OEIS b-file, JSON, or an array in C or Python;
    - is standard input. The first direction varies fastest.
    """
    group = structure(over).require(AbelianGroup, "A transform")
    # Integers have integer differences, and need no denominators.
    integers = structure("ZZ") if group.name == "QQ" else None
    table = read_file(source, group, checked_hints(**hints), integers=integers)
    group = table.group.require(AbelianGroup, "A transform")
    results = group.transform(table.values, table.orders, +1 if zeta else -1)
    heading = "value" if zeta else "difference"
    _write(_WRITERS[output_format](table, map(group.format, results), heading), output)


def _write(lines: Iterable[str], path: str | None) -> None:
    if path in (None, "-"):
        echo_lines(lines)
    else:
        with replacing(str(path)) as file:
            file.writelines(f"{line}\n".encode() for line in lines)
