"""Turns the tree of an expression into a function of points, computed in one structure."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

from ..bounds import check_limit
from ..errors import InputError, StructureError
from ..numerals import exact_factorial, natural, show
from ..structures.capabilities import Divides, Functions, Powers, Rational
from ..structures.group import AbelianGroup
from ..structures.monoid import Monoid
from ..structures.ring import Ring
from . import exact
from .exact import Numeric
from .syntax import Call, Literal, Name, Node, Power, Product, Sum

Code = Callable[[Any], Any]


class Interpreter:
    """Compiles trees to closures once, so that a call does no dispatch.

    `variables` read their values, elements of `source`, from a point. Results lie in `target`.
    """

    def __init__(
        self,
        source: Monoid[Any],
        target: Monoid[Any],
        variables: Mapping[str, Code],
        constants: Mapping[str, Any],
    ) -> None:
        self.source, self.target = source, target
        self.variables, self.constants = variables, constants
        self.numbers: dict[str, Numeric] = {}
        if source.has(Rational):
            to_number = source.require(Rational, "An exponent").to_number
            self.numbers = {name: _after(read, to_number) for name, read in variables.items()}

    def compile(self, node: Node) -> Code:
        if isinstance(node, Literal):
            return _constant(self.target.from_number(node.value))
        is_ring = self.target.has(Ring)
        if (not is_ring or isinstance(node, Call)) and (number := self.numeric(node)):
            return _after(number, self.target.from_number)
        match node:
            case Name(name):
                return self.name(name)
            case Sum(operands):
                return self.sum(operands)
            case Product(operands):
                return self.product(operands) if is_ring else self.multiple(operands)
            case Power(base, exponent):
                return self.power(self.compile(base), exponent)
            case Call(name, arguments):
                return self.call(name, arguments)

    def numeric(self, node: Node) -> Numeric | None:
        return exact.numeric(node, self.numbers)

    def name(self, name: str) -> Code:
        if name not in self.variables:
            return _constant(self.target.convert(self.constants[name]))
        if self.source == self.target:
            return self.variables[name]
        if not self.target.accepts(self.source):
            raise StructureError(
                f"The variable {name} lies in {self.source} and the expression is computed in "
                f"{self.target}, but that conversion is not well defined."
            )
        return _after(self.variables[name], self.target.convert)

    def sum(self, operands: tuple[tuple[str, Node], ...]) -> Code:
        (sign, head), *rest = operands
        operations = {"+": self.target.add}
        first = self.compile(head)
        if any(mark == "-" for mark, _ in operands):
            group = self.target.require(AbelianGroup, "Subtraction")
            operations["-"] = group.sub
            first = _after(first, group.neg) if sign == "-" else first
        return _fold(first, [(operations[mark], self.compile(node)) for mark, node in rest])

    def product(self, operands: tuple[tuple[str, Node], ...]) -> Code:
        operations = {"*": self.target.require(Ring, "A product").mul}
        if any(mark == "/" for mark, _ in operands):
            operations["/"] = self.target.require(Divides, "Division").divide
        steps = [(operations[mark], self.compile(node)) for mark, node in operands]
        return _fold(steps[0][1], steps[1:])

    def multiple(self, operands: tuple[tuple[str, Node], ...]) -> Code:
        """A product in a mere group: one element, and numbers that multiply to an integer."""
        elements = [operand for operand in operands if not self.numeric(operand[1])]
        if len(elements) > 1 or elements[0][0] == "/":
            self.target.require(Ring, "A product or quotient of elements")
        numbers = [operand for operand in operands if operand is not elements[0]]
        multiplier = self.numeric(Product((("*", Literal(1)), *numbers)))
        element = self.compile(elements[0][1])
        assert multiplier

        def scaled(point: Any) -> Any:
            if not isinstance(n := multiplier(point), int):
                raise StructureError(f"A multiplier in {self.target} must be whole, not {show(n)}.")
            return self.target.scale(element(point), n)

        return scaled

    def power(self, base: Code, exponent: Node) -> Code:
        ring = self.target.require(Ring, "A power")
        if isinstance(exponent, Literal) and isinstance(exponent.value, int):
            n, power = exponent.value, ring.power
            return lambda point: power(base(point), n)
        number = self.numeric(exponent)
        if number is None:
            purpose = f"An exponent that lies in {self.source} or is not rational"
            return _fold(base, [(ring.require(Powers, purpose).raise_to, self.compile(exponent))])

        def raised(point: Any) -> Any:
            try:
                value = number(point)
            except exact.FractionalPowerError:
                value = self.compile(exponent)(point)
            else:
                if isinstance(value, int):
                    return ring.power(base(point), value)
            return ring.require(Powers, "A fractional exponent").raise_to(base(point), value)

        return raised

    def call(self, name: str, arguments: tuple[Node, ...]) -> Code:
        target = self.target
        offered = target.require(Functions, name).functions() if target.has(Functions) else {}
        if name == "binomial":
            count = self.numeric(arguments[1])
            if count is None:
                raise StructureError("The second argument of binomial must be an integer.")
            binomial = offered.get(name) or self.binomial
            lower = _after(count, lambda k: natural(k, "The second argument of binomial"))
            return _fold(self.compile(arguments[0]), [(binomial, lower)])
        if name in offered:
            return _checked_call(name, offered[name], [self.compile(node) for node in arguments])
        if name in exact.FUNCTIONS:
            raise StructureError(f"The argument of {name} must be an integer, not in {target}.")
        if name in self.variables or name in self.constants:
            raise InputError(f"{name} is no function. A product needs its sign: {name}*(…).")
        known = ", ".join(sorted({*offered, *exact.FUNCTIONS}))
        raise StructureError(f"{target} has no function {show(name)}. It has: {known}.")

    def binomial(self, top: Any, count: int) -> Any:
        check_limit("order", count, "The binomial coefficient has {} factors")
        ring = self.target.require(Ring, "binomial")
        factors = (ring.sub(top, ring.from_number(i)) for i in range(count))
        falling = reduce(ring.mul, factors, ring.one())
        divide = ring.require(Divides, "binomial").divide
        return divide(falling, ring.from_number(exact_factorial(count)))


def _constant(value: Any) -> Code:
    return lambda point: value


def _after(first: Code, then: Code) -> Code:
    return lambda point: then(first(point))


def _fold(first: Code, steps: Sequence[tuple[Callable[[Any, Any], Any], Code]]) -> Code:
    def fold(point: Any) -> Any:
        result = first(point)
        for operation, operand in steps:
            result = operation(result, operand(point))
        return result

    return fold


def _checked_call(name: str, function: Callable[..., Any], arguments: list[Code]) -> Code:
    from inspect import signature

    try:
        signature(function).bind(*arguments)
    except TypeError:
        raise InputError(f"{name} does not take {len(arguments)} arguments.") from None
    except ValueError:
        pass  # a compiled function that does not tell its signature
    return lambda point: function(*[argument(point) for argument in arguments])
