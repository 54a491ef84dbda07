"""The parts of an expression that are computed as numbers: exponents, multipliers, factorials."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from ..bounds import check_bits
from ..errors import DivisionError, InputError
from ..numerals import Number, exact_binomial, exact_factorial, exact_power, show, simplest
from .syntax import Call, Literal, Name, Node, Power, Product, Sum

Numeric = Callable[[Any], Number]
FUNCTIONS: Mapping[str, tuple[int, Callable[..., Number]]] = {
    "binomial": (2, exact_binomial),
    "factorial": (1, exact_factorial),
}


class FractionalPowerError(InputError):
    """A power left the integers; a ring with `Powers` may still compute it."""


def numeric(node: Node, variables: Mapping[str, Numeric]) -> Numeric | None:
    """`node` as a function from points to numbers; None if it uses anything but `variables`."""
    match node:
        case Literal(value):
            return lambda point: value
        case Name(name):
            return variables.get(name)
        case Sum(operands) | Product(operands):
            children = [child for _, child in operands]
            combine = _folding([mark for mark, _ in operands])
        case Power(base, exponent):
            children, combine = [base, exponent], _power
        case Call(name, arguments):
            if name not in FUNCTIONS:
                return None
            arity, combine = FUNCTIONS[name]
            if len(arguments) != arity:
                raise InputError(f"{name} takes {arity} arguments, and got {len(arguments)}.")
            children = list(arguments)
    parts = []
    for child in children:
        if (part := numeric(child, variables)) is None:
            return None
        parts.append(part)
    return lambda point: combine(*[part(point) for part in parts])


def _folding(marks: list[str]) -> Callable[..., Number]:
    def fold(*operands: Number) -> Number:
        result: Number = 1 if marks[0] == "*" else 0
        for mark, operand in zip(marks, operands):
            result = _OPERATIONS[mark](result, operand)
            check_bits(max(abs(result.numerator), result.denominator).bit_length(), "A number")
        return simplest(result)

    return fold


def _divide(a: Number, b: Number) -> Number:
    if not b:
        raise DivisionError("Division by zero.")
    return Fraction(a) / b


def _power(base: Number, exponent: Number) -> Number:
    if not isinstance(exponent, int):
        raise FractionalPowerError(f"The exponent {show(exponent)} must be an integer here.")
    return exact_power(base, exponent)


_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divide}
