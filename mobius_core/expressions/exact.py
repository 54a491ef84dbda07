"""The parts of an expression that are computed as numbers: exponents, multipliers, factorials."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from ..errors import DivisionError, InputError
from ..numerals import Number, exact_binomial, exact_factorial, exact_power, show, simplest
from .costs import check_number, check_root, height_bits
from .syntax import Call, Literal, Name, Node, Power, Product, Sum, children

Numeric = Callable[[Any], Number]
FUNCTIONS: Mapping[str, tuple[int, Callable[..., Number]]] = {
    "binomial": (2, exact_binomial),
    "factorial": (1, exact_factorial),
}


class FractionalPowerError(InputError):
    """A root was left for the ring to take, since a ring with `Powers` chooses its own."""


def numeric(
    node: Node, leaf: Callable[[Name | Call], Numeric | None], roots: bool
) -> Numeric | None:
    """`node` as a function from points to numbers; None if a part of it is no number.

    Args:
        node: The tree.
        leaf: Does the same for a name, and for a call of a structure's function.
        roots: Whether 4^(1/2) is 2. If not, it raises `FractionalPowerError`, except where only
            an integer will do.
    """
    needs_integer = None  # the position of such a child
    match node:
        case Literal(value):
            return lambda point: value
        case Sum(operands) | Product(operands):
            combine = _folding([mark for mark, _ in operands])
        case Power():
            combine = _real_power if roots else _whole_power
        case Call(name, arguments) if name in FUNCTIONS:
            arity, combine = FUNCTIONS[name]
            if len(arguments) != arity:
                raise InputError(f"{name} takes {arity} arguments, and got {len(arguments)}.")
            needs_integer = arity - 1
        case _:
            return leaf(node)
    parts = []
    for position, child in enumerate(children(node)):
        if (part := numeric(child, leaf, roots or position == needs_integer)) is None:
            return None
        parts.append(part)
    return lambda point: combine(*[part(point) for part in parts])


def _folding(marks: list[str]) -> Callable[..., Number]:
    def fold(*operands: Number) -> Number:
        result: Number = 1 if marks[0] == "*" else 0
        for mark, operand in zip(marks, operands):
            result = _OPERATIONS[mark](result, operand)
            check_number(result)
        return simplest(result)

    return fold


def _divide(a: Number, b: Number) -> Number:
    if not b:
        raise DivisionError("Division by zero.")
    return Fraction(a) / b


def _whole_power(base: Number, exponent: Number) -> Number:
    if not isinstance(exponent, int):
        raise FractionalPowerError(f"The exponent {show(exponent)} must be an integer here.")
    return exact_power(base, exponent)


def _real_power(base: Number, exponent: Number) -> Number:
    """base^exponent where that is rational, with the positive root."""
    if (index := exponent.denominator) > 1:
        check_root(base)
        terms = base.numerator, base.denominator
        # Past the length of a number, only 0 and 1 have a root.
        index = min(index, height_bits(base) + 1)
        top, bottom = (_floor_root(abs(term), index) for term in terms)
        if (top**index, bottom**index) != terms or base < 0:
            raise InputError(
                f"({show(base)})^({show(exponent)}) must be rational here, and its base ≥ 0."
            )
        base = simplest(Fraction(top, bottom))
    return exact_power(base, exponent.numerator)


def _floor_root(n: int, index: int) -> int:
    """Newton's method from above, starting from the root of the leading half of the digits."""
    if n <= 1:
        return n
    shift = n.bit_length() // (2 * index)
    x = (_floor_root(n >> index * shift, index) + 1) << shift if shift else 4
    while (lower := ((index - 1) * x + n // x ** (index - 1)) // index) < x:
        x = lower
    return x


_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divide}
