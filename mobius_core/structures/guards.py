"""The gate for other libraries' values, before those methods of every structure that take any.

An integer of NumPy's would wrap around in `a**n`, and FLINT and gmpy2 refuse it. A DataFrame would
give `convert_all` its labels. Converting them once, here, spares each structure the check.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from types import FunctionType, MethodType
from typing import Any

from ..conversion import as_list, is_frame
from ..numerals import exact_number

Method = Callable[..., Any]


def guard_methods(kind: type) -> None:
    """Wrap the class's own methods of those names, where they have the contract's parameters."""
    for name, (parameters, guard) in _GUARDS.items():
        method = vars(kind).get(name)
        if isinstance(method, FunctionType):
            code = method.__code__
            if code.co_varnames[1 : code.co_argcount + code.co_kwonlyargcount] == parameters:
                setattr(kind, name, wraps(method)(guard(method)))


def for_ints(method: Method) -> Method:
    """A structure's `power` or `scale` without its guard, for a caller that passes plain ints."""
    if isinstance(method, MethodType) and getattr(method, "__code__", None) is _WITH_INT:
        return MethodType(vars(method.__func__)["__wrapped__"], method.__self__)
    return method


def _with_int(method: Method) -> Method:
    def guarded(self: object, a: object, n: object) -> Any:
        return method(self, a, n if type(n) is int else _plain(n))

    return guarded


def _with_number(method: Method) -> Method:
    def guarded(self: object, number: object) -> Any:
        return method(self, number if type(number) is int else _plain(number))

    return guarded


def _with_list(method: Method) -> Method:
    def guarded(self: object, values: Any) -> Any:
        is_plain = type(values) is list or not is_frame(values)
        return method(self, values if is_plain else as_list(values, "The table"))

    return guarded


def _plain(value: object) -> object:
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    number = exact_number(value)
    return value if number is None else number


_WITH_INT = _with_int(pow).__code__  # all functions that it makes share their code
_GUARDS = {
    "scale": (("a", "n"), _with_int),
    "power": (("a", "n"), _with_int),
    "from_number": (("number",), _with_number),
    "convert_all": (("values",), _with_list),
}
