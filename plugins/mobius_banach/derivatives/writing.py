"""A series as people write it, in text and in LaTeX: 1 - 1/2*x + 1/12*x^2 + O(x^3)."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mobius_core import DirectPower, Monoid
from mobius_core.toolkit import latex_name, latex_value

from ..series.ring import needs_brackets
from ..series.truncation import Exponents

_SCREEN_TERMS = 20
_SCREEN_CHARACTERS = 1500
_SCREEN_VALUE = 200  # characters; a longer value loses its middle
_SCREEN_ROWS = 12
_FRACTION = re.compile(r"(\([^()]*\)|[\w*^]+)/(\([^()]*\)|[\w^]+)")


@dataclass(frozen=True)
class Writer:
    """Writes series in given variables, around a given point.

    Attributes:
        names: The variables.
        centers: Each coordinate of the point, as text.
        order: The highest total degree that is known.
        as_latex: Whether to write LaTeX, for math mode.
        is_cut: Whether to stop after a screenful.
    """

    names: Sequence[str]
    centers: Sequence[str]
    order: int
    as_latex: bool = False
    is_cut: bool = False

    def write(self, terms: Mapping[Exponents, Any], space: Monoid[Any]) -> str:
        """Σ terms[α]·(x − center)^α and its O-term. A vector is written as a vector of series."""
        if not isinstance(space, DirectPower):
            written = (self._term(alpha, space.format(c)) for alpha, c in terms.items())
            pieces = [*(self._screenful(written) if self.is_cut else written), self._remainder()]
            return pieces[0] + "".join(map(_signed, pieces[1:]))
        count = min(space.dimension, _SCREEN_ROWS) if self.is_cut else space.dimension
        rows = [self.write(coordinate_of(terms, space, i), space.base) for i in range(count)]
        rows += [r"\vdots" if self.as_latex else "…"] * (count < space.dimension)
        if self.as_latex:
            return r"\begin{pmatrix} " + r" \\ {}".join(rows) + r" \end{pmatrix}"
        return f"[{', '.join(rows)}]"

    def _screenful(self, terms: Iterable[str]) -> Iterator[str]:
        room = _SCREEN_CHARACTERS
        for count, term in enumerate(terms):
            room -= len(term)
            if count == _SCREEN_TERMS or (count and room < 0):
                yield r"\cdots" if self.as_latex else "…"
                return
            yield term

    def _term(self, alpha: Exponents, coefficient: str) -> str:
        factors = [self._power(i, e) for i, e in enumerate(alpha) if e]
        sign, size = self._split_sign(coefficient)
        if size != "1" or not factors:
            factors.insert(0, size)
        return sign + (r" \, " if self.as_latex else "*").join(factors)

    def _split_sign(self, text: str) -> tuple[str, str]:
        """The sign of an element, and the rest as one factor."""
        if needs_brackets(text):
            return "", self._bracketed(self._value(text))
        size = text.removeprefix("-")
        return "-" * (size != text), self._value(size)

    def _offset(self, i: int) -> str:
        name = _latex_variable(self.names[i]) if self.as_latex else self.names[i]
        sign, size = self._split_sign(self.centers[i])
        return name if size == "0" else f"{name} {'+' if sign else '-'} {size}"

    def _power(self, i: int, exponent: int) -> str:
        offset = self._offset(i)
        return self._raised(offset if self.centers[i] == "0" else self._bracketed(offset), exponent)

    def _remainder(self) -> str:
        if len(self.names) == 1:
            power = self._power(0, self.order + 1) if self.order else self._offset(0)
            return "O" + self._bracketed(power)
        offsets = map(self._offset, range(len(self.names)))
        listed = ", ".join(self._screenful(offsets) if self.is_cut else offsets)
        return self._raised("O" + self._bracketed(listed), self.order + 1)

    def _raised(self, base: str, exponent: int) -> str:
        if exponent == 1:
            return base
        return f"{base}^{{{exponent}}}" if self.as_latex else f"{base}^{exponent}"

    def _bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self.as_latex else f"({text})"

    def _value(self, text: str) -> str:
        if self.is_cut and len(text) > _SCREEN_VALUE:
            text = f"{text[: _SCREEN_VALUE // 2]}…{text[-_SCREEN_VALUE // 2 :]}"
        if not self.as_latex:
            return text
        if not (fraction := _FRACTION.fullmatch(text)):
            return latex_value(text)
        top, bottom = (latex_value(part.strip("()")) for part in fraction.groups())
        return rf"\frac{{{top}}}{{{bottom}}}"


def coordinate_of(
    terms: Mapping[Exponents, Any], space: DirectPower, i: int
) -> dict[Exponents, Any]:
    """The terms of one coordinate of a series of vectors."""
    return {alpha: c[i] for alpha, c in terms.items() if not space.base.is_zero(c[i])}


def in_order(terms: Mapping[Exponents, Any], space: Monoid[Any]) -> dict[Exponents, Any]:
    """The terms that are not 0, lowest degree first."""
    alphas = sorted(terms, key=lambda alpha: (sum(alpha), alpha[::-1]))
    return {alpha: terms[alpha] for alpha in alphas if not space.is_zero(terms[alpha])}


def _latex_variable(name: str) -> str:
    numbered = re.fullmatch(r"([^\W\d_]+)([0-9]+)", name)
    return f"{latex_name(numbered[1])}_{{{numbered[2]}}}" if numbered else latex_name(name)


def _signed(term: str) -> str:
    return f" - {term[1:]}" if term.startswith("-") else f" + {term}"
