"""p-adic numbers as PARI/GP writes them: `2*5^-1 + 3 + 5 + O(5^4)`."""

import math
import re
from collections.abc import Callable

from mobius_core import StructureError
from mobius_core.toolkit import format_number, read_number, show

_POWER = r"(?:\^|\*\*)\s*(?:\(\s*(-?[0-9]+)\s*\)|(-?[0-9]+))"
_ORDER = re.compile(rf"O\(\s*([0-9]+)\s*(?:{_POWER}\s*)?\)")
_SHOWN_TERMS = 24  # in a notebook


def write(p: int, residue: int, precision: int, exponent: int) -> str:
    """The text of residue·p^exponent + O(p^precision)."""
    return " + ".join(_terms(p, residue, precision, exponent, "*", "{}^{}".format))


def write_latex(p: int, residue: int, precision: int, exponent: int) -> str:
    """The same in LaTeX, without the middle of a long number."""
    terms = _terms(p, residue, precision, exponent, r" \cdot ", "{}^{{{}}}".format)
    shown = max(_SHOWN_TERMS * 8 // (p.bit_length() + 6), 2)
    if len(terms) > shown + 1:
        terms[shown - 1 : -1] = [r"\cdots"]
    return " + ".join(terms)


def is_pari(value: object) -> bool:
    """Whether this is an object of cypari or cypari2. Its `str` is PARI's text for it."""
    return type(value).__module__.startswith("cypari")


def read_order(text: str) -> tuple[str, int, int] | None:
    """The text before a closing `+ O(p^n)`, then p and n; None where there is no such term."""
    head, plus, last = text.rpartition("+")
    if not (match := _ORDER.fullmatch(last.strip())):
        return None
    return head if plus else "0", _integer(match[1]), _integer(match[2] or match[3] or "1")


def split_order(text: str, p: int) -> tuple[str, int | None]:
    """The text before a closing `+ O(p^n)` for this prime, and n or None."""
    head, prime, precision = read_order(text) or (text, p, None)
    if prime != p:
        raise StructureError(f"{show(text)} is not {show(p)}-adic: it should end in O(p^n).")
    return head, precision


def read_terms(text: str, p: int) -> list[tuple[int, int]] | None:
    """The pairs (d, n) of a sum of terms `d*p^n`, of any length; None for other text."""
    pattern = re.compile(rf"([0-9]+)|(?:([0-9]+)\*)?{format_number(p)}(?:\^(-?[0-9]+))?")
    terms = []
    for term in text.split("+"):
        if not (match := pattern.fullmatch(term.strip())):
            return None
        exponent = 0 if match[1] else _integer(match[3] or "1")
        terms.append((_integer(match[1] or match[2] or "1"), exponent))
    return terms


def _integer(text: str) -> int:
    return int(read_number(text) or 0)


def _terms(
    p: int, residue: int, precision: int, exponent: int, times: str, power: Callable[..., str]
) -> list[str]:
    if precision == math.inf:
        return ["0"]
    base = format_number(p)

    def place(n: int) -> str:
        return base if n == 1 else power(base, format_number(n))

    def term(digit: int, n: int) -> str:
        return times.join([format_number(digit)] * (digit != 1 or not n) + [place(n)] * (n != 0))

    digits = enumerate(_digits(residue, p, precision - exponent), exponent)
    return [*(term(digit, n) for n, digit in digits if digit), f"O({place(precision)})"]


def _digits(number: int, p: int, count: int) -> list[int]:
    """The `count` digits of a number, lowest first, by halving."""
    if count <= 1 or not number:
        return [int(number)] * count
    high, low = divmod(number, type(number)(p) ** (count // 2))
    return _digits(low, p, count // 2) + _digits(high, p, count - count // 2)
