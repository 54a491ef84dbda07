"""Mahler series: continuous maps Z_p → Z_p, with proven digits and a proven tail."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from numbers import Rational
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, overload

from mobius_core import InputError, Map, Monoid, StructureError, structure
from mobius_core.toolkit import as_list, exact_number, natural, read_number, show
from mobius_integers import Integers

from ..costs import FEWER_OF_BOTH, check_table
from ..numbers.element import Padic
from ..numbers.ring import Zp
from .coefficients import Coefficients, add, multiply
from .composition import compose, iterate
from .evaluation import evaluate
from .expressions import expand

if TYPE_CHECKING:
    from concurrent.futures import Executor

RingLike = Monoid[Any] | str


class MahlerSeries(Map):
    """f(x) = Σ a_j·C(x, j), as an immutable `Map` from `Zp` to itself.

    It stands for every continuous f whose first coefficients are `lift()` to `precision` digits,
    and whose later ones are zero to `tail_valuation` digits. Each result holds for all of those.
    Series have `+`, `-` and `*`, with each other and with constants.

    Args:
        coefficients: a_0, a_1, …, as anything that the ring converts. The least precise decides.
        ring: Such as "Zp(3,6)".
        tail_valuation: By default the precision.

    Examples:
        >>> from mobius_padic import MahlerSeries
        >>> MahlerSeries([0, 1, 2], "Zp(3,4)")(5)  # C(x, 1) + 2·C(x, 2) = x²
        1 + 2*3 + 2*3^2 + O(3^4)
    """

    domain: Zp
    known: Coefficients
    _is_promised: bool

    def __init__(
        self, coefficients: Iterable[Any], ring: RingLike, *, tail_valuation: int | None = None
    ) -> None:
        over, entries = _padic(ring), as_list(coefficients, "The coefficients")
        if tail_valuation is not None:
            tail_valuation = natural(tail_valuation, "The tail's valuation")
        _check_terms(len(entries), over)
        precision = over.digits
        if set(map(type, entries)) - {int}:
            elements = over.convert_all(entries)
            entries, precision = [a.lift() for a in elements], min(a.precision for a in elements)
        self._set(Coefficients.of(over.prime, entries, precision, tail_valuation), over, False)

    @staticmethod
    def parse(text: str, ring: RingLike) -> MahlerSeries:  # type: ignore[override]
        """The whole series of an expression in one variable, to all digits of the ring.

        It may hold integer-valued polynomials, `binomial`, `a^x` for a ≡ 1 modulo p, and their
        sums, products and compositions. The tail is proven.
        """
        over = _padic(ring)
        return _series(expand(text, over.prime, over.digits), over, False)

    @staticmethod
    def from_function(
        function: Callable[[Any], Any], ring: RingLike, terms: int, tail_valuation: int = 0
    ) -> MahlerSeries:
        """The first `terms` coefficients of a function, which is called on the ints 0, 1, ….

        No finite sample proves a tail: `tail_valuation` is your promise. See `rests_on_promise`.
        """
        over, tail = _padic(ring), natural(tail_valuation, "The tail's valuation")
        points = range(_check_terms(terms, over))
        values = Map(function, Integers(), over).apply_all(points)
        entries = over.transform(values, [len(values) - 1], -1) if values else []
        return _series(MahlerSeries(entries, over, tail_valuation=tail).known, over, tail > 0)

    @property
    def precision(self) -> int:
        """The digits known of each listed coefficient."""
        return self.known.precision

    @property
    def tail_valuation(self) -> int:
        """All later coefficients are zero to this many digits. Below `precision`, f is *cut*."""
        return self.known.tail

    @property
    def rests_on_promise(self) -> bool:
        """Whether this series was computed from one whose tail was promised to `from_function`."""
        return self._is_promised

    def lift(self) -> list[int]:
        """The listed coefficients, as ints in `range(p**precision)`."""
        return list(self.known.entries)

    def coefficient(self, index: int) -> Padic:
        """a_index with the digits that are known, also where it lies in the tail."""
        entries, index = self.known.entries, natural(index, "The index")
        if index < len(entries):
            return self.domain(entries[index], self.precision)
        return self.domain(0, self.tail_valuation)

    @overload
    def __call__(self, point: list[Any] | tuple[Any, ...] | range) -> list[Padic]: ...
    @overload
    def __call__(self, point: SupportsIndex | Rational | Padic | str) -> Padic: ...
    def __call__(self, point: Any) -> Any:
        """The value at an integer, a rational or a p-adic point, with its proven digits.

        A list or an array of points gives the list of their values.
        """
        is_many = isinstance(point, list | tuple | range) or getattr(point, "ndim", 0) > 0
        return self.apply_all(point) if is_many else self.apply_all([point])[0]

    def apply_all(self, points: Sequence[Any], executor: Executor | None = None) -> list[Padic]:
        """The values at many points, far faster than one by one. It needs no executor."""
        f, ring = self.known, self.domain
        # An exact point is taken to as many digits as the series can use.
        fine = Zp(ring.prime, max(f.digits_needed(f.precision), ring.digits))
        given = [_exact_if_possible(point) for point in as_list(points, "The points")]
        lifted = fine.convert_all(given)
        kept = {digits: f.digits_kept(digits) for digits in {x.precision for x in lifted}}
        precisions = [
            f.precision if type(point) is int and 0 <= point < len(f.entries) else kept[x.precision]
            for point, x in zip(given, lifted)
        ]
        values = evaluate(
            f.entries, [x.lift() for x in lifted], f.prime, max(precisions, default=0)
        )
        return list(map(ring, values, precisions))

    def compose(self, inner: MahlerSeries, terms: int | None = None) -> MahlerSeries:
        """This series after `inner`, in quasi-linear time.

        Args:
            inner: A series over the same prime. Digits beyond this series' make up for the loss.
            terms: How many coefficients to give. By default all up to the last that is not zero;
                or, where a cut `inner` hides that one, as many as `inner` has.
        """
        terms = None if terms is None else natural(terms, "The number of terms")
        known = compose(self.known, self._beside(inner).known, terms)
        return _series(known, self.domain, self._is_promised or inner.rests_on_promise)

    def iterate(self, count: int, terms: int | None = None) -> MahlerSeries:
        """f∘…∘f with `count` links, by count − 1 compositions. `terms` is as in `compose`."""
        count = natural(count, "The number of iterations")
        terms = None if terms is None else natural(terms, "The number of terms")
        if count > 1:
            return self._with(iterate(self.known, count, terms))
        result = self if count else MahlerSeries([0, 1], self.domain)
        return result if terms is None else result.truncate(terms)

    def truncate(self, terms: int) -> MahlerSeries:
        """The first `terms` coefficients, with a tail that covers those dropped."""
        known = self.known.truncated(_check_terms(terms, self.domain))
        if not known.precision:
            raise InputError(
                f"No digit is known past the {len(self.known.entries):,} terms of this series, "
                f"so it has no first {terms:,}. Ask for fewer."
            )
        return self._with(known)

    def difference(self) -> MahlerSeries:
        """The forward difference f(x + 1) − f(x)."""
        return self._with(replace(self.known, entries=self.known.entries[1:]))

    def indefinite_sum(self) -> MahlerSeries:
        """The F with F(n) = f(0) + … + f(n − 1)."""
        return self._with(replace(self.known, entries=(0, *self.known.entries)))

    def change_ring(self, ring: RingLike) -> MahlerSeries:
        """The same series in another `Zp` of the same prime. It never gains digits."""
        over = _padic(ring)
        self._beside(MahlerSeries([], over))
        return _series(self.known.rounded(over.digits), over, self._is_promised)

    def __add__(self, other: Any) -> MahlerSeries:
        return self._combine(other, lambda f, g, _: add(f, g))

    def __mul__(self, other: Any) -> MahlerSeries:
        return self._combine(other, multiply)

    def __sub__(self, other: Any) -> MahlerSeries:
        return self._combine(other, lambda f, g, _: add(f, g.scaled(-1)))

    def __rsub__(self, other: Any) -> MahlerSeries:
        return (-self).__add__(other)

    def __neg__(self) -> MahlerSeries:
        return self._with(self.known.scaled(-1))

    __radd__ = __add__
    __rmul__ = __mul__
    __array_ufunc__ = None

    def __eq__(self, other: object) -> bool:
        """Whether both know the same: the same digits, precision and tail."""
        return isinstance(other, MahlerSeries) and self.known.trimmed() == other.known.trimmed()

    def __hash__(self) -> int:
        return hash(self.known.trimmed())

    def __repr__(self) -> str:
        entries = self.known.entries
        shown = ", ".join([*map(show, entries[:12]), *["…"] * (len(entries) > 12)])
        promise = ", resting on a promised tail" if self._is_promised else ""
        return (
            f"MahlerSeries([{shown}], {self.domain}, precision={self.precision}, "
            f"tail_valuation={self.tail_valuation}{promise})"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _series, (self.known, self.domain, self._is_promised)

    def __setattr__(self, name: str, value: Any = None) -> NoReturn:
        raise AttributeError(f"A MahlerSeries is immutable, so {name} cannot change.")

    __delattr__ = __setattr__

    def _set(self, known: Coefficients, ring: Zp, is_promised: bool) -> None:
        vars(self).update(domain=ring, codomain=ring, known=known, _is_promised=is_promised)

    @property
    def function(self) -> Callable[[Any], Any]:  # type: ignore[override]
        return self

    def _with(self, known: Coefficients) -> MahlerSeries:
        return _series(known, self.domain, self._is_promised)

    def _beside(self, other: Any) -> MahlerSeries:
        if not isinstance(other, MahlerSeries):
            raise InputError(f"Expected a MahlerSeries, not {show(other)}. See MahlerSeries.parse.")
        if other.domain.prime != self.domain.prime:
            raise StructureError(
                f"Series over different primes do not combine: {self.domain} and {other.domain}."
            )
        return other

    def _combine(
        self, other: Any, operation: Callable[[Coefficients, Coefficients, int], Coefficients]
    ) -> MahlerSeries:
        if isinstance(other, Padic) or exact_number(other) is not None:
            other = MahlerSeries([other], self.domain)
        elif not isinstance(other, MahlerSeries):
            return NotImplemented  # type: ignore[no-any-return]
        ring = min(self.domain, self._beside(other).domain, key=lambda ring: ring.digits)
        known = operation(self.known, other.known, ring.digits)
        return _series(known, ring, self._is_promised or other.rests_on_promise)


def _series(known: Coefficients, ring: Zp, is_promised: bool) -> MahlerSeries:
    series = object.__new__(MahlerSeries)
    vars(series).update(domain=ring, codomain=ring, known=known, _is_promised=is_promised)
    return series


def _padic(ring: RingLike) -> Zp:
    if not isinstance(over := structure(ring), Zp):
        raise StructureError(f'A Mahler series needs a ring such as "Zp(5,20)", not {over}.')
    return over


def _check_terms(terms: Any, ring: Zp) -> int:
    count = natural(terms, "The number of terms")
    check_table(count, ring.bits, "The series", FEWER_OF_BOTH)
    return count


def _exact_if_possible(point: Any) -> Any:
    """A point as an int or a Fraction if it is one, in whatever form; otherwise as it came."""
    number = read_number(point) if isinstance(point, str) else exact_number(point)
    return point if number is None else number
