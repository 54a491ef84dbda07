"""A chain of expressions, outermost first. They are exact, so no digit need be lost."""

from collections.abc import Callable, Sequence

from mobius_core.toolkit import check_limit

from ..numbers.element import Padic
from ..numbers.ring import Zp
from .composition import check_chain
from .series import MahlerSeries


def read_links(texts: Sequence[str], ring: Zp, advance: Callable[[], None]) -> list[MahlerSeries]:
    """Each series to as many digits as the one before it can use."""
    check_limit("nesting", len(texts), "The chain has {} maps")
    links = []
    for text in texts:
        links.append(link := MahlerSeries.parse(text, ring))
        ring = Zp(ring.prime, max(link.known.digits_needed(ring.digits), 1))
        advance()
    return links


def compose_links(
    links: Sequence[MahlerSeries], terms: int | None, advance: Callable[[], None]
) -> MahlerSeries:
    """From the inside out, since an inner series that is cut costs the first terms nothing."""
    if len(links) > 2:
        check_chain([link.known for link in links], terms)
    series = links[-1]
    for outer in reversed(links[:-1]):
        series = outer.compose(series, terms)
        advance()
    return series if terms is None else series.truncate(terms)


def value_through(links: Sequence[MahlerSeries], point: str) -> Padic:
    """Link by link, so that the value has its digits however few terms are shown."""
    value: Padic = links[-1](point)
    for outer in reversed(links[:-1]):
        value = outer(value)
    return value
