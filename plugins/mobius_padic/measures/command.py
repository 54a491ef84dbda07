"""`mobius zeta`."""

from functools import partial
from typing import Any

import click

from mobius_core import InputError, cli

from ..progress import stages


@cli.command("mobius zeta -p 5 --at 3 --digits 6")
@click.option("-p", "--prime", required=True, metavar="P", help="The prime.")
@click.option("--at", "point", metavar="S", help='Evaluate at 3, -1/2 or "3 + O(5^4)".')
@click.option("--digits", type=int, default=20, show_default=True, help="The p-adic precision.")
@click.option(
    "--discriminant",
    type=int,
    default=1,
    show_default=True,
    help="The fundamental discriminant of the quadratic character.",
)
@click.option(
    "--twist", type=int, default=0, show_default=True, help="The power of Teichmüller's character."
)
@click.option("--zeros", "wants_zeros", is_flag=True, help="Find the zeros in Z_p.")
def zeta(
    prime: str,
    point: str | None,
    digits: int,
    discriminant: int,
    twist: int,
    wants_zeros: bool,
    output_format: str,
) -> None:
    """Evaluate the p-adic zeta function, or an L-function of Kubota and Leopoldt."""
    from mobius_integers import Integers

    from ..numbers.ring import Zp
    from .characters import Character
    from .l_functions import l_series, l_value

    if point is None and not wants_zeros:
        raise InputError("Say what to compute: --at S for a value, or --zeros.")
    ring, lines = Zp(Integers()(prime), digits), []
    document: dict[str, Any] = {"p": ring.prime}
    if (character := Character.of(ring.prime, discriminant, twist)).is_odd:
        click.echo("The character is odd, so its L-function is 0 everywhere.", err=True)
    with stages("L-function", (point is not None) + 2 * wants_zeros) as progress:
        if point is not None:
            document["value"] = str(l_value(point, ring, character, partial(progress, 0)))
            lines.append(document["value"])
        if wants_zeros:
            progress(len(lines), 0)
            series = l_series(ring, discriminant, twist)
            progress(len(lines) + 1, 0)
            zeros = series.zeros()
            document.update(zeros.document())
            lines += str(zeros).splitlines()
    if output_format == "json":
        cli.echo_json(document)
    else:
        cli.echo_lines(lines)
