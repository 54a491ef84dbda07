"""An expression as a function between two structures: its variables, outputs and constants."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from operator import itemgetter
from typing import Any

from ..bounds import rebuild
from ..errors import DivisionError, InputError, LimitError, MobiusError, StructureError, excerpt
from ..numerals import read_number, show
from ..structures.capabilities import Constants
from ..structures.monoid import Monoid
from ..structures.power import DirectPower
from ..structures.vector import Vector
from .interpreter import Code, Interpreter
from .syntax import Syntax, parse


class Expression:
    """A parsed function. It pickles as its text and structures.

    Its constants are those of `origin`, the codomain that it was first read in. So a change of
    ring never turns a variable into a constant.
    """

    def __init__(
        self,
        text: str,
        domain: Monoid[Any],
        codomain: Monoid[Any] | None = None,
        origin: Monoid[Any] | None = None,
    ) -> None:
        syntax = parse(text)
        variables = variables_of(text, syntax, _constants(origin or codomain or domain))
        source, readers = _unpacking(text, variables, domain)
        codomain = codomain or _natural_codomain(domain, source, len(syntax.outputs))
        self.text, self.domain, self.codomain = text, domain, codomain
        self.origin = origin or codomain
        target = _target(text, codomain, len(syntax.outputs))
        constants = _constants(_target(text, self.origin, len(syntax.outputs)))
        interpreter = Interpreter(source, target, readers, constants)
        try:
            outputs = [interpreter.compile(node) for node in syntax.outputs]
        except RecursionError:
            raise LimitError(
                "The expression nests deeper than Python's stack.", "nesting"
            ) from None
        self._code = outputs[0]
        if isinstance(codomain, DirectPower) and target is not codomain:
            self._code = lambda point: Vector(codomain, [output(point) for output in outputs])

    def __call__(self, point: Any) -> Any:
        try:
            return self._code(point)
        except ZeroDivisionError as error:
            if isinstance(error, MobiusError):
                raise
            raise DivisionError(f"Division by zero or a non-unit in {self.codomain}.") from error

    def __reduce__(self) -> tuple[Any, ...]:
        return rebuild, (Expression, (self.text, self.domain, self.codomain, self.origin), {})


def read_element(text: str, structure: Monoid[Any]) -> Any:
    """The value in `structure` of an expression with no variables, such as `a^2 + 1` or `2^32`.

    Args:
        text: The expression. It may use the structure's constants and functions.
        structure: Where it is computed.

    Examples:
        >>> from mobius_core.toolkit import read_element
        >>> read_element("2^10 + 1/2", mc.structure("GF(7)"))
        6
    """
    if (number := read_number(text)) is not None:
        return structure.from_number(number)
    syntax, constants = parse(text), _constants(structure)
    if syntax.parameters or len(syntax.outputs) > 1:
        raise StructureError(f"{show(text)} is not one element of {structure}.")
    if unknown := syntax.names - constants.keys():
        raise StructureError(f"{show(text)} is not in {structure}: it has no {show(min(unknown))}.")
    return Interpreter(structure, structure, {}, constants).compile(syntax.outputs[0])(None)


def shape(text: str, structure: Monoid[Any]) -> tuple[int, int]:
    """How many variables and outputs an expression has, if computed in `structure`."""
    syntax = parse(text)
    return len(variables_of(text, syntax, _constants(structure))), len(syntax.outputs)


def variables_of(text: str, syntax: Syntax, constants: Collection[str]) -> tuple[str, ...]:
    free = syntax.names.difference(constants)
    if syntax.parameters is not None:
        if unknown := free.difference(syntax.parameters):
            raise InputError(f"{show(min(unknown))} is no variable or constant in {show(text)}.")
        return syntax.parameters
    if syntax.names and not free:
        name, text = min(syntax.names), excerpt(text)
        raise InputError(
            f"{text} is ambiguous, since {name} is a constant here. Write x -> {text} for the "
            f"constant map, or use another name for the variable."
        )
    return tuple(sorted(free, key=_natural_order))


def _natural_order(name: str) -> list[Any]:
    """x2 before x10."""
    parts = re.split(r"([0-9]+)", name)
    return [[read_number(p) if i % 2 else p for i, p in enumerate(parts)], name]


def _constants(structure: Monoid[Any]) -> Mapping[str, Any]:
    return structure.require(Constants, "A name").constants() if structure.has(Constants) else {}


def _unpacking(
    text: str, variables: tuple[str, ...], domain: Monoid[Any]
) -> tuple[Monoid[Any], dict[str, Code]]:
    """The structure of the variables, and how each is read from a point."""
    if isinstance(domain, DirectPower) and domain.dimension == len(variables):
        return domain.base, {name: itemgetter(i) for i, name in enumerate(variables)}
    if len(variables) <= 1:
        return domain, {name: lambda point: point for name in variables}
    base = domain.base if isinstance(domain, DirectPower) else domain
    raise StructureError(
        f"{show(text)} has {len(variables)} variables ({excerpt(', '.join(variables))}), "
        f"which does not fit the domain {domain}. It needs {DirectPower(base, len(variables))}."
    )


def _natural_codomain(domain: Monoid[Any], source: Monoid[Any], outputs: int) -> Monoid[Any]:
    if isinstance(domain, DirectPower) and source is not domain:
        is_scalar = outputs == 1 < domain.dimension
        return source if is_scalar else domain.with_dimension(outputs)
    if isinstance(domain, DirectPower) and domain.dimension == outputs:
        return domain
    return domain if outputs == 1 else DirectPower(domain, outputs)


def _target(text: str, codomain: Monoid[Any], outputs: int) -> Monoid[Any]:
    """The structure that each output is computed in."""
    if isinstance(codomain, DirectPower) and codomain.dimension == outputs:
        base: Monoid[Any] = codomain.base
        return base
    if outputs > 1:
        raise StructureError(f"{show(text)} has {outputs} outputs, which does not fit {codomain}.")
    return codomain
