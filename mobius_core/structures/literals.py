"""Reading back the elements of a structure that has no `__call__`: numbers, and tuples of them."""

from typing import Any

from ..brackets import is_enclosed, split_list
from ..numerals import exact_number, read_number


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
