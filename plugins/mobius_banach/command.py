"""`mobius derive`."""

from collections.abc import Sequence
from itertools import count
from typing import Any

import click

from mobius_core import InputError, Monoid, cli
from mobius_core.combinatorics import checked_orders, grid_size


@cli.command('mobius derive "log(u)" "1+x*y+x" --at 0,0 --orders 2,1', ("text", "json", "latex"))
@cli.expressions
@click.option("--at", "point", required=True, metavar="X", help="The base point; 1,2 for a vector.")
@click.option(
    "-d",
    "--direction",
    "directions",
    multiple=True,
    metavar="V",
    help="One direction. By default there is one along each variable.",
)
@click.option("--orders", type=cli.INTEGERS, help="How often each direction is repeated.")
@click.option("--over", default="QQ", show_default=True, help='A structure, such as "RBF(128)".')
@click.option("--show-terms", is_flag=True, help="Show the terms of Faà di Bruno's formula.")
@click.option("--all", "show_all", is_flag=True, help="Show every term of a long expansion.")
def derive(
    expressions: list[str],
    point: str,
    directions: Sequence[str],
    orders: list[int] | None,
    over: str,
    show_terms: bool,
    show_all: bool,
    output_format: str,
) -> None:
    """Take a mixed derivative of a composite.

    EXPRESSIONS are the maps, outermost first. The result is exact, or over RBF a ball. In LaTeX
    it always comes with its terms.
    """
    from .derivatives.directional import derivative
    from .derivatives.expansions import partition_expansion

    chain = cli.read_chain(expressions, over)
    x = chain.domain.convert(point)
    vectors = directions or _axes(chain.domain, x, orders)
    value = derivative(chain, x, vectors, orders)
    has_terms = show_terms or show_all or output_format == "latex"
    terms = partition_expansion(chain, x, vectors, orders) if has_terms else None
    text = chain.codomain.format(value)
    if output_format == "json":
        shown = cli.expansion_json(terms) if terms else {}
        cli.echo_json({"value": text, **_decimals(chain.codomain, value), **shown})
    elif not terms:
        cli.echo_lines([text])
    elif output_format == "latex":
        cli.echo_lines([terms.latex()])
    else:
        cli.echo_lines(cli.expansion_lines(terms, show_all))


def _axes(space: Monoid[Any], point: Any, orders: list[int] | None) -> list[Any]:
    """The unit vector of each coordinate that has an order."""
    from .series.costs import check_coefficients
    from .spaces.coordinates import coordinates, entrywise, has_coordinates

    if not has_coordinates(space):
        raise InputError(f"{space} has no list of variables. Give each direction with -d.")
    variables = len(coordinates(space, point))
    if orders is not None and len(orders) != variables:
        raise InputError(f"Got {len(orders)} orders for {variables} variables; give one for each.")
    counts = checked_orders(orders, variables)
    check_coefficients(grid_size(counts))

    def axis(i: int) -> Any:
        places, number = count(), space.scalars.from_number
        return entrywise(lambda _: number(int(next(places) == i)), [point], space, space)

    return [axis(i) if order else point for i, order in enumerate(counts)]


def _decimals(space: Monoid[Any], value: Any) -> dict[str, Any]:
    """`mid` and `radius` of a ball as it is printed; for many balls, lists of those."""
    from .spaces.balls import RealBalls
    from .spaces.coordinates import coordinates, has_coordinates

    balls = space.scalars
    if not isinstance(balls, RealBalls) or not has_coordinates(space):
        return {}
    mids, radii = zip(*map(balls.decimals, coordinates(space, value)))
    return (
        {"mid": mids[0], "radius": radii[0]} if space is balls else {"mid": mids, "radius": radii}
    )
