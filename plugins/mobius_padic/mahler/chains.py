"""A chain of expressions, outermost first. They are exact, so no digit need be lost."""

from collections.abc import Sequence
from functools import partial

from mobius_core import MobiusError
from mobius_core.toolkit import check_limit

from ..numbers.base import PadicRing
from ..numbers.element import Padic
from ..numbers.field import Qp
from ..numbers.ring import Zp
from ..progress import Progress, Report
from .composition import check_chain
from .series import MahlerSeries, from_expressions


def read_links(
    texts: Sequence[str], ring: Zp, terms: int | None, progress: Progress
) -> list[MahlerSeries]:
    """Series whose composite is the chain. The first is over `Qp` if its values leave Z_p.

    With `terms`, a series that stands alone is cut there.
    """
    check_limit("nesting", len(texts), "The chain has {} maps")
    if len(texts) > 1:
        try:
            return _each_link(texts, ring, progress)
        except MobiusError:
            pass  # a link need be defined, or short, only on the values of those inside it
    return [_outermost(texts, ring, terms, partial(progress, 0))]


def compose_links(
    links: Sequence[MahlerSeries], terms: int | None, progress: Progress
) -> MahlerSeries:
    """From the inside out, since an inner series that is cut costs the first terms nothing."""
    if len(links) > 2:
        check_chain([link.known.listed for link in links], terms)
    series = links[-1]
    for stage, outer in enumerate(reversed(links[:-1]), len(links)):
        series = outer.compose(series, terms)
        progress(stage, 1)
    return series if terms is None else series.truncate(terms)


def value_through(links: Sequence[MahlerSeries], point: str) -> Padic:
    """Link by link, so that the value has its digits however few terms are shown."""
    value: Padic = links[-1](point)
    for outer in reversed(links[:-1]):
        value = outer(value)
    return value


def _each_link(texts: Sequence[str], ring: Zp, progress: Progress) -> list[MahlerSeries]:
    """Each series to as many digits as the one before it can use."""
    links = [_outermost(texts[:1], ring, None, partial(progress, 0))]
    for stage, text in enumerate(texts[1:], 1):
        outer = links[-1].known.listed
        inner = Zp(ring.prime, max(outer.digits_needed(outer.precision), 1))
        links.append(from_expressions([text], inner, None, partial(progress, stage)))
    return links


def _outermost(
    texts: Sequence[str], ring: PadicRing, terms: int | None, report: Report
) -> MahlerSeries:
    series = from_expressions(texts, Qp(ring.prime, ring.digits), terms, report)
    return series if series.known.scale else series.change_ring(ring)
