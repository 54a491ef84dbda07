"""p-adic numbers as PARI/GP writes them: `3 + 2*5 + O(5^4)`."""

import re
from typing import Any

from flint import fmpz, fmpz_poly

from mobius_core import StructureError
from mobius_core.toolkit import format_number, read_number, show

_ORDER = re.compile(r"O\(\s*([0-9]+)\s*(?:(?:\^|\*\*)\s*([0-9]+)\s*)?\)")


def write(residue: Any, p: int, precision: int) -> str:
    base = format_number(p)

    def term(digit: int, exponent: int) -> str:
        factors = [format_number(digit)] * (digit != 1 or not exponent)
        return "*".join(factors + [place(exponent)] * (exponent > 0))

    def place(exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{exponent}"

    terms = [term(digit, i) for i, digit in enumerate(_digits(residue, p, precision)) if digit]
    return " + ".join([*terms, f"O({place(precision)})"])


def split_order(text: str, p: int) -> tuple[str, int | None]:
    """The text before a closing `+ O(p^n)`, and n; None where there is no such term."""
    head, plus, last = text.rpartition("+")
    match = _ORDER.fullmatch(last.strip())
    if not match:
        return text, None
    if read_number(match[1]) != p:
        raise StructureError(f"{show(text)} is not {show(p)}-adic: it should end in O(p^n).")
    return head if plus else "0", int(read_number(match[2] or "1") or 0)


def read_digits(text: str, p: int, precision: int) -> Any:
    """A sum of terms `d*p^n`, of any length, as an `fmpz` right to `precision` digits; or None."""
    pattern = re.compile(rf"([0-9]+)|(?:([0-9]+)\*)?{format_number(p)}(?:\^([0-9]{{1,9}}))?")
    digits = fmpz_poly()
    for term in text.split("+"):
        if not (match := pattern.fullmatch(term.strip())):
            return None
        exponent = 0 if match[1] else int(match[3] or 1)
        if exponent < precision:
            digits[exponent] += read_number(match[1] or match[2] or "1")
    return digits(p)


def _digits(number: Any, p: int, count: int) -> list[int]:
    """The `count` digits of a number, lowest first, by halving."""
    if count <= 1 or not number:
        return [int(number)] * count
    high, low = divmod(number, fmpz(p) ** (count // 2))
    return _digits(low, p, count // 2) + _digits(high, p, count - count // 2)
