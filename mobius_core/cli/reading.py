"""The command-line options that stand for the keywords of `read_table`."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from ..tables.model import LAYOUTS

F = TypeVar("F", bound=Callable[..., Any])


def table_options(function: F) -> F:
    """For a command: the argument `source`, an open file, and the keywords of `read_table`.

    The command declares `over` and `orders` itself, if it takes them.

    Args:
        function: The body of the command, which hands the keywords on to `read_table`.

    Examples:
        >>> from mobius_core import cli
        >>> @cli.command("mobius count scores.csv")
        ... @cli.table_options
        ... def count(source, output_format, **options):
        ...     print(len(mc.read_table(source, **options).values))
        >>> "column" in [parameter.name for parameter in count.params]
        True
    """

    def split(_ctx: Any, _param: Any, text: str | None) -> list[str] | None:
        return None if text is None else [name for name in text.split(",") if name.strip()]

    bases = {"hex": 16, "decimal": 10, "binary": 2}
    decorators = [
        click.argument("source", metavar="FILE", type=click.File("rb")),
        *(
            click.option(f"--{name}", "base", flag_value=base, type=int, help=f"Read base {base}.")
            for name, base in bases.items()
        ),
        click.option("--width", type=int, metavar="N", help="Cut runs of digits into N each."),
        click.option("--decimal-mark", type=click.Choice(".,"), help="The mark before decimals."),
        click.option(
            "--layout", type=click.Choice(LAYOUTS), help="Each cell, row or column is one entry."
        ),
        click.option("--column", metavar="NAME", help="The values: a name, or a number from 1."),
        click.option("--keys", metavar="A,B", callback=split, help="The columns that place a row."),
        click.option("--skip", default=0, metavar="N", help="Ignore the first N lines."),
        click.option("--encoding", metavar="NAME", help="Such as cp1251 or shift_jis."),
    ]
    for decorate in reversed(decorators):
        function = decorate(function)
    return function
