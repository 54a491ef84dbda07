"""Text with nested brackets: lists of elements, and names of structures."""

from collections.abc import Iterator

_STEP = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


def depths(text: str) -> Iterator[int]:
    """How many brackets are open after each character."""
    depth = 0
    for character in text:
        depth += _STEP.get(character, 0)
        yield depth


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """The parts of `text`, stripped, between those separators that no bracket encloses."""
    cuts = [i for i, depth in enumerate(depths(text)) if not depth and text[i] == separator]
    return [text[a + 1 : b].strip() for a, b in zip([-1, *cuts], [*cuts, len(text)])]


def is_enclosed(text: str) -> bool:
    """Whether the first character opens a bracket that the last one closes.

    Args:
        text: Text with round, square or curly brackets.

    Examples:
        >>> from mobius_core.toolkit import is_enclosed
        >>> is_enclosed("(a + b)"), is_enclosed("(a) + (b)")
        (True, False)
    """
    return text[:1] + text[-1:] in {"()", "[]", "{}"} and all(depths(text[:-1]))


def split_list(text: str) -> list[str]:
    """The items of a list in text, each with its own brackets intact.

    Args:
        text: Such as `[a, b]`, `(a, b)` or `a, b`.

    Examples:
        >>> from mobius_core.toolkit import split_list
        >>> split_list("[1, [2, 3], f(4, 5)]")
        ['1', '[2, 3]', 'f(4, 5)']
    """
    text = text.strip()
    inside = text[1:-1] if is_enclosed(text) else text
    return split_outside_brackets(inside, ",") if inside.strip() else []
