"""What a `MahlerSeries` holds, and what can be read from it: its coefficients and its values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, overload

from mobius_core import Map
from mobius_core.toolkit import Column, as_list, natural

from ..numbers.base import PadicRing
from ..numbers.columns import PadicColumns
from ..numbers.element import Padic
from ..numbers.field import Qp
from ..numbers.points import exact_if_possible
from ..numbers.ring import Zp
from ..numbers.valuations import power
from . import views
from .decay import Decay
from .evaluation import evaluate
from .known import Known
from .sources import Source

if TYPE_CHECKING:
    from concurrent.futures import Executor


class SeriesMap(Map[Padic, Padic]):
    """An immutable map from `Zp`, given by what is known of its Mahler series."""

    domain: Zp
    codomain: PadicRing
    known: Known
    source: Source | None
    _is_promised: bool

    @property
    def precision(self) -> int:
        """Each listed coefficient is known modulo p^precision."""
        return self.known.precision

    @property
    def tail_valuation(self) -> int:
        """All later coefficients are zero to this many digits. Below `precision`, f is *cut*."""
        return self.known.tail

    @property
    def rests_on_promise(self) -> bool:
        """Whether this series was computed from one whose tail or level was promised."""
        return self._is_promised

    @property
    def decay(self) -> Decay | None:
        return self.known.decay

    @property
    def level(self) -> int | None:
        """An h with v(a_n) ≥ ⌊n/p^h⌋ − `scale` for every n; None if the tail is only flat."""
        return self.decay.level if self.decay else None

    @property
    def scale(self) -> int:
        """A c such that p^c·f has its values in Z_p, and has the level `level`."""
        return self.decay.scale if self.decay else self.known.scale

    @property
    def degree(self) -> int | None:
        """If f is known to be a polynomial, an index past which its coefficients are exactly 0."""
        return self.decay.degree if self.decay else None

    @property
    def exact(self) -> list[Fraction] | None:
        """All coefficients, if f was given as a short polynomial over the rationals."""
        return None if self.known.exact is None else list(self.known.exact)

    def lift(self) -> list[Any]:
        """The listed coefficients, from 0 to below p^precision: ints, or over `Qp` Fractions."""
        entries = self.known.listed.entries
        if isinstance(self.codomain, Zp):
            return list(entries)
        unit = power(self.domain.prime, self.known.scale)
        return [Fraction(a, unit) for a in entries]

    def coefficient(self, index: int) -> Padic:
        """a_index with the digits that are known, also where it lies in the tail."""
        f, index, ring = self.known, natural(index, "The index"), self.codomain
        if f.scale:  # its digits count from the leading one
            ring = Qp(ring.prime, ring.digits + f.scale)
        if index < len(f.listed.entries):
            return ring.make(f.listed.entries[index], f.precision, -f.scale)
        return ring.make(0, f.tail)

    @overload
    def __call__(self, point: SupportsIndex | Rational | Padic | str) -> Padic: ...
    @overload
    def __call__(self, point: list[Any] | tuple[Any, ...] | range) -> list[Padic]: ...
    def __call__(self, point: Any) -> Any:
        """The value at an integer, a rational or a p-adic point, with its proven digits.

        A list or an array of points gives the list of their values.
        """
        is_many = isinstance(point, list | tuple | range) or getattr(point, "ndim", 0) > 0
        return self.apply_all(point) if is_many else self.apply_all([point])[0]

    def apply_all(self, points: Sequence[Any], executor: Executor | None = None) -> list[Padic]:
        """The values at many points, far faster than one by one. It needs no executor."""
        f, scale = self.known.listed, self.known.scale
        # An exact point is taken to as many digits as the series can use.
        needed = f.digits_needed(f.precision)
        fine = self.domain if needed <= self.domain.digits else Zp(f.prime, needed)
        given = [exact_if_possible(point) for point in as_list(points, "The points")]
        lifted = fine.convert_all(given)
        kept = {digits: f.digits_kept(digits) for digits in {x.precision for x in lifted}}
        precisions = [
            f.precision if type(point) is int and 0 <= point < len(f.entries) else kept[x.precision]
            for point, x in zip(given, lifted)
        ]
        integers = [int(x.lift()) for x in lifted]
        values = evaluate(f.entries, integers, f.prime, max(precisions, default=0))
        return [self.codomain.make(y, n - scale, -scale) for y, n in zip(values, precisions)]

    def apply_column(self, points: Column, executor: Executor | None = None) -> Column:
        """The same on a packed table, with no element made for a point or a value."""
        f, ring = self.known.listed, self.codomain.column_ring(points.length)
        if not isinstance(points.ring, PadicColumns) or not isinstance(ring, PadicColumns):
            return Column.of(self.codomain, self.apply_all(points.entries()))
        integers, given = points.ring.lifts(points.data)
        kept = {digits: f.digits_kept(digits) for digits in set(given)}
        values = evaluate(f.entries, integers, f.prime, max(kept.values()))
        precisions = list(map(kept.__getitem__, given))
        return Column(ring, ring.make(ring.residues.from_integers(values), precisions))

    @property
    def function(self) -> Callable[[Any], Any]:  # type: ignore[override]
        return self

    def __eq__(self, other: object) -> bool:
        """Whether both know the same: the same digits, precision and tail."""
        return isinstance(other, SeriesMap) and _key(self.known) == _key(other.known)

    def __hash__(self) -> int:
        return hash(_key(self.known))

    def __repr__(self) -> str:
        promise = ", resting on a promised tail" if self._is_promised else ""
        return (
            f"MahlerSeries([{views.listed_text(self.known)}], {self.codomain}, "
            f"precision={self.precision}, tail_valuation={self.tail_valuation}{promise})"
        )

    def _repr_latex_(self) -> str:
        return views.latex(self.known, self._is_promised)

    def __setattr__(self, name: str, value: Any = None) -> NoReturn:
        raise AttributeError(f"A MahlerSeries is immutable, so {name} cannot change.")

    __delattr__ = __setattr__


def fill(
    series: SeriesMap, known: Known, ring: PadicRing, is_promised: bool, source: Source | None
) -> None:
    """Set the fields of a new series. One that is cut on purpose forgets its source."""
    vars(series).update(
        domain=ring if isinstance(ring, Zp) else Zp(ring.prime, ring.digits),
        codomain=ring,
        known=known,
        source=None if known.listed.is_cut else source,
        _is_promised=is_promised,
    )


def _key(known: Known) -> object:
    return known.listed.trimmed(), known.scale
