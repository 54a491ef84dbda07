"""An array in brackets: JSON, or source code in C, Python and their like."""

import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...bounds import check_limit
from ...brackets import is_enclosed
from ...errors import excerpt
from ...numerals import show
from ..cells import SPREADSHEET_ERROR
from ..costs import check_room
from ..model import Sheet, Where, fault, line_at
from ..request import Request
from .file import File

_COMMENT = re.compile(rf"(?<!\d)//.*|(?!{SPREADSHEET_ERROR})#.*|(?<=\d)//(?!\d).*")
_LINKAGE = 'extern "C" {'
_PAIR = re.compile(r"""['"]?(\w+|\([\d, ]+\))['"]? *: *(.*)""")
_BRACKET = re.compile(r"[][(){}]")
_NUMBER = re.compile(r"(?<![\w.])\d")
_ROW = re.compile(r"(?m)^[ \t]*[-+.]?\d|[,;\t] *[-+.]?\d[\w.]{0,40} *$")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_ASSIGNED = re.compile(r"(?:=|<-)\s*(?:new )?[\w.&!]*(?:\[\d*\]\w*)*$")
_PLAIN = re.compile(r"[-\s,\da-fA-FxX]*")
_CALL = re.compile(r"\s*(?:[\w.]+\(\s*)*(?=\[)|\s*(?=\()")
_KEYWORDS = re.compile(r"[\s),]*(?:\w+\s*=[^][]*)?")
_WRAPPED = re.compile(
    r"(?:Fraction|Rational|mpq)\((-?\d+), *(\d+)\)"
    r"|(?:np\.\w+|mpz|Decimal)\('?([^()']*)'?\)"
    r"|(?:\((?:byte|char)\) *)?(-?0[xX][\da-fA-F]+|-?\d+)(?:[uU]?(?:LL?)?|_?[ui](?:8|16|32|64))"
    r"|(-?\d*\.\d+)f"
    r"|\"([^\"]*)\"|'([^']*)'"
)


class _Span(NamedTuple):
    """The text between two brackets."""

    start: int
    end: int


def read_array(file: File, request: Request) -> Sheet | None:
    """The cells of the array in a text; None if it has none, or rows of numbers beside it."""
    text, elements = file.text, request.elements
    if not any(bracket in text for bracket in _CLOSING):
        return None
    check_room(sum(map(text.count, _CLOSING)))
    text = _COMMENT.sub("", text).replace(_LINKAGE, "")
    span = _find(text, request)
    if span is None:
        return None
    request.note("format", "an array in brackets")
    check_room(text.count(",") or text.count(" "))
    items, where = _items(text, _unwrapped(text, span))
    if items and not elements.are_lists and all(map(_is_row, items)):
        rows = [_items(item, _Span(1, len(item) - 1))[0] for item in items]
        _check_declared(text, span, sum(map(len, rows)))
        return Sheet([row or [""] for row in rows], where, has_points=True)
    if items and text[span.start - 1] == "{" and all(map(_PAIR.fullmatch, items)):  # a dict
        pairs = [[pair[1], _literal(pair[2])] for pair in map(_PAIR.fullmatch, items) if pair]
        return Sheet(pairs, where, ["index", "value"], has_points=True)
    _check_declared(text, span, len(items))
    return Sheet.of_list(items, where, has_points=True)


def _outermost(text: str, span: _Span) -> list[_Span]:
    """The outermost pairs of brackets. One that stays open, or is closed wrongly, ends at -1."""
    spans, stack = [], []
    for bracket in _BRACKET.finditer(text, *span):
        if bracket[0] in _CLOSING:
            stack.append(bracket)
            if len(stack) > 8:
                check_limit("nesting", len(stack), "The brackets nest {} levels deep")
        elif stack:
            if _CLOSING[stack[-1][0]] != bracket[0]:
                break
            opening = stack.pop()
            if not stack:
                spans.append(_Span(opening.end(), bracket.start()))
    return spans + [_Span(opening.end(), -1) for opening in stack[:1]]


