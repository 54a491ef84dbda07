"""Whether the comma in `1,5` or `1,000`, or the space in `1 200`, stands inside a number."""

from ...errors import InputError
from ...numerals import show
from ..cells import DECIMAL, SPACED, Elements
from ..keys import counts_up, looks_like_index, mostly_counts_up, read_keys
from ..model import Hints, Where, fault
from .lines import Lines


def commas_are_marks(
    lines: Lines, rows: list[list[str]], where: Where, elements: Elements, hints: Hints
) -> bool:
    """Whether each of the last lines, which commas would cut into `rows`, is one number."""
    if hints.decimal_mark != "," and (hints.layout or hints.wants_rows):
        return False
    texts = lines.texts[-len(rows) :]
    if len(rows) == 1 and elements.have_fractions:
        _check_row(texts[0], where(0))
    possible = hints.decimal_mark or (".," if elements.have_fractions else ".")
    marks = [mark for mark in possible if all(map(DECIMAL[mark].fullmatch, texts))]
    if not marks or hints.decimal_mark:
        return bool(marks)
    if len(rows) == 1 and len(rows[0]) > 2:
        return False
    index = read_keys([row[0] for row in rows])
    is_ragged = len(set(map(len, rows))) > 1
    above = lines.texts[-len(rows) - 1 : -len(rows)] if len(rows) > 2 else []
    is_index = counts_up(sorted(key or 0 for key in index))
    # One word on top is a header, unless it is a title above an index that lacks a row.
    is_headed = any(map(str.isidentifier, above)) and (
        len(rows) <= 4 or not mostly_counts_up(index)
    )
    if not is_index and (is_ragged or is_headed):
        return True
    if not looks_like_index(index):
        if above:
            return True
    elif marks == [","] and not _are_decimals([row[-1] for row in rows if len(row) > 1]):
        return False
    i = next((i for i, row in enumerate(rows) if len(row) > 1), 0)
    raise _doubt(where(i), texts[i])


def spaces_are_marks(texts: list[str], where: Where, hints: Hints) -> bool:
    """Whether each of the lines is one number such as `1 200`."""
    if hints.layout or hints.wants_rows or len(texts) < 2 or not all(map(SPACED.fullmatch, texts)):
        return False
    spaces = [text.count(" ") for text in texts]
    if hints.decimal_mark or max(spaces) != 1:
        return bool(hints.decimal_mark)
    i = spaces.index(1)
    raise fault(
        where(i),
        f"{show(texts[i])} may be one number or two. Pass --layout rows for an index and a value, "
        "--layout list for two entries, or --decimal-mark '.' or ',' if spaces group thousands.",
    )


def _are_decimals(tails: list[str]) -> bool:
    """Programs write decimals all to the same length, or else with no zero at the end."""
    return len(set(map(len, tails))) == 1 or not any(tail.endswith("0") for tail in tails)


def _check_row(text: str, place: str) -> None:
    """Refuse a row such as `0,5, 1,25`."""
    parts = text.split(", ")
    with_commas = [part for part in parts if "," in part]
    if len(parts) > 1 and with_commas and all(map(DECIMAL[","].fullmatch, parts)):
        raise _doubt(place, with_commas[0])


def _doubt(place: str, text: str) -> InputError:
    thousands = ", --decimal-mark '.' for thousands" if DECIMAL["."].fullmatch(text) else ""
    return fault(
        place,
        f"{show(text)} may be one number or two. Pass --decimal-mark ',' for a decimal comma"
        f"{thousands}, --layout rows for an index and a value, or --layout list for two entries.",
    )
