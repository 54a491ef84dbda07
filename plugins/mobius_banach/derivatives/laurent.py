"""The expansion of a map around a point, to look at and to hand on."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Generic

from mobius_core import InputError, Map, Monoid
from mobius_core.toolkit import as_list, natural, show, split_list

from ..series.elementary import constants_of
from ..series.storage import series_ring
from ..series.truncation import Exponents, Truncation
from ..spaces.balls import Balls
from ..spaces.coordinates import coordinates, entrywise
from .evaluation import as_map
from .lifting import Function, Y, check_value, scalars_in
from .messages import differentiating, variable_names
from .poles import expand, has_one_variable
from .taylor import TaylorJet, jet_of
from .writing import Writer

_PLAIN = re.compile(r"(?:[-+/(). \w]|\*(?!\*)|\^\d++(?![.^eE]))+", re.A)  # as elements are written


class LaurentSeries(Generic[Y]):
    """Σ c_α·(x − point)^α up to a total degree, made by `laurent_series`.

    `str` writes it with its O-term; `latex` and `to_sympy` give the other forms.

    Attributes:
        variables: The names of the variables.
        point: The center, in `domain`.
        order: The highest total degree that is known.
        domain: Its coordinates are the variables.
        codomain: Where the coefficients lie.

    Examples:
        >>> series = laurent_series(mc.Map.parse("cos(x)/x", "QQ"), 0, order=3)
        >>> series
        x^-1 - 1/2*x + 1/24*x^3 + O(x^4)
        >>> print(series.valuation, series.coefficient(1))
        -1 -1/2
    """

    def __init__(
        self, jet: TaylorJet[Y], shift: int, order: int, variables: Sequence[str], typed: object
    ) -> None:
        # The series is (x − point)^shift times the jet. Its coefficients stay in FLINT until read.
        self._jet, self._shift = jet, shift
        self.domain, self.point, self.codomain = jet.domain, jet.point, jet.codomain
        self.variables, self.order = tuple(variables), order
        self._center = coordinates(self.domain, self.point)
        # Text such as pi/2 says more than the ball that it becomes.
        if isinstance(self.domain.scalars, Balls) and isinstance(typed, str):
            texts = [] if re.search(r"\+/-|±", typed) else split_list(f"[{typed}]")
            is_clear = set(variables).isdisjoint(re.findall(r"\w+", typed))
            if len(texts) == len(self._center) and is_clear and all(map(_PLAIN.fullmatch, texts)):
                self._center = [text.strip() for text in texts]

    @cached_property
    def valuation(self) -> int:
        """The lowest degree whose coefficient is not known to be 0; at most `order` + 1."""
        if len(self.variables) == 1:
            degrees = range(self._shift, self.order + 1)
            found = (n for n in degrees if not self.codomain.is_zero(self.coefficient(n)))
            return next(found, self.order + 1)
        return min(map(sum, self._terms), default=self.order + 1)

    def coefficient(self, alpha: int | Iterable[int]) -> Y:
        """The coefficient c_α. For one variable α is an int, which may be negative."""
        given = as_list(alpha, "A multi-index") if isinstance(alpha, Iterable) else [alpha]
        if len(given) != len(self.variables) or not all(hasattr(e, "__index__") for e in given):
            names = ", ".join(self.variables)
            raise InputError(f"{show(alpha)} is not one whole exponent for each of {names}.")
        exponents = tuple(map(operator.index, given))
        if sum(exponents) > self.order:
            raise InputError(
                f"The degree {show(sum(exponents))} is past the order {self.order} of the series. "
                "Ask for a higher order."
            )
        in_jet = [e - self._shift for e in exponents]
        return self.codomain.zero() if min(in_jet) < 0 else self._jet.coefficient(in_jet)

    def coefficients(self) -> dict[Exponents, Y]:
        """All c_α that are not 0, lowest degree first."""
        return dict(self._terms)

    def latex(self) -> str:
        """The series with its O-term, for math mode."""
        return self._write(as_latex=True)

    def to_sympy(self) -> Any:
        """A SymPy expression with an `Order`; for a vector, a column of them. Needs SymPy.

        SymPy has no balls, so a ball becomes a `Float` with the digits that are proven. In several
        variables the `Order` is written in symbols dx, dy, … for the offsets from the point.
        """
        try:
            from .symbolic import to_sympy
        except ModuleNotFoundError as error:
            raise InputError(
                f"to_sympy needs SymPy ({error}), the extra mobius-core[sympy]."
            ) from error
        point = [(x, self.domain.scalars) for x in self._center]
        return to_sympy(self._terms, self.codomain, self.variables, point, self.order)

    _sympy_ = to_sympy

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LaurentSeries) and self._key() == other._key()

    def __str__(self) -> str:
        return self._write()

    def __repr__(self) -> str:
        return self._write(is_cut=True)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._write(as_latex=True, is_cut=True)}$"

    @cached_property
    def _terms(self) -> dict[Exponents, Y]:
        return {
            tuple(e + self._shift for e in alpha): c
            for alpha, c in self._jet.coefficients().items()
            if sum(alpha) + self._shift <= self.order
        }

    def _key(self) -> tuple[object, ...]:
        terms = {alpha: self.codomain.key(c) for alpha, c in self._terms.items()}
        center = self.domain, self.domain.key(self.point)
        return self.variables, center, self.order, self.codomain, terms

    def _write(self, as_latex: bool = False, is_cut: bool = False) -> str:
        scalars = self.domain.scalars
        centers = [
            x if isinstance(x, str) else "0" if scalars.is_zero(x) else scalars.format(x)
            for x in self._center
        ]
        writer = Writer(self.variables, centers, self.order, as_latex, is_cut)
        return writer.write(self._terms, self.codomain)


def laurent_series(
    f: Function[Y], point: object, order: int, *, inverse: bool = False
) -> LaurentSeries[Y]:
    """The expansion of a map around a point, in the map's own variables.

    A map of one variable may have a pole there, and poles may cancel anywhere inside it. In
    several variables it is the Taylor polynomial.

    Args:
        f: All that `derivative` takes, chains included.
        point: The center.
        order: The highest degree; in several variables, the highest total degree.
        inverse: Whether to expand the inverse map instead, around f(point). It is written in
            the same variables.

    Examples:
        >>> laurent_series(mc.Map.parse("1/(exp(x)-1)", "QQ"), 0, order=3)
        x^-1 - 1/2 + 1/12*x - 1/720*x^3 + O(x^4)
        >>> laurent_series(lambda z: z / (z - 1), 1, order=1)
        (z - 1)^-1 + 1 + O((z - 1)^2)
        >>> laurent_series(mc.Map.parse("exp(x)/y", "QQ^2"), [0, 1], order=1)
        1 + x - (y - 1) + O(x, y - 1)^2
    """
    order = natural(order, "The order")
    f, (center,) = as_map(f, [point])
    names = _distinct(variable_names(f), f.codomain.scalars)
    with differentiating(f, center, "expanding"):
        if has_one_variable(f.domain) and not inverse:
            jet, shift = _jet_and_shift(f, center, order)
        else:
            # A value alone would hide that sqrt(x) is no 0 + O(x), or that x^2 has no inverse.
            jet, shift = TaylorJet.from_map(f, center, max(order, 1)), 0
        if inverse:
            return LaurentSeries(jet.inverse(), 0, order, names, typed=None)
    return LaurentSeries(jet, shift, order, names, typed=point)


def _jet_and_shift(f: Map, point: Any, order: int) -> tuple[TaylorJet[Any], int]:
    """The jet of f/(x − point)^shift, where −shift is the order of the pole."""
    Truncation.box([order])  # refuses an order past the limit
    laurent, value = expand(f.links, coordinates(f.domain, point)[0], order, allows_poles=True)
    source = f.codomain.with_scalars(laurent)
    low = min([0, *(entry.data.shift for entry in scalars_in(source, value))])
    ring = series_ring(laurent.base, Truncation((order - low,), order - low))
    space = f.codomain.with_scalars(ring)
    series = entrywise(lambda a: laurent.to_series(a, ring, low), [value], source, space)
    jet = jet_of(f.domain, point, ring, series)
    check_value(f, point, lambda: jet.coefficient(-low))
    return jet, low


def _distinct(names: Sequence[str], scalars: Monoid[Any]) -> list[str]:
    """The names of a function's arguments, unless the coefficients use them, as in QQ(x)."""
    taken = constants_of(scalars).keys() - ({"pi", "E"} if isinstance(scalars, Balls) else set())
    return [f"{name}_" if name in taken else name for name in names]
