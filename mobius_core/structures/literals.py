"""The text that any structure reads: numbers, tuples of them, and expressions in its constants."""

import re
from collections.abc import Container
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeVar

from ..brackets import is_enclosed, split_list
from ..numerals import exact_number, read_number

if TYPE_CHECKING:
    from .monoid import Monoid

E = TypeVar("E")


class _Read(Protocol):
    def __call__(self, text: str, structure: "Monoid[E]") -> E: ...


class ExpressionReader:
    """Expressions are built on the structures, so that layer puts its `read_element` here."""

    read: ClassVar[_Read]


def names_any(text: str, names: Container[str]) -> bool:
    return any(word in names for word in re.findall(r"[^\W\d][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*", text))


def read_literal(text: str, model: Any) -> Any:
    """The number or tuple that `text` writes; None unless it has the shape of `model`."""
    value = _read(text.strip())
    return value if _fits(value, model) else None


def _read(text: str) -> Any:
    if is_enclosed(text):
        return tuple(_read(item) for item in split_list(text) if item)
    return read_number(text)


def _fits(value: Any, model: Any) -> bool:
    if isinstance(model, tuple):
        same_shape = isinstance(value, tuple) and len(value) == len(model)
        return same_shape and all(map(_fits, value, model))
    return exact_number(value) is not None and exact_number(model) is not None
