"""The ring of truncated series: all that does not depend on how they are stored."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, islice
from typing import Any

from mobius_core import Inexact, Monoid, Ring, StructureError
from mobius_core.toolkit import Number

from .costs import Costs
from .element import Series, refusal
from .truncation import Exponents, Truncation

Terms = Mapping[Exponents, Any]


class SeriesRing(Ring[Series]):
    """R[[t_1, …, t_k]] cut by a `Truncation`. It stores Taylor coefficients, so R is any ring.

    Each derivative has a ring of its own, and elements of two rings never mix: the same letter t
    would stand for two variables.
    """

    scratch = 1  # the memory of an operation, in multiples of its result

    def __init__(self, base: Ring[Any], truncation: Truncation) -> None:
        self.base: Any = base
        self.truncation = truncation
        self.contains_rationals = base.contains_rationals
        self.costs = Costs(base, truncation, self.product_steps(), self.scratch)
        self.costs.check_ring()
        self._origin = (0,) * len(truncation.orders)
        names = truncation.names()
        letters = ",".join(names if len(names) < 4 else [names[0], "…", names[-1]])
        orders = truncation.order if truncation.is_simplex else truncation.orders
        self.name = f"Jets({base}; {letters}; order {orders})"

    @abstractmethod
    def from_terms(self, terms: Terms) -> Series:
        """Σ terms[α]·t^α, for exponents that the truncation keeps."""

    @abstractmethod
    def form(self, a: Series, degree: int) -> Terms:
        """The terms of one total degree. Those left out are 0."""

    @abstractmethod
    def coefficient(self, a: Series, alpha: Exponents) -> Any:
        """The coefficient of t^α."""

    @abstractmethod
    def increment(self, a: Series) -> Series:
        """`a` without its constant term."""

    @abstractmethod
    def divide(self, a: Series, b: Series) -> Series:
        """The q with q·b = a."""

    @abstractmethod
    def product_steps(self) -> int:
        """What a product of two dense series costs."""

    def __call__(self, value: Any) -> Series:
        if isinstance(value, Series):
            if value.space is self:
                return value
            if not self.base.accepts(value.space):
                raise StructureError(
                    "Jets of two different derivatives do not mix. To differentiate a derivative, "
                    "ask for one derivative in more directions."
                )
        return self.from_terms({self._origin: self.base.convert(value)})

    def from_number(self, number: Number) -> Series:
        return self(self.base.from_number(number))

    def linear(self, value: Any, slopes: Iterable[tuple[int, Any]]) -> Series:
        """value + Σ slope·t_i, over the pairs (i, slope)."""
        origin = self._origin
        terms = {(*origin[:i], 1, *origin[i + 1 :]): slope for i, slope in slopes}
        return self.truncate({origin: value, **terms})

    def truncate(self, terms: Terms) -> Series:
        """The series with those of `terms` that the truncation keeps, converted to the base."""
        keeps, convert = self.truncation.keeps, self.base.convert
        return self.from_terms({alpha: convert(c) for alpha, c in terms.items() if keeps(alpha)})

    def adopt(self, a: Series) -> Series:
        """A series of another ring in the same variables, cut and converted to fit this one."""
        source = a.space
        if (source.base, source.truncation) == (self.base, self.truncation):
            return Series(self, a.data)
        return self.truncate(source.terms(a))

    def terms(self, a: Series) -> Terms:
        degrees = range(self.truncation.order + 1)
        return {alpha: c for degree in degrees for alpha, c in self.form(a, degree).items()}

    def constant_term(self, a: Series) -> Any:
        return self.coefficient(a, self._origin)

    def substitute(self, terms: Terms, arguments: Sequence[Series]) -> Series:
        """Σ terms[α]·Π arguments[i]^α_i. The terms that start alike share one product."""
        self.costs.check_substitution(terms)
        powers = [
            list(accumulate([u] * max(exponents), self.mul))
            for u, exponents in zip(arguments, zip(*terms))
        ]

        def tail(group: Iterable[Exponents], start: int) -> Series:
            summands, branches = [], defaultdict(list)
            for alpha in group:
                first = next(((i, e) for i, e in enumerate(alpha[start:], start) if e), None)
                if first:
                    branches[first].append(alpha)
                else:
                    summands.append(self(terms[alpha]))
            for (i, e), branch in branches.items():
                summands.append(self.mul(tail(branch, i + 1), powers[i][e - 1]))
            return self.sum(summands)

        return tail(terms, 0)

    def zero(self) -> Series:
        return self.from_terms({})

    def one(self) -> Series:
        return self(self.base.one())

    def scale(self, a: Series, n: int) -> Series:
        return self.mul(a, self.from_number(n))

    def power(self, a: Series, n: int) -> Series:
        if n < 0:
            return self.power(self.divide(self.one(), a), -n)
        start = self.constant_term(a)
        if self.base.is_zero(start) and n > self.truncation.order and not self.base.has(Inexact):
            return self.zero()
        self.costs.check_power(start, n)
        return super().power(a, n)

    def format(self, a: Series) -> str:
        names = self.truncation.names()
        shown = []
        for alpha, c in islice(self.terms(a).items(), 12):
            text = self.base.format(c)
            factors = [name if e == 1 else f"{name}^{e}" for name, e in zip(names, alpha) if e]
            term = "*".join([f"({text})" if " " in text and text[0] != "[" else text, *factors])
            shown.append(re.sub(r"^(-?)1\*", r"\1", term))
        return " + ".join(shown or ["0"]).replace("+ -", "- ") + " + …" * (len(shown) == 12)

    equal = refusal("A comparison")  # vectors and matrices of jets come here for ==

    def key(self, a: Series) -> Hashable:
        return frozenset((alpha, self.base.key(c)) for alpha, c in self.terms(a).items())

    def pack(self, a: Series) -> Any:
        return {alpha: self.base.pack(c) for alpha, c in self.terms(a).items()}

    def unpack(self, packed: Any) -> Series:
        return self.from_terms({alpha: self.base.unpack(c) for alpha, c in packed.items()})

    def accepts(self, source: Monoid[Any]) -> bool:
        return source is self or bool(self.base.accepts(source))

    @cached_property
    def commutative(self) -> bool:
        return bool(self.base.commutative)
