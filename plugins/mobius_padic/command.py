"""`mobius mahler`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import click

from mobius_core import cli
from mobius_core.toolkit import format_number, natural

from .progress import stages

if TYPE_CHECKING:
    from .mahler.series import MahlerSeries
    from .numbers.element import Padic


@cli.command('mobius mahler "4^y" "x^2" -p 3 --digits 6')
@cli.expressions
@click.option("-p", "--prime", required=True, metavar="P", help="The prime, such as 5 or 2^61-1.")
@click.option("--digits", type=int, default=20, show_default=True, help="The p-adic precision.")
@click.option("--terms", type=int, help="Give only so many coefficients.")
@click.option("--at", "point", metavar="X", help='Evaluate at 7, 1/2 or "3 + O(5^4)".')
@click.option("--derivative", is_flag=True, help="Expand the derivative instead.")
@click.option("--sum", "is_summed", is_flag=True, help="Expand n -> f(0) + ... + f(n-1) instead.")
@click.option("--integral", is_flag=True, help="Give Volkenborn's integral over Z_p too.")
@click.option("--zeros", is_flag=True, help="Find all zeros in Z_p.")
@click.option("--dynamics", is_flag=True, help="Decide if f is 1-Lipschitz, an isometry, ergodic.")
@click.option("--plot", "path", metavar="FILE", help="Draw the valuations and f: PNG, SVG or PDF.")
def mahler(
    expressions: list[str],
    prime: str,
    digits: int,
    terms: int | None,
    point: str | None,
    derivative: bool,
    is_summed: bool,
    integral: bool,
    zeros: bool,
    dynamics: bool,
    path: str | None,
    output_format: str,
) -> None:
    """Expand a p-adic map in a Mahler series, with proven digits and a proven tail.

    EXPRESSIONS are one map, or a chain of them, outermost first. The work is done in Qp if the
    values leave Z_p. --derivative is taken before --sum, and all else speaks of their result.
    """
    from mobius_integers import Integers

    from . import plot
    from .dynamics.report import describe
    from .mahler import chains
    from .numbers.ring import Zp

    ring = Zp(Integers()(prime), digits)
    terms = None if terms is None else natural(terms, "--terms")
    if point is not None:
        ring.convert(point)  # bad input is refused before the work
    if path is not None:
        plot.check(path)
    needs_whole = derivative or is_summed or integral or zeros or dynamics
    with stages("Mahler series", 2 * len(expressions) - 1 + needs_whole) as progress:
        cut = None if needs_whole or point is not None else terms
        links = chains.read_links(expressions, ring, cut, progress)
        if needs_whole:
            whole = chains.compose_links(links, None, progress)
            whole = whole.derivative() if derivative else whole
            links = [whole.indefinite_sum() if is_summed else whole]
        series = chains.compose_links(links, terms, progress)
        answers = []
        if point is not None:
            answers.append(
                _number("value", f"value at {point}", chains.value_through(links, point))
            )
        if integral:
            answers.append(_number("integral", "integral", links[0].volkenborn()))
        if zeros:
            found = links[0].zeros()
            answers.append(_Answer(found.document(), str(found).splitlines()))
        if dynamics:
            answers.append(_Answer(*describe(links[0])))
    if path is not None:
        plot.draw(series, " ∘ ".join(expressions), path)
    if output_format == "json":
        cli.echo_json(_document(series) | {k: v for a in answers for k, v in a.document.items()})
    else:
        cli.echo_lines([*_lines(series), *(line for answer in answers for line in answer.lines)])


class _Answer(NamedTuple):
    """What one option adds to the JSON, and to the text."""

    document: dict[str, object]
    lines: list[str]


def _number(key: str, label: str, value: Padic) -> _Answer:
    return _Answer({key: str(value)}, [f"{label}: {value}"])


def _document(series: MahlerSeries) -> dict[str, object]:
    return {
        "p": series.domain.prime,
        "precision": series.precision,
        "tail_valuation": series.tail_valuation,
        "coefficients": list(map(format_number, series.lift())),
    }


def _lines(series: MahlerSeries) -> Iterator[str]:
    p, rows = format_number(series.domain.prime), [("j", "coefficient", "valuation")]
    digits, tail = series.precision, series.tail_valuation
    for j, a in enumerate(series.lift()):
        valuation = str(series.codomain(a).valuation()) if a else f"≥ {digits}"
        rows.append((str(j), format_number(a), valuation))
    yield from cli.table_lines(rows, ">>>")
    yield ""
    yield f"precision: {digits} (each coefficient is proven modulo {p}^{digits})"
    claim = f"every later one is proven 0 modulo {p}^{tail}"
    if not tail and not series.codomain.contains_rationals:
        claim = "nothing is proven of the later ones"
    yield f"tail valuation: {tail} ({claim})"
