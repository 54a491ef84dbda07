"""What every structure of numbers takes: an exact number of any library, or text."""

from typing import Any

from mobius_core import Monoid, StructureError
from mobius_core.toolkit import Number, exact_number, is_float, show


def required_number(value: Any, structure: Monoid[Any]) -> Number:
    """The integer or rational that `value` is, or a refusal in the name of `structure`."""
    number = exact_number(value)
    if number is not None:
        return number
    if is_float(value):
        return structure.convert(value)  # type: ignore[no-any-return]  # which refuses it
    kind = f"an element of {value.ring}" if hasattr(value, "ring") else f"a {type(value).__name__}"
    raise StructureError(f"{show(value)} is {kind}, which has no value in {structure}.")