def _find(text: str, request: Request) -> _Span | None:
    spans = _outermost(text, _Span(0, len(text)))
    if spans and spans[-1].end < 0:
        if re.fullmatch(r"\s*|.*=[\s\w.]*", text[: spans[-1].start - 1][-200:], re.S):
            raise fault(line_at(text, spans[-1].start), "this bracket is never closed.")
        return None
    ends = [0, *(span.end for span in spans)]
    outside = "".join(text[a:b] for a, b in zip(ends, [*(s.start for s in spans), len(text)]))
    arrays = [] if _ROW.search(outside) else [span for span in spans if _is_array(text, span)]
    if not arrays:
        return None
    names = [_name(text, span) for span in arrays]
    if names.count(request.column.value or "?") == 1:
        arrays = [arrays[names.index(request.column.take() or "")]]
    elif len(arrays) > 1:
        named = f" Pick one with --column: {excerpt(', '.join(names))}." if all(names) else ""
        raise fault(
            line_at(text, arrays[1].start),
            f"a second array begins.{named or ' For a table of vectors pass --over.'}",
        )
    rest = text[arrays[0].end + 1 :].partition("\n")[0]
    if rest.strip(" \t;,"):
        raise fault(line_at(text, arrays[0].end), f"{show(rest.strip())} follows the array.")
    return arrays[0]


def _is_array(text: str, span: _Span) -> bool:
    """Whether the brackets stand alone or are assigned, unlike a size or a remark in a title."""
    before = text[max(span.start - 200, 0) : span.start - 1]
    if re.match(r"\s*[=\[{]|\w", text[span.end + 1 : span.end + 40]):
        return False
    if before.rstrip().endswith(")") and ";" in text[span.start : span.end]:  # a function's body
        return False
    line = before.rpartition("\n")[2].strip()
    if not line or (("=" in line or "<-" in line) and _ASSIGNED.search(line)):
        return True
    is_call = line.endswith(":") or re.fullmatch(r"[\w.]+", before.rpartition("\n")[2])
    return bool(is_call and _NUMBER.search(text, *span) and "," in text[span.start : span.end])


def _declaration(text: str, span: _Span) -> str:
    before = text[max(span.start - 200, 0) : span.start - 1].rstrip()
    return before.rpartition("\n")[2]


def _name(text: str, span: _Span) -> str:
    match = re.search(r"(\w+)\s*(?:\[\w*\]\s*)*(?::.*)?(?:=|<-)", _declaration(text, span))
    return match[1] if match else ""


def _check_declared(text: str, span: _Span, size: int) -> None:
    """C would fill a short array with zeros."""
    declaration = _declaration(text, span)
    sizes = re.findall(r"(?<!\bOut)[\[;] *(\d{0,18}|[A-Za-z_]\w*) *\]", declaration)
    if sizes and all(map(str.isdecimal, sizes)) and math.prod(map(int, sizes)) != size:
        raise fault(
            line_at(text, span.start),
            f"the array is declared with {' × '.join(sizes)} entries, but has {size:,}.",
        )


def _unwrapped(text: str, span: _Span) -> _Span:
    """The list inside a call such as `array([1, 2], dtype=int)`."""
    if text[span.start - 1] == "(" and (call := _CALL.match(text, *span)):
        inner = _outermost(text, _Span(call.end(), span.end))[0]
        if _KEYWORDS.fullmatch(text, inner.end + 1, span.end):
            return inner
    return span


def _items(text: str, span: _Span) -> tuple[list[str], Where]:
    """The items between commas, or else between spaces, and the line of each."""
    inside, masked, done = text[span.start : span.end].rstrip().removesuffix(","), [], 0
    for inner in _outermost(inside, _Span(0, len(inside))):
        masked += [inside[done : inner.start], "x" * (inner.end - inner.start)]
        done = inner.end
    outline = "".join([*masked, inside[done:]])
    item = re.compile(r",\s*([^,]*)" if "," in outline else r'(?:,\s*|\s)("[^"]*"|\S+)')

    def places() -> Iterator[tuple[int, int]]:
        return ((m.start(1) - 1, m.end(1) - 1) for m in item.finditer(f",{outline}"))

    def where(i: int) -> str:
        return line_at(text, span.start + next(islice(places(), i, None))[0])

    if "," in inside and _PLAIN.fullmatch(inside):
        return list(map(str.strip, inside.split(","))), where
    return [_literal(inside[start:end].rstrip()) for start, end in places()], where


def _is_row(item: str) -> bool:
    return is_enclosed(item) and "+/-" not in item and "±" not in item


def _literal(item: str) -> str:
    """An item without the quotes, the suffix or the type that its language gives it."""
    match = None if item.isdigit() else _WRAPPED.fullmatch(item)
    return "/".join(part for part in match.groups() if part is not None).strip() if match else item
