"""Points that a user gives, before any ring has cut them to its digits."""

from typing import Any

from mobius_core import MobiusError
from mobius_core.toolkit import Number, exact_number
from mobius_integers import Rationals

from . import notation
from .element import Padic
from .field import Qp


def exact_or_padic(value: Any, p: int, digits: int) -> Number | Padic:
    """A rational number as itself, in whatever form; and a p-adic one with all its digits.

    Text that is neither, such as "sqrt(-1)", is computed to `digits` digits.
    """
    if notation.is_pari(value) and value.type() != "t_REAL":
        value = str(value)
    if isinstance(value, Padic) and value.ring.prime == p:
        return value
    if (number := exact_number(value)) is not None:
        return number
    if isinstance(value, str) and (order := notation.read_order(value)):
        return Qp(p, max(order[2], 1)).convert(value)
    try:
        return Rationals().to_number(Rationals().convert(value))
    except MobiusError:
        return Qp(p, digits).convert(value)
