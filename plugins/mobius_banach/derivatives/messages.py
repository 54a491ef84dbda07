"""A refusal speaks of the user's map and point, not of the series on which the map ran."""

import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any

from mobius_core import DivisionError, Map, MobiusError

from ..series.ring import ZERO_BY_ZERO
from ..spaces.coordinates import coordinates, has_coordinates

_RING = re.compile(r"Jets\(([^;]*); [^;]*; order (?:\d+|\([\d, ]*\))\)")  # gives its base
_PLACE = re.compile(
    r"(?:^|\n)At (?:the|a) point .*Jets\(.*|\nWhile (?:differentiating|expanding) .*"
)
_CLASH = re.compile(r"Values over (.+) and \1 do not mix\.")  # two rings of series with one base
_LONGEST = 60


@contextmanager
def in_users_terms(place: Callable[[], str] | None = None) -> Iterator[None]:
    """Take the rings of series out of any exception, and add the sentence that `place()` gives."""
    try:
        yield
    except MobiusError as error:
        error.args = ("\n".join([_plain(str(error)), *([place()] if place else [])]),)
        raise
    except Exception as error:
        if notes := getattr(error, "__notes__", None):
            error.__notes__ = [*filter(None, map(_plain, notes)), *([place()] if place else [])]
        raise


def differentiating(
    f: Map, point: Any, verb: str = "differentiating"
) -> AbstractContextManager[None]:
    """`in_users_terms`, for work on a map at a point."""

    def place() -> str:
        names = ", ".join(variable_names(f))
        maps = " ∘ ".join(map(_name, f.links))
        return f"While {verb} {_short(maps)} at {_short(names)} = {_point(f, point)}."

    return in_users_terms(place)


@contextmanager
def in_several_variables() -> Iterator[None]:
    """Say why a quotient 0/0 is refused, though it is not in one variable."""
    try:
        yield
    except DivisionError as error:
        why = (
            f"{ZERO_BY_ZERO} In several variables that is refused, since a limit along one line is "
            "no derivative. Simplify it, or write a chain in which it is a map of one variable."
        )
        error.args = (str(error).replace(why, ZERO_BY_ZERO).replace(ZERO_BY_ZERO, why),)
        raise


def variable_names(f: Map) -> list[str]:
    """A name for each coordinate of the domain, from the expression or the function's argument."""
    function = f.links[-1].function
    names = list(getattr(function, "variables", ()))
    if not hasattr(function, "variables"):
        with suppress(TypeError, ValueError):
            names = list(inspect.signature(function).parameters)[:1]
    count = len(coordinates(f.domain, f.domain.zero())) if has_coordinates(f.domain) else 1
    if len(names) == count:
        return names
    if count == 1:
        return ["x"]
    each = count // max(len(names), 1)
    return [f"{name}{i + 1}" for name in names or ["x"] for i in range(each)]


def _plain(message: str) -> str:
    message, count = _PLACE.sub("", message), 1
    while count:  # jets of jets
        message, count = _RING.subn(r"\1", message)
    return _CLASH.sub("Jets of two different derivatives do not mix.", message)


def _name(link: Map) -> str:
    name = getattr(link.function, "text", None) or getattr(link.function, "__name__", "<")
    return "the function" if name.startswith("<") else name


def _point(f: Map, point: Any) -> str:
    is_long = f.domain.footprint(point) > 100_000  # writing it would delay the refusal
    return "…" if is_long else _short(f.domain.format(point))


def _short(text: str) -> str:
    return text if len(text) <= 2 * _LONGEST else f"{text[:_LONGEST]}…{text[-_LONGEST:]}"
