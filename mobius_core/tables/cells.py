"""One cell: whether it looks like a number, a yes or no, a label, or an element."""

import re
from contextlib import suppress
from functools import cached_property
from typing import Any

from ..brackets import split_list
from ..errors import InputError, LimitError, MobiusError
from ..numerals import Number, read_number, show
from ..structures.capabilities import Finite, Rational
from ..structures.monoid import Monoid
from ..structures.power import DirectPower

THIN_SPACES = "\xa0\u202f\u2009"
_GROUPS = rf"[1-9]\d{{0,2}}(?:[%s'’_{THIN_SPACES}]\d{{3}})+"
_EXPONENT = r"(?:[eE][-+]?\d+)?"
DECIMAL = {
    ".": re.compile(rf"[-+]?(?:(?:\d+\.?|\d*\.\d+){_EXPONENT}|{_GROUPS % ','}(?:\.\d+)?)", re.A),
    ",": re.compile(rf"[-+]?(?:\d+(?:,\d+)?{_EXPONENT}|{_GROUPS % '.'}(?:,\d+)?)", re.A),
}
"""A decimal number with each decimal mark. The other mark may group its thousands."""

SPACED = re.compile(r"[-+]?(?:[1-9]\d{0,2}(?: \d{3})+|\d{1,3})(?:[.,]\d+)?", re.A)
"""A number whose thousands, if it has any, are set off by plain spaces."""

FRACTION = re.compile(r"[-+]?\d+ */ *\d+", re.A)
PREFIXED = re.compile(r"[-+]?0(?:x[\da-f]+|b[01]+|o[0-7]+)", re.A | re.I)
HEX = re.compile(r"[\da-fA-F]+", re.A)
LABEL = re.compile(r"\{[^{}]*\}|∅|\( *\d+(?: *, *\d+)*,? *\)", re.A)
SPREADSHEET_ERROR = r"#(?:[A-ZÜ/]{3,}0?[!?]|N/[AD]\b|NV\b)"
TRUTH = {
    **dict.fromkeys(["true", "yes", "on", "wahr", "ja", "vrai", "oui", "sí", "verdadero"], 1),
    **dict.fromkeys(["vero", "sì", "si", "verdadeiro", "sim", "waar", "истина", "да"], 1),
    **dict.fromkeys(["não", "onwaar", "nee", "ложь", "нет"], 0),
    **dict.fromkeys(["false", "no", "off", "falsch", "nein", "faux", "non", "falso"], 0),
}


def is_number(text: str) -> bool:
    """Whether `text` is a number in some notation, bare hexadecimal aside."""
    return any(form.fullmatch(text) for form in (*DECIMAL.values(), FRACTION, PREFIXED))


def is_bare_hex(text: str) -> bool:
    """Whether `text` is a number only in hexadecimal, as `7c` is and `1e5` is not."""
    return bool(HEX.fullmatch(text)) and not DECIMAL["."].fullmatch(text)


class Elements:
    """How the entries of a file become elements of one structure."""

    def __init__(self, group: Monoid[Any]) -> None:
        self.group = group
        self.are_numbers = group.has(Rational)
        self.are_lists = group.format(group.zero()).startswith(("[", "(", "{"))
        # In GF(p^n) an integer in a file stands for its base-p digits.
        self.are_digits = hasattr(group, "from_int") and getattr(group, "degree", 1) > 1

    @cached_property
    def have_fractions(self) -> bool:
        with suppress(MobiusError):
            self.group.convert(read_number("0.1"))
            return not self.group.has(Finite)
        return False

    def from_number(self, number: Number) -> Any:
        group: Any = self.group
        return group.from_int(number) if self.are_digits else group.convert(number)

    def from_text(self, text: str) -> Any:
        """The element that `format` writes as `text`, or that an expression with names gives."""
        group = self.group
        if self.are_numbers:
            raise InputError(f"{show(text)} is no number.")
        if isinstance(group, DirectPower) and Elements(group.scalars).are_digits:
            base = Elements(group.base)
            return group.convert(list(map(base.from_coordinate, split_list(text))))
        element = group.convert(text)
        # Mere arithmetic is a date, a range or a typo: 2024-05-02 is not 2017.
        is_arithmetic = re.fullmatch(r"[-+*/^.()\d\s]*", text)
        if is_arithmetic and group.format(element).split() != text.split():
            raise InputError(f"{show(text)} is no number.")
        return element

    def reads(self, text: str) -> bool:
        """Whether `from_text` gives an element."""
        try:
            self.from_text(text)
        except LimitError:
            raise
        except MobiusError:
            return False
        return True

    def from_coordinate(self, text: str) -> Any:
        number = read_number(text)
        return self.from_text(text) if number is None else self.from_number(number)
