"""The limits on the size of a request: what they are, how to raise them, how to check one."""

import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Integral
from types import MappingProxyType
from typing import Any, NamedTuple

from .errors import InputError, LimitError


class Limit(NamedTuple):
    default: int
    unit: str


LIMITS = {
    "terms": Limit(5_000_000, "terms"),
    "entries": Limit(2**26, "table entries"),
    "memory": Limit(2**30, "bytes in one table or value"),
    "steps": Limit(2 * 10**9, "steps"),
    "digits": Limit(1_000_000, "digits"),
    "degree": Limit(1_000_000, "for a degree"),
    "order": Limit(10_000, "for an order"),
    "dimension": Limit(100_000, "coordinates"),
    "field_bits": Limit(2048, "bits for a prime or a finite field"),
    "length": Limit(100_000, "characters"),
    "nesting": Limit(100, "levels"),
}

_WRITTEN_BELOW = 10**30  # a larger size is given by its magnitude
_DEFAULTS = MappingProxyType({name: entry.default for name, entry in LIMITS.items()})
_in_force: ContextVar[Mapping[str, int]] = ContextVar("mobius_limits", default=_DEFAULTS)


@contextmanager
def limits(**sizes: int) -> Iterator[Mapping[str, int]]:
    """Set limits for a `with` block, in this thread or task. Gives all limits then in force."""
    for name, size in sizes.items():
        if name not in LIMITS:
            raise InputError(f"There is no limit {name!r}. The limits: {', '.join(LIMITS)}.")
        if not isinstance(size, Integral) or isinstance(size, bool) or size < 1:
            raise InputError(f"The limit {name!r} must be a positive integer.")
        sizes[name] = int(size)
    token = _in_force.set(MappingProxyType({**_in_force.get(), **sizes}))
    try:
        yield _in_force.get()
    finally:
        _in_force.reset(token)


def limit(name: str) -> int:
    """The limit now in force."""
    return _in_force.get()[name]


def rebuild(kind: Callable[..., Any], args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
    """Repeat a constructor call on unpickling. It passed the limits of the process that made it."""
    with limits(**dict.fromkeys(LIMITS, sys.maxsize)):
        return kind(*args, **kwargs)


def check_limit(name: str, size: float, what: str, advice: str = "") -> None:
    """Refuse if `size` is past the limit `name`.

    `what` opens the message, with `{}` standing for the size: "The table has {} entries".
    """
    if size > limit(name):
        if size >= _WRITTEN_BELOW:  # its description hedges already
            what = what.replace("about {}", "{}")
        raise LimitError(
            f"{what.replace('{}', describe_size(size))}; "
            f"the limit is {describe_size(limit(name))} {LIMITS[name].unit}.\n"
            f"{advice}{' ' if advice else ''}"
            f"To raise the limit use mc.limits({name}=N) or --limit {name}=N.",
            name,
        )


def check_bits(bits: float, what: str) -> None:
    """Refuse to compute a number of that many bits if it is past the limit on digits."""
    digits = bits * 30103 // 100000 if bits < math.inf else bits
    check_limit("digits", digits, f"{what} would have about {{}} digits")


def check_steps(steps: float, what: str, advice: str = "") -> None:
    """Refuse work of that many steps if it is past the limit on steps.

    A step is the unit of every estimate of time: about 20 ns, or one addition of small ints in
    Python. So the default limit admits about a minute of work.

    Args:
        steps: The estimate.
        what: The work, as the subject of a sentence: "The transform".
        advice: A sentence on what to ask for instead.
    """
    check_limit("steps", steps, f"{what} would take about {{}} steps", advice)


def check_bytes(size: float, what: str = "The table", advice: str = "") -> None:
    """Refuse one table or value of that many bytes if it is past the limit on memory.

    Args:
        size: The estimate.
        what: The table or value, as the subject of a sentence.
        advice: A sentence on what to ask for instead.
    """
    check_limit("memory", size, f"{what} would take about {{}} bytes", advice)


def check_memory(entry_bytes: int, entries: int) -> None:
    """Refuse a list of so many entries of about that size if it is past the limit on memory."""
    check_bytes((entry_bytes + 8) * entries)


def describe_size(size: float) -> str:
    if size == math.inf:
        return "countless"
    if size < _WRITTEN_BELOW:
        return f"{int(size):,}"
    return f"about 10^{int(math.log10(size)):,}"
