"""Lines of cells: a column, a row, CSV with any separator, or what `transform` prints."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ...bounds import check_limit
from ...numerals import show
from ..cells import LABEL, THIN_SPACES, Elements, is_number
from ..keys import counts_up, read_keys
from ..model import Entries, Hints, Sheet, Where, check_room, fault
from .commas import commas_are_marks, spaces_are_marks
from .headings import MOST_ROWS, count_headings, pick_header
from .lines import Lines

_LABELLED = re.compile(rf"({LABEL.pattern})(?:\s+(?![,;|}}\s])(.*))?", re.A)
_QUOTED = re.compile(r'"[^"]*"')
_ARROWS = ("->", "→", "=>", ": ")
_WORD_FIRST = re.compile(r"\W*[^\W\d]")
_MARGIN = re.compile(r"\w+ *[|:] *\w+(?: +\w+){3,63}")  # as in `f0 | 8c a1 89 0d`
_NAMED_ROW = re.compile(r"^[^\W\d][\w()]* *[:=] *")


def read_labelled(lines: Lines) -> Sheet | None:
    """Rows such as `{a,b}  t + 1`; None for other text."""
    sample = [_LABELLED.fullmatch(line) for line in lines.texts[-MOST_ROWS:]]
    if 2 * sum(bool(match and match[2]) for match in sample) < len(sample) or not sample:
        return None
    matches = list(map(_LABELLED.fullmatch, lines.texts))
    first = next(i for i, match in enumerate(matches) if match)
    rows = [[m[1], m[2] or ""] if m else [line] for m, line in zip(matches, lines.texts)][first:]
    header = lines.texts[first - 1].rsplit(maxsplit=1) if first else []
    return Sheet(rows, lambda i: lines.where(first + i), [*header, "", ""][:2], has_points=True)


def read_elements(lines: Lines, elements: Elements, hints: Hints) -> Entries | None:
    """One element such as `t + 1` or `[1, 2]` a line; None for other text."""
    sample = [line for line in lines.texts[-8:] if elements.are_lists or not is_number(line)]
    if elements.are_numbers or hints.wants_rows or not any(map(elements.reads, sample)):
        return None
    is_array = lines.texts[-1] in ("]", "}", ")", "};") or lines.texts[0].endswith(",")
    return None if is_array else _column(lines, elements, hints)


def read_delimited(lines: Lines, elements: Elements, hints: Hints) -> Entries | Sheet:
    """The cells of any other text."""
    declared = re.fullmatch(r'"?sep=([^\w"]?)"?', lines.texts[0])
    separator = (declared[1] or "\t") if declared else _separator(lines.texts, hints)
    if separator is None:
        return _column(lines, elements, hints)
    if separator in ("|", ": ") and all(map(_MARGIN.fullmatch, lines.texts[-2:])):
        texts = [line.replace(separator, " ") for line in lines.texts]
        lines, separator = lines._replace(texts=texts), " "
    rows, where = _split(lines, separator)
    if hints.layout == "columns" or _is_transposed(rows):
        return _transposed(rows, where)
    width = Counter(map(len, rows[: -MOST_ROWS - 1 : -1])).most_common(1)[0][0] if rows else 0
    first = 0 if _heads_matrix(rows) else count_headings(rows[:MOST_ROWS], width, elements, hints)
    top = [row[:2] for row in rows[first : first + 2]]
    if width == len(top) == 2 and top[0] == ["", "0"] and top[1][0] == "0":
        rows[first], first = ["", "value"], first + 1  # pandas calls a column with no name 0
    body = rows[first:]
    if body:
        width = Counter(map(len, body[:MOST_ROWS])).most_common(1)[0][0]
    header = pick_header(rows[:first], width)
    if not header and width > 2 and counts_up(read_keys([row[0] for row in body[:MOST_ROWS]])):
        # R and pandas leave the column that numbers the rows without a name.
        header = next((["", *row] for row in rows[:first][-1:] if len(row) == width - 1), [])
    if separator == " " and len(header) != width:
        header = []
    may_be_marks = separator == "," and not declared and len(header) < 2 and body
    if may_be_marks and commas_are_marks(lines, body, lambda i: where(first + i), elements, hints):
        return _column(lines, elements, hints)
    if separator == " " and not header and body:
        texts = lines.texts[-len(body) :]
        if spaces_are_marks(texts, lambda i: where(first + i), hints):
            return Entries([text.replace(" ", "") for text in texts], lambda i: where(first + i))
    ends = [line.endswith(",") for line in lines.texts[first : first + MOST_ROWS]]
    is_wrapped = all(ends[:-1]) and (width >= 4 or not lines.texts[-1].endswith(","))
    caveat = _caveat(where(first - 1), " ".join(rows[first - 1])) if first else ""
    return Sheet(body, lambda i: where(first + i), header, separator == ",", is_wrapped, caveat)


def _column(lines: Lines, elements: Elements, hints: Hints) -> Entries:
    texts = lines.texts
    if any(line.startswith('"') for line in texts[-MOST_ROWS:]):
        texts = [line[1:-1].strip() if _QUOTED.fullmatch(line) else line for line in texts]
    first = count_headings([[line] for line in texts[:MOST_ROWS]], 1, elements, hints)
    caveat = _caveat(lines.where(first - 1), texts[first - 1]) if first else ""
    if gap := lines.first_gap(first):
        caveat += f"\nLine {gap}: this line holds nothing, so it was skipped. Is an entry missing?"
    return Entries(texts[first:], lambda i: lines.where(first + i), caveat=caveat.strip())


def _caveat(place: str, text: str) -> str:
    return f"{place}: {show(text)} is no number, so it was read as a heading. Is it a typo?"


def _separator(texts: list[str], hints: Hints) -> str | None:
    """The first separator that half of the lines with numbers hold; None for one column."""
    last = [_QUOTED.sub("0", line[:2000]) for line in texts[-MOST_ROWS:] if line != '""']
    worded = {_QUOTED.sub("0", line[:2000]) for line in texts[:1] if _WORD_FIRST.match(line)}
    sample = [line for line in last if not _WORD_FIRST.match(line) and line not in worded]
    sample = sample or last[len(last) // 2 :]

    def is_common(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) >= max(len(sample), 1)

    for separator in ("\t", ";", "|", *_ARROWS):
        if is_common(f"(?<!,){re.escape(separator)}") and not (
            len(texts) == 1 and (separator == ": " or texts[0].find(separator) == len(texts[0]) - 1)
        ):
            return separator
    if is_common(", ") and hints.decimal_mark == ",":
        return ", "
    is_spaced = is_common(r"\d +[-+.]?\d")
    if is_common(",") and (is_common(", |,$") or not is_spaced):
        return ","
    is_grouped = len(sample) > 1 and all(map(is_number, sample))
    return " " if is_common(f"[ {THIN_SPACES}\u3000]") and not is_grouped else None


def _split(lines: Lines, separator: str) -> tuple[list[list[str]], Where]:
    """The rows that hold something, without empty cells at their ends."""
    texts = lines.texts
    if len(texts) == 1:
        texts = [_NAMED_ROW.sub("", texts[0]).removesuffix(";")]
    _check_cells(texts, separator)
    rows, numbers = [], []
    for i, row in _rows(texts, separator, lines.where):
        while row and not row[-1]:
            row.pop()
        if row:
            rows.append(row)
            numbers.append(i)
    if rows and (len(rows) > 1 or separator == "|") and not any(row[0] for row in rows):
        margin = min(next(j for j, cell in enumerate(row) if cell) for row in rows)
        rows = [row[margin:] for row in rows]
    return rows, lambda i: lines.where(numbers[i])


def _rows(texts: list[str], separator: str, where: Where) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        yield from ((i, [c.strip('"') for c in line.split()]) for i, line in enumerate(texts))
    elif len(separator) > 1 or not any('"' in line for line in texts):
        yield from ((i, list(map(str.strip, t.split(separator)))) for i, t in enumerate(texts))
    else:
        reader = csv.reader((f"{t}\n" for t in texts), delimiter=separator, skipinitialspace=True)
        done = 0
        try:
            for row in reader:
                if reader.line_num > done + 1 and row[-1].endswith("\n"):
                    raise csv.Error("a quote is never closed")
                yield done, list(map(str.strip, row))
                done = reader.line_num
        except csv.Error as error:
            raise fault(where(done), f"this is no valid CSV ({error}).") from None


def _check_cells(texts: list[str], separator: str) -> None:
    """A cell of one character costs its place in two lists; a longer one is an object too."""
    characters = sum(map(len, texts)) + len(texts)
    cells = sum(line.count(separator) for line in texts) + len(texts)
    if cells > 100 * len(texts):  # so none is a key
        check_room(cells)
    size = 200 * len(texts) + 16 * cells + 64 * min(cells, max(characters - 2 * cells, 0))
    check_limit("memory", size, "Reading the table takes about {} bytes")


def _heads_matrix(rows: Sequence[list[str]]) -> bool:
    """Whether the first row numbers the columns, after a corner such as `x`."""
    return len(rows) > 2 and len(rows[0]) > 4 and read_keys(rows[0][1:5]) == [0, 1, 2, 3]


def _is_transposed(rows: Sequence[list[str]]) -> bool:
    """Whether the last two rows are like `x 0 1 2 3` and `S(x) c 5 6 b`."""
    if len(rows) < 2 or len(rows[-2]) < 3 or any(len(row) > 2 for row in rows[:-2]):
        return False
    are_named = all(_WORD_FIRST.match(row[0]) and row[0] not in "abcdeABCDE" for row in rows[-2:])
    return are_named and counts_up(read_keys(rows[-2][1:]))


def _transposed(rows: list[list[str]], where: Where) -> Sheet:
    width = max(map(len, rows), default=0)
    first = next((i for i, row in enumerate(rows) if 2 * len(row) > width), 0)
    for i, row in enumerate(rows[first:], first):
        if len(row) != width:
            raise fault(where(i), f"this row has {len(row):,} cells, and another {width:,}.")
    columns = list(map(list, zip(*rows[first:])))
    has_header = bool(columns) and all(map(_WORD_FIRST.match, columns[0]))
    return Sheet(
        columns[has_header:],
        lambda i: f"{where(len(rows) - 1)}, cell {i + has_header + 1}",
        columns[0] if has_header else (),
    )
