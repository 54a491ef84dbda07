"""What the suite knows of the law being tried: when its time is up, and its latest operands.

A law is a plain function of a structure and a generator, so this travels beside it.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic
from typing import Any


class OutOfTime(BaseException):
    """It is no `Exception`, so that a law which tolerates refusals does not swallow it."""


@dataclass
class Trial:
    deadline: float
    operands: Mapping[str, Any] = field(default_factory=dict)


_current: ContextVar[Trial | None] = ContextVar("mobius_trial", default=None)


@contextmanager
def trial(seconds: float) -> Iterator[Trial]:
    token = _current.set(started := Trial(monotonic() + seconds))
    try:
        yield started
    finally:
        _current.reset(token)


def check_time() -> None:
    """Called between operations. One operation is never interrupted."""
    if (current := _current.get()) and monotonic() > current.deadline:
        raise OutOfTime


def note_operands(operands: Mapping[str, Any]) -> None:
    if current := _current.get():
        current.operands = operands
