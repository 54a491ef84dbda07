"""Exact transforms of doubles, against NumPy's butterfly in floats, which loses digits."""

import math
import tracemalloc
from fractions import Fraction

import numpy as np

import mobius_core as mc

from .harness import Ratio, best_time, times


def normal(directions):
    return np.random.default_rng(0).normal(size=2**directions)


def butterfly(table):
    result = table.copy()
    for axis in range(table.size.bit_length() - 1):
        halves = result.reshape(-1, 2, 2**axis)
        halves[:, 1] -= halves[:, 0]
    return result


def signed(table):
    """The terms of the last difference."""
    odd = np.bitwise_count(np.arange(table.size)[::-1]) % 2 == 1
    return np.where(odd, -table, table).tolist()


def bench_rounded():
    mixed = normal(20) * np.resize([1e300, 1.0, 1e-300], 2**20)
    for work, table, target in [
        ("2^20 normal doubles", normal(20), 10),
        ("2^24 normal doubles", normal(24), None),
        ("2^20 doubles near 1e300, 1 and 1e-300", mixed, None),
    ]:
        baseline, _ = best_time(lambda table=table: butterfly(table), 2)
        ours, result = best_time(lambda table=table: mc.mobius_transform(table, rounded=True), 2)
        assert result[-1] == math.fsum(signed(table))
        detail = times(ours, baseline)
        yield Ratio(f"{work}, rounded once", ours / baseline, "× NumPy", None, target, detail)

    table = normal(22)
    tracemalloc.start()
    mc.mobius_transform(table, rounded=True)
    yield Ratio(
        "Its memory", tracemalloc.get_traced_memory()[1] / table.nbytes, "× the table", None, 3
    )


def bench_exact():
    table = normal(18)
    last = sum(map(Fraction, signed(table)))
    baseline, _ = best_time(lambda: butterfly(table))
    for over in "QQ", "RBF(53)":
        ours, result = best_time(lambda over=over: mc.mobius_transform(table, over=over))
        assert result[-1] == last if over == "QQ" else last in result[-1]
        detail = times(ours, baseline)
        yield Ratio(f"2^18 normal doubles over {over}", ours / baseline, "× NumPy", detail=detail)
