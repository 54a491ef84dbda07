"""`mobius formula`."""

import sys
from collections.abc import Iterable
from typing import TypedDict, Unpack

import click

from ..formulas import formula as formulas
from ..formulas.rules import OPTIONS
from ..formulas.writing import FORMATS, json_count
from ..numerals import format_number
from .arguments import INTEGERS
from .commands import command
from .output import progress, replacing


class _Options(TypedDict):
    maps: int
    scalar: bool
    taylor: bool
    max_weight: int | None
    max_degrees: list[int] | None
    blocks: int | None
    names: list[str] | None
    variables: list[str] | None
    point: str | None


def _names(_: click.Context, __: click.Parameter, text: str | None) -> list[str] | None:
    return None if text is None else [name.strip() for name in text.split(",")]


@command("mobius formula partition --orders 2,1 --scalar --format latex", FORMATS)
@click.argument("kind", type=click.Choice(list(OPTIONS)), metavar="KIND")
@click.option("--orders", type=INTEGERS, required=True, help="The order in each direction.")
@click.option("--maps", default=2, show_default=True, help="The number of maps or factors.")
@click.option("--scalar", is_flag=True, help="Merge the terms that are alike for scalar maps.")
@click.option("--taylor", is_flag=True, help="Expand the translation instead of the difference.")
@click.option("--max-weight", type=int, help="Keep the terms up to this weight.")
@click.option("--max-degrees", type=INTEGERS, help="A degree for each map, to prune by.")
@click.option("--blocks", type=int, help="The k of the partial Bell polynomial B_(n,k).")
@click.option("--names", callback=_names, metavar="F,G,…", help="The maps, outermost first.")
@click.option("--variables", callback=_names, metavar="S,T,…", help="A name for each direction.")
@click.option("--point", metavar="X", help="A name for the base point.")
@click.option("--count", "only_count", is_flag=True, help="Give only the number of terms.")
@click.option("-o", "--output", default="-", metavar="FILE", help="Write to a file.")
def formula(
    kind: str,
    orders: list[int],
    only_count: bool,
    output: str,
    output_format: str,
    **options: Unpack[_Options],
) -> None:
    """Write out a chain rule or a product rule.

    KIND is covering, shifted or discrete-product for differences; and partition, product,
    bell-form or bell-polynomial for derivatives.
    """
    rule = formulas.formula(kind, orders, **options)
    if only_count:
        count = rule.count()
        is_json = output_format == "json"
        _write([f'{{"count": {json_count(count)}}}' if is_json else format_number(count)], output)
    elif output == "-" and sys.stdout.isatty():
        _write(rule.lines(output_format), output)  # the terms are their own sign of progress
    else:
        with progress("Writing terms") as report:
            _write(rule.lines(output_format, report), output)


def _write(lines: Iterable[str], output: str) -> None:
    if output == "-":
        sys.stdout.writelines(f"{line}\n" for line in lines)  # no batches: a line may be huge
    else:
        with replacing(output) as file:
            file.writelines(f"{line}\n".encode() for line in lines)
