"""The lines of a file that hold something: no comments, fences or rules."""

import re
from collections.abc import Iterator
from itertools import compress, count, islice
from typing import NamedTuple

from ..cells import SPREADSHEET_ERROR
from ..model import check_room

_BLOCK_COMMENT = re.compile(r"(?<![^\s,;{\[(])/\*.*?(\*/|\Z)", re.S)
_FENCE = re.compile(r"(?m)^[ \t]*(?:```|~~~).*")
_COMMENT = rf"(?:(?!{SPREADSHEET_ERROR})#|//)"
_COMMENT_LINE = re.compile(
    rf"{_COMMENT}|%(?!\d+(?:$| =))|[-=:+| ]*(?:[|+] ?:?--|--:? ?[|+])[-=:+| ]*$"
)
_COMMENTED_HEADER = re.compile(
    r"(?:#.*\n|\n)*?(# ?)(?:[^\W\d][\w()]*)?(([,;])[^\W\d][\w()]*(?:\3[\w()]+)*)\n([-\d].*)"
)
_TRAILING_COMMENT = re.compile(rf"(?<=\s){_COMMENT}")
_STARTS_WITH_NUMBER = re.compile(r"[-+.]?\d|[\da-fA-F]+[ \t]+[\da-fA-F]+\b")


class Lines(NamedTuple):
    """The lines with text, and all lines, by which they are numbered."""

    texts: list[str]
    everything: list[str]

    def numbers(self) -> Iterator[int]:
        return compress(count(1), self.everything)

    def where(self, i: int) -> str:
        return f"Line {next(islice(self.numbers(), i, None))}"

    def first_gap(self, i: int) -> int | None:
        """The number of the first line with no text that lies between text `i` and a later one."""
        start = next(islice(self.numbers(), i, None), 0)
        try:
            return self.everything.index("", start, start + len(self.texts) - i - 1) + 1
        except ValueError:
            return None


def without_framing(text: str, skip: int) -> str:
    """`text` with its first lines, block comments and code fences blanked.

    A header behind a `#`, as NumPy writes it, is laid bare.
    """
    check_room(text.count("\n"))
    if skip:
        *skipped, rest = (text + "\n").split("\n", min(skip, len(text) + 1))
        text = "\n" * len(skipped) + rest
    header = _COMMENTED_HEADER.match(text[:10_000])
    if header and header[2].count(header[3]) == header[4].count(header[3]):
        text = text[: header.start(1)] + text[header.end(1) :]
    if "/*" in text:
        text = _BLOCK_COMMENT.sub(lambda c: "\n" * c[0].count("\n") + " " if c[1] else c[0], text)
    return _FENCE.sub("", text) if "```" in text or "~~~" in text else text


def split_lines(text: str) -> Lines:
    lines = list(map(str.strip, text.split("\n")))
    if any(mark in text for mark in ("#", "//", "%", "--")):
        lines = [line if line.isdigit() else _without_comment(line) for line in lines]
    return Lines(list(filter(None, lines)), lines)


def _without_comment(line: str) -> str:
    if _COMMENT_LINE.match(line[:500]):
        return ""
    comment = _STARTS_WITH_NUMBER.match(line) and _TRAILING_COMMENT.search(line)
    if comment and not line.count('"', 0, comment.start()) % 2:
        return line[: comment.start()].rstrip()
    return line
