"""From the text of the entries to exact values. One base and one decimal mark hold for all."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import filterfalse, repeat
from typing import Any

from ..bounds import check_bits, check_limit, limit
from ..errors import InputError, MobiusError
from ..numerals import Number, read_number, show
from .cells import DECIMAL, FRACTION, HEX, PREFIXED, TRUTH, Elements, is_bare_hex, is_number
from .model import Entries, Hints, Where, fault, skip_advice
from .runs import is_permutation

_DIGITS = {2: r"[-+]?(?:0[bB])?[01]+", 16: r"[-+]?(?:0[xX])?[\da-fA-F]+"}
_PADDED = re.compile(r"\n0[0-9]")
_SHORT = 600  # digits that `int` reads at once


def read_integers(entries: Entries, elements: Elements, hints: Hints) -> list[int] | None:
    """The entries if all are plain integers, in bulk; otherwise None."""
    texts = entries.texts
    joined = "\n" + "\n".join(texts)
    if not joined.isascii() or max(map(len, texts)) > min(_SHORT, limit("digits")):
        return None
    others = joined.encode().translate(None, b"0123456789-+\n")
    base = hints.base
    if base is None and not others:
        if _PADDED.search(joined) or _are_bit_strings(entries):
            _check_decimal(entries)
        base = 10
    elif base is None and (joined.count("\n0x") == len(texts) or shows_hex(texts, elements)):
        base = 16
    if base and not others.translate(None, b"abcdefABCDEFxX"):
        with suppress(ValueError):
            return list(map(int, texts, repeat(base)) if base != 10 else map(int, texts))
    return None


def read_values(entries: Entries, elements: Elements, hints: Hints) -> list[Any]:
    """The entries as elements, one by one."""
    texts = entries.texts
    if all(text.lower() in TRUTH for text in texts):
        return convert([TRUTH[text.lower()] for text in texts], entries.where, elements)
    base = hints.base or (16 if shows_hex(texts, elements) else 10)
    if hints.base is None and base == 10:
        _check_decimal(entries)
    exponents = re.findall(r"\d[eE][-+]?0*(\d{4,12})\b", " ".join(texts)) if base == 10 else []
    check_limit("memory", sum(map(int, exponents)), "The table would take about {} bytes")
    mark = hints.decimal_mark or _shown_mark(entries, elements)

    def read(text: str) -> Any:
        if not text:
            raise InputError("an entry is empty. A table must be complete.")
        number = _number(text, base, mark)
        if number is not None:
            return elements.from_number(number)
        if base != 10:
            raise InputError(f"{show(text)} is no number in base {base}.")
        if is_number(text) and not elements.are_lists:
            raise InputError(
                f"{show(text)} is no number with the decimal mark '{mark}' of the other entries. "
                "Use one mark throughout; --decimal-mark names it."
            )
        if is_bare_hex(text) and not elements.reads(text):
            raise InputError(f"{show(text)} is no number. If all are hexadecimal, pass --hex.")
        return elements.from_text(text)

    return _each(read, texts, entries.where)


def convert(integers: list[int], where: Where, elements: Elements) -> list[Any]:
    """Integers as elements."""
    size = elements.group.footprint(elements.group.zero())
    check_limit("memory", size * len(integers), "The table would take about {} bytes")
    if not elements.are_digits:
        with suppress(MobiusError):  # it is raised again below, with its line
            return elements.group.convert_all(integers)
    return _each(elements.from_number, integers, where)


def shows_hex(texts: Sequence[str], elements: Elements) -> bool:
    """Whether all are hexadecimal digits, with too many letters among them to be typos."""
    if not all(map(HEX.fullmatch, texts)):
        return False
    lettered = list(filter(is_bare_hex, filterfalse(str.isdigit, texts)))
    if len(lettered) < max(2, len(texts) // 16):
        return False
    return not all(map(elements.reads, set(lettered)))


def _are_bit_strings(entries: Entries) -> bool:
    texts, width = entries.texts, len(entries.texts[0])
    if entries.orders is not None:  # as in what `transform` writes
        return False
    return (
        width >= 5 and len(texts) > 1 and all(len(t) == width and not t.strip("01") for t in texts)
    )


def _check_decimal(entries: Entries) -> None:
    """Refuse digits that may well be in another base, where the base matters."""
    texts = entries.texts
    plain = [text for text in texts if not PREFIXED.fullmatch(text)]
    if not all(map(str.isdigit, plain)) or all(text[:-1] in ("", "0") for text in plain):
        return
    padded = next((text for text in plain if text[0] == "0" and len(text) > 1), None)
    if (padded is None and not _are_bit_strings(entries)) or is_permutation(texts, 10):
        return
    text = padded or texts[0]
    if any(text.strip("01") for text in plain):
        doubt = "is zero-padded, so the entries may be hexadecimal. Pass --hex or --decimal."
    else:
        doubt = (
            "may be binary, hexadecimal or decimal. Pass --binary, --hex or --decimal; "
            "or --width 1 if each bit is an entry."
        )
    raise fault(entries.where(texts.index(text)), f"{show(text)} {doubt}")


def _shown_mark(entries: Entries, elements: Elements) -> str:
    """The decimal mark of the first entry that reads in one way only."""
    doubtful = None
    for i, text in enumerate(entries.texts):
        if "." in text or "," in text:
            marks = [mark for mark, form in DECIMAL.items() if form.fullmatch(text)]
            if len(marks) == 1:
                return "." if elements.are_lists else marks[0]
            if marks and doubtful is None and ("," in text or not entries.has_points):
                doubtful = i
    if doubtful is None or elements.are_lists:
        return "."
    text = entries.texts[doubtful]
    used, other = ".," if "." in text else ",."
    raise fault(
        entries.where(doubtful),
        f"{show(text)} may have decimals or be {text.replace(used, '')}. "
        f"Pass --decimal-mark '{used}' for the first, --decimal-mark '{other}' for the second.",
    )


def _number(text: str, base: int, mark: str) -> Number | None:
    if base != 10 or PREFIXED.fullmatch(text):
        if base != 10 and not re.fullmatch(_DIGITS[base], text, re.A):
            return None
        check_bits(len(text) * (1 if base == 2 else 4), "A number")
        return int(text, 0 if base == 10 else base)
    if DECIMAL[mark].fullmatch(text):
        return read_number(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", "."))
    return read_number(text) if FRACTION.fullmatch(text) else None


def _each(read: Callable[[Any], Any], items: Iterable[Any], where: Where) -> list[Any]:
    values = []
    try:
        for item in items:
            values.append(read(item))
    except MobiusError as error:
        i = len(values)
        advice = skip_advice(i, item) if isinstance(item, str) else ""
        error.args = (f"{where(i)}: {error}{advice}",)
        raise
    return values
