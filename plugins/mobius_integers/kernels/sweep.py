"""The transform on NumPy arrays of machine words, in blocks that stay in the cache.

NumPy is fast only on long runs of adjacent words. So a block is laid out as a matrix whose rows
are indexed by the axes in hand, and each step of the transform combines whole rows.
"""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Lock
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]
Step = Callable[..., object]  # like a ufunc: step(upper, lower, out)
Finish = Callable[[Array], object]

BLOCK = 2**18  # words in hand at a time; with fewer, threads wait on the interpreter's lock
_MOST_ROWS = 2**8  # so that a block's rows stay long
_MOST_THREADS = 8  # about as many as the memory bus can feed


def sweep(
    source: Array,
    orders: Sequence[int],
    step: Step,
    out: Array,
    finish: Finish | None = None,
) -> Array:
    """Write the transform of the flat table `source` to `out`, which may be the same array.

    `step` adds or subtracts in the type of `out`, and `finish` changes each finished block in
    place. The table crosses the memory bus once for its first block of axes, and once more for
    each further 8.
    """
    threads = _threads(out.size)  # each holds two blocks: together at most half the table
    block = BLOCK if threads == 1 else min(BLOCK, out.size // (4 * threads))
    low, rest = _split([order for order in orders if order], block)
    _sweep_low(source, low, step, out, None if rest else finish)
    width = _size(low)
    while rest:
        high, rest = _split(rest, _MOST_ROWS)
        table = out.reshape(-1, _size(high), width)
        _sweep_high(table, high, step, None if rest else finish, block)
        width *= _size(high)
    return out


def sweep_axis(lines: Array, step: Step) -> None:
    """Transform the middle one of three axes in place, by repeated differences or sums."""
    for start in range(1, lines.shape[1]):
        upper = lines[:, start:]
        step(upper, lines[:, start - 1 : -1], upper)


def magnitude_bits(array: Array) -> int:
    """The length of the largest absolute value in a flat integer array."""
    extremes: list[int] = []

    def measure(starts: Iterable[int]) -> None:
        for start in starts:
            block = array[start : start + BLOCK]
            extremes.extend((int(block.max()), -int(block.min())))

    _share(measure, range(0, array.size, BLOCK), array.size)
    return max(extremes).bit_length()


def _sweep_low(
    source: Array,
    orders: Sequence[int],
    step: Step,
    out: Array,
    finish: Finish | None,
) -> None:
    """The fastest axes: those of a block's rows, then, transposed, those of its columns."""
    fast, slow = _split(orders, math.isqrt(_size(orders)))
    height, width = _size(slow), _size(fast)
    sources, targets = source.reshape(-1, height, width), out.reshape(-1, height, width)

    def work(blocks: Iterable[int]) -> None:
        upright, turned = _scratch(height, width, out.dtype)
        for i in blocks:
            upright[:, :width] = sources[i]
            _sweep_rows(upright, slow, step)
            turned[:, :height] = upright[:, :width].T
            _sweep_rows(turned, fast, step)
            if finish:
                finish(turned)
            targets[i] = turned[:, :height].T

    _share(work, range(len(sources)), out.size)


def _sweep_high(
    table: Array, orders: Sequence[int], step: Step, finish: Finish | None, block: int
) -> None:
    """The middle one of three axes, a slab of columns at a time."""
    count, height, length = table.shape
    width = min(length, max(block // height, 1))
    slabs = -(-length // width)

    def work(tasks: Iterable[int]) -> None:
        rows = np.zeros((height, width), table.dtype)
        for task in tasks:
            i, j = divmod(task, slabs)
            slab = table[i, :, j * width : (j + 1) * width]
            rows[:, : slab.shape[1]] = slab
            _sweep_rows(rows, orders, step)
            if finish:
                finish(rows)
            slab[:] = rows[:, : slab.shape[1]]

    _share(work, range(count * slabs), table.size)


def _sweep_rows(matrix: Array, orders: Sequence[int], step: Step) -> None:
    run = matrix.shape[1]
    with np.errstate():  # which restores the buffer size
        np.setbufsize(128)  # or NumPy copies runs shorter than its buffer
        for order in orders:
            sweep_axis(matrix.reshape(-1, order + 1, run), step)
            run *= order + 1


def _scratch(height: int, width: int, dtype: Any) -> tuple[Array, Array]:
    """Room for a block and for its transpose.

    Rows are padded: a power of two apart, they would share a few lines of the cache when read by
    columns. One allocation serves both, so that malloc keeps the pages from call to call.
    """
    across, down = (length if length % 32 else length + 8 for length in (width, height))
    upright, turned = np.split(np.zeros(height * across + width * down, dtype), [height * across])
    return upright.reshape(height, across), turned.reshape(width, down)


def _size(orders: Iterable[int]) -> int:
    return math.prod(order + 1 for order in orders)


def _split(orders: Sequence[int], size: int) -> tuple[Sequence[int], Sequence[int]]:
    """As many leading axes as fit `size` entries, but at least one; and the others."""
    count = 1
    while count < len(orders) and _size(orders[: count + 1]) <= size:
        count += 1
    return orders[:count], orders[count:]


def _share(work: Callable[[Iterable[int]], None], tasks: range, words: int) -> None:
    """Let some threads draw on `tasks`. None outlives the call, so a fork is safe."""
    helpers = _threads(words) - 1
    if helpers < 1:
        work(tasks)
        return
    queue, lock, futures = iter(tasks), Lock(), []

    def draw() -> int | None:
        with lock:  # without the interpreter's own lock, two threads could get the same task
            return next(queue, None)

    with ThreadPoolExecutor(helpers) as pool:
        with suppress(RuntimeError):  # if no thread can start, this one does it all
            for _ in range(helpers):
                futures.append(pool.submit(work, iter(draw, None)))
        work(iter(draw, None))
    for future in futures:
        future.result()


def _threads(words: int) -> int:
    return min(words // BLOCK, _usable_cores(), _MOST_THREADS) if words >= 2 * BLOCK else 1


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
