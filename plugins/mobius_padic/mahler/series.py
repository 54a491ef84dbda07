"""Mahler series: continuous maps from Z_p to Q_p, with proven digits and a proven tail."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from mobius_core import DivisionError, InputError, Map, StructureError
from mobius_core.toolkit import as_list, natural, show
from mobius_integers import Integers

from ..numbers.base import PadicRing
from ..numbers.element import Padic
from ..numbers.field import Qp
from ..numbers.ring import Zp
from ..progress import Report
from . import calculus, composition, reading
from .base import fill
from .decay import Decay
from .graphs import operands_first
from .known import Known
from .language.expressions import expand
from .operators import SeriesOperators
from .questions import Questions
from .reading import Level, RingLike, number_of_terms, padic_ring
from .sources import Source, Values, from_values


class MahlerSeries(SeriesOperators, Questions):
    """f(x) = Σ a_j·C(x, j), as an immutable `Map` from `Zp` to `Zp` or `Qp`.

    It stands for every continuous f whose first coefficients are `lift()` to `precision` digits,
    and whose later ones are zero to `tail_valuation` digits. Each result holds for all of those.
    Series have `+`, `-`, `*`, `/` and `**`, with each other and with constants.

    Such a flat tail proves nothing of a derivative or an integral. For those, take the series from
    `parse`, or pass `polynomial` or `level`.

    Args:
        coefficients: a_0, a_1, …, as anything that the ring converts. The least precise decides.
        ring: Such as "Zp(3,6)" or "Qp(3,6)".
        tail_valuation: By default the precision.
        polynomial: Declares that all later coefficients are exactly 0.
        level: h promises v(a_n) ≥ ⌊n/p^h⌋ for every n, and (h, c) promises that less c.

    Examples:
        >>> from mobius_padic import MahlerSeries
        >>> square = MahlerSeries([0, 1, 2], "Zp(3,4)", polynomial=True)  # C(x, 1) + 2·C(x, 2)
        >>> square(5), square.derivative().lift()
        (1 + 2*3 + 2*3^2 + O(3^4), [0, 2])
    """

    def __init__(
        self,
        coefficients: Iterable[Any],
        ring: RingLike,
        *,
        tail_valuation: int | None = None,
        polynomial: bool = False,
        level: Level | None = None,
    ) -> None:
        over, given = padic_ring(ring), as_list(coefficients, "The coefficients")
        if tail_valuation is not None:
            tail_valuation = natural(tail_valuation, "The tail's valuation")
        number_of_terms(len(given), over)
        result, source = reading.read_series(given, over, tail_valuation, polynomial, level)
        fill(self, result, over, level is not None, source)

    @staticmethod
    def parse(  # type: ignore[override]
        text: str, ring: RingLike, *, terms: int | None = None
    ) -> MahlerSeries:
        """The series of an expression in one variable, to all digits, with a proven tail.

        Args:
            text: Built from `+ - * / ^`, `binomial`, `log`, `exp`, `sqrt`, `gamma`, `teichmuller`,
                `mod`, `floor`, `bitand`, `bitor`, `bitxor` and `on_units`.
            ring: `Zp`, or `Qp` if the values may leave Z_p.
            terms: Give only so many coefficients. By default, all that are not zero.

        Examples:
            >>> from mobius_padic import MahlerSeries
            >>> MahlerSeries.parse("gamma(x)", "Zp(5,4)")("1/2")
            3 + 3*5 + 2*5^2 + 3*5^3 + O(5^4)
        """
        return from_expressions([text], padic_ring(ring), terms)

    @staticmethod
    def from_function(
        function: Callable[[Any], Any],
        ring: RingLike,
        terms: int | None = None,
        tail_valuation: int = 0,
        *,
        polynomial: bool = False,
        level: Level | None = None,
    ) -> MahlerSeries:
        """The first `terms` coefficients of a function, which is called on the ints 0, 1, ….

        No finite sample proves a tail, so `tail_valuation`, `polynomial` and `level` are your
        promises: see `rests_on_promise`. With a level, `terms` is by default all that it asks for.
        """
        over, tail = padic_ring(ring), natural(tail_valuation, "The tail's valuation")
        if terms is None and level is not None:
            terms = reading.promised_decay(level, over.prime).terms(over.digits)
        values = Map(function, Integers(), over).apply_all(range(number_of_terms(terms, over)))
        entries = over.transform(values, [len(values) - 1], -1) if values else []
        is_promised = tail > 0 or polynomial or level is not None
        if not is_promised and isinstance(over, Qp):
            raise InputError(
                f"A sample does not even bound a function in {over}. Promise a tail_valuation or "
                "a level, or multiply the function by a power of the prime and use Zp."
            )
        result, _ = reading.read_series(entries, over, tail, polynomial, level)
        return series_of(result, over, is_promised)

    def compose(self, inner: MahlerSeries, terms: int | None = None) -> MahlerSeries:
        """This series after `inner`, in quasi-linear time.

        Args:
            inner: A series over the same prime. Digits beyond this series' make up for the loss.
            terms: How many coefficients to give. By default all up to the last that is not zero;
                or, where a cut `inner` hides that one, as many as `inner` has.
        """
        terms = None if terms is None else natural(terms, "The number of terms")
        step = partial(composition.compose, terms)
        return self._derived(step, self._beside(inner))

    def iterate(self, count: int, terms: int | None = None) -> MahlerSeries:
        """f∘…∘f with `count` links, by count − 1 compositions. `terms` is as in `compose`."""
        count = natural(count, "The number of iterations")
        terms = None if terms is None else natural(terms, "The number of terms")
        if count > 1:
            return self._derived(partial(composition.iterate, count, terms))
        result = self if count else MahlerSeries([0, 1], self.codomain, polynomial=True)
        return result if terms is None else result.truncate(terms)

    def truncate(self, terms: int) -> MahlerSeries:
        """The first `terms` coefficients, with a tail that covers those dropped."""
        f = self.known
        listed = f.listed.truncated(number_of_terms(terms, self.codomain))
        if not listed.precision:
            raise InputError(
                f"No digit is known past the {len(f.listed.entries):,} terms of this series, "
                f"so it has no first {terms:,}. Ask for fewer."
            )
        result = Known(listed, f.scale, f.decay)
        return series_of(result, self.codomain, self.rests_on_promise, self.source)

    def difference(self) -> MahlerSeries:
        """The forward difference f(x + 1) − f(x)."""
        return self._derived(calculus.difference)

    def indefinite_sum(self) -> MahlerSeries:
        """The F with F(n) = f(0) + … + f(n − 1)."""
        return self._derived(calculus.indefinite_sum)

    def shift(self, step: object) -> MahlerSeries:
        """f(x + step), for a step in Z_p. An exact one, such as "1/2", costs no digit."""
        t = reading.element(step, self.domain)
        return self._derived(partial(calculus.shift, t), is_exact=not isinstance(t, Padic))

    def derivative(self) -> MahlerSeries:
        """f′, which is a series over `Qp` if its values leave Z_p. A flat tail is refused."""
        return self._derived(calculus.derivative, may_widen=True)

    def volkenborn(self) -> Padic:
        """Volkenborn's integral, the limit of the mean of f on 0, …, p^k − 1, in `Qp`.

        A flat tail is refused.
        """
        return self._derived(calculus.volkenborn, ring=self._field).coefficient(0)

    def change_ring(self, ring: RingLike) -> MahlerSeries:
        """The same series in another `Zp` or `Qp` of the same prime. It never gains digits."""
        if str(ring).startswith("Jets("):
            raise StructureError("A Mahler series does not run on jets. Call its derivative().")
        over = padic_ring(ring)
        self._beside(MahlerSeries([], over))
        return series_of(self.known.rounded(over.digits), over, self.rests_on_promise, self.source)

    def refined(self, digits: int) -> MahlerSeries:
        """The series anew, to that many digits, if it comes from expressions; otherwise itself."""
        ring = type(self.codomain)(self.domain.prime, digits)
        if self.source is None:
            return self
        return series_of(self.source.compute(ring.digits), ring, self.rests_on_promise, self.source)

    @staticmethod
    def _new(f: Known, ring: PadicRing, is_promised: bool, source: Source | None) -> MahlerSeries:
        return series_of(f, ring, is_promised, source)

    def __reduce__(self) -> tuple[Any, ...]:
        # With its operands stored before it, no source makes pickle recurse.
        sources = operands_first(self.source) if self.source else [None]
        return _unpickled, (self.known, self.codomain, self.rests_on_promise, sources)


def series_of(
    f: Known, ring: PadicRing, is_promised: bool = False, source: Source | None = None
) -> MahlerSeries:
    if f.scale and isinstance(ring, Zp):
        raise DivisionError(
            f"The result {'leaves' if any(f.listed.entries) else 'may leave'} Z_{show(ring.prime)}."
            f' For denominators use change_ring("Qp({show(ring.prime)},{ring.digits})").'
        )
    fill(series := object.__new__(MahlerSeries), f, ring, is_promised, source)
    return series


def from_expressions(
    texts: Sequence[str], ring: PadicRing, terms: int | None = None, report: Report | None = None
) -> MahlerSeries:
    """The series of a chain of expressions, outermost first, each put into the one before it."""
    terms = None if terms is None else number_of_terms(terms, ring)
    step = partial(expand, tuple(texts), ring.prime, isinstance(ring, Zp))
    series = series_of(step(ring.digits, terms, report), ring, source=Source(step))
    return series if terms is None else series.truncate(terms)


def from_source(
    values: Values, ring: RingLike, decay: Decay, is_promised: bool = False
) -> MahlerSeries:
    """The series of a function whose decay the caller has proven, from its values.

    `values(count, digits)` gives p^scale·f at 0, …, count − 1, and how many digits are right.
    """
    over = padic_ring(ring)
    source = Source(partial(from_values, values, decay))
    return series_of(source.step(over.digits), over, is_promised, source)


def _unpickled(
    f: Known, ring: PadicRing, is_promised: bool, sources: list[Source | None]
) -> MahlerSeries:
    return series_of(f, ring, is_promised, sources[-1])
