"""The pieces that the interpreter builds from: functions of a point."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from types import FunctionType, MethodType
from typing import Any

from ..errors import InputError
from ..structures.functions import Argument

Code = Callable[[Any], Any]


def constant(value: Any) -> Code:
    return lambda point: value


def after(first: Code, then: Code) -> Code:
    return lambda point: then(first(point))


def fold(first: Code, steps: Sequence[tuple[Callable[[Any, Any], Any], Code]]) -> Code:
    """From the left: each step combines the result so far with its own operand."""
    if len(steps) == 1:  # the usual case, which needs no loop
        [(combine, second)] = steps
        return lambda point: combine(first(point), second(point))

    def folded(point: Any) -> Any:
        result = first(point)
        for operation, operand in steps:
            result = operation(result, operand(point))
        return result

    return folded


def applied(name: str, function: Callable[..., Any], arguments: Sequence[Code]) -> Code:
    _check_arity(name, function, len(arguments), hidden=0)
    return lambda point: function(*[argument(point) for argument in arguments])


def deferring(
    name: str,
    function: Callable[..., Any],
    variables: Sequence[Code],
    arguments: Sequence[Code],
    quotients: Sequence[tuple[Code, Code] | None],
) -> Code:
    """The call of a `deferred` function."""
    _check_arity(name, function, len(arguments), hidden=1)
    return lambda point: function(
        [variable(point) for variable in variables],
        *[Argument(argument, parts, point) for argument, parts in zip(arguments, quotients)],
    )


def _check_arity(name: str, function: Callable[..., Any], count: int, hidden: int) -> None:
    # Reading a signature takes as long as parsing, so the plain function inside is read only once.
    while type(function) is partial and hasattr(function, "__wrapped__"):  # that of a product
        function = function.__wrapped__
    if type(function) is partial and not function.keywords:
        hidden, function = hidden + len(function.args), function.func
    if isinstance(function, MethodType):
        function, hidden = function.__func__, hidden + 1
    takes = _takes if isinstance(function, FunctionType) else _takes.__wrapped__
    if not takes(function, count + hidden):
        raise InputError(f"{name} does not take {count} arguments.")


@lru_cache
def _takes(function: Callable[..., Any], count: int) -> bool:
    from inspect import signature

    try:
        signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:
        pass  # a compiled function that does not tell its signature
    return True
