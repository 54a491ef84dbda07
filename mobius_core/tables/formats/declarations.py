"""The arrays that a source file writes out: where each stands, its name, its declared size."""

import ast
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from .tokens import Source, Token

_OPENING = ("[", "(", "{")
_CONTAINER = re.compile(
    r"(?i)\w*(?:array|list|vec|vector|tuple|matrix|slice)(?:of)?|bytes|c|sbox|of|from|new|tensor"
    r"|series|u?int\d*|fromhex|unhexlify"
)
_NAMES = [
    r"\bvar +(\w+)",  # Go
    r"(\w+)[\"']?\s*(?<!:):(?!:)(?![^[]*\])",  # Rust, Python with a type, a key
    r"(\w+)\s*(?:\[[^][]*\]\s*)+(?:[A-Z_]+|__\w+.*)?$",  # C
    r"(\w+)\s*$",
]
_OPERATIONS: dict[type, Callable[[int, int], int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.floordiv,
    ast.LShift: lambda a, b: a << min(b, 64),
}


class Array(NamedTuple):
    """A list in brackets, or a string of bytes.

    Attributes:
        head: What stands before it in its statement, such as `int s[4] =`.
        body: The list itself, or its strings.
        calls: The functions that it is passed to, such as `array` in `np.array([1, 2])`.
        rest: The token that wrongly follows it, as in `[1, 2] * 2`.
        is_local: Whether it stands inside a function.
    """

    head: str
    body: Sequence[Token]
    calls: tuple[str, ...]
    rest: Token | None
    is_local: bool

    @property
    def name(self) -> str:
        declaration = re.split(r":?=|<-", self.head)[0]
        found = (re.search(pattern, declaration) for pattern in _NAMES)
        return (
            next((match[1] for match in found if match), "")
            if declaration != self.head or ":" in self.head
            else ""
        )

    @property
    def unknown_calls(self) -> list[str]:
        """Those that may do more than hold the entries."""
        return [call for call in self.calls if not _CONTAINER.fullmatch(call)]


def find_arrays(source: Source) -> list[Array]:
    """All lists that are assigned, or that stand alone."""
    return list(_arrays_among(source, source.tokens, is_outermost=True, is_local=False))


def declared_sizes(source: Source, head: str) -> list[int]:
    """The length of each axis that a declaration gives; none unless it gives them all."""
    if source.language == "python" or "=" not in head:  # `s[3] =` and `Out[3]:` declare nothing
        return []
    left, _, right = head.partition("=")
    for part in left, right:
        sizes = (
            re.findall(r";([^][;]*)\]", part)[::-1]  # Rust
            or re.findall(r"\barray\s*<[^,<>]*,([^,>]*)>", part)  # C++
            or re.findall(r"\[([^][]*)\]", part)
        )
        with suppress(ValueError):
            if sizes:
                return [constant(source, size) for size in sizes]
    return []


def constant(source: Source, text: str, depth: int = 0) -> int:
    """The value of a size such as `1 << BITS`, by the file's own constants; or `ValueError`."""

    def value(node: ast.expr) -> int:
        if isinstance(node, ast.Constant) and type(node.value) is int:
            return node.value
        if isinstance(node, ast.BinOp) and type(node.op) in _OPERATIONS:
            return _OPERATIONS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.Name) and depth < 4:
            name = re.escape(node.id)
            pattern = (
                rf"[#`] *define +{name}[ \t]+(.+)|\b{name}(?: *: *\w+| u?int\w*)? *=([^=;,}}\n]+)"
            )
            meanings = {(a or b).strip() for a, b in re.findall(pattern, source.code)}
            if len(meanings) == 1:
                return constant(source, meanings.pop(), depth + 1)
        raise ValueError(text)

    plain = re.sub(r"(?<=\d)(?:[uUlL]+|_?usize)\b", "", text.strip().replace("`", ""))
    try:
        if len(plain) > 80 or len(re.findall(r"\b[^\W\d]", plain)) > 3 or re.search("['\"]", plain):
            raise ValueError(text)
        return value(ast.parse(plain, mode="eval").body)
    except (SyntaxError, ArithmeticError):
        raise ValueError(text) from None


def _arrays_among(
    source: Source, tokens: Sequence[Token], is_outermost: bool, is_local: bool
) -> Iterator[Array]:
    statement, function = 0, None  # the token that began the one, and the indent of the other
    for i, token in enumerate(tokens):
        if source.language == "python" and is_outermost and _begins_line(source, tokens, i):
            indent = token.start - source.code.rfind("\n", 0, token.start)
            if function is None or indent <= function:
                function = indent if source.text(token) == "def" else None
        if i and _begins_statement(source, tokens, i):
            statement = i
        inside_function = is_local or function is not None
        is_string = token.kind == "string" and (not i or tokens[i - 1].kind in ("=", ":"))
        if token.kind not in _OPENING and not is_string:
            continue
        before = tokens[max(statement, i - 60) : i]
        array = _array_at(source, before, tokens, i, is_outermost, inside_function)
        if array is not None:
            yield array
        if array is None or _holds_named_lists(token):
            is_body = token.kind == "{" and any(t.kind == "(" for t in before)
            yield from _arrays_among(source, token.inside, False, inside_function or is_body)


