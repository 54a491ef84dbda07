"""Sums, equations and legends as lines, which stream."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

NOTEBOOK_TERMS = 120  # a notebook shows so many; a browser sets long sums slowly
NOTEBOOK_CHARACTERS = 200  # of one value; a longer one loses its middle

_TEXT_WIDTH = 100
_LATEX_WIDTH = 62  # in characters of average width: a line of the article class
_INVISIBLE = re.compile(r"\\(?:mathrm|text|frac|,)|(?<=\\)[a-zA-Z]+|[{}_^' ]")
_BREAK = re.compile(r"(?<=[,;]) | (?=\+ |\\, )")


def text_sum(left: str, terms: Iterable[str], legend: Sequence[str]) -> Iterator[str]:
    """The left side, one term a line, and the legend."""
    yield left
    yield from (f"  {term}" for term in _signed(terms))
    yield from text_legend(legend)


def text_legend(clauses: Sequence[str]) -> Iterator[str]:
    lines = _filled(_punctuated(clauses), _TEXT_WIDTH - len("where "), len)
    for number, line in enumerate(lines):
        yield ("      " if number else "where ") + " ".join(line)


def latex_sum(left: str, terms: Iterable[str], legend: Sequence[str]) -> Iterator[str]:
    """An `aligned` environment. Lines break between terms, and inside those that fill a line."""
    lines = _filled(_signed(terms), _LATEX_WIDTH, _width)
    rows = (row for line in lines for row in _broken(" ".join(line)))
    return _aligned(chain(_broken(left, "&"), rows), legend)


def latex_equations(equations: Iterable[str], legend: Sequence[str]) -> Iterator[str]:
    """An `aligned` environment with a row for each equation."""
    return _aligned((row for equation in equations for row in _broken(equation, "&")), legend)


def displayed(lines: Iterable[str]) -> str:
    """LaTeX as a notebook wants it."""
    return "$\\displaystyle " + "\n".join(lines) + "$"


def _aligned(rows: Iterable[str], legend: Sequence[str]) -> Iterator[str]:
    clauses = _filled(_punctuated(legend), _LATEX_WIDTH - len("where "), _width)
    notes = (
        row
        for number, line in enumerate(clauses)
        for row in _broken(r"\ ".join(line), r"&\qquad " if number else r"&\text{where } ")
    )
    yield r"\begin{aligned}"
    all_rows = chain(rows, notes)
    last = next(all_rows)
    for row in all_rows:
        yield last + r" \\"
        last = row
    yield last
    yield r"\end{aligned}"


def _signed(terms: Iterable[str]) -> Iterator[str]:
    remaining = iter(terms)
    yield f"= {next(remaining, 0)}"
    yield from (f"+ {term}" for term in remaining)


def _punctuated(clauses: Sequence[str]) -> list[str]:
    return [f"{clause}," for clause in clauses[:-1]] + list(clauses[-1:])


def _broken(row: str, opening: str = r"&\quad ") -> Iterator[str]:
    pieces = _BREAK.split(row) if len(row) > _LATEX_WIDTH < _width(row) else [row]
    for number, line in enumerate(_filled(pieces, _LATEX_WIDTH - 4, _width)):
        yield (r"&\qquad\quad " if number else opening) + " ".join(line)


def _filled(pieces: Iterable[str], room: int, width: Callable[[str], float]) -> Iterator[list[str]]:
    line: list[str] = []
    used = 0.0
    for piece in pieces:
        size = width(piece) + 1
        if line and used + size > room:
            yield line
            line, used = [], 0
        line.append(piece)
        used += size
    if line:
        yield line


def _width(latex: str) -> float:
    """About how wide LaTeX sets this. A command counts as one character, and a plus as two."""
    narrow = latex.count("'") + latex.count(r"\,")
    return len(_INVISIBLE.sub("", latex)) + latex.count("+") + narrow / 2
