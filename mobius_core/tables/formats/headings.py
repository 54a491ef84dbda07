"""Where the titles and headers end. A row that may be data with a typo is data."""

import re
from collections.abc import Sequence

from ..cells import LABEL, SPREADSHEET_ERROR, TRUTH, Elements, is_bare_hex, is_number
from ..model import Hints

MOST_ROWS = 100
"""So many rows are looked at."""

_SPOILT = re.compile(
    rf"(?i:nan|-?inf(?:inity)?|n/?a|n\.a\.|null|none|missing|error|nil|undefined|tbd)"
    rf"|<NA>|NaT|Err:\d+|{SPREADSHEET_ERROR}"
    r"|[\W_]*|(?:\S*\s)?[-+.$€£~<>=]*\d\S*\s?\S{0,2}(?<![:)])|[^\W\d]?[\W\d]+[^\W\d]?"
)
_LIKE_DIGITS = str.maketrans("lIoO¹²³¼½¾", "1100123000")
_WORD = re.compile(r"[^\W\d_]|\ufffd")  # that stands for a letter in an unknown encoding


def count_headings(rows: Sequence[list[str]], width: int, elements: Elements, hints: Hints) -> int:
    """How many of the first rows stand above a table that is `width` cells wide."""
    lettered = [any(map(is_bare_hex, row[:MOST_ROWS])) for row in rows]
    # Above rows of plain numbers, `No` is the name of a column.
    truths = [row for row in rows if any(cell.lower() in TRUTH for cell in row[:MOST_ROWS])]
    has_truths = width == 1 or len(truths) > 1 or any(is_number(row[-1]) for row in truths)

    def is_data(cell: str) -> bool:
        return (
            is_number(cell) or (has_truths and cell.lower() in TRUTH) or bool(LABEL.fullmatch(cell))
        )

    def is_heading(i: int) -> bool:
        cells = [cell for cell in rows[i][:MOST_ROWS] if cell]
        may_be_hex = hints.base == 16 or any(lettered[i + 1 :]) or i == len(rows) - 1
        if not cells:
            return True
        if all(is_data(c) or (may_be_hex and is_bare_hex(c)) or elements.reads(c) for c in cells):
            return False
        if len(cells) == 1 == width:
            return not _is_spoilt(cells[0])
        numbers = sum(map(is_data, cells))
        if not numbers:
            return True
        is_prose = not _is_spoilt(cells[0]) and not is_data(cells[0]) and 2 * numbers <= len(cells)
        if not is_prose or any(map(is_header, rows[i + 1 :])):
            return is_prose
        is_wordier = 2 * numbers < len(cells) and all(map(is_data, rows[-1][:MOST_ROWS]))
        return (len(cells) != width or is_wordier) and not any(map(is_header, rows[:i]))

    def is_header(row: list[str]) -> bool:
        return len(row) >= width > 1 and all(_is_name(c) and not is_data(c) for c in row[:width])

    return next((i for i in range(len(rows)) if not is_heading(i)), len(rows))


def pick_header(headings: Sequence[list[str]], width: int) -> list[str]:
    """The row that names the most columns, so neither a title nor a row of units; or none."""
    fitting = [row for row in headings if len(row) >= width and any(map(_WORD.search, row))]
    best = max(
        reversed(fitting), key=lambda row: len(set(filter(_is_name, row[:width]))), default=[]
    )
    is_title = sum(map(bool, best)) == 1 < width and best[0]
    return [] if is_title else [re.sub(r"^'(?=[\W\d])", "", cell) for cell in best]


def _is_name(cell: str) -> bool:
    return bool(_WORD.search(cell)) and cell[0] not in "(["


def _is_spoilt(cell: str) -> bool:
    """Whether a cell is more like a missing or mistyped number than a name."""
    if (
        re.match(r"[-=_]{4,}$|\ufffd{2}", cell)
        or re.match(r"[A-Z][-\w]+:? ", cell)
        or len(cell) > 200
    ):
        return cell[0].isdigit()
    as_digits = cell.translate(_LIKE_DIGITS)
    return bool(_SPOILT.fullmatch(cell)) or is_number(as_digits)
