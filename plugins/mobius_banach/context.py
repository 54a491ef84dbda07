"""Calling FLINT at a precision of our own, unseen by any other code.

python-flint reads the precision of balls and the length of series from `flint.ctx`, one object for
the whole process, and no call takes them as arguments. A lock would not hold back a user's own
FLINT code on another thread. So each call here reads the setting, changes it, computes and puts it
back within one bytecode instruction, through iterators written in C. CPython switches threads and
runs signal handlers only between instructions, and FLINT never releases the GIL.

Hence `operation` must be compiled code too, on FLINT's own values.
"""

from collections.abc import Callable
from functools import partial
from itertools import chain, starmap
from typing import Any

from flint import ctx


def _under(field: str) -> Callable[..., Any]:
    """The function `call(setting, operation, *operands)` for one field of `flint.ctx`."""
    read, write = partial(getattr, ctx), partial(setattr, ctx, field)

    def call(setting: int, operation: Callable[..., Any], *operands: Any) -> Any:
        saved: list[int] = []
        steps = chain(
            map(saved.append, map(read, (field,))),
            map(write, (setting,)),
            starmap(operation, (operands,)),
            map(write, saved),
        )
        try:
            _, _, result, _ = steps
        except Exception:
            list(steps)  # the step that restores
            raise
        return result

    return call


# The plain fields, since setting `ctx.prec` would also recompute `ctx.dps`.
at_precision = _under("_prec")
at_length = _under("_cap")