def _begins_line(source: Source, tokens: Sequence[Token], i: int) -> bool:
    return not i or not source.on_one_line(tokens[i - 1], tokens[i])


def _begins_statement(source: Source, tokens: Sequence[Token], i: int) -> bool:
    last = tokens[i - 1]
    if last.kind in (";", "{") or (last.kind == "," and not _is_in_template(tokens, i)):
        return True
    goes_on = (
        last.kind in ("=", "\\", "+")
        or tokens[i].kind == "="
        or (tokens[i].kind == "{" and source.language != "python")
    )
    return not goes_on and _begins_line(source, tokens, i)


def _is_in_template(tokens: Sequence[Token], i: int) -> bool:
    """Whether token i stands where 16 does in `array<int, 16>`."""
    return i + 1 < len(tokens) and tokens[i + 1].kind == ">"


def _array_at(
    source: Source,
    before: Sequence[Token],
    tokens: Sequence[Token],
    i: int,
    is_outermost: bool,
    is_local: bool,
) -> Array | None:
    """The array at token i, where `before` are the tokens of its statement so far."""
    token, after = tokens[i], tokens[i + 1 : i + 3]
    head = source.code[before[0].start : token.start] if before else ""
    is_bound = re.search(
        r"(?:(?<![=!<>+*|^&-])=|<-|(?<!:):(?!:))(?:[\s\w.&!'<>*\\]|::|\[[^][]*\])*$", head[-200:]
    )
    if not is_bound and before and not source.on_one_line(before[-1], token):
        head = ""
    stands_alone = is_outermost and re.fullmatch(r"[\w.]*", head) and token.kind != "string"
    if not (is_bound or stands_alone) or _is_part_of_type(source, token, after):
        return None
    if token.kind == "string":
        end = next(
            (j for j in range(i, len(tokens)) if tokens[j].kind not in ("string", "+", "\\")),
            len(tokens),
        )
        return Array(
            head,
            tokens[i:end],
            (),
            _stray(source, tokens[end - 1], tokens[end : end + 2]),
            is_local,
        )
    calls = re.findall(r"(\w+)\s*$", head) if token.kind == "(" else []
    body = _unwrapped(source, token, calls)
    if _is_block(body[0]) or (before and not head and not any(t.kind == "," for t in token.inside)):
        return None
    return Array(head, body, tuple(calls), _stray(source, token, after), is_local)


def _is_part_of_type(source: Source, token: Token, after: Sequence[Token]) -> bool:
    """Whether these are the brackets of `s[4] =`, `[4]byte{` or `: [u8; 4] =`."""
    if token.kind == "string" or not after or token.end < 0:
        return False
    if after[0].kind == "=":
        return True
    has_commas = any(inner.kind == "," for inner in token.inside)
    is_joined = after[0].kind == "{" or after[0].start == token.end
    return not has_commas and is_joined and after[0].kind in ("word", "[", "{")


def _unwrapped(source: Source, token: Token, calls: list[str]) -> Sequence[Token]:
    """The list or the strings in a call such as `array([1, 2], dtype=int)`. Adds to `calls`."""
    inside = token.inside
    if token.kind != "(" or token.end < 0 or not inside:
        return [token]
    are_bytes = "hex" in "".join(calls) or "\\x" in source.text(inside[0])
    if are_bytes and all(inner.kind in ("string", "+") for inner in inside):
        return inside
    i = next((i for i, inner in enumerate(inside) if inner.kind not in ("word", ".", "&", "!")), 0)
    # What follows the list can only be a comma, a type such as `np.uint8`, or keywords.
    rest = "".join(inner.kind for inner in inside[i + 1 : i + 12])
    if inside[i].kind not in _OPENING or not re.fullmatch(r",?|,word(?:\.word)*,?|,word=.*", rest):
        return [token]
    if i and inside[i].kind == "(":
        calls.append(source.text(inside[i - 1]))
    return _unwrapped(source, inside[i], calls)


def _is_block(token: Token) -> bool:
    """Whether the brackets hold statements or keywords. `{[0] = 1}` is a list."""
    kinds = [inner.kind for inner in token.inside]
    return ";" in kinds or any(b == "=" and a != "[" for a, b in pairwise(kinds))


def _holds_named_lists(token: Token) -> bool:
    kinds = [inner.kind for inner in token.inside]
    return any(
        a in ("string", "word") and b == ":" and c in _OPENING
        for a, b, c in zip(kinds, kinds[1:], kinds[2:])
    )


def _stray(source: Source, last: Token, after: Sequence[Token]) -> Token | None:
    """The token after an array, if that makes the array a mere part of an expression."""
    if not after or after[0].kind == ";":
        return None
    if after[0].kind == ",":  # another declaration may follow, but no further entry
        is_entry = after[1:] and after[1].kind not in ("word", "string", ".", "*")
        return after[1] if is_entry and source.on_one_line(last, after[1]) else None
    is_operator = after[0].kind in ("+", "*", ".") and source.language != "python"
    return after[0] if is_operator or source.on_one_line(last, after[0]) else None
