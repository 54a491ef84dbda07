"""A series as one line of text, and as LaTeX for a notebook."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice

from mobius_core.toolkit import format_number, show

from ..numbers.valuations import power
from .known import Known

_LISTED, _DRAWN = 12, 8  # coefficients
_DECIMALS = 16  # of a number that is drawn in full


def listed_text(known: Known) -> str:
    entries, unit = known.listed.entries, power(known.prime, known.scale)
    shown = [show(Fraction(a, unit)) for a in entries[:_LISTED]]
    return ", ".join(shown + ["…"] * (len(entries) > _LISTED))


def latex(known: Known, is_promised: bool) -> str:
    """The first terms that are not zero, then the precision, and a line on the tail."""
    listed, p = known.listed, _number(known.prime)
    unit = power(known.prime, known.scale)
    first = list(islice(((j, a) for j, a in enumerate(listed.entries) if a), _DRAWN + 1))
    terms = [_term(Fraction(a, unit), j) for j, a in first[:_DRAWN]]
    terms += [r"\cdots"] * (len(first) > _DRAWN or listed.is_cut)
    formula = " + ".join([*terms, f"O({p}^{{{known.precision}}})"])
    status = "promised" if is_promised else "proven"
    tail = rf"\text{{{len(listed.entries)} terms; {status} tail }} O({p}^{{{known.tail}}})"
    return rf"$\displaystyle {formula} \qquad ({tail})$"


def _term(a: Fraction, j: int) -> str:
    factor = _number(a.numerator)
    if a.denominator > 1:
        factor = rf"\frac{{{factor}}}{{{_number(a.denominator)}}}"
    return factor if not j else rf"{factor * (a != 1)}\binom{{x}}{{{j}}}"


def _number(n: int) -> str:
    text = format_number(n)
    return text if len(text) <= _DECIMALS else rf"{text[:6]}\ldots{text[-6:]}"
