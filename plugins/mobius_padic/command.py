"""`mobius mahler`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from mobius_core import cli
from mobius_core.toolkit import format_number, natural

if TYPE_CHECKING:
    from .mahler.series import MahlerSeries
    from .numbers.element import Padic

_TICK = 0.2  # seconds


@cli.command('mobius mahler "4^y" "x^2" -p 3 --digits 6')
@cli.expressions
@click.option("-p", "--prime", required=True, metavar="P", help="The prime, such as 5 or 2^61-1.")
@click.option("--digits", type=int, default=20, show_default=True, help="The p-adic precision.")
@click.option("--terms", type=int, help="Give only so many coefficients.")
@click.option("--at", "point", metavar="X", help='Evaluate at 7, 1/2 or "3 + O(5^4)".')
@click.option("--plot", "path", metavar="FILE", help="Draw the valuations, as PNG, SVG or PDF.")
def mahler(
    expressions: list[str],
    prime: str,
    digits: int,
    terms: int | None,
    point: str | None,
    path: str | None,
    output_format: str,
) -> None:
    """Expand a p-adic map in a Mahler series, with proven digits and a proven tail.

    EXPRESSIONS are one map, or a chain of them, outermost first.
    """
    from mobius_integers import Integers

    from .mahler import chains, plot
    from .numbers.ring import Zp

    ring = Zp(Integers()(prime), digits)
    terms = None if terms is None else natural(terms, "--terms")
    if point is not None:
        ring.convert(point)  # bad input is refused before the work
    if path is not None:
        plot.check(path)
    with _stages(2 * len(expressions) - 1) as advance:
        links = chains.read_links(expressions, ring, advance)
        series = chains.compose_links(links, terms, advance)
        value = None if point is None else chains.value_through(links, point)
    if path is not None:
        plot.draw(series, " ∘ ".join(expressions), path)
    if output_format == "json":
        cli.echo_json(_document(series, value))
    else:
        cli.echo_lines(_lines(series, point, value))


def _document(series: MahlerSeries, value: Padic | None) -> dict[str, Any]:
    return {
        "p": series.domain.prime,
        "precision": series.precision,
        "tail_valuation": series.tail_valuation,
        "coefficients": list(map(format_number, series.lift())),
        **({} if value is None else {"value": str(value)}),
    }


def _lines(series: MahlerSeries, point: str | None, value: Padic | None) -> Iterator[str]:
    p, rows = format_number(series.domain.prime), [("j", "coefficient", "valuation")]
    digits, tail = series.precision, series.tail_valuation
    for j, a in enumerate(map(series.domain, series.lift())):
        valuation = str(a.valuation()) if a else f"≥ {digits}"
        rows.append((str(j), format_number(a.lift()), valuation))
    yield from cli.table_lines(rows, ">>>")
    yield ""
    yield f"precision: {digits} (each coefficient is proven modulo {p}^{digits})"
    claim = (
        f"every later one is proven 0 modulo {p}^{tail}"
        if tail
        else "nothing is proven of the later ones"
    )
    yield f"tail valuation: {tail} ({claim})"
    if value is not None:
        yield f"value at {point}: {value}"


@contextmanager
def _stages(total: int) -> Iterator[Callable[[], None]]:
    """A function to call after each stage. A thread reports, as one stage may be all the work."""
    from threading import Event, Thread

    done, is_over = 0, Event()

    def advance() -> None:
        nonlocal done
        done += 1

    def watch() -> None:
        while not is_over.wait(_TICK):
            report(done, total)

    with cli.progress("Mahler series") as report:
        (watcher := Thread(target=watch, daemon=True)).start()
        try:
            yield advance
        finally:
            is_over.set()
            watcher.join()
