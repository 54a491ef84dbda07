"""What `mobius series` computes and prints."""

from typing import Any

from mobius_core import Inexact, InputError, cli

from ..derivatives.laurent import LaurentSeries, laurent_series
from .problem import Problem, note


def show_series(problem: Problem, order: int, inverse: bool, output_format: str) -> None:
    series = problem.solve(lambda chain, x: laurent_series(chain, x, order, inverse=inverse))
    if output_format == "json":
        cli.echo_json(_document(series))
    elif output_format == "sympy":
        cli.echo_lines([_for_sympy(series)])
    else:
        cli.echo_lines([series.latex() if output_format == "latex" else str(series)])


def _for_sympy(series: LaurentSeries[Any]) -> str:
    expression = series.to_sympy()  # which says so if SymPy is missing
    from sympy import sstr

    if series.codomain.has(Inexact):
        note("SymPy has no balls, so each is written as its midpoint, to the proven digits.")
    try:
        # SymPy takes long to sort many terms by degree.
        return str(sstr(expression, order="none" if len(series.coefficients()) > 100 else None))
    except ValueError:  # Python refuses to write a long int
        raise InputError(
            "A coefficient is too long for SymPy to write. Use --format text."
        ) from None


def _document(series: LaurentSeries[Any]) -> dict[str, Any]:
    write = series.codomain.format
    document = {
        "variables": series.variables,
        "point": series.domain.format(series.point),
        "order": series.order,
        "over": str(series.codomain),
    }
    if len(series.variables) > 1:
        terms = series.coefficients().items()
        return {**document, "terms": [{"exponents": a, "coefficient": write(c)} for a, c in terms]}
    degrees = range(series.valuation, series.order + 1)
    coefficients = [write(series.coefficient(degree)) for degree in degrees]
    return {**document, "valuation": series.valuation, "coefficients": coefficients}
