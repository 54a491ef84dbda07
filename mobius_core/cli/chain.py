"""`mobius chain`."""

import click

from ..rules.chain_rule import covering_expansion
from . import arguments
from .commands import command
from .expansions import expansion_json, expansion_lines, expansion_options
from .output import echo_json, echo_lines


@command('mobius chain "y^3" "x^2" --at 1 -d 1 -d 2', ("text", "json", "latex"))
@arguments.expressions
@expansion_options("ZZ")
@click.option("--taylor", is_flag=True, help="Expand the translation instead of the difference.")
def chain(
    expressions: list[str],
    point: str,
    directions: tuple[str, ...],
    orders: list[int] | None,
    over: str,
    max_weight: int | None,
    max_degrees: list[int] | None,
    taylor: bool,
    show_all: bool,
    output_format: str,
) -> None:
    """Expand a difference of a composite, term by term.

    EXPRESSIONS are the maps, outermost first. Maps between different groups take
    --over "NN -> ZZ -> GF(7)".
    """
    expansion = covering_expansion(
        arguments.read_chain(expressions, over),
        point,
        directions,
        orders,
        max_weight=max_weight,
        max_degrees=max_degrees,
        taylor=taylor,
    )
    if output_format == "json":
        echo_json(expansion_json(expansion))
    elif output_format == "latex":
        echo_lines([expansion.latex()])
    else:
        echo_lines(expansion_lines(expansion, show_all))
