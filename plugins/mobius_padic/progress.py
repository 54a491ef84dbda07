"""How long work tells how far it is, and how a command shows that."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Report = Callable[[float], None]  # gets the part of the work that is done, from 0 to 1
Progress = Callable[[int, float], None]  # gets a stage, counted from 0, and the part of it done

_TICK = 0.2  # seconds
_PARTS = 100  # of one stage


def unseen(_part: float) -> None:
    """The `Report` of work that nobody watches."""


@contextmanager
def stages(label: str, total: int) -> Iterator[Progress]:
    """A function to tell how far a stage is. A thread reports, as one step may be all the work."""
    from threading import Event, Thread

    from mobius_core import cli

    done, is_over = 0, Event()

    def advance(stage: int, part: float) -> None:
        nonlocal done
        done = int(_PARTS * (stage + part))

    def watch() -> None:
        while not is_over.wait(_TICK):
            report(done, _PARTS * total)

    with cli.progress(label) as report:
        (watcher := Thread(target=watch, daemon=True)).start()
        try:
            yield advance
        finally:
            is_over.set()
            watcher.join()
