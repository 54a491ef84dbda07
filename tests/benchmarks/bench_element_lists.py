"""Transforms of a list of balls or polynomials, against the loop that a user would write."""

from random import Random

import mobius_core as mc

from .harness import Ratio, best_time, times


def by_loop(values):
    table, step = list(values), 1
    while step < len(table):
        for start in range(0, len(table), 2 * step):
            for i in range(start, start + step):
                table[i + step] = table[i + step] - table[i]
        step *= 2
    return table


def compared(name):
    ring, rng = mc.structure(name), Random(0)
    values = [ring.sample(rng) for _ in range(2**14)]
    theirs, expected = best_time(lambda: by_loop(values))
    ours, result = best_time(lambda: mc.mobius_transform(values, over=ring), 5)
    assert result == expected
    work, unit = f"A list of 2^14 over {name}", "× as fast as a Python loop"
    return Ratio(work, theirs / ours, unit, at_least=5, detail=times(ours, theirs))


def bench_lists_of_balls_and_polynomials():
    yield from map(compared, ["RBF(128)", "QQ[t]"])
