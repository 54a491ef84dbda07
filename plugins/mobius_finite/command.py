"""`mobius degree`."""

import re
from collections.abc import Sequence
from typing import IO, Unpack

import click

from mobius_core import InputError, StructureError, Table, cli, read_table
from mobius_core.toolkit import check_limit

_SHORT_BITS = 6  # up to here a normal form is shown unasked


@cli.command("mobius degree sbox.c")
@click.option("--anf", is_flag=True, help="Show the normal form, however long.")
@click.option("--output-bits", type=int, metavar="M", help="By default the largest entry's length.")
@cli.table_options
def degree(
    source: IO[bytes],
    anf: bool,
    output_bits: int | None,
    output_format: str,
    **hints: Unpack[cli.TableOptions],
) -> None:
    """Find the algebraic degree of an S-box or a truth table.

    FILE lists the 2^n outputs; - is standard input. x1 and y1 are the lowest bits. The least
    degree is over the components, the nonzero sums of output bits.
    """
    from .sbox import SBox

    table = _read(source, hints)
    box = SBox(table.values, output_bits)
    bits = range(box.output_bits) if anf or box.input_bits <= _SHORT_BITS else ()
    monomials = len(table.values) * len(bits) // 2
    check_limit("terms", monomials, "The normal form may have about {} monomials")
    forms = [box.anf(bit) for bit in bits]
    if output_format == "json":
        keys = ("degree", "min_degree", "degrees", "input_bits", "output_bits")
        cli.echo_json({key: getattr(box, key) for key in keys} | ({"anf": forms} if forms else {}))
        return
    rows = [
        ("bits", f"{box.input_bits} → {box.output_bits}"),
        ("degree", str(box.degree)),
        ("least degree", str(box.min_degree)),
    ]
    names = table.names or [f"x{i + 1}" for i in range(box.input_bits)]
    lines = [f"y{j + 1} = {_polynomial(form, names)}" for j, form in enumerate(forms)]
    cli.echo_lines([*cli.table_lines(rows, "<<"), *(lines or ["Pass --anf for the normal form."])])


def _read(source: IO[bytes], hints: cli.TableOptions) -> Table:
    try:
        table = read_table(source, "NN", **hints)
    except (InputError, StructureError) as error:
        # An S-box has no use for the advice on grids or groups.
        raise InputError(re.sub(r" [^.\n]*--orders.*| Use (?:ZZ|QQ)\.", "", str(error))) from None
    if any(order != 1 for order in table.orders):
        raise InputError(f"The file holds a grid of orders {list(table.orders)}, not one of bits.")
    if not table.orders:
        raise InputError("The table has one entry. If each digit is one, pass --width 1.")
    return table


def _polynomial(monomials: Sequence[tuple[int, ...]], names: Sequence[str]) -> str:
    return " + ".join("*".join(names[i] for i in bits) or "1" for bits in monomials) or "0"
