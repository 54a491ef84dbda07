"""What `mobius derive` computes and prints."""

from itertools import count
from typing import Any

from mobius_core import Expansion, InputError, Map, Monoid, cli
from mobius_core.combinatorics import checked_orders, grid_size

from ..derivatives.directional import derivative, derivative_of_inverse
from ..derivatives.expansions import partition_expansion
from ..series.costs import check_coefficients
from ..spaces.balls import RealBalls
from ..spaces.coordinates import coordinates, entrywise, has_coordinates
from .problem import Problem


def show_derivative(
    problem: Problem,
    orders: list[int] | None,
    inverse: bool,
    show_terms: bool,
    show_all: bool,
    output_format: str,
) -> None:
    has_terms = show_terms or show_all or output_format == "latex"
    if inverse and has_terms:
        raise InputError("--inverse has no terms to show. For LaTeX use mobius series --inverse.")

    def work(chain: Map, point: object) -> tuple[Monoid[Any], Any, Expansion | None]:
        x = chain.domain.convert(point)
        if inverse:
            vectors = problem.directions or _axes(chain.codomain, orders)
            space = chain.domain.with_scalars(chain.codomain.scalars)
            return space, derivative_of_inverse(chain, x, vectors, orders), None
        vectors = problem.directions or _axes(chain.domain, orders)
        value = derivative(chain, x, vectors, orders)
        terms = partition_expansion(chain, x, vectors, orders) if has_terms else None
        return chain.codomain, value, terms

    space, value, terms = problem.solve(work)
    if output_format == "json":
        shown = cli.expansion_json(terms) if terms else {}
        cli.echo_json({"value": space.format(value), **_decimals(space, value), **shown})
    elif not terms:
        cli.echo_lines([space.format(value)])
    elif output_format == "latex":
        cli.echo_lines([terms.latex()])
    else:
        cli.echo_lines(cli.expansion_lines(terms, show_all))


def _axes(space: Monoid[Any], orders: list[int] | None) -> list[Any]:
    """The unit vector of each coordinate that has an order."""
    if not has_coordinates(space):
        raise InputError(f"{space} has no list of variables. Give each direction with -d.")
    origin = space.zero()
    variables = len(coordinates(space, origin))
    if orders is not None and len(orders) != variables:
        raise InputError(f"Got {len(orders)} orders for {variables} variables; give one for each.")
    counts = checked_orders(orders, variables)
    check_coefficients(grid_size(counts))

    def axis(i: int) -> Any:
        places, number = count(), space.scalars.from_number
        return entrywise(lambda _: number(int(next(places) == i)), [origin], space, space)

    return [axis(i) if order else origin for i, order in enumerate(counts)]


def _decimals(space: Monoid[Any], value: Any) -> dict[str, Any]:
    """`mid` and `radius` of a ball as it is printed; for many balls, lists of those."""
    balls = space.scalars
    if not isinstance(balls, RealBalls) or not has_coordinates(space):
        return {}
    mids, radii = zip(*map(balls.decimals, coordinates(space, value)))
    return (
        {"mid": mids[0], "radius": radii[0]} if space is balls else {"mid": mids, "radius": radii}
    )
